//! The functions. Each converts its arguments, calls core, and converts the result.

mod division_algebras;
mod equations;
mod functions;
mod language;
mod matrices;
mod products;
mod spinors;
mod types;

use std::ops::RangeInclusive;

use clifford_core::symbolic::{IndexedForm, Symmetry};

use crate::forms;
use crate::mistake::Mistake;
use crate::scope::Scope;
use crate::session::{Session, State};
use crate::value::{Outcome, Value};

/// What `with` accepts. Their functions are always there.
pub const PACKAGES: [&str; 8] =
    ["Clifford", "Cliff5", "Cliplus", "Cli5plus", "Octonion", "Bigebra", "linalg", "CLIFFORD"];

const MANY: usize = usize::MAX;

pub struct Builtin {
    pub name: &'static str,
    /// Whether it may have a form as its index, as in `cmul[K]`.
    pub takes_form: bool,
    arity: RangeInclusive<usize>,
    run: fn(&mut Call<'_>) -> Outcome,
}

const fn plain(
    name: &'static str,
    arity: RangeInclusive<usize>,
    run: fn(&mut Call<'_>) -> Outcome,
) -> Builtin {
    Builtin { name, takes_form: false, arity, run }
}

const fn indexed(
    name: &'static str,
    arity: RangeInclusive<usize>,
    run: fn(&mut Call<'_>) -> Outcome,
) -> Builtin {
    Builtin { name, takes_form: true, arity, run }
}

fn all() -> impl Iterator<Item = &'static Builtin> {
    let algebra = [products::ALL, functions::ALL, spinors::ALL, division_algebras::ALL];
    [language::ALL, equations::ALL, matrices::ALL, types::ALL].into_iter().chain(algebra).flatten()
}

pub fn names() -> impl Iterator<Item = &'static str> {
    all().map(|builtin| builtin.name).chain(division_algebras::UNITS)
}

/// The value of a name that is built in, other than a monomial.
pub fn constant(name: &str) -> Option<Value> {
    let function = || all().find(|builtin| builtin.name == name).map(|f| Value::Builtin(f, None));
    match name {
        "true" | "false" => Some(Value::Boolean(name == "true")),
        "NULL" => Some(Value::nothing()),
        _ => division_algebras::unit(name).or_else(function),
    }
}

/// A name that shows a part of the state.
pub struct Setting {
    name: &'static str,
    /// The function that changes it.
    pub setter: &'static str,
    pub value: fn(&State) -> Outcome,
}

static SETTINGS: [Setting; 2] = [
    Setting {
        name: "_default_Clifford_product",
        setter: "useproduct",
        value: |state| Ok(state.product.clone().unwrap_or_else(|| Value::name("automatic"))),
    },
    Setting {
        name: "_default_Fano_triples",
        setter: "def_omultable",
        value: |state| division_algebras::triples(&state.octonions),
    },
];

pub fn setting(name: &str) -> Option<&'static Setting> {
    SETTINGS.iter().find(|setting| setting.name == name)
}

pub fn loop_usage(function: &str) -> Mistake {
    Mistake::new(format!("expected {function}(expression, i = first..last), or a list after `=`"))
}

impl Builtin {
    pub fn call(&self, session: &mut Session, index: Option<&Value>, args: &[Value]) -> Outcome {
        if !self.arity.contains(&args.len()) {
            let wanted = match (*self.arity.start(), *self.arity.end()) {
                (1, 1) => "1 argument".into(),
                (least, MANY) => format!("{least} or more arguments"),
                (least, most) if least == most => format!("{least} arguments"),
                (least, most) => format!("{least} to {most} arguments"),
            };
            let message = format!("`{}` takes {wanted}, but has {}", self.name, args.len());
            return Err(Mistake::new(message).help(format!("see ?{}", self.name)));
        }
        (self.run)(&mut Call { session, index, args })
    }
}

struct Call<'a> {
    session: &'a mut Session,
    index: Option<&'a Value>,
    /// As many as the arity allows.
    args: &'a [Value],
}

impl Call<'_> {
    /// The index, or the argument at `place`, or else the value of `default`.
    fn form_value(&mut self, place: usize, default: &str) -> Outcome {
        match (self.index, self.args.get(place)) {
            (Some(_), Some(_)) => Err(Mistake::new("the form is given both as index and argument")),
            (Some(form), _) | (_, Some(form)) => Ok(form.clone()),
            _ => self.session.lookup(default, &Scope::default()),
        }
    }

    /// The index, or the argument at `place`, or else `B`.
    fn form(&mut self, place: usize) -> Outcome<IndexedForm> {
        forms::form(&self.form_value(place, "B")?, Symmetry::General)
    }
}
