//! The split of a bivector into commuting simple parts.
//!
//! A bivector with the antisymmetric matrix `A` acts on vectors as `K = A g`. An eigenvector `v` of
//! `K K` that is not null spans a plane with `K v` that `K` keeps, and the part of the bivector in
//! that plane commutes with the rest. Any eigenvector serves, so equal angles need no special case.

use core::marker::PhantomData;

use num_traits::Float;

use super::sizes::{epsilon, magnitude, power_of_four};
use super::value::entry;
use crate::closed::real;
use crate::products::Bilinear;
use crate::scale::gauge::Gauge;
use crate::{Blade, Real};

/// A square matrix by rows, in an array or on the heap.
#[derive(Clone)]
struct Square<T, B> {
    dim: usize,
    entries: B,
    scalar: PhantomData<T>,
}

impl<T: Real, B: Clone + AsRef<[T]> + AsMut<[T]>> Square<T, B> {
    fn at(&self, i: usize, j: usize) -> T {
        self.entries.as_ref()[i * self.dim + j]
    }

    fn places(&self) -> impl Iterator<Item = (usize, usize)> + use<T, B> {
        let dim = self.dim;
        (0..dim).flat_map(move |i| (0..dim).map(move |j| (i, j)))
    }

    /// A matrix of the same size.
    fn with(&self, entry: impl Fn(usize, usize) -> T) -> Self {
        let mut out = self.clone();
        out.entries.as_mut().iter_mut().zip(self.places()).for_each(|(x, (i, j))| *x = entry(i, j));
        out
    }

    fn transposed(&self) -> Self {
        self.with(|i, j| self.at(j, i))
    }

    fn mul(&self, other: &Self) -> Self {
        self.with(|i, j| (0..self.dim).fold(T::zero(), |x, k| x + self.at(i, k) * other.at(k, j)))
    }

    fn scaled(&self, factor: T) -> Self {
        self.with(|i, j| self.at(i, j) * factor)
    }

    fn plus(&self, factor: T, other: &Self) -> Self {
        self.with(|i, j| self.at(i, j) + factor * other.at(i, j))
    }

    fn dot(&self, other: &Self) -> T {
        self.places().fold(T::zero(), |sum, (i, j)| sum + self.at(i, j) * other.at(i, j))
    }

    /// The place and the magnitude of the largest entry.
    fn largest(&self) -> ((usize, usize), f64) {
        let sizes = self.places().map(|(i, j)| ((i, j), magnitude(self.at(i, j))));
        sizes.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default()
    }

    fn size(&self) -> f64 {
        self.largest().1
    }

    /// The matrix scaled to about size 1, and the factor that undoes that.
    fn unit(&self) -> (Self, T) {
        let scale: T = power_of_four(self.size());
        (self.scaled(scale.recip()), scale)
    }

    /// The bivector `u ^ v / divisor`.
    fn wedge(&self, u: impl Fn(usize) -> T, v: impl Fn(usize) -> T, divisor: T) -> Self {
        self.with(|i, j| (u(i) * v(j) - u(j) * v(i)) / divisor)
    }

    /// The simple bivector that agrees with this one in the row and column of its largest entry.
    fn pivot_plane(&self) -> Self {
        let ((p, q), _) = self.largest();
        self.wedge(|i| self.at(i, p), |i| self.at(i, q), self.at(p, q))
    }

    /// How far this bivector is from a simple one.
    fn excess(&self) -> f64 {
        let (unit, factor) = self.unit();
        unit.plus(-T::one(), &unit.pivot_plane()).size() * magnitude(factor)
    }

    /// This part of `whole`, with the entries of `whole` where they differ by `noise` only, so that
    /// no rounding error is left to split. Generators that the part does not touch keep theirs.
    fn rounded_to(&self, whole: &Self, noise: f64) -> Self {
        let touched = |i| (0..self.dim).any(|k| magnitude(self.at(i, k)) > 0.0);
        self.with(|i, j| {
            let close = magnitude(whole.at(i, j) - self.at(i, j)) <= noise;
            if close && (touched(i) || touched(j)) { whole.at(i, j) } else { self.at(i, j) }
        })
    }

    /// Columns of this bivector, projected on an outermost eigenspace of `map map` by squaring.
    /// They are the closest to eigenvectors that occurred: no eigenvalue may be real.
    fn eigenvectors(&self, map: &Self, tolerance: f64) -> Self {
        let square = map.mul(map);
        // The shift moves all eigenvalues to one side of zero, so that opposite ones do not tie.
        let transposed = square.transposed();
        let radius = real::<T>(Float::sqrt(magnitude(square.dot(&transposed)) / 2.0));
        let shift = if square.mul(&square).dot(&transposed) > T::zero() { radius } else { -radius };
        let mut power =
            square.with(|i, j| square.at(i, j) + if i == j { shift } else { T::zero() });
        let (mut vectors, mut best) = (self.clone(), (self.clone(), f64::INFINITY));
        for _ in 0..64 {
            let image = square.mul(&vectors);
            let eigenvalue = image.dot(&vectors) / vectors.dot(&vectors);
            let residual = image.plus(-eigenvalue, &vectors).size();
            if residual < best.1 {
                best = (vectors, residual);
            }
            if residual <= tolerance * square.size().max(map.size()) {
                break;
            }
            power = power.unit().0;
            vectors = power.mul(self).unit().0;
            power = power.mul(&power);
        }
        best.0
    }

