//! Elements of the algebra: their types, their constructors and their coefficients.

use std::rc::Rc;

use clifford_core::Blade;
use proc_macro2::Span;
use syn::{Ident, Member};

use crate::derive::{Evaluator, Value};
use crate::fraction::Fraction;
use crate::interpret::data::{Data, Element};
use crate::interpret::inference::Ty;
use crate::interpret::machine::{Eval, Interpreter, exactly, refuse, wrong_count};
use crate::interpret::place::Part;
use crate::library::name_of;
use crate::model::{Grades, Model, Names, Type, TypeId};
use crate::simplify::Scaled;

impl<'a> Interpreter<'a> {
    /// An element or a scalar as an element, whose scalar is then the current one.
    pub fn as_element(&mut self, data: Data<'a>, span: Span) -> Eval<Rc<Element>> {
        let element = match self.plain(data, span)? {
            Data::Element(element) => element,
            number @ (Data::Integer(..) | Data::Number(..)) => {
                let ([number], scalar) = self.numbers([number], span)?;
                let (value, of) = (Value::scalar(number), Some(Model::SCALAR));
                Rc::new(Element { value, of, scalar, factors: None })
            }
            Data::Pending(..) => {
                return refuse(span, "name the type of this operand, as in `Vector::from(x)`");
            }
            other => {
                let message = format!("this must be an element or a scalar, not {}", other.sort());
                return refuse(span, message);
            }
        };
        self.compute_in(element.scalar.clone(), span).map(|()| element)
    }

    /// Two operands, which have one scalar.
    pub fn operands(&mut self, a: Data<'a>, b: Data<'a>, span: Span) -> Eval<[Rc<Element>; 2]> {
        let both = [self.as_element(a, span)?, self.as_element(b, span)?];
        self.inference.unify(&both[0].scalar, &both[1].scalar);
        Ok(both)
    }

    /// Makes `scalar` that of the elements which are made next.
    pub fn compute_in(&mut self, scalar: Ty, span: Span) -> Eval<()> {
        if self.precision(&scalar, span) != self.own {
            let message = "the elements of a fused function have the scalar of its signature, and \
                           this has another; convert its numbers with `as`, or write their type";
            return refuse(span, message);
        }
        self.scalar = scalar;
        Ok(())
    }

