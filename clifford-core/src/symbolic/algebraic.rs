//! Decides whether an algebraic number is zero, from its digits.
//!
//! Write it as `a / b`, with algebraic integers whose conjugates are at most `u` and `l` in size.
//! The product of the conjugates of `a` is an integer. So with a degree of at most `d`, a number
//! that is not zero is at least `1 / (u^(d - 1) l)` (Burnikel, Funke, Mehlhorn, Schirra and Schmitt).

use alloc::collections::BTreeMap;
use std::collections::HashMap;

use dashu_int::ops::Gcd;

use super::atom::Atom;
use super::monomial::Variable;
use super::polynomial::Polynomial;
use super::precision::{log_size, log_sum};
use super::{Expr, Symbol, numeric};

/// One operation on longer numbers could not be interrupted in good time.
const MAX_BITS: f64 = 16384.0;

/// Whether a polynomial in algebraic atoms is zero, or `None` if that takes too many digits.
pub(super) fn is_zero(polynomial: &Polynomial) -> Option<bool> {
    if polynomial.terms().len() < 2 {
        return Some(polynomial.is_zero());
    }
    let mut tower = Tower { atoms: BTreeMap::new(), roots: HashMap::new(), unity: 1 };
    let Height { above, below } = tower.polynomial(polynomial)?;
    let degree = tower.roots.values().map(|&index| index as f64).product::<f64>()
        * totient(tower.unity) as f64;
    let least = -(above.max(0.0) * (degree - 1.0) + below) - 1.0;
    let mut bits = 128.0f64;
    loop {
        match numeric::is_below(polynomial, least, bits as usize) {
            None if bits < MAX_BITS => {
                bits = (4.0 * bits).max(64.0 - least).min(8.0 * bits).min(MAX_BITS)
            }
            verdict => return verdict,
        }
    }
}

/// The binary logarithms of `u` and `l`.
#[derive(Clone, Copy, Default)]
struct Height {
    above: f64,
    below: f64,
}

/// The atoms that a number is built from.
struct Tower {
    atoms: BTreeMap<Variable, Height>,
    /// For each radicand, the index of a root of which its others are powers.
    roots: HashMap<Expr, u64>,
    /// Every root of unity is a power of one of this order.
    unity: u64,
}

impl Tower {
    fn polynomial(&mut self, polynomial: &Polynomial) -> Option<Height> {
        let mut below = 0.0;
        for (variable, degree) in polynomial.degrees() {
            below += self.atom(variable)?.below * f64::from(degree);
        }
        let term = |(monomial, value): &super::polynomial::Term| {
            let factor = |(v, k): (Variable, u32)| {
                (self.atoms[&v].above - self.atoms[&v].below) * f64::from(k)
            };
            log_size(value) + below + monomial.factors().map(factor).sum::<f64>()
        };
        let above = polynomial.terms().iter().map(term).reduce(|a, b| log_sum([a, b]))?;
        Some(Height { above, below })
    }

    fn quotient(&mut self, x: &Expr) -> Option<Height> {
        let quotient = x.quotient();
        let (top, bottom) =
            (self.polynomial(&quotient.numerator)?, self.polynomial(&quotient.denominator())?);
        Some(Height { above: top.above + bottom.below, below: top.below + bottom.above })
    }

    fn atom(&mut self, variable: Variable) -> Option<Height> {
        if let Some(&known) = self.atoms.get(&variable) {
            return Some(known);
        }
        let height = match &Symbol::from_id(variable).details()?.atom {
            atom if atom.is_unit() => self.root_of_unity(4)?,
            Atom::Exp { scale, .. } => {
                self.root_of_unity(u64::try_from(scale.denominator().to_i64()?).ok()? * 2)?
            }
            Atom::Root { base, index } => {
                widen(self.roots.entry(base.clone()).or_insert(1), (*index).into())?;
                let (Height { above, below }, index) = (self.quotient(base)?, f64::from(*index));
                Height { above: (above + below * (index - 1.0)) / index, below }
            }
            Atom::Abs(x) => self.quotient(x)?,
            _ => return None,
        };
        self.atoms.insert(variable, height);
        Some(height)
    }

    fn root_of_unity(&mut self, order: u64) -> Option<Height> {
        widen(&mut self.unity, order)?;
        Some(Height::default())
    }
}

/// Makes `multiple` one of `factor` too, unless it would be far past any use.
fn widen(multiple: &mut u64, factor: u64) -> Option<()> {
    *multiple =
        (*multiple / (*multiple).gcd(factor)).checked_mul(factor).filter(|&n| n < 1 << 32)?;
    Some(())
}

/// The degree of a root of unity of this order.
fn totient(order: u64) -> u64 {
    let primes = super::factors::primes(&Expr::from(order as i64));
    let primes = primes.into_iter().filter_map(|prime| prime.0.to_i64());
    primes.fold(order, |count, prime| count / prime as u64 * (prime as u64 - 1))
}
