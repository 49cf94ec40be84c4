//! A light kernel that reads and writes plain slices itself, and keeps each `Splat` in registers.
//!
//! Where a formula has only a few operations for each number, the way through a tile takes as long
//! as its arithmetic. So such a kernel is compiled again for the *forms* of its ports. That is
//! cheap, since it is short. All other ports, and all else that a call needs, stay with the runner.

#![expect(unsafe_code, reason = "through a tile, light kernels take up to 1.6 times as long")]

use core::marker::PhantomData;

use super::Shape;
use super::movers::{pack, read_windows, side, unpack, write_windows};
use super::tile::{self, Ports, Signature, Signed, Tile};
use crate::generated::{Rows, from_truth, to_truth};
use crate::lanes::{HAS_REGISTERS, Lanes};

/// The most slots of a kernel that has forms, and of each of its packed ports.
pub const MAX_SLOTS: usize = 32;
const MAX_WIDTH: usize = 16;

/// How a kernel finds the slots of a port.
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Rows,
    /// In elements that are those slots and nothing else.
    Packed,
    /// In one such element, which stands for all.
    Splat,
    /// In `bool`s that follow each other. Only an output has this form.
    Truths,
    /// As the output has them. [`Forms::of`] turns this into one of the others.
    Old,
}

/// The form of each port. All but the first 32 are rows.
#[derive(Clone, Copy)]
pub struct Forms(u128);

impl Forms {
    pub const ROWS: Self = Self(0);

    /// That of one port.
    pub const fn one(form: Form) -> Self {
        Self(form as u128)
    }

    /// These, which are of so many `ports`, and then the `later` ones.
    pub const fn then(self, ports: usize, later: Self) -> Self {
        Self(if ports < 32 { self.0 | later.0 << (4 * ports) } else { self.0 })
    }

    pub const fn get(self, port: usize) -> Form {
        const ALL: [Form; 5] = [Form::Rows, Form::Packed, Form::Splat, Form::Truths, Form::Old];
        if port < 32 { ALL[(self.0 >> (4 * port) & 15) as usize] } else { Form::Rows }
    }

    pub const fn are_rows(self) -> bool {
        self.0 == 0
    }

    pub const fn is(self, other: Self) -> bool {
        self.0 == other.0
    }

    /// Those of the `offered` forms that a kernel can use.
    pub const fn of<Output: Shape>(signature: &Signature<'_>, offered: Self) -> Self {
        let Signature { ports, outputs, .. } = *signature;
        if !signature.is_light
            || !signature.in_lanes
            || !HAS_REGISTERS
            || signature.rows(ports.len()) > MAX_SLOTS
        {
            return Self::ROWS;
        }
        // An element with no result keeps its old value, and a rare one is read again.
        let (mut forms, mut port) = (Self::ROWS, 0);
        let mut old_is_packed = signature.reads_first && !signature.has_status();
        old_is_packed &=
            Output::PARTS.is_empty() || Output::PARTS.len() == outputs && is_flat::<Output>(ports);
        while port < ports.len() {
            let can_pack = ports[port] > 1 && ports[port] <= MAX_WIDTH;
            let form = match offered.get(port) {
                Form::Packed if can_pack && (port >= outputs || !signature.can_fail) => {
                    Form::Packed
                }
                Form::Old if can_pack && old_is_packed && has(signature, ports[port]) => {
                    Form::Packed
                }
                Form::Truths if port < outputs && !signature.has_status() => Form::Truths,
                Form::Splat if ports[port] > 0 => Form::Splat,
                _ => Form::Rows,
            };
            old_is_packed &= port >= outputs || matches!(offered.get(port), Form::Packed);
            (forms, port) = (forms.then(port, Self::one(form)), port + 1);
        }
        forms
    }
}

/// Whether each part of the tuple `S` is one of the first `ports`.
const fn is_flat<S: Shape>(ports: &[usize]) -> bool {
    let mut part = 0;
    while part < S::PARTS.len() && S::PARTS[part] == ports[part] {
        part += 1;
    }
    part == S::PARTS.len()
}

