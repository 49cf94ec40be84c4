//! Which matrix algebra Cl(p, q) is.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::fmt;
use core::ops::RangeInclusive;

use crate::elimination::{PlainEchelon, Row, best_pivot, dwarfs};
use crate::{Blade, Error, Field, Form};

/// The numbers over which spinors are vectors.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum DivisionRing {
    /// R
    Real,
    /// C
    Complex,
    /// H
    Quaternionic,
}

impl DivisionRing {
    /// The dimension over the reals: 1, 2 or 4.
    pub fn dim(self) -> usize {
        1 << self as usize
    }
}

impl fmt::Display for DivisionRing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["real", "complex", "quaternionic"][*self as usize])
    }
}

/// The Radon-Hurwitz number `r_i`: 0, 1, 2, 2, 3, 3, 3, 3 from `i = 0`, and `r_(i+8) = r_i + 4`.
pub fn radon_hurwitz(i: i64) -> i64 {
    4 * i.div_euclid(8) + [0, 1, 2, 2, 3, 3, 3, 3][i.rem_euclid(8) as usize]
}

/// The matrix algebra that is isomorphic to the real algebra Cl(p, q).
///
/// ```
/// use clifford_core::structure::{Classification, DivisionRing};
///
/// let spacetime = Classification::new(1, 3)?;
/// assert_eq!((spacetime.field(), spacetime.size()), (DivisionRing::Quaternionic, 2));
///
/// let semisimple = Classification::all(1..=3).filter(|kind| !kind.is_simple());
/// assert!(semisimple.map(|kind| kind.signature()).eq([(1, 0), (0, 3), (2, 1)]));
/// # Ok::<(), clifford_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Classification {
    p: usize,
    q: usize,
}

impl Classification {
    /// Classifies Cl(p, q), for up to 64 generators.
    pub fn new(p: usize, q: usize) -> Result<Self, Error> {
        super::at_most(p.saturating_add(q), Blade::MAX_GENERATORS).map(|()| Self { p, q })
    }

    /// Every signature with `p + q` in `dims` and at most 64, by rising `p + q` and then `p`.
    pub fn all(dims: RangeInclusive<usize>) -> impl Iterator<Item = Self> + Clone {
        dims.take_while(|&dim| dim <= Blade::MAX_GENERATORS)
            .flat_map(|dim| (0..=dim).map(move |p| Self { p, q: dim - p }))
    }

    /// `(p, q)`.
    pub fn signature(self) -> (usize, usize) {
        (self.p, self.q)
    }

    /// Whether the algebra is one matrix algebra, and not the sum of two.
    pub fn is_simple(self) -> bool {
        self.p % 4 != (self.q + 1) % 4
    }

    /// What the matrices' entries are. Those of a semisimple algebra are pairs of these.
    pub fn field(self) -> DivisionRing {
        // The dimension 2^n is size^2 times that of the entries.
        match self.p + self.q + usize::from(!self.is_simple()) - 2 * self.factor_count() {
            0 => DivisionRing::Real,
            1 => DivisionRing::Complex,
            _ => DivisionRing::Quaternionic,
        }
    }

    /// The number of rows of a matrix.
    pub fn size(self) -> u64 {
        1 << (self.factor_count() - usize::from(!self.is_simple()))
    }

    /// The number `k = q - r_(q-p)` of factors `(1 + T) / 2` in a primitive idempotent.
    pub fn factor_count(self) -> usize {
        let (p, q) = (self.p as i64, self.q as i64);
        (q - radon_hurwitz(q - p)) as usize
    }
}

/// The signature `(p, q, r)` of the symmetric part of `form`, or `None` if a pivot has no sign.
///
/// Zero is tested exactly, so use an exact scalar for a form that may be singular.
///
/// ```
/// use clifford_core::{Form, structure::signature_of};
///
/// assert_eq!(signature_of(&Form::from_rows([[0.0, 3.0], [-1.0, 0.0]])?), Some((1, 1, 0)));
/// # Ok::<(), clifford_core::Error>(())
/// ```
pub fn signature_of<T: Field + PartialOrd>(form: &Form<T>) -> Option<(usize, usize, usize)> {
    let (dim, mut echelon) = (form.dim(), PlainEchelon::<usize, (), T>::default());
    let row = |i| {
        let twice =
            (0..dim).filter_map(|j| Some((j, form.get(i, j)?.clone() + form.get(j, i)?.clone())));
        Row::new(twice.filter(|entry| !entry.1.vanishes()), [])
    };
    let zero = T::from_integer(0);
    let (mut p, mut q, mut rest) = (0, 0, BTreeMap::from_iter((0..dim).map(|i| (i, row(i)))));
    loop {
        let entries =
            rest.iter().flat_map(|(&i, row)| row.image.iter().map(move |x| ([i, x.0], x.1)));
        let signed = entries.filter(|entry| entry.1.partial_cmp(&zero).is_some());
        let (squares, others): (Vec<_>, Vec<_>) = signed.partition(|([i, j], _)| i == j);
        // Two vectors whose product dwarfs their squares span a plane of signature (1, 1). So do a
        // null vector and one that it is not orthogonal to.
        let planes = others.into_iter().filter(|(pair, product)| {
            let squares = pair.map(|k| rest[&k].image.get(k).filter(|x| !x.vanishes()));
            squares.iter().any(Option::is_none)
                || squares.iter().flatten().all(|x| dwarfs(*product, x))
        });
        let plane = best_pivot(planes).filter(|large| squares.iter().all(|x| dwarfs(large.1, x.1)));
        let Some(([i, j], _)) = plane.or_else(|| best_pivot(squares)) else { break };
        let sign = echelon.push(j, rest.remove(&i)?)?.partial_cmp(&zero)?;
        if j == i {
            *(if sign.is_gt() { &mut p } else { &mut q }) += 1;
        } else {
            echelon.push(i, echelon.reduce(rest.remove(&j)?))?;
            (p, q) = (p + 1, q + 1);
        }
        rest = rest.into_iter().map(|(i, row)| (i, echelon.reduce(row))).collect();
    }
    rest.values().all(|row| row.image.is_empty()).then_some((p, q, dim - p - q))
}
