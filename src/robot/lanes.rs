//! Runs an algorithm on many states: a register's worth at a time, and a share on each thread.

use alloc::vec::Vec;
use core::array;
use core::ops::Range;

use clifford_core::batch::routine::{MAX_LANES, Register, Routine, run_routine};

use super::dynamics::Singular;
use super::memory::{Broadcast, Memory};
use crate::batch::{Float, InstructionSet};

/// An algorithm with `I` lists of numbers in and `O` out, for one state.
pub(super) trait Algorithm<T, const I: usize, const O: usize>: Copy + Send {
    fn run<V: Broadcast<T>>(
        self,
        inputs: [&[V]; I],
        outputs: [&mut [V]; O],
        memory: Memory<V>,
    ) -> Result<(), Singular<V::Mask>>;
}

/// A state whose mass matrix is singular, and at which driven joint.
pub(super) struct Failure {
    pub state: usize,
    pub joint: usize,
}

/// An algorithm with its tables. Each has one row for each of the `states`, or is empty.
pub(super) struct Job<'a, T, A, const I: usize, const O: usize> {
    pub algorithm: A,
    pub states: Range<usize>,
    pub inputs: [&'a [T]; I],
    pub outputs: [&'a mut [T]; O],
}

impl<T: Float, A: Algorithm<T, I, O>, const I: usize, const O: usize> Job<'_, T, A, I, O> {
    /// Runs on as many threads as there are `memories`, at most.
    pub fn spread(
        self,
        memories: &mut [Vec<T>],
        limit: Option<InstructionSet>,
    ) -> Result<(), Failure> {
        #[cfg(feature = "rayon")]
        {
            /// So many states take longer than handing them to a thread.
            const LEAST_SHARE: usize = 128;
            let threads = memories.len().min(self.states.len() / LEAST_SHARE);
            if threads > 1 {
                let (early, late) = memories[..threads].split_at_mut(threads / 2);
                let share = (self.states.len() / threads * early.len()).next_multiple_of(MAX_LANES);
                let (first, second) = self.split_at(share);
                let (first, second) =
                    rayon::join(|| first.spread(early, limit), || second.spread(late, limit));
                return first.and(second);
            }
        }
        if self.states.is_empty() { Ok(()) } else { run_routine(self, &mut memories[0], limit) }
    }

    #[cfg(feature = "rayon")]
    fn split_at(mut self, count: usize) -> (Self, Self) {
        let (all, middle) = (self.states.len(), self.states.start + count);
        let inputs = self.inputs.each_mut().map(|table| {
            table.split_off(..table.len() / all * count).expect("it has that many rows")
        });
        let outputs = self.outputs.each_mut().map(|table| {
            table.split_off_mut(..table.len() / all * count).expect("it has that many rows")
        });
        let first =
            Self { algorithm: self.algorithm, states: self.states.start..middle, inputs, outputs };
        (first, Self { states: middle..self.states.end, ..self })
    }
}

impl<T: Float, A: Algorithm<T, I, O>, const I: usize, const O: usize> Routine<T>
    for Job<'_, T, A, I, O>
{
    type Output = Result<(), Failure>;

    #[inline(always)]
    fn run<V: Register<T>>(mut self, memory: &mut [V]) -> Self::Output {
        let (count, mut memory) = (self.states.len(), Memory(memory));
        let mut inputs = self.inputs.map(|table| memory.numbers(table.len() / count));
        let mut outputs: [_; O] = array::from_fn(|i| memory.numbers(self.outputs[i].len() / count));
        for start in (0..count).step_by(V::LEN) {
            let end = count.min(start + V::LEN);
            for (table, columns) in self.inputs.iter().zip(&mut inputs) {
                V::read_rows(&table[start * columns.len()..end * columns.len()], columns);
            }
            let lent =
                (inputs.each_ref().map(|all| &**all), outputs.each_mut().map(|all| &mut **all));
            if let Err(Singular { joint, lanes }) =
                self.algorithm.run(lent.0, lent.1, memory.rest())
            {
                let state = self.states.start + start + first_lane::<T, V>(lanes);
                return Err(Failure { state, joint });
            }
            for (table, columns) in self.outputs.iter_mut().zip(&outputs) {
                V::write_rows(columns, &mut table[start * columns.len()..end * columns.len()]);
            }
        }
        Ok(())
    }
}

#[inline(always)]
fn first_lane<T: Float, V: Register<T>>(lanes: V::Mask) -> usize {
    let mut marks = [T::zero(); MAX_LANES];
    V::write_rows(
        &[V::select(lanes, V::from_integer(1), V::from_integer(0))],
        &mut marks[..V::LEN],
    );
    marks.iter().take_while(|mark| mark.is_zero()).count()
}
