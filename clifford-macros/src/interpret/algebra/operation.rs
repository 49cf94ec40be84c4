//! The operations of core's table on elements, and the methods that name them.

use std::collections::BTreeSet;
use std::rc::Rc;

use clifford_core::Blade;
use proc_macro2::Span;
use syn::Ident;

use crate::derive::{Operation, Output, Value};
use crate::fraction::Fraction;
use crate::interpret::data::{Data, Element};
use crate::interpret::inference::Sort;
use crate::interpret::machine::{Eval, Interpreter, exactly, refuse};
use crate::model::{Grades, Model, Type};
use crate::simplify::Scaled;

impl<'a> Interpreter<'a> {
    /// Any operation but `transform`.
    pub fn operation(
        &mut self,
        operation: Operation,
        a: Data<'a>,
        b: Option<Data<'a>>,
        span: Span,
    ) -> Eval<Data<'a>> {
        let [a, b] = self.operands(a.clone(), b.unwrap_or(a), span)?;
        self.refuse_always_zero(operation, &a, &b, span)?;
        let sandwiched = match (operation, &a.factors) {
            (Operation::Sandwich, _) => Some([&a.value, &b.value]),
            (Operation::Mul, Some([m, x])) if self.is_reverse_of(&b.value, m)? => Some([m, x]),
            _ => None,
        };
        let value = match (sandwiched, operation) {
            (Some([m, x]), _) => self.sandwich(m, x)?,
            (_, Operation::Add) => self.termwise_sum(&a.value, &b.value),
            (_, Operation::Sub) => self.termwise_sum(&a.value, &b.value.neg()),
            (_, Operation::NormSquared) => self.measured_norm(&a.value)?,
            _ => self.formula(operation, &a.value, &b.value, Scaled::ZERO, None)?,
        };
        let mut result = self.typed(operation, value, &a, &b);
        if let Data::Element(product) = &mut result
            && operation == Operation::Mul
            && sandwiched.is_none()
        {
            Rc::make_mut(product).factors = Some([a.value.clone(), b.value.clone()]);
        }
        Ok(result)
    }

    /// Refuses what the same text would not compile without the macro.
    pub fn refuse_always_zero(
        &self,
        operation: Operation,
        a: &Element,
        b: &Element,
        span: Span,
    ) -> Eval<()> {
        match a.of.zip(b.of) {
            Some((a, b)) if self.typing().is_refused(operation, a, b) => refuse(
                span,
                "this norm or inner product is zero for every value of its type; a `Direction` has \
                 `length`, `unit` and `dot` for this; of a type of your own, measure the `dual()`",
            ),
            _ => Ok(()),
        }
    }

    /// A norm that is asked for is computed even for a unit, since it is how one sees drift.
    fn measured_norm(&mut self, x: &Value) -> Eval<Value> {
        let any_norm = Value { unit: false, ..x.clone() };
        let norm = self.formula(Operation::NormSquared, &any_norm, x, Scaled::ZERO, None)?;
        if x.unit && self.is_declaration() {
            self.nominal.assume(
                &self.evaluator.graph,
                norm.coefficient(Blade::SCALAR),
                Fraction::ONE,
            );
        }
        Ok(norm)
    }

    /// As the scalars add, so that `a - a` has no negative zero to turn an `atan2` round.
    fn termwise_sum(&mut self, a: &Value, b: &Value) -> Value {
        let blades = BTreeSet::from_iter(a.terms.iter().chain(&b.terms).map(|term| term.0));
        let sum = |blade: Blade| (blade, self.add(a.coefficient(blade), b.coefficient(blade)));
        let terms = blades.into_iter().map(sum).filter(|term| !term.1.is_zero());
        Value { terms: terms.collect(), unit: false }
    }

    fn is_reverse_of(&mut self, b: &Value, m: &Value) -> Eval<bool> {
        if b.terms.len() != m.terms.len() && self.model.form.is_symmetric() {
            return Ok(false);
        }
        let reverse = self.run(|evaluator| evaluator.reverse(m))?;
        let is_in_b =
            |term: &(Blade, Scaled)| self.evaluator.graph.identical(b.coefficient(term.0), term.1);
        Ok(reverse.terms.len() == b.terms.len() && reverse.terms.iter().all(is_in_b))
    }

    /// `m x ~m`, for any norm. What a unit `m` makes constant is noted, as it decides the type.
    fn sandwich(&mut self, m: &Value, x: &Value) -> Eval<Value> {
        let any_norm = Value { unit: false, ..m.clone() };
        let value = self.formula(Operation::Sandwich, &any_norm, x, Scaled::ZERO, None)?;
        if m.unit && self.is_declaration() {
            for ideal in self.run(|evaluator| evaluator.sandwiches(m, x))? {
                for &(blade, real) in &value.terms {
                    if let Some(constant) = ideal.coefficient(blade).as_constant() {
                        self.nominal.assume(&self.evaluator.graph, real, constant);
                    }
                }
            }
        }
        Ok(Value { unit: m.unit && x.unit, ..value })
    }

    /// The cheapest formula for the coefficients that `kept` stores, or for all.
    pub fn formula(
        &mut self,
        operation: Operation,
        a: &Value,
        b: &Value,
        scale: Scaled,
        kept: Option<&Type>,
    ) -> Eval<Value> {
        let mut value = self.run(|evaluator| {
            let formulas = evaluator.apply(operation, a, b, scale)?;
            if formulas.len() == 1 {
                return evaluator.cheapest(formulas, |_| Vec::new());
            }
            evaluator.spend(evaluator.graph.len() / 16)?;
            evaluator.cheapest(with_shared_constants(&formulas), |formula| match kept {
                Some(kept) => formula.stored_by(kept),
                None => formula.terms.iter().map(|term| term.1).collect(),
            })
        })?;
        // As in a row of operators, so that no constant moves to where it overflows.
        value
            .terms
            .iter_mut()
            .for_each(|term| term.1 = self.evaluator.graph.multiplied_out(term.1));
        Ok(value)
    }

    /// `value`, the result of an operation on `a` and `b`, with its type.
    pub fn typed(
        &mut self,
        operation: Operation,
        value: Value,
        a: &Element,
        b: &Element,
    ) -> Data<'a> {
        if self.is_declaration() {
            return self.typed_by_content(operation, value, a, b);
        }
        let (a, b) = (self.type_id(a), self.type_id(b));
        match self.typing().output(operation, a, b) {
            Output::Zero | Output::Scalar => {
                self.coefficient_value(value.coefficient(Blade::SCALAR))
            }
            Output::Type(id) if self.model.types[id].on_heap() => self.element(value, None),
            Output::Type(id) => self.project(&value, id),
        }
    }

    /// `receiver.name(arguments)`, for a scalar or an element.
    pub fn algebra_method(
        &mut self,
        receiver: &Data<'a>,
        name: &Ident,
        arguments: Vec<Data<'a>>,
    ) -> Eval<Option<Data<'a>>> {
        let (word, span) = (name.to_string(), name.span());
        let element = self.as_element(receiver.clone(), span)?;
        if self.is_declaration()
            && self.grades(&element.value) <= 1
            && let Some(value) = self.float_method(receiver, name, &arguments)?
        {
            return Ok(Some(value));
        }
        // Only a method that the type has in Rust. Any other of that name would be the user's.
        let is_named = |known: &Operation| {
            let is_method = known.operator().is_none() || self.is_declaration();
            is_method && known.name() == word && *known != Operation::TransformByMatrix
        };
        if let Some(operation) = Operation::BINARY.into_iter().find(is_named) {
            let [other] = exactly(name, arguments)?;
            return match operation {
                Operation::Transform => self.transform(receiver.clone(), other, span).map(Some),
                _ => self.operation(operation, receiver.clone(), Some(other), span).map(Some),
            };
        }
        if let Some(operation) = Operation::UNARY.into_iter().find(is_named) {
            let [] = exactly(name, arguments)?;
            return self.operation(operation, receiver.clone(), None, span).map(Some);
        }
        let own = element
            .of
            .filter(|_| self.is_users_rust())
            .map_or(Grades::MAX, |id| self.model.types[id].grades);
        let is_part = |of: &Type| {
            of.grades & own != 0 && of.part_method().is_some_and(|method| method == word)
        };
        if word.ends_with("_part")
            && let Some(id) = self.model.types.iter().position(is_part)
        {
            let ([], of) = (exactly(name, arguments)?, &self.model.types[id]);
            return Ok(Some(match id {
                Model::SCALAR => self.coefficient_value(element.value.coefficient(Blade::SCALAR)),
                _ if self.is_declaration() => {
                    self.element(element.value.of_grades(of.grades), None)
                }
                _ => self.project(&element.value, id),
            }));
        }
        if let ("map", [function]) = (&*word, &arguments[..]) {
            let (id, scalar) = (self.type_id(&element), self.inference.fresh(Sort::Float));
            let stored = element.value.stored_by(self.storable(id, span)?).into_iter();
            let stored = stored
                .map(|x| self.apply(function, vec![Data::Number(x, element.scalar.clone())], span));
            let stored: Vec<_> = stored.collect::<Eval<_>>()?;
            return self.construct(id, &scalar, name, &stored).map(Some);
        }
        self.element_function_of(&element, name, arguments)
    }
}

/// Equal formulas, each with every coefficient that is constant in one of them as that constant.
fn with_shared_constants(formulas: &[Value]) -> Vec<Value> {
    let blades = formulas.iter().flat_map(|formula| &formula.terms).map(|term| term.0);
    let blades = BTreeSet::from_iter(blades);
    let constant = |blade: Blade| formulas.iter().find_map(|x| x.coefficient(blade).as_constant());
    let improve = |formula: &Value| {
        let best = |&blade: &Blade| {
            (blade, constant(blade).map_or(formula.coefficient(blade), Scaled::constant))
        };
        Value {
            terms: blades.iter().map(best).filter(|term| !term.1.is_zero()).collect(),
            unit: formula.unit,
        }
    };
    formulas.iter().map(improve).collect()
}
