//! An algebra of orthogonal generators as real matrices over a small residual algebra.
//!
//! Two anticommuting blades `Z` and `X` that square to 1 act as Pauli matrices. Times `Z X`, the
//! other generators commute with both and still anticommute with each other, so the step repeats.
//! What remains is at most three generators of square 1 or -1, and all that have another square.
//! Every blade is then, up to sign, a residual blade times `Z^z X^x` for masks `z` and `x`.

use core::array::from_fn;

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
    /// The blade of each of the first slots, and for each four of them a bit for each sign.
    blades: [[u32; 4]; 1 << (TABLE_BITS - 2)],
    signs: [u8; 1 << (TABLE_BITS - 2)],
    /// The four factors that each value of `signs` stands for.
    factors: [[T; 4]; 16],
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
        let residual = Metric::new(dim - 2 * pairs, &|i| {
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
        let (mut blades, mut signs) = ([[0; 4]; _], [0; _]);
        for (slot, blade) in table.into_iter().enumerate().take(1 << dim) {
            blades[slot / 4][slot % 4] = blade & !MINUS;
            signs[slot / 4] |= u8::from(blade >= MINUS) << (slot % 4);
        }
        let factors =
            from_fn(|signs| from_fn(|lane| signed(signs >> lane & 1 == 1, T::from_integer(1))));
        Self { pairs, residual, basis, blades, signs, factors, negative }
    }

    /// The number of residual generators whose square is 1 or -1.
    pub fn regular(&self) -> usize {
        self.residual.dim - (self.residual.null | self.residual.weighted).count_ones() as usize
    }

    /// Fills `slots` from `coefficients`. `quad` has four lanes.
    #[inline(always)]
    pub fn gather(&self, quad: impl Lanes<T>, coefficients: &[T], slots: &mut [T]) {
        if slots.len() < 4 {
            return slots.clone_from_slice(coefficients);
        }
        let last = coefficients.len() - 1;
        let coefficients = &coefficients[..=last];
        for (run, slots) in slots.as_chunks_mut::<4>().0.chunks_mut(self.blades.len()).enumerate() {
            let run = self.run(run);
            for (place, slots) in slots.iter_mut().enumerate() {
                let (blades, factors) = self.quad(&run, place);
                let at = |lane: usize| coefficients[blades[lane] & last].clone();
                quad.store(
                    quad.mul(&quad.load(&[at(0), at(1), at(2), at(3)]), &quad.load(factors)),
                    slots,
                );
            }
        }
    }

    /// The inverse of [`Self::gather`].
    #[inline(always)]
    pub fn scatter(&self, quad: impl Lanes<T>, slots: &[T], coefficients: &mut [T]) {
        if slots.len() < 4 {
            return coefficients.clone_from_slice(slots);
        }
        let last = coefficients.len() - 1;
        let coefficients = &mut coefficients[..=last];
        for (run, slots) in slots.as_chunks::<4>().0.chunks(self.blades.len()).enumerate() {
            let run = self.run(run);
            for (place, slots) in slots.iter().enumerate() {
                let (blades, factors) = self.quad(&run, place);
                let mut values = slots.clone();
                quad.store(quad.mul(&quad.load(slots), &quad.load(factors)), &mut values);
                for lane in 0..4 {
                    coefficients[blades[lane] & last] = values[lane].clone();
                }
            }
        }
    }

    #[inline(always)]
    fn run(&self, index: usize) -> Run {
        if index == 0 {
            return Run { blade: 0, signs: [0; 2], crossed: 0 };
        }
        let bits = Blade::from_bits(index as u64).generators();
        let blade =
            bits.fold(0, |low, bit| times(self.negative, self.basis[TABLE_BITS + bit], low));
        let flips = flips(self.negative, blade);
        let crosses = |bit: usize| usize::from(odd((self.basis[bit] & flips) as usize)) << bit;
        let crossed: usize = (0..TABLE_BITS).map(crosses).sum();
        let signs =
            [0b0000, 0b1010, 0b1100, 0b0110][crossed & 3] ^ if blade >= MINUS { 15 } else { 0 };
        Run { blade: blade & !MINUS, signs: [signs, signs ^ 15], crossed: crossed >> 2 }
    }

    /// The blades and signs of four slots of a run.
    #[inline(always)]
    fn quad(&self, run: &Run, place: usize) -> ([usize; 4], &[T; 4]) {
        let place = place % self.blades.len();
        let blade = |lane: usize| (self.blades[place][lane] ^ run.blade) as usize;
        let signs = self.signs[place] ^ run.signs[usize::from(odd(place & run.crossed))];
        ([blade(0), blade(1), blade(2), blade(3)], &self.factors[usize::from(signs & 15)])
    }
}

/// As many slots as the table has: those of the table, each times one more blade.
struct Run {
    blade: u32,
    /// The signs that this adds to four slots, where an even or odd number of `crossed` bits are
    /// set in their place.
    signs: [u8; 2],
    crossed: usize,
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
