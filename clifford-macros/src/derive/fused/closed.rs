//! The functions of one element. `exp`, `log`, `sqrt` and `normalize` run core's closed forms.

use std::rc::Rc;

use clifford_core::Blade;
use clifford_core::products::Product;
use syn::Ident;

use super::data::{Data, Element};
use super::interpreter::{Eval, Interpreter, exactly, refuse};
use super::number::{by_squaring, exponent};
use super::source::{Context, Origin};
use crate::derive::Operation;
use crate::derive::evaluator::Value;
use crate::fraction::Fraction;
use crate::model::{Grades, Model, TypeId};
use crate::parse::library::Kind;
use crate::simplify::{Condition, Function, Scaled};

const ROTOR: &str =
    "a rotor or motor: a `#[unit]` type of even grades, or `Even` by `rotor_log` and `rotor_sqrt`";

impl<'a> Interpreter<'a> {
    pub fn element_function_of(
        &mut self,
        x: &Rc<Element>,
        name: &Ident,
        arguments: Vec<Data<'a>>,
    ) -> Eval<Option<Data<'a>>> {
        let (word, span) = (name.to_string(), name.span());
        if self.frame.context.origin == Origin::ClosedForms
            && let Some(value) = self.supplied(x, name, &arguments)?
        {
            return Ok(Some(value));
        }
        if let ("powi" | "powf", [power]) = (&*word, &arguments[..]) {
            let power = self.number(power.clone(), span)?;
            return if word == "powi" {
                self.whole_power(x, power, name)
            } else {
                self.real_power(x, power, name)
            }
            .map(Some);
        }
        if !["norm", "inverse", "exp", "log", "rotor_log", "sqrt", "rotor_sqrt", "normalize"]
            .contains(&&*word)
        {
            if Function::named(&word).is_some() && self.is_declaration() {
                return refuse(span, "this needs a scalar; take the `scalar_part()` first");
            }
            return Ok(None);
        }
        let [] = exactly(name, arguments)?;
        Ok(Some(match &*word {
            "norm" => self.norm(x, name)?,
            "inverse" => self.inverse(x, span)?,
            "exp" => self.exp(&x.value, name)?,
            "log" | "rotor_log" => self.log(x, name)?,
            "normalize" => self.normalize(x, name)?,
            _ => self.sqrt(x, name)?,
        }))
    }

    fn norm(&mut self, x: &Rc<Element>, name: &Ident) -> Eval<Data<'a>> {
        let squared =
            self.operation(Operation::NormSquared, Data::Element(x.clone()), None, name.span())?;
        let squared = self.number(squared, name.span())?;
        let magnitude = self.scalar_function("abs", &[squared]);
        Ok(Data::Number(self.scalar_function("sqrt", &[magnitude])))
    }

    fn exp(&mut self, x: &Value, name: &Ident) -> Eval<Data<'a>> {
        let is_bivector = self.grades(x) & !(1 << 2) == 0;
        self.require(is_bivector && self.model.has_closed_rotors(), name, "a bivector")?;
        let parts = self.closed_form("exp", "exp", name, self.project(x, Model::BIVECTOR))?;
        self.assembled(parts, self.model.even(), name)
    }

    fn log(&mut self, x: &Element, name: &Ident) -> Eval<Data<'a>> {
        let parts = self.rotor_parts(x, name)?;
        self.closed_form("log", "log", name, parts)
    }

    fn sqrt(&mut self, x: &Element, name: &Ident) -> Eval<Data<'a>> {
        let (parts, id) = (self.rotor_parts(x, name)?, self.type_id(x));
        let root = self.closed_form("log", "sqrt", name, parts)?;
        let result = self.typing.functions(id).power;
        self.map_option(root, |this, parts| this.assembled(parts, result, name))
    }

    fn real_power(&mut self, x: &Element, power: Scaled, name: &Ident) -> Eval<Data<'a>> {
        let (log, id) = (self.log(x, name)?, self.type_id(x));
        if let Data::Maybe(has_log, _) = log {
            // A whole power needs no logarithm.
            let has_none = self.graph().not(has_log);
            self.fall_back_if(has_none);
        }
        self.map_option(log, |this, log| {
            let log = this.as_element(log, name.span())?;
            let scaled = this.times(&log.value, power)?;
            let power = this.exp(&scaled, name)?;
            let power = this.as_element(power, name.span())?;
            Ok(this.project(&power.value, this.typing.functions(id).power))
        })
    }

    fn whole_power(&mut self, x: &Rc<Element>, power: Scaled, name: &Ident) -> Eval<Data<'a>> {
        let (exponent, id) = (exponent(power, name)?, self.type_id(x));
        let base =
            if exponent < 0 { self.inverse(x, name.span())? } else { Data::Element(x.clone()) };
        self.map_option(base, |this, base| {
            let base = this.as_element(base, name.span())?.value.clone();
            let multiply =
                |a: &Value, b: &Value| this.formula(Operation::Mul, a, b, Scaled::ZERO, None);
            let power = by_squaring(base, exponent.unsigned_abs(), multiply)?;
            let result = this.typing.functions(id).power;
            this.storable(result, name.span())?;
            Ok(this.project(&power.unwrap_or(Value::scalar(Scaled::ONE)), result))
        })
    }

    fn normalize(&mut self, x: &Element, name: &Ident) -> Eval<Data<'a>> {
        self.refuse_always_zero(Operation::NormSquared, x, x, name.span())?;
        let id = self.type_id(x);
        let types = self.typing.functions(id);
        self.require(types.versor.is_some(), name, "a vector, or an even or odd element")?;
        let versor = self.project(&x.value, types.versor.unwrap_or(id));
        let unit = self.closed_form("versor", "normalize", name, versor)?;
        self.map_option(unit, |this, unit| {
            let unit = this.as_element(unit, name.span())?;
            Ok(this.project(&unit.value, types.inverse))
        })
    }

    fn require(&self, holds: bool, name: &Ident, operand: &str) -> Eval<()> {
        if holds {
            return Ok(());
        }
        let message = format!(
            "`{name}` has no closed form here: that needs a symmetric form of two to five generators, \
             and {operand}; call it outside and pass in its result"
        );
        refuse(name.span(), message)
    }

    fn closed_form(
        &mut self,
        module: &str,
        function: &str,
        name: &Ident,
        argument: Data<'a>,
    ) -> Eval<Data<'a>> {
        let context = Context::new(Origin::ClosedForms, 0);
        let found = self.sources.free(&context, Some(module), function, &[Kind::Function]);
        self.call_item(found.expect("core has this closed form"), None, name, &[], vec![argument])
    }

    fn map_option(
        &mut self,
        option: Data<'a>,
        change: impl FnOnce(&mut Self, Data<'a>) -> Eval<Data<'a>>,
    ) -> Eval<Data<'a>> {
        let (is_some, Some(value)) = super::statement::as_option(option) else {
            return Ok(Data::NONE);
        };
        let some = |this: &mut Self| change(this, value).map(Data::some);
        self.branch(is_some, proc_macro2::Span::call_site(), some, |_| Ok(Data::NONE))
    }

    /// The scalar, the bivector and the 4-vector of a rotor.
    fn rotor_parts(&mut self, x: &Element, name: &Ident) -> Eval<Data<'a>> {
        let is_even = self.grades(&x.value) & !self.model.types[self.model.even()].grades == 0;
        let is_unit = x.value.unit || name.to_string().starts_with("rotor");
        self.require(is_even && is_unit && self.model.has_closed_rotors(), name, ROTOR)?;
        let scalar = Data::Number(x.value.coefficient(Blade::SCALAR));
        Ok(Data::tuple([
            scalar,
            self.project(&x.value, Model::BIVECTOR),
            self.quadvector(&x.value),
        ]))
    }

    /// The inverse of [`Self::rotor_parts`].
    fn assembled(&mut self, parts: Data<'a>, result: TypeId, name: &Ident) -> Eval<Data<'a>> {
        let mut sum = Value::default();
        if let Data::Tuple(parts) = parts {
            for part in parts.iter() {
                let part = self.as_element(part.clone(), name.span())?;
                sum = self.run(|evaluator| evaluator.add(&sum, Fraction::ONE, &part.value))?;
            }
        }
        Ok(self.project(&sum, result))
    }

    /// Grade 4, or a scalar that is zero if there is no such grade.
    fn quadvector(&self, x: &Value) -> Data<'a> {
        if self.model.dim() < 4 {
            Data::Number(Scaled::ZERO)
        } else {
            self.project(x, Model::QUADVECTOR)
        }
    }

    /// The methods of the traits that the closed forms are generic over.
    fn supplied(
        &mut self,
        x: &Element,
        name: &Ident,
        arguments: &[Data<'a>],
    ) -> Eval<Option<Data<'a>>> {
        let (word, value, has_grade_4) = (name.to_string(), &x.value, self.model.dim() >= 4);
        Ok(Some(match (&*word, arguments) {
            ("square" | "quadvector_square", []) => Data::Number(self.scalar_square(value)?),
            ("wedge_square", []) => {
                let wedge = self.formula(Operation::Wedge, value, value, Scaled::ZERO, None)?;
                self.quadvector(&wedge)
            }
            ("times", [w]) if has_grade_4 => {
                let w = self.as_element(w.clone(), name.span())?;
                let product =
                    self.formula(Operation::LeftContract, value, &w.value, Scaled::ZERO, None)?;
                Data::some(self.project(&product, Model::BIVECTOR))
            }
            ("scalar_norm", []) => {
                let any_norm = Value { unit: false, ..value.clone() };
                Data::Number(self.run(|evaluator| evaluator.norm_squared(&any_norm))?)
            }
            ("twist", [])
                if has_grade_4 && x.of.is_some_and(|id| !self.typing.functions(id).is_blade) =>
            {
                let (w, product) = self.run(|evaluator| {
                    let reverse = evaluator.reverse(value)?;
                    let mut w = evaluator.product(Product::Clifford, &reverse, value, 1 << 4)?;
                    w.terms
                        .iter_mut()
                        .for_each(|term| term.1 = evaluator.graph.multiplied_out(term.1));
                    let product = evaluator.product(Product::Clifford, value, &w, Grades::MAX)?;
                    Ok((w, product))
                })?;
                let id = self.type_id(x);
                Data::some(Data::tuple([
                    self.project(&product, id),
                    Data::Number(self.scalar_square(&w)?),
                ]))
            }
            ("times", [_]) | ("twist", []) => Data::NONE,
            ("largest", []) => Data::Number(self.largest(value, false)),
            ("relative_size", [other, floor]) => {
                let other = self.as_element(other.clone(), name.span())?;
                let floor = self.number(floor.clone(), name.span())?;
                Data::Number(self.relative_size(value, &other.value, floor))
            }
            ("all_finite", []) => {
                Data::Truth(value.terms.iter().fold(Condition::TRUE, |all, term| {
                    let is_finite = self.is_finite(term.1);
                    self.graph().and(all, is_finite)
                }))
            }
            _ => return Ok(None),
        }))
    }

    fn scalar_square(&mut self, x: &Value) -> Eval<Scaled> {
        Ok(self
            .formula(Operation::ScalarProduct, x, x, Scaled::ZERO, None)?
            .coefficient(Blade::SCALAR))
    }

    /// The size of `other` over that of `x` or `floor`, with the null terms of each apart.
    fn relative_size(&mut self, x: &Value, other: &Value, floor: Scaled) -> Scaled {
        let [body, shift] = [false, true].map(|of_null| self.largest(x, of_null));
        let body = self.scalar_function("max", &[body, floor]);
        let graph = self.graph();
        let has_shift = graph.test(Function::Less, &[Scaled::ZERO, shift]);
        let join = graph.join(has_shift);
        let shift = graph.select(join, shift, body);
        let shares = [(false, body), (true, shift)].map(|(of_null, whole)| {
            let part = self.largest(other, of_null);
            self.graph().divide(part, whole)
        });
        self.scalar_function("max", &shares)
    }

    /// The largest size among the terms that have a null generator, or among those that have none.
    fn largest(&mut self, x: &Value, of_null: bool) -> Scaled {
        let mut largest = None;
        for &(blade, coefficient) in &x.terms {
            if (self.model.blade_length(blade) == 0.0) != of_null {
                continue;
            }
            let lengths = blade.generators().map(|i| self.model.generator_length(i));
            let length: f64 = lengths.filter(|&length| length != 0.0).product();
            let length = if length == 1.0 { Scaled::ONE } else { self.inexact(length) };
            let magnitude = self.scalar_function("abs", &[coefficient]);
            let size = self.multiply(magnitude, length);
            largest = Some(largest.map_or(size, |most| self.scalar_function("max", &[most, size])));
        }
        largest.unwrap_or(Scaled::ZERO)
    }
}
