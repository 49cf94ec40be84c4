//! Between elements that lie one after another and one register for each coefficient.
//!
//! First each register gets one *run* of neighbouring coefficients, of as many elements as fit. The
//! run is the longest that divides both an element and a register. Then each of `log2(run)` stages
//! shuffles pairs of registers, which halves their coefficients and doubles their elements.
//!
//! The two steps that are repeated for each slot stay calls in a debug build, to spare its stack.

use fearless_simd::prelude::*;

use super::lanes::{Float, Lanes};
use super::shuffle::{load_blocks, reach, shuffle, store_blocks};
use super::{Number, Shape};

/// Past this many runs in an element, regrouping costs more than a gather.
const MAX_RUNS: usize = 5;

/// The length of a run, and how many of them an element has.
const fn runs<S: Simd, T: Float, K: Shape>() -> (usize, usize) {
    let run = 1 << (K::LEN | reach::<S, T>()).trailing_zeros();
    (run, K::LEN / run)
}

/// Whether elements of the shape `K` go through the stages.
pub(super) const fn pays<S: Simd, T: Float, K: Shape>() -> bool {
    let (run, count) = runs::<S, T, K>();
    count <= MAX_RUNS || run == reach::<S, T>()
}

/// One register's worth of elements in memory's order. `flat` has exactly their coefficients.
#[inline(always)]
pub(super) fn load<S: Simd, T: Float, K: Shape>(simd: S, flat: &[T]) -> K::Of<Lanes<S, T>> {
    let width = reach::<S, T>();
    K::from_slots(
        #[inline(always)]
        |part| load_blocks(simd, &flat[part * width..], K::LEN * width),
    )
}

/// The inverse of [`load`].
#[inline(always)]
pub(super) fn store<S: Simd, T: Float, K: Shape>(flat: &mut [T], parts: &K::Of<Lanes<S, T>>) {
    let width = reach::<S, T>();
    K::each_slot(
        #[inline(always)]
        |part| store_blocks(&mut flat[part * width..], K::LEN * width, K::slot(parts, part)),
    );
}

/// From memory's order to one register for each coefficient.
#[inline(always)]
pub(super) fn to_columns<S: Simd, T: Float, K: Shape>(
    mut stage: K::Of<Lanes<S, T>>,
) -> K::Of<Lanes<S, T>> {
    let (len, run) = (K::LEN, const { runs::<S, T, K>().0 });
    if const { !starts_in_memory_order::<S, T, K>() } {
        stage = regroup::<S, T, K>(
            &stage,
            #[inline(always)]
            |register, lane| lane / run * len + register * run + lane % run,
        );
    }
    runs_to_columns::<S, T, K>(stage)
}

/// So many neighbouring coefficients move at once between registers and elements that lie apart.
const WINDOW: usize = 4;
type Window = [Number; WINDOW];

/// One register for each coefficient of the `K`s that start at `offset` in the elements `row(0)`,
/// `row(1)` and so on. Each element has `width` scalars, any of which may be read.
#[inline(always)]
pub(super) fn gather<'a, S: Simd, T: Float, K: Shape>(
    simd: S,
    (offset, width): (usize, usize),
    row: impl Fn(usize) -> &'a [T],
) -> K::Of<Lanes<S, T>> {
    if const { K::LEN <= 2 || K::LEN % WINDOW == 0 } || width < WINDOW {
        return gather_runs::<S, T, K>(
            simd,
            #[inline(always)]
            |lane| &row(lane)[offset..],
        );
    }
    let mut window = [Lanes(SimdBase::splat(simd, T::zero())); WINDOW];
    K::from_slots(
        #[inline(always)]
        |slot| {
            let first = (offset + slot - slot % WINDOW).min(width - WINDOW);
            if slot % WINDOW == 0 {
                window = gather_runs::<S, T, Window>(
                    simd,
                    #[inline(always)]
                    |lane| &row(lane)[first..],
                );
            }
            window[offset + slot - first]
        },
    )
}

