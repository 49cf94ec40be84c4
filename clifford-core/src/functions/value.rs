//! A multivector that knows its algebra, so that an algorithm reads as its formula.

use core::marker::PhantomData;
use core::ops::{Add, Mul, Sub};

use crate::dense::{self, Coefficients, Product, Space};
use crate::products::{self, Bilinear, Dense, Terms};
use crate::{Blade, Field};

/// An algebra with a way of storing its elements: all that the general functions ask for.
pub(crate) trait Host<T>: Copy {
    type Terms: Terms<T> + Clone;

    fn form(&self) -> &impl Bilinear<T>;
    fn zero(self) -> Self::Terms;
    fn mul(self, a: &Self::Terms, b: &Self::Terms) -> Self::Terms;
    fn inverse(self, a: &Self::Terms) -> Option<Self::Terms>;
}

#[cfg(feature = "alloc")]
fn has_few_terms<T: Field>(coefficients: &[T]) -> bool {
    16 * coefficients.iter().filter(|x| !x.vanishes()).count() <= coefficients.len()
}

#[cfg(feature = "alloc")]
fn inverse_at_run_time<T: Field, S: Space<T>>(
    space: &S,
    a: &Coefficients<T, S>,
) -> Option<Coefficients<T, S>> {
    let form = crate::Form::from_fn(space.dim(), |i, j| entry(space, i, j)).ok()?;
    let terms = (0..).map(Blade::from_bits).zip(a.0.as_ref()).filter(|term| !term.1.vanishes());
    let a = terms.map(|(blade, x)| (blade, x.clone())).collect();
    let inverse = crate::Algebra::new(form).inverse(&a).ok()?;
    let mut out = Dense(space.zeros());
    inverse.into_iter().for_each(|(blade, x)| out.add_term(blade, x));
    Some(out)
}

impl<T: Field, S: Space<T>> Host<T> for &S {
    type Terms = Coefficients<T, S>;

    fn form(&self) -> &impl Bilinear<T> {
        *self
    }

    fn zero(self) -> Self::Terms {
        Dense(self.zeros())
    }

    fn mul(self, a: &Self::Terms, b: &Self::Terms) -> Self::Terms {
        dense::product(self, Product::Clifford, a, b)
    }

    fn inverse(self, a: &Self::Terms) -> Option<Self::Terms> {
        // The run-time algebra finds the generators in use, and works among those alone.
        #[cfg(feature = "alloc")]
        if self.form().dim() > dense::INLINE_DIM && has_few_terms(a.0.as_ref()) {
            return inverse_at_run_time(self, a);
        }
        dense::inverse(self, a)
    }
}

/// `B[i][j]`, zeros included.
pub(super) fn entry<T: Field>(form: &impl Bilinear<T>, i: usize, j: usize) -> T {
    form.entry(i, j).unwrap_or_else(|| T::from_integer(0))
}

/// An element of the algebra `H`.
#[derive(Clone)]
pub(crate) struct Value<T, H: Host<T>> {
    pub host: H,
    pub terms: H::Terms,
    scalar: PhantomData<T>,
}

impl<T: Field, H: Host<T>> Value<T, H> {
    pub fn new(host: H, terms: H::Terms) -> Self {
        Self { host, terms, scalar: PhantomData }
    }

    /// `value` as an element of the same algebra.
    pub fn constant(&self, value: T) -> Self {
        Self::new(self.host, self.host.zero()).shifted(value)
    }

    /// `self + value`.
    pub fn shifted(mut self, value: T) -> Self {
        self.terms.add_term(Blade::SCALAR, value);
        self
    }

    /// `self + factor other`.
    pub fn plus(mut self, factor: T, other: &Self) -> Self {
        products::add_scaled(&mut self.terms, &factor, &other.terms);
        self
    }

    pub fn scaled(&self, factor: T) -> Self {
        self.map(|_, x| Some(x.clone() * factor.clone()))
    }

    pub fn inverse(&self) -> Option<Self> {
        Some(Self::new(self.host, self.host.inverse(&self.terms)?))
    }

