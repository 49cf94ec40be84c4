//! One thread's way through its share of a batch, tile by tile.
//!
//! Each function here is unsafe for one reason: the job's views must be valid, and no other thread
//! may use these elements.

#![expect(unsafe_code, reason = "views hold no types, so that the runner is compiled only once")]

use core::mem::MaybeUninit;
use core::ops::Range;

use super::job::{Job, Missing};
use super::reductions::{self, Partial};
use super::tile::{Grid, Lane, NONE, Port, Ports};
use super::views::{Layout, Opaque, Route, Spaced, View};
use super::{Float, movers};
use crate::lanes::{Lanes, REGISTER_BYTES};

/// A tile is as long as makes the rows that are moved about this large, to stay in the nearest cache.
const MOVED_BYTES: usize = 18 << 10;
/// A longer row would gain nothing.
const MAX_ROW_BYTES: usize = 2 << 10;
/// So many elements with the same entries of a table are worth a tile of their own.
const LONG_RUN: usize = 16;

/// A piece of a tile's memory.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub struct Line([u8; REGISTER_BYTES]);

struct Sweep<'a, T> {
    job: &'a Job<'a, T>,
    /// With that of the status.
    ports: &'a mut [Port],
    partials: &'a mut [Partial],
    /// The rows of the views that are moved, and then that of the status.
    long_rows: Grid,
    /// One register for each slot of the others, for a splat or a tail.
    short_rows: Grid,
    /// The lanes of the kernel.
    lanes: usize,
    missing: Missing,
}

/// Passes what the reductions have found to `done`. `memory` must be [`Job::least_memory`] or more.
#[inline(never)]
pub unsafe fn sweep<V: Lanes<Scalar = T>, T: Float>(
    job: &Job<'_, T>,
    memory: &mut [MaybeUninit<Line>],
    range: Range<usize>,
    done: &mut dyn FnMut(&[Partial]),
) -> Missing {
    // SAFETY: the caller's.
    unsafe {
        let mut sweep = Sweep::new::<V>(job, memory);
        let longest =
            if job.moved == 0 { usize::MAX } else { sweep.long_rows.stride / size_of::<T>() };
        let mut start = range.start;
        while start < range.end {
            // The elements that fill no register are a tile of their own.
            let left = range.end - start;
            let whole = if left < sweep.lanes { left } else { left & !(sweep.lanes - 1) };
            let count = match job.entries {
                0 => whole.min(longest),
                // A run needs no long rows.
                rows if rows == job.moved => sweep.end_of_runs(start, whole, longest),
                _ => sweep.end_of_runs(start, whole.min(longest), longest),
            };
            sweep.load::<V>(start, count);
            #[cfg(all(target_arch = "x86_64", target_feature = "sse"))]
            job.views[..job.outputs].iter().for_each(|view| prefetch::<T>(view, start, count));
            let bytes = count.max(sweep.lanes) * size_of::<T>();
            (job.work.tile)(job.set, Ports { first: sweep.ports.as_ptr(), bytes });
            sweep.store::<V>(start, count);
            start += count;
        }
        done(sweep.partials);
        sweep.missing
    }
}

/// Asks for the elements of a wide output, so that they arrive while the kernel runs. Its mover
/// skips cache lines, so the processor would not foresee them.
#[cfg(all(target_arch = "x86_64", target_feature = "sse"))]
#[inline(always)]
fn prefetch<T>(view: &View, start: usize, count: usize) {
    use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
    const LINE: usize = size_of::<Line>();
    if let Layout::Spaced(Spaced { first, size, .. }) = view.layout
        && size > LINE
        && size <= 2 * view.width * size_of::<T>()
    {
        for byte in (start * size..(start + count) * size).step_by(LINE) {
            // SAFETY: every x86-64 has the instruction, and it takes any address.
            unsafe { _mm_prefetch::<_MM_HINT_T0>(first.wrapping_add(byte).cast()) };
        }
    }
}

