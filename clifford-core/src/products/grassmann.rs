//! The operations that need no form.

use super::Terms;
use crate::scalar::signed;
use crate::{Blade, Ring};

/// `out += factor u`.
pub fn add_scaled<T: Ring, S: Terms<T>>(out: &mut S, factor: &T, u: &S) {
    u.for_each(|blade, value| out.add_term(blade, factor.clone() * value.clone()));
}

/// `u ^ v`.
pub fn wedge<T: Ring, S: Terms<T>>(u: &S, v: &S) -> S {
    let mut out = u.empty();
    u.for_each(|a, x| {
        v.for_each(|b, y| {
            if a.bits() & b.bits() == 0 {
                let value = signed(a.swaps_sign(b), x.clone() * y.clone());
                out.add_term(Blade::from_bits(a.bits() | b.bits()), value);
            }
        });
    });
    out
}

/// Negates the odd grades.
pub fn involute<T: Ring, S: Terms<T>>(u: &S) -> S {
    u.filter_map(|blade, x| Some((blade, signed(blade.grade() & 1 == 1, x.clone()))))
}

/// Reverses the wedge factors of each blade. Only for a symmetric form is that the reverse.
pub fn flip<T: Ring, S: Terms<T>>(u: &S) -> S {
    u.filter_map(|blade, x| Some((blade, signed(blade.grade() & 2 == 2, x.clone()))))
}

fn complement(blade: Blade, dim: usize) -> Blade {
    Blade::from_bits(blade.bits() ^ Blade::pseudoscalar(dim).bits())
}

/// The right complement: `e_A ^ dual(e_A)` is the pseudoscalar.
pub fn dual<T: Ring, S: Terms<T>>(dim: usize, u: &S) -> S {
    u.filter_map(|blade, x| {
        let other = complement(blade, dim);
        Some((other, signed(blade.swaps_sign(other), x.clone())))
    })
}

/// The inverse of [`dual`].
pub fn undual<T: Ring, S: Terms<T>>(dim: usize, u: &S) -> S {
    u.filter_map(|blade, x| {
        let other = complement(blade, dim);
        Some((other, signed(other.swaps_sign(blade), x.clone())))
    })
}

/// `u & v`.
pub fn regressive<T: Ring, S: Terms<T>>(dim: usize, u: &S, v: &S) -> S {
    undual(dim, &wedge(&dual(dim, u), &dual(dim, v)))
}
