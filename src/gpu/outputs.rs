//! What a call on a device can write.

use clifford_core::batch::{Item, Picks, Shape, Sum, Value, for_tuples};

use super::Buffer;
use super::call::Call;
use super::kernel::Form;

/// Where a device writes elements of the [`Shape`] `S`.
///
/// It is `&mut Buffer<X>`, where `X` may be an `Option`, a [`Scatter`], a [`Sum`] into a buffer of one
/// element, [`Least`], [`Greatest`], or for a tuple a tuple of outputs.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an output of `{S}` on a GPU",
    note = "pass `&mut buffer` from `gpu.upload(..)` or `gpu.zeroed(..)`, of the type that the function returns"
)]
pub trait Output<S: Shape> {
    /// A bit for each part that has no old value to read.
    #[doc(hidden)]
    const PARTS_WITHOUT_OLD: u32 = u32::MAX;

    #[doc(hidden)]
    fn describe(&self, call: &mut Call);
}

#[diagnostic::do_not_recommend]
impl<S: Shape, X: Value<f32> + Item<S, f32>> Output<S> for &mut Buffer<X> {
    const PARTS_WITHOUT_OLD: u32 = if <X as Item<S, f32>>::TAKES_NONE { u32::MAX } else { 0 };

    fn describe(&self, call: &mut Call) {
        const { assert!(Buffer::<X>::WIDTH == S::LEN + <X as Item<S, f32>>::TAKES_NONE as usize) };
        call.add(
            if <X as Item<S, f32>>::TAKES_NONE { Form::Optional } else { Form::Write },
            S::LEN,
        );
        call.bind(self);
    }
}

/// The output whose element `i` goes to `table[indices[i]]`, as a batch's [`Scatter`](crate::batch::Scatter).
///
/// The indices are checked on the device, so one that is past the end shows at the next wait.
#[derive(Debug)]
pub struct Scatter<'a, X, I, const ADDS: bool> {
    table: &'a mut Buffer<X>,
    indices: &'a Buffer<I>,
}

impl<'a, X, I> Scatter<'a, X, I, false> {
    /// Each result replaces its entry. Where an index repeats, the last one is stored.
    pub fn store(table: &'a mut Buffer<X>, indices: &'a Buffer<I>) -> Self {
        Self { table, indices }
    }
}

impl<'a, X, I> Scatter<'a, X, I, true> {
    /// Each result is added to its entry. The order is not fixed, so floats may round differently in each run.
    pub fn add(table: &'a mut Buffer<X>, indices: &'a Buffer<I>) -> Self {
        Self { table, indices }
    }
}

impl<S: Shape, X: Value<f32>, I: Value<f32> + Picks<X, S, f32>, const ADDS: bool> Output<S>
    for Scatter<'_, X, I, ADDS>
{
    fn describe(&self, call: &mut Call) {
        const { assert!(Buffer::<X>::WIDTH == I::Entry::LEN) };
        const {
            assert!(
                !ADDS || I::Entry::IS_REAL || X::IS_INTEGER && I::Entry::LEN == 1,
                "a GPU adds up integers of at most 32 bits, and values of nothing but floats"
            );
        }
        let count = Buffer::<I>::WIDTH;
        call.add(
            if ADDS { Form::Add(count, I::Entry::IS_REAL) } else { Form::Store(count) },
            I::Entry::LEN,
        );
        call.bind_table(self.table);
        call.bind(self.indices);
        if !ADDS {
            call.reserve(self.table.len(), 0);
        }
    }
}

impl<S: Shape, X: Value<f32> + Item<S, f32>> Output<S> for Sum<'_, Buffer<X>> {
    fn describe(&self, call: &mut Call) {
        const {
            assert!(
                S::IS_REAL && Buffer::<X>::WIDTH == S::LEN,
                "a `Sum` is of floats; cast an integer to one"
            )
        };
        call.add(Form::Sum, S::LEN);
        call.bind_with_length(self.0, 1);
        call.reserve(0, 2 * S::LEN);
    }
}

/// The output that sets a buffer of one element to the index and the value of the least result, or to
/// `None` if there is none. It skips each `None` and NaN. Of equal results, the first wins.
#[derive(Debug)]
pub struct Least<'a>(pub &'a mut Buffer<Option<(usize, f32)>>);

/// As [`Least`], for the greatest result.
#[derive(Debug)]
pub struct Greatest<'a>(pub &'a mut Buffer<Option<(usize, f32)>>);

macro_rules! searches {
    ($($Name:ident $is_greatest:literal),*) => {$(
        impl<S: Shape<Plain<f32> = f32>> Output<S> for $Name<'_> {
            fn describe(&self, call: &mut Call) {
                call.add(Form::Best($is_greatest), 1);
                call.bind_with_length(self.0, 1);
                call.reserve(0, 2);
            }
        }
    )*};
}

searches!(Least false, Greatest true);

macro_rules! tuple {
    ($($i:tt $S:ident $X:ident),*) => {
        impl<$($S: Shape, $X: Output<$S>),*> Output<($($S,)*)> for ($($X,)*) {
            const PARTS_WITHOUT_OLD: u32 = $((($X::PARTS_WITHOUT_OLD != 0) as u32) << $i)|*;

            fn describe(&self, call: &mut Call) {
                $(self.$i.describe(call);)*
            }
        }
    };
}

for_tuples!(tuple);
