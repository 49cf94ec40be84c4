//! The methods of the traits that core's closed forms are generic over.

use clifford_core::Blade;
use clifford_core::products::Product;
use syn::Ident;

use crate::derive::{Operation, Value};
use crate::interpret::data::{Data, Element};
use crate::interpret::machine::{Eval, Interpreter};
use crate::model::{Grades, Model};
use crate::simplify::{Condition, Function, Scaled};

impl<'a> Interpreter<'a> {
    /// Grade 4, or a scalar that is zero if there is no such grade.
    pub fn quadvector(&self, x: &Value) -> Data<'a> {
        if self.model.dim() < 4 {
            self.coefficient_value(Scaled::ZERO)
        } else {
            self.project(x, Model::QUADVECTOR)
        }
    }

    pub fn primitive(
        &mut self,
        x: &Element,
        name: &Ident,
        arguments: &[Data<'a>],
    ) -> Eval<Option<Data<'a>>> {
        let (word, value, has_grade_4) = (name.to_string(), &x.value, self.model.dim() >= 4);
        let number = |value: Scaled| Data::Number(value, x.scalar.clone());
        Ok(Some(match (&*word, arguments) {
            ("square" | "quadvector_square", []) => number(self.scalar_square(value)?),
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
                number(self.run(|evaluator| evaluator.norm_squared(&any_norm))?)
            }
            ("twist", [])
                if has_grade_4 && x.of.is_some_and(|id| !self.typing().functions(id).is_blade) =>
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
                    number(self.scalar_square(&w)?),
                ]))
            }
            ("times", [_]) | ("twist", []) => self.none(),
            ("largest", []) => number(self.largest(value, false)),
            ("relative_size", [other, floor]) => {
                let other = self.as_element(other.clone(), name.span())?;
                let floor = self.number(floor.clone(), name.span())?;
                number(self.relative_size(value, &other.value, floor))
            }
            ("all_finite", []) => {
                Data::Truth(value.terms.iter().fold(Condition::TRUE, |all, term| {
                    let is_finite = self.test(Function::IsFinite, &[term.1]);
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
        let body = self.graph().call(Function::Scalar("max"), &[body, floor]);
        let graph = self.graph();
        let has_shift = graph.test(Function::Less, &[Scaled::ZERO, shift]);
        let join = graph.join(has_shift);
        let shift = graph.select(join, shift, body);
        let shares = [(false, body), (true, shift)].map(|(of_null, whole)| {
            let part = self.largest(other, of_null);
            self.graph().divide(part, whole)
        });
        self.graph().call(Function::Scalar("max"), &shares)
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
            let length = if length == 1.0 { Scaled::ONE } else { self.float(length, self.own) };
            let magnitude = self.graph().call(Function::Scalar("abs"), &[coefficient]);
            let size = self.multiply(magnitude, length);
            largest =
                Some(largest.map_or(size, |most| {
                    self.graph().call(Function::Scalar("max"), &[most, size])
                }));
        }
        largest.unwrap_or(Scaled::ZERO)
    }
}
