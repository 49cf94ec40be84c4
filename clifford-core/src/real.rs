//! Scalars with roots and trigonometry.

use num_traits::Float;

use crate::Field;

/// A [`Field`] with roots, exponentials and trigonometry: every `num_traits::Float`.
pub trait Real: Field + Float {}

impl<T: Field + Float> Real for T {}

macro_rules! elementary {
    ($($name:ident)*) => {
        /// The functions that a fused function may call: every [`Real`] has them, and so do the
        /// lanes of a batch.
        pub trait Elementary: Field {
            $(#[doc = concat!("As `f64::", stringify!($name), "`.")] fn $name(self) -> Self;)*
        }

        impl<T: Real> Elementary for T {
            $(#[inline(always)] fn $name(self) -> T { Float::$name(self) })*
        }
    };
}

elementary!(sqrt abs signum sin cos);
