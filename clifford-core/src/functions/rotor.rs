//! Closed forms for bivectors and rotors in up to five generators.
//!
//! There a bivector is a sum of two commuting planes, and its square is a scalar plus a 4-vector
//! whose own square is a scalar. Each function has three cases. Near zero it is a series in that
//! square. Where the planes' squares differ, it works on the two planes. Where they are close or
//! complex, the 4-vector splits the algebra in two halves, and it works on those.

use core::ops::{Add, Mul};

use super::gauge::real;
use super::plane::{self, ASINH, COSH, SINH, SMALL_ANGLE, SMALL_SINE};
use crate::Real;

/// What can be added and scaled.
pub trait Linear<T>: Clone + Add<Output = Self> + Mul<T, Output = Self> {}

impl<T, X: Clone + Add<Output = X> + Mul<T, Output = X>> Linear<T> for X {}

/// A bivector in at most five generators, with the products that the closed forms use.
pub trait Bivector<T>: Linear<T> {
    /// Grade 4, or a scalar that is zero if there is no such grade.
    type Quadvector: Linear<T>;

    /// The scalar part of the square.
    fn square(&self) -> T;
    /// The rest of the square.
    fn wedge_square(&self) -> Self::Quadvector;
    /// The square of `w`.
    fn quadvector_square(w: &Self::Quadvector) -> T;
    /// The bivector part of `w self`, or `None` if there is no grade 4.
    fn times(&self, w: &Self::Quadvector) -> Option<Self>;
}

/// The scalar, bivector and 4-vector parts of an even element.
pub type Parts<T, B> = (T, B, <B as Bivector<T>>::Quadvector);

/// `k.0 + k.1 w`, for some 4-vector `w`.
type Study<T> = (T, T);

/// The series at `a + w`, where `w w = q`.
#[inline(always)]
fn horner<T: Real, const N: usize>(series: [f64; N], a: T, q: T) -> Study<T> {
    let flat = q.vanishes();
    let first = (real::<T>(series[N - 1]) * a + real(series[N - 2]), real(series[N - 1]));
    series[..N - 2].iter().rev().fold(first, |(x, y): Study<T>, &k| {
        let scalar = x * a + real(k);
        (if flat { scalar } else { scalar + y * q }, x + y * a)
    })
}

/// `(k.0 + k.1 w) b`.
#[inline(always)]
fn apply<T: Real, B: Bivector<T>>(k: Study<T>, w: &B::Quadvector, b: &B) -> B {
    b.times(w).into_iter().fold(b.clone() * k.0, |sum, product| sum + product * k.1)
}

/// The two numbers with this sum and product, the larger in magnitude first. `None` if they are
/// complex, or so close that dividing by their difference would cost digits.
#[inline(always)]
fn distinct_roots<T: Real>(sum: T, product: T) -> Option<(T, T)> {
    if product.vanishes() {
        return Some((sum, T::zero()));
    }
    (product * real(8.0) <= sum * sum).then(|| {
        let gap = (sum * sum - product * real(4.0)).sqrt();
        let large = (if sum < T::zero() { sum - gap } else { sum + gap }) * real(0.5);
        (large, product / large)
    })
}

/// The part of `b` on which `w` is `root`, and its square there.
fn half<T: Real, B: Bivector<T>>(b: &B, w: &B::Quadvector, root: T) -> (B, T) {
    let half = apply((real(0.5), real::<T>(0.5) / root), w, b);
    let square = half.square() * real(2.0);
    (half, square)
}

/// The scalar and the bivector of `exp(scale b)` on the half where `w` is `root`.
fn exp_half<T: Real, B: Bivector<T>>(b: &B, w: &B::Quadvector, root: T, scale: T) -> (T, B) {
    let (mut part, mut square) = half(b, w, root);
    // A large angle in the other half leaks rounding errors into this one, which would spoil the
    // norm. A second projection removes them, unless they are all that there is.
    let leak = root.abs().sqrt() * T::epsilon();
    if leak * scale > real(1e-3) && !square.is_zero() && square.abs() <= leak * leak * real(64.0) {
        (part, square) = (part * T::zero(), T::zero());
    } else if leak * scale > T::epsilon() * real(16.0) {
        (part, square) = half(&part, w, root);
    }
    let (cosh, sinh) = plane::exp(square, scale);
    (cosh * real(0.5), part * sinh)
}

/// `exp(b)`.
#[inline]
pub fn exp<T: Real, B: Bivector<T>>(b: &B) -> Parts<T, B> {
    exp_scaled(b, T::one()).unwrap_or_else(|| exp_huge(b))
}

/// Shrinks `b` by powers of two until its fourth power is finite.
#[cold]
fn exp_huge<T: Real, B: Bivector<T>>(b: &B) -> Parts<T, B> {
    let scales = core::iter::successors(Some(T::one()), |&scale| Some(scale * real(65536.0)));
    let mut scales = scales.take_while(|scale| scale.is_finite());
    scales
        .find_map(|scale| exp_scaled(&(b.clone() * scale.recip()), scale))
        .unwrap_or_else(|| (T::nan(), b.clone() * T::nan(), b.wedge_square() * T::nan()))
}