    pub fn reverse(&self) -> Self {
        Self::new(self.host, products::reverse(self.host.form(), &self.terms))
    }

    pub fn is_zero(&self) -> bool {
        self.terms.support().is_none()
    }

    /// The wedge of the generators in use.
    pub fn generators(&self) -> Blade {
        self.terms.support().unwrap_or_default()
    }

    pub fn coefficient(&self, wanted: Blade) -> T {
        let mut found = T::from_integer(0);
        self.terms.for_each(|blade, x| {
            if blade == wanted {
                found = x.clone();
            }
        });
        found
    }

    pub fn scalar_part(&self) -> T {
        self.coefficient(Blade::SCALAR)
    }

    /// The mean of the eigenvalues.
    pub fn trace(&self) -> T {
        self.clone().dotted().scalar_part()
    }

    /// The coefficients in the dotted basis, whose grades behave as those of a symmetric form.
    pub fn dotted(self) -> Self {
        self.wick(-2)
    }

    /// The part of one grade in the dotted basis.
    pub fn dotted_part(self, grade: usize) -> Self {
        self.dotted().map(|blade, x| (blade.grade() == grade).then(|| x.clone())).wick(2)
    }

    /// The Wick transform with `(B - B^T) / divisor`.
    fn wick(mut self, divisor: i128) -> Self {
        let form = self.host.form();
        if !form.is_symmetric() {
            products::wick(&mut self.terms, |i, j| {
                let twice = entry(form, i, j) - entry(form, j, i);
                (!twice.vanishes()).then(|| twice / T::from_integer(divisor))
            });
        }
        self
    }

    pub fn map(&self, change: impl Fn(Blade, &T) -> Option<T>) -> Self {
        Self::new(self.host, self.terms.filter_map(|blade, x| Some((blade, change(blade, x)?))))
    }

    /// `self^exponent`, or `None` for a negative power of an element that has no inverse.
    pub fn powi(&self, exponent: i32) -> Option<Self> {
        let Some(top) = exponent.unsigned_abs().checked_ilog2() else {
            return Some(self.constant(T::from_integer(1)));
        };
        let base = if exponent < 0 { self.inverse()? } else { self.clone() };
        Some((0..top).rev().fold(base.clone(), |power, bit| {
            let square = &power * &power;
            if exponent.unsigned_abs() >> bit & 1 == 1 { &square * &base } else { square }
        }))
    }

    /// The sum of `coefficients[k] self^k`, in few products (Paterson and Stockmeyer).
    pub fn polynomial(&self, square: &Self, coefficients: &[T]) -> Self {
        let (cube, fourth) = (square * self, square * square);
        let block = |coefficients: &[T]| {
            let terms = coefficients[1..].iter().zip([self, square, &cube]);
            terms.fold(self.constant(coefficients[0].clone()), |sum, (k, x)| sum.plus(k.clone(), x))
        };
        let blocks = coefficients.chunks(4).rev().map(block);
        blocks.reduce(|high, low| &high * &fourth + low).unwrap_or_else(|| self.map(|_, _| None))
    }
}

impl<T: Field, H: Host<T>> Mul for &Value<T, H> {
    type Output = Value<T, H>;
    fn mul(self, rhs: Self) -> Value<T, H> {
        Value::new(self.host, self.host.mul(&self.terms, &rhs.terms))
    }
}

impl<T: Field, H: Host<T>> Mul<T> for Value<T, H> {
    type Output = Self;
    fn mul(self, rhs: T) -> Self {
        self.scaled(rhs)
    }
}

impl<T: Field, H: Host<T>> Add for Value<T, H> {
    type Output = Self;
    fn add(self, rhs: Self) -> Self {
        self.plus(T::from_integer(1), &rhs)
    }
}

impl<T: Field, H: Host<T>> Sub<&Self> for Value<T, H> {
    type Output = Self;
    fn sub(self, rhs: &Self) -> Self {
        self.plus(T::from_integer(-1), rhs)
    }
}
