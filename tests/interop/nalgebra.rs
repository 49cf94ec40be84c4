//! nalgebra does the same motion by its own formulas, and both must move a point to the same place.

use clifford_algebra::{AsArrays, Error, pga2, pga3, vga3};
use nalgebra::*;

use crate::motions;

#[track_caller]
fn assert_close<X: approx::AbsDiffEq<Epsilon = f64> + std::fmt::Debug>(found: X, expected: X) {
    approx::assert_abs_diff_eq!(found, expected, epsilon = 4e-14);
}

fn isometries() -> impl Iterator<Item = Isometry3<f64>> {
    motions().map(|(turn, offset)| Isometry3::new(offset.into(), turn.into()))
}

#[test]
fn rotations_of_space() {
    macro_rules! check {
        ($Rotor:ty, $Vector:ty) => {
            let v = Vector3::new(0.5, -1.0, 2.0);
            for Isometry3 { rotation, .. } in isometries() {
                let matrix = rotation.to_rotation_matrix();
                let plain = matrix.into_inner().try_into().unwrap();
                for rotor in [<$Rotor>::from(rotation), matrix.into(), plain] {
                    assert_close(Vector3::from(rotor.transform(<$Vector>::from(v))), rotation * v);
                    assert_close(UnitQuaternion::from(rotor) * v, rotation * v);
                    assert_close(Rotation3::from(rotor) * v, rotation * v);
                    assert_close(Matrix3::from(rotor) * v, rotation * v);
                }
            }
        };
    }
    check!(pga3::Rotor<f64>, pga3::Direction<f64>);
    check!(vga3::Rotor<f64>, vga3::Vector<f64>);
}

#[test]
fn motions_of_space() {
    let p = Point3::new(0.5, -1.0, 2.0);
    for isometry in isometries() {
        let (moved, matrix) = (isometry * p, isometry.to_homogeneous());
        for motor in [
            pga3::Motor::from(isometry),
            convert::<_, IsometryMatrix3<f64>>(isometry).into(),
            UnitDualQuaternion::from_isometry(&isometry).into(),
            matrix.try_into().unwrap(),
            matrix.fixed_rows::<3>(0).into_owned().try_into().unwrap(),
        ] {
            assert_close(Point3::from(motor.transform(pga3::Point::from(p))), moved);
            assert_close(Isometry3::from(motor) * p, moved);
            assert_close(IsometryMatrix3::from(motor) * p, moved);
            assert_close(UnitDualQuaternion::from(motor) * p, moved);
            assert_close(Matrix4::from(motor) * p.to_homogeneous(), moved.to_homogeneous());
            assert_close(Matrix3x4::from(motor) * p.to_homogeneous(), moved.coords);
        }
        let translator = pga3::Translator::from(isometry.translation);
        assert_close(translator.transform(pga3::Point::from(p)).into(), isometry.translation * p);
        assert_eq!(Translation3::from(translator), isometry.translation);
    }
}

#[test]
fn products_are_those_of_dual_quaternions_sign_and_all() {
    let duals: Vec<_> = isometries().map(|m| UnitDualQuaternion::from_isometry(&m)).collect();
    for pair in duals.windows(2) {
        let product = pga3::Motor::from(pair[0]) * pga3::Motor::from(pair[1]);
        let (found, expected) = (UnitDualQuaternion::from(product), pair[0] * pair[1]);
        assert_close(found.real.coords, expected.real.coords);
        assert_close(found.dual.coords, expected.dual.coords);
    }
}

#[test]
fn motions_of_the_plane() {
    let p = Point2::new(0.5, -1.0);
    for ([.., angle], [x, y, _]) in motions() {
        let isometry = Isometry2::new(Vector2::new(x, y), angle);
        let (turned, matrix) = (isometry * p.coords, isometry.rotation.to_rotation_matrix());
        let plain = matrix.into_inner().try_into().unwrap();
        for rotor in [pga2::Rotor::from(isometry.rotation), matrix.into(), plain] {
            assert_close(Vector2::from(rotor.transform(pga2::Direction::from(p.coords))), turned);
            assert_close(UnitComplex::from(rotor) * p.coords, turned);
            assert_close(Rotation2::from(rotor) * p.coords, turned);
            assert_close(Matrix2::from(rotor) * p.coords, turned);
        }

        let (moved, matrix) = (isometry * p, isometry.to_homogeneous());
        for motor in [
            pga2::Motor::from(isometry),
            IsometryMatrix2::new(Vector2::new(x, y), angle).into(),
            matrix.try_into().unwrap(),
            matrix.fixed_rows::<2>(0).into_owned().try_into().unwrap(),
        ] {
            assert_close(Point2::from(motor.transform(pga2::Point::from(p))), moved);
            assert_close(Isometry2::from(motor) * p, moved);
            assert_close(IsometryMatrix2::from(motor) * p, moved);
            assert_close(Matrix3::from(motor) * p.to_homogeneous(), moved.to_homogeneous());
            assert_close(Matrix2x3::from(motor) * p.to_homogeneous(), moved.coords);
        }
        let translator = pga2::Translator::from(isometry.translation);
        assert_close(translator.transform(pga2::Point::from(p)).into(), isometry.translation * p);
        assert_eq!(Translation2::from(translator), isometry.translation);
    }
}

#[test]
fn a_similarity_is_refused() {
    let similarity = Similarity3::new(Vector3::x(), Vector3::y(), 2.0_f32);
    assert_eq!(pga3::Motor::try_from(similarity.to_homogeneous()), Err(Error::NotRigid));
}

#[test]
fn slices_are_moved_where_they_are() {
    let isometry = isometries().last().unwrap();
    let points: Vec<Point3<f64>> = motions().map(|(p, _)| p.into()).collect();
    let mut vectors = vec![Vector3::zeros(); points.len()];
    let (motor, mut in_place) = (pga3::Motor::from(isometry), points.clone());
    assert_eq!(points.as_arrays().as_ptr().cast(), points.as_ptr());
    motor.transform_points(points.as_arrays(), vectors.as_arrays_mut()).unwrap();
    motor.transform_points_in_place(in_place.as_arrays_mut()).unwrap();
    for ((point, vector), in_place) in points.into_iter().zip(vectors).zip(in_place) {
        assert_close(vector.into(), isometry * point);
        assert_close(in_place, isometry * point);
    }
    assert_eq!([Point2::new(1.0_f32, 2.0)].as_arrays(), [[1.0, 2.0]]);
}
