//! Loops, branches, procedures, sets, tables and strings.

use std::time::Duration;

use clifford_calculator::{Options, Stop, is_unfinished, statement_len};

use crate::{gives, quiet_session, refuses, refuses_with};

#[test]
fn loops_and_branches() {
    gives(&[
        ("s := 0: for i from 10 by -3 to 1 do s := s + i od: s, i;", "22, -2"),
        ("for x in [a, b] do x^2; y := x end do;", "a^2\ny := a\nb^2\ny := b"),
        ("for i to 2 do for j to 2 do i*j od od; if 1 < 2 then 7 fi;", "7"),
        (
            "n, k := 27, 0: while n <> 1 do if n mod 2 = 0 then n := n/2 else n := 3*n + 1 fi; k := k + 1 od: k;",
            "111",
        ),
        (
            "L := []: for i do if i = 2 then next elif i > 4 then break fi; L := [op(L), i] od: L;",
            "[1, 3, 4]",
        ),
        ("s := NULL: for t from 0 to 1 by 1/2 while t < 1 do s := s, t od: s;", "0, 1/2"),
        ("p := i^2: for i to 2 do print(p) od:", "1\n4"),
        ("false and 1/0 = 1, true or 1/0 = 1, not 1 = 2 and 2 >= 2;", "false, true, true"),
    ]);
    refuses(&[
        ("if x > 0 then 1 fi;", "cannot tell which side is larger"),
        ("if 3 then 1 fi;", "expected a condition"),
        ("for i to n do od;", "expected a real number, but found `n`"),
        ("for i to 3 do i fi;", "expected `end do`"),
        ("break;", "not in a loop"),
        ("for i to 2 do (proc() next end)() od;", "not in a loop"),
        ("return 1;", "not in a procedure"),
        ("try 1 end try;", "`try` is not part"),
    ]);
}

#[test]
fn procedures() {
    let fibonacci =
        "f := proc(n) option remember; if n < 2 then n else f(n - 1) + f(n - 2) fi end:";
    let counter = "make := proc() local n; n := 0; proc() n := n + 1 end end:";
    gives(&[
        (&format!("{fibonacci} f(90);"), "2880067194370816120"),
        (&format!("{counter} c, d := make(), make(): c(), c(), d();"), "1, 2, 1"),
        ("x := 1: f := proc() local x; x := 2; y := 3; x + y end: f(), x, y;", "5, 1, y"),
        ("f := proc() global x; x := 2 end: f(): x;", "2"),
        (
            "f := proc(L) local x; for x in L do if x > 1 then return x fi od; 0 end: f([1, 5, 7]), f([]);",
            "5, 0",
        ),
        ("f := proc(n) if n = 0 then RETURN(1) fi; n*procname(n - 1) end: f(5);", "120"),
        ("f := proc(a, b) if nargs = 1 then a else b fi end: f(1), f(1, 2);", "1, 2"),
        ("f := x -> if x > 0 then x else -x fi: (f@(x -> x - 5))(2);", "3"),
        ("f := proc() end: f(e1) := 4: f(e1), [f(e2)];", "4, []"),
        ("f := proc(x::clibasmon) x end: f(e1);", "e1"),
        ("print := x -> x + 1: print(1); time*e1, select[2];", "2\ntime*e1, select[2]"),
        ("g := () -> () -> 1: for i to 20000 do a := g(a) od: a := 0: 1;", "1"),
    ]);
    refuses(&[
        ("f := proc(x::clibasmon) x end: f(2*e1);", "`x` to have the type clibasmon"),
        ("f := (a, b) -> a + b: f(1);", "needs a value for `b`"),
        ("f := proc(n) error \"%1 is too small\", n end: f(3);", "3 is too small"),
    ]);
}

