//! The tensor type, its sums and its tensor product.

use alloc::vec::Vec;
use core::cmp::Ordering;
use core::fmt;
use core::iter::Sum;
use core::ops::{Add, Mul, Neg, Sub};

use crate::display::write_sum;
use crate::{Blade, Error, Multivector, Ring};

/// The most blades that one operation may write: its terms times their rank, counted before like
/// terms are added. Past it, the operation fails with [`Error::TooLarge`].
pub const MAX_BLADES: usize = 1 << 23;

pub(super) fn check_size(blades: u128) -> Result<(), Error> {
    if blades > MAX_BLADES as u128 {
        return Err(Error::TooLarge { what: "blades in a tensor", limit: MAX_BLADES as u64 });
    }
    Ok(())
}

/// A sum of tensor products of [`Blade`]s, with coefficients.
///
/// The *rank* of a term is its number of factors. Ranks may be mixed, and rank 0 is a scalar.
/// It has `+`, `-`, and `*` by a scalar. `Display` writes `a ⊗ b` as `&t(a, b)`.
///
/// ```
/// use clifford_core::{Multivector, tensor::Tensor};
///
/// let (a, b): (Multivector<i64>, _) = ("1 + 2*e1".parse()?, "e23".parse()?);
/// let product = Tensor::of([&a, &b])?;
/// assert_eq!(product.to_string(), "&t(Id, e23) + 2*&t(e1, e23)");
/// assert_eq!(product.switch(0)?, Tensor::of([&b, &a])?);
/// # Ok::<(), clifford_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Tensor<T> {
    /// In the order of [`by_rank`], each list of factors once, and none that vanishes.
    terms: Vec<(Vec<Blade>, T)>,
}

fn by_rank(a: &[Blade], b: &[Blade]) -> Ordering {
    (a.len(), a).cmp(&(b.len(), b))
}

impl<T> Tensor<T> {
    /// The tensor with no terms.
    pub const fn zero() -> Self {
        Self { terms: Vec::new() }
    }

    /// Whether there are no terms.
    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// The factors and the coefficient of each non-zero term, by rank and then in blade order.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&[Blade], &T)> + Clone {
        self.terms.iter().map(|(factors, value)| (&factors[..], value))
    }

    /// The rank that all terms have, or `None` if they differ or there are none.
    pub fn rank(&self) -> Option<usize> {
        let (lowest, highest) = (self.terms.first()?.0.len(), self.terms.last()?.0.len());
        (lowest == highest).then_some(lowest)
    }

    /// Applies `change` to each coefficient.
    pub fn map<U: Ring>(&self, mut change: impl FnMut(&T) -> U) -> Tensor<U> {
        self.terms().map(|(factors, value)| (factors.to_vec(), change(value))).collect()
    }

    /// The number of terms, and of the blades in them.
    pub(super) fn size(&self) -> (u128, u128) {
        (self.terms.len() as u128, self.terms().map(|term| term.0.len() as u128).sum())
    }

    pub(super) fn check_rank(&self, expected: usize) -> Result<(), Error> {
        let other = self.terms().map(|term| term.0.len()).find(|&rank| rank != expected);
        other.map_or(Ok(()), |found| Err(Error::RankMismatch { expected, found }))
    }
}

impl<T: Ring> Tensor<T> {
    /// `coefficient` times the tensor product of the blades.
    pub fn term(factors: impl Into<Vec<Blade>>, coefficient: T) -> Self {
        [(factors.into(), coefficient)].into_iter().collect()
    }

    /// A tensor of rank 0.
    pub fn scalar(value: T) -> Self {
        Self::term([], value)
    }

