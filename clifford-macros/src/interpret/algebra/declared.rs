//! What a function inside `clifford_algebra!` means beyond its translation.
//!
//! Rust gives a result the type that its operator has. Here each value has the type of what it holds,
//! where a `#[unit]` parameter counts as exactly unit.

use std::rc::Rc;

use clifford_core::Blade;
use syn::Ident;

use crate::derive::{Operation, Value};
use crate::fraction::Fraction;
use crate::interpret::data::{Compound, Data, Element};
use crate::interpret::inference::Sort;
use crate::interpret::machine::{Eval, Interpreter, refuse};
use crate::interpret::shape::Shape;
use crate::library::Origin;
use crate::model::Model;
use crate::simplify::{Condition, Scaled};

impl<'a> Interpreter<'a> {
    pub fn is_declaration(&self) -> bool {
        self.origin() == Origin::Declaration
    }

    /// The blade that `name` spells.
    pub fn blade(&mut self, name: &Ident) -> Option<Data<'a>> {
        let (negative, blade) = self.is_declaration().then(|| self.model.names.find(name))??;
        self.scalar = self.inference.fresh(Sort::Float);
        Some(self.element(Value::term(blade, Scaled::constant(Fraction::sign(negative))), None))
    }

    /// The methods that the translation puts in.
    pub fn dialect_method(&mut self, value: &Data<'a>, name: &Ident) -> Eval<Option<Data<'a>>> {
        let span = name.span();
        if !self.is_declaration() {
            return Ok(None);
        }
        Ok(Some(match (&*name.to_string(), value.clone()) {
            ("__exact", whole @ Data::Integer(..)) => {
                let ([number], ty) = self.numbers([whole], span)?;
                Data::Number(number, ty)
            }
            ("__given", value) => self.plain(value, span)?,
            ("__optional", value @ Data::Maybe(..)) | ("__exact", value) => value,
            ("__optional", value) => Data::some(value),
            _ => return Ok(None),
        }))
    }

    /// The constant that `x` is, or in a declared function would be if unit operands were exact.
    pub fn nominal_constant(&mut self, x: Scaled) -> Option<Fraction> {
        match x.as_constant() {
            None if self.is_declaration() => self.nominal.constant(&self.evaluator.graph, x),
            constant => constant,
        }
    }

    /// Notes that `x ~x = 1` for each `#[unit]` element in `data`.
    pub fn assume_units(&mut self, data: &Data<'a>) -> Eval<()> {
        match data {
            _ if !self.is_declaration() => Ok(()),
            Data::Compound(_, parts) => parts.iter().try_for_each(|x| self.assume_units(x)),
            Data::Maybe(_, value) => self.assume_units(value),
            Data::Element(x) if x.value.unit => {
                let reverse = self.run(|evaluator| evaluator.reverse(&x.value))?;
                for (a, b) in [(&x.value, &reverse), (&reverse, &x.value)] {
                    for (blade, part) in self.run(|evaluator| evaluator.mul(a, b))?.terms {
                        let constant = Fraction::integer((blade.grade() == 0).into());
                        self.nominal.assume(&self.evaluator.graph, part, constant);
                    }
                }
                Ok(())
            }
            _ => Ok(()),
        }
    }

    /// `value`, the result of an operation on `a` and `b`, with the type of what it holds.
    pub fn typed_by_content(
        &mut self,
        operation: Operation,
        value: Value,
        a: &Element,
        b: &Element,
    ) -> Data<'a> {
        match self.grades(&value) {
            0 | 1 if value.unit => return self.element(value, None),
            0 | 1 => return self.coefficient_value(value.coefficient(Blade::SCALAR)),
            _ => {}
        }
        // As outside, declared types and scalars give the type of an operand that fits.
        let is_image = matches!(operation, Operation::Sandwich | Operation::Transform);
        let (operands, model) = (&[a, b][usize::from(is_image)..], self.model);
        let declared = |x: &&Element| x.of.filter(|&id| model.types[id].is_declared());
        let are_own = operands.iter().all(|x| declared(x).is_some() || self.grades(&x.value) <= 1);
        let of = operands.iter().filter_map(declared).filter(|_| are_own).find(|&id| {
            let own = &model.types[id];
            (value.unit || !own.unit) && self.lost_in(&value, own).is_empty()
        });
        let difference = a.of.filter(|_| operation == Operation::Sub && a.of == b.of);
        self.element(value, of.or(difference.and_then(|id| model.difference(id))))
    }

    /// The result of a function that names none.
    pub fn inferred(&mut self, value: &Data<'a>, name: &Ident) -> Eval<Shape> {
        let problem = match value {
            Data::Integer(..) | Data::Number(..) => return Ok(Shape::Number),
            Data::Truth(_) => return Ok(Shape::Truth),
            Data::Element(x) => match self.type_id(x) {
                Model::SCALAR => return Ok(Shape::Number),
                id if !self.model.types[id].on_heap() => return Ok(Shape::Element(id)),
                id => {
                    let needed = &self.model.types[id].name;
                    format!(
                        "the result needs `{needed}`, which is too large; declare a smaller type"
                    )
                }
            },
            Data::Compound(Compound::Tuple, parts) if parts.is_empty() => {
                format!("`{name}` gives nothing; end its body in an expression with no `;`")
            }
            Data::Compound(Compound::Tuple, parts) => {
                return parts
                    .iter()
                    .map(|x| self.inferred(x, name))
                    .collect::<Eval<_>>()
                    .map(Shape::Tuple);
            }
            Data::Maybe(_, value) => return Ok(Shape::Maybe(Rc::new(self.inferred(value, name)?))),
            _ => format!("write the type that `{name}` gives, as in `-> [Vector; 2]`"),
        };
        refuse(name.span(), problem)
    }

    /// Whether a function that names no `Option` gives one. An inverse that drops out, as in
    /// `v * v.inverse()`, does not count.
    pub fn can_fail(&mut self, is_some: Condition, outputs: &[Scaled]) -> bool {
        let graph = &self.evaluator.graph;
        self.is_declaration()
            && is_some != Condition::TRUE
            && (!graph.only_tests_inverses(is_some) || self.nominal.inverts(graph, outputs))
    }
}
