//! Writes LaTeX, for mathematics mode. It needs no package.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;

use super::names::Label;
#[cfg(feature = "symbolic")]
use crate::symbolic::{Expr, Index, Symbol};

pub(super) fn sum<'a, T: Display + 'static>(
    terms: impl Iterator<Item = (Vec<Label>, &'a T)>,
) -> String {
    let mut out = String::new();
    for (labels, value) in terms {
        let text = scalar(value);
        let (negative, factor) = match text.strip_prefix('-') {
            _ if is_sum(&text) && !labels.is_empty() => (false, format!("\\left({text}\\right)")),
            Some(magnitude) => (true, magnitude.into()),
            None => (false, text),
        };
        out += [["", "-"], [" + ", " - "]][usize::from(!out.is_empty())][usize::from(negative)];
        if factor != "1" || labels.is_empty() {
            out += &factor;
            out += if labels.is_empty() { "" } else { " " };
        }
        let generator = |label: &Label| match label {
            Label::Generator(generator) => format!("e_{{{}}}", generator + 1),
            Label::Letter(letter) => format!("e_{{{letter}}}"),
        };
        out += &labels.iter().map(generator).collect::<Vec<_>>().join(" \\wedge ");
    }
    if out.is_empty() { "0".into() } else { out }
}

fn is_sum(text: &str) -> bool {
    let mut depth = 0;
    text.char_indices().any(|(place, c)| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        depth == 0 && place > 0 && matches!(c, '+' | '-')
    })
}

fn scalar<T: Display + 'static>(value: &T) -> String {
    #[cfg(feature = "symbolic")]
    if let Some(symbolic) = crate::scalar::probe::as_type::<Expr>(value) {
        return symbolic.to_text(super::Notation::Latex);
    }
    let text = value.to_string();
    let (sign, magnitude) = text.split_at(usize::from(text.starts_with('-')));
    let is_integer = |text: &str| text.bytes().all(|c| c.is_ascii_digit());
    match magnitude.split_once('/') {
        Some((top, bottom)) if is_integer(top) && is_integer(bottom) => {
            format!("{sign}\\frac{{{top}}}{{{bottom}}}")
        }
        _ if magnitude == "inf" => format!("{sign}\\infty"),
        _ => escaped(&text),
    }
}

fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => "\\backslash{}".into(),
        '^' => "\\hat{}".into(),
        '~' => "\\sim{}".into(),
        _ => c.into(),
    };
    text.chars().map(escape).collect()
}

/// `alpha` and `α` are `\alpha`, `g12` and `g_12` are `g_{12}` and `B[1,j]` is `B_{1,j}`.
#[cfg(feature = "symbolic")]
pub(crate) fn symbol(symbol: Symbol) -> String {
    const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi \
        pi rho sigma tau upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon \
        Phi Psi Omega";
    const LETTERS: &str = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΥΦΨΩ";
    let (stem, subscript) = match symbol.indices() {
        [] => {
            let (stem, digits) = super::names::split_digits(symbol.name());
            let short =
                stem.strip_suffix('_').filter(|rest| !rest.is_empty() && !digits.is_empty());
            (short.unwrap_or(stem), digits.to_string())
        }
        indices => {
            let index = |index: &Index| match *index {
                Index::Number(number) => number.to_string(),
                Index::Name(name) => self::symbol(name),
            };
            (symbol.name(), indices.iter().map(index).collect::<Vec<_>>().join(","))
        }
    };
    let command = |c: char| match LETTERS.chars().zip(GREEK.split(' ')).find(|pair| pair.0 == c) {
        Some((_, name)) => format!("{{\\{name}}}"),
        None => escaped(c.encode_utf8(&mut [0; 4])),
    };
    let spelled: String = stem.chars().map(command).collect();
    let stem = match stem.chars().count() {
        1 => spelled,
        _ if GREEK.split(' ').any(|letter| letter == stem) => format!("\\{stem}"),
        _ => format!("\\mathit{{{spelled}}}"),
    };
    if subscript.is_empty() { stem } else { format!("{stem}_{{{subscript}}}") }
}
