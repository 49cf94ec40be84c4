//! What the formulas of fused functions call.

use super::Kind;
use crate::elementary::Elementary;

/// The lanes in which `x` and `1 / x` are both finite.
#[inline(always)]
pub fn is_invertible<T: Elementary>(x: T) -> T::Mask {
    let (size, most) = (T::abs(x), T::max_value());
    T::less_or_equal(size, most) & T::less_or_equal(T::abs(T::from_integer(1) / x), most)
}

/// The value of a type without named fields, from all of its coefficients.
#[inline]
pub fn from_array<K: Kind, T: Clone>(coefficients: &[T]) -> K::Of<T> {
    K::from_fn(|slot| coefficients[slot].clone())
}

/// The type of a constant that a fused function reads from outside.
#[diagnostic::on_unimplemented(
    message = "a fused function cannot read a constant of type `{Self}` from outside",
    label = "not `f32` or `f64`",
    note = "declare it inside the function or its `#[fuse]` module, or pass it as a parameter"
)]
pub trait Constant: Copy {
    /// The same number.
    fn value(self) -> f64;
}

impl Constant for f32 {
    #[inline(always)]
    fn value(self) -> f64 {
        self.into()
    }
}

impl Constant for f64 {
    #[inline(always)]
    fn value(self) -> f64 {
        self
    }
}
