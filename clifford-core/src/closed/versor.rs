//! Normalisation of the elements `x` for which `~x x` is `a + w`.

use super::precision::{invertible, is_sum_in_range};
use super::study::inverse_root;
use super::{Measured, Versor, real, takes_shortcuts};
use crate::Real;

/// `x / sqrt(~x x)`, or `x / sqrt(-~x x)` if the squared norm is negative.
#[expect(dead_code, reason = "`#[fuse]` reads it; a method calls the two halves itself")]
pub fn normalize<T: Real, V: Versor<T> + Measured<T>>(x: &V) -> Option<V> {
    match normalize_in_range(x) {
        Some(unit) => Some(unit),
        None => normalize_out_of_range(x.clone()),
    }
}

/// `normalize`, or `None` if the squared norm of `x` is out of range.
///
/// Dividing by the root of `|a|` first keeps every later step at the size of the result.
#[inline(always)]
pub fn normalize_in_range<T: Real, V: Versor<T>>(x: &V) -> Option<V> {
    let a = x.scalar_norm();
    // Most calls undo drift. So near to 1, the tangent of `1 / sqrt` has no root to wait for.
    let lack = T::one() - a;
    let is_near = takes_shortcuts::<T>() && lack * lack < T::epsilon() * real(0.25);
    if !is_near && !is_sum_in_range(a.abs()) {
        return None;
    }
    let scale = if is_near { T::one() + lack * real(0.5) } else { a.abs().sqrt().recip() };
    without_twist(x.clone() * scale, a)
}

/// `normalize` of a `unit` whose scalar norm is already 1, or -1 if `a` is negative.
#[inline(always)]
fn without_twist<T: Real, V: Versor<T>>(unit: V, a: T) -> Option<V> {
    let Some((twist, q)) = unit.twist() else { return Some(unit) };
    let k = inverse_root(T::one(), q)?;
    Some(unit * k.scalar + twist * with_sign_of(a, k.slope))
}

/// `-value` if `a` is negative, and otherwise `value`.
#[inline(always)]
fn with_sign_of<T: Real>(a: T, value: T) -> T {
    if a < T::zero() { -value } else { value }
}

/// `normalize` at any scale. An element with only null terms, such as a line at infinity, is
/// common and needs no rescaling.
#[inline(never)]
pub fn normalize_out_of_range<T: Real, V: Versor<T> + Measured<T>>(x: V) -> Option<V> {
    let size = x.largest();
    if size > T::zero() { normalize_rescaled(x, size) } else { None }
}

#[cold]
fn normalize_rescaled<T: Real, V: Versor<T> + Measured<T>>(x: V, size: T) -> Option<V> {
    let x = x * invertible(size).recip();
    let a = x.scalar_norm();
    let unit = match x.twist() {
        Some((twist, q)) => {
            let k = inverse_root(a.abs(), q)?;
            x * k.scalar + twist * with_sign_of(a, k.slope)
        }
        None => x * inverse_root(a.abs(), T::zero())?.scalar,
    };
    // The norm does not see a null part, which may have overflowed.
    unit.all_finite().then_some(unit)
}
