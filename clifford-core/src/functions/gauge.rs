//! How large an element is, in a way that the scale of the generators does not disturb.
//!
//! Sizes only steer the algorithms, so they are plain `f64` and carry no derivative.

use num_traits::Float;

use super::value::{Host, Value, entry};
pub(super) use crate::closed::real;
use crate::products::{Bilinear, Terms};
use crate::{Blade, Real};

/// A length for each generator.
pub(super) struct Gauge {
    pub lengths: [f64; Blade::MAX_GENERATORS],
    /// The generators that the form does not see.
    pub null: u64,
}

impl Gauge {
    /// Each pass halves the logarithm of the imbalance, so these cover the range of `f64`.
    const MOST_PASSES: usize = 12;

    /// The gauge for `x` and its functions. See [`Self::new`] for `floor`.
    pub fn of<T: Real, H: Host<T>>(x: &Value<T, H>, floor: f64) -> Self {
        Self::new(x.host.form(), x.generators(), floor, |visit| x.terms.for_each(visit))
    }

    /// The lengths that bring the form on `generators` to about 1.
    ///
    /// A null generator may have any length. It gets the one at which the `terms` that hold it are
    /// as large as the others together, or as `floor`: a long translation is then no harder.
    pub fn new<T: Real>(
        form: &impl Bilinear<T>,
        generators: Blade,
        floor: f64,
        terms: impl Fn(&mut dyn FnMut(Blade, &T)),
    ) -> Self {
        let mut gauge = Self { lengths: [1.0; Blade::MAX_GENERATORS], null: 0 };
        let null = gauge.equilibrate(form, generators);
        gauge.null = null;
        if null == 0 {
            return gauge;
        }
        let mut body = 0.0;
        terms(&mut |blade, &x| {
            body += if blade.bits() & null == 0 { gauge.weigh(blade, x) } else { 0.0 };
        });
        let mut length = f64::INFINITY;
        terms(&mut |blade, &x| {
            let count = f64::from((blade.bits() & null).count_ones());
            if count > 0.0 {
                let ratio = floor.max(body) / gauge.weigh(blade, x);
                length = length.min(Float::powf(ratio, 1.0 / count));
            }
        });
        if length.is_normal() {
            Blade::from_bits(null).generators().for_each(|i| gauge.lengths[i] = length);
        }
        gauge
    }

    /// Ruiz's iteration, until each row of the scaled form adds up to about 1. One pass would give
    /// a short generator the length of its long neighbours. Returns the null generators.
    fn equilibrate<T: Real>(&mut self, form: &impl Bilinear<T>, generators: Blade) -> u64 {
        let pair = |i, j| magnitude(entry(form, i, j)).max(magnitude(entry(form, j, i)));
        let mut null = 0;
        for pass in 0..Self::MOST_PASSES {
            let (old, mut settled) = (self.lengths, pass > 0 || form.is_diagonal());
            for i in generators.generators() {
                match generators.generators().map(|j| pair(i, j) / old[j]).sum() {
                    0.0 if pass == 0 => null |= 1 << i,
                    0.0 => {}
                    row => {
                        self.lengths[i] = Float::sqrt(row) * Float::sqrt(old[i]);
                        settled &= pass == 0 || (0.5..2.0).contains(&(row / old[i]));
                    }
                }
            }
            if settled {
                break;
            }
        }
        null
    }

    /// The size of one term.
    pub fn weigh<T: Real>(&self, blade: Blade, x: T) -> f64 {
        blade.generators().fold(magnitude(x), |size, i| size * self.lengths[i])
    }

    /// The sum of the sizes of the terms, which is about a bound on the eigenvalues.
    pub fn size<T: Real, H: Host<T>>(&self, x: &Value<T, H>) -> f64 {
        let mut sum = 0.0;
        x.terms.for_each(|blade, &x| sum += self.weigh(blade, x));
        sum
    }

    /// The size of the terms that add up to the scalar part of `x x`.
    pub fn squares<T: Real, H: Host<T>>(&self, x: &Value<T, H>) -> f64 {
        let mut sum = 0.0;
        x.terms.for_each(|blade, &x| {
            let size = if blade.bits() & self.null == 0 { self.weigh(blade, x) } else { 0.0 };
            sum += size * size;
        });
        sum
    }

    /// A closer bound on the eigenvalues of the element that has this `square`.
    pub fn radius<T: Real, H: Host<T>>(&self, square: &Value<T, H>) -> f64 {
        Float::sqrt(self.size(square))
    }

    /// `unit` of about size 1 and a power of four `scale`, with `x = scale unit`.
    pub fn factor<T: Real, H: Host<T>>(&self, x: &Value<T, H>) -> (T, Value<T, H>) {
        let scale: T = power_of_four(self.size(x));
        (scale, x.scaled(scale.recip()))
    }
}

/// A power of four near `size` that `T` can hold and invert. Scaling by it or its root is exact.
pub(super) fn power_of_four<T: Real>(size: f64) -> T {
    let limit = Float::log2(magnitude(T::max_value())).min(1024.0) / 2.0 - 2.0;
    let exponent = if size > 0.0 { (Float::log2(size) / 2.0).clamp(-limit, limit) } else { 0.0 };
    real(Float::powi(4.0, exponent as i32))
}

pub(super) fn magnitude<T: Real>(x: T) -> f64 {
    x.to_f64().map_or(f64::NAN, Float::abs)
}

/// The rounding error of `T`. The series here go as far as `f64` needs, so it is never less.
pub(super) fn epsilon<T: Real>() -> f64 {
    magnitude(T::epsilon()).max(f64::EPSILON)
}
