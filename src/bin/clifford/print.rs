//! Lays out the result of a statement.

use crate::json;
use crate::matrix::Matrix;
use crate::spelling::{Spelling, append};
use crate::value::{Group, Outcome, Value};

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Text,
    Latex,
    Json,
}

#[derive(Clone, Copy)]
pub struct Output {
    pub format: Format,
    /// Whether a matrix has a line for each row.
    pub aligned: bool,
}

impl Output {
    pub fn statement(
        self,
        mut spelling: Spelling<'_>,
        targets: &[String],
        value: &Value,
    ) -> Outcome<String> {
        if self.format == Format::Json {
            return json::statement(spelling, targets, value);
        }
        spelling.latex = self.format == Format::Latex;
        let mut out = targets.iter().map(|name| spelling.name(name)).collect::<Vec<_>>().join(", ");
        out += if targets.is_empty() { "" } else { " := " };
        let mut printer = Printer { spelling, aligned: self.aligned && !spelling.latex, out };
        printer.value(value)?;
        Ok(printer.out)
    }

    pub fn help(self, page: &str) -> String {
        match self.format {
            Format::Text => page.into(),
            Format::Latex => {
                page.lines().map(|line| format!("% {line}")).collect::<Vec<_>>().join("\n")
            }
            Format::Json => json::help(page),
        }
    }
}

/// The value on one line.
pub fn line(spelling: Spelling<'_>, value: &Value) -> Outcome<String> {
    let mut printer = Printer { spelling, aligned: false, out: String::new() };
    printer.value(value)?;
    Ok(printer.out)
}

struct Printer<'a> {
    spelling: Spelling<'a>,
    aligned: bool,
    out: String,
}

impl Printer<'_> {
    fn write(&mut self, text: &str) -> Outcome<()> {
        append(&mut self.out, text)
    }

    fn either(&mut self, text: &str, latex: &str) -> Outcome<()> {
        self.write(if self.spelling.latex { latex } else { text })
    }

    /// A comma, and a new line that is indented to where the output now stands.
    fn line_break(&self) -> String {
        let column = self.out.chars().rev().take_while(|&c| c != '\n').count();
        format!(",\n{}", " ".repeat(column))
    }

    fn value(&mut self, value: &Value) -> Outcome<()> {
        let spelling = self.spelling;
        if let Some(alias) = spelling.alias(value) {
            return self.write(&alias);
        }
        match value {
            Value::Scalar(x) => self.write(&spelling.scalar(x)),
            Value::Element(x) => self.write(&spelling.element(x)?),
            Value::Boolean(truth) => self.write(&spelling.name(&truth.to_string())),
            Value::Name(name) => self.write(&spelling.name(name)),
            Value::Text(text) => self.write(&spelling.verbatim(text)),
            Value::Range(first, last) => {
                self.either(&format!("{first} .. {last}"), &format!("{first} \\ldots {last}"))
            }
            Value::Group(Group::Sequence, items) => self.items(items),
            Value::Group(Group::List, items) => self.bracketed(items),
            Value::Group(relation, sides) => {
                self.side(&sides[0])?;
                match relation {
                    Group::Equation => self.write(" = ")?,
                    _ => self.either(" <> ", " \\neq ")?,
                }
                self.side(&sides[1])
            }
            Value::Matrix(matrix) if self.aligned => self.table(matrix),
            Value::Matrix(matrix) => self.matrix(matrix),
            Value::Builtin(builtin, index) => {
                self.write(&spelling.verbatim(builtin.name))?;
                index.as_ref().map_or(Ok(()), |index| self.bracketed(index))
            }
            Value::Closure(definition, _) => self.write(&spelling.verbatim(&definition.text)),
        }
    }

    fn side(&mut self, side: &Value) -> Outcome<()> {
        let nested = matches!(
            side,
            Value::Group(Group::Equation | Group::Inequation, _) | Value::Closure(..)
        );
        self.write(if nested { "(" } else { "" })?;
        self.value(side)?;
        self.write(if nested { ")" } else { "" })
    }

    fn items(&mut self, items: &[Value]) -> Outcome<()> {
        let stacked = self.aligned && items.iter().any(holds_matrix);
        let separator = if stacked { self.line_break() } else { ", ".into() };
        for (k, item) in items.iter().enumerate() {
            self.write(if k == 0 { "" } else { &separator })?;
            self.value(item)?;
        }
        Ok(())
    }

    fn bracketed(&mut self, items: &[Value]) -> Outcome<()> {
        self.either("[", "\\left[")?;
        self.items(items)?;
        self.either("]", "\\right]")
    }

    fn matrix(&mut self, matrix: &Matrix) -> Outcome<()> {
        let columns = "c".repeat(matrix.shape().1);
        self.either("matrix([[", &format!("\\left[\\begin{{array}}{{{columns}}} "))?;
        for (i, row) in matrix.rows().enumerate() {
            for (j, entry) in row.iter().enumerate() {
                match (i, j) {
                    (0, 0) => {}
                    (_, 0) => self.either("], [", " \\\\ ")?,
                    _ => self.either(", ", " & ")?,
                }
                self.value(entry)?;
            }
        }
        self.either("]])", " \\end{array}\\right]")
    }

    /// Rows under each other, with columns that end together. It is still valid input.
    fn table(&mut self, matrix: &Matrix) -> Outcome<()> {
        let mut widths = vec![0; matrix.shape().1];
        let mut cells = String::new();
        for (k, entry) in matrix.entries().iter().enumerate() {
            let (cell, column) = (line(self.spelling, entry)?, k % widths.len());
            widths[column] = cell.chars().count().max(widths[column]);
            append(&mut cells, &(cell + "\n"))?;
        }
        self.write("matrix([")?;
        let between_rows = format!("]{}[", self.line_break());
        for (k, cell) in cells.lines().enumerate() {
            let column = k % widths.len();
            self.write(if k == 0 {
                "["
            } else if column == 0 {
                &between_rows
            } else {
                ", "
            })?;
            self.write(&" ".repeat(widths[column] - cell.chars().count()))?;
            self.write(cell)?;
        }
        self.write("]])")
    }
}

fn holds_matrix(value: &Value) -> bool {
    match value {
        Value::Group(_, items) => items.iter().any(holds_matrix),
        _ => matches!(value, Value::Matrix(_)),
    }
}
