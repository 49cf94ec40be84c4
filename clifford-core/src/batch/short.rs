//! The short way from a call to a light kernel, for plain batches and for a few elements.
//!
//! The runner needs some hundred instructions to set up, which is ten times the work on a register.
//! This is inlined into each call, where all that it asks of the views is known to the compiler.

#![expect(unsafe_code, reason = "views hold no types")]

use core::mem::MaybeUninit;

use super::direct::{Form, Forms, MAX_SLOTS};
use super::tile::{Grid, Port, Ports, Signature};
use super::views::{Layout, Results, Spaced, View, Views};
use super::{Float, InstructionSet};
use crate::lanes::{Lanes, MAX_LANES, Supported};

/// The most ports.
const PORTS: usize = 6;

/// Whether a kernel may come this way.
pub const fn suits(signature: &Signature<'_>) -> bool {
    let ports = signature.ports.len();
    signature.is_light
        && signature.in_lanes
        && ports <= PORTS
        && signature.rows(ports) <= MAX_SLOTS
        && signature.idle.is_empty()
}

/// Calls the macro `$each` for each port that there may be. A loop might not be unrolled.
macro_rules! unrolled {
    ($each:ident) => {
        unrolled!($each: 0 1 2 3 4 5)
    };
    ($each:ident: $($number:literal)*) => {{ $($each!($number);)* }};
}

