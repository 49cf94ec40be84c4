//! Elements of the algebra: their types, their coefficients, and the operations on them.
//!
//! Ordinary Rust gets the type that the operator has outside. A declared function types each value
//! by what it holds.

use std::collections::BTreeSet;
use std::rc::Rc;

use clifford_core::Blade;
use proc_macro2::Span;
use syn::{Ident, Member};

use super::data::{Data, Element};
use super::interpreter::{Eval, Interpreter, exactly, refuse, wrong_count};
use super::statement::{Part, name_of};
use crate::derive::evaluator::{Evaluator, Value};
use crate::derive::{Operation, Output};
use crate::fraction::Fraction;
use crate::model::{Grades, Model, Names, Type, TypeId};
use crate::simplify::Scaled;

impl<'a> Interpreter<'a> {
    pub fn as_element(&mut self, data: Data<'a>, span: Span) -> Eval<Rc<Element>> {
        match self.plain(data, span)? {
            Data::Element(element) => Ok(element),
            number @ (Data::Integer(_) | Data::Number(_)) => {
                let value = Value::scalar(self.number(number, span)?);
                Ok(Rc::new(Element { value, of: Some(Model::SCALAR), factors: None }))
            }
            Data::Into(_) | Data::Default => {
                refuse(span, "name the type of this operand, as in `Vector::from(x)`")
            }
            other => {
                refuse(span, format!("this must be an element or a scalar, not {}", other.sort()))
            }
        }
    }

    /// The constant that `x` is, or in a declared function would be if unit operands were exact.
    pub fn nominal_constant(&mut self, x: Scaled) -> Option<Fraction> {
        match x.as_constant() {
            None if self.is_declaration() => self.nominal.constant(&self.evaluator.graph, x),
            constant => constant,
        }
    }

    pub fn grades(&mut self, value: &Value) -> Grades {
        let is_there =
            |term: &&(Blade, Scaled)| self.nominal_constant(term.1) != Some(Fraction::ZERO);
        value.terms.iter().filter(is_there).fold(0, |grades, term| grades | 1 << term.0.grade())
    }

    pub fn type_id(&mut self, element: &Element) -> TypeId {
        element.of.unwrap_or_else(|| self.model.narrowest(self.grades(&element.value)))
    }

