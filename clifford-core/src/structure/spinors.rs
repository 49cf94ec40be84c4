//! A primitive idempotent of Cl(p, q), and the bases of its left ideal.
//!
//! Up to sign, blades are the vectors of GF(2)^n, and the idempotent's factors span a subspace.
//! Blades in one coset of it give the same spinor, up to sign.

use alloc::vec;
use alloc::vec::Vec;

use super::Classification;
use crate::elimination::{Bits, Echelon, Row};
use crate::scalar::signed;
use crate::{Algebra, Blade, Error, Field, Multivector, Ring};

/// Commuting blades that square to 1 among generators that square to +1, and to -1.
const POSITIVE_FACTORS: [&[usize]; 4] = [&[1], &[2, 3, 4, 5], &[4, 5, 6, 7], &[2, 4, 6, 8]];
const NEGATIVE_FACTORS: [&[usize]; 4] = [&[1, 2, 3], &[3, 4, 5], &[1, 4, 6], &[3, 6, 7]];

/// The spinors of Cl(p, q): a primitive idempotent `f`, bases of the ideal `Cl f`, and the
/// matrices by which multivectors act on it. This is `clidata` and `matKrepr` of CLIFFORD.
///
/// ```
/// use clifford_core::structure::Spinors;
///
/// let spinors = Spinors::new(1, 3)?;
/// assert_eq!(spinors.idempotent::<f64>().to_string(), "0.5 + 0.5*e14");
/// assert_eq!(format!("{:?}", spinors.field_basis()), "[Id, e2, e3, e23]");
/// assert_eq!(spinors.generators::<i32>()[1].to_string(), "[[e2, 0], [0, -e2]]");
/// # Ok::<(), clifford_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Spinors {
    kind: Classification,
    factors: Vec<Blade>,
    real_basis: Vec<Blade>,
    field_basis: Vec<Blade>,
    spinor_basis: Vec<Blade>,
    /// For each generator, its coset, followed by one bit for each factor.
    coordinates: Vec<usize>,
    /// The products of factors, indexed by which they hold. Each fixes `f`.
    pub(super) group: Vec<Signed>,
    /// `1, i, j, j i`, or the start of that: the field basis, with signs.
    pub(super) units: Vec<Signed>,
    /// For each coset, the row and unit whose product lies in it.
    pub(super) places: Vec<(usize, usize)>,
}

/// A blade or its negative.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Signed {
    pub negative: bool,
    pub blade: Blade,
}

impl From<Blade> for Signed {
    fn from(blade: Blade) -> Self {
        Self { negative: false, blade }
    }
}

pub(super) fn anticommute(a: Blade, b: Blade) -> bool {
    a.swaps_sign(b) != b.swaps_sign(a)
}

impl Spinors {
    /// The largest `p + q`.
    pub const MAX_GENERATORS: usize = 20;

    /// Computes the data of Cl(p, q).
    pub fn new(p: usize, q: usize) -> Result<Self, Error> {
        super::at_most(p.saturating_add(q), Self::MAX_GENERATORS)?;
        let mut spinors = Self {
            kind: Classification::new(p, q)?,
            factors: Vec::new(),
            real_basis: Vec::new(),
            field_basis: Vec::new(),
            spinor_basis: Vec::new(),
            coordinates: Vec::new(),
            group: vec![Signed::default()],
            units: vec![Signed::default()],
            places: Vec::new(),
        };
        spinors.choose_factors();
        spinors.coordinates = coordinates(p + q, &spinors.factors);
        spinors.choose_bases();
        Ok(spinors)
    }

    fn choose_factors(&mut self) {
        let (p, q) = self.kind.signature();
        let (pairs, excess) = (p.min(q), p.abs_diff(q));
        let (patterns, shift) = if p > q { (POSITIVE_FACTORS, 0) } else { (NEGATIVE_FACTORS, p) };
        let fitting = patterns.into_iter().filter(|indices| indices.iter().all(|&i| i <= excess));
        let definite = fitting.map(|indices| indices.iter().map(|i| 1 << (i - 1 + shift)).sum());
        let hyperbolic = (0..pairs).map(|i| 1 << (p - pairs + i) | 1 << (p + q - pairs + i));
        // Where the patterns run out, any blade that fits leads to a primitive idempotent.
        for blade in definite.chain(hyperbolic).map(Blade::from_bits).chain(Blade::all(p + q)) {
            if self.factors.len() == self.kind.factor_count() {
                break;
            }
            if self.commutes_with_factors(blade)
                && !self.times(blade, blade).negative
                && self.group.iter().all(|member| member.blade != blade)
            {
                self.factors.push(blade);
                let products: Vec<_> = self.group.iter().map(|&g| self.times(g, blade)).collect();
                self.group.extend(products);
            }
        }
    }

