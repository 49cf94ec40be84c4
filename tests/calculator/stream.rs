//! `--stream`, driven as another program drives it.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;
use std::sync::mpsc::channel;
use std::time::Duration;

use serde_json::{Value, json};

use crate::{clifford, output};

/// The `type` of each line, and its `text` if it has one.
fn summary(line: &str) -> String {
    let line: Value = serde_json::from_str(line).unwrap();
    let words = ["type", "text"].iter().filter_map(|field| line[field].as_str());
    words.collect::<Vec<_>>().join(" ")
}

#[test]
fn each_statement_is_answered_before_the_next_is_sent() {
    let mut command = clifford();
    command.arg("--stream").stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let (mut input, output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let (sender, lines) = channel();
    std::thread::spawn(move || {
        BufReader::new(output).lines().try_for_each(|line| sender.send(line.unwrap()))
    });
    // Pieces end inside `:=`, a loop and the character α.
    let steps: [(&[u8], &[&str]); 7] = [
        (b"1 + 1; x :", &["scalar 2", "done"]),
        (b"= 5:\n", &["done"]),
        (b"1/0; for k to 2 do\n", &["error division by zero"]),
        (b"k*x; od; \xce", &["scalar 5", "scalar 10", "done"]),
        (b"\xb1;", &["scalar α", "done"]),
        (b"WARNING(\"odd\"):\r\n", &["warning odd", "done"]),
        (
            b"1 +* 2; 3;\nprintf(\"a\\nb\"):\n",
            &["error expected an expression, but found `*`", "text a\nb", "done"],
        ),
    ];
    for (piece, expected) in steps {
        input.write_all(piece).unwrap();
        for line in expected {
            assert_eq!(summary(&lines.recv_timeout(Duration::from_secs(60)).unwrap()), *line);
        }
    }
    drop(input);
    assert!(child.wait().unwrap().success() && lines.recv().is_err());
}

fn answers(options: &[&str], input: impl AsRef<[u8]>) -> Vec<String> {
    output(&[&["--stream"], options].concat(), input).lines().map(summary).collect()
}

#[test]
fn the_example_in_the_manual_is_true() {
    let (_, example) = include_str!("../../docs/notebooks.md").split_once("$ echo '").unwrap();
    let (script, rest) = example.split_once("' | clifford --stream\n").unwrap();
    assert_eq!(output(&["--stream"], script), rest.split_once("\n```").unwrap().0);
}

#[test]
fn an_error_has_its_help_and_its_place() {
    let out = output(&["--stream"], "1:\nreverson(e1);");
    let error: Value = serde_json::from_str(out.lines().nth(1).unwrap()).unwrap();
    assert_eq!(error["help"], json!("did you mean `reversion`?"));
    assert!(error["report"].as_str().unwrap().contains("statement 2:1:1"), "{error}");
}

#[test]
fn the_input_may_end_anywhere() {
    assert_eq!(answers(&[], "\u{feff}1; 2"), ["scalar 1", "done", "scalar 2", "done"]);
    assert_eq!(answers(&[], "1:;\n# no more"), ["done"]);
    assert_eq!(answers(&[], "(1"), ["error expected `,` or `)`, but the input ends"]);
    assert_eq!(
        answers(&[], b"\xff;\n1: quit; 2;"),
        ["error this is not UTF-8 or UTF-16 text", "done"]
    );
}

#[test]
fn it_goes_on_past_the_limits() {
    let late = "error this takes too long; the limit is 0.5 s";
    assert_eq!(answers(&["--timeout", "0.5"], "do od; 1;"), [late, "scalar 1", "done"]);
    let long = "error too many bytes in a statement; the limit is 4194304";
    let input = format!("\"{}\";\n1;", "a".repeat(4_400_000));
    assert_eq!(answers(&[], input), [long, "scalar 1", "done"]);
}
