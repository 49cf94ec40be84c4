//! Parses and expands a formula of numbers, symbols and monomials.

use alloc::format;
use alloc::vec::Vec;
use core::str::FromStr;

use num_traits::One;

use super::cursor::{BAD_MONOMIAL, Cursor};
use super::names;
use crate::symbolic::{Budget, Expr, Index, IndexedMultivector, Symbol};
use crate::{Error, Multivector};

impl FromStr for Expr {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Ok(parse(text, Wanted::Scalar)?.scalar_part())
    }
}

impl FromStr for IndexedMultivector {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        parse(text, Wanted::Indexed)
    }
}

pub(super) fn numbered(text: &str) -> Result<Multivector<Expr>, Error> {
    Ok(parse(text, Wanted::Numbered)?.to_multivector().unwrap_or_default())
}

/// The type that the text is read as.
#[derive(PartialEq)]
enum Wanted {
    Scalar,
    Numbered,
    Indexed,
}

fn parse(text: &str, wanted: Wanted) -> Result<IndexedMultivector, Error> {
    let mut parser = Parser { cursor: Cursor::new(text)?, wanted };
    let memory = text.len().saturating_mul(256).saturating_add(64 << 20);
    let budget = Budget::new().memory(memory).steps(20_000_000 + 64 * text.len() as u64);
    match budget.run(|| parser.sum()) {
        Ok(value) => parser.cursor.finish().map(|()| value),
        Err(error @ Error::Parse { .. }) => Err(error),
        Err(error) => Err(parser.cursor.error(error)),
    }
}

struct Parser<'a> {
    cursor: Cursor<'a>,
    wanted: Wanted,
}

type Outcome = Result<IndexedMultivector, Error>;

