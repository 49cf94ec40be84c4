//! The Clifford product of dense `f32` or `f64` operands in the form's own generators.
//!
//! It serves where a frame would lose digits. It makes the steps of Chevalley's recursion, and so
//! has the same errors, but on whole arrays. The right operand becomes a sum of *monomials*, which
//! are Clifford products of generators in rising order. Each is `l h`, with `l` in the first three
//! generators, so `a b` is the sum over `h` of `(sum of c a l) h`. The eight `a l` are computed
//! once, and Horner's rule takes the sum over `h`.

use core::array::from_fn;

use super::factor::subtract_multiple;
use super::lanes::{Lanes, odd};
use super::native::{Entries, Native};
use super::{Coefficients, MAX_DIM, Space, orthogonal, sparse};
use crate::products::Dense;
use crate::{Blade, Ring};

/// With fewer generators the recursion is short, and eight of the widest registers stay unfilled.
const LEAST_DIM: usize = 7;
/// The number of blades of the first three generators.
pub(super) const LOW: usize = 8;

/// Whether the operands have terms enough to repay work on whole arrays.
pub(super) fn suits<T: Ring>(a: &[T], b: &[T]) -> bool {
    a.len() >= 1 << LEAST_DIM
        && orthogonal::count(a) * orthogonal::count(b) > sparse::LIMIT * a.len() as u64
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
        (entries.remove_contractions)(&column(space, i)[..i], weights.as_mut());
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
#[inline(always)]
pub(super) fn remove_contractions<T: Native>(column: &[T], weights: &mut [T]) {
    for block in weights.chunks_exact_mut(2 << column.len()) {
        let (rest, head) = block.split_at_mut(1 << column.len());
        for (j, &entry) in column.iter().enumerate() {
            let pairs = rest.chunks_exact_mut(2 << j).zip(head.chunks_exact(2 << j));
            for (above, (rest, head)) in pairs.enumerate() {
                let factor = if odd(above) { -entry } else { entry };
                subtract_multiple(rest, &factor, &head[1 << j..]);
            }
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
pub(super) fn combine<T: Ring, L: Lanes<T>>(
    lanes: L,
    weights: &[T],
    rows: &[&[T]; LOW],
    out: &mut [T],
) {
    // The rows may share their cache sets, so each gives whole cache lines at its turn.
    const VECTORS: usize = 8;
    let len = VECTORS * L::WIDTH;
    for (place, out) in out.chunks_exact_mut(len).enumerate() {
        let mut sums = lanes.repeat::<VECTORS>(lanes.splat(&T::from_integer(0)));
        for (weight, row) in weights.iter().zip(rows) {
            add_multiple(lanes, &mut sums, weight, &row[place * len..]);
        }
        store(lanes, sums, out);
    }
}

/// `out += x e_i`, which is `x ^ e_i + x |_ e_i`. Either way, a generator changes the sign once for
/// each later one in the blade.
#[inline(always)]
pub(super) fn add_times_generator<T: Native, L: Lanes<T>>(
    quad: L,
    column: &[T],
    i: usize,
    x: &[T],
    out: &mut [T],
) {
    let (zero, one) = (T::zero(), T::one());
    // The images of the four blades of the generators `j` and `j + 1`.
    let [first, second] = [0, 2].map(|j| {
        let [a, b] = [j, j + 1].map(|j| if i == j { one } else { zero });
        let (p, q) = (column[j], column[j + 1]);
        [[zero, a, b, zero], [p, zero, zero, b], [q, zero, zero, -a], [zero, q, -p, zero]]
    });
    let first = [first, first.map(|image| image.map(T::neg))];
    // Each run of sixteen has one blade `high` of the generators after the first four.
    for (high, out) in out.chunks_exact_mut(16).enumerate() {
        let run = &x[16 * high..][..16];
        let mut sums = quad.repeat::<4>(quad.splat(&zero));
        for (part, sum) in sums.iter_mut().enumerate() {
            for (x, image) in run[4 * part..].iter().zip(&first[usize::from(odd(part))]) {
                quad.add_product(sum, &quad.splat(x), &quad.load(image));
            }
            for source in [part ^ 1, part ^ 2] {
                let factor = quad.splat(&second[source][part]);
                quad.add_product(sum, &factor, &quad.load(&run[4 * source..]));
            }
            *sum = quad.mul(sum, &quad.splat(&quad.signed(odd(high), &one)));
        }
        let wedged = high & (1 << i >> 4);
        let contracted = !high & (x.len() / 16 - 1);
        for place in Blade::from_bits((wedged | contracted) as u64).generators() {
            let factor = if wedged == 1 << place { one } else { column[place + 4] };
            let factor = if odd(high >> (place + 1)) { -factor } else { factor };
            add_multiple(quad, &mut sums, &factor, &x[16 * (high ^ 1 << place)..]);
        }
        add_multiple(quad, &mut sums, &one, out);
        store(quad, sums, out);
    }
}

#[inline(always)]
fn add_multiple<T, L: Lanes<T>, const N: usize>(
    lanes: L,
    sums: &mut [L::Vector; N],
    factor: &T,
    x: &[T],
) {
    let (factor, x) = (lanes.splat(factor), &x[..N * L::WIDTH]);
    for (place, sum) in sums.iter_mut().enumerate() {
        lanes.add_product(sum, &factor, &lanes.load(&x[place * L::WIDTH..]));
    }
}

#[inline(always)]
fn store<T, L: Lanes<T>, const N: usize>(lanes: L, sums: [L::Vector; N], out: &mut [T]) {
    let out = &mut out[..N * L::WIDTH];
    for (place, sum) in sums.iter().enumerate() {
        lanes.store(sum.clone(), &mut out[place * L::WIDTH..]);
    }
}
