//! Inputs that are the old value of the output.

use super::direct::{Form, Forms};
use super::views::Views;
use super::{Input, Shape};

/// The input that is the output as it was before the call: `step_batch(InPlace, &v, &mut poses)`.
///
/// The program does not build unless both have as many coefficients, and the output stores them.
#[derive(Clone, Copy, Debug)]
pub struct InPlace;

/// As [`InPlace`], for the part `INDEX` of a result that is a tuple: `InPlacePart::<1>`.
#[derive(Clone, Copy, Debug)]
pub struct InPlacePart<const INDEX: usize>;

const fn forms<S: Shape>() -> Forms {
    if S::PORTS == 1 { Forms::one(Form::Old) } else { Forms::ROWS }
}

impl InPlace {
    /// The first slot of the result `O` that a parameter `S` reads.
    #[doc(hidden)]
    pub const fn first<S: Shape, O: Shape>() -> usize {
        assert!(
            S::LEN == O::LEN,
            "`InPlace` is for a parameter of the result's type; a part of a tuple is `InPlacePart::<0>`"
        );
        0
    }
}

impl<const INDEX: usize> InPlacePart<INDEX> {
    /// As [`InPlace::first`].
    #[doc(hidden)]
    pub const fn first<S: Shape, O: Shape>() -> usize {
        assert!(
            INDEX < O::PARTS.len() && O::PARTS[INDEX] == S::LEN,
            "`InPlacePart` must name a part of the result that has the parameter's type"
        );
        let (mut first, mut part) = (0, 0);
        while part < INDEX {
            (first, part) = (first + O::PARTS[part], part + 1);
        }
        first
    }
}

impl<S: Shape, T> Input<S, T> for InPlace {
    const PARTS_IN_PLACE: u32 = u32::MAX;
    const FORMS: Forms = forms::<S>();

    #[inline(always)]
    fn describe<O: Shape>(&self, views: &mut Views<'_>) {
        views.push_old(const { Self::first::<S, O>() }..S::LEN);
    }
}

impl<S: Shape, T, const INDEX: usize> Input<S, T> for InPlacePart<INDEX> {
    const PARTS_IN_PLACE: u32 = 1 << INDEX;
    const FORMS: Forms = forms::<S>();

    #[inline(always)]
    fn describe<O: Shape>(&self, views: &mut Views<'_>) {
        let first = const { Self::first::<S, O>() };
        views.push_old(first..first + S::LEN);
    }
}
