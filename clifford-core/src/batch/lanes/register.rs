//! The macro that makes a type of lanes from the instructions of one register.

/// Defines the module `$module` with the type `Register`: `$len` lanes of `$T` in a `$Raw`, whose
/// masks are `$Mask`s.
///
/// `$instructions` must define or import each function that is called here in an `unsafe` block.
/// Those on bits may take and give any type of the same size. `$own` overrides defaults of `Lanes`.
macro_rules! register {
    (
        $module:ident: [$T:ident; $len:literal] in $Raw:ty, $Mask:ty, #[$features:meta]
        { $($instructions:tt)* } { $($own:tt)* }
    ) => {
        #[allow(unused_unsafe, unnecessary_transmutes, clippy::missing_transmute_annotations, clippy::useless_transmute)]
        mod $module {
            use core::mem::transmute;
            use core::ops::{Add, BitAnd, BitOr, BitXor, Div, Mul, Neg, Not, Sub};

            use super::*;
            use $crate::batch::functions::{angles, exponential, magnitude, trigonometry};
            use $crate::batch::lanes::register::{apart, instructions, on_bits, on_masks};
            use $crate::batch::lanes::{Bits, Broadcast, Lanes};
            use $crate::elementary::{Elementary, field};
            use $crate::{Field, Ring};

            $($instructions)*

            #[derive(Clone, Copy, Debug)]
            #[repr(transparent)]
            pub struct Register($Raw);

            #[derive(Clone, Copy)]
            #[repr(transparent)]
            pub struct Mask($Mask);

            impl Register {
                #[inline(always)]
                fn from_array(lanes: [$T; $len]) -> Self {
                    // SAFETY: a register is its lanes.
                    unsafe { transmute(lanes) }
                }

                #[inline(always)]
                fn to_array(self) -> [$T; $len] {
                    // SAFETY: a register is its lanes.
                    unsafe { transmute(self) }
                }
            }

            impl Broadcast<$T> for Register {
                instructions!(broadcast(value: $T) -> Self = splat(value));
            }

            impl Lanes for Register {
                type Scalar = $T;
                const LEN: usize = $len;

                #[inline(always)]
                fn shuffle<const PICKS: i32>(a: Self, b: Self) -> Self {
                    // SAFETY: see `Lanes`.
                    unsafe { transmute(shuffle::<PICKS>(transmute(a), transmute(b))) }
                }

                $($own)*
            }

            impl Bits for Register {
                on_bits!(and = and, or = or, xor = xor, add_bits = add_bits, subtract_bits = sub_bits);
                on_bits!(shift_left by shift_left, shift_right by shift_right);
            }

            on_masks!(BitAnd bitand mask_and, BitOr bitor mask_or, BitXor bitxor mask_xor);

            impl Not for Mask {
                type Output = Self;
                #[inline(always)]
                fn not(self) -> Self {
                    self ^ Register::mask(true)
                }
            }

            field!([] Register);

            impl Elementary for Register {
                type Mask = Mask;
                type Each<X: Copy> = [X; $len];

                instructions! {
                    sum(a: Self, b: Self) -> Self = add(a.0, b.0),
                    difference(a: Self, b: Self) -> Self = sub(a.0, b.0),
                    product(a: Self, b: Self) -> Self = mul(a.0, b.0),
                    quotient(a: Self, b: Self) -> Self = div(a.0, b.0),
                    sqrt(x: Self) -> Self = sqrt(x.0),
                    add_product(sum: Self, a: Self, b: Self) -> Self = mul_add(a.0, b.0, sum.0),
                    subtract_product(sum: Self, a: Self, b: Self) -> Self = mul_sub(a.0, b.0, sum.0),
                    number(value: f64) -> Self = splat(value as $T),
                    epsilon() -> Self = splat($T::EPSILON),
                    min_positive_value() -> Self = splat($T::MIN_POSITIVE),
                    max_value() -> Self = splat($T::MAX),
                    less(a: Self, b: Self) -> Mask = transmute(less(a.0, b.0)),
                    less_or_equal(a: Self, b: Self) -> Mask = transmute(less_or_equal(a.0, b.0)),
                    equal(a: Self, b: Self) -> Mask = transmute(equal(a.0, b.0)),
                    mask(value: bool) -> Mask = transmute(const { [[0_u8; size_of::<$Mask>()], [255; size_of::<$Mask>()]] }[value as usize]),
                    select(mask: Mask, a: Self, b: Self) -> Self = transmute(select(transmute(mask), transmute(a), transmute(b)))
                }

                // These are compiled once, here, and not for each formula that calls them.
                apart! {
                    #[$features]
                    trigonometry: sin(x) -> Register, cos(x) -> Register, tan(x) -> Register,
                        sin_cos(x) -> (Register, Register);
                    angles: asin(x) -> Register, acos(x) -> Register, atan(x) -> Register,
                        atan2(y, x) -> Register;
                    exponential: exp(x) -> Register, ln(x) -> Register, ln_1p(x) -> Register,
                        sinh(x) -> Register, cosh(x) -> Register, asinh(x) -> Register;
                    magnitude: hypot(x, y) -> Register;
                }

                #[inline(always)]
                fn apart<R>(work: impl FnOnce() -> R) -> R {
                    #[inline(never)]
                    #[$features]
                    fn apart<R>(work: impl FnOnce() -> R) -> R {
                        work()
                    }
                    // SAFETY: see `Lanes`.
                    unsafe { apart(work) }
                }

                #[inline(always)]
                fn any(mask: Mask) -> bool {
                    // SAFETY: see `Lanes`.
                    unsafe { any(transmute(mask)) }
                }

                #[inline]
                fn each<X: Copy>(value: impl FnMut(usize) -> X) -> [X; $len] {
                    core::array::from_fn(value)
                }

                #[inline]
                fn to_each(x: Self) -> [f64; $len] {
                    x.to_array().map(Into::into)
                }

                #[inline]
                fn from_each(each: [f64; $len]) -> Self {
                    Self::from_array(each.map(|x| x as $T))
                }

                #[inline(never)]
                fn remainder(a: Self, b: Self) -> Self {
                    let (a, b) = (a.to_array(), b.to_array());
                    Self::from_array(Self::each(|lane| a[lane] % b[lane]))
                }

                #[inline(always)]
                fn fused_product(a: Self, b: Self, c: Self) -> Self {
                    #[inline(never)]
                    fn by_lane([a, b, c]: [[$T; $len]; 3]) -> [$T; $len] {
                        Register::each(|lane| Elementary::fused_product(a[lane], b[lane], c[lane]))
                    }
                    if HAS_FMA {
                        Self::add_product(c, a, b)
                    } else {
                        Self::from_array(by_lane([a.to_array(), b.to_array(), c.to_array()]))
                    }
                }

                #[inline(always)]
                fn ratio(numerator: i128, denominator: i128) -> Self {
                    Self::broadcast(numerator as $T / denominator as $T)
                }

                #[inline(always)]
                fn negated(x: Self) -> Self {
                    // SAFETY: see `Lanes`.
                    unsafe { transmute(xor(transmute(x), const { transmute([-0.0 as $T; $len]) })) }
                }

                #[inline(always)]
                fn abs(x: Self) -> Self {
                    const ALL_BUT_THE_SIGN: $T = $T::from_bits(!0 >> 1);
                    // SAFETY: see `Lanes`.
                    unsafe { transmute(and(transmute(x), const { transmute([ALL_BUT_THE_SIGN; $len]) })) }
                }

                #[inline(always)]
                fn copysign(x: Self, sign: Self) -> Self {
                    Self::abs(x).or(sign.and(Self::broadcast(-0.0)))
                }

                #[inline(always)]
                fn signum(x: Self) -> Self {
                    Self::select(Self::equal(x, x), Self::copysign(Self::broadcast(1.0), x), x)
                }

                #[inline(always)]
                fn min(x: Self, y: Self) -> Self {
                    // SAFETY: see `Lanes`.
                    Self::select(Self::equal(x, x), Self(unsafe { min(y.0, x.0) }), y)
                }

                #[inline(always)]
                fn max(x: Self, y: Self) -> Self {
                    // SAFETY: see `Lanes`.
                    Self::select(Self::equal(x, x), Self(unsafe { max(y.0, x.0) }), y)
                }

                #[inline(always)]
                fn balance(largest: Self) -> Self {
                    magnitude::balance(largest)
                }
            }
        }
    };
}

