//! What one element of a batch is, apart from its scalar and from how it is stored.

use crate::Real;
use crate::elementary::Elementary;
use crate::generated::Kind;

/// What one element of a batch is: its type, with `()` for the scalar.
///
/// The shapes are `Point<()>` and every other generated type, `Twist<()>` and `Wrench<()>`,
/// [`Number`], `bool`, and arrays, `Option`s and tuples of up to six shapes.
pub trait Shape: 'static {
    /// The form in lanes, where a `bool` is a mask and an `Option` is a [`Maybe`].
    #[doc(hidden)]
    type Of<V: Elementary>;
    /// The type of one element over the scalar `T`.
    type Plain<T>;
    /// The number of *slots*: the scalars and truth values of an element, in order.
    #[doc(hidden)]
    const LEN: usize;
    /// For a tuple, the number of slots in each part.
    #[doc(hidden)]
    const PARTS: &'static [usize] = &[];

    #[doc(hidden)]
    fn lower<T: Real>(plain: Self::Plain<T>) -> Self::Of<T>;
    #[doc(hidden)]
    fn raise<T: Real>(value: Self::Of<T>) -> Self::Plain<T>;
    /// One slot. A truth value is 1 or 0.
    #[doc(hidden)]
    fn slot<V: Elementary>(value: &Self::Of<V>, slot: usize) -> V;
    /// Asks for the slots in order, with no loop, so that each is a constant once this is inlined.
    #[doc(hidden)]
    fn from_slots<V: Elementary>(slot: impl FnMut(usize) -> V) -> Self::Of<V>;

    /// Visits the slots as `from_slots` does.
    #[doc(hidden)]
    #[inline(always)]
    fn each_slot(mut visit: impl FnMut(usize)) {
        Self::from_slots(
            #[inline(always)]
            |slot| {
                visit(slot);
                0.0_f32
            },
        );
    }
}

/// A shape that is not an `Option`.
pub trait Definite: Shape {}

/// The [`Shape`] of a plain `f32` or `f64`.
#[derive(Debug)]
pub enum Number {}

/// An `Option` in lanes. `value` means nothing where `is_some` is false.
#[derive(Clone, Copy, Debug)]
pub struct Maybe<X, Mask> {
    /// What is in the `Some`.
    pub value: X,
    /// Which lanes are `Some`.
    pub is_some: Mask,
}

/// `lower` and `raise` for a shape that has one form.
macro_rules! same_forms {
    () => {
        #[inline(always)]
        fn lower<T: Real>(plain: Self::Plain<T>) -> Self::Of<T> {
            plain
        }

        #[inline(always)]
        fn raise<T: Real>(value: Self::Of<T>) -> Self::Plain<T> {
            value
        }
    };
}

impl<K: Kind> Definite for K {}

impl<K: Kind> Shape for K {
    type Of<V: Elementary> = <K as Kind>::Of<V>;
    type Plain<T> = <K as Kind>::Of<T>;
    const LEN: usize = K::LAYOUT.len;

    same_forms!();

    #[inline(always)]
    fn slot<V: Elementary>(value: &<K as Kind>::Of<V>, slot: usize) -> V {
        *K::get(value, slot)
    }

    #[inline(always)]
    fn from_slots<V: Elementary>(slot: impl FnMut(usize) -> V) -> <K as Kind>::Of<V> {
        K::from_fn(slot)
    }
}

impl Definite for Number {}

impl Shape for Number {
    type Of<V: Elementary> = V;
    type Plain<T> = T;
    const LEN: usize = 1;

    same_forms!();

    #[inline(always)]
    fn slot<V: Elementary>(value: &V, _: usize) -> V {
        *value
    }

    #[inline(always)]
    fn from_slots<V: Elementary>(mut slot: impl FnMut(usize) -> V) -> V {
        slot(0)
    }
}

impl Definite for bool {}

impl Shape for bool {
    type Of<V: Elementary> = V::Mask;
    type Plain<T> = bool;
    const LEN: usize = 1;

    same_forms!();

    #[inline(always)]
    fn slot<V: Elementary>(value: &V::Mask, _: usize) -> V {
        V::select(*value, V::from_integer(1), V::from_integer(0))
    }

