//! Runs a kernel over batches: checks the lengths, picks the instruction set, and loops.

use core::marker::PhantomData;
use core::ops::Range;

use fearless_simd::Simd;

use super::cursor::{Cursor, Full, Single};
use super::kernel::{Fused, Kernel};
use super::lanes::Lanes;
use super::views::{Extent, Options, Read, Write};
use super::{Float, Formula, Input, Maybe, Output, Shape, shape};
use crate::Error;
use crate::dispatch::{level, with_best_of};
use crate::elementary::Elementary;

/// The inputs of the kernel `F`, in the lanes `V`.
type Operands<F, T, V> = <<F as Kernel<T>>::Inputs as Shape>::Of<V>;
/// Its results, which may be missing.
type Results<F, T, V> = <Option<<F as Kernel<T>>::Output> as Shape>::Of<V>;

/// `out[i] = F(inputs[i])` for each `i`.
///
/// # Errors
/// If the lengths differ, or an element has no result and `out` cannot say so.
#[inline(always)]
pub fn run_formula<F: Formula<T>, T: Float>(
    inputs: impl Input<F::Inputs, T>,
    out: impl Output<F::Output, T>,
) -> Result<(), Error> {
    run(Fused::<F>::default(), inputs, out)
}

#[inline(always)]
pub(super) fn run<T: Float, F: Kernel<T>, O: Output<F::Output, T>>(
    kernel: F,
    inputs: impl Input<F::Inputs, T>,
    out: O,
) -> Result<(), Error> {
    let (inputs, (output, options)) = (inputs.view(), out.view());
    let len = common_len(&inputs, &output)?;
    let job = Job { kernel, inputs, output, scalar: PhantomData };
    #[cfg(feature = "rayon")]
    if const { O::IS_PARALLEL } {
        return job.in_parallel(options, len).map(Write::finish).ok_or(Error::NotInvertible);
    }
    job.on_this_thread(options, len).map(Write::finish).ok_or(Error::NotInvertible)
}

/// The length of all views that have one. If none has, they stand for a single element.
#[inline(always)]
fn common_len(inputs: &impl Extent, output: &impl Extent) -> Result<usize, Error> {
    const ANY: usize = usize::MAX;
    let lens = |expected| [output.len(expected), inputs.len(expected)].into_iter();
    let expected = lens(ANY).find(|&len| len != ANY).unwrap_or(1);
    match lens(expected).find(|&len| len != expected) {
        Some(found) => Err(Error::LengthMismatch { expected, found }),
        None => Ok(expected),
    }
}

/// Gives the calling function a local that is aligned as a register. Only then does the compiler
/// align the registers that it spills, half of which would otherwise cross a cache line.
#[inline(always)]
fn align_stack<S: Simd, T: Float>() {
    core::hint::black_box(&mut core::mem::MaybeUninit::<Lanes<S, T>>::uninit());
}

/// A kernel with views of one length. Its methods give `None` if an element has no result, and the
/// output cannot say so.
struct Job<T, F, R, W> {
    kernel: F,
    inputs: R,
    output: W,
    scalar: PhantomData<T>,
}

impl<T: Float, F: Kernel<T>, R: Read<F::Inputs, T>, W: Write<F::Output, T>> Job<T, F, R, W> {
    const IS_IN_PLACE: bool = {
        assert!(
            R::PARTS_IN_PLACE & W::PARTS_WITHOUT_OLD == 0,
            "an update in place needs an output that holds values: not a reduction, nor `Option`s"
        );
        R::PARTS_IN_PLACE != 0
    };

    #[cfg(feature = "rayon")]
    fn in_parallel(self, options: Options, len: usize) -> Option<W> {
        /// About ten microseconds of the cheapest kernel: more than handing it over costs.
        const TASK: usize = 16_384;
        if len <= TASK {
            return self.on_this_thread(options, len);
        }
        let middle = (len / 2).next_multiple_of(64);
        let (first, second) = self.output.split_at(middle);
        let early = Self { inputs: self.inputs.clone().cut(0..middle), output: first, ..self };
        let late = Self { inputs: self.inputs.cut(middle..len), output: second, ..self };
        let (first, second) = rayon::join(
            || early.in_parallel(options, middle),
            || late.in_parallel(options, len - middle),
        );
        let mut output = first?;
        output.absorb(second?);
        Some(output)
    }

    #[inline(always)]
    fn on_this_thread(mut self, options: Options, len: usize) -> Option<W> {
        if const { F::INLINED } {
            with_best_of!(level(), options.limit, wide: true, simd => self.sweep(simd, len))
        } else {
            for cursor in (0..len).map(Single) {
                let outcome = self.kernel.run(cursor, self.read(cursor));
                self.write(cursor, &Maybe { value: outcome.value, is_some: outcome.is_some })?;
            }
            Some(self.output)
        }
    }

    #[inline(always)]
    fn sweep<S: Simd>(mut self, simd: S, len: usize) -> Option<W> {
        /// From this length on, alignment gains more than an extra partial block costs.
        const WORTH_ALIGNING: usize = 1024;
        let lanes = Lanes::<S, T>::LEN;
        // A store across two cache lines costs as much as two.
        let head = self.output.before_alignment(size_of::<Lanes<S, T>>());
        let blocks = if Self::MAY_OVERLAP {
            if len < lanes { 0..0 } else { head..len }
        } else {
            // The order of a sum must not depend on an address.
            let head = if len >= WORTH_ALIGNING && W::IS_IDEMPOTENT { head } else { 0 };
            head..len - (len - head) % lanes
        };
        if !Self::MAY_OVERLAP && blocks.start > 0 {
            self.partial_block(simd, 0..blocks.start)?;
        }
        if blocks.end > 0 {
            self = self.full_blocks(simd, blocks.clone(), len)?;
        }
        if blocks.end < len {
            self.partial_block(simd, blocks.end..len)?;
        }
        Some(self.output)
    }

