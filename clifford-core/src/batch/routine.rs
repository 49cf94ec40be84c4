//! Runs a routine in lanes whose loops and sizes are known only at run time, as a robot's are.
//!
//! The engine needs a formula of fixed shape. A routine instead gets the register type and some
//! memory, and does its own reading and writing. Not public API.

#![expect(unsafe_code, reason = "memory is set aside before the register type is chosen")]

pub use super::lanes::{Broadcast, MAX_LANES, REGISTER_BYTES};
use super::lanes::{Lanes, Supported, with_lanes};
use super::tile::Grid;
use super::views::{Layout, Spaced, View};
use super::{Float, InstructionSet, movers};

/// A register of `T`s. Each lane works on one row of a table.
pub trait Register<T>: Broadcast<T> {
    /// The number of lanes.
    const LEN: usize;

    /// Reads from one to `LEN` rows, as wide as `columns`. Spare lanes repeat the last row.
    fn read_rows(rows: &[T], columns: &mut [Self]);

    /// Writes at most `LEN` rows, as wide as `columns`.
    fn write_rows(columns: &[Self], rows: &mut [T]);
}

/// Work for any register. All that it does with registers must be inlined into `run`, and `run`
/// into its caller, or it is compiled without the processor's features.
pub trait Routine<T> {
    /// What it returns.
    type Output;

    /// Does the work. `memory` starts with any values.
    fn run<V: Register<T>>(self, memory: &mut [V]) -> Self::Output;
}

/// Runs `routine` with the best instruction set up to `limit`. It gets `memory` as registers, less
/// at most [`REGISTER_BYTES`] that are lost to alignment.
#[inline]
pub fn run_routine<T: Float, R: Routine<T>>(
    routine: R,
    memory: &mut [T],
    limit: Option<InstructionSet>,
) -> R::Output {
    with_lanes!(T, Supported::best(limit), run_with::<_, T, R>(routine, memory))
}

#[inline(always)]
fn run_with<V: Lanes<Scalar = T>, T: Float, R: Routine<T>>(
    routine: R,
    memory: &mut [T],
) -> R::Output {
    // SAFETY: a register is some floats with no padding, so any floats are one, and the reverse.
    let (_, registers, _) = unsafe { memory.align_to_mut::<V>() };
    V::apart(
        #[inline(always)]
        move || routine.run(registers),
    )
}

impl<V: Lanes> Register<V::Scalar> for V {
    const LEN: usize = <V as Lanes>::LEN;

    #[inline(always)]
    fn read_rows(rows: &[V::Scalar], columns: &mut [V]) {
        let (view, count) = view::<V>(core::ptr::from_ref(rows).cast_mut(), columns.len());
        let grid = Grid { first: columns.as_mut_ptr().cast(), stride: size_of::<V>() };
        if count > 0 {
            // SAFETY: there are `count` whole rows, and a column has room for them.
            unsafe {
                movers::load::<V>(&view, 0, count, grid);
                if count < <V as Lanes>::LEN {
                    movers::pad::<V>(grid, view.width, count, <V as Lanes>::LEN);
                }
            }
        }
    }

    #[inline(always)]
    fn write_rows(columns: &[V], rows: &mut [V::Scalar]) {
        let (view, count) = view::<V>(rows, columns.len());
        let grid = Grid { first: columns.as_ptr().cast_mut().cast(), stride: size_of::<V>() };
        // SAFETY: there are `count` whole rows, and a column has as many lanes.
        unsafe { movers::store::<V>(&view, (0, count), grid, None) };
    }
}

/// The view of rows of this `width`, and how many of them fit a register.
#[inline(always)]
fn view<V: Lanes>(rows: *mut [V::Scalar], width: usize) -> (View, usize) {
    let size = width * size_of::<V::Scalar>();
    let layout = Layout::Spaced(Spaced { first: rows.cast(), size, offset: 0 });
    let view = View::new(layout, 0, width);
    (view, rows.len().checked_div(width).unwrap_or(0).min(<V as Lanes>::LEN))
}
