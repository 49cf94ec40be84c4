//! The functions of one element. All but `norm` and `powi` run core's closed forms.

use std::rc::Rc;

use clifford_core::Blade;
use proc_macro2::Span;
use syn::Ident;

use crate::derive::{Operation, Value};
use crate::fraction::Fraction;
use crate::interpret::data::{Compound, Data, Element};
use crate::interpret::machine::{Eval, Interpreter, exactly, refuse};
use crate::library::{EntryKind, Origin};
use crate::model::{Model, TypeId};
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
        if self.origin() == Origin::ClosedForms
            && let Some(value) = self.measure(x, name, &arguments)?
        {
            return Ok(Some(value));
        }
        let is_missing = match x.of {
            Some(Model::SCALAR) => word != "norm",
            of => word.starts_with("rotor") && of != Some(self.model.even()),
        };
        Ok(Some(match (&*word, &arguments[..]) {
            _ if is_missing && self.is_users_rust() => return Ok(None),
            ("powi", [exponent]) => self.whole_power(x, exponent.clone(), name)?,
            ("powf", [exponent]) => self.real_power(x, exponent.clone(), name)?,
            ("norm", []) => self.norm(x, span)?,
            ("inverse", []) => self.inverse(x, span)?,
            ("exp", []) => self.exp(&x.value, name)?,
            ("log" | "rotor_log", []) => {
                let parts = self.rotor_parts(x, name)?;
                self.closed_form("log", name, vec![parts])?
            }
            ("sqrt" | "rotor_sqrt", []) => {
                let parts = self.rotor_parts(x, name)?;
                let root = self.closed_form("sqrt", name, vec![parts])?;
                self.as_power_of(x, root, span)?
            }
            ("normalize", []) => self.normalize(x, name)?,
            ("powi" | "powf", _) => return exactly::<1>(name, arguments).map(|_| None),
            _ if Function::named(&word).is_some() && self.is_declaration() => {
                return refuse(span, "this needs a scalar; take the `scalar_part()` first");
            }
            _ => return Ok(None),
        }))
    }

    fn norm(&mut self, x: &Rc<Element>, span: Span) -> Eval<Data<'a>> {
        let squared =
            self.operation(Operation::NormSquared, Data::Element(x.clone()), None, span)?;
        let squared = self.number(squared, span)?;
        let magnitude = self.graph().call(Function::ABS, &[squared]);
        let norm = self.graph().call(Function::SQRT, &[magnitude]);
        Ok(self.coefficient_value(norm))
    }

    fn exp(&mut self, x: &Value, name: &Ident) -> Eval<Data<'a>> {
        let is_bivector = self.grades(x) & !(1 << 2) == 0;
        self.require(is_bivector && self.model.has_closed_rotors(), name, "a bivector")?;
        let parts = self.closed_form("exp", name, vec![self.project(x, Model::BIVECTOR)])?;
        self.assembled(parts, self.model.even(), name.span())
    }

    fn real_power(&mut self, x: &Element, exponent: Data<'a>, name: &Ident) -> Eval<Data<'a>> {
        let parts = self.rotor_parts(x, name)?;
        let power = self.closed_form("power", name, vec![parts, exponent])?;
        if let Data::Maybe(has_log, _) = power {
            // A whole power needs no logarithm.
            let has_none = self.graph().not(has_log);
            self.fall_back_if(has_none);
        }
        self.as_power_of(x, power, name.span())
    }

    /// An `Option` of the parts of a rotor, as one of the type that the powers of `x` have.
    fn as_power_of(&mut self, x: &Element, parts: Data<'a>, span: Span) -> Eval<Data<'a>> {
        let id = self.type_id(x);
        let result = self.typing().functions(id).power;
        self.map_option(parts, |this, parts| this.assembled(parts, result, span))
    }

    fn whole_power(&mut self, x: &Rc<Element>, exponent: Data<'a>, name: &Ident) -> Eval<Data<'a>> {
        let (exponent, id, span) =
            (self.exponent(exponent, name.span())?, self.type_id(x), name.span());
        let base = if exponent < 0 { self.inverse(x, span)? } else { Data::Element(x.clone()) };
        self.map_option(base, |this, base| {
            let (base, bits) = (this.as_element(base, span)?, exponent.unsigned_abs());
            let mut power = Value::scalar(Scaled::ONE);
            for bit in (0..u32::BITS - bits.leading_zeros()).rev() {
                power = this.formula(Operation::Mul, &power, &power, Scaled::ZERO, None)?;
                if bits >> bit & 1 == 1 {
                    power =
                        this.formula(Operation::Mul, &power, &base.value, Scaled::ZERO, None)?;
                }
            }
            let result = this.typing().functions(id).power;
            this.storable(result, span).map(|_| this.project(&power, result))
        })
    }

    fn normalize(&mut self, x: &Element, name: &Ident) -> Eval<Data<'a>> {
        self.refuse_always_zero(Operation::NormSquared, x, x, name.span())?;
        let id = self.type_id(x);
        let types = self.typing().functions(id);
        self.require(types.versor.is_some(), name, "a vector, or an even or odd element")?;
        let versor = self.project(&x.value, types.versor.unwrap_or(id));
        let unit = self.closed_form("normalize", name, vec![versor])?;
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

    pub fn closed_form(
        &mut self,
        function: &str,
        name: &Ident,
        arguments: Vec<Data<'a>>,
    ) -> Eval<Data<'a>> {
        let found = self.library.find(Origin::ClosedForms, function, &EntryKind::Function);
        self.call_item(found.expect("core has this closed form"), name, &[], arguments)
    }

    /// A value that is no `Option` counts as `Some`.
    fn map_option(
        &mut self,
        option: Data<'a>,
        change: impl FnOnce(&mut Self, Data<'a>) -> Eval<Data<'a>>,
    ) -> Eval<Data<'a>> {
        let (is_some, value) = match option {
            Data::Maybe(is_some, value) => (is_some, Rc::unwrap_or_clone(value)),
            value => (Condition::TRUE, value),
        };
        let some = |this: &mut Self| change(this, value).map(Data::some);
        self.branch(is_some, Span::call_site(), some, |this| Ok(this.none()))
    }

    /// The scalar, the bivector and the 4-vector of a rotor.
    fn rotor_parts(&mut self, x: &Element, name: &Ident) -> Eval<Data<'a>> {
        let is_even = self.grades(&x.value) & !self.model.types[self.model.even()].grades == 0;
        let is_unit = x.value.unit || name.to_string().starts_with("rotor");
        self.require(is_even && is_unit && self.model.has_closed_rotors(), name, ROTOR)?;
        let scalar = self.coefficient_value(x.value.coefficient(Blade::SCALAR));
        Ok(Data::tuple([
            scalar,
            self.project(&x.value, Model::BIVECTOR),
            self.quadvector(&x.value),
        ]))
    }

    /// Grade 4, or a scalar that is zero if there is no such grade.
    fn quadvector(&self, x: &Value) -> Data<'a> {
        if self.model.dim() < 4 {
            self.coefficient_value(Scaled::ZERO)
        } else {
            self.project(x, Model::QUADVECTOR)
        }
    }

    /// The inverse of [`Self::rotor_parts`].
    fn assembled(&mut self, parts: Data<'a>, result: TypeId, span: Span) -> Eval<Data<'a>> {
        let mut sum = Value::default();
        if let Data::Compound(Compound::Tuple, parts) = parts {
            for part in parts.iter() {
                let part = self.as_element(part.clone(), span)?;
                sum = self.run(|evaluator| evaluator.add(&sum, Fraction::ONE, &part.value))?;
            }
        }
        Ok(self.project(&sum, result))
    }
}
