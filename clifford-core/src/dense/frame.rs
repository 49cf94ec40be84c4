//! From any form to orthonormal generators, for scalars that round.

use core::array::from_fn;

use num_traits::Float;

use super::MAX_DIM;
use super::orthogonal::Metric;
use super::steps::Step;
use crate::products::Bilinear;
use crate::scalar::probe::Abilities;
use crate::scalar::signed;
use crate::scale::ruler::Ruler;
use crate::{Blade, Field};

/// One for each pair, and for each generator a scale and at most one shear to find a pivot.
const MOST_STEPS: usize = MAX_DIM * (MAX_DIM + 3) / 2;

type Matrix<T> = [[T; MAX_DIM]; MAX_DIM];

/// An isomorphism from the algebra of a form to that of `metric`: shears that make the generators
/// orthogonal, the Wick transform that removes the antisymmetric part, and a scale for each.
pub(super) struct SignatureFrame<T> {
    steps: [Step<T>; MOST_STEPS],
    len: usize,
    pub metric: Metric<T>,
}

impl<T: Field> SignatureFrame<T> {
    /// Normalising a short generator magnifies the rounding errors of its blades. So the shortest
    /// keep their squares, once the product of those magnifications would pass `budget`.
    #[inline(never)]
    pub fn new(form: &dyn Bilinear<T>, ruler: &Ruler<T>, mut budget: f64) -> Self {
        let dim = form.dim();
        let steps = [const { Step::Swap(0, 0) }; MOST_STEPS];
        let mut frame = Self { steps, len: 0, metric: Metric::new(0, &|_| None) };
        let mut squares = [const { None }; MAX_DIM];
        match form.is_diagonal() {
            true => (0..dim).for_each(|i| squares[i] = form.entry(i, i)),
            false => frame.orthogonalise(form, ruler, &mut squares),
        }
        let (mut sizes, mut order) = ([0.0; MAX_DIM], [0; MAX_DIM]);
        for i in 0..dim {
            sizes[i] = squares[i].as_ref().map_or(0.0, |x| ruler.size(x));
            // Largest first. The library's sort would be more code than all of this file.
            let place = order[..i].partition_point(|&j| sizes[j] >= sizes[i]);
            order.copy_within(place..i, place + 1);
            order[place] = i;
        }
        let given = Metric::new(dim, &|i| squares[i].clone());
        for &i in &order[..dim] {
            let Some(square) = &given.weights[i] else { continue };
            budget *= Float::sqrt(sizes[i]).min(1.0);
            if budget >= 1.0 && sizes[i].is_finite() {
                let (factor, negative) = ruler.root(square);
                frame.push(Step::Scale { generator: 1 << i, factor });
                squares[i] = Some(T::from_integer(if negative { -1 } else { 1 }));
            }
        }
        frame.metric = Metric::new(dim, &|i| squares[i].clone());
        frame
    }

    /// Whether the frame changes nothing.
    pub fn is_identity(&self) -> bool {
        self.len == 0
    }

    pub fn steps(&self) -> &[Step<T>] {
        &self.steps[..self.len]
    }

    fn push(&mut self, step: Step<T>) {
        self.steps[self.len] = step;
        self.len += 1;
    }