    pub fn storable(&self, id: TypeId, span: Span) -> Eval<&'a Type> {
        match &self.model.types[id] {
            of if of.on_heap() => refuse(
                span,
                format!("`{}` is too large for a fused function; declare a smaller type", of.name),
            ),
            of => Ok(of),
        }
    }

    /// The blades on which `value` may differ from every value of `target`.
    fn lost_in(&mut self, value: &Value, target: &Type) -> Vec<Blade> {
        let mut lost = self.evaluator.lost_in(value, target);
        lost.retain(|&blade| {
            self.nominal_constant(value.coefficient(blade)) != Some(target.constant(blade))
        });
        lost
    }

    /// `data` as a `target`, if that loses nothing. A unit norm is taken on trust.
    pub fn widen(&mut self, data: Data<'a>, target: TypeId, span: Span) -> Eval<Data<'a>> {
        let (element, of) = (self.as_element(data, span)?, self.storable(target, span)?);
        if element.of == Some(target) {
            return Ok(Data::Element(element));
        }
        let lost = self.lost_in(&element.value, of);
        if lost.is_empty() {
            let mut value = projected(&element.value, of);
            value.unit |= element.value.unit && self.is_declaration();
            return Ok(Data::element(value, Some(target)));
        }
        let blades: Vec<String> =
            lost.iter().map(|&blade| format!("`{}`", self.model.names.of(blade))).collect();
        let (name, blades) = (&of.name, blades.join(", "));
        let advice = match of.constants.first() {
            Some(&(weight, _)) if lost.contains(&weight) => format!(
                "divide it by its weight, as in `x / x.{}`, or use a wider type",
                self.model.names.field(weight)
            ),
            _ => format!("use a wider type, or drop it on purpose with `{name}::project_from(..)`"),
        };
        refuse(span, format!("`{name}` cannot hold what this has on {blades}; {advice}"))
    }

    pub fn project(&self, value: &Value, target: TypeId) -> Data<'a> {
        Data::element(projected(value, &self.model.types[target]), Some(target))
    }

    /// The value of a type with these stored coefficients.
    pub fn construct(&mut self, id: TypeId, name: &Ident, stored: Vec<Data<'a>>) -> Eval<Data<'a>> {
        let of = self.storable(id, name.span())?;
        if stored.len() != of.len {
            return wrong_count(name, of.len, stored.len());
        }
        let stored =
            stored.into_iter().map(|x| self.number(x, name.span())).collect::<Eval<Vec<_>>>()?;
        Ok(Data::element(Evaluator::element(of, &stored), Some(id)))
    }

    /// The blade that `name` spells, in a declared function.
    pub fn blade(&self, name: &Ident) -> Option<Data<'a>> {
        let (negative, blade) = self.model.names.find(name)?;
        Some(Data::element(Value::term(blade, Scaled::constant(Fraction::sign(negative))), None))
    }

    /// `Type::NAME`
    pub fn element_constant(&mut self, id: TypeId, name: &Ident) -> Eval<Data<'a>> {
        let of = self.storable(id, name.span())?;
        if name == "LEN" {
            return Ok(Data::Integer(of.len as i128));
        }
        let one = of
            .slots
            .iter()
            .position(|slot| slot.constant_name().is_some_and(|known| *name == known));
        if name != "ZERO" && one.is_none() {
            return refuse(
                name.span(),
                format!("`{}` has no constant `{name}` that the macro can see", of.name),
            );
        }
        let one = one.filter(|_| name != "ZERO");
        self.construct(
            id,
            name,
            (0..of.len).map(|slot| Data::Integer((one == Some(slot)).into())).collect(),
        )
    }

    /// `Type::name(arguments)`, for the functions that take no element first.
    pub fn element_function(
        &mut self,
        id: TypeId,
        name: &Ident,
        arguments: &[Data<'a>],
    ) -> Eval<Option<Data<'a>>> {
        let (span, arguments) = (name.span(), arguments.to_vec());
        Ok(Some(match &*name.to_string() {
            "new" => self.construct(id, name, arguments)?,
            "from_fn" => {
                let [function] = exactly(name, arguments)?;
                let stored = self.tabulate(&function, self.storable(id, span)?.len, span)?;
                self.construct(id, name, stored.to_vec())?
            }
            "project_from" => {
                let ([value], _) = (exactly(name, arguments)?, self.storable(id, span)?);
                let element = self.as_element(value, span)?;
                self.project(&element.value, id)
            }
            _ => return Ok(None),
        }))
    }

    /// The blade of a field or an index, and whether the coefficient is that of its negative.
    fn place_of(&mut self, element: &Element, part: &Part<'_>) -> Eval<(bool, Blade)> {
        let Part::Member(Member::Named(name)) = part else {
            let slots = &self.model.types[self.type_id(element)].slots;
            return part.place(slots.len()).map(|place| (slots[place].negated, slots[place].blade));
        };
        let (slots, word) =
            (element.of.map_or(&[][..], |id| &self.model.types[id].slots), name_of(name));
        match slots
            .iter()
            .find(|slot| slot.field.as_ref().is_some_and(|field| name_of(field) == word))
        {
            Some(slot) => Ok((slot.negated, slot.blade)),
            None if *word == *Names::SCALAR_FIELD => Ok((false, Blade::SCALAR)),
            None => self.model.names.find(name).map_or_else(
                || {
                    let message = format!(
                        "`{name}` is neither a blade nor a field of this value; \
                         a computed value gets its fields from `let value: Type = ..`"
                    );
                    refuse(name.span(), message)
                },
                Ok,
            ),
        }
    }

    pub fn coefficient(&mut self, whole: Data<'a>, part: &Part<'_>) -> Eval<Data<'a>> {
        let element = self.as_element(whole, part.span())?;
        let (negative, blade) = self.place_of(&element, part)?;
        Ok(Data::Number(element.value.coefficient(blade).times(Fraction::sign(negative))))
    }

    pub fn with_coefficient(
        &mut self,
        whole: Data<'a>,
        part: &Part<'_>,
        new: Data<'a>,
    ) -> Eval<Data<'a>> {
        let element = self.as_element(whole, part.span())?;
        let ((negative, blade), new) =
            (self.place_of(&element, part)?, self.number(new, part.span())?);
        let mut value = element.value.part(|other| other != blade);
        value.terms.extend(Value::term(blade, new.times(Fraction::sign(negative))).terms);
        Ok(match element.of.filter(|&id| self.model.types[id].stores(blade)) {
            Some(id) => self.project(&value, id),
            None => Data::element(value, None),
        })
    }

    /// `a + b`, `a - b`, `a * b` or `a / b`, of which one at least is an element.
    pub fn element_arithmetic(&mut self, name: &Ident, a: Data<'a>, b: Data<'a>) -> Eval<Data<'a>> {
        let operation = match &*name.to_string() {
            "add" => Operation::Add,
            "sub" => Operation::Sub,
            "mul" => Operation::Mul,
            _ => return self.quotient(a, b, name.span()),
        };
        self.operation(operation, a, Some(b), name.span())
    }

    /// Any operation but `transform`.
    pub fn operation(
        &mut self,
        operation: Operation,
        a: Data<'a>,
        b: Option<Data<'a>>,
        span: Span,
    ) -> Eval<Data<'a>> {
        let a = self.as_element(a, span)?;
        let b = b.map_or(Ok(a.clone()), |b| self.as_element(b, span))?;
        self.refuse_always_zero(operation, &a, &b, span)?;
        let sandwiched = match (operation, &a.factors) {
            (Operation::Sandwich, _) => Some([&a.value, &b.value]),
            (Operation::Mul, Some([m, x])) if self.is_reverse_of(&b.value, m)? => Some([m, x]),
            _ => None,
        };
        let value = match sandwiched {
            Some([m, x]) => self.sandwich(m, x)?,
            None if operation == Operation::Add => self.termwise_sum(&a.value, &b.value),
            None if operation == Operation::Sub => self.termwise_sum(&a.value, &b.value.neg()),
            None => {
                // A norm that is asked for is computed, since it is how one sees drift.
                let is_norm = operation == Operation::NormSquared;
                let operand = Value { unit: a.value.unit && !is_norm, ..a.value.clone() };
                let value = self.formula(operation, &operand, &b.value, Scaled::ZERO, None)?;
                if is_norm && a.value.unit && self.is_declaration() {
                    self.nominal.assume(
                        &self.evaluator.graph,
                        value.coefficient(Blade::SCALAR),
                        Fraction::ONE,
                    );
                }
                self.met_null_norm |=
                    is_norm && value.terms.is_empty() && !a.value.terms.is_empty();
                value
            }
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
            Some((a, b)) if self.typing.is_refused(operation, a, b) => refuse(
                span,
                "this norm or inner product is zero for every value of its type; a `Direction` has \
                 `length`, `unit` and `dot` for this; of a type of your own, measure the `dual()`",
            ),
            _ => Ok(()),
        }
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
        let scalar = Data::Number(value.coefficient(Blade::SCALAR));
        if !self.is_declaration() {
            let (a, b) = (self.type_id(a), self.type_id(b));
            return match self.typing.output(operation, a, b) {
                Output::Zero | Output::Scalar => scalar,
                Output::Type(id) if self.model.types[id].on_heap() => Data::element(value, None),
                Output::Type(id) => self.project(&value, id),
            };
        }
        if self.grades(&value) <= 1 {
            return if value.unit { Data::element(value, None) } else { scalar };
        }
        // As outside, declared types and scalars give the type of an operand that fits.
        let operands = if matches!(operation, Operation::Sandwich | Operation::Transform) {
            &[b][..]
        } else {
            &[a, b]
        };
        let model = self.model;
        let declared = |x: &&Element| x.of.filter(|&id| model.types[id].is_declared());
        let are_own = operands.iter().all(|x| declared(x).is_some() || self.grades(&x.value) <= 1);
        let of = operands.iter().filter_map(declared).filter(|_| are_own).find(|&id| {
            let own = &model.types[id];
            (value.unit || !own.unit) && self.lost_in(&value, own).is_empty()
        });
        let is_difference = operation == Operation::Sub && a.of == b.of;
        Data::element(
            value,
            of.or(a.of.filter(|_| is_difference).and_then(|id| model.difference(id))),
        )
    }

    /// `receiver.name(arguments)`, for a scalar or an element.
    pub fn algebra_method(
        &mut self,
        receiver: &Data<'a>,
        name: &Ident,
        arguments: Vec<Data<'a>>,
    ) -> Eval<Option<Data<'a>>> {
        let (word, span) = (name.to_string(), name.span());
        if let (&Data::Integer(value), "neg") = (receiver, &*word) {
            return Ok(Some(Data::Integer(-value)));
        }
        let element = self.as_element(receiver.clone(), span)?;
        let is_scalar = match receiver {
            Data::Element(_) => self.is_declaration() && self.grades(&element.value) <= 1,
            _ => true,
        };
        if is_scalar
            && let Some(value) =
                self.number_method(element.value.coefficient(Blade::SCALAR), name, &arguments)?
        {
            return Ok(Some(value));
        }
        let is_named =
            |known: &Operation| known.name() == word && *known != Operation::TransformByMatrix;
        if let Some(operation) = Operation::BINARY.into_iter().find(is_named) {
            let [other] = exactly(name, arguments)?;
            return match operation {
                Operation::Transform => self.transform(&element, other, span).map(Some),
                _ => self.operation(operation, receiver.clone(), Some(other), span).map(Some),
            };
        }
        if let Some(operation) = Operation::UNARY.into_iter().find(is_named) {
            let [] = exactly(name, arguments)?;
            return self.operation(operation, receiver.clone(), None, span).map(Some);
        }
        let is_part = |of: &Type| of.part_method().is_some_and(|method| method == word);
        if word.ends_with("_part")
            && let Some(id) = self.model.types.iter().position(is_part)
        {
            let ([], of) = (exactly(name, arguments)?, &self.model.types[id]);
            return Ok(Some(match id {
                Model::SCALAR => Data::Number(element.value.coefficient(Blade::SCALAR)),
                _ if self.is_declaration() => {
                    Data::element(element.value.of_grades(of.grades), None)
                }
                _ => self.project(&element.value, id),
            }));
        }
        if let ("map", [function]) = (&*word, &arguments[..]) {
            let id = self.type_id(&element);
            let stored = element.value.stored_by(self.storable(id, span)?).into_iter();
            let stored = stored
                .map(|x| self.apply(function, vec![Data::Number(x)], span))
                .collect::<Eval<_>>()?;
            return self.construct(id, name, stored).map(Some);
        }
        self.element_function_of(&element, name, arguments)
    }
}

fn projected(value: &Value, target: &Type) -> Value {
    Evaluator::element(target, &value.stored_by(target))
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
