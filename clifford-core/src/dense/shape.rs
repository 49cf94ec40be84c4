//! Which blades a multivector holds, roughly: enough to tell what a result cannot hold.

use crate::Ring;

#[derive(Clone, Copy, Default)]
pub(super) struct Shape {
    /// The generators in use.
    pub generators: usize,
    /// Bit `k` for grade `k`.
    pub grades: u64,
}

const EVEN: u64 = u64::MAX / 3;

impl Shape {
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
