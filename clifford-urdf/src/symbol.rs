//! A scalar that records what is done with it. Constants are computed at once, in `f64`.

use std::ops::{Add, BitAnd, BitOr, BitXor, Div, Mul, Neg, Not, Sub};

use clifford_algebra::__private::Elementary;
use clifford_algebra::__private::batch::Broadcast;
use clifford_algebra::{Field, Ring};

use crate::trace;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Symbol {
    Known(f64),
    /// The place of a step, and whether this is its negative.
    Step(usize, bool),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Truth {
    Known(bool),
    Step(usize),
}

use Symbol::Known;

impl Symbol {
    pub fn input(place: usize) -> Self {
        Self::Step(place, false)
    }

    /// The place of a step that has its value.
    pub fn place(self) -> usize {
        match self.signed() {
            (place, false) => place,
            (place, true) => trace::call("~", &[place]),
        }
    }

    /// With the sign apart, `c * x` and `-c * x` share their product.
    fn signed(self) -> (usize, bool) {
        match self {
            Known(value) => (trace::number(value.abs()), value < 0.0),
            Self::Step(place, is_negative) => (place, is_negative),
        }
    }

    fn call(word: &'static str, operands: &[Self]) -> Self {
        Self::input(trace::call(word, &Vec::from_iter(operands.iter().map(|x| x.place()))))
    }

    /// A product or a quotient.
    fn scaled(self, word: &'static str, other: Self) -> Self {
        let ((a, is_negative), (b, flips)) = (self.signed(), other.signed());
        Self::Step(trace::call(word, &[a, b]), is_negative != flips)
    }

    fn compare(self, word: &'static str, other: Self, known: fn(&f64, &f64) -> bool) -> Truth {
        match (self, other) {
            (Known(a), Known(b)) => Truth::Known(known(&a, &b)),
            _ => Truth::Step(trace::call(word, &[self.place(), other.place()])),
        }
    }
}

impl Add for Symbol {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        match (self, other) {
            (Known(a), Known(b)) => Known(a + b),
            (Known(0.0), x) | (x, Known(0.0)) => x,
            _ => {
                let ((a, is_negative), (b, second)) = (self.signed(), other.signed());
                let word = if is_negative == second { "+" } else { "-" };
                Self::Step(trace::call(word, &[a, b]), is_negative)
            }
        }
    }
}

impl Sub for Symbol {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Symbol {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        match (self, other) {
            (Known(a), Known(b)) => Known(a * b),
            (Known(0.0), _) | (_, Known(0.0)) => Known(0.0),
            (Known(1.0), x) | (x, Known(1.0)) => x,
            (Known(-1.0), x) | (x, Known(-1.0)) => -x,
            _ => self.scaled("*", other),
        }
    }
}

impl Div for Symbol {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        match (self, other) {
            // An algorithm that divides by zero says that it has no result, and a shader has no infinity.
            (_, Known(0.0)) => Known(0.0),
            (Known(a), Known(b)) => Known(a / b),
            _ => self.scaled("/", other),
        }
    }
}

impl Neg for Symbol {
    type Output = Self;

    fn neg(self) -> Self {
        match self {
            Known(value) => Known(-value),
            Self::Step(place, is_negative) => Self::Step(place, !is_negative),
        }
    }
}

impl Ring for Symbol {
    fn from_integer(value: i128) -> Self {
        Known(value as f64)
    }

    fn vanishes(&self) -> bool {
        *self == Known(0.0)
    }
}

impl Field for Symbol {}

macro_rules! recorded {
    ($($name:ident($($x:ident),*))*) => {$(
        fn $name($($x: Self),*) -> Self {
            match ($($x,)*) {
                ($(Known($x),)*) => Known(<f64 as Elementary>::$name($($x),*)),
                _ => Self::call(stringify!($name), &[$($x),*]),
            }
        }
    )*};
}

impl Elementary for Symbol {
    type Mask = Truth;
    type Each<X: Copy> = [X; 0];

    recorded! {
        sqrt(x) abs(x) signum(x) min(x, y) max(x, y) copysign(x, y) sin(x) cos(x) tan(x) asin(x) acos(x)
        atan(x) atan2(y, x) exp(x) ln(x) ln_1p(x) sinh(x) cosh(x) asinh(x) hypot(x, y) floor(x) ceil(x)
        round(x) trunc(x) exp2(x) exp_m1(x) log2(x) tanh(x) cbrt(x) powf(x, y)
    }