    #[inline(always)]
    fn from_slots<V: Elementary>(mut slot: impl FnMut(usize) -> V) -> V::Mask {
        V::less(V::from_integer(0), slot(0))
    }
}

impl Shape for () {
    type Of<V: Elementary> = ();
    type Plain<T> = ();
    const LEN: usize = 0;

    same_forms!();

    fn slot<V: Elementary>((): &(), slot: usize) -> V {
        crate::generated::out_of_range(slot, 0)
    }

    #[inline(always)]
    fn from_slots<V: Elementary>(_: impl FnMut(usize) -> V) {}
}

impl<S: Shape> Shape for Option<S> {
    type Of<V: Elementary> = Maybe<S::Of<V>, V::Mask>;
    type Plain<T> = Option<S::Plain<T>>;
    const LEN: usize = S::LEN + 1;

    #[inline]
    fn lower<T: Real>(plain: Self::Plain<T>) -> Self::Of<T> {
        let is_some = plain.is_some();
        Maybe { value: plain.map_or_else(zero::<S, T>, S::lower), is_some }
    }

    #[inline]
    fn raise<T: Real>(maybe: Self::Of<T>) -> Self::Plain<T> {
        maybe.is_some.then(|| S::raise(maybe.value))
    }

    #[inline(always)]
    fn slot<V: Elementary>(maybe: &Self::Of<V>, slot: usize) -> V {
        if slot < S::LEN { S::slot(&maybe.value, slot) } else { bool::slot(&maybe.is_some, 0) }
    }

    #[inline(always)]
    fn from_slots<V: Elementary>(mut slot: impl FnMut(usize) -> V) -> Self::Of<V> {
        Maybe { value: part::<S, V>(0, &mut slot), is_some: part::<bool, V>(S::LEN, &mut slot) }
    }
}

impl<S: Shape, const N: usize> Definite for [S; N] {}

impl<S: Shape, const N: usize> Shape for [S; N] {
    type Of<V: Elementary> = [S::Of<V>; N];
    type Plain<T> = [S::Plain<T>; N];
    const LEN: usize = S::LEN * N;

    #[inline]
    fn lower<T: Real>(plain: Self::Plain<T>) -> Self::Of<T> {
        plain.map(S::lower)
    }

    #[inline]
    fn raise<T: Real>(value: Self::Of<T>) -> Self::Plain<T> {
        value.map(S::raise)
    }

    #[inline(always)]
    fn slot<V: Elementary>(value: &Self::Of<V>, slot: usize) -> V {
        S::slot(&value[slot / S::LEN], slot % S::LEN)
    }

    #[inline(always)]
    fn from_slots<V: Elementary>(mut slot: impl FnMut(usize) -> V) -> Self::Of<V> {
        array::<S, V, N>(
            #[inline(always)]
            |index| part::<S, V>(index * S::LEN, &mut slot),
        )
    }
}

/// The `S` whose slots start at `first`.
#[inline(always)]
pub(super) fn part<S: Shape, V: Elementary>(
    first: usize,
    slot: &mut impl FnMut(usize) -> V,
) -> S::Of<V> {
    S::from_slots(
        #[inline(always)]
        |place| slot(first + place),
    )
}

/// The `S` whose slots are all zero.
#[inline(always)]
pub(super) fn zero<S: Shape, V: Elementary>() -> S::Of<V> {
    let zero = V::from_integer(0);
    S::from_slots(
        #[inline(always)]
        |_| zero,
    )
}

/// As `core::array::from_fn`, which might stay a loop, or a call outside the instruction set.
#[inline(always)]
pub(super) fn array<S: Shape, V: Elementary, const N: usize>(
    mut element: impl FnMut(usize) -> S::Of<V>,
) -> [S::Of<V>; N] {
    let zero = V::from_integer(0);
    let mut all = core::array::from_fn(|_| S::from_slots(|_| zero));
    macro_rules! unrolled {
        ($($index:literal)*; $rest:literal) => {
            $(if const { $index < N } { all[$index] = element($index); })*
            if const { $rest < N } {
                for (index, place) in all.iter_mut().enumerate().skip($rest) {
                    *place = element(index);
                }
            }
        };
    }
    unrolled!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15; 16);
    all
}
