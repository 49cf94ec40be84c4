//! Lays out the result of a statement.

use super::json;
use super::spelling::{Spelling, append};
use crate::values::{Group, Matrix, Outcome, Value};

/// How results are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// In the language itself, so that they read back.
    Text,
    /// For LaTeX's mathematics mode.
    Latex,
    /// As one line of JSON each.
    Json,
    /// As text, with LaTeX beside it in [`Reply::latex`].
    TextAndLatex,
}

/// Something that a session has to say.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reply {
    /// What it comes from.
    pub kind: ReplyKind,
    /// In the session's format. A warning is always plain text.
    pub text: String,
    /// A value as LaTeX, with [`Format::TextAndLatex`], unless it holds text.
    pub latex: Option<String>,
}

/// What a [`Reply`] comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReplyKind {
    /// A statement that ends in `;`. The text is empty if it has no value.
    Result,
    /// `print`.
    Printed,
    /// `printf`. Unlike the others, this text brings its own line ends.
    Text,
    /// `?name`.
    Help,
    /// A doubt about the result that follows.
    Warning,
}

impl Reply {
    pub(crate) fn new(kind: ReplyKind, text: String) -> Self {
        Self { kind, text, latex: None }
    }
}

#[derive(Clone, Copy)]
pub struct Output {
    pub format: Format,
    /// Whether a matrix has a line for each row.
    pub aligned: bool,
}

impl Output {
    pub fn reply(
        self,
        kind: ReplyKind,
        spelling: Spelling<'_>,
        targets: &[String],
        value: &Value,
    ) -> Outcome<Reply> {
        let write = |latex: bool| {
            let spelling = spelling.in_latex(latex);
            let names: Vec<String> = targets.iter().map(|name| spelling.target(name)).collect();
            let out = names.join(", ") + if targets.is_empty() { "" } else { " := " };
            let mut printer = Printer { spelling, aligned: self.aligned && !latex, out };
            printer.value(value).map(|()| printer.out)
        };
        let text = match self.format {
            Format::Json => json::statement(spelling, targets, value)?,
            format => write(format == Format::Latex)?,
        };
        let latex = (self.format == Format::TextAndLatex).then(|| write(true)).transpose()?;
        // Browsers do not know all of LaTeX's escapes for text.
        let latex = latex.filter(|latex| !latex.contains("\\texttt"));
        Ok(Reply { kind, text, latex })
    }

    pub fn help(self, page: &str) -> Reply {
        Reply::new(ReplyKind::Help, self.prose("help", page))
    }

    /// What `printf` has made.
    pub fn text(self, text: &str) -> Reply {
        let end = if matches!(self.format, Format::Latex | Format::Json) { "\n" } else { "" };
        Reply::new(ReplyKind::Text, self.prose("text", text) + end)
    }

    /// Text that is no value. In LaTeX it is a comment.
    fn prose(self, kind: &str, text: &str) -> String {
        match self.format {
            Format::Text | Format::TextAndLatex => text.into(),
            Format::Latex => {
                text.lines().map(|line| format!("% {line}")).collect::<Vec<_>>().join("\n")
            }
            Format::Json => json::prose(kind, text),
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
            Value::Tensor(x) => self.write(&spelling.tensor(&x.terms)?),
            Value::Boolean(truth) => self.write(&spelling.name(&truth.to_string())),
            Value::Name(name) => self.write(&spelling.name(name)),
            Value::Text(text) => self.write(&spelling.verbatim(text)),
            Value::Range(first, last) => {
                self.either(&format!("{first} .. {last}"), &format!("{first} \\ldots {last}"))
            }
            Value::Group(Group::Sequence | Group::Missing, items) => self.items(items),
            Value::Group(Group::List, items) => self.bracketed(items),
            Value::Group(Group::Set, items) => {
                self.either("{", "\\left\\{")?;
                self.items(items)?;
                self.either("}", "\\right\\}")
            }
            Value::String(text) => self.write(&spelling.string(text)),
            Value::Table(table) => self.write(&spelling.name(&table.name)),
            Value::Group(relation, sides) => {
                self.side(*relation, &sides[0])?;
                match relation {
                    Group::Equation => self.write(" = ")?,
                    Group::Less => self.write(" < ")?,
                    Group::AtMost => self.either(" <= ", " \\leq ")?,
                    Group::Composition => self.either("@", " \\circ ")?,
                    _ => self.either(" <> ", " \\neq ")?,
                }
                self.side(*relation, &sides[1])
            }
            Value::Matrix(matrix) if self.aligned => self.table(matrix),
            Value::Matrix(matrix) => self.matrix(matrix),
            Value::Builtin(name, index) => {
                self.write(&spelling.verbatim(name))?;
                self.bracketed(index)
            }
            Value::Closure(f) => self.write(&spelling.verbatim(&f.definition.text)),
        }
    }

    fn side(&mut self, relation: Group, side: &Value) -> Outcome<()> {
        let nested = match side {
            Value::Group(group, _) => !matches!(group, Group::List | Group::Set),
            // `@` binds tighter than arithmetic.
            Value::Scalar(_) | Value::Element(_) | Value::Tensor(_) => {
                relation == Group::Composition && side.as_symbol().is_none()
            }
            _ => matches!(side, Value::Closure(_) | Value::Range(..)),
        };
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
