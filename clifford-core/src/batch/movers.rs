//! Carries elements between a layout and the rows of a tile.
//!
//! Each block of a register gets a *window* of one element: as many neighbouring scalars as fit. As
//! many such registers are a square in each block, and its transpose has one slot in each register.
//!
//! Each function here is unsafe for one reason: its elements and its rows must be there.

#![expect(unsafe_code, reason = "views hold no types, so that movers are compiled only once")]

use core::mem::MaybeUninit;
use core::ops::Range;

use super::permuted::regrouped;
use super::tile::Grid;
use super::views::{Layout, Opaque, Results, Spaced, View};
use crate::generated::to_truth;
use crate::lanes::{BLOCK_BYTES, Lanes, MAX_LANES, some};
use num_traits::{One, Zero};

/// The size of a scalar.
pub const fn scalar<V: Lanes>() -> usize {
    size_of::<V::Scalar>()
}

/// The scalars in a window.
pub const fn side<V: Lanes>() -> usize {
    BLOCK_BYTES / scalar::<V>()
}

macro_rules! shuffle {
    ($a:expr, $b:expr, [$w:literal, $x:literal, $y:literal, $z:literal]) => {
        Lanes::shuffle::<{ $w | $x << 2 | $y << 4 | $z << 6 }>($a, $b)
    };
}

/// The lower halves of each block of `a` and `b`, and then the upper ones.
#[inline(always)]
fn halves<V: Lanes>(a: V, b: V) -> (V, V) {
    (shuffle!(a, b, [0, 1, 0, 1]), shuffle!(a, b, [2, 3, 2, 3]))
}

/// The even words of each block of `a` and `b`, and then the odd ones.
#[inline(always)]
fn alternate<V: Lanes>(a: V, b: V) -> (V, V) {
    (shuffle!(a, b, [0, 2, 0, 2]), shuffle!(a, b, [1, 3, 1, 3]))
}

/// Transposes the square in each block. That of `f64` is in the first two registers.
#[inline(always)]
fn transposed<V: Lanes>([a, b, c, d]: [V; 4]) -> [V; 4] {
    let (low, high) = halves(a, b);
    if const { side::<V>() == 2 } {
        return [low, high, c, d];
    }
    let (later_low, later_high) = halves(c, d);
    let ((x, y), (z, w)) = (alternate(low, later_low), alternate(high, later_high));
    [x, y, z, w]
}

/// One register for each slot of elements that are `N` scalars and nothing else, for `N` up to 4.
#[inline(always)]
pub unsafe fn unpack<V: Lanes, const N: usize>(elements: *mut u8) -> [V; 4] {
    let [a, b, c, d] = some::<V, N>(
        #[inline(always)]
        // SAFETY: the caller's.
        |part| unsafe {
            if const { V::PERMUTES } {
                return V::load(elements.wrapping_add(part * size_of::<V>()));
            }
            V::load_blocks(
                #[inline(always)]
                |block| elements.wrapping_add((block * N + part) * BLOCK_BYTES),
            )
        },
    );
    match const { (N, side::<V>()) } {
        _ if const { V::PERMUTES && N > 1 } => regrouped::<V, N, false>([a, b, c, d]),
        (2, 4) => {
            let (x, y) = alternate(a, b);
            [x, y, c, d]
        }
        (3, 4) => {
            let (yz, xy) = (shuffle!(a, b, [1, 2, 0, 1]), shuffle!(b, c, [2, 3, 1, 2]));
            let (x, y) = (shuffle!(a, xy, [0, 3, 0, 2]), shuffle!(yz, xy, [0, 2, 1, 3]));
            [x, y, shuffle!(yz, c, [1, 3, 0, 3]), d]
        }
        (3, 2) => {
            let (x, y) = (shuffle!(a, b, [0, 1, 2, 3]), shuffle!(a, c, [2, 3, 0, 1]));
            [x, y, shuffle!(b, c, [0, 1, 2, 3]), d]
        }
        (4, 2) => {
            let ((x, y), (z, w)) = (halves(a, c), halves(b, d));
            [x, y, z, w]
        }
        _ => transposed([a, b, c, d]),
    }
}

