//! Fused functions: the whole body is evaluated into one graph.

mod expression;
mod method;

use std::collections::BTreeMap;

use syn::ext::IdentExt;
use syn::{Error, Ident, Result};

use super::Output;
use super::evaluator::{Evaluator, Outcome, TooCostly, Value};
use super::table::Table;
use crate::model::{Model, TypeId, collect, repeats};
use crate::parse::Function;
use crate::simplify::Program;

/// The most terms formed while evaluating one function.
const FUEL: usize = 100_000;
/// The most terms in what is left of it. Beyond this, an optimised build takes many seconds.
const MAX_TERMS: usize = 8_192;
const MAX_CALL_DEPTH: usize = 8;

/// A fused function, at the same place as its syntax in `Model::functions`.
pub struct Fused {
    /// `Output::Scalar` stands for a plain scalar.
    pub parameters: Vec<Output>,
    pub output: Output,
    pub program: Program,
}

impl Fused {
    /// Whether it returns an `Option`.
    pub fn can_fail(&self) -> bool {
        self.program
            .calls()
            .any(|function| function == crate::simplify::Function::CheckedReciprocal)
    }
}

/// A value, and the type whose field names it has.
#[derive(Clone)]
struct Typed {
    value: Value,
    of: Option<TypeId>,
    /// The two factors, if it was written as a product.
    factors: Option<std::rc::Rc<[Value; 2]>>,
}

impl From<Value> for Typed {
    fn from(value: Value) -> Self {
        Self { value, of: None, factors: None }
    }
}

type Scope = BTreeMap<String, Typed>;

struct Interpreter<'a> {
    model: &'a Model,
    evaluator: Evaluator<'a>,
    /// The functions being evaluated, outermost first.
    stack: Vec<&'a Ident>,
    /// Whether each operation multiplies its constants in, as a row of operators would.
    eager: bool,
}

pub fn derive(model: &Model, table: &Table<'_>) -> Result<Vec<Fused>> {
    let names = || model.functions.iter().map(|function| &function.name);
    collect(repeats(names(), "function"))?;
    collect(names().map(|name| {
        match names().find(|other| *name == format!("{}_batch", other.unraw())) {
            Some(other) => Err(Error::new(
                name.span(),
                format!("`{name}` is the batch form of `{other}`; rename it"),
            )),
            None => Ok(()),
        }
    }))?;
    let mut reported = std::collections::BTreeSet::new();
    let results = model.functions.iter().map(|function| {
        let derive = |eager: bool| {
            let evaluator = Evaluator::new(model, table, FUEL);
            Interpreter { model, evaluator, stack: Vec::new(), eager }.function(function)
        };
        let (lazy, eager) = (derive(false)?, derive(true)?);
        Ok(if eager.program.cost() < lazy.program.cost() { eager } else { lazy })
    });
    // A mistake in a function shows again in each of its callers; report it once.
    collect(results.filter(|result: &Result<Fused>| match result {
        Ok(_) => true,
        Err(error) => reported.insert(format!("{:?} {error}", error.span())),
    }))
}

impl<'a> Interpreter<'a> {
    fn function(mut self, function: &'a Function) -> Result<Fused> {
        collect(repeats(function.parameters.iter().map(|parameter| &parameter.0), "parameter"))?;
        self.stack.push(&function.name);
        let types =
            collect(function.parameters.iter().map(|parameter| self.find_type(&parameter.1)))?;
        let mut arguments = Vec::new();
        for (number, &id) in types.iter().enumerate() {
            let value = self.evaluator.argument(number, &self.model.types[id]);
            if value.unit {
                self.run(|evaluator| evaluator.assume_unit(&value))?;
            }
            arguments.push(Typed { value, of: Some(id), factors: None });
        }
        let result = self.body(function, arguments)?;
        let id = match &function.result {
            Some(name) => self.find_type(name)?,
            None => result.of.unwrap_or_else(|| self.model.narrowest(result.value.grades())),
        };
        let target = &self.model.types[id];
        if target.on_heap() {
            let message = format!(
                "the result needs `{}`, which is too large; declare a smaller type",
                target.name
            );
            return Err(Error::new(function.name.span(), message));
        }
        let program = self.run(|evaluator| {
            let program = evaluator.program(&result.value.stored_by(target))?;
            if program.size() > MAX_TERMS { Err(TooCostly) } else { Ok(program) }
        })?;
        let output =
            |id: TypeId| if id == Model::SCALAR { Output::Scalar } else { Output::Type(id) };
        Ok(Fused {
            parameters: types.into_iter().map(output).collect(),
            output: output(id),
            program,
        })
    }

