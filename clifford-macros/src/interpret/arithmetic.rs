//! Arithmetic on floats, of two kinds.
//!
//! The user's own is kept step for step, and gives Rust's bits. Ours, and that of a declared function,
//! is algebra: the graph may drop its zeros, share its terms and fuse its products.

use proc_macro2::Span;

use super::inference::Precision;
use super::machine::{Eval, Interpreter, refuse};
use crate::fraction::Fraction;
use crate::library::Origin;
use crate::simplify::{Function, Scaled, Type};

fn rounded(value: f64, precision: Precision) -> f64 {
    if precision == Precision::Single { f64::from(value as f32) } else { value }
}

/// A short binary fraction, which every float holds. The algebra can simplify with those.
fn short_fraction(value: f64) -> Option<Fraction> {
    const SCALE: i128 = 1 << 24;
    let scaled = value * SCALE as f64;
    let is_whole =
        scaled.fract() == 0.0 && scaled.abs() < 1e18 && value.to_bits() != (-0.0_f64).to_bits();
    is_whole
        .then(|| Fraction::integer(scaled as i128) / Fraction::integer(SCALE))
        .filter(|x| x.fits_a_float())
}

impl Interpreter<'_> {
    pub fn type_for(&self, precision: Precision) -> Type {
        match precision {
            Precision::Single if precision != self.own => Type::F32,
            Precision::Double if precision != self.own => Type::F64,
            _ => Type::Scalar,
        }
    }

    pub fn precision_of(&self, x: Scaled) -> Precision {
        match self.evaluator.graph.type_of(x) {
            Type::F32 => Precision::Single,
            Type::F64 => Precision::Double,
            _ => self.own,
        }
    }

    /// The float of this precision that is nearest to `value`.
    pub fn float(&mut self, value: f64, precision: Precision) -> Scaled {
        let (value, of) = (rounded(value, precision), self.type_for(precision));
        match short_fraction(value).filter(|_| of == Type::Scalar) {
            Some(exact) => Scaled::constant(exact),
            None => self.graph().call(Function::Number(of, value.to_bits()), &[]),
        }
    }

    /// The value of `x`, if it is a constant whose precision is known.
    pub fn known_float(&self, x: Scaled) -> Option<f64> {
        match (self.precision_of(x), x.as_constant()) {
            (Precision::Generic, _) => None,
            (Precision::Single, Some(x)) => {
                Some((x.numerator as f32 / x.denominator as f32).into())
            }
            (precision, _) => self.evaluator.graph.approximate(x).map(|x| rounded(x, precision)),
        }
    }

    /// Whether arithmetic on `x` must give Rust's bits.
    fn is_strict(&self, x: Scaled) -> bool {
        self.is_rust() || self.evaluator.graph.type_of(x) != Type::Scalar
    }

    pub fn negative(&mut self, x: Scaled) -> Scaled {
        match self.known_float(x) {
            Some(value) if self.is_strict(x) => self.float(-value, self.precision_of(x)),
            None if self.is_strict(x) && x.is_zero() => self.float(-0.0, Precision::Generic),
            _ => x.neg(),
        }
    }

    /// `Add`, `Subtract`, `Multiply`, `Divide`, `Remainder` or `MulAdd`, as the current text means it.
    pub fn arithmetic(
        &mut self,
        function: Function,
        operands: &[Scaled],
        span: Span,
    ) -> Eval<Scaled> {
        if self.is_strict(operands[0]) {
            return Ok(self.strictly(function, operands));
        }
        Ok(match (function, operands) {
            (Function::Add, &[a, b]) => self.add(a, b),
            (Function::Subtract, &[a, b]) => self.add(a, b.neg()),
            (Function::Multiply, &[a, b]) => self.multiply(a, b),
            (Function::Divide, &[a, b]) => self.divide(a, b, span)?,
            (Function::MulAdd, &[a, b, c]) => {
                let product = self.multiply(a, b);
                self.add(product, c)
            }
            _ => match [operands[0], operands[1]]
                .map(|x| x.as_constant().filter(|x| x.is_integer()))
            {
                [Some(a), Some(b)] if b.numerator != 0 => {
                    Scaled::constant(Fraction::integer(a.numerator % b.numerator))
                }
                _ => self.strictly(function, operands),
            },
        })
    }

    /// One step that nothing rearranges. Only what IEEE 754 makes exact is done at once.
    pub fn strictly(&mut self, function: Function, operands: &[Scaled]) -> Scaled {
        let precision = self.precision_of(operands[0]);
        let known: Option<Vec<f64>> = operands.iter().map(|&x| self.known_float(x)).collect();
        // In `f64`, each of these is exact enough that rounding it again to `f32` changes nothing.
        let value = known.and_then(|known| match (function, &known[..]) {
            (Function::Add, [a, b]) => Some(a + b),
            (Function::Subtract, [a, b]) => Some(a - b),
            (Function::Multiply, [a, b]) => Some(a * b),
            (Function::Divide, [a, b]) => Some(a / b),
            (Function::Remainder, [a, b]) => Some(a % b),
            (Function::SQRT, [x]) => Some(x.sqrt()),
            (Function::ABS, [x]) => Some(x.abs()),
            (Function::Scalar("min"), [a, b]) => Some(a.min(*b)),
            (Function::Scalar("max"), [a, b]) => Some(a.max(*b)),
            _ => None,
        });
        match (function, operands, value) {
            (.., Some(value)) => self.float(value, precision),
            (Function::Multiply | Function::Divide, &[x, Scaled::ONE], _) => x,
            (Function::Multiply, &[Scaled::ONE, x], _) => x,
            (Function::Add | Function::Multiply, &[a, b], _) if a.node > b.node => {
                self.graph().call(function, &[b, a])
            }
            _ => self.graph().call(function, operands),
        }
    }

    /// Two constants as one, where their exact result is not to be had.
    fn folded(
        &mut self,
        a: Scaled,
        b: Scaled,
        exact: fn(Fraction, Fraction) -> Fraction,
        near: fn(f64, f64) -> f64,
    ) -> Option<Scaled> {
        let exact = a.as_constant().zip(b.as_constant()).map(|(a, b)| exact(a, b));
        let is_kept = |x: &Fraction| {
            x.fits_a_float() || self.origin() == Origin::Declaration && !x.overflowed()
        };
        if let Some(exact) = exact.filter(is_kept) {
            return Some(Scaled::constant(exact));
        }
        let (a, b) = (self.graph().approximate(a)?, self.graph().approximate(b)?);
        Some(self.float(near(a, b), self.own))
    }

    // Each result has its constant multiplied in at once, so that none moves to where it overflows.
    pub fn add(&mut self, a: Scaled, b: Scaled) -> Scaled {
        self.folded(a, b, |a, b| a + b, |a, b| a + b).unwrap_or_else(|| {
            let sum = self.graph().add(a, b);
            self.graph().multiplied_out(sum)
        })
    }

    pub fn multiply(&mut self, a: Scaled, b: Scaled) -> Scaled {
        self.folded(a, b, |a, b| a * b, |a, b| a * b).unwrap_or_else(|| {
            let product = self.graph().product(a, b);
            self.graph().multiplied_out(product)
        })
    }

    pub fn divide(&mut self, a: Scaled, b: Scaled, span: Span) -> Eval<Scaled> {
        if b.is_zero() && self.origin() == Origin::Declaration {
            return refuse(span, NEVER_INVERTIBLE);
        }
        Ok(self.folded(a, b, |a, b| a / b, |a, b| a / b).unwrap_or_else(|| {
            let quotient = self.graph().divide(a, b);
            self.graph().multiplied_out(quotient)
        }))
    }

    /// `epsilon`, `min_positive_value` or `max_value`. A shader has those of `f32`, whatever it is asked.
    pub fn limit(&mut self, name: &'static str, precision: Precision) -> Scaled {
        let limits = match name {
            "epsilon" => (f32::EPSILON, f64::EPSILON),
            "min_positive_value" => (f32::MIN_POSITIVE, f64::MIN_POSITIVE),
            _ => (f32::MAX, f64::MAX),
        };
        match precision {
            Precision::Generic => self.graph().call(Function::Scalar(name), &[]),
            Precision::Double if !self.is_for_a_device() || precision != self.own => {
                self.float(limits.1, precision)
            }
            _ => self.float(limits.0.into(), precision),
        }
    }
}

pub const NEVER_INVERTIBLE: &str = "division by zero: this never has an inverse";