/// The inverse of [`gather`], for elements that follow each other in `rows`. It leaves their other
/// scalars alone. The last window overlaps the one before it, which is cheaper than a short one.
#[inline(always)]
pub(super) fn scatter<S: Simd, T: Float, K: Shape>(
    (offset, width): (usize, usize),
    rows: &mut [T],
    columns: &K::Of<Lanes<S, T>>,
) {
    let kept = K::LEN.min(WINDOW);
    let (run, count) = const { runs::<S, T, Window>() };
    K::each_slot(
        #[inline(always)]
        |slot| {
            if slot % WINDOW != 0 {
                return;
            }
            let first = slot.min(K::LEN - kept);
            let window = Window::from_slots(
                #[inline(always)]
                |place| K::slot(columns, first + place.min(kept - 1)),
            );
            let window = columns_to_runs::<S, T, Window>(&window);
            Window::each_slot(
                #[inline(always)]
                |index| {
                    let start = index % count * run;
                    let len = kept.saturating_sub(start).min(run);
                    for (next, lanes) in window[index].0.as_slice().chunks_exact(run).enumerate() {
                        let element = element_of::<S, T, Window>(index, next);
                        if len > 0 {
                            rows[element * width + offset + first + start..][..len]
                                .copy_from_slice(&lanes[..len]);
                        }
                    }
                },
            );
        },
    );
}

/// Before the stages, the element that the run number `next` of the register `index` belongs to.
#[inline(always)]
fn element_of<S: Simd, T: Float, K: Shape>(index: usize, next: usize) -> usize {
    let (width, (run, count)) = (reach::<S, T>(), const { runs::<S, T, K>() });
    let fit = width / run;
    next / fit * width + index / count * fit + next % fit
}

/// [`gather`] run by run, with nothing read but the `K` at the start of each row.
#[cfg_attr(not(debug_assertions), inline(always))]
#[cfg_attr(debug_assertions, inline)]
fn gather_runs<'a, S: Simd, T: Float, K: Shape>(
    simd: S,
    row: impl Fn(usize) -> &'a [T],
) -> K::Of<Lanes<S, T>> {
    let (run, count) = const { runs::<S, T, K>() };
    runs_to_columns::<S, T, K>(K::from_slots(
        #[inline(always)]
        |index| {
            let mut register = <T::Vector<S>>::splat(simd, T::zero());
            for (next, lanes) in register.as_mut_slice().chunks_exact_mut(run).enumerate() {
                let element = element_of::<S, T, K>(index, next);
                lanes.copy_from_slice(&row(element)[index % count * run..][..run]);
            }
            Lanes(register)
        },
    ))
}

#[inline(always)]
fn runs_to_columns<S: Simd, T: Float, K: Shape>(stage: K::Of<Lanes<S, T>>) -> K::Of<Lanes<S, T>> {
    let (run, count) = const { runs::<S, T, K>() };
    let stage = exchange::<S, T, K, 0, false>(stage);
    let stage = exchange::<S, T, K, 1, false>(stage);
    let stage = exchange::<S, T, K, 2, false>(stage);
    let stage = exchange::<S, T, K, 3, false>(stage);
    K::from_slots(
        #[inline(always)]
        |slot| K::slot(&stage, in_stage_order::<T>(run, slot % run) * count + slot / run),
    )
}

/// The inverse of [`runs_to_columns`].
#[cfg_attr(not(debug_assertions), inline(always))]
#[cfg_attr(debug_assertions, inline)]
fn columns_to_runs<S: Simd, T: Float, K: Shape>(
    columns: &K::Of<Lanes<S, T>>,
) -> K::Of<Lanes<S, T>> {
    let (run, count) = const { runs::<S, T, K>() };
    let stage = K::from_slots(
        #[inline(always)]
        |index| K::slot(columns, index % count * run + in_stage_order::<T>(run, index / count)),
    );
    let stage = exchange::<S, T, K, 3, true>(stage);
    let stage = exchange::<S, T, K, 2, true>(stage);
    let stage = exchange::<S, T, K, 1, true>(stage);
    exchange::<S, T, K, 0, true>(stage)
}