    /// The tensor product of multivectors.
    pub fn of<'a>(factors: impl IntoIterator<Item = &'a Multivector<T>>) -> Result<Self, Error> {
        let factors: Vec<Self> = factors.into_iter().map(|x| x.clone().into()).collect();
        Self::product(&factors)
    }

    /// The tensor product of tensors, which writes their factors one after the other.
    pub fn product<'a>(tensors: impl IntoIterator<Item = &'a Self>) -> Result<Self, Error> {
        let tensors: Vec<&Self> = tensors.into_iter().collect();
        let size = tensors.iter().map(|x| x.size()).fold((1u128, 0u128), |(m, a), (n, b)| {
            (m.saturating_mul(n), a.saturating_mul(n).saturating_add(b.saturating_mul(m)))
        });
        if size.0 == 0 {
            return Ok(Self::zero());
        }
        check_size(size.1)?;
        let one = Self::scalar(T::from_integer(1));
        Ok(tensors.into_iter().fold(one, |left, right| {
            let pairs = left.terms().flat_map(|a| right.terms().map(move |b| (a, b)));
            pairs.map(|((a, x), (b, y))| ([a, b].concat(), x.times(y))).collect()
        }))
    }

    /// The coefficient of the term with these factors.
    pub fn coefficient(&self, factors: &[Blade]) -> T {
        let place = self.terms.binary_search_by(|term| by_rank(&term.0, factors));
        place.map_or_else(|_| T::from_integer(0), |place| self.terms[place].1.clone())
    }

    /// The same sum as a multivector, if no term has more than one factor.
    pub fn to_multivector(&self) -> Option<Multivector<T>> {
        let term = |(factors, value): (&[Blade], &T)| match *factors {
            [] => Some((Blade::SCALAR, value.clone())),
            [blade] => Some((blade, value.clone())),
            _ => None,
        };
        self.terms().map(term).collect()
    }

    /// Evaluates `self`, read in the dual basis, on `other`: the sum of the products of matching
    /// coefficients. It needs no form.
    pub fn dot(&self, other: &Self) -> T {
        let products = self.terms().map(|(factors, x)| other.coefficient(factors).times(x));
        products.fold(T::from_integer(0), T::add)
    }
}

impl<T> Default for Tensor<T> {
    fn default() -> Self {
        Self::zero()
    }
}

/// The tensor of rank 1.
impl<T: Ring> From<Multivector<T>> for Tensor<T> {
    fn from(x: Multivector<T>) -> Self {
        x.into_iter().map(|(blade, value)| ([blade].into(), value)).collect()
    }
}

/// Adds up terms that come in any order.
impl<T: Ring> FromIterator<(Vec<Blade>, T)> for Tensor<T> {
    fn from_iter<I: IntoIterator<Item = (Vec<Blade>, T)>>(summands: I) -> Self {
        let mut summands = Vec::from_iter(summands);
        summands.sort_by(|a, b| by_rank(&a.0, &b.0));
        let (mut terms, mut rest) = (Vec::new(), summands.into_iter().peekable());
        while let Some((factors, mut total)) = rest.next() {
            while let Some((_, value)) = rest.next_if(|next| next.0 == factors) {
                total = total + value;
            }
            terms.extend((!total.vanishes()).then_some((factors, total)));
        }
        Self { terms }
    }
}

impl<T: Ring> Sum for Tensor<T> {
    fn sum<I: Iterator<Item = Self>>(summands: I) -> Self {
        summands.flat_map(|summand| summand.terms).collect()
    }
}

impl<T: Ring> Add for Tensor<T> {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        [self, other].into_iter().sum()
    }
}

impl<T: Ring> Sub for Tensor<T> {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl<T: Ring> Neg for Tensor<T> {
    type Output = Self;

    fn neg(self) -> Self {
        self.map(|value| -value.clone())
    }
}

impl<T: Ring> Mul<T> for Tensor<T> {
    type Output = Self;

    fn mul(self, factor: T) -> Self {
        self.map(|value| value.times(&factor))
    }
}

impl<T: fmt::Display> fmt::Display for Tensor<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        struct Product<'a>(&'a Blade, &'a [Blade]);
        impl fmt::Display for Product<'_> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "&t({}", self.0)?;
                self.1.iter().try_for_each(|blade| write!(f, ", {blade}"))?;
                f.write_str(")")
            }
        }
        let named = self.terms().map(|(factors, value)| {
            (factors.split_first().map(|(first, rest)| Product(first, rest)), value)
        });
        write_sum(f, named)
    }
}
