//! Runs an algorithm on many states, as a routine of the batch engine.

use clifford_core::batch::routine::Routine;

use super::memory::{Broadcast, Memory};
use super::verdict::Verdict;

/// An algorithm with `I` lists of numbers in and `O` out, for one state.
pub(super) trait Algorithm<T, const I: usize, const O: usize>: Copy + Sync {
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

/// An algorithm whose other outputs are NaN in each state that fails.
pub(super) struct InLanes<A>(pub A);

impl<T, A: Algorithm<T, I, O>, const I: usize, const O: usize> Routine<T, I, O> for InLanes<A> {
    const UPDATED: usize = A::UPDATED;

    #[inline(always)]
    fn run<V: Broadcast<T>>(
        &self,
        inputs: [&[V]; I],
        mut outputs: [&mut [V]; O],
        memory: &mut [V],
    ) -> V {
        let (mut verdict, nan) = (Verdict::new(), V::number(f64::NAN));
        self.0.run(inputs, outputs.each_mut().map(|all| &mut **all), Memory(memory), &mut verdict);
        let is_clear = verdict.is_clear();
        if V::any(!is_clear) {
            for output in &mut outputs[A::UPDATED..] {
                for number in &mut **output {
                    *number = V::select(is_clear, *number, nan);
                }
            }
        }
        V::select(is_clear, nan, verdict.0)
    }
}
