//! Scaling by powers of two, which is exact, to keep intermediate results in range.

use super::ruler::Ruler;
use crate::closed::precision::is_sum_in_range;
use crate::scalar::probe::{Abilities, as_f64, rounding_error};
use crate::scalar::reciprocal;
use crate::{Field, Real, Ring};

/// The binary exponent of a size.
#[inline(always)]
pub(crate) fn exponent(size: f64) -> i32 {
    (size.to_bits() >> 52) as i32 - 1023
}

/// `2^exponent`, for an exponent within -1022 to 1023.
#[inline(always)]
pub(crate) const fn two_to(exponent: i32) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

pub(crate) fn power_of_two<T: Field>(exponent: i32) -> T {
    let base = if exponent < 0 { T::from_ratio(1, 2) } else { T::from_integer(2) };
    let bits = exponent.unsigned_abs();
    (0..u32::BITS - bits.leading_zeros()).rev().fold(T::from_integer(1), |power, bit| {
        let square = power.clone() * power;
        if bits >> bit & 1 == 1 { square * base.clone() } else { square }
    })
}

/// Multiplication by `2^exponent`, in two halves, since that power itself may be out of range.
pub(crate) fn scaling<T: Field>(exponent: i32) -> impl Fn(&T) -> T {
    let [first, second] = [exponent / 2, exponent - exponent / 2].map(power_of_two::<T>);
    move |x| x.clone() * first.clone() * second.clone()
}

/// The power of two that brings the largest magnitude among `values` near 1.
///
/// It is a normal number, and so is its reciprocal. It is 1 for an exact scalar, if all values are
/// zero, and if one is infinite.
#[inline]
pub fn balance<T: Field>(values: &[T]) -> T {
    let (largest, single) = if Abilities::of::<T>().is_float {
        (
            values.iter().filter_map(as_f64).map(f64::abs).fold(0.0, f64::max),
            Abilities::of::<T>().is_single,
        )
    } else if let Some(ruler) = Ruler::<T>::new() {
        (ruler.largest(values), ruler.is_single())
    } else {
        return T::from_integer(1);
    };
    if largest == 0.0 || largest.is_infinite() {
        return T::from_integer(1);
    }
    let limit = if single { 126 } else { 1022 };
    let exponent = -exponent(largest).clamp(-limit, limit);
    T::from_float(two_to(exponent)).unwrap_or_else(|| power_of_two(exponent))
}

/// Whether `value` is so far inside the range that its fourth power is a normal number: from
/// `2^-31` to `2^31` in `f32`, and from `2^-255` to `2^255` in `f64`. Zero and NaN are not.
///
/// Every exact scalar but zero is moderate.
#[inline(always)]
pub fn is_moderate<T: Field>(value: &T) -> bool {
    match as_f64(value) {
        Some(value) => {
            let limit = if Abilities::of::<T>().is_single { 31 } else { 255 };
            (two_to(-limit)..=two_to(limit)).contains(&value.abs())
        }
        None if rounding_error::<T>().is_none() => !value.vanishes(),
        None => {
            let fourth = fourth_power(value);
            // An infinity makes the difference not a number.
            !fourth.value_is_zero() && fourth.clone().minus(&fourth).value_is_zero()
        }
    }
}

fn fourth_power<T: Ring>(value: &T) -> T {
    let square = value.times(value);
    square.times(&square)
}

/// The power of two `k` that brings `k k square` between 1 and 4 in magnitude. It is 1 unless
/// `square` is an `f32` or an `f64` that is not zero.
#[inline(always)]
pub(crate) fn root_balance<T: Field>(square: &T) -> T {
    let size = as_f64(square).map(f64::abs).filter(|&size| size != 0.0);
    let factor = size.and_then(|size| T::from_float(two_to(-(exponent(size) >> 1))));
    factor.unwrap_or_else(|| T::from_integer(1))
}

/// An element's squared norm, and its multiples.
pub(crate) trait Normed<T: Field> {
    type Element;

    fn norm_squared(&self, x: &Self::Element) -> T;
    fn scaled(&self, x: &Self::Element, factor: &T) -> Self::Element;

