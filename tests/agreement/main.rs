//! Generated code against the run-time algebra and against independent values.

mod reference;
mod runtime;
