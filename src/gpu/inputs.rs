//! What a call on a device can read.

use clifford_core::batch::{
    InPlace, InPlacePart, Item, Picks, Required, Shape, Splat, Value, for_tuples,
};

use super::Buffer;
use super::call::Call;
use super::kernel::Form;

/// What a device reads elements of the [`Shape`] `S` from.
///
/// It is `&Buffer<X>`, [`Splat`], [`Gather`], [`InPlace`], [`InPlacePart`], or for a tuple a tuple of inputs.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an input of `{S}` on a GPU",
    note = "pass `&buffer` from `gpu.upload(..)`, or `Splat(value)` for one value for all; a GPU computes in `f32`"
)]
pub trait Input<S: Shape> {
    /// A bit for each part of the output whose old value is read.
    #[doc(hidden)]
    const PARTS_IN_PLACE: u32 = 0;

    /// `O` is the shape of the output.
    #[doc(hidden)]
    fn describe<O: Shape>(&self, call: &mut Call);
}

#[diagnostic::do_not_recommend]
impl<S: Shape, X: Value<f32> + Item<S, f32, Presence = Required>> Input<S> for &Buffer<X> {
    fn describe<O: Shape>(&self, call: &mut Call) {
        const { assert!(Buffer::<X>::WIDTH == S::LEN) };
        call.add(Form::Read, S::LEN);
        call.bind(self);
    }
}

#[diagnostic::do_not_recommend]
impl<S: Shape, X: Item<S, f32, Presence = Required>> Input<S> for Splat<X> {
    fn describe<O: Shape>(&self, call: &mut Call) {
        call.add(Form::Splat, S::LEN);
        self.0.to_slots(&mut |slot| call.words.push(slot.to_bits()));
    }
}

/// The input whose element `i` is `table[indices[i]]`. The indices are as for a batch's
/// [`Gather`](crate::batch::Gather).
///
/// They are checked on the device, so one that is past the end shows at the next wait.
#[derive(Debug)]
pub struct Gather<'a, X, I> {
    table: &'a Buffer<X>,
    indices: &'a Buffer<I>,
}

impl<'a, X, I> Gather<'a, X, I> {
    /// Picks from `table`.
    pub fn new(table: &'a Buffer<X>, indices: &'a Buffer<I>) -> Self {
        Self { table, indices }
    }
}

impl<S: Shape, X: Value<f32>, I: Value<f32> + Picks<X, S, f32>> Input<S> for Gather<'_, X, I> {
    fn describe<O: Shape>(&self, call: &mut Call) {
        const { assert!(Buffer::<X>::WIDTH == I::Entry::LEN) };
        call.add(Form::Gather(Buffer::<I>::WIDTH), I::Entry::LEN);
        call.bind_table(self.table);
        call.bind(self.indices);
    }
}

impl<S: Shape> Input<S> for InPlace {
    const PARTS_IN_PLACE: u32 = u32::MAX;

    fn describe<O: Shape>(&self, call: &mut Call) {
        call.add(Form::Old(const { Self::first::<S, O>() }), S::LEN);
    }
}

impl<S: Shape, const INDEX: usize> Input<S> for InPlacePart<INDEX> {
    const PARTS_IN_PLACE: u32 = 1 << INDEX;

    fn describe<O: Shape>(&self, call: &mut Call) {
        call.add(Form::Old(const { Self::first::<S, O>() }), S::LEN);
    }
}

/// A parameter that is a slice.
#[derive(Debug)]
pub struct Shared<'a, X>(pub &'a Buffer<X>);

impl<X: Value<f32>> Input<()> for Shared<'_, X> {
    fn describe<O: Shape>(&self, call: &mut Call) {
        call.add(Form::Shared, Buffer::<X>::WIDTH);
        call.bind_table(self.0);
    }
}

impl Input<()> for () {
    fn describe<O: Shape>(&self, _: &mut Call) {}
}

macro_rules! tuple {
    ($($i:tt $S:ident $X:ident),*) => {
        impl<$($S: Shape, $X: Input<$S>),*> Input<($($S,)*)> for ($($X,)*) {
            const PARTS_IN_PLACE: u32 = $($X::PARTS_IN_PLACE)|*;

            fn describe<O: Shape>(&self, call: &mut Call) {
                $(self.$i.describe::<O>(call);)*
            }
        }
    };
}

for_tuples!(tuple);
