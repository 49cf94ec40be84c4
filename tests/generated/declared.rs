//! Types that the user declares.

use clifford_algebra::{Element, Error, clifford_algebra};
use static_assertions::{assert_eq_size, assert_not_impl_any};

clifford_algebra! {
    pga, B = [[0, 0, 0], [0, 1, 0], [0, 0, 1]], basis = [e0, e1, e2];
    struct Point { x: e20, y: e01, e12 = 1 }
    struct Line { a: e1, b: e2, c: e0 }
    #[unit]
    struct Shift { x: -e01, y: e2 ^ e0, 1 = 1 }
    #[unit]
    struct Motor { w: Id, z: e21, x: e10, y: e20 }
}
use pga::{Bivector, Even, Line, Motor, Point, Shift, Vector};

assert_eq_size!(Point<f32>, [f32; 2]);
assert_not_impl_any!(Point<f32>: From<Bivector<f32>>, std::iter::Sum);
assert_not_impl_any!(Motor<f32>: From<Even<f32>>);

#[test]
fn orientation_and_constants_survive_widening() {
    let point = Point::new(2, 3);
    assert_eq!(Bivector::from(point), Bivector { e01: 3, e02: -2, e12: 1 });
    assert_eq!(point.to_string(), "3*e01 - 2*e02 + e12");
    assert_eq!(Point::project_from(Bivector::from(point)), point);
    assert_eq!(Line::from(Vector::new(1, 2, 3)), Line::new(2, 3, 1));
}

#[test]
fn a_closed_type_returns_itself() {
    let shift: Shift<i32> = Shift::new(1, 0) * Shift::new(0, 2);
    assert_eq!(shift, Shift::new(1, 2));
    let half_turn = Motor::new(0, 1, 0, 0);
    let motor: Motor<i32> = shift * half_turn;
    let moved: Point<i32> = motor.transform(Point::new(5, 5));
    assert_eq!(moved, Point::new(2 - 5, 4 - 5));
    let line: Line<i32> = Line::new(1, 0, 0) + Line::new(0, 1, 0) * 2;
    assert_eq!(line, Line::new(1, 2, 0));
    assert_eq!([half_turn; 2].into_iter().product::<Motor<i32>>(), -Motor::default());
}

#[test]
fn an_open_type_returns_a_standard_one() {
    let sum: Bivector<i32> = Point::new(1, 0) + Point::new(0, 1);
    let doubled: Even<i32> = Motor::default() * 2;
    let join: Vector<i32> = Point::new(0, 0) & Point::new(1, 0);
    assert_eq!((sum.e12, doubled.scalar, join.e0, join.e1, join.e2.abs()), (2, 2, 0, 0, 1));
}

#[test]
fn conversion_from_run_time_loses_nothing() {
    let heavy = (Point::new(1, 2) * 2).to_runtime();
    assert_eq!(Point::from_runtime(&heavy), Err(Error::DoesNotFit("e23".parse().unwrap())));
    let line = Line::new(0, 0, 1).to_runtime();
    assert_eq!(Bivector::from_runtime(&line), Err(Error::DoesNotFit("e1".parse().unwrap())));
}

#[test]
fn derives_that_every_type_has_may_be_repeated() {
    clifford_algebra! {
        plane, signature = (2, 0);
        #[derive(Clone, Copy, std::fmt::Debug, Default, PartialEq)]
        #[derive(Hash, PartialOrd)]
        #[repr(C)]
        struct Arrow { x: e1, y: e2 }
    }
    static_assertions::assert_impl_all!(plane::Arrow<i32>: std::hash::Hash);
    assert!(plane::Arrow::default() < plane::Arrow::new(0, 1));
}

#[test]
fn generators_take_any_names() {
    clifford_algebra!(letters, signature = (1, 2), basis = [t, x, y]);
    clifford_algebra!(null, B = [[0, -1, 0], [-1, 0, 0], [0, 0, 1]], basis = [no, ni, e1]);
    assert_eq!((letters::Vector::<i32>::Y ^ letters::Vector::T).ty, -1);
    assert_eq!((null::Vector::<i32>::NO * null::Vector::NI).to_string(), "-1 + no_ni");
}

mod affine {
    use static_assertions::{assert_impl_all, assert_not_impl_any};

    clifford_algebra::clifford_algebra! {
        flat, B = [[0, 0, 0], [0, 1, 0], [0, 0, 1]], basis = [e0, e1, e2];
        struct Point { x: e20, y: e01, e12 = 1 }
        struct Arrow { x: e20, y: e01 }
        struct Line { a: e1, b: e2, c: e0 }

        fn step(a: Point, b: Point) { b - a }
    }
    use std::ops::BitOr;

    use flat::{Arrow, Bivector, Line, Point};

    assert_not_impl_any!(Arrow<f32>: BitOr<Arrow<f32>>, BitOr<Point<f32>>, BitOr<Bivector<f32>>);
    assert_not_impl_any!(Bivector<f32>: BitOr<Arrow<f32>>);
    assert_impl_all!(Arrow<f32>: BitOr<Line<f32>>, BitOr<f32>);

    #[test]
    fn the_difference_of_points_has_the_type_with_their_fields() {
        let (a, b) = (Point::new(1, 2), Point::new(4, 6));
        assert_eq!([b - a, flat::step(a, b)], [Arrow::new(3, 4); 2]);
        assert_eq!(a + (b - a), b);
    }

    /// Each number is exact in `f32`, but no product of two coordinates is.
    #[test]
    fn a_join_subtracts_first() {
        let (x, y) = (10_001.0_f32, 7_003.0);
        let line = Line::from(Point::new(x, y) & Point::new(x + 0.125, y));
        assert_eq!(line, Line::new(0.0, 0.125, -0.125 * y));

        clifford_algebra::clifford_algebra! {
            projective, signature = (3, 0);
            struct Point { x: e1, y: e2, e3 = -1 }
        }
        let line = projective::Point::new(x, y) ^ projective::Point::new(x + 0.125, y);
        assert_eq!((line.e12, line.e13, line.e23), (-0.125 * y, 0.125, 0.0));
    }
}
