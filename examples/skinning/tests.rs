use std::f32::consts::PI;

use clifford_algebra::Error;

use super::*;

fn deform(bones: &[Motor<f32>], influences: &[Influences], rest: &[[f32; 3]]) -> Vec<[f32; 3]> {
    let mut out = rest.to_vec();
    Skin::new(influences).deform(bones, rest, &mut out).unwrap();
    out
}

#[test]
fn it_agrees_with_blended_dual_quaternions() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut vector = || Vec3::from([(); 3].map(|()| rng.f32() * 4.0 - 2.0));
    let motions = [(); 9].map(|()| (Quat::from_scaled_axis(vector() * 0.4), vector()));
    // Either sign of a quaternion is the same turn.
    let motions = motions.map(|(q, t)| (if t.x < 0.0 { -q } else { q }, t));
    let rest = [(); 101].map(|()| vector().to_array());
    let influences = [(); 101].map(|()| [(); 4].map(|()| (rng.u16(..9), rng.f32())));
    let bones =
        motions.map(|(q, t)| Motor::from_rotation_translation(q.to_array().into(), t.into()));

    for (i, found) in deform(&bones, &influences, &rest).into_iter().enumerate() {
        let heaviest = influences[i].iter().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap().0;
        let [mut real, mut dual] = [Quat::from_array([0.0; 4]); 2];
        for (bone, weight) in influences[i] {
            let (q, t) = motions[usize::from(bone)];
            let q = q * weight.copysign(q.dot(motions[usize::from(heaviest)].0));
            (real, dual) = (real + q, dual + Quat::from_vec4(t.extend(0.0)) * q);
        }
        let shift = (dual * real.conjugate()).xyz() / real.length_squared();
        let expected = real.normalize() * Vec3::from(rest[i]) + shift;
        assert!(expected.abs_diff_eq(found.into(), 1e-5), "{found:?} is not {expected}");
    }
}

#[test]
fn a_twisted_limb_keeps_the_girth_that_matrices_lose() {
    let rest = limb::vertices();
    let influences: Vec<Influences> = rest.iter().copied().map(limb::influences).collect();
    let bones = limb::pose([1.0, 0.0, 0.0], 2.0 * PI / 3.0);
    let radius = |[_, y, z]: [f32; 3]| y.hypot(z);
    for (moved, &before) in deform(&bones, &influences, &rest).into_iter().zip(&rest) {
        assert!((radius(moved) - radius(before)).abs() < 1e-6);
    }
    // Halfway between turns by -60 and 60 degrees, a matrix scales by their cosine.
    let middle = blend_matrices(&bones, &influences, &rest)[limb::RINGS / 2 * limb::SIDES];
    assert!((radius(middle) - limb::RADIUS / 2.0).abs() < 1e-6);
}

#[test]
fn a_motor_and_its_negative_blend_to_their_motion() {
    let bone =
        Motor::from_translation([1.0, 2.0, 3.0]) * Motor::from_axis_angle([0.0, 0.0, 1.0], PI);
    let found = deform(&[bone, -bone], &[[(0, 0.0), (0, 0.5), (1, 0.5), (1, 0.0)]], &[[1.0; 3]]);
    assert!(Vec3::new(0.0, 1.0, 4.0).abs_diff_eq(found[0].into(), 1e-6));
}

#[test]
fn bad_weights_and_missing_bones_are_errors() {
    for weights in [[0.0; 4], [1.0, -1.0, 0.0, 0.0], [f32::NAN; 4]] {
        let skin = Skin::new(&[[(0, 1.0); 4], weights.map(|weight| (0, weight))]);
        assert!(skin.deform(&[Motor::IDENTITY], &[[0.0; 3]; 2], &mut [[0.0; 3]; 2]).is_err());
    }
    let skin = Skin::new(&[[(0, 1.0), (0, 0.0), (0, 0.0), (5, 0.0)]]);
    let result = skin.deform(&[Motor::default()], &[[0.0; 3]], &mut [[0.0; 3]]);
    assert_eq!(result, Err(Error::IndexOutOfRange { index: 5, len: 1 }));
}

#[test]
fn the_picture_shows_a_waist_on_the_left_alone() {
    let pixels = draw().unwrap();
    let girth = |x: usize| {
        let column = (0..150).map(|y| pixels[y * picture::WIDTH + x]);
        column.filter(|color| !color.abs_diff_eq(pixels[0], 1e-6)).count()
    };
    // The limb is 88 pixels thick, and cos 85° of that is 8.
    assert!((7..=10).contains(&girth(245)) && (87..=91).contains(&girth(715)));
}
