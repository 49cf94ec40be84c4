//! Writes an [`Expr`] in an order that depends only on its value.

use alloc::borrow::Cow;
use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::fmt::{self, Write};

use dashu_int::ops::{Gcd, UnsignedAbs};
use dashu_int::{IBig, Sign, UBig};

use super::atom::Atom;
use super::expr::{Quotient, Value};
use super::float::Rounding;
use super::monomial::Monomial;
use super::polynomial::{Polynomial, cost};
use super::precision::Decimal;
use super::{Expr, Symbol, budget};
use crate::text::{Notation, latex};

/// A polynomial's terms by falling degree, and then by the names of their symbols.
struct Sorted<'a> {
    symbols: Vec<Symbol>,
    terms: Vec<(Vec<Factor>, &'a IBig, &'a Monomial)>,
}

/// A place in `symbols`, and an exponent.
type Factor = (usize, Reverse<u32>);

#[derive(Clone, Copy, Default)]
struct Style {
    tex: bool,
    /// In a worksheet, `I` and `Pi` are reserved.
    in_worksheet: bool,
    /// Inside a function, `t/2` reads better than `1/2*t`.
    is_argument: bool,
}

fn write_power(out: &mut dyn Write, symbol: Symbol, exponent: u32, style: Style) -> fmt::Result {
    let (tex, in_worksheet) = (style.tex, style.in_worksheet);
    let mut power = exponent.to_string();
    match symbol.details().map(|details| &details.atom) {
        None if tex && in_worksheet && symbol.is_pi() => out.write_str("\\pi")?,
        None if tex => out.write_str(&latex::symbol(symbol))?,
        None => write!(out, "{symbol}")?,
        Some(atom) if atom.is_unit() && in_worksheet => out.write_char('I')?,
        Some(atom) => {
            let (argument, name) = (atom.argument(), atom.name());
            let share = atom.scale() * Expr::from(i64::from(exponent));
            let is_root = matches!(atom, Atom::Root { .. });
            let is_power = is_root && share != Expr::from(1) / Expr::from(2);
            let is_word = argument.to_symbol().is_some() || argument.to_i64().is_some();
            let (open, close) = match (name, tex) {
                _ if is_power && is_word => (String::new(), ""),
                (_, false) if is_power => ("(".into(), ")"),
                (_, true) if is_power => ("{\\left(".into(), "\\right)}"),
                (_, true) if is_root => ("\\sqrt{".into(), "}"),
                (_, false) if is_root => ("sqrt(".into(), ")"),
                ("abs", true) => ("{\\left|".into(), "\\right|}"),
                (_, true) => (format!("\\{name}{{\\left("), "\\right)}"),
                (_, false) => (format!("{name}("), ")"),
            };
            let is_grouped = tex && is_power && is_word;
            write!(out, "{}{open}", if is_grouped { "{" } else { "" })?;
            argument.write(out, Style { is_argument: true, ..style })?;
            write!(out, "{close}{}", if is_grouped { "}" } else { "" })?;
            match (is_power, tex) {
                (true, true) => power = share.to_string(),
                (true, false) => power = format!("({share})"),
                _ if is_root => power = "1".into(),
                _ => {}
            }
        }
    }
    match &*power {
        "1" => Ok(()),
        _ if tex => write!(out, "^{{{power}}}"),
        _ => write!(out, "^{power}"),
    }
}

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
            terms.push((factors, coefficient, monomial));
        }
        let degree = |factors: &[Factor]| factors.iter().map(|f| u64::from(f.1.0)).sum::<u64>();
        terms.sort_unstable_by(|a, b| degree(&b.0).cmp(&degree(&a.0)).then_with(|| a.0.cmp(&b.0)));
        Self { symbols, terms }
    }

    fn leads_negative(&self) -> bool {
        self.terms[0].1.sign() == Sign::Negative
    }

    /// Writes the terms, each multiplied by `sign` and divided by `divisor`.
    fn write(
        &self,
        out: &mut dyn Write,
        sign: Sign,
        divisor: &UBig,
        rounding: &dyn Fn(&Monomial) -> Option<Rounding>,
        style: Style,
    ) -> fmt::Result {
        let tex = style.tex;
        for (k, (factors, coefficient, monomial)) in self.terms.iter().enumerate() {
            budget::spend(cost(coefficient));
            let negative = coefficient.sign() != sign;
            out.write_str([["", "-"], [" + ", " - "]][usize::from(k > 0)][usize::from(negative)])?;
            let magnitude = coefficient.unsigned_abs();
            let common = (&magnitude).gcd(divisor);
            let (top, bottom) = (magnitude / &common, divisor / common);
            let is_function = |factor: &Factor| {
                !Expr::from(self.symbols[factor.0]).is_constant()
                    && self.symbols[factor.0].details().is_some()
            };
            // The float in `cos(0.5*t)` needs no other before it.
            let is_implied = top == bottom && factors.iter().any(is_function);
            let decimal = rounding(monomial).filter(|_| !is_implied).map(|rounding| {
                let [top, bottom] = [&top, &bottom].map(|x| Polynomial::constant(x.clone()));
                shown(&Expr::from_coprime(top, Some(bottom)), rounding).text(tex)
            });
            let divides_last = style.is_argument && !tex && decimal.is_none() && !bottom.is_one();
            let number = match decimal {
                Some(decimal) => decimal,
                None if bottom.is_one() || divides_last => top.to_string(),
                None if tex => format!("\\frac{{{top}}}{{{bottom}}}"),
                None => format!("{top}/{bottom}"),
            };
            let implied = number == "1" && !factors.is_empty();
            out.write_str(if implied { "" } else { &number })?;
            for (k, &(place, Reverse(exponent))) in factors.iter().enumerate() {
                if k > 0 || !implied {
                    out.write_char(if tex { ' ' } else { '*' })?;
                }
                write_power(out, self.symbols[place], exponent, style)?;
            }
            if divides_last {
                write!(out, "/{bottom}")?;
            }
        }
        Ok(())
    }

    fn is_one_factor(&self, divisor: &UBig) -> bool {
        matches!(&self.terms[..], [(factors, value, _)] if factors.len() == 1 && value.unsigned_abs() == *divisor)
    }
}

