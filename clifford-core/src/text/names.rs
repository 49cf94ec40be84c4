//! The names of monomials: `Id`, `e12`, `e1we2` and `e3wei`.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use crate::Blade;
#[cfg(feature = "symbolic")]
use crate::symbolic::{Index, Symbol};

/// One generator of a monomial.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Label {
    /// Counted from 0.
    Generator(usize),
    Letter(char),
}

impl Label {
    pub(super) fn generator(self) -> Option<usize> {
        match self {
            Self::Generator(generator) => Some(generator),
            Self::Letter(_) => None,
        }
    }

    #[cfg(feature = "symbolic")]
    pub(crate) fn index(self) -> Result<Index, crate::Error> {
        match self {
            Self::Generator(generator) => Ok(Index::of_generator(generator)),
            Self::Letter(letter) => Symbol::new(letter.encode_utf8(&mut [0; 4])).map(Index::Name),
        }
    }
}

pub(super) fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

#[cfg(feature = "symbolic")]
pub(crate) fn is_name(text: &str) -> bool {
    text.starts_with(|c: char| c.is_alphabetic() || c == '_') && text.chars().all(is_in_name)
}

/// `x12` as `x` and `12`.
#[cfg(feature = "symbolic")]
pub(crate) fn split_digits(name: &str) -> (&str, &str) {
    name.split_at(name.trim_end_matches(|c: char| c.is_ascii_digit()).len())
}

/// The factors of a name that has the shape of a monomial, such as `e12` and `ei` of `e12wei`.
fn factors(name: &str) -> Option<Vec<&str>> {
    let mut factors = Vec::new();
    let mut rest = name;
    if name == "Id" {
        return Some(factors);
    }
    loop {
        let index = rest.strip_prefix('e')?;
        let digits = index.bytes().take_while(|c| c.is_ascii_digit() || *c == b'_').count();
        let letters = usize::from(index.starts_with(|c: char| c.is_ascii_alphabetic()));
        let (factor, after) = rest.split_at(1 + Some(digits + letters).filter(|&len| len > 0)?);
        factors.push(factor);
        if after.is_empty() {
            return Some(factors);
        }
        rest = after.strip_prefix('w')?;
    }
}

/// Whether `name` has the shape of a monomial, even a faulty one such as `e0`.
pub(crate) fn is_monomial(name: &str) -> bool {
    factors(name).is_some()
}

/// The generators of a monomial, in an order that has its sign.
pub(crate) fn labels(name: &str) -> Option<Vec<Label>> {
    let mut labels = Vec::new();
    for factor in factors(name)? {
        if let Some(letter) = factor[1..].chars().next().filter(char::is_ascii_alphabetic) {
            labels.push(Label::Letter(letter));
            continue;
        }
        let (negative, blade) = Blade::parse_oriented(factor).ok()?;
        let first = labels.len();
        labels.extend(blade.generators().map(Label::Generator));
        if negative {
            labels.swap(first, first + 1);
        }
    }
    Some(labels)
}

/// `e12` or, with letters, `e1wei`. The scalar has no name.
pub(super) fn compact(labels: &[Label]) -> Option<String> {
    let bits: Option<u64> = labels.iter().map(|label| Some(1 << label.generator()?)).sum();
    match bits {
        Some(0) => None,
        Some(bits) => Some(Blade::from_bits(bits).to_string()),
        None => Some(wedge(labels)),
    }
}

/// `Id` or `e1we2`.
pub(super) fn wedge(labels: &[Label]) -> String {
    let factor = |label: &Label| match *label {
        Label::Generator(generator) => Blade::from_bits(1 << generator).to_string(),
        Label::Letter(letter) => format!("e{letter}"),
    };
    let factors: Vec<String> = labels.iter().map(factor).collect();
    if factors.is_empty() { Blade::SCALAR.to_string() } else { factors.join("w") }
}
