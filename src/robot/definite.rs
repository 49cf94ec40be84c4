//! Positive definite systems of equations. They need no search for pivots, so no branch.
//!
//! A matrix is square and by rows. It is factored in place as `Lᵀ D L`, from its last row up.

use alloc::vec;
use alloc::vec::Vec;

use clifford_core::generated::Elementary;

use super::spatial::{scaled, take_times};
use super::verdict::{Cause, Verdict};

/// So many columns of a solution have room in registers together.
pub(super) const PANEL: usize = 12;

/// The share of a sum's terms that rounding may leave where it should be zero.
#[inline(always)]
pub(super) fn noise<V: Elementary>() -> V {
    V::epsilon() * V::from_integer(16)
}

/// Factors the lower triangle of a full matrix. The pivots are left on its diagonal.
#[inline(always)]
pub(super) fn factor<V: Elementary>(matrix: &mut [V], width: usize) {
    for k in (1..width).rev() {
        let (above, row) = matrix.split_at_mut(k * width);
        let inverse = V::from_integer(1) / row[k];
        for i in (0..k).rev() {
            let factor = row[i] * inverse;
            take_times(&mut above[i * width..][..=i], row, factor);
            row[i] = factor;
        }
    }
}

/// Replaces `right` by the solution, given the result of [`factor`].
#[inline(always)]
pub(super) fn solve<V: Elementary>(matrix: &[V], right: &mut [V]) {
    let width = right.len();
    for k in (1..width).rev() {
        let known = right[k];
        take_times(&mut right[..k], &matrix[k * width..], known);
    }
    for k in 0..width {
        let mut left = right[k] / matrix[k * width + k];
        for (factor, known) in matrix[k * width..].iter().zip(&right[..k]) {
            left = left.minus_product(factor, known);
        }
        right[k] = left;
    }
}

/// Where a matrix and its factors are not zero. That of a tree has nothing between its branches.
#[derive(Clone, Debug, Default)]
pub(super) struct Sparsity {
    /// In the order of elimination.
    rows: Vec<Row>,
}

#[derive(Clone, Debug)]
struct Row {
    place: usize,
    /// The rows that it shares an entry with and that go after it, in their order.
    later: Vec<usize>,
    /// Those that go before it.
    earlier: Vec<usize>,
}

impl Sparsity {
    /// For a matrix that has `entries`, and whose rows are eliminated in `order`.
    pub fn new(order: &[usize], entries: impl Iterator<Item = (usize, usize)>) -> Self {
        let width = order.len();
        let mut is_set = vec![false; width * width];
        for (i, j) in entries {
            (is_set[i * width + j], is_set[j * width + i]) = (true, true);
        }
        let (mut rows, mut earlier) = (Vec::new(), vec![Vec::new(); width]);
        for (turn, &place) in order.iter().enumerate() {
            let rest = order[turn + 1..].iter().copied();
            let later = Vec::from_iter(rest.filter(|&other| is_set[place * width + other]));
            for &other in &later {
                // The next of them passes the fill on to the others.
                is_set[later[0] * width + other] = true;
                earlier[other].push(place);
            }
            rows.push(Row { place, later, earlier: core::mem::take(&mut earlier[place]) });
        }
        Self { rows }
    }

    /// Leaves `L` on both sides of the diagonal, and on it the reciprocals of the pivots. A pivot
    /// that rounding could have made from its row's size is none.
    #[inline(always)]
    pub fn factor<V: Elementary>(&self, matrix: &mut [V], sizes: &[V], verdict: &mut Verdict<V>) {
        let width = self.rows.len();
        for Row { place, later, .. } in &self.rows {
            let (start, pivot) = (place * width, matrix[place * width + place]);
            let is_lost = V::less_or_equal(pivot, noise::<V>() * sizes[*place]);
            verdict.note(is_lost, Cause::Singular(*place));
            let inverse = V::from_integer(1) / pivot;
            matrix[start + place] = inverse;
            for (turn, &i) in later.iter().enumerate() {
                let factor = matrix[start + i] * inverse;
                for &j in &later[turn..] {
                    matrix[i * width + j] =
                        matrix[i * width + j].minus_product(&factor, &matrix[start + j]);
                }
                (matrix[start + i], matrix[i * width + place]) = (factor, factor);
            }
        }
    }

    /// Replaces `right` by the solution, given the result of [`Self::factor`].
    #[inline(always)]
    pub fn solve<V: Elementary>(&self, factors: &[V], right: &mut [V]) {
        self.solve_rows::<V, 1>(factors, right.as_chunks_mut().0, V::from_integer(1));
    }

    /// Replaces each column of the square matrix `right` by its solution times `scale`. `room` has
    /// [`PANEL`] numbers for each row.
    #[inline(always)]
    pub fn solve_square<V: Elementary>(
        &self,
        factors: &[V],
        right: &mut [V],
        scale: V,
        room: &mut [V],
    ) {
        let done = self.solve_panels::<V, PANEL>(factors, (right, 0), scale, room);
        let done = self.solve_panels::<V, 6>(factors, (right, done), scale, room);
        let done = self.solve_panels::<V, 2>(factors, (right, done), scale, room);
        self.solve_panels::<V, 1>(factors, (right, done), scale, room);
    }

    /// Goes on after the columns that are `done`, `N` at a time, and returns how many are then.
    #[inline(always)]
    fn solve_panels<V: Elementary, const N: usize>(
        &self,
        factors: &[V],
        (right, mut done): (&mut [V], usize),
        scale: V,
        room: &mut [V],
    ) -> usize {
        let width = self.rows.len();
        let panel = &mut room.as_chunks_mut::<N>().0[..width];
        while done + N <= width {
            for (part, row) in panel.iter_mut().zip(right.chunks_exact(width)) {
                part.copy_from_slice(&row[done..][..N]);
            }
            self.solve_rows(factors, panel, scale);
            for (part, row) in panel.iter().zip(right.chunks_exact_mut(width)) {
                row[done..][..N].copy_from_slice(part);
            }
            done += N;
        }
        done
    }

    #[inline(always)]
    fn solve_rows<V: Elementary, const N: usize>(
        &self,
        factors: &[V],
        right: &mut [[V; N]],
        scale: V,
    ) {
        self.gather(factors, right);
        for Row { place, later, .. } in self.rows.iter().rev() {
            let factors = &factors[place * right.len()..][..right.len()];
            let mut left = scaled(right[*place], factors[*place] * scale);
            for &other in later.iter().rev() {
                take_times(&mut left, &right[other], factors[other]);
            }
            right[*place] = left;
        }
    }

    /// Multiplies by the inverse of `Lᵀ`.
    #[inline(always)]
    fn gather<V: Elementary, const N: usize>(&self, factors: &[V], right: &mut [[V; N]]) {
        for Row { place, earlier, .. } in &self.rows {
            let (factors, mut left) =
                (&factors[place * right.len()..][..right.len()], right[*place]);
            for &other in earlier {
                take_times(&mut left, &right[other], factors[other]);
            }
            right[*place] = left;
        }
    }

    /// Changes `vector` so that plain products of such vectors are those with the inverse matrix.
    #[inline(always)]
    pub fn whiten<V: Elementary>(&self, factors: &[V], vector: &mut [V]) {
        self.gather::<V, 1>(factors, vector.as_chunks_mut().0);
        for (place, number) in vector.iter_mut().enumerate() {
            *number = *number * V::sqrt(factors[place * (self.rows.len() + 1)]);
        }
    }
}
