//! Study numbers: a scalar plus a multiple of a 4-vector `w` with the scalar square `q`.
//!
//! They commute with the bivector that `w` came from, and serve as its coefficients. They behave as
//! dual numbers if `q` is zero, as complex ones if it is negative, and as pairs of reals otherwise.

use super::precision::ZERO_DIVISOR;
use super::{Bivector, real};
use crate::Real;

/// The scalar, bivector and 4-vector parts of an even element.
pub type Parts<T, B> = (T, B, <B as Bivector<T>>::Quadvector);

/// `scalar + slope w`. If `q` is zero, `f(a + w)` is `f(a) + f'(a) w`, hence the name.
pub struct Study<T> {
    pub scalar: T,
    pub slope: T,
}

/// The sum of `series[k] (a + w)^k`, by Horner's rule.
#[inline(always)]
pub fn study_series<T: Real, const N: usize>(series: [f64; N], a: T, q: T) -> Study<T> {
    let is_flat = q.vanishes();
    let mut slope: T = real(series[N - 1]);
    let mut scalar = slope * a + real(series[N - 2]);
    for k in 2..N {
        let flat = scalar * a + real(series[N - 1 - k]);
        let next = if is_flat { flat } else { flat + slope * q };
        slope = scalar + slope * a;
        scalar = next;
    }
    Study { scalar, slope }
}

/// `1 / sqrt(a + w)` for an `a` that is not negative. `None` if `a + w` is a zero divisor, as far
/// as rounding can tell, or has no root.
#[inline(always)]
pub fn inverse_root<T: Real>(a: T, q: T) -> Option<Study<T>> {
    if q.vanishes() {
        let scalar = a.sqrt().recip();
        let slope = scalar * scalar * scalar * real(-0.5);
        return (a > T::zero() && a.is_finite()).then_some(Study { scalar, slope });
    }
    // The root is `c + w / (2 c)` with `c^2 = (a + modulus) / 2`, and its norm is the modulus.
    let determinant = a * a - q;
    let modulus = determinant.sqrt();
    let c = ((a + modulus) * real(0.5)).sqrt();
    let is_regular =
        determinant > a * a * T::epsilon() * real(ZERO_DIVISOR) && determinant.is_finite();
    is_regular.then_some(Study { scalar: c / modulus, slope: real::<T>(-0.5) / (c * modulus) })
}

/// The product of the Study number `k` and the bivector `b`.
#[inline(always)]
pub fn study_times<T: Real, B: Bivector<T>>(k: Study<T>, w: &B::Quadvector, b: &B) -> B {
    match b.times(&(w.clone() * k.slope)) {
        Some(product) => b.clone() * k.scalar + product,
        None => b.clone() * k.scalar,
    }
}

/// The part of `b` on which `w` acts as `root`, a root of `q`: `(1 + w / root) b / 2`.
///
/// The two roots split the even algebra into halves. In each, `b` is like a single plane.
#[inline(always)]
pub fn half_of<T: Real, B: Bivector<T>>(b: &B, w: &B::Quadvector, root: T) -> B {
    study_times(Study { scalar: real(0.5), slope: real::<T>(0.5) / root }, w, b)
}

/// The square of a result of [`half_of`], within its half.
#[inline(always)]
pub fn half_square<T: Real, B: Bivector<T>>(half: &B) -> T {
    half.square() * real(2.0)
}

/// The two numbers with this sum and product, the larger in magnitude first. `None` if they are
/// complex, or so close that dividing by their difference would cost digits.
#[inline(always)]
pub fn distinct_roots<T: Real>(sum: T, product: T) -> Option<(T, T)> {
    if product.vanishes() {
        return Some((sum, T::zero()));
    }
    // A large sum is taken as the unit, so that its square does not overflow.
    let unit = if sum.abs() > T::one() { sum.abs() } else { T::one() };
    let (unit_sum, unit_product) = (sum / unit, product / unit / unit);
    if unit_product * real(8.0) > unit_sum * unit_sum {
        return None;
    }
    let gap = (unit_sum * unit_sum - unit_product * real(4.0)).sqrt() * unit;
    let large = (if sum < T::zero() { sum - gap } else { sum + gap }) * real(0.5);
    Some((large, product / large))
}
