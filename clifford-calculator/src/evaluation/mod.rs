//! Runs statements. It knows the built-in functions only as a [`Library`] that it is given.

mod assignment;
mod calls;
mod digits;
mod expressions;
mod library;
mod statements;
mod variables;

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::io;
use std::rc::Rc;
use std::time::Instant;

use clifford_core::Random;
use clifford_core::structure::Octonions;
use clifford_core::symbolic::{Expr, Precision, Symbol};

pub use library::{
    Builtin, Call, Constant, Library, MANY, Section, Topic, indexed, plain, special,
};

use crate::limits::{MAX_RECURSION, tick, too_many};
use crate::mistake::{Mistake, Sources};
use crate::output::{Output, Reply, ReplyKind, Spelling};
use crate::values::{Outcome, Stored, Value, scalar_text};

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
    /// What the innermost `evalf` under way asks for.
    pub rounding: Option<Precision>,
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
            rounding: None,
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

    pub fn spelling(&self) -> Spelling<'_> {
        Spelling::new(
            &self.state.aliases,
            self.state.short_names,
            self.precision().unwrap_or(Precision::Double),
        )
    }

    fn stop(&mut self, halt: Halt) -> Mistake {
        self.halt = Some(halt);
        Mistake::new("stopped")
    }

    /// Warns if the work so far has taken a value as not zero without a proof.
    fn report_doubt(&mut self) -> Outcome<()> {
        let Some(doubt) = Expr::take_doubt() else { return Ok(()) };
        if doubt.is_rounded() && doubt.is_constant() {
            return self.warn(
                "most of the digits cancel in a pivot; raise `Digits`, or use exact numbers",
            );
        }
        let text = Some(scalar_text(&doubt)).filter(|text| text.len() <= 120);
        let text = text.unwrap_or_else(|| "a long formula".into());
        Expr::take_doubt();
        self.warn(format!("cannot tell whether {text} is zero; it is taken as not zero"))
    }

    /// Warns if a result no longer remembers a symbol that its operands took as real.
    pub fn report_real(&mut self, taken: BTreeSet<Symbol>, result: Value) -> Outcome {
        if !taken.is_empty()
            && let Some(symbol) = taken.difference(&result.real_symbols()).next()
        {
            self.warn(format!("`{symbol}` is taken as real"))?;
        }
        Ok(result)
    }

    pub fn reply(&mut self, reply: Reply) -> Outcome<()> {
        self.report_doubt()?;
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
        let words =
            self.library.names().chain(["restart", "quit", "Digits", "dim_V"]).map(String::from);
        let mut names: Vec<String> = own.map(String::from).chain(words).collect();
        names.sort();
        names.dedup();
        names
    }
}
