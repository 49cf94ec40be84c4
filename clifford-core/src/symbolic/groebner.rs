//! Gröbner bases, by Buchberger's algorithm, and the remainders that they give.
//!
//! The variables are chosen symbols, and everything else belongs to the coefficients.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;
use core::cmp::Ordering;

use dashu_int::IBig;
use num_traits::{One, Zero};

use super::canonical::align;
use super::float::Float;
use super::monomial::Monomial;
use super::polynomial::{Polynomial, Term};
use super::{Budget, Expr, Symbol};
use crate::Error;

/// The exponent of each variable, in the graded reverse lexicographic order.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Powers(pub(super) Vec<u32>);

impl Powers {
    pub(super) fn degree(&self) -> u32 {
        self.0.iter().sum()
    }

    fn zip(&self, other: &Self, join: impl Fn(u32, u32) -> u32) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(&a, &b)| join(a, b)).collect())
    }

    fn divides(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).all(|(a, b)| a <= b)
    }
}

impl Ord for Powers {
    fn cmp(&self, other: &Self) -> Ordering {
        let reversed = || other.0.iter().rev().cmp(self.0.iter().rev());
        self.degree().cmp(&other.degree()).then_with(reversed)
    }
}

impl PartialOrd for Powers {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// A polynomial in the variables. No coefficient is zero.
pub(super) type Collected = BTreeMap<Powers, Expr>;

/// The numerator of `x` as a polynomial in the variables.
pub(super) fn collect(x: &Expr, variables: &[Symbol]) -> Collected {
    if x.float().is_some() {
        let mut sums = Collected::new();
        for summand in Float::of(&x.numerator()).top {
            for (powers, rest) in collect(&summand.unit, variables) {
                *sums.entry(powers).or_default() += rest * summand.coefficient();
            }
        }
        sums.retain(|_, value| !value.is_zero());
        return sums;
    }
    let mut groups: BTreeMap<Powers, Vec<Term>> = BTreeMap::new();
    for (monomial, value) in x.quotient().numerator.terms() {
        let powers = Powers(variables.iter().map(|v| monomial.exponent(v.id())).collect());
        let rest = monomial.filter(|id| variables.iter().all(|v| v.id() != id));
        groups.entry(powers).or_default().push((rest, value.clone()));
    }
    let coefficient = |(powers, terms)| (powers, Expr::of_polynomial(Polynomial::new(terms)));
    groups.into_iter().map(coefficient).filter(|term| !term.1.is_zero()).collect()
}

pub(super) fn expand(x: &Collected, variables: &[Symbol]) -> Expr {
    let term = |(powers, value): (&Powers, &Expr)| {
        let factors = variables.iter().zip(&powers.0).map(|(v, &k)| Monomial::new([(v.id(), k)]));
        let monomial = factors.fold(Monomial::default(), |product, x| product.mul(&x));
        Expr::from_polynomial(Polynomial::term(monomial, IBig::ONE)) * value
    };
    x.iter().map(term).sum()
}

/// The variables that are no constants, functions first.
fn unknowns(zeros: &[Expr]) -> Vec<Symbol> {
    let variables =
        zeros.iter().flat_map(Expr::variables).filter(|&v| !Expr::from(v).is_constant());
    let mut all = Vec::from_iter(BTreeSet::from_iter(variables));
    all.sort_by_key(|v| v.details().is_none());
    all
}

/// The polynomial `lead + tail`.
#[derive(Clone)]
struct Monic {
    lead: Powers,
    tail: Collected,
}

/// Adds `factor * (at / rule.lead) * rule.tail` to `sum`.
fn add_tail(sum: &mut Collected, rule: &Monic, at: &Powers, factor: &Expr) -> Result<(), Error> {
    let shift = at.zip(&rule.lead, |a, b| a - b);
    for (powers, value) in &rule.tail {
        let powers = powers.zip(&shift, |a, b| a + b);
        if powers.0.iter().any(|&exponent| exponent > Expr::MAX_DEGREE) {
            return Err(Expr::DEGREE_TOO_HIGH);
        }
        let total = sum.remove(&powers).unwrap_or_default() + value * factor;
        sum.extend((!total.is_zero()).then_some((powers, total)));
    }
    Ok(())
}

fn remainder(mut x: Collected, rules: &[Monic]) -> Result<Collected, Error> {
    let mut rest = Collected::new();
    while let Some((powers, value)) = x.pop_last() {
        match rules.iter().find(|rule| rule.lead.divides(&powers)) {
            Some(rule) => add_tail(&mut x, rule, &powers, &-value)?,
            None => drop(rest.insert(powers, value)),
        }
    }
    Ok(rest)
}

/// Side relations: polynomials that count as zero.
///
/// ```
/// use clifford_core::symbolic::{Expr, Relations};
///
/// let circle = Relations::new(&["c^2 + s^2 - 1".parse()?])?;
/// assert_eq!(circle.reduce(&"c^4 - s^4".parse::<Expr>()?)?, "1 - 2*s^2".parse()?);
/// # Ok::<(), clifford_core::Error>(())
/// ```
pub struct Relations {
    variables: Vec<Symbol>,
    /// The reduced Gröbner basis.
    rules: Vec<Monic>,
    /// The coefficients that were divided by.
    pub(super) divisors: Vec<Expr>,
    /// The relations as they were given, if they hold functions of symbols.
    with_functions: Vec<Expr>,
}

impl core::fmt::Debug for Relations {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_list().entries(self.basis()).finish()
    }
}

