//! A device with its queue, and the ways in which wgpu says that something failed.

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::string::ToString;
use alloc::vec::Vec;
use core::pin::Pin;
use core::sync::atomic::{AtomicUsize, Ordering};
use core::task::{Context, Poll, Waker};
use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use wgpu::{BufferUsages, ErrorFilter};

use super::kernel::Part;
use super::{Error, faults};

/// A graphics card, or a software driver, with the pipelines that calls have built on it.
///
/// Calls are queued in order and return at once. [`Self::download`] and [`Self::finish`] wait for them.
pub struct Gpu {
    pub(super) device: wgpu::Device,
    pub(super) queue: wgpu::Queue,
    pub(super) limits: wgpu::Limits,
    /// wgpu cannot tell apart the buffers of two instances.
    pub(super) id: usize,
    state: Mutex<State>,
}

/// What wgpu has to say of some work. Only a browser makes us wait for it.
#[cfg(not(target_family = "wasm"))]
type Verdict = Pin<Box<dyn Future<Output = Option<wgpu::Error>> + Send>>;
#[cfg(target_family = "wasm")]
type Verdict = Pin<Box<dyn Future<Output = Option<wgpu::Error>>>>;

/// Its lock keeps a call's write to `given` beside its dispatch.
#[derive(Default)]
pub(super) struct State {
    /// By the address of the kernel, and the parts of the call.
    pub pipelines: HashMap<(usize, Vec<Part>), Pipeline>,
    /// The function of each pipeline.
    pub names: Vec<&'static str>,
    /// The calls since the faults were last read.
    pub calls: u32,
    pub given: Option<wgpu::Buffer>,
    pub scratch: Option<wgpu::Buffer>,
    pub faults: Option<wgpu::Buffer>,
    verdicts: VecDeque<Verdict>,
}

pub(super) struct Pipeline {
    pub number: u32,
    pub layout: wgpu::BindGroupLayout,
    pub has_faults: bool,
    pub has_scratch: bool,
    /// The entry points in order, and whether each runs for all elements or in one workgroup.
    pub passes: Vec<(wgpu::ComputePipeline, bool)>,
}

impl core::fmt::Debug for Gpu {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_tuple("Gpu").field(&self.device.adapter_info().name).finish()
    }
}

impl Gpu {
    /// Opens the fastest adapter, with the highest limits that it has. A browser has only [`Self::new_async`].
    ///
    /// # Errors
    /// [`Error::NoAdapter`] if there is none.
    #[cfg(not(target_family = "wasm"))]
    pub fn new() -> Result<Self, Error> {
        pollster::block_on(Self::new_async())
    }

    /// As `new`, without blocking.
    ///
    /// # Errors
    /// [`Error::NoAdapter`] if there is none.
    pub async fn new_async() -> Result<Self, Error> {
        let instance =
            wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
        let power_preference = wgpu::PowerPreference::HighPerformance;
        let options = wgpu::RequestAdapterOptions { power_preference, ..Default::default() };
        let adapter = instance.request_adapter(&options).await;
        let adapter = adapter.map_err(|error| Error::NoAdapter(error.to_string()))?;
        let descriptor =
            wgpu::DeviceDescriptor { required_limits: adapter.limits(), ..Default::default() };
        let opened = adapter.request_device(&descriptor).await;
        let (device, queue) = opened.map_err(|error| Error::NoAdapter(error.to_string()))?;
        Ok(Self::from_device(device, queue))
    }

    /// Works on a device that you have. It leaves that device's callbacks alone.
    pub fn from_device(device: wgpu::Device, queue: wgpu::Queue) -> Self {
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        let (limits, id) = (device.limits(), COUNT.fetch_add(1, Ordering::Relaxed));
        Self { device, queue, limits, id, state: Mutex::default() }
    }

    /// Its device, for your own passes.
    pub fn device(&self) -> &wgpu::Device {
        &self.device
    }

    /// Its queue. What you submit there runs after the calls so far.
    pub fn queue(&self) -> &wgpu::Queue {
        &self.queue
    }

    /// Waits for all calls so far. A browser has only [`Self::finish_async`].
    ///
    /// # Errors
    /// [`Error::Elements`] for the first call since the last wait in which some elements got no
    /// result, or [`Error::DeviceLost`].
    #[cfg(not(target_family = "wasm"))]
    pub fn finish(&self) -> Result<(), Error> {
        pollster::block_on(self.finish_async())
    }

