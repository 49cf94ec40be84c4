//! The state of one run of a fused function.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use proc_macro2::Span;
use syn::{Error, Expr, Ident, ItemConst};

use super::claims::Claims;
use super::data::Data;
use super::flow::Scope;
use super::guesses::{Guesses, Memory, Site};
use super::inference::{Inference, Precision, Ty};
use super::neighbours::Neighbours;
use crate::derive::{Evaluator, Outcome, Table, TooCostly, Typing};
use crate::library::{EntryId, Library, ModuleId, Origin, Resolved};
use crate::model::Model;
use crate::simplify::{Condition, Graph, Nominal};

/// The most terms and expressions formed while evaluating one function.
const FUEL: usize = 400_000;
/// The most terms in what is left of it. Beyond this, an optimised build takes many seconds.
pub const MAX_TERMS: usize = 8_192;
/// The same for a Jacobian, or with a compiled robot, since neither can be split.
pub const MAX_DERIVED_TERMS: usize = 32_768;
/// The longest array, and the most steps of a loop that is unrolled.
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
    /// The same for our own runner, which reports where Rust would panic in a release build.
    Gpu,
    /// C, which covers every case. A generic function is over `f32` there.
    C,
}

/// Why an expression has no value.
pub enum Stop {
    /// Control has left it, as by `return` or `break`.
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

/// What the names in a body mean.
#[derive(Clone)]
pub struct Context {
    pub origin: Origin,
    pub module: ModuleId,
    /// `Self` and the generic parameters.
    pub generics: Vec<(String, Ty)>,
    /// Whether a generic scalar is only a `Ring` or a `Field`, and so has no `sqrt` and the like.
    pub has_plain_scalar: bool,
}

#[derive(Clone)]
pub struct Variable<'a> {
    pub name: Rc<str>,
    pub ident: Option<&'a Ident>,
    pub value: Data<'a>,
    pub role: Role<'a>,
}

#[derive(Clone, Copy)]
pub enum Role<'a> {
    Plain,
    /// A `&mut` parameter. It holds a copy, which the caller takes back.
    Borrowed,
    /// A `const` of a block, which sees so many of the variables. It has no value until it is used.
    Constant(&'a ItemConst, usize),
}

/// One call of a function or closure.
pub struct Activation<'a> {
    pub context: Rc<Context>,
    pub variables: Vec<Variable<'a>>,
    /// How many of the variables a closure has captured.
    pub captured: usize,
    /// The variables that have been assigned to.
    pub assigned: BTreeSet<usize>,
}

impl<'a> Activation<'a> {
    pub fn new(context: Rc<Context>, variables: Vec<Variable<'a>>) -> Self {
        Self { context, captured: variables.len(), variables, assigned: BTreeSet::new() }
    }
}

/// What all functions of one macro call share.
pub struct Setting<'a> {
    pub model: &'a Model,
    pub table: &'a Table<'a>,
    pub typing: &'a Typing<'a>,
    pub library: &'a Library<'a>,
    pub neighbours: &'a Neighbours,
    /// What the first so many segments of each path mean.
    pub paths: RefCell<BTreeMap<(Site, usize), Resolved>>,
    /// Each calls only earlier ones.
    pub callees: RefCell<Vec<super::Callee>>,
}

pub struct Interpreter<'a> {
    pub setting: &'a Setting<'a>,
    pub model: &'a Model,
    pub library: &'a Library<'a>,
    pub target: Target,
    /// Whether long functions are called, and not inlined.
    pub outlines: bool,
    /// Whether only values matter, and no slopes.
    pub takes_shortcuts: bool,
    /// The scalar of the signature. The algebra computes in no other.
    pub own: Precision,
    /// The type of the scalar in the algebra's current operation. It must turn out to be `own`.
    pub scalar: Ty,
    pub evaluator: Evaluator<'a>,
    pub nominal: Nominal,
    pub inference: Inference,
    pub guesses: Guesses,
    pub claims: Claims<'a>,
    pub activation: Activation<'a>,
    /// The calls and loops around the current expression, outermost first.
    pub scopes: Vec<Scope<'a>>,
    /// Whether the fallback must answer, for inputs that reach the current expression.
    pub is_rare: Condition,
    /// Why the text last panicked, in case it always does.
    pub last_panic: Option<Error>,
    /// The constant expressions that only the compiler can evaluate.
    pub externals: Vec<Expr>,
    /// The value of each constant that is not generic.
    pub constants: BTreeMap<Site, Data<'a>>,
    /// The functions being evaluated, outermost first.
    pub stack: Vec<EntryId>,
    /// How often an array has been indexed by a number that depends on the inputs.
    pub computed_indices: usize,
    /// The `while`s and `loop`s that have turned out not to end within a few rounds.
    pub long_loops: BTreeSet<Site>,
    pub most_terms: usize,
    outermost: &'a Ident,
    depth: usize,
}