/// The inverse of [`unpack`].
#[inline(always)]
pub unsafe fn pack<V: Lanes, const N: usize>([x, y, z, w]: [V; 4], elements: *mut u8) {
    let parts = match const { (N, side::<V>()) } {
        _ if const { V::PERMUTES && N > 1 } => regrouped::<V, N, true>([x, y, z, w]),
        (2, 4) => {
            let (a, b) = halves(x, y);
            [shuffle!(a, a, [0, 2, 1, 3]), shuffle!(b, b, [0, 2, 1, 3]), z, w]
        }
        (3, 4) => {
            let (xy, yz) = (shuffle!(x, y, [0, 2, 0, 2]), shuffle!(y, z, [1, 3, 1, 3]));
            let zx = shuffle!(z, x, [0, 2, 1, 3]);
            let (a, b) = (shuffle!(xy, zx, [0, 2, 0, 2]), shuffle!(yz, xy, [0, 2, 1, 3]));
            [a, b, shuffle!(zx, yz, [1, 3, 1, 3]), w]
        }
        (3, 2) => [halves(x, y).0, shuffle!(z, x, [0, 1, 2, 3]), halves(y, z).1, w],
        (4, 2) => {
            let ((a, c), (b, d)) = (halves(x, y), halves(z, w));
            [a, b, c, d]
        }
        _ => transposed([x, y, z, w]),
    };
    some::<(), N>(
        #[inline(always)]
        // SAFETY: the caller's.
        |part| unsafe {
            if const { V::PERMUTES } {
                return parts[part].store(elements.wrapping_add(part * size_of::<V>()));
            }
            parts[part].store_blocks(
                #[inline(always)]
                |block| elements.wrapping_add((block * N + part) * BLOCK_BYTES),
            );
        },
    );
}

/// `value(k)` for each `k` of a window.
#[inline(always)]
pub fn across<V: Lanes, X: Copy>(value: impl Fn(usize) -> X) -> [X; 4] {
    if const { side::<V>() == 2 } { some::<X, 2>(value) } else { some::<X, 4>(value) }
}

/// One register for each scalar of the windows at `window(lane)`.
#[inline(always)]
pub unsafe fn read_windows<V: Lanes>(window: impl Fn(usize) -> *mut u8) -> [V; 4] {
    transposed(across::<V, V>(
        #[inline(always)]
        // SAFETY: the caller's.
        |k| unsafe {
            V::load_blocks(
                #[inline(always)]
                |block| window(block * side::<V>() + k),
            )
        },
    ))
}

/// The inverse of [`read_windows`].
#[inline(always)]
pub unsafe fn write_windows<V: Lanes>(slots: [V; 4], window: impl Fn(usize) -> *mut u8) {
    let square = transposed(slots);
    across::<V, ()>(
        #[inline(always)]
        // SAFETY: the caller's.
        |k| unsafe {
            square[k].store_blocks(
                #[inline(always)]
                |block| window(block * side::<V>() + k),
            );
        },
    );
}

/// A window of an element, and which of its scalars are wanted.
#[derive(Clone, Copy)]
struct Window {
    /// The bytes before it.
    offset: usize,
    /// The slot of its first scalar, which wraps if that is before the slots.
    slot: usize,
    /// A bit for each scalar that is a slot, and in no earlier window.
    wanted: u32,
}

impl Window {
    /// Whether so many slots of these elements have windows.
    const fn fits<V: Lanes>(Spaced { size, offset, is_dense, .. }: Spaced, width: usize) -> bool {
        let can_share =
            is_dense && size >= BLOCK_BYTES && (size | offset).is_multiple_of(scalar::<V>());
        V::LEN > 1 && (width >= side::<V>() || can_share)
    }

    /// The one that holds `slot` and those after it. It keeps to the slots if they fill a window.
    #[inline(always)]
    fn at<V: Lanes>(slot: usize, width: usize, Spaced { size, offset, .. }: Spaced) -> Self {
        let start = offset + slot * scalar::<V>();
        let end = if width >= side::<V>() { offset + width * scalar::<V>() } else { size };
        let offset = start.min(end - BLOCK_BYTES);
        let before = (start - offset) / scalar::<V>();
        let wanted = ((1 << (width - slot).min(side::<V>())) - 1) << before;
        Self { offset, slot: slot.wrapping_sub(before), wanted }
    }
}

/// Calls `work` with the number of each of so many registers, in a function of its own.
#[inline(always)]
pub fn each_register<V: Lanes>(registers: usize, work: impl Fn(usize)) {
    V::apart(
        #[inline(always)]
        move || {
            let mut register = 0;
            while register < registers {
                work(register);
                register += 1;
            }
        },
    );
}

