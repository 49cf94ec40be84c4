//! Runs an algorithm on many states: a register's worth at a time, and a share on each thread.

use alloc::vec::Vec;
use core::array;
use core::ops::Range;

use clifford_core::batch::routine::{MAX_LANES, Register, Routine, run_routine};

use super::memory::{Broadcast, Memory};
use super::verdict::{Cause, Verdict};
use crate::batch::{Float, InstructionSet};

/// An algorithm with `I` lists of numbers in and `O` out, for one state.
pub(super) trait Algorithm<T, const I: usize, const O: usize>: Copy + Send {
    /// How many of the first outputs it also reads. It leaves those alone in a state that fails.
    const UPDATED: usize;

    fn run<V: Broadcast<T>>(
        self,
        inputs: [&[V]; I],
        outputs: [&mut [V]; O],
        memory: Memory<V>,
        verdict: &mut Verdict<V>,
    );
}

/// The first state that has failed. The outputs of all such states are NaN.
pub(super) struct Failure {
    pub state: usize,
    pub cause: Cause,
}

/// An algorithm with its tables. Each has one row for each of the `states`, or is empty.
pub(super) struct Workload<'a, T, A, const I: usize, const O: usize> {
    pub algorithm: A,
    pub states: Range<usize>,
    pub inputs: [&'a [T]; I],
    pub outputs: [&'a mut [T]; O],
}

impl<T: Float, A: Algorithm<T, I, O>, const I: usize, const O: usize> Workload<'_, T, A, I, O> {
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

    /// Fills with NaN the outputs of the states from `start` on whose verdicts are bad.
    #[cold]
    fn strike_out(&mut self, start: usize, codes: &[T]) -> Option<Failure> {
        let mut first = None;
        for (row, &code) in (start..).zip(codes) {
            let Some(cause) = Verdict(code).cause() else { continue };
            for table in &mut self.outputs[A::UPDATED..] {
                let width = table.len() / self.states.len();
                table[row * width..][..width].fill(T::nan());
            }
            first.get_or_insert(Failure { state: self.states.start + row, cause });
        }
        first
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
    for Workload<'_, T, A, I, O>
{
    type Output = Result<(), Failure>;

    #[inline(always)]
    fn run<V: Register<T>>(mut self, memory: &mut [V]) -> Self::Output {
        let (count, mut memory) = (self.states.len(), Memory(memory));
        let mut inputs = self.inputs.map(|table| memory.numbers(table.len() / count));
        let mut outputs: [_; O] = array::from_fn(|i| memory.numbers(self.outputs[i].len() / count));
        let mut failure = None;
        for start in (0..count).step_by(V::LEN) {
            let end = count.min(start + V::LEN);
            let updated =
                self.outputs.iter().map(|table| &**table).zip(&mut outputs).take(A::UPDATED);
            for (table, columns) in self.inputs.into_iter().zip(&mut inputs).chain(updated) {
                V::read_rows(&table[start * columns.len()..end * columns.len()], columns);
            }
            let lent =
                (inputs.each_ref().map(|all| &**all), outputs.each_mut().map(|all| &mut **all));
            let mut verdict = Verdict::new();
            self.algorithm.run(lent.0, lent.1, memory.rest(), &mut verdict);
            for (table, columns) in self.outputs.iter_mut().zip(&outputs) {
                V::write_rows(columns, &mut table[start * columns.len()..end * columns.len()]);
            }
            if V::any(!verdict.is_clear()) {
                let mut codes = [T::zero(); MAX_LANES];
                V::write_rows(&[verdict.0], &mut codes[..end - start]);
                failure = failure.or(self.strike_out(start, &codes));
            }
        }
        failure.map_or(Ok(()), Err)
    }
}
