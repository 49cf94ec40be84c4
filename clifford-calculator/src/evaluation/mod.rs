//! Runs statements. It knows the built-in functions only as a [`Library`] that it is given.

mod assignment;
mod calls;
mod expressions;
mod library;
mod statements;
mod variables;

use std::collections::{BTreeMap, VecDeque};
use std::io;
use std::rc::Rc;
use std::time::Instant;

use clifford_core::Random;
use clifford_core::structure::Octonions;
use clifford_core::symbolic::Symbol;

pub use library::{
    Builtin, Call, Constant, Library, MANY, Section, Topic, indexed, plain, special,
};

use crate::limits::{MAX_RECURSION, tick, too_many};
use crate::mistake::{Mistake, Sources};
use crate::output::{Output, Reply, ReplyKind, Spelling};
use crate::values::{Outcome, Precision, Stored, Value};

/// All that `restart` clears.
pub struct State {
    pub variables: BTreeMap<String, Rc<Stored>>,
    /// The number of assignments so far.
    pub time: u64,
    /// `%`, `%%` and `%%%`.
    pub results: VecDeque<Rc<Stored>>,
    pub aliases: Vec<(Rc<str>, Rc<Stored>)>,
    /// Monomials of this many generators print as `e12`.
    pub short_names: u32,
    /// What `useproduct` chose.
    pub product: Option<Value>,
    pub octonions: Octonions,
    pub random: Random,
}

impl Default for State {
    fn default() -> Self {
        Self {
            variables: BTreeMap::new(),
            time: 0,
            results: VecDeque::new(),
            aliases: Vec::new(),
            short_names: 0,
            product: None,
            octonions: Octonions::default(),
            random: Random::new(0),
        }
    }
}

/// Why a statement ended with a mistake that is not the user's.
pub enum Halt {
    Quit,
    Output(io::Error),
}

pub type Listener = Box<dyn FnMut(Reply) -> io::Result<()>>;

pub struct Evaluator {
    pub state: State,
    pub library: &'static Library,
    pub sources: Sources,
    pub output: Output,
    pub started: Instant,
    /// What has gone into the value of this statement so far.
    pub precision: Precision,
    /// The name that an array being made is assigned to, and so the name of its entries.
    pub array_name: Option<Symbol>,
    pub halt: Option<Halt>,
    listener: Listener,
    /// How many evaluations are under way.
    depth: usize,
    /// The variables of the `add` and `seq` under way, which count as assigned.
    loops: Vec<(Rc<str>, Value)>,
    /// The warnings of this statement. A loop gives each once.
    warnings: Vec<String>,
}

impl Evaluator {
    pub fn new(library: &'static Library, output: Output, listener: Listener) -> Self {
        Self {
            state: State::default(),
            library,
            sources: Sources::default(),
            output,
            started: Instant::now(),
            precision: Precision::Exact,
            array_name: None,
            halt: None,
            listener,
            depth: 0,
            loops: Vec::new(),
            warnings: Vec::new(),
        }
    }

    fn deeper<T>(&mut self, work: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        tick();
        if self.depth == MAX_RECURSION {
            return Err(too_many("levels of recursion", MAX_RECURSION));
        }
        self.depth += 1;
        let outcome = work(self);
        self.depth -= 1;
        outcome
    }

    /// Notes that something less than exact goes into the value of this statement.
    pub fn meet(&mut self, precision: Precision) {
        self.precision = self.precision.with(precision);
    }

    pub fn spelling(&self) -> Spelling<'_> {
        Spelling::new(&self.state.aliases, self.state.short_names, self.precision)
    }

    fn stop(&mut self, halt: Halt) -> Mistake {
        self.halt = Some(halt);
        Mistake::new("stopped")
    }

    pub fn reply(&mut self, reply: Reply) -> Outcome<()> {
        (self.listener)(reply).map_err(|error| self.stop(Halt::Output(error)))
    }

    pub fn warn(&mut self, text: impl Into<String>) -> Outcome<()> {
        const MAX_WARNINGS: usize = 20;
        let text = text.into();
        if self.warnings.len() == MAX_WARNINGS || self.warnings.contains(&text) {
            return Ok(());
        }
        self.warnings.push(text.clone());
        self.reply(Reply::new(ReplyKind::Warning, text))
    }

    /// Every name that means something, in order.
    pub fn names(&self) -> Vec<String> {
        let aliases = self.state.aliases.iter().map(|alias| &*alias.0);
        let own = self.state.variables.keys().map(String::as_str).chain(aliases);
        let words = self.library.names().chain(["restart", "quit"]).map(String::from);
        let mut names: Vec<String> = own.map(String::from).chain(words).collect();
        names.sort();
        names.dedup();
        names
    }
}
