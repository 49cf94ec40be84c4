//! Poses with a uniform scale, twists as vectors, and `AsReal`, against glam and nalgebra.

use clifford_algebra::pga3::{Motor, MotorMatrix, Point, ScaledMotor, Twist, Wrench};
use clifford_algebra::{AsReal, Error, pga2};
use glam::{DAffine2, DAffine3, DMat4, DQuat, DVec2, DVec3};
use nalgebra::{Point2, Point3, Similarity2, Similarity3, Vector3, Vector6};

use crate::{assert_close, motions};

#[test]
fn a_scaled_motor_is_a_similarity() {
    let other = Similarity3::new(Vector3::new(1.0, 0.0, -1.0), Vector3::new(0.5, 1.0, 0.0), 0.75);
    let p = Point3::new(0.5, -1.0, 2.0);
    for (turn, offset) in motions() {
        let similarity = Similarity3::new(offset.into(), turn.into(), 1.5);
        let pose = ScaledMotor::from(similarity);
        assert_close(pose.transform_point(p), similarity * p);
        assert_close::<f64, 3>(pose.transform_vector(p.coords), similarity * p.coords);
        assert_close((pose * other.into()).transform_point(p), similarity * other * p);
        assert_close(pose.inverse().unwrap().transform_point(p), similarity.inverse() * p);
        assert_close(Similarity3::try_from(pose).unwrap() * p, similarity * p);

        let flat = Similarity2::new([offset[0], offset[1]].into(), turn[2], 0.5);
        let (pose, p) = (pga2::ScaledMotor::from(flat), Point2::new(0.5, -1.0));
        assert_close((pose * pose).transform_point(p), flat * flat * p);
        assert_close(
            Similarity2::try_from(pose.inverse().unwrap()).unwrap() * p,
            flat.inverse() * p,
        );
    }
    let flattened = ScaledMotor { scale: 0.0, ..ScaledMotor::IDENTITY };
    assert_eq!(
        (flattened.inverse(), Similarity3::try_from(flattened)),
        (None, Err(Error::NotInvertible))
    );
}

#[test]
fn a_scaled_motor_is_an_affine_map_with_one_scale() {
    for (turn, offset) in motions() {
        let rotation = DQuat::from_scaled_axis(turn.into());
        let scaled =
            |scale| DAffine3::from_scale_rotation_translation(scale, rotation, offset.into());
        let affine = scaled(DVec3::splat(2.5));
        let pose = ScaledMotor::try_from(affine).unwrap();
        assert_close(pose.transform_point(DVec3::ONE), affine.transform_point3(DVec3::ONE));
        assert_close(DMat4::from(pose).to_cols_array(), DMat4::from(affine).to_cols_array());
        let rigid = DMat4::from(scaled(DVec3::ONE));
        assert_close(
            DMat4::from(MotorMatrix::from(pose.motor)).to_cols_array(),
            rigid.to_cols_array(),
        );
        for bad in
            [DVec3::new(1.0, 1.0, 1.01), DVec3::new(1.0, 1.0, -1.01), DVec3::ZERO, DVec3::INFINITY]
        {
            assert_eq!(ScaledMotor::try_from(scaled(bad)), Err(Error::NotRigid));
        }

        for scale in [DVec3::splat(-2.0), DVec3::new(2.0, -2.0, 2.0)] {
            let mirrored = DMat4::from(scaled(scale));
            let pose = ScaledMotor::try_from(mirrored).unwrap();
            assert_close([pose.scale], [-2.0]);
            assert_close(DMat4::from(pose).to_cols_array(), mirrored.to_cols_array());
        }

        let flat = DAffine2::from_scale_angle_translation(DVec2::splat(0.5), turn[2], DVec2::Y);
        let back = DAffine2::from(pga2::ScaledMotor::try_from(flat).unwrap());
        assert_close(back.to_cols_array(), flat.to_cols_array());
    }
}

#[test]
fn the_dot_product_of_a_twist_and_a_wrench_is_the_power() {
    let vector = Vector6::new(1, 2, 3, 4, 5, 6);
    assert_eq!(Twist::from(vector), Twist { angular: [1, 2, 3], linear: [4, 5, 6] });
    let wrench = Wrench { force: [1, 0, 0], torque: [0, 0, 10] };
    assert_eq!(Vector6::from(wrench.to_torque_force()).dot(&vector), 4 + 3 * 10);
    assert_eq!(Wrench::from_torque_force([0, 0, 10, 1, 0, 0]), wrench);
    static_assertions::assert_not_impl_any!(Wrench<f64>: Into<Vector6<f64>>, Into<[f64; 6]>);
    static_assertions::assert_not_impl_any!(pga2::Wrench<f64>: Into<Vector3<f64>>, From<[f64; 3]>);
    assert_eq!(Vector3::from(pga2::Twist { angular: 1, linear: [2, 3] }), Vector3::new(1, 2, 3));
}

#[test]
fn a_real_field_has_the_range_and_the_functions_of_its_precision() {
    let far = Point::new(3e30_f32, 4e30, 0.0).map(|&x| AsReal(x));
    assert!((far.distance(Point::default()).0 / 5e30 - 1.0).abs() < 1e-6);
    for (turn, offset) in motions() {
        let twist = Twist { angular: turn.map(AsReal), linear: offset.map(AsReal) };
        let rotation = Motor::from_twist(twist).rotation().normalize().unwrap();
        let turned = rotation.transform_vector(offset.map(AsReal)).map(|x| x.0);
        assert_close(turned, DQuat::from_scaled_axis(turn.into()) * DVec3::from(offset));
    }
}
