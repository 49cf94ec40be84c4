//! The sizes of a [`Value`] in a [`Gauge`].

use num_traits::Float;

use super::value::{Host, Value};
use crate::Real;
use crate::closed::precision::round_trip_bound;
use crate::closed::real;
use crate::products::Terms;
use crate::scale::gauge::Gauge;

impl<T: Real, H: Host<T>> Value<T, H> {
    /// The gauge for this element and its functions. See [`Gauge::fitted`] for `floor`.
    pub fn gauge(&self, floor: f64) -> Gauge {
        Gauge::new(self.host.form(), self.generators(), |&x| magnitude(x))
            .fitted(floor, &|visit| self.terms.for_each(|blade, &x| visit(blade, magnitude(x))))
    }

    /// The sum of the sizes of the terms, which is about a bound on the eigenvalues.
    pub fn size(&self, gauge: &Gauge) -> f64 {
        let mut sum = 0.0;
        self.terms.for_each(|blade, &x| sum += gauge.weigh(blade, magnitude(x)));
        sum
    }

    /// The size of the terms that add up to the scalar part of the square.
    pub fn size_of_square(&self, gauge: &Gauge) -> f64 {
        let mut sum = 0.0;
        self.terms.for_each(|blade, &x| {
            if blade.bits() & gauge.null == 0 {
                sum += Float::powi(gauge.weigh(blade, magnitude(x)), 2);
            }
        });
        sum
    }

    /// A bound on the eigenvalues of this element's square roots, closer than their own size.
    pub fn root_radius(&self, gauge: &Gauge) -> f64 {
        Float::sqrt(self.size(gauge))
    }

    /// A power of four `scale` and `unit` of about size 1, with `self = scale unit`.
    pub fn factor(&self, gauge: &Gauge) -> (T, Self) {
        let scale: T = power_of_four(self.size(gauge));
        (scale, self.scaled(scale.recip()))
    }

    /// Whether a logarithm or root of this element may miss it by this size when undone.
    pub fn tolerates(&self, miss: f64, gauge: &Gauge) -> bool {
        // Half of the bound, since whoever checks it rounds too.
        miss <= 0.5 * round_trip_bound(epsilon::<T>()) * self.size(gauge)
    }
}

/// A power of four near `size` that `T` can hold and invert. Scaling by it or its root is exact.
pub(super) fn power_of_four<T: Real>(size: f64) -> T {
    let limit = Float::log2(magnitude(T::max_value())).min(1024.0) / 2.0 - 2.0;
    let exponent = if size > 0.0 { (Float::log2(size) / 2.0).clamp(-limit, limit) } else { 0.0 };
    real(Float::powi(4.0, exponent as i32))
}

pub(crate) fn magnitude<T: Real>(x: T) -> f64 {
    x.to_f64().map_or(f64::NAN, Float::abs)
}

/// The rounding error of `T`. The series here go as far as `f64` needs, so it is never less.
pub(super) fn epsilon<T: Real>() -> f64 {
    magnitude(T::epsilon()).max(f64::EPSILON)
}
