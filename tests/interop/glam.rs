//! glam does the same motion by its own formulas, and both must move a point to the same place.

use clifford_algebra::{AsArrays, Error, pga2, pga3, vga3};
use glam::*;

use crate::{assert_close, motions};

macro_rules! in_space {
    ($name:ident: $T:ty, $Quat:ty, $Vec:ty, $Matrix:ty, $Affine:ty, $Homogeneous:ty) => {
        #[test]
        fn $name() {
            let p = <$Vec>::new(0.5, -1.0, 2.0);
            for (turn, offset) in motions() {
                let turn = <$Quat>::from_scaled_axis(turn.map(|x| x as $T).into());
                let offset = <$Vec>::from(offset.map(|x| x as $T));
                let (turned, moved) = (turn * p, turn * p + offset);

                let matrix = <$Matrix>::from_quat(turn);
                for rotor in [pga3::Rotor::from(turn), matrix.try_into().unwrap()] {
                    assert_close(<$Vec>::from(rotor.transform(pga3::Direction::from(p))), turned);
                    assert_close(<$Quat>::from(rotor) * p, turned);
                    assert_close(<$Matrix>::from(rotor) * p, turned);
                }
                for rotor in [vga3::Rotor::from(turn), matrix.try_into().unwrap()] {
                    assert_close(<$Vec>::from(rotor.transform(vga3::Vector::from(p))), turned);
                    assert_close(<$Quat>::from(rotor) * p, turned);
                    assert_close(<$Matrix>::from(rotor) * p, turned);
                }
                assert_eq!(<$Quat>::from(pga3::Rotor::from(turn)), turn);

                let affine = <$Affine>::from_rotation_translation(turn, offset.into());
                let homogeneous = <$Homogeneous>::from(affine);
                for motor in [
                    pga3::Motor::from_rotation_translation(turn.into(), offset.into()),
                    affine.try_into().unwrap(),
                    homogeneous.try_into().unwrap(),
                    pga3::Motor::try_from(homogeneous.inverse()).unwrap().reverse(),
                ] {
                    assert_close(<$Vec>::from(motor.transform(pga3::Point::from(p))), moved);
                    assert_close(<$Affine>::from(motor).to_cols_array(), affine.to_cols_array());
                    let found = <$Homogeneous>::from(motor);
                    assert_close(found.to_cols_array(), homogeneous.to_cols_array());
                }
            }
        }
    };
}

in_space!(space_in_f32: f32, Quat, Vec3, Mat3, Affine3, Mat4);
in_space!(space_in_aligned_f32: f32, Quat, Vec3A, Mat3A, Affine3A, Mat4);
in_space!(space_in_f64: f64, DQuat, DVec3, DMat3, DAffine3, DMat4);

macro_rules! in_the_plane {
    ($name:ident: $T:ty, $Vec:ty, $Matrix:ty, $Affine:ty, $Homogeneous:ty) => {
        #[test]
        fn $name() {
            let p = <$Vec>::new(0.5, -1.0);
            for ([.., angle], [x, y, _]) in motions() {
                let offset = <$Vec>::new(x as $T, y as $T);
                let affine = <$Affine>::from_angle_translation(angle as $T, offset);
                let rotor = pga2::Rotor::try_from(affine.matrix2).unwrap();
                let turned = rotor.transform(pga2::Direction::from(p));
                assert_close(<$Vec>::from(turned), affine.matrix2 * p);
                assert_close(<$Matrix>::from(rotor) * p, affine.matrix2 * p);

                let homogeneous = <$Homogeneous>::from(affine);
                for motor in [pga2::Motor::try_from(affine), homogeneous.try_into()] {
                    let motor = motor.unwrap();
                    let moved = motor.transform(pga2::Point::from(p));
                    assert_close(<$Vec>::from(moved), affine.transform_point2(p));
                    assert_close(<$Affine>::from(motor).to_cols_array(), affine.to_cols_array());
                    let found = <$Homogeneous>::from(motor);
                    assert_close(found.to_cols_array(), homogeneous.to_cols_array());
                }
            }
        }
    };
}

