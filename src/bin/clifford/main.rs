//! `clifford`: a calculator for the worksheets of the Maple package CLIFFORD.
//!
//! Text goes through `lexer` and `parser` to `evaluate`, which calls `builtins`; those only convert
//! between values and the types of `clifford-core`. `print` and `json` write the results.

mod arithmetic;
mod builtins;
mod element;
mod evaluate;
mod forms;
#[cfg(test)]
mod fuzz;
mod help;
mod imaginary;
mod input;
mod json;
mod lexer;
mod limits;
mod matrix;
mod mistake;
mod parser;
mod print;
mod prompt;
mod scope;
mod session;
mod spelling;
mod syntax;
mod value;
mod variables;

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};

use limits::Limits;
use print::{Format, Output};
use session::{Session, Stop};

fn command() -> Command {
    Command::new("clifford")
        .version(env!("CARGO_PKG_VERSION"))
        .about("Exact Clifford and Grassmann algebra, in the language of CLIFFORD's worksheets")
        .after_help(
            "With no input it reads standard input, or shows a prompt on a terminal.\n\
             Try `clifford -e 'cmul(e1,e2);'`, and `clifford -e '?'` for the functions.",
        )
        .args([
            Arg::new("FILE")
                .num_args(1..)
                .value_parser(value_parser!(PathBuf))
                .help("Scripts to run in one session; `-` is standard input"),
            Arg::new("eval")
                .short('e')
                .long("eval")
                .value_name("TEXT")
                .action(ArgAction::Append)
                .allow_hyphen_values(true)
                .help("Statements to run, in their order among the files"),
            Arg::new("format")
                .long("format")
                .value_name("FORMAT")
                .value_parser(["text", "latex", "json"])
                .default_value("text")
                .help("How results are written"),
            Arg::new("memory")
                .long("memory")
                .value_name("MB")
                .value_parser(value_parser!(u32).range(1..))
                .default_value("1024")
                .help("Refuse work whose values would take more memory"),
            Arg::new("timeout")
                .long("timeout")
                .value_name("SECONDS")
                .value_parser(|text: &str| {
                    let seconds =
                        text.parse().ok().and_then(|s| Duration::try_from_secs_f64(s).ok());
                    seconds.ok_or("expected a number of seconds")
                })
                .help("Stop any statement that takes longer"),
        ])
}

enum Script {
    Text(String),
    File(PathBuf),
}

fn scripts(options: &ArgMatches) -> Vec<Script> {
    let places = |id| options.indices_of(id).into_iter().flatten();
    let texts = options.get_many("eval").into_iter().flatten().cloned().map(Script::Text);
    let files = options.get_many("FILE").into_iter().flatten().cloned().map(Script::File);
    let mut all: Vec<_> = places("eval").zip(texts).chain(places("FILE").zip(files)).collect();
    all.sort_by_key(|script| script.0);
    all.into_iter().map(|script| script.1).collect()
}

fn run(options: &ArgMatches) -> ExitCode {
    let megabytes = options.get_one::<u32>("memory").map_or(0, |&megabytes| megabytes as usize);
    let (timeout, progress) = (options.get_one("timeout").copied(), io::stderr().is_terminal());
    let format = match options.get_one::<String>("format").map(String::as_str) {
        Some("latex") => Format::Latex,
        Some("json") => Format::Json,
        _ => Format::Text,
    };
    let output = Output { format, aligned: io::stdout().is_terminal() };
    let mut session = Session::new(Limits { megabytes, timeout, progress }, output);
    let mut scripts = scripts(options);
    let outcome = if scripts.is_empty() && io::stdin().is_terminal() {
        prompt::run(&mut session)
    } else {
        if scripts.is_empty() {
            scripts.push(Script::File("-".into()));
        }
        scripts.iter().try_for_each(|script| {
            let (name, text) = match script {
                Script::Text(text) => ("-e".into(), text.clone()),
                Script::File(path) => input::read(path)?,
            };
            session.run(&name, &text, &mut io::stdout())
        })
    };
    match outcome {
        Ok(()) | Err(Stop::Quit) => ExitCode::SUCCESS,
        Err(Stop::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(Stop::Output(error)) => {
            complain(&format!("error: cannot write the results: {error}"));
            ExitCode::FAILURE
        }
        Err(Stop::Mistake(mistake)) => {
            complain(&session.report(&mistake));
            ExitCode::FAILURE
        }
    }
}

/// Unlike `eprintln`, it does not panic if nobody listens.
fn complain(message: &str) {
    writeln!(io::stderr(), "{message}").ok();
}

fn main() -> io::Result<ExitCode> {
    let options = command().get_matches();
    // The limits on nesting need a stack of a known size, and the main thread's varies.
    let worker =
        std::thread::Builder::new().stack_size(limits::STACK).spawn(move || run(&options))?;
    Ok(worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
}
