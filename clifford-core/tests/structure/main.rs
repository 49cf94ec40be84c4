//! Classification, spinor matrices, quaternions, octonions and tensor products.
//!
//! The values for Cl(2,0), Cl(3,0) and Cl(1,3) are from R. Ablamowicz and B. Fauser,
//! "Mathematics of CLIFFORD".

mod algebras;
mod spinors;
#[cfg(feature = "symbolic")]
mod symbols;

use clifford_core::{Blade, Multivector, Ring};
use num_rational::Rational64 as Q;

/// A sum of named blades, in any orientation.
fn sum<T: Ring>(terms: &[(i128, &str)]) -> Multivector<T> {
    let term = |&(value, name): &(i128, &str)| {
        let (negative, blade) = Blade::parse_oriented(name).unwrap();
        (blade, T::from_integer(if negative { -value } else { value }))
    };
    terms.iter().map(term).collect()
}

fn random<T: Ring>(rng: &mut fastrand::Rng, dim: usize, terms: usize) -> Multivector<T> {
    let term = |_| (Blade::from_bits(rng.u64(..1 << dim)), T::from_integer(rng.i128(-9..10)));
    (0..terms).map(term).collect()
}
