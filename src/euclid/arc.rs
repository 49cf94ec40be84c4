//! A point on the arc between two unit vectors.

use super::{arc_tangent, half, sin_cos};
use crate::Real;

/// The share `t` of the arc from `a` to `b`.
///
/// With the angle θ between them and `across = b - a cos θ`, which is at right angles to `a`,
/// that point is `a cos tθ + across sin tθ / sin θ`.
pub(crate) struct Arc<T> {
    /// `cos tθ`
    pub along: T,
    /// `sin tθ / sin θ`
    pub across: T,
    /// The derivative of `along` by `cos θ`.
    pub along_slope: T,
    /// The derivative of `across` by `cos θ`.
    pub across_slope: T,
}

impl<T: Real> Arc<T> {
    /// From `cos θ`, which is not negative, and the squared length of `across`.
    #[inline(always)]
    pub fn new(cosine: T, sine_squared: T, t: T) -> Self {
        // On a short arc the formulas below cancel, and their derivatives lose every digit. The
        // next terms of these series are below rounding.
        let (one, span) = (T::one(), sine_squared * (T::one() + t * t));
        if span * span < T::epsilon() {
            let bend = t * (one - t * t) * T::from_ratio(1, 6);
            let (along, across) = (one - half(t * t * sine_squared), t + bend * sine_squared);
            return Self { along, across, along_slope: t * across, across_slope: -(bend + bend) };
        }
        let sine = sine_squared.sqrt();
        let cosecant = sine.recip();
        let (sin, cos) = sin_cos(arc_tangent(sine, cosine) * t);
        let across = sin * cosecant;
        let across_slope = (cosine * across - t * cos) * cosecant * cosecant;
        Self { along: cos, across, along_slope: t * across, across_slope }
    }
}
