//! Where the elements of batches lie, in widths, strides and offsets.
//!
//! A view borrows nothing. Whoever makes one keeps its batch alive, and other crates can make none.

#![expect(unsafe_code, reason = "views hold no types, so that the runner is compiled only once")]

use core::cmp::Ordering;
use core::mem::MaybeUninit;
use core::ops::Range;

use super::InstructionSet;
use super::lookup::Lookup;
use super::tile::Grid;
use crate::Error;

/// Slots that follow each other in each of some elements.
#[derive(Clone, Copy)]
pub struct Spaced {
    /// The first element.
    pub first: *mut u8,
    /// The bytes of an element.
    pub size: usize,
    /// The bytes before its first slot.
    pub offset: usize,
    /// Whether all of its bytes may be read, and written back.
    pub is_dense: bool,
}

impl Spaced {
    #[inline(always)]
    pub(super) fn starting_at(self, element: usize) -> Self {
        Self { first: self.first.wrapping_add(element * self.size), ..self }
    }
}

/// The results of some elements, in the rows of a tile.
#[derive(Clone, Copy)]
pub struct Results {
    pub count: usize,
    pub rows: Grid,
    /// A row that is not zero where an element has no result, if there is such an element.
    pub status: Option<*const u8>,
}

impl Results {
    /// # Safety
    /// There must be such an element, and the rows must be of `T`s.
    #[inline(always)]
    pub(super) unsafe fn is_missing<T>(&self, element: usize) -> bool {
        // SAFETY: the caller's. A status is a positive number, or has no bit set.
        self.status.is_some_and(|row| unsafe {
            match size_of::<T>() {
                4 => *row.cast::<u32>().add(element) != 0,
                _ => *row.cast::<u64>().add(element) != 0,
            }
        })
    }

    /// Gives the slots of an element, one for each call.
    ///
    /// # Safety
    /// As [`Self::is_missing`], and there must be a row for each call.
    #[inline(always)]
    pub(super) unsafe fn slots<T>(&self, element: usize) -> impl FnMut() -> T + use<T> {
        let (rows, mut slot) = (self.rows, 0);
        move || {
            slot += 1;
            // SAFETY: the caller's.
            unsafe { rows.row(slot - 1).cast::<T>().add(element).read() }
        }
    }
}

/// The functions that move items whose bytes only they know. Each takes the first item, and the
/// bytes from one to the next.
pub struct Opaque {
    /// Whether an item can say that it has no result.
    pub takes_none: bool,
    /// Some slots of so many items, into rows.
    pub load: unsafe fn(items: (*mut u8, usize), count: usize, slots: Range<usize>, rows: Grid),
    pub store: unsafe fn(items: (*mut u8, usize), results: Results),
    /// The same with the slots of each element in turn, in place of the rows.
    pub store_packed: unsafe fn(items: (*mut u8, usize), slots: *const u8, results: Results),
}

#[derive(Clone, Copy)]
pub enum Layout {
    Spaced(Spaced),
    /// A row for each slot, which a kernel can use where it is.
    Rows(Grid),
    Truths(*mut u8),
    /// The slots from `skipped` on, of items that are `size` bytes apart.
    Items {
        first: *mut u8,
        size: usize,
        skipped: usize,
        of: &'static Opaque,
    },
    /// `take` gets the results of each tile in order, with the number of the first. It is called
    /// with none before that.
    Sink {
        target: *mut (),
        take: unsafe fn(target: *mut (), start: usize, results: Results),
    },
    /// The scalars that take the sum.
    Sum(*mut u8),
    /// The `Option` that takes the index and the value of the best number. A later one `wins` if it
    /// compares so with it.
    Best {
        found: *mut u8,
        wins: Option<Ordering>,
    },
}

/// Some slots of each element of a batch.
#[derive(Clone, Copy)]
pub struct View {
    pub layout: Layout,
    /// The indices, if the layout is that of a table.
    pub lookup: Option<Lookup>,
    /// The first slot, among all of the result and the parameters.
    pub row: usize,
    pub width: usize,
    /// Whether its first element stands for all.
    pub is_splat: bool,
    /// Whether it reads what an output will write. An output itself may.
    pub is_old: bool,
    /// Whether only a rare element needs it.
    pub is_idle: bool,
    /// How it reaches the port that it starts in, and its first row in a tile. A job decides these.
    pub route: Route,
    pub port: usize,
    pub home: usize,
}

impl View {
    #[inline(always)]
    pub(super) fn new(layout: Layout, width: usize) -> Self {
        Self {
            layout,
            lookup: None,
            row: 0,
            width,
            is_splat: false,
            is_old: false,
            is_idle: false,
            route: Route::Moved,
            port: 0,
            home: 0,
        }
    }
}

/// How the slots of a view reach a kernel. All but the first need a view that is one whole port.
#[derive(Clone, Copy, PartialEq)]
pub enum Route {
    /// Through the rows of each tile.
    Moved,
    /// The same, but a run of equal entries of a table is moved only once.
    Entries,
    /// The kernel uses its rows where they are, or one register that stands for each row of a splat.
    Rows,
    /// The kernel uses its elements where they are, since it has their form.
    Packed,
}

