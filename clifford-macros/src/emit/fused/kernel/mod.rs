//! Prints a program as flat Rust over the `Rows` of any `Elementary`: a tile, or a single call.
//!
//! `lower` turns it into `lines`. `hoist` sets apart the work that a `Splat` needs only once, `cut`
//! splits what is long into functions, and `print` writes the lines down.

mod cut;
mod hoist;
mod integers;
mod lines;
mod lower;
mod print;

use proc_macro2::TokenStream;

use crate::simplify::Program;
pub use lines::primitive;
pub use lower::Interface;

/// The body of a function of `__rows`, which is generic over `__V`. `__rt` must be in scope.
pub struct Kernel {
    pub body: TokenStream,
    /// The argument of each slot that it reads, and its place among the slots of that.
    pub inputs: Vec<(usize, usize)>,
    /// How many values its functions hand to each other, if it has been cut.
    pub handed: Option<usize>,
}

pub fn kernel(program: &Program, interface: &Interface<'_>) -> Kernel {
    let lower::Lowered { mut variables, statements, inputs } = lower::lower(program, interface);
    let mut lines = hoist::hoist(statements, &mut variables);
    let memory = cut::cut(&mut lines, &variables);
    let handed = memory.as_ref().map(|memory| memory.arrays.iter().map(|array| array.1).sum());
    Kernel { body: print::print(&lines, &variables, memory.as_ref()), inputs, handed }
}
