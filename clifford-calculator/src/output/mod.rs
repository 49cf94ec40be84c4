//! Writes values as text, LaTeX or JSON.

mod json;
mod print;
mod spelling;

pub use print::{Format, Output, Reply, ReplyKind, line};
pub use spelling::{Spelling, append};
