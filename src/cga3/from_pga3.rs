//! The projective algebra is the part of this one without `eo`, with `e0 = -ei`.

use super::{Line, Plane, Point, Versor};
use crate::euclid::macros::impl_namesakes;
use crate::{Field, pga3};

impl_namesakes!(Line 6, Plane 4);

impl<T: Field> From<pga3::Point<T>> for Point<T> {
    #[inline]
    fn from(point: pga3::Point<T>) -> Self {
        Self::from(<[T; 3]>::from(point))
    }
}

impl<T: Field> From<Point<T>> for pga3::Point<T> {
    #[inline]
    fn from(point: Point<T>) -> Self {
        Self::from(point.position())
    }
}

impl<T: Field> From<pga3::Motor<T>> for Versor<T> {
    fn from(pga3::Motor { x, y, z, w, dx, dy, dz, dw }: pga3::Motor<T>) -> Self {
        let rotation = Self { scalar: w, e23: -x, e13: y, e12: -z, ..Self::default() };
        Self { e1i: -dx, e2i: -dy, e3i: -dz, e123i: -dw, ..rotation }
    }
}
