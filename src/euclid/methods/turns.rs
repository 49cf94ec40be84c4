//! Interpolation in a `Group` whose motions do not slide along their axis.

use super::Group;
use crate::Real;
use crate::euclid::arc::Arc;
use crate::euclid::{half, sign};

impl<T: Real> Group<T> {
    /// The share `t` of the way from `self` to `other`, at constant speed by the short way.
    ///
    /// `t` may lie outside 0 to 1. The result has unit norm, so it can be fed back in without
    /// drift. Since `m` and `-m` are the same motion, the result at 1 may be `-other`.
    #[inline(always)]
    #[must_use]
    #[doc(alias = "slerp")]
    pub fn interpolate(self, other: Self, t: T) -> Self {
        let cosine = self.cosine(&other);
        let across = other.plus_times(self, -cosine);
        let arc = Arc::new(cosine.abs(), across.cosine(&across), t);
        let mean = self.times(arc.along).plus_times(across, arc.across * sign(cosine));
        // So near to 1, the tangent of `1 / sqrt` gives every digit, with no root to wait for.
        let excess = mean.cosine(&mean) - T::one();
        if excess * excess < T::epsilon() {
            mean.times(T::one() - half(excess))
        } else {
            mean.renormalized_from_afar()
        }
    }

    #[cold]
    fn renormalized_from_afar(self) -> Self {
        self.renormalized()
    }
}
