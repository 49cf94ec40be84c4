//! The calculator, run as its users run it.

mod paper;
mod scripts;
mod stream;
#[cfg(unix)]
mod terminal;

use std::io::Write;
use std::process::{Command, Stdio};

struct Run {
    status: Option<i32>,
    out: String,
    errors: String,
}

fn clifford() -> Command {
    Command::new(env!("CARGO_BIN_EXE_clifford"))
}

fn run(arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
    let mut command = clifford();
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    // It may refuse the input before reading all of it.
    child.stdin.take().unwrap().write_all(input.as_ref()).ok();
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { status: output.status.code(), out: text(output.stdout), errors: text(output.stderr) }
}

/// The output of a script that must succeed.
#[track_caller]
fn output(arguments: &[&str], script: impl AsRef<[u8]>) -> String {
    let run = run(arguments, script);
    assert_eq!((run.status, &*run.errors), (Some(0), ""));
    run.out.trim_end().into()
}

/// Runs the lines of `transcript` that start with `> `, and expects the others.
fn replay(transcript: &str) {
    let (input, expected): (Vec<_>, Vec<_>) =
        transcript.lines().partition(|line| line.starts_with("> "));
    let Run { out, errors, .. } = run(&[], input.join("\n"));
    assert_eq!((out + &errors).trim_end(), expected.join("\n"), "{transcript}");
}

#[test]
fn every_example_in_the_manual_is_true() {
    let blocks = |language: &str| -> Vec<_> {
        let pages = [
            include_str!("../../docs/calculator.md"),
            include_str!("../../docs/blades.md"),
            include_str!("../../docs/tensors.md"),
        ];
        let blocks = pages.into_iter().flat_map(|page| page.split("```"));
        blocks.filter_map(|block| block.strip_prefix(language)).collect()
    };
    let (sessions, commands) = (blocks("text\n"), blocks("console\n"));
    assert!(!sessions.is_empty() && !commands.is_empty());
    sessions.into_iter().for_each(replay);
    for example in commands.iter().flat_map(|block| block.split("$ clifford ").skip(1)) {
        let (line, expected) = example.split_once('\n').unwrap();
        let (options, script) = line.trim_end_matches('\'').split_once('\'').unwrap();
        let arguments: Vec<_> = options.split_whitespace().chain([script]).collect();
        let Run { out, errors, .. } = run(&arguments, "");
        assert_eq!(out + &errors, expected);
    }
}
