//! A point on the arc between two unit vectors.

use super::arc_tangent;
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
        // The weights are smooth in the square, so this floor moves none of them by a digit. It
        // lets the same formula serve an arc of no length, derivatives included.
        let sine = (sine_squared + T::epsilon() * T::epsilon() * T::epsilon()).sqrt();
        let cosecant = sine.recip();
        let (sin, cos) = (arc_tangent(sine, cosine) * t).sin_cos();
        let across = sin * cosecant;
        // On a short arc this cancels, but its factors there are as small as its error is large.
        let across_slope = (cosine * across - t * cos) * cosecant * cosecant;
        Self { along: cos, across, along_slope: t * across, across_slope }
    }
}
