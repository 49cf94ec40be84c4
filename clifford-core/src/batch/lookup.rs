//! Carries the entries that some indices pick from a table to the rows of a tile.
//!
//! Each function here is unsafe for one reason: its indices, their entries and its rows must be there.

#![expect(unsafe_code, reason = "views hold no types, so that movers are compiled only once")]

use super::movers::{across, each_register, load_elements, read_windows, scalar, side};
use super::tile::Grid;
use super::views::{Layout, Spaced, View};
use crate::lanes::{BLOCK_BYTES, Lanes, some};

/// Each element has `step` indices. A view has the entries for `count` of them, from `first` on.
#[derive(Clone, Copy, PartialEq)]
pub struct Lookup {
    pub indices: *const u8,
    pub index_size: u8,
    pub step: u16,
    pub first: u16,
    pub count: u16,
}

impl Lookup {
    /// The index that is so far after the `first` of an element.
    #[inline(always)]
    pub(super) unsafe fn index(&self, element: usize, which: usize) -> usize {
        let place = element * usize::from(self.step) + usize::from(self.first) + which;
        // SAFETY: the caller's.
        unsafe {
            match self.index_size {
                1 => usize::from(*self.indices.add(place)),
                2 => usize::from(*self.indices.cast::<u16>().add(place)),
                _ => *self.indices.cast::<u32>().add(place) as usize,
            }
        }
    }

    /// How many elements from `start` on have the same indices, up to `most`.
    #[inline]
    pub(super) unsafe fn run(&self, start: usize, most: usize) -> usize {
        let size = usize::from(self.step) * usize::from(self.index_size);
        // SAFETY: the caller's.
        let all =
            unsafe { core::slice::from_raw_parts(self.indices.add(start * size), most * size) };
        let most = equal_start::<64>(all, &all[size..]);
        (most + equal_start::<8>(&all[most..], &all[size + most..])) / size + 1
    }

    /// Moves the entries of `count` elements from `start` on.
    #[inline(always)]
    pub(super) unsafe fn load<V: Lanes>(&self, view: &View, elements: (usize, usize), rows: Grid) {
        // SAFETY: the caller's.
        unsafe {
            match self.index_size {
                1 => load_table::<V, u8>(self, view, elements, rows),
                2 => load_table::<V, u16>(self, view, elements, rows),
                _ => load_table::<V, u32>(self, view, elements, rows),
            }
        }
    }
}

/// The bytes that `a` and `b` have in common from the start, in whole pieces of `N`.
#[inline(always)]
fn equal_start<const N: usize>(a: &[u8], b: &[u8]) -> usize {
    let pieces = a.as_chunks::<N>().0.iter().zip(b.as_chunks::<N>().0);
    // An `==` of long arrays would call `memcmp`.
    let are_equal =
        |(a, b): &(&[u8; N], &[u8; N])| (0..N).fold(0, |bits, i| bits | a[i] ^ b[i]) == 0;
    N * pieces.take_while(are_equal).count()
}

/// The first of some indices, and how far it is from each to the next.
type Indices<I> = (*const I, usize);

#[inline(always)]
unsafe fn nth<I: Copy + Into<u32>>((first, step): Indices<I>, element: usize) -> usize {
    // SAFETY: the caller's.
    unsafe { first.wrapping_add(element.wrapping_mul(step)).read().into() as usize }
}

#[inline(never)]
unsafe fn load_table<V: Lanes, I: Copy + Into<u32>>(
    lookup: &Lookup,
    view: &View,
    (start, count): (usize, usize),
    rows: Grid,
) {
    let (width, step) = (view.width / usize::from(lookup.count), usize::from(lookup.step));
    for which in 0..usize::from(lookup.count) {
        let first = start * step + usize::from(lookup.first) + which;
        let indices = (lookup.indices.cast::<I>().wrapping_add(first), step);
        let rows = rows.from(which * width, 0);
        // SAFETY: the caller's.
        unsafe {
            let (slots, size, done) = match view.layout {
                Layout::Spaced(entries) => {
                    let first = entries.first.wrapping_add(entries.offset);
                    let done = in_windows::<V, I>(entries, width, indices, count, rows);
                    (Grid { first, stride: scalar::<V>() }, entries.size, done)
                }
                Layout::Rows(columns) => (columns, scalar::<V>(), 0),
                _ => {
                    for element in 0..count {
                        let (index, rows) =
                            (nth(indices, element), rows.from(0, element * scalar::<V>()));
                        load_elements::<V>(&view.layout, width, (index, 1), rows);
                    }
                    continue;
                }
            };
            for slot in 0..if done < count { width } else { 0 } {
                let (from, to, mut element) = (slots.row(slot), rows.row(slot), done);
                while element < count {
                    let value =
                        <V::Scalar as Lanes>::load(from.wrapping_add(nth(indices, element) * size));
                    value.store(to.wrapping_add(element * scalar::<V>()));
                    element += 1;
                }
            }
        }
    }
}

/// Moves whole registers, if the slots fill a window, and gives the number of their elements.
#[inline(always)]
unsafe fn in_windows<V: Lanes, I: Copy + Into<u32>>(
    entries: Spaced,
    width: usize,
    indices: Indices<I>,
    count: usize,
    rows: Grid,
) -> usize {
    let registers = if V::LEN > 1 && width >= side::<V>() { count / V::LEN } else { 0 };
    let mut slot = 0;
    while slot < width && registers > 0 {
        // The last window may overlap the one before it.
        slot = slot.min(width - side::<V>());
        let part = Spaced { offset: entries.offset + slot * scalar::<V>(), ..entries };
        // SAFETY: the caller's.
        unsafe {
            if slot + 2 * side::<V>() <= width {
                load_entries::<V, I, 2>(part, indices, registers, rows.from(slot, 0));
                slot += side::<V>();
            } else {
                load_entries::<V, I, 1>(part, indices, registers, rows.from(slot, 0));
            }
        }
        slot += side::<V>();
    }
    registers * V::LEN
}

/// Moves `N` windows that follow each other, of the entry for each index.
#[inline(always)]
unsafe fn load_entries<V: Lanes, I: Copy + Into<u32>, const N: usize>(
    Spaced { first, size, offset, .. }: Spaced,
    (indices, step): Indices<I>,
    registers: usize,
    rows: Grid,
) {
    let first = first.wrapping_add(offset);
    each_register::<V>(
        registers,
        #[inline(always)]
        // SAFETY: the caller's, and `Gather::new` has checked each index.
        move |register| unsafe {
            let indices = (indices.wrapping_add(register * V::LEN * step), step);
            let squares = some::<_, N>(
                #[inline(always)]
                |window| {
                    read_windows::<V>(
                        #[inline(always)]
                        |lane| {
                            let entry = first.wrapping_add(nth(indices, lane).wrapping_mul(size));
                            entry.wrapping_add(window * BLOCK_BYTES)
                        },
                    )
                },
            );
            let rows = rows.from(0, register * size_of::<V>());
            some::<_, N>(
                #[inline(always)]
                |window| {
                    across::<V, ()>(
                        #[inline(always)]
                        |k| squares[window][k].store(rows.row(window * side::<V>() + k)),
                    )
                },
            );
        },
    );
}
