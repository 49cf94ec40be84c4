//! How large an element is, in a way that the scale of the generators does not disturb.
//!
//! The *size* of a term is the magnitude of its coefficient times the length of each of its
//! generators. Sizes only steer the algorithms, so they are plain `f64` and carry no derivative.
//!
//! The form fixes most lengths. It leaves two freedoms, which are the user's unit of length in
//! projective and conformal geometry: a null generator may have any length, and of a *null pair*,
//! two generators that the form sees only in each other's company, just the product is fixed. Those
//! lengths are fitted to the element.

use num_traits::Float;

use super::balance::{exponent, two_to};
use crate::Blade;
use crate::products::Bilinear;

/// The terms of an element: it calls the visitor with each blade and its coefficient's magnitude.
pub(crate) type Magnitudes<'a> = &'a dyn Fn(&mut dyn FnMut(Blade, f64));

/// A length for each generator.
#[derive(Clone)]
pub(crate) struct Gauge {
    pub lengths: [f64; Blade::MAX_GENERATORS],
    /// The generators that the form does not see.
    pub null: u64,
    /// The first generator of each null pair.
    paired: u64,
    /// For each of those, the second.
    partners: [u8; Blade::MAX_GENERATORS],
}

impl Gauge {
    /// Each pass halves the logarithm of the imbalance, so these cover the range of `f64`.
    const MOST_PASSES: usize = 12;

    /// The lengths that bring the form on `generators` to about 1. The free ones are not fitted.
    pub fn new<T>(
        form: &dyn Bilinear<T>,
        generators: Blade,
        magnitude: impl Fn(&T) -> f64,
    ) -> Self {
        let entry = |i, j| form.entry(i, j).map_or(0.0, |x| magnitude(&x));
        let coupling = |i, j| if i == j { entry(i, i) } else { entry(i, j).max(entry(j, i)) };
        Self::of_couplings(&coupling, form.is_diagonal(), generators)
    }

    fn of_couplings(
        coupling: &dyn Fn(usize, usize) -> f64,
        is_diagonal: bool,
        generators: Blade,
    ) -> Self {
        let mut gauge = Self {
            lengths: [1.0; Blade::MAX_GENERATORS],
            null: 0,
            paired: 0,
            partners: [0; Blade::MAX_GENERATORS],
        };
        let mut neighbours = [0u64; Blade::MAX_GENERATORS];
        for i in generators.generators() {
            let candidates = if is_diagonal { Blade::from_bits(1 << i) } else { generators };
            let coupled = candidates.generators().filter(|&j| coupling(i, j) != 0.0);
            neighbours[i] = coupled.map(|j| 1 << j).sum();
            let j = neighbours[i].trailing_zeros() as usize;
            if neighbours[i] == 0 {
                gauge.null |= 1 << i;
            } else if j < i && neighbours[i] == 1 << j && neighbours[j] == 1 << i {
                gauge.paired |= 1 << j;
                gauge.partners[j] = i as u8;
            }
        }
        // Ruiz's iteration, until each row of the scaled form adds up to about 1. One pass would
        // give a short generator the length of its long neighbours.
        for pass in 0..Self::MOST_PASSES {
            let (old, mut settled) = (gauge.lengths, pass > 0 || is_diagonal);
            for i in Blade::from_bits(generators.bits() & !gauge.null).generators() {
                let others = Blade::from_bits(neighbours[i]).generators();
                let row: f64 = others.map(|j| coupling(i, j) / old[j]).sum();
                if row != 0.0 {
                    gauge.lengths[i] = Float::sqrt(row) * Float::sqrt(old[i]);
                    settled &= pass == 0 || (0.5..2.0).contains(&(row / old[i]));
                }
            }
            if settled {
                break;
            }
        }
        gauge
    }

    /// The size of one term.
    pub fn weigh(&self, blade: Blade, magnitude: f64) -> f64 {
        blade.generators().fold(magnitude, |size, i| size * self.lengths[i])
    }

    /// The largest size among the `terms` whose blades are `chosen`.
    pub fn largest_of(&self, terms: Magnitudes<'_>, chosen: &dyn Fn(u64) -> bool) -> f64 {
        let mut largest = 0.0;
        terms(&mut |blade, magnitude| {
            if chosen(blade.bits()) {
                largest = self.weigh(blade, magnitude).max(largest);
            }
        });
        largest
    }

