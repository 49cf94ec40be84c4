//! The quick inverse of the elements for which `~x x` has grades 0 and 4 only.

use crate::Field;
use crate::closed::Versor;
use crate::scalar::probe::{as_f64, is_f32, is_float};
use crate::scalar::reciprocal;
use crate::scalar::ruler::Ruler;

/// The reverse of the inverse of `x`, or `None` where a scalar that rounds needs the care of the
/// general route.
#[inline]
pub fn reversed_inverse<T: Field, V: Versor<T>>(x: &V) -> Option<V> {
    let a = x.scalar_norm();
    let Some((twist, q)) = x.twist() else {
        return Some(x.clone() * safe_reciprocal(a, x, |weight| weight)?);
    };
    let k = safe_reciprocal(a.clone() * a.clone() - q, x, |weight| weight * weight)?;
    Some(x.clone() * (a * k.clone()) + twist * -k)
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
    let ((range, share), magnitude, weight) = if is_float::<T>() {
        let limits = if is_f32::<T>() { (1e-30..1e30, 1e-3) } else { (1e-290..1e290, 1e-6) };
        (limits, as_f64(&value)?.abs(), weight(x, |x| as_f64(x).unwrap_or(0.0)))
    } else if let Some(ruler) = Ruler::<T>::new() {
        // Complex and dual numbers divide by way of the square, or the cube.
        let limits = if ruler.is_single() { (1e-9..1e9, 1e-3) } else { (1e-90..1e90, 1e-6) };
        (limits, ruler.size(&value), weight(x, |x| ruler.size(x)))
    } else {
        return reciprocal(value);
    };
    let is_safe = range.contains(&magnitude) && magnitude >= share * terms(weight);
    is_safe.then(|| T::from_integer(1) / value)
}
