//! Translators and motors of points with `AXES` coordinates.

use core::array;

use super::{AXES, Direction, Motor, Point, Rotor, Translator, algebra};
use crate::euclid::{finite, half};
use crate::{Field, Real};

/// Compiles the commonest calls here. An unoptimised crate reuses the instances that its
/// dependencies have, so it gets these as fast as this crate was built.
#[cfg(debug_assertions)]
#[used]
static INSTANCES: fn(&mut Motor<f32>, &mut Point<f32>, &mut Direction<f32>) =
    |motor, point, way| {
        let rotor = motor.rotation() * motor.rotation();
        (*point, *way) = (motor.transform(*point), motor.transform(rotor.transform(*way)));
        *motor = (*motor * *motor).normalize().unwrap_or(*motor);
    };

impl<T: Field> Motor<T> {
    /// The translation by `offset`.
    #[inline]
    pub fn from_translation(offset: [T; AXES]) -> Self {
        Self::from(Translator::from_translation(offset))
    }

    /// `rotation` about the origin, and then the translation by `offset`.
    #[inline(always)]
    pub fn from_rotation_translation(rotation: Rotor<T>, offset: [T; AXES]) -> Self {
        Self::project_from(Translator::from_translation(offset) * rotation)
    }

    /// The translation that takes `from` to `to`.
    #[inline]
    pub fn between_points(from: Point<T>, to: Point<T>) -> Self {
        Self::from_translation(<[T; AXES]>::from(from.direction_to(to)))
    }

    /// What it does to directions.
    #[inline]
    pub fn rotation(&self) -> Rotor<T> {
        Rotor::project_from(self)
    }

    /// Where it takes the origin.
    #[inline]
    pub fn translation(&self) -> [T; AXES] {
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
    pub fn from_columns_unchecked<const ROWS: usize>(columns: [[T; ROWS]; AXES + 1]) -> Self {
        const { assert!(ROWS >= AXES, "the columns are too short") };
        Self::from_matrix_unchecked(array::from_fn::<_, AXES, _>(|row| {
            columns.map(|column| column[row])
        }))
    }

    /// The motion from one flat to another, given their quotient, which goes twice as far.
    /// `flip` is a half turn that reverses the first.
    #[inline]
    pub(crate) fn root_or_flip(
        quotient: Self,
        flip: impl FnOnce() -> Option<Self>,
    ) -> Option<Self> {
        let is_opposite = quotient.w <= T::from_ratio(-99, 100);
        let twice = if is_opposite { quotient.times(-T::one()) } else { quotient };
        let root = Self::project_from((twice + T::one()).normalize()?);
        finite(if is_opposite { root * flip()? } else { root })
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
    pub fn from_translation(offset: [T; AXES]) -> Self {
        Self::from(offset.map(half))
    }

    /// How far it moves each point.
    #[inline]
    pub fn translation(&self) -> [T; AXES] {
        <[T; AXES]>::from(self.clone()).map(|x| x.clone() + x)
    }
}
