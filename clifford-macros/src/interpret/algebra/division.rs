//! `/`, `inverse` and `transform`: all that divides by an element or by its norm.

use std::rc::Rc;

use clifford_core::Blade;
use proc_macro2::Span;
use syn::Ident;

use crate::derive::{Operation, Output, Value};
use crate::fraction::Fraction;
use crate::interpret::arithmetic::NEVER_INVERTIBLE;
use crate::interpret::data::{Data, Element};
use crate::interpret::inference::{Precision, Ty};
use crate::interpret::machine::{Eval, Interpreter, Target, refuse};
use crate::model::Model;
use crate::simplify::{Condition, Function, Scaled};

impl<'a> Interpreter<'a> {
    /// `a / b`
    pub fn quotient(&mut self, a: Data<'a>, b: Data<'a>, span: Span) -> Eval<Data<'a>> {
        let [a, b] = self.operands(a, b, span)?;
        if b.of == Some(Model::SCALAR) || self.is_declaration() && self.grades(&b.value) <= 1 {
            let divisor = b.value.coefficient(Blade::SCALAR);
            let terms =
                a.value.terms.iter().map(|&(blade, x)| Ok((blade, self.divide(x, divisor, span)?)));
            let value = Value { terms: terms.collect::<Eval<_>>()?, unit: false };
            return Ok(self.typed(Operation::Mul, value, &a, &b));
        }
        let times = |this: &mut Self, inverse| {
            this.operation(Operation::Mul, Data::Element(a), Some(inverse), span)
        };
        match self.inverse(&b, span)? {
            none @ Data::Maybe(Condition::FALSE, _) => Ok(none),
            Data::Maybe(is_some, inverse) => {
                Ok(Data::Maybe(is_some, Rc::new(times(self, (*inverse).clone())?)))
            }
            inverse => times(self, inverse),
        }
    }

    pub fn inverse(&mut self, x: &Rc<Element>, span: Span) -> Eval<Data<'a>> {
        if x.value.unit {
            return self.operation(Operation::Reverse, Data::Element(x.clone()), None, span);
        }
        let (mut adjugate, mut divisor) = self.adjugate(&x.value, span)?;
        if divisor.is_zero() {
            return self.never_invertible(span);
        }
        let (mut operand, mut unit) = (x.value.clone(), Scaled::ONE);
        if x.value.as_scalar().is_none() && self.nominal_constant(divisor).is_none() {
            (operand, unit) = self.balanced(&x.value)?;
            (adjugate, divisor) = self.adjugate(&operand, span)?;
        }
        self.fall_back_if_cancelled(divisor, &operand, span)?;
        let (is_some, reciprocal) = self.reciprocal(divisor);
        let inverse = self.times(&adjugate, reciprocal)?;
        let inverse = self.times(&inverse, unit)?;
        let value = match self.is_declaration() {
            true => self.typed(Operation::Reverse, inverse, x, x),
            false => {
                let id = self.type_id(x);
                self.project(&inverse, self.typing().functions(id).inverse)
            }
        };
        Ok(self.optional(is_some, value))
    }

    /// In Rust that is `None`. A declared function is refused, since it would never have a value.
    fn never_invertible(&mut self, span: Span) -> Eval<Data<'a>> {
        if self.is_declaration() { refuse(span, NEVER_INVERTIBLE) } else { Ok(self.none()) }
    }

    fn adjugate(&mut self, x: &Value, span: Span) -> Eval<(Value, Scaled)> {
        match x.as_scalar() {
            Some(scalar) => Ok((Value::scalar(Scaled::ONE), scalar)),
            None => match self.run(|evaluator| evaluator.adjugate(x))? {
                Some(found) => Ok(found),
                None => refuse(
                    span,
                    "this has no inverse in closed form; call `inverse` outside the macro",
                ),
            },
        }
    }

    /// Where a single call leaves its closed form for the general route, so does the formula.
    fn fall_back_if_cancelled(&mut self, divisor: Scaled, operand: &Value, span: Span) -> Eval<()> {
        if self.target != Target::WithFallback || self.is_declaration() {
            return Ok(());
        }
        let is_single = Data::Truth(Condition::Known(self.own != Precision::Double));
        let share =
            self.closed_form("least_divisor", &Ident::new("inverse", span), vec![is_single])?;
        let share = self.cast(share, &Ty::Float(self.own), span)?;
        let (share, graph) = (self.number(share, span)?, self.graph());
        let leaves: Vec<Scaled> = operand.terms.iter().map(|term| term.1).collect();
        let (terms, size) =
            (graph.magnitude(divisor, &leaves), graph.call(Function::ABS, &[divisor]));
        if ![divisor, divisor.neg(), size].into_iter().any(|whole| graph.identical(terms, whole)) {
            let least = graph.product(terms, share);
            let has_cancelled = graph.test(Function::Less, &[size, least]);
            self.fall_back_if(has_cancelled);
        }
        Ok(())
    }

    /// `m.transform(x)`
    pub fn transform(&mut self, m: Data<'a>, x: Data<'a>, span: Span) -> Eval<Data<'a>> {
        let [m, x] = self.operands(m, x, span)?;
        let (mut versor, mut norm) =
            (m.value.clone(), self.run(|evaluator| evaluator.norm_squared(&m.value))?);
        if norm.is_zero() {
            return self.never_invertible(span);
        }
        if self.nominal_constant(norm).is_none() {
            versor = self.balanced(&m.value)?.0;
            norm = self.run(|evaluator| evaluator.norm_squared(&versor))?;
        }
        let (is_some, scale) = self.reciprocal(norm);
        let types = m.of.zip(x.of).filter(|_| !self.is_declaration());
        let kept = match types.map(|(m, x)| self.typing().output(Operation::Transform, m, x)) {
            Some(Output::Type(id)) => Some(&self.model.types[id]),
            _ => None,
        };
        let image = self.formula(Operation::Transform, &versor, &x.value, scale, kept)?;
        let image = self.typed(Operation::Transform, image, &m, &x);
        Ok(if m.value.unit { image } else { self.optional(is_some, image) })
    }

    /// `x` at a size near 1, so that its powers stay in range, and the exact factor that did it.
    fn balanced(&mut self, x: &Value) -> Eval<(Value, Scaled)> {
        let counts = |term: &&(Blade, Scaled)| self.model.blade_length(term.0) != 0.0;
        let mut sizes = Vec::new();
        for &(blade, coefficient) in x.terms.iter().filter(counts) {
            // Only a form that is far from 1 needs its lengths, and only a power of two is exact.
            let exponent =
                self.model.blade_length(blade).log2().round().clamp(-120.0, 120.0) as i32;
            let power = Fraction::integer(1 << if exponent.abs() < 8 { 0 } else { exponent.abs() });
            sizes.push(coefficient.times(if exponent < 0 { Fraction::ONE / power } else { power }));
        }
        if self.is_for_a_device() || sizes.is_empty() {
            return Ok((x.clone(), Scaled::ONE));
        }
        let unit = self.graph().call(Function::Balance, &sizes);
        Ok((self.times(x, unit)?, unit))
    }

    /// Whether `1 / x` exists, and its value.
    fn reciprocal(&mut self, x: Scaled) -> (Condition, Scaled) {
        match self.nominal_constant(x).filter(|&constant| constant != Fraction::ZERO) {
            Some(constant) => (Condition::TRUE, Scaled::constant(Fraction::ONE / constant)),
            None => (self.graph().is_invertible(x), self.graph().invert(x)),
        }
    }

    fn times(&mut self, x: &Value, factor: Scaled) -> Eval<Value> {
        self.formula(Operation::Wedge, x, &Value::scalar(factor), Scaled::ZERO, None)
    }

    /// In a declared function, what cannot fail gives no `Option`.
    fn optional(&self, is_some: Condition, value: Data<'a>) -> Data<'a> {
        match is_some {
            Condition::TRUE if self.is_declaration() => value,
            _ => Data::Maybe(is_some, Rc::new(value)),
        }
    }
}
