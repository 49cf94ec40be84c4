//! Evaluates each operation on symbolic operands, to find its result type and its formula.

mod budget;
mod evaluator;
mod fused;
mod grades;
mod inverse;
mod operation;
mod table;
mod typing;
mod versor;

use syn::ItemFn;

use crate::model::{Model, TypeId};
use crate::parse::{Language, Shaders};
use crate::simplify::Program;
pub use fused::{Access, Fused, Jacobian, Needs, Precision, Sources, Ty};
use fused::{Origin, Setting, Target};
pub use operation::Operation;
use table::Table;
pub use table::{basis, expansion};
pub use typing::FunctionTypes;
use typing::Typing;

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
    /// For each function of the declaration.
    pub functions: Vec<Fused>,
    pub shader_functions: ShaderFunctions,
}

/// The same functions for other languages. A list is empty if no such language is wanted.
pub struct ShaderFunctions {
    pub for_devices: Vec<Fused>,
    pub for_c: Vec<Fused>,
}

impl ShaderFunctions {
    fn new<'a>(
        setting: &Setting<'a>,
        functions: &[&'a ItemFn],
        origin: Origin,
        shaders: &Shaders,
    ) -> syn::Result<Self> {
        let derive = |target: Target| {
            let is_wanted = |&x: &Language| (x == Language::C) == (target == Target::C);
            let wanted = if shaders.languages.iter().any(is_wanted) { functions } else { &[] };
            fused::derive(setting, wanted, origin, target)
        };
        Ok(Self { for_devices: derive(Target::Shader)?, for_c: derive(Target::C)? })
    }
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

pub fn everything(model: &Model) -> syn::Result<Derived> {
    let (table, sources) = (Table::new(model), Sources::default());
    let typing = Typing::new(model, &table);
    let setting = Setting { model, table: &table, typing: &typing, sources: &sources };
    let declared = Vec::from_iter(&model.functions);
    let functions = fused::derive(&setting, &declared, Origin::Declaration, Target::Whole)?;
    let shader_functions =
        ShaderFunctions::new(&setting, &declared, Origin::Declaration, &model.shaders)?;
    let (unary, binary) = budget::derive(model, &typing);
    let function_types = (0..model.types.len()).map(|id| typing.functions(id)).collect();
    Ok(Derived { unary, binary, function_types, functions, shader_functions })
}

/// The functions that `#[fuse]` is on. It derives nothing of the algebra that they do not use.
pub fn fusion(
    model: &Model,
    sources: &Sources,
    functions: &[&ItemFn],
    shaders: &Shaders,
) -> syn::Result<(Vec<Fused>, ShaderFunctions)> {
    let table = Table::new(model);
    let typing = Typing::new(model, &table);
    let setting = Setting { model, table: &table, typing: &typing, sources };
    let in_rust = fused::derive(&setting, functions, Origin::Attribute, Target::WithFallback)?;
    Ok((in_rust, ShaderFunctions::new(&setting, functions, Origin::Attribute, shaders)?))
}