    /// Whether an element may be computed twice.
    const MAY_OVERLAP: bool = !Self::IS_IN_PLACE && W::IS_IDEMPOTENT;

    /// The hot loop, over whole blocks that fill `range`. If they may overlap, the first and the
    /// last do, and so they cover all from zero to the end of `range`.
    #[inline(always)]
    fn full_blocks<S: Simd>(self, simd: S, range: Range<usize>, len: usize) -> Option<Self> {
        simd.vectorize(
            #[inline(always)]
            move || {
                align_stack::<S, T>();
                let (lanes, end) = (Lanes::<S, T>::LEN, range.end);
                // Local copies of known length: no store can change them, and no bounds are checked.
                let (inputs, output) = (self.inputs.cut(0..len), self.output.cut(0..len));
                let mut job = Self { inputs, output, ..self };
                assert!(lanes <= end && end <= len);
                let last = end - lanes;
                let (mut place, mut next) = match range.start {
                    head if Self::MAY_OVERLAP && head > 0 => (0, head),
                    head => (head, head + lanes),
                };
                loop {
                    let untransposed = F::AFFINE && R::IS_ROWS && W::IS_ROWS;
                    let cursor = Full { simd, start: place.min(last), untransposed };
                    let results = job.compute(cursor, job.read(cursor), lanes);
                    job.write(cursor, &results)?;
                    if place >= last {
                        return Some(job);
                    }
                    (place, next) = (next, next + lanes);
                }
            },
        )
    }

    /// Fewer elements than a register holds. They too are computed in lanes, so that a result does
    /// not depend on its place in the batch. Spare lanes repeat the last element.
    #[inline(always)]
    fn partial_block<S: Simd>(&mut self, simd: S, range: Range<usize>) -> Option<()> {
        simd.vectorize(
            #[inline(always)]
            move || {
                let cursor = Full { simd, start: range.start, untransposed: false };
                let mut operands = shape::zero::<F::Inputs, Lanes<S, T>>();
                for (lane, index) in range.clone().enumerate() {
                    let one = self.read_one(index);
                    operands =
                        cursor.with_element::<F::Inputs, T>(&operands, u32::MAX << lane, &one);
                }
                let results = self.compute(cursor, operands, range.len());
                for (lane, index) in range.enumerate() {
                    let one = Full::<S>::element::<Option<F::Output>>(&results, lane);
                    self.write_one(index, &one)?;
                }
                Some(())
            },
        )
    }

    /// Runs the kernel, and then computes the rare ones of the first `count` lanes again.
    #[inline(always)]
    fn compute<S: Simd>(
        &self,
        cursor: Full<S>,
        operands: Operands<F, T, Lanes<S, T>>,
        count: usize,
    ) -> Results<F, T, Lanes<S, T>> {
        let outcome = self.kernel.run(cursor, operands);
        let is_some = if F::CAN_FAIL { outcome.is_some } else { Lanes::<S, T>::mask(true) };
        let mut results = Maybe { value: outcome.value, is_some };
        if const { F::HAS_RARE } {
            let mut rare = <Full<S> as Cursor<T>>::bits(outcome.is_rare) & ((1 << count) - 1);
            while rare != 0 {
                let lane = rare.trailing_zeros() as usize;
                let index = cursor.start + lane;
                // Copies, since lending the views would keep them in memory throughout the loop.
                let old = Self::IS_IN_PLACE.then(|| self.output.old(Single(index)));
                let one = Self::rare(self.inputs.clone(), old, index);
                results = cursor.with_element::<Option<F::Output>, T>(&results, 1 << lane, &one);
                results.is_some = if F::CAN_FAIL { results.is_some } else { is_some };
                rare &= rare - 1;
            }
        }
        results
    }

    #[cold]
    #[inline(never)]
    fn rare(inputs: R, old: Option<<F::Output as Shape>::Of<T>>, index: usize) -> Results<F, T, T> {
        let old = old.unwrap_or_else(shape::zero::<F::Output, T>);
        F::rare(inputs.read::<_, F::Output>(Single(index), &old))
    }

    #[inline(always)]
    fn read<C: Cursor<T>>(&self, cursor: C) -> Operands<F, T, C::Value> {
        let old = match const { Self::IS_IN_PLACE } {
            true => self.output.old(cursor),
            false => shape::zero::<F::Output, C::Value>(),
        };
        self.inputs.read::<C, F::Output>(cursor, &old)
    }

    #[inline(always)]
    fn write<C: Cursor<T>>(&mut self, cursor: C, results: &Results<F, T, C::Value>) -> Option<()> {
        if const { F::CAN_FAIL && !W::TAKES_NONE } && C::Value::any(!results.is_some) {
            return None;
        }
        self.output.write(cursor, &results.value, results.is_some);
        Some(())
    }

    /// [`Self::read`] for one element, which the instruction sets may share.
    #[inline]
    fn read_one(&self, index: usize) -> Operands<F, T, T> {
        self.read(Single(index))
    }

    #[inline]
    fn write_one(&mut self, index: usize, result: &Results<F, T, T>) -> Option<()> {
        self.write(Single(index), result)
    }
}
