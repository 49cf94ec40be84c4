//! Inputs that are the old value of the output.

use super::cursor::Cursor;
use super::tuples::first_slots;
use super::views::{Extent, Read};
use super::{Input, Shape};

/// The input that is the output as it was before the call: `step_batch(InPlace, &v, &mut poses)`.
///
/// The program does not build unless both have as many coefficients, and the output stores them.
#[derive(Clone, Copy, Debug)]
pub struct InPlace;

/// As [`InPlace`], for the part `INDEX` of a result that is a tuple: `InPlacePart::<1>`.
#[derive(Clone, Copy, Debug)]
pub struct InPlacePart<const INDEX: usize>;

impl<S: Shape, T> Input<S, T> for InPlace {
    #[inline(always)]
    fn view(self) -> impl Read<S, T> {
        self
    }
}

impl Extent for InPlace {}

impl<S: Shape, T> Read<S, T> for InPlace {
    /// It is read in whatever order the output is written.
    const IS_ROWS: bool = true;
    const PARTS_IN_PLACE: u32 = u32::MAX;

    #[inline(always)]
    fn read<C: Cursor<T>, O: Shape>(&self, _: C, old: &O::Of<C::Value>) -> S::Of<C::Value> {
        const {
            assert!(
                S::LEN == O::LEN,
                "`InPlace` is for a parameter of the result's type; a part of a tuple is `InPlacePart::<0>`"
            );
        }
        S::from_slots(
            #[inline(always)]
            |slot| O::slot(old, slot),
        )
    }
}

impl<S: Shape, T, const INDEX: usize> Input<S, T> for InPlacePart<INDEX> {
    #[inline(always)]
    fn view(self) -> impl Read<S, T> {
        self
    }
}

impl<const INDEX: usize> Extent for InPlacePart<INDEX> {}

impl<S: Shape, T, const INDEX: usize> Read<S, T> for InPlacePart<INDEX> {
    const PARTS_IN_PLACE: u32 = 1 << INDEX;

    #[inline(always)]
    fn read<C: Cursor<T>, O: Shape>(&self, _: C, old: &O::Of<C::Value>) -> S::Of<C::Value> {
        let first = const {
            assert!(
                INDEX < O::PARTS.len() && O::PARTS[INDEX] == S::LEN,
                "`InPlacePart` must name a part of the result that has the parameter's type"
            );
            first_slots::<O>()[INDEX]
        };
        S::from_slots(
            #[inline(always)]
            |slot| O::slot(old, first + slot),
        )
    }
}
