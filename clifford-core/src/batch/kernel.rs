//! What is computed for each tile, and the call that runs it over batches.
//!
//! All that is here is compiled in the user's crate, so it does as little as it can.

#![expect(unsafe_code, reason = "views hold no types, so that the runner is compiled only once")]

use core::marker::PhantomData;

use super::abreast::Abreast;
use super::direct::{Direct, Formed, Forms};
use super::job::{Work, most_memory};
use super::runner::{self, Describe};
use super::short;
use super::tile::{Lane, Ports, Signature, Signed, Tile};
use super::views::Views;
use super::{Float, Input, Output, Shape};
use crate::Error;
use crate::generated::Rows;
use crate::lanes::{Broadcast, Lanes, Supported, Twice, with_lanes};

/// A fused function, as its batch form sees it. It holds the slices that all elements share.
pub trait Formula<T>: Sync {
    /// The shapes of the parameters, as nested pairs that end in `()`.
    type Inputs: Shape;
    /// The shape of the result, without the `Option` of a function that can fail.
    type Output: Shape;
    /// Its ports, and what it may do.
    const SIGNATURE: Signature<'static>;

    /// The function on all `rows`. It must be inlined, to be compiled for each instruction set.
    fn lanes<V: Broadcast<T>>(&self, rows: &mut impl Rows<V>);

    /// The function on one element that is rare.
    fn single(&self, _element: Lane<'_, T>) {}
}

/// `out[i] = F(inputs[i])` for each `i`.
///
/// # Errors
/// If the lengths differ, or an element has no result and `out` cannot say so.
#[inline]
pub fn run<F: Formula<T>, T: Float>(
    formula: F,
    inputs: impl Input<F::Inputs, T>,
    out: impl Output<F::Output, T>,
) -> Result<(), Error> {
    run_kernel(&Fused::<F, T>(formula, PhantomData), inputs, out)
}

/// A formula that may carry data, such as a versor's matrix.
pub(super) trait Kernel<T>: Signed + Sync {
    fn lanes<V: Broadcast<T>>(&self, rows: &mut impl Rows<V>);

    fn single(&self, _element: Lane<'_, T>) {}
}

struct Fused<F, T>(F, PhantomData<fn(T)>);

impl<F: Formula<T>, T> Signed for Fused<F, T> {
    const SIGNATURE: Signature<'static> = {
        assert!(F::SIGNATURE.rows(F::SIGNATURE.outputs) == F::Output::LEN);
        assert!(F::SIGNATURE.rows(F::SIGNATURE.ports.len()) == F::Output::LEN + F::Inputs::LEN);
        F::SIGNATURE
    };
}

impl<F: Formula<T>, T> Kernel<T> for Fused<F, T> {
    #[inline(always)]
    fn lanes<V: Broadcast<T>>(&self, rows: &mut impl Rows<V>) {
        self.0.lanes::<V>(rows);
    }