/// The inverse of [`to_columns`].
#[inline(always)]
pub(super) fn from_columns<S: Simd, T: Float, K: Shape>(
    columns: &K::Of<Lanes<S, T>>,
) -> K::Of<Lanes<S, T>> {
    let (len, width, run) = (K::LEN, reach::<S, T>(), const { runs::<S, T, K>().0 });
    let stage = columns_to_runs::<S, T, K>(columns);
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

const fn starts_in_memory_order<S: Simd, T: Float, K: Shape>() -> bool {
    let (run, count) = runs::<S, T, K>();
    count == 1 || run == reach::<S, T>()
}

/// Rearranges alike each least group of registers that holds whole elements: a lane of one of
/// them comes from `place(register, lane)` in its group.
#[inline(always)]
pub(super) fn regroup<S: Simd, T: Float, K: Shape>(
    old: &K::Of<Lanes<S, T>>,
    place: impl Fn(usize, usize) -> usize,
) -> K::Of<Lanes<S, T>> {
    let (width, count) = (reach::<S, T>(), const { runs::<S, T, K>().1 });
    K::from_slots(
        #[inline(always)]
        |index| {
            let (first, register) = (index - index % count, index % count);
            let mut new = K::slot(old, first);
            macro_rules! merge {
                ($($source:literal)*) => {$(
                    if const { $source == 1 || $source < runs::<S, T, K>().1 } {
                        let source = K::slot(old, first + $source % count);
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

/// Runs the stage `STAGE`, if there is one, or undoes it.
#[inline(always)]
fn exchange<S: Simd, T: Float, K: Shape, const STAGE: u32, const UNDO: bool>(
    old: K::Of<Lanes<S, T>>,
) -> K::Of<Lanes<S, T>> {
    if const { 1 << STAGE >= runs::<S, T, K>().0 } {
        return old;
    }
    let picks = const { &picks::<T>(reach::<S, T>(), runs::<S, T, K>().0, STAGE, UNDO) };
    let distance = const { runs::<S, T, K>().1 << STAGE };
    K::from_slots(
        #[inline(always)]
        |index| {
            let side = index / distance % 2;
            let first = index - side * distance;
            shuffle(
                K::slot(&old, first),
                K::slot(&old, first + distance),
                #[inline(always)]
                |lane| picks[side][lane],
            )
        },
    )
}

/// For the two registers of a pair, the lane of the old pair that each new lane takes.
///
/// Shuffles inside blocks of 16 bytes are the cheapest, so those stages come first. They leave the
/// elements out of order, which the last stage repairs at no cost.
const fn picks<T>(width: usize, run: usize, stage: u32, undo: bool) -> [[usize; 16]; 2] {
    let (block, bit) = (16 / size_of::<T>(), 1 << stage);
    let mut picks = [[0; 16]; 2];
    let mut to = 0;
    while to < 2 * width && bit < run {
        let (side, lane) = (to / width, to % width);
        let from = if 2 * bit == run {
            let (register, element) = (lane / (width / run), lane % (width / run));
            let place =
                if run <= block { register % bit * 2 + side } else { side * bit + register % bit };
            register / bit * width + element * run + place
        } else if bit < block {
            let (half, inner) = (block / bit / 2, lane % block);
            let from = (inner / half * 2 + side) * half + inner % half;
            from / block * width + lane - inner + from % block
        } else {
            lane / bit % 2 * width + (lane & !bit) + side * bit
        };
        let (new, old) = if undo { (from, to) } else { (to, from) };
        picks[new / width][new % width] = old;
        to += 1;
    }
    picks
}

/// Between a coefficient's place in its run and its register. A block of four lanes is split by the
/// higher bit of that place first.
#[inline(always)]
fn in_stage_order<T>(run: usize, place: usize) -> usize {
    if size_of::<T>() == 4 && run >= 4 { place & !3 | [0, 2, 1, 3][place & 3] } else { place }
}
