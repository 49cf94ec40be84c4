//! Runs statements, and keeps what lasts between them.

use std::collections::{BTreeMap, VecDeque};
use std::io::{self, IsTerminal, Write};
use std::rc::Rc;

use clifford_core::Random;
use clifford_core::structure::Octonions;
use clifford_core::symbolic::Symbol;

use crate::element::Element;
use crate::limits::Limits;
use crate::matrix::Matrix;
use crate::mistake::{Mistake, Sources, Span};
use crate::parser::Parser;
use crate::print::Output;
use crate::spelling::Spelling;
use crate::syntax::{Kind, Node, Statement};
use crate::value::{Outcome, Value};
use crate::variables::Stored;
use crate::{builtins, help, input};

/// Why a script did not run to its end.
pub enum Stop {
    Quit,
    Mistake(Mistake),
    Output(io::Error),
}

impl From<Mistake> for Stop {
    fn from(mistake: Mistake) -> Self {
        Self::Mistake(mistake)
    }
}

/// All that `restart` clears.
pub struct State {
    pub variables: BTreeMap<String, Rc<Stored>>,
    /// The number of the last statement that assigned one.
    pub assigned: u64,
    /// `%`, `%%` and `%%%`.
    pub results: VecDeque<Rc<Stored>>,
    pub aliases: Vec<(Rc<str>, Rc<Stored>)>,
    /// Monomials of this many generators print as `e12`.
    pub short_names: u32,
    /// Whether `I` has been used, so that results have to be searched for it.
    pub complex: bool,
    /// What `useproduct` chose.
    pub product: Option<Value>,
    pub octonions: Octonions,
    pub random: Random,
}

impl Default for State {
    fn default() -> Self {
        Self {
            variables: BTreeMap::new(),
            assigned: 0,
            results: VecDeque::new(),
            aliases: Vec::new(),
            short_names: 0,
            complex: false,
            product: None,
            octonions: Octonions::default(),
            random: Random::new(0),
        }
    }
}

pub struct Session {
    pub state: State,
    /// How many evaluations are under way.
    pub depth: usize,
    /// The number of the statement.
    pub time: u64,
    /// The variables of the `add` and `seq` under way, which count as assigned.
    pub loops: Vec<(Rc<str>, Value)>,
    /// Whether the statement has met a decimal, so that its result is printed with decimals.
    pub decimal: bool,
    /// The name that an array being made is assigned to, and so the name of its entries.
    pub array_name: Option<Symbol>,
    sources: Sources,
    limits: Limits,
    output: Output,
}

impl Session {
    pub fn new(limits: Limits, output: Output) -> Self {
        let (state, sources, loops) = Default::default();
        Self {
            state,
            depth: 0,
            time: 0,
            loops,
            decimal: false,
            array_name: None,
            sources,
            limits,
            output,
        }
    }

    /// Runs the statements of `text` up to the first mistake.
    pub fn run(&mut self, name: &str, text: &str, out: &mut dyn Write) -> Result<(), Stop> {
        let text = input::clean(text);
        let mut parser = Parser::new(&text, self.sources.add(name, &text));
        while let Some(statement) = parser.statement()? {
            let printed = match statement {
                Statement::Quit => return Err(Stop::Quit),
                Statement::Help(topic, span) => {
                    Some(self.output.help(&help::page(&topic).map_err(|m| m.at(span))?))
                }
                Statement::Restart { shown } => {
                    self.state = State::default();
                    self.print(shown, &[], &Value::nothing())?
                }
                Statement::Evaluate { targets, value, shown } => {
                    let start = targets.first().unwrap_or(&value).span.start;
                    let outcome = self.limits.run(|| self.execute(&targets, &value, shown));
                    outcome.map_err(|mistake| mistake.at(Span { start, ..value.span }))?
                }
            };
            // A program that reads the output gets one line for each statement, even an empty one.
            if let Some(text) = printed.filter(|text| !text.is_empty() || !self.output.aligned) {
                writeln!(out, "{text}").map_err(Stop::Output)?;
            }
        }
        Ok(())
    }

    pub fn report(&self, mistake: &Mistake) -> String {
        let colour = io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
        self.sources.report(mistake, colour)
    }

    /// Every name that means something, in order.
    pub fn names(&self) -> Vec<String> {
        let aliases = self.state.aliases.iter().map(|alias| &*alias.0);
        let own = self.state.variables.keys().map(String::as_str).chain(aliases);
        let words = builtins::names().chain(["restart", "quit"]).map(String::from);
        let mut names: Vec<String> = own.map(String::from).chain(words).collect();
        names.sort();
        names
    }

