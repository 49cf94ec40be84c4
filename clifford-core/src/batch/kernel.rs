//! What is computed for each tile, and the call that runs it over batches.
//!
//! All that is here is compiled in the user's crate, so it does as little as it can.

#![expect(unsafe_code, reason = "views hold no types, so that the runner is compiled only once")]

use core::marker::PhantomData;

use super::lanes::{Lanes, Supported, with_lanes};
use super::runner::{self, Job, Work};
use super::tile::{Lane, Ports, Signature, Signed, Tile};
use super::views::Views;
use super::{Float, Input, Output, Shape};
use crate::Error;
use crate::elementary::Elementary;
use crate::generated::Rows;

/// A fused function, as its batch form sees it.
pub trait Formula<T> {
    /// The shapes of the parameters, as nested pairs that end in `()`.
    type Inputs: Shape;
    /// The shape of the result, without the `Option` of a function that can fail.
    type Output: Shape;
    /// Its ports, and what it may do.
    const SIGNATURE: Signature<'static>;

    /// The function on all `rows`. It must be inlined, to be compiled for each instruction set.
    fn lanes<V: Elementary>(rows: &mut impl Rows<V>);

    /// The function on one element that is rare.
    fn single(_element: Lane<'_, T>) {}
}

/// `out[i] = F(inputs[i])` for each `i`.
///
/// # Errors
/// If the lengths differ, or an element has no result and `out` cannot say so.
#[inline]
pub fn run<F: Formula<T>, T: Float>(
    inputs: impl Input<F::Inputs, T>,
    out: impl Output<F::Output, T>,
) -> Result<(), Error> {
    with_views(inputs, out, &|describe| run_kernel(&Fused::<F, T>(PhantomData), describe))
}

/// A formula that may carry data, such as a versor's matrix.
pub(super) trait Kernel<T>: Signed + Sync {
    fn lanes<V: Lanes<Scalar = T>>(&self, rows: &mut impl Rows<V>);

    fn single(_element: Lane<'_, T>) {}
}

struct Fused<F, T>(PhantomData<fn(F, T)>);

impl<F: Formula<T>, T> Signed for Fused<F, T> {
    const SIGNATURE: Signature<'static> = {
        assert!(F::SIGNATURE.rows(F::SIGNATURE.outputs) == F::Output::LEN);
        assert!(F::SIGNATURE.rows(F::SIGNATURE.ports.len()) == F::Output::LEN + F::Inputs::LEN);
        F::SIGNATURE
    };
}

impl<F: Formula<T>, T> Kernel<T> for Fused<F, T> {
    #[inline(always)]
    fn lanes<V: Lanes>(&self, rows: &mut impl Rows<V>) {
        F::lanes::<V>(rows);
    }

    fn single(element: Lane<'_, T>) {
        F::single(element);
    }
}

/// Adds the views of an output and its inputs, which are of the scalar `T`.
pub(super) struct Describe<'a, T>(&'a mut dyn FnMut(&mut Views<'_>), PhantomData<T>);

impl<'a, T> Describe<'a, T> {
    /// # Safety
    /// `U` must be `T`.
    #[inline(always)]
    pub(super) unsafe fn cast<U>(self) -> Describe<'a, U> {
        Describe(self.0, PhantomData)
    }
}

/// Gives `run` the means to view the batches. Only this is compiled for each layout.
#[inline(always)]
pub(super) fn with_views<T: Float, S: Shape, R: Shape, I: Input<S, T>, O: Output<R, T>>(
    inputs: I,
    mut out: O,
    run: &dyn Fn(Describe<'_, T>) -> Result<(), Error>,
) -> Result<(), Error> {
    const {
        assert!(
            I::PARTS_IN_PLACE & O::PARTS_WITHOUT_OLD == 0,
            "an update in place needs an output that holds values: not a reduction, nor `Option`s"
        );
    }
    let describe = &mut |views: &mut Views<'_>| {
        out.describe(views);
        views.end_output(O::IS_PARALLEL);
        inputs.describe::<R>(views);
    };
    run(Describe(describe, PhantomData))
}

pub(super) fn run_kernel<T: Float, K: Kernel<T>>(
    kernel: &K,
    describe: Describe<'_, T>,
) -> Result<(), Error> {
    run_with_shortcut(kernel, describe, None)
}

pub(super) fn run_with_shortcut<T: Float, K: Kernel<T>>(
    kernel: &K,
    describe: Describe<'_, T>,
    shortcut: Option<runner::Shortcut<'_>>,
) -> Result<(), Error> {
    let signature = const {
        assert!(
            runner::fits(&K::SIGNATURE, size_of::<T>()),
            "this element is too wide for a batch; call the function in a loop"
        );
        &K::SIGNATURE
    };
    let tile = &|set: Supported, ports: Ports| {
        // SAFETY: the runner gives the ports of this signature.
        unsafe {
            if const { K::SIGNATURE.in_lanes } {
                with_lanes!(T, set, on_tile < _, K > (kernel, ports));
            } else {
                on_tile::<T, K>(kernel, ports);
            }
        }
    };
    let single = if const { K::SIGNATURE.has_rare } { K::single } else { |_: Lane<'_, T>| {} };
    // SAFETY: the views are of `T`s, and their batches are borrowed until this returns.
    unsafe { Job::run(&Work { signature, tile, single, shortcut }, describe.0) }
}

/// # Safety
/// As [`Tile::new`].
#[inline(always)]
unsafe fn on_tile<V: Lanes, K: Kernel<V::Scalar>>(kernel: &K, ports: Ports) {
    V::apart(
        #[inline(always)]
        // SAFETY: the caller's.
        move || kernel.lanes::<V>(&mut unsafe { Tile::<K>::new(ports) }),
    );
}
