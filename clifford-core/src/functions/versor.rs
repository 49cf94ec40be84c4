//! Inverses and normalisation of the elements for which `~x x` has grades 0 and 4 only.
//!
//! Those are blades, and all even or odd elements in up to five generators.

use super::gauge::{is_single, real};
use super::rotor::{Linear, inverse_root};
use crate::dense::gauge::{Gauge, as_f64};
use crate::scalar::reciprocal;
use crate::{Field, Real};

/// An element for which `~x x` is a scalar plus a 4-vector whose square is a scalar.
pub trait Versor<T>: Linear<T> + core::ops::Index<usize, Output = T> {
    /// For each stored coefficient, a bound on the squared norm of its blade.
    const WEIGHTS: &'static [f64];

    /// The scalar part of `~x x`.
    fn scalar_norm(&self) -> T;

    /// `x w` and `w w` for the 4-vector part `w` of `~x x`, or `None` if there is never one.
    #[inline(always)]
    fn twist(&self) -> Option<(Self, T)> {
        None
    }
}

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
    let ((range, share), magnitude, weight) = if let Some(single) = is_single::<T>() {
        let limits = if single { (1e-30..1e30, 1e-3) } else { (1e-290..1e290, 1e-6) };
        (limits, as_f64(&value)?.abs(), weight(x, |x| as_f64(x).unwrap_or(0.0)))
    } else if let Some(gauge) = Gauge::<T>::new() {
        // Complex and dual numbers divide by way of the square, or the cube.
        let limits = if gauge.epsilon > 1e-10 { (1e-9..1e9, 1e-3) } else { (1e-90..1e90, 1e-6) };
        (limits, gauge.size(&value), weight(x, |x| gauge.size(x)))
    } else {
        return reciprocal(value);
    };
    let is_safe = range.contains(&magnitude) && magnitude >= share * terms(weight);
    is_safe.then(|| T::from_integer(1) / value)
}

/// `x / sqrt(~x x)`, or `x / sqrt(-~x x)` if the squared norm is negative.
#[inline]
pub fn normalize<T: Real, V: Versor<T>>(x: &V) -> Option<V> {
    normalize_in_range(x).unwrap_or_else(|_| normalize_extreme(x))
}

/// Fails with a factor for `x` if the squares may have overflowed or underflowed.
#[inline(always)]
fn normalize_in_range<T: Real, V: Versor<T>>(x: &V) -> Result<Option<V>, T> {
    let (a, twist) = (x.scalar_norm(), x.twist());
    let q = twist.as_ref().map_or(T::zero(), |twist| twist.1);
    let size = a * a + q.abs();
    if size < T::min_positive_value() / T::epsilon() {
        return Err(real(256.0));
    }
    if !size.is_finite() {
        return Err(real(1.0 / 256.0));
    }
    Ok(inverse_root(a.abs(), q).map(|k| match twist {
        Some((twist, _)) => x.clone() * k.0 + twist * if a < T::zero() { -k.1 } else { k.1 },
        None => x.clone() * k.0,
    }))
}

#[cold]
fn normalize_extreme<T: Real, V: Versor<T>>(x: &V) -> Option<V> {
    let step = normalize_in_range(x).err()?;
    let scaled = core::iter::successors(Some(x.clone()), |x| Some(x.clone() * step));
    // 140 steps cross the range of `f64`.
    let unit = scaled.take(140).find_map(|x| normalize_in_range(&x).ok())??;
    // The norm does not see a null part, which may have overflowed.
    (0..V::WEIGHTS.len()).all(|i| unit[i].is_finite()).then_some(unit)
}
