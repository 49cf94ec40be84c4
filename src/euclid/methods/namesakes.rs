//! Lines and planes that have the coefficients of their namesakes in `pga3`.

use super::{Line, Plane};
use crate::pga3;

impl<T> From<pga3::Line<T>> for Line<T> {
    #[inline]
    fn from(value: pga3::Line<T>) -> Self {
        Self::from(<[T; 6]>::from(value))
    }
}

impl<T> From<Line<T>> for pga3::Line<T> {
    #[inline]
    fn from(value: Line<T>) -> Self {
        Self::from(<[T; 6]>::from(value))
    }
}

impl<T> From<pga3::Plane<T>> for Plane<T> {
    #[inline]
    fn from(value: pga3::Plane<T>) -> Self {
        Self::from(<[T; 4]>::from(value))
    }
}

impl<T> From<Plane<T>> for pga3::Plane<T> {
    #[inline]
    fn from(value: Plane<T>) -> Self {
        Self::from(<[T; 4]>::from(value))
    }
}
