//! Feeds the session seeded nonsense. Nothing may panic, and what is printed must read back.

use std::sync::LazyLock;
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant, UNIX_EPOCH};

use clifford_calculator::{Format, Options, Reply, ReplyKind, STACK, Session, Stop};
use fastrand::Rng;

static NAMES: LazyLock<Vec<String>> = LazyLock::new(|| crate::quiet_session().names());
static EXAMPLES: LazyLock<Vec<(String, String)>> = LazyLock::new(crate::examples);

const ATOMS: &str = "0 1 2 3 -1 9 18 20 60 64 65 1/2 0.5 1E300 1E-300 10^6 2^63 (-2^63) 2^1000 x y i \
    a b f B F K % %% Id e1 e2 e3 e21 e123 e7 e_64 ei ejwei e0 qi (x*e1+y*e2) (Id+e1)/2 (x+y) B[1,2] \
    1..3 0..10^7 [] [1,3] [2,1] [9,9] [e1,e2] diag(1,1,-1) diag(0,x) matrix([[1,2],[5,3]]) NULL \
    matrix([[[1,e1]]]) cbasis(2) rd_clipolynom(4) rd_clipolynom(12) rd_clipolynom(60,9) true 'B' \
    `a+b` `` left even simple idempotent nilpotent primitiveidemp antisymmetric wedge_to_dwedge \
    cmulRS args I clibasmon dfmatrix (i=1..3) (x=e1) (ei=e2) \
    {} {1,x} {e1,e2} \"\" \"%a%5.2f\" T (1<x) Pi sqrt(2) sqrt(x) cos(x/2) exp(x) ln(y) (t*e12) \
    &t(e1,e2) &gco(e12) &gco(0) (x+&t(e1)) &t(e1+e12,x,e3) wedge";
const OPERATORS: &str = "+ - * / ^ = <> .. , . &c &w &dw &cm &C &o &q &cQ &* < >= $ || @ and or \
    union minus in mod ::";
const SCRAPS: &str = "( ) [ ] ` ' ; : := -> % # ? & . \n \r \t > \\ proc end do od if \" { } $ \u{2212} \u{feff} \u{0} é 日 e1";

