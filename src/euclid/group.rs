//! Mixing the rotors or the motors of any ready-made algebra.

use core::ops::Index;

use super::arc::Arc;
use super::{half, rounding, sign};
use crate::Real;

/// A type of rotors or motors. Each method is the generated one of its name.
pub(crate) trait Group<T>: Copy + Index<usize, Output = T> {
    fn from_fn(coefficient: impl FnMut(usize) -> T) -> Self;
    fn scalar_product(&self, other: Self) -> T;
    fn reverse(&self) -> Self;
    fn normalize(&self) -> Option<Self>;
}

/// The cosine of half of the angle from `a` to `b`, times their norms.
#[inline(always)]
pub(crate) fn cosine<T: Real, G: Group<T>>(a: G, b: G) -> T {
    a.scalar_product(b.reverse())
}

/// `x * factor`, in the same type.
#[inline(always)]
pub(crate) fn times<T: Real, G: Group<T>>(x: G, factor: T) -> G {
    G::from_fn(|i| x[i] * factor)
}

/// `x + y * factor`, in the same type.
#[inline(always)]
pub(crate) fn plus_times<T: Real, G: Group<T>>(x: G, y: G, factor: T) -> G {
    G::from_fn(|i| x[i] + y[i] * factor)
}

/// `x` at unit norm. What has none, which is what is zero or not finite, is passed on.
#[inline(always)]
pub(crate) fn renormalized<T: Real, G: Group<T>>(x: G) -> G {
    x.normalize().unwrap_or(x)
}

/// The normalised mean, with the weight `t` on whichever of `b` and `-b` is nearer to `a`.
#[inline(always)]
pub(crate) fn lerp<T: Real, G: Group<T>>(a: G, b: G, t: T) -> G {
    renormalized(plus_times(times(a, T::one() - t), b, t * sign(cosine(a, b))))
}

/// The weighted mean, normalised. Each takes the sign nearest to the heaviest one before it.
#[inline(always)]
pub(crate) fn blend<T: Real, G: Group<T>>(weighted: impl IntoIterator<Item = (G, T)>) -> Option<G> {
    let mut weighted = weighted.into_iter();
    let (mut heaviest, weight) = weighted.next()?;
    let (mut sum, mut most) = (times(heaviest, weight), weight.abs());
    // The sign of the heaviest is kept apart, so that no cosine waits for the one before it.
    let mut lead = T::one();
    for (next, weight) in weighted {
        let side = sign(cosine(next, heaviest) * lead);
        sum = plus_times(sum, next, weight * side);
        if weight.abs() > most {
            (heaviest, lead, most) = (next, side, weight.abs());
        }
    }
    let noise = rounding::<T>() * most;
    let is_clear =
        cosine(sum, sum) > noise * noise || most > T::zero() && is_clear_rescaled(sum, most);
    if is_clear { sum.normalize() } else { None }
}

/// The test of [`blend`], for weights whose squares leave the range.
#[cold]
#[inline]
fn is_clear_rescaled<T: Real, G: Group<T>>(sum: G, most: T) -> bool {
    let small = G::from_fn(|i| sum[i] / most);
    cosine(small, small) > rounding::<T>() * rounding()
}

/// The share `t` of the short way from `a` to `b`, for motions that do not slide along their axis.
#[inline(always)]
pub(crate) fn turn_towards<T: Real, G: Group<T>>(a: G, b: G, t: T) -> G {
    let along = cosine(a, b);
    let across = plus_times(b, a, -along);
    let arc = Arc::new(along.abs(), cosine(across, across), t);
    let mean = plus_times(times(a, arc.along), across, arc.across * sign(along));
    // So near to 1, the tangent of `1 / sqrt` gives every digit, with no root to wait for.
    let excess = cosine(mean, mean) - T::one();
    if excess * excess < T::epsilon() {
        times(mean, T::one() - half(excess))
    } else {
        renormalized_from_afar(mean)
    }
}

#[cold]
fn renormalized_from_afar<T: Real, G: Group<T>>(x: G) -> G {
    renormalized(x)
}

/// The motion from one flat to another, given their `quotient`, which goes twice as far, and its
/// scalar part `w`. For flats that are nearly opposite, `after_flip` puts a half turn before it.
#[inline]
pub(crate) fn root_or_flip<T: Real, G: Group<T>>(
    quotient: G,
    w: T,
    identity: G,
    after_flip: impl FnOnce(G) -> Option<G>,
) -> Option<G> {
    let is_opposite = w <= T::from_ratio(-99, 100);
    let side = if is_opposite { -T::one() } else { T::one() };
    let root = plus_times(identity, quotient, side).normalize()?;
    if is_opposite { after_flip(root) } else { Some(root) }
}
