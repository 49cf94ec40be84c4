//! Exact inverses and determinants from the characteristic polynomial, with no pivots.

use crate::products::{self, Bilinear, Terms};
use crate::{Blade, Field};

/// The inverse of `a`, where `mul` is the Clifford product.
pub(crate) fn inverse<T: Field, U: Terms<T>>(
    form: &impl Bilinear<T>,
    a: &U,
    mul: impl Fn(&U, &U) -> U,
) -> Option<U> {
    // The reverse inverts every versor, for one product and with small numbers.
    let reverse = products::reverse(form, a);
    let norm = mul(a, &reverse);
    let (adjugate, divisor) = match norm.support()? {
        Blade::SCALAR => (reverse, scalar_part(&norm)),
        _ => adjugate(form, a, 1 << doublings(form, a), mul),
    };
    let scale = crate::scalar::reciprocal(divisor)?;
    Some(adjugate.filter_map(|blade, x| Some((blade, x.clone() * scale.clone()))))
}

/// The determinant in a representation of `2^ceil(dim / 2)` rows.
pub(crate) fn determinant<T: Field, U: Terms<T>>(
    form: &impl Bilinear<T>,
    a: &U,
    mul: impl Fn(&U, &U) -> U,
) -> T {
    let least = doublings(form, a);
    let (_, value) = adjugate(form, a, 1 << least, mul);
    (least..form.dim().div_ceil(2)).fold(value, |value, _| value.clone() * value)
}

/// The base-2 logarithm of the size of a representation of the subalgebra that `a` lies in.
fn doublings<T: Field>(form: &impl Bilinear<T>, a: &impl Terms<T>) -> usize {
    let spinor = a.support().unwrap_or_default().grade().div_ceil(2);
    if !form.is_diagonal() {
        return spinor;
    }
    // Orthogonal blades, `rank` of them independent, have `2^rank` products in all.
    let mut independent = [0u64; Blade::MAX_GENERATORS];
    a.for_each(|mut blade, _| {
        while let Some(last) = blade.min_dim().checked_sub(1) {
            if independent[last] == 0 {
                independent[last] = blade.bits();
            }
            blade = Blade::from_bits(blade.bits() ^ independent[last]);
        }
    });
    spinor.min(independent.iter().filter(|&&bits| bits != 0).count())
}

/// Faddeev-LeVerrier: `adjugate` and `determinant` with `a adjugate = determinant`, in a
/// representation of size `degree`. It divides by small integers only, which suits symbols.
fn adjugate<T: Field, U: Terms<T>>(
    form: &impl Bilinear<T>,
    a: &U,
    degree: usize,
    mul: impl Fn(&U, &U) -> U,
) -> (U, T) {
    let mut adjugate = a.empty();
    adjugate.add_term(Blade::SCALAR, T::from_integer(if degree == 1 { 1 } else { -1 }));
    for step in 1..degree {
        adjugate = mul(a, &adjugate);
        let coefficient = T::from_ratio(degree as i128, step as i128) * trace(form, &adjugate);
        adjugate.add_term(Blade::SCALAR, -coefficient);
    }
    let determinant = trace(form, &mul(a, &adjugate));
    (adjugate, determinant)
}

/// The mean eigenvalue: the scalar part in the basis of the form's symmetric part.
fn trace<T: Field, U: Terms<T>>(form: &impl Bilinear<T>, a: &U) -> T {
    let mut even = a.filter_map(|blade, x| (blade.grade() & 1 == 0).then(|| (blade, x.clone())));
    if !form.is_symmetric() {
        let entry = |i: usize, j: usize| form.entry(i, j).unwrap_or_else(|| T::from_integer(0));
        let pair = |i, j| (entry(j, i) - entry(i, j)) / T::from_integer(2);
        products::wick(&mut even, |i, j| Some(pair(i, j)).filter(|f| !f.vanishes()));
    }
    scalar_part(&even)
}

fn scalar_part<T: Field>(a: &impl Terms<T>) -> T {
    let mut scalar = T::from_integer(0);
    a.for_each(|blade, x| {
        if blade == Blade::SCALAR {
            scalar = x.clone();
        }
    });
    scalar
}
