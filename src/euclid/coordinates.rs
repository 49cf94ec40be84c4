//! The coordinates of a point or a direction.

/// The coordinates of a point or a direction, as an array that prints as `(x, y, ..)`. A width or
/// precision applies to each.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Coordinates<T, const N: usize>(pub [T; N]);

impl<T, const N: usize> From<Coordinates<T, N>> for [T; N] {
    #[inline]
    fn from(coordinates: Coordinates<T, N>) -> Self {
        coordinates.0
    }
}
