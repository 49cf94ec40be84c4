//! Bevy's own types are those of the feature `glam033`.

use bevy_math::{Affine2, Affine3A, Isometry3d, Mat4, Quat, Vec2, Vec3, Vec3A};
use clifford_algebra::pga3::{Motor, MotorMatrix, ScaledMotor};
use clifford_algebra::{AsArrays, pga2};

const POINT: Vec3 = Vec3::new(0.5, -1.0, 2.0);

fn isometry() -> Isometry3d {
    Isometry3d::new(Vec3::new(1.0, 2.0, 3.0), Quat::from_scaled_axis(Vec3::new(0.3, -2.0, 1.0)))
}

#[test]
fn a_motor_moves_bevys_vectors_as_its_isometry_does() {
    let pose = isometry();
    let motor = Motor::from_rotation_translation(pose.rotation.into(), pose.translation.into());
    let expected = pose * POINT;
    assert!(motor.transform_point(POINT).abs_diff_eq(expected, 1e-5));
    assert!(motor.transform_point(Vec3A::from(POINT)).abs_diff_eq(expected.into(), 1e-5));
    assert!(motor.transform_vector(POINT).abs_diff_eq(pose.rotation * POINT, 1e-5));
    assert!(Mat4::from(MotorMatrix::from(motor)).abs_diff_eq(Affine3A::from(pose).into(), 1e-5));
    assert_eq!(Quat::from(motor.rotation()), pose.rotation);

    let mut mesh = vec![POINT; 100];
    motor.transform_points_in_place(mesh.as_arrays_mut()).unwrap();
    assert!(mesh.iter().all(|point| point.abs_diff_eq(expected, 1e-5)));
}

#[test]
fn bevys_affine_maps_convert_both_ways() {
    let affine = Affine3A::from(isometry()) * Affine3A::from_scale(Vec3::splat(2.5));
    let pose = ScaledMotor::try_from(affine).unwrap();
    assert!(pose.transform_point(POINT).abs_diff_eq(affine.transform_point3(POINT), 1e-5));
    assert!(Affine3A::from(pose).abs_diff_eq(affine, 1e-5));

    let flat = Affine2::from_angle_translation(2.0, Vec2::new(3.0, 4.0));
    let moved = pga2::Motor::try_from(flat).unwrap().transform_point(Vec2::X);
    assert!(moved.abs_diff_eq(flat.transform_point2(Vec2::X), 1e-5));
}
