//! The greatest common divisor of polynomials in many variables.
//!
//! Images in one variable modulo a prime bound the divisor's degree in each variable. Those bounds
//! settle most cases at once, and the rest are interpolated. Nothing swells, as it would in a
//! sequence of remainders. Chance affects only the time: the bounds are certain, and a divisor
//! that reaches them is proved by dividing.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use dashu_int::IBig;
use dashu_int::ops::Gcd;

use super::budget;
use super::interpolate::scaled_gcd;
use super::modular::Prime;
use super::monomial::Variable;
use super::polynomial::{Degrees, Polynomial, Term, cost};
use crate::Random;

/// The greatest common divisor of two polynomials that are not zero. Its first term is positive.
pub(super) fn gcd(a: &Polynomial, b: &Polynomial) -> Polynomial {
    let (a, b) = if a.terms().len() < b.terms().len() { (b, a) } else { (a, b) };
    if let [only] = b.terms() {
        return common_term(only, a.terms());
    }
    let divisor = if a == b {
        b.clone()
    } else {
        let mut random = Random::new(0);
        let mut prime = Prime::MERSENNE;
        loop {
            match attempt(a, b, prime, &mut random) {
                Some(divisor) => break divisor,
                None => prime = Prime::random(&mut random),
            }
        }
    };
    if divisor.leads_negative() { -divisor } else { divisor }
}

/// The largest term that divides `first` and all of `others`.
fn common_term<'a>(first: &Term, others: impl IntoIterator<Item = &'a Term>) -> Polynomial {
    let (mut monomial, mut value) = (first.0.clone(), &first.1 * first.1.signum());
    for term in others {
        if monomial.is_one() && value.is_one() {
            break;
        }
        budget::spend((cost(&value) * cost(&term.1)).div_ceil(16));
        (monomial, value) = (monomial.gcd(&term.0), IBig::from((&value).gcd(&term.1)));
    }
    Polynomial::term(monomial, value)
}

/// Starts with the shortest, which keeps every step small.
pub(super) fn gcd_of_all(mut polynomials: Vec<Polynomial>) -> Option<Polynomial> {
    polynomials.sort_by_key(|polynomial| polynomial.terms().len());
    polynomials.into_iter().reduce(|divisor, next| gcd(&divisor, &next))
}

/// The divisor up to its sign, or `None` after an unlucky choice of prime or point.
fn attempt(
    a: &Polynomial,
    b: &Polynomial,
    prime: Prime,
    random: &mut Random,
) -> Option<Polynomial> {
    let degrees = [a.degrees(), b.degrees()];
    let bounds = degree_bounds([a, b], &degrees, prime, random)?;
    if bounds.is_empty() {
        return Some(common_term(&b.terms()[0], b.terms().iter().chain(a.terms())));
    }
    if bounds == degrees[1] && a.div_exact(b).is_some() {
        return Some(b.clone());
    }
    if degrees.iter().any(|degrees| degrees.len() > bounds.len()) {
        // The divisor lacks some variables, so it divides each coefficient of those.
        let absent = |variable| !bounds.contains_key(&variable);
        return gcd_of_all([a, b].iter().flat_map(|p| p.coefficients(absent)).collect());
    }

    let in_powers_of = |p: &Polynomial, main: Variable| p.coefficients(|v| v == main);
    let reached = [(b, &degrees[1]), (a, &degrees[0])].into_iter().find_map(|(p, degrees)| {
        bounds.iter().find(|&(v, bound)| degrees[v] == *bound).map(|(&v, _)| (v, p.clone()))
    });
    // The divisor times a factor that lacks the main variable.
    let (main, multiple) = match reached {
        Some(found) => found,
        None => {
            let leading_terms = |p: &Polynomial, degrees: &Degrees, v: Variable| {
                p.terms().iter().filter(|term| term.0.exponent(v) == degrees[&v]).count()
            };
            let main = *bounds.keys().min_by_key(|&&v| {
                leading_terms(a, &degrees[0], v).min(leading_terms(b, &degrees[1], v))
            })?;
            let lead = gcd(&in_powers_of(a, main).pop()?, &in_powers_of(b, main).pop()?);
            (main, scaled_gcd([a, b, &lead], main, &bounds, prime, random)?)
        }
    };
    let primitive = multiple.div_exact(&gcd_of_all(in_powers_of(&multiple, main))?)?;
    let mut rest = in_powers_of(&b.div_exact(&primitive)?, main);
    rest.extend(in_powers_of(&a.div_exact(&primitive)?, main));
    Some(&primitive * &gcd_of_all(rest)?)
}

/// For each variable that the divisor may have, a degree that it cannot exceed.
fn degree_bounds(
    pair: [&Polynomial; 2],
    degrees: &[Degrees; 2],
    prime: Prime,
    random: &mut Random,
) -> Option<Degrees> {
    let variables = degrees.iter().flat_map(Degrees::keys);
    let point: BTreeMap<Variable, u64> = variables.map(|&v| (v, prime.unit(random))).collect();
    let [of_a, mut of_b] = [0, 1].map(|k| images(pair[k], &degrees[k], &point, prime));
    let mut bounds = Degrees::new();
    for (variable, image) in of_a {
        let Some(other) = of_b.remove(&variable) else { continue };
        let degree = prime.gcd(image, other)?.len() as u32 - 1;
        if degree > 0 {
            bounds.insert(variable, degree);
        }
    }
    Some(bounds)
}

/// For each variable, `polynomial` at `point` with that coordinate multiplied by an unknown.
/// One pass over the terms gives them all.
fn images(
    polynomial: &Polynomial,
    degrees: &Degrees,
    point: &BTreeMap<Variable, u64>,
    prime: Prime,
) -> BTreeMap<Variable, Vec<u64>> {
    let mut images: BTreeMap<Variable, Vec<u64>> =
        degrees.iter().map(|(&v, &degree)| (v, vec![0; degree as usize + 1])).collect();
    let mut total = 0;
    for (monomial, coefficient) in polynomial.terms() {
        budget::spend(cost(coefficient));
        let value = monomial.factors().fold(prime.reduce(coefficient), |value, (v, exponent)| {
            prime.mul(value, prime.pow(point[&v], exponent.into()))
        });
        total = prime.add(total, value);
        for (variable, exponent) in monomial.factors() {
            images.entry(variable).and_modify(|image| {
                image[exponent as usize] = prime.add(image[exponent as usize], value);
            });
        }
    }
    for image in images.values_mut() {
        image[0] = image.iter().fold(total, |rest, &part| prime.sub(rest, part));
    }
    images
}
