//! Runs a routine in lanes whose loops and sizes are known only at run time, as a robot's are.
//!
//! It goes through the runner as any kernel does. Its tile is one register long, so each port is a
//! slice of registers, and its memory is lent by the caller. Not public API.

#![expect(unsafe_code, reason = "memory is set aside before the register type is chosen")]

use core::array;

use super::direct::Forms;
use super::job::Work;
use super::tile::{Ports, Signature};
use super::views::{Layout, Spaced, View, Views};
use super::{Float, InstructionSet, runner};
use crate::generated::Heap;
pub use crate::lanes::Broadcast;
use crate::lanes::{Lanes, REGISTER_BYTES, with_lanes};

/// The most tables of a routine.
const MAX_TABLES: usize = 14;
/// The registers that are lost to alignment, to the runner's notes, and to the code of a failure.
const OVERHEAD: usize = 12;

/// Work on one row of each of `I` tables, which gives a row of each of `O` tables.
pub trait Routine<T, const I: usize, const O: usize>: Sync {
    /// How many of the first outputs it also reads.
    const UPDATED: usize;

    /// Gives NaN, or the code of a failure. `memory` starts with any values. All that it does with
    /// registers must be inlined, and so must this, or it is compiled without the processor's features.
    fn run<V: Broadcast<T>>(
        &self,
        inputs: [&[V]; I],
        outputs: [&mut [V]; O],
        memory: &mut [V],
    ) -> V;
}

/// The memory of one thread, for routines whose rows and own memory are so many `numbers`.
#[cfg(feature = "alloc")]
pub fn memory<T: Float>(numbers: usize) -> Heap<T> {
    alloc::vec![T::zero(); (numbers + OVERHEAD) * REGISTER_BYTES / size_of::<T>()]
}

/// Runs `routine` on tables of `count` rows, on up to as many threads as there are `memories`.
/// It gives the first row that has failed, with its code.
///
/// # Panics
/// If there is no memory, or too little.
pub fn run<T: Float, R: Routine<T, I, O>, const I: usize, const O: usize>(
    routine: &R,
    (count, inputs, mut outputs): (usize, [&[T]; I], [&mut [T]; O]),
    memories: &mut [Heap<T>],
    limit: Option<InstructionSet>,
) -> Option<(usize, T)> {
    const { assert!(I + O <= MAX_TABLES) };
    let (mut ports, mut failure) = ([1; MAX_TABLES + 1], None);
    for (port, table) in ports.iter_mut().zip(&outputs) {
        *port = table.len().checked_div(count)?;
    }
    for (port, table) in ports[O + 1..].iter_mut().zip(inputs) {
        *port = table.len().checked_div(count)?;
    }
    let signature = &Signature { outputs: O + 1, ..Signature::plain(&ports[..O + 1 + I]) };
    let least = memories.iter().map(|memory| size_of_val(&memory[..])).min().unwrap_or(0);
    let spare = (least / REGISTER_BYTES).checked_sub(signature.rows(O + 1 + I) - 1 + OVERHEAD);
    let sizes = (signature.ports, spare.expect("there is memory for the rows"));

    let describe = &mut |views: &mut Views<'_>| {
        let table = |first: *const T, width: usize| {
            Layout::Spaced(Spaced {
                first: first.cast_mut().cast(),
                size: width * size_of::<T>(),
                offset: 0,
                is_dense: true,
            })
        };
        views.measure(count);
        views.limit = limit.unwrap_or(views.limit);
        for (port, output) in outputs.iter_mut().enumerate() {
            let view = View::new(table(output.as_mut_ptr(), ports[port]), ports[port]);
            views.add(View { is_old: port < R::UPDATED, ..view });
        }
        views.push(Layout::Best { found: (&raw mut failure).cast(), wins: None }, 1);
        views.end_output(true);
        for (input, &width) in inputs.iter().zip(&ports[O + 1..]) {
            views.push(table(input.as_ptr(), width), width);
        }
    };
    // SAFETY: the runner gives the ports of this signature, in lent memory.
    let tile =
        &|set, ports| unsafe { with_lanes!(T, set, on_tile::<_, R, I, O>(routine, ports, sizes)) };
    let work = &Work { signature, forms: Forms::ROWS, tile, single: &|_| {} };
    // SAFETY: each table has `count` rows of its port's width.
    let result = unsafe { runner::run(work, describe, memories) };
    debug_assert!(result.is_ok(), "there is one length, and each row has a result");
    failure
}

/// # Safety
/// Each port must be so many registers as its width, and so must the `spare` ones after the last.
#[inline(always)]
unsafe fn on_tile<V: Lanes, R: Routine<V::Scalar, I, O>, const I: usize, const O: usize>(
    routine: &R,
    ports: Ports,
    (widths, spare): (&[usize], usize),
) {
    // SAFETY: the caller's. Ports do not overlap, and any floats are a register.
    let port = |port: usize, len: usize| unsafe {
        core::slice::from_raw_parts_mut((*ports.first.add(port)).grid.first.cast::<V>(), len)
    };
    let inputs = array::from_fn(|input| &*port(O + 1 + input, widths[O + 1 + input]));
    let outputs = array::from_fn(|output| port(output, widths[output]));
    let (code, memory) = (port(O, 1), port(widths.len(), spare));
    V::apart(
        #[inline(always)]
        move || code[0] = routine.run(inputs, outputs, memory),
    );
}
