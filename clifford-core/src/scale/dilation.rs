//! Rescaling each generator by a power of two, which maps one algebra exactly onto another.

use super::balance::{exponent, two_to};
use super::gauge::Gauge;
#[cfg(feature = "alloc")]
use crate::form::extreme_imbalance;
use crate::products::{Bilinear, Terms};
use crate::scalar::probe::{Abilities, as_f64};
use crate::{Blade, Ring};

/// Whether a form of `f32` or `f64` is [extreme](extreme_imbalance). No other is.
#[cfg(feature = "alloc")]
pub(crate) fn is_extreme<T: Ring>(form: &impl Bilinear<T>) -> bool {
    let row = |i| {
        let columns = if form.is_diagonal() { i..i + 1 } else { 0..form.dim() };
        let entries = columns.filter_map(|j| as_f64(&form.entry(i, j)?));
        entries.map(|x| exponent(x.abs())).max().map_or(0, i32::unsigned_abs)
    };
    Abilities::of::<T>().is_float
        && (0..form.dim()).map(row).sum::<u32>() > extreme_imbalance(size_of::<T>())
}

/// The change to generators `e_i / 2^k_i`, which multiplies each coefficient of `e_i` by `2^k_i`.
pub(crate) struct Dilation {
    exponents: [i32; Blade::MAX_GENERATORS],
}

impl Dilation {
    /// The one that brings the lengths of `gauge` near 1. `None` if they are, or if `T` takes no floats.
    pub fn of<T: Ring>(gauge: &Gauge) -> Option<Self> {
        let nearest = |length: f64| exponent(length * core::f64::consts::SQRT_2);
        Self::new::<T>(gauge.lengths.map(|x| if x.is_normal() { nearest(x) } else { 0 }))
    }

    /// The one with the exponents `k` and `-k` on each of these pairs of generators.
    pub fn of_pairs<T: Ring>(pairs: impl Iterator<Item = ([usize; 2], i32)>) -> Option<Self> {
        let mut exponents = [0; Blade::MAX_GENERATORS];
        pairs.for_each(|([i, j], k)| (exponents[i], exponents[j]) = (k, -k));
        Self::new::<T>(exponents)
    }

    fn new<T: Ring>(exponents: [i32; Blade::MAX_GENERATORS]) -> Option<Self> {
        T::from_float(0.5)?;
        exponents.iter().any(|&k| k != 0).then_some(Self { exponents })
    }

    /// The one to multiply these `operands` in, under an extreme form of floats. `None` if their
    /// coefficients are nearer to 1 as they are.
    pub fn for_operands<T: Ring>(
        form: &dyn Bilinear<T>,
        operands: &[&impl Terms<T>],
    ) -> Option<Self> {
        Abilities::of::<T>().is_float.then_some(())?;
        let magnitude = |x: &T| as_f64(x).map_or(0.0, f64::abs);
        let dilation =
            Self::of::<T>(&Gauge::new(form, Blade::pseudoscalar(form.dim()), magnitude))?;
        let (mut plain, mut dilated) = (0, 0);
        for operand in operands {
            operand.for_each(|blade, x| {
                let exponent = exponent(magnitude(x));
                plain = exponent.abs().max(plain);
                dilated = (exponent + dilation.exponent(blade)).abs().max(dilated);
            });
        }
        (dilated <= plain).then_some(dilation)
    }

    fn exponent(&self, blade: Blade) -> i32 {
        blade.generators().map(|i| self.exponents[i]).sum()
    }

    /// `B[i][j]` in the new generators.
    pub fn entry<T: Ring>(&self, form: &impl Bilinear<T>, i: usize, j: usize) -> Option<T> {
        Some(times_two_to(form.entry(i, j)?, -self.exponents[i] - self.exponents[j]))
    }

    /// `x` in the new generators.
    pub fn enter<T: Ring, U: Terms<T>>(&self, x: &U) -> U {
        x.filter_map(|blade, x| Some((blade, times_two_to(x.clone(), self.exponent(blade)))))
    }

    /// The inverse of [`Self::enter`].
    pub fn leave<T: Ring, U: Terms<T>>(&self, x: &U) -> U {
        x.filter_map(|blade, x| Some((blade, times_two_to(x.clone(), -self.exponent(blade)))))
    }
}

/// `x 2^exponent`, in steps that any float holds.
fn times_two_to<T: Ring>(mut x: T, mut exponent: i32) -> T {
    while exponent != 0 {
        let step = exponent.clamp(-120, 120);
        x = x * T::from_float(two_to(step)).expect("a dilation is made only for such scalars");
        exponent -= step;
    }
    x
}
