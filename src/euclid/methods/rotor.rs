//! The `Rotor` of space. Its algebra has `Rotor::mirror`, the images of the axes, and
//! `from_half_angles`.

use num_traits::{ConstOne, ConstZero};

use super::{Bivector, Rotor, algebra};
use crate::euclid::{self, dot, half, is_in_range, largest, rotation, rounding, unit};
use crate::{Field, Real};

type Group<T> = Rotor<T>;

#[path = "group.rs"]
mod group;
#[path = "turns.rs"]
mod turns;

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
        let (roll, pitch, yaw) = (half(roll).sin_cos(), half(pitch).sin_cos(), half(yaw).sin_cos());
        algebra::from_half_angles(roll.0, roll.1, pitch.0, pitch.1, yaw.0, yaw.1)
    }

    /// The rotation with this matrix, given by rows.
    ///
    /// `None` if it is no rotation, because it scales, shears or mirrors. Entries may be off by
    /// about 0.001, so one that was printed to four decimals is taken.
    #[inline(always)]
    pub fn from_matrix(rows: [[T; 3]; 3]) -> Option<Self> {
        let rotor = Self::from(rotation::from_rounded_matrix(rows)?);
        // This test need not wait for the rotor. It passes all but the borderline.
        let ([x, y, z], one) = (rows, T::one());
        let normal = Self::normal_to(x, y);
        let skew = [dot(x, x) - one, dot(y, y) - one, dot(x, y)];
        let lean = [normal[0] - z[0], normal[1] - z[1], normal[2] - z[2]];
        let margin = euclid::matrix_tolerance::<T>() * T::from_ratio(1, 4);
        let is_clear = dot(skew, skew) + dot(lean, lean) <= margin * margin;
        (is_clear || rotor.is_near_matrix(rows)).then_some(rotor)
    }

    #[cold]
    fn is_near_matrix(self, rows: [[T; 3]; 3]) -> bool {
        let own = self.to_matrix();
        let error = |i: usize| largest(core::array::from_fn::<_, 3, _>(|j| own[i][j] - rows[i][j]));
        largest([error(0), error(1), error(2)]) <= euclid::matrix_tolerance()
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
        // Two mirrors turn by twice the angle between them, and adding the norm halves that.
        let twice = Self::project_from(Self::mirror(to) * Self::mirror(from));
        let square = twice.cosine(&twice);
        let norm = square.sqrt();
        if is_in_range(square) && twice.w > norm * T::from_ratio(-15, 16) {
            let sum = Self { w: twice.w + norm, ..twice };
            return Some(sum.times(half((half(norm) * sum.w).sqrt().recip())));
        }
        let from = unit(from)?;
        let halfway = rotation::bisector(from, unit(to)?)?;
        Some(Self::project_from(Self::mirror(halfway) * Self::mirror(from)))
    }

    /// The orientation of a camera that looks along `forward`, with `up` towards the top of its
    /// picture. The camera's own -z axis points forward, and its y axis up.
    ///
    /// `None` if either is zero or not finite, or they are parallel to within rounding.
    #[inline(always)]
    pub fn look_to(forward: [T; 3], up: [T; 3]) -> Option<Self> {
        let z = unit(forward)?.map(|part| -part);
        let right = Self::normal_to(up, z);
        let square = dot(right, right);
        // A `right` that is much shorter than `up` is not quite at right angles to `z`.
        let x = if is_in_range(square) && square * T::from_integer(16) > dot(up, up) {
            let length = square.sqrt();
            right.map(|part| part / length)
        } else {
            Self::right_of_steep_view(z, up)?
        };
        let y = Self::normal_to(z, x);
        Some(Self::from_matrix_unchecked([0, 1, 2].map(|i| [x[i], y[i], z[i]])))
    }

    #[cold]
    fn right_of_steep_view(z: [T; 3], up: [T; 3]) -> Option<[T; 3]> {
        let right = Self::normal_to(unit(up)?, z);
        let y = unit(Self::normal_to(z, right))?;
        (dot(right, right) > rounding::<T>() * rounding()).then_some(Self::normal_to(y, z))
    }

    /// The cross product, which is the axis of the rotation that mirrors in `a` and then in `b`.
    #[inline(always)]
    fn normal_to(a: [T; 3], b: [T; 3]) -> [T; 3] {
        let twice = Self::project_from(Self::mirror(b) * Self::mirror(a));
        [twice.x, twice.y, twice.z]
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
        let log = Self::project_from(self.short_log());
        [log.x, log.y, log.z].map(|part| part + part)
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
        let axis = unit(axis)?;
        let [sin, cos] =
            unit([dot([self.x, self.y, self.z], axis), self.w]).unwrap_or([T::zero(), T::one()]);
        let twist = Self::new(axis[0] * sin, axis[1] * sin, axis[2] * sin, cos);
        Some((euclid::finite(*self * twist.reverse())?, twist))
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
