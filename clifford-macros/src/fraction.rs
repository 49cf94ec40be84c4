//! Exact constants. Machine integers keep them quick in a macro that runs unoptimised.

use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

use clifford_core::{Field, Ring};

/// A fraction in lowest terms, or [`Fraction::OVERFLOW`], which every later result keeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fraction {
    pub numerator: i128,
    pub denominator: i128,
}

impl Fraction {
    pub const ZERO: Self = Self::integer(0);
    pub const ONE: Self = Self::integer(1);
    pub const MINUS_ONE: Self = Self::integer(-1);
    pub const HALF: Self = Self { numerator: 1, denominator: 2 };
    pub const OVERFLOW: Self = Self { numerator: 1, denominator: 0 };

    pub const fn integer(numerator: i128) -> Self {
        Self { numerator, denominator: 1 }
    }

    pub const fn sign(negative: bool) -> Self {
        if negative { Self::MINUS_ONE } else { Self::ONE }
    }

    fn checked(numerator: Option<i128>, denominator: Option<i128>) -> Self {
        match (numerator, denominator) {
            (None | Some(i128::MIN), _) | (_, None | Some(0)) => Self::OVERFLOW,
            (Some(numerator), Some(1)) => Self::integer(numerator),
            (Some(numerator), Some(denominator)) => {
                let common = gcd(numerator, denominator) * denominator.signum();
                Self { numerator: numerator / common, denominator: denominator / common }
            }
        }
    }

    pub fn overflowed(self) -> bool {
        self.denominator == 0
    }

    pub fn is_integer(self) -> bool {
        self.denominator == 1
    }

    pub fn is_negative(self) -> bool {
        self.numerator < 0
    }

    /// Whether its magnitude is 1, 2, 1/2, 4, 1/4 and so on.
    pub fn is_power_of_two(self) -> bool {
        [self.numerator, self.denominator].iter().all(|x| x.unsigned_abs().is_power_of_two())
    }

    /// Whether both of its parts are exact in `f32`, so that their quotient is rounded only once.
    pub fn fits_a_float(self) -> bool {
        let is_exact = |x: u128| x == 0 || x >> x.trailing_zeros() < 1 << f32::MANTISSA_DIGITS;
        !self.overflowed()
            && [self.numerator, self.denominator].iter().all(|x| is_exact(x.unsigned_abs()))
    }

    /// The nearest `f64`, to within two roundings.
    pub fn to_f64(self) -> f64 {
        self.numerator as f64 / self.denominator as f64
    }

    pub fn abs(self) -> Self {
        Self { numerator: self.numerator.abs(), ..self }
    }
}

fn gcd(a: i128, b: i128) -> i128 {
    let (mut a, mut b) = (a.abs(), b.abs());
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a.max(1)
}

impl Add for Fraction {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        if self.denominator == other.denominator {
            return Self::checked(
                self.numerator.checked_add(other.numerator),
                Some(self.denominator),
            );
        }
        let common = gcd(self.denominator, other.denominator);
        let left = self.numerator.checked_mul(other.denominator / common);
        let right = other.numerator.checked_mul(self.denominator / common);
        let sum = left.zip(right).and_then(|(left, right)| left.checked_add(right));
        Self::checked(sum, (self.denominator / common).checked_mul(other.denominator))
    }
}

impl Mul for Fraction {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        if self.denominator == 1 && other.denominator == 1 {
            return Self::checked(self.numerator.checked_mul(other.numerator), Some(1));
        }
        let (a, b) =
            (gcd(self.numerator, other.denominator), gcd(other.numerator, self.denominator));
        Self::checked(
            (self.numerator / a).checked_mul(other.numerator / b),
            (self.denominator / b).checked_mul(other.denominator / a),
        )
    }
}

impl Neg for Fraction {
    type Output = Self;
    fn neg(self) -> Self {
        Self { numerator: -self.numerator, ..self }
    }
}

impl Sub for Fraction {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self.add(-other)
    }
}

impl Div for Fraction {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        if other.overflowed() {
            return other;
        }
        self.mul(Self::checked(Some(other.denominator), Some(other.numerator)))
    }
}

impl Ring for Fraction {
    fn from_integer(value: i128) -> Self {
        Self::integer(value)
    }

    fn vanishes(&self) -> bool {
        self.numerator == 0
    }
}

impl Field for Fraction {}

impl fmt::Display for Fraction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.denominator {
            1 => write!(f, "{}", self.numerator),
            denominator => write!(f, "{}/{denominator}", self.numerator),
        }
    }
}
