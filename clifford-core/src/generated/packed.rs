//! One operation on two elements, with four coefficients in each vector register.
//!
//! Compilers do not find these shuffles in scalar code. The instructions are those that the build's
//! flags allow, since a check at run time would cost more than it saves.

use core::ops::{Add, Mul, Sub};

use bytemuck::Pod;
use fearless_simd::prelude::*;
use fearless_simd::{Level, f32x4, f64x4};

use super::{Kind, Of};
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

macro_rules! packs {
    ($($Vector:ident $Scalar:ident),*) => {$(
        impl<S: Simd> Pack for $Vector<S> {
            type Scalar = $Scalar;

            #[inline(always)]
            fn load<X: Pod, const N: usize>(self, value: &X) -> [Self; N] {
                let scalars: &[$Scalar] = bytemuck::cast_slice(core::slice::from_ref(value));
                let mut packs = [self; N];
                let (fours, rest) = scalars.as_chunks::<4>();
                for (pack, four) in packs.iter_mut().zip(fours) {
                    *pack = Self::from_slice(self.simd, four);
                }
                if let Some(last) = rest.len().checked_sub(1) {
                    packs[N - 1] = Self::from_fn(self.simd, |lane| rest[lane.min(last)]);
                }
                packs
            }

            #[inline(always)]
            fn store<X: Pod, const N: usize>(packs: [Self; N]) -> X {
                let mut scalars = [[0.0; 4]; N];
                for (four, pack) in scalars.iter_mut().zip(packs) {
                    pack.store_slice(four);
                }
                bytemuck::pod_read_unaligned(&bytemuck::bytes_of(&scalars)[..size_of::<X>()])
            }

            #[inline(always)]
            fn integers(self, values: [i128; 4]) -> Self {
                Self::from_fn(self.simd, |lane| values[lane] as $Scalar)
            }

            #[inline(always)]
            fn pick(packs: &[Self], slots: [usize; 4]) -> Self {
                Self::from_fn(
                    packs[0].simd,
                    #[inline(always)]
                    |lane| packs[slots[lane] / 4][slots[lane] % 4],
                )
            }

            #[inline(always)]
            fn negate(self, lanes: u8) -> Self {
                let signs = Self::from_fn(
                    self.simd,
                    #[inline(always)]
                    |lane| if lanes >> lane & 1 == 1 { -0.0 } else { 0.0 },
                );
                type Bits<S> = <$Vector<S> as Bytes>::Bytes;
                (self.bitcast::<Bits<S>>() ^ signs.bitcast::<Bits<S>>()).bitcast()
            }
        }
    )*};
}

packs!(f32x4 f32, f64x4 f64);

/// The result, or `None` unless `T` is `f32` or `f64` and gains from it on this target.
/// Which of the two it is gets settled when this is compiled.
#[inline(always)]
pub fn packed<L: Packed<R, INDEX>, R: Kind, T: 'static, const INDEX: usize>(
    a: &L::Of<T>,
    b: &R::Of<T>,
) -> Option<Of<L::Output, T>> {
    if const { !pays(size_of::<T>(), L::Output::LAYOUT.len, L::HAS_SPARE_LANES) } {
        None
    } else if const { size_of::<T>() == size_of::<f32>() } {
        over::<_, L, R, T, INDEX>(f32x4::splat(baseline()?, 0.0), a, b)
    } else if const { size_of::<T>() == size_of::<f64>() } {
        over::<_, L, R, T, INDEX>(f64x4::splat(baseline()?, 0.0), a, b)
    } else {
        None
    }
}

/// Packing keeps the compiler from vectorising the caller's loop, so a small gain is not worth it.
const fn pays(scalar_size: usize, outputs: usize, has_spare_lanes: bool) -> bool {
    let is_wide = cfg!(target_feature = "avx2");
    let takes_two_registers = scalar_size > 4 && !is_wide;
    match has_spare_lanes {
        true => !is_wide && !takes_two_registers,
        false => outputs <= 8 || !takes_two_registers,
    }
}

#[inline(always)]
fn over<P: Pack, L: Packed<R, INDEX>, R: Kind, T: 'static, const INDEX: usize>(
    any: P,
    a: &L::Of<T>,
    b: &R::Of<T>,
) -> Option<Of<L::Output, T>> {
    let (a, b) = (as_type(a)?, as_type(b)?);
    as_type_mut::<Option<_>>(&mut Some(L::packed(any, a, b)))?.take()
}

#[inline(always)]
fn baseline() -> Option<impl Simd> {
    let _level = Level::baseline();
    #[cfg(all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "avx2"))]
    return _level.as_avx2();
    #[cfg(all(any(target_arch = "x86", target_arch = "x86_64"), not(target_feature = "avx2")))]
    return _level.as_sse2();
    #[cfg(target_arch = "aarch64")]
    return _level.as_neon();
    #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
    return _level.as_wasm_simd128();
    #[cfg(not(any(
        target_arch = "x86",
        target_arch = "x86_64",
        target_arch = "aarch64",
        all(target_arch = "wasm32", target_feature = "simd128")
    )))]
    None::<fearless_simd::Fallback>
}