    /// As `finish`. It does not block in a browser. Elsewhere it does, since wgpu must be polled there.
    ///
    /// # Errors
    /// As `finish`.
    pub async fn finish_async(&self) -> Result<(), Error> {
        let copy = self.guarded(|state| {
            state.calls = 0;
            let faults =
                self.grown(&mut state.faults, faults::BYTES, BufferUsages::STORAGE).clone();
            let copy = self.copy_for_host(&faults);
            self.queue.write_buffer(&faults, 0, &[0; faults::BYTES as usize]);
            Ok(copy)
        })?;
        let words = self.mapped(&copy).await?;
        faults::read(bytemuck::cast_slice(&words), &self.state().names)
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Does `work`, and gives the errors that wgpu would otherwise panic on.
    pub(super) fn guarded<R>(
        &self,
        work: impl FnOnce(&mut State) -> Result<R, Error>,
    ) -> Result<R, Error> {
        let mut state = self.state();
        let filters = [ErrorFilter::Validation, ErrorFilter::Internal, ErrorFilter::OutOfMemory];
        let scopes = filters.map(|filter| self.device.push_error_scope(filter));
        let mut result = work(&mut state);
        state
            .verdicts
            .extend(scopes.into_iter().rev().map(|scope| Box::pin(scope.pop()) as Verdict));
        let mut first = None;
        while let Some(verdict) = state.verdicts.front_mut()
            && let Poll::Ready(error) =
                verdict.as_mut().poll(&mut Context::from_waker(Waker::noop()))
        {
            state.verdicts.pop_front();
            first = first.or(error);
        }
        if let Some(error) = first {
            // What it has just made may be invalid.
            (state.given, state.scratch) = (None, None);
            state.pipelines.clear();
            result = Err(self.explained(&error));
        }
        result
    }

    fn explained(&self, error: &wgpu::Error) -> Error {
        // A lost device says nothing, and makes only invalid buffers.
        let (size, usage) = (4, BufferUsages::MAP_WRITE);
        let probe = wgpu::BufferDescriptor { label: None, size, usage, mapped_at_creation: true };
        let _quiet = [ErrorFilter::OutOfMemory].map(|filter| self.device.push_error_scope(filter));
        match error {
            wgpu::Error::OutOfMemory { .. } => Error::OutOfMemory,
            _ if self.device.create_buffer(&probe).get_mapped_range(..).is_err() => {
                Error::DeviceLost
            }
            _ => Error::Refused(error.to_string()),
        }
    }

    pub(super) fn allocate(&self, size: u64, usage: BufferUsages) -> wgpu::Buffer {
        self.device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size,
            usage,
            mapped_at_creation: false,
        })
    }

    /// The buffer in `place`, or a new one if that has fewer bytes.
    pub(super) fn grown<'a>(
        &self,
        place: &'a mut Option<wgpu::Buffer>,
        size: u64,
        usage: BufferUsages,
    ) -> &'a wgpu::Buffer {
        place.take_if(|buffer| buffer.size() < size);
        place.get_or_insert_with(|| {
            self.allocate(size, usage | BufferUsages::COPY_SRC | BufferUsages::COPY_DST)
        })
    }

    /// Queues a copy that can be mapped.
    pub(super) fn copy_for_host(&self, buffer: &wgpu::Buffer) -> wgpu::Buffer {
        let copy = self.allocate(buffer.size(), BufferUsages::MAP_READ | BufferUsages::COPY_DST);
        let mut encoder = self.device.create_command_encoder(&Default::default());
        encoder.copy_buffer_to_buffer(buffer, 0, &copy, 0, None);
        self.queue.submit([encoder.finish()]);
        copy
    }

    /// The bytes of such a copy, once it is made.
    pub(super) async fn mapped(&self, copy: &wgpu::Buffer) -> Result<wgpu::BufferView, Error> {
        let (sender, receiver) = futures_channel::oneshot::channel();
        self.guarded(|_| {
            copy.map_async(wgpu::MapMode::Read, .., |result| _ = sender.send(result));
            Ok(())
        })?;
        let verdicts = core::mem::take(&mut self.state().verdicts);
        for verdict in verdicts {
            verdict.await.map_or(Ok(()), |error| Err(self.explained(&error)))?;
        }
        // wgpu panics if the driver reports the loss while it waits.
        let wait =
            std::panic::AssertUnwindSafe(|| self.device.poll(wgpu::PollType::wait_indefinitely()));
        let is_mapped = matches!(std::panic::catch_unwind(wait), Ok(Ok(_)))
            && matches!(receiver.await, Ok(Ok(())));
        copy.get_mapped_range(..).ok().filter(|_| is_mapped).ok_or(Error::DeviceLost)
    }
}
