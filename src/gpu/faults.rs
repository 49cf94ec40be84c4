//! The buffer in which elements with no result are counted, until the host next looks.
//!
//! Its words are the tag of the first call that had any, the number of that call's pipeline, and
//! then for each [`Fault`] the count and the complement of the first index. Tags count down.

use super::{Error, Fault};

pub const BYTES: u64 = 48;

/// Its `state` is that of an `Outcome`, from 1 to 5.
pub const REPORT: &str = "
fn report(state: u32, i: u32) {
    if atomicMax(&faults[0], given.tag) <= given.tag {
        atomicStore(&faults[1], given.pipeline);
        atomicAdd(&faults[2u * state], 1u);
        atomicMax(&faults[2u * state + 1u], ~i);
    }
}
";

pub const NARROWED: &str = "
var<private> is_wide = false;

fn narrowed(low: u32, high: u32, is_signed: bool) -> u32 {
    is_wide = is_wide || high != select(0u, u32(i32(low) >> 31u), is_signed);
    return low;
}
";

/// Such a driver gives each later loop one round. A compiler cannot know that this one has two.
pub const IS_CUT_SHORT: &str = "
fn is_cut_short() -> bool {
    var rounds = 0u;
    while rounds < 2u + given.groups - min(given.groups, given.len) { rounds += 1u; }
    return rounds < 2u;
}
";

/// The gravest fault in these `words`. `names` has the function of each pipeline.
pub fn read(words: &[u32], names: &[&'static str]) -> Result<(), Error> {
    use Fault::*;
    match (1..6_usize)
        .zip([NoResult, Panic, IndexOutOfRange, WideInteger, LongLoop])
        .rfind(|(state, _)| words[2 * state] > 0)
    {
        Some((state, fault)) => Err(Error::Elements {
            function: names[words[1] as usize],
            fault,
            count: words[2 * state] as usize,
            first: !words[2 * state + 1] as usize,
        }),
        None => Ok(()),
    }
}
