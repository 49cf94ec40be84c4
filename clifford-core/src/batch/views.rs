//! What counts as a batch, and what the engine asks of one.

use core::ops::Range;

use super::cursor::{Cursor, Mask};
use super::{Float, InstructionSet, Shape, shape};

/// A batch to read, whose elements have the [`Shape`] `S` and the scalar `T`.
///
/// It is `&[X]`, `&[X; N]`, `&Vec<X>`, `&Soa<X>`, [`Columns`](super::Columns),
/// [`Splat`](super::Splat), [`Gather`](super::Gather), [`Padded`](super::Padded), what `fields!`
/// gives, [`InPlace`](super::InPlace), or for a tuple a tuple of inputs.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a batch of `{S}` over `{T}`",
    note = "pass `&slice`, `&soa` or `Splat(value)` of a type with named fields over `f32` or `f64`"
)]
pub trait Input<S: Shape, T> {
    #[doc(hidden)]
    fn view(self) -> impl Read<S, T>;
}

/// A batch to write, whose elements have the [`Shape`] `S` and the scalar `T`.
///
/// It is `&mut [X]`, `&mut [X; N]`, `&mut Vec<X>`, `&mut Soa<X>`, [`Columns`](super::Columns),
/// [`Padded`](super::Padded), what `fields!` gives, [`Sum`](super::Sum), [`Least`](super::Least),
/// [`Greatest`](super::Greatest), or for a tuple a tuple of outputs. In a slice, an array or a
/// `Vec`, `X` may be an `Option`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a batch to write `{S}` over `{T}` into",
    note = "pass `&mut slice` or `&mut soa` of the type that the operation returns"
)]
pub trait Output<S: Shape, T: Float>: Sized {
    #[doc(hidden)]
    const IS_PARALLEL: bool = false;

    #[doc(hidden)]
    fn view(self) -> (impl Write<S, T>, Options);
}

/// How many elements a view has. The defaults are those of a view that fits any length.
pub trait Extent: Send + Sync + Sized {
    /// `expected`, or a length that differs from it.
    #[inline(always)]
    fn len(&self, expected: usize) -> usize {
        expected
    }

    /// The elements in `range`.
    #[inline(always)]
    fn cut(self, _range: Range<usize>) -> Self {
        self
    }
}

/// Elements of the shape `S` that can be read.
pub trait Read<S: Shape, T>: Extent + Clone {
    /// Whether they go through [`Cursor::load_rows`] as a whole.
    const IS_ROWS: bool = false;
    /// A bit for each part of the output whose old value is read.
    const PARTS_IN_PLACE: u32 = 0;

    /// `old` is the output as it was, or zero if no input reads that.
    fn read<C: Cursor<T>, O: Shape>(&self, cursor: C, old: &O::Of<C::Value>) -> S::Of<C::Value>;
}

/// Takes elements of the shape `S`.
pub trait Write<S: Shape, T>: Extent {
    /// Whether they go through [`Cursor::store_rows`] as a whole.
    const IS_ROWS: bool = false;
    /// Whether an element may have no result.
    const TAKES_NONE: bool = false;
    /// Whether it is harmless to write an element twice.
    const IS_IDEMPOTENT: bool = true;
    /// A bit for each part that has no old value to read.
    const PARTS_WITHOUT_OLD: u32 = 0;

    /// Two views for two threads.
    fn split_at(self, middle: usize) -> (Self, Self);
    fn write<C: Cursor<T>>(&mut self, cursor: C, value: &S::Of<C::Value>, is_some: Mask<C, T>);

    /// The elements as they are before [`Self::write`].
    #[inline(always)]
    fn old<C: Cursor<T>>(&self, _cursor: C) -> S::Of<C::Value> {
        shape::zero::<S, C::Value>()
    }

    /// How many elements come before the first that is aligned for a register of `bytes`.
    #[inline(always)]
    fn before_alignment(&self, _bytes: usize) -> usize {
        0
    }

    /// Takes over what a reduction has found in the second view of [`Self::split_at`].
    fn absorb(&mut self, _later: Self) {}

    /// Hands over the result of a reduction.
    #[inline(always)]
    fn finish(self) {}
}

/// How an output wants to be computed.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub(super) limit: Option<InstructionSet>,
}

/// An output that is computed with no better instruction set than the one given.
///
/// Sets with FMA round less often, so limit them where machines must agree to the last bit.
#[derive(Debug)]
pub struct Limited<O>(pub O, pub InstructionSet);

impl<S: Shape, T: Float, O: Output<S, T>> Output<S, T> for Limited<O> {
    const IS_PARALLEL: bool = O::IS_PARALLEL;

    #[inline(always)]
    fn view(self) -> (impl Write<S, T>, Options) {
        (self.0.view().0, Options { limit: Some(self.1) })
    }
}

/// An output that rayon's threads compute together. A short one stays on the calling thread.
#[cfg(feature = "rayon")]
#[derive(Debug)]
pub struct Parallel<O>(pub O);

#[cfg(feature = "rayon")]
impl<S: Shape, T: Float, O: Output<S, T>> Output<S, T> for Parallel<O> {
    const IS_PARALLEL: bool = true;

    #[inline(always)]
    fn view(self) -> (impl Write<S, T>, Options) {
        self.0.view()
    }
}
