//! Multivectors are compared blade by blade, and a term that one of them lacks counts as zero.

use approx::{AbsDiffEq, RelativeEq, UlpsEq};

use crate::{Multivector, Ring};

fn all<T: Ring>(a: &Multivector<T>, b: &Multivector<T>, close: impl Fn(&T, &T) -> bool) -> bool {
    let mut blades = a.terms().chain(b.terms()).map(|term| term.0);
    blades.all(|blade| close(&a.coefficient(blade), &b.coefficient(blade)))
}

impl<T: Ring + AbsDiffEq<Epsilon: Clone>> AbsDiffEq for Multivector<T> {
    type Epsilon = T::Epsilon;

    fn default_epsilon() -> T::Epsilon {
        T::default_epsilon()
    }

    fn abs_diff_eq(&self, other: &Self, epsilon: T::Epsilon) -> bool {
        all(self, other, |a, b| a.abs_diff_eq(b, epsilon.clone()))
    }
}

impl<T: Ring + RelativeEq<Epsilon: Clone>> RelativeEq for Multivector<T> {
    fn default_max_relative() -> T::Epsilon {
        T::default_max_relative()
    }

    fn relative_eq(&self, other: &Self, epsilon: T::Epsilon, max_relative: T::Epsilon) -> bool {
        all(self, other, |a, b| a.relative_eq(b, epsilon.clone(), max_relative.clone()))
    }
}

impl<T: Ring + UlpsEq<Epsilon: Clone>> UlpsEq for Multivector<T> {
    fn default_max_ulps() -> u32 {
        T::default_max_ulps()
    }

    fn ulps_eq(&self, other: &Self, epsilon: T::Epsilon, max_ulps: u32) -> bool {
        all(self, other, |a, b| a.ulps_eq(b, epsilon.clone(), max_ulps))
    }
}
