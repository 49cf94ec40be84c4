//! Generated code against the run-time algebra and against independent values.

mod batches;
mod cases;
mod citizen;
mod declared;
mod fused;
mod layout;
mod reference;
mod runtime;
mod scalars;
