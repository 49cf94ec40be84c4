//! The buffer in which elements with no result are counted, until the host next looks.
//!
//! Its words are the tag of the first call that had any, the number of that call's pipeline, and
//! then for each [`Fault`] the count and the complement of the first index. Tags count down.

use super::{Error, Fault};

pub const BYTES: u64 = 32;

/// Its `state` is that of an `Outcome`, from 1 to 3.
pub const REPORT: &str = "
fn report(state: u32, i: u32) {
    if atomicMax(&faults[0], given.tag) <= given.tag {
        atomicStore(&faults[1], given.pipeline);
        atomicAdd(&faults[2u * state], 1u);
        atomicMax(&faults[2u * state + 1u], ~i);
    }
}
";

/// The gravest fault in these `words`. `names` has the function of each pipeline.
pub fn read(words: &[u32], names: &[&'static str]) -> Result<(), Error> {
    let states = [(3, Fault::IndexOutOfRange), (2, Fault::Panic), (1, Fault::NoResult)];
    match states.into_iter().find(|(state, _)| words[2 * state] > 0) {
        Some((state, fault)) => Err(Error::Elements {
            function: names[words[1] as usize],
            fault,
            count: words[2 * state] as usize,
            first: !words[2 * state + 1] as usize,
        }),
        None => Ok(()),
    }
}
