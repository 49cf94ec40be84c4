//! The choice of route for every scalar but `f32` and `f64`.

use super::lanes::Portable;
use super::layout::Layout;
use super::orthogonal::{self, Metric};
use super::shape::Footprint;
use super::{Product, ProductTask, matrix};
use crate::Ring;
use crate::scalar::probe::{Abilities, as_integer, half_for_long_sums};

/// Whether it did the job. A ring cannot divide, so it cannot make a form diagonal.
pub(super) fn product<T: Ring>(job: ProductTask<'_, T>) -> bool {
    let ProductTask { form, product, operands, out, spare, .. } = job;
    let metric = match product {
        Product::Wedge => Metric::new(form.dim(), &|_| None),
        _ if form.is_diagonal() => Metric::new(form.dim(), &|i| form.entry(i, i)),
        _ => return false,
    };
    if product != Product::Clifford || !by_matrices(&metric, operands, out, spare) {
        orthogonal::by_terms(Portable::<1>, &metric, product, operands, out);
    }
    true
}

/// Multiplies as matrices, if that is faster and as safe as the direct product.
fn by_matrices<T: Ring>(
    metric: &Metric<T>,
    [a, b]: [&[T]; 2],
    out: &mut [T],
    [left, right]: [&mut [T]; 2],
) -> bool {
    if metric.dim < 6 {
        return false;
    }
    let layout = Layout::new(metric);
    let work = layout.residual.pairs(Product::Clifford) << (3 * layout.pairs);
    let counts = [a, b].map(orthogonal::count);
    let direct = metric.pairs(Product::Clifford).min(counts[0] * counts[1]);
    if layout.pairs < matrix::LEAST_PAIRS
        || work + ((2 * metric.dim as u64 + 8) << metric.dim) >= direct
    {
        return false;
    }
    let Some(kind) = Division::of(metric, layout.pairs, a, b) else { return false };
    let lanes = Portable::<4>;
    layout.gather(lanes, a, left);
    layout.gather(lanes, b, right);
    (left[0], right[0]) = (T::from_integer(0), T::from_integer(0));
    let scale = match &kind {
        Division::Integer => T::from_integer(1),
        Division::Halving(half) => {
            (1..layout.pairs).fold(half.clone(), |power, _| power * half.clone())
        }
    };
    matrix::multiply((lanes, lanes), &layout, &scale, [left, right, out]);
    layout.scatter(lanes, left, out);
    for sum in out.iter_mut() {
        if let Some(multiple) = as_integer(sum) {
            *sum = T::from_integer(multiple >> layout.pairs);
        }
    }
    matrix::add_scalar_terms([a, b], out);
    if counts != [out.len() as u64; 2] {
        Footprint::of(a).times(Footprint::of(b)).confine(out);
    }
    true
}

/// How the matrix route divides by the size of its matrices.
enum Division<T> {
    /// A primitive integer, with room for every sum on the way.
    Integer,
    /// A scalar that has this half, and that rounds or has no bound.
    Halving(T),
}

impl<T: Ring> Division<T> {
    fn of(metric: &Metric<T>, pairs: usize, a: &[T], b: &[T]) -> Option<Self> {
        if let Some(bits) = Abilities::of::<T>().integer_bits {
            let size = |x: &T| as_integer(x).map(i128::unsigned_abs);
            let total = |a: &[T]| a.iter().try_fold(0u128, |sum, x| sum.checked_add(size(x)?));
            let mut factors = metric.weights.iter().flatten().map(size).chain([total(a), total(b)]);
            let bound =
                factors.try_fold(1u128 << pairs, |bound, factor| bound.checked_mul(factor?))?;
            return (bound >> (bits - 1) == 0).then_some(Self::Integer);
        }
        half_for_long_sums(a, b).map(Self::Halving)
    }
}
