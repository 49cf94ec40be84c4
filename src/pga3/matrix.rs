//! A motor prepared as a matrix.

use core::array;
use core::ops::Mul;

use super::{Direction, Motor, Point};
use crate::Field;
use crate::euclid::columns;

/// A [`Motor`] prepared as a matrix, for moving one point after another.
///
/// It moves a point with less arithmetic than the motor does, and products of it need no
/// conversion on their way to a renderer. Keep the motor as the state that you update: only that
/// can be interpolated and normalised.
///
/// ```
/// use clifford_algebra::pga3::{Motor, MotorMatrix};
///
/// let matrix = MotorMatrix::from(Motor::from_translation([3.0, 0.0, 0.0]));
/// assert_eq!((matrix * matrix).transform_point([1.0, 2.0, 0.0]), [7.0, 2.0, 0.0]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MotorMatrix<T> {
    // The fourth scalar of a column fills a vector register.
    axes: [[T; 4]; 3],
    origin: [T; 4],
}

clifford_core::__record!([T] MotorMatrix<T> where [] { axes: [[T; 4]; 3], origin: [T; 4] });

impl<T> MotorMatrix<T> {
    /// The 4 × 4 homogeneous matrix by columns, as graphics interfaces take it.
    #[inline]
    pub fn to_columns(self) -> [[T; 4]; 4] {
        let [x, y, z] = self.axes;
        [x, y, z, self.origin]
    }
}

impl<T: Field> MotorMatrix<T> {
    /// Moves a position, and returns it in the type that it came in: an array, a [`Point`], or a
    /// point of glam, nalgebra or mint.
    #[inline(always)]
    pub fn transform_point<P: From<Point<T>> + Into<Point<T>>>(&self, point: P) -> P {
        let point: Point<T> = point.into();
        let moved = columns::moved(&self.axes, &self.origin, &<[T; 3]>::from(point));
        P::from(Point::from_fn(|i| moved[i].clone()))
    }

    /// Turns a displacement, and returns it in the type that it came in: an array, a
    /// [`Direction`], or a vector of glam, nalgebra or mint.
    #[inline(always)]
    pub fn transform_vector<V: From<Direction<T>> + Into<Direction<T>>>(&self, vector: V) -> V {
        let vector: Direction<T> = vector.into();
        let turned = columns::turned(&self.axes, &<[T; 3]>::from(vector));
        V::from(Direction::from_fn(|i| turned[i].clone()))
    }

    /// The matrix `[R | t]`, by rows, that takes the column `p` to `R p + t`.
    #[inline]
    pub fn to_matrix(&self) -> [[T; 4]; 3] {
        let columns = self.clone().to_columns();
        array::from_fn::<_, 3, _>(|i| array::from_fn::<_, 4, _>(|j| columns[j][i].clone()))
    }
}

impl<T: Field> From<Motor<T>> for MotorMatrix<T> {
    #[inline(always)]
    fn from(motor: Motor<T>) -> Self {
        let [x, y, z] = motor.to_matrix();
        let column = |j: usize, last: i128| {
            [x[j].clone(), y[j].clone(), z[j].clone(), T::from_integer(last)]
        };
        Self { axes: [column(0, 0), column(1, 0), column(2, 0)], origin: column(3, 1) }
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
        let axes = array::from_fn::<_, 3, _>(|axis| columns::turned(&self.axes, &rhs.axes[axis]));
        Self { axes, origin: columns::moved(&self.axes, &self.origin, &rhs.origin) }
    }
}
