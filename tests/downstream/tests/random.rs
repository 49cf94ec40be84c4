//! Random fused functions give what their operators give, off the unit sphere and at any scale.
#![allow(
    unused_variables,
    unused_parens,
    clippy::double_parens,
    clippy::eq_op,
    reason = "the functions are random"
)]

use renamed::{clifford_algebra, fuse};

clifford_algebra! {
    turns, signature = (3, 0);
    #[unit]
    struct Rotor { x: e32, y: e13, z: e21, w: Id }
}
use turns::{Bivector, Even, Multivector, Rotor, Vector};

type Function = fn(Rotor<f64>, Vector<f64>, Bivector<f64>, Even<f64>, f64) -> Multivector<f64>;
/// The text, the power by which it follows the size of the operands, and the two functions.
type Row = (&'static str, i32, Function, Function);

include!(concat!(env!("OUT_DIR"), "/random.rs"));

#[test]
fn a_fused_function_means_what_its_text_means() {
    let mut rng = fastrand::Rng::with_seed(1);
    for &(text, power, fused, plain) in ALL {
        for (norm, exponent) in [(1.0, 0), (1.1, 0), (0.999, 900), (1.0, -900)] {
            let size = 2.0_f64.powi(exponent / (power.abs() + 8));
            let mut number = |_| size * (0.5 + rng.f64()) * if rng.bool() { 1.0 } else { -1.0 };
            let r = Rotor::new(0.5, -0.1, 0.7, 0.5).map(|x| x * norm);
            let (v, b) = (Vector::from_fn(&mut number), Bivector::from_fn(&mut number));
            let (m, s) = (Even::from_fn(&mut number), number(0));
            let (found, expected) = (fused(r, v, b, m, s), plain(r, v, b, m, s));
            let largest = (0..8).fold(size.powi(power), |most, i| expected[i].abs().max(most));
            let is_close = (0..8).all(|i| (found[i] - expected[i]).abs() <= 1e-11 * largest);
            assert!(is_close, "{text} at {norm}, {size:e}:\n{found:?}, not\n{expected:?}");
        }
    }
}
