//! Floats: their literals, casts, operators and methods.

use proc_macro2::Span;
use quote::quote;
use syn::{ExprPath, Ident, Lit};

use super::data::Data;
use super::guesses::site;
use super::inference::{Precision, Sort, Ty};
use super::machine::{Eval, Interpreter, refuse, wrong_count};
use super::names::last_name;
use crate::fraction::Fraction;
use crate::parse::{EXACT, number};
use crate::simplify::{Condition, Function, Scaled, Type};

impl<'a> Interpreter<'a> {
    pub fn float_literal(&mut self, literal: &'a Lit, digits: &str) -> Eval<Data<'a>> {
        let (span, double) = (literal.span(), Ty::Float(Precision::Double));
        let ty = match literal.suffix() {
            "f32" => Ty::Float(Precision::Single),
            EXACT => match number::decimal(digits) {
                Some(exact) => {
                    return Ok(Data::Number(
                        Scaled::constant(exact),
                        self.inference.fresh(Sort::Float),
                    ));
                }
                None => Ty::Float(self.own),
            },
            "" if self.is_users_rust() => {
                self.guesses.type_of(&mut self.inference, site(literal), double)
            }
            _ => double,
        };
        // No literal has a generic type.
        let guess = if self.own == Precision::Generic { Precision::Double } else { self.own };
        let precision = self.precision_or(&ty, guess, span);
        let value = match precision {
            Precision::Single => digits.parse::<f32>().map(f64::from),
            _ => digits.parse(),
        };
        value.map_or_else(
            |_| refuse(span, "this is no number"),
            |value| Ok(Data::Number(self.float(value, precision), ty)),
        )
    }

    /// The precision of a type of float. One that is not known yet is guessed to be the function's own.
    pub fn precision(&mut self, ty: &Ty, span: Span) -> Precision {
        self.precision_or(ty, self.own, span)
    }

    pub fn precision_or(&mut self, ty: &Ty, guess: Precision, span: Span) -> Precision {
        if self.inference.is_open(ty) {
            let float = self.inference.fresh(Sort::Float);
            self.inference.unify(ty, &float);
        }
        match self.guesses.settle(&self.inference, ty, Ty::Float(guess), span) {
            Ty::Float(precision) => precision,
            _ => guess,
        }
    }

    pub fn float_constant(&mut self, value: f64, ty: &Ty, span: Span) -> Data<'a> {
        let precision = self.precision(ty, span);
        Data::Number(self.float(value, precision), ty.clone())
    }

