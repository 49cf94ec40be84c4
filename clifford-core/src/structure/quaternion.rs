//! The quaternions, as the even part of Cl(3, 0).

use core::ops::{Add, Mul, Neg, Sub};

use crate::scalar::signed;
use crate::scale::balance::{exponent, scaling};
use crate::scale::ruler::Ruler;
use crate::{Algebra, Blade, Error, Field, Multivector, Real, Ring, products};

/// `1, i, j, k` are `Id, e32, e13, e21`: each blade's bits, and whether it is negated.
const UNITS: [(u64, bool); 4] = [(0, false), (0b110, true), (0b101, false), (0b011, true)];

/// An even element of Cl(3, 0), with `i = e32`, `j = e13` and `k = e21`, so that `i j = k`.
///
/// ```
/// use clifford_core::structure::Quaternion;
///
/// let [i, j] = [[0, 1, 0, 0], [0, 0, 1, 0]].map(Quaternion::new);
/// assert_eq!((&i * &j).components(), [0, 0, 0, 1]);
/// // A third of a turn about (1, 1, 1).
/// assert_eq!(Quaternion::new([1.0; 4]).rotate([1.0, 2.0, 3.0]), Some([3.0, 1.0, 2.0]));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Quaternion<T>(Multivector<T>);

/// Runs an operation of Cl(3, 0) on operands that are known to lie in it.
fn in_space<T: Ring, U>(run: impl FnOnce(&Algebra<T>) -> Result<U, Error>) -> Option<U> {
    run(&Algebra::signature(3, 0, 0).ok()?).ok()
}

impl<T: Ring> Quaternion<T> {
    /// `w + x i + y j + z k`, from `[w, x, y, z]`.
    pub fn new(components: [T; 4]) -> Self {
        let term = |((bits, negative), value)| (Blade::from_bits(bits), signed(negative, value));
        Self(UNITS.into_iter().zip(components).map(term).collect())
    }

    /// The coefficients of `1, i, j, k`.
    pub fn components(&self) -> [T; 4] {
        UNITS.map(|(bits, negative)| signed(negative, self.0.coefficient(Blade::from_bits(bits))))
    }

    /// Negates `i`, `j` and `k`.
    pub fn conjugate(&self) -> Self {
        Self(Multivector::from_sparse(products::flip(&self.0.to_sparse())))
    }

    /// The product with the conjugate.
    pub fn norm_squared(&self) -> T {
        (self * &self.conjugate()).0.scalar_part()
    }
}

impl<T: Field> Quaternion<T> {
    /// The inverse, or `None` if the norm is zero or not finite.
    pub fn inverse(&self) -> Option<Self> {
        super::inverse_from(&self.conjugate().0).map(Self)
    }

    /// The right-handed rotation `q v q^-1`, or `None` if there is no inverse. The norm may be any.
    pub fn rotate(&self, vector: [T; 3]) -> Option<[T; 3]> {
        let axes = [1, 2, 4].map(Blade::from_bits);
        let vector = axes.into_iter().zip(vector).collect();
        // Near 1, so that `q v` overflows or underflows no sooner than `v`.
        let largest = Ruler::new().map(|ruler| ruler.largest(self.0.terms().map(|term| term.1)));
        let q = Self(self.0.map(scaling(largest.map_or(0, |size| -exponent(size)))));
        let inverse = q.inverse()?;
        let rotated = in_space(|space| space.product([&q.0, &vector, &inverse.0]))?;
        Some(axes.map(|axis| rotated.coefficient(axis)))
    }
}

impl<T: Real> Quaternion<T> {
    /// The length.
    pub fn norm(&self) -> T {
        super::length(&self.0)
    }
}

impl<T> From<Quaternion<T>> for Multivector<T> {
    fn from(quaternion: Quaternion<T>) -> Self {
        quaternion.0
    }
}

/// Fails on any blade but `Id`, `e12`, `e13` and `e23`.
impl<T: Ring> TryFrom<Multivector<T>> for Quaternion<T> {
    type Error = Error;

    fn try_from(x: Multivector<T>) -> Result<Self, Error> {
        super::only(&x, |blade| UNITS.iter().any(|unit| unit.0 == blade.bits()))?;
        Ok(Self(x))
    }
}

macro_rules! operator {
    ($Op:ident $op:ident, |$a:ident, $b:ident| $body:expr) => {
        impl<T: Ring> $Op for &Quaternion<T> {
            type Output = Quaternion<T>;
            fn $op(self, other: Self) -> Quaternion<T> {
                let ($a, $b) = (&self.0, &other.0);
                Quaternion($body)
            }
        }
        impl<T: Ring> $Op for Quaternion<T> {
            type Output = Self;
            fn $op(self, other: Self) -> Self {
                (&self).$op(&other)
            }
        }
    };
}

operator!(Add add, |a, b| a.add(b));
operator!(Sub sub, |a, b| a.sub(b));
operator!(Mul mul, |a, b| in_space(|space| space.mul(a, b)).expect("both lie in Cl(3, 0)"));

impl<T: Ring> Neg for Quaternion<T> {
    type Output = Self;
    fn neg(self) -> Self {
        Self(-self.0)
    }
}
