//! Solves polynomial equations, as families of solutions with the conditions that remain.
//!
//! An equation that gives one unknown is substituted, and one that has factors splits the search.
//! When neither helps, a Gröbner basis may show more of both. What is left then is the conditions.

use alloc::vec::Vec;

use num_traits::Zero;

use super::groebner::{Collected, Powers, Relations, collect, expand};
use super::polynomial::Polynomial;
use super::sign::Known;
use super::{Budget, Expr, Symbol};
use crate::Error;
use crate::elimination::{PlainEchelon, Row, best_pivot};

/// Some solutions of a system of equations. An unknown with no value is free.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Family {
    /// Unknowns and their values in the free ones, in the order that the unknowns were given in.
    pub values: Vec<(Symbol, Expr)>,
    /// What must be zero among the free unknowns. It may have no real solution.
    pub conditions: Vec<Expr>,
}

/// All solutions of a system of polynomial equations, for general values of its other symbols.
///
/// The unknowns are real if the equations are, and otherwise complex. A quadratic in one unknown
/// gives both roots, unless they are never real. No solution lies where an equation
/// [divides](Expr::over) by zero. Families may overlap, and one may be a union of smaller ones.
///
/// ```
/// use clifford_core::symbolic::{Families, Symbol};
///
/// let [x, y] = [Symbol::new("x")?, Symbol::new("y")?];
/// let found = Families::of(&["(k*x - 1)*(x^2 + y^2 - 1)".parse()?], &[x, y])?;
/// assert_eq!(found.families[0].values, [(x, "1/k".parse()?)]);
/// assert_eq!(found.families[1].conditions, ["x^2 + y^2 - 1".parse()?]);
/// assert_eq!(found.special, ["k".parse()?]);
/// # Ok::<(), clifford_core::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Families {
    /// Those with the fewest conditions come first.
    pub families: Vec<Family>,
    /// Where one of these formulas of the other symbols is zero, the solutions may be different.
    pub special: Vec<Expr>,
    /// Whether solutions were left out because they are not real.
    pub omits_complex: bool,
}

/// A branch of the search.
struct Case {
    family: Family,
    is_basis: bool,
}

struct Search<'a> {
    unknowns: &'a [Symbol],
    is_real: bool,
    has_floats: bool,
    pending: Vec<Case>,
    found: Families,
}

impl Families {
    /// The most cases that a search may split into.
    pub const MAX_CASES: usize = 1 << 14;

    /// Finds where all of `zeros` are zero. The time can grow very fast with the number of
    /// unknowns, and a [`Budget`] bounds it.
    ///
    /// Fails with [`Error::NotPolynomial`] if an unknown is inside a function, and with
    /// [`Error::NotReal`] if an equation rests on an unknown being real, and a solution does not.
    pub fn of(zeros: &[Expr], unknowns: &[Symbol]) -> Result<Self, Error> {
        Self::search(zeros, unknowns, true)
    }

    pub(super) fn search(
        zeros: &[Expr],
        unknowns: &[Symbol],
        may_be_real: bool,
    ) -> Result<Self, Error> {
        if zeros.iter().any(|zero| zero.has_in_function(unknowns)) {
            return Err(Error::NotPolynomial);
        }
        Budget::new().run(|| {
            let is_real = may_be_real && zeros.iter().all(|zero| Known::of(zero) >= Known::Real);
            let has_floats = zeros.iter().any(|zero| zero.float().is_some());
            let (pending, found) = Default::default();
            let mut search = Search { unknowns, is_real, has_floats, pending, found };
            let conditions = if has_floats { search.lowered(zeros) } else { zeros.to_vec() };
            search.branch(&[], conditions, false);
            let mut cases = 0;
            while let Some(case) = search.pending.pop() {
                let before = search.pending.len();
                search.step(case)?;
                cases += search.pending.len().saturating_sub(before + 1);
                if cases > Self::MAX_CASES {
                    return Err(Error::TooLarge { what: "cases", limit: Self::MAX_CASES as u64 });
                }
            }
            search.finish(zeros)
        })
    }
}