fn word(rng: &mut Rng, words: &'static str) -> &'static str {
    rng.choice(words.split(' ').collect::<Vec<_>>()).unwrap()
}

fn expression(rng: &mut Rng, depth: usize) -> String {
    if depth == 0 {
        return word(rng, ATOMS).into();
    }
    let function = rng.choice(&*NAMES).unwrap();
    let (kind, operator) = (rng.usize(..12), word(rng, OPERATORS));
    let count = rng.choice([0, 1, 1, 1, 2, 2, 2, 3, 4]).unwrap();
    let mut part = || {
        let depth = rng.usize(..depth);
        expression(rng, depth)
    };
    let (first, items) = (part(), (0..count).map(|_| part()).collect::<Vec<_>>().join(", "));
    match kind {
        0..3 => format!("({first} {operator} {})", part()),
        3 => format!("[{items}]"),
        4 => format!("{first}[{items}]"),
        5 => format!("((x, y) -> {first})"),
        6 => format!("f({items})"),
        7 => format!("{function}[{first}]({items})"),
        _ => format!("{function}({items})"),
    }
}

/// An example from the help, with one word changed or some scraps put in.
fn mutant(rng: &mut Rng) -> String {
    let example = &rng.choice(&*EXAMPLES).unwrap().0;
    let start = rng.usize(..example.len());
    if rng.bool() {
        let end = rng.usize(start..example.len().min(start + 3));
        return [&example[..start], word(rng, SCRAPS), &example[end..]].concat();
    }
    let before = example[..start].trim_end_matches(char::is_alphanumeric);
    let after = example[start..].trim_start_matches(char::is_alphanumeric);
    [before, &expression(rng, 1), after].concat()
}

fn statement(rng: &mut Rng, depth: usize) -> String {
    let [a, b] = [2, 1].map(|depth| expression(rng, depth));
    let place = word(rng, "a b f x B F a,b B[1,2] T[a] a[1] f(a) x||i Digits");
    let kind = rng.usize(..if depth == 0 { 4 } else { 10 });
    let mut body = || statement(rng, depth - 1);
    match kind {
        0..3 => format!("{place} := {a}"),
        3 => a,
        4 => format!("for i from {b} to {a} do {} od", body()),
        5 => format!("for x in {a} while {b} do {}; next od", body()),
        6 => format!("if {a} then {} elif {b} then break else {} fi", body(), body()),
        7 => format!("to 20 do {} end do", body()),
        _ => format!("f := proc(x, y) local a; {}; return {a} end; f({b})", body()),
    }
}

struct Subject(Session, Receiver<Reply>);

impl Subject {
    fn new(format: Format, aligned: bool) -> Self {
        let (mut options, (sender, replies)) = (Options::default(), channel());
        (options.megabytes, options.timeout) = (64, Some(Duration::from_millis(30)));
        (options.format, options.aligned) = (format, aligned);
        Self(
            Session::new(options, move |reply| sender.send(reply).map_err(std::io::Error::other)),
            replies,
        )
    }
}

/// What a statement prints, or its mistake.
fn attempt(Subject(session, replies): &mut Subject, text: &str) -> Result<String, String> {
    let start = Instant::now();
    let run = std::panic::AssertUnwindSafe(|| match session.run("fuzz", text) {
        Err(Stop::Mistake(mistake)) => Err(session.report(&mistake, false)),
        _ => Ok(()),
    });
    let outcome = std::panic::catch_unwind(run).unwrap_or_else(|_| panic!("at {text:?}"));
    if start.elapsed() > Duration::from_secs(1) {
        println!("slow to stop, {:.1?}: {text:?}", start.elapsed());
    }
    let printed = replies.try_iter().filter(|reply| reply.kind != ReplyKind::Warning);
    let printed = printed.map(|reply| reply.text.trim_end().to_owned() + "\n").collect();
    outcome.map(|()| printed)
}

fn session(seed: u64) {
    let mut rng = Rng::with_seed(seed);
    let format =
        rng.choice([Format::Text, Format::TextAndLatex, Format::Latex, Format::Json]).unwrap();
    let mut session = Subject::new(format, rng.bool());
    for _ in 0..30 {
        let text = match rng.usize(..4) {
            0 => mutant(&mut rng),
            1 => statement(&mut rng, 2),
            _ => expression(&mut rng, 3),
        };
        let Ok(printed) = attempt(&mut session, &text) else { continue };
        if format == Format::Json {
            let parse = |line| serde_json::from_str::<serde_json::Value>(line).is_ok();
            assert!(printed.lines().all(parse), "{text:?} gives {printed}");
        }
    }
    // With no variables to change its meaning, a value's text gives the same text.
    let mut fresh = Subject::new(Format::Text, rng.bool());
    for _ in 0..10 {
        let text = expression(&mut rng, 2);
        let Ok(printed) = attempt(&mut fresh, &text) else { continue };
        // Rust is no value, nor is a name that is printed without its own.
        // `qdisplay` only changes how a value is written.
        let is_value =
            !["clifford_algebra!", "_default_", "table"].iter().any(|x| printed.contains(x))
                && !text.contains("print")
                && !text.contains("qdisplay");
        if printed.len() < 1000 && is_value && !text.contains('\'') {
            let again = attempt(&mut fresh, &format!("({printed})"));
            let late = again.as_ref().is_err_and(|mistake| mistake.contains("too long"));
            assert!(
                late || again.as_ref() == Ok(&printed),
                "{text:?} gives {printed}, then {again:?}"
            );
        }
    }
}

fn sessions(seeds: std::ops::Range<u64>) {
    let worker = std::thread::Builder::new().stack_size(STACK).spawn(|| seeds.for_each(session));
    worker.unwrap().join().unwrap();
}

#[test]
fn a_few_sessions() {
    sessions(0..100);
}

/// Each run tries new seeds. `FUZZ_SEED` repeats one.
#[test]
#[ignore = "takes a minute"]
fn many_sessions() {
    let given = std::env::var("FUZZ_SEED").map(|seed| seed.parse().unwrap());
    let first = given.unwrap_or_else(|_| UNIX_EPOCH.elapsed().unwrap().as_secs() << 12);
    println!("FUZZ_SEED={first}");
    sessions(first..first + 2000);
}

/// The entries of such a form would not read back.
#[test]
fn a_function_that_takes_a_form_names_none() {
    let message = "`cmulRS` is a function, and cannot name a form";
    crate::refuses(&[
        ("reversion(e123, cmulRS);", message),
        ("cmul[K + 2*cmulRS](e1, e2);", message),
    ]);
}
