//! Runs a kernel over views: picks the instruction set, shares the work among threads, and goes
//! through each share tile by tile.

#![expect(unsafe_code, reason = "views hold no types, so that the runner is compiled only once")]

use core::mem::MaybeUninit;
use core::ops::Range;

use super::lanes::{Lanes, REGISTER_BYTES, Supported, with_lanes};
use super::reductions::{self, Partial};
use super::tile::{Grid, Lane, NONE, Port, Ports, Signature};
use super::views::{Layout, View, Views};
use super::{Float, movers};
use crate::Error;

/// The memory for a tile, which leaves room in the nearest cache. A microcontroller has little stack.
const USUAL_MEMORY: usize = if cfg!(target_os = "none") { 4 << 10 } else { 32 << 10 };
/// The memory for the widest element.
const MOST_MEMORY: usize = 384 << 10;
/// A tile is as long as makes the rows that are moved about this large.
const MOVED_BYTES: usize = 12 << 10;

/// Does some elements from the start of the range without a tile, and gives how many.
pub type Shortcut<'a> = &'a (dyn Fn(Supported, &[View], Range<usize>) -> usize + Sync);

/// A kernel, apart from its type.
pub struct Work<'a, T> {
    pub signature: &'a Signature<'a>,
    /// Computes a tile. The ports must be those of the signature.
    pub tile: &'a (dyn Fn(Supported, Ports) + Sync),
    pub single: fn(Lane<'_, T>),
    pub shortcut: Option<Shortcut<'a>>,
}

/// The least that a row has: the widest register, or one scalar.
const fn granule(signature: &Signature<'_>, scalar: usize) -> usize {
    if signature.in_lanes { REGISTER_BYTES } else { scalar }
}

/// The memory before the rows of a tile: the ports, and what so many `sums` have found.
const fn head_bytes(signature: &Signature<'_>, sums: usize) -> usize {
    let ports = ((signature.ports.len() + 1) * size_of::<Port>()).next_multiple_of(REGISTER_BYTES);
    ports + (sums * size_of::<Partial>()).next_multiple_of(REGISTER_BYTES)
}

/// Whether the runner has the memory for a tile of this kernel.
pub const fn fits(signature: &Signature<'_>, scalar: usize) -> bool {
    let rows = signature.rows(signature.ports.len()) + 1;
    let sums = signature.rows(signature.outputs);
    head_bytes(signature, sums) + rows * granule(signature, scalar) <= MOST_MEMORY
}

/// The elements that have no result, where the output cannot say so.
#[derive(Clone, Copy, Default)]
struct Missing {
    count: usize,
    first: usize,
}

impl Missing {
    fn and(self, later: Self) -> Self {
        let first = if self.count > 0 { self.first } else { later.first };
        Self { count: self.count + later.count, first }
    }
}

/// A kernel with views of one length.
pub struct Job<'a, T> {
    work: &'a Work<'a, T>,
    set: Supported,
    views: &'a [View],
    /// How many of the views are outputs.
    outputs: usize,
    /// The number of slots, and how many of them are reduced, and moved for each tile.
    rows: usize,
    reduced: usize,
    moved: usize,
}

// SAFETY: each item is `Send` and `Sync`, and threads take elements that do not overlap.
unsafe impl<T> Sync for Job<'_, T> {}

