//! Some items of one type, and the views of them.

#![expect(unsafe_code, reason = "views hold no types, so that the runner is compiled only once")]

use core::ops::Range;

use super::item::{Item, Storage};
use super::lookup::Lookup;
use super::tile::Grid;
use super::views::{Layout, Opaque, Results, Spaced, View, Views};
use super::{Shape, Stored};

/// Where some items lie. Other crates can make none, and only pass a part of them on.
#[derive(Clone, Copy)]
pub struct Items {
    place: Spaced,
    /// In a `Soa`, the elements that each column has room for. Otherwise zero.
    capacity: usize,
    pub(super) lookup: Option<Lookup>,
    pub(super) is_splat: bool,
}

impl Items {
    /// A part of elements that follow each other.
    #[inline(always)]
    pub(super) fn spaced(place: Spaced) -> Self {
        Self { place, capacity: 0, lookup: None, is_splat: false }
    }

    /// All of the `X`s from `first` on.
    #[inline(always)]
    pub(super) fn from_first<X: Stored>(first: *const X) -> Self {
        let (first, size) = (first.cast_mut().cast(), size_of::<X>());
        Self::spaced(Spaced { first, size, offset: 0, is_dense: X::IS_DENSE })
    }

    /// The columns of a `Soa`.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(super) fn columns(first: *mut u8, capacity: usize) -> Self {
        Self { capacity, ..Self::spaced(Spaced { first, size: 0, offset: 0, is_dense: false }) }
    }

    #[inline(always)]
    pub(super) fn is_in_columns(&self) -> bool {
        self.capacity > 0
    }

    /// The part that is `offset` bytes into each item, after parts with this much [`Stored::ROOM`].
    #[inline(always)]
    pub fn part(mut self, offset: usize, room: usize) -> Self {
        self.place.offset += if self.is_in_columns() { room * self.capacity } else { offset };
        self
    }

    /// Adds one view of all slots.
    #[inline(always)]
    pub(super) fn describe_whole<S: Shape, T, X: Item<S, T>>(self, views: &mut Views<'_>) {
        let Self { place, capacity, lookup, is_splat } = self;
        let first = place.first.wrapping_add(place.offset);
        let layout = if const { matches!(X::STORAGE, Storage::Numbers | Storage::Padded) } {
            match capacity {
                0 => Layout::Spaced(place),
                _ => Layout::Rows(Grid { first, stride: capacity * size_of::<T>() }),
            }
        } else if const { matches!(X::STORAGE, Storage::Truth) } && place.size == 1 {
            Layout::Truths(first)
        } else {
            let of = &const {
                Opaque {
                    takes_none: X::TAKES_NONE,
                    load: load::<S, T, X>,
                    store: store::<S, T, X>,
                    store_packed: store_packed::<S, T, X>,
                }
            };
            let size = if capacity == 0 { place.size } else { X::ROOM };
            Layout::Items { first, size, skipped: 0, of }
        };
        let width = S::LEN * lookup.map_or(1, |lookup| lookup.count as usize);
        views.add(View { lookup, is_splat, ..View::new(layout, width) });
    }
}

/// # Safety
/// There must be `count` items, `size` bytes apart, and room for as many in a row for each of the `slots`.
unsafe fn load<S: Shape, T, X: Item<S, T>>(
    (first, size): (*mut u8, usize),
    count: usize,
    slots: Range<usize>,
    rows: Grid,
) {
    for index in 0..count {
        let mut slot = 0;
        // SAFETY: the caller's.
        unsafe {
            (*first.add(index * size).cast::<X>()).to_slots(&mut |value| {
                if slots.start <= slot && slot < slots.end {
                    rows.row(slot - slots.start).cast::<T>().add(index).write(value);
                }
                slot += 1;
            });
        }
    }
}

/// # Safety
/// There must be an item for each of the `results`, `size` bytes apart.
unsafe fn store<S: Shape, T, X: Item<S, T>>((first, size): (*mut u8, usize), results: Results) {
    for index in 0..results.count {
        // SAFETY: the caller's.
        unsafe {
            let item = match X::none() {
                Some(none) if results.is_missing::<T>(index) => none,
                _ => X::from_slots(&mut results.slots::<T>(index)),
            };
            first.add(index * size).cast::<X>().write(item);
        }
    }
}

/// # Safety
/// As [`store`], and `slots` must have those of each result in turn.
unsafe fn store_packed<S: Shape, T, X: Item<S, T>>(
    (first, size): (*mut u8, usize),
    slots: *const u8,
    results: Results,
) {
    for index in 0..results.count {
        let mut places = index * S::LEN..;
        // SAFETY: the caller's.
        unsafe {
            let item = match X::none() {
                Some(none) if results.is_missing::<T>(index) => none,
                _ => {
                    X::from_slots(&mut || slots.cast::<T>().add(places.next().unwrap_or(0)).read())
                }
            };
            first.add(index * size).cast::<X>().write(item);
        }
    }
}