    /// Symmetric elimination with complete pivoting, which keeps every shear small. Finds the
    /// `squares` of the new generators.
    fn orthogonalise(
        &mut self,
        form: &dyn Bilinear<T>,
        ruler: &Ruler<T>,
        squares: &mut [Option<T>],
    ) {
        let dim = form.dim();
        let (b, half) = (tabulate(dim, &|i, j| form.entry(i, j)), T::from_ratio(1, 2));
        let mut parts = [false, true].map(|odd| {
            tabulate(dim, &|i, j| {
                Some((b[i][j].clone() + signed(odd, b[j][i].clone())) * half.clone())
            })
        });
        let mut open = (1usize << dim) - 1;
        while open != 0 {
            let g = &parts[0];
            let indices = (0..dim).filter(move |i| open >> i & 1 == 1);
            let pairs = indices.clone().flat_map(|i| indices.clone().map(move |j| (i, j)));
            // A diagonal pivot is preferred, unless another entry is much larger.
            let merit =
                |(i, j): (usize, usize)| ruler.size(&g[i][j]) * if i == j { 2.0 } else { 1.0 };
            let best = pairs.clone().filter(|(i, j)| i <= j).map(|pair| (merit(pair), pair));
            let Some((size, (pivot, other))) = best.max_by(|a, b| a.0.total_cmp(&b.0)) else {
                break;
            };
            if size == 0.0 {
                // Nothing is left but derivatives, which an inverse must not take for zero.
                for i in indices.clone() {
                    squares[i] = indices.clone().map(|j| g[i][j].clone()).find(|x| !x.vanishes());
                }
                for (i, j) in pairs.filter(|(i, j)| i < j) {
                    self.shear(&mut parts, ruler, open, [i, j], T::from_integer(0));
                }
                break;
            }
            if pivot != other {
                let diagonal = g[pivot][pivot].clone() + g[other][other].clone();
                let cross = g[pivot][other].clone() + g[pivot][other].clone();
                let adds = ruler.size(&(diagonal.clone() + cross.clone()))
                    >= ruler.size(&(diagonal - cross));
                self.shear(
                    &mut parts,
                    ruler,
                    open,
                    [pivot, other],
                    T::from_integer(if adds { -1 } else { 1 }),
                );
            }
            for i in indices.filter(|&i| i != pivot) {
                let factor = parts[0][i][pivot].clone() / parts[0][pivot][pivot].clone();
                self.shear(&mut parts, ruler, open, [i, pivot], factor);
            }
            squares[pivot] = Some(parts[0][pivot][pivot].clone());
            open ^= 1 << pivot;
        }
    }

    /// Takes `e_i - factor e_j` as the new generator `i`, and removes that pair from the
    /// antisymmetric part `f`.
    #[inline(never)]
    fn shear(
        &mut self,
        [g, f]: &mut [Matrix<T>; 2],
        ruler: &Ruler<T>,
        open: usize,
        [i, j]: [usize; 2],
        factor: T,
    ) {
        let twist = f[i.max(j)][i.min(j)].clone();
        if factor.vanishes() && twist.vanishes() {
            return;
        }
        // What cancels down to its rounding error is zero, or a singular form would seem regular.
        let reduce = |x: &T, y: &T| {
            let rest = x.clone().minus_product(&factor, y);
            let noise = Abilities::of::<T>().is_float
                && ruler.size(&rest) <= 4.0 * ruler.epsilon * ruler.size(x);
            if noise { T::from_integer(0) } else { rest }
        };
        let indices = Blade::from_bits(open as u64).generators();
        indices.clone().for_each(|k| g[i][k] = reduce(&g[i][k], &g[j][k]));
        g[i][i] = reduce(&g[i][i], &g[i][j]);
        for k in indices.filter(|&k| k != i) {
            g[k][i] = g[i][k].clone();
            f[i][k] = if k == j { T::from_integer(0) } else { reduce(&f[i][k], &f[j][k]) };
            f[k][i] = -f[i][k].clone();
        }
        self.push(Step::pair([i, j], factor, twist));
    }
}

#[inline(never)]
fn tabulate<T: Field>(dim: usize, entry: &dyn Fn(usize, usize) -> Option<T>) -> Matrix<T> {
    let mut matrix: Matrix<T> = from_fn(|_| from_fn(|_| T::from_integer(0)));
    for place in 0..dim * dim {
        if let Some(value) = entry(place / dim, place % dim) {
            matrix[place / dim][place % dim] = value;
        }
    }
    matrix
}

/// The outermorphism of `e_j -> sum of entry(i, j) e_i`, as the steps of its LU factors.
pub(super) fn outermorphism<T: crate::Real>(
    dim: usize,
    entry: impl Fn(usize, usize) -> Option<T>,
    mut apply: impl FnMut(Step<T>),
) {
    let mut matrix = tabulate(dim, &entry);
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
    let shear = |i: usize, j: usize| {
        (!matrix[i][j].is_zero()).then(|| Step::pair([j, i], matrix[i][j], T::zero()))
    };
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
