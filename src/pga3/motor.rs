//! Building motors, taking them apart, and mixing them.

use core::array;

use num_traits::{ConstOne, ConstZero};

use super::{
    AXES, Bivector, Direction, Line, Motor, MotorMatrix, Plane, Point, Rotor, Translator, algebra,
};
use crate::euclid::arc::Arc;
use crate::euclid::{self, finite, half, sign};
use crate::{Field, Real};

type Group<T> = Motor<T>;

#[path = "../euclid/methods/motors.rs"]
mod motors;

#[path = "../euclid/methods/group.rs"]
mod group;
#[path = "../euclid/methods/slices.rs"]
mod slices;

impl<T: ConstZero + ConstOne> Motor<T> {
    /// No motion.
    pub const IDENTITY: Self =
        Self::new(T::ZERO, T::ZERO, T::ZERO, T::ONE, T::ZERO, T::ZERO, T::ZERO, T::ZERO);
}

impl<T: ConstZero> Translator<T> {
    /// No translation.
    pub const IDENTITY: Self = Self::new(T::ZERO, T::ZERO, T::ZERO);
}

impl<T: Real> Motor<T> {
    /// The right-handed rotation by `angle` radians about `axis`, through the origin.
    ///
    /// The axis may have any length. A zero axis gives the identity.
    #[inline]
    pub fn from_axis_angle(axis: [T; 3], angle: T) -> Self {
        Self::from(Rotor::from_axis_angle(axis, angle))
    }

    /// The right-handed rotation about `axis`, through the origin, by its length in radians.
    #[inline]
    pub fn from_scaled_axis(axis: [T; 3]) -> Self {
        Self::from(Rotor::from_scaled_axis(axis))
    }

    /// The right-handed rotation by `angle` radians about `axis`, and the slide by `distance`
    /// along it. `None` if the line has no direction.
    #[inline]
    pub fn from_screw(axis: Line<T>, angle: T, distance: T) -> Option<Self> {
        let axis = axis.unit()?;
        let (sin, cos) = half(angle).sin_cos();
        let slide = Self::from_translation(<[T; 3]>::from(axis.direction() * distance));
        finite(slide * Self::project_from(axis * -sin + cos))
    }

    /// The pose of a camera at `eye` that looks at `target`, with `up` towards the top of its
    /// picture. The camera's own -z axis points forward, and its y axis up.
    ///
    /// Its [`inverse`](Self::inverse) is the view matrix that glam and nalgebra call
    /// `look_at_rh`. `None` if the points are the same, or `up` is zero or along the line of sight.
    #[inline(always)]
    pub fn look_at(eye: Point<T>, target: Point<T>, up: Direction<T>) -> Option<Self> {
        let forward = <[T; 3]>::from(eye.direction_to(target));
        let rotation = Rotor::look_to(forward, <[T; 3]>::from(up))?;
        Some(Self::from_rotation_translation(rotation, <[T; 3]>::from(eye)))
    }

    /// The motion with the matrix `[R | t]`, given by rows.
    ///
    /// `None` if `t` is not finite, or [`Rotor::from_matrix`] finds that `R` is no rotation.
    #[inline(always)]
    pub fn from_matrix(rows: [[T; 4]; 3]) -> Option<Self> {
        let rotation = Rotor::from_matrix(rows.map(|[x, y, z, _]| [x, y, z]))?;
        Some(Self::from_rotation_translation(rotation, finite(rows.map(|row| row[3]))?))
    }

    /// [`Self::from_matrix`] for a matrix that is known to be rigid. Any other gives a
    /// meaningless value.
    #[inline(always)]
    pub fn from_matrix_unchecked(rows: [[T; 4]; 3]) -> Self {
        let rotation = Rotor::from_matrix_unchecked(rows.map(|[x, y, z, _]| [x, y, z]));
        Self::from_rotation_translation(rotation, rows.map(|row| row[3]))
    }

    /// The motion that takes `from` onto `to`: the screw about their common perpendicular.
    /// `None` if either has no direction.
    ///
    /// Lines within 8° of opposite are turned round first, as that axis may be far away.
    pub fn between_lines(from: Line<T>, to: Line<T>) -> Option<Self> {
        let (from, to) = (from.unit()?, to.unit()?);
        Self::root_or_flip(Self::project_from(to * from.reverse()), || {
            Self::half_turn(from.project_point(Point::default())?, from.direction())
        })
    }

    /// The motion that takes `from` onto `to`: the rotation about the line where they meet, or
    /// the translation across parallel planes. `None` if either has no normal.
    ///
    /// Planes within 8° of opposite are turned over first, as that line may be far away.
    pub fn between_planes(from: Plane<T>, to: Plane<T>) -> Option<Self> {
        let (from, to) = (from.normalize()?, to.normalize()?);
        Self::root_or_flip(Self::project_from(to * from), || {
            Self::half_turn(from.project_point(Point::default())?, from.normal())
        })
    }

    /// A half turn that keeps `point` and reverses the unit `direction`.
    fn half_turn(point: Point<T>, direction: Direction<T>) -> Option<Self> {
        let axis = Direction::from(euclid::perpendicular(<[T; 3]>::from(direction)));
        Some(Self::project_from(Line::from_point_direction(point, axis)?))
    }

    /// The share `t` of the way from `self` to `other`: the screw at constant speed, by the short
    /// way.
    ///
    /// `t` may lie outside 0 to 1. The result has unit norm, so it can be fed back in without
    /// drift. Since `m` and `-m` are the same motion, the result at 1 may be `-other`.
    #[inline(always)]
    #[must_use]
    #[doc(alias = "slerp", alias = "sclerp")]
    pub fn interpolate(self, other: Self, t: T) -> Self {
        let cosine = self.cosine(&other);
        let (other, cosine) = (other.times(sign(cosine)), cosine.abs());
        let across = other.plus_times(self, -cosine);
        let arc = Arc::new(cosine, across.cosine(&across), t);
        let mean = self.times(arc.along).plus_times(across, arc.across);
        // The cosine between two motors is a dual number `c + ε d`, where `c` comes from the turn
        // and `d` from the slide along its axis. `mean` is a function of the cosine, and
        // `f(c + ε d) = f(c) + ε d f'(c)`. In `f'`, `across` itself has the derivative `-self`.
        let slope = self.times(arc.along_slope - arc.across).plus_times(across, arc.across_slope);
        algebra::add_slide(mean, self, other, slope.rotation()).renormalized()
    }
}

impl<T: Field> Motor<T> {
    /// The matrix `[R | t]`, by rows, that takes the column `p` to `R p + t`.
    #[inline(always)]
    pub fn to_matrix(&self) -> [[T; 4]; 3] {
        let (rows, offset) = (self.rotation().to_matrix(), self.translation());
        array::from_fn::<_, 3, _>(|i| {
            let [x, y, z] = rows[i].clone();
            [x, y, z, offset[i].clone()]
        })
    }
}
