//! A point on the arc between two unit vectors, as a weighted sum of them.

use crate::Real;

pub(crate) struct Slerp<T> {
    pub weights: [T; 2],
    /// The derivatives of the weights by the cosine of the arc.
    pub slopes: [T; 2],
}

impl<T: Real> Slerp<T> {
    /// At the share `t` of the arc. `None` for a short arc, where the slopes would lose digits.
    #[inline(always)]
    pub fn new(cosine: T, t: T) -> Option<Self> {
        (cosine < T::from_ratio(999, 1000)).then(|| {
            let cosecant = ((T::one() - cosine) * (T::one() + cosine)).sqrt().recip();
            let (sin, cos) = (cosine.acos() * t).sin_cos();
            let weight = sin * cosecant;
            let slope = (cosine * weight - t * cos) * cosecant * cosecant;
            Self {
                weights: [cos - cosine * weight, weight],
                slopes: [(t - T::one()) * weight - cosine * slope, slope],
            }
        })
    }
}
