//! The arguments of one call, without their types.

use alloc::vec::Vec;

use super::kernel::{Form, HEAD, Part};
use super::{Buffer, Error};

/// What the outputs and then the inputs have added. Other crates can make none.
pub struct Call {
    pub(super) parts: Vec<Part>,
    /// With the owner of each.
    pub(super) buffers: Vec<(wgpu::Buffer, usize)>,
    /// Those of the uniform buffer.
    pub(super) words: Vec<u32>,
    /// The words that wait for a place in the scratch buffer: how much they need, and how much more for
    /// each workgroup.
    pub(super) rooms: Vec<(usize, usize, usize)>,
    len: Option<usize>,
    mismatch: Option<Error>,
}

impl Call {
    pub(super) fn new() -> Self {
        let (parts, buffers, rooms) = Default::default();
        Self { parts, buffers, words: [0; HEAD].into(), rooms, len: None, mismatch: None }
    }

    /// If no buffer has an element for each, they stand for a single one.
    pub(super) fn len(&self) -> Result<usize, Error> {
        self.mismatch.clone().map_or(Ok(self.len.unwrap_or(1)), Err)
    }

    pub(super) fn add(&mut self, form: Form, width: usize) {
        self.parts.push(Part { form, width });
    }

    /// Binds a buffer that has an element for each of the call's.
    pub(super) fn bind<X>(&mut self, buffer: &Buffer<X>) {
        let expected = *self.len.get_or_insert(buffer.len());
        self.bind_with_length(buffer, expected);
    }

    pub(super) fn bind_with_length<X>(&mut self, buffer: &Buffer<X>, expected: usize) {
        if buffer.len() != expected {
            self.mismatch.get_or_insert(Error::LengthMismatch { expected, found: buffer.len() });
        }
        self.buffers.push((buffer.raw().clone(), buffer.owner));
    }

    /// Binds a buffer of any length, and adds that.
    pub(super) fn bind_table<X>(&mut self, table: &Buffer<X>) {
        self.bind_with_length(table, table.len());
        self.words.push(table.len() as u32);
    }

    /// Adds the place of so many words in the scratch buffer.
    pub(super) fn reserve(&mut self, fixed: usize, for_each_group: usize) {
        self.rooms.push((self.words.len(), fixed, for_each_group));
        self.words.push(0);
    }
}
