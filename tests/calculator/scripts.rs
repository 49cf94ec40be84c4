//! The command line: files, formats and reports.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use serde_json::{Value, json};

use crate::paper::WORKSHEET;
use crate::{clifford, output, run};

#[test]
fn the_line_of_rust_generates_the_same_algebra() {
    macro_rules! compiled {
        ($($line:tt)*) => { $($line)* const LINE: &str = stringify!($($line)*); };
    }
    use clifford_algebra::clifford_algebra;
    compiled!(clifford_algebra!(plane, B = [[-2, 1/2], [1/2, -1]], dim = 2););
    let ours = output(&[], "B := matrix([[-2, 0.5], [1/2, -1]]): rustmacro(plane); e12 &c e12;");
    let e12 = plane::Multivector::<f64>::from_fn(|i| f64::from(i == 3));
    let expected = format!("{LINE}{}*Id", (e12 * e12)[0]);
    assert!(ours.replace([' ', '\n'], "").eq(&expected.replace([' ', '\n'], "")), "{ours}");
}

#[test]
fn files_and_texts_run_in_order_in_one_session() {
    assert_eq!(output(&["-e", "x := 2:", "-", "-e", "-x"], "x := x + 1:"), "-3");
    assert!(run(&["no such file.mpl"], "").errors.contains("cannot read no such file.mpl"));
}

#[test]
fn the_limits_are_set_by_flags() {
    let refusal = |flags: &[&str], script: &str| run(flags, script).errors;
    assert!(refusal(&["--timeout", "0.05"], "do od;").contains("the limit is 0.05 s"));
    assert!(refusal(&["--memory", "8"], "do s := true, s, s od:").contains("the limit is 8"));
    assert!(refusal(&[], &" ".repeat(5 << 20)).contains("the limit is 4194304"));
}

#[test]
fn warnings_go_to_standard_error() {
    let run = run(&[], r#"printf("a"): WARNING("b"): 1;"#);
    assert_eq!((run.status, &*run.out, &*run.errors), (Some(0), "a\n1\n", "warning: b\n"));
}

#[test]
fn a_mistake_shows_its_line_and_stops_the_script() {
    let run = run(&[], "1;\r\n\tx := 2 * cmull(e1, e2);\r\n3;");
    assert_eq!((run.status, &*run.out), (Some(1), "1\n"));
    let expected = "error: there is no function `cmull`
 --> standard input:2:11
  |
2 |     x := 2 * cmull(e1, e2);
  |              ^^^^^
  |
  = help: did you mean `cmul`?
";
    assert_eq!(run.errors, expected);
}

#[test]
fn saved_and_pasted_scripts_read_like_clean_ones() {
    let clean = output(&[], WORKSHEET);
    let utf16 = |bytes: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{WORKSHEET}").encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let texts = [
        format!("\u{feff}{}", WORKSHEET.replace('\n', "\r\n")),
        WORKSHEET.replace('\n', "\r"),
        WORKSHEET.replace("cmul", "\x1b[1;32mcmul\x1b[m"),
        WORKSHEET.replace('\n', "\n\t> ").replace(";", "\t;\u{a0}"),
        WORKSHEET.replace('-', "\u{2212}").replace("'B'", "\u{2018}B\u{2019}"),
        WORKSHEET[..WORKSHEET.rfind(';').unwrap()].into(),
    ];
    let latin1 = [b"# Gra\xdfmann\n", WORKSHEET.as_bytes()].concat();
    let encoded = [utf16(u16::to_le_bytes), utf16(u16::to_be_bytes), latin1];
    for script in texts.map(String::into_bytes).into_iter().chain(encoded) {
        assert_eq!(output(&[], script), clean);
    }
}

#[test]
fn latex_keeps_text_as_text() {
    let script = r"alpha := matrix([[0.5*e21, 0], [(x + y)*Id, `a_%\{`]]);";
    let expected = r"\alpha := \left[\begin{array}{cc} 0.5\,e_{2} \wedge e_{1} & 0 \\ \left(x + y\right)\,\mathbf{1} & \texttt{a\_\%\symbol{92}\{} \end{array}\right]";
    assert_eq!(output(&["--format", "latex"], script), expected);
}

#[test]
fn json_has_one_object_for_each_result() {
    let lines = |script: &str| -> Vec<Value> {
        let text = output(&["--format", "json"], script);
        text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    };
    assert_eq!(lines(WORKSHEET).len(), WORKSHEET.matches("\n#= ").count());
    let element = json!({
        "type": "multivector", "text": "1/2*eiwe1",
        "terms": [{"indices": [1, "i"], "coefficient": "-1/2"}],
    });
    let items =
        json!([element, {"type": "boolean", "value": true}, {"type": "name", "text": "\""}]);
    let value = json!({"type": "list", "items": items});
    let expected = json!({"type": "assignment", "names": ["x"], "value": value});
    assert_eq!(lines("x := [eiwe1/2, true, `\"`];"), [expected]);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut command = clifford();
    command.args(["-e", &"cbasis(10);".repeat(100)]).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    BufReader::new(child.stdout.take().unwrap()).read_line(&mut String::new()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}
