//! Elementary linear maps of the coefficients, in place. Changes of basis and Wick transforms are
//! sequences of them.

use core::array::from_fn;

use super::lanes::{Lanes, odd, shuffled, subsets};
use crate::scalar::signed;
use crate::{Field, Ring};

/// Each generator is given as a mask of one bit.
#[derive(Clone)]
pub(super) enum Step<T> {
    /// Each blade that holds `from` and not `to` adds its coefficient, times `factor`, to the blade
    /// that holds `to` instead. There are two generators in all: one in each makes a shear, and
    /// both in `from` contracts them.
    Transfer { from: u32, to: u32, factor: T },
    /// Multiplies each blade that holds the generator.
    Scale { generator: u32, factor: T },
    /// Exchanges two generators.
    Swap(u32, u32),
}

impl<T: Field> Step<T> {
    pub fn inverse(self) -> Self {
        match self {
            Self::Transfer { from, to, factor } => Self::Transfer { from, to, factor: -factor },
            Self::Scale { generator, factor } => {
                Self::Scale { generator, factor: T::from_integer(1) / factor }
            }
            swap => swap,
        }
    }
}

impl<T: Ring> Step<T> {
    /// The outermorphism of `e_from -> e_from + factor e_to`.
    pub fn shear(from: usize, to: usize, factor: T) -> Self {
        Self::Transfer { from: 1 << from, to: 1 << to, factor }
    }

    /// One pair of a Wick transform.
    pub fn contraction(i: usize, j: usize, factor: T) -> Self {
        Self::Transfer { from: 1 << i | 1 << j, to: 0, factor }
    }

    /// `quad` has four lanes.
    #[inline(always)]
    pub fn apply(&self, quad: impl Lanes<T>, a: &mut [T]) {
        match *self {
            Self::Transfer { from, to, ref factor } => {
                let (from, to) = (from as usize, to as usize);
                match (from | to) & 3 {
                    0 => transfer::<T, 0>(quad, from, to, factor, a),
                    1 => transfer::<T, 1>(quad, from, to, factor, a),
                    2 => transfer::<T, 2>(quad, from, to, factor, a),
                    _ => transfer::<T, 3>(quad, from, to, factor, a),
                }
            }
            Self::Scale { generator, ref factor } => scale(quad, generator as usize, factor, a),
            Self::Swap(i, j) => swap(i as usize, j as usize, a),
        }
    }
}

/// The generators strictly between the two of `pair`.
#[inline(always)]
fn between(pair: usize) -> usize {
    let lower = pair & pair.wrapping_neg();
    pair - 3 * lower
}

/// `LOW` is the part of the pair that lies within a vector.
#[inline(always)]
fn transfer<T: Ring, const LOW: usize>(
    quad: impl Lanes<T>,
    from: usize,
    to: usize,
    factor: &T,
    a: &mut [T],
) {
    let crossed = between(from | to);
    let factors: [[T; 4]; 2] = [false, true].map(|negative| {
        from_fn(|lane| match lane & LOW == to & 3 {
            true => signed(negative ^ odd(lane & crossed), factor.clone()),
            false => T::from_integer(0),
        })
    });
    let a = a.as_chunks_mut::<4>().0;
    let (from, to, crossed) = (from >> 2, to >> 2, crossed >> 2);
    for rest in subsets((a.len() - 1) & !(from | to)) {
        let factor = quad.load(&factors[usize::from(odd(rest & crossed))]);
        let mut sum = quad.load(&a[rest | to]);
        quad.add_product(&mut sum, &factor, &quad.load(&shuffled(&a[rest | from], LOW)));
        quad.store(sum, &mut a[rest | to]);
    }
}

#[inline(always)]
fn scale<T: Ring>(quad: impl Lanes<T>, generator: usize, factor: &T, a: &mut [T]) {
    if let [_, only] = a {
        *only = only.clone() * factor.clone();
        return;
    }
    let holds = |lane: usize| lane & generator == generator & 3;
    let factors: [T; 4] =
        from_fn(|lane| if holds(lane) { factor.clone() } else { T::from_integer(1) });
    let factors = quad.load(&factors);
    let (a, high) = (a.as_chunks_mut::<4>().0, generator >> 2);
    for rest in subsets((a.len() - 1) & !high) {
        quad.store(quad.mul(&quad.load(&a[rest | high]), &factors), &mut a[rest | high]);
    }
}

fn swap<T: Ring>(i: usize, j: usize, a: &mut [T]) {
    for rest in subsets((a.len() - 1) & !(i | j)) {
        let negative = odd(rest & between(i | j));
        let (x, y) = (a[rest | i].clone(), a[rest | j].clone());
        (a[rest | i], a[rest | j]) = (signed(negative, y), signed(negative, x));
        a[rest | i | j] = -a[rest | i | j].clone();
    }
}
