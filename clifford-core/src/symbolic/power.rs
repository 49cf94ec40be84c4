//! Powers of polynomials, and the refusal of those that are too large.

use super::modular::Prime;
use super::monomial::Variable;
use super::polynomial::{Polynomial, Term};
use super::{Expr, Symbol, balanced, budget};
use crate::Error;
use crate::elimination::{Echelon, Row};

const MAX_BYTES: u64 = 1 << 30;
/// The terms of a base that the estimate looks at.
const MAX_SAMPLE: usize = 512;

/// Refuses a power that would pass a limit.
pub(super) fn check(base: &Polynomial, exponent: u64) -> Result<(), Error> {
    // A high power of an exponential is spread over several variables.
    let bounded = base.degrees().into_iter().filter(|x| {
        !Symbol::is_atom_id(x.0) || !Expr::from(Symbol::from_id(x.0)).has_exponentials()
    });
    let degree = u64::from(bounded.map(|x| x.1).max().unwrap_or(0));
    if degree.saturating_mul(exponent) > Expr::MAX_DEGREE.into() {
        return Err(Expr::DEGREE_TOO_HIGH);
    }
    let bits = (base.bits().saturating_sub(1) as u64).saturating_mul(exponent);
    if bits >= Expr::MAX_BITS as u64 {
        return Err(Expr::TOO_MANY_BITS);
    }
    // Half of a budget is for the copies that a sum makes on the way.
    let limit = budget::memory_limit().map_or(MAX_BYTES, |bytes| MAX_BYTES.min(bytes as u64 / 2));
    // The monomials fill at least a simplex, and their coefficients grow as multinomial ones do.
    let is_too_large = |dimension: usize| {
        let sides = 1..=dimension as u64;
        let terms = sides.fold(1.0, |terms, k| terms * (exponent + k) as f64 / k as f64);
        let digits = exponent * u64::from((dimension + 1).ilog2()) / 12;
        dimension > 0 && terms * (2 * (size_of::<Term>() as u64 + digits)) as f64 > limit as f64
    };
    let terms = &base.terms()[..base.terms().len().min(MAX_SAMPLE)];
    if exponent > 1 && is_too_large(terms.len().saturating_sub(1)) && is_too_large(dimension(terms))
    {
        return Err(Error::TooLarge { what: "bytes in a power", limit });
    }
    Ok(())
}

/// The dimension of the space that the exponents of the terms span, as points.
fn dimension(terms: &[Term]) -> usize {
    let mut echelon = Echelon::<Variable, (), _, _>::new(Prime::MERSENNE);
    for (monomial, _) in terms {
        budget::spend(echelon.rows().len());
        // One more coordinate, which is always 1, makes the points vectors.
        let coordinates = monomial.factors().chain([(Variable::MAX, 1)]);
        echelon.insert(Row::new(coordinates.map(|(v, e)| (v, u64::from(e))), []));
    }
    echelon.rows().len().saturating_sub(1)
}

/// A positive power that has passed [`check`].
pub(super) fn power(base: &Polynomial, exponent: u64) -> Polynomial {
    let [first, rest @ ..] = base.terms() else { return base.clone() };
    let first = Polynomial::term(first.0.clone(), first.1.clone());
    let mut factor = (0..exponent.ilog2()).rev().fold(first.clone(), |power, bit| {
        let square = &power * &power;
        if exponent >> bit & 1 == 1 { &square * &first } else { square }
    });
    if rest.is_empty() {
        return factor;
    }
    // The binomial theorem takes one variable out of all the work but the last sum.
    let (rest, mut rest_power) = (Polynomial::new(rest.to_vec()), Polynomial::constant(1));
    let summands = (0..=exponent).map(|k| {
        if k > 0 {
            let divisor = &first * &Polynomial::constant(k);
            let multiple = &factor * &Polynomial::constant(exponent + 1 - k);
            factor = multiple.div_exact(&divisor).expect("binomial coefficients are integers");
            rest_power = &rest_power * &rest;
        }
        &rest_power * &factor
    });
    balanced(summands, |a, b| a + b).expect("there is a summand")
}
