//! Where the elements of batches lie, in widths, strides and offsets.
//!
//! A view borrows nothing. Whoever makes one keeps its batch alive, and other crates can make none.

#![expect(unsafe_code, reason = "views hold no types, so that the runner is compiled only once")]

use core::cmp::Ordering;
use core::mem::MaybeUninit;
use core::ops::Range;

use super::item::{Item, Storage};
use super::tile::Grid;
use super::{Float, InstructionSet, Shape};
use crate::Error;

/// Slots that follow each other in each of some elements.
#[derive(Clone, Copy)]
pub struct Spaced {
    /// The first element.
    pub first: *mut u8,
    /// The bytes of an element, all of which may be read, and written back.
    pub size: usize,
    /// The bytes before its first slot.
    pub offset: usize,
}

impl Spaced {
    #[inline(always)]
    pub(super) fn starting_at(self, element: usize) -> Self {
        Self { first: self.first.wrapping_add(element * self.size), ..self }
    }
}

/// Entries of a table, each of which is its slots. Each element has `count` indices.
#[derive(Clone, Copy)]
pub struct Table {
    pub entries: *mut u8,
    pub indices: *const u8,
    pub index_size: u8,
    pub count: usize,
}

impl Table {
    /// The entry for the index with this number, if entries have `size` bytes.
    ///
    /// # Safety
    /// There must be such an index.
    #[inline(always)]
    pub(super) unsafe fn entry(&self, index: usize, size: usize) -> *mut u8 {
        // SAFETY: the caller's.
        let index = unsafe {
            match self.index_size {
                1 => usize::from(*self.indices.add(index)),
                2 => usize::from(*self.indices.cast::<u16>().add(index)),
                _ => *self.indices.cast::<u32>().add(index) as usize,
            }
        };
        self.entries.wrapping_add(index * size)
    }

    /// How many elements from `start` on have the same indices, up to `most`.
    ///
    /// # Safety
    /// There must be that many.
    #[inline]
    pub(super) unsafe fn run(&self, start: usize, most: usize) -> usize {
        let size = self.count * usize::from(self.index_size);
        // SAFETY: the caller's.
        let all =
            unsafe { core::slice::from_raw_parts(self.indices.add(start * size), most * size) };
        let words = all.as_chunks::<8>().0.iter().zip(all[size..].as_chunks::<8>().0);
        (8 * words.take_while(|(a, b)| a == b).count()) / size + 1
    }
}

/// The functions that move items whose bytes only they know.
pub struct Opaque {
    pub size: usize,
    /// Whether an item can say that it has no result.
    pub takes_none: bool,
    /// Some slots of so many items, into rows.
    pub load: unsafe fn(items: *const u8, count: usize, slots: Range<usize>, rows: Grid),
    /// All slots of so many items. There may be a row of their status.
    pub store: unsafe fn(items: *mut u8, count: usize, rows: Grid, status: Option<*const u8>),
}

#[derive(Clone, Copy)]
pub enum Layout {
    Spaced(Spaced),
    /// A row for each slot, which a kernel can use where it is.
    Rows(Grid),
    Truths(*mut bool),
    /// The slots from `skipped` on.
    Items {
        first: *mut u8,
        skipped: usize,
        of: &'static Opaque,
    },
    Table(Table),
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
    /// The first slot, among all of the result and the parameters.
    pub row: usize,
    pub width: usize,
    /// Whether its first element stands for all.
    pub is_splat: bool,
    /// Whether it reads what an output will write. An output itself may.
    pub is_old: bool,
    /// How it reaches the port that it starts in, and its first row in a tile. A job decides these.
    pub route: Route,
    pub port: usize,
    pub home: usize,
}

impl View {
    #[inline(always)]
    pub(super) fn new(layout: Layout, row: usize, width: usize) -> Self {
        Self {
            layout,
            row,
            width,
            is_splat: false,
            is_old: false,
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
    pub(super) fn new(room: &'a mut [MaybeUninit<View>], scalar: usize) -> Self {
        let (limit, is_parallel) = (InstructionSet::Avx512, false);
        let (len, other_len) = (None, None);
        Self {
            room,
            count: 0,
            scalar,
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
        self.push_with(layout, width, false, false);
    }

    #[inline(always)]
    pub(super) fn push_with(
        &mut self,
        mut layout: Layout,
        width: usize,
        is_splat: bool,
        is_old: bool,
    ) {
        let (row, scalar, outputs) = (self.rows, self.scalar, self.outputs);
        self.rows += width;
        if let Layout::Spaced(new) = layout {
            if new.size == scalar {
                layout = Layout::Rows(Grid { first: new.first, stride: 0 });
            } else if new.offset > 0
                && let [.., last] = &mut self.all_mut()[outputs..]
                && let Layout::Spaced(old) = last.layout
                && (old.first, old.size, last.is_splat) == (new.first, new.size, is_splat)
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
            self.room[self.count].write(View { is_splat, is_old, ..View::new(layout, row, width) });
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
            self.push_with(layout, end - start, false, true);
        }
    }

    /// Adds all slots of `items`.
    #[inline]
    pub(super) fn push_items<S: Shape, T: Float, X: Item<S, T>>(&mut self, items: *mut [X]) {
        self.measure(items.len());
        self.push(layout::<S, T, X>(items.cast()), S::LEN);
    }

    /// Adds all slots of `item`, which stands for every element.
    #[inline]
    pub(super) fn push_splat<S: Shape, T: Float, X: Item<S, T>>(&mut self, item: &X) {
        let item = core::ptr::from_ref(item).cast_mut();
        self.push_with(layout::<S, T, X>(item.cast()), S::LEN, true, false);
    }
}

#[inline(always)]
fn layout<S: Shape, T: Float, X: Item<S, T>>(first: *mut u8) -> Layout {
    if const { matches!(X::STORAGE, Storage::Numbers) } {
        Layout::Spaced(Spaced { first, size: size_of::<X>(), offset: 0 })
    } else if const { matches!(X::STORAGE, Storage::Truth) } {
        Layout::Truths(first.cast())
    } else {
        let of = &const {
            let (size, takes_none) = (size_of::<X>(), X::NONE.is_some());
            Opaque { size, takes_none, load: load::<S, T, X>, store: store::<S, T, X> }
        };
        Layout::Items { first, skipped: 0, of }
    }
}

/// # Safety
/// There must be `count` items, and room for as many in a row for each of the `slots`.
unsafe fn load<S: Shape, T: Float, X: Item<S, T>>(
    items: *const u8,
    count: usize,
    slots: Range<usize>,
    rows: Grid,
) {
    for index in 0..count {
        let mut slot = 0;
        // SAFETY: the caller's.
        unsafe {
            (*items.cast::<X>().add(index)).to_slots(&mut |value| {
                if slots.start <= slot && slot < slots.end {
                    *rows.row(slot - slots.start).cast::<T>().add(index) = value;
                }
                slot += 1;
            });
        }
    }
}

/// # Safety
/// There must be `count` items, and as many in each row.
unsafe fn store<S: Shape, T: Float, X: Item<S, T>>(
    items: *mut u8,
    count: usize,
    rows: Grid,
    status: Option<*const u8>,
) {
    for index in 0..count {
        let mut slot = 0;
        // SAFETY: the caller's.
        unsafe {
            *items.cast::<X>().add(index) = match (X::NONE, status) {
                (Some(none), Some(status)) if *status.cast::<T>().add(index) > T::zero() => none,
                _ => X::from_slots(&mut || {
                    slot += 1;
                    *rows.row(slot - 1).cast::<T>().add(index)
                }),
            };
        }
    }
}
