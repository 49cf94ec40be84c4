//! The operators of [`Multivector`], for values and references.

use core::iter::Sum;
use core::ops::{
    Add, AddAssign, BitXor, BitXorAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign,
};

use crate::{Field, Multivector, Ring, products};

/// Derives an operator for values, and its assigning form, from the one for references.
macro_rules! binary_operator {
    ($Op:ident $op:ident $Assign:ident $assign:ident, |$a:ident, $b:ident| $body:expr) => {
        impl<T: Ring> $Op for &Multivector<T> {
            type Output = Multivector<T>;
            fn $op(self, $b: Self) -> Multivector<T> {
                let $a = self;
                $body
            }
        }
        impl<T: Ring> $Op<Multivector<T>> for &Multivector<T> {
            type Output = Multivector<T>;
            fn $op(self, rhs: Multivector<T>) -> Multivector<T> {
                self.$op(&rhs)
            }
        }
        binary_operator!(@owned Ring $Op $op $Assign $assign, Multivector<T>);
        binary_operator!(@owned Ring $Op $op $Assign $assign, &Multivector<T>);
    };
    (@scalar $Bound:ident $Op:ident $op:ident $Assign:ident $assign:ident) => {
        impl<T: $Bound> $Op<T> for &Multivector<T> {
            type Output = Multivector<T>;
            fn $op(self, rhs: T) -> Multivector<T> {
                self.map(|value| value.clone().$op(rhs.clone()))
            }
        }
        binary_operator!(@owned $Bound $Op $op $Assign $assign, T);
    };
    (@owned $Bound:ident $Op:ident $op:ident $Assign:ident $assign:ident, $Rhs:ty) => {
        impl<T: $Bound> $Op<$Rhs> for Multivector<T> {
            type Output = Self;
            fn $op(self, rhs: $Rhs) -> Self {
                (&self).$op(rhs)
            }
        }
        impl<T: $Bound> $Assign<$Rhs> for Multivector<T> {
            fn $assign(&mut self, rhs: $Rhs) {
                *self = (&*self).$op(rhs);
            }
        }
    };
}

binary_operator!(Add add AddAssign add_assign, |a, b| a.clone().into_iter().chain(b.clone()).collect());
binary_operator!(Sub sub SubAssign sub_assign, |a, b| a.clone().into_iter().chain(b.neg()).collect());
binary_operator!(BitXor bitxor BitXorAssign bitxor_assign, |a, b| {
    Multivector::from_sparse(products::wedge(&a.to_sparse(), &b.to_sparse()))
});
binary_operator!(@scalar Ring Mul mul MulAssign mul_assign);
binary_operator!(@scalar Field Div div DivAssign div_assign);

impl<T: Ring> Neg for &Multivector<T> {
    type Output = Multivector<T>;
    fn neg(self) -> Multivector<T> {
        self.map(|value| -value.clone())
    }
}

impl<T: Ring> Neg for Multivector<T> {
    type Output = Self;
    fn neg(self) -> Self {
        -&self
    }
}

impl<T: Ring> Sum for Multivector<T> {
    fn sum<I: Iterator<Item = Self>>(summands: I) -> Self {
        summands.flatten().collect()
    }
}

impl<'a, T: Ring> Sum<&'a Self> for Multivector<T> {
    fn sum<I: Iterator<Item = &'a Self>>(summands: I) -> Self {
        summands.cloned().sum()
    }
}