/// Whether the output has a port of this width.
const fn has(signature: &Signature<'_>, width: usize) -> bool {
    let mut port = 0;
    while port < signature.outputs && signature.ports[port] != width {
        port += 1;
    }
    port < signature.outputs
}

/// Has the forms of a kernel's ports.
pub trait Formed {
    const FORMS: Forms;
}

/// Calls the macro `$each` for each window that an element may have. A loop might not be unrolled.
macro_rules! unrolled {
    ($each:ident) => {
        unrolled!($each: 0 1 2 3 4 5 6 7)
    };
    ($each:ident: $($number:literal)*) => {{ $($each!($number);)* }};
}

/// As a [`Tile`], with ports of the forms `F`.
pub struct Direct<K, F, V: Lanes> {
    tile: Tile<K>,
    /// At the number of each slot. No store can change these, so work on them leaves the loop.
    splats: [V::Scalar; MAX_SLOTS],
    /// The slots of the packed port that is being written.
    pending: [V; MAX_WIDTH],
    forms: PhantomData<F>,
}

impl<K: Signed, F: Formed, V: Lanes> Direct<K, F, V> {
    /// # Safety
    /// As [`Tile::new`], with the ports in their forms.
    #[inline(always)]
    pub unsafe fn new(ports: Ports) -> Self {
        let (mut splats, mut port) = ([bytemuck::Zeroable::zeroed(); MAX_SLOTS], 0);
        while port < K::SIGNATURE.ports.len() {
            if matches!(F::FORMS.get(port), Form::Splat) {
                let slots = &mut splats[K::SIGNATURE.rows(port)..][..K::SIGNATURE.ports[port]];
                // SAFETY: the caller's.
                unsafe {
                    let first = (*ports.first.add(port)).grid.first.cast();
                    slots.copy_from_slice(core::slice::from_raw_parts(first, slots.len()));
                }
            }
            port += 1;
        }
        // SAFETY: the caller's.
        let tile = unsafe { Tile::new(ports) };
        Self { tile, splats, pending: [V::number(0.0); MAX_WIDTH], forms: PhantomData }
    }

    const fn is_packed<const P: usize>() -> bool {
        matches!(F::FORMS.get(P), Form::Packed)
    }

    /// The first of the current elements of a packed port.
    #[inline(always)]
    fn elements<const P: usize>(&self) -> *mut u8 {
        self.tile
            .start::<P>()
            .first
            .wrapping_add(self.tile.offset() * const { K::SIGNATURE.width(P) })
    }
}

/// The rows of a port, or its slots if it is a packed input.
pub struct Place<V, const P: usize> {
    rows: tile::Place<P>,
    /// The first of its current elements, if it is packed.
    elements: *mut u8,
    slots: [V; MAX_WIDTH],
}

/// The first slot of a window of elements of this `width`. The last may overlap the one before it.
const fn window_start<V: Lanes>(window: usize, width: usize) -> usize {
    let start = window * side::<V>();
    if start + side::<V>() > width { width.saturating_sub(side::<V>()) } else { start }
}

impl<K: Signed, F: Formed, V: Lanes> Rows<V> for Direct<K, F, V> {
    type Port<const P: usize> = Place<V, P>;

