//! Between elements that lie one after another and one register for each coefficient.
//!
//! Shuffles are cheap inside a 128-bit block and dear across blocks. So each block of a register
//! is loaded from its own run of elements, and the runs are transposed side by side. Every index
//! here is a constant once inlined, and the compiler picks the instructions.

use fearless_simd::prelude::*;

use super::lanes::{Float, Lanes};
use crate::generated::Kind;

/// The lanes in a block, for elements of `len` coefficients.
const fn block<S: Simd, T: Float>(len: usize) -> usize {
    // AVX-512 shuffles across the whole register at full speed, which pays for short elements.
    let whole = len == 1 || size_of::<T::Vector<S>>() == 64 && len <= 4;
    if whole { Lanes::<S, T>::LEN } else { 16 / size_of::<T>() }
}

/// Within each block of `width` lanes, lane `j` becomes lane `pick(j)` of `a` followed by `b`.
#[inline(always)]
fn shuffle<S: Simd, V: SimdBase<S>>(width: usize, a: V, b: V, pick: impl Fn(usize) -> usize) -> V {
    V::from_fn(
        a.token(),
        #[inline(always)]
        |lane| {
            let (start, picked) = (lane - lane % width, pick(lane % width));
            if picked < width { a[start + picked] } else { b[start + picked - width] }
        },
    )
}

/// Column `column` of the square blocks whose rows are `row(0)` to `row(width - 1)`.
#[inline(always)]
fn square<S: Simd, V: SimdBase<S>>(width: usize, column: usize, row: impl Fn(usize) -> V) -> V {
    if width == 2 {
        return shuffle(
            2,
            row(0),
            row(1),
            #[inline(always)]
            |j| 2 * j + column,
        );
    }
    let low = shuffle(
        4,
        row(0),
        row(1),
        #[inline(always)]
        |j| 4 * (j & 1) + j / 2 + (column & 2),
    );
    let high = shuffle(
        4,
        row(2),
        row(3),
        #[inline(always)]
        |j| 4 * (j & 1) + j / 2 + (column & 2),
    );
    shuffle(
        4,
        low,
        high,
        #[inline(always)]
        |j| 2 * (j & 2) + (j & 1) + 2 * (column & 1),
    )
}

/// Reads one register's worth of elements from `flat`, which has exactly their coefficients.
#[inline(always)]
pub(super) fn load<S: Simd, T: Float, K: Kind>(simd: S, flat: &[T]) -> K::Of<Lanes<S, T>> {
    let (len, width) = (K::LAYOUT.len, const { block::<S, T>(K::LAYOUT.len) });
    let parts = K::from_fn(
        #[inline(always)]
        |part| {
            <T::Vector<S>>::from_fn(
                simd,
                #[inline(always)]
                |lane| flat[(lane / width * len + part) * width + lane % width],
            )
        },
    );
    K::from_fn(
        #[inline(always)]
        |slot| {
            Lanes(if width <= 4 && len % width == 0 {
                square(
                    width,
                    slot % width,
                    #[inline(always)]
                    |j| *K::get(&parts, (j * len + slot) / width),
                )
            } else {
                SimdBase::from_fn(
                    simd,
                    #[inline(always)]
                    |lane| {
                        let place = lane % width * len + slot;
                        K::get(&parts, place / width)[lane - lane % width + place % width]
                    },
                )
            })
        },
    )
}

/// The inverse of [`load`].
#[inline(always)]
pub(super) fn store<S: Simd, T: Float, K: Kind>(
    simd: S,
    flat: &mut [T],
    value: &K::Of<Lanes<S, T>>,
) {
    let (len, width) = (K::LAYOUT.len, const { block::<S, T>(K::LAYOUT.len) });
    K::from_fn(
        #[inline(always)]
        |part| {
            let vector: T::Vector<S> = if width <= 4 && len % width == 0 {
                let first = part * width % len;
                square(
                    width,
                    part * width / len,
                    #[inline(always)]
                    |j| K::get(value, first + j).0,
                )
            } else {
                SimdBase::from_fn(
                    simd,
                    #[inline(always)]
                    |lane| {
                        let place = part * width + lane % width;
                        K::get(value, place % len).0[lane - lane % width + place / len]
                    },
                )
            };
            for (run, block) in vector.as_slice().chunks_exact(width).enumerate() {
                flat[(run * len + part) * width..][..width].copy_from_slice(block);
            }
        },
    );
}