in_the_plane!(plane_in_f32: f32, Vec2, Mat2, Affine2, Mat3);
in_the_plane!(plane_in_aligned_f32: f32, Vec2, Mat2, Affine2, Mat3A);
in_the_plane!(plane_in_f64: f64, DVec2, DMat2, DAffine2, DMat3);

#[test]
fn a_matrix_that_is_not_rigid_is_refused() {
    // Each entry but the offset, changed alone: scales, shears, mirrors and perspectives.
    for wrong in [-1.0, 0.01, 1.01, f32::NAN, f32::INFINITY] {
        let is_offset = |place: usize, dim: usize| {
            wrong.is_finite() && place / (dim + 1) == dim && place % (dim + 1) < dim
        };
        for place in 0..16 {
            let mut matrix = Mat4::IDENTITY;
            matrix.as_mut()[place] = wrong;
            let expected = (!is_offset(place, 3)).then_some(Error::NotRigid);
            assert_eq!(pga3::Motor::try_from(matrix).err(), expected, "{matrix}");
        }
        for place in 0..9 {
            let mut matrix = Mat3::IDENTITY;
            matrix.as_mut()[place] = wrong;
            let expected = (!is_offset(place, 2)).then_some(Error::NotRigid);
            assert_eq!(pga2::Motor::try_from(matrix).err(), expected, "{matrix}");
            assert_eq!(pga3::Rotor::try_from(matrix), Err(Error::NotRigid), "{matrix}");
            assert_eq!(vga3::Rotor::try_from(matrix), Err(Error::NotRigid), "{matrix}");
        }
        for place in 0..4 {
            let mut matrix = Mat2::IDENTITY;
            matrix.as_mut()[place] = wrong;
            assert_eq!(pga2::Rotor::try_from(matrix), Err(Error::NotRigid), "{matrix}");
        }
    }
    let faint_perspective = Mat4 { z_axis: Vec4::new(0.0, 0.0, 1.0, 1e-4), ..Mat4::IDENTITY };
    assert_eq!(pga3::Motor::try_from(faint_perspective), Err(Error::NotRigid));
    assert_eq!(pga3::Motor::try_from(Mat4::ZERO), Err(Error::NotRigid));
}

#[test]
fn slices_are_moved_where_they_are() {
    let affine = Affine3A::from_rotation_translation(Quat::from_rotation_y(0.7), Vec3::X);
    let motor = pga3::Motor::try_from(affine).unwrap();
    let points: Vec<Vec3> = motions().map(|(p, _)| DVec3::from(p).as_vec3()).collect();
    let (mut out, mut in_place) = (vec![Vec3::ZERO; points.len()], points.clone());
    assert_eq!(points.as_arrays().as_ptr().cast(), points.as_ptr());
    motor.transform_points(points.as_arrays(), out.as_arrays_mut()).unwrap();
    motor.transform_points_in_place(in_place.as_arrays_mut()).unwrap();
    assert_eq!(out, in_place);
    for (found, point) in out.into_iter().zip(points) {
        assert_close(found, affine.transform_point3(point));
    }
    assert_eq!([DVec3::X, DVec3::Z].as_arrays(), [[1.0, 0.0, 0.0], [0.0, 0.0, 1.0]]);
    assert_eq!([Vec2::Y].as_arrays(), [[0.0, 1.0]]);
    assert_eq!([DVec2::Y].as_arrays(), [[0.0, 1.0]]);
}

#[test]
fn a_view_matrix_is_the_inverse_of_a_camera() {
    let (eye, target) = (glam::Vec3::new(1.0, 2.0, 3.0), glam::Vec3::new(-2.0, 0.5, 0.0));
    let camera = pga3::Motor::look_at(eye.into(), target.into(), glam::Vec3::Y.into()).unwrap();
    let view = glam::camera::rh::view::look_at_mat4(eye, target, glam::Vec3::Y);
    assert_close(glam::Mat4::from(camera.inverse()).to_cols_array(), view.to_cols_array());
}
