//! What every `Group` of rotors or motors has.

use super::{Bivector, Group};
use crate::Real;
use crate::euclid::{finite, rounding, sign};

impl<T: Real> Group<T> {
    /// The normalised, weighted mean of `self` and `other`, by the short way.
    ///
    /// It has the ends and the middle of [`Self::interpolate`] and costs less, but its speed is
    /// not constant.
    #[inline(always)]
    #[must_use]
    pub fn lerp(self, other: Self, t: T) -> Self {
        let toward = t * sign(self.cosine(&other));
        self.times(T::one() - t).plus_times(other, toward).renormalized()
    }

    /// The weighted mean, normalised. `None` if it is not finite, or zero to within rounding.
    ///
    /// Since `m` and `-m` are the same motion, each is taken with the sign nearest to the
    /// heaviest one before it.
    #[inline(always)]
    pub fn blend(weighted: impl IntoIterator<Item = (Self, T)>) -> Option<Self> {
        let mut weighted = weighted.into_iter();
        let (mut heaviest, weight) = weighted.next()?;
        let (mut sum, mut most) = (heaviest.times(weight), weight.abs());
        // The sign of the heaviest is kept apart, so that no cosine waits for the one before it.
        let mut lead = T::one();
        for (next, weight) in weighted {
            let side = sign(next.cosine(&heaviest) * lead);
            sum = sum.plus_times(next, weight * side);
            if weight.abs() > most {
                (heaviest, lead, most) = (next, side, weight.abs());
            }
        }
        let noise = rounding::<T>() * most;
        let is_clear =
            sum.cosine(&sum) > noise * noise || most > T::zero() && sum.is_clear_rescaled(most);
        if is_clear { finite(Self::project_from(sum.normalize()?)) } else { None }
    }

    /// The test of [`Self::blend`], for weights whose squares leave the range.
    #[cold]
    #[inline]
    fn is_clear_rescaled(self, most: T) -> bool {
        Self::from_fn(|i| self[i] / most).norm() > rounding()
    }

    /// The logarithm of `self` or `-self`, whichever turns less. It exists if that is finite.
    #[inline(always)]
    pub(crate) fn short_log(&self) -> Bivector<T> {
        self.times(sign(self.w)).log().unwrap_or_else(|| Bivector::from_fn(|_| T::nan()))
    }

    /// The cosine of half of the angle from `self` to `other`, times their norms.
    #[inline(always)]
    pub(crate) fn cosine(&self, other: &Self) -> T {
        self.scalar_product(other.reverse())
    }

    /// At unit norm. What has none, which is what is zero or not finite, is passed on.
    #[inline(always)]
    pub(crate) fn renormalized(self) -> Self {
        self.normalize().map_or(self, Self::project_from)
    }

    /// `self * factor`, in the same type.
    #[inline(always)]
    pub(crate) fn times(self, factor: T) -> Self {
        Self::from_fn(|i| self[i] * factor)
    }

    /// `self + other * factor`, in the same type.
    #[inline(always)]
    pub(crate) fn plus_times(self, other: Self, factor: T) -> Self {
        Self::from_fn(|i| self[i] + other[i] * factor)
    }
}
