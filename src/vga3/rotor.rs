//! Rotations about the origin.

use num_traits::{ConstOne, ConstZero};

use super::{Bivector, Rotor, Vector, algebra};
use crate::euclid::macros::impl_group;
use crate::euclid::{finite, group, half, rotation, sign, sin_cos};
use crate::{Field, Real};

impl_group!(Rotor);

impl<T: ConstZero + ConstOne> Rotor<T> {
    /// No rotation.
    pub const IDENTITY: Self = Self::new(T::ZERO, T::ZERO, T::ZERO, T::ONE);
}

impl<T: Real> Rotor<T> {
    /// The right-handed rotation by `angle` radians about `axis`.
    ///
    /// The axis may have any length. A zero axis gives the identity.
    #[inline(always)]
    pub fn from_axis_angle(axis: [T; 3], angle: T) -> Self {
        Self::from(rotation::from_axis_angle(axis, angle))
    }

    /// The right-handed rotation about `axis`, by its length in radians. It is smooth at zero.
    #[inline(always)]
    pub fn from_scaled_axis(axis: [T; 3]) -> Self {
        let [x, y, z] = axis.map(half);
        Self::project_from(Self::new(x, y, z, T::zero()).bivector_part().exp())
    }

    /// The rotation about the fixed x, then y, then z axis: `Rz(yaw) Ry(pitch) Rx(roll)`.
    #[inline]
    #[doc(alias = "from_euler")]
    pub fn from_roll_pitch_yaw([roll, pitch, yaw]: [T; 3]) -> Self {
        let (roll, pitch, yaw) = (sin_cos(half(roll)), sin_cos(half(pitch)), sin_cos(half(yaw)));
        algebra::from_half_angles(roll.0, roll.1, pitch.0, pitch.1, yaw.0, yaw.1)
    }

    /// The rotation with this matrix, given by rows.
    ///
    /// `None` if it is no rotation, because it scales, shears or mirrors. Entries may be off by
    /// about 0.001, so one that was printed to four decimals is taken.
    #[inline(always)]
    pub fn from_matrix(rows: [[T; 3]; 3]) -> Option<Self> {
        let to_matrix = |rotor: [T; 4]| Self::from(rotor).to_matrix();
        Some(Self::from(rotation::from_rounded_matrix(rows, Self::mirrors, to_matrix)?))
    }

    /// [`Self::from_matrix`] for a matrix that is known to be a rotation. Any other gives a
    /// meaningless value.
    #[inline(always)]
    pub fn from_matrix_unchecked(rows: [[T; 3]; 3]) -> Self {
        Self::from(rotation::from_exact_matrix(rows))
    }

    /// The rotation whose matrix is nearest to `rows`, by the sum of the squared differences.
    ///
    /// Of a matrix that also scales or shears, it is the rotation in the polar decomposition. If
    /// several are equally near, it is one of them. `None` if the matrix is zero or not finite.
    pub fn nearest_to_matrix(rows: [[T; 3]; 3]) -> Option<Self> {
        Some(Self::from(rotation::nearest_to_matrix(rows)?))
    }

    /// The least rotation that turns `from` to point along `to`.
    ///
    /// Opposite vectors give a half turn about some perpendicular axis. `None` if either is zero
    /// or not finite.
    #[inline]
    #[doc(alias = "from_rotation_arc")]
    pub fn between(from: [T; 3], to: [T; 3]) -> Option<Self> {
        Some(Self::from(rotation::between(from, to, Self::mirrors)?))
    }

    /// The orientation of a camera that looks along `forward`, with `up` towards the top of its
    /// picture. The camera's own -z axis points forward, and its y axis up.
    ///
    /// `None` if either is zero or not finite, or they are parallel to within rounding.
    #[inline(always)]
    pub fn look_to(forward: [T; 3], up: [T; 3]) -> Option<Self> {
        Some(Self::from(rotation::look_to(forward, up, Self::mirrors)?))
    }

    #[inline(always)]
    fn mirrors(a: [T; 3], b: [T; 3]) -> [T; 4] {
        <[T; 4]>::from(Self::project_from(Vector::from(b) * Vector::from(a)))
    }

    /// The unit axis, and the angle from 0 to π. The identity has the axis x.
    #[inline(always)]
    pub fn to_axis_angle(&self) -> ([T; 3], T) {
        rotation::to_axis_angle(<[T; 4]>::from(*self))
    }

    /// The axis, with the angle from 0 to π as its length: the inverse of
    /// [`Self::from_scaled_axis`]. It is smooth at zero.
    #[inline(always)]
    pub fn to_scaled_axis(&self) -> [T; 3] {
        let log = group::times(*self, sign(self.w)).log();
        let log = log.unwrap_or_else(|| Bivector::from_fn(|_| T::nan()));
        let Self { x, y, z, .. } = Self::project_from(log);
        [x + x, y + y, z + z]
    }

    /// The inverse of [`Self::from_roll_pitch_yaw`], with the pitch within ±π/2 and the others
    /// within ±π. At a pitch of ±π/2 the roll is zero.
    #[inline]
    pub fn to_roll_pitch_yaw(&self) -> [T; 3] {
        rotation::to_roll_pitch_yaw(<[T; 4]>::from(*self))
    }

    /// `(swing, twist)`, where `self` is `swing * twist`. The twist turns about `axis`, and the
    /// swing about a line at right angles to it.
    ///
    /// A rotation that reverses `axis` is all swing. `None` if `axis` is zero, or either is not
    /// finite.
    #[inline]
    pub fn swing_twist(&self, axis: [T; 3]) -> Option<(Self, Self)> {
        let twist = Self::from(rotation::twist_about(<[T; 4]>::from(*self), axis)?);
        Some((finite(*self * twist.reverse())?, twist))
    }

    /// This rotation after a turn by the scaled axis `step`, which is given in its own frame.
    #[inline(always)]
    #[must_use]
    pub fn plus(self, step: [T; 3]) -> Self {
        self * Self::from_scaled_axis(step)
    }

    /// The scaled axis, of length at most π, for which `other.plus(it)` turns as `self` does.
    #[inline(always)]
    pub fn minus(self, other: Self) -> [T; 3] {
        (other.reverse() * self).to_scaled_axis()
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
    #[inline(always)]
    pub fn to_matrix(&self) -> [[T; 3]; 3] {
        let back = self.reverse();
        [
            <[T; 3]>::from(algebra::x_axis(back.clone())),
            <[T; 3]>::from(algebra::y_axis(back.clone())),
            <[T; 3]>::from(algebra::z_axis(back)),
        ]
    }
}
