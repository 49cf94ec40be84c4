//! Elementary linear maps of the coefficients, in place. Changes of basis and Wick transforms are
//! sequences of them.

use super::lanes::{Lanes, odd, shuffled, subsets};
use crate::scalar::signed;
use crate::{Field, Ring};

/// Each generator is given as a mask of one bit.
#[derive(Clone)]
pub(super) enum Step<T> {
    /// The outermorphism of `from -> from + shear to`, and with it one pair of a Wick transform,
    /// which contracts the two generators to `twist`. They touch different blades, so they commute.
    Pair { from: u32, to: u32, shear: T, twist: T },
    /// Multiplies each blade that holds the generator.
    Scale { generator: u32, factor: T },
    /// Exchanges two generators.
    Swap(u32, u32),
}

impl<T: Field> Step<T> {
    #[inline(always)]
    pub fn inverse(self) -> Self {
        match self {
            Self::Pair { from, to, shear, twist } => {
                Self::Pair { from, to, shear: -shear, twist: -twist }
            }
            Self::Scale { generator, factor } => {
                Self::Scale { generator, factor: T::from_integer(1) / factor }
            }
            swap => swap,
        }
    }
}

impl<T: Ring> Step<T> {
    /// A [`Self::Pair`] of the generators with these indices.
    pub fn pair([from, to]: [usize; 2], shear: T, twist: T) -> Self {
        Self::Pair { from: 1 << from, to: 1 << to, shear, twist }
    }

    /// `quad` has four lanes.
    #[inline(always)]
    pub fn apply(&self, quad: impl Lanes<T>, a: &mut [T]) {
        match *self {
            Self::Pair { from, to, ref shear, ref twist } => {
                let (from, to, a) = (from as usize, to as usize, a.as_chunks_mut().0);
                let (pair, factors) = ([from, to], [shear, twist]);
                match (from & 3, to & 3) {
                    (0, 0) => across::<T, 0, 0>(quad, pair, factors, a),
                    (1, 0) => across::<T, 1, 0>(quad, pair, factors, a),
                    (2, 0) => across::<T, 2, 0>(quad, pair, factors, a),
                    (0, 1) => across::<T, 0, 1>(quad, pair, factors, a),
                    (0, _) => across::<T, 0, 2>(quad, pair, factors, a),
                    _ => within(quad, to, factors, a),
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

/// A pair with a generator past the first two. `FROM` or `TO` is the other, if it is one of those.
#[inline(always)]
fn across<T: Ring, const FROM: usize, const TO: usize>(
    quad: impl Lanes<T>,
    [from, to]: [usize; 2],
    [shear, twist]: [&T; 2],
    a: &mut [[T; 4]],
) {
    let (crossed, low) = (between(from | to), FROM | TO);
    let lanes = |target: usize| {
        let sign = |lane: usize| match lane & low == target {
            true => signed(odd(lane & crossed), T::from_integer(1)),
            false => T::from_integer(0),
        };
        [sign(0), sign(1), sign(2), sign(3)]
    };
    let shear = quad.mul(&quad.splat(shear), &quad.load(&lanes(TO)));
    let twist = quad.mul(&quad.splat(twist), &quad.load(&lanes(0)));
    let minus = quad.splat(&T::from_integer(-1));
    let negated = [quad.mul(&shear, &minus), quad.mul(&twist, &minus)];
    let factors = [[shear, twist], negated];
    // Kept in memory, the signs cost a load. In registers they would cost a branch.
    let factors = core::hint::black_box(&factors);
    let from = if FROM == 0 { from >> 2 } else { 0 };
    let to = if TO == 0 { to >> 2 } else { 0 };
    let (both, crossed) = (from | to, crossed >> 2);
    assert!(from <= both && to <= both && both < a.len());
    for rest in subsets((a.len() - 1) & !both) {
        let [shear, twist] = &factors[usize::from(odd(rest & crossed))];
        let a = &mut a[rest..][..=both];
        let moved = quad.load(&shuffled(&a[from], low));
        let mut sum = quad.load(&a[0]);
        quad.add_product(&mut sum, twist, &quad.load(&shuffled(&a[both], low)));
        if TO != 0 {
            quad.add_product(&mut sum, shear, &moved);
        } else {
            let mut target = quad.load(&a[to]);
            quad.add_product(&mut target, shear, &moved);
            quad.store(target, &mut a[to]);
        }
        quad.store(sum, &mut a[0]);
    }
}

/// The pair of the first two generators.
#[inline(always)]
fn within<T: Ring>(quad: impl Lanes<T>, to: usize, [shear, twist]: [&T; 2], a: &mut [[T; 4]]) {
    let lane = |lane: usize| if lane == to { shear.clone() } else { T::from_integer(0) };
    let factors = quad.load(&[twist.clone(), lane(1), lane(2), T::from_integer(0)]);
    for x in a {
        let mut sum = quad.load(x);
        quad.add_product(&mut sum, &factors, &quad.load(&shuffled(x, 3)));
        quad.store(sum, x);
    }
}

#[inline(always)]
fn scale<T: Ring>(quad: impl Lanes<T>, generator: usize, factor: &T, a: &mut [T]) {
    if let [_, only] = a {
        *only = only.clone() * factor.clone();
        return;
    }
    let lane = |lane: usize| match lane & generator == generator & 3 {
        true => factor.clone(),
        false => T::from_integer(1),
    };
    let factors = quad.load(&[lane(0), lane(1), lane(2), lane(3)]);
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
