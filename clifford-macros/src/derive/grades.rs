//! Which grades an operation can give, from the grades of its operands and the rank of the form.
//!
//! This types the operations that are too large to evaluate. For products in a symmetric form it
//! is exact; otherwise it may list a grade that is always zero.

use std::convert::Infallible;

use clifford_core::operations::{Arithmetic, Map, Step};
use clifford_core::products::{self, Product};

use super::Operation;
use crate::model::{Grades, Model};
use crate::residue::{Residue, Sampler};

pub struct GradeRule {
    dim: usize,
    symmetric: bool,
    rank: usize,
    symmetric_rank: usize,
}

impl GradeRule {
    pub fn new(model: &Model) -> Self {
        let sampler = model.sampler;
        let entry = |i: usize, j: usize| sampler.of(model.entry(i, j));
        Self {
            dim: model.dim(),
            symmetric: model.form.is_symmetric(),
            rank: rank(sampler, model.dim(), entry),
            symmetric_rank: rank(sampler, model.dim(), |i, j| {
                sampler.add(entry(i, j), entry(j, i))
            }),
        }
    }

    pub fn apply(&self, operation: Operation, a: Grades, b: Grades) -> Grades {
        // Those that are named here have terms that cancel, which their definitions do not show.
        match operation {
            Operation::Commutator => {
                let (dotted_a, dotted_b) = (self.dotted(a), self.dotted(b));
                let odd =
                    self.classical().contracted(dotted_a, dotted_b, |r, s, k| (r * s + k) & 1 == 1);
                self.dotted(odd) & self.apply(Operation::Mul, a, b)
            }
            Operation::Sandwich => {
                self.dotted(self.classical().sandwich(self.dotted(a), self.dotted(b)))
            }
            Operation::Transform | Operation::TransformByMatrix => self.dotted(b),
            Operation::NormSquared => 1,
            _ => {
                let Ok(grades) = operation.evaluate(&mut &*self, &a, &b);
                grades
            }
        }
    }

    fn of_product(&self, product: Product, a: Grades, b: Grades) -> Grades {
        match product {
            Product::Clifford => self.contracted(a, b, |_, _, _| true),
            Product::Wedge => self.contracted(a, b, |_, _, k| k == 0),
            Product::Regressive => {
                self.dual(self.of_product(Product::Wedge, self.dual(a), self.dual(b)))
            }
            Product::LeftContraction => self.contracted(a, b, |r, _, k| k == r),
            Product::RightContraction => self.contracted(a, b, |_, s, k| k == s),
            Product::Inner => self.contracted(a, b, |r, s, k| k == r.min(s)),
        }
    }

    /// Grades `r` and `s` give `r + s - 2k`, where `k` pairs of generators are contracted.
    fn contracted(
        &self,
        a: Grades,
        b: Grades,
        keep: impl Fn(usize, usize, usize) -> bool,
    ) -> Grades {
        let mut grades = 0;
        for r in members(a) {
            for s in members(b) {
                for k in 0..=r.min(s).min(self.rank) {
                    // In an orthogonal basis, a contracted generator cannot also be wedged.
                    let used = if self.symmetric { r + s - k } else { r + s - 2 * k };
                    if used <= self.dim && keep(r, s, k) {
                        grades |= 1 << (r + s - 2 * k);
                    }
                }
            }
        }
        grades
    }

    /// `m x ~m` changes sign under reversion exactly when `x` does.
    fn sandwich(&self, m: Grades, x: Grades) -> Grades {
        const NEGATED: Grades = 0xcccc_cccc;
        let mul = |a: Grades, b: Grades| self.apply(Operation::Mul, a, b);
        mul(mul(m, x & NEGATED), m) & NEGATED | mul(mul(m, x & !NEGATED), m) & !NEGATED
    }

    /// The rule of the symmetric part of the form, which holds in the dotted basis.
    fn classical(&self) -> Self {
        Self { symmetric: true, rank: self.symmetric_rank, ..*self }
    }

    /// The grades after a change to or from the dotted basis.
    fn dotted(&self, grades: Grades) -> Grades {
        products::transformed_grades(grades.into(), self.symmetric) as Grades
    }

    fn dual(&self, grades: Grades) -> Grades {
        grades.reverse_bits() >> (Grades::BITS as usize - 1 - self.dim)
    }
}

impl Arithmetic for &GradeRule {
    type Value = Grades;
    type Error = Infallible;

    fn is_symmetric(&self) -> bool {
        self.symmetric
    }

    fn sum(&mut self, a: &Grades, b: &Grades, _: bool) -> Step<Self> {
        Ok(a | b)
    }

    fn product(
        &mut self,
        product: Product,
        a: &Grades,
        b: &Grades,
        grades: products::Grades,
    ) -> Step<Self> {
        Ok(self.of_product(product, *a, *b) & grades as Grades)
    }

    fn map(&mut self, map: Map, &a: &Grades) -> Step<Self> {
        Ok(match map {
            Map::Identity | Map::Neg | Map::Involute => a,
            Map::Reverse | Map::Conjugate => self.dotted(a),
            Map::Dual | Map::Undual => self.dual(a),
        })
    }

    fn part(&mut self, a: &Grades, grades: products::Grades) -> Grades {
        a & grades as Grades
    }

    fn half(&mut self, a: &Grades) -> Step<Self> {
        Ok(*a)
    }
}

fn members(grades: Grades) -> impl Iterator<Item = usize> {
    clifford_core::Blade::from_bits(grades.into()).generators()
}

/// By elimination modulo the prime, where the entries cannot overflow.
fn rank(sampler: Sampler, dim: usize, entry: impl Fn(usize, usize) -> Residue) -> usize {
    let mut rows: Vec<Vec<Residue>> =
        (0..dim).map(|i| (0..dim).map(|j| entry(i, j)).collect()).collect();
    for column in 0..dim {
        let Some(place) = rows.iter().position(|row| row[column] != Residue::ZERO) else {
            continue;
        };
        let pivot = rows.swap_remove(place);
        let scale = sampler.neg(sampler.inverse(pivot[column]));
        for row in &mut rows {
            let factor = sampler.mul(row[column], scale);
            row.iter_mut()
                .zip(&pivot)
                .for_each(|(x, &p)| *x = sampler.add(*x, sampler.mul(factor, p)));
        }
    }
    dim - rows.len()
}
