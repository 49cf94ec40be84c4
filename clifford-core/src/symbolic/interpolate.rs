//! Zippel's sparse interpolation of a greatest common divisor from its images in one variable.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use dashu_int::IBig;
use dashu_int::ops::BitTest;

use super::budget::{self, Charge};
use super::modular::{Multiplier, Prime};
use super::monomial::{MAX_EXPONENT, Monomial, Variable};
use super::polynomial::{Degrees, Polynomial};
use crate::Random;

/// Values for some variables. The others count as 1.
type Point = BTreeMap<Variable, u64>;

/// For each power of the main variable, the monomials that its coefficient has.
type Skeleton = Vec<Vec<Monomial>>;

/// Coefficients this far below the modulus are taken to be complete.
const SPARE_BITS: usize = 16;

/// The divisor of `a` and `b`, scaled to have `lead` as its leading coefficient in `main`.
/// The caller checks it. `None` after an unlucky choice.
pub(super) fn scaled_gcd(
    [a, b, lead]: [&Polynomial; 3],
    main: Variable,
    bounds: &Degrees,
    prime: Prime,
    random: &mut Random,
) -> Option<Polynomial> {
    let powers = bounds[&main] as usize + 1;
    let mut images = Images { inputs: [a, b, lead], main, prime };
    let mut fixed: Point =
        bounds.keys().filter(|&&v| v != main).map(|&v| (v, prime.unit(random))).collect();
    let mut free = Point::new();
    let mut skeleton: Skeleton = vec![vec![Monomial::default()]; powers];
    let mut residues = images.solve(&skeleton, &fixed, &free)?;

    // Frees one variable at a time. Other values of it give the same monomials in those before.
    let lead_degrees = lead.degrees();
    while let Some((&variable, &first)) = fixed.first_key_value() {
        let (mut nodes, mut samples) = (vec![first], vec![residues]);
        for _ in 0..bounds[&variable] + lead_degrees.get(&variable).unwrap_or(&0) {
            let node = prime.unit(random);
            fixed.insert(variable, node);
            nodes.push(node);
            samples.push(images.solve(&skeleton, &fixed, &free)?);
        }
        (skeleton, residues) = extend(&skeleton, variable, &nodes, &samples, prime)?;
        fixed.remove(&variable);
        free.insert(variable, prime.unit(random));
    }

    // The Chinese remainder theorem, until the coefficients stop growing.
    let (mut values, mut modulus) = (vec![IBig::ZERO; residues.len()], IBig::ONE);
    loop {
        let prime = images.prime;
        let scale = prime.inverse(prime.reduce(&modulus))?;
        for (value, residue) in values.iter_mut().zip(residues) {
            let step = prime.mul(prime.sub(residue, prime.reduce(value)), scale) as i64;
            let nearest = if step as u64 > prime.0 / 2 { step - prime.0 as i64 } else { step };
            *value += &modulus * nearest;
        }
        modulus *= prime.0;
        budget::spend(values.len() * modulus.bit_len() / 64);
        if values.iter().all(|value| value.bit_len() + SPARE_BITS < modulus.bit_len()) {
            break;
        }
        images.prime = Prime::random(random);
        free.values_mut().for_each(|value| *value = images.prime.unit(random));
        residues = images.solve(&skeleton, &fixed, &free)?;
    }
    let monomials = (0..).zip(&skeleton).flat_map(|(power, monomials)| {
        monomials.iter().map(move |monomial| monomial.mul(&Monomial::new([(main, power)])))
    });
    let divisor = Polynomial::new(monomials.zip(values).collect());
    (divisor.degrees().get(&main) == bounds.get(&main)).then_some(divisor)
}

/// Interpolates each coefficient in `variable`, from its `samples` at `nodes`.
fn extend(
    skeleton: &Skeleton,
    variable: Variable,
    nodes: &[u64],
    samples: &[Vec<u64>],
    prime: Prime,
) -> Option<(Skeleton, Vec<u64>)> {
    let basis: Vec<Vec<u64>> = prime.lagrange_basis(nodes).collect::<Option<_>>()?;
    let (mut extended, mut residues, mut place) = (Skeleton::new(), Vec::new(), 0);
    for monomials in skeleton {
        let mut present = Vec::new();
        for monomial in monomials {
            let values: Vec<u64> = samples.iter().map(|sample| sample[place]).collect();
            for exponent in 0..nodes.len() {
                budget::spend(nodes.len());
                let residue = prime.dot(&values, basis.iter().map(|p| p[exponent]));
                if residue != 0 {
                    let exponent = Some(exponent as u32).filter(|&e| e <= MAX_EXPONENT)?;
                    present.push(monomial.mul(&Monomial::new([(variable, exponent)])));
                    residues.push(residue);
                }
            }
            place += 1;
        }
        extended.push(present);
    }
    Some((extended, residues))
}

