//! Evaluates each operation on symbolic operands, to find its result type and its formula.

mod budget;
mod evaluator;
mod fused;
mod grades;
mod inverse;
mod operation;
mod table;
mod versor;

use crate::model::{Model, TypeId};
use crate::simplify::Program;
pub use fused::Fused;
pub use operation::Operation;
pub use table::{basis, expansion};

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
}

/// All that the printers need beyond the model.
pub struct Derived {
    /// For each type, [`Operation::UNARY`] in order.
    pub unary: Vec<Vec<Derivation>>,
    /// For each left and each right type, [`Operation::BINARY`] in order.
    pub binary: Vec<Vec<Vec<Derivation>>>,
    pub functions: Vec<Fused>,
}

impl Derived {
    pub fn output(&self, operation: Operation, left: TypeId, right: TypeId) -> Output {
        let mut all = self.binary[left][right].iter().chain(&self.unary[left]);
        all.find(|known| known.operation == operation).map_or(Output::Zero, |known| known.output)
    }
}

pub fn everything(model: &Model) -> syn::Result<Derived> {
    let table = table::Table::new(model);
    let functions = fused::derive(model, &table)?;
    let (unary, binary) = budget::derive(model, &table);
    Ok(Derived { unary, binary, functions })
}
