//! How a built-in is declared: its name, its arguments, its help and its example, in one place.

use std::collections::HashMap;
use std::ops::RangeInclusive;
use std::rc::Rc;

use clifford_core::symbolic::{IndexedForm, Symbol, Symmetry};

use super::{Evaluator, State};
use crate::mistake::Mistake;
use crate::syntax::{Node, PACKAGES};
use crate::values::{Outcome, Scope, Value, forms};

pub const HINT: &str = "`?` lists the functions";

/// As the end of an arity: any number. As the place of a form: only the index gives it.
pub const MANY: usize = usize::MAX;

/// A heading in the list that `?` prints.
pub struct Section {
    pub title: &'static str,
    pub topics: &'static [Topic],
}

/// A page of help, and what it describes.
pub struct Topic {
    functions: &'static [Builtin],
    constants: &'static [Constant],
    /// Other words that lead to the page, with spaces between them.
    words: &'static str,
    /// The usage, the meaning, and then an example: inputs after `> `, each over its result.
    page: &'static str,
}

impl Topic {
    pub const fn new(functions: &'static [Builtin], page: &'static str) -> Self {
        Self { functions, constants: &[], words: "", page }
    }

    pub const fn constants(self, constants: &'static [Constant]) -> Self {
        Self { constants, ..self }
    }

    pub const fn words(self, words: &'static str) -> Self {
        Self { words, ..self }
    }

    fn names(&self) -> impl Iterator<Item = &'static str> {
        let functions = self.functions.iter().map(|function| function.name);
        let constants = self.constants.iter().map(|constant| constant.name);
        functions.chain(constants).chain(self.words.split_whitespace())
    }
}

/// A name that has a value from the start.
pub struct Constant {
    pub name: &'static str,
    pub value: fn(&State) -> Outcome,
    /// Why it cannot be assigned, if it cannot.
    pub fixed: Option<&'static str>,
}

impl Constant {
    /// A value that holds until the name is assigned.
    pub const fn preset(name: &'static str, value: fn(&State) -> Outcome) -> Self {
        Self { name, value, fixed: None }
    }

    pub const fn fixed(name: &'static str, value: fn(&State) -> Outcome) -> Self {
        Self::preset(name, value).because("is built in, and cannot be assigned")
    }

    pub const fn because(self, reason: &'static str) -> Self {
        Self { fixed: Some(reason), ..self }
    }
}

/// A name that starts with `&` is an operator too.
pub struct Builtin {
    pub name: &'static str,
    /// Whether it may have a form as its index, as in `cmul[K]`.
    pub takes_form: bool,
    arity: RangeInclusive<usize>,
    pub(super) run: Run,
}

type OnValues = fn(&mut Call<'_>) -> Outcome;
type OnTrees = fn(&mut Evaluator, &[Node], &Rc<Scope>) -> Outcome;

pub(super) enum Run {
    Values(OnValues),
    Trees(OnTrees),
}

pub const fn plain(name: &'static str, arity: RangeInclusive<usize>, run: OnValues) -> Builtin {
    Builtin { name, takes_form: false, arity, run: Run::Values(run) }
}

/// One that may have a form as its index.
pub const fn indexed(name: &'static str, arity: RangeInclusive<usize>, run: OnValues) -> Builtin {
    Builtin { name, takes_form: true, arity, run: Run::Values(run) }
}

/// One that evaluates its arguments itself, as `seq` does.
pub const fn special(name: &'static str, arity: RangeInclusive<usize>, run: OnTrees) -> Builtin {
    Builtin { name, takes_form: false, arity, run: Run::Trees(run) }
}

impl Builtin {
    pub(super) fn check_arity(&self, count: usize) -> Outcome<()> {
        let wanted = match (*self.arity.start(), *self.arity.end()) {
            _ if self.arity.contains(&count) => return Ok(()),
            (1, 1) => "1 argument".into(),
            (least, MANY) => format!("{least} or more arguments"),
            (least, most) if least == most => format!("{least} arguments"),
            (least, most) => format!("{least} to {most} arguments"),
        };
        let message = format!("`{}` takes {wanted}, but has {count}", self.name);
        Err(Mistake::new(message).help(format!("see ?{}", self.name)))
    }
}

/// What a built-in function gets.
pub struct Call<'a> {
    pub evaluator: &'a mut Evaluator,
    pub index: Option<&'a Value>,
    /// As many as the arity allows.
    pub args: &'a [Value],
}

