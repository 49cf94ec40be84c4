//! A motor prepared as a matrix.

use super::{AXES, Direction, Motor, Point};

#[path = "../euclid/methods/matrix.rs"]
mod methods;

/// The scalars in a column. The fourth fills a vector register.
const COLUMN: usize = 4;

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
    axes: [[T; COLUMN]; AXES],
    origin: [T; COLUMN],
}

impl<T> MotorMatrix<T> {
    /// The 4 × 4 homogeneous matrix by columns, as graphics interfaces take it.
    #[inline]
    pub fn to_columns(self) -> [[T; 4]; 4] {
        let [x, y, z] = self.axes;
        [x, y, z, self.origin]
    }
}
