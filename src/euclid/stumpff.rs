//! The weights in the Jacobians of the exponential, as functions of the squared angle `z = θ θ`.
//!
//! They are Stumpff's functions: `c_k(z)` is the sum of `(-z)^n / (2n + k)!`. So `c_0 = cos θ`,
//! `c_1 = sin θ / θ` and `c_k = 1 / k! - z c_(k+2)`, and the slope of `c_k` is
//! `(k c_(k+2) - c_(k+1)) / 2`.

use super::{half, sin_cos};
use crate::__private::functions::sum_series;
use crate::Real;

// These give every digit for `z` up to 1.
const C5: [f64; 8] = [
    1.0 / 120.0,
    -1.0 / 5040.0,
    1.0 / 362880.0,
    -1.0 / 39916800.0,
    1.0 / 6227020800.0,
    -1.0 / 1307674368000.0,
    1.0 / 355687428096000.0,
    -1.0 / 121645100408832000.0,
];
const C6: [f64; 7] = [
    1.0 / 720.0,
    -1.0 / 40320.0,
    1.0 / 3628800.0,
    -1.0 / 479001600.0,
    1.0 / 87178291200.0,
    -1.0 / 20922789888000.0,
    1.0 / 6402373705728000.0,
];

/// Each function, followed by its derivatives by `z`.
pub(crate) struct Stumpff<T> {
    /// `(1 - cos θ) / θ²`
    pub c2: [T; 3],
    /// `(θ - sin θ) / θ³`
    pub c3: [T; 2],
}

impl<T: Real> Stumpff<T> {
    #[inline(always)]
    pub fn new(z: T) -> Self {
        let (one, two, three) = (T::one(), T::from_integer(2), T::from_integer(3));
        if z <= one {
            // The closed forms cancel here, so the recurrence runs downwards.
            let (c5, c6) = (sum_series(C5, z), sum_series(C6, z));
            let (c3, c4) = (T::from_ratio(1, 6) - z * c5, T::from_ratio(1, 24) - z * c6);
            let (c3_slope, c4_slope) = (half(three * c5 - c4), two * c6 - half(c5));
            let c2 = [half(one) - z * c4, c4 - half(c3), c4_slope - half(c3_slope)];
            return Self { c2, c3: [c3, c3_slope] };
        }
        let (angle, per_z) = (z.sqrt(), z.recip());
        let (sin, cos) = sin_cos(half(angle));
        let (c1, c2) = (two * sin * cos / angle, two * sin * sin * per_z);
        let c3 = (one - c1) * per_z;
        let (c1_slope, c2_slope) = (half(c3 - c2), (half(c1) - c2) * per_z);
        Self {
            c2: [c2, c2_slope, (half(c1_slope) - two * c2_slope) * per_z],
            c3: [c3, half(c2 - three * c3) * per_z],
        }
    }
}
