//! A function as the macro hands it over, and the forms that its arguments can have.
//!
//! An element is a row of 32-bit *words*: its slots, as a batch over `f32` has them.

/// A fused function for a device.
#[derive(Debug)]
pub struct Kernel {
    /// The function's name.
    pub name: &'static str,
    /// WGSL statements that read the words `x0`, `x1` and so on, and return an `Outcome`. The first
    /// slice is the array `slice0`, which has `len0` items.
    pub body: &'static str,
    /// The words of the result that belong to a `&mut` parameter and do not change.
    pub kept: &'static [usize],
    /// Whether it can give `None`.
    pub can_fail: bool,
    /// Whether Rust can panic in it.
    pub can_panic: bool,
    /// The outputs and then the inputs of a call that has a buffer for each, with their names.
    pub plain: &'static [(&'static str, Part)],
}

/// One argument of a call, or a part of a tuple of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Part {
    /// How its words are found.
    pub form: Form,
    /// The words of one value, without the flag of an `Option`.
    pub width: usize,
}

/// Each says which buffers it binds, and which words it adds to the uniform buffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    /// An input with a buffer.
    Read,
    /// An input with its words.
    Splat,
    /// An input that is the result's old words, from this one on.
    Old(usize),
    /// A slice, with a buffer and its length.
    Shared,
    /// An input with a table, so many indices for each element, and the table's length.
    Gather(usize),
    /// An output with a buffer.
    Write,
    /// The same, with a flag after each value.
    Optional,
    /// An output as [`Self::Gather`], and then its place in the scratch buffer.
    Store(usize),
    /// An output as [`Self::Gather`] that adds floats, or else integers.
    Add(usize, bool),
    /// An output with a buffer of one element, and its place in the scratch buffer.
    Sum,
    /// The same for the index and the value of the greatest result, or else of the least.
    Best(bool),
}

/// The elements of a workgroup. Every device that has compute shaders allows so many.
pub const GROUP: usize = 128;

/// The words of the uniform buffer before those of the parts.
pub const HEAD: usize = 4;
