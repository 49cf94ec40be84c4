//! Core's trait `Measured`, by which the rare paths of its closed forms ask how large an element is.

use syn::Ident;

use crate::derive::Value;
use crate::interpret::data::{Data, Element};
use crate::interpret::machine::{Eval, Interpreter};
use crate::simplify::{Condition, Function, Scaled};

impl<'a> Interpreter<'a> {
    pub fn measure(
        &mut self,
        x: &Element,
        name: &Ident,
        arguments: &[Data<'a>],
    ) -> Eval<Option<Data<'a>>> {
        let (word, value) = (name.to_string(), &x.value);
        let number = |value: Scaled| Data::Number(value, x.scalar.clone());
        Ok(Some(match (&*word, arguments) {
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
