//! The Clifford product as a product of matrices.
//!
//! `Z^z X^x` has `(-1)^(z.r)` in row `r`, column `r ^ x`. So a Walsh-Hadamard transform over `z`
//! turns the slots of a [`Layout`] into a *skewed* matrix, whose entry `[r][x]` is that of row `r`
//! and column `r ^ x`.

use super::Product;
use super::lanes::{Lanes, shuffled, subsets};
use super::layout::Layout;
use crate::Ring;

/// The least number of [`Layout::pairs`] that [`multiply`] takes.
pub(super) const LEAST_PAIRS: usize = 2;
/// So many rows of the left matrix stay in the second-level cache.
const CACHED_ROWS: usize = 32;

/// Multiplies the slots in `a` by those in `b`, and leaves `scale * 2^pairs` times the product in
/// `a`. `quad` has four lanes, and `wide` as many as the machine.
#[inline(always)]
pub(super) fn multiply<T: Ring, Q: Lanes<T>, W: Lanes<T>>(
    (quad, wide): (Q, W),
    layout: &Layout<T>,
    scale: &T,
    buffers: [&mut [T]; 3],
) {
    if const { !W::UNROLLS } {
        return sized::<T, Q, Q, 1>((quad, quad), 1 << layout.pairs, layout, scale, buffers);
    }
    // Constant sizes unroll the loops of the small matrices.
    match layout.pairs {
        2 => sized::<T, Q, Q, 1>((quad, quad), 4, layout, scale, buffers),
        3 => sized::<T, Q, Q, 2>((quad, quad), 8, layout, scale, buffers),
        4 if W::WIDTH > 8 => sized::<T, Q, W, 1>((quad, wide), 16, layout, scale, buffers),
        4 => sized::<T, Q, W, 2>((quad, wide), 16, layout, scale, buffers),
        // Registers of 64 bytes come 32 at a time, which is room for a tile twice as wide.
        pairs @ 6.. if const { W::WIDTH > 4 && W::WIDTH * size_of::<T>() == 64 } => {
            sized::<T, Q, W, 4>((quad, wide), 1 << pairs, layout, scale, buffers);
        }
        pairs => sized::<T, Q, W, 2>((quad, wide), 1 << pairs, layout, scale, buffers),
    }
}

#[inline(always)]
fn sized<T: Ring, Q: Lanes<T>, W: Lanes<T>, const VECTORS: usize>(
    (quad, wide): (Q, W),
    size: usize,
    layout: &Layout<T>,
    scale: &T,
    [a, b, spare]: [&mut [T]; 3],
) {
    let (area, width, residual) = (size * size, VECTORS * W::WIDTH, &layout.residual);
    let blocks = 1 << residual.dim;
    for i in 0..blocks {
        let (a, b) = (&mut a[i * area..][..area], &mut b[i * area..][..area]);
        hadamard(wide, size, a);
        hadamard(wide, size, b);
        repack::<T, true>(quad, size, width, b, &mut spare[i * area..][..area]);
    }
    b.fill(T::from_integer(0));
    for (i, left) in a.chunks_exact(area).enumerate() {
        let Some((_, free)) = residual.partners(Product::Clifford, i) else { continue };
        let flips = residual.flips(i);
        for j in subsets(free) {
            let weight = residual.weigh(i & j, quad.signed(super::lanes::odd(j & flips), scale));
            let (right, sum) = (&spare[j * area..][..area], &mut b[(i ^ j) * area..][..area]);
            add_product::<T, W, VECTORS>(wide, size, &weight, [left, right], sum);
        }
    }
    for i in 0..blocks {
        let skewed = &mut a[i * area..][..area];
        repack::<T, false>(quad, size, width, &b[i * area..][..area], skewed);
        hadamard(wide, size, skewed);
    }
}

/// The Walsh-Hadamard transform of the rows of one matrix. Twice over, it multiplies by `size`.
#[inline(always)]
pub(super) fn hadamard<T: Ring, L: Lanes<T>>(lanes: L, size: usize, matrix: &mut [T]) {
    let mut stride = size;
    while 4 * stride <= size * size {
        for group in matrix.chunks_exact_mut(4 * stride) {
            let (upper, lower) = group.split_at_mut(2 * stride);
            let ((p, q), (r, s)) = (upper.split_at_mut(stride), lower.split_at_mut(stride));
            for at in 0..stride / L::WIDTH {
                let at = at * L::WIDTH;
                let (p, q, r, s) = (&mut p[at..], &mut q[at..], &mut r[at..], &mut s[at..]);
                let upper = lanes.butterfly(lanes.load(p), lanes.load(q));
                let lower = lanes.butterfly(lanes.load(r), lanes.load(s));
                let (sums, differences) =
                    (lanes.butterfly(upper.0, lower.0), lanes.butterfly(upper.1, lower.1));
                lanes.store(sums.0, p);
                lanes.store(differences.0, q);
                lanes.store(sums.1, r);
                lanes.store(differences.1, s);
            }
        }
        stride *= 4;
    }
    if stride < size * size {
        let (upper, lower) = matrix.split_at_mut(stride);
        for at in 0..stride / L::WIDTH {
            let (p, q) = (&mut upper[at * L::WIDTH..], &mut lower[at * L::WIDTH..]);
            let (sum, difference) = lanes.butterfly(lanes.load(p), lanes.load(q));
            lanes.store(sum, p);
            lanes.store(difference, q);
        }
    }
}

