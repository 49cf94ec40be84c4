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
            use $crate::lanes::functions::{angles, exact, exponential, magnitude, powers, rounding, trigonometry};
            use $crate::lanes::register::{apart, instructions, on_bits, on_masks};
            use $crate::lanes::{Bits, Broadcast, Lanes};
            use $crate::elementary::{Elementary, field};
            use $crate::{Field, Ring};

            $($instructions)*

            #[derive(Clone, Copy, Debug)]
            #[repr(transparent)]
            pub struct Register($Raw);

            #[derive(Clone, Copy)]
            #[repr(transparent)]
            pub struct Mask($Mask);

            const SIGN: [$T; $len] = [-0.0; $len];
            const ALL_BUT_SIGN: [$T; $len] = [$T::from_bits(!0 >> 1); $len];
            const MASKS: [[u8; size_of::<$Mask>()]; 2] = [[0; _], [!0; _]];

            /// `number` where `x` is one, and `otherwise` where it is NaN.
            #[inline(always)]
            fn if_number(x: Register, number: $Raw, otherwise: Register) -> $Raw {
                Register::select(Register::equal(x, x), Register(number), otherwise).0
            }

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
                instructions!(#[$features] broadcast(value: $T) -> Register = splat(value));

                #[inline(always)]
                fn from_lanes(value: impl FnMut(usize) -> $T) -> Self {
                    Self::from_array(Self::each(value))
                }

                #[inline(always)]
                fn lane(&self, lane: usize) -> $T {
                    self.to_array()[lane]
                }
            }

            impl Lanes for Register {
                type Scalar = $T;
                const LEN: usize = $len;

                #[inline(always)]
                fn shuffle<const PICKS: i32>(a: Self, b: Self) -> Self {
                    // SAFETY: see `Lanes`.
                    unsafe { transmute(shuffle::<PICKS>(transmute(a), transmute(b))) }
                }

                #[inline(always)]
                fn flip_signs(self, signs: Self) -> Self {
                    self.xor(signs)
                }

                $($own)*
            }

            impl Bits for Register {
                on_bits!(and = and, or = or, xor = xor, add_bits = add_bits, subtract_bits = sub_bits);
                on_bits!(shift_left by shift_left, shift_right by shift_right);
            }

            impl exact::Products for Register {
                const HAS_FMA: bool = HAS_FMA;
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
                    #[$features]
                    sum(a: &Register, b: &Register) -> Register = add(a.0, b.0),
                    difference(a: &Register, b: &Register) -> Register = sub(a.0, b.0),
                    product(a: &Register, b: &Register) -> Register = mul(a.0, b.0),
                    quotient(a: &Register, b: &Register) -> Register = div(a.0, b.0),
                    add_product(sum: &Register, a: &Register, b: &Register) -> Register = mul_add(a.0, b.0, sum.0),
                    subtract_product(sum: &Register, a: &Register, b: &Register) -> Register = mul_sub(a.0, b.0, sum.0),
                    negated(x: &Register) -> Register = transmute(xor(transmute(*x), transmute(SIGN))),
                    abs(x: Register) -> Register = transmute(and(transmute(x), transmute(ALL_BUT_SIGN))),
                    copysign(x: Register, sign: Register) -> Register = Register::abs(x).or(sign.and(transmute(SIGN))).0,
                    signum(x: Register) -> Register = if_number(x, Register::copysign(Register::broadcast(1.0), x).0, x),
                    min(x: Register, y: Register) -> Register = if_number(x, min(y.0, x.0), y),
                    max(x: Register, y: Register) -> Register = if_number(x, max(y.0, x.0), y),
                    lesser(a: Register, b: Register) -> Register = min(a.0, b.0),
                    greater(a: Register, b: Register) -> Register = max(a.0, b.0),
                    sqrt(x: Register) -> Register = sqrt(x.0),
                    floor(x: Register) -> Register = floor(x.0),
                    ceil(x: Register) -> Register = ceil(x.0),
                    trunc(x: Register) -> Register = trunc(x.0),
                    balance(largest: Register) -> Register = magnitude::balance(largest).0,
                    number(value: f64) -> Register = splat(value as $T),
                    epsilon() -> Register = splat($T::EPSILON),
                    min_positive_value() -> Register = splat($T::MIN_POSITIVE),
                    max_value() -> Register = splat($T::MAX),
                    less(a: Register, b: Register) -> Mask = transmute(less(a.0, b.0)),
                    less_or_equal(a: Register, b: Register) -> Mask = transmute(less_or_equal(a.0, b.0)),
                    equal(a: Register, b: Register) -> Mask = transmute(equal(a.0, b.0)),
                    mask(value: bool) -> Mask = transmute(MASKS[usize::from(value)]),
                    select(mask: Mask, a: Register, b: Register) -> Register = transmute(select(transmute(mask), transmute(a), transmute(b)))
                }

                // With debug assertions a formula may be unoptimised, so it calls those compiled here.
                apart! {
                    #[$features]
                    trigonometry: sin(x) -> Register, cos(x) -> Register, tan(x) -> Register,
                        sin_cos(x) -> (Register, Register);
                    angles: asin(x) -> Register, acos(x) -> Register, atan(x) -> Register,
                        atan2(y, x) -> Register;
                    exponential: exp(x) -> Register, ln(x) -> Register, ln_1p(x) -> Register,
                        sinh(x) -> Register, cosh(x) -> Register, asinh(x) -> Register,
                        exp2(x) -> Register, exp_m1(x) -> Register, log2(x) -> Register,
                        tanh(x) -> Register;
                    powers: powf(x, y) -> Register, cbrt(x) -> Register;
                    rounding: round(x) -> Register, remainder(a, b) -> Register;
                    magnitude: hypot(x, y) -> Register;
                }

                // A function with features of its own may be inlined whatever its attribute says.
                #[inline(never)]
                fn apart<R>(work: impl FnOnce() -> R) -> R {
                    #[inline]
                    #[$features]
                    fn with_features<R>(work: impl FnOnce() -> R) -> R {
                        // Only with such a local does the compiler align the registers that it
                        // spills, half of which would otherwise cross a cache line.
                        core::hint::black_box(&mut core::mem::MaybeUninit::<Register>::uninit());
                        work()
                    }
                    // SAFETY: see `Lanes`.
                    unsafe { with_features(work) }
                }

                #[inline(always)]
                fn any(mask: Mask) -> bool {
                    // SAFETY: see `Lanes`.
                    unsafe { any(transmute(mask)) }
                }

                #[inline(always)]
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

                #[inline(always)]
                fn fused_product(a: Self, b: Self, c: Self) -> Self {
                    #[inline(never)]
                    fn by_lane([a, b, c]: [[$T; $len]; 3]) -> [$T; $len] {
                        Register::each(|lane| Elementary::fused_product(a[lane], b[lane], c[lane]))
                    }
                    if HAS_FMA {
                        Self::add_product(&c, &a, &b)
                    } else {
                        Self::from_array(by_lane([a.to_array(), b.to_array(), c.to_array()]))
                    }
                }

                #[inline(always)]
                fn ratio(numerator: i128, denominator: i128) -> Self {
                    Self::broadcast(numerator as $T / denominator as $T)
                }
            }
        }
    };
}

