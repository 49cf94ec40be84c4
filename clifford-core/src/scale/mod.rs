//! How large things are, and exact changes of scale. Tolerances apply to these sizes, never to raw
//! coefficients.
//!
//! A `Ruler` measures a scalar, and a `Gauge` the terms of an element. `balance` rescales a whole
//! element, and a `Dilation` each generator.

pub mod balance;
pub mod dilation;
pub mod gauge;
pub mod ruler;
