//! Writes a sum of terms the way one would by hand, without an allocator.

use core::fmt::{self, Alignment, Display, Formatter, Write};

/// Writes `7 - e1 + (1+2i)*e12`, or `0` for no terms. The scalar term has no name.
///
/// The formatter's precision goes to each coefficient. Its width pads the whole sum, which is
/// aligned to the right by default, as a number is.
pub(crate) fn write_sum(
    f: &mut Formatter<'_>,
    terms: impl Iterator<Item = (Option<impl Display>, impl Display)> + Clone,
) -> fmt::Result {
    let (precision, fill) = (f.precision(), f.fill());
    let mut padding = 0;
    if let Some(width) = f.width() {
        let mut shape = TextOutline::default();
        write_terms(&mut shape, terms.clone(), precision)?;
        padding = width.saturating_sub(shape.len);
    }
    let before = match f.align() {
        Some(Alignment::Left) => 0,
        Some(Alignment::Center) => padding / 2,
        Some(Alignment::Right) | None => padding,
    };
    (0..before).try_for_each(|_| f.write_char(fill))?;
    write_terms(f, terms, precision)?;
    (before..padding).try_for_each(|_| f.write_char(fill))
}

fn write_terms(
    f: &mut dyn Write,
    terms: impl Iterator<Item = (Option<impl Display>, impl Display)>,
    precision: Option<usize>,
) -> fmt::Result {
    let mut first = true;
    for (name, coefficient) in terms {
        let write = |out: &mut dyn Write| match precision {
            Some(digits) => write!(out, "{coefficient:.digits$}"),
            None => write!(out, "{coefficient}"),
        };
        let mut shape = TextOutline::default();
        write(&mut shape)?;
        let negative = shape.leading_minus && !shape.is_sum;
        f.write_str(match (first, negative) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        })?;
        let bracketed = shape.is_sum && (name.is_some() || !first);
        let implied = shape.is_unit() && name.is_some();
        if !implied {
            f.write_str(if bracketed { "(" } else { "" })?;
            write(&mut Unsigned { out: f, skip: negative })?;
            f.write_str(if bracketed { ")" } else { "" })?;
        }
        if let Some(name) = name {
            write!(f, "{}{name}", if implied { "" } else { "*" })?;
        }
        first = false;
    }
    if first { f.write_str("0") } else { Ok(()) }
}

/// What a text looks like.
#[derive(Default)]
struct TextOutline {
    len: usize,
    last: char,
    depth: usize,
    leading_minus: bool,
    is_sum: bool,
}

impl TextOutline {
    fn is_unit(&self) -> bool {
        self.last == '1' && self.len == 1 + usize::from(self.leading_minus)
    }
}

impl Write for TextOutline {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for c in text.chars() {
            match c {
                '-' if self.len == 0 => self.leading_minus = true,
                '+' | '-' if self.depth == 0 => self.is_sum = true,
                '(' | '[' => self.depth += 1,
                ')' | ']' => self.depth = self.depth.saturating_sub(1),
                _ => {}
            }
            self.len += 1;
            self.last = c;
        }
        Ok(())
    }
}

/// Passes text on without its leading minus sign; negating the value instead could overflow.
struct Unsigned<'a> {
    out: &'a mut dyn Write,
    skip: bool,
}

impl Write for Unsigned<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let rest = text.strip_prefix('-').filter(|_| self.skip);
        self.skip &= text.is_empty();
        self.out.write_str(rest.unwrap_or(text))
    }
}