    /// The largest size among the `terms`.
    pub fn largest(&self, terms: Magnitudes<'_>) -> f64 {
        self.largest_of(terms, &|_| true)
    }

    /// With the free lengths at which the terms that they touch are as large as the others, or as
    /// `floor`. A long translation is then no harder than a short one, and a short one not lost.
    pub fn fitted(mut self, floor: f64, terms: Magnitudes<'_>) -> Self {
        self.null_pairs().for_each(|pair| _ = self.fit_pair(pair, floor, &[terms]));
        if self.null != 0 {
            self.fit_null(floor, terms);
        }
        self
    }

    /// Gives one null generator after another the greatest length that keeps its terms in bounds.
    fn fit_null(&mut self, floor: f64, terms: Magnitudes<'_>) {
        let null = self.null;
        let body = self.largest_of(terms, &|bits| bits & null == 0).max(floor);
        let bound = if body > 0.0 { body } else { self.largest(terms) };
        let mut open = null;
        while open != 0 {
            // A term sets a length once the others in it are known. If none does, one is free.
            let mut next = u64::MAX;
            terms(&mut |blade, magnitude| {
                if magnitude > 0.0 && (blade.bits() & open).is_power_of_two() {
                    next = next.min(blade.bits() & open);
                }
            });
            let next = if next == u64::MAX { open & open.wrapping_neg() } else { next };
            let length = bound / self.largest_of(terms, &|bits| bits & open == next);
            if length.is_normal() {
                self.lengths[next.trailing_zeros() as usize] = length;
            }
            open ^= next;
        }
    }

    /// The two generators of each null pair.
    pub fn null_pairs(&self) -> impl Iterator<Item = [usize; 2]> + use<> {
        let partners = self.partners;
        Blade::from_bits(self.paired).generators().map(move |i| [i, partners[i].into()])
    }

    /// Lengthens the first generator of a null pair by `2^k` and shortens the second as much, so that
    /// the terms that hold one of them do not dwarf the rest of their element. Returns `k`.
    pub fn fit_pair(&mut self, [i, j]: [usize; 2], floor: f64, elements: &[Magnitudes<'_>]) -> i32 {
        let (first, second) = (1u64 << i, 1u64 << j);
        // The exponents of the terms with only the first or the second, over those of the rest.
        let (mut rising, mut falling) = (None, None);
        for terms in elements {
            let largest = |chosen: &dyn Fn(u64) -> bool| {
                self.largest_of(terms, &|bits| chosen(bits & (first | second)))
            };
            let level = largest(&|held| held != first && held != second).max(floor);
            let sizes = [largest(&|held| held == first), level, largest(&|held| held == second)];
            let [up, level, down] = sizes.map(|size| (size > 0.0).then(|| exponent(size)));
            let Some(level) = level.or_else(|| Some((up? + down?) >> 1)) else { continue };
            rising = rising.max(up.map(|up| up - level));
            falling = falling.max(down.map(|down| down - level));
        }
        let shift = match (rising, falling) {
            (None, None) => 0,
            (Some(up), None) => -up,
            (None, Some(down)) => down,
            (Some(up), Some(down)) if up + down > 0 => (down - up) >> 1,
            // Both fit below the rest. The smaller may be rounding error, so it does not decide.
            (Some(up), Some(down)) => 0.clamp(down, -up),
        };
        let shift = shift.clamp(-1000, 1000);
        self.lengths[i] *= two_to(shift);
        self.lengths[j] *= two_to(-shift);
        shift
    }

    /// A gauge for the errors of a result, which overlooks no part of the element with these `terms`.
    ///
    /// A short generator with ordinary coefficients serves as a nearly null one, and its terms count
    /// in full. So short generators get the length 1, unless that inflates the element.
    pub fn for_errors(self, terms: Magnitudes<'_>) -> Self {
        let mut long = self.clone();
        long.lengths.iter_mut().for_each(|length| *length = length.max(1.0));
        let body = |gauge: &Self| gauge.largest_of(terms, &|bits| bits & gauge.null == 0);
        if body(&long) <= 16.0 * body(&self) { long } else { self }.fitted(0.0, terms)
    }
}
