//! Arithmetic on [`Expr`], and the traits that make it a [`Field`](crate::Field).

use alloc::borrow::Cow;
use alloc::format;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::iter::{Product, Sum};
use core::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use dashu_int::ops::Gcd;
use num_traits::{FromPrimitive, Inv, One, Zero};

use super::canonical::combine;
use super::expr::{Quotient, Value};
use super::gcd::gcd;
use super::polynomial::Polynomial;
use super::{Expr, budget, float};

/// `numerator / denominator`, for a positive denominator.
#[inline]
fn ratio(numerator: i128, denominator: i128) -> Expr {
    let common = match denominator {
        1 => 1,
        _ => numerator.unsigned_abs().gcd(denominator.unsigned_abs()) as i128,
    };
    let (top, bottom) = match common {
        1 => (numerator, denominator),
        _ => (numerator / common, denominator / common),
    };
    match (i64::try_from(top), i64::try_from(bottom)) {
        (Ok(top), Ok(bottom)) => Expr::new(Value::Small(top, bottom)),
        _ => Expr::from_coprime(Polynomial::constant(top), Some(Polynomial::constant(bottom))),
    }
}

fn divided<'a>(multiple: &'a Polynomial, divisor: &Polynomial) -> Cow<'a, Polynomial> {
    if divisor.is_one() {
        return Cow::Borrowed(multiple);
    }
    Cow::Owned(multiple.div_exact(divisor).expect("a common divisor divides"))
}

/// `a` and `b` without their common factor.
fn cancel<'a>(a: &'a Polynomial, b: &'a Polynomial) -> [Cow<'a, Polynomial>; 2] {
    let common = gcd(a, b);
    [divided(a, &common), divided(b, &common)]
}

#[inline]
fn add(a: Expr, b: Expr) -> Expr {
    if a.notes.is_some() || b.notes.is_some() {
        return noted(&a, &b, add, float::add);
    }
    if a.has_atoms() || b.has_atoms() { combine(a, b, add_rational) } else { add_rational(a, b) }
}

#[inline]
fn mul(a: Expr, b: Expr) -> Expr {
    if a.notes.is_some() || b.notes.is_some() {
        return noted(&a, &b, mul, float::mul);
    }
    if a.has_atoms() || b.has_atoms() { combine(a, b, mul_rational) } else { mul_rational(a, b) }
}

#[cold]
fn noted(
    a: &Expr,
    b: &Expr,
    exact: fn(Expr, Expr) -> Expr,
    float: fn(&Expr, &Expr) -> Expr,
) -> Expr {
    let is_exact = a.float().is_none() && b.float().is_none();
    (if is_exact { exact(a.exact(), b.exact()) } else { float(a, b) }).heeding(a).heeding(b)
}

fn add_rational(a: Expr, b: Expr) -> Expr {
    let (a, b) = match (&a.value, &b.value) {
        (Value::Small(0, _), _) => return b,
        (_, Value::Small(0, _)) => return a,
        (&Value::Small(p, q), &Value::Small(r, s)) => {
            let [p, q, r, s] = [p, q, r, s].map(i128::from);
            return ratio(p * s + r * q, q * s);
        }
        _ => (a.into_quotient(), b.into_quotient()),
    };
    if a.denominator.is_none() && b.denominator.is_none() {
        return Expr::from_polynomial(a.numerator + b.numerator);
    }
    // Henrici: only a factor of both denominators can cancel.
    let (q, s) = (a.denominator(), b.denominator());
    let common = gcd(&q, &s);
    let (q, s) = (divided(&q, &common), divided(&s, &common));
    let sum = &a.numerator * &s + &b.numerator * &q;
    if sum.is_zero() {
        return Expr::zero();
    }
    let [sum, common] = cancel(&sum, &common);
    Expr::from_coprime(sum.into_owned(), Some(&(&*q * &s) * &common))
}

fn mul_rational(a: Expr, b: Expr) -> Expr {
    match (&a.value, &b.value) {
        (&Value::Small(p, q), &Value::Small(r, s)) => {
            ratio(i128::from(p) * i128::from(r), i128::from(q) * i128::from(s))
        }
        (Value::Small(0, _), _) | (_, Value::Small(1, 1)) => a,
        (_, Value::Small(0, _)) | (Value::Small(1, 1), _) => b,
        (Value::Small(-1, 1), _) => -b,
        (_, Value::Small(-1, 1)) => -a,
        _ => mul_quotients(&a.quotient(), &b.quotient()),
    }
}

