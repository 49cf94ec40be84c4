//! Rotations at the edges of their methods, against nalgebra.

use clifford_algebra::pga3::{Direction, Rotor};
use clifford_algebra::{pga2, vga3};
use nalgebra::{Matrix3, Rotation3};

use crate::common::*;

#[test]
fn a_rotation_that_reverses_an_axis_has_no_twist_about_it() {
    let check = |axis: [f64; 3]| {
        let flip = Rotor::between(axis, axis.map(|x| -x)).unwrap();
        assert_eq!(flip.swing_twist(axis), Some((flip, Rotor::IDENTITY)));
        let axis = axis.map(|x| x as f32);
        let flip = vga3::Rotor::between(axis, axis.map(|x| -3.0 * x)).unwrap();
        assert_eq!(flip.swing_twist(axis), Some((flip, vga3::Rotor::IDENTITY)));
    };
    check([1.0, 2.0, 3.0]);
    for_all(|random| check(random.array()));
}

#[test]
fn the_rotation_comes_out_of_any_scale() {
    for_all(|random| {
        let turn = random.isometry().rotation.to_rotation_matrix().into_inner();
        let wild = V3::from(random.array::<3>().map(|x| 100_f64.powf(x)));
        for scale in
            [V3::new(0.001, 1e4, 0.001), V3::new(-0.001, 1e4, 0.002), V3::new(0.0, 1.0, 1e-6), wild]
        {
            let scale = Matrix3::from_diagonal(&scale);
            for matrix in [turn * scale, scale * turn] {
                let found =
                    Rotor::nearest_to_matrix(matrix.transpose().cast::<f32>().into()).unwrap();
                let found = Matrix3::from(found.to_matrix()).transpose().cast::<f64>();
                assert!((found - turn).amax() < 4e-6, "{scale} {found} {turn}");
            }
        }

        // Only its long axis says anything, and rounding in the others must not tilt that.
        let (from, to) = (random.unit(), random.unit());
        let found = Rotor::nearest_to_matrix((from * to.transpose()).cast::<f32>().into()).unwrap();
        assert_within(found.cast().transform_vector(<[f64; 3]>::from(from)), to, 4e-6);
    });
}

#[test]
fn minus_undoes_plus() {
    for_all(|random| {
        let (a, step) = (random.vector(), random.unit() * random.number());
        let b = Rotation3::new(a) * Rotation3::new(step);
        let [from, to] = [a, b.scaled_axis()].map(|axis| Rotor::from_scaled_axis(axis.into()));
        assert_within(to.minus(from), step, 1e-9);
        assert_near(
            Matrix3::from(from.plus(step.into()).to_matrix()).row(0).transpose(),
            b * V3::x(),
        );

        let [from, to] = [a.x, a.x + step.x].map(pga2::Rotor::from_angle);
        assert_near([to.minus(from)], [step.x]);
        assert_near(from.plus(step.x), to);
    });
}

#[test]
fn directions_have_bounds_by_coordinate() {
    let (a, b) = (Direction::new(1.0, -5.0, 3.0), Direction::new(-2.0, 4.0, 3.5));
    let expected = [[-2.0, -5.0, 3.0], [1.0, 4.0, 3.5], [1.0, 5.0, 3.0]];
    assert_eq!([a.min(b), a.max(b), a.abs()], expected.map(Direction::from));
    let a = pga2::Direction::new(1.0, -5.0);
    assert_eq!([a.min(-a), a.max(-a)], [-a.abs(), pga2::Direction::new(1.0, 5.0)]);
}
