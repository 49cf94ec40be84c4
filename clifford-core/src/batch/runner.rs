//! Runs a kernel over batches: checks their lengths, shares them among threads, and finds memory
//! for the tiles.

#![expect(unsafe_code, reason = "views hold no types, so that the runner is compiled only once")]

use core::mem::MaybeUninit;
use core::ops::Range;

use super::Float;
use super::job::{Job, Missing, Work};
use super::reductions::{self, Partial};
use super::sweep::{Line, sweep};
use super::tile::Grid;
use super::views::{Layout, Results, View, Views};
use crate::Error;
use crate::generated::Heap;
use crate::lanes::{MAX_LANES, REGISTER_BYTES, with_lanes};

/// The memory for a call that moves little. Each page of stack costs a store.
const SMALL_MEMORY: usize = 3 << 10;
/// The memory for a usual tile. A microcontroller has little stack.
const USUAL_MEMORY: usize = if cfg!(target_os = "none") { SMALL_MEMORY } else { 24 << 10 };
/// The memory for the widest element.
pub const MOST_MEMORY: usize = 384 << 10;

/// The most parts of all batches of a call that lie apart.
const MOST_VIEWS: usize = 2048;

/// Adds the views of an output and its inputs. It may be called twice.
pub type Describe<'a> = &'a mut dyn FnMut(&mut Views<'_>);

/// Tiles are on the stack, unless the kernel is a routine, which has `lent` memory for each thread.
///
/// It goes by way of a function for each scalar, so that all else is compiled with this crate.
///
/// # Safety
/// `describe` must add views of `T`s that fit `work`, and stay valid until this returns.
#[inline(always)]
pub unsafe fn run<T: Float>(
    work: &Work<'_, T>,
    describe: Describe<'_>,
    lent: &mut [Heap<T>],
) -> Result<(), Error> {
    macro_rules! compiled_here {
        ($T:ty) => {{
            #[inline(never)]
            fn run(
                work: &Work<'_, $T>,
                describe: Describe<'_>,
                lent: &mut [Heap<$T>],
            ) -> Result<(), Error> {
                let first = with_views::<$T, 24>(work, describe, lent);
                first
                    .or_else(|| with_views::<$T, MOST_VIEWS>(work, describe, lent))
                    .unwrap_or(Err(Error::BatchTooLarge { what: "columns", limit: MOST_VIEWS }))
            }
            // SAFETY: there is one `Float` of each size.
            unsafe {
                run(&*core::ptr::from_ref(work).cast(), describe, &mut *(&raw mut *lent as *mut _))
            }
        }};
    }
    if const { size_of::<T>() == 4 } { compiled_here!(f32) } else { compiled_here!(f64) }
}

/// `None` if there are more than `N`.
#[inline(never)]
fn with_views<T: Float, const N: usize>(
    work: &Work<'_, T>,
    describe: Describe<'_>,
    lent: &mut [Heap<T>],
) -> Option<Result<(), Error>> {
    let mut room = MaybeUninit::<[View; N]>::uninit();
    let mut views = Views::new(uninit(&mut room), size_of::<T>(), work.signature.idle);
    describe(&mut views);
    if views.is_full { None } else { Some(run_job(work, &mut views, lent)) }
}

/// This form makes no copy of the array, even unoptimised.
#[inline(always)]
fn uninit<X, const N: usize>(room: &mut MaybeUninit<[X; N]>) -> &mut [MaybeUninit<X>] {
    // SAFETY: the array has `N` items, which need no values.
    unsafe { core::slice::from_raw_parts_mut(room.as_mut_ptr().cast(), N) }
}

#[inline]
fn run_job<T: Float>(
    work: &Work<'_, T>,
    views: &mut Views<'_>,
    lent: &mut [Heap<T>],
) -> Result<(), Error> {
    let (len, is_parallel) = (views.len()?, views.is_parallel);
    let job = &Job::new(work, views, !lent.is_empty());
    for view in &job.views[..if job.has_sinks { job.outputs } else { 0 }] {
        if let Layout::Sink { target, take } = view.layout {
            let rows = Grid { first: core::ptr::null_mut(), stride: 0 };
            // SAFETY: the view is valid, and there is no result to read.
            unsafe { take(target, 0, Results { count: 0, rows, status: None }) };
        }
    }
    let done = &mut |partials: &[Partial]| {
        // SAFETY: the views are valid.
        unsafe { reductions::finish::<T>(&job.views[..job.outputs], partials) };
    };
    let Missing { count, first } = match is_parallel {
        #[cfg(feature = "rayon")]
        true if job.reduced <= MAX_SHARED && !job.has_sinks => in_parallel(job, 0..len, lent, done),
        _ => on_this_thread(job, 0..len, lent, done),
    };
    if count == 0 { Ok(()) } else { Err(Error::NoResult { count, first }) }
}

/// The most slots of reductions that threads hand to each other. Wider ones stay on one thread.
#[cfg(feature = "rayon")]
const MAX_SHARED: usize = 256;

#[cfg(feature = "rayon")]
fn in_parallel<T: Float>(
    job: &Job<'_, T>,
    range: Range<usize>,
    lent: &mut [Heap<T>],
    done: &mut dyn FnMut(&[Partial]),
) -> Missing {
    /// About ten microseconds of the cheapest kernel, or of a routine: more than handing it over costs.
    const TASK: usize = 16_384;
    const ROUTINE_TASK: usize = 128;
    let (shares, all) = match lent.len() {
        0 => (if range.len() > TASK { 2 } else { 1 }, lent),
        threads => {
            let shares = threads.min(range.len() / ROUTINE_TASK).max(1);
            (shares, &mut lent[..shares])
        }
    };
    if shares == 1 {
        return on_this_thread(job, range, all, done);
    }
    let middle = range.start + (range.len() / shares * (shares / 2)).next_multiple_of(64);
    let half = |range: Range<usize>, lent: &mut [Heap<T>], found: &mut [Partial]| {
        in_parallel(job, range, lent, &mut |partials| found.copy_from_slice(partials))
    };
    let [early, late] = &mut [[Partial::default(); MAX_SHARED]; 2];
    let (early, late) = (&mut early[..job.reduced], &mut late[..job.reduced]);
    let lent = all.split_at_mut(all.len() / 2);
    let (first, second) = rayon::join(
        || half(range.start..middle, lent.0, early),
        || half(middle..range.end, lent.1, late),
    );
    reductions::merge(&job.views[..job.outputs], early, late);
    done(early);
    first.and(second)
}

/// Passes what the reductions have found to `done`.
#[inline]
fn on_this_thread<T: Float>(
    job: &Job<'_, T>,
    range: Range<usize>,
    lent: &mut [Heap<T>],
    done: &mut dyn FnMut(&[Partial]),
) -> Missing {
    if let [memory, ..] = lent {
        // SAFETY: a sweep writes nothing but floats, numbers and pointers, whose bytes are floats too.
        return in_memory(job, range, unsafe { memory.align_to_mut().1 }, done);
    }
    macro_rules! with_memory {
        ($bytes:expr) => {
            with_memory::<T, { $bytes / REGISTER_BYTES }>(job, range, done)
        };
    }
    let (least, is_short) = (job.least_memory(), job.moved == 0 || range.len() <= MAX_LANES);
    if least <= SMALL_MEMORY && is_short {
        with_memory!(SMALL_MEMORY)
    } else if least <= USUAL_MEMORY {
        with_memory!(USUAL_MEMORY)
    } else if least <= 3 * USUAL_MEMORY {
        with_memory!(3 * USUAL_MEMORY)
    } else {
        with_memory!(MOST_MEMORY)
    }
}

#[inline(never)]
fn with_memory<T: Float, const LINES: usize>(
    job: &Job<'_, T>,
    range: Range<usize>,
    done: &mut dyn FnMut(&[Partial]),
) -> Missing {
    let mut memory = MaybeUninit::<[Line; LINES]>::uninit();
    in_memory(job, range, uninit(&mut memory), done)
}

#[inline(always)]
fn in_memory<T: Float>(
    job: &Job<'_, T>,
    range: Range<usize>,
    memory: &mut [MaybeUninit<Line>],
    done: &mut dyn FnMut(&[Partial]),
) -> Missing {
    assert!(job.least_memory() <= size_of_val(memory));
    // SAFETY: the views are valid, and the range is this thread's.
    unsafe { with_lanes!(T, job.set, sweep::<_, T>(job, memory, range, done)) }
}
