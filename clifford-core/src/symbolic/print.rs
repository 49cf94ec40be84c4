//! Writes an [`Expr`] in an order that depends only on its value.

use alloc::borrow::Cow;
use alloc::collections::BTreeMap;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::fmt::{self, Write};

use dashu_int::ops::{Gcd, UnsignedAbs};
use dashu_int::{IBig, Sign, UBig};

use super::expr::{Quotient, Value};
use super::polynomial::{Polynomial, cost};
use super::{Expr, Symbol, budget};
use crate::text::{Notation, latex};

/// A polynomial's terms by falling degree, and then by the names of their symbols.
struct Sorted<'a> {
    symbols: Vec<Symbol>,
    terms: Vec<(Vec<Factor>, &'a IBig)>,
}

/// A place in `symbols`, and an exponent.
type Factor = (usize, Reverse<u32>);

impl<'a> Sorted<'a> {
    fn new(polynomial: &'a Polynomial) -> Self {
        let mut symbols: Vec<Symbol> =
            polynomial.degrees().into_keys().map(Symbol::from_id).collect();
        symbols.sort_unstable();
        let place: BTreeMap<u32, usize> = symbols.iter().map(|s| s.id()).zip(0..).collect();
        let mut terms = Vec::new();
        for (monomial, coefficient) in polynomial.terms() {
            let mut factors: Vec<Factor> =
                monomial.factors().map(|(v, exponent)| (place[&v], Reverse(exponent))).collect();
            factors.sort_unstable();
            terms.push((factors, coefficient));
        }
        let degree = |factors: &[Factor]| factors.iter().map(|f| u64::from(f.1.0)).sum::<u64>();
        terms.sort_unstable_by(|a, b| degree(&b.0).cmp(&degree(&a.0)).then_with(|| a.0.cmp(&b.0)));
        Self { symbols, terms }
    }

    fn leads_negative(&self) -> bool {
        self.terms[0].1.sign() == Sign::Negative
    }

    /// Writes the terms, each multiplied by `sign` and divided by `divisor`.
    fn write(&self, out: &mut dyn Write, sign: Sign, divisor: &UBig, tex: bool) -> fmt::Result {
        for (k, (factors, coefficient)) in self.terms.iter().enumerate() {
            budget::spend(cost(coefficient));
            let negative = coefficient.sign() != sign;
            out.write_str([["", "-"], [" + ", " - "]][usize::from(k > 0)][usize::from(negative)])?;
            let magnitude = coefficient.unsigned_abs();
            let common = (&magnitude).gcd(divisor);
            let (top, bottom) = (magnitude / &common, divisor / common);
            let implied = top.is_one() && bottom.is_one() && !factors.is_empty();
            match (implied, bottom.is_one(), tex) {
                (true, ..) => {}
                (_, true, _) => write!(out, "{top}")?,
                (.., true) => write!(out, "\\frac{{{top}}}{{{bottom}}}")?,
                _ => write!(out, "{top}/{bottom}")?,
            }
            for (k, &(place, Reverse(exponent))) in factors.iter().enumerate() {
                if k > 0 || !implied {
                    out.write_char(if tex { ' ' } else { '*' })?;
                }
                match self.symbols[place] {
                    symbol if tex => out.write_str(&latex::symbol(symbol))?,
                    symbol => write!(out, "{symbol}")?,
                }
                match exponent {
                    1 => {}
                    _ if tex => write!(out, "^{{{exponent}}}")?,
                    _ => write!(out, "^{exponent}")?,
                }
            }
        }
        Ok(())
    }

    fn is_one_factor(&self) -> bool {
        matches!(&self.terms[..], [(factors, value)] if factors.len() == 1 && value.is_one())
    }
}

impl Expr {
    /// The quotient whose denominator has a positive first term in print.
    pub(super) fn as_written(&self) -> Cow<'_, Quotient> {
        let mut quotient = self.quotient();
        if quotient.denominator.as_ref().is_some_and(|d| Sorted::new(d).leads_negative()) {
            let Quotient { numerator, denominator } = quotient.to_mut();
            denominator.iter_mut().chain([numerator]).for_each(Polynomial::negate);
        }
        quotient
    }

    /// The text in a notation. Only [`Notation::Latex`] differs from `Display`.
    pub fn to_text(&self, notation: Notation) -> String {
        let mut text = String::new();
        match notation {
            Notation::Latex if self.write(&mut text, true).is_ok() => text,
            _ => self.to_string(),
        }
    }

    fn write(&self, out: &mut dyn Write, tex: bool) -> fmt::Result {
        if let Value::Small(integer, 1) = self.value {
            return write!(out, "{integer}");
        }
        let quotient = self.as_written();
        let (top, denominator) = (Sorted::new(&quotient.numerator), quotient.denominator());
        if let Some(number) = denominator.as_constant() {
            return top.write(out, Sign::Positive, &number.unsigned_abs(), tex);
        }
        let bottom = Sorted::new(&denominator);
        let sign = if top.leads_negative() { Sign::Negative } else { Sign::Positive };
        out.write_str(if top.leads_negative() { "-" } else { "" })?;
        let brackets = |needed| if needed { ["(", ")"] } else { ["", ""] };
        let (above, between, below) = match tex {
            true => (["\\frac{", "}"], "", ["{", "}"]),
            false => (brackets(top.terms.len() > 1), "/", brackets(!bottom.is_one_factor())),
        };
        out.write_str(above[0])?;
        top.write(out, sign, &UBig::ONE, tex)?;
        write!(out, "{}{between}{}", above[1], below[0])?;
        bottom.write(out, Sign::Positive, &UBig::ONE, tex)?;
        out.write_str(below[1])
    }
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, false)
    }
}

impl fmt::Debug for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, false)
    }
}
