//! Each declared type has the coefficients of its namesake in `pga3`.

use super::{Line, Motor, Plane, Point};
use crate::pga3;

#[path = "../euclid/methods/namesakes.rs"]
mod namesakes;

impl<T> From<pga3::Point<T>> for Point<T> {
    #[inline]
    fn from(value: pga3::Point<T>) -> Self {
        Self::from(<[T; 3]>::from(value))
    }
}

impl<T> From<Point<T>> for pga3::Point<T> {
    #[inline]
    fn from(value: Point<T>) -> Self {
        Self::from(<[T; 3]>::from(value))
    }
}

impl<T> From<pga3::Motor<T>> for Motor<T> {
    #[inline]
    fn from(value: pga3::Motor<T>) -> Self {
        Self::from(<[T; 8]>::from(value))
    }
}

impl<T> From<Motor<T>> for pga3::Motor<T> {
    #[inline]
    fn from(value: Motor<T>) -> Self {
        Self::from(<[T; 8]>::from(value))
    }
}