#[inline(always)]
unsafe fn load_packed<V: Lanes, const N: usize>(first: *mut u8, registers: usize, rows: Grid) {
    each_register::<V>(
        registers,
        #[inline(always)]
        // SAFETY: the caller's.
        move |register| unsafe {
            let bytes = register * size_of::<V>();
            let slots = unpack::<V, N>(first.wrapping_add(bytes * N));
            some::<(), N>(
                #[inline(always)]
                |slot| slots[slot].store(rows.row(slot).wrapping_add(bytes)),
            );
        },
    );
}

#[inline(always)]
unsafe fn store_packed<V: Lanes, const N: usize>(first: *mut u8, registers: usize, rows: Grid) {
    each_register::<V>(
        registers,
        #[inline(always)]
        // SAFETY: the caller's.
        move |register| unsafe {
            let bytes = register * size_of::<V>();
            let slots = some::<V, N>(
                #[inline(always)]
                |slot| V::load(rows.row(slot).wrapping_add(bytes)),
            );
            pack::<V, N>(slots, first.wrapping_add(bytes * N));
        },
    );
}

/// The number of scalars in an element, if that is nothing but its `width` slots.
#[inline(always)]
fn packing<V: Lanes>(from: Spaced, width: usize) -> usize {
    if V::LEN > 1 && from.size == width * scalar::<V>() { width } else { 0 }
}

/// Moves whole registers, and gives the number of their elements.
#[inline(always)]
unsafe fn load_spaced<V: Lanes>(from: Spaced, width: usize, count: usize, rows: Grid) -> usize {
    let (Spaced { first, .. }, registers) = (from, count / V::LEN);
    // SAFETY: the caller's.
    unsafe {
        match packing::<V>(from, width) {
            _ if registers == 0 => {}
            2 => load_packed::<V, 2>(first, registers, rows),
            3 => load_packed::<V, 3>(first, registers, rows),
            4 => load_packed::<V, 4>(first, registers, rows),
            _ if !Window::fits::<V>(from, width) => return 0,
            _ => {
                for slot in (0..width).step_by(side::<V>()) {
                    let window = Window::at::<V>(slot, width, from);
                    match window.wanted {
                        0b11 if side::<V>() == 2 => {
                            load_windows::<V, 0b1111>(from, window, registers, rows)
                        }
                        0b1111 => load_windows::<V, 0b1111>(from, window, registers, rows),
                        0b0111 => load_windows::<V, 0b0111>(from, window, registers, rows),
                        0b1100 => load_windows::<V, 0b1100>(from, window, registers, rows),
                        0b1000 => load_windows::<V, 0b1000>(from, window, registers, rows),
                        _ => load_windows::<V, 0>(from, window, registers, rows),
                    }
                }
            }
        }
    }
    registers * V::LEN
}

/// `WANTED` is that of the window, or zero for any.
#[inline(always)]
unsafe fn load_windows<V: Lanes, const WANTED: u32>(
    Spaced { first, size, .. }: Spaced,
    window: Window,
    registers: usize,
    rows: Grid,
) {
    let (first, rows) = (first.wrapping_add(window.offset), rows.from(window.slot, 0));
    each_register::<V>(
        registers,
        #[inline(always)]
        // SAFETY: the caller's.
        move |register| unsafe {
            let first = first.wrapping_add(register * V::LEN * size);
            let wanted = if const { WANTED == 0 } { window.wanted } else { WANTED };
            let scalars = read_windows::<V>(
                #[inline(always)]
                |lane| first.wrapping_add(lane.wrapping_mul(size)),
            );
            across::<V, ()>(
                #[inline(always)]
                |k| {
                    if wanted >> k & 1 == 1 {
                        scalars[k].store(rows.row(k).wrapping_add(register * size_of::<V>()));
                    }
                },
            );
        },
    );
}

/// The inverse of [`load_spaced`].
#[inline(always)]
unsafe fn store_spaced<V: Lanes>(to: Spaced, width: usize, count: usize, rows: Grid) -> usize {
    let (Spaced { first, .. }, registers) = (to, count / V::LEN);
    // SAFETY: the caller's.
    unsafe {
        match packing::<V>(to, width) {
            _ if registers == 0 => {}
            2 => store_packed::<V, 2>(first, registers, rows),
            3 => store_packed::<V, 3>(first, registers, rows),
            4 => store_packed::<V, 4>(first, registers, rows),
            _ if !Window::fits::<V>(to, width) || width == 1 => return 0,
            _ => {
                for slot in (0..width).step_by(side::<V>()) {
                    let window = Window::at::<V>(slot, width, to);
                    if width >= side::<V>() {
                        store_windows::<V, false>(to, window, registers, rows);
                    } else {
                        store_windows::<V, true>(to, window, registers, rows);
                    }
                }
            }
        }
    }
    registers * V::LEN
}

