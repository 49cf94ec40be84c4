//! Evaluates each operation on symbolic operands, to find its result type and its formula.

mod budget;
mod evaluator;
mod grades;
mod inverse;
mod operation;
mod table;
mod typing;
mod versor;

use crate::model::{Model, TypeId};
use crate::simplify::Program;
pub use evaluator::{Evaluator, Outcome, TooCostly, Value};
pub use operation::Operation;
pub use table::{Table, basis, expansion};
pub use typing::{FunctionTypes, Typing};

/// The type of a result.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Output {
    /// A plain scalar that is always zero.
    Zero,
    /// A plain scalar.
    Scalar,
    Type(TypeId),
}

/// One operation on one type, or on a pair of types.
pub struct Derivation {
    pub operation: Operation,
    pub output: Output,
    /// `None` if it is left to a kernel.
    pub program: Option<Program>,
    /// Whether a call of it must not compile, since it would measure nothing.
    pub is_refused: bool,
    /// Whether core gives the same straight-line code on demand, so that it need not be written.
    pub is_planned: bool,
}

/// All that the printers need beyond the model.
pub struct Derived {
    /// For each type, [`Operation::UNARY`] in order.
    pub unary: Vec<Vec<Derivation>>,
    /// For each left and each right type, [`Operation::BINARY`] in order.
    pub binary: Vec<Vec<Vec<Derivation>>>,
    /// For each type.
    pub function_types: Vec<FunctionTypes>,
}

impl Derived {
    fn find(&self, operation: Operation, left: TypeId, right: TypeId) -> Option<&Derivation> {
        let mut all = self.binary[left][right].iter().chain(&self.unary[left]);
        all.find(|known| known.operation == operation)
    }

    pub fn output(&self, operation: Operation, left: TypeId, right: TypeId) -> Output {
        self.find(operation, left, right).map_or(Output::Zero, |known| known.output)
    }

    /// Whether `operation` on `left` is refused with any right operand.
    pub fn refuses(&self, operation: Operation, left: TypeId) -> bool {
        let is_refused = |right| self.find(operation, left, right).is_some_and(|x| x.is_refused);
        (0..self.unary.len()).any(is_refused)
    }
}

pub fn everything<'a>(model: &'a Model, typing: &'a Typing<'a>) -> Derived {
    let (unary, binary) = budget::derive(model, typing);
    let function_types = (0..model.types.len()).map(|id| typing.functions(id)).collect();
    Derived { unary, binary, function_types }
}
