//! Direct products of orthogonal generators, where each pair of blades gives one term.

use core::array::from_fn;

use super::lanes::{Lanes, odd, shuffled, subsets};
use super::{MAX_DIM, Product};
use crate::scalar::signed;
use crate::{Blade, Ring};

/// The squares of orthogonal generators. Each mask has bit `i` for generator `i`.
pub(super) struct Metric<T> {
    pub dim: usize,
    pub null: usize,
    /// Those that square to -1.
    pub negative: usize,
    /// Those whose square is none of 0, 1 and -1, and is kept in `weights`.
    pub weighted: usize,
    pub weights: [Option<T>; MAX_DIM],
}

impl<T: Ring> Metric<T> {
    /// `square` gives `None` for a null generator.
    pub fn new(dim: usize, square: impl Fn(usize) -> Option<T>) -> Self {
        let weights = [const { None }; MAX_DIM];
        let mut metric = Self { dim, null: 0, negative: 0, weighted: 0, weights };
        for i in 0..dim {
            match square(i) {
                None => metric.null |= 1 << i,
                Some(x) if (x.clone() - T::from_integer(1)).vanishes() => {}
                Some(x) if (x.clone() + T::from_integer(1)).vanishes() => metric.negative |= 1 << i,
                weight => {
                    metric.weighted |= 1 << i;
                    metric.weights[i] = weight;
                }
            }
        }
        metric
    }

    /// The blades whose `product` with `right` is not zero: each holds all of the first mask and
    /// any part of the second. `None` if there are none.
    #[inline(always)]
    pub fn partners(&self, product: Product, right: usize) -> Option<(usize, usize)> {
        let all = (1 << self.dim) - 1;
        match product {
            Product::LeftContraction => Some((0, right & !self.null)),
            Product::RightContraction => (right & self.null == 0).then_some((right, all & !right)),
            _ => Some((0, all & !(right & self.null))),
        }
    }

    /// The generators of a left factor that each change the sign of its product with `right`.
    #[inline(always)]
    pub fn flips(&self, right: usize) -> usize {
        let mut below = right << 1;
        for shift in [1, 2, 4, 8, 16] {
            below ^= below << shift;
        }
        below ^ right & self.negative
    }

    /// `value` times the weights of the generators in `common`.
    #[inline(always)]
    pub fn weigh(&self, common: usize, mut value: T) -> T {
        let mut rest = common & self.weighted;
        while rest != 0 {
            if let Some(weight) = &self.weights[rest.trailing_zeros() as usize] {
                value = value * weight.clone();
            }
            rest &= rest - 1;
        }
        value
    }

    /// The coefficient of the one blade in the `product` of two.
    #[inline(always)]
    pub fn factor(&self, product: Product, left: usize, right: usize) -> T {
        match self.partners(product, right) {
            Some((fixed, free)) if left & !free == fixed => {
                self.weigh(left & right, signed(odd(left & self.flips(right)), T::from_integer(1)))
            }
            _ => T::from_integer(0),
        }
    }

    /// About how many pairs of blades have a `product` that is not zero.
    pub fn pairs(&self, product: Product) -> u64 {
        let restricted = match product {
            Product::LeftContraction | Product::RightContraction => self.dim as u32,
            _ => self.null.count_ones(),
        };
        3u64.pow(restricted) << (2 * (self.dim as u32 - restricted))
    }
}

/// The number of coefficients that are not zero.
#[inline(always)]
pub(super) fn count<T: Ring>(a: &[T]) -> u64 {
    a.iter().map(|x| u64::from(!x.vanishes())).sum()
}

