//! The numbers in attributes.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::xml::{Element, Fault};

/// The one finite number of an attribute, if it is there.
pub fn scalar(element: &Element, name: &str) -> Result<Option<f64>, Fault> {
    Ok(numbers(element, name)?.map(|[value]| value))
}

/// As [`scalar`], but it may also be the infinity `unbounded`.
pub fn bound(element: &Element, name: &str, unbounded: f64) -> Result<Option<f64>, Fault> {
    match element.attribute(name) {
        Some(text) if text.parse() == Ok(unbounded) => Ok(Some(unbounded)),
        _ => scalar(element, name),
    }
}

/// The error for the `value` of an attribute.
pub fn negative(element: &Element, name: &str, value: f64) -> Fault {
    in_attribute(element, name, &format!("{value} is negative"))
}

/// The `N` finite numbers of an attribute, if it is there.
pub fn numbers<const N: usize>(element: &Element, name: &str) -> Result<Option<[f64; N]>, Fault> {
    let parse = |text: &str| {
        let values = text.split_whitespace().map(number).collect::<Result<Vec<f64>, String>>()?;
        values[..].try_into().map_err(|_| format!("it has {} numbers, and needs {N}", values.len()))
    };
    let found = element.attribute(name).map(parse).transpose();
    found.map_err(|problem| in_attribute(element, name, &problem))
}

fn in_attribute(element: &Element, name: &str, problem: &str) -> Fault {
    (element.line, format!("`{name}` of <{}>: {problem}", element.tag))
}

fn number(word: &str) -> Result<f64, String> {
    let problem = match word.replace('\u{2212}', "-").parse::<f64>() {
        Ok(value) if value.is_finite() => return Ok(value),
        Ok(_) => "is not a finite number",
        Err(_) if word.contains('$') => "is not a number; run xacro first",
        Err(_) if word.contains(',') => "is not a number; use decimal points, and spaces between",
        Err(_) => "is not a number",
    };
    Err(format!("{word:?} {problem}"))
}