    fn epsilon() -> Self {
        Self::call("epsilon", &[])
    }
    fn min_positive_value() -> Self {
        Self::call("min_positive_value", &[])
    }
    fn max_value() -> Self {
        Self::call("max_value", &[])
    }
    fn sin_cos(x: Self) -> (Self, Self) {
        (Self::sin(x), Self::cos(x))
    }
    fn sum(a: &Self, b: &Self) -> Self {
        *a + *b
    }
    fn difference(a: &Self, b: &Self) -> Self {
        *a - *b
    }
    fn product(a: &Self, b: &Self) -> Self {
        *a * *b
    }
    fn quotient(a: &Self, b: &Self) -> Self {
        *a / *b
    }
    fn remainder(a: Self, b: Self) -> Self {
        a - b * Self::trunc(a / b)
    }
    fn negated(x: &Self) -> Self {
        -*x
    }
    fn add_product(sum: &Self, a: &Self, b: &Self) -> Self {
        *sum + *a * *b
    }
    fn subtract_product(sum: &Self, a: &Self, b: &Self) -> Self {
        *sum - *a * *b
    }
    fn fused_product(a: Self, b: Self, c: Self) -> Self {
        a * b + c
    }
    fn balance(_: Self) -> Self {
        Known(1.0)
    }
    fn number(value: f64) -> Self {
        Known(value)
    }
    fn ratio(numerator: i128, denominator: i128) -> Self {
        Known(numerator as f64 / denominator as f64)
    }
    fn mask(value: bool) -> Truth {
        Truth::Known(value)
    }
    fn any(mask: Truth) -> bool {
        mask != Truth::Known(false)
    }
    fn select(mask: Truth, a: Self, b: Self) -> Self {
        match mask {
            Truth::Known(truth) => [b, a][usize::from(truth)],
            Truth::Step(place) => Self::input(trace::call("?", &[place, a.place(), b.place()])),
        }
    }
    fn less(a: Self, b: Self) -> Truth {
        a.compare("<", b, f64::lt)
    }
    fn less_or_equal(a: Self, b: Self) -> Truth {
        a.compare("<=", b, f64::le)
    }
    fn equal(a: Self, b: Self) -> Truth {
        a.compare("==", b, f64::eq)
    }
    fn apart<R>(work: impl FnOnce() -> R) -> R {
        work()
    }

    // A symbol has no lanes. What is made of their numbers is NaN, which no trace may hold.
    fn each<X: Copy>(_: impl FnMut(usize) -> X) -> [X; 0] {
        []
    }
    fn to_each(_: Self) -> [f64; 0] {
        []
    }
    fn from_each([]: [f64; 0]) -> Self {
        Known(f64::NAN)
    }
}

impl Broadcast<f64> for Symbol {
    fn broadcast(value: f64) -> Self {
        Known(value)
    }
    fn from_lanes(_: impl FnMut(usize) -> f64) -> Self {
        Known(f64::NAN)
    }
    fn lane(&self, _: usize) -> f64 {
        f64::NAN
    }
}

impl Truth {
    pub fn place(self) -> usize {
        match self {
            Self::Known(truth) => trace::call(if truth { "true" } else { "false" }, &[]),
            Self::Step(place) => place,
        }
    }
}

/// As Rust's `&&`: a costly right side is skipped where no lane needs it.
impl BitAnd for Truth {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        match (self, other) {
            (Self::Known(true), x) | (x, Self::Known(true)) => x,
            (Self::Step(a), Self::Step(b)) => Self::Step(trace::call("&&", &[a, b])),
            _ => Self::Known(false),
        }
    }
}

impl BitOr for Truth {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        match (self, other) {
            (Self::Known(false), x) | (x, Self::Known(false)) => x,
            (Self::Step(a), Self::Step(b)) => Self::Step(trace::call("|", &[a, b])),
            _ => Self::Known(true),
        }
    }
}

impl BitXor for Truth {
    type Output = Self;

    fn bitxor(self, other: Self) -> Self {
        (self | other) & !(self & other)
    }
}

impl Not for Truth {
    type Output = Self;

    fn not(self) -> Self {
        match self {
            Self::Known(truth) => Self::Known(!truth),
            Self::Step(place) => Self::Step(trace::call("!", &[place])),
        }
    }
}
