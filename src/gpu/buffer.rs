//! Elements on a device, and their way there and back.

use alloc::vec::Vec;
use core::marker::PhantomData;

use clifford_core::batch::Value;
use wgpu::BufferUsages;

use super::error::within;
use super::{Error, Gpu};

/// Elements on a device. `X` is anything that a fused function over `f32` can take. The length is fixed.
pub struct Buffer<X> {
    raw: wgpu::Buffer,
    len: usize,
    pub(super) owner: usize,
    elements: PhantomData<X>,
}

impl<X> core::fmt::Debug for Buffer<X> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        write!(f, "{} elements on a device", self.len)
    }
}

impl<X> Buffer<X> {
    /// The number of its elements.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether it has no elements.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The buffer itself, to bind as storage, vertices or indices, or to copy.
    pub fn raw(&self) -> &wgpu::Buffer {
        &self.raw
    }
}

impl<X: Value<f32>> Buffer<X> {
    pub(super) const WIDTH: usize = X::FORM.0;
    /// The bytes from one element to the next. Each number has four, in the order of the fields.
    pub const STRIDE: u64 = 4 * Self::WIDTH as u64;
}

/// A binding has at least one vector, and a shader counts words in a `u32`.
const LEAST_BYTES: u64 = 16;
const MOST_BYTES: u64 = 1 << 33;

impl Gpu {
    /// A copy of `elements` on the device.
    ///
    /// # Errors
    /// If they are past the device's limit for a buffer, or it has no memory left.
    pub fn upload<X: Value<f32>>(&self, elements: &[X]) -> Result<Buffer<X>, Error> {
        let mut buffer = self.zeroed(elements.len())?;
        self.write(&mut buffer, elements).map(|()| buffer)
    }

    /// So many elements whose numbers are zero, to be written by a call. An `Option` is `None`.
    ///
    /// # Errors
    /// As [`Self::upload`].
    pub fn zeroed<X: Value<f32>>(&self, len: usize) -> Result<Buffer<X>, Error> {
        let size = (len as u64).saturating_mul(Buffer::<X>::STRIDE).max(LEAST_BYTES);
        self.check_size(size)?;
        let usage = BufferUsages::STORAGE
            | BufferUsages::VERTEX
            | BufferUsages::INDEX
            | BufferUsages::COPY_SRC
            | BufferUsages::COPY_DST;
        let raw = self.guarded(|_| Ok(self.allocate(size, usage)))?;
        Ok(Buffer { raw, len, owner: self.id, elements: PhantomData })
    }

    pub(super) fn check_size(&self, size: u64) -> Result<(), Error> {
        let limit = self.limits.max_storage_buffer_binding_size.min(self.limits.max_buffer_size);
        within("bytes in one buffer", size, limit.min(MOST_BYTES))
    }

    /// Replaces all elements of `buffer`, after the calls so far.
    ///
    /// # Errors
    /// If the lengths differ.
    pub fn write<X: Value<f32>>(
        &self,
        buffer: &mut Buffer<X>,
        elements: &[X],
    ) -> Result<(), Error> {
        self.check_owner(buffer.owner)?;
        if buffer.len != elements.len() {
            return Err(Error::LengthMismatch { expected: buffer.len, found: elements.len() });
        }
        let mut words = Vec::with_capacity(elements.len() * Buffer::<X>::WIDTH);
        elements.iter().for_each(|element| element.to_slots(&mut |slot: f32| words.push(slot)));
        self.guarded(|_| {
            self.queue.write_buffer(&buffer.raw, 0, bytemuck::cast_slice(&words));
            Ok(())
        })
    }

    pub(super) fn check_owner(&self, owner: usize) -> Result<(), Error> {
        if owner == self.id { Ok(()) } else { Err(Error::ForeignBuffer) }
    }

    /// The elements of `buffer`, after all calls so far. A browser has only [`Self::download_async`].
    ///
    /// # Errors
    /// As [`Self::finish`]. [`Error::Elements`] comes once, so the next download gives the elements.
    #[cfg(not(target_family = "wasm"))]
    pub fn download<X: Value<f32>>(&self, buffer: &Buffer<X>) -> Result<Vec<X>, Error> {
        pollster::block_on(self.download_async(buffer))
    }

    /// As `download`. It blocks where [`Self::finish_async`] does.
    ///
    /// # Errors
    /// As `download`.
    pub async fn download_async<X: Value<f32>>(&self, buffer: &Buffer<X>) -> Result<Vec<X>, Error> {
        self.check_owner(buffer.owner)?;
        let copy = self.guarded(|_| Ok(self.copy_for_host(&buffer.raw)))?;
        self.finish_async().await?;
        let bytes = self.mapped(&copy).await?;
        let mut words = bytes.as_chunks().0.iter().copied().map(f32::from_le_bytes);
        Ok((0..buffer.len)
            .map(|_| X::from_slots(&mut || words.next().unwrap_or_default()))
            .collect())
    }
}
