//! Strings, and printing from inside a loop or a procedure.

use crate::evaluation::{Call, MANY, Section, Topic, plain};
use crate::mistake::Mistake;
use crate::output::{ReplyKind, append, line};
use crate::values::{Outcome, Value};

pub static SECTION: Section = Section {
    title: "Strings and printing",
    topics: &[
        Topic::new(
            &[plain("print", 0..=MANY, print), plain("lprint", 0..=MANY, print)],
            r#"print(value, ...)
            Prints values on one line, even where results are not printed.
            > for k to 2 do print("square", k^2) od:
            "square", 1
            "square", 4"#,
        ),
        Topic::new(
            &[
                plain("printf", 1..=MANY, printf),
                plain("sprintf", 1..=MANY, |call| Value::string(&formatted(call)?)),
            ],
            r#"printf(format, value, ...)    sprintf(format, value, ...)
            Prints text, or makes a string. %a is any value, %s a string, %d an integer, %f, %e and %g a number.
            A width and a precision may come between, as in %-8.3f.
            > printf("%a has %d terms, %6.2f%%\n", e1 + e2, 2, 200/3);
            e1 + e2 has 2 terms,  66.67%"#,
        ),
        Topic::new(
            &[
                plain("cat", 1..=MANY, cat),
                plain("length", 1..=1, |call| Ok(call.args[0].text()?.chars().count().into())),
            ],
            r#"cat(a, b, ...)    length(string)    string[i]    string[first..last]
            cat joins values into a string, or into a name if the first is one.
            > cat("n = ", 3), cat(e, 1, 2), length("abc"), "abc"[2..3];
            "n = 3", e1we2, 3, "bc""#,
        ),
        Topic::new(
            &[
                plain("WARNING", 1..=MANY, warning),
                plain("ERROR", 0..=MANY, |call| Err(call.evaluator.raise(call.args)?)),
            ],
            r#"error "text with %1", value    ERROR(...)    WARNING(...)
            Ends the statement with a mistake, or gives a warning and goes on.
            > WARNING("%1 is odd", e1):
            warning: e1 is odd"#,
        )
        .words("error"),
    ],
};

/// The most characters that a width or a precision can ask for.
const MAX_WIDTH: usize = 1000;

fn print(call: &mut Call<'_>) -> Outcome {
    let values = Value::sequence(call.args.iter().cloned().map(Ok))?;
    call.evaluator.show(ReplyKind::Printed, &values).map(|()| Value::nothing())
}

fn printf(call: &mut Call<'_>) -> Outcome {
    let reply = call.evaluator.output.text(&formatted(call)?);
    call.evaluator.reply(reply).map(|()| Value::nothing())
}

fn warning(call: &mut Call<'_>) -> Outcome {
    let text = call.evaluator.raise(call.args)?;
    call.evaluator.warn(text.message()).map(|()| Value::nothing())
}

/// A string or a name without its quotes, or any other value as it is printed.
pub fn unquoted(call: &Call<'_>, value: &Value) -> Outcome<String> {
    value.text().map(String::from).or_else(|_| line(call.evaluator.spelling(), value))
}

fn cat(call: &mut Call<'_>) -> Outcome {
    let mut text = String::new();
    call.args.iter().try_for_each(|part| append(&mut text, &unquoted(call, part)?))?;
    match call.args[0].as_name() {
        Some(_) if !text.contains(|c: char| c == '`' || c.is_control()) => {
            call.evaluator.global(&text)
        }
        _ => Value::string(&text),
    }
}

fn formatted(call: &Call<'_>) -> Outcome<String> {
    let (mut rest, mut values, mut out) =
        (call.args[0].text()?, call.args[1..].iter(), String::new());
    while let Some((before, after)) = rest.split_once('%') {
        append(&mut out, before)?;
        let tail = after.trim_start_matches(|c: char| c.is_ascii_digit() || "-+.".contains(c));
        let (options, mut letters) = (&after[..after.len() - tail.len()], tail.chars());
        let letter = letters.next().ok_or_else(|| Mistake::new("the format ends after a `%`"))?;
        rest = letters.as_str();
        if letter == '%' {
            out.push('%');
            continue;
        }
        let value = values.next().ok_or_else(|| Mistake::new("the format needs more values"))?;
        append(&mut out, &field(call, options, letter, value)?)?;
    }
    append(&mut out, rest).map(|()| out)
}

/// One value, for the part of a format from after `%` to its letter.
fn field(call: &Call<'_>, options: &str, letter: char, value: &Value) -> Outcome<String> {
    let sizes = options.trim_start_matches(['-', '+', '0']);
    let flags = &options[..options.len() - sizes.len()];
    let (width, precision) = sizes.split_once('.').unwrap_or((sizes, "6"));
    let size = |digits: &str| {
        let size = if digits.is_empty() { Some(0) } else { digits.parse().ok() };
        size.filter(|&size| size <= MAX_WIDTH).ok_or_else(|| {
            Mistake::new(format!(
                "expected a width and a precision up to {MAX_WIDTH} in `%{options}{letter}`"
            ))
        })
    };
    let (width, precision) = (size(width)?, size(precision)?);
    let number = || match value
        .as_scalar()
        .filter(|x| x.partial_cmp(&0.into()).is_some() && x.is_constant())
    {
        Some(x) => super::floats::to_double(&x),
        None => Err(value.is_not("a real number")),
    };
    let mut text = match letter {
        'a' | 'q' => line(call.evaluator.spelling(), value)?,
        's' | 'A' => unquoted(call, value)?,
        'd' => value.whole_number()?.to_string(),
        'f' => format!("{:.precision$}", number()?),
        'e' => format!("{:.precision$e}", number()?),
        'g' => {
            let rounded = format!("{:.*e}", precision.saturating_sub(1), number()?);
            format!("{:?}", rounded.parse().unwrap_or(f64::NAN)).trim_end_matches(".0").into()
        }
        _ => return Err(Mistake::new(format!("`%{letter}` is no format")).help("see ?printf")),
    };
    if flags.contains('+') && !text.starts_with('-') {
        text.insert(0, '+');
    }
    let sign = usize::from(text.starts_with(['-', '+']));
    Ok(match (flags.contains('-'), flags.contains('0')) {
        (true, _) => format!("{text:<width$}"),
        (_, true) => format!("{}{:0>2$}", &text[..sign], &text[sign..], width.saturating_sub(sign)),
        _ => format!("{text:>width$}"),
    })
}
