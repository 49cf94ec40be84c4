//! What can go wrong on a device.

use alloc::string::String;
use core::fmt;

/// Why a device did not do what it was asked.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// No graphics card and no software driver could be opened. It holds what wgpu said.
    NoAdapter(String),
    /// Two buffers of a call differ in length.
    LengthMismatch {
        /// The length of the first.
        expected: usize,
        /// The length of one that differs.
        found: usize,
    },
    /// Something is past a limit of the device.
    TooLarge {
        /// What was counted.
        what: &'static str,
        /// How many it needs.
        needed: u64,
        /// How many the device allows.
        limit: u64,
    },
    /// A buffer belongs to another [`Gpu`](super::Gpu).
    ForeignBuffer,
    /// Some elements of an earlier call got no result. They kept their old values, and all others were written.
    Elements {
        /// The function of the first call in which that happened.
        function: &'static str,
        /// What happened to them.
        fault: Fault,
        /// How many they are.
        count: usize,
        /// The index of the first.
        first: usize,
    },
    /// The device has no memory left.
    OutOfMemory,
    /// The device was destroyed, reset or removed, and its buffers with it.
    DeviceLost,
    /// wgpu or the driver refused something else. It holds what they said.
    Refused(String),
}

/// Why an element got no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// The function gave `None`, and an output cannot hold that.
    NoResult,
    /// Rust would panic: at an index past the end of a slice or an array, a division by zero or an `unwrap`.
    Panic,
    /// An index of a [`Gather`](super::Gather) or a [`Scatter`](super::Scatter) is past the end of its table.
    IndexOutOfRange,
    /// It computes with a `usize` or an `isize` that needs more than the device's 32 bits.
    WideInteger,
    /// The driver ended its loops early. Mesa's software driver does so after 65,535 rounds in all.
    LongLoop,
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NoResult => "gave `None`, which the output cannot hold",
            Self::WideInteger => "read a `usize` or an `isize` that does not fit 32 bits",
            Self::LongLoop => "had loops of more rounds than the driver allows",
            Self::Panic => {
                "would panic, as at an index past the end of a slice, a division by zero or an `unwrap`"
            }
            Self::IndexOutOfRange => "had an index past the end of a `Gather`'s or a `Scatter`'s table",
        })
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoAdapter(said) => write!(f, "no GPU could be opened: {said}"),
            Self::LengthMismatch { expected, found } => {
                write!(f, "the buffers differ in length: {expected} and {found}")
            }
            Self::TooLarge { what, needed, limit } => {
                write!(f, "this needs {needed} {what}, and the device allows {limit}")
            }
            Self::ForeignBuffer => f.write_str("a buffer belongs to another `Gpu`"),
            Self::Elements { function, fault, count, first } => {
                write!(
                    f,
                    "`{function}` {fault}, for {count} of its elements; the first is at {first}"
                )
            }
            Self::OutOfMemory => f.write_str("the GPU is out of memory"),
            Self::DeviceLost => f.write_str("the GPU was lost, and its buffers with it"),
            Self::Refused(said) => write!(f, "the GPU refused: {said}"),
        }
    }
}

impl core::error::Error for Error {}

/// Refuses what is past a limit.
pub(super) fn within(what: &'static str, needed: u64, limit: u64) -> Result<(), Error> {
    if needed <= limit { Ok(()) } else { Err(Error::TooLarge { what, needed, limit }) }
}