impl<'a, T: Float> Sweep<'a, T> {
    /// Lays out the memory, and reads the splats.
    #[inline(always)]
    unsafe fn new<V: Lanes<Scalar = T>>(
        job: &'a Job<'a, T>,
        memory: &'a mut [MaybeUninit<Line>],
    ) -> Self {
        let (signature, granule) = (job.work.signature, job.granule());
        let mut stride = granule;
        if job.is_routine {
            stride = size_of::<V>();
        } else {
            let room = (size_of_val(memory) - job.least_memory()).min(MOVED_BYTES);
            let more = room.checked_div(job.moved).unwrap_or(0).min(MAX_ROW_BYTES);
            // An odd number of cache lines keeps the rows in different sets of the cache.
            stride += more & !(2 * granule - 1);
        }
        let ports = memory.as_mut_ptr().cast::<Port>();
        let partials = ports.wrapping_add(signature.ports.len() + 1).cast::<Partial>();
        let short_rows =
            Grid { first: ports.cast::<u8>().wrapping_add(job.head_bytes()), stride: granule };
        let long_rows = Grid { first: short_rows.row(job.unmoved), stride };
        let port = |grid| Port { grid, moves: !0, step: 1 };
        // SAFETY: the head has room for the ports and the partials, which are set before their use.
        unsafe {
            let (mut next, mut row) = (0, 0);
            for view in job.views {
                let rows = if view.route.is_moved() { long_rows } else { short_rows };
                while row < view.row + view.width {
                    ports.add(next).write(port(rows.from(view.home + row - view.row, 0)));
                    (next, row) = (next + 1, row + signature.ports[next]);
                }
            }
            // A routine has no status, and takes the memory from there on.
            let status = port(long_rows.from(job.moved - usize::from(signature.has_status()), 0));
            (next..signature.ports.len() + 1).for_each(|next| ports.add(next).write(status));
            (0..job.reduced).for_each(|slot| partials.add(slot).write(Partial::default()));
            let mut this = Self {
                job,
                ports: core::slice::from_raw_parts_mut(ports, signature.ports.len() + 1),
                partials: core::slice::from_raw_parts_mut(partials, job.reduced),
                long_rows,
                short_rows,
                lanes: if signature.in_lanes { V::LEN } else { 1 },
                missing: Missing::default(),
            };
            job.views.iter().filter(|view| view.is_splat).for_each(|view| this.splat::<V>(view));
            this
        }
    }

    #[inline(always)]
    fn rows(&self, view: &View) -> Grid {
        if view.route.is_moved() { self.long_rows } else { self.short_rows }.from(view.home, 0)
    }

    #[inline(always)]
    unsafe fn splat<V: Lanes<Scalar = T>>(&mut self, view: &View) {
        let rows = self.rows(view);
        if view.route == Route::Packed {
            let (Layout::Spaced(Spaced { first, .. }) | Layout::Rows(Grid { first, .. })) =
                view.layout
            else {
                unreachable!("what has a form is flat")
            };
            self.ports[view.port] =
                Port { grid: Grid { first, stride: size_of::<T>() }, moves: 0, step: 0 };
            return;
        }
        let mut lanes = rows.stride / size_of::<T>();
        if view.route == Route::Rows {
            (self.ports[view.port].moves, lanes) = (0, self.lanes);
        }
        // SAFETY: the caller's.
        unsafe { movers::spread::<V>(view, 0, rows, lanes) };
    }

    /// The length of a tile of up to `count`. It ends with a long run of equal entries, whose port
    /// is then as that of a splat. Other entries fill rows, which hold the `longest` tile.
    #[inline(never)]
    unsafe fn end_of_runs(&mut self, start: usize, mut count: usize, longest: usize) -> usize {
        for view in self.job.views {
            if let (Some(lookup), Route::Entries) = (&view.lookup, view.route) {
                // SAFETY: the caller's.
                let run = unsafe { lookup.run(start, count) } & !(self.lanes - 1);
                self.ports[view.port].moves = if run >= LONG_RUN { 0 } else { !0 };
                count = if run >= LONG_RUN { run } else { count.min(longest) };
            }
        }
        count
    }

    /// Brings the inputs of a tile to their ports. `count` is some whole registers, or less than one.
    #[inline(always)]
    unsafe fn load<V: Lanes<Scalar = T>>(&mut self, start: usize, count: usize) {
        let (lanes, is_full) = (self.lanes, count >= self.lanes);
        for (index, view) in self.job.views.iter().enumerate() {
            match (view.route, &view.layout) {
                _ if view.is_splat || view.is_idle => {}
                (Route::Rows, Layout::Rows(own)) if is_full => {
                    self.ports[view.port].grid = own.from(0, start * size_of::<T>());
                }
                (Route::Packed, Layout::Spaced(own)) if is_full => {
                    let grid = Grid { first: own.starting_at(start).first, stride: size_of::<T>() };
                    self.ports[view.port] = Port { grid, moves: !0, step: view.width };
                }
                (Route::Entries, _) if self.ports[view.port].moves == 0 => {
                    // SAFETY: the caller's.
                    unsafe { movers::spread::<V>(view, start, self.rows(view), lanes) };
                }
                // SAFETY: the caller's.
                _ if !is_full => unsafe { self.load_tail::<V>(index, start, count) },
                _ if index < self.job.outputs && !view.is_old => {}
                // SAFETY: the caller's.
                _ => unsafe { movers::load::<V>(view, start, count, self.rows(view)) },
            }
        }
    }