    /// A simple part of this bivector, which has about size 1 and entries good to `tolerance`.
    fn first_part(&self, metric: &Self, tolerance: f64) -> Self {
        let map = self.mul(metric);
        if self.excess().min(map.mul(self).size()) <= 16.0 * tolerance {
            // It is simple already, or all its vectors are null and orthogonal.
            return self.pivot_plane();
        }
        let vectors = self.eigenvectors(&map, tolerance);
        let gram = vectors.transposed().mul(&metric.mul(&vectors));
        // Of two null columns with a large product, the sum is not null.
        let ((p, q), _) =
            gram.with(|i, j| gram.at(i, j) * real(if i == j { 4.0 } else { 1.0 })).largest();
        let images = map.mul(&vectors);
        let square = gram.at(p, p) + gram.at(p, q) + gram.at(q, p) + gram.at(q, q);
        let (u, v) =
            (|i| images.at(i, p) + images.at(i, q), |i| vectors.at(i, p) + vectors.at(i, q));
        self.wedge(u, v, square)
    }
}

/// Splits the bivector on `generators` that has these coefficients, or fails if no real split exists.
///
/// `emit` gets each term of each part with the part's number, which is less than half the number of
/// generators. The result is the number of parts.
pub fn split<T: Real>(
    form: &impl Bilinear<T>,
    generators: Blade,
    coefficient: impl Fn(Blade) -> T,
    emit: impl FnMut(usize, Blade, T),
) -> Option<usize> {
    #[cfg(feature = "alloc")]
    if generators.grade() > 9 {
        let storage = alloc::vec![T::zero(); generators.grade().pow(2)];
        return split_in(form, generators, storage, coefficient, emit);
    }
    split_in(form, generators, [T::zero(); 9 * 9], coefficient, emit)
}

fn split_in<T: Real>(
    form: &impl Bilinear<T>,
    generators: Blade,
    storage: impl Clone + AsRef<[T]> + AsMut<[T]>,
    coefficient: impl Fn(Blade) -> T,
    mut emit: impl FnMut(usize, Blade, T),
) -> Option<usize> {
    let dim = generators.grade();
    let mut index = [0; Blade::MAX_GENERATORS];
    index.iter_mut().zip(generators.generators()).for_each(|(slot, i)| *slot = i);
    let blade = |i: usize, j: usize| Blade::from_bits(1 << index[i] | 1 << index[j]);
    let shape = Square { dim, entries: storage, scalar: PhantomData };
    let pairs = || shape.places().filter(|(i, j)| i < j);
    if !pairs().all(|(i, j)| coefficient(blade(i, j)).is_finite()) {
        return None;
    }

    let gauge = Gauge::new(form, generators, |&x| magnitude(x)).fitted(0.0, &|visit| {
        pairs().for_each(|(i, j)| visit(blade(i, j), magnitude(coefficient(blade(i, j)))));
    });
    let lengths = shape.with(|i, _| power_of_four(gauge.lengths[index[i]]));
    let weigh = |x: T, i, j| x * lengths.at(i, 0) * lengths.at(j, 0);
    let unweigh = |x: T, i, j| x / lengths.at(i, 0) / lengths.at(j, 0);
    let metric = shape.with(|i, j| {
        let twice = entry(form, index[i], index[j]) + entry(form, index[j], index[i]);
        unweigh(twice * real(0.5), i, j)
    });
    let (mut rest, scale) = shape
        .with(|i, j| match i.cmp(&j) {
            core::cmp::Ordering::Less => weigh(coefficient(blade(i, j)), i, j),
            core::cmp::Ordering::Equal => T::zero(),
            core::cmp::Ordering::Greater => -weigh(coefficient(blade(i, j)), i, j),
        })
        .unit();

    let (whole, rounding) = (rest.size(), 4.0 * dim as f64 * epsilon::<T>());
    // The error of `rest`. A nearly null part is far larger than the whole, and leaves more.
    let (mut count, mut noise) = (0, rounding * whole);
    while rest.size() > 0.0 {
        let (unit, factor) = rest.unit();
        let tolerance = (noise / rest.size()).min(Float::sqrt(rounding));
        let limit = Float::sqrt(epsilon::<T>()) * whole;
        let mut first = || {
            let part = unit.first_part(&metric, tolerance).scaled(factor);
            let part = part.rounded_to(&rest, 16.0 * rounding * whole.max(part.size()));
            let commutator = rest.plus(-T::one(), &part).mul(&metric).mul(&part);
            noise = noise.max(rounding * part.size()).max(commutator.size() / whole);
            (commutator.size() <= limit * whole).then_some(part)
        };
        let all = || (rest.excess() <= limit).then(|| rest.clone());
        let part = if 2 * count + 4 <= dim { first().or_else(all) } else { all() }?;
        pairs().for_each(|(i, j)| emit(count, blade(i, j), unweigh(part.at(i, j) * scale, i, j)));
        rest = rest.plus(-T::one(), &part);
        count += 1;
    }
    Some(count)
}
