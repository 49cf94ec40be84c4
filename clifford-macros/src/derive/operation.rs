//! Runs the definitions of core's table of operations on symbolic operands.

pub use clifford_core::operations::Operation;
use clifford_core::operations::{Arithmetic, Map};
use clifford_core::products::{self, Product};

use super::evaluator::{Evaluator, Outcome, TooCostly, Value};
use crate::fraction::Fraction;
use crate::model::Grades;
use crate::simplify::Scaled;

impl Evaluator<'_> {
    /// Equal formulas for `operation`. A unary one ignores `b`, and only a transform reads
    /// `scale`, the reciprocal of the squared norm of `a`.
    pub fn apply(
        &mut self,
        operation: Operation,
        a: &Value,
        b: &Value,
        scale: Scaled,
    ) -> Outcome<Vec<Value>> {
        // Those that are named here have shorter formulas than their definitions give.
        let formula = match operation {
            Operation::Commutator => self.bracket([Fraction::HALF, -Fraction::HALF], a, b)?,
            Operation::Sandwich => return self.sandwiches(a, b),
            Operation::Transform => return self.transforms(a, b, scale),
            Operation::TransformByMatrix => self.transform_by_matrix(a, b, scale)?,
            Operation::NormSquared => Value::scalar(self.norm_squared(a)?),
            _ => operation.evaluate(self, a, b)?,
        };
        Ok(vec![formula])
    }
}

impl Arithmetic for Evaluator<'_> {
    type Value = Value;
    type Error = TooCostly;

    fn is_symmetric(&self) -> bool {
        self.model.form.is_symmetric()
    }

    fn sum(&mut self, a: &Value, b: &Value, subtract: bool) -> Outcome<Value> {
        self.add(a, Fraction::sign(subtract), b)
    }

    fn product(
        &mut self,
        product: Product,
        a: &Value,
        b: &Value,
        grades: products::Grades,
    ) -> Outcome<Value> {
        match (product, grades as Grades) {
            (Product::Clifford, Grades::MAX) => self.mul(a, b),
            (_, grades) => Evaluator::product(self, product, a, b, grades),
        }
    }

    fn map(&mut self, map: Map, a: &Value) -> Outcome<Value> {
        match map {
            Map::Identity => Ok(a.clone()),
            Map::Neg => Ok(a.neg()),
            Map::Reverse => self.reverse(a),
            Map::Involute => Ok(a.involute()),
            Map::Conjugate => self.reverse(&a.involute()),
            Map::Dual | Map::Undual => self.dual(a, map == Map::Undual),
        }
    }

    fn part(&mut self, a: &Value, grades: products::Grades) -> Value {
        a.of_grades(grades as Grades)
    }

    fn half(&mut self, a: &Value) -> Outcome<Value> {
        self.add(&Value::default(), Fraction::HALF, a)
    }
}