    fn choose_bases(&mut self) {
        let mut unseen = vec![true; 1 << (self.dim() - self.factors.len())];
        let cosets = unseen.len();
        let firsts = Blade::all(self.dim())
            .filter(|&blade| core::mem::take(&mut unseen[self.coordinates(blade).0]));
        self.real_basis = firsts.take(cosets).collect();
        let imaginary = self.real_basis[1..].iter().filter(|&&b| self.commutes_with_factors(b));
        // The third such blade equals `j i` on the ideal, but may be another blade than `j i`.
        for unit in imaginary.copied().take(2).collect::<Vec<_>>() {
            let products: Vec<_> = self.units.iter().map(|&u| self.times(unit, u)).collect();
            self.units.extend(products);
        }
        self.field_basis = self.units.iter().map(|unit| unit.blade).collect();
        let mut places = vec![None; cosets];
        for &blade in &self.real_basis {
            if places[self.coordinates(blade).0].is_none() {
                for (index, &unit) in self.units.iter().enumerate() {
                    let coset = self.coordinates(self.times(blade, unit).blade).0;
                    places[coset] = Some((self.spinor_basis.len(), index));
                }
                self.spinor_basis.push(blade);
            }
        }
        self.places = places.into_iter().flatten().collect();
    }

    /// The field, the size of the matrices, and whether the algebra is simple.
    pub fn classification(&self) -> Classification {
        self.kind
    }

    /// Cl(p, q) over any scalar.
    pub fn algebra<T: Ring>(&self) -> Algebra<T> {
        let (p, q) = self.kind.signature();
        Algebra::signature(p, q, 0).expect("the limit of spinors is below that of forms")
    }

    /// The commuting blades `T`, each with square 1, whose `(1 + T) / 2` multiply to `f`.
    pub fn factors(&self) -> &[Blade] {
        &self.factors
    }

    /// The primitive idempotent `f`.
    pub fn idempotent<T: Field>(&self) -> Multivector<T> {
        let share = T::from_ratio(1, self.group.len() as i128);
        self.group.iter().map(|g| (g.blade, signed(g.negative, share.clone()))).collect()
    }

    /// The first blades `b` whose products `b f` are a basis of `Cl f` over the reals.
    pub fn real_basis(&self) -> &[Blade] {
        &self.real_basis
    }

    /// Blades `k` that span a subalgebra, and whose products `k f` span the field `K = f Cl f`.
    pub fn field_basis(&self) -> &[Blade] {
        &self.field_basis
    }

    /// The first blades `s` whose products `s f` are a basis of `Cl f` as a right `K`-module.
    pub fn spinor_basis(&self) -> &[Blade] {
        &self.spinor_basis
    }

    pub(super) fn dim(&self) -> usize {
        let (p, q) = self.kind.signature();
        p + q
    }

    pub(super) fn commutes_with_factors(&self, blade: Blade) -> bool {
        self.factors.iter().all(|&factor| !anticommute(factor, blade))
    }

    /// The product in the group of signed blades.
    pub(super) fn times(&self, a: impl Into<Signed>, b: impl Into<Signed>) -> Signed {
        let (a, b) = (a.into(), b.into());
        let negative_squares = (a.blade.bits() & b.blade.bits()) >> self.kind.signature().0;
        let flips = a.blade.swaps_sign(b.blade) ^ (negative_squares.count_ones() & 1 == 1);
        let blade = Blade::from_bits(a.blade.bits() ^ b.blade.bits());
        Signed { negative: a.negative ^ b.negative ^ flips, blade }
    }

    /// The coset of `blade` and its place in it. Both are linear over GF(2).
    pub(super) fn coordinates(&self, blade: Blade) -> (usize, usize) {
        let both = blade.generators().fold(0, |sum, i| sum ^ self.coordinates[i]);
        (both >> self.factors.len(), both & (self.group.len() - 1))
    }
}

/// Completes the factors to a basis of GF(2)^dim, and writes each generator in that basis.
fn coordinates(dim: usize, factors: &[Blade]) -> Vec<usize> {
    let mut echelon = Echelon::new(Bits);
    for blade in factors.iter().copied().chain((0..dim).map(|i| Blade::from_bits(1 << i))) {
        let place = echelon.rows().len();
        echelon.insert(Row::new(blade.generators().map(|i| (i, ())), [(place, ())]));
    }
    let sum = |i| echelon.reduce(Row::new([(i, ())], [])).source.iter().map(|x| 1 << x.0).sum();
    (0..dim).map(sum).collect()
}
