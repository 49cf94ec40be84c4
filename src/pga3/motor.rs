//! Building motors, taking them apart, and mixing them.

use core::array;

use num_traits::{ConstOne, ConstZero};

use super::{Direction, Line, Motor, MotorMatrix, Plane, Point, Rotor, Translator, algebra};
use crate::euclid::arc::Arc;
use crate::euclid::group::{self, cosine, plus_times, times};
use crate::euclid::macros::{impl_group, impl_slices};
use crate::euclid::{self, finite, half, sign, sin_cos};
use crate::{Field, Real};

impl_group!(Motor);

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
        let (sin, cos) = sin_cos(half(angle));
        let slide = Self::from_translation(<[T; 3]>::from(axis.direction() * distance));
        finite(slide * Self::project_from(axis * -sin + cos))
    }

    /// The pose of a camera at `eye` that looks at `target`, with `up` towards the top of its
    /// picture. The camera's own -z axis points forward, and its y axis up.
    ///
    /// Its [`inverse`](Self::inverse) is the view matrix that nalgebra calls `look_at_rh`.
    /// `None` if the points are the same, or `up` is zero or along the line of sight.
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
        let quotient = Self::project_from(to * from.reverse());
        finite(group::root_or_flip(quotient, quotient.w, Self::default(), |root: Self| {
            Some(root * Self::half_turn(from.project_point(Point::default())?, from.direction())?)
        })?)
    }

    /// The motion that takes `from` onto `to`: the rotation about the line where they meet, or
    /// the translation across parallel planes. `None` if either has no normal.
    ///
    /// Planes within 8° of opposite are turned over first, as that line may be far away.
    pub fn between_planes(from: Plane<T>, to: Plane<T>) -> Option<Self> {
        let (from, to) = (from.normalize()?, to.normalize()?);
        let quotient = Self::project_from(to * from);
        finite(group::root_or_flip(quotient, quotient.w, Self::default(), |root: Self| {
            Some(root * Self::half_turn(from.project_point(Point::default())?, from.normal())?)
        })?)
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
        let along = cosine(self, other);
        let (other, along) = (times(other, sign(along)), along.abs());
        let across = plus_times(other, self, -along);
        let arc = Arc::new(along, cosine(across, across), t);
        let mean = plus_times(times(self, arc.along), across, arc.across);
        // The cosine between two motors is a dual number `c + ε d`, where `c` comes from the turn
        // and `d` from the slide along its axis. `mean` is a function of the cosine, and
        // `f(c + ε d) = f(c) + ε d f'(c)`. In `f'`, `across` itself has the derivative `-self`.
        let slope = plus_times(times(self, arc.along_slope - arc.across), across, arc.across_slope);
        group::renormalized(algebra::add_slide(mean, self, other, slope.rotation()))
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

impl<T: Field> Motor<T> {
    /// The translation by `offset`.
    #[inline]
    pub fn from_translation(offset: [T; 3]) -> Self {
        Self::from(Translator::from_translation(offset))
    }

    /// `rotation` about the origin, and then the translation by `offset`.
    #[inline(always)]
    pub fn from_rotation_translation(rotation: Rotor<T>, offset: [T; 3]) -> Self {
        Self::project_from(Translator::from_translation(offset) * rotation)
    }

    /// The translation that takes `from` to `to`.
    #[inline]
    pub fn between_points(from: Point<T>, to: Point<T>) -> Self {
        Self::from_translation(<[T; 3]>::from(from.direction_to(to)))
    }

    /// What it does to directions.
    #[inline]
    pub fn rotation(&self) -> Rotor<T> {
        Rotor::project_from(self)
    }

    /// Where it takes the origin.
    #[inline]
    pub fn translation(&self) -> [T; 3] {
        algebra::translator(self.clone()).translation()
    }

    /// Moves a position, and returns it in the type that it came in: an array, a [`Point`], or a
    /// point of glam, nalgebra or mint.
    #[inline(always)]
    pub fn transform_point<P: From<Point<T>> + Into<Point<T>>>(&self, point: P) -> P {
        let point: Point<T> = point.into();
        P::from(self.transform(point))
    }

    /// Turns a displacement, and returns it in the type that it came in: an array, a
    /// [`Direction`], or a vector of glam, nalgebra or mint.
    #[inline(always)]
    pub fn transform_vector<V: From<Direction<T>> + Into<Direction<T>>>(&self, vector: V) -> V {
        self.rotation().transform_vector(vector)
    }
}

impl<T: Real> Motor<T> {
    /// [`Self::from_matrix_unchecked`] for a matrix by columns, as glam's `to_cols_array_2d`
    /// gives it. A last row `0 … 0 1` may be there or not.
    #[inline(always)]
    pub fn from_columns_unchecked<const ROWS: usize>(columns: [[T; ROWS]; 4]) -> Self {
        const { assert!(ROWS >= 3, "the columns are too short") };
        Self::from_matrix_unchecked(array::from_fn::<_, 3, _>(|row| {
            columns.map(|column| column[row])
        }))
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
        finite(group::blend(weighted)?)
    }
}

impl<T: Field> Rotor<T> {
    /// Turns a displacement, and returns it in the type that it came in: an array, a
    /// [`Direction`], or a vector of glam, nalgebra or mint.
    #[inline(always)]
    pub fn transform_vector<V: From<Direction<T>> + Into<Direction<T>>>(&self, vector: V) -> V {
        let vector: Direction<T> = vector.into();
        V::from(self.transform(vector))
    }
}

impl<T: Field> Translator<T> {
    /// The translation by `offset`.
    #[inline]
    pub fn from_translation(offset: [T; 3]) -> Self {
        Self::from(offset.map(half))
    }

    /// How far it moves each point.
    #[inline]
    pub fn translation(&self) -> [T; 3] {
        <[T; 3]>::from(self.clone()).map(|x| x.clone() + x)
    }
}

impl_slices!(Motor, MotorMatrix, Point, Direction, 3);