fn mul_quotients(a: &Quotient, b: &Quotient) -> Expr {
    if a.denominator.is_none() && b.denominator.is_none() {
        return Expr::from_polynomial(&a.numerator * &b.numerator);
    }
    let (q, s) = (a.denominator(), b.denominator());
    let ([p, s], [r, q]) = (cancel(&a.numerator, &s), cancel(&b.numerator, &q));
    Expr::from_coprime(&*p * &r, Some(&*q * &s))
}

impl Neg for Expr {
    type Output = Self;

    fn neg(mut self) -> Self {
        if self.notes.is_some() {
            let negated = self.float().map(|float| float::negated(&self, float));
            return negated.unwrap_or_else(|| -self.exact()).heeding(&self);
        }
        match &mut self.value {
            &mut Value::Small(top, bottom) => match top.checked_neg() {
                Some(top) => self.value = Value::Small(top, bottom),
                None => return ratio(-i128::from(top), bottom.into()),
            },
            // 2^63 is too large to be small, but its negative is not.
            Value::General(quotient) if quotient.numerator.as_constant().is_some() => {
                let Quotient { numerator, denominator } = self.into_quotient();
                return Self::from_coprime(-numerator, denominator);
            }
            Value::General(quotient) => Arc::make_mut(quotient).numerator.negate(),
        }
        self
    }
}

impl Neg for &Expr {
    type Output = Expr;

    fn neg(self) -> Expr {
        -self.clone()
    }
}

impl Inv for Expr {
    type Output = Self;

    fn inv(self) -> Self {
        self.reciprocal().unwrap_or_else(|error| budget::fail(error))
    }
}

/// Derives an operator for references, and its assigning form, from the one for values.
macro_rules! operator {
    ($Op:ident $op:ident $Assign:ident $assign:ident, $run:expr) => {
        operator!(@with $Op $op $Assign $assign, $run, Expr, core::convert::identity);
        operator!(@with $Op $op $Assign $assign, $run, &Expr, Expr::clone);
    };
    (@with $Op:ident $op:ident $Assign:ident $assign:ident, $run:expr, $Rhs:ty, $own:path) => {
        impl $Op<$Rhs> for Expr {
            type Output = Expr;
            #[inline]
            fn $op(self, rhs: $Rhs) -> Expr {
                $run(self, $own(rhs))
            }
        }
        impl $Op<$Rhs> for &Expr {
            type Output = Expr;
            #[inline]
            fn $op(self, rhs: $Rhs) -> Expr {
                self.clone().$op(rhs)
            }
        }
        impl $Assign<$Rhs> for Expr {
            fn $assign(&mut self, rhs: $Rhs) {
                *self = core::mem::take(self).$op(rhs);
            }
        }
    };
}

operator!(Add add AddAssign add_assign, add);
operator!(Sub sub SubAssign sub_assign, |a, b: Expr| add(a, b.neg()));
operator!(Mul mul MulAssign mul_assign, mul);
operator!(Div div DivAssign div_assign, |a, b: Expr| mul(a, b.inv()));

/// Combines neighbours, then neighbouring pairs, and so on. Adding many short sums one by one to
/// a long one would take quadratic time.
pub(crate) fn balanced<T>(items: impl Iterator<Item = T>, join: impl Fn(T, T) -> T) -> Option<T> {
    let mut pending: Vec<T> = Vec::new();
    for (count, mut item) in items.enumerate() {
        for _ in 0..count.trailing_ones() {
            item = join(pending.pop()?, item);
        }
        pending.push(item);
    }
    pending.into_iter().rev().reduce(|later, earlier| join(earlier, later))
}

impl Sum for Expr {
    fn sum<I: Iterator<Item = Self>>(summands: I) -> Self {
        balanced(summands, add).unwrap_or_default()
    }
}

impl Product for Expr {
    fn product<I: Iterator<Item = Self>>(factors: I) -> Self {
        factors.fold(Self::one(), mul)
    }
}

impl One for Expr {
    #[inline]
    fn one() -> Self {
        1.into()
    }
}

/// A float becomes the decimal that it prints as, so `0.1` is 1/10.
impl FromPrimitive for Expr {
    fn from_i64(integer: i64) -> Option<Self> {
        Some(integer.into())
    }

    fn from_u64(integer: u64) -> Option<Self> {
        Self::from_i128(integer.into())
    }

    fn from_i128(integer: i128) -> Option<Self> {
        Some(ratio(integer, 1))
    }

    fn from_u128(integer: u128) -> Option<Self> {
        Some(Self::from_polynomial(Polynomial::constant(integer)))
    }

    fn from_f32(float: f32) -> Option<Self> {
        float.is_finite().then(|| format!("{float:e}").parse().ok())?
    }

    fn from_f64(float: f64) -> Option<Self> {
        float.is_finite().then(|| format!("{float:e}").parse().ok())?
    }
}
