//! What the engine computes for each element.

use core::marker::PhantomData;

use super::cursor::Cursor;
use super::{Float, Shape};
use crate::elementary::Elementary;

/// What a formula gives in lanes.
#[derive(Clone, Copy, Debug)]
pub struct Outcome<X, Mask> {
    /// The result, in the lanes that have one and are not rare.
    pub value: X,
    /// The lanes that have a result.
    pub is_some: Mask,
    /// The lanes that [`Formula::single`] must compute again.
    pub is_rare: Mask,
}

/// The [`Outcome`] for the shape `S` in the lanes `V`.
pub(super) type Computed<S, V> = Outcome<<S as Shape>::Of<V>, <V as Elementary>::Mask>;

/// `value`, which is right in every lane.
#[inline(always)]
pub(super) fn always<X, V: Elementary>(value: X) -> Outcome<X, V::Mask> {
    Outcome { value, is_some: V::mask(true), is_rare: V::mask(false) }
}

/// A fused function, as its batch form sees it.
pub trait Formula<T> {
    /// The shapes of the parameters, as nested pairs that end in `()`.
    type Inputs: Shape;
    /// The shape of the result, without the `Option` of a function that can fail.
    type Output: Shape;
    /// Whether [`Outcome::is_rare`] can be true.
    const HAS_RARE: bool;
    /// Whether an element can have no result.
    const CAN_FAIL: bool;

    /// The function in lanes. All of it must be inlined, to be compiled for each instruction set.
    fn lanes<V: Elementary>(
        inputs: <Self::Inputs as Shape>::Of<V>,
    ) -> Outcome<<Self::Output as Shape>::Of<V>, V::Mask>;

    /// The function on one element, rare or not.
    fn single(
        inputs: <Self::Inputs as Shape>::Plain<T>,
    ) -> Option<<Self::Output as Shape>::Plain<T>>;
}

/// A [`Formula`] that may carry data, such as a versor's matrix.
pub(super) trait Kernel<T: Float>: Copy + Send + Sync {
    type Inputs: Shape;
    type Output: Shape;
    const HAS_RARE: bool = false;
    const CAN_FAIL: bool = false;
    /// Whether all of `run` is inlined, so that it can be compiled for each instruction set.
    const INLINED: bool = true;
    /// Whether `run` only passes its operand through [`Cursor::affine`].
    const AFFINE: bool = false;

    fn run<C: Cursor<T>>(
        &self,
        cursor: C,
        inputs: <Self::Inputs as Shape>::Of<C::Value>,
    ) -> Computed<Self::Output, C::Value>;

    /// The result for an element that `run` has called rare.
    fn rare(_inputs: <Self::Inputs as Shape>::Of<T>) -> <Option<Self::Output> as Shape>::Of<T> {
        unreachable!("the kernel has no rare lanes")
    }
}

/// The kernel of the formula `F`.
pub(super) type Fused<F> = PhantomData<fn(F)>;

impl<T: Float, F: Formula<T>> Kernel<T> for Fused<F> {
    type Inputs = F::Inputs;
    type Output = F::Output;
    const HAS_RARE: bool = F::HAS_RARE;
    const CAN_FAIL: bool = F::CAN_FAIL;

    #[inline(always)]
    fn run<C: Cursor<T>>(
        &self,
        _: C,
        inputs: <F::Inputs as Shape>::Of<C::Value>,
    ) -> Computed<F::Output, C::Value> {
        F::lanes::<C::Value>(inputs)
    }

    #[inline]
    fn rare(inputs: <F::Inputs as Shape>::Of<T>) -> <Option<F::Output> as Shape>::Of<T> {
        Option::<F::Output>::lower::<T>(F::single(F::Inputs::raise::<T>(inputs)))
    }
}