    fn print(&self, shown: bool, targets: &[String], value: &Value) -> Outcome<Option<String>> {
        let spelling = Spelling::new(&self.state, self.decimal);
        shown.then(|| self.output.statement(spelling, targets, value)).transpose()
    }

    fn execute(&mut self, targets: &[Node], node: &Node, shown: bool) -> Outcome<Option<String>> {
        (self.depth, self.decimal, self.array_name) = (0, false, None);
        self.time += 1;
        self.loops.clear();
        let places = targets.iter().map(|target| self.place(target).map_err(|m| m.at(target.span)));
        let places = places.collect::<Outcome<Vec<_>>>()?;
        let nodes = match &node.kind {
            Kind::Sequence(nodes) if places.len() > 1 => &nodes[..],
            _ => std::slice::from_ref(node),
        };
        let value = Value::sequence(nodes.iter().enumerate().map(|(k, node)| {
            let direct = matches!(&node.kind, Kind::Call(..)) && nodes.len() == places.len();
            let place = places.get(k).filter(|place| direct && place.indices.is_empty());
            self.array_name = place.and_then(|place| Symbol::new(&place.name).ok());
            self.evaluate(node, &Rc::default())
        }))?;
        let values = if places.len() > 1 { value.operands() } else { std::slice::from_ref(&value) };
        if !places.is_empty() && values.len() != places.len() {
            return Err(value.is_not(&format!("{} values", places.len())).at(node.span));
        }
        let mut changes = BTreeMap::new();
        for ((place, value), target) in places.iter().zip(values).zip(targets) {
            let old = match changes.remove(&place.name) {
                None if !place.indices.is_empty() => self.variable(&place.name)?,
                old => old,
            };
            changes.insert(&place.name, place.assign(old, value).map_err(|m| m.at(target.span))?);
        }
        let texts: Vec<String> = places.iter().map(Place::text).collect();
        let printed = self.print(shown, &texts, &value)?;

        // Nothing from here on can be interrupted, so an assignment happens whole or not at all.
        for (name, value) in changes {
            self.state.aliases.retain(|alias| *alias.0 != **name);
            self.state.variables.insert(name.clone(), self.store(value));
            self.state.assigned = self.time;
        }
        if !value.operands().is_empty() {
            self.state.results.push_front(self.store(value));
            self.state.results.truncate(3);
        }
        Ok(printed)
    }

    fn place(&mut self, target: &Node) -> Outcome<Place> {
        let (base, indices) = match &target.kind {
            Kind::Index(base, indices) if !indices.is_empty() => (&**base, &indices[..]),
            _ => (target, &[][..]),
        };
        let name = match &base.kind {
            Kind::Name(name) => name.to_string(),
            Kind::Join(first, parts) => self.join(first, parts, &Rc::default())?,
            _ => return Err(Mistake::new("only a name or an entry of a matrix can be assigned")),
        };
        check_assignable(&name)?;
        let indices = self.evaluate_all(indices, &Rc::default())?;
        Ok(Place { name, indices: indices.iter().map(Value::integer).collect::<Outcome<_>>()? })
    }
}

/// Names such as `eq` may be assigned, though they could be generators too.
pub fn check_assignable(name: &str) -> Outcome<()> {
    let numbered = matches!(Element::from_name(name), Some(Ok(x)) if x.numbered().is_ok());
    if numbered || builtins::constant(name).is_some() {
        return Err(Mistake::new(format!("`{name}` is built in, and cannot be assigned")));
    } else if let Some(setting) = builtins::setting(name) {
        return Err(Mistake::new(format!("`{name}` is set by `{}`", setting.setter)));
    }
    Ok(())
}

/// A variable, or an entry of one.
struct Place {
    name: String,
    indices: Vec<i64>,
}

impl Place {
    fn text(&self) -> String {
        let indices: Vec<String> = self.indices.iter().map(i64::to_string).collect();
        if indices.is_empty() {
            self.name.clone()
        } else {
            format!("{}[{}]", self.name, indices.join(","))
        }
    }

    /// The variable's new value.
    fn assign(&self, old: Option<Value>, value: &Value) -> Outcome {
        let indices: Vec<Value> = self.indices.iter().map(|&i| i.into()).collect();
        let matrix = match (old, value) {
            (Some(Value::Matrix(old)), _) if !indices.is_empty() => {
                old.with_entry(old.place(&indices)?, value)?
            }
            _ if !indices.is_empty() => {
                let name = &self.name;
                return Err(Mistake::new(format!("`{name}` is no matrix, so it has no entries"))
                    .help(format!("first write {name} := matrix(3, 3, 0)")));
            }
            (_, Value::Matrix(new)) => Matrix::clone(new),
            _ => return Ok(value.clone()),
        };
        Ok(matrix.named(&self.name).into())
    }
}
