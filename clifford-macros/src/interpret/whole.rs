//! Integers that depend on the inputs.
//!
//! Each operation wraps. Where Rust's own would overflow or panic, the text as written answers.

use proc_macro2::Span;
use syn::Ident;

use super::bits::BIT_COUNTS;
use super::data::Data;
use super::inference::{Precision, Ty};
use super::machine::{Eval, Interpreter, refuse};
use crate::simplify::{Condition, Function, Operation, Scaled, Type};

/// The methods that `library/standard.rs` has, with the number of their arguments.
const IN_TEXT: [(&str, usize); 13] = [
    ("min", 1),
    ("max", 1),
    ("cmp", 1),
    ("partial_cmp", 1),
    ("abs", 0),
    ("wrapping_abs", 0),
    ("is_positive", 0),
    ("is_negative", 0),
    ("is_power_of_two", 0),
    ("is_multiple_of", 1),
    ("rem_euclid", 1),
    ("div_euclid", 1),
    ("div_ceil", 1),
];

impl<'a> Interpreter<'a> {
    /// The type of a program for the integer type `ty`, which is guessed if it is not known yet.
    pub fn whole_type(&mut self, ty: &Ty, span: Span) -> Eval<Type> {
        self.guesses.observe(&self.inference, ty);
        match self.guesses.settle(&self.inference, ty, Ty::Integer("i32"), span) {
            Ty::Integer("u128" | "i128") => {
                refuse(span, "an integer that depends on the inputs has at most 64 bits")
            }
            Ty::Integer(name) => Ok(Type::Integer(name)),
            _ => Ok(Type::Integer("i32")),
        }
    }

    /// An integer as a node, even if it is a constant.
    pub fn whole_node(&mut self, data: &Data<'a>, span: Span) -> Eval<Scaled> {
        match data {
            &Data::Whole(x, _) => Ok(x),
            Data::Integer(value, ty) => {
                let of = self.whole_type(ty, span)?;
                Ok(self.graph().integer(of, *value))
            }
            other => refuse(span, format!("this must be an integer, not {}", other.sort())),
        }
    }

