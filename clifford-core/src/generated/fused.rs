//! What the formulas of fused functions call.

use super::Kind;
use crate::elementary::Elementary;

/// Where a formula reads its inputs and writes its outputs: the lanes of a batch, or one element.
///
/// The numbers of a parameter or a result lie in *ports*, one for each part that is no tuple. Those
/// of the result come first. A truth value is the number 1 or 0.
pub trait Rows<V: Elementary> {
    /// The place of the current elements of the port `P`.
    type Port<const P: usize>;

    /// Finds that place.
    fn port<const P: usize>(&self) -> Self::Port<P>;
    /// The number at `slot` of `port`. It is the `nth` of those that the formula reads.
    fn get<const P: usize>(&self, port: &Self::Port<P>, slot: usize, nth: usize) -> V;
    /// Sets the number at `slot` of `port`, which is the `nth` of the result.
    fn set<const P: usize>(&mut self, port: &Self::Port<P>, slot: usize, nth: usize, value: V);
    /// The same for a truth value.
    #[inline(always)]
    fn set_truth<const P: usize>(
        &mut self,
        port: &Self::Port<P>,
        slot: usize,
        nth: usize,
        truth: V::Mask,
    ) {
        self.set::<P>(port, slot, nth, from_truth(truth));
    }
    /// Says which lanes have a result, and which of them the formula does not answer.
    fn judge(&mut self, is_some: V::Mask, is_rare: V::Mask);
    /// Whether the ports whose bits are set hold what they did before the last [`Self::advance`].
    fn repeats(&self, ports: u64) -> bool;
    /// Goes to the next elements, if there are any.
    fn advance(&mut self) -> bool;
}

/// The [`Rows`] of a single call.
#[derive(Debug)]
pub struct Single<T, const INPUTS: usize, const OUTPUTS: usize> {
    inputs: [T; INPUTS],
    /// The numbers of the result.
    pub outputs: [T; OUTPUTS],
    /// Whether there is a result.
    pub is_some: bool,
    /// Whether the formula does not answer these inputs.
    pub is_rare: bool,
}

impl<T: Elementary, const INPUTS: usize, const OUTPUTS: usize> Single<T, INPUTS, OUTPUTS> {
    /// With the numbers that the formula reads.
    #[inline(always)]
    pub fn new(inputs: [T; INPUTS]) -> Self {
        Self { inputs, outputs: [T::from_integer(0); OUTPUTS], is_some: true, is_rare: false }
    }
}

impl<T: Elementary, const INPUTS: usize, const OUTPUTS: usize> Rows<T>
    for Single<T, INPUTS, OUTPUTS>
{
    type Port<const P: usize> = ();

    #[inline(always)]
    fn port<const P: usize>(&self) {}

    #[inline(always)]
    fn get<const P: usize>(&self, (): &(), _: usize, nth: usize) -> T {
        self.inputs[nth]
    }

    #[inline(always)]
    fn set<const P: usize>(&mut self, (): &(), _: usize, nth: usize, value: T) {
        self.outputs[nth] = value;
    }

    #[inline(always)]
    fn judge(&mut self, is_some: T::Mask, is_rare: T::Mask) {
        (self.is_some, self.is_rare) = (T::any(is_some), T::any(is_rare));
    }

    #[inline(always)]
    fn repeats(&self, _: u64) -> bool {
        false
    }

    #[inline(always)]
    fn advance(&mut self) -> bool {
        false
    }
}

/// What a formula gives for one element.
#[derive(Clone, Copy, Debug)]
pub struct Outcome<X> {
    /// The result, if there is one and the inputs are not rare.
    pub value: X,
    /// Whether there is a result.
    pub is_some: bool,
    /// Whether the formula does not answer these inputs.
    pub is_rare: bool,
}

/// A truth value as a number of [`Rows`].
#[inline(always)]
pub fn from_truth<T: Elementary>(truth: T::Mask) -> T {
    T::select(truth, T::number(1.0), T::number(0.0))
}

/// The inverse of [`from_truth`].
#[inline(always)]
pub fn to_truth<T: Elementary>(number: T) -> T::Mask {
    T::less(T::number(0.0), number)
}

/// `yes` where `condition` is true, and `no` elsewhere.
#[inline(always)]
pub fn select_truth<T: Elementary>(condition: T::Mask, yes: T::Mask, no: T::Mask) -> T::Mask {
    (condition & yes) | (!condition & no)
}

/// `a * b`, but zero if either is.
#[inline(always)]
pub fn weigh<T: Elementary>(a: T, b: T) -> T {
    let (zero, product) = (T::number(0.0), T::product(&a, &b));
    // A product that is a number stays, since a dual number that equals zero may have a slope.
    let is_void = (T::equal(a, zero) | T::equal(b, zero)) & is_nan(product);
    T::select(is_void, zero, product)
}

/// The lanes in which `x` is NaN.
#[inline(always)]
pub fn is_nan<T: Elementary>(x: T) -> T::Mask {
    !T::equal(x, x)
}

/// The lanes in which `x` is neither infinite nor NaN.
#[inline(always)]
pub fn is_finite<T: Elementary>(x: T) -> T::Mask {
    T::less_or_equal(T::abs(x), T::max_value())
}

/// Rust's `as`, between two precisions with the same lanes.
#[inline(always)]
pub fn convert<X: Elementary, Y: Elementary>(x: X) -> Y {
    let each = X::to_each(x);
    Y::from_each(Y::each(|lane| each[lane]))
}

/// The lanes in which `x` and `1 / x` are both finite.
#[inline(always)]
pub fn is_invertible<T: Elementary>(x: T) -> T::Mask {
    is_finite(x) & is_finite(T::quotient(&T::number(1.0), &x))
}

/// Runs a part of a long formula in a function of its own.
#[inline(never)]
pub fn apart<R>(work: impl FnOnce() -> R) -> R {
    work()
}

/// The value of a type without named fields, from all of its coefficients.
#[inline]
pub fn from_array<K: Kind, T: Clone>(coefficients: &[T]) -> K::Of<T> {
    K::from_fn(|slot| coefficients[slot].clone())
}