    fn body(&mut self, function: &'a Function, arguments: Vec<Typed>) -> Result<Typed> {
        let names = function.parameters.iter().map(|parameter| parameter.0.unraw().to_string());
        let mut scope: Scope = names.zip(arguments).collect();
        for binding in &function.bindings {
            let value = self.expression(&binding.value, &scope)?;
            let value = self.ascribe(value, binding.declared.as_ref())?;
            scope.insert(binding.name.unraw().to_string(), value);
        }
        let result = self.expression(&function.body, &scope)?;
        self.ascribe(result, function.result.as_ref())
    }

    fn call(&mut self, name: &Ident, arguments: Vec<(Typed, proc_macro2::Span)>) -> Result<Typed> {
        let refuse = |message: String| Err(Error::new(name.span(), message));
        let Some(function) = self.model.functions.iter().find(|function| function.name == *name)
        else {
            return refuse(format!(
                "unknown function `{name}`; a body can call only the functions of this macro call"
            ));
        };
        if self.stack.contains(&&function.name) {
            return refuse(format!("`{name}` calls itself, so it cannot be unrolled"));
        }
        if self.stack.len() >= MAX_CALL_DEPTH {
            return refuse(format!("calls nest more than {MAX_CALL_DEPTH} deep here"));
        }
        check_count(name, function.parameters.len(), arguments.len())?;
        let mut converted = Vec::new();
        for ((argument, span), (_, declared)) in arguments.into_iter().zip(&function.parameters) {
            converted.push(self.convert(&argument.value, self.find_type(declared)?, span)?);
        }
        self.stack.push(&function.name);
        let result = self.body(function, converted);
        self.stack.pop();
        result
    }

    fn find_type(&self, name: &Ident) -> Result<TypeId> {
        let id = self.model.find_type(name)?;
        if self.model.types[id].on_heap() {
            let message =
                format!("`{name}` is too large for a fused function; declare a smaller type");
            return Err(Error::new(name.span(), message));
        }
        Ok(id)
    }

    fn ascribe(&self, value: Typed, declared: Option<&Ident>) -> Result<Typed> {
        match declared {
            Some(name) => self.convert(&value.value, self.find_type(name)?, name.span()),
            None => Ok(value),
        }
    }

    /// `value` as a `target`, if that loses nothing. A unit norm is taken on trust.
    fn convert(&self, value: &Value, target: TypeId, span: proc_macro2::Span) -> Result<Typed> {
        let of = &self.model.types[target];
        let lost = self.evaluator.lost_in(value, of);
        if lost.is_empty() {
            let mut typed = self.project(value, target);
            typed.value.unit |= value.unit;
            return Ok(typed);
        }
        let blades: Vec<String> =
            lost.iter().map(|&blade| format!("`{}`", self.model.names.of(blade))).collect();
        let message = format!(
            "`{name}` cannot hold what this has on {}; use a wider type, or drop it on purpose \
             with `{name}::project_from(..)`",
            blades.join(", "),
            name = of.name,
        );
        Err(Error::new(span, message))
    }

    fn project(&self, value: &Value, target: TypeId) -> Typed {
        let of = &self.model.types[target];
        Typed {
            value: Evaluator::element(of, &value.stored_by(of)),
            of: Some(target),
            factors: None,
        }
    }

    /// Runs the evaluator, and blames the outermost function if that is too much work.
    fn run<T>(&mut self, work: impl FnOnce(&mut Evaluator<'a>) -> Outcome<T>) -> Result<T> {
        work(&mut self.evaluator).map_err(|TooCostly| {
            let message = format!(
                "`{}` is too large to unroll: the limits are {MAX_TERMS} terms, and 127 bits in \
                 each constant; use narrower types, or the operators outside the macro",
                self.stack[0]
            );
            Error::new(self.stack[0].span(), message)
        })
    }
}

fn check_count(name: &Ident, expected: usize, found: usize) -> Result<()> {
    if expected == found {
        return Ok(());
    }
    let plural = if expected == 1 { "" } else { "s" };
    Err(Error::new(name.span(), format!("`{name}` takes {expected} argument{plural}, not {found}")))
}
