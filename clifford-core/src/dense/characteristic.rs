//! The adjugate and the determinant from the characteristic polynomial, with no pivots.

use crate::products::{self, Bilinear, Terms};
use crate::{Blade, Field};

/// Faddeev-LeVerrier: `adjugate` and `determinant` with `a adjugate = determinant`, in a
/// representation of size `degree`. It divides by small integers only, which suits symbols.
pub(crate) fn adjugate<T: Field, U: Terms<T>>(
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
    let mut scalar = T::from_integer(0);
    even.for_each(|blade, x| {
        if blade == Blade::SCALAR {
            scalar = x.clone();
        }
    });
    scalar
}
