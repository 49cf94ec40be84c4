//! A place in the text that is being parsed.

use alloc::string::ToString;
use core::fmt::Display;

use super::{MAX_DEPTH, MAX_LEN, names};
use crate::{Blade, Error};

pub(super) const BAD_MONOMIAL: &str =
    "expected a monomial such as `e12` or `e1we2`; the tenth generator is `e_10`";

pub(super) struct Cursor<'a> {
    text: &'a str,
    /// Never at white space.
    rest: &'a str,
    depth: usize,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(text: &'a str) -> Result<Self, Error> {
        if text.len() > MAX_LEN {
            return Err(Error::TooLarge { what: "bytes of text", limit: MAX_LEN as u64 });
        }
        Ok(Self { text, rest: text.trim_start_matches('\u{feff}').trim_start(), depth: 0 })
    }

    pub(super) fn rest(&self) -> &'a str {
        self.rest
    }

    /// Moves past `len` bytes, and returns them.
    pub(super) fn take(&mut self, len: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(len);
        self.rest = rest.trim_start();
        taken
    }

    /// Moves past `c` if it comes next. A typographic minus counts as `-`.
    pub(super) fn eat(&mut self, c: char) -> bool {
        let next = self.rest.chars().next().filter(|&next| next == c || (c, next) == ('-', '−'));
        next.map(|next| self.take(next.len_utf8())).is_some()
    }

    /// Moves past any signs: whether they make a minus, or `None` if there are none.
    pub(super) fn signs(&mut self) -> Option<bool> {
        let sign = || if self.eat('-') { Some(true) } else { self.eat('+').then_some(false) };
        core::iter::from_fn(sign).reduce(|a, b| a ^ b)
    }

    /// The letters and digits that come next.
    pub(super) fn word(&self) -> &'a str {
        &self.rest[..self.rest.find(|c| !names::is_in_name(c)).unwrap_or(self.rest.len())]
    }

    /// Moves past an opening parenthesis if one comes next.
    pub(super) fn open(&mut self) -> Result<bool, Error> {
        if self.depth == MAX_DEPTH && self.rest.starts_with('(') {
            let limit = MAX_DEPTH as u64;
            return Err(self.error(Error::TooLarge { what: "open parentheses", limit }));
        }
        let opened = self.eat('(');
        self.depth += usize::from(opened);
        Ok(opened)
    }

    pub(super) fn close(&mut self) -> Result<(), Error> {
        self.depth -= 1;
        if self.eat(')') { Ok(()) } else { Err(self.error("expected `)`")) }
    }

    /// Refuses a number such as `2e1` where it could as well mean `2*e1`.
    pub(super) fn check_exponent(&self) -> Result<(), Error> {
        let after = self.rest.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
        let name = &after[..after.find(|c| !names::is_in_name(c)).unwrap_or(after.len())];
        let digits = &self.rest[..self.rest.len() - after.len()];
        // In `2e3*e1` the number is a whole coefficient, but `2e3*x` could be `2*x*e3`.
        let factor = after[name.len()..].trim_start().strip_prefix('*').map(str::trim_start);
        let next = factor.and_then(|rest| rest.split(|c| !names::is_in_name(c)).next());
        if digits.is_empty()
            || next.is_some_and(names::is_monomial)
            || !name.starts_with('e')
            || Blade::parse_oriented(name).is_err()
        {
            return Ok(());
        }
        Err(self.error(format_args!(
            "write `{digits}*{name}` for a multiple of a monomial, or `E` for a power of ten"
        )))
    }

    pub(super) fn finish(&self) -> Result<(), Error> {
        if self.rest.is_empty() {
            Ok(())
        } else {
            Err(self.error("expected an operator or the end"))
        }
    }

    pub(super) fn error(&self, reason: impl Display) -> Error {
        self.error_at(self.rest, reason)
    }

    /// An error at an earlier value of [`Self::rest`].
    pub(super) fn error_at(&self, rest: &str, reason: impl Display) -> Error {
        let position = self.text[..self.text.len() - rest.len()].chars().count();
        Error::Parse { position, reason: reason.to_string() }
    }
}