impl Relations {
    /// Relations between the symbols of these values. Terms of a high degree are replaced first,
    /// and among those the ones whose symbols come first in the alphabet.
    /// A function of a symbol counts as one more, so that nothing that may be zero is divided by.
    /// Fails with [`Error::Contradiction`] if they cannot all be zero.
    pub fn new(zeros: &[Expr]) -> Result<Self, Error> {
        let mut relations = Budget::new().run(|| Self::between(unknowns(zeros), zeros))?;
        if relations.variables.iter().any(|v| v.details().is_some()) {
            relations.with_functions = zeros.to_vec();
        }
        match relations.rules.first() {
            Some(rule) if rule.lead.degree() == 0 => Err(Error::Contradiction),
            _ => Ok(relations),
        }
    }

    pub(super) fn between(variables: Vec<Symbol>, zeros: &[Expr]) -> Result<Self, Error> {
        let mut basis =
            Self { variables, rules: Vec::new(), divisors: Vec::new(), with_functions: Vec::new() };
        // Each pair is known by the least common multiple of its leads, and the least goes first.
        let mut pairs: BTreeSet<(Powers, usize, usize)> = BTreeSet::new();
        for zero in zeros {
            basis.insert(collect(zero, &basis.variables), &mut pairs)?;
        }
        while let Some((multiple, i, j)) = pairs.pop_first() {
            if !basis.is_redundant(&multiple, [i, j], &pairs) {
                let mut difference = Collected::new();
                add_tail(&mut difference, &basis.rules[i], &multiple, &Expr::one())?;
                add_tail(&mut difference, &basis.rules[j], &multiple, &-Expr::one())?;
                basis.insert(difference, &mut pairs)?;
            }
        }
        let mut all = core::mem::take(&mut basis.rules);
        all.sort_by(|a, b| a.lead.cmp(&b.lead));
        for Monic { lead, tail } in all {
            if !basis.rules.iter().any(|rule| rule.lead.divides(&lead)) {
                let tail = remainder(tail, &basis.rules)?;
                basis.rules.push(Monic { lead, tail });
            }
        }
        Ok(basis)
    }

    fn insert(
        &mut self,
        x: Collected,
        pairs: &mut BTreeSet<(Powers, usize, usize)>,
    ) -> Result<(), Error> {
        let mut tail = remainder(x, &self.rules)?;
        let Some((lead, divisor)) = tail.pop_last() else { return Ok(()) };
        let inverse = divisor.reciprocal()?;
        tail.values_mut().for_each(|value| *value *= &inverse);
        self.divisors.extend((!divisor.is_constant()).then_some(divisor));
        for (i, rule) in self.rules.iter().enumerate() {
            let multiple = rule.lead.zip(&lead, u32::max);
            // Buchberger's first criterion: leads with no common variable give nothing new.
            if multiple.degree() < rule.lead.degree() + lead.degree() {
                pairs.insert((multiple, i, self.rules.len()));
            }
        }
        self.rules.push(Monic { lead, tail });
        Ok(())
    }

    /// The second criterion: a third lead divides the multiple, and both its pairs are done.
    fn is_redundant(
        &self,
        multiple: &Powers,
        pair: [usize; 2],
        pending: &BTreeSet<(Powers, usize, usize)>,
    ) -> bool {
        super::budget::spend(self.rules.len());
        let is_done = |i: usize, k: usize| {
            let multiple = self.rules[i].lead.zip(&self.rules[k].lead, u32::max);
            i != k && !pending.contains(&(multiple, i.min(k), i.max(k)))
        };
        let mut thirds = (0..self.rules.len()).filter(|&k| self.rules[k].lead.divides(multiple));
        thirds.any(|k| pair.iter().all(|&i| is_done(i, k)))
    }

