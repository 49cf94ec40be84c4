//! Moves lanes between two registers.
//!
//! Each pattern is a constant once inlined, so the compiler replaces these table look-ups by its
//! best instruction for it. Plain indexing would be split into scalar loads instead.

use fearless_simd::prelude::*;

use super::lanes::{Float, Lanes};

/// The lanes that one shuffle reaches. AVX2 is quick only inside each half of a register.
pub(super) const fn reach<S: Simd, T: Float>() -> usize {
    if size_of::<Lanes<S, T>>() == 32 { Lanes::<S, T>::LEN / 2 } else { Lanes::<S, T>::LEN }
}

/// In each block of [`reach`] lanes, lane `j` becomes lane `pick(j)` of `a` followed by `b`.
#[inline(always)]
pub(super) fn shuffle<S: Simd, T: Float>(
    Lanes(a): Lanes<S, T>,
    Lanes(b): Lanes<S, T>,
    pick: impl Fn(usize) -> usize,
) -> Lanes<S, T> {
    let (simd, width) = (a.token(), reach::<S, T>());
    // SSE2 has no table look-up.
    const NARROW_SET_HAS_LOOK_UP: bool =
        cfg!(any(target_arch = "aarch64", target_feature = "simd128"));
    if const { size_of::<Lanes<S, T>>() == 16 && !NARROW_SET_HAS_LOOK_UP } {
        return Lanes(SimdBase::from_fn(
            simd,
            #[inline(always)]
            |lane| if pick(lane) < width { a[pick(lane)] } else { b[pick(lane) - width] },
        ));
    }
    let words = size_of::<T>() / 4;
    let bytes = S::u32s::from_fn(
        simd,
        #[inline(always)]
        |word| {
            0x0302_0100 + 0x0404_0404 * (pick(word / words % width) * words + word % words) as u32
        },
    );
    let bytes = bytes.to_bytes();
    if const { reach::<S, T>() == Lanes::<S, T>::LEN } {
        return Lanes(a.concat_swizzle_dyn(b, bytes));
    }
    let [a, b] = [a.swizzle_dyn_within_blocks(bytes & 15), b.swizzle_dyn_within_blocks(bytes & 15)];
    Lanes(Bytes::from_bytes(bytes.simd_lt(16).select(a.to_bytes(), b.to_bytes())))
}

/// A register whose blocks of [`reach`] lanes lie `stride` scalars apart in `flat`.
#[inline(always)]
pub(super) fn load_blocks<S: Simd, T: Float>(simd: S, flat: &[T], stride: usize) -> Lanes<S, T> {
    let width = reach::<S, T>();
    if const { reach::<S, T>() == Lanes::<S, T>::LEN } {
        return Lanes(SimdBase::from_slice(simd, &flat[..width]));
    }
    let low = <T::Vector<S>>::block_splat(SimdBase::from_slice(simd, &flat[..width]));
    let high = <T::Vector<S>>::block_splat(SimdBase::from_slice(simd, &flat[stride..][..width]));
    let halves = S::u32s::from_fn(simd, |word| word as u32 / 4).simd_eq(0);
    let words: S::u32s = halves.select(low.bitcast(), high.bitcast());
    Lanes(words.bitcast())
}

/// The inverse of [`load_blocks`].
#[inline(always)]
pub(super) fn store_blocks<S: Simd, T: Float>(flat: &mut [T], stride: usize, value: Lanes<S, T>) {
    let (low, high) = value.0.as_slice().split_at(reach::<S, T>());
    flat[..low.len()].copy_from_slice(low);
    if const { reach::<S, T>() < Lanes::<S, T>::LEN } {
        flat[stride..][..high.len()].copy_from_slice(high);
    }
}
