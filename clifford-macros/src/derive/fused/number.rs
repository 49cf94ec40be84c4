//! Integers and scalars: their literals, operators, functions and constants.

use std::f64::consts;

use proc_macro2::Span;
use quote::ToTokens;
use syn::{ExprPath, Ident, Lit};

use super::data::Data;
use super::interpreter::{Eval, Interpreter, Precision, exactly, refuse, wrong_count};
use super::source::Origin;
use crate::fraction::Fraction;
use crate::parse::number;
use crate::simplify::{Condition, Function, Scaled};

const CONSTANTS: [(&str, f64); 19] = [
    ("PI", consts::PI),
    ("TAU", consts::TAU),
    ("E", consts::E),
    ("SQRT_2", consts::SQRT_2),
    ("LN_2", consts::LN_2),
    ("LN_10", consts::LN_10),
    ("LOG2_E", consts::LOG2_E),
    ("LOG2_10", consts::LOG2_10),
    ("LOG10_E", consts::LOG10_E),
    ("LOG10_2", consts::LOG10_2),
    ("FRAC_PI_2", consts::FRAC_PI_2),
    ("FRAC_PI_3", consts::FRAC_PI_3),
    ("FRAC_PI_4", consts::FRAC_PI_4),
    ("FRAC_PI_6", consts::FRAC_PI_6),
    ("FRAC_PI_8", consts::FRAC_PI_8),
    ("FRAC_1_PI", consts::FRAC_1_PI),
    ("FRAC_2_PI", consts::FRAC_2_PI),
    ("FRAC_1_SQRT_2", consts::FRAC_1_SQRT_2),
    ("FRAC_2_SQRT_PI", consts::FRAC_2_SQRT_PI),
];