    /// Spare lanes repeat the last element, so that no result depends on its place.
    #[inline(never)]
    unsafe fn load_tail<V: Lanes<Scalar = T>>(&mut self, index: usize, start: usize, count: usize) {
        let view = &self.job.views[index];
        let (rows, is_input) = (self.rows(view), index >= self.job.outputs || view.is_old);
        // SAFETY: the caller's, and each row has room for a register.
        unsafe {
            if let (Route::Packed, Layout::Spaced(own)) = (view.route, view.layout) {
                let grid = Grid { first: rows.first, stride: size_of::<T>() };
                self.ports[view.port] = Port { grid, moves: !0, step: view.width };
                for lane in 0..if is_input { self.lanes } else { 0 } {
                    let element = own.starting_at(start + lane.min(count - 1)).first;
                    element.copy_to_nonoverlapping(rows.first.add(lane * own.size), own.size);
                }
                return;
            }
            if view.route == Route::Rows {
                self.ports[view.port].grid = rows;
            }
            if is_input {
                movers::load::<V>(view, start, count, rows);
                movers::pad::<V>(rows, view.width, count, self.lanes);
            }
        }
    }

    /// Brings the results of a tile to the outputs.
    #[inline(always)]
    unsafe fn store<V: Lanes<Scalar = T>>(&mut self, start: usize, count: usize) {
        let (job, mut reduced, mut is_lost) = (self.job, 0, false);
        // SAFETY: the caller's, and the kernel has set each row.
        unsafe {
            let (status, has_rare) = if job.work.signature.has_status() {
                self.status::<V>(start, count)
            } else {
                (None, false)
            };
            for view in &job.views[..job.outputs] {
                match (view.route, &view.layout) {
                    _ if view.is_idle && !has_rare => {}
                    (Route::Rows | Route::Packed, _) if count >= self.lanes => {}
                    (Route::Packed, Layout::Spaced(own)) => {
                        own.starting_at(start)
                            .first
                            .copy_from_nonoverlapping(self.rows(view).first, count * own.size);
                    }
                    (_, Layout::Sum(_) | Layout::Best { .. }) => {
                        let (rows, own) =
                            (self.rows(view), &mut self.partials[reduced..][..view.width]);
                        reductions::reduce::<V, T>(view, own, (start, count), rows, status);
                        reduced += view.width;
                    }
                    (
                        _,
                        Layout::Items { of: Opaque { takes_none: true, .. }, .. }
                        | Layout::Sink { .. },
                    ) => {
                        let status = status.map(|all| all.as_ptr().cast());
                        movers::store::<V>(view, (start, count), self.rows(view), status);
                    }
                    _ => match status {
                        None => movers::store::<V>(view, (start, count), self.rows(view), None),
                        Some(status) => {
                            store_runs::<V, T>(view, start, self.rows(view), status);
                            is_lost = true;
                        }
                    },
                }
            }
            if let Some(status) = status.filter(|_| is_lost) {
                let count = status.iter().filter(|x| !x.is_zero()).count();
                let first = start + status.iter().take_while(|x| x.is_zero()).count();
                self.missing = self.missing.and(Missing { count, first });
            }
        }
    }

    /// Answers the rare elements. It gives the status of all if one of them has no result, and whether
    /// any was rare.
    #[inline(always)]
    unsafe fn status<V: Lanes<Scalar = T>>(
        &self,
        start: usize,
        count: usize,
    ) -> (Option<&'a [T]>, bool) {
        let (work, row) = (self.job.work, self.long_rows.row(self.job.moved - 1));
        // SAFETY: the kernel has set the status of each element.
        unsafe {
            let (mut has_none, has_rare) = V::apart(
                #[inline(always)]
                move || {
                    let (mut is_special, mut is_rare, mut register) =
                        (V::mask(false), V::mask(false), 0);
                    while register < count / V::LEN {
                        let status = V::load(row.wrapping_add(register * size_of::<V>()));
                        is_special = is_special | V::less(V::number(0.0), status);
                        is_rare = is_rare | V::less(V::number(NONE), status);
                        register += 1;
                    }
                    (V::any(is_special), V::any(is_rare))
                },
            );
            let mut is_awake = false;
            if has_rare || !count.is_multiple_of(V::LEN) {
                has_none = false;
                for index in 0..count {
                    let status = row.cast::<T>().add(index);
                    if *status > T::one() {
                        if !core::mem::replace(&mut is_awake, true) {
                            for view in self.job.views.iter().filter(|view| view.is_idle) {
                                movers::load::<V>(view, start, count, self.rows(view));
                            }
                        }
                        (work.single)(Lane::new(work.signature, self.ports, index));
                    }
                    has_none |= !(*status).is_zero();
                }
            }
            (has_none.then(|| core::slice::from_raw_parts(row.cast(), count)), is_awake)
        }
    }
}

/// An element with no result keeps its value, so the others are stored in runs.
#[inline(never)]
unsafe fn store_runs<V: Lanes<Scalar = T>, T: Float>(
    view: &View,
    start: usize,
    rows: Grid,
    status: &[T],
) {
    let mut first = 0;
    for run in status.split(|x| !x.is_zero()) {
        if !run.is_empty() {
            let rows = rows.from(0, first * size_of::<T>());
            // SAFETY: the caller's.
            unsafe { movers::store::<V>(view, (start + first, run.len()), rows, None) };
        }
        first += run.len() + 1;
    }
}
