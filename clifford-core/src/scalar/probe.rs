//! Every question about what type a scalar is.
//!
//! `Ring` has a blanket impl, so no type can answer for itself. The answers come from its identity,
//! from its arithmetic, or from its `Debug` text, which is the one view that every scalar gives.

use core::any::{Any, TypeId, type_name};
use core::fmt::{self, Debug, Write};

use super::{Field, Ring};

/// Whether `T` is `U`.
#[inline(always)]
fn is<T: 'static, U: 'static>() -> bool {
    TypeId::of::<T>() == TypeId::of::<U>()
}

/// Whether `T` is `f32` or `f64`.
#[inline(always)]
pub(crate) fn is_float<T: 'static>() -> bool {
    is::<T, f64>() || is::<T, f32>()
}

/// Whether `T` is `f32`.
#[inline(always)]
pub(crate) fn is_f32<T: 'static>() -> bool {
    is::<T, f32>()
}

/// The bits of `T`, if it is `i32`, `i64` or `i128`.
#[inline(always)]
pub(crate) fn integer_bits<T: 'static>() -> Option<usize> {
    (is::<T, i64>() || is::<T, i32>() || is::<T, i128>()).then_some(8 * size_of::<T>())
}

/// Whether `T` is one of those floats or integers.
#[inline(always)]
pub(crate) fn is_primitive<T: 'static>() -> bool {
    is_float::<T>() || integer_bits::<T>().is_some()
}

/// Whether `T` is known to carry no derivative, so that its own test for zero can be trusted.
///
/// Types that core cannot import go by their names. If one changes, that only costs time.
#[inline(always)]
pub(super) fn is_plain<T: 'static>() -> bool {
    is_primitive::<T>() || {
        let name = type_name::<T>();
        name.starts_with("num_rational::Ratio<")
            || matches!(
                name,
                "clifford_core::symbolic::expr::Expr"
                    | "num_bigint::bigint::BigInt"
                    | "num_complex::Complex<f32>"
                    | "num_complex::Complex<f64>"
            )
    }
}

/// `value`, if its type is `U`. It leads from generic code to the code for one scalar.
#[inline(always)]
pub(crate) fn as_type<U: 'static>(value: &dyn Any) -> Option<&U> {
    value.downcast_ref()
}

/// [`as_type`], to write to.
#[cfg(any(feature = "simd", feature = "symbolic"))]
#[inline(always)]
pub(crate) fn as_type_mut<U: 'static>(value: &mut dyn Any) -> Option<&mut U> {
    value.downcast_mut()
}

/// [`as_type_mut`] for a slice.
#[cfg(feature = "simd")]
#[inline(always)]
#[expect(unsafe_code, reason = "`Any` cannot hold a slice")]
pub(crate) fn as_slice_mut<U: 'static, T: 'static>(values: &mut [T]) -> Option<&mut [U]> {
    let (start, len) = (values.as_mut_ptr().cast(), values.len());
    // SAFETY: the two types are the same.
    is::<T, U>().then(|| unsafe { core::slice::from_raw_parts_mut(start, len) })
}

/// `x` if it is an `f32` or an `f64`.
#[inline(always)]
pub(crate) fn as_f64<T: 'static>(x: &T) -> Option<f64> {
    as_type::<f64>(x).copied().or_else(|| as_type::<f32>(x).map(|&x| x.into()))
}

/// `x` if it is an `i32`, an `i64` or an `i128`.
pub(crate) fn as_integer<T: 'static>(x: &T) -> Option<i128> {
    let narrow = || as_type::<i32>(x).map(|&x| x.into());
    as_type::<i64>(x).map(|&x| x.into()).or_else(narrow).or_else(|| as_type(x).copied())
}

/// The gap between 1 and the next number, up to its sign, or `None` if `T` is exact.
#[inline(always)]
pub(crate) fn rounding_error<T: Field>() -> Option<T> {
    let [one, three, four] = [1, 3, 4].map(T::from_integer);
    if three.value_is_zero() {
        return None;
    }
    let error = (four / three.clone() - one.clone()) * three - one;
    (!error.value_is_zero()).then_some(error)
}

/// One half, if `T` has it and sums of many terms like those of `a` and `b` are safe and short.
///
/// They are if `T` rounds. An exact scalar that owns no memory is bounded, and might overflow.
pub(crate) fn half_for_long_sums<T: Ring>(a: &[T], b: &[T]) -> Option<T> {
    let one = T::from_integer(1);
    let half =
        T::from_float(0.5).filter(|half| (half.clone() + half.clone() - one.clone()).vanishes())?;
    let third = T::from_float(1.0 / 3.0)?;
    let rounds = !(third.clone() + one.clone() - one - third).value_is_zero();
    (rounds || core::mem::needs_drop::<T>() && stays_small(a, b)).then_some(half)
}

/// Whether a product of sums is much shorter than the products of their terms, as it is for
/// numbers and is not for symbols.
fn stays_small<T: Ring>(a: &[T], b: &[T]) -> bool {
    let length = |x: T| Text::of(&x).length;
    let [left, right] = [a, b].map(|a| a.iter().rev().filter(|x| !x.vanishes()).take(8).cloned());
    let apart: usize = left.clone().zip(right.clone()).map(|(x, y)| length(x * y)).sum();
    let [left, right] = [left, right].map(|terms| terms.fold(T::from_integer(0), |sum, x| sum + x));
    length(left * right) <= 2 * apart
}

/// Whether `value`, which calls itself zero, has no other part such as a derivative.
pub(super) fn prints_as_zero<T: Debug>(value: &T, zero: impl FnOnce() -> T) -> bool {
    let text = Text::of(value);
    // A single character has no room for a second part.
    text.length == 1 || text.digest == Text::of(&zero()).digest
}

/// A summary of a value's `Debug` text.
struct Text {
    length: usize,
    /// FNV-1a, without minus signs so that `-0.0` is zero too.
    digest: u64,
}

impl Text {
    fn of(value: &dyn Debug) -> Self {
        let mut text = Self { length: 0, digest: 0xcbf2_9ce4_8422_2325 };
        // A value that fails to print has the summary of what it did print.
        _ = write!(text, "{value:?}");
        text
    }
}

impl Write for Text {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.length += text.len();
        for byte in text.bytes().filter(|&byte| byte != b'-') {
            self.digest = (self.digest ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use num_complex::Complex;
    use num_dual::Dual64;
    use num_rational::{BigRational, Rational64};

    use super::is_plain;

    #[test]
    fn common_scalars_are_not_printed_to_find_a_zero() {
        assert!(
            is_plain::<Complex<f64>>() && is_plain::<BigRational>() && is_plain::<Rational64>()
        );
        assert!(!is_plain::<Dual64>() && !is_plain::<Complex<Dual64>>());
    }
}
