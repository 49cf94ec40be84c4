//! Rotations about the origin.

use num_traits::{ConstOne, ConstZero};

use super::{Line, Rotor, algebra};
use crate::__private::functions::arc_tangent;
use crate::euclid::macros::impl_group;
use crate::euclid::{
    self, dot, group, half, is_all_zero, is_in_range, largest, sign, sin_cos, unit,
};
use crate::{Field, Real};

impl_group!(Rotor);

impl<T: ConstZero + ConstOne> Rotor<T> {
    /// No rotation.
    pub const IDENTITY: Self = Self::new(T::ZERO, T::ONE);
}

impl<T: Real> Rotor<T> {
    /// The rotation by `angle` radians, from x towards y.
    #[inline]
    pub fn from_angle(angle: T) -> Self {
        let (sin, cos) = sin_cos(half(angle));
        Self::new(sin, cos)
    }

    /// The rotation by an angle within ±π, from its cosine and sine times any `length`.
    #[inline(always)]
    pub(crate) fn from_cos_sin([cos, sin]: [T; 2], length: T) -> Self {
        // These are the larger and the smaller coefficient, times twice the larger. Neither cancels.
        let (larger, smaller) = (length + cos.abs(), sin);
        let scale = half((half(length) * larger).sqrt().recip());
        let (larger, smaller) = (larger * scale, smaller * scale);
        if cos < T::zero() {
            Self::new(larger.copysign(sin), smaller.abs())
        } else {
            Self::new(smaller, larger)
        }
    }

    /// The rotation with this matrix, given by rows.
    ///
    /// `None` if it is no rotation, because it scales, shears or mirrors. Entries may be off by
    /// about 0.001, so one that was printed to four decimals is taken.
    #[inline]
    pub fn from_matrix([[xx, xy], [yx, yy]]: [[T; 2]; 2]) -> Option<Self> {
        let [cos, sin] = unit([xx + yy, yx - xy])?;
        let error = largest([xx - cos, xy + sin, yx - sin, yy - cos]);
        (error <= euclid::matrix_tolerance()).then(|| Self::from_cos_sin([cos, sin], T::one()))
    }

    /// [`Self::from_matrix`] for a matrix that is known to be a rotation. Any other gives a
    /// meaningless value.
    #[inline]
    pub fn from_matrix_unchecked([[cos, _], [sin, _]]: [[T; 2]; 2]) -> Self {
        Self::from_cos_sin([cos, sin], T::one())
    }

    /// The rotation whose matrix is nearest to `rows`, by the sum of the squared differences.
    ///
    /// Of a matrix that also scales or shears, it is the rotation in the polar decomposition. If
    /// all are equally near, it is the identity. `None` if the matrix is zero or not finite.
    pub fn nearest_to_matrix([[xx, xy], [yx, yy]]: [[T; 2]; 2]) -> Option<Self> {
        let [xx, xy, yx, yy] = unit([xx, xy, yx, yy])?;
        let x_axis = unit([xx + yy, yx - xy]).unwrap_or([T::one(), T::zero()]);
        Some(Self::from_cos_sin(x_axis, T::one()))
    }

    /// The rotation that turns `from` to point along `to`. `None` if either is zero or not finite.
    #[inline]
    pub fn between(from: [T; 2], to: [T; 2]) -> Option<Self> {
        let cos_sin = Self::twice_between(from, to);
        let square = dot(cos_sin, cos_sin);
        if is_in_range(square) {
            Some(Self::from_cos_sin(cos_sin, square.sqrt()))
        } else if is_all_zero(from) || is_all_zero(to) {
            None
        } else {
            Self::between_rescaled(from, to)
        }
    }

    #[cold]
    fn between_rescaled(from: [T; 2], to: [T; 2]) -> Option<Self> {
        Some(Self::from_cos_sin(Self::twice_between(unit(from)?, unit(to)?), T::one()))
    }

    /// `[w, z]` of the product of two mirrors, which turns by twice the angle between them.
    #[inline(always)]
    fn twice_between(from: [T; 2], to: [T; 2]) -> [T; 2] {
        let mirror = |[a, b]: [T; 2]| Line::new(a, b, T::zero());
        let twice = Self::project_from(mirror(to) * mirror(from));
        [twice.w, twice.z]
    }

    /// Its angle, within ±π.
    #[inline]
    pub fn angle(&self) -> T {
        arc_tangent(self.z * sign(self.w), self.w.abs()) * T::from_integer(2)
    }

    /// This rotation after a turn by `angle`.
    #[inline]
    #[must_use]
    pub fn plus(self, angle: T) -> Self {
        self * Self::from_angle(angle)
    }

    /// The angle within ±π for which `other.plus(it)` turns as `self` does.
    #[inline]
    pub fn minus(self, other: Self) -> T {
        (other.reverse() * self).angle()
    }

    /// The share `t` of the way from `self` to `other`, at constant speed by the short way.
    ///
    /// `t` may lie outside 0 to 1. The result has unit norm, and at 1 it may be `-other`.
    #[inline(always)]
    #[must_use]
    #[doc(alias = "slerp")]
    pub fn interpolate(self, other: Self, t: T) -> Self {
        group::turn_towards(self, other, t)
    }

    /// A cheaper [`Self::interpolate`], with the same ends and middle. Its speed is not constant.
    #[inline(always)]
    #[must_use]
    pub fn lerp(self, other: Self, t: T) -> Self {
        group::lerp(self, other, t)
    }

    /// The weighted mean, normalised. `None` if it is not finite, or zero to within rounding.
    ///
    /// Each is taken with the sign nearest to the heaviest one before it.
    #[inline(always)]
    pub fn blend(weighted: impl IntoIterator<Item = (Self, T)>) -> Option<Self> {
        group::blend(weighted)
    }
}

impl<T: Field> Rotor<T> {
    /// The matrix, by rows, that turns column vectors.
    #[inline]
    pub fn to_matrix(&self) -> [[T; 2]; 2] {
        let [cos, sin] = <[T; 2]>::from(algebra::x_axis(self.clone()));
        [[cos.clone(), -sin.clone()], [sin, cos]]
    }
}
