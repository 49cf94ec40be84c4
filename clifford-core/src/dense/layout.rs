//! An algebra of orthogonal generators as real matrices over a small residual algebra.
//!
//! Two anticommuting blades `Z` and `X` that square to 1 act as Pauli matrices. Times `Z X`, the
//! other generators commute with both and still anticommute with each other, so the step repeats.
//! What remains is at most three generators of square 1 or -1, and all that have another square.
//! Every blade is then, up to sign, a residual blade times `Z^z X^x` for masks `z` and `x`.

use super::MAX_DIM;
use super::lanes::{Lanes, odd};
use super::orthogonal::Metric;
use crate::scalar::signed;
use crate::{Blade, Ring};

/// The slots whose blades are kept in a table; the rest are products with those.
const TABLE_BITS: usize = 9;
/// Marks a negated blade.
const MINUS: u32 = 1 << 31;

/// Which blade each slot `[residual blade][z][x]` holds.
pub(super) struct Layout<T> {
    /// The matrices have `2^pairs` rows.
    pub pairs: usize,
    /// Generators of square 1 or -1 come first. Its blades are stored with their factors in falling
    /// order, so its products take their operands the other way round.
    pub residual: Metric<T>,
    /// The blade of each bit of a slot.
    basis: [u32; MAX_DIM],
    table: [u32; 1 << TABLE_BITS],
    negative: u32,
}

impl<T: Ring> Layout<T> {
    pub fn new(metric: &Metric<T>) -> Self {
        let (dim, negative) = (metric.dim, metric.negative as u32);
        let irregular = (metric.null | metric.weighted) as u32;
        let positive = |blade: u32| times(negative, blade, blade) == 0;
        let mut blades = [0u32; MAX_DIM];
        let all = Blade::pseudoscalar(dim).bits();
        let ordered = [all & !u64::from(irregular), irregular.into()].map(Blade::from_bits);
        for (blade, i) in blades.iter_mut().zip(ordered.into_iter().flat_map(Blade::generators)) {
            *blade = 1 << i;
        }
        let (regular, mut pairs) = (ordered[0].grade(), 0);
        while 2 * pairs + 2 <= regular {
            let (open, units) = (&mut blades[2 * pairs..dim], regular - 2 * pairs);
            if let Some(place) = open[..units].iter().position(|&blade| positive(blade)) {
                open.swap(0, place);
                let both = open[0] ^ open[1];
                if !positive(open[1]) {
                    open[1] = both;
                }
                open[2..].iter_mut().for_each(|blade| *blade ^= both);
                pairs += 1;
            } else if units >= 4 {
                // Cl(0,4) is Cl(4,0), by multiplying each generator with the product of all four.
                let four = open[0] ^ open[1] ^ open[2] ^ open[3];
                open[..4].iter_mut().for_each(|blade| *blade ^= four);
            } else {
                break;
            }
        }
        let mut basis = blades;
        for pair in 0..pairs {
            (basis[pairs + pair], basis[pair]) = (blades[2 * pair], blades[2 * pair + 1]);
        }
        let residual = Metric::new(dim - 2 * pairs, |i| {
            let blade = basis[2 * pairs + i];
            let square = signed(!positive(blade), T::from_integer(1));
            (blade as usize & metric.null == 0).then(|| metric.weigh(blade as usize, square))
        });
        let mut table = [0; 1 << TABLE_BITS];
        for (bit, &blade) in basis[..dim.min(TABLE_BITS)].iter().enumerate() {
            let (known, new) = table.split_at_mut(1 << bit);
            new.iter_mut()
                .zip(known)
                .for_each(|(new, known)| *new = times(negative, blade, *known));
        }
        Self { pairs, residual, basis, table, negative }
    }

    /// The number of residual generators whose square is 1 or -1.
    pub fn regular(&self) -> usize {
        self.residual.dim - (self.residual.null | self.residual.weighted).count_ones() as usize
    }

    /// Fills `slots`, which may stop short of the last residual blades, from `coefficients`.
    #[inline(always)]
    pub fn gather(&self, lanes: impl Lanes<T>, coefficients: &[T], slots: &mut [T]) {
        let mut runs = slots.chunks_mut(self.table.len());
        for (slot, &blade) in runs.next().into_iter().flatten().zip(&self.table) {
            *slot = lanes.signed(blade >= MINUS, &coefficients[(blade & !MINUS) as usize]);
        }
        for (run, slots) in runs.enumerate() {
            let place = self.places(run + 1);
            for (slot, &blade) in slots.iter_mut().zip(&self.table) {
                let (negative, index) = place(blade);
                *slot = lanes.signed(negative, &coefficients[index]);
            }
        }
    }

    /// The inverse of [`Self::gather`].
    #[inline(always)]
    pub fn scatter(&self, lanes: impl Lanes<T>, slots: &[T], coefficients: &mut [T]) {
        for (slot, &blade) in slots.iter().zip(&self.table) {
            coefficients[(blade & !MINUS) as usize] = lanes.signed(blade >= MINUS, slot);
        }
        for (run, slots) in slots.chunks(self.table.len()).enumerate().skip(1) {
            let place = self.places(run);
            for (slot, &blade) in slots.iter().zip(&self.table) {
                let (negative, index) = place(blade);
                coefficients[index] = lanes.signed(negative, slot);
            }
        }
    }

    /// Takes an entry of the table to the sign and blade of its slot in a later run of slots.
    #[inline(always)]
    fn places(&self, run: usize) -> impl Fn(u32) -> (bool, usize) {
        let bits = Blade::from_bits(run as u64).generators();
        let high = bits.fold(0, |low, bit| times(self.negative, self.basis[TABLE_BITS + bit], low));
        let flips = flips(self.negative, high) | MINUS;
        move |low| (odd((low & flips) as usize) ^ (high >= MINUS), ((low ^ high) & !MINUS) as usize)
    }
}

/// The generators of a right factor that each change the sign of its product with `left`.
#[inline(always)]
fn flips(negative: u32, left: u32) -> u32 {
    let above =
        [1, 2, 4, 8, 16].iter().fold((left & !MINUS) >> 1, |bits, shift| bits ^ bits >> shift);
    above ^ left & negative
}

/// The product of two signed blades, with 1 for the square of each generator outside `negative`.
#[inline]
fn times(negative: u32, left: u32, right: u32) -> u32 {
    left ^ right ^ (right & flips(negative, left)).count_ones() << 31
}
