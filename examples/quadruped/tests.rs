use super::*;

fn assert_lands(walker: &Walker) {
    let (fall, weight) = (0.2, GRAVITY * walker.robot.mass());
    let samples = simulation::drop(walker, fall).unwrap();
    let carried = |sample: &Sample| sample.forces.iter().sum::<f64>();
    let touchdown = samples.iter().position(|sample| carried(sample) > 0.0).unwrap();
    assert!((touchdown as f64 * STEP - (2.0 * fall / GRAVITY).sqrt()).abs() < 2.0 * STEP);
    assert!(samples.iter().any(|sample| carried(sample) > 2.0 * weight));

    let last = samples.last().unwrap();
    assert!(last.is_standing(walker) && last.height < walker.height);
    assert!((carried(last) / weight - 1.0).abs() < 1e-3, "{} of {weight}", carried(last));
    assert_eq!(draw(walker, &samples).matches("<polyline").count(), 1 + 4);
}

#[test]
fn the_dog_falls_freely_and_then_carries_its_weight() {
    assert_lands(&Walker::new(walker::dog().unwrap(), &[]).unwrap());
}

#[test]
#[ignore = "needs ../shared"]
fn so_does_solo() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../shared/data/robots/solo12.urdf");
    assert_lands(&Walker::new(urdf::read(path).unwrap().robot, &[]).unwrap());
}

#[test]
fn a_robot_that_cannot_stand_is_refused() {
    for (feet, message) in [
        (&["trunk"][..], "name four with --feet"),
        (&["paw"; 4], "there is no link \"paw\""),
        (&["trunk"; 4], "not below its root"),
    ] {
        let error = Walker::new(walker::dog().unwrap(), feet).err().unwrap().to_string();
        assert!(error.contains(message), "{error}");
    }
}