#[test]
fn entries_can_be_assigned() {
    gives(&[
        ("L := [1, [2, 3]]: M := L: L[2][1] := x: L, M;", "[1, [x, 3]], [1, [2, 3]]"),
        ("p := x[1]*e1 + x[2]*e2: x[1] := 5: p; x[2] := 6: p;", "5*e1 + x[2]*e2\n5*e1 + 6*e2"),
        ("m[e12] := diag(1, 2): m[e12][2, 2] := 7: m[e12];", "matrix([[1, 0], [0, 7]])"),
        (
            "f := proc(n) local T; T[1] := n; if n > 0 then f(n - 1) fi; T[1] end: f(3), T[1];",
            "3, T[1]",
        ),
        ("for i to 2 do v||i := i*e||i od: v1 + v2, [u||(1..2)];", "e1 + 2*e2, [u1, u2]"),
        ("f := e1: 2*'f', 'e1 &w e2' = e1 &w e2;", "2*e1, e1 &w e2 = e1we2"),
    ]);
}

#[test]
fn sets_and_strings() {
    gives(&[
        ("{3, 1/2, -1, 3*Id}, {e21, -e12}, evalb({1, 2} = {2, 1});", "{-1, 1/2, 3}, {e2we1}, true"),
        ("{a, b} intersect {b, c}, {1} subset {1, 2}, 3 in {1};", "{b}, true, false"),
        ("[i^2 $ i = 1..3], [x$0];", "[1, 4, 9], []"),
        (r#""a\"b\n", "n" || 1 || x;"#, r#""a\"b\n", "n1x""#),
        (r#"sprintf("%05d|%-4s|%+.1e|%g", -42, "ab", 1234, 1/8);"#, r#""-0042|ab  |+1.2e3|0.125""#),
    ]);
    refuses(&[
        (r#"printf("%d");"#, "needs more values"),
        (r#"printf("%99999d", 1);"#, "up to 1000"),
        (r#"s := "ab": do s := cat(s, s) od:"#, "bytes in a string"),
        ("\"open;", "not closed"),
    ]);
}

#[test]
fn files_can_be_read() {
    let path = format!("{}/read{}.mpl", env!("CARGO_TARGET_TMPDIR"), std::process::id());
    std::fs::write(&path, "square := x -> x &c x:\r\n1 + 1;").unwrap();
    gives(&[(&format!("read {path:?}; square(2*Id);"), "2\n4*Id")]);
    std::fs::write(&path, format!("read {path:?};")).unwrap();
    refuses(&[
        (&format!("read {path:?};"), "levels of recursion"),
        ("read \"no such file\";", "cannot read"),
    ]);
    std::fs::remove_file(path).unwrap();
}

#[test]
fn endless_work_stops() {
    let mut options = Options::default();
    options.timeout = Some(Duration::from_millis(50));
    refuses_with(options, &[("do od;", "0.05 s"), ("while true do next od;", "0.05 s")]);
    (options.timeout, options.megabytes) = (None, 4);
    let growing = [
        "for i do T[i] := i od:",
        "g := () -> () -> 1: do a := g(a) od:",
        "for i do x||i := \"\" od:",
    ];
    refuses_with(options, &growing.map(|script| (script, "megabytes of values")));

    let (sender, started) = std::sync::mpsc::channel();
    let mut session = clifford_calculator::Session::new(Options::default(), move |_| {
        sender.send(()).map_err(std::io::Error::other)
    });
    let interrupter = session.interrupter();
    let watcher = std::thread::spawn(move || started.recv().map(|()| interrupter.interrupt()));
    let outcome = session.run("loop", "kept := 1; do od;");
    assert!(matches!(outcome, Err(Stop::Mistake(mistake)) if mistake.message() == "interrupted"));
    assert!(watcher.join().unwrap().is_ok() && session.names().contains(&"kept".into()));
    assert!(quiet_session().run("next", "add(i, i = 1..10^4):").is_ok());
}

#[test]
fn a_stream_is_cut_into_statements() {
    assert!(is_unfinished("for i to 3 do i;") && !is_unfinished("for i to 3 do i od"));
    let texts = ["a := 1; b", "a := 1", "if x then 1; ", "1 + ) 2\n3;", "?cmul\n1;"];
    assert_eq!(texts.map(statement_len), [Some(7), None, None, Some(8), Some(6)]);
}
