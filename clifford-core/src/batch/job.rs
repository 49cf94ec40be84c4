//! A kernel with views of one length, and the route of each view to its ports.

#![expect(unsafe_code, reason = "views hold no types, so that the runner is compiled only once")]

use super::direct::{Form, Forms};
use super::reductions::Partial;
use super::tile::{Lane, Port, Ports, Signature};
use super::views::{Layout, Route, Spaced, View, Views};
use crate::lanes::{REGISTER_BYTES, Supported};

/// A kernel, apart from its type.
pub struct Work<'a, T> {
    pub signature: &'a Signature<'a>,
    pub forms: Forms,
    /// Computes a tile. The ports must be those of the signature, in these forms.
    pub tile: &'a (dyn Fn(Supported, Ports) + Sync),
    /// Answers an element that is rare.
    pub single: &'a (dyn Fn(Lane<'_, T>) + Sync),
}

/// The elements that have no result, where the output cannot say so.
#[derive(Clone, Copy, Default)]
pub struct Missing {
    pub count: usize,
    pub first: usize,
}

impl Missing {
    pub fn and(self, later: Self) -> Self {
        let first = if self.count > 0 { self.first } else { later.first };
        Self { count: self.count + later.count, first }
    }
}

pub struct Job<'a, T> {
    pub work: &'a Work<'a, T>,
    pub set: Supported,
    pub views: &'a [View],
    /// How many of the views are outputs.
    pub outputs: usize,
    /// The number of rows that are moved for each tile, with that of the status, and of the others.
    pub moved: usize,
    pub unmoved: usize,
    /// The number of slots that are reduced.
    pub reduced: usize,
    /// How many of the moved rows take the route of entries.
    pub entries: usize,
    /// Whether an output takes the results in order, and so from one thread.
    pub has_sinks: bool,
    /// Whether each tile is one register long, with all of its rows in a row.
    pub is_routine: bool,
}

// SAFETY: each item is `Send` and `Sync`, and threads take elements that do not overlap.
unsafe impl<T> Sync for Job<'_, T> {}

/// The least that a row has: the widest register, or one scalar.
const fn granule<T>(signature: &Signature<'_>) -> usize {
    if signature.in_lanes { REGISTER_BYTES } else { size_of::<T>() }
}

/// The memory before the rows of a tile: the ports, and what so many `reduced` slots have found.
const fn head_bytes(signature: &Signature<'_>, reduced: usize) -> usize {
    let ports = (signature.ports.len() + 1) * size_of::<Port>();
    (ports + reduced * size_of::<Partial>()).next_multiple_of(REGISTER_BYTES)
}

/// The [`Job::least_memory`] of a kernel in the worst of layouts.
pub const fn most_memory<T>(signature: &Signature<'_>) -> usize {
    let (all, reduced) = (signature.rows(signature.ports.len()), signature.rows(signature.outputs));
    head_bytes(signature, reduced) + (all + 1) * granule::<T>(signature)
}

impl<'a, T> Job<'a, T> {
    #[inline(always)]
    pub fn new(work: &'a Work<'a, T>, views: &'a mut Views<'_>, is_routine: bool) -> Self {
        let (signature, outputs) = (work.signature, views.outputs);
        let (mut port, mut row, mut entries, mut has_sinks) = (0, 0, 0, false);
        let (mut moved, mut unmoved, mut reduced) = (0, 0, 0);
        for (index, view) in views.all_mut().iter_mut().enumerate() {
            while row + signature.width(port) <= view.row {
                (port, row) = (port + 1, row + signature.ports[port]);
            }
            // An element with no result keeps its old value, and a rare one is read again.
            let is_safe = match index < outputs {
                true => !signature.can_fail,
                false => !view.is_old || signature.reads_first && !signature.has_rare,
            };
            view.route = match view.layout {
                Layout::Sum(_) | Layout::Best { .. } => {
                    reduced += view.width;
                    Route::Moved
                }
                Layout::Sink { .. } => {
                    has_sinks = true;
                    Route::Moved
                }
                _ if is_routine
                    || view.is_idle
                    || row != view.row
                    || signature.width(port) != view.width =>
                {
                    Route::Moved
                }
                Layout::Truths(first) if work.forms.get(port) == Form::Truths => {
                    view.layout =
                        Layout::Spaced(Spaced { first, size: 1, offset: 0, is_dense: true });
                    Route::Packed
                }
                _ if work.forms.get(port) != Form::Rows => Route::Packed,
                _ if view.is_splat => Route::Rows,
                _ if view.lookup.is_some() => Route::Entries,
                Layout::Rows(_) if is_safe => Route::Rows,
                _ => Route::Moved,
            };
            let rows = if view.route.is_moved() { &mut moved } else { &mut unmoved };
            (view.port, view.home) = (port, *rows);
            *rows += view.width;
            entries += if view.route == Route::Entries { view.width } else { 0 };
        }
        let (set, moved) =
            (Supported::best(Some(views.limit)), moved + usize::from(signature.has_status()));
        Self {
            work,
            set,
            views: views.all(),
            outputs,
            moved,
            unmoved,
            reduced,
            entries,
            has_sinks,
            is_routine,
        }
    }

    #[inline(always)]
    pub fn granule(&self) -> usize {
        granule::<T>(self.work.signature)
    }

    #[inline(always)]
    pub fn head_bytes(&self) -> usize {
        head_bytes(self.work.signature, self.reduced)
    }

    /// The memory for the shortest tile.
    #[inline(always)]
    pub fn least_memory(&self) -> usize {
        self.head_bytes() + (self.moved + self.unmoved) * self.granule()
    }
}
