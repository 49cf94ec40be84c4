//! The direct product of orthogonal generators, eight by eight terms at a time.
//!
//! With `E` and `F` blades of the generators past the third, and `x` and `y` in the algebra of the
//! first three, `(x E)(y F) = x y' (E F)`, where `y'` is involuted if `E` is odd.

use core::array::from_fn;

use super::Product;
use super::lanes::{Lanes, odd, shuffled, subsets};
use super::orthogonal::Metric;
use crate::Ring;
use crate::scalar::signed;

/// One product of one metric.
pub(super) struct Blocks<T> {
    pub metric: Metric<T>,
    pub product: Product,
    /// The product of the first three generators: `[left blade][blade of the result]`.
    factors: [[T; 8]; 8],
    /// `[negated][involuted][blade]`
    signs: [[[T; 8]; 2]; 2],
}

impl<T: Ring + Copy> Blocks<T> {
    pub fn new(metric: Metric<T>, product: Product) -> Self {
        let factors = from_fn(|i| from_fn(|k| metric.factor(product, i, i ^ k)));
        let sign = |flips: usize| signed(odd(flips), T::from_integer(1));
        let signs = [0, 8]
            .map(|negated| [0, 7].map(|involuted| from_fn(|k| sign(negated | k & involuted))));
        Self { metric, product, factors, signs }
    }

    /// Adds the product to `out`. It needs three generators, and `quad` has four lanes.
    #[inline(always)]
    pub fn multiply<Q: Lanes<T, Vector: Copy>>(&self, quad: Q, [a, b]: [&[T]; 2], out: &mut [T]) {
        let (a, out) = (a.as_chunks::<8>().0, out.as_chunks_mut::<8>().0);
        let (metric, zero) = (&self.metric, quad.splat(&T::from_integer(0)));
        for (right, y) in b.as_chunks::<8>().0.iter().enumerate() {
            let Some((fixed, free)) = metric.partners(self.product, right << 3) else { continue };
            if y.iter().all(T::vanishes) {
                continue;
            }
            // Row `i` is blade `i` times `y`.
            let mut rows = [[zero; 2]; 8];
            for (i, row) in rows.iter_mut().enumerate() {
                for (half, row) in row.iter_mut().enumerate() {
                    let terms = quad.load(&shuffled(&y.as_chunks().0[half ^ i >> 2], i & 3));
                    *row = quad.mul(&terms, &quad.load(&self.factors[i][4 * half..]));
                }
            }
            let flips = metric.flips(right << 3) >> 3;
            for part in subsets(free >> 3) {
                let left = fixed >> 3 | part;
                // To involute `y` is to involute both `x` and the result.
                let (x, mut sums) = (&a[left], [[zero; 2]; 2]);
                for (i, row) in rows.iter().enumerate() {
                    let (x, sums) = (quad.splat(&x[i]), &mut sums[usize::from(odd(i))]);
                    quad.add_product(&mut sums[0], &x, &row[0]);
                    quad.add_product(&mut sums[1], &x, &row[1]);
                }
                if (left & right) << 3 & metric.weighted != 0 {
                    let weight = quad.splat(&metric.weigh((left & right) << 3, T::from_integer(1)));
                    for sum in sums.as_flattened_mut() {
                        *sum = quad.mul(sum, &weight);
                    }
                }
                let (negated, involuted) = (usize::from(odd(left & flips)), usize::from(odd(left)));
                let signs =
                    [&self.signs[negated][involuted], &self.signs[negated ^ involuted][involuted]];
                for (half, out) in out[left ^ right].as_chunks_mut::<4>().0.iter_mut().enumerate() {
                    let mut total = quad.load(out);
                    quad.add_product(&mut total, &quad.load(&signs[0][4 * half..]), &sums[0][half]);
                    quad.add_product(&mut total, &quad.load(&signs[1][4 * half..]), &sums[1][half]);
                    quad.store(total, out);
                }
            }
        }
    }
}
