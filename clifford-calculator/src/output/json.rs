//! Writes each result as one line of JSON. Numbers that may be long or fractional are strings.

use clifford_core::Blade;
use clifford_core::symbolic::Index;
use serde_json::json;

use super::line;
use super::{Spelling, append};
use crate::values::{Group, Outcome, Value, scalar_text};

pub fn prose(kind: &str, text: &str) -> String {
    format!(r#"{{"type":"{kind}","text":{}}}"#, json!(text))
}

pub fn statement(spelling: Spelling<'_>, targets: &[String], value: &Value) -> Outcome<String> {
    let mut writer = Writer { spelling, out: String::new() };
    if targets.is_empty() {
        writer.value(value)?;
    } else {
        writer.write(&format!(r#"{{"type":"assignment","names":{},"value":"#, json!(targets)))?;
        writer.value(value)?;
        writer.write("}")?;
    }
    Ok(writer.out)
}

/// It writes as it goes, since a tree of JSON values would take many times the memory.
struct Writer<'a> {
    spelling: Spelling<'a>,
    out: String,
}

impl Writer<'_> {
    fn write(&mut self, text: &str) -> Outcome<()> {
        append(&mut self.out, text)
    }

    fn array<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut write: impl FnMut(&mut Self, T) -> Outcome<()>,
    ) -> Outcome<()> {
        self.write("[")?;
        for (k, item) in items.into_iter().enumerate() {
            self.write(if k == 0 { "" } else { "," })?;
            write(self, item)?;
        }
        self.write("]")
    }

    fn value(&mut self, value: &Value) -> Outcome<()> {
        let (kind, field) = match value {
            Value::Scalar(_) => ("scalar", "text"),
            Value::Element(_) => ("multivector", "text"),
            Value::Tensor(_) => ("tensor", "text"),
            Value::Boolean(_) => ("boolean", "value"),
            Value::Name(_) => ("name", "text"),
            Value::Text(_) => ("text", "text"),
            Value::Range(..) => ("range", "ends"),
            Value::String(_) => ("string", "text"),
            Value::Table(_) => ("table", "text"),
            Value::Group(Group::Set, _) => ("set", "items"),
            Value::Group(Group::Less, _) => ("less", "sides"),
            Value::Group(Group::AtMost, _) => ("at_most", "sides"),
            Value::Group(Group::Composition, _) => ("composition", "items"),
            Value::Group(Group::Sequence | Group::Missing, _) => ("sequence", "items"),
            Value::Group(Group::List, _) => ("list", "items"),
            Value::Group(Group::Equation, _) => ("equation", "sides"),
            Value::Group(Group::Inequation, _) => ("inequation", "sides"),
            Value::Matrix(_) => ("matrix", "rows"),
            Value::Builtin(..) | Value::Closure(..) => ("function", "text"),
        };
        self.write(&format!(r#"{{"type":"{kind}","{field}":"#))?;
        match value {
            Value::Boolean(truth) => self.write(&truth.to_string())?,
            Value::Name(name) | Value::String(name) => self.write(&json!(**name).to_string())?,
            Value::Range(first, last) => self.write(&json!([first, last]).to_string())?,
            Value::Group(_, items) => self.array(items.iter(), Self::value)?,
            Value::Matrix(m) => {
                self.array(m.rows(), |writer, row| writer.array(row, Self::value))?
            }
            _ => self.write(&json!(line(self.spelling, value)?).to_string())?,
        }
        if let Value::Element(x) = value {
            self.write(r#","terms":"#)?;
            self.array(x.value.terms(), |writer, (indices, coefficient)| {
                let index = |index| match index {
                    Index::Number(number) => json!(number),
                    Index::Name(letter) => json!(letter.name()),
                };
                let indices = json!(indices.into_iter().map(index).collect::<Vec<_>>());
                let coefficient = json!(scalar_text(coefficient));
                writer.write(&format!(r#"{{"indices":{indices},"coefficient":{coefficient}}}"#))
            })?;
        }
        if let Value::Tensor(x) = value {
            self.write(r#","terms":"#)?;
            self.array(x.terms.terms(), |writer, (factors, coefficient)| {
                let indices = |blade: &Blade| Vec::from_iter(blade.generators().map(|i| i + 1));
                let factors = json!(Vec::from_iter(factors.iter().map(indices)));
                let coefficient = json!(scalar_text(coefficient));
                writer.write(&format!(r#"{{"factors":{factors},"coefficient":{coefficient}}}"#))
            })?;
        }
        self.write("}")
    }
}
