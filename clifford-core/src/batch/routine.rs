//! Runs a routine in lanes whose loops and sizes are known only at run time, as a robot's are.
//!
//! The engine needs a formula of fixed shape. A routine instead gets the register type and some
//! memory, and does its own reading and writing. Not public API.

use fearless_simd::prelude::*;

use super::lanes::Lanes;
use super::{Float, InstructionSet};
use crate::Real;
use crate::dispatch::{level, with_best_of};
use crate::elementary::Elementary;
use crate::scalar::probe::as_slice_mut;

/// The size of the widest register.
pub const REGISTER_BYTES: usize = 64;
/// The most lanes that a register has.
pub const MAX_LANES: usize = REGISTER_BYTES / size_of::<f32>();

/// `T` itself, or a register of `T`s.
pub trait Broadcast<T>: Elementary {
    /// `value` in each lane.
    fn broadcast(value: T) -> Self;

    /// Replaces each pair by the cosine and the sine of its first number.
    fn cos_sin_each(pairs: &mut [[Self; 2]]);
}

/// A register of `T`s. Each lane works on one row of a table.
pub trait Register<T>: Broadcast<T> {
    /// The number of lanes.
    const LEN: usize;

    /// Reads from one to `LEN` rows, as wide as `columns`. Spare lanes repeat the last row.
    fn read_rows(rows: &[T], columns: &mut [Self]);

    /// Writes at most `LEN` rows, as wide as `columns`.
    fn write_rows(columns: &[Self], rows: &mut [T]);
}

/// Work for any register. All that it does with registers must be inlined into `run`, and `run`
/// into its caller, or it is compiled without the processor's features.
pub trait Routine<T> {
    /// What it returns.
    type Output;

    /// Does the work. `memory` starts with any values.
    fn run<V: Register<T>>(self, memory: &mut [V]) -> Self::Output;
}

/// Runs `routine` with the best instruction set up to `limit`. It gets `memory` as registers, less
/// at most [`REGISTER_BYTES`] that are lost to alignment.
#[inline]
pub fn run_routine<T: Float, R: Routine<T>>(
    routine: R,
    memory: &mut [T],
    limit: Option<InstructionSet>,
) -> R::Output {
    with_best_of!(level(), limit, wide: true, simd => run_with(simd, routine, memory))
}

#[inline(always)]
#[expect(unsafe_code, reason = "memory is set aside before the register type is chosen")]
fn run_with<S: Simd, T: Float, R: Routine<T>>(simd: S, routine: R, memory: &mut [T]) -> R::Output {
    const { assert!(size_of::<Lanes<S, T>>() == Lanes::<S, T>::LEN * size_of::<T>()) };
    // SAFETY: a register is `LEN` floats with no padding, so any floats are one, and the reverse.
    // Its token has no bytes, and `simd` proves the feature that it stands for.
    let (_, registers, _) = unsafe { memory.align_to_mut::<Lanes<S, T>>() };
    simd.vectorize(
        #[inline(always)]
        move || routine.run(registers),
    )
}

impl<T: Real> Broadcast<T> for T {
    #[inline(always)]
    fn broadcast(value: T) -> T {
        value
    }

    /// Floats share registers here, since the scalar functions would be much of a routine's time.
    #[inline]
    fn cos_sin_each(pairs: &mut [[T; 2]]) {
        if let Some(pairs) = as_slice_mut::<[f64; 2], _>(pairs) {
            with_best_of!(level(), None, wide: false, simd => cos_sin_side_by_side(simd, pairs));
        } else if let Some(pairs) = as_slice_mut::<[f32; 2], _>(pairs) {
            with_best_of!(level(), None, wide: false, simd => cos_sin_side_by_side(simd, pairs));
        } else {
            cos_sin_in_turn(pairs);
        }
    }
}

#[inline(always)]
fn cos_sin_in_turn<V: Elementary>(pairs: &mut [[V; 2]]) {
    for pair in pairs {
        let (sin, cos) = V::sin_cos(pair[0]);
        *pair = [cos, sin];
    }
}

#[inline(always)]
fn cos_sin_side_by_side<S: Simd, T: Float>(simd: S, pairs: &mut [[T; 2]]) {
    simd.vectorize(
        #[inline(always)]
        || {
            for pairs in pairs.chunks_mut(Lanes::<S, T>::LEN) {
                let angles = SimdBase::from_fn(simd, |lane| pairs[lane.min(pairs.len() - 1)][0]);
                let (sin, cos) = Elementary::sin_cos(Lanes::<S, T>(angles));
                for (lane, pair) in pairs.iter_mut().enumerate() {
                    *pair = [cos.0[lane], sin.0[lane]];
                }
            }
        },
    );
}

impl<S: Simd, T: Float> Broadcast<T> for Lanes<S, T> {
    #[inline(always)]
    fn broadcast(value: T) -> Self {
        Self::splat(value)
    }

    #[inline(always)]
    fn cos_sin_each(pairs: &mut [[Self; 2]]) {
        cos_sin_in_turn(pairs);
    }
}

impl<S: Simd, T: Float> Register<T> for Lanes<S, T> {
    const LEN: usize = <T::Vector<S>>::LEN;

    #[inline(always)]
    fn read_rows(rows: &[T], columns: &mut [Self]) {
        let (width, lanes) = (columns.len(), Self::LEN);
        if width < lanes || rows.len() < lanes * width {
            for (i, column) in columns.iter_mut().enumerate() {
                for lane in 0..lanes {
                    column.0[lane] = rows[(lane * width).min(rows.len() - width) + i];
                }
            }
            return;
        }
        for start in tile_starts(width, lanes) {
            let mut tile = [columns[0]; MAX_LANES];
            for lane in 0..lanes {
                tile[lane].0.as_mut_slice().copy_from_slice(&rows[lane * width + start..][..lanes]);
            }
            columns[start..][..lanes].copy_from_slice(&transposed(tile)[..lanes]);
        }
    }

    #[inline(always)]
    fn write_rows(columns: &[Self], rows: &mut [T]) {
        let (width, lanes) = (columns.len(), Self::LEN);
        if width < lanes || rows.len() < lanes * width {
            for (lane, row) in rows.chunks_mut(width.max(1)).enumerate() {
                for (value, column) in row.iter_mut().zip(columns) {
                    *value = column.0[lane];
                }
            }
            return;
        }
        for start in tile_starts(width, lanes) {
            let mut tile = [columns[0]; MAX_LANES];
            tile[..lanes].copy_from_slice(&columns[start..][..lanes]);
            let tile = transposed(tile);
            for lane in 0..lanes {
                tile[lane].0.store_slice(&mut rows[lane * width + start..][..lanes]);
            }
        }
    }
}

/// Where square tiles start that cover a row. The last may overlap the one before it.
#[inline(always)]
fn tile_starts(width: usize, side: usize) -> impl Iterator<Item = usize> {
    (0..width.div_ceil(side)).map(move |tile| (tile * side).min(width - side))
}

/// Transposes the first `LEN` registers. Each round of shuffles rotates the bits of a number's
/// place by one, so after `log2(LEN)` rounds its row and its lane have changed places.
#[inline(always)]
fn transposed<S: Simd, T: Float>(mut tile: [Lanes<S, T>; MAX_LANES]) -> [Lanes<S, T>; MAX_LANES] {
    let half = Lanes::<S, T>::LEN / 2;
    for _ in 0..Lanes::<S, T>::LEN.ilog2() {
        let before = tile;
        for i in 0..half {
            (tile[2 * i].0, tile[2 * i + 1].0) = before[i].0.interleave(before[i + half].0);
        }
    }
    tile
}