    #[inline(always)]
    fn port<const P: usize>(&self) -> Place<V, P> {
        let mut slots = [V::number(0.0); MAX_WIDTH];
        if const { Self::is_packed::<P>() && P >= K::SIGNATURE.outputs } {
            let (elements, width) = (self.elements::<P>(), const { K::SIGNATURE.width(P) });
            macro_rules! window {
                ($window:literal) => {
                    if const { $window * side::<V>() < K::SIGNATURE.width(P) } {
                        let start = const { window_start::<V>($window, K::SIGNATURE.width(P)) };
                        let square = read_windows::<V>(
                            #[inline(always)]
                            |lane| {
                                elements
                                    .wrapping_add((lane * width + start) * size_of::<V::Scalar>())
                            },
                        );
                        (slots[start], slots[start + 1]) = (square[0], square[1]);
                        if const { side::<V>() == 4 } {
                            (slots[start + 2], slots[start + 3]) = (square[2], square[3]);
                        }
                    }
                };
            }
            // SAFETY: the port has a register's worth of elements there.
            unsafe {
                match const { K::SIGNATURE.width(P) } {
                    2 => [slots[0], slots[1], _, _] = unpack::<V, 2>(elements),
                    3 => [slots[0], slots[1], slots[2], _] = unpack::<V, 3>(elements),
                    4 => [slots[0], slots[1], slots[2], slots[3]] = unpack::<V, 4>(elements),
                    _ => unrolled!(window),
                }
            }
        }
        Place { rows: Rows::<V>::port::<P>(&self.tile), elements: self.elements::<P>(), slots }
    }

    #[inline(always)]
    fn get<const P: usize>(&self, port: &Place<V, P>, slot: usize, nth: usize) -> V {
        if const { Self::is_packed::<P>() } {
            port.slots[slot]
        } else if const { matches!(F::FORMS.get(P), Form::Splat) } {
            V::broadcast(self.splats[const { K::SIGNATURE.rows(P) } + slot])
        } else {
            self.tile.get::<P>(&port.rows, slot, nth)
        }
    }

    /// A packed port is stored with its last slot.
    #[inline(always)]
    fn set<const P: usize>(&mut self, port: &Place<V, P>, slot: usize, nth: usize, value: V) {
        if const { matches!(F::FORMS.get(P), Form::Truths) } {
            return self.set_truth::<P>(port, slot, nth, to_truth(value));
        }
        if const { !Self::is_packed::<P>() || P >= K::SIGNATURE.outputs } {
            return self.tile.set::<P>(&port.rows, slot, nth, value);
        }
        self.pending[slot] = value;
        let (slots, width) = (&self.pending, const { K::SIGNATURE.width(P) });
        if slot + 1 < width {
            return;
        }
        let elements = port.elements;
        macro_rules! window {
            ($window:literal) => {
                if const { $window * side::<V>() < K::SIGNATURE.width(P) } {
                    let start = const { window_start::<V>($window, K::SIGNATURE.width(P)) };
                    let end = start + side::<V>();
                    write_windows::<V>(
                        [slots[start], slots[start + 1], slots[end - 2], slots[end - 1]],
                        #[inline(always)]
                        |lane| {
                            elements.wrapping_add((lane * width + start) * size_of::<V::Scalar>())
                        },
                    );
                }
            };
        }
        // SAFETY: the port is an output, and has a register's worth of elements there.
        unsafe {
            match const { K::SIGNATURE.width(P) } {
                2 => pack::<V, 2>([slots[0], slots[1], value, value], elements),
                3 => pack::<V, 3>([slots[0], slots[1], slots[2], value], elements),
                4 => pack::<V, 4>([slots[0], slots[1], slots[2], value], elements),
                _ => unrolled!(window),
            }
        }
    }

    #[inline(always)]
    fn set_truth<const P: usize>(
        &mut self,
        port: &Place<V, P>,
        slot: usize,
        nth: usize,
        truth: V::Mask,
    ) {
        if const { !matches!(F::FORMS.get(P), Form::Truths) } {
            return self.set::<P>(port, slot, nth, from_truth(truth));
        }
        let first =
            self.tile.start::<P>().first.wrapping_add(self.tile.offset() / size_of::<V::Scalar>());
        // SAFETY: the port is an output, and has a register's worth of `bool`s there.
        unsafe { V::store_truths(truth, first) }
    }

    #[inline(always)]
    fn judge(&mut self, is_some: V::Mask, is_rare: V::Mask) {
        Rows::<V>::judge(&mut self.tile, is_some, is_rare);
    }

    #[inline(always)]
    fn repeats(&self, _: u64) -> bool {
        false
    }

    #[inline(always)]
    fn advance(&mut self) -> bool {
        Rows::<V>::advance(&mut self.tile)
    }
}
