//! Direct products of orthogonal generators, where each pair of blades gives one term.

use super::lanes::{Lanes, odd, subsets};
use super::{MAX_DIM, Product};
use crate::scalar::signed;
use crate::{Blade, Ring};

/// The squares of orthogonal generators. Each mask has bit `i` for generator `i`.
#[derive(Clone)]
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
    #[inline(never)]
    pub fn new(dim: usize, square: &dyn Fn(usize) -> Option<T>) -> Self {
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
    let mut count = 0;
    for x in a {
        count += u64::from(!x.vanishes());
    }
    count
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