    /// The inverse of [`Self::whole_node`].
    pub fn whole_data(&mut self, x: Scaled, ty: &Ty) -> Data<'a> {
        match self.graph().known_integer(x) {
            Some(value) => Data::Integer(value, ty.clone()),
            None => Data::Whole(x, ty.clone()),
        }
    }

    fn step(&mut self, operation: Operation, a: Scaled, b: Scaled) -> Scaled {
        self.graph().on_integers(operation, a, b)
    }

    /// A constant of the type of `like`.
    fn constant_like(&mut self, like: Scaled, value: i128) -> Scaled {
        let of = self.graph().type_of(like);
        self.graph().integer(of, value)
    }

    fn holds(&mut self, test: Operation, a: Scaled, b: Scaled) -> Condition {
        let truth = self.step(test, a, b);
        self.graph().condition(truth)
    }

    fn is_below_zero(&mut self, x: Scaled) -> Condition {
        let zero = self.constant_like(x, 0);
        self.holds(Operation::Less, x, zero)
    }

    fn is_exactly(&mut self, x: Scaled, value: i128) -> Condition {
        let value = self.constant_like(x, value);
        self.holds(Operation::Equal, x, value)
    }

    fn either(&mut self, condition: Condition, yes: Scaled, no: Scaled) -> Scaled {
        let join = self.graph().join(condition);
        self.graph().select(join, yes, no)
    }

    /// Where Rust's `checked_` form of the operation gives `None`.
    fn overflows(&mut self, operation: Operation, a: Scaled, b: Scaled) -> Condition {
        use Operation::*;
        let (is_signed, result) = (self.graph().type_of(a).is_signed(), self.step(operation, a, b));
        // Only these comparisons run in lanes, and not the processor's flag.
        let pairs = match (operation, self.graph().known_integer(b)) {
            (Add, _) if !is_signed => return self.holds(Less, result, a),
            (Subtract, _) if !is_signed => return self.holds(Less, a, b),
            (Add, _) => [(a, result), (b, result)],
            (Subtract, _) => [(a, b), (a, result)],
            (Divide | Remainder, Some(divisor)) if divisor != -1 => {
                return Condition::Known(divisor == 0);
            }
            (Divide | Remainder, _) if !is_signed => return self.is_exactly(b, 0),
            (Multiply | Divide | Remainder, _) => {
                return Condition::Node(
                    self.graph().call(Function::Overflows(operation), &[a, b]).node,
                );
            }
            _ => return Condition::FALSE,
        };
        let [first, second] = pairs.map(|(x, y)| self.step(Xor, x, y));
        let signs = self.step(And, first, second);
        self.is_below_zero(signs)
    }

    /// `a / b` or `a % b`. Other languages leave a remainder's sign open, or trap where Rust panics.
    fn divided(&mut self, operation: Operation, a: Scaled, b: Scaled) -> Scaled {
        if self.is_for_rust() {
            return self.step(operation, a, b);
        }
        let is_signed = self.graph().type_of(a).is_signed();
        let negates = if is_signed { self.is_exactly(b, -1) } else { Condition::FALSE };
        let ([zero, one], is_zero) =
            ([0, 1].map(|x| self.constant_like(a, x)), self.is_exactly(b, 0));
        let is_special = self.graph().or(is_zero, negates);
        let divisor = self.either(is_special, one, b);
        let (quotient, negated) =
            (self.step(Operation::Divide, a, divisor), self.step(Operation::Subtract, zero, a));
        if operation == Operation::Divide {
            return self.either(negates, negated, quotient);
        }
        let multiple = self.step(Operation::Multiply, quotient, divisor);
        self.step(Operation::Subtract, a, multiple)
    }

    /// A binary operator on two integers, one of which may be a constant.
    pub fn whole_operator(&mut self, name: &Ident, a: &Data<'a>, b: &Data<'a>) -> Eval<Data<'a>> {
        use Operation::*;
        let (word, span, ty) = (name.to_string(), name.span(), self.type_of(a));
        if word == "shl" || word == "shr" {
            let (shifted, is_too_far) = self.shifted(word == "shl", a, b, span)?;
            self.panics_if(if self.is_for_rust() { is_too_far } else { Condition::FALSE });
            return Ok(self.whole_data(shifted, &ty));
        }
        self.agree(a, b);
        let (a, b) = (self.whole_node(a, span)?, self.whole_node(b, span)?);
        let operation = match &*word {
            "eq" => return Ok(Data::Truth(self.holds(Equal, a, b))),
            "lt" => return Ok(Data::Truth(self.holds(Less, a, b))),
            "gt" => return Ok(Data::Truth(self.holds(Less, b, a))),
            "le" | "ge" => {
                let fails =
                    if word == "le" { self.holds(Less, b, a) } else { self.holds(Less, a, b) };
                return Ok(Data::Truth(self.graph().not(fails)));
            }
            "add" => Add,
            "sub" => Subtract,
            "mul" => Multiply,
            "div" => Divide,
            "rem" => Remainder,
            "bitand" => And,
            "bitor" => Or,
            _ => Xor,
        };
        let panics = match operation {
            _ if self.is_for_rust() => self.overflows(operation, a, b),
            Divide | Remainder => {
                let of = self.graph().type_of(a);
                let mut overflows = Condition::FALSE;
                if of.is_signed() {
                    let both =
                        [self.is_exactly(a, -1 << (of.least_bits() - 1)), self.is_exactly(b, -1)];
                    overflows = self.graph().and(both[0], both[1]);
                }
                let is_zero = self.is_exactly(b, 0);
                self.graph().or(is_zero, overflows)
            }
            _ => Condition::FALSE,
        };
        self.panics_if(panics);
        let result = match operation {
            Divide | Remainder => self.divided(operation, a, b),
            _ => self.step(operation, a, b),
        };
        Ok(self.whole_data(result, &ty))
    }

    /// `a` shifted by the lowest bits of `count`, and where that may have more.
    fn shifted(
        &mut self,
        is_left: bool,
        a: &Data<'a>,
        count: &Data<'a>,
        span: Span,
    ) -> Eval<(Scaled, Condition)> {
        let a = self.whole_node(a, span)?;
        let (of, operation) = (
            self.graph().type_of(a),
            if is_left { Operation::ShiftLeft } else { Operation::ShiftRight },
        );
        let bits = i128::from(of.least_bits());
        let (count, is_too_far) = match count {
            &Data::Integer(count, _) => {
                (self.constant_like(a, count & 127), Condition::Known(!(0..bits).contains(&count)))
            }
            other => {
                let count = self.whole_node(other, span)?;
                let (most, is_negative) =
                    (self.constant_like(count, bits - 1), self.is_below_zero(count));
                let is_large = self.holds(Operation::Less, most, count);
                (self.graph().converted_integer(count, of), self.graph().or(is_negative, is_large))
            }
        };
        Ok((self.step(operation, a, count), is_too_far))
    }

    /// An operation with no test for overflow.
    pub fn wrapping(
        &mut self,
        operation: Operation,
        a: &Data<'a>,
        b: &Data<'a>,
        span: Span,
    ) -> Eval<Data<'a>> {
        self.agree(a, b);
        let (ty, a, b) = (self.type_of(a), self.whole_node(a, span)?, self.whole_node(b, span)?);
        let result = self.step(operation, a, b);
        Ok(self.whole_data(result, &ty))
    }

    /// `receiver.name(arguments)`, where one of them depends on the inputs.
    pub fn whole_method(
        &mut self,
        receiver: &Data<'a>,
        name: &Ident,
        arguments: &[Data<'a>],
    ) -> Eval<Option<Data<'a>>> {
        let (word, span, ty) = (name.to_string(), name.span(), self.type_of(receiver));
        let other_type =
            if super::integer::takes_a_count(&word) { Ty::Integer("u32") } else { ty.clone() };
        let others = arguments.iter().map(|x| self.coerce(x.clone(), &other_type, span));
        let others: Vec<_> = others.collect::<Eval<_>>()?;
        if IN_TEXT.contains(&(&word, others.len())) {
            return self
                .call_standard_text(name, [receiver].into_iter().chain(&others).cloned())
                .map(Some);
        }
        let a = self.whole_node(receiver, span)?;
        let zero = Data::Integer(0, ty.clone());
        let result = match (&*word, word.split_once('_'), &others[..]) {
            ("clamp", _, [least, most]) => {
                let is_reversed = self.whole_operator(&Ident::new("gt", span), least, most)?;
                let is_reversed = self.truth(is_reversed, span)?;
                self.panics_if(is_reversed);
                let raised = self.call_standard_text(
                    &Ident::new("max", span),
                    [receiver.clone(), least.clone()],
                )?;
                return self
                    .call_standard_text(&Ident::new("min", span), [raised, most.clone()])
                    .map(Some);
            }
            (count, _, []) if BIT_COUNTS.contains(&count) => {
                return self.whole_bit_count(receiver, count, span).map(Some);
            }
            ("signum", _, []) => {
                let ends = [-1, 1].map(|end| Data::Integer(end, ty.clone()));
                return self.whole_method(receiver, &Ident::new("clamp", span), &ends);
            }
            ("unsigned_abs", _, []) | ("abs_diff", _, [_]) => {
                let b = self.whole_node(others.first().unwrap_or(&zero), span)?;
                let [ahead, behind] =
                    [(a, b), (b, a)].map(|(x, y)| self.step(Operation::Subtract, x, y));
                let is_behind = self.holds(Operation::Less, a, b);
                let distance = Data::Whole(self.either(is_behind, behind, ahead), ty);
                let unsigned = self.graph().type_of(a).unsigned();
                return self.cast(distance, &Ty::Integer(unsigned), span).map(Some);
            }
            ("pow", _, &[Data::Integer(exponent @ 0..=64, _)]) => {
                let times =
                    |power, _| self.whole_operator(&Ident::new("mul", span), &power, receiver);
                return (0..exponent).try_fold(Data::Integer(1, ty), times).map(Some);
            }
            ("wrapping_neg", _, []) => {
                return self.wrapping(Operation::Subtract, &zero, receiver, span).map(Some);
            }
            ("wrapping_shl" | "wrapping_shr", _, [count]) => {
                self.shifted(word.ends_with('l'), receiver, count, span)?.0
            }
            ("rotate_left" | "rotate_right", _, [count]) => {
                let unsigned = Ty::Integer(self.graph().type_of(a).unsigned());
                let bits = self.cast(receiver.clone(), &unsigned, span)?;
                let back =
                    self.wrapping(Operation::Subtract, &Data::Integer(0, other_type), count, span)?;
                let (ahead, _) = self.shifted(word == "rotate_left", &bits, count, span)?;
                let (behind, _) = self.shifted(word != "rotate_left", &bits, &back, span)?;
                let both = Data::Whole(self.step(Operation::Or, ahead, behind), unsigned);
                return self.cast(both, &ty, span).map(Some);
            }
            (_, Some((mode, operation)), [b]) => {
                let b = self.whole_node(b, span)?;
                return Ok(self.whole_at_its_ends(mode, operation, (a, b), &ty));
            }
            _ => return Ok(None),
        };
        Ok(Some(self.whole_data(result, &ty)))
    }

    /// `a.wrapping_add(b)` and its like.
    fn whole_at_its_ends(
        &mut self,
        mode: &str,
        operation: &str,
        (a, b): (Scaled, Scaled),
        ty: &Ty,
    ) -> Option<Data<'a>> {
        let operation = match (operation, mode) {
            ("add", _) => Operation::Add,
            ("sub", _) => Operation::Subtract,
            ("mul", "wrapping") => Operation::Multiply,
            ("mul", "checked") if self.is_for_rust() => Operation::Multiply,
            _ => return None,
        };
        let (result, overflows) = (self.step(operation, a, b), self.overflows(operation, a, b));
        let end = match mode {
            "wrapping" => return Some(self.whole_data(result, ty)),
            "checked" => {
                return Some(Data::Maybe(
                    self.graph().not(overflows),
                    self.whole_data(result, ty).into(),
                ));
            }
            "saturating" if self.graph().type_of(a).is_signed() => {
                // A result that has wrapped has the wrong sign. No shift by -1 leaves more than that.
                let [all, one] = [-1, 1].map(|x| self.constant_like(a, x));
                let (sign, least) = (
                    self.step(Operation::ShiftRight, result, all),
                    self.step(Operation::ShiftLeft, one, all),
                );
                self.step(Operation::Xor, sign, least)
            }
            "saturating" => {
                let [zero, one] = [0, 1].map(|x| self.constant_like(a, x));
                if operation == Operation::Add {
                    self.step(Operation::Subtract, zero, one)
                } else {
                    zero
                }
            }
            _ => return None,
        };
        let result = self.either(overflows, end, result);
        Some(self.whole_data(result, ty))
    }

    /// `x as ty`, where one of the two types is an integer.
    pub fn whole_cast(
        &mut self,
        x: Scaled,
        ty: &Ty,
        is_to_float: bool,
        span: Span,
    ) -> Eval<Data<'a>> {
        if !is_to_float {
            let of = self.whole_type(ty, span)?;
            let converted = self.graph().converted_integer(x, of);
            return Ok(self.whole_data(converted, ty));
        }
        let precision = self.precision(ty, span);
        let of = self.type_for(precision);
        let float = self.graph().call(Function::Convert(of), &[x]);
        // It comes by way of `f64`, and so a long one may be rounded twice.
        if precision == Precision::Generic && self.graph().type_of(x).slots() > 1 {
            let (exact, size) =
                (self.float(2_f64.powi(53), precision), self.graph().call(Function::ABS, &[float]));
            let is_long = self.test(Function::LessOrEqual, &[exact, size]);
            self.fall_back_if(is_long);
        }
        Ok(Data::Number(float, ty.clone()))
    }

    /// `x.to_bits()`, or `Float::from_bits(x)`, for this type of float.
    pub fn reinterpreted(
        &mut self,
        x: Data<'a>,
        float: &Ty,
        is_to_bits: bool,
        span: Span,
    ) -> Eval<Data<'a>> {
        let precision = self.precision(float, span);
        let bits = match precision {
            Precision::Single => "u32",
            Precision::Double => "u64",
            Precision::Generic => return refuse(span, "only `f32` and `f64` have bits"),
        };
        if is_to_bits {
            let x = self.number(x, span)?;
            return Ok(Data::Whole(
                self.graph().call(Function::Reinterpret(Type::Integer(bits)), &[x]),
                Ty::Integer(bits),
            ));
        }
        let (x, of) = (self.coerce(x, &Ty::Integer(bits), span)?, self.type_for(precision));
        let x = self.whole_node(&x, span)?;
        Ok(Data::Number(self.graph().call(Function::Reinterpret(of), &[x]), float.clone()))
    }
}