/// The digits of a float. One that has lost none is shown whole, if it is a decimal of some length.
fn shown(number: &Expr, rounding: Rounding) -> Decimal {
    let whole =
        rounding.is_exact().then(|| Decimal::of(number, 2 * rounding.precision.digits() + 16));
    whole
        .filter(|whole| whole.value() == *number)
        .unwrap_or_else(|| rounding.precision.round(number))
}

/// A value as it is read, and which of its terms are floats.
#[derive(Default)]
struct Layout {
    value: Expr,
    terms: BTreeMap<Monomial, Rounding>,
    /// For every term above the line, and for those below it.
    all: [Option<Rounding>; 2],
}

impl Layout {
    fn of(x: &Expr) -> Self {
        let readable = |x: Expr| if x.has_atoms() { x.readable().exact() } else { x };
        let Some(float) = x.float() else {
            return Self { value: readable(x.exact()), ..Self::default() };
        };
        let kind = |x: Option<Rounding>| x.map(|x| (x.precision, x.is_exact()));
        let mut kinds: Vec<(Option<Rounding>, Vec<Expr>)> = Vec::new();
        for summand in &float.top {
            let place = kinds.iter().position(|known| kind(known.0) == kind(summand.rounding));
            let place = place.unwrap_or(kinds.len());
            kinds.extend((place == kinds.len()).then(|| (summand.rounding, Vec::new())));
            kinds[place].1.push(&summand.unit * &summand.value);
        }
        if kinds.len() > 1 && float.bottom.is_none() {
            let parts = kinds.into_iter().map(|x| (x.0, readable(x.1.into_iter().sum())));
            let parts: Vec<_> = parts.collect();
            let is_plain =
                |x: &Expr| x.quotient().denominator().terms().len() == 1 && !x.has_root_below();
            if parts.iter().all(|part| is_plain(&part.1)) {
                let value: Expr = parts.iter().map(|part| part.1.clone()).sum();
                let mut terms = BTreeMap::new();
                for (rounding, part) in parts.into_iter().filter_map(|x| Some((x.0?, x.1))) {
                    let above = (part * value.denominator()).into_quotient().numerator;
                    terms.extend(above.terms().iter().map(|term| (term.0.clone(), rounding)));
                }
                return Self { value, terms, all: [None; 2] };
            }
        }
        let all = [float.relative(), float.relative().filter(|_| !float.has_exact_bottom())];
        Self { value: readable(x.exact()), terms: BTreeMap::new(), all }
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

    /// Whether the first term of the numerator is negative, in the order of print.
    pub(super) fn is_written_negative(&self) -> bool {
        match self.value {
            Value::Small(numerator, _) => numerator < 0,
            Value::General(_) => Sorted::new(&self.as_written().numerator).leads_negative(),
        }
    }

    /// The calculator's text, with `I` for the imaginary unit.
    #[doc(hidden)]
    pub fn to_worksheet_text(&self, notation: Notation) -> String {
        let (mut text, tex) = (String::new(), notation == Notation::Latex);
        let style = Style { tex, in_worksheet: true, is_argument: false };
        self.write(&mut text, style).map_or_else(|_| self.to_string(), |()| text)
    }

    /// The text in a notation. Only [`Notation::Latex`] differs from `Display`.
    pub fn to_text(&self, notation: Notation) -> String {
        let mut text = String::new();
        match notation {
            Notation::Latex
                if self.write(&mut text, Style { tex: true, ..Style::default() }).is_ok() =>
            {
                text
            }
            _ => self.to_string(),
        }
    }

    fn write(&self, out: &mut dyn Write, style: Style) -> fmt::Result {
        if let Value::Small(integer, 1) = self.value
            && (integer == 0 || self.float().is_none())
        {
            return write!(out, "{integer}");
        }
        let Layout { value, terms, all } = Layout::of(self);
        if value.is_literal_zero() {
            return out.write_char('0');
        }
        let (quotient, tex) = (value.as_written(), style.tex);
        let (top, denominator) = (Sorted::new(&quotient.numerator), quotient.denominator());
        let rounding = |monomial: &Monomial| all[0].or_else(|| terms.get(monomial).copied());
        if let Some(number) = denominator.as_constant() {
            return top.write(out, Sign::Positive, &number.unsigned_abs(), &rounding, style);
        }
        let bottom = Sorted::new(&denominator);
        let divisor = match (self.float(), all[1]) {
            (None, _) => UBig::ONE,
            (_, None) => denominator.content(),
            _ => bottom.terms[0].1.unsigned_abs(),
        };
        let below_rounding = |monomial: &Monomial| all[1].filter(|_| monomial != bottom.terms[0].2);
        let sign = if top.leads_negative() { Sign::Negative } else { Sign::Positive };
        out.write_str(if top.leads_negative() { "-" } else { "" })?;
        let brackets = |needed| if needed { ["(", ")"] } else { ["", ""] };
        let (above, between, below) = match tex {
            true => (["\\frac{", "}"], "", ["{", "}"]),
            false => {
                (brackets(top.terms.len() > 1), "/", brackets(!bottom.is_one_factor(&divisor)))
            }
        };
        out.write_str(above[0])?;
        top.write(out, sign, &divisor, &rounding, style)?;
        write!(out, "{}{between}{}", above[1], below[0])?;
        bottom.write(out, Sign::Positive, &divisor, &below_rounding, style)?;
        out.write_str(below[1])
    }
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, Style::default())
    }
}

impl fmt::Debug for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, Style::default())
    }
}
