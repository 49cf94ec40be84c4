//! The numbers that the algorithms work on, and their working memory.
//!
//! Each algorithm is written once, over a type `V` that is either the solver's scalar `T` or a SIMD
//! register of them. A register is fast only in code that is inlined into the dispatch, so these
//! functions are `#[inline(always)]`, and pass no register to a closure.

pub(super) use clifford_core::batch::routine::Broadcast;
use clifford_core::generated::Elementary;

use crate::Real;

/// The description is in `f64`, and a solver rounds it once.
pub(super) fn rounded<T: Real, const N: usize>(values: [f64; N]) -> [T; N] {
    values.map(<T as Elementary>::number)
}

/// Each of the `values` in every lane.
#[inline(always)]
pub(super) fn broadcast<T: Copy, V: Broadcast<T>, const N: usize>(values: [T; N]) -> [V; N] {
    let mut all = [V::broadcast(values[0]); N];
    for i in 1..N {
        all[i] = V::broadcast(values[i]);
    }
    all
}

/// Memory that is handed out from the front. It holds whatever the last call left in it.
pub(super) struct Memory<'a, V>(pub &'a mut [V]);

impl<'a, V> Memory<'a, V> {
    #[inline(always)]
    pub fn numbers(&mut self, count: usize) -> &'a mut [V] {
        let (front, rest) = core::mem::take(&mut self.0).split_at_mut(count);
        self.0 = rest;
        front
    }

    #[inline(always)]
    pub fn arrays<const N: usize>(&mut self, count: usize) -> &'a mut [[V; N]] {
        self.numbers(N * count).as_chunks_mut().0
    }

    /// What is left, lent for a while.
    #[inline(always)]
    pub fn rest(&mut self) -> Memory<'_, V> {
        Memory(self.0)
    }
}