type Describe<'a> = &'a mut dyn FnMut(&mut Views<'_>);

impl<'a, T: Float> Job<'a, T> {
    /// By way of a function for each scalar, so that all below is compiled with this crate.
    ///
    /// # Safety
    /// `describe` must add views of `T`s, which stay valid until this returns.
    #[inline(always)]
    pub unsafe fn run(work: &Work<'_, T>, describe: Describe<'_>) -> Result<(), Error> {
        #[inline(never)]
        unsafe fn of_f32(work: &Work<'_, f32>, describe: Describe<'_>) -> Result<(), Error> {
            // SAFETY: the caller's.
            unsafe { Job::with_room(work, describe) }
        }
        #[inline(never)]
        unsafe fn of_f64(work: &Work<'_, f64>, describe: Describe<'_>) -> Result<(), Error> {
            // SAFETY: the caller's.
            unsafe { Job::with_room(work, describe) }
        }
        let work = core::ptr::from_ref(work);
        // SAFETY: the caller's, and there is one `Float` of each size.
        unsafe {
            match const { size_of::<T>() } {
                4 => of_f32(&*work.cast(), describe),
                _ => of_f64(&*work.cast(), describe),
            }
        }
    }

    /// Each view has a slot at least. Only dozens of `Columns` could need more than the most.
    #[inline(always)]
    unsafe fn with_room(work: &Work<'_, T>, describe: Describe<'_>) -> Result<(), Error> {
        let rows = work.signature.rows(work.signature.ports.len());
        let run = &mut |room: &mut [MaybeUninit<View>]| {
            let mut views = Views::new(room, size_of::<T>());
            describe(&mut views);
            assert_eq!(views.rows, rows);
            let len = views.len()?;
            let is_parallel = views.is_parallel;
            Job::new(work, &mut views).finish(len, is_parallel)
        };
        if rows <= 32 { on_the_stack::<_, 32, _>(run) } else { on_the_stack::<_, 2048, _>(run) }
    }

    /// Decides which views a kernel uses where they are.
    #[inline(always)]
    fn new(work: &'a Work<'a, T>, views: &'a mut Views<'_>) -> Self {
        let (signature, outputs) = (work.signature, views.outputs);
        let (mut port, mut row) = (0, 0);
        let (mut reduced, mut moved) = (0, usize::from(signature.has_status()));
        for (index, view) in views.all_mut().iter_mut().enumerate() {
            while row < view.row || signature.ports.get(port) == Some(&0) {
                (port, row) = (port + 1, row + signature.ports[port]);
            }
            // An element with no result keeps its old value, and a rare one is read again.
            let is_safe = match index < outputs {
                true => !signature.can_fail,
                false => !view.is_old || signature.reads_first && !signature.has_rare,
            };
            let is_port = row == view.row && signature.ports.get(port) == Some(&view.width);
            match view.layout {
                _ if view.is_splat && is_port => view.port = Some(port as u32),
                Layout::Rows(_) if is_port && is_safe => view.port = Some(port as u32),
                Layout::Sum(_) | Layout::Best { .. } => reduced += view.width,
                _ => {}
            }
            moved += if view.port.is_some() { 0 } else { view.width };
        }
        let (set, rows) = (Supported::best(Some(views.limit)), views.rows);
        Self { work, set, views: views.all(), outputs, rows, reduced, moved }
    }

    #[inline(always)]
    fn finish(&self, len: usize, is_parallel: bool) -> Result<(), Error> {
        let done = &mut |partials: &[Partial]| {
            // SAFETY: the views are valid.
            unsafe { reductions::finish::<T>(&self.views[..self.outputs], partials) };
        };
        let Missing { count, first } = match is_parallel {
            #[cfg(feature = "rayon")]
            true if self.reduced <= MAX_SHARED => self.in_parallel(0..len, done),
            _ => self.on_this_thread(0..len, done),
        };
        if count == 0 { Ok(()) } else { Err(Error::NoResult { count, first }) }
    }

    #[cfg(feature = "rayon")]
    fn in_parallel(&self, range: Range<usize>, done: &mut dyn FnMut(&[Partial])) -> Missing {
        /// About ten microseconds of the cheapest kernel: more than handing it over costs.
        const TASK: usize = 16_384;
        if range.len() <= TASK {
            return self.on_this_thread(range, done);
        }
        let middle = range.start + (range.len() / 2).next_multiple_of(64);
        let half = |range: Range<usize>, found: &mut [Partial]| {
            self.in_parallel(range, &mut |partials| found.copy_from_slice(partials))
        };
        let [early, late] = &mut [[Partial::default(); MAX_SHARED]; 2];
        let (early, late) = (&mut early[..self.reduced], &mut late[..self.reduced]);
        let (first, second) =
            rayon::join(|| half(range.start..middle, early), || half(middle..range.end, late));
        reductions::merge(&self.views[..self.outputs], early, late);
        done(early);
        first.and(second)
    }

    /// Passes what the reductions have found to `done`.
    fn on_this_thread(&self, mut range: Range<usize>, done: &mut dyn FnMut(&[Partial])) -> Missing {
        if let Some(shortcut) = self.work.shortcut {
            range.start += shortcut(self.set, self.views, range.clone());
            if range.is_empty() && self.reduced == 0 {
                return Missing::default();
            }
        }
        let signature = self.work.signature;
        let least = head_bytes(signature, self.reduced)
            + (self.rows + 1) * granule(signature, size_of::<T>());
        let sweep = &mut |memory: &mut [MaybeUninit<Line>]| {
            // SAFETY: there is the least memory, and the range is this thread's.
            unsafe { with_lanes!(T, self.set, sweep < _, T > (self, memory, range.clone(), done)) }
        };
        if least <= USUAL_MEMORY {
            on_the_stack::<_, { USUAL_MEMORY / REGISTER_BYTES }, _>(sweep)
        } else if least <= 2 * USUAL_MEMORY {
            on_the_stack::<_, { 2 * USUAL_MEMORY / REGISTER_BYTES }, _>(sweep)
        } else {
            on_the_stack::<_, { MOST_MEMORY / REGISTER_BYTES }, _>(sweep)
        }
    }
}

/// The most slots of reductions that threads hand to each other. Wider ones stay on one thread.
#[cfg(feature = "rayon")]
const MAX_SHARED: usize = 256;

#[repr(C, align(64))]
struct Line([u8; REGISTER_BYTES]);

#[inline(never)]
fn on_the_stack<X, const N: usize, R>(work: &mut dyn FnMut(&mut [MaybeUninit<X>]) -> R) -> R {
    let mut room = MaybeUninit::<[X; N]>::uninit();
    // SAFETY: the array has `N` items, which need no values. This form makes no copy of it.
    work(unsafe { core::slice::from_raw_parts_mut(room.as_mut_ptr().cast(), N) })
}

/// One thread's way through a job.
struct Sweep<'a, T> {
    job: &'a Job<'a, T>,
    ports: &'a mut [Port],
    partials: &'a mut [Partial],
    /// A row for each slot, and then that of the status.
    rows: Grid,
    /// The lanes of the kernel.
    lanes: usize,
    missing: Missing,
}

