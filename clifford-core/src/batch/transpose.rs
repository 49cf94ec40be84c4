//! Between elements that lie one after another and one register for each coefficient.
//!
//! The registers pass through stages. At the stage `RUN`, each holds `RUN` neighbouring
//! coefficients of as many elements as fit, and one shuffle for each register halves `RUN`. The
//! first stage has the longest run that divides both an element and a register.

use fearless_simd::prelude::*;

use super::lanes::{Float, Lanes};
use super::shuffle::{load_blocks, reach, shuffle, store_blocks};
use crate::generated::Kind;

/// Past this many runs in an element, shuffles cost more than moving scalars.
const MAX_RUNS: usize = 5;

/// The run of the first stage, and how many of them an element has.
const fn runs<S: Simd, T: Float, K: Kind>() -> (usize, usize) {
    let run = 1 << (K::LAYOUT.len | reach::<S, T>()).trailing_zeros();
    (run, K::LAYOUT.len / run)
}

/// Whether elements of the kind `K` go through the stages.
pub(super) const fn pays<S: Simd, T: Float, K: Kind>() -> bool {
    let (run, count) = runs::<S, T, K>();
    count <= MAX_RUNS || run == reach::<S, T>()
}

/// One register's worth of elements in memory's order. `flat` has exactly their coefficients.
#[inline(always)]
pub(super) fn load<S: Simd, T: Float, K: Kind>(simd: S, flat: &[T]) -> K::Of<Lanes<S, T>> {
    let width = reach::<S, T>();
    K::from_fn(
        #[inline(always)]
        |part| load_blocks(simd, &flat[part * width..], K::LAYOUT.len * width),
    )
}

/// The inverse of [`load`].
#[inline(always)]
pub(super) fn store<S: Simd, T: Float, K: Kind>(flat: &mut [T], parts: &K::Of<Lanes<S, T>>) {
    let width = reach::<S, T>();
    K::from_fn(
        #[inline(always)]
        |part| store_blocks(&mut flat[part * width..], K::LAYOUT.len * width, *K::get(parts, part)),
    );
}

/// From memory's order to one register for each coefficient.
#[inline(always)]
pub(super) fn to_columns<S: Simd, T: Float, K: Kind>(
    mut stage: K::Of<Lanes<S, T>>,
) -> K::Of<Lanes<S, T>> {
    let (len, run) = (K::LAYOUT.len, const { runs::<S, T, K>().0 });
    if const { !starts_in_memory_order::<S, T, K>() } {
        stage = regroup::<S, T, K>(
            &stage,
            #[inline(always)]
            |register, lane| lane / run * len + register * run + lane % run,
        );
    }
    let stage = halve::<S, T, K, 16>(stage);
    let stage = halve::<S, T, K, 8>(stage);
    let stage = halve::<S, T, K, 4>(stage);
    halve::<S, T, K, 2>(stage)
}

/// The inverse of [`to_columns`].
#[inline(always)]
pub(super) fn from_columns<S: Simd, T: Float, K: Kind>(
    columns: &K::Of<Lanes<S, T>>,
) -> K::Of<Lanes<S, T>> {
    let (len, width, run) = (K::LAYOUT.len, reach::<S, T>(), const { runs::<S, T, K>().0 });
    let stage = K::from_fn(
        #[inline(always)]
        |slot| *K::get(columns, slot),
    );
    let stage = double::<S, T, K, 2>(stage);
    let stage = double::<S, T, K, 4>(stage);
    let stage = double::<S, T, K, 8>(stage);
    let stage = double::<S, T, K, 16>(stage);
    if const { starts_in_memory_order::<S, T, K>() } {
        return stage;
    }
    regroup::<S, T, K>(
        &stage,
        #[inline(always)]
        |register, lane| {
            let place = register * width + lane;
            place % len / run * width + place / len * run + place % len % run
        },
    )
}

const fn starts_in_memory_order<S: Simd, T: Float, K: Kind>() -> bool {
    let (run, count) = runs::<S, T, K>();
    count == 1 || run == reach::<S, T>()
}

/// Rearranges alike each least group of registers that holds whole elements: a lane of one of
/// them comes from `place(register, lane)` in its group.
#[inline(always)]
pub(super) fn regroup<S: Simd, T: Float, K: Kind>(
    old: &K::Of<Lanes<S, T>>,
    place: impl Fn(usize, usize) -> usize,
) -> K::Of<Lanes<S, T>> {
    let (width, count) = (reach::<S, T>(), const { runs::<S, T, K>().1 });
    K::from_fn(
        #[inline(always)]
        |index| {
            let (first, register) = (index - index % count, index % count);
            let mut new = *K::get(old, first);
            macro_rules! merge {
                ($($source:literal)*) => {$(
                    if const { $source == 1 || $source < runs::<S, T, K>().1 } {
                        let source = *K::get(old, first + $source % count);
                        new = shuffle(new, source, #[inline(always)] |lane| match place(register, lane) {
                            from if from / width == $source => width + from % width,
                            from if from < width && $source == 1 => from,
                            _ => lane,
                        });
                    }
                )*};
            }
            // A loop might not be unrolled, and the patterns would not be constants.
            merge!(1 2 3 4);
            new
        },
    )
}

/// From the stage `RUN` to the next, if there is such a stage.
#[inline(always)]
fn halve<S: Simd, T: Float, K: Kind, const RUN: usize>(
    old: K::Of<Lanes<S, T>>,
) -> K::Of<Lanes<S, T>> {
    if const { RUN > runs::<S, T, K>().0 } {
        return old;
    }
    let (count, half) = (K::LAYOUT.len / RUN, RUN / 2);
    K::from_fn(
        #[inline(always)]
        |index| {
            let source = index - index % (2 * count) + index % (2 * count) / 2;
            shuffle(
                *K::get(&old, source),
                *K::get(&old, source + count),
                #[inline(always)]
                |lane| lane / half * RUN + index % 2 * half + lane % half,
            )
        },
    )
}

/// The inverse of [`halve`].
#[inline(always)]
fn double<S: Simd, T: Float, K: Kind, const RUN: usize>(
    old: K::Of<Lanes<S, T>>,
) -> K::Of<Lanes<S, T>> {
    if const { RUN > runs::<S, T, K>().0 } {
        return old;
    }
    let (width, count, half) = (reach::<S, T>(), K::LAYOUT.len / RUN, RUN / 2);
    K::from_fn(
        #[inline(always)]
        |index| {
            let (source, later) =
                (index - index % (2 * count) + index % count * 2, index / count % 2);
            shuffle(
                *K::get(&old, source),
                *K::get(&old, source + 1),
                #[inline(always)]
                |lane| {
                    lane / half % 2 * width + later * width / 2 + lane / RUN * half + lane % half
                },
            )
        },
    )
}