struct Images<'a> {
    /// The two polynomials, and the leading coefficient that their divisor is to have.
    inputs: [&'a Polynomial; 3],
    main: Variable,
    prime: Prime,
}

/// For each power of the main variable: its terms' values, and the factors that give the next.
type Progressions = Vec<Vec<(u64, Multiplier)>>;

impl Images<'_> {
    fn at(&self, monomial: &Monomial, point: &Point) -> u64 {
        let powers = monomial.factors().filter_map(|(variable, exponent)| {
            Some(self.prime.pow(*point.get(&variable)?, exponent.into()))
        });
        powers.reduce(|a, b| self.prime.mul(a, b)).unwrap_or(1)
    }

    fn progressions(&self, input: &Polynomial, fixed: &Point, free: &Point) -> Progressions {
        let prime = self.prime;
        let mut powers: Vec<Vec<(u64, u64)>> = Vec::new();
        for (monomial, coefficient) in input.terms() {
            budget::spend(1);
            let power = monomial.exponent(self.main) as usize;
            let value = prime.mul(prime.reduce(coefficient), self.at(monomial, fixed));
            powers.resize_with(powers.len().max(power + 1), Vec::new);
            powers[power].push((value, self.at(monomial, free)));
        }
        let merged = |mut terms: Vec<(u64, u64)>| {
            terms.sort_unstable_by_key(|term| term.1);
            let alike = terms.chunk_by(|a, b| a.1 == b.1);
            let sum = |run: &[(u64, u64)]| run.iter().fold(0, |sum, term| prime.add(sum, term.0));
            alike.map(|run| (sum(run), prime.multiplier(run[0].1))).collect()
        };
        powers.into_iter().map(merged).collect()
    }

    /// Moves to the next power of the free point, and gives the polynomial in the main variable.
    fn advance(&self, powers: &mut Progressions) -> Vec<u64> {
        let prime = self.prime;
        let coefficient = |terms: &mut Vec<(u64, Multiplier)>| {
            budget::spend(terms.len().div_ceil(32));
            let values = terms.iter_mut().map(|(value, factor)| {
                *value = prime.mul_by(*value, *factor);
                u128::from(*value)
            });
            (values.sum::<u128>() % u128::from(prime.0)) as u64
        };
        powers.iter_mut().map(coefficient).collect()
    }

    /// The coefficients of the skeleton's monomials in the `free` variables, with the others
    /// `fixed`. Powers of one point make the equations a Vandermonde system.
    fn solve(&self, skeleton: &Skeleton, fixed: &Point, free: &Point) -> Option<Vec<u64>> {
        let prime = self.prime;
        let mut inputs = self.inputs.map(|input| self.progressions(input, fixed, free));
        // One more image than unknowns shows whether the skeleton is right.
        let count = skeleton.iter().map(Vec::len).max()? + 1;
        let _held = Charge::reserve(count * skeleton.len() * size_of::<u64>());
        let mut samples = Vec::with_capacity(count);
        for _ in 0..count {
            let [a, b, lead] = inputs.each_mut().map(|terms| self.advance(terms));
            let mut image = prime.gcd(a, b).filter(|image| image.len() == skeleton.len())?;
            let scale = prime.mul(lead[0], prime.inverse(*image.last()?)?);
            image.iter_mut().for_each(|c| *c = prime.mul(*c, scale));
            samples.push(image);
        }
        let mut residues = Vec::new();
        for (power, monomials) in skeleton.iter().enumerate() {
            let nodes: Vec<u64> = monomials.iter().map(|m| self.at(m, free)).collect();
            let mut spare = samples[nodes.len()][power];
            for (basis, &node) in prime.lagrange_basis(&nodes).zip(&nodes) {
                let first = prime.dot(&basis?, samples.iter().map(|image| image[power]));
                spare = prime.sub(spare, prime.mul(first, prime.pow(node, nodes.len() as u64)));
                residues.push(prime.mul(first, prime.inverse(node)?));
            }
            if spare != 0 {
                return None;
            }
        }
        Some(residues)
    }
}
