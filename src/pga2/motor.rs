//! Building motors and taking them apart.

use num_traits::{ConstOne, ConstZero};

use super::{
    AXES, Bivector, Direction, Line, Motor, MotorMatrix, Point, Rotor, Translator, algebra,
};
use crate::euclid::{finite, half};
use crate::{Field, Real};

type Group<T> = Motor<T>;

#[path = "../euclid/methods/motors.rs"]
mod motors;

#[path = "../euclid/methods/group.rs"]
mod group;
#[path = "../euclid/methods/slices.rs"]
mod slices;
#[path = "../euclid/methods/turns.rs"]
mod turns;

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
        let (sin, cos) = half(angle).sin_cos();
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
        Self::root_or_flip(Self::project_from(to * from), || {
            Some(Self::project_from(from.project_point(Point::default())?))
        })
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