impl<'a> Interpreter<'a> {
    pub fn new(
        setting: &'a Setting<'a>,
        (entry, name): (EntryId, &'a Ident),
        target: Target,
        memory: Memory,
    ) -> Self {
        let evaluator = Evaluator::new(setting.model, setting.table, FUEL);
        Self {
            setting,
            model: setting.model,
            library: setting.library,
            target,
            outlines: false,
            takes_shortcuts: false,
            own: Precision::Double,
            scalar: Ty::Foreign,
            nominal: Nominal::new(&evaluator.graph),
            evaluator,
            inference: Inference::default(),
            guesses: Guesses::new(memory),
            claims: Claims::default(),
            activation: Activation::new(Rc::new(setting.context_of(entry)), Vec::new()),
            scopes: Vec::new(),
            is_rare: Condition::FALSE,
            last_panic: None,
            externals: Vec::new(),
            constants: BTreeMap::new(),
            stack: Vec::new(),
            computed_indices: 0,
            long_loops: BTreeSet::new(),
            most_terms: MAX_TERMS,
            outermost: name,
            depth: 0,
        }
    }

    pub fn graph(&mut self) -> &mut Graph {
        &mut self.evaluator.graph
    }

    pub fn typing(&self) -> &'a Typing<'a> {
        self.setting.typing
    }

    pub fn origin(&self) -> Origin {
        self.activation.context.origin
    }

    /// Whether the current text is the user's Rust, of which the macro may take nothing on trust.
    pub fn is_users_rust(&self) -> bool {
        self.origin() == Origin::Attribute
    }

    /// Whether the current text has Rust's arithmetic, step for step, and so integers at run time.
    pub fn is_rust(&self) -> bool {
        matches!(self.origin(), Origin::Attribute | Origin::Standard)
    }

    /// Whether the current text has a place in the user's file.
    pub fn is_users(&self) -> bool {
        matches!(self.origin(), Origin::Attribute | Origin::Declaration)
    }

    pub fn is_for_rust(&self) -> bool {
        matches!(self.target, Target::WithFallback | Target::Whole)
    }

    pub fn is_for_a_device(&self) -> bool {
        matches!(self.target, Target::Shader | Target::Gpu)
    }

    /// Whether the program says where Rust would panic.
    pub fn can_panic(&self) -> bool {
        self.is_for_rust() || self.target == Target::Gpu
    }

    /// Runs the evaluator, and blames the outermost function if that is too much work.
    pub fn run<T>(&mut self, work: impl FnOnce(&mut Evaluator<'a>) -> Outcome<T>) -> Eval<T> {
        work(&mut self.evaluator).or_else(|TooCostly| {
            let message = format!(
                "`{}` is too large to unroll: the limits are {} terms, and 127 bits in \
                 each constant; use narrower types, or the operators outside the macro",
                self.outermost, self.most_terms
            );
            refuse(self.outermost.span(), message)
        })
    }

    pub fn spend(&mut self, fuel: usize) -> Eval<()> {
        self.run(|evaluator| evaluator.spend(fuel))
    }

    /// Does `work` one level deeper.
    pub fn nested<T>(&mut self, work: impl FnOnce(&mut Self) -> Eval<T>) -> Eval<T> {
        self.spend(1)?;
        if self.depth == MAX_DEPTH {
            return self.refuse_depth();
        }
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        result
    }

    fn refuse_depth<T>(&self) -> Eval<T> {
        let message = format!(
            "the calls and expressions of `{}` nest more than {MAX_DEPTH} deep; split it up",
            self.outermost
        );
        refuse(self.outermost.span(), message)
    }

    /// Does `work` with these names and variables in place of the current ones.
    pub fn elsewhere<T>(
        &mut self,
        context: Rc<Context>,
        variables: Vec<Variable<'a>>,
        work: impl FnOnce(&mut Self) -> Eval<T>,
    ) -> Eval<T> {
        let outer = std::mem::replace(&mut self.activation, Activation::new(context, variables));
        let result = self.nested(work);
        self.activation = outer;
        result
    }
}

impl Setting<'_> {
    /// The names around an entry, without any generic parameters.
    pub fn context_of(&self, entry: EntryId) -> Context {
        let (origin, module) = (self.library.origin(entry), self.library.entries[entry].module);
        Context { origin, module, generics: Vec::new(), has_plain_scalar: false }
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
