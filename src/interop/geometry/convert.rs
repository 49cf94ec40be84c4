//! What the conversions of the ready-made types have in common, whichever crate they serve.

use crate::{Error, Real, euclid};

/// `From` in both directions, each written as a closure.
macro_rules! both_ways {
    ([$($generics:tt)*] |$a:ident: $A:ty| $to_b:expr, |$b:ident: $B:ty| $to_a:expr $(,)?) => {
        impl<$($generics)*> From<$A> for $B {
            #[inline(always)]
            fn from($a: $A) -> Self {
                $to_b
            }
        }

        impl<$($generics)*> From<$B> for $A {
            #[inline(always)]
            fn from($b: $B) -> Self {
                $to_a
            }
        }
    };
}

/// `From` in both directions, between types that convert to and from the same array.
macro_rules! through_array {
    ($generics:tt $Array:ty: $Ours:ty => $($Theirs:ty),+) => {$(
        both_ways!(
            $generics
            |ours: $Ours| <$Array>::from(ours).into(),
            |theirs: $Theirs| Into::<$Array>::into(theirs).into(),
        );
    )+};
}

/// `From` a motion to its matrix, and `TryFrom` back. `$build` makes the matrix from an array of
/// columns, and `$columns` takes it apart.
macro_rules! matrix {
    ([$($generics:tt)*] $Motion:ty => $Matrix:ty, $build:expr, $columns:expr) => {
        impl<$($generics)*> From<$Motion> for $Matrix {
            #[inline(always)]
            fn from(motion: $Motion) -> Self {
                $build($crate::interop::geometry::convert::Rigid::to_columns(motion))
            }
        }

        impl<$($generics)*> TryFrom<$Matrix> for $Motion {
            type Error = $crate::Error;

            #[inline(always)]
            fn try_from(matrix: $Matrix) -> Result<Self, Self::Error> {
                $crate::interop::geometry::convert::Rigid::from_columns($columns(matrix))
            }
        }
    };
}

pub(super) use {both_ways, matrix, through_array};

/// A motion as a matrix of `R` rows and `C` columns. Rows that the motion does not fill
/// are those of the identity.
pub(super) trait Rigid<T>: Sized {
    fn to_columns<const R: usize, const C: usize>(self) -> [[T; R]; C];
    fn from_columns<const R: usize, const C: usize>(columns: [[T; R]; C]) -> Result<Self, Error>;
}

macro_rules! rigid {
    ($($feature:literal $Motion:ty, $dim:literal;)*) => {$(
        #[cfg(feature = $feature)]
        impl<T: Real> Rigid<T> for $Motion {
            #[inline(always)]
            fn to_columns<const R: usize, const C: usize>(self) -> [[T; R]; C] {
                transposed(self.to_matrix())
            }

            #[inline(always)]
            fn from_columns<const R: usize, const C: usize>(
                columns: [[T; R]; C],
            ) -> Result<Self, Error> {
                let motion = Self::from_matrix(transposed(columns));
                motion.filter(|_| is_affine(columns, $dim)).ok_or(Error::NotRigid)
            }
        }
    )*};
}

rigid! {
    "pga2" crate::pga2::Motor<T>, 2;
    "pga2" crate::pga2::Rotor<T>, 2;
    "pga2" crate::pga2::ScaledMotor<T>, 2;
    "pga3" crate::pga3::Motor<T>, 3;
    "pga3" crate::pga3::Rotor<T>, 3;
    "pga3" crate::pga3::ScaledMotor<T>, 3;
    "vga3" crate::vga3::Rotor<T>, 3;
}

/// The transpose, cut to the size of the result or filled up from the identity.
#[inline(always)]
fn transposed<T: Real, const A: usize, const B: usize, const C: usize, const D: usize>(
    matrix: [[T; A]; B],
) -> [[T; C]; D] {
    let entry = |i: usize, j: usize| match matrix.get(j).and_then(|line| line.get(i)) {
        Some(&entry) => entry,
        None if i == j => T::one(),
        None => T::zero(),
    };
    core::array::from_fn(|i| core::array::from_fn(|j| entry(i, j)))
}

/// Whether the row after the first `dim`, if there is one, is `0 … 0 1`. Products and inverses
/// keep its zeros exact, and a small perspective is large far away, so they get little leeway.
#[inline(always)]
fn is_affine<T: Real, const R: usize, const C: usize>(columns: [[T; R]; C], dim: usize) -> bool {
    columns.iter().enumerate().all(|(j, column)| match column.get(dim) {
        Some(&corner) if j == dim => (corner - T::one()).abs() <= euclid::matrix_tolerance(),
        Some(&entry) => entry.abs() <= euclid::rounding(),
        None => true,
    })
}