    fn single(&self, element: Lane<'_, T>) {
        self.0.single(element);
    }
}

/// The forms in which the kernel `K` takes the batches `I` and `O`, of the shapes `S` and `R`.
pub(super) struct FormsOf<K, T, S, R, I, O>(PhantomData<(K, T, S, R, I, O)>);

impl<K: Signed, T: Float, S: Shape, R: Shape, I: Input<S, T>, O: Output<R, T>> Formed
    for FormsOf<K, T, S, R, I, O>
{
    const FORMS: Forms = {
        assert!(
            K::SIGNATURE.outputs == R::PORTS && K::SIGNATURE.ports.len() == R::PORTS + S::PORTS
        );
        assert!(
            I::PARTS_IN_PLACE & O::PARTS_WITHOUT_OLD == 0,
            "an update in place needs an output that holds values: not a reduction, a `Scatter`, nor `Option`s"
        );
        Forms::of::<R>(&K::SIGNATURE, O::FORMS.then(R::PORTS, I::FORMS))
    };
}

/// Each port is rows.
pub(super) struct InRows;

impl Formed for InRows {
    const FORMS: Forms = Forms::ROWS;
}

/// Adds the views of an output and its inputs.
#[inline(always)]
pub(super) fn describe<T: Float, S: Shape, R: Shape, O: Output<R, T>>(
    inputs: &impl Input<S, T>,
    out: &mut O,
    views: &mut Views<'_>,
) {
    out.describe(views);
    views.end_output(O::IS_PARALLEL);
    inputs.describe::<R>(views);
}

/// Unless the kernel is light, only this is compiled for each layout.
#[inline(always)]
pub(super) fn run_kernel<
    K: Kernel<T>,
    T: Float,
    S: Shape,
    R: Shape,
    I: Input<S, T>,
    O: Output<R, T>,
>(
    kernel: &K,
    inputs: I,
    mut out: O,
) -> Result<(), Error> {
    let views = {
        #[inline(always)]
        |views: &mut Views<'_>| describe(&inputs, &mut out, views)
    };
    // SAFETY: the views are of `T`s, in these forms, and their batches outlive the call.
    unsafe {
        if const { FormsOf::<K, T, S, R, I, O>::FORMS.are_rows() } {
            run_in_forms::<K, T, InRows>(kernel, views)
        } else {
            run_in_forms::<K, T, FormsOf<K, T, S, R, I, O>>(kernel, views)
        }
    }
}

/// # Safety
/// `describe` must add views of `T`s that offer the forms `F`, and stay valid until this returns.
#[inline(always)]
pub(super) unsafe fn run_in_forms<K: Kernel<T>, T: Float, F: Formed>(
    kernel: &K,
    mut describe: impl FnMut(&mut Views<'_>),
) -> Result<(), Error> {
    // SAFETY: the caller's, and each gives the ports of this signature.
    unsafe {
        if const { short::suits(&K::SIGNATURE) }
            && short::run::<T>(
                (const { &K::SIGNATURE }, F::FORMS),
                #[inline(always)]
                |views| describe(views),
                #[inline(always)]
                |set, ports| with_lanes!(T, set, on_tile::<_, K, F>(kernel, ports)),
            )
        {
            return Ok(());
        }
        by_the_runner::<K, T, F>(kernel, &mut describe)
    }
}

/// # Safety
/// As [`run_in_forms`].
unsafe fn by_the_runner<K: Kernel<T>, T: Float, F: Formed>(
    kernel: &K,
    describe: Describe<'_>,
) -> Result<(), Error> {
    let signature = const {
        assert!(
            most_memory::<T>(&K::SIGNATURE) <= runner::MOST_MEMORY,
            "this element is too wide for a batch; call the function in a loop"
        );
        &K::SIGNATURE
    };
    let tile = &|set: Supported, ports: Ports| {
        // SAFETY: the runner gives the ports of this signature.
        unsafe {
            if const { K::SIGNATURE.in_lanes } {
                with_lanes!(T, set, on_tile::<_, K, F>(kernel, ports));
            } else {
                on_tile::<T, K, F>(kernel, ports);
            }
        }
    };
    let single = &|element: Lane<'_, T>| {
        if const { K::SIGNATURE.has_rare } {
            kernel.single(element);
        }
    };
    // SAFETY: the caller's.
    unsafe { runner::run(&Work { signature, forms: F::FORMS, tile, single }, describe, &mut []) }
}

/// # Safety
/// The ports must be those of `K`, in the forms `F`.
#[inline(always)]
unsafe fn on_tile<V: Lanes, K: Kernel<V::Scalar>, F: Formed>(kernel: &K, ports: Ports) {
    V::apart(
        #[inline(always)]
        // SAFETY: the caller's.
        move || unsafe {
            if const { F::FORMS.are_rows() } {
                on_rows::<V, K, _>(kernel, Tile::<K>::new(ports), Tile::new(ports));
            } else {
                on_rows::<V, K, _>(kernel, Direct::<K, F, V>::new(ports), Direct::new(ports));
            }
        },
    );
}

#[inline(always)]
fn on_rows<V: Lanes, K: Kernel<V::Scalar>, R: Rows<V>>(kernel: &K, mut rows: R, again: R) {
    // Narrower registers are seldom in use, and are not worth the longer build.
    if const { K::SIGNATURE.is_a_chain && size_of::<V>() >= 32 } {
        kernel.lanes::<Twice<V>>(&mut Abreast::new(rows, again));
    } else {
        kernel.lanes::<V>(&mut rows);
    }
}