/// Functions that wrap what one instruction gives.
macro_rules! instructions {
    ($($name:ident($($argument:ident: $Type:ty),*) -> $Result:ident = $instruction:expr),*) => {$(
        #[inline(always)]
        fn $name($($argument: $Type),*) -> $Result {
            // SAFETY: see `Lanes`.
            $Result(unsafe { $instruction })
        }
    )*};
}

macro_rules! on_bits {
    ($($name:ident = $instruction:ident),*) => {$(
        #[inline(always)]
        fn $name(self, other: Self) -> Self {
            // SAFETY: see `Lanes`.
            unsafe { transmute($instruction(transmute(self), transmute(other))) }
        }
    )*};
    ($($name:ident by $instruction:ident),*) => {$(
        #[inline(always)]
        fn $name(self, bits: u32) -> Self {
            // SAFETY: see `Lanes`.
            unsafe { transmute($instruction(transmute(self), count(bits))) }
        }
    )*};
}

macro_rules! on_masks {
    ($($Operator:ident $name:ident $instruction:ident),*) => {$(
        impl $Operator for Mask {
            type Output = Self;
            on_bits!($name = $instruction);
        }
    )*};
}

/// Each function calls the one of its name in that module of `functions`, out of line.
macro_rules! apart {
    (#[$features:meta] $($module:ident: $($name:ident($($argument:ident),*) -> $Result:ty),*;)*) => {$($(
        #[inline(always)]
        fn $name($($argument: Self),*) -> $Result {
            #[inline(never)]
            #[$features]
            fn $name($($argument: Register),*) -> $Result {
                $module::$name($($argument),*)
            }
            // SAFETY: see `Lanes`.
            unsafe { $name($($argument),*) }
        }
    )*)*};
}

/// Names the registers of each float: those of the baseline, of AVX2 and of AVX-512.
macro_rules! registers {
    ($($T:ty: $Baseline:ty, $Avx2:ty, $Avx512:ty);*) => {$(
        impl $crate::batch::lanes::Registers for $T {
            type Baseline = $Baseline;
            type Avx2 = $Avx2;
            type Avx512 = $Avx512;
        }
    )*};
}

/// Functions for a register's table that are more than one instruction, or one in another order.
macro_rules! adapters {
    ($($name:ident($($argument:ident: $Type:ty),*) -> $Result:ty = $body:expr;)*) => {$(
        #[inline(always)]
        unsafe fn $name($($argument: $Type),*) -> $Result {
            // SAFETY: see `Lanes`.
            unsafe { $body }
        }
    )*};
}

pub(super) use {adapters, apart, instructions, on_bits, on_masks, register, registers};