    pub(super) fn basis(&self) -> Vec<Expr> {
        let polynomial = |rule: &Monic| {
            let mut whole = rule.tail.clone();
            whole.insert(rule.lead.clone(), Expr::one());
            expand(&whole, &self.variables)
        };
        self.rules.iter().map(polynomial).collect()
    }

    /// The remainder of `x`: of its numerator, its denominator and the arguments of its functions.
    /// That of a polynomial is zero just if it is a sum of multiples of the relations.
    pub fn reduce(&self, x: &Expr) -> Result<Expr, Error> {
        x.guarded(|| {
            let x = x.map_atoms(|symbol, details| {
                let is_related = details.symbols.iter().any(|v| self.variables.contains(v));
                match is_related && !self.variables.contains(&symbol) {
                    true => details.atom.at(self.reduce(&details.atom.argument())?),
                    false => Ok(symbol.into()),
                }
            })?;
            if self.with_functions.is_empty() {
                self.remainder(&x)
            } else {
                self.reduce_functions(x)
            }
        })
    }

    fn remainder(&self, x: &Expr) -> Result<Expr, Error> {
        let part = |part: Expr| {
            Ok::<_, Error>(expand(
                &remainder(collect(&part, &self.variables), &self.rules)?,
                &self.variables,
            ))
        };
        let quotient = x.quotient();
        let [top, bottom] = match x.float() {
            Some(float) => x.float_parts(float),
            None => [&quotient.numerator, &quotient.denominator()]
                .map(|x| Expr::from_polynomial(x.clone())),
        };
        part(top)?.checked_div(&part(bottom)?)
    }

    /// `cos(t)` and `cos(2*t)` must be polynomials in one variable, so the basis depends on `x`.
    fn reduce_functions(&self, x: Expr) -> Result<Expr, Error> {
        let (mut aligned, mut zeros) = (x.clone(), self.with_functions.clone());
        for place in (0..zeros.len()).chain(0..zeros.len()) {
            if aligned.float().is_none() && zeros[place].float().is_none() {
                (aligned, zeros[place]) = align(aligned, zeros[place].clone());
            }
        }
        for root in unknowns(&zeros) {
            let Some((atom, order)) = root.details().and_then(|x| Some((&x.atom, x.atom.order()?)))
            else {
                continue;
            };
            let (power, radicand) =
                (Monomial::new([(root.id(), order)]), atom.radicand().into_quotient());
            let power = &Polynomial::term(power, (-1).into()) * &radicand.denominator();
            zeros.push(Expr::from_polynomial(power + radicand.numerator));
        }
        let mut rest = Self::between(unknowns(&zeros), &zeros)?.remainder(&aligned)?;
        // A remainder in exponentials need not be real, but its real part is one too.
        if !x.is_complex() && !self.with_functions.iter().any(Expr::is_complex) {
            rest = (rest.mirrored()? + rest) / Expr::from(2);
        }
        let length = |x: &Expr| (x.has_in_function(&x.symbols()), x.exact().readable().weight());
        Ok(if length(&rest) <= length(&x) { rest } else { x })
    }
}

impl Expr {
    /// The coefficients of a polynomial in one symbol, the constant term first; none for zero.
    /// Fails with [`Error::NotPolynomial`] if the symbol is in a denominator or in a function.
    pub fn coefficients(&self, symbol: Symbol) -> Result<Vec<Self>, Error> {
        let denominator = match self.float() {
            Some(_) => self.denominator(),
            None => Self::of_polynomial(self.quotient().denominator().into_owned()),
        };
        if self.has_in_function(&[symbol]) || denominator.symbols().contains(&symbol) {
            return Err(Error::NotPolynomial);
        }
        let mut all = Vec::new();
        for (powers, value) in collect(self, &[symbol]) {
            all.resize_with(powers.degree() as usize, Self::zero);
            all.push(value.checked_div(&denominator)?.heeding(self));
        }
        Ok(all)
    }

    pub(super) fn has_in_function(&self, symbols: &[Symbol]) -> bool {
        self.atoms().iter().any(|atom| atom.1.symbols.iter().any(|v| symbols.contains(v)))
    }
}