    /// The square root of the magnitude of the squared norm, which itself may be out of range.
    #[inline(always)]
    fn norm(&self, x: &Self::Element) -> T
    where
        T: Real,
    {
        let square = self.norm_squared(x).abs();
        if !is_sum_in_range(square)
            && let Some((_, square, exponent)) = self.moderated(x)
        {
            return scaling(-exponent)(&square.abs().sqrt());
        }
        square.sqrt()
    }

    /// A multiple of the versor `m` with a norm near 1, and the reciprocal of its squared norm.
    ///
    /// It acts as `m` does, and keeps each step at the size of the operand. `None` if the squared
    /// norm is zero or `m` is not finite.
    #[inline(always)]
    fn balanced_versor(&self, m: &Self::Element) -> Option<(Self::Element, T)> {
        let near_one = |m: &Self::Element, square: T| {
            let factor = root_balance(&square);
            (self.scaled(m, &factor), T::from_integer(1) / square.times(&factor).times(&factor))
        };
        let square = self.norm_squared(m);
        if is_moderate(&square) {
            return Some(near_one(m, square));
        }
        match self.moderated(m) {
            Some((m, square, _)) => Some(near_one(&m, square)),
            None => reciprocal(square).map(|scale| (self.scaled(m, &T::from_integer(1)), scale)),
        }
    }

    /// `2^k x` with a moderate squared norm, that squared norm, and `k`. `None` if there is no such
    /// `k`, or the scalar is exact.
    #[cold]
    #[inline(never)]
    fn moderated(&self, x: &Self::Element) -> Option<(Self::Element, T, i32)> {
        rounding_error::<T>()?;
        // No step jumps over the moderate range, and together they reach the end of the whole one.
        let (stride, strides) = match Abilities::of::<T>() {
            Abilities { is_single: true, .. } => (30, 5),
            Abilities { is_float: true, .. } => (250, 5),
            _ => (30, 36),
        };
        let square = self.norm_squared(x);
        let is_small = match as_f64(&square) {
            Some(square) => square.abs() < 1.0,
            None => fourth_power(&square).value_is_zero(),
        };
        let stride = if is_small { stride } else { -stride };
        let factor = power_of_two(stride);
        let mut x = self.scaled(x, &factor);
        for count in 1..=strides {
            let square = self.norm_squared(&x);
            if is_moderate(&square) {
                return Some((x, square, count * stride));
            }
            x = self.scaled(&x, &factor);
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use num_complex::Complex64;
    use num_dual::Dual64;
    use num_rational::Rational64;

    use super::*;

    #[test]
    fn balance_is_a_power_of_two_at_every_scale() {
        assert_eq!(balance(&[0.5f32, -12.0, 3.0]), 0.125);
        assert_eq!(balance(&[f32::MAX]), f32::MIN_POSITIVE);
        assert_eq!(balance(&[1e-44f32]), f32::MIN_POSITIVE.recip());
        assert_eq!(balance(&[5e-324f64]), f64::MIN_POSITIVE.recip());
        assert_eq!([balance(&[0.0, -0.0]), balance(&[f64::INFINITY]), balance(&[])], [1.0; 3]);
        assert_eq!(balance(&[Rational64::from(1 << 40)]), 1.into());
        let near_one = 0.25..=4.0;
        assert!(near_one.contains(&(balance(&[Complex64::new(0.0, 1e200)]).re * 1e200)));
        assert!(near_one.contains(&(balance(&[Dual64::new(1e-200, 1.0)]).re * 1e-200)));
    }

    #[test]
    fn moderate_values_have_a_normal_fourth_power() {
        assert!([1.0f32, -2e9, 5e-10].iter().all(is_moderate));
        assert!(![0.0f32, 3e9, 4e-10, f32::NAN, f32::INFINITY].iter().any(is_moderate));
        assert!(is_moderate(&1e76) && !is_moderate(&1e78));
        assert!(is_moderate(&Rational64::from(1 << 40)) && !is_moderate(&Rational64::from(0)));
        assert!(is_moderate(&Dual64::new(1e50, 1.0)) && !is_moderate(&Dual64::new(1e100, 1.0)));
    }
}
