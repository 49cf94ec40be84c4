//! Runs a kernel over batches: checks the lengths, picks the instruction set, and loops.

use fearless_simd::{Level, Simd};

use super::cursor::{Full, Single, Tail};
use super::lanes::Lanes;
use super::views::{Views, Write};
use super::{Cursor, Float, Output, Shape};
use crate::Error;
use crate::generated::{Kind, Of};

/// A formula for one element of the output.
pub trait Kernel<T>: Copy + Send + Sync {
    /// The kinds that it reads.
    type Inputs: Shape;
    /// The kind that it writes.
    type Output: Kind;
    /// Whether all of `run` is inlined, so that it can be compiled for each instruction set.
    const INLINED: bool = true;
    /// Whether `run` calls `old`, so that no element may be computed twice.
    const READS_OUTPUT: bool = false;
    /// Whether `run` only passes its operand through [`Cursor::affine`].
    const AFFINE: bool = false;

    /// `old` reads the output as it was. `None` says that an element has no inverse.
    fn run<C: Cursor<T>>(
        &self,
        cursor: C,
        inputs: <Self::Inputs as Shape>::Of<C::Value>,
        old: impl FnOnce() -> Of<Self::Output, C::Value>,
    ) -> Option<Of<Self::Output, C::Value>>;
}

/// A set of vector instructions that batches can use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum InstructionSet {
    /// What every processor of the target has: SSE2 on x86-64, NEON on 64-bit Arm.
    Baseline,
    /// AVX2 with FMA.
    Avx2,
    /// AVX-512, as in Ice Lake, Zen 4 and later.
    Avx512,
}

impl InstructionSet {
    /// The best that this processor has. Without `std`, the best that the build's flags allow.
    pub fn detect() -> Self {
        match level() {
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Level::Avx512(_) => Self::Avx512,
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Level::Avx2(_) => Self::Avx2,
            _ => Self::Baseline,
        }
    }
}

#[inline]
pub(crate) fn level() -> Level {
    Level::try_detect().unwrap_or(Level::baseline())
}

/// Runs `$body` with the token of the best [`InstructionSet`] in `$level`, up to an optional
/// `$limit`. It leaves out SSE4.2, which gains too little to be compiled too, and AVX-512 unless
/// the code is `wide`.
macro_rules! with_best_of {
    ($level:expr, $limit:expr, wide: $wide:literal, $simd:ident => $body:expr) => {{
        use $crate::batch::InstructionSet;
        let level: fearless_simd::Level = $level;
        let limit: InstructionSet = Option::unwrap_or($limit, InstructionSet::Avx512);
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        let result = match (level.as_avx512(), level.as_avx2(), level.as_sse2()) {
            (Some($simd), ..) if $wide && limit >= InstructionSet::Avx512 => $body,
            (_, Some($simd), _) if limit >= InstructionSet::Avx2 => $body,
            (.., Some($simd)) => $body,
            _ => unreachable!("the target has SSE2"),
        };
        #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
        let result = {
            let is_free = limit > InstructionSet::Baseline;
            let level = if is_free { level } else { fearless_simd::Level::baseline() };
            fearless_simd::dispatch!(level, $simd => $body)
        };
        result
    }};
}

pub(crate) use with_best_of;

/// How an output wants to be computed.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    limit: Option<InstructionSet>,
}

/// An output that is computed with no better instruction set than the one given.
///
/// Sets with FMA round less often, so limit them where machines must agree to the last bit.
#[derive(Debug)]
pub struct Limited<O>(pub O, pub InstructionSet);

impl<K: Kind, T: Float, O: Output<K, T>> Output<K, T> for Limited<O> {
    const IS_PARALLEL: bool = O::IS_PARALLEL;

    #[inline(always)]
    fn view(self) -> (impl Write<K, T>, Options) {
        (self.0.view().0, Options { limit: Some(self.1) })
    }
}

/// An output that rayon's threads compute together. A short one stays on the calling thread.
#[cfg(feature = "rayon")]
#[derive(Debug)]
pub struct Parallel<O>(pub O);

#[cfg(feature = "rayon")]
impl<K: Kind, T: Float, O: Output<K, T>> Output<K, T> for Parallel<O> {
    const IS_PARALLEL: bool = true;

    #[inline(always)]
    fn view(self) -> (impl Write<K, T>, Options) {
        self.0.view()
    }
}