/// # Safety
/// `memory` must hold a granule of each row, and no other thread may use the elements in `range`.
#[inline(always)]
unsafe fn sweep<V: Lanes<Scalar = T>, T: Float>(
    job: &Job<'_, T>,
    memory: &mut [MaybeUninit<Line>],
    range: Range<usize>,
    done: &mut dyn FnMut(&[Partial]),
) -> Missing {
    V::apart(
        #[inline(always)]
        // SAFETY: the caller's.
        move || unsafe {
            let (mut sweep, longest) = Sweep::new::<V>(job, memory);
            let mut start = range.start;
            while start < range.end {
                // The elements that fill no register are a tile of their own.
                let left = range.end - start;
                let count = if left < sweep.lanes { left } else { left & !(sweep.lanes - 1) };
                sweep.tile::<V>(start, count.min(longest));
                start += count.min(longest);
            }
            done(sweep.partials);
            sweep.missing
        },
    )
}

impl<'a, T: Float> Sweep<'a, T> {
    /// Lays out the memory and reads the splats. It also gives the length of a tile.
    #[inline(always)]
    unsafe fn new<V: Lanes<Scalar = T>>(
        job: &'a Job<'a, T>,
        memory: &'a mut [MaybeUninit<Line>],
    ) -> (Self, usize) {
        let signature = job.work.signature;
        let (head, granule) =
            (head_bytes(signature, job.reduced), granule(signature, size_of::<T>()));
        let most = (size_of_val(memory) - head) / ((job.rows + 1) * granule);
        let wanted = MOVED_BYTES / (job.moved.max(8) * granule);
        // An odd number of cache lines keeps the rows in different sets of the cache.
        let stride = ((most.min(wanted.max(3)) - 1) | 1).min(most) * granule;
        let memory = memory.as_mut_ptr().cast::<u8>();
        let rows = Grid { first: memory.wrapping_add(head), stride };
        let lanes = if signature.in_lanes { V::LEN } else { 1 };
        // SAFETY: the head has room for the ports and the partials, and each is set before its use.
        unsafe {
            let (ports, mut row) = (memory.cast::<Port>(), 0);
            for port in 0..=signature.ports.len() {
                ports.add(port).write(Port { grid: rows.from(row, 0), moves: !0 });
                row += signature.ports.get(port).unwrap_or(&0);
            }
            let ports = core::slice::from_raw_parts_mut(ports, signature.ports.len() + 1);
            let partials = memory.add(head_bytes(signature, 0)).cast::<Partial>();
            (0..job.reduced).for_each(|slot| partials.add(slot).write(Partial::default()));
            let partials = core::slice::from_raw_parts_mut(partials, job.reduced);
            for view in job.views.iter().filter(|view| view.is_splat) {
                let filled = if view.port.is_some() { lanes } else { stride / size_of::<T>() };
                movers::load::<T>(view, 0, 1, rows.from(view.row, 0));
                movers::pad::<V>(rows.from(view.row, 0), view.width, 1, filled);
                if let Some(port) = view.port {
                    ports[port as usize].moves = 0;
                }
            }
            let longest = if job.moved == 0 { usize::MAX } else { stride / size_of::<T>() };
            (Self { job, ports, partials, rows, lanes, missing: Missing::default() }, longest)
        }
    }