impl Parser<'_> {
    /// The sign between two terms is left to the second.
    fn sum(&mut self) -> Outcome {
        let mut more = true;
        core::iter::from_fn(|| {
            let term = more.then(|| self.term())?;
            more = self.cursor.rest().starts_with(['+', '-', '−']);
            Some(term)
        })
        .sum()
    }

    fn term(&mut self) -> Outcome {
        let mut product = self.power()?;
        loop {
            let divides = self.cursor.eat('/');
            if !divides && !self.cursor.eat('*') {
                return Ok(product);
            }
            let start = self.cursor.rest();
            let factor = self.power()?;
            let next = match (factor.to_scalar(), divides) {
                (Some(scalar), false) => Ok(product * scalar),
                (Some(scalar), true) => {
                    let inverse = Expr::one().over(&scalar);
                    inverse.map(|inverse| product * inverse).map_err(|_| "division by zero")
                }
                (None, true) => Err("only a scalar can divide"),
                (None, false) => product.to_scalar().map(|scalar| factor * scalar).ok_or(
                    "the product of two monomials needs a form; their wedge is written `e1we2`",
                ),
            };
            product = next.map_err(|reason| self.cursor.error_at(start, reason))?;
        }
    }

    fn power(&mut self) -> Outcome {
        let negative = self.cursor.signs() == Some(true);
        let mut value = self.atom()?;
        let caret = self.cursor.rest();
        if self.cursor.eat('^') {
            let reason = "only a scalar has powers; a wedge is written `e1we2`";
            let base = value.to_scalar().ok_or_else(|| self.cursor.error_at(caret, reason))?;
            let start = self.cursor.rest();
            let sign = if self.cursor.signs() == Some(true) { -1 } else { 1 };
            let fits = |x: &Expr| x.is_number() && x.numerator().to_i64().is_some();
            let exponent = (self.atom()? * sign.into()).to_scalar().filter(fits);
            let reason = "expected an integer exponent of at most 64 bits, or a fraction";
            let exponent = exponent.ok_or_else(|| self.cursor.error_at(start, reason))?;
            value =
                base.power(&exponent).map_err(|error| self.cursor.error_at(start, error))?.into();
        }
        Ok(if negative { -value } else { value })
    }

    fn atom(&mut self) -> Outcome {
        if self.cursor.open()? {
            let inner = self.sum()?;
            return self.cursor.close().map(|()| inner);
        }
        let word = self.cursor.word();
        if !names::is_name(word) {
            if self.wanted != Wanted::Scalar {
                self.cursor.check_exponent()?;
            }
            return self.number().map(Into::into);
        }
        let is_called = self.cursor.rest()[word.len()..].starts_with('(');
        if let Some(function) = function(word).filter(|_| is_called) {
            let start = self.cursor.rest();
            self.cursor.take(word.len());
            let argument = self.atom()?.to_scalar();
            let reason = "this function needs a scalar";
            let value = function(&argument.ok_or_else(|| self.cursor.error_at(start, reason))?);
            return value.map(Into::into).map_err(|error| self.cursor.error_at(start, error));
        }
        let Some(monomial) = IndexedMultivector::from_name(word) else {
            return Ok(Expr::from(self.symbol()?).into());
        };
        let monomial = monomial.map_err(|_| self.cursor.error(BAD_MONOMIAL))?;
        if self.wanted == Wanted::Scalar && monomial.to_scalar().is_none() {
            return Err(self.cursor.error("expected a scalar, not a monomial"));
        } else if self.wanted == Wanted::Numbered && monomial.to_multivector().is_none() {
            return Err(self.cursor.error("a letter for an index needs an `IndexedMultivector`"));
        }
        self.cursor.take(word.len());
        Ok(monomial)
    }

    fn number(&mut self) -> Result<Expr, Error> {
        let start = self.cursor.rest();
        let (whole, rest) = split_digits(start);
        let (fraction, rest) = rest.strip_prefix('.').map_or(("", rest), split_digits);
        if whole.is_empty() && fraction.is_empty() {
            return Err(self.cursor.error("expected a number, a name or `(`"));
        }
        let (exponent, rest) = split_exponent(rest).unwrap_or((0, rest));
        let exponent = exponent.saturating_sub(fraction.len() as i64);
        let number = Expr::from_decimal(&format!("{whole}{fraction}"), exponent);
        self.cursor.take(start.len() - rest.len());
        number.map_err(|error| self.cursor.error_at(start, error))
    }

    fn symbol(&mut self) -> Result<Symbol, Error> {
        let start = self.cursor.rest();
        let name = self.cursor.take(self.cursor.word().len());
        let mut indices = Vec::new();
        if self.cursor.eat('[') {
            indices.push(self.index()?);
            while self.cursor.eat(',') {
                indices.push(self.index()?);
            }
            if !self.cursor.eat(']') {
                return Err(self.cursor.error("expected `,` or `]`"));
            }
        }
        Symbol::indexed(name, indices).map_err(|error| self.cursor.error_at(start, error))
    }

    fn index(&mut self) -> Result<Index, Error> {
        let word = self.cursor.word();
        let index = word.parse().map(Index::Number).or_else(|_| Symbol::new(word).map(Index::Name));
        let reason = "expected an index: a name, or a whole number of at most 32 bits";
        let index = index.map_err(|_| self.cursor.error(reason))?;
        self.cursor.take(word.len());
        Ok(index)
    }
}

type Function = fn(&Expr) -> Result<Expr, Error>;

fn function(name: &str) -> Option<Function> {
    Some(match name {
        "sqrt" => Expr::sqrt,
        "abs" => Expr::abs,
        "exp" => Expr::exp,
        "ln" => Expr::ln,
        "sin" => Expr::sin,
        "cos" => Expr::cos,
        "tan" => Expr::tan,
        "sinh" => Expr::sinh,
        "cosh" => Expr::cosh,
        "tanh" => Expr::tanh,
        _ => return None,
    })
}

fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

/// Reads `e-3`. One too large for its type becomes the largest, which is refused later.
fn split_exponent(text: &str) -> Option<(i64, &str)> {
    let signed = text.strip_prefix(['e', 'E'])?;
    let (digits, rest) = split_digits(signed.strip_prefix(['+', '-', '−']).unwrap_or(signed));
    let magnitude = Some(digits).filter(|digits| !digits.is_empty())?.parse().unwrap_or(i64::MAX);
    Some((if signed.starts_with(['-', '−']) { -magnitude } else { magnitude }, rest))
}
