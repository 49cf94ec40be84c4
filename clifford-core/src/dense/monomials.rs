//! The Clifford product of dense `f32` or `f64` operands in the form's own generators.
//!
//! It serves where a frame would lose digits. It makes the steps of Chevalley's recursion, and so
//! has the same errors, but on whole arrays. The right operand becomes a sum of *monomials*, which
//! are Clifford products of generators in rising order. Each is `l h`, with `l` in the first three
//! generators, so `a b` is the sum over `h` of `(sum of c a l) h`. The eight `a l` are computed
//! once, and Horner's rule takes the sum over `h`.

use core::array::from_fn;

use super::lanes::odd;
use super::native::{Entries, Native};
use super::{Coefficients, MAX_DIM, Space, orthogonal, sparse};
use crate::Ring;
use crate::products::Dense;
use crate::scalar::signed;

const LOW_DIM: usize = 3;
/// The number of blades of the first three generators.
pub(super) const LOW: usize = 1 << LOW_DIM;

/// Whether the operands have terms enough to repay work on whole arrays.
pub(super) fn suits<T: Ring>(a: &[T], b: &[T]) -> bool {
    a.len() > LOW && orthogonal::count(a) * orthogonal::count(b) > sparse::LIMIT * a.len() as u64
}

#[inline(never)]
pub(super) fn product<T: Ring, S: Space<T>>(
    space: &S,
    entries: &Entries<T>,
    a: &Coefficients<T, S>,
    b: &Coefficients<T, S>,
) -> Coefficients<T, S> {
    let mut weights = b.0.clone();
    for i in (1..space.dim()).rev() {
        remove_contractions(&column(space, i)[..i], weights.as_mut());
    }
    let mut low: [S::Buffer; LOW] = from_fn(|_| space.zeros());
    low[0].clone_from(&a.0);
    for blade in 1..LOW {
        let (last, (known, rest)) = (blade.ilog2() as usize, low.split_at_mut(blade));
        let before = known[blade ^ 1 << last].as_ref();
        (entries.add_times_generator)(&column(space, last), last, before, rest[0].as_mut());
    }
    let mut out = space.zeros();
    horner(space, entries, &low.each_ref().map(AsRef::as_ref), weights.as_ref(), out.as_mut());
    Dense(out)
}

/// `B(e_j, e_i)` for each `j`.
fn column<T: Ring>(space: &impl Space<T>, i: usize) -> [T; MAX_DIM] {
    let entry = |j| if j < space.dim() { space.entry(j, i) } else { None };
    from_fn(|j| entry(j).unwrap_or_else(|| T::from_integer(0)))
}

/// Rewrites each `rest + head ^ e` as `(rest - head |_ e) + head e`, where `e` is the generator
/// after those that its `column` covers.
fn remove_contractions<T: Ring>(column: &[T], weights: &mut [T]) {
    for block in weights.chunks_exact_mut(2 << column.len()) {
        let (rest, head) = block.split_at_mut(1 << column.len());
        for (j, entry) in column.iter().enumerate() {
            add_contraction(j, &-entry.clone(), head, rest);
        }
    }
}

/// Sets `out`, which is zero, to `a` times the monomials with these `weights`.
fn horner<T: Ring, S: Space<T>>(
    space: &S,
    entries: &Entries<T>,
    low: &[&[T]; LOW],
    weights: &[T],
    out: &mut [T],
) {
    if weights.len() == LOW {
        return (entries.combine)(weights, low, out);
    }
    let (without, with) = weights.split_at(weights.len() / 2);
    horner(space, entries, low, without, out);
    if !with.iter().all(T::vanishes) {
        let (last, mut head) = (with.len().ilog2() as usize, space.zeros());
        horner(space, entries, low, with, head.as_mut());
        (entries.add_times_generator)(&column(space, last), last, head.as_ref(), out);
    }
}

/// Sets `out` to the sum of `rows`, each times its weight.
#[inline(always)]
pub(super) fn combine<T: Native>(weights: &[T], rows: &[&[T]; LOW], out: &mut [T]) {
    const WIDTH: usize = 2 * LOW;
    for (place, block) in out.as_chunks_mut::<WIDTH>().0.iter_mut().enumerate() {
        let mut sum = [T::zero(); WIDTH];
        for (weight, row) in weights[..LOW].iter().zip(rows) {
            add_multiple(&mut sum, weight, &row.as_chunks::<WIDTH>().0[place]);
        }
        *block = sum;
    }
}

/// `out += x e_i`, which is `x ^ e_i + x |_ e_i`.
#[inline(always)]
pub(super) fn add_times_generator<T: Native>(column: &[T], i: usize, x: &[T], out: &mut [T]) {
    // The first generators act inside each block of eight, as a matrix.
    let mut images = [[T::zero(); LOW]; LOW];
    for (blade, image) in images.iter_mut().enumerate() {
        for j in 0..LOW_DIM {
            let factor =
                if blade >> j & 1 == 1 { column[j] } else { T::from_integer((i == j).into()) };
            image[blade ^ 1 << j] = signed(odd(blade >> (j + 1)), factor);
        }
    }
    let (blocks, sums) = (x.as_chunks::<LOW>().0, out.as_chunks_mut::<LOW>().0);
    for (high, (block, sum)) in blocks.iter().zip(&mut *sums).enumerate() {
        let mut image = [T::zero(); LOW];
        for (coefficient, of_blade) in block.iter().zip(&images) {
            add_multiple(&mut image, coefficient, of_blade);
        }
        add_multiple(sum, &signed(odd(high), T::one()), &image);
    }
    for j in LOW_DIM..x.len().ilog2() as usize {
        add_contraction(j, &column[j], x, out);
    }
    if i >= LOW_DIM {
        let pairs = x.chunks_exact(2 << i).zip(out.chunks_exact_mut(2 << i));
        for (above, (x, out)) in pairs.enumerate() {
            add_multiple(&mut out[1 << i..], &signed(odd(above), T::one()), &x[..1 << i]);
        }
    }
}

/// Adds `factor` times each term of `x` that has generator `j`, moved to the right end and removed.
#[inline(always)]
fn add_contraction<T: Ring>(j: usize, factor: &T, x: &[T], out: &mut [T]) {
    let pairs = x.chunks_exact(2 << j).zip(out.chunks_exact_mut(2 << j));
    for (above, (x, out)) in pairs.enumerate() {
        let (factor, x, out) =
            (signed(odd(above), factor.clone()), &x[1 << j..], &mut out[..1 << j]);
        if j < LOW_DIM {
            add_multiple(out, &factor, x);
            continue;
        }
        // Runs of a known length become vector instructions, however short the whole is.
        for (out, x) in out.as_chunks_mut::<LOW>().0.iter_mut().zip(x.as_chunks::<LOW>().0) {
            add_multiple(out, &factor, x);
        }
    }
}

#[inline(always)]
fn add_multiple<T: Ring>(sum: &mut [T], factor: &T, x: &[T]) {
    for (sum, x) in sum.iter_mut().zip(x) {
        *sum = sum.clone().plus_product(factor, x);
    }
}
