//! The prompt on a terminal.

use std::io;

use clifford_calculator::{Session, Stop, completion_start, is_unfinished};
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{CompletionType, Config, Context, Editor};

/// The names that can be completed, in order.
struct Names(Vec<String>);

impl Completer for Names {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let start = completion_start(&line[..cursor]);
        let fitting = self.0.iter().filter(|name| name.starts_with(&line[start..cursor]));
        Ok((start, fitting.cloned().collect()))
    }
}

impl Validator for Names {
    /// An empty line ends even an unfinished statement, to show what it lacks.
    fn validate(&self, context: &mut ValidationContext<'_>) -> rustyline::Result<ValidationResult> {
        let text = context.input();
        Ok(match !text.ends_with('\n') && is_unfinished(text) {
            true => ValidationResult::Incomplete,
            false => ValidationResult::Valid(None),
        })
    }
}

impl rustyline::hint::Hinter for Names {
    type Hint = String;
}

impl rustyline::highlight::Highlighter for Names {}

impl rustyline::Helper for Names {}

fn broken(error: impl std::fmt::Display) -> Stop {
    Stop::Output(io::Error::other(format!("the prompt does not work here: {error}")))
}

pub fn run(session: &mut Session) -> Result<(), Stop> {
    let config = Config::builder().completion_type(CompletionType::List).auto_add_history(true);
    let config = config.max_history_size(1000).map_err(broken)?.build();
    let mut editor: Editor<Names, FileHistory> = Editor::with_config(config).map_err(broken)?;
    let interrupter = session.interrupter();
    ctrlc::set_handler(move || interrupter.interrupt()).map_err(broken)?;
    // The prompt is of use without a history file, so its errors are ignored.
    let history = std::env::home_dir().map(|home| home.join(".clifford_history"));
    if let Some(path) = &history {
        editor.load_history(path).ok();
    }
    crate::complain(concat!(
        "clifford ",
        env!("CARGO_PKG_VERSION"),
        ": `?` lists the functions, `?name` explains one, and `quit` leaves."
    ));
    loop {
        editor.set_helper(Some(Names(session.names())));
        let line = match editor.readline("> ") {
            Ok(line) => line,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(()),
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                crate::complain("error: this is not UTF-8 text");
                continue;
            }
            Err(error) => return Err(broken(error)),
        };
        if let Some(path) = &history {
            editor.append_history(path).ok();
        }
        match session.run("prompt", &line) {
            Err(Stop::Mistake(mistake)) => crate::report(session, &mistake),
            other => other?,
        }
    }
}
