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

/// So many blocks of each operand and of the result stay in the second-level cache.
const CACHED_BLOCKS: usize = 2048;

/// One product of one metric.
pub(super) struct Blocks<T> {
    pub metric: Metric<T>,
    pub product: Product,
    /// The product of the first three generators: `[right involuted][left blade][blade of the result]`.
    factors: [[[T; 8]; 8]; 2],
    /// Whether a left blade with the third generator gives only blades that have it, as in the wedge.
    is_triangular: bool,
    signs: [T; 2],
}

impl<T: Ring + Copy> Blocks<T> {
    pub fn new(metric: Metric<T>, product: Product) -> Self {
        let factors: [[[T; 8]; 8]; 2] = [0, 7].map(|involuted| {
            from_fn(|i| {
                from_fn(|k| signed(odd((i ^ k) & involuted), metric.factor(product, i, i ^ k)))
            })
        });
        let is_triangular = factors[0][4..].iter().all(|row| row[..4].iter().all(T::vanishes));
        Self { metric, product, factors, is_triangular, signs: [1, -1].map(T::from_integer) }
    }

    /// Adds the product to `out`. It needs three generators, and `quad` has four lanes.
    #[inline(always)]
    pub fn multiply<Q: Lanes<T, Vector: Copy>>(&self, quad: Q, [a, b]: [&[T]; 2], out: &mut [T]) {
        let (a, b, out) = (a.as_chunks::<8>().0, b.as_chunks::<8>().0, out.as_chunks_mut::<8>().0);
        let near = b.len().min(CACHED_BLOCKS) - 1;
        for far in (0..b.len()).step_by(near + 1) {
            let Some((fixed, free)) = self.metric.partners(self.product, far << 3) else {
                continue;
            };
            for part in subsets(free >> 3 & !near) {
                for (right, block) in (far..).zip(&b[far..=far + near]) {
                    let Some((all_fixed, all_free)) =
                        self.metric.partners(self.product, right << 3)
                    else {
                        continue;
                    };
                    let lefts = ((fixed | all_fixed) >> 3 | part, all_free >> 3 & near);
                    match block.iter().all(T::vanishes) {
                        true => {}
                        false if self.is_triangular => {
                            self.with_block::<Q, true>(quad, (a, lefts), (block, right), out)
                        }
                        false => self.with_block::<Q, false>(quad, (a, lefts), (block, right), out),
                    }
                }
            }
        }
    }

    /// Adds the products of the block `y` with each block of `a` that has the `fixed` generators, and any `free` ones.
    #[inline(always)]
    fn with_block<Q: Lanes<T, Vector: Copy>, const IS_TRIANGULAR: bool>(
        &self,
        quad: Q,
        (a, (fixed, free)): (&[[T; 8]], (usize, usize)),
        (y, right): (&[T; 8], usize),
        out: &mut [[T; 8]],
    ) {
        let (metric, zero) = (&self.metric, quad.splat(&T::from_integer(0)));
        let (flips, lowest) = (metric.flips(right << 3) >> 3, free & free.wrapping_neg());
        // The even blocks, and then the odd ones, for which `y` is involuted.
        for is_odd in [false, true] {
            if free == 0 && is_odd != odd(fixed) {
                continue;
            }
            // Row `i` is blade `i` times `y`.
            let mut rows = [[zero; 2]; 8];
            for (i, row) in rows.iter_mut().enumerate() {
                for (half, row) in row.iter_mut().enumerate() {
                    let terms = quad.load(&shuffled(&y.as_chunks().0[half ^ i >> 2], i & 3));
                    *row = quad
                        .mul(&terms, &quad.load(&self.factors[usize::from(is_odd)][i][4 * half..]));
                }
            }
            for part in subsets(free ^ lowest) {
                let left = fixed | part | (lowest * usize::from(odd(fixed | part) != is_odd));
                let (x, mut sums) = (&a[left], [zero; 2]);
                for (i, row) in rows.iter().enumerate() {
                    let x = quad.splat(&x[i]);
                    if !IS_TRIANGULAR || i < 4 {
                        quad.add_product(&mut sums[0], &x, &row[0]);
                    }
                    quad.add_product(&mut sums[1], &x, &row[1]);
                }
                let mut weight = self.signs[usize::from(odd(left & flips))];
                if !IS_TRIANGULAR || metric.weighted != 0 {
                    weight = metric.weigh((left & right) << 3, weight);
                }
                for (out, sum) in out[left ^ right].as_chunks_mut::<4>().0.iter_mut().zip(&sums) {
                    let mut total = quad.load(out);
                    quad.add_product(&mut total, &quad.splat(&weight), sum);
                    quad.store(total, out);
                }
            }
        }
    }
}
