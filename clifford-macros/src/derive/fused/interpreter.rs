//! The state of the evaluation of one fused function.
//!
//! Every call is inlined and every loop unrolled, so all that is left is one graph of numbers.

use std::rc::Rc;

use proc_macro2::Span;
use syn::{Error, ExprPath, Ident};

use super::data::{Data, Ty, Variables};
use super::source::{Context, Origin, Sources};
use crate::derive::evaluator::{Evaluator, Outcome, TooCostly};
use crate::derive::table::Table;
use crate::derive::typing::Typing;
use crate::model::Model;
use crate::simplify::{Condition, Graph, Nominal};

/// The most terms and expressions formed while evaluating one function.
const FUEL: usize = 400_000;
/// The most terms in what is left of it. Beyond this, an optimised build takes many seconds.
pub const MAX_TERMS: usize = 8_192;
/// The longest array or loop.
pub const MAX_LEN: usize = 4_096;
/// The most expressions inside one another, through all calls. The compiler's stack holds that.
const MAX_DEPTH: usize = 320;

/// What a program is derived for.
#[derive(Clone, Copy, PartialEq)]
pub enum Target {
    /// Rust that can fall back on the text as written. A call of a `#[cold]` function does that.
    WithFallback,
    /// Rust that must cover every case by itself.
    Whole,
    /// A shader. It covers every case, is over `f32`, and an inverse does not rescale its operand.
    Shader,
    /// C, which covers every case. A generic function is over `f32` there.
    C,
}

/// The scalar of a function.
#[derive(Clone, PartialEq)]
pub enum Precision {
    Single,
    Double,
    /// The generic parameter of this name.
    Generic(String),
}

/// Why an expression has no value.
pub enum Stop {
    /// Control has left it, by `return` or `?`.
    Left,
    Error(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

pub type Eval<T> = Result<T, Stop>;

pub fn refuse<T>(span: Span, message: impl std::fmt::Display) -> Eval<T> {
    Err(Error::new(span, message).into())
}

/// One call of a function or closure.
pub struct Frame<'a> {
    pub context: Rc<Context>,
    pub variables: Variables<'a>,
    /// How many of the variables a closure has captured.
    pub captured: usize,
    pub result: Ty,
    /// The conditions of the branches around the current expression.
    pub path: Condition,
    pub exits: Vec<Exit<'a>>,
}

/// A way out of a call. It is taken if its path is, unless an earlier one was.
pub struct Exit<'a> {
    pub path: Condition,
    /// `None` on the way to the fallback.
    pub value: Option<Data<'a>>,
    pub is_rare: Condition,
}

impl<'a> Frame<'a> {
    pub fn new(context: Rc<Context>, variables: Variables<'a>, result: Ty) -> Self {
        let captured = variables.len();
        Self { context, variables, captured, result, path: Condition::TRUE, exits: Vec::new() }
    }
}

/// What all functions of one macro call share.
pub struct Setting<'a> {
    pub model: &'a Model,
    pub table: &'a Table<'a>,
    pub typing: &'a Typing<'a>,
    pub sources: &'a Sources,
}

pub struct Interpreter<'a> {
    pub model: &'a Model,
    pub typing: &'a Typing<'a>,
    pub sources: &'a Sources,
    pub target: Target,
    pub precision: Precision,
    pub evaluator: Evaluator<'a>,
    pub nominal: Nominal,
    pub frame: Frame<'a>,
    /// Whether the fallback must answer, for inputs that reach the current expression.
    pub is_rare: Condition,
    /// The constants that only the compiler can read.
    pub externals: Vec<&'a ExprPath>,
    /// The names in the user's text that were taken for types of the algebra.
    pub type_names: Vec<Rc<syn::Path>>,
    /// The functions being evaluated, outermost first.
    pub stack: Vec<&'a Ident>,
    /// Whether a norm has been found to be zero for an element that is not.
    pub met_null_norm: bool,
    outermost: &'a Ident,
    depth: usize,
}

impl<'a> Interpreter<'a> {
    pub fn new(
        setting: &Setting<'a>,
        name: &'a Ident,
        origin: Origin,
        target: Target,
        precision: Precision,
    ) -> Self {
        let evaluator = Evaluator::new(setting.model, setting.table, FUEL);
        Self {
            model: setting.model,
            typing: setting.typing,
            sources: setting.sources,
            target,
            precision,
            nominal: Nominal::new(&evaluator.graph),
            evaluator,
            frame: Frame::new(Context::new(origin, 0), Vec::new(), Ty::Any),
            is_rare: Condition::FALSE,
            externals: Vec::new(),
            type_names: Vec::new(),
            stack: Vec::new(),
            met_null_norm: false,
            outermost: name,
            depth: 0,
        }
    }

    pub fn graph(&mut self) -> &mut Graph {
        &mut self.evaluator.graph
    }

    /// Whether the current text is that of a function inside `clifford_algebra!`.
    pub fn is_declaration(&self) -> bool {
        self.frame.context.origin == Origin::Declaration
    }

    pub fn is_rust(&self) -> bool {
        matches!(self.target, Target::WithFallback | Target::Whole)
    }

    /// Runs the evaluator, and blames the outermost function if that is too much work.
    pub fn run<T>(&mut self, work: impl FnOnce(&mut Evaluator<'a>) -> Outcome<T>) -> Eval<T> {
        work(&mut self.evaluator).or_else(|TooCostly| {
            let message = format!(
                "`{}` is too large to unroll: the limits are {MAX_TERMS} terms, and 127 bits in \
                 each constant; use narrower types, or the operators outside the macro",
                self.outermost
            );
            refuse(self.outermost.span(), message)
        })
    }

    /// Does `work` one level deeper.
    pub fn nested<T>(&mut self, work: impl FnOnce(&mut Self) -> Eval<T>) -> Eval<T> {
        self.run(|evaluator| evaluator.spend(1))?;
        if self.depth == MAX_DEPTH {
            let message = format!(
                "the calls and expressions of `{}` nest more than {MAX_DEPTH} deep; split it up",
                self.outermost
            );
            return refuse(self.outermost.span(), message);
        }
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        result
    }
}

/// The arguments of `name`, if there are `N`.
pub fn exactly<'a, const N: usize>(name: &Ident, arguments: Vec<Data<'a>>) -> Eval<[Data<'a>; N]> {
    arguments.try_into().or_else(|found: Vec<_>| wrong_count(name, N, found.len()))
}

pub fn wrong_count<T>(name: &Ident, expected: usize, found: usize) -> Eval<T> {
    let plural = if expected == 1 { "" } else { "s" };
    refuse(name.span(), format!("`{name}` takes {expected} argument{plural}, not {found}"))
}