impl Call<'_> {
    /// The index, or the argument at `place`, or else the value of `default`.
    pub fn form_value(&mut self, place: usize, default: &str) -> Outcome {
        let form = match (self.index, self.args.get(place)) {
            (Some(_), Some(_)) => {
                return Err(Mistake::new("the form is given both as index and argument"));
            }
            (Some(form), _) | (_, Some(form)) => form.clone(),
            _ => self.evaluator.global(default)?,
        };
        // Its entries would print as that function with an index, and so would not read back.
        let takes_form = |name: &Symbol| {
            self.evaluator.library.function(name.name()).is_some_and(|builtin| builtin.takes_form)
        };
        if let Value::Scalar(sum) = &form
            && let Some(name) = sum.symbols().into_iter().find(takes_form)
        {
            return Err(Mistake::new(format!("`{name}` is a function, and cannot name a form")));
        }
        Ok(form)
    }

    /// The index, or the argument at `place`, or else `B`.
    pub fn form(&mut self, place: usize) -> Outcome<IndexedForm> {
        forms::form(&self.form_value(place, "B")?, Symmetry::General)
    }
}

/// All that is built in.
pub struct Library {
    sections: &'static [&'static Section],
    functions: HashMap<&'static str, &'static Builtin>,
    constants: HashMap<&'static str, &'static Constant>,
}

impl Library {
    pub fn new(sections: &'static [&'static Section]) -> Self {
        let topics = || sections.iter().flat_map(|section| section.topics);
        let functions = topics().flat_map(|topic| topic.functions).map(|x| (x.name, x)).collect();
        let constants = topics().flat_map(|topic| topic.constants).map(|x| (x.name, x)).collect();
        Self { sections, functions, constants }
    }

    pub fn function(&self, name: &str) -> Option<&'static Builtin> {
        self.functions.get(name).copied()
    }

    pub fn constant(&self, name: &str) -> Option<&'static Constant> {
        self.constants.get(name).copied()
    }

    /// Of the functions and constants, in no order.
    pub fn names(&self) -> impl Iterator<Item = &'static str> {
        self.functions.keys().chain(self.constants.keys()).copied()
    }

    fn topics(&self) -> impl Iterator<Item = &'static Topic> {
        self.sections.iter().flat_map(|section| section.topics)
    }

    /// The page of `name`, or the list of topics if it is empty.
    pub fn help(&self, name: &str) -> Outcome<String> {
        // Maple's `?Clifford,cmul` and `?Clifford[cmul]`.
        let member = name.split_once([',', '[']).filter(|path| PACKAGES.contains(&path.0.trim()));
        let name = member.map_or(name, |path| path.1.trim_end_matches(']').trim());
        if name.is_empty() {
            return Ok(self.contents());
        }
        let topic = self.topics().find(|topic| topic.names().any(|known| known == name));
        let topic = topic.ok_or_else(|| {
            let known = self.topics().flat_map(Topic::names);
            Mistake::new(format!("there is no help on `{name}`")).near(name, known).help(HINT)
        })?;
        Ok(topic.page.lines().map(str::trim_start).collect::<Vec<_>>().join("\n"))
    }

    fn contents(&self) -> String {
        let mut out = String::from("`?name` explains one of these, with an example.");
        for section in self.sections {
            out += &format!("\n\n{}\n ", section.title);
            for name in section.topics.iter().flat_map(Topic::names) {
                let column = out.len() - out.rfind('\n').unwrap_or(0);
                out += if column + name.len() > 78 { "\n  " } else { " " };
                out += name;
            }
        }
        out
    }
}