/// A window that `IS_SHARED` with other fields is read first.
#[inline(always)]
unsafe fn store_windows<V: Lanes, const IS_SHARED: bool>(
    Spaced { first, size, .. }: Spaced,
    window: Window,
    registers: usize,
    rows: Grid,
) {
    each_register::<V>(
        registers,
        #[inline(always)]
        // SAFETY: the caller's.
        move |register| unsafe {
            let first = first.wrapping_add(register * V::LEN * size + window.offset);
            let rows = rows.from(window.slot, register * size_of::<V>());
            let at = |lane: usize| first.wrapping_add(lane.wrapping_mul(size));
            let old = if const { IS_SHARED } { Some(read_windows::<V>(at)) } else { None };
            let scalars = across::<V, V>(
                #[inline(always)]
                |k| match old {
                    Some(old) if window.wanted >> k & 1 == 0 => old[k],
                    _ => V::load(rows.row(k)),
                },
            );
            write_windows(scalars, at);
        },
    );
}

/// Moves some `elements` scalar by scalar, to the rows or from them.
#[inline(always)]
unsafe fn one_by_one<V: Lanes, const TO_ROWS: bool>(
    Spaced { first, size, offset, .. }: Spaced,
    width: usize,
    elements: Range<usize>,
    rows: Grid,
) {
    for slot in 0..if elements.is_empty() { 0 } else { width } {
        for element in elements.clone() {
            let stored = first.wrapping_add(element * size + offset + slot * scalar::<V>());
            let in_row = rows.row(slot).wrapping_add(element * scalar::<V>());
            let (from, to) = if TO_ROWS { (stored, in_row) } else { (in_row, stored) };
            // SAFETY: the caller's.
            unsafe { <V::Scalar as Lanes>::load(from).store(to) };
        }
    }
}

#[inline(always)]
unsafe fn copy_rows<V: Lanes>(from: Grid, to: Grid, width: usize, count: usize) {
    for row in 0..width {
        // SAFETY: the caller's.
        unsafe { to.row(row).copy_from_nonoverlapping(from.row(row), count * scalar::<V>()) };
    }
}

/// Moves `count` elements from `start` on into `rows`.
#[inline(always)]
pub unsafe fn load<V: Lanes>(view: &View, start: usize, count: usize, rows: Grid) {
    // SAFETY: the caller's.
    unsafe {
        match &view.lookup {
            Some(lookup) => lookup.load::<V>(view, (start, count), rows),
            None => load_elements::<V>(&view.layout, view.width, (start, count), rows),
        }
    }
}

/// The same for so many slots of a layout, with no indices.
#[inline(never)]
pub unsafe fn load_elements<V: Lanes>(
    layout: &Layout,
    width: usize,
    (start, count): (usize, usize),
    rows: Grid,
) {
    // SAFETY: the caller's.
    unsafe {
        match *layout {
            Layout::Spaced(from) => {
                let from = from.starting_at(start);
                let done = load_spaced::<V>(from, width, count, rows);
                one_by_one::<V, true>(from, width, done..count, rows);
            }
            Layout::Rows(from) => {
                copy_rows::<V>(from.from(0, start * scalar::<V>()), rows, width, count)
            }
            Layout::Truths(first) => {
                for index in 0..count {
                    let is_true = *first.add(start + index) != 0;
                    *rows.first.cast::<V::Scalar>().add(index) =
                        if is_true { One::one() } else { Zero::zero() };
                }
            }
            Layout::Items { first, size, skipped, of } => {
                (of.load)((first.add(start * size), size), count, skipped..skipped + width, rows);
            }
            _ => unreachable!("the layout is no input"),
        }
    }
}

