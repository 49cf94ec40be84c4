//! What went wrong, and where.

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use clifford_core::Error;

/// Bytes in the text of all [`Sources`] together.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

/// Why a statement failed. [`Session::report`](crate::Session::report) shows where.
// Boxed, so that results stay small on a deep stack.
#[derive(Debug)]
pub struct Mistake(Box<Details>);

#[derive(Debug)]
struct Details {
    message: String,
    span: Option<Span>,
    help: Option<String>,
    unfinished: bool,
}

/// Messages quote the input, which may be long.
fn clip(text: String) -> String {
    match text.char_indices().nth(240) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text,
    }
}

impl Mistake {
    /// What went wrong.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What may mend it.
    pub fn advice(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    pub(crate) fn span(&self) -> Option<Span> {
        self.0.span
    }

    pub(crate) fn new(message: impl Into<String>) -> Self {
        let message = clip(message.into());
        Self(Box::new(Details { message, span: None, help: None, unfinished: false }))
    }

    pub(crate) fn unsupported(what: &str) -> Self {
        Self::new(format!("{what} is not part of this calculator's language"))
    }

    /// Points at `span`, unless the mistake has a closer place already.
    pub(crate) fn at(mut self, span: Span) -> Self {
        self.0.span.get_or_insert(span);
        self
    }

    pub(crate) fn help(mut self, help: impl Into<String>) -> Self {
        self.0.help.get_or_insert_with(|| clip(help.into()));
        self
    }

    /// Suggests the candidate that is nearest to `name`, if one is near.
    pub(crate) fn near<'a>(
        self,
        name: &str,
        candidates: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        let (lower, allowed) = (name.to_lowercase(), (name.len() / 4).clamp(1, 3));
        let distance = |other: &str| strsim::osa_distance(&lower, &other.to_lowercase());
        // A slip of the fingers seldom changes the first letter.
        let starts_alike =
            |other: &str| other.to_lowercase().chars().next() == lower.chars().next();
        let similar = candidates
            .into_iter()
            .filter(|c| c.len().abs_diff(name.len()) <= allowed && starts_alike(c));
        match similar.filter(|&c| c != name).map(|c| (distance(c), c)).min() {
            Some((edits, nearest)) if edits <= allowed && edits < name.len() => {
                self.help(format!("did you mean `{nearest}`?"))
            }
            _ => self,
        }
    }

    /// Marks a mistake that more input could mend.
    pub(crate) fn unfinished(mut self) -> Self {
        self.0.unfinished = true;
        self
    }

    pub(crate) fn is_unfinished(&self) -> bool {
        self.0.unfinished
    }
}

impl std::fmt::Display for Mistake {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.message())
    }
}

impl std::error::Error for Mistake {}

impl From<Error> for Mistake {
    fn from(error: Error) -> Self {
        let mistake = Self::new(error.to_string());
        match error {
            Error::UnknownGenerator { .. } => {
                mistake.help("the form is too small; `B := 'B':` makes B symbolic again")
            }
            Error::NotReal(_) => mistake.help(
                "give the name its value first, or write it as a + I*b and use `Re` and `Im`",
            ),
            _ => mistake,
        }
    }
}

/// Every input so far, since a function may fail long after it was typed.
#[derive(Default)]
pub struct Sources(Vec<Source>);

struct Source {
    name: String,
    start: usize,
    text: String,
}

impl Sources {
    /// Keeps `text`, and returns the place of its first byte.
    pub fn add(&mut self, name: &str, text: &str) -> usize {
        // A loop may read one file many times.
        let mut latest = self.0.iter().rev().take(64);
        if let Some(known) = latest.find(|known| known.name == name && known.text == text) {
            return known.start;
        }
        let start = self.0.last().map_or(0, |last| last.start + last.text.len() + 1);
        self.0.push(Source { name: name.into(), start, text: text.into() });
        start
    }

    /// The message, over the faulty line with a caret.
    pub fn report(&self, mistake: &Mistake, colour: bool) -> String {
        let Details { message, span, help, .. } = &*mistake.0;
        let snippet = span.and_then(|span| {
            let source = self.0.iter().rfind(|source| source.start <= span.start)?;
            let (before, after) = source.text.split_at_checked(span.start - source.start)?;
            let column = before.len() - before.rfind('\n').map_or(0, |newline| newline + 1);
            let rest = after.find('\n').unwrap_or(after.len());
            let line = &source.text[before.len() - column..before.len() + rest];
            let caret = column..column + rest.min(span.end - span.start);
            let snippet = Snippet::source(line).line_start(before.matches('\n').count() + 1);
            Some(snippet.path(&source.name).annotation(AnnotationKind::Primary.span(caret)))
        });
        let group = Level::ERROR
            .primary_title(message)
            .elements(snippet)
            .elements(help.iter().map(|help| Level::HELP.message(help)));
        if colour { Renderer::styled() } else { Renderer::plain() }.render(&[group])
    }
}
