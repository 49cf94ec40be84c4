//! A `MotorMatrix`, whose columns have `AXES` coordinates and are stored in `COLUMN` scalars.

use core::array;
use core::ops::Mul;

use super::{AXES, COLUMN, Direction, Motor, MotorMatrix, Point};
use crate::Field;
use crate::euclid::dot;

impl<T: Field> MotorMatrix<T> {
    /// Moves a position, and returns it in the type that it came in: an array, a [`Point`], or a
    /// point of glam, nalgebra or mint.
    #[inline(always)]
    pub fn transform_point<P: From<Point<T>> + Into<Point<T>>>(&self, point: P) -> P {
        let point: Point<T> = point.into();
        let moved = self.moved(&<[T; AXES]>::from(point));
        P::from(Point::from_fn(|i| moved[i].clone()))
    }

    /// Turns a displacement, and returns it in the type that it came in: an array, a
    /// [`Direction`], or a vector of glam, nalgebra or mint.
    #[inline(always)]
    pub fn transform_vector<V: From<Direction<T>> + Into<Direction<T>>>(&self, vector: V) -> V {
        let vector: Direction<T> = vector.into();
        let turned = self.turned(&<[T; AXES]>::from(vector));
        V::from(Direction::from_fn(|i| turned[i].clone()))
    }

    /// The matrix `[R | t]`, by rows, that takes the column `p` to `R p + t`.
    #[inline]
    pub fn to_matrix(&self) -> [[T; AXES + 1]; AXES] {
        array::from_fn::<_, AXES, _>(|row| {
            array::from_fn::<_, { AXES + 1 }, _>(|column| {
                if column < AXES {
                    self.axes[column][row].clone()
                } else {
                    self.origin[row].clone()
                }
            })
        })
    }

    /// `R v`, from the first `AXES` entries of `v`.
    #[inline(always)]
    fn turned<const N: usize>(&self, v: &[T; N]) -> [T; COLUMN] {
        array::from_fn::<_, COLUMN, _>(|row| {
            let entries = array::from_fn::<_, AXES, _>(|column| self.axes[column][row].clone());
            dot(entries, array::from_fn::<_, AXES, _>(|column| v[column].clone()))
        })
    }

    /// `R p + t`, from the first `AXES` entries of `p`.
    #[inline(always)]
    fn moved<const N: usize>(&self, p: &[T; N]) -> [T; COLUMN] {
        let turned = self.turned(p);
        array::from_fn::<_, COLUMN, _>(|row| turned[row].clone() + self.origin[row].clone())
    }
}

impl<T: Field> From<Motor<T>> for MotorMatrix<T> {
    #[inline(always)]
    fn from(motor: Motor<T>) -> Self {
        let rows = motor.to_matrix();
        // A spare place holds the last row of the homogeneous matrix.
        let column = |column: usize, last: i128| {
            array::from_fn::<_, COLUMN, _>(|row| {
                if row < AXES { rows[row][column].clone() } else { T::from_integer(last) }
            })
        };
        Self { axes: array::from_fn::<_, AXES, _>(|axis| column(axis, 0)), origin: column(AXES, 1) }
    }
}

/// The identity.
impl<T: Field> Default for MotorMatrix<T> {
    #[inline]
    fn default() -> Self {
        Self::from(Motor::default())
    }
}

/// In `a * b`, `b` acts first.
impl<T: Field> Mul for MotorMatrix<T> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, rhs: Self) -> Self {
        let axes = array::from_fn::<_, AXES, _>(|axis| self.turned(&rhs.axes[axis]));
        Self { axes, origin: self.moved(&rhs.origin) }
    }
}