impl Search<'_> {
    fn branch(&mut self, values: &[(Symbol, Expr)], mut conditions: Vec<Expr>, is_basis: bool) {
        conditions.retain(|zero| !zero.is_zero());
        conditions.sort_by_key(Expr::term_count);
        self.pending
            .push(Case { family: Family { values: values.to_vec(), conditions }, is_basis });
    }

    /// Lowers the degree of each equation of floats whose highest terms cancel against the others.
    /// Substitution and Gröbner bases would too, but they lose the bounds of terms that have
    /// cancelled, and divide by tiny ones.
    fn lowered(&self, zeros: &[Expr]) -> Vec<Expr> {
        let collected = Vec::from_iter(zeros.iter().map(|zero| collect(zero, self.unknowns)));
        let rows =
            collected.iter().map(|terms| Row::new(terms.iter().map(|(at, x)| (at, x.clone())), []));
        let mut echelon = PlainEchelon::<&Powers, (), Expr>::default();
        let (order, rest) = echelon.insert_best_first(rows.collect(), |mut entries| {
            entries.retain(|((_, at), x)| at.degree() > 0 && x.is_constant());
            let top = entries.iter().map(|((_, at), _)| at.degree()).max()?;
            entries.retain(|((_, at), _)| at.degree() == top);
            best_pivot(entries).map(|best| best.0)
        });
        let mut zeros = zeros.to_vec();
        for (&k, row) in order.iter().zip(echelon.rows().iter().map(|row| &row.1)).chain(&rest) {
            let terms =
                Collected::from_iter(row.image.iter().map(|(at, x)| (at.clone(), x.clone())));
            if terms.last_key_value().map_or(0, |term| term.0.degree()) < self.degree(&zeros[k]) {
                zeros[k] = expand(&terms, self.unknowns);
            }
        }
        zeros
    }

    fn has_unknown(&self, x: &Expr) -> bool {
        x.symbols().iter().any(|symbol| self.unknowns.contains(symbol))
    }

    fn degree(&self, x: &Expr) -> u32 {
        collect(x, self.unknowns).last_key_value().map_or(0, |term| term.0.degree())
    }

    /// The factors of the numerator, in an order that depends only on their values.
    fn factors(x: &Expr) -> Vec<Expr> {
        let factors = x.quotient().numerator.factors().into_iter().map(Expr::of_polynomial);
        let mut all: Vec<_> = factors
            .map(|factor| if factor.is_written_negative() { -factor } else { factor }.like(x))
            .collect();
        all.sort_by_cached_key(|x| (x.term_count(), alloc::format!("{x}")));
        all
    }

    /// Records that the search takes `x`, which has no unknown, not to be zero.
    fn assume_nonzero(&mut self, x: &Expr) {
        let can_vanish = |x: &Expr| {
            let is_exponential = x.term_count() == 1 && x.has_exponentials();
            !x.is_constant() && !is_exponential && Known::of(x) != Known::Positive
        };
        // In one symbol, `k^2 - 1` reads better than its two factors.
        let parts = match x.symbols().len() {
            1 if x.has_exponentials() => Vec::from([x.clone()]),
            1 => Vec::from([x.numerator() / x.numerator().content()]),
            _ => Self::factors(x),
        };
        for part in parts.into_iter().map(|x| if x.is_written_negative() { -x } else { x }) {
            if can_vanish(&part) && !self.found.special.contains(&part) {
                self.found.special.push(part);
            }
        }
    }

    fn step(&mut self, Case { family, is_basis }: Case) -> Result<(), Error> {
        let Family { values, conditions } = &family;
        let known = conditions.iter().filter(|zero| !self.has_unknown(&zero.numerator()));
        if let Some(impossible) = known.min_by_key(|zero| !zero.is_constant()) {
            impossible.equals(&Expr::zero())?;
            self.assume_nonzero(impossible);
            return Ok(());
        }
        let linear = conditions.iter().filter(|zero| self.degree(zero) == 1);
        if let Some(pivot) = self.pivot(linear).filter(|pivot| pivot.2.is_constant()) {
            return self.eliminate(&family, pivot);
        }
        for (k, zero) in conditions.iter().enumerate() {
            if let Some(alternatives) = self.alternatives(zero)? {
                for zeros in alternatives.into_iter().rev() {
                    let others = [&conditions[..k], &conditions[k + 1..], &zeros].concat();
                    self.branch(values, others, false);
                }
                return Ok(());
            }
        }
        if let Some(pivot) = self.pivot(conditions.iter()) {
            return self.eliminate(&family, pivot);
        } else if is_basis || conditions.is_empty() {
            self.found.families.push(family);
            return Ok(());
        }
        let relations = Relations::between(self.unknowns.to_vec(), conditions)?;
        relations.divisors.iter().for_each(|divisor| self.assume_nonzero(divisor));
        self.branch(values, relations.basis(), true);
        Ok(())
    }

    /// `(x, b, a)` for an equation `a x + b` in which `a` has no unknown. A constant is preferred.
    fn pivot<'a>(&self, zeros: impl Iterator<Item = &'a Expr>) -> Option<(Symbol, Expr, Expr)> {
        let mut best: Option<(Symbol, Expr, Expr)> = None;
        for zero in zeros.map(Expr::numerator) {
            let linear = |unknown: Symbol| {
                let [rest, factor] =
                    <[Expr; 2]>::try_from(zero.coefficients(unknown).ok()?).ok()?;
                (!self.has_unknown(&factor)).then_some((unknown, rest, factor))
            };
            let unknowns = zero.variables().into_iter().filter(|v| self.unknowns.contains(v));
            let mut pivots = unknowns.filter_map(linear);
            let chosen = self.has_floats.then(|| {
                let all = Vec::from_iter(&mut pivots);
                best_pivot(all.iter().map(|x| (x, &x.2))).map(|best| best.0.clone())
            });
            for pivot in chosen.flatten().into_iter().chain(pivots) {
                if pivot.2.is_constant() {
                    return Some(pivot);
                } else if best
                    .as_ref()
                    .is_none_or(|best| pivot.2.term_count() < best.2.term_count())
                {
                    best = Some(pivot);
                }
            }
        }
        best
    }

    fn eliminate(&mut self, family: &Family, pivot: (Symbol, Expr, Expr)) -> Result<(), Error> {
        let (unknown, rest, factor) = pivot;
        self.assume_nonzero(&factor);
        let value = -rest.checked_div(&factor)?;
        let replaced = |x: &Expr| x.substitute(|symbol| (symbol == unknown).then(|| value.clone()));
        let values = family.values.iter().map(|(symbol, x)| Ok((*symbol, replaced(x)?)));
        let values =
            values.chain([Ok((unknown, value.clone()))]).collect::<Result<Vec<_>, Error>>()?;
        let conditions = family.conditions.iter().map(|zero| replaced(&zero.numerator()));
        self.branch(&values, conditions.collect::<Result<_, _>>()?, false);
        Ok(())
    }

    /// Simpler systems, one of which holds just where `zero` is zero.
    fn alternatives(&mut self, zero: &Expr) -> Result<Option<Vec<Vec<Expr>>>, Error> {
        let degree = self.degree(zero);
        if degree == 1 {
            return Ok(None);
        }
        let unknowns = zero.symbols().into_iter().filter(|symbol| self.unknowns.contains(symbol));
        let alone =
            <[Symbol; 1]>::try_from(unknowns.collect::<Vec<_>>()).ok().filter(|_| degree == 2);
        // Factors are exact, and would miss a double root of floats.
        if let Some([unknown]) = alone.filter(|_| zero.float().is_some()) {
            return self.roots(&zero.numerator(), unknown);
        }
        let (factors, others): (Vec<_>, Vec<_>) =
            Self::factors(zero).into_iter().partition(|factor| self.has_unknown(factor));
        if factors.iter().all(|factor| self.degree(factor) < degree) {
            self.assume_nonzero(&others.into_iter().product());
            return Ok(Some(factors.into_iter().map(|factor| Vec::from([factor])).collect()));
        }
        let numerator = zero.quotient().numerator.clone();
        let signs = [&numerator, &-numerator.clone()].map(Known::of_polynomial);
        if self.is_real && signs.iter().any(|&known| known >= Known::NonNegative) {
            // A sum of real squares is zero only if each is.
            self.found.omits_complex = true;
            let term = |(monomial, _): &(_, _)| Polynomial::term(Clone::clone(monomial), 1.into());
            let terms = numerator.terms().iter().map(term).map(Expr::of_polynomial);
            return Ok(Some(Vec::from([terms.collect()])));
        }
        alone.map_or(Ok(None), |[unknown]| self.roots(&zero.numerator(), unknown))
    }

    /// Of a quadratic in one unknown.
    fn roots(&mut self, zero: &Expr, unknown: Symbol) -> Result<Option<Vec<Vec<Expr>>>, Error> {
        let Ok([c, b, a]) = <[Expr; 3]>::try_from(zero.coefficients(unknown)?) else {
            return Ok(None);
        };
        let discriminant = &b * &b - Expr::from(4) * &a * &c;
        self.assume_nonzero(&a);
        if self.is_real && Known::of(&-&discriminant) == Known::Positive {
            self.found.omits_complex = true;
            return Ok(Some(Vec::new()));
        }
        let root = match discriminant.real_square_part() {
            _ if !self.is_real => discriminant.either_root()?,
            Some((base, rest)) => base * rest.root(2)?,
            None => discriminant.root(2)?,
        };
        let root = root.without_provisos();
        let mut offsets = [&b - &root, b + root];
        if offsets.iter().all(Expr::is_constant) && offsets.iter().any(Expr::is_rounded) {
            // The smaller has lost digits by cancelling, and their product gives it in full.
            let excess = offsets[0].log_modulus()? - offsets[1].log_modulus()?;
            if excess.abs() > 1.0 {
                let small = usize::from(excess > 0.0);
                offsets[small] = (Expr::from(4) * &a * c).checked_div(&offsets[1 - small])?;
            }
        }
        let slope = Expr::from(2) * a * Expr::from(unknown);
        Ok(Some(offsets.map(|offset| Vec::from([&slope + offset])).into()))
    }

    /// Drops each family that lies in another, or on which an equation has no value.
    fn finish(mut self, zeros: &[Expr]) -> Result<Families, Error> {
        let mut kept: Vec<(Family, Relations)> = Vec::new();
        for mut family in core::mem::take(&mut self.found.families) {
            family.values.sort_by_key(|value| self.unknowns.iter().position(|&v| v == value.0));
            let relations = Relations::between(self.unknowns.to_vec(), &family.conditions)?;
            let new = (family, relations);
            let is_pole = zeros.iter().any(|zero| has_pole_on(&new, zero));
            let real = zeros.iter().flat_map(Expr::real_symbols);
            let mut values = real.filter_map(|v| new.0.values.iter().find(|value| value.0 == *v));
            if let Some((unknown, _)) = values.find(|value| !is_pole && value.1.is_complex()) {
                return Err(Error::NotReal(*unknown));
            }
            if !is_pole && !kept.iter().any(|old| lies_in(&new, &old.0)) {
                kept.retain(|old| !lies_in(old, &new.0));
                kept.push(new);
            }
        }
        let mut families: Vec<_> = kept.into_iter().map(|pair| pair.0).collect();
        // A solution may move onto a pole, as that of `(x - a)/(x - b)` does.
        let poles =
            zeros.iter().flat_map(|zero| divisors(zero).cloned().chain([zero.denominator()]));
        for pole in Vec::from_iter(poles.filter(|pole| self.has_unknown(pole))) {
            for there in families.iter().filter_map(|family| value_on(family, &pole).ok()) {
                if !self.has_unknown(&there) && !there.is_zero() {
                    self.assume_nonzero(&there);
                }
            }
        }
        families.sort_by_key(|family| family.conditions.len());
        Ok(Families {
            families,
            special: self.found.special,
            omits_complex: self.found.omits_complex,
        })
    }
}

fn value_on(family: &Family, x: &Expr) -> Result<Expr, Error> {
    x.substitute(|symbol| Some(family.values.iter().find(|value| value.0 == symbol)?.1.clone()))
}

/// What `zero` was divided by, as it was written.
fn divisors(zero: &Expr) -> impl Iterator<Item = &Expr> {
    zero.provisos().into_iter().flat_map(|x| &x.divisors)
}

fn vanishes_on((family, relations): &(Family, Relations), x: &Expr) -> bool {
    value_on(family, x).and_then(|x| relations.reduce(&x)).is_ok_and(|rest| rest.is_zero())
}

/// A denominator that was made rational has more zeros than the formula has poles.
fn has_pole_on(found: &(Family, Relations), zero: &Expr) -> bool {
    divisors(zero).any(|divisor| vanishes_on(found, divisor))
        || vanishes_on(found, &zero.denominator()) && !vanishes_on(found, zero)
}

fn lies_in(small: &(Family, Relations), large: &Family) -> bool {
    let differences = large.values.iter().map(|(symbol, value)| Expr::from(*symbol) - value);
    differences.chain(large.conditions.iter().cloned()).all(|zero| vanishes_on(small, &zero))
}
