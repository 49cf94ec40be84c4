//! The rows of a tile, as a kernel sees them.

#![expect(unsafe_code, reason = "rows lie wherever a layout has them, and may be read and written")]

use core::marker::PhantomData;
use core::ops::Range;

use super::item::{Item, Required};
use super::{Float, Shape};
use crate::generated::Rows;
use crate::lanes::{Lanes, some};

/// What the runner must know of a kernel.
#[derive(Clone, Copy, Debug)]
pub struct Signature<'a> {
    /// The number of slots in each port: first those of the result, then those of the parameters.
    pub ports: &'a [usize],
    /// How many of the ports belong to the result.
    pub outputs: usize,
    /// The slots that it neither reads nor writes, counted as the ports have them.
    pub idle: &'a [Range<usize>],
    /// Whether an element can have no result.
    pub can_fail: bool,
    /// Whether an element can be rare.
    pub has_rare: bool,
    /// Whether it reads all of an element before it writes any.
    pub reads_first: bool,
    /// Whether it runs in registers. Otherwise it takes one element at a time.
    pub in_lanes: bool,
    /// Whether it is short enough to be compiled for each layout. It sets each port's slots in order.
    pub is_light: bool,
    /// Whether its steps mostly wait for each other, so that two registers should go side by side.
    pub is_a_chain: bool,
    /// Whether its results have the same bits on every instruction set.
    pub rounds_alike: bool,
}

impl<'a> Signature<'a> {
    /// That of a short formula in lanes, with one port for its result and no special cases.
    pub const fn plain(ports: &'a [usize]) -> Self {
        Self {
            ports,
            outputs: 1,
            idle: &[],
            can_fail: false,
            has_rare: false,
            reads_first: true,
            in_lanes: true,
            is_light: false,
            is_a_chain: false,
            rounds_alike: false,
        }
    }

    /// Whether there is one more port, whose one row is 0, [`NONE`] or [`RARE`] for each element.
    pub(super) const fn has_status(&self) -> bool {
        self.can_fail || self.has_rare
    }

    /// The slots of a port, or none if there is no such port.
    pub(super) const fn width(&self, port: usize) -> usize {
        if port < self.ports.len() { self.ports[port] } else { 0 }
    }

    /// The number of rows in the first `ports`.
    pub(super) const fn rows(&self, ports: usize) -> usize {
        let (mut rows, mut port) = (0, 0);
        while port < ports {
            rows += self.width(port);
            port += 1;
        }
        rows
    }
}

/// The status of an element that has no result.
pub const NONE: f64 = 1.0;
/// The status of an element that the kernel has not answered.
pub const RARE: f64 = 2.0;

/// Rows that are `stride` bytes apart.
#[derive(Clone, Copy)]
pub struct Grid {
    pub first: *mut u8,
    pub stride: usize,
}

impl Grid {
    /// The start of a row.
    #[inline(always)]
    pub fn row(self, row: usize) -> *mut u8 {
        self.first.wrapping_add(row.wrapping_mul(self.stride))
    }

    /// The part that starts at a row, and so many `bytes` into it.
    #[inline(always)]
    pub fn from(self, row: usize, bytes: usize) -> Self {
        Self { first: self.row(row).wrapping_add(bytes), stride: self.stride }
    }
}

/// Where the rows of a port are.
#[derive(Clone, Copy)]
pub struct Port {
    pub grid: Grid,
    /// All ones, or zero if one register stands for each in the row.
    pub moves: usize,
    /// How many scalars it is from one element to the next: one, unless the port is packed.
    pub step: usize,
}

impl Port {
    #[inline(always)]
    fn at(self, bytes: usize) -> Grid {
        Grid { first: self.grid.first.wrapping_add(bytes & self.moves), stride: self.grid.stride }
    }
}

/// The ports of a kernel, each with `bytes` of elements in each row: some whole registers.
#[derive(Clone, Copy)]
pub struct Ports {
    pub first: *const Port,
    pub bytes: usize,
}

/// Has the [`Signature`] of a kernel.
pub trait Signed {
    const SIGNATURE: Signature<'static>;
}

/// The most ports, and slots, of a narrow kernel. More addresses would not fit the registers.
const NEAR: usize = 4;
const NARROW: usize = 12;

/// One register's worth of each row, for the kernel `K`.
pub struct Tile<K> {
    ports: Ports,
    /// Copies of the ports of a narrow kernel. No store can change these, so they stay in registers.
    near: [Option<Port>; NEAR],
    offset: usize,
    kernel: PhantomData<K>,
}

impl<K: Signed> Tile<K> {
    const IS_NARROW: bool = K::SIGNATURE.ports.len() <= NEAR && K::SIGNATURE.rows(NEAR) <= NARROW;

    /// # Safety
    /// The ports must be those of `K`, with at least one register in each row.
    #[inline(always)]
    pub unsafe fn new(ports: Ports) -> Self {
        let near = some::<_, NEAR>(
            #[inline(always)]
            |port| {
                if Self::IS_NARROW && port < K::SIGNATURE.ports.len() {
                    // SAFETY: the caller's.
                    Some(unsafe { *ports.first.add(port) })
                } else {
                    None
                }
            },
        );
        Self { ports, near, offset: 0, kernel: PhantomData }
    }

