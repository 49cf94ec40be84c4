//! Working storage for a product on the heap.

use alloc::vec::Vec;

use crate::Ring;

const CACHE_LINE: usize = 64;

/// `N` dense multivectors, zero at first, that start on a cache line.
///
/// They are one allocation because glibc keeps that for the next product. It hands `N` smaller ones
/// back to the system, and their page faults then cost more than the matrices do.
pub(crate) struct Scratch<T, const N: usize> {
    storage: Vec<T>,
    len: usize,
}

impl<T: Ring, const N: usize> Scratch<T, N> {
    const SLACK: usize = CACHE_LINE / align_of::<T>();

    pub fn new(dim: usize) -> Self {
        let storage = (0..(N << dim) + Self::SLACK).map(|_| T::from_integer(0)).collect();
        Self { storage, len: 1 << dim }
    }

    pub fn buffers(&mut self) -> [&mut [T]; N] {
        let start = self.storage.as_ptr().align_offset(CACHE_LINE).min(Self::SLACK);
        let mut buffers = self.storage[start..].chunks_exact_mut(self.len);
        core::array::from_fn(|_| buffers.next().unwrap_or_default())
    }
}
