use super::*;
use collision::{arm, is_blocked};
use problem::Shape;
use text::Text;

#[test]
fn the_path_goes_around_what_is_in_the_way() {
    let (problem, mut audit) = (Problem::own().unwrap(), Audit::new().unwrap());
    assert!(audit.confirm(&problem, &[problem.start, problem.goal]).is_err());
    audit.confirm(&problem, &planner::plan(&problem).unwrap().path).unwrap();
}

#[test]
fn both_tests_agree_on_random_states() {
    let (problem, mut audit) = (Problem::own().unwrap(), Audit::new().unwrap());
    let ((boxes, cylinders), mut rng, mut counts) =
        (problem.obstacles(), fastrand::Rng::with_seed(3), [0; 2]);
    for _ in 0..2000 {
        let q = arm::LIMITS.map(|[lower, upper]| (lower + (upper - lower) * rng.f64()) as f32);
        let (clearance, found) =
            (audit.clearance(&problem, q).unwrap(), is_blocked(q, q, 0.0, &boxes, &cylinders));
        assert!(found == (clearance < 0.0) || clearance.abs() < audit::TOLERANCE, "{q:?}");
        counts[usize::from(found)] += 1;
    }
    assert!(counts.iter().all(|&count| count > 200), "{counts:?}");
}

#[test]
fn links_that_are_fixed_to_each_other_may_overlap() {
    let camera = r#"<link name="camera"><collision><geometry><sphere radius="0.01"/></geometry></collision></link>
        <joint name="mount" type="fixed"><parent link="hand"/><child link="camera"/><origin xyz="0 0 0.06"/></joint>
        </robot>"#;
    let file = std::env::temp_dir().join(format!("motion_plan-{}.urdf", std::process::id()));
    std::fs::write(&file, include_str!("arm.urdf").replace("</robot>", camera)).unwrap();
    let audit = Audit::read(&file, "examples/motion_plan/arm.srdf".as_ref());
    std::fs::remove_file(file).unwrap();
    let problem = Problem::own().unwrap();
    assert!(audit.unwrap().clearance(&problem, problem.start).unwrap() > 0.0);
}

#[test]
fn a_start_inside_a_box_is_not_valid() {
    let mut problem = Problem::own().unwrap();
    problem.solids[0].1 = Shape::Cuboid([3.0; 3]);
    assert_eq!(planner::plan(&problem).err(), Some(Failure::Invalid));
}

#[test]
fn a_bad_file_names_its_line() {
    let ends = r#""start": [0, 0, 0, 0, 0, 0], "goal": [1, 0, 0, 0, 0, 0]"#;
    for (rest, cause) in [
        (r#", "spheres": []"#, "unknown field `spheres`"),
        (
            r#", "boxes": [{"center": [0, 0, 0], "rotation": [0, 0, 0, 0], "size": [1, 1, 1]}]"#,
            "is zero",
        ),
        (
            r#", "cylinders": [{"center": [0, 0, 0], "rotation": [0, 0, 0, 1], "radius": 1}]"#,
            "missing",
        ),
        (r#", "boxes": [], "boxes": []"#, "duplicate field `boxes`"),
        (",", "trailing comma at column 58"),
    ] {
        let text = Text::new("p.jsonl", format!("{{{ends}}}\r\n\r\n{{{ends}{rest}}}").as_bytes());
        let error = problem::parse(&text).err().unwrap();
        assert!(error.starts_with("p.jsonl:3: ") && error.contains(cause), "{error}");
    }
    let of_another_robot = Text::new("p.jsonl", br#"{"start": [0], "goal": [1]}"#);
    assert!(problem::parse(&of_another_robot).err().unwrap().contains("PLAN_URDF"));
}