/// The inverse of [`load`]. Items that can say so get the `status` of their elements, if any is missing.
#[inline(never)]
pub unsafe fn store<V: Lanes>(
    view: &View,
    (start, count): (usize, usize),
    rows: Grid,
    status: Option<*const u8>,
) {
    let width = view.width;
    // SAFETY: the caller's.
    unsafe {
        match view.layout {
            Layout::Spaced(to) => {
                let to = to.starting_at(start);
                let done = store_spaced::<V>(to, width, count, rows);
                one_by_one::<V, false>(to, width, done..count, rows);
            }
            Layout::Rows(to) => {
                copy_rows::<V>(rows, to.from(0, start * scalar::<V>()), width, count)
            }
            Layout::Truths(first) => {
                let (first, row) = (first.add(start), rows.first);
                each_register::<V>(
                    count / V::LEN,
                    #[inline(always)]
                    move |register| {
                        V::store_truths(
                            to_truth(V::load(row.add(register * size_of::<V>()))),
                            first.add(register * V::LEN),
                        )
                    },
                );
                for index in count / V::LEN * V::LEN..count {
                    *first.add(index) =
                        u8::from(*row.cast::<V::Scalar>().add(index) > Zero::zero());
                }
            }
            Layout::Items { first, size, of, .. } => {
                store_items::<V>(
                    (first.add(start * size), size),
                    of,
                    width,
                    Results { count, rows, status },
                );
            }
            Layout::Sink { target, take } => take(target, start, Results { count, rows, status }),
            _ => unreachable!("the layout holds no results"),
        }
    }
}

/// The most slots of items that are transposed before their own code sees them.
const MAX_TRANSPOSED: usize = 128;

/// Slots that follow each other take the items' own code only a few moves.
#[inline(never)]
unsafe fn store_items<V: Lanes>(
    (first, size): (*mut u8, usize),
    of: &Opaque,
    width: usize,
    results: Results,
) {
    const CHUNK: usize = 2 * MAX_LANES;
    let mut memory = MaybeUninit::<[[V::Scalar; MAX_TRANSPOSED]; CHUNK]>::uninit();
    let packed = Spaced {
        first: memory.as_mut_ptr().cast(),
        size: width * scalar::<V>(),
        offset: 0,
        is_dense: false,
    };
    let (Results { count, rows, status }, mut done) = (results, 0);
    let rest = |done: usize, count: usize| {
        let bytes = done * scalar::<V>();
        Results {
            count,
            rows: rows.from(0, bytes),
            status: status.map(|row| row.wrapping_add(bytes)),
        }
    };
    // SAFETY: the caller's, and the memory has room for a chunk.
    unsafe {
        while (8..=MAX_TRANSPOSED).contains(&width) && V::LEN > 1 && count - done >= V::LEN {
            let moved =
                store_spaced::<V>(packed, width, (count - done).min(CHUNK), rest(done, 0).rows);
            (of.store_packed)((first.add(done * size), size), packed.first, rest(done, moved));
            done += moved;
        }
        (of.store)((first.add(done * size), size), rest(done, count - done));
    }
}

/// Fills the first `lanes` of each row with the last of the `count` that it has.
pub unsafe fn pad<V: Lanes>(rows: Grid, width: usize, count: usize, lanes: usize) {
    for row in 0..width {
        let row = rows.row(row).cast::<V::Scalar>();
        // SAFETY: the caller's.
        (count..lanes).for_each(|lane| unsafe { *row.add(lane) = *row.add(count - 1) });
    }
}

/// Fills the first `lanes` of each row with one element.
#[inline(never)]
pub unsafe fn spread<V: Lanes>(view: &View, element: usize, rows: Grid, lanes: usize) {
    let flat = |slots: *mut u8, width: usize, rows: Grid| {
        each_register::<V>(
            width,
            #[inline(always)]
            // SAFETY: the caller's.
            move |slot| unsafe {
                V::broadcast(Lanes::load(slots.wrapping_add(slot * scalar::<V>())))
                    .store(rows.row(slot));
            },
        );
    };
    // SAFETY: the caller's.
    unsafe {
        match &view.layout {
            Layout::Spaced(from) if lanes == V::LEN => {
                let count = view.lookup.map_or(1, |lookup| usize::from(lookup.count));
                let width = if count == 1 { view.width } else { view.width / count };
                for which in 0..count {
                    let index = view.lookup.map_or(element, |lookup| lookup.index(element, which));
                    flat(
                        from.starting_at(index).first.add(from.offset),
                        width,
                        rows.from(which * width, 0),
                    );
                }
            }
            _ => {
                load::<V>(view, element, 1, rows);
                pad::<V>(rows, view.width, 1, lanes);
            }
        }
    }
}
