//! From any form to orthonormal generators, for scalars that round.

use core::array::from_fn;

use num_traits::Float;

use super::MAX_DIM;
use super::gauge::Gauge;
use super::orthogonal::Metric;
use super::steps::Step;
use crate::Field;
use crate::products::Bilinear;

type Matrix<T> = [[T; MAX_DIM]; MAX_DIM];

/// An isomorphism from the algebra of a form to that of `metric`: the Wick transform that removes
/// the antisymmetric part, shears that make the generators orthogonal, and a scale for each.
pub(super) struct Frame<T> {
    steps: [Option<Step<T>>; MAX_DIM * (MAX_DIM + 1)],
    len: usize,
    pub metric: Metric<T>,
}

impl<T: Field> Frame<T> {
    /// Normalising a short generator magnifies the rounding errors of its blades. So the shortest
    /// keep their squares, once the product of those magnifications would pass `budget`.
    pub fn new(form: &dyn Bilinear<T>, gauge: &Gauge<T>, mut budget: f64) -> Self {
        let dim = form.dim();
        let steps = [const { None }; MAX_DIM * (MAX_DIM + 1)];
        let mut frame = Self { steps, len: 0, metric: Metric::new(0, |_| None) };
        let mut squares: [Option<T>; MAX_DIM] = match form.is_diagonal() {
            true => from_fn(|i| (i < dim).then(|| form.entry(i, i)).flatten()),
            false => frame.orthogonalise(form, gauge),
        };
        let sizes = squares.each_ref().map(|square| square.as_ref().map_or(0.0, |x| gauge.size(x)));
        let mut order: [usize; MAX_DIM] = from_fn(|i| i);
        order[..dim].sort_unstable_by(|&i, &j| sizes[j].total_cmp(&sizes[i]));
        let given = Metric::new(dim, |i| squares[i].clone());
        for &i in &order[..dim] {
            let Some(square) = &given.weights[i] else { continue };
            budget *= Float::sqrt(sizes[i]).min(1.0);
            if budget >= 1.0 && sizes[i].is_finite() {
                let (factor, negative) = gauge.root(square);
                frame.push(Step::Scale { generator: 1 << i, factor });
                squares[i] = Some(T::from_integer(if negative { -1 } else { 1 }));
            }
        }
        frame.metric = Metric::new(dim, |i| squares[i].clone());
        frame
    }

    /// Whether the frame changes nothing.
    pub fn is_identity(&self) -> bool {
        self.len == 0
    }

    pub fn forward(&self) -> impl DoubleEndedIterator<Item = Step<T>> {
        self.steps[..self.len].iter().flatten().cloned()
    }

    pub fn backward(&self) -> impl Iterator<Item = Step<T>> {
        self.forward().rev().map(Step::inverse)
    }

    fn push(&mut self, step: Step<T>) {
        self.steps[self.len] = Some(step);
        self.len += 1;
    }

    /// Symmetric elimination with complete pivoting, which keeps every shear small. Returns the
    /// squares of the new generators.
    fn orthogonalise(&mut self, form: &dyn Bilinear<T>, gauge: &Gauge<T>) -> [Option<T>; MAX_DIM] {
        let dim = form.dim();
        let mut g = tabulate(dim, |i, j| form.entry(i, j));
        let half = T::from_ratio(1, 2);
        for (i, j) in (0..dim).flat_map(|j| (0..j).map(move |i| (i, j))) {
            let twist = (g[j][i].clone() - g[i][j].clone()) * half.clone();
            g[i][j] = (g[j][i].clone() + g[i][j].clone()) * half.clone();
            g[j][i] = g[i][j].clone();
            if !twist.vanishes() {
                self.push(Step::contraction(i, j, twist));
            }
        }
        let mut squares = [const { None }; MAX_DIM];
        let mut open = (1usize << dim) - 1;
        while open != 0 {
            let indices = (0..dim).filter(move |i| open >> i & 1 == 1);
            let pairs = indices.clone().flat_map(|i| indices.clone().map(move |j| (i, j)));
            // A diagonal pivot is preferred, unless another entry is much larger.
            let merit =
                |(i, j): (usize, usize)| gauge.size(&g[i][j]) * if i == j { 2.0 } else { 1.0 };
            let best = pairs.filter(|(i, j)| i <= j).map(|pair| (merit(pair), pair));
            let Some((size, (pivot, other))) = best.max_by(|a, b| a.0.total_cmp(&b.0)) else {
                break;
            };
            if size == 0.0 {
                // Nothing is left but derivatives, which an inverse must not take for zero.
                for i in indices.clone() {
                    squares[i] = indices.clone().map(|j| g[i][j].clone()).find(|x| !x.vanishes());
                }
                break;
            }
            if pivot != other {
                let diagonal = g[pivot][pivot].clone() + g[other][other].clone();
                let cross = g[pivot][other].clone() + g[pivot][other].clone();
                let adds = gauge.size(&(diagonal.clone() + cross.clone()))
                    >= gauge.size(&(diagonal - cross));
                self.shear(
                    &mut g,
                    gauge,
                    open,
                    [pivot, other],
                    T::from_integer(if adds { -1 } else { 1 }),
                );
            }
            for i in indices.filter(|&i| i != pivot) {
                if !g[i][pivot].vanishes() {
                    let factor = g[i][pivot].clone() / g[pivot][pivot].clone();
                    self.shear(&mut g, gauge, open, [i, pivot], factor);
                }
            }
            squares[pivot] = Some(g[pivot][pivot].clone());
            open ^= 1 << pivot;
        }
        squares
    }