#[cfg(feature = "rayon")]
pub(super) fn run_in_parallel<T: Float, F: Kernel<T>>(
    options: Options,
    kernel: F,
    inputs: impl Views<F::Inputs, T>,
    output: impl Write<F::Output, T>,
) -> Result<(), Error> {
    /// About ten microseconds of the cheapest kernel: more than handing it over costs.
    const TASK: usize = 16_384;
    let len = common_len::<T, F>(&inputs, &output)?;
    if len <= TASK {
        return run(options, kernel, inputs, output);
    }
    let middle = (len / 2).next_multiple_of(64);
    let (first, second) = output.split_at(middle);
    let (early, late) = (inputs.clone().cut(0..middle), inputs.cut(middle..len));
    let (first, second) = rayon::join(
        || run_in_parallel(options, kernel, early, first),
        || run_in_parallel(options, kernel, late, second),
    );
    first.and(second)
}

#[inline(always)]
fn common_len<T, F: Kernel<T>>(
    inputs: &impl Views<F::Inputs, T>,
    output: &impl Write<F::Output, T>,
) -> Result<usize, Error> {
    // The columns of an output may differ among themselves too.
    let expected = output.len(usize::MAX);
    match [output.len(expected), inputs.len(expected)].into_iter().find(|&len| len != expected) {
        Some(found) => Err(Error::LengthMismatch { expected, found }),
        None => Ok(expected),
    }
}

#[inline(always)]
pub(super) fn run<T: Float, F: Kernel<T>>(
    options: Options,
    kernel: F,
    inputs: impl Views<F::Inputs, T>,
    mut output: impl Write<F::Output, T>,
) -> Result<(), Error> {
    let len = common_len::<T, F>(&inputs, &output)?;
    let done = if F::INLINED {
        dispatch(options, kernel, inputs, output, len)
    } else {
        (0..len).try_for_each(|index| step(Single(index), &kernel, &inputs, &mut output))
    };
    done.ok_or(Error::NotInvertible)
}

#[inline(always)]
fn dispatch<T: Float, F: Kernel<T>>(
    options: Options,
    kernel: F,
    inputs: impl Views<F::Inputs, T>,
    output: impl Write<F::Output, T>,
    len: usize,
) -> Option<()> {
    with_best_of!(level(), options.limit, wide: true, simd => sweep(simd, kernel, inputs, output, len))
}

/// From this length on, work in place gains more from alignment than its extra partial step costs.
const WORTH_ALIGNING: usize = 1024;

#[inline(always)]
fn sweep<S: Simd, T: Float, F: Kernel<T>>(
    simd: S,
    kernel: F,
    inputs: impl Views<F::Inputs, T>,
    output: impl Write<F::Output, T>,
    len: usize,
) -> Option<()> {
    simd.vectorize(
        #[inline(always)]
        move || {
            // Local copies of known length: no store can change them, and their bounds checks merge.
            let (kernel, inputs, mut output) = (kernel, inputs.cut(0..len), output.cut(0..len));
            let lanes = Lanes::<S, T>::LEN;
            let untransposed = F::AFFINE && inputs.are_rows() && output.is_rows();
            // A store across two cache lines costs as much as two.
            let head = output.before_alignment(size_of::<Lanes<S, T>>());
            let mut rest = [0..len, 0..0];
            if F::READS_OUTPUT {
                let head = if len >= WORTH_ALIGNING { head } else { 0 };
                let mut start = head;
                while start + lanes <= len {
                    step(Full { simd, start, untransposed }, &kernel, &inputs, &mut output)?;
                    start += lanes;
                }
                rest = [0..head, start..len];
            } else if let Some(last) = len.checked_sub(lanes) {
                // The first and the last step overlap their neighbours, and write the same again.
                let (mut place, mut next) = (0, if head == 0 { lanes } else { head });
                loop {
                    let start = place.min(last);
                    step(Full { simd, start, untransposed }, &kernel, &inputs, &mut output)?;
                    if start == last {
                        return Some(());
                    }
                    (place, next) = (next, next + lanes);
                }
            }
            for part in rest.into_iter().filter(|part| !part.is_empty()) {
                let cursor = Tail { simd, start: part.start, count: part.len() };
                step(cursor, &kernel, &inputs, &mut output)?;
            }
            Some(())
        },
    )
}

#[inline(always)]
fn step<T, F: Kernel<T>>(
    cursor: impl Cursor<T>,
    kernel: &F,
    inputs: &impl Views<F::Inputs, T>,
    output: &mut impl Write<F::Output, T>,
) -> Option<()> {
    let value = kernel.run(
        cursor,
        inputs.read(cursor),
        #[inline(always)]
        || output.read(cursor),
    )?;
    output.write(cursor, &value);
    Some(())
}
