//! The language, run through a session.

mod blades;
mod fuzz;
mod numbers;
mod procedures;
mod programs;
mod scalars;
mod scripts;
mod tensors;

use std::sync::mpsc::channel;

use clifford_calculator::{Options, ReplyKind, STACK, Session, Stop};

/// What a script prints, with its warnings, and the report of its mistake, if it has one.
fn run(options: Options, script: &str) -> (String, Option<String>) {
    let (sender, replies) = channel();
    let work = || {
        let mut session = Session::new(options, move |reply| {
            let text = match reply.kind {
                ReplyKind::Text => reply.text,
                ReplyKind::Warning => format!("warning: {}\n", reply.text),
                _ => reply.text + "\n",
            };
            sender.send(text).map_err(std::io::Error::other)
        });
        match session.run("script", script) {
            Err(Stop::Mistake(mistake)) => Some(session.report(&mistake, false)),
            _ => None,
        }
    };
    let report = std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(STACK).spawn_scoped(scope, work).unwrap().join()
    });
    (replies.iter().collect::<String>().trim_end().into(), report.unwrap())
}

/// The output of a script that must succeed.
#[track_caller]
fn output(script: &str) -> String {
    let (out, report) = run(Options::default(), script);
    assert!(report.is_none(), "{script}\n{}", report.unwrap_or_default());
    out
}

/// Fails with every script that does not print what is beside it.
#[track_caller]
fn gives(cases: &[(&str, &str)]) {
    let miss = |(script, expected): &(&str, &str)| {
        let (out, report) = run(Options::default(), script);
        let out = out + &report.unwrap_or_default();
        (out != *expected).then(|| format!("\n{script}\n  expected: {expected}\n  found:    {out}"))
    };
    let misses: String = cases.iter().filter_map(miss).collect();
    assert!(misses.is_empty(), "{misses}");
}

#[track_caller]
fn refuses(cases: &[(&str, &str)]) {
    refuses_with(Options::default(), cases);
}

#[track_caller]
fn refuses_with(options: Options, cases: &[(&str, &str)]) {
    let miss = |(script, message): &(&str, &str)| {
        let report = run(options, script).1.unwrap_or_default();
        let fits = report.contains(message) && report.len() < 2000;
        (!fits)
            .then(|| format!("\n{script:.200}\n  expected: {message}\n  found:    {report:.400}"))
    };
    let misses: String = cases.iter().filter_map(miss).collect();
    assert!(misses.is_empty(), "{misses}");
}

fn quiet_session() -> Session {
    Session::new(Options::default(), |_| Ok(()))
}

/// The inputs and the results of the example on each page of the help.
fn examples() -> Vec<(String, String)> {
    let session = quiet_session();
    let contents = session.help("").unwrap();
    let topics =
        contents.lines().filter(|line| line.starts_with(' ')).flat_map(str::split_whitespace);
    let mut pages: Vec<String> = topics.map(|topic| session.help(topic).unwrap()).collect();
    pages.dedup();
    let example = |page: &String| {
        let lines = page[page.find("\n> ").expect(page) + 1..].lines();
        let (inputs, results): (Vec<_>, Vec<_>) = lines.partition(|line| line.starts_with("> "));
        (inputs.join("\n"), results.join("\n"))
    };
    pages.iter().map(example).collect()
}

#[test]
fn every_example_in_the_help_is_true() {
    gives(&Vec::from_iter(examples().iter().map(|(input, result)| (&**input, &**result))));
}

#[test]
fn no_name_has_two_pages() {
    let contents = quiet_session().help("").unwrap();
    let lines = contents.lines().filter(|line| line.starts_with(' '));
    let mut topics: Vec<_> = lines.flat_map(str::split_whitespace).collect();
    topics.sort();
    let twice: Vec<_> = topics.windows(2).filter(|pair| pair[0] == pair[1]).collect();
    assert!(twice.is_empty(), "{twice:?}");
}

#[test]
fn each_layer_uses_only_those_before_it() {
    let source = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let declared = include_str!("../../src/lib.rs").lines().filter_map(|x| x.strip_prefix("mod "));
    let layers: Vec<_> = declared.map(|line| line.trim_end_matches(';')).collect();
    for (k, layer) in layers.iter().enumerate() {
        let files = match std::fs::read_dir(source.join(layer)) {
            Ok(folder) => folder.map(|file| file.unwrap().path()).filter(|x| x.is_file()).collect(),
            Err(_) => vec![source.join(format!("{layer}.rs"))],
        };
        for file in files {
            let text = std::fs::read_to_string(&file).unwrap();
            let later =
                layers[k + 1..].iter().find(|later| text.contains(&format!("crate::{later}")));
            assert_eq!(later, None, "{}", file.display());
        }
    }
}
