//! Fused functions and batches, which share their test algebra.

mod batches;
mod functions;
mod long;
mod packed;