/// `exp(scale b)`, or `None` if the squares overflow.
#[inline(always)]
pub(super) fn exp_scaled<T: Real, B: Bivector<T>>(b: &B, scale: T) -> Option<Parts<T, B>> {
    let (a, w) = (b.square(), b.wedge_square());
    let q = B::quadvector_square(&w);
    let (size, area) = (a * a + q.abs(), scale * scale);
    if size * area * area <= real(SMALL_ANGLE * SMALL_ANGLE / 2.0) {
        let (a, q) = (a * area, q * area * area);
        let (cosh, sinh) = (horner(COSH, a, q), horner(SINH, a, q));
        let bivector = apply((sinh.0 * scale, sinh.1 * area * scale), &w, b);
        return Some((cosh.0, bivector, w * (cosh.1 * area)));
    }
    if !size.is_finite() {
        return None;
    }
    Some(match distinct_roots(a, q * real(0.25)) {
        Some((large, small)) => {
            let (c1, s1) = plane::exp(large, scale);
            let (c2, s2) = if q.vanishes() { (T::one(), scale) } else { plane::exp(small, scale) };
            let slope = (c1 * s2 - s1 * c2) / (large - small);
            let bivector = apply((s1 * c2 - slope * small, slope * real(0.5)), &w, b);
            (c1 * c2, bivector, w * (s1 * s2 * real(0.5)))
        }
        None => {
            let root = q.sqrt();
            let [(c1, b1), (c2, b2)] = [root, -root].map(|root| exp_half(b, &w, root, scale));
            (c1 + c2, b1 + b2, w * ((c1 - c2) / root))
        }
    })
}

/// The principal logarithm of a unit rotor.
#[inline]
pub fn log<T: Real, B: Bivector<T>>((r, b, w): Parts<T, B>) -> Option<B> {
    // Near -1 the 4-vector is tiny, and the bivector knows it better than its own digits do.
    let w = if r < real(-0.5) { b.wedge_square() * (real::<T>(0.5) / r) } else { w };
    let (a, q) = (b.square(), B::quadvector_square(&w));
    let twice = r + r;
    let size = a * a + (twice * twice * q).abs();
    if size <= real(SMALL_SINE * SMALL_SINE / 2.0) && r > real(0.75) {
        let k = horner(ASINH, a, if q.vanishes() { q } else { twice * twice * q });
        return Some(apply((k.0, k.1 * twice), &w, &b));
    }
    if !(size + r).is_finite() {
        return None;
    }
    if q.vanishes() {
        let k = plane::log(r, a)?;
        return Some(apply((k, (T::one() - k * r) / a), &w, &b));
    }
    // The rotor is `(c1 + t1) (c2 + t2)`, and these are the squares of `t1` and `t2`.
    let Some((large, small)) = distinct_roots(a - q - q, q) else {
        let root = q.sqrt();
        let [(b1, square1), (b2, square2)] = [root, -root].map(|root| half(&b, &w, root));
        return Some(b1 * plane::log(r + root, square1)? + b2 * plane::log(r - root, square2)?);
    };
    let (high, low) = if large > small { (large, small) } else { (small, large) };
    let c1 = (T::one() + high).sqrt();
    let c2 = r / c1;
    let (k1, k2, gap) = (plane::log(c1, high)?, plane::log(c2, low)?, high - low);
    Some(apply(((k1 * c2 * high - k2 * c1 * low) / gap, (k2 * c2 - k1 * c1) / gap), &w, &b))
}

/// The principal square root of a unit rotor.
#[inline]
pub fn sqrt<T: Real, B: Bivector<T>>((r, b, w): Parts<T, B>) -> Option<Parts<T, B>> {
    let (h, q) = (T::one() + r, B::quadvector_square(&w));
    // `1 + R`, normalised, unless that is close to a zero divisor.
    let far_from_half_turn = h > real(0.125) && q < h * h * real(0.875);
    if !far_from_half_turn {
        return sqrt_by_log((r, b, w));
    }
    let k = inverse_root(h + h, q * real(4.0))?;
    let k = (k.0, k.1 + k.1);
    let scalar = if q.vanishes() { h * k.0 } else { h * k.0 + q * k.1 };
    Some((scalar, apply(k, &w, &b), w * (k.0 + h * k.1)))
}

#[cold]
fn sqrt_by_log<T: Real, B: Bivector<T>>(rotor: Parts<T, B>) -> Option<Parts<T, B>> {
    Some(exp(&(log(rotor)? * real(0.5))))
}

/// `1 / sqrt(a + w)` for a positive `a`, where `w w = q`.
#[inline(always)]
pub(super) fn inverse_root<T: Real>(a: T, q: T) -> Option<Study<T>> {
    if q.vanishes() {
        let (root, reciprocal) = (a.sqrt(), a.recip());
        let k = root * reciprocal;
        return a.is_finite().then(|| (k, k * reciprocal * real(-0.5)));
    }
    let determinant = a * a - q;
    // What is left after cancelling all but the last digits is rounding error.
    (determinant > a * a * T::epsilon() * real(16.0)).then(|| {
        let modulus = determinant.sqrt();
        let scalar = ((a + modulus) * real(0.5)).sqrt();
        (scalar / modulus, real::<T>(-0.5) / (scalar * modulus))
    })
}
