//! What one element of a batch is, apart from its scalar and from how it is stored.

use crate::generated::Kind;

/// What one element of a batch is: its type, with `()` for the scalar.
///
/// The shapes are `Point<()>` and every other generated type, `Twist<()>` and `Wrench<()>`,
/// [`Number`], `bool`, the integers, [`Record`](super::Record), and arrays, `Option`s and tuples of up
/// to twelve shapes.
pub trait Shape: 'static {
    /// The type of one element over the scalar `T`.
    type Plain<T>;
    /// The number of *slots*: the scalars and truth values of an element, in order.
    #[doc(hidden)]
    const LEN: usize;
    /// For a tuple, the number of slots in each part.
    #[doc(hidden)]
    const PARTS: &'static [usize] = &[];
    /// The number of *ports*: the parts that are no tuples or records, and so may lie apart.
    #[doc(hidden)]
    const PORTS: usize = 1;
    /// Whether each slot is a number, and none stands for a truth value or for bits.
    #[doc(hidden)]
    const IS_REAL: bool = false;
}

/// A shape that is not an `Option`.
pub trait Definite: Shape {}

/// The [`Shape`] of a plain `f32` or `f64`.
#[derive(Debug)]
pub enum Number {}

/// A `repr(C)` struct of nothing but one scalar type, whose slots are those scalars in order.
pub trait Fields {
    /// That scalar.
    type Field;
    /// The struct over `()`.
    type Shape: Shape;
}

/// Lets batches hold each of these structs, which are [`Fields`] and `Pod`, and generic over the scalar.
#[doc(hidden)]
#[macro_export]
macro_rules! __flat_records {
    ($($($Name:ident)::+),*) => {$(
        impl<T> $crate::batch::Fields for $($Name)::+<T> {
            type Field = T;
            type Shape = $($Name)::+<()>;
        }

        impl $crate::batch::Definite for $($Name)::+<()> {}

        impl $crate::batch::Shape for $($Name)::+<()> {
            type Plain<T> = $($Name)::+<T>;
            const LEN: usize = size_of::<$($Name)::+<u8>>();
            const IS_REAL: bool = true;
        }
    )*};
}

macro_rules! shapes {
    ($([$($parameters:tt)*] $Shape:ty => $Plain:ty, $len:expr, $is_real:expr;)*) => {$(
        impl<$($parameters)*> Definite for $Shape {}

        impl<$($parameters)*> Shape for $Shape {
            type Plain<T> = $Plain;
            const LEN: usize = $len;
            const IS_REAL: bool = $is_real;
        }
    )*};
}

shapes! {
    [K: Kind] K => K::Of<T>, K::LAYOUT.len, true;
    [] Number => T, 1, true;
    [] bool => bool, 1, false;
    [S: Shape, const N: usize] [S; N] => [S::Plain<T>; N], S::LEN * N, S::IS_REAL;
}

impl Definite for () {}

impl Shape for () {
    type Plain<T> = ();
    const LEN: usize = 0;
    const PORTS: usize = 0;
}

/// Its last slot says whether it is `Some`.
impl<S: Shape> Shape for Option<S> {
    type Plain<T> = Option<S::Plain<T>>;
    const LEN: usize = S::LEN + 1;
}