    /// `count` is some whole registers, or less than one.
    #[inline(always)]
    unsafe fn tile<V: Lanes<Scalar = T>>(&mut self, start: usize, count: usize) {
        let (&Job { work, set, views, outputs, .. }, is_full) = (self.job, count >= self.lanes);
        // SAFETY: the views have these elements, and each row has room for them.
        unsafe {
            for (index, view) in views.iter().enumerate() {
                let rows = self.rows.from(view.row, 0);
                match (view.port, view.layout) {
                    _ if view.is_splat => continue,
                    (Some(port), Layout::Rows(own)) if is_full => {
                        self.ports[port as usize].grid = own.from(0, start * size_of::<T>());
                        continue;
                    }
                    (Some(port), _) => self.ports[port as usize].grid = rows,
                    _ => {}
                }
                if index >= outputs {
                    movers::load::<V>(view, start, count, rows);
                    // Spare lanes are computed too, so that no result depends on its place.
                    movers::pad::<V>(rows, view.width, count, self.lanes);
                }
            }
            let bytes = count.max(self.lanes) * size_of::<T>();
            (work.tile)(set, Ports { first: self.ports.as_ptr(), bytes });

            let status = if work.signature.has_status() { self.status::<V>(count) } else { None };
            let (mut partials, mut is_lost) = (&mut *self.partials, false);
            for view in &views[..outputs] {
                let rows = self.rows.from(view.row, 0);
                let takes_none = match view.layout {
                    Layout::Sum(_) | Layout::Best { .. } => {
                        let own;
                        (own, partials) = partials.split_at_mut(view.width);
                        reductions::reduce::<V, T>(view, own, (start, count), rows, status);
                        continue;
                    }
                    _ if view.port.is_some() && is_full => continue,
                    Layout::Items { of, .. } => of.takes_none,
                    _ => false,
                };
                // An element with no result keeps its value, so the others go in runs.
                let gaps = status.filter(|_| !takes_none);
                is_lost |= gaps.is_some();
                let mut first = 0;
                while first < count {
                    let gap = gaps.and_then(|all| all[first..].iter().position(|x| !x.is_zero()));
                    let len = gap.unwrap_or(count - first);
                    let (rows, status) =
                        (rows.from(0, first * size_of::<T>()), status.filter(|_| takes_none));
                    movers::store::<V>(
                        view,
                        (start + first, len),
                        rows,
                        status.map(|all| all.as_ptr().cast()),
                    );
                    first += len + 1;
                }
            }
            if let Some(status) = status.filter(|_| is_lost) {
                let count = status.iter().filter(|x| !x.is_zero()).count();
                let first = start + status.iter().take_while(|x| x.is_zero()).count();
                self.missing = self.missing.and(Missing { count, first });
            }
        }
    }

    /// Answers the rare elements. It gives the status of all, if one of them has no result.
    #[inline(always)]
    unsafe fn status<V: Lanes<Scalar = T>>(&self, count: usize) -> Option<&'a [T]> {
        let (work, row) = (self.job.work, self.rows.row(self.job.rows));
        // SAFETY: the kernel has set the status of each element.
        unsafe {
            let (mut is_special, mut is_rare) = (V::mask(false), V::mask(false));
            for register in 0..count / V::LEN {
                let status = V::load(row.add(register * size_of::<V>()));
                is_special = is_special | V::less(V::number(0.0), status);
                is_rare = is_rare | V::less(V::number(NONE), status);
            }
            if V::any(is_rare) || !count.is_multiple_of(V::LEN) {
                let mut has_none = false;
                for index in 0..count {
                    let status = row.cast::<T>().add(index);
                    if *status > T::one() {
                        (work.single)(Lane::new(work.signature, self.ports, index));
                    }
                    has_none |= !(*status).is_zero();
                }
                is_special = V::mask(has_none);
            }
            V::any(is_special).then(|| core::slice::from_raw_parts(row.cast(), count))
        }
    }
}