    pub fn element(&self, value: Value, of: Option<TypeId>) -> Data<'a> {
        Data::Element(Rc::new(Element { value, of, scalar: self.scalar.clone(), factors: None }))
    }

    /// A number with the type of the current scalar.
    pub fn coefficient_value(&self, number: Scaled) -> Data<'a> {
        Data::Number(number, self.scalar.clone())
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
    pub fn lost_in(&mut self, value: &Value, target: &Type) -> Vec<Blade> {
        let mut lost = self.evaluator.lost_in(value, target);
        lost.retain(|&blade| {
            self.nominal_constant(value.coefficient(blade)) != Some(target.constant(blade))
        });
        lost
    }

    /// Whether the type `target` has a `From` of `data`.
    pub fn has_conversion(&mut self, data: &Data<'a>, target: TypeId) -> bool {
        let source = if let Data::Element(x) = data { self.type_id(x) } else { Model::SCALAR };
        let types = &self.model.types;
        self.is_declaration() || types[target].holds(self.model.dim(), &types[source])
    }

    /// `data` as a `target`, if that loses nothing. A unit norm is taken on trust.
    pub fn widen(&mut self, data: Data<'a>, target: TypeId, span: Span) -> Eval<Data<'a>> {
        let (element, of) = (self.as_element(data, span)?, self.storable(target, span)?);
        if element.of == Some(target) {
            return Ok(Data::Element(element));
        }
        let lost = self.lost_in(&element.value, of);
        if lost.is_empty() {
            let mut value = Evaluator::element(of, &element.value.stored_by(of));
            value.unit |= element.value.unit && self.is_declaration();
            return Ok(self.element(value, Some(target)));
        }
        if !self.externals.is_empty() {
            let message = "this has another type if each constant from outside is a number, as the \
                           macro must take it to be; declare any other inside the `#[fuse]` item";
            return refuse(span, message);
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
        self.stored(target, &value.stored_by(&self.model.types[target]))
    }

    /// The value of a type with these stored coefficients.
    pub fn stored(&self, id: TypeId, stored: &[Scaled]) -> Data<'a> {
        self.element(Evaluator::element(&self.model.types[id], stored), Some(id))
    }

    /// [`Self::stored`] of values that are written. `name` is where.
    pub fn construct(
        &mut self,
        id: TypeId,
        scalar: &Ty,
        name: &Ident,
        stored: &[Data<'a>],
    ) -> Eval<Data<'a>> {
        let (of, span) = (self.storable(id, name.span())?, name.span());
        if stored.len() != of.len {
            return wrong_count(name, of.len, stored.len());
        }
        let zero = Data::Number(Scaled::ZERO, scalar.clone());
        let number = |x: &Data<'a>| Ok(self.numbers([zero.clone(), x.clone()], span)?.0[1]);
        let stored: Vec<Scaled> = stored.iter().map(number).collect::<Eval<_>>()?;
        self.compute_in(scalar.clone(), span)?;
        Ok(self.stored(id, &stored))
    }

    /// The element whose stored coefficients are zero, but for a 1 in the place `one`.
    pub fn basis_element(
        &mut self,
        id: TypeId,
        scalar: &Ty,
        one: Option<usize>,
        span: Span,
    ) -> Eval<Data<'a>> {
        let coefficient = |slot| if one == Some(slot) { Scaled::ONE } else { Scaled::ZERO };
        let stored = Vec::from_iter((0..self.storable(id, span)?.len).map(coefficient));
        self.compute_in(scalar.clone(), span)?;
        Ok(self.stored(id, &stored))
    }

    /// `Type::default()`
    pub fn default_element(&mut self, id: TypeId, scalar: &Ty, span: Span) -> Eval<Data<'a>> {
        let of = self.storable(id, span)?;
        let mut stored = vec![Scaled::ZERO; of.len];
        if let Some((place, one)) = self.model.default(of) {
            stored[place] = Scaled::constant(one);
        }
        self.compute_in(scalar.clone(), span).map(|()| self.stored(id, &stored))
    }

    /// `Type::NAME`
    pub fn element_constant(&mut self, id: TypeId, scalar: &Ty, name: &Ident) -> Eval<Data<'a>> {
        let of = self.storable(id, name.span())?;
        let is_named = |slot: &crate::model::Slot| slot.constant_name().is_some_and(|x| *name == x);
        let has_basis = !self.is_users_rust() || !of.unit && of.constants.is_empty();
        match of.slots.iter().position(is_named).filter(|_| has_basis) {
            _ if name == "LEN" => Ok(Data::index(of.len)),
            _ if name == "ZERO" && has_basis => self.basis_element(id, scalar, None, name.span()),
            None => {
                let message =
                    format!("`{}` has no constant `{name}` that the macro can see", of.name);
                refuse(name.span(), message)
            }
            one => self.basis_element(id, scalar, one, name.span()),
        }
    }

    /// `Type::name(arguments)`, for the functions that take no element first.
    pub fn element_function(
        &mut self,
        id: TypeId,
        scalar: &Ty,
        name: &Ident,
        arguments: &[Data<'a>],
    ) -> Eval<Option<Data<'a>>> {
        let span = name.span();
        Ok(Some(match &*name.to_string() {
            "new" => self.construct(id, scalar, name, arguments)?,
            "from_fn" => {
                let [function] = exactly(name, arguments.to_vec())?;
                let stored = self.tabulate(&function, self.storable(id, span)?.len, span)?;
                let stored = self.items(stored, span)?;
                self.construct(id, scalar, name, &stored)?
            }
            "project_from" => {
                let ([value], _) = (exactly(name, arguments.to_vec())?, self.storable(id, span)?);
                let element = self.as_element(value, span)?;
                self.inference.unify(scalar, &element.scalar);
                self.project(&element.value, id)
            }
            _ => return Ok(None),
        }))
    }

    /// The blade of a field or an index, and whether the coefficient is that of its negative.
    fn place_of(&mut self, element: &Element, part: &Part<'_>) -> Eval<(bool, Blade)> {
        let Part::Member(Member::Named(name)) = part else {
            let slots = &self.model.types[self.type_id(element)].slots;
            let place =
                self.position(&crate::interpret::data::Compound::Array, slots.len(), part)?;
            return Ok((slots[place].negated, slots[place].blade));
        };
        let (slots, word) =
            (element.of.map_or(&[][..], |id| &self.model.types[id].slots), name_of(name));
        match slots
            .iter()
            .find(|slot| slot.field.as_ref().is_some_and(|field| name_of(field) == word))
        {
            Some(slot) => Ok((slot.negated, slot.blade)),
            None if word == Names::SCALAR_FIELD => Ok((false, Blade::SCALAR)),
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
        Ok(self.coefficient_value(element.value.coefficient(blade).times(Fraction::sign(negative))))
    }

    pub fn with_coefficient(
        &mut self,
        whole: Data<'a>,
        part: &Part<'_>,
        new: Data<'a>,
    ) -> Eval<Data<'a>> {
        let element = self.as_element(whole, part.span())?;
        let ((negative, blade), old) =
            (self.place_of(&element, part)?, self.coefficient_value(Scaled::ZERO));
        let ([_, new], _) = self.numbers([old, new], part.span())?;
        let mut value = element.value.part(|other| other != blade);
        value.terms.extend(Value::term(blade, new.times(Fraction::sign(negative))).terms);
        Ok(match element.of.filter(|&id| self.model.types[id].stores(blade)) {
            Some(id) => self.project(&value, id),
            None => self.element(value, None),
        })
    }
}