impl<'a> Interpreter<'a> {
    pub fn literal(&mut self, literal: &Lit) -> Eval<Data<'a>> {
        let digits = match literal {
            Lit::Bool(truth) => return Ok(Data::Truth(Condition::Known(truth.value))),
            Lit::Int(integer) if !integer.suffix().starts_with('f') => {
                return Ok(Data::Integer(number::literal(literal)?.numerator));
            }
            Lit::Int(integer) => integer.base10_digits(),
            Lit::Float(float) => float.base10_digits(),
            _ => {
                return refuse(
                    literal.span(),
                    "a fused function has literals of numbers and `bool`s only",
                );
            }
        };
        Ok(Data::Number(match (number::literal(literal), digits.parse::<f64>()) {
            (Ok(exact), _) if self.is_declaration() || exact.fits_a_float() => {
                Scaled::constant(exact)
            }
            (_, Ok(rounded)) => self.inexact(rounded),
            (exact, Err(_)) => Scaled::constant(exact?),
        }))
    }

    /// A constant that the scalar rounds.
    pub fn inexact(&mut self, value: f64) -> Scaled {
        self.graph().call(Function::number(value), &[])
    }

    pub fn number(&mut self, data: Data<'a>, span: Span) -> Eval<Scaled> {
        match self.plain(data, span)? {
            Data::Integer(value) => Ok(Scaled::constant(Fraction::integer(value))),
            Data::Number(value) => Ok(value),
            Data::Into(value) => self.number((*value).clone(), span),
            Data::Default => Ok(Scaled::ZERO),
            Data::Element(element) if self.grades(&element.value) <= 1 => {
                Ok(element.value.coefficient(clifford_core::Blade::SCALAR))
            }
            Data::Element(_) => refuse(span, "this must be a scalar; take its `scalar_part()`"),
            other => refuse(span, format!("this must be a scalar, not {}", other.sort())),
        }
    }

    pub fn integer_operator(&mut self, name: &Ident, a: i128, b: i128) -> Eval<Data<'a>> {
        let result = match &*name.to_string() {
            "add" => a.checked_add(b),
            "sub" => a.checked_sub(b),
            "mul" => a.checked_mul(b),
            "div" => a.checked_div(b),
            "rem" => a.checked_rem(b),
            _ => return self.number_operator(name, Data::Integer(a), Data::Integer(b)),
        };
        match result.filter(|&value| value != i128::MIN) {
            Some(value) => Ok(Data::Integer(value)),
            None => refuse(name.span(), "this integer overflows, or is divided by zero"),
        }
    }

    pub fn number_operator(&mut self, name: &Ident, a: Data<'a>, b: Data<'a>) -> Eval<Data<'a>> {
        let (word, span) = (name.to_string(), name.span());
        let ordered = match &*word {
            "lt" => self.compare(Function::Less, a, b, span),
            "le" => self.compare(Function::LessOrEqual, a, b, span),
            "gt" => self.compare(Function::Less, b, a, span),
            "ge" => self.compare(Function::LessOrEqual, b, a, span),
            _ => {
                let (a, b) = (self.number(a, span)?, self.number(b, span)?);
                return Ok(Data::Number(match &*word {
                    "add" => self.add(a, b),
                    "sub" => self.add(a, b.neg()),
                    "mul" => self.multiply(a, b),
                    "div" => self.divide(a, b, span)?,
                    _ => {
                        return refuse(
                            span,
                            "a scalar of a fused function has `+ - * /` and comparisons",
                        );
                    }
                }));
            }
        };
        ordered.map(Data::Truth)
    }

    pub fn compare(
        &mut self,
        test: Function,
        a: Data<'a>,
        b: Data<'a>,
        span: Span,
    ) -> Eval<Condition> {
        let (a, b) = (self.number(a, span)?, self.number(b, span)?);
        Ok(self.graph().test(test, &[a, b]))
    }

    /// Two constants as one, where their exact result is not to be had.
    fn folded(
        &mut self,
        a: Scaled,
        b: Scaled,
        exact: fn(Fraction, Fraction) -> Fraction,
        rounded: fn(f64, f64) -> f64,
    ) -> Option<Scaled> {
        let exact = a.as_constant().zip(b.as_constant()).map(|(a, b)| exact(a, b));
        let is_kept =
            |x: &Fraction| if self.is_declaration() { !x.overflowed() } else { x.fits_a_float() };
        if let Some(exact) = exact.filter(is_kept) {
            return Some(Scaled::constant(exact));
        }
        let (a, b) = (self.graph().approximate(a)?, self.graph().approximate(b)?);
        let value = rounded(a, b);
        Some(self.inexact(if self.precision == Precision::Single {
            f64::from(value as f32)
        } else {
            value
        }))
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
        if b.is_zero() && self.frame.context.is_users() {
            return self.refuse_zero(span);
        }
        Ok(self.folded(a, b, |a, b| a / b, |a, b| a / b).unwrap_or_else(|| {
            let quotient = self.graph().divide(a, b);
            self.graph().multiplied_out(quotient)
        }))
    }

    pub fn refuse_zero<T>(&self, span: Span) -> Eval<T> {
        let message = match self.met_null_norm {
            true => {
                "division by zero: this norm is always 0, since each blade of the element has a \
                     null generator; measure its `dual()`, or use `length` and `unit` of a direction"
            }
            false => "division by zero: this never has an inverse",
        };
        refuse(span, message)
    }

    pub fn scalar_function(&mut self, name: &'static str, arguments: &[Scaled]) -> Scaled {
        let limits = match name {
            "epsilon" => (f32::EPSILON, f64::EPSILON),
            "min_positive_value" => (f32::MIN_POSITIVE, f64::MIN_POSITIVE),
            "max_value" => (f32::MAX, f64::MAX),
            _ => return self.graph().call(Function::Scalar(name), arguments),
        };
        match self.precision {
            Precision::Single => self.inexact(limits.0.into()),
            Precision::Double => self.inexact(limits.1),
            Precision::Generic(_) => self.graph().call(Function::Scalar(name), &[]),
        }
    }

    pub fn is_finite(&mut self, x: Scaled) -> Condition {
        let (size, limit) =
            (self.scalar_function("abs", &[x]), self.scalar_function("max_value", &[]));
        if x.as_constant().is_some() {
            Condition::TRUE
        } else {
            self.graph().test(Function::LessOrEqual, &[size, limit])
        }
    }

    /// `x.name(arguments)`
    pub fn number_method(
        &mut self,
        x: Scaled,
        name: &Ident,
        arguments: &[Data<'a>],
    ) -> Eval<Option<Data<'a>>> {
        let (word, span) = (name.to_string(), name.span());
        let expected = match (&*word, Function::named(&word)) {
            (_, Some((_, count @ 1..))) => count - 1,
            ("neg" | "recip" | "sin_cos" | "to_radians" | "to_degrees", _) => 0,
            ("is_finite" | "is_nan" | "is_infinite" | "is_zero" | "vanishes", _) => 0,
            ("powi", _) => 1,
            ("clamp" | "mul_add" | "plus_product", _) => 2,
            _ => return Ok(None),
        };
        if arguments.len() != expected {
            return wrong_count(name, expected, arguments.len());
        }
        let mut all = vec![x];
        for argument in arguments {
            all.push(self.number(argument.clone(), span)?);
        }
        let truth = match &*word {
            // Our own text asks this only to skip what the algebra makes zero.
            "vanishes" if !self.frame.context.is_users() => Condition::Known(x.is_zero()),
            "is_zero" | "vanishes" => self.graph().test(Function::Equal, &[x, Scaled::ZERO]),
            "is_finite" => self.is_finite(x),
            "is_nan" => {
                let is_number = self.graph().test(Function::Equal, &[x, x]);
                self.graph().not(is_number)
            }
            "is_infinite" => {
                let pair =
                    [self.scalar_function("max_value", &[]), self.scalar_function("abs", &[x])];
                self.graph().test(Function::Less, &pair)
            }
            "sin_cos" => {
                let pair =
                    ["sin", "cos"].map(|name| Data::Number(self.scalar_function(name, &all)));
                return Ok(Some(Data::tuple(pair)));
            }
            _ => return self.number_valued(name, &all).map(|value| Some(Data::Number(value))),
        };
        Ok(Some(Data::Truth(truth)))
    }

    fn number_valued(&mut self, name: &Ident, all: &[Scaled]) -> Eval<Scaled> {
        let (word, x) = (name.to_string(), all[0]);
        Ok(match (&*word, Function::named(&word)) {
            (_, Some((Function::Scalar(name), _))) => self.scalar_function(name, all),
            ("recip", _) => self.divide(Scaled::ONE, x, name.span())?,
            ("to_radians" | "to_degrees", _) => {
                let factor = self.inexact(if word == "to_radians" {
                    1_f64.to_radians()
                } else {
                    1_f64.to_degrees()
                });
                self.multiply(x, factor)
            }
            ("mul_add", _) => {
                let product = self.multiply(x, all[1]);
                self.add(product, all[2])
            }
            ("plus_product", _) => {
                let product = self.multiply(all[1], all[2]);
                self.add(x, product)
            }
            // Unlike `max` and `min`, it passes on a NaN.
            ("clamp", _) => [([x, all[1]], all[1]), ([all[2], x], all[2])].into_iter().fold(
                x,
                |x, (pair, bound)| {
                    let graph = self.graph();
                    let is_past = graph.test(Function::Less, &pair);
                    let join = graph.join(is_past);
                    graph.select(join, bound, x)
                },
            ),
            ("powi", _) => {
                let exponent = exponent(all[1], name)?;
                let power =
                    by_squaring(x, exponent.unsigned_abs(), |a, b| Ok(self.multiply(*a, *b)))?;
                let power = power.unwrap_or(Scaled::ONE);
                if exponent < 0 { self.divide(Scaled::ONE, power, name.span())? } else { power }
            }
            _ => x.neg(),
        })
    }

    /// `T::name(arguments)`, for the functions that take no scalar first.
    pub fn number_function(
        &mut self,
        name: &Ident,
        arguments: &[Data<'a>],
    ) -> Eval<Option<Data<'a>>> {
        let (word, span) = (name.to_string(), name.span());
        let value = match (&*word, arguments) {
            ("from" | "from_f32" | "from_f64" | "from_integer" | "number", [value]) => {
                let value = Data::Number(self.number(value.clone(), span)?);
                let is_generic = matches!(self.precision, Precision::Generic(_));
                let is_option = word.starts_with("from_f") || word == "from" && is_generic;
                return Ok(Some(if is_option { Data::some(value) } else { value }));
            }
            ("from_ratio", _) => {
                let [a, b] = exactly(name, arguments.to_vec())?.map(|x| self.number(x, span));
                Some(self.divide(a?, b?, span)?)
            }
            (_, []) => self.limit(&word).or_else(|| self.mathematical_constant(&word)),
            _ => None,
        };
        Ok(value.map(Data::Number))
    }

    /// A constant of the scalar type, by the name that it has in `f32` or in num-traits.
    fn limit(&mut self, name: &str) -> Option<Scaled> {
        Some(match name {
            "ZERO" | "zero" => Scaled::ZERO,
            "ONE" | "one" => Scaled::ONE,
            "EPSILON" | "epsilon" => self.scalar_function("epsilon", &[]),
            "MIN_POSITIVE" | "min_positive_value" => {
                self.scalar_function("min_positive_value", &[])
            }
            "MAX" | "max_value" => self.scalar_function("max_value", &[]),
            "MIN" | "min_value" => self.scalar_function("max_value", &[]).neg(),
            "INFINITY" | "infinity" => self.inexact(f64::INFINITY),
            "NEG_INFINITY" | "neg_infinity" => self.inexact(f64::NEG_INFINITY),
            "NAN" | "nan" => self.inexact(f64::NAN),
            _ => return None,
        })
    }

    fn mathematical_constant(&mut self, name: &str) -> Option<Scaled> {
        CONSTANTS.iter().find(|known| known.0 == name).map(|known| self.inexact(known.1))
    }

    /// A constant that the macro has no text of. `parent` is the segment before its name.
    pub fn number_constant(
        &mut self,
        path: &'a ExprPath,
        parent: Option<&str>,
        is_of_a_type: bool,
    ) -> Eval<Data<'a>> {
        let name = &path.path.segments[path.path.segments.len() - 1].ident;
        let (word, context) = (name.to_string(), self.frame.context.clone());
        let module = parent.or(self.sources.imported_from(&context, &word));
        let is_standard =
            module == Some("consts") || module.is_none() && context.origin != Origin::Attribute;
        let known = match () {
            () if is_of_a_type || matches!(parent, Some("f32" | "f64")) => self.limit(&word),
            () if is_standard => self.mathematical_constant(&word),
            () => None,
        };
        if let Some(value) = known {
            return Ok(Data::Number(value));
        }
        if !self.is_rust() || context.origin != Origin::Attribute {
            let message = format!(
                "the macro cannot see the value of `{name}`; write the number, declare the `const` \
                 inside the function or its `#[fuse]` module, or pass it as a parameter"
            );
            return refuse(name.span(), message);
        }
        let text = |path: &ExprPath| path.to_token_stream().to_string();
        let place =
            self.externals.iter().position(|known| text(known) == text(path)).unwrap_or_else(
                || {
                    self.externals.push(path);
                    self.externals.len() - 1
                },
            );
        Ok(Data::Number(
            self.graph().call(Function::External(crate::simplify::Type::Scalar, place), &[]),
        ))
    }
}

pub fn exponent(value: Scaled, name: &Ident) -> Eval<i32> {
    let whole = value.as_constant().filter(|value| value.is_integer());
    match whole.and_then(|value| value.numerator.try_into().ok()) {
        Some(exponent) => Ok(exponent),
        None => refuse(
            name.span(),
            "the exponent must be an integer that the macro can see, such as `3`",
        ),
    }
}

/// `base` to the power `exponent`, or `None` for the power 0.
pub fn by_squaring<X: Clone>(
    base: X,
    exponent: u32,
    mut multiply: impl FnMut(&X, &X) -> Eval<X>,
) -> Eval<Option<X>> {
    let Some(top) = exponent.checked_ilog2() else { return Ok(None) };
    let mut power = base.clone();
    for bit in (0..top).rev() {
        power = multiply(&power, &power)?;
        if exponent >> bit & 1 == 1 {
            power = multiply(&power, &base)?;
        }
    }
    Ok(Some(power))
}