/// Copies a skewed matrix into plain panels of `width` columns each if `PACK`, and else back.
#[inline(always)]
fn repack<T: Ring, const PACK: bool>(
    quad: impl Lanes<T>,
    size: usize,
    width: usize,
    from: &[T],
    to: &mut [T],
) {
    let (from, to) = (from.as_chunks::<4>().0, to.as_chunks_mut::<4>().0);
    let (quads, width) = (size / 4, width / 4);
    for band in 0..quads {
        for column in 0..quads {
            for lane in 0..4 {
                let row = 4 * band + lane;
                let skewed = row * quads + (column ^ band);
                let packed = (column / width * size + row) * width + column % width;
                let (source, target) = if PACK { (skewed, packed) } else { (packed, skewed) };
                quad.store(quad.load(&shuffled(&from[source], lane)), &mut to[target]);
            }
        }
    }
}

/// `sum += weight * left * right`, where `left` is skewed and the others are in panels.
#[inline(always)]
fn add_product<T: Ring, L: Lanes<T>, const VECTORS: usize>(
    lanes: L,
    size: usize,
    weight: &T,
    [left, right]: [&[T]; 2],
    sum: &mut [T],
) {
    let (width, bands) = (VECTORS * L::WIDTH, size.min(CACHED_ROWS) / 4);
    let (zero, weight) = (lanes.splat(&T::from_integer(0)), lanes.splat(weight));
    let row: [L::Vector; VECTORS] = lanes.repeat(zero);
    let empty = [row.clone(), row.clone(), row.clone(), row];
    for group in 0..size / 4 / bands {
        for column in 0..size / width {
            let panel = &right[column * size * width..][..size * width];
            for band in group * bands..(group + 1) * bands {
                let (rows, quads) = (left[4 * band * size..][..4 * size].as_chunks().0, size / 4);
                let mut tile = empty.clone();
                for step in 0..quads {
                    let (place, panel) =
                        ((step ^ band) % quads, &panel[4 * step * width..][..4 * width]);
                    let quads = [
                        &rows[place],
                        &rows[quads + place],
                        &rows[2 * quads + place],
                        &rows[3 * quads + place],
                    ];
                    add_outer(lanes, &mut tile, quads, panel, 0);
                    add_outer(lanes, &mut tile, quads, panel, 1);
                    add_outer(lanes, &mut tile, quads, panel, 2);
                    add_outer(lanes, &mut tile, quads, panel, 3);
                }
                let sum = &mut sum[(column * size + 4 * band) * width..][..4 * width];
                for (at, part) in tile.as_flattened().iter().enumerate() {
                    let mut total = lanes.load(&sum[at * L::WIDTH..]);
                    lanes.add_product(&mut total, &weight, part);
                    lanes.store(total, &mut sum[at * L::WIDTH..]);
                }
            }
        }
    }
}

/// Adds column `k` of four by four skewed entries, times row `k` of `panel`, to `tile`.
#[inline(always)]
fn add_outer<T, L: Lanes<T>, const VECTORS: usize>(
    lanes: L,
    tile: &mut [[L::Vector; VECTORS]; 4],
    quads: [&[T; 4]; 4],
    panel: &[T],
    k: usize,
) {
    let column = [
        lanes.splat(&quads[0][k]),
        lanes.splat(&quads[1][k ^ 1]),
        lanes.splat(&quads[2][k ^ 2]),
        lanes.splat(&quads[3][k ^ 3]),
    ];
    let [first, second, third, fourth] = tile;
    for v in 0..VECTORS {
        let part = lanes.load(&panel[(k * VECTORS + v) * L::WIDTH..]);
        lanes.add_product(&mut first[v], &column[0], &part);
        lanes.add_product(&mut second[v], &column[1], &part);
        lanes.add_product(&mut third[v], &column[2], &part);
        lanes.add_product(&mut fourth[v], &column[3], &part);
    }
}

/// Adds the terms of `a b` that hold the scalar part of either. Kept out of the matrices, they do
/// not drown the small part of `1 + small`.
#[inline(always)]
pub(super) fn add_scalar_terms<T: Ring>([a, b]: [&[T]; 2], out: &mut [T]) {
    let (a, b, x, y) = (&a[..out.len()], &b[..out.len()], a[0].clone(), b[0].clone());
    let scalar = out[0].clone().plus_product(&x, &y);
    for i in 1..out.len() {
        out[i] = out[i].clone() + (x.clone() * b[i].clone()).plus_product(&a[i], &y);
    }
    out[0] = scalar;
}
