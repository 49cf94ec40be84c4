//! Which blades a multivector holds, roughly: enough to tell what a result cannot hold.

use crate::Ring;
use crate::scale::gauge::Gauge;

#[derive(Clone, Copy, Default)]
pub(super) struct Footprint {
    /// The generators in use.
    pub generators: usize,
    /// Bit `k` for grade `k`.
    pub grades: u64,
}

const EVEN: u64 = u64::MAX / 3;

impl Footprint {
    #[inline(always)]
    pub fn of<T: Ring>(a: &[T]) -> Self {
        let (mut generators, mut grades) = (0, 0);
        for (blade, x) in (0u32..).zip(a) {
            let held = u32::from(!x.vanishes());
            generators |= blade & held.wrapping_neg();
            grades |= held << blade.count_ones();
        }
        Self { generators: generators as usize, grades: grades.into() }
    }

    /// Grades `r` and `s` give `|r - s|`, `|r - s| + 2`, ..., `r + s`, for every form.
    pub fn times(self, other: Self) -> Self {
        let each = |grades: u64| crate::Blade::from_bits(grades).generators();
        let reached = |r: usize, s: usize| (EVEN & ((2 << (2 * r.min(s))) - 1)) << r.abs_diff(s);
        let grades = each(self.grades).flat_map(|r| each(other.grades).map(move |s| reached(r, s)));
        Self {
            generators: self.generators | other.generators,
            grades: grades.fold(0, |a, b| a | b),
        }
    }

    /// An inverse has the same generators, and the same parity if there is one.
    pub fn inverse(self) -> Self {
        let parities = [EVEN, !EVEN].into_iter().filter(|parity| self.grades & parity != 0);
        Self { grades: parities.sum(), ..self }
    }

    /// Clears the rounding errors in the blades outside the shape.
    #[inline(always)]
    pub fn confine<T: Ring>(self, a: &mut [T]) {
        let (outside, grades) = (!self.generators as u32, self.grades as u32);
        for (blade, x) in (0u32..).zip(a) {
            let inside = (blade & outside == 0) & (grades >> blade.count_ones() & 1 == 1);
            *x = if inside { x.clone() } else { T::from_integer(0) };
        }
    }
}

/// Clears the rounding errors in the terms of `result` that hold one generator of a null pair alone,
/// where no operand has such a term. A return to the user's unit of length would magnify them.
pub(super) fn confine_to_null_pairs<T: Ring>(gauge: &Gauge, operands: &[&[T]], result: &mut [T]) {
    for [i, j] in gauge.null_pairs() {
        for alone in [1 << i, 1 << j] {
            let blades = (0..result.len()).filter(|blade| blade & (1 << i | 1 << j) == alone);
            if blades.clone().all(|blade| operands.iter().all(|a| a[blade].vanishes())) {
                blades.for_each(|blade| result[blade] = T::from_integer(0));
            }
        }
    }
}
