//! What counts as a batch, and as its scalar.

use bytemuck::Pod;

use super::direct::Forms;
use super::views::Views;
use super::{InstructionSet, Shape};
use crate::Real;

/// The scalars that batches take: `f32` and `f64`.
pub trait Float: Real + Pod + Send + Sync + sealed::Sealed {}

impl Float for f32 {}
impl Float for f64 {}

mod sealed {
    use crate::batch::{Number, Value};
    use crate::lanes::Registers;

    pub trait Sealed: Registers + Value<Self, Shape = Number> {
        /// The slot that holds these bits. It may be moved, but is no number to compute with.
        fn from_word(word: u32) -> Self;
        fn word(self) -> u32;
    }

    macro_rules! floats {
        ($($T:ty)*) => {$(
            impl Sealed for $T {
                #[inline(always)]
                fn from_word(word: u32) -> Self {
                    Self::from_bits(word as _)
                }

                #[inline(always)]
                fn word(self) -> u32 {
                    self.to_bits() as _
                }
            }
        )*};
    }

    floats!(f32 f64);
}

/// A batch to read, whose elements have the [`Shape`] `S` and the scalar `T`.
///
/// It is `&[X]`, `&[X; N]`, `&Vec<X>`, `&Soa<X>`, [`Columns`](super::Columns),
/// [`Splat`](super::Splat), [`Gather`](super::Gather), [`Padded`](super::Padded), what `fields!`
/// gives, [`InPlace`](super::InPlace), or for a tuple a tuple of inputs.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a batch of `{S}` over `{T}`",
    note = "pass `&slice` or `&soa` of the parameter's type, or `Splat(value)` for one value for all"
)]
pub trait Input<S: Shape, T> {
    /// A bit for each part of the output whose old value is read.
    #[doc(hidden)]
    const PARTS_IN_PLACE: u32 = 0;
    #[doc(hidden)]
    const FORMS: Forms = Forms::ROWS;

    /// Adds views of its slots, which last as long as `self`. `O` is the shape of the output.
    #[doc(hidden)]
    fn describe<O: Shape>(&self, views: &mut Views<'_>);
}

/// A batch to write, whose elements have the [`Shape`] `S` and the scalar `T`.
///
/// It is `&mut [X]`, `&mut [X; N]`, `&mut Vec<X>`, `&mut Soa<X>`, [`Columns`](super::Columns),
/// [`Padded`](super::Padded), what `fields!` gives, [`Sum`](super::Sum), [`Least`](super::Least),
/// [`Greatest`](super::Greatest), [`Scatter`](super::Scatter), `Which`, or for a tuple a tuple of outputs. In a slice, an array or a
/// `Vec`, `X` may be an `Option`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a batch to write `{S}` over `{T}` into",
    note = "pass `&mut slice` or `&mut soa` of the type that the operation returns"
)]
pub trait Output<S: Shape, T: Float>: Sized {
    #[doc(hidden)]
    const IS_PARALLEL: bool = false;
    /// A bit for each part that has no old value to read.
    #[doc(hidden)]
    const PARTS_WITHOUT_OLD: u32 = 0;
    #[doc(hidden)]
    const FORMS: Forms = Forms::ROWS;

    /// Adds views of its slots, which last as long as `self`.
    #[doc(hidden)]
    fn describe(&mut self, views: &mut Views<'_>);
}

/// An output that is computed with no better instruction set than the one given.
///
/// Sets with FMA round less often, so limit them where machines must agree to the last bit.
#[derive(Debug)]
pub struct Limited<O>(pub O, pub InstructionSet);

impl<S: Shape, T: Float, O: Output<S, T>> Output<S, T> for Limited<O> {
    const IS_PARALLEL: bool = O::IS_PARALLEL;
    const PARTS_WITHOUT_OLD: u32 = O::PARTS_WITHOUT_OLD;
    const FORMS: Forms = O::FORMS;

    #[inline(always)]
    fn describe(&mut self, views: &mut Views<'_>) {
        views.limit = views.limit.min(self.1);
        self.0.describe(views);
    }
}

/// An output that rayon's threads compute together. A short one stays on the calling thread.
#[cfg(feature = "rayon")]
#[derive(Debug)]
pub struct Parallel<O>(pub O);

#[cfg(feature = "rayon")]
impl<S: Shape, T: Float, O: Output<S, T>> Output<S, T> for Parallel<O> {
    const IS_PARALLEL: bool = true;
    const PARTS_WITHOUT_OLD: u32 = O::PARTS_WITHOUT_OLD;
    const FORMS: Forms = O::FORMS;

    #[inline(always)]
    fn describe(&mut self, views: &mut Views<'_>) {
        self.0.describe(views);
    }
}