/// Functions that wrap what some instructions give.
///
/// The inner function has the features, so it is reduced to those instructions once, before it is
/// inlined into each step of a formula.
macro_rules! instructions {
    (#[$features:meta] $($name:ident($($argument:ident: $Type:ty),*) -> $Result:ident = $instruction:expr),*) => {$(
        #[inline(always)]
        fn $name($($argument: $Type),*) -> $Result {
            #[inline]
            #[$features]
            fn with_features($($argument: $Type),*) -> $Result {
                // SAFETY: see `Lanes`.
                $Result(unsafe { $instruction })
            }
            // SAFETY: see `Lanes`.
            unsafe { with_features($($argument),*) }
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
            #[cfg_attr(not(debug_assertions), inline)]
            #[$features]
            fn $name($($argument: Register),*) -> $Result {
                $module::$name($($argument),*)
            }
            // SAFETY: see `Lanes`.
            unsafe { $name($($argument),*) }
        }
    )*)*};
}

/// Names the registers of each float: those of the baseline and its quad, and then those of AVX2 and of AVX-512.
macro_rules! registers {
    ($($T:ty: $Baseline:ty, $Quad:ty);*) => {
        $crate::lanes::register::registers!($($T: $Baseline, $Quad, $Baseline, $Quad, $Baseline);*);
    };
    ($($T:ty: $Baseline:ty, $Quad:ty, $Avx2:ty, $Avx2Quad:ty, $Avx512:ty);*) => {$(
        impl $crate::lanes::Registers for $T {
            type Baseline = $Baseline;
            type Avx2 = $Avx2;
            type Avx512 = $Avx512;
            type Quad = $Quad;
            type Avx2Quad = $Avx2Quad;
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