/// Says whether the batch is done. If it is not, the runner must take all of it.
///
/// # Safety
/// `describe` must add views of `T`s that offer the `forms`, and `tile` must take ports in those.
#[inline(always)]
pub unsafe fn run<T: Float>(
    (signature, forms): (&Signature<'_>, Forms),
    describe: impl FnOnce(&mut Views<'_>),
    tile: impl Fn(Supported, Ports),
) -> bool {
    let mut room = [MaybeUninit::<View>::uninit(); PORTS];
    let mut views = Views::new(&mut room, size_of::<T>(), &[]);
    describe(&mut views);
    let (Ok(len @ 1..), all) = (views.len(), views.all()) else { return false };
    let mut is_plain = !signature.has_status() && !views.is_parallel;
    macro_rules! inspect {
        ($port:literal) => {
            if $port < signature.ports.len() {
                let Some(view) = all.get($port).filter(|view| view.width == signature.ports[$port])
                else {
                    return false;
                };
                is_plain &=
                    forms.get($port) != Form::Rows || matches!(view.layout, Layout::Rows(_));
            }
        };
    }
    unrolled!(inspect);
    let mut start = 0;
    while start < len && (is_plain || len <= MAX_LANES) {
        let (count, limit) = match len - start {
            left if left > MAX_LANES => (left - left % MAX_LANES, views.limit),
            // Results have the same bits in these, and fewer lanes are spare.
            left if left <= T::Baseline::LEN && signature.rounds_alike => {
                (left, InstructionSet::Baseline)
            }
            left => (left, views.limit.min(InstructionSet::Avx2)),
        };
        // SAFETY: the caller's.
        if !unsafe {
            on_some::<T>(
                (signature, forms),
                all,
                (start, count),
                Supported::best(Some(limit)),
                &tile,
            )
        } {
            break;
        }
        start += count;
    }
    start == len
}

/// Computes `len` elements from `start` on: a few, or a multiple of the most lanes that need no rows of
/// ours. It changes nothing if it gives `false`, and does so only for the first.
#[inline(always)]
unsafe fn on_some<T: Float>(
    (signature, forms): (&Signature<'_>, Forms),
    all: &[View],
    (start, len): (usize, usize),
    set: Supported,
    tile: &impl Fn(Supported, Ports),
) -> bool {
    let lanes = if set.get() == InstructionSet::Baseline { T::Baseline::LEN } else { T::Avx2::LEN };
    let padded = (len + lanes - 1) & !(lanes - 1);
    let mut memory = MaybeUninit::<[[T; MAX_LANES]; MAX_SLOTS + 1]>::uninit();
    let rows = Grid { first: memory.as_mut_ptr().cast(), stride: size_of::<[T; MAX_LANES]>() };
    let status = rows.from(MAX_SLOTS, 0);
    let mut ports = [Port { grid: status, moves: !0, step: 1 }; PORTS + 1];
    // An element with no result keeps its old value, and a rare one is read again.
    let is_direct =
        |port: usize| len == padded && (port >= signature.outputs || !signature.has_status());
    macro_rules! open {
        ($port:literal) => {
            if $port < signature.ports.len() {
                let (view, own) =
                    (&from::<T>(all[$port], start), rows.from(signature.rows($port), 0));
                let role = ($port >= signature.outputs, is_direct($port));
                // SAFETY: the caller's, and `own` has a row of `padded` scalars for each slot.
                let port = unsafe { port::<T>(view, forms.get($port), role, own, (len, padded)) };
                let Some(port) = port else { return false };
                ports[$port] = port;
            }
        };
    }
    unrolled!(open);
    tile(set, Ports { first: ports.as_ptr(), bytes: padded * size_of::<T>() });

    let mut worst = T::zero();
    for element in 0..if signature.has_status() { len } else { 0 } {
        // SAFETY: the kernel has set the status of each element.
        worst = worst.max(unsafe { *status.first.cast::<T>().add(element) });
    }
    let takes_none = |view: &View| matches!(view.layout, Layout::Items { of, .. } if of.takes_none);
    if worst > T::one() || worst > T::zero() && !all[..signature.outputs].iter().all(takes_none) {
        return false;
    }
    macro_rules! close {
        ($port:literal) => {
            if $port < signature.outputs
                && ports[$port].grid.first == rows.row(signature.rows($port))
            {
                let status = signature.has_status().then_some(status.first.cast_const());
                let results = Results { count: len, rows: ports[$port].grid, status };
                // SAFETY: the caller's, and the kernel has set each row.
                unsafe { store::<T>(&from::<T>(all[$port], start), forms.get($port), results) };
            }
        };
    }
    unrolled!(close);
    true
}

/// The view without its first `start` elements.
#[inline(always)]
fn from<T>(mut view: View, start: usize) -> View {
    match &mut view.layout {
        _ if view.is_splat => {}
        Layout::Spaced(elements) => *elements = elements.starting_at(start),
        Layout::Rows(rows) => *rows = rows.from(0, start * size_of::<T>()),
        Layout::Truths(first) => *first = first.wrapping_add(start),
        _ => {}
    }
    view
}

/// The port for a view, which is in the rows `own` unless it can be used where it is.
#[inline(always)]
unsafe fn port<T: Float>(
    view: &View,
    form: Form,
    (is_input, is_direct): (bool, bool),
    own: Grid,
    (len, padded): (usize, usize),
) -> Option<Port> {
    let packed =
        |first| Port { grid: Grid { first, stride: size_of::<T>() }, moves: !0, step: view.width };
    let in_rows = |grid| Port { grid, moves: !0, step: 1 };
    // Spare lanes repeat the last element.
    let fill = |to: *mut u8, from: *mut u8, size: usize| {
        for lane in 0..if is_input { padded } else { 0 } {
            // SAFETY: the caller's.
            unsafe {
                to.add(lane * size)
                    .copy_from_nonoverlapping(from.add(lane.min(len - 1) * size), size)
            };
        }
    };
    Some(match (form, view.layout) {
        _ if view.lookup.is_some() => return None,
        (Form::Splat, Layout::Spaced(Spaced { first, .. }) | Layout::Rows(Grid { first, .. })) => {
            packed(first)
        }
        _ if view.is_splat => return None,
        (
            Form::Packed | Form::Truths,
            Layout::Spaced(Spaced { first, .. }) | Layout::Truths(first),
        ) if is_direct => packed(first),
        (Form::Truths, _) => packed(own.first),
        (Form::Packed, Layout::Spaced(Spaced { first, size, .. })) => {
            fill(own.first, first, size);
            packed(own.first)
        }
        (Form::Rows, Layout::Rows(grid)) if is_direct => in_rows(grid),
        (Form::Rows, Layout::Rows(grid)) => {
            (0..view.width).for_each(|slot| fill(own.row(slot), grid.row(slot), size_of::<T>()));
            in_rows(own)
        }
        (Form::Rows, Layout::Truths(_) | Layout::Items { .. }) if !is_input => in_rows(own),
        (Form::Rows, Layout::Spaced(_)) if !is_input => in_rows(own),
        _ => return None,
    })
}

/// Brings results from rows of our own to an output.
#[inline(always)]
unsafe fn store<T: Float>(view: &View, form: Form, results: Results) {
    let Results { count, rows, .. } = results;
    // A `memcpy` would take longer than all the rest.
    let copy = |to: *mut u8, step: usize, from: *mut u8, size: usize| {
        for element in (0..MAX_LANES).take_while(|&element| element < count) {
            // SAFETY: the caller's.
            unsafe {
                to.add(element * step).copy_from_nonoverlapping(from.add(element * size), size)
            };
        }
    };
    // SAFETY: the caller's.
    unsafe {
        match (form, view.layout) {
            (Form::Packed, Layout::Spaced(to)) => copy(to.first, to.size, rows.first, to.size),
            (Form::Truths, Layout::Truths(first)) => copy(first, 1, rows.first, 1),
            (_, Layout::Rows(to)) => {
                (0..view.width).for_each(|slot| {
                    copy(to.row(slot), size_of::<T>(), rows.row(slot), size_of::<T>())
                });
            }
            (_, Layout::Spaced(to)) => {
                let first = |slot: usize| to.first.add(to.offset + slot * size_of::<T>());
                (0..view.width)
                    .for_each(|slot| copy(first(slot), to.size, rows.row(slot), size_of::<T>()));
            }
            (_, Layout::Truths(first)) => {
                (0..count).for_each(|element| {
                    *first.add(element) = u8::from(*rows.first.cast::<T>().add(element) > T::zero())
                });
            }
            (_, Layout::Items { first, size, of, .. }) => (of.store)((first, size), results),
            _ => unreachable!("it has no port"),
        }
    }
}
