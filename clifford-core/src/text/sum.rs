//! Parses a sum of terms whose coefficients only the scalar's own `FromStr` understands.

use alloc::format;
use alloc::vec::Vec;
use core::str::FromStr;

use super::cursor::{BAD_MONOMIAL, Cursor};
use super::names;
use crate::scalar::signed;
use crate::{Blade, Error, Multivector, Ring};

pub(super) fn parse<T: Ring + FromStr>(text: &str) -> Result<Multivector<T>, Error> {
    let mut cursor = Cursor::new(text)?;
    let mut terms = Vec::new();
    let mut sign = Some(cursor.signs().unwrap_or(false));
    while let Some(negative) = sign {
        terms.extend(term(&mut cursor, negative)?);
        sign = cursor.signs();
    }
    cursor.finish()?;
    Ok(terms.into_iter().collect())
}

/// `None` for a monomial that repeats a generator.
fn term<T: Ring + FromStr>(
    cursor: &mut Cursor<'_>,
    negative: bool,
) -> Result<Option<(Blade, T)>, Error> {
    cursor.check_exponent()?;
    let start = cursor.rest();
    let named = names::is_monomial(cursor.word());
    let bracketed = cursor.open()?;
    let coefficient = if named { None } else { Some(coefficient(cursor, bracketed)) };
    if bracketed {
        cursor.close()?;
    }
    let oriented =
        if named || cursor.eat('*') { monomial(cursor)? } else { Some((false, Blade::SCALAR)) };
    let negative = negative ^ oriented.is_some_and(|(swapped, _)| swapped);
    let value = match coefficient.map(|text| text.trim().replace('−', "-")) {
        None => Some(signed(negative, T::from_integer(1))),
        Some(text) if text.is_empty() => None,
        // The least integer has no positive counterpart, so the sign goes with the digits.
        Some(text) if negative && !bracketed => format!("-{text}").parse().ok(),
        Some(text) => text.parse().ok().map(|value| signed(negative, value)),
    };
    let reason = "expected a monomial, or a coefficient that the scalar type can hold";
    let value = value.ok_or_else(|| cursor.error_at(start, reason))?;
    Ok(oriented.map(|(_, blade)| (blade, value)))
}

/// The text up to the closing parenthesis, or else up to the next operator.
fn coefficient<'a>(cursor: &mut Cursor<'a>, bracketed: bool) -> &'a str {
    let (mut depth, mut before) = (0usize, [' '; 2]);
    let ends = |c: char| {
        let in_exponent = matches!(before, ['0'..='9' | '.', 'e' | 'E']);
        before = [before[1], c];
        match c {
            '(' | '[' => depth += 1,
            ')' | ']' if depth > 0 => depth -= 1,
            ')' => return true,
            '+' | '-' | '−' if in_exponent => {}
            '+' | '-' | '−' | '*' => return depth == 0 && !bracketed,
            _ => {}
        }
        false
    };
    let rest = cursor.rest();
    cursor.take(rest.find(ends).unwrap_or(rest.len()))
}

fn monomial(cursor: &mut Cursor<'_>) -> Result<Option<(bool, Blade)>, Error> {
    let name = cursor.word();
    let labels = names::labels(name).ok_or_else(|| cursor.error(BAD_MONOMIAL))?;
    let generators: Option<Vec<usize>> = labels.iter().map(|label| label.generator()).collect();
    let generators = generators.ok_or_else(|| cursor.error("expected numbers for indices"))?;
    cursor.take(name.len());
    Ok(Blade::from_generators(generators))
}
