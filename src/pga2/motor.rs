//! Building motors and taking them apart.

use core::array;

use num_traits::{ConstOne, ConstZero};

use super::{Direction, Line, Motor, MotorMatrix, Point, Rotor, Translator, algebra};
use crate::euclid::macros::{impl_group, impl_slices};
use crate::euclid::{finite, group, half, sin_cos};
use crate::{Field, Real};

impl_group!(Motor);

impl<T: ConstZero + ConstOne> Motor<T> {
    /// No motion.
    pub const IDENTITY: Self = Self::new(T::ZERO, T::ONE, T::ZERO, T::ZERO);
}

impl<T: ConstZero> Translator<T> {
    /// No translation.
    pub const IDENTITY: Self = Self::new(T::ZERO, T::ZERO);
}

impl<T: Real> Motor<T> {
    /// The rotation by `angle` radians about the origin.
    #[inline]
    pub fn from_angle(angle: T) -> Self {
        Self::from(Rotor::from_angle(angle))
    }

    /// The rotation by `angle` radians about `center`.
    #[inline]
    pub fn from_center_angle(center: Point<T>, angle: T) -> Self {
        let (sin, cos) = sin_cos(half(angle));
        Self::project_from(center * -sin + cos)
    }

    /// The pose at `eye` whose own x axis points at `target`, or `None` if they are the same.
    #[inline]
    pub fn look_at(eye: Point<T>, target: Point<T>) -> Option<Self> {
        let forward = <[T; 2]>::from(eye.direction_to(target).unit()?);
        let rotation = Rotor::from_cos_sin(forward, T::one());
        Some(Self::from_rotation_translation(rotation, <[T; 2]>::from(eye)))
    }

    /// The motion with the matrix `[R | t]`, given by rows.
    ///
    /// `None` if `t` is not finite, or [`Rotor::from_matrix`] finds that `R` is no rotation.
    #[inline]
    pub fn from_matrix([[xx, xy, x], [yx, yy, y]]: [[T; 3]; 2]) -> Option<Self> {
        let rotation = Rotor::from_matrix([[xx, xy], [yx, yy]])?;
        Some(Self::from_rotation_translation(rotation, finite([x, y])?))
    }

    /// [`Self::from_matrix`] for a matrix that is known to be rigid. Any other gives a
    /// meaningless value.
    #[inline]
    pub fn from_matrix_unchecked([[xx, xy, x], [yx, yy, y]]: [[T; 3]; 2]) -> Self {
        Self::from_rotation_translation(Rotor::from_matrix_unchecked([[xx, xy], [yx, yy]]), [x, y])
    }

    /// The motion that takes `from` onto `to`: the rotation about the point where they cross, or
    /// the translation across parallel lines. `None` if either has no direction.
    ///
    /// Lines within 8° of opposite are turned round first, as that point may be far away.
    pub fn between_lines(from: Line<T>, to: Line<T>) -> Option<Self> {
        let (from, to) = (from.normalize()?, to.normalize()?);
        let quotient = Self::project_from(to * from);
        finite(group::root_or_flip(quotient, quotient.w, Self::default(), |root: Self| {
            Some(root * Self::project_from(from.project_point(Point::default())?))
        })?)
    }

    /// The point that it turns about, or `None` for a translation.
    #[inline]
    pub fn center(&self) -> Option<Point<T>> {
        Point::from_weighted(self.bivector_part())
    }
}

impl<T: Field> Motor<T> {
    /// The matrix `[R | t]`, by rows, that takes the column `p` to `R p + t`.
    #[inline]
    pub fn to_matrix(&self) -> [[T; 3]; 2] {
        let ([[xx, xy], [yx, yy]], [x, y]) = (self.rotation().to_matrix(), self.translation());
        [[xx, xy, x], [yx, yy, y]]
    }
}

impl<T: Field> Motor<T> {
    /// The translation by `offset`.
    #[inline]
    pub fn from_translation(offset: [T; 2]) -> Self {
        Self::from(Translator::from_translation(offset))
    }

    /// `rotation` about the origin, and then the translation by `offset`.
    #[inline(always)]
    pub fn from_rotation_translation(rotation: Rotor<T>, offset: [T; 2]) -> Self {
        Self::project_from(Translator::from_translation(offset) * rotation)
    }

    /// The translation that takes `from` to `to`.
    #[inline]
    pub fn between_points(from: Point<T>, to: Point<T>) -> Self {
        Self::from_translation(<[T; 2]>::from(from.direction_to(to)))
    }

    /// What it does to directions.
    #[inline]
    pub fn rotation(&self) -> Rotor<T> {
        Rotor::project_from(self)
    }

    /// Where it takes the origin.
    #[inline]
    pub fn translation(&self) -> [T; 2] {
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
    pub fn from_columns_unchecked<const ROWS: usize>(columns: [[T; ROWS]; 3]) -> Self {
        const { assert!(ROWS >= 2, "the columns are too short") };
        Self::from_matrix_unchecked(array::from_fn::<_, 2, _>(|row| {
            columns.map(|column| column[row])
        }))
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
    pub fn from_translation(offset: [T; 2]) -> Self {
        Self::from(offset.map(half))
    }

    /// How far it moves each point.
    #[inline]
    pub fn translation(&self) -> [T; 2] {
        <[T; 2]>::from(self.clone()).map(|x| x.clone() + x)
    }
}

impl_slices!(Motor, MotorMatrix, Point, Direction, 2);
