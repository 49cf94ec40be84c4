//! What a front end sees: a session that runs text.

use std::io;
use std::time::Duration;

use crate::builtins;
use crate::evaluation::{Evaluator, Halt};
use crate::limits::{Interrupter, Limits};
use crate::mistake::Mistake;
use crate::output::{Format, Output, Reply};
use crate::syntax::{self, Action, Parser};

/// How a [`Session`] prints, and what it allows.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Options {
    /// How results are written.
    pub format: Format,
    /// Whether a matrix in text has a line for each row.
    pub aligned: bool,
    /// The memory of all values. Allow the process twice as much.
    pub megabytes: usize,
    /// The time of one statement.
    pub timeout: Option<Duration>,
    /// Whether long work is shown on standard error.
    pub progress: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            format: Format::Text,
            aligned: false,
            megabytes: 1024,
            timeout: None,
            progress: false,
        }
    }
}

/// Why a script did not run to its end.
#[derive(Debug)]
#[non_exhaustive]
pub enum Stop {
    /// It says `quit`.
    Quit,
    /// A statement failed. The session can go on, and keeps its variables.
    Mistake(Mistake),
    /// The listener failed.
    Output(io::Error),
}

impl From<Mistake> for Stop {
    fn from(mistake: Mistake) -> Self {
        Self::Mistake(mistake)
    }
}

/// The variables and settings that last from one statement to the next.
///
/// It must stay on one thread, which needs a stack of [`STACK`](crate::STACK) bytes.
pub struct Session {
    evaluator: Evaluator,
    limits: Limits,
    interrupter: Interrupter,
}

impl Session {
    /// A session whose `listener` gets each reply as soon as it is made.
    pub fn new(options: Options, listener: impl FnMut(Reply) -> io::Result<()> + 'static) -> Self {
        let Options { format, aligned, megabytes, timeout, progress } = options;
        let output = Output { format, aligned };
        Self {
            evaluator: Evaluator::new(builtins::library(), output, Box::new(listener)),
            limits: Limits { megabytes, timeout, progress },
            interrupter: Interrupter::default(),
        }
    }

    /// Runs the statements of `text` up to the first mistake. Reports call the text `name`.
    pub fn run(&mut self, name: &str, text: &str) -> Result<(), Stop> {
        self.interrupter.clear();
        let text = syntax::clean(text);
        let mut parser = Parser::new(&text, self.evaluator.sources.add(name, &text));
        while let Some(statement) = parser.next_statement()? {
            let outcome = self.limits.run(&self.interrupter, || self.evaluator.run(&statement));
            match self.evaluator.halt.take() {
                Some(Halt::Quit) => return Err(Stop::Quit),
                Some(Halt::Output(error)) => return Err(Stop::Output(error)),
                None => outcome.map_err(|mistake| mistake.at(statement.span))?,
            }
        }
        Ok(())
    }

    /// The value of one expression. It does not go to the listener, and does not become `%`.
    pub fn evaluate(&mut self, name: &str, text: &str) -> Result<Reply, Mistake> {
        self.interrupter.clear();
        let text = syntax::clean(text);
        let mut parser = Parser::new(&text, self.evaluator.sources.add(name, &text));
        match (parser.next_statement()?.map(|only| only.action), parser.next_statement()?) {
            (Some(Action::Evaluate { targets, value }), None) if targets.is_empty() => {
                let outcome = self.limits.run(&self.interrupter, || self.evaluator.peek(&value));
                self.evaluator.halt = None;
                outcome
            }
            _ => Err(Mistake::new("expected one expression")),
        }
    }

    /// The handle with which another thread stops the statement that is running.
    pub fn interrupter(&self) -> Interrupter {
        self.interrupter.clone()
    }

    /// The message of a mistake, over its line with a caret. `colour` adds terminal codes.
    pub fn report(&self, mistake: &Mistake, colour: bool) -> String {
        self.evaluator.sources.report(mistake, colour)
    }

    /// Every name that means something, in order: the candidates for completion.
    pub fn names(&self) -> Vec<String> {
        self.evaluator.names()
    }

    /// The help on `topic` as plain text, or the list of topics if it is empty.
    pub fn help(&self, topic: &str) -> Result<String, Mistake> {
        self.evaluator.library.help(topic)
    }
}