/// Adds the `product` to `out`, one pair of terms at a time.
///
/// It costs the lesser of the pairs that the operands have and the pairs that the metric allows.
#[inline(always)]
pub(super) fn by_terms<T: Ring>(
    lanes: impl Lanes<T>,
    metric: &Metric<T>,
    product: Product,
    [a, b]: [&[T]; 2],
    out: &mut [T],
) {
    // With no allocator, the terms of `a` are listed a batch at a time.
    let mut batch = [0u32; 512];
    let mut start = 0;
    while start < a.len() {
        let (mut len, mut end) = (0, start);
        while end < a.len() && len < batch.len() {
            batch[len] = end as u32;
            len += usize::from(!a[end].vanishes());
            end += 1;
        }
        // The generators that vary within the batch, and those that all of it holds.
        let varying = Blade::pseudoscalar(Blade::from_bits((start ^ (end - 1)) as u64).min_dim());
        let varying = varying.bits() as usize;
        let shared = start & !varying;
        for (right, y) in b.iter().enumerate() {
            let Some((fixed, free)) = metric.partners(product, right) else { continue };
            if shared & !free != fixed & !varying || y.vanishes() {
                continue;
            }
            let flips = metric.flips(right);
            let mut add = |left: usize| {
                let x = lanes.signed(odd(left & flips), &a[left]);
                let sum = &mut out[left ^ right];
                *sum = sum.clone().plus_product(&metric.weigh(left & right, x), y);
            };
            if len == varying + 1 {
                subsets(free & varying).for_each(|part| add(shared | fixed | part));
            } else {
                let lefts = batch[..len].iter().map(|&left| left as usize);
                lefts.filter(|left| left & !free == fixed).for_each(&mut add);
            }
        }
        start = end;
    }
}

/// Adds the `product` to `out`, eight by eight terms at a time. It needs three generators, and
/// `quad` has four lanes.
///
/// With `E` and `F` blades of the generators past the third, and `x` and `y` in the algebra of the
/// first three, `(x E)(y F) = x y' (E F)`, where `y'` is involuted if `E` is odd.
#[inline(always)]
pub(super) fn by_blocks<T: Ring + Copy, Q: Lanes<T, Vector: Copy>>(
    quad: Q,
    metric: &Metric<T>,
    table: &BlockTable<T>,
    [a, b]: [&[T]; 2],
    out: &mut [T],
) {
    let (a, out) = (a.as_chunks::<8>().0, out.as_chunks_mut::<8>().0);
    let zero = quad.splat(&T::from_integer(0));
    for (right, y) in b.as_chunks::<8>().0.iter().enumerate() {
        let Some((fixed, free)) = metric.partners(table.product, right << 3) else { continue };
        if y.iter().all(T::vanishes) {
            continue;
        }
        // Row `i` is blade `i` times `y`, and then times `y` involuted.
        let mut rows = [[[zero; 2]; 8]; 2];
        for i in 0..8 {
            for half in 0..2 {
                let terms = quad.load(&shuffled(&y.as_chunks().0[half ^ i >> 2], i & 3));
                for (rows, factors) in rows.iter_mut().zip(&table.factors) {
                    rows[i][half] = quad.mul(&terms, &quad.load(&factors[i][4 * half..]));
                }
            }
        }
        let flips = metric.flips(right << 3) >> 3;
        for part in subsets(free >> 3) {
            let left = fixed >> 3 | part;
            let mut sums = [zero; 2];
            for (x, row) in a[left].iter().zip(&rows[usize::from(odd(left))]) {
                let x = quad.splat(x);
                quad.add_product(&mut sums[0], &x, &row[0]);
                quad.add_product(&mut sums[1], &x, &row[1]);
            }
            let sign = quad.signed(odd(left & flips), &T::from_integer(1));
            let weight = quad.splat(&metric.weigh((left & right) << 3, sign));
            for (sum, out) in sums.iter().zip(out[left ^ right].as_chunks_mut::<4>().0) {
                let mut total = quad.load(out);
                quad.add_product(&mut total, &weight, sum);
                quad.store(total, out);
            }
        }
    }
}

/// A product in the algebra of the first three generators.
pub(super) struct BlockTable<T> {
    product: Product,
    /// `[involuted][left][result]`
    factors: [[[T; 8]; 8]; 2],
}

impl<T: Ring + Copy> BlockTable<T> {
    pub fn new(metric: &Metric<T>, product: Product) -> Self {
        let plain: [[T; 8]; 8] = from_fn(|i| from_fn(|k| metric.factor(product, i, i ^ k)));
        let involuted = from_fn(|i| from_fn(|k| signed(odd(i ^ k), plain[i][k])));
        Self { product, factors: [plain, involuted] }
    }
}
