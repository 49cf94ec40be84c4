//! A generated type apart from its scalar: which blades it stores, and where.

use core::borrow::Borrow;
use core::marker::PhantomData;

use super::order::Order;
use super::{Constants, Ratio, Spec};
use crate::scalar::signed;
use crate::{Blade, Ring};

/// The blades of a type.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    /// The number of stored coefficients.
    pub len: usize,
    /// Bit `k` is set if grade `k` occurs.
    pub grades: u32,
    /// The bits of each stored blade. Empty for a type on the heap, which stores whole grades.
    pub blades: &'static [u32],
    /// Which stored coefficients belong to the negative of their blade. Empty if none does.
    pub negated: &'static [bool],
    /// The coefficients that take no storage.
    pub constants: &'static [(u32, Ratio)],
    /// Whether the user declared the type. Otherwise it is whole grades in blade order.
    pub declared: bool,
    /// Whether `x ~x = 1` is declared.
    pub unit: bool,
}

impl Layout {
    /// Whole grades in blade order.
    pub const fn graded(len: usize, grades: u32, blades: &'static [u32]) -> Self {
        Self { len, grades, blades, negated: &[], constants: &[], declared: false, unit: false }
    }

    /// Each stored blade, and whether its coefficient is negated.
    #[inline]
    pub fn slots(self, dim: usize) -> impl Iterator<Item = (Blade, bool)> + Clone {
        let listed = self.blades.iter().enumerate().map(move |(i, &bits)| {
            (Blade::from_bits(bits.into()), self.negated.get(i) == Some(&true))
        });
        let unlisted = if self.blades.is_empty() { self.grades } else { 0 };
        listed.chain(Order::new(dim, unlisted).map(|bits| (Blade::from_bits(bits.into()), false)))
    }
}

/// A generated type over every scalar.
pub trait Kind: Sized + 'static {
    /// The algebra that it belongs to.
    type Algebra: Spec;
    /// The type over the scalar `T`.
    type Of<T>;
    /// Its blades.
    const LAYOUT: Layout;

    /// The stored coefficient at `index`.
    fn get<T>(value: &Self::Of<T>, index: usize) -> &T;
    /// The same, to change it.
    fn get_mut<T>(value: &mut Self::Of<T>, index: usize) -> &mut T;
    /// The value with these stored coefficients, asked for in order.
    fn from_fn<T>(coefficient: impl FnMut(usize) -> T) -> Self::Of<T>;

    /// The coefficients that take no storage, as terms.
    #[inline]
    fn constant_terms<T: Ring, C: Constants<T>>() -> impl Iterator<Item = (Blade, T)> + Clone {
        let term = |&(bits, (n, d)): &(u32, Ratio)| (Blade::from_bits(bits.into()), C::ratio(n, d));
        Self::LAYOUT.constants.iter().map(term)
    }

    /// Every term of `value`, zeros included.
    #[inline]
    fn terms<T: Ring, C: Constants<T>>(
        value: &Self::Of<T>,
    ) -> impl Iterator<Item = (Blade, T)> + Clone {
        let stored = Self::LAYOUT.slots(Self::Algebra::DIM).enumerate();
        stored
            .map(move |(i, (blade, negated))| (blade, signed(negated, Self::get(value, i).clone())))
            .chain(Self::constant_terms::<T, C>())
    }

    /// The value that has `coefficient(blade)` on each stored blade.
    #[inline]
    fn from_blades<T: Ring>(mut coefficient: impl FnMut(Blade) -> T) -> Self::Of<T> {
        let mut slots = Self::LAYOUT.slots(Self::Algebra::DIM);
        Self::from_fn(|_| match slots.next() {
            Some((blade, negated)) => signed(negated, coefficient(blade)),
            None => T::from_integer(0),
        })
    }
}

/// The type of kind `K` over the scalar `T`.
pub type Of<K, T> = <K as Kind>::Of<T>;

/// The kind of a result that is a plain scalar. With `GRADES = 0` it is always zero.
#[derive(Debug)]
pub struct Bare<A, const GRADES: u32 = 1>(PhantomData<A>);

/// The kind of a result that is always zero.
pub type Nothing<A> = Bare<A, 0>;

impl<A: Spec, const GRADES: u32> Kind for Bare<A, GRADES> {
    type Algebra = A;
    type Of<T> = T;
    const LAYOUT: Layout = Layout::graded(1, GRADES, &[0]);

    #[inline(always)]
    fn get<T>(value: &T, _: usize) -> &T {
        value
    }

    fn get_mut<T>(value: &mut T, _: usize) -> &mut T {
        value
    }

    #[inline(always)]
    fn from_fn<T>(mut coefficient: impl FnMut(usize) -> T) -> T {
        coefficient(0)
    }
}

/// The kind of a norm or an inner product that is zero for every value of a declared type.
#[derive(Debug)]
pub struct AlwaysZero<A>(PhantomData<A>);

impl<A: Spec> Kind for AlwaysZero<A> {
    type Algebra = A;
    type Of<T> = T;
    const LAYOUT: Layout = Nothing::<A>::LAYOUT;

    fn get<T>(value: &T, _: usize) -> &T {
        value
    }

    fn get_mut<T>(value: &mut T, _: usize) -> &mut T {
        value
    }

    fn from_fn<T>(coefficient: impl FnMut(usize) -> T) -> T {
        Nothing::<A>::from_fn(coefficient)
    }
}

/// Every kind but [`AlwaysZero`]. The scalar `T` puts the test off until a method is called.
#[diagnostic::on_unimplemented(
    message = "this norm or inner product is zero for every value of its type",
    label = "always zero",
    note = "a `Direction` has `length`, `unit` and `dot` for this; of a type of your own, measure the `dual()`"
)]
pub trait Measure<T> {}

#[diagnostic::do_not_recommend]
impl<A, T, const GRADES: u32> Measure<T> for Bare<A, GRADES> {}

/// The right side of an operator in the algebra `A`: a value, a reference to one, or a scalar.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is neither a scalar `{T}` nor an element of this algebra over `{T}`",
    note = "both operands must come from the same `clifford_algebra!` and have the same scalar"
)]
pub trait Operand<A, T> {
    /// The operand's kind.
    type Kind: Kind;
    /// The operand as a value of its kind.
    fn operand(&self) -> impl Borrow<Of<Self::Kind, T>>;
}

impl<A: Spec, T: Clone> Operand<A, T> for T {
    type Kind = A::Scalar;

    #[inline(always)]
    fn operand(&self) -> impl Borrow<Of<A::Scalar, T>> {
        A::Scalar::from_fn(|_| self.clone())
    }
}

/// Coefficients in an array or on the heap.
pub trait Storage<T>: AsRef<[T]> + AsMut<[T]> {
    /// `len` coefficients, asked for in order.
    fn from_fn(len: usize, coefficient: impl FnMut(usize) -> T) -> Self;
}

impl<T, const N: usize> Storage<T> for [T; N] {
    #[inline]
    fn from_fn(_: usize, coefficient: impl FnMut(usize) -> T) -> Self {
        core::array::from_fn(coefficient)
    }
}

#[cfg(feature = "alloc")]
impl<T> Storage<T> for super::Heap<T> {
    #[inline]
    fn from_fn(len: usize, coefficient: impl FnMut(usize) -> T) -> Self {
        (0..len).map(coefficient).collect()
    }
}