    /// Where a port starts.
    #[inline(always)]
    pub fn start<const P: usize>(&self) -> Grid {
        self.whole::<P>().grid
    }

    /// The bytes of a row that are done.
    #[inline(always)]
    pub fn offset(&self) -> usize {
        self.offset
    }

    #[inline(always)]
    fn whole<const P: usize>(&self) -> Port {
        if const { P >= K::SIGNATURE.ports.len() } {
            outside()
        } else if const { Self::IS_NARROW } {
            self.near[P % NEAR].unwrap_or_else(|| outside())
        } else {
            // SAFETY: the signature has this port.
            unsafe { self.ports.first.wrapping_add(P).read() }
        }
    }
}

/// The port `P` at the current register.
pub struct Place<const P: usize>(Grid);

#[cold]
fn outside() -> ! {
    panic!("a formula is outside its ports")
}

impl<K: Signed, V: Lanes> Rows<V> for Tile<K> {
    type Port<const P: usize> = Place<P>;

    #[inline(always)]
    fn port<const P: usize>(&self) -> Place<P> {
        Place(self.whole::<P>().at(self.offset))
    }

    #[inline(always)]
    fn get<const P: usize>(&self, port: &Place<P>, slot: usize, _: usize) -> V {
        let is_inside = slot < const { K::SIGNATURE.width(P) };
        // SAFETY: the port has this row, and `advance` stays inside it.
        if is_inside { unsafe { V::load(port.0.row(slot)) } } else { outside() }
    }

    #[inline(always)]
    fn set<const P: usize>(&mut self, port: &Place<P>, slot: usize, _: usize, value: V) {
        let is_inside =
            slot < const { if P < K::SIGNATURE.outputs { K::SIGNATURE.width(P) } else { 0 } };
        // SAFETY: as in `get`, and the port is an output.
        if is_inside { unsafe { value.store(port.0.row(slot)) } } else { outside() }
    }

    #[inline(always)]
    fn judge(&mut self, is_some: V::Mask, is_rare: V::Mask) {
        let mut status = V::number(0.0);
        if const { K::SIGNATURE.can_fail } {
            status = V::select(is_some, status, V::number(NONE));
        }
        if const { K::SIGNATURE.has_rare } {
            status = V::select(is_rare, V::number(RARE), status);
        }
        if const { K::SIGNATURE.has_status() } {
            let port = self.ports.first.wrapping_add(K::SIGNATURE.ports.len());
            // SAFETY: the last port is that of the status.
            unsafe { status.store(port.read().grid.first.wrapping_add(self.offset)) };
        }
    }

    #[inline(always)]
    fn repeats(&self, mut ports: u64) -> bool {
        let mut moves = 0;
        while ports != 0 && (ports.trailing_zeros() as usize) < K::SIGNATURE.ports.len() {
            // SAFETY: the signature has this port.
            moves |= unsafe { (*self.ports.first.add(ports.trailing_zeros() as usize)).moves };
            ports &= ports - 1;
        }
        moves == 0 && self.offset > 0
    }

    #[inline(always)]
    fn advance(&mut self) -> bool {
        let next = self.offset.wrapping_add(size_of::<V>());
        if next < self.ports.bytes {
            self.offset = next;
        }
        next < self.ports.bytes
    }
}

/// One element of a tile, for the function that answers it alone.
pub struct Lane<'a, T> {
    signature: &'a Signature<'a>,
    /// With that of the status.
    ports: &'a [Port],
    index: usize,
    /// The port and the slot that the next parameter starts at.
    next: (usize, usize),
    scalar: PhantomData<T>,
}

impl<'a, T: Float> Lane<'a, T> {
    /// # Safety
    /// The ports must be those of `signature`, with an element at `index` and a status.
    pub(super) unsafe fn new(
        signature: &'a Signature<'a>,
        ports: &'a [Port],
        index: usize,
    ) -> Self {
        Self { signature, ports, index, next: (signature.outputs, 0), scalar: PhantomData }
    }

    /// The next slot, which is in one of the first `ports`.
    fn next_slot(&mut self, ports: usize) -> *mut T {
        while self.next.1 == self.signature.ports[..ports][self.next.0] {
            self.next = (self.next.0 + 1, 0);
        }
        self.next.1 += 1;
        let port = self.ports[self.next.0];
        port.at(self.index * port.step * size_of::<T>()).row(self.next.1 - 1).cast()
    }

    /// The next parameter.
    pub fn take<S: Shape<Plain<T>: Item<S, T>>>(&mut self) -> S::Plain<T> {
        // SAFETY: the slot is in a port.
        Item::from_slots(&mut || unsafe {
            self.next_slot(self.signature.ports.len()).read_unaligned()
        })
    }

    /// Sets the result.
    pub fn give<S: Shape<Plain<T>: Item<S, T, Presence = Required>>>(
        mut self,
        result: Option<S::Plain<T>>,
    ) {
        let status = self.ports[self.signature.ports.len()].grid.first.cast::<T>();
        let value = if result.is_some() { T::zero() } else { T::one() };
        self.next = (0, 0);
        // SAFETY: the status has this element, and each slot is in a port of the output.
        unsafe {
            status.add(self.index).write(value);
            if let Some(result) = result {
                result.to_slots(&mut |x| self.next_slot(self.signature.outputs).write_unaligned(x));
            }
        }
    }
}