impl Route {
    #[inline(always)]
    pub(super) fn is_moved(self) -> bool {
        matches!(self, Self::Moved | Self::Entries)
    }
}

/// The views of an output and then of its inputs, slot by slot.
pub struct Views<'a> {
    room: &'a mut [MaybeUninit<View>],
    count: usize,
    /// The size of a scalar.
    scalar: usize,
    /// The slots that only a rare element needs.
    idle: &'a [Range<usize>],
    /// The most elements that the output can take.
    pub(super) longest: usize,
    /// How many views the output has, once that is known.
    pub(super) outputs: usize,
    pub(super) rows: usize,
    len: Option<usize>,
    other_len: Option<usize>,
    pub(super) limit: InstructionSet,
    pub(super) is_parallel: bool,
    /// Whether some views have found no room.
    pub(super) is_full: bool,
}

impl<'a> Views<'a> {
    #[inline]
    pub(super) fn new(
        room: &'a mut [MaybeUninit<View>],
        scalar: usize,
        idle: &'a [Range<usize>],
    ) -> Self {
        let (limit, is_parallel) = (InstructionSet::Avx512, false);
        let (len, other_len) = (None, None);
        Self {
            room,
            count: 0,
            scalar,
            idle,
            longest: usize::MAX,
            outputs: 0,
            rows: 0,
            len,
            other_len,
            limit,
            is_parallel,
            is_full: false,
        }
    }

    #[inline]
    pub(super) fn all(&self) -> &[View] {
        // SAFETY: `push` has set these.
        unsafe { core::slice::from_raw_parts(self.room.as_ptr().cast(), self.count) }
    }

    #[inline]
    pub(super) fn all_mut(&mut self) -> &mut [View] {
        // SAFETY: `push` has set these.
        unsafe { core::slice::from_raw_parts_mut(self.room.as_mut_ptr().cast(), self.count) }
    }

    /// The length of all batches that have one. If none has, they stand for a single element.
    #[inline]
    pub(super) fn len(&self) -> Result<usize, Error> {
        match (self.len.unwrap_or(1), self.other_len) {
            (expected, Some(found)) => Err(Error::LengthMismatch { expected, found }),
            (len, None) if len > self.longest => {
                Err(Error::BatchTooLarge { what: "elements", limit: self.longest })
            }
            (len, None) => Ok(len),
        }
    }

    /// Notes the length of a batch.
    #[inline]
    pub(super) fn measure(&mut self, len: usize) {
        if *self.len.get_or_insert(len) != len {
            self.other_len.get_or_insert(len);
        }
    }

    #[inline]
    pub(super) fn end_output(&mut self, is_parallel: bool) {
        (self.outputs, self.is_parallel) = (self.count, is_parallel);
    }

    /// Adds the next `width` slots.
    #[inline(always)]
    pub(super) fn push(&mut self, layout: Layout, width: usize) {
        self.add(View::new(layout, width));
    }

    /// Adds the next view.
    #[inline(always)]
    pub(super) fn add(&mut self, mut view: View) {
        let (row, width, scalar, outputs) = (self.rows, view.width, self.scalar, self.outputs);
        (view.row, self.rows) = (row, row + width);
        let is_inside = |idle: &Range<usize>| idle.start <= row && row + width <= idle.end;
        view.is_idle = !view.is_splat && self.idle.iter().any(is_inside);
        if let Layout::Spaced(new) = view.layout {
            if new.size == scalar {
                view.layout = Layout::Rows(Grid { first: new.first, stride: 0 });
            } else if new.offset > 0
                && !(view.is_splat || view.is_idle)
                && let [.., last] = &mut self.all_mut()[outputs..]
                && let Layout::Spaced(old) = &mut last.layout
                && (old.first, old.size, last.lookup) == (new.first, new.size, view.lookup)
                && !(last.is_splat || last.is_idle)
                && last.is_old == view.is_old
                && view.lookup.is_none_or(|lookup| lookup.count == 1)
                && old.offset + last.width * scalar == new.offset
            {
                // Fields that follow each other take fewer shuffles and stores as one.
                last.width += width;
                return;
            }
        }
        if width > 0 && self.count == self.room.len() {
            self.is_full = true;
        } else if width > 0 {
            self.room[self.count].write(view);
            self.count += 1;
        }
    }

    /// Adds the slots of the output that are in `slots`, as they are before the call.
    pub(super) fn push_old(&mut self, slots: Range<usize>) {
        for output in 0..self.outputs {
            let View { mut layout, row, width, .. } = self.all()[output];
            let (start, end) = (slots.start.max(row), slots.end.min(row + width));
            if start >= end {
                continue;
            }
            match &mut layout {
                Layout::Spaced(spaced) => spaced.offset += (start - row) * self.scalar,
                Layout::Rows(grid) => *grid = grid.from(start - row, 0),
                Layout::Items { skipped, .. } => *skipped = start - row,
                _ => {}
            }
            self.add(View { is_old: true, ..View::new(layout, end - start) });
        }
    }
}
