//! `clifford`: a calculator for the worksheets of the Maple package CLIFFORD.
//!
//! The language is the package `clifford-calculator`. This is its command line and its front ends.

#[cfg(feature = "jupyter")]
mod kernel;
mod prompt;
mod stream;

use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use clap::{Arg, ArgAction, ArgGroup, ArgMatches, Command, value_parser};
use clifford_calculator::{
    Format, Mistake, Options, Reply, ReplyKind, STACK, Session, Stop, read_script,
};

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
            Arg::new("stream").long("stream").action(ArgAction::SetTrue).help(
                "Answer each statement of standard input at once, in JSON, even after errors",
            ),
            Arg::new("install-kernel")
                .long("install-kernel")
                .action(ArgAction::SetTrue)
                .help("Register this program as a Jupyter kernel, with the limits given"),
            Arg::new("kernel")
                .long("kernel")
                .value_name("CONNECTION_FILE")
                .value_parser(value_parser!(PathBuf))
                .help("Run as a Jupyter kernel; Jupyter does this itself"),
        ])
        .group(
            ArgGroup::new("front end")
                .args(["stream", "install-kernel", "kernel"])
                .conflicts_with_all(["FILE", "eval"]),
        )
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

fn options(arguments: &ArgMatches) -> Options {
    let mut options = Options::default();
    options.megabytes = arguments.get_one::<u32>("memory").map_or(0, |&size| size as usize);
    options.timeout = arguments.get_one("timeout").copied();
    options.progress = io::stderr().is_terminal();
    options.aligned = io::stdout().is_terminal();
    options.format = match arguments.get_one::<String>("format").map(String::as_str) {
        Some("latex") => Format::Latex,
        Some("json") => Format::Json,
        _ => Format::Text,
    };
    options
}

fn session(options: Options) -> Session {
    // What must come before a result, so that it has a line of its own after `printf`.
    let mut line_end = "";
    Session::new(options, move |Reply { kind, text, .. }| match kind {
        ReplyKind::Warning => {
            complain(&format!("warning: {text}"));
            Ok(())
        }
        ReplyKind::Text => {
            line_end = text.chars().last().map_or(line_end, |c| if c == '\n' { "" } else { "\n" });
            write!(io::stdout(), "{text}").and_then(|()| io::stdout().flush())
        }
        // A program that reads the output gets one line for each statement, even an empty one.
        _ if text.is_empty() && (options.aligned || !line_end.is_empty()) => {
            write!(io::stdout(), "{}", std::mem::take(&mut line_end))
        }
        _ => writeln!(io::stdout(), "{}{text}", std::mem::take(&mut line_end)),
    })
}

#[cfg(feature = "jupyter")]
fn jupyter(arguments: &ArgMatches) -> io::Result<()> {
    let options = options(arguments);
    if let Some(connection_file) = arguments.get_one::<PathBuf>("kernel") {
        return kernel::run(connection_file, options);
    }
    let mut limits = vec![format!("--memory={}", options.megabytes)];
    limits.extend(options.timeout.map(|limit| format!("--timeout={}", limit.as_secs_f64())));
    let folder = kernel::install(&limits)?;
    writeln!(io::stdout(), "Installed the kernel `clifford` in {}", folder.display())
}

#[cfg(not(feature = "jupyter"))]
fn jupyter(_: &ArgMatches) -> io::Result<()> {
    Err(io::Error::other("this build has no Jupyter kernel; install it with `--features jupyter`"))
}

fn run(arguments: &ArgMatches) -> ExitCode {
    if arguments.get_flag("install-kernel") || arguments.contains_id("kernel") {
        let outcome = jupyter(arguments).map_err(|error| complain(&format!("error: {error}")));
        return outcome.map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS);
    }
    let mut session = session(options(arguments));
    let mut scripts = scripts(arguments);
    let outcome = if arguments.get_flag("stream") {
        stream::run(options(arguments))
    } else if scripts.is_empty() && io::stdin().is_terminal() {
        prompt::run(&mut session)
    } else {
        if scripts.is_empty() {
            scripts.push(Script::File("-".into()));
        }
        scripts.iter().try_for_each(|script| match script {
            Script::Text(text) => session.run("-e", text),
            Script::File(path) if path.as_os_str() == "-" => {
                session.run("standard input", &read_script("standard input", Ok(io::stdin()))?)
            }
            Script::File(path) => {
                let name = path.display().to_string();
                session.run(&name, &read_script(&name, File::open(path))?)
            }
        })
    };
    match outcome {
        Err(Stop::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(Stop::Output(error)) => {
            complain(&format!("error: cannot write the results: {error}"));
            ExitCode::FAILURE
        }
        Err(Stop::Mistake(mistake)) => {
            report(&session, &mistake);
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}

fn report(session: &Session, mistake: &Mistake) {
    let colour = io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    complain(&session.report(mistake, colour));
}

/// Unlike `eprintln`, it does not panic if nobody listens.
fn complain(message: &str) {
    writeln!(io::stderr(), "{message}").ok();
}

fn main() -> io::Result<ExitCode> {
    let options = command().get_matches();
    // The limits on nesting need a stack of a known size, and the main thread's varies.
    let worker = std::thread::Builder::new().stack_size(STACK).spawn(move || run(&options))?;
    Ok(worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
}
