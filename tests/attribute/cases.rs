//! A fused function means what its text means, with values that one can check by hand.

use clifford_algebra::{clifford_algebra, fuse};

clifford_algebra! {
    space, signature = (3, 0);
    #[unit]
    struct Rotor { x: e32, y: e13, z: e21, w: Id }

    fn renormalized(r: Rotor) -> Rotor { r / r.norm() }
    fn mixed(a: Rotor, b: Rotor, t: Scalar) -> Rotor {
        let m: Rotor = a * (1 - t) + b * t;
        m / m.norm()
    }
    fn attraction(m1: Scalar, m2: Scalar, r: Scalar) -> Scalar { 6.674e-11 * m1 / r * m2 / r }
    fn quotient(a: Scalar, b: Scalar) -> Scalar { a / b }
    fn nearest(a: Vector, others: [Vector; 2]) -> (Vector, bool) {
        let mut best = others[0];
        let is_second = (a - others[1]).norm_squared() < (a - best).norm_squared();
        if is_second { best = others[1]; }
        (best, is_second)
    }
    fn halfway(a: Rotor, b: Rotor) -> Option<Rotor> { Some(a * (a.inverse() * b).sqrt()?) }
}
use space::{Rotor, Vector};

// The first entry is a prime of 63 bits.
clifford_algebra! {
    prime, B = [[7640891576956012829, 0], [0, 1]];
    struct Along { x: e1 }
    fn squares(a: Along, b: Along, c: Along) -> Scalar { a * a + b * b + 2 * (c * c) }
}

#[test]
fn a_norm_that_is_asked_for_is_computed() {
    assert_eq!(space::renormalized(Rotor::new(0.0, 0.0, 0.0, 1.1)).w, 1.0);
    let mixed =
        space::mixed(Rotor::new(0.0, 0.0, 0.0, 1.0), Rotor::new(1.0, 0.0, 0.0, 0.0), 0.5_f64);
    assert!((mixed.x - 0.5_f64.sqrt()).abs() < 1e-15 && mixed.x == mixed.w);
}

#[test]
fn a_constant_stays_where_it_is_written() {
    #[fuse(space)]
    fn attraction(m1: f32, m2: f32, r: f32) -> f32 {
        6.674e-11 * m1 / r * m2 / r
    }
    for force in [space::attraction(2e30_f32, 6e24, 1.5e11), attraction(2e30, 6e24, 1.5e11)] {
        assert!((force / 3.559_466_7e22 - 1.0).abs() < 1e-6, "{force}");
    }
}

#[test]
fn a_division_stays_a_division() {
    assert_eq!(space::quotient(49.0, 49.0), 1.0);
    assert_eq!(space::quotient(1e-39_f32, 1e-39), 1.0);
    let mut quotients = [0.0_f32; 40];
    space::quotient_batch(&[1e-39; 40], &[1e-39; 40], &mut quotients).unwrap();
    assert_eq!(quotients, [1.0; 40]);
}

#[test]
fn no_entry_of_a_form_passes_for_zero() {
    let [a, b, c] = [1, 2, 3].map(prime::Along::new);
    assert_eq!(prime::squares::<i128>(a, b, c), 23 * 7_640_891_576_956_012_829);
}

#[test]
fn declared_functions_have_the_whole_language() {
    let others = [Vector::new(5.0, 0.0, 0.0), Vector::new(0.0, 1.0, 0.0)];
    assert_eq!(space::nearest(Vector::ZERO, others), (others[1], true));
    assert_eq!(space::nearest(Vector::new(4.0, 0.0, 0.0), others), (others[0], false));

    let (rest, half_turn) = (Rotor::default(), Rotor::new(0.0, 0.0, 1.0_f64, 0.0));
    let quarter_turn = space::halfway(rest, half_turn).unwrap();
    assert!(
        (quarter_turn.z - 0.5_f64.sqrt()).abs() < 1e-15
            && (quarter_turn.w - quarter_turn.z).abs() < 1e-15
    );
    assert_eq!(space::halfway(rest, Rotor::new(0.0, 0.0, 0.0, -1.0)), None);
}
