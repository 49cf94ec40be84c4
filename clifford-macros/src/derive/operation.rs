//! The operations of generated types, each written once as algebra.

use clifford_core::products::Product;

use super::evaluator::{Evaluator, Outcome, Value};
use crate::fraction::Fraction;
use crate::model::Grades;
use crate::simplify::Scaled;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Operation {
    Add,
    Sub,
    Mul,
    Wedge,
    Regressive,
    LeftContract,
    RightContract,
    Inner,
    ScalarProduct,
    Commutator,
    Sandwich,
    Transform,
    TransformByMatrix,
    Neg,
    Reverse,
    Involute,
    Conjugate,
    Dual,
    Undual,
    NormSquared,
}

impl Operation {
    /// Up to `Transform`, in the order of core's `Results`.
    pub const BINARY: [Self; 13] = [
        Self::Add,
        Self::Sub,
        Self::Mul,
        Self::Wedge,
        Self::Regressive,
        Self::LeftContract,
        Self::RightContract,
        Self::Inner,
        Self::ScalarProduct,
        Self::Commutator,
        Self::Sandwich,
        Self::Transform,
        Self::TransformByMatrix,
    ];

    pub const UNARY: [Self; 7] = [
        Self::Neg,
        Self::Reverse,
        Self::Involute,
        Self::Conjugate,
        Self::Dual,
        Self::Undual,
        Self::NormSquared,
    ];

    /// The name of its method.
    pub fn name(self) -> &'static str {
        match self {
            Self::Add => "add",
            Self::Sub => "sub",
            Self::Mul => "mul",
            Self::Wedge => "wedge",
            Self::Regressive => "regressive",
            Self::LeftContract => "left_contract",
            Self::RightContract => "right_contract",
            Self::Inner => "inner",
            Self::ScalarProduct => "scalar_product",
            Self::Commutator => "commutator",
            Self::Sandwich => "sandwich",
            Self::Transform => "transform",
            Self::TransformByMatrix => "transform_by_matrix",
            Self::Neg => "neg",
            Self::Reverse => "reverse",
            Self::Involute => "involute",
            Self::Conjugate => "conjugate",
            Self::Dual => "dual",
            Self::Undual => "undual",
            Self::NormSquared => "norm_squared",
        }
    }

    pub fn is_transform(self) -> bool {
        matches!(self, Self::Transform | Self::TransformByMatrix)
    }

    /// Whether its work grows with the sum of the operands' sizes, not their product.
    pub fn is_linear(self) -> bool {
        matches!(self, Self::Add | Self::Sub)
            || Self::UNARY.contains(&self) && self != Self::NormSquared
    }
}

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
        const ALL: Grades = Grades::MAX;
        let formula = match operation {
            Operation::Add => self.add(a, Fraction::ONE, b)?,
            Operation::Sub => self.add(a, Fraction::MINUS_ONE, b)?,
            Operation::Mul => self.mul(a, b)?,
            Operation::Wedge => self.product(Product::Wedge, a, b, ALL)?,
            Operation::Regressive => self.product(Product::Regressive, a, b, ALL)?,
            Operation::LeftContract => self.product(Product::LeftContraction, a, b, ALL)?,
            Operation::RightContract => self.product(Product::RightContraction, a, b, ALL)?,
            Operation::Inner => self.product(Product::Inner, a, b, ALL)?,
            Operation::ScalarProduct => self.product(Product::Inner, a, b, 1)?,
            Operation::Commutator => self.bracket([Fraction::HALF, -Fraction::HALF], a, b)?,
            Operation::Sandwich => return self.sandwiches(a, b),
            Operation::Transform => return self.transforms(a, b, scale),
            Operation::TransformByMatrix => self.transform_by_matrix(a, b, scale)?,
            Operation::Neg => a.neg(),
            Operation::Reverse => self.reverse(a)?,
            Operation::Involute => a.involute(),
            Operation::Conjugate => self.reverse(&a.involute())?,
            Operation::Dual => self.dual(a, false)?,
            Operation::Undual => self.dual(a, true)?,
            Operation::NormSquared => Value::scalar(self.norm_squared(a)?),
        };
        Ok(vec![formula])
    }
}