    /// Takes `e_i - factor e_j` as the new generator `i`.
    fn shear(
        &mut self,
        g: &mut Matrix<T>,
        gauge: &Gauge<T>,
        open: usize,
        [i, j]: [usize; 2],
        factor: T,
    ) {
        // What cancels down to its rounding error is zero, or a singular form would seem regular.
        let reduce = |x: &T, y: &T| {
            let rest = x.clone().minus_product(&factor, y);
            let noise = super::gauge::as_f64(&rest).is_some()
                && gauge.size(&rest) <= 4.0 * gauge.epsilon * gauge.size(x);
            if noise { T::from_integer(0) } else { rest }
        };
        let indices = (0..MAX_DIM).filter(|k| open >> k & 1 == 1);
        indices.clone().for_each(|k| g[i][k] = reduce(&g[i][k], &g[j][k]));
        g[i][i] = reduce(&g[i][i], &g[i][j]);
        indices.for_each(|k| g[k][i] = g[i][k].clone());
        self.push(Step::shear(i, j, factor));
    }
}

fn tabulate<T: Field>(dim: usize, entry: impl Fn(usize, usize) -> Option<T>) -> Matrix<T> {
    let inside = |i, j| (i < dim && j < dim).then(|| entry(i, j)).flatten();
    from_fn(|i| from_fn(|j| inside(i, j).unwrap_or_else(|| T::from_integer(0))))
}

/// The outermorphism of `e_j -> sum of entry(i, j) e_i`, as the steps of its LU factors.
pub(super) fn outermorphism<T: crate::Real>(
    dim: usize,
    entry: impl Fn(usize, usize) -> Option<T>,
    mut apply: impl FnMut(Step<T>),
) {
    let mut matrix = tabulate(dim, entry);
    let mut pivots = [0; MAX_DIM];
    for k in 0..dim {
        let larger = |best: usize, i: usize| {
            if matrix[i][k].abs() > matrix[best][k].abs() { i } else { best }
        };
        pivots[k] = (k..dim).fold(k, larger);
        if let Ok([upper, lower]) = matrix.get_disjoint_mut([k, pivots[k]]) {
            upper[k..].swap_with_slice(&mut lower[k..]);
        }
        let pivot_row = matrix[k];
        for row in matrix[k + 1..dim].iter_mut().filter(|row| !row[k].is_zero()) {
            row[k] = row[k] / pivot_row[k];
            (k + 1..dim).for_each(|j| row[j] = row[j] - row[k] * pivot_row[j]);
        }
    }
    let shear =
        |i: usize, j: usize| (!matrix[i][j].is_zero()).then(|| Step::shear(j, i, matrix[i][j]));
    for (j, row) in matrix[..dim].iter().enumerate() {
        (0..j).filter_map(|i| shear(i, j)).for_each(&mut apply);
        apply(Step::Scale { generator: 1 << j, factor: row[j] });
    }
    for k in (0..dim).rev() {
        (k + 1..dim).filter_map(|i| shear(i, k)).for_each(&mut apply);
        if pivots[k] != k {
            apply(Step::Swap(1 << k, 1 << pivots[k]));
        }
    }
}
