//! Two registers as one scalar.
//!
//! A formula that is one long chain of steps leaves the processor waiting, since it cannot look far
//! enough ahead to begin the next register. With two, each step has another beside it.

use core::ops::{Add, BitAnd, BitOr, BitXor, Div, Index, Mul, Neg, Not, Sub};

use super::{BLOCK_BYTES, Broadcast, Lanes};
use crate::elementary::{Elementary, field};
use crate::{Field, Ring};

/// Two registers, or two of their masks.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Twice<V>(pub V, pub V);

/// An `X` for each lane of both.
pub struct Both<V: Lanes, X: Copy>([V::Each<X>; 2]);

impl<V: Lanes, X: Copy> Copy for Both<V, X> {}

impl<V: Lanes, X: Copy> Clone for Both<V, X> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<V: Lanes, X: Copy> Index<usize> for Both<V, X> {
    type Output = X;

    #[inline(always)]
    fn index(&self, lane: usize) -> &X {
        &self.0[lane / V::LEN][lane % V::LEN]
    }
}

/// Functions that give the same function of each half.
macro_rules! halves {
    ($($name:ident($($x:ident),*))*) => { halves!(@ [] $($name($($x: Self),*) -> Self;)*); };
    (& $($name:ident($($x:ident),*))*) => { halves!(@ [&] $($name($($x: &Self),*) -> Self;)*); };
    (@ $by:tt $($name:ident($($x:ident: $X:ty),*) -> $Result:ty;)*) => {$(
        #[inline(always)]
        fn $name($($x: $X),*) -> $Result {
            Twice(V::$name($(halves!(@half $by $x.0)),*), V::$name($(halves!(@half $by $x.1)),*))
        }
    )*};
    (@half [$($by:tt)?] $half:expr) => { $($by)? $half };
}

macro_rules! on_masks {
    ($($Operator:ident $name:ident $($other:ident)?),*) => {$(
        impl<M: $Operator<Output = M>> $Operator for Twice<M> {
            type Output = Self;

            #[inline(always)]
            fn $name(self $(, $other: Self)?) -> Self {
                Self(self.0.$name($($other.0)?), self.1.$name($($other.1)?))
            }
        }
    )*};
}

on_masks!(BitAnd bitand other, BitOr bitor other, BitXor bitxor other, Not not);
field!([V: Lanes] Twice<V>);

impl<V: Lanes> Elementary for Twice<V> {
    type Mask = Twice<V::Mask>;
    type Each<X: Copy> = Both<V, X>;

    halves! {
        & sum(a, b) difference(a, b) product(a, b) quotient(a, b) negated(x) add_product(sum, a, b)
        subtract_product(sum, a, b)
    }
    halves! {
        lesser(a, b) greater(a, b) remainder(a, b) fused_product(a, b, c) balance(x) epsilon() min_positive_value() max_value() sqrt(x)
        abs(x) signum(x) min(x, y) max(x, y) copysign(x, y) sin(x) cos(x) tan(x) asin(x) acos(x) atan(x)
        atan2(y, x) exp(x) ln(x) ln_1p(x) sinh(x) cosh(x) asinh(x) hypot(x, y) floor(x) ceil(x) round(x)
        trunc(x) exp2(x) exp_m1(x) log2(x) tanh(x) cbrt(x) powf(x, y)
    }
    halves! {
        @ []
        select(mask: Self::Mask, a: Self, b: Self) -> Self;
        less(a: Self, b: Self) -> Self::Mask;
        less_or_equal(a: Self, b: Self) -> Self::Mask;
        equal(a: Self, b: Self) -> Self::Mask;
    }

    #[inline(always)]
    fn sin_cos(x: Self) -> (Self, Self) {
        let (first, second) = (V::sin_cos(x.0), V::sin_cos(x.1));
        (Self(first.0, second.0), Self(first.1, second.1))
    }

    #[inline(always)]
    fn number(value: f64) -> Self {
        let half = V::number(value);
        Self(half, half)
    }

    #[inline(always)]
    fn ratio(numerator: i128, denominator: i128) -> Self {
        let half = V::ratio(numerator, denominator);
        Self(half, half)
    }

    #[inline(always)]
    fn mask(value: bool) -> Self::Mask {
        Twice(V::mask(value), V::mask(value))
    }

    #[inline(always)]
    fn any(mask: Self::Mask) -> bool {
        V::any(mask.0 | mask.1)
    }

    #[inline(always)]
    fn apart<R>(work: impl FnOnce() -> R) -> R {
        V::apart(work)
    }

    #[inline(always)]
    fn each<X: Copy>(mut value: impl FnMut(usize) -> X) -> Both<V, X> {
        Both([V::each(&mut value), V::each(|lane| value(V::LEN + lane))])
    }

    #[inline(always)]
    fn to_each(x: Self) -> Both<V, f64> {
        Both([V::to_each(x.0), V::to_each(x.1)])
    }

    #[inline(always)]
    fn from_each(Both([first, second]): Both<V, f64>) -> Self {
        Self(V::from_each(first), V::from_each(second))
    }
}

impl<V: Lanes> Broadcast<V::Scalar> for Twice<V> {
    #[inline(always)]
    fn broadcast(value: V::Scalar) -> Self {
        Self(V::broadcast(value), V::broadcast(value))
    }

    #[inline(always)]
    fn from_lanes(mut value: impl FnMut(usize) -> V::Scalar) -> Self {
        Self(V::from_lanes(&mut value), V::from_lanes(|lane| value(V::LEN + lane)))
    }

    #[inline(always)]
    fn lane(&self, lane: usize) -> V::Scalar {
        if lane < V::LEN { self.0.lane(lane) } else { self.1.lane(lane - V::LEN) }
    }
}

impl<V: Lanes> Lanes for Twice<V> {
    type Scalar = V::Scalar;
    const LEN: usize = 2 * V::LEN;

    #[inline(always)]
    unsafe fn load_blocks(block: impl Fn(usize) -> *mut u8) -> Self {
        let blocks = size_of::<V>() / BLOCK_BYTES;
        // SAFETY: the caller's.
        unsafe { Self(V::load_blocks(&block), V::load_blocks(|k| block(blocks + k))) }
    }

    #[inline(always)]
    unsafe fn store_blocks(self, block: impl Fn(usize) -> *mut u8) {
        // SAFETY: the caller's.
        unsafe {
            self.0.store_blocks(&block);
            self.1.store_blocks(|k| block(size_of::<V>() / BLOCK_BYTES + k));
        }
    }

    #[inline(always)]
    fn flip_signs(self, signs: Self) -> Self {
        Self(self.0.flip_signs(signs.0), self.1.flip_signs(signs.1))
    }

    #[inline(always)]
    fn shuffle<const PICKS: i32>(a: Self, b: Self) -> Self {
        Self(V::shuffle::<PICKS>(a.0, b.0), V::shuffle::<PICKS>(a.1, b.1))
    }
}
