//! The other precision inside a fused function, such as `f64` in a function of `f32`.

use core::fmt;
use core::ops::{Add, Div, Mul, Neg, Sub};

use super::{from_truth, to_truth};
use crate::elementary::Elementary;
use crate::{Field, Real, Ring};

/// An `X` for each lane of `V`, computed one by one. It has the masks of `V`.
#[derive(Clone, Copy)]
pub struct Other<V: Elementary, X: Copy>(V::Each<X>);

impl<V: Elementary, X: Copy> Other<V, X> {
    #[inline]
    fn new(lane: impl FnMut(usize) -> X) -> Self {
        Self(V::each(lane))
    }

    #[inline(always)]
    fn lanes_where(test: impl Fn(usize) -> bool) -> V::Mask {
        to_truth(V::from_each(V::each(|lane| u8::from(test(lane)).into())))
    }
}

impl<V: Elementary, X: Copy> fmt::Debug for Other<V, X> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Other")
    }
}

/// Each function is that of `X`, lane by lane.
macro_rules! by_lane {
    (& $($name:ident($($argument:ident),*)),*) => {$(
        #[inline]
        fn $name($($argument: &Self),*) -> Self {
            Self::new(|lane| <X as Elementary>::$name($(&$argument.0[lane]),*))
        }
    )*};
    ($($name:ident($($argument:ident),*)),*) => {$(
        #[inline]
        fn $name($($argument: Self),*) -> Self {
            Self::new(|_lane| <X as Elementary>::$name($($argument.0[_lane]),*))
        }
    )*};
}

macro_rules! comparisons {
    ($($name:ident),*) => {$(
        #[inline(always)]
        fn $name(a: Self, b: Self) -> V::Mask {
            Self::lanes_where(|lane| X::$name(a.0[lane], b.0[lane]))
        }
    )*};
}

impl<V: Elementary, X: Real> Elementary for Other<V, X> {
    type Mask = V::Mask;
    type Each<Y: Copy> = V::Each<Y>;

    by_lane! {
        & sum(a, b), difference(a, b), product(a, b), quotient(a, b), negated(x),
        add_product(sum, a, b), subtract_product(sum, a, b)
    }

    by_lane! {
        remainder(a, b), fused_product(a, b, c), balance(x),
        epsilon(), min_positive_value(), max_value(), sqrt(x), abs(x), signum(x), min(x, y),
        max(x, y), copysign(x, sign), sin(x), cos(x), tan(x), asin(x), acos(x), atan(x),
        atan2(y, x), exp(x), ln(x), ln_1p(x), sinh(x), cosh(x), asinh(x), hypot(x, y),
        floor(x), ceil(x), round(x), trunc(x), exp2(x), exp_m1(x), log2(x), tanh(x), cbrt(x),
        powf(x, y)
    }

    comparisons!(less, less_or_equal, equal);

    #[inline]
    fn each<Y: Copy>(value: impl FnMut(usize) -> Y) -> V::Each<Y> {
        V::each(value)
    }

    #[inline]
    fn to_each(x: Self) -> V::Each<f64> {
        V::each(|lane| X::to_each(x.0[lane])[0])
    }

    #[inline]
    fn from_each(each: V::Each<f64>) -> Self {
        Self::new(|lane| X::number(each[lane]))
    }

    #[inline(always)]
    fn apart<R>(work: impl FnOnce() -> R) -> R {
        V::apart(work)
    }

    #[inline(always)]
    fn mask(value: bool) -> V::Mask {
        V::mask(value)
    }

    #[inline(always)]
    fn any(mask: V::Mask) -> bool {
        V::any(mask)
    }

    #[inline(always)]
    fn select(mask: V::Mask, a: Self, b: Self) -> Self {
        let truths = V::to_each(from_truth(mask));
        Self::new(|lane| if truths[lane] > 0.0 { a.0[lane] } else { b.0[lane] })
    }

    #[inline]
    fn number(value: f64) -> Self {
        Self::new(|_| X::number(value))
    }

    #[inline]
    fn ratio(numerator: i128, denominator: i128) -> Self {
        Self::new(|_| X::from_ratio(numerator, denominator))
    }

    #[inline]
    fn sin_cos(x: Self) -> (Self, Self) {
        (Self::sin(x), Self::cos(x))
    }
}

crate::elementary::field!([V: Elementary, X: Real] Other<V, X>);
