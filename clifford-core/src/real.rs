//! Scalars with roots and trigonometry.

use num_traits::Float;

use crate::Field;

/// A [`Field`] with roots, exponentials and trigonometry: every `num_traits::Float`.
pub trait Real: Field + Float {}

impl<T: Field + Float> Real for T {}