    pub fn float_of_integer(&mut self, value: i128, ty: &Ty, span: Span) -> Data<'a> {
        let number = match self.precision(ty, span) {
            Precision::Generic => Scaled::constant(Fraction::integer(value)),
            // Not by way of `f64`, which would round twice.
            Precision::Single => self.float((value as f32).into(), Precision::Single),
            Precision::Double => self.float(value as f64, Precision::Double),
        };
        Data::Number(number, ty.clone())
    }

    /// `x as ty`
    pub fn converted(&mut self, x: Scaled, ty: &Ty, span: Span) -> Data<'a> {
        let precision = self.precision(ty, span);
        let (number, of) = (self.known_float(x), self.type_for(precision));
        let number = match number {
            _ if precision == self.precision_of(x) => x,
            Some(value) => self.float(value, precision),
            None => self.graph().call(Function::Convert(of), &[x]),
        };
        Data::Number(number, ty.clone())
    }

    /// The value of a scalar. In a declared function it may be an integer, or an element of grade 0.
    pub fn number(&mut self, data: Data<'a>, span: Span) -> Eval<Scaled> {
        self.numbers([data], span).map(|([number], _)| number)
    }

    /// The values of scalars that Rust gives one type, and that type.
    pub fn numbers<const N: usize>(
        &mut self,
        all: [Data<'a>; N],
        span: Span,
    ) -> Eval<([Scaled; N], Ty)> {
        let (mut numbers, mut common) = ([Scaled::ZERO; N], None::<Ty>);
        for (number, data) in numbers.iter_mut().zip(all) {
            if let Data::Pending(_, own) = &data {
                let float = common.clone().unwrap_or(self.inference.fresh(Sort::Float));
                self.inference.unify(own, &float);
            }
            let ty;
            (*number, ty) = match self.plain(data, span)? {
                Data::Number(x, ty) => (x, ty),
                Data::Integer(value, _) => {
                    (Scaled::constant(Fraction::integer(value)), self.inference.fresh(Sort::Float))
                }
                Data::Element(x) if self.grades(&x.value) <= 1 => {
                    (x.value.coefficient(clifford_core::Blade::SCALAR), x.scalar.clone())
                }
                Data::Element(_) => {
                    return refuse(span, "this must be a scalar; take its `scalar_part()`");
                }
                other => {
                    return refuse(span, format!("this must be a scalar, not {}", other.sort()));
                }
            };
            if !self.inference.unify(common.get_or_insert(ty.clone()), &ty) {
                return refuse(span, "these are floats of two types; convert one with `as`");
            }
        }
        Ok((numbers, common.unwrap_or(Ty::Foreign)))
    }

    pub fn float_operator(&mut self, name: &Ident, a: Data<'a>, b: Data<'a>) -> Eval<Data<'a>> {
        let span = name.span();
        let function = match &*name.to_string() {
            "lt" => return self.compare(Function::Less, a, b, span).map(Data::Truth),
            "le" => return self.compare(Function::LessOrEqual, a, b, span).map(Data::Truth),
            "gt" => return self.compare(Function::Less, b, a, span).map(Data::Truth),
            "ge" => return self.compare(Function::LessOrEqual, b, a, span).map(Data::Truth),
            "add" => Function::Add,
            "sub" => Function::Subtract,
            "mul" => Function::Multiply,
            "div" => Function::Divide,
            "rem" => Function::Remainder,
            _ => {
                return refuse(
                    span,
                    "a scalar of a fused function has `+ - * / %` and comparisons",
                );
            }
        };
        let (operands, ty) = self.numbers([a, b], span)?;
        Ok(Data::Number(self.arithmetic(function, &operands, span)?, ty))
    }

    pub fn compare(
        &mut self,
        test: Function,
        a: Data<'a>,
        b: Data<'a>,
        span: Span,
    ) -> Eval<Condition> {
        let (operands, ty) = self.numbers([a, b], span)?;
        self.guesses.observe(&self.inference, &ty);
        Ok(self.test(test, &operands))
    }

    pub fn test(&mut self, test: Function, operands: &[Scaled]) -> Condition {
        let known: Option<Vec<f64>> = operands.iter().map(|&x| self.known_float(x)).collect();
        Condition::Known(match (test, known.as_deref()) {
            (Function::Less, Some([a, b])) => a < b,
            (Function::LessOrEqual, Some([a, b])) => a <= b,
            (Function::Equal, Some([a, b])) => a == b,
            (Function::IsFinite, Some([x])) => x.is_finite(),
            (Function::IsNan, Some([x])) => x.is_nan(),
            (Function::IsFinite | Function::IsNan, _) if operands[0].as_constant().is_some() => {
                test == Function::IsFinite
            }
            _ => return self.graph().test(test, operands),
        })
    }

    /// `receiver.name(arguments)`
    pub fn float_method(
        &mut self,
        receiver: &Data<'a>,
        name: &Ident,
        arguments: &[Data<'a>],
    ) -> Eval<Option<Data<'a>>> {
        let (word, span, is_ours) = (name.to_string(), name.span(), !self.is_users_rust());
        let expected = match (&*word, Function::named(&word)) {
            (_, Some((_, count @ 1..))) => count - 1,
            ("recip" | "fract" | "sin_cos" | "to_radians" | "to_degrees", _) => 0,
            (
                "is_finite" | "is_nan" | "is_infinite" | "is_normal" | "is_sign_negative"
                | "is_sign_positive",
                _,
            ) => 0,
            ("is_zero" | "vanishes", _) if is_ours => 0,
            ("powi" | "rem_euclid" | "div_euclid", _) => 1,
            ("clamp" | "mul_add", _) => 2,
            ("plus_product" | "minus_product", _) if is_ours => 2,
            _ => return Ok(None),
        };
        if arguments.len() != expected {
            return wrong_count(name, expected, arguments.len());
        }
        if self.activation.context.has_plain_scalar {
            return refuse(
                span,
                format!("`{name}` needs a float; write `Real` as the bound of the scalar"),
            );
        }
        let ([x], ty) = self.numbers([receiver.clone()], span)?;
        if word == "powi" && matches!(arguments[0], Data::Whole(..)) {
            let one = self.float_constant(1.0, &ty, span);
            let operands = [Data::Number(x, ty), arguments[0].clone(), one];
            return self.call_standard_text(name, operands).map(Some);
        }
        if word == "powi" {
            let exponent = self.exponent(arguments[0].clone(), span)?;
            return self
                .whole_power_of_float(x, exponent, span)
                .map(|power| Some(Data::Number(power, ty)));
        }
        let mut all = vec![x];
        for argument in arguments {
            all.push(self.numbers([receiver.clone(), argument.clone()], span)?.0[1]);
        }
        if word.starts_with("is_") || word == "vanishes" {
            self.guesses.observe(&self.inference, &ty);
            return Ok(Some(Data::Truth(self.float_test(&word, x))));
        }
        if word == "sin_cos" {
            let pair = ["sin", "cos"]
                .map(|name| Data::Number(self.strictly(Function::Scalar(name), &all), ty.clone()));
            return Ok(Some(Data::tuple(pair)));
        }
        self.float_valued(&word, &all, span).map(|value| Some(Data::Number(value, ty)))
    }

    fn float_test(&mut self, method: &str, x: Scaled) -> Condition {
        let precision = self.precision_of(x);
        match method {
            // Our own text asks this only to skip what the algebra makes zero.
            "vanishes" if !self.is_users() => Condition::Known(x.is_zero()),
            "is_zero" | "vanishes" => self.test(Function::Equal, &[x, Scaled::ZERO]),
            "is_finite" => self.test(Function::IsFinite, &[x]),
            "is_nan" => self.test(Function::IsNan, &[x]),
            "is_infinite" => {
                let [is_finite, is_nan] =
                    [Function::IsFinite, Function::IsNan].map(|test| self.test(test, &[x]));
                let is_other = self.graph().or(is_finite, is_nan);
                self.graph().not(is_other)
            }
            "is_normal" => {
                let pair = [
                    self.limit("min_positive_value", precision),
                    self.strictly(Function::ABS, &[x]),
                ];
                let (is_large, is_finite) =
                    (self.test(Function::LessOrEqual, &pair), self.test(Function::IsFinite, &[x]));
                self.graph().and(is_large, is_finite)
            }
            _ => {
                let [one, zero] = [1.0, 0.0].map(|value| self.float(value, precision));
                let sign = self.strictly(Function::Scalar("copysign"), &[one, x]);
                self.test(
                    Function::Less,
                    &if method == "is_sign_negative" { [sign, zero] } else { [zero, sign] },
                )
            }
        }
    }

    fn float_valued(&mut self, method: &str, all: &[Scaled], span: Span) -> Eval<Scaled> {
        let (x, precision) = (all[0], self.precision_of(all[0]));
        match (method, Function::named(method)) {
            (_, Some((function, _))) => Ok(self.strictly(function, all)),
            ("recip", _) => {
                let one = self.float(1.0, precision);
                self.arithmetic(Function::Divide, &[one, x], span)
            }
            ("to_radians" | "to_degrees", _) => {
                let factors = match method {
                    "to_radians" => (1_f32.to_radians(), 1_f64.to_radians()),
                    _ => (1_f32.to_degrees(), 1_f64.to_degrees()),
                };
                let factor = self.float(
                    if precision == Precision::Single { factors.0.into() } else { factors.1 },
                    precision,
                );
                self.arithmetic(Function::Multiply, &[x, factor], span)
            }
            ("fract", _) => {
                let whole = self.strictly(Function::Scalar("trunc"), all);
                self.arithmetic(Function::Subtract, &[x, whole], span)
            }
            ("rem_euclid" | "div_euclid", _) => {
                let rest = self.arithmetic(Function::Remainder, all, span)?;
                let (value, step) = if method == "rem_euclid" {
                    (rest, self.strictly(Function::ABS, &all[1..]))
                } else {
                    let quotient = self.arithmetic(Function::Divide, all, span)?;
                    let sign = self.strictly(Function::Scalar("signum"), &all[1..]);
                    (self.strictly(Function::Scalar("trunc"), &[quotient]), sign)
                };
                let mend = if method == "rem_euclid" { Function::Add } else { Function::Subtract };
                let mended = self.arithmetic(mend, &[value, step], span)?;
                let zero = self.float(0.0, precision);
                let is_negative = self.test(Function::Less, &[rest, zero]);
                let join = self.graph().join(is_negative);
                Ok(self.graph().select(join, mended, value))
            }
            ("mul_add", _) => self.arithmetic(Function::MulAdd, all, span),
            ("plus_product", _) => self.arithmetic(Function::MulAdd, &[all[1], all[2], x], span),
            ("minus_product", _) => {
                self.arithmetic(Function::MulAdd, &[all[1].neg(), all[2], x], span)
            }
            _ => self.clamped(x, [all[1], all[2]], span),
        }
    }

    /// Unlike `max` and `min`, it passes on a NaN.
    fn clamped(&mut self, x: Scaled, [least, most]: [Scaled; 2], span: Span) -> Eval<Scaled> {
        let is_ordered = self.test(Function::LessOrEqual, &[least, most]);
        if is_ordered == Condition::FALSE {
            return self.panics(span, "the lower bound of this `clamp` is above its upper bound");
        }
        let panics = self.graph().not(is_ordered);
        self.panics_if(panics);
        Ok([([x, least], least), ([most, x], most)].into_iter().fold(x, |x, (pair, bound)| {
            let is_past = self.test(Function::Less, &pair);
            let join = self.graph().join(is_past);
            self.graph().select(join, bound, x)
        }))
    }

    pub fn exponent(&mut self, exponent: Data<'a>, span: Span) -> Eval<i32> {
        self.agree(&exponent, &Data::Integer(0, Ty::Integer("i32")));
        let exponent =
            self.whole(exponent, span).ok().and_then(|exponent| exponent.try_into().ok());
        exponent.map_or_else(
            || refuse(span, "the exponent must be an integer that the macro can see, such as `3`"),
            Ok,
        )
    }

    /// From the lowest bit up, as Rust's own `powi` multiplies.
    fn whole_power_of_float(
        &mut self,
        mut base: Scaled,
        exponent: i32,
        span: Span,
    ) -> Eval<Scaled> {
        let one = self.float(1.0, self.precision_of(base));
        let (mut power, mut bits) = (one, exponent.unsigned_abs());
        while bits != 0 {
            if bits & 1 == 1 {
                power = self.arithmetic(Function::Multiply, &[power, base], span)?;
            }
            (base, bits) = (self.arithmetic(Function::Multiply, &[base, base], span)?, bits >> 1);
        }
        if exponent < 0 {
            self.arithmetic(Function::Divide, &[one, power], span)
        } else {
            Ok(power)
        }
    }

    /// `T::name(arguments)`, for the functions of traits that take no scalar first.
    pub fn float_function(
        &mut self,
        path: &'a ExprPath,
        ty: &Ty,
        is_parameter: bool,
        arguments: &[Data<'a>],
    ) -> Eval<Option<Data<'a>>> {
        let name = last_name(&path.path);
        let (word, span) = (name.to_string(), name.span());
        let whole = |this: &mut Self, x: &Data<'a>| {
            let x = this.coerce(x.clone(), &Ty::Integer("i128"), span)?;
            let value = this.whole(x, span)?;
            Eval::Ok(this.float_of_integer(value, ty, span))
        };
        let (value, of_trait) = match (&*word, arguments) {
            ("from_integer", [value]) => (whole(self, value)?, quote!(Ring)),
            ("from_ratio", [a, b]) => {
                let (a, b) = (whole(self, a)?, whole(self, b)?);
                let (operands, _) = self.numbers([a, b], span)?;
                let ratio = match self.graph().type_of(operands[0]) {
                    Type::Scalar if self.own == Precision::Generic => {
                        self.divide(operands[0], operands[1], span)?
                    }
                    _ => self.arithmetic(Function::Divide, &operands, span)?,
                };
                (Data::Number(ratio, ty.clone()), quote!(Field))
            }
            ("from_bits", [bits]) => {
                return self.reinterpreted(bits.clone(), ty, false, span).map(Some);
            }
            ("from_f32" | "from_f64", [value]) => {
                let from = if word == "from_f32" { Precision::Single } else { Precision::Double };
                let value = self.coerce(value.clone(), &Ty::Float(from), span)?;
                self.precision(ty, span);
                (Data::some(self.cast(value, ty, span)?), quote!(FromPrimitive))
            }
            (_, []) => {
                let precision = self.precision(ty, span);
                let Some(value) = self.standard_constant(&word, precision) else { return Ok(None) };
                let of_trait = match &*word {
                    "zero" => quote!(Zero),
                    "one" => quote!(One),
                    _ if super::names::is_shouted(&word) => quote!(FloatConst),
                    _ => quote!(Float),
                };
                (Data::Number(value, ty.clone()), of_trait)
            }
            _ => return Ok(None),
        };
        // A parameter has it from its bounds, but `f32` from whatever trait is in scope.
        if !is_parameter && let Some(own) = self.spelled(ty, 0) {
            self.claim_function(
                &quote!(<#own>::#name),
                &quote!(<#own as __rt::#of_trait>::#name),
                span,
            );
        }
        Ok(Some(value))
    }
}
