//! The quick inverse of the elements for which `~x x` has grades 0 and 4 only.

use crate::Field;
use crate::closed::Versor;
use crate::closed::precision::least_divisor;
use crate::scalar::probe::{Abilities, as_f64};
use crate::scalar::reciprocal;
use crate::scale::balance::root_balance;
use crate::scale::ruler::Ruler;

/// The reverse of the inverse of `x`, or `None` where a scalar that rounds needs the care of the
/// general route.
#[inline]
pub fn reversed_inverse<T: Field, V: Versor<T>>(x: &V) -> Option<V> {
    let a = x.scalar_norm();
    if as_f64(&a).is_some_and(|a| !a.is_finite()) {
        return None;
    }
    // The twist is cubic in `x`, so it is taken of a multiple with a norm near 1.
    let factor = root_balance(&a);
    let unit = x.clone() * factor.clone();
    let Some((twist, q)) = unit.twist() else {
        return Some(x.clone() * safe_reciprocal(a, x, |weight| weight)?);
    };
    let a = if Abilities::of::<T>().is_float { unit.scalar_norm() } else { a };
    let k = safe_reciprocal(a.clone() * a.clone() - q, &unit, |weight| weight * weight)? * factor;
    Some(unit * (a * k.clone()) + twist * -k)
}

/// A bound on the terms of the squared norm of `x`.
#[inline(always)]
fn weight<T: Field, V: Versor<T>>(x: &V, size: impl Fn(&T) -> f64) -> f64 {
    let terms = V::WEIGHTS.iter().enumerate().filter(|term| *term.1 != 0.0);
    terms.map(|(i, weight)| (size(&x[i]), weight)).map(|(x, weight)| x * x * weight).sum()
}

/// `1 / value`, unless it rounds and is near the ends of its range or has cancelled. `terms` gives
/// the size of its terms from the weight of `x`.
#[inline(always)]
fn safe_reciprocal<T: Field, V: Versor<T>>(
    value: T,
    x: &V,
    terms: impl Fn(f64) -> f64,
) -> Option<T> {
    let (single, range, magnitude, weight) = if let Some(value) = as_f64(&value) {
        let range = if Abilities::of::<T>().is_single { 1e-30..1e30 } else { 1e-290..1e290 };
        (
            Abilities::of::<T>().is_single,
            range,
            value.abs(),
            weight(x, |x| as_f64(x).unwrap_or(0.0)),
        )
    } else if let Some(ruler) = Ruler::<T>::new() {
        // Complex and dual numbers divide by way of the square, or the cube.
        let range = if ruler.is_single() { 1e-9..1e9 } else { 1e-90..1e90 };
        (ruler.is_single(), range, ruler.size(&value), weight(x, |x| ruler.size(x)))
    } else {
        return reciprocal(value);
    };
    let is_safe = range.contains(&magnitude) && magnitude >= least_divisor(single) * terms(weight);
    is_safe.then(|| T::from_integer(1) / value)
}
