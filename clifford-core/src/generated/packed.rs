//! One operation on two elements, with four coefficients in each vector register.
//!
//! Compilers do not find these shuffles in scalar code. The instructions are those that the build's
//! flags allow, since a check at run time would cost more than it saves.

use core::ops::{Add, Mul, Sub};

use bytemuck::Pod;

use super::{Kind, Of};
use crate::dispatch::InstructionSet;
use crate::elementary::Elementary;
use crate::lanes::{HAS_REGISTERS, Lanes, Registers};
use crate::scalar::probe::{as_type, as_type_mut};

/// Four coefficients.
pub trait Pack: Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> {
    /// `f32` or `f64`.
    type Scalar: Pod;

    /// The coefficients of `value`, in order. `self` only names the instruction set.
    fn load<X: Pod, const N: usize>(self, value: &X) -> [Self; N];
    /// The inverse of [`Self::load`].
    fn store<X: Pod, const N: usize>(packs: [Self; N]) -> X;
    /// Four constants.
    #[must_use]
    fn integers(self, values: [i128; 4]) -> Self;
    /// Four of the coefficients in `packs`.
    fn pick(packs: &[Self], slots: [usize; 4]) -> Self;
    /// Negates each lane whose bit is set.
    #[must_use]
    fn negate(self, lanes: u8) -> Self;
}

/// A pair whose operation number `INDEX` the macro has also written over [`Pack`]s.
pub trait Packed<R: Kind, const INDEX: usize>: Kind {
    /// The kind of the result.
    type Output: Kind;
    /// Whether some lanes go unused.
    const HAS_SPARE_LANES: bool;

    /// The operation.
    fn packed<P: Pack>(
        any: P,
        a: &Self::Of<P::Scalar>,
        b: &R::Of<P::Scalar>,
    ) -> Of<Self::Output, P::Scalar>;
}

/// Only registers of four lanes are used as such.
impl<V: Lanes> Pack for V {
    type Scalar = V::Scalar;

    #[inline(always)]
    fn load<X: Pod, const N: usize>(self, value: &X) -> [Self; N] {
        let scalars: &[V::Scalar] = bytemuck::cast_slice(core::slice::from_ref(value));
        let mut packs = [self; N];
        let (fours, rest) = scalars.as_chunks::<4>();
        for (pack, four) in packs.iter_mut().zip(fours) {
            *pack = V::from_slice(four);
        }
        if let Some(last) = rest.len().checked_sub(1) {
            packs[N - 1] = four(|lane| rest[lane.min(last)]);
        }
        packs
    }

    #[inline(always)]
    fn store<X: Pod, const N: usize>(packs: [Self; N]) -> X {
        let mut scalars = [[bytemuck::Zeroable::zeroed(); 4]; N];
        for (four, pack) in scalars.iter_mut().zip(packs) {
            pack.to_slice(four);
        }
        bytemuck::pod_read_unaligned(
            &bytemuck::cast_slice(scalars.as_flattened())[..size_of::<X>()],
        )
    }

    #[inline(always)]
    fn integers(self, values: [i128; 4]) -> Self {
        four(|lane| Elementary::number(values[lane] as f64))
    }

    #[inline(always)]
    fn pick(packs: &[Self], slots: [usize; 4]) -> Self {
        four(
            #[inline(always)]
            |lane| packs[slots[lane] / 4].lane(slots[lane] % 4),
        )
    }

    #[inline(always)]
    fn negate(self, lanes: u8) -> Self {
        self.flip_signs(four(
            #[inline(always)]
            |lane| Elementary::number(if lanes >> lane & 1 == 1 { -0.0 } else { 0.0 }),
        ))
    }
}

#[inline(always)]
fn four<V: Lanes>(value: impl Fn(usize) -> V::Scalar) -> V {
    V::from_slice(&[value(0), value(1), value(2), value(3)])
}

/// Whether the build's flags allow four `f64` in a register.
const IS_WIDE: bool = !matches!(InstructionSet::ENABLED, InstructionSet::Baseline);

/// The result, or `None` unless `T` is `f32` or `f64` and gains from it on this target.
/// Which of the two it is gets settled when this is compiled.
#[inline(always)]
pub fn packed<L: Packed<R, INDEX>, R: Kind, T: 'static, const INDEX: usize>(
    a: &L::Of<T>,
    b: &R::Of<T>,
) -> Option<Of<L::Output, T>> {
    if const { !HAS_REGISTERS || !pays(size_of::<T>(), L::Output::LAYOUT.len, L::HAS_SPARE_LANES) }
    {
        None
    } else if const { size_of::<T>() == size_of::<f32>() } {
        over::<<f32 as Registers>::Quad, L, R, T, INDEX>(a, b)
    } else if const { size_of::<T>() == size_of::<f64>() && IS_WIDE } {
        over::<<f64 as Registers>::Avx2Quad, L, R, T, INDEX>(a, b)
    } else if const { size_of::<T>() == size_of::<f64>() } {
        over::<<f64 as Registers>::Quad, L, R, T, INDEX>(a, b)
    } else {
        None
    }
}

/// Packing keeps the compiler from vectorising the caller's loop, so a small gain is not worth it.
const fn pays(scalar_size: usize, outputs: usize, has_spare_lanes: bool) -> bool {
    let takes_two_registers = scalar_size > 4 && !IS_WIDE;
    match has_spare_lanes {
        true => !IS_WIDE && !takes_two_registers,
        false => outputs <= 8 || !takes_two_registers,
    }
}

#[inline(always)]
fn over<P: Lanes, L: Packed<R, INDEX>, R: Kind, T: 'static, const INDEX: usize>(
    a: &L::Of<T>,
    b: &R::Of<T>,
) -> Option<Of<L::Output, T>> {
    let (a, b) = (as_type(a)?, as_type(b)?);
    as_type_mut::<Option<_>>(&mut Some(L::packed(P::number(0.0), a, b)))?.take()
}
