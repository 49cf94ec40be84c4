//! Fused functions: their values, and their cost as a scalar that counts it sees it.

use std::cell::Cell;
use std::ops::{Add, Mul, Neg, Sub};

use clifford_algebra::{Ring, clifford_algebra};
use num_rational::Rational64;

clifford_algebra! {
    pub pga, B = [[0, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]], basis = [e0, e1, e2, e3];
    struct Point { x: e032, y: e013, z: e021, e123 = 1 }
    struct Plane { a: e1, b: e2, c: e3, d: e0 }
    struct Arrow { x: e1, y: e2, z: e3 }
    #[unit]
    struct Rotor { x: e32, y: e13, z: e21, w: Id }
    #[unit]
    struct Motor { x: e32, y: e13, z: e21, w: Id, dx: e10, dy: e20, dz: e30, dw: -e0123 }

    fn project(p: Point, w: Plane) -> Trivector { (p | w) * w }
    fn foot(p: Point, w: Plane) -> Point {
        let heavy = project(p, w);
        heavy / heavy.e123
    }
    fn moved(m: Motor, p: Point) -> Point { m * p * m.reverse() }
    fn turned(r: Rotor, v: Arrow) -> Arrow { r.transform(v) }
    fn norm(m: Motor) -> Scalar { m * m.reverse() }
    fn chain(a: Motor, b: Motor, p: Point, q: Point) { (a * b).transform(p) & q }
    fn tilt(w: Plane, s: Scalar) -> Arrow { Arrow::project_from(w * s + 0.5 * e1 - Arrow::new(0, w.d, 0)) }
    fn mirrored(w: Plane, v: Plane) -> Plane { w.transform(v) }
    fn relative(a: Motor, b: Motor) { a.reverse() * b }
    fn seen_from(a: Motor, b: Motor) { a * b * a.reverse() }
    fn height(m: Motor, p: Point) { m.transform(p).z }
    fn undo(m: Even) -> Even { m.inverse() }
    fn circle(t: Scalar) -> Arrow { Arrow::new(t.cos(), t.sin(), 0) }
    fn wave(v: Arrow, t: Scalar) -> Scalar { v.norm() * t.sin() + t.cos().abs() * t.signum() }
}
use pga::{Arrow, Even, Motor, Plane, Point, Rotor};

thread_local! {
    static MULTIPLICATIONS: Cell<usize> = const { Cell::new(0) };
    static ADDITIONS: Cell<usize> = const { Cell::new(0) };
}

#[derive(Clone, Copy, Debug)]
struct Counted;

macro_rules! counts {
    ($($Op:ident $op:ident $COUNTER:ident),*) => {$(
        impl $Op for Counted {
            type Output = Self;
            fn $op(self, _: Self) -> Self {
                $COUNTER.set(usize::saturating_add($COUNTER.get(), 1));
                self
            }
        }
    )*};
}

counts!(Add add ADDITIONS, Sub sub ADDITIONS, Mul mul MULTIPLICATIONS);

impl Neg for Counted {
    type Output = Self;
    fn neg(self) -> Self {
        self
    }
}

impl Ring for Counted {
    fn from_integer(_: i128) -> Self {
        Self
    }

    fn vanishes(&self) -> bool {
        false
    }
}

/// Multiplications and additions.
fn cost<R>(work: impl FnOnce() -> R) -> (usize, usize) {
    work();
    (MULTIPLICATIONS.take(), ADDITIONS.take())
}

#[test]
fn unrolled_products_have_no_wasted_term() {
    let (v, m) = (pga::Vector::from_fn(|_| Counted), Motor::from_fn(|_| Counted));
    assert_eq!(cost(|| v | v), (3, 2));
    assert_eq!(cost(|| v ^ v), (12, 6));
    // Three quaternion products.
    assert_eq!(cost(|| m * m), (48, 40));
}

#[test]
fn unit_versors_take_the_short_formula() {
    let (m, r) = (Motor::from_fn(|_| Counted), Rotor::from_fn(|_| Counted));
    let (p, v) = (Point::from_fn(|_| Counted), Arrow::from_fn(|_| Counted));
    assert!(cost(|| m.transform(p)).0 <= 21);
    assert!(cost(|| pga::turned(r, v)).0 <= 18);
}

#[test]
fn fusing_never_costs_more() {
    let (m, p, w) =
        (Motor::from_fn(|_| Counted), Point::from_fn(|_| Counted), Plane::from_fn(|_| Counted));
    let pairs = [
        (cost(|| pga::project(p, w)), cost(|| (p | w) * w)),
        (cost(|| pga::chain(m, m, p, p)), cost(|| (m * m).transform(p) & p)),
        (cost(|| pga::moved(m, p)), cost(|| m * p * m.reverse())),
    ];
    for (fused, in_a_row) in pairs {
        assert!(fused.0 <= in_a_row.0 && fused.1 <= in_a_row.1, "{fused:?} against {in_a_row:?}");
    }
}

#[test]
fn geometry_that_one_can_check_by_hand() {
    // The plane 2 z = 2.
    let floor = Plane::new(0.0, 0.0, 2.0, -2.0);
    assert_eq!(pga::foot(Point::new(3.0, 4.0, 5.0), floor), Point::new(3.0, 4.0, 1.0));
    assert_eq!(
        pga::mirrored(floor, Plane::new(0.0, 0.0, 1.0, 0.0)),
        Some(Plane::new(0.0, 0.0, -1.0, 2.0))
    );
    assert_eq!(pga::mirrored(Plane::D, floor), None);
    assert_eq!(pga::tilt(floor, 3.0), Arrow::new(0.5, 2.0, 6.0));
    // A third of a turn about (1, 1, 1) takes x to y, y to z and z to x.
    assert_eq!(
        pga::turned(Rotor::new(0.5, 0.5, 0.5, 0.5), Arrow::new(1.0, 2.0, 3.0)),
        Arrow::new(3.0, 1.0, 2.0)
    );
    assert_eq!(pga::wave(Arrow::new(3.0, 0.0, 4.0), -2.0), 5.0 * f64::sin(-2.0) + f64::cos(2.0));
}

#[test]
fn fused_functions_equal_their_operators() {
    let q = Rational64::new;
    let turn = Motor::from(Rotor::new(q(1, 5), q(2, 5), q(2, 5), q(4, 5)));
    let m = Motor { dx: q(3, 1), dz: q(-1, 2), ..Motor::default() } * turn;
    let (p, r) = (Point::new(q(1, 1), q(2, 1), q(3, 1)), Point::new(q(0, 1), q(-1, 1), q(1, 7)));
    assert_eq!(pga::moved(m, p), Point::project_from(m * p * m.reverse()));
    assert_eq!(
        pga::chain(m, turn, p, r),
        (m * turn * p * turn.reverse() * m.reverse()).trivector_part() & r
    );
    let even = Even::from_fn(|i| q(i as i64 + 1, 1));
    assert_eq!(pga::undo(even).map(|inverse| inverse * even), Some(Even::ONE));
    assert_eq!(pga::undo(Even::<Rational64>::E01), None);
}

#[test]
fn results_are_typed_as_those_of_operators() {
    let up = Motor { dz: 1, ..Motor::default() };
    assert_eq!(pga::relative(up, up * up), up);
    assert_eq!(pga::seen_from(up, up), up * up * up.reverse());
    assert_eq!(pga::height(up, Point::new(7, 8, 9)), 11);
}
