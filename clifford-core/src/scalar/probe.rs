//! What a scalar can do, in one record, and the ways from generic code to one scalar's own.
//!
//! `Ring` has a blanket impl, so no type can answer for itself. The answers come from its identity
//! or from its arithmetic.

use core::any::{Any, TypeId};

use super::formula::symbolic_terms;
use super::{Field, Ring};

/// What generic code may do with a scalar. For the primitive types it is a constant.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Abilities {
    /// It is `f32` or `f64`, so [`as_f64`] reads it and the kernels take it.
    pub is_float: bool,
    /// It is `f32`.
    pub is_single: bool,
    /// Its bits, if it is `i32`, `i64` or `i128`. Then [`as_integer`] reads it.
    pub integer_bits: Option<usize>,
    /// It is made of floats, and may call itself zero while a part is not, as a dual number does.
    pub may_hide_parts: bool,
    /// It owns memory, so its sums grow and do not overflow.
    pub is_unbounded: bool,
}

impl Abilities {
    #[inline(always)]
    pub fn of<T: Ring>() -> Self {
        let is_single = is::<T, f32>();
        if is_single || is::<T, f64>() {
            return Self {
                is_float: true,
                is_single,
                integer_bits: None,
                may_hide_parts: false,
                is_unbounded: false,
            };
        }
        #[cfg(feature = "alloc")]
        if is::<T, num_complex::Complex<f64>>() || is::<T, num_complex::Complex<f32>>() {
            return Self::default();
        }
        let is_integer = is::<T, i64>() || is::<T, i32>() || is::<T, i128>();
        Self {
            is_float: false,
            is_single,
            integer_bits: if is_integer { Some(8 * size_of::<T>()) } else { None },
            // Only what is made of floats has a NaN.
            may_hide_parts: !is_integer && T::from_float(f64::NAN).is_some(),
            is_unbounded: core::mem::needs_drop::<T>(),
        }
    }

    #[inline(always)]
    pub fn is_primitive(self) -> bool {
        self.is_float || self.integer_bits.is_some()
    }
}

/// Whether `T` is `U`.
#[inline(always)]
fn is<T: 'static, U: 'static>() -> bool {
    TypeId::of::<T>() == TypeId::of::<U>()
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
    // A product of sums of numbers is as short as one of numbers, and that of formulas is not.
    let are_numbers = || a.iter().chain(b).all(|x| symbolic_terms(x) == 0);
    (rounds || Abilities::of::<T>().is_unbounded && are_numbers()).then_some(half)
}

#[cfg(test)]
mod tests {
    use hyperdual::Hyperdual;
    use num_complex::Complex;
    use num_dual::{Dual32, Dual64};
    use num_rational::{BigRational, Rational64};

    use super::*;

    /// The record, whether the scalar rounds, and whether it may be halved in long sums.
    fn field<T: Field>() -> (Abilities, bool, bool) {
        let one = [T::from_integer(1)];
        (
            Abilities::of::<T>(),
            rounding_error::<T>().is_some(),
            half_for_long_sums(&one, &one).is_some(),
        )
    }

    #[test]
    fn primitive_floats_are_read_directly() {
        let float = Abilities { is_float: true, ..Abilities::default() };
        assert_eq!(field::<f64>(), (float, true, true));
        assert_eq!(field::<f32>(), (Abilities { is_single: true, ..float }, true, true));
        assert_eq!((as_f64(&0.5f32), as_f64(&1i64)), (Some(0.5), None));
    }

    #[test]
    fn primitive_integers_know_their_bits() {
        let integer = |bits| Abilities { integer_bits: Some(bits), ..Abilities::default() };
        let found = [Abilities::of::<i32>(), Abilities::of::<i64>(), Abilities::of::<i128>()];
        assert_eq!(found, [32, 64, 128].map(integer));
        assert_eq!((as_integer(&-3i32), half_for_long_sums(&[1i64], &[1])), (Some(-3), None));
    }

    #[test]
    fn fractions_are_exact_and_only_big_ones_are_unbounded() {
        assert_eq!(field::<Rational64>(), (Abilities::default(), false, false));
        let big = Abilities { is_unbounded: true, ..Abilities::default() };
        assert_eq!(field::<BigRational>(), (big, false, true));
    }

    #[test]
    fn a_big_integer_has_no_half() {
        fn check<T: Ring>(one: T) {
            assert_eq!(
                Abilities::of::<T>(),
                Abilities { is_unbounded: true, ..Abilities::default() }
            );
            assert!(half_for_long_sums(&[one], &[]).is_none());
        }
        check(BigRational::from_integer(1.into()).to_integer());
    }

    #[test]
    #[cfg(feature = "alloc")]
    fn complex_numbers_round_and_hide_nothing() {
        assert_eq!(field::<Complex<f64>>(), (Abilities::default(), true, true));
        assert_eq!(field::<Complex<f32>>(), (Abilities::default(), true, true));
    }

    #[test]
    fn dual_numbers_may_hide_a_derivative() {
        let dual = (Abilities { may_hide_parts: true, ..Abilities::default() }, true, true);
        assert_eq!([field::<Dual64>(), field::<Dual32>(), field::<Hyperdual<f64, 3>>()], [dual; 3]);
        assert!(Abilities::of::<Complex<Dual64>>().may_hide_parts);
        assert!(Dual64::new(-0.0, 0.0).vanishes() && !Dual64::new(0.0, 1e-300).vanishes());
        assert!([f64::NAN, f64::INFINITY].iter().all(|&x| !Dual64::new(0.0, x).vanishes()));
        // The derivative is far down a long text.
        let mut long = Hyperdual::<f64, 200>::from_real(0.0);
        assert!(long.vanishes());
        long[199] = 2.0;
        assert!(!long.vanishes());
    }
}
