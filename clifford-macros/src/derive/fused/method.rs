//! Method calls in the body of a fused function.

use syn::spanned::Spanned;
use syn::{Error, ExprMethodCall, Result};

use super::expression::scalar;
use super::{Interpreter, Scope, Typed, check_count};
use crate::derive::Operation;
use crate::derive::evaluator::Value;
use crate::model::collect;
use crate::simplify::{Function, Scaled};

const SCALAR_FUNCTIONS: [(&str, Function); 6] = [
    ("recip", Function::Reciprocal),
    ("sqrt", Function::Sqrt),
    ("abs", Function::Abs),
    ("signum", Function::Signum),
    ("sin", Function::Sin),
    ("cos", Function::Cos),
];

impl Interpreter<'_> {
    pub(super) fn method(&mut self, call: &ExprMethodCall, scope: &Scope) -> Result<Typed> {
        let (name, span) = (call.method.to_string(), call.receiver.span());
        let typed = self.expression(&call.receiver, scope)?;
        let receiver = &typed.value;
        let arguments = collect(call.args.iter().map(|argument| self.expression(argument, scope)))?;
        let named = |operation: &Operation| operation.name() == name;

        let public = Operation::BINARY
            .into_iter()
            .take_while(|&known| known != Operation::TransformByMatrix);
        if let Some(operation) = public.into_iter().find(named) {
            check_count(&call.method, 1, arguments.len())?;
            let mut scale = Scaled::ZERO;
            if operation == Operation::Transform {
                let norm = self.run(|evaluator| evaluator.norm_squared(receiver))?;
                scale = self.reciprocal(norm, Function::CheckedReciprocal, span)?;
            }
            let value = self.operate(operation, receiver, &arguments[0].value, scale)?;
            return Ok(match operation {
                Operation::Sandwich | Operation::Transform => self.result(value, &[&arguments[0]]),
                _ => self.result(value, &[&typed, &arguments[0]]),
            });
        }

        let part =
            self.model.types.iter().find(|known| known.part_method().as_ref() == Some(&name));
        let value = if let Some(operation) = Operation::UNARY.into_iter().find(named) {
            self.operate(operation, receiver, receiver, Scaled::ZERO)?
        } else if let Some(part) = part {
            check_count(&call.method, 0, arguments.len())?;
            return Ok(receiver.of_grades(part.grades).into());
        } else if let Some(&(_, function)) = SCALAR_FUNCTIONS.iter().find(|known| known.0 == name) {
            let argument = scalar(receiver, span)?;
            Value::scalar(match function {
                Function::Reciprocal => self.reciprocal(argument, function, span)?,
                _ => self.evaluator.graph.call(function, argument),
            })
        } else if name == "inverse" {
            self.inverse(receiver, Function::CheckedReciprocal, span)?
        } else if name == "norm" {
            let squared = self.run(|evaluator| evaluator.norm_squared(receiver))?;
            let magnitude = self.evaluator.graph.call(Function::Abs, squared);
            Value::scalar(self.evaluator.graph.call(Function::Sqrt, magnitude))
        } else {
            let message = format!(
                "`{name}` is not available in a fused function, which has the products, the \
                 involutions, duals, parts, norms and `inverse`, and for scalars `recip`, `sqrt`, \
                 `abs`, `signum`, `sin` and `cos`"
            );
            return Err(Error::new(call.method.span(), message));
        };
        check_count(&call.method, 0, arguments.len())?;
        Ok(self.result(value, &[&typed]))
    }
}
