//! Queues a call, and builds its pipeline the first time.

use alloc::vec::Vec;
use std::collections::hash_map::Entry;

use clifford_core::batch::Shape;
use wgpu::{BufferBindingType, BufferUsages};

use super::call::Call;
use super::device::{Pipeline, State};
use super::error::within;
use super::kernel::{GROUP, HEAD, Kernel, Part};
use super::{Error, Gpu, Input, Output, faults, shader};

/// `out[i] = kernel(inputs[i])` for each `i`.
pub fn run<S: Shape, R: Shape, I: Input<S>, O: Output<R>>(
    gpu: &Gpu,
    kernel: &'static Kernel,
    inputs: I,
    out: O,
) -> Result<(), Error> {
    const {
        assert!(
            I::PARTS_IN_PLACE & O::PARTS_WITHOUT_OLD == 0,
            "an update in place needs an output that holds values: not a reduction, a `Scatter`, nor `Option`s"
        );
    }
    let mut call = Call::new();
    out.describe(&mut call);
    inputs.describe::<R>(&mut call);
    gpu.launch(kernel, call)
}

impl Gpu {
    fn launch(&self, kernel: &'static Kernel, mut call: Call) -> Result<(), Error> {
        call.buffers.iter().try_for_each(|buffer| self.check_owner(buffer.1))?;
        let len = call.len()?;
        // What one row of workgroups cannot take goes into more rows.
        let (groups, widest) = (
            len.div_ceil(GROUP) as u64,
            u64::from(self.limits.max_compute_workgroups_per_dimension),
        );
        within("elements", len as u64, (widest * widest).min(1 << 24) * GROUP as u64)?;
        let rows = groups.div_ceil(widest.max(1)).max(1);
        let grid = [groups.div_ceil(rows) as u32, rows as u32];

        let mut scratch_words = 0;
        for &(word, fixed, for_each_group) in &call.rooms {
            call.words[word] = scratch_words as u32;
            scratch_words += fixed as u64 + for_each_group as u64 * groups;
        }
        let scratch_bytes = 4 * scratch_words.max(1);
        self.check_size(scratch_bytes)?;
        call.words.resize(call.words.len().max(HEAD + 1).next_multiple_of(4), 0);
        let given_bytes = 4 * call.words.len() as u64;
        within("bytes of `Splat`s", given_bytes, self.limits.max_uniform_buffer_binding_size)?;

        self.guarded(|State { pipelines, names, calls, given, scratch, faults, .. }| {
            let pipeline = match pipelines.entry((core::ptr::from_ref(kernel).addr(), call.parts)) {
                Entry::Occupied(built) => built.into_mut(),
                Entry::Vacant(place) => {
                    let pipeline = self.build(kernel, &place.key().1, names.len() as u32)?;
                    names.push(kernel.name);
                    place.insert(pipeline)
                }
            };
            call.words[..HEAD].copy_from_slice(&[
                len as u32,
                groups as u32,
                !*calls,
                pipeline.number,
            ]);
            *calls = calls.saturating_add(1);
            let given = self.grown(given, given_bytes, BufferUsages::UNIFORM);
            self.queue.write_buffer(given, 0, bytemuck::cast_slice(&call.words));
            let faults = pipeline
                .has_faults
                .then(|| self.grown(faults, faults::BYTES, BufferUsages::STORAGE));
            let scratch = pipeline
                .has_scratch
                .then(|| self.grown(scratch, scratch_bytes, BufferUsages::STORAGE));
            let buffers = [given]
                .into_iter()
                .chain(call.buffers.iter().map(|buffer| &buffer.0))
                .chain(faults)
                .chain(scratch);
            self.dispatch(pipeline, buffers, grid, scratch.map(|buffer| (buffer, scratch_bytes)));
            Ok(())
        })
    }

    /// It first clears so many bytes of the `scratch` buffer.
    fn dispatch<'a>(
        &self,
        pipeline: &Pipeline,
        buffers: impl Iterator<Item = &'a wgpu::Buffer>,
        grid: [u32; 2],
        scratch: Option<(&wgpu::Buffer, u64)>,
    ) {
        let entries = (0..).zip(buffers).map(|(binding, buffer)| wgpu::BindGroupEntry {
            binding,
            resource: buffer.as_entire_binding(),
        });
        let (layout, entries) = (&pipeline.layout, &Vec::from_iter(entries));
        let bindings = self.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout,
            entries,
        });
        let mut encoder = self.device.create_command_encoder(&Default::default());
        if let Some((buffer, bytes)) = scratch {
            encoder.clear_buffer(buffer, 0, Some(bytes));
        }
        let mut pass = encoder.begin_compute_pass(&Default::default());
        pass.set_bind_group(0, &bindings, &[]);
        for (entry, is_for_all) in &pipeline.passes {
            let [x, y] = if *is_for_all { grid } else { [1, 1] };
            pass.set_pipeline(entry);
            pass.dispatch_workgroups(x, y, 1);
        }
        drop(pass);
        self.queue.submit([encoder.finish()]);
    }

    fn build(&self, kernel: &Kernel, parts: &[Part], number: u32) -> Result<Pipeline, Error> {
        let (shader, label) = (shader::compose(kernel, parts), Some(kernel.name));
        within(
            "buffers in one call",
            shader.is_written.len() as u64,
            self.limits.max_storage_buffers_per_shader_stage.into(),
        )?;
        let storage = shader
            .is_written
            .iter()
            .map(|is_written| BufferBindingType::Storage { read_only: !is_written });
        let entries = (0..).zip([BufferBindingType::Uniform].into_iter().chain(storage)).map(
            |(binding, ty)| {
                let ty = wgpu::BindingType::Buffer {
                    ty,
                    has_dynamic_offset: false,
                    min_binding_size: None,
                };
                wgpu::BindGroupLayoutEntry {
                    binding,
                    visibility: wgpu::ShaderStages::COMPUTE,
                    ty,
                    count: None,
                }
            },
        );
        let layout = self.device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
            label,
            entries: &Vec::from_iter(entries),
        });
        let whole = wgpu::PipelineLayoutDescriptor {
            label,
            bind_group_layouts: &[Some(&layout)],
            immediate_size: 0,
        };
        let (whole, source) = (
            self.device.create_pipeline_layout(&whole),
            wgpu::ShaderSource::Wgsl(shader.text.into()),
        );
        let module =
            &self.device.create_shader_module(wgpu::ShaderModuleDescriptor { label, source });
        let passes = shader.entries.iter().map(|&(name, is_for_all)| {
            let descriptor = wgpu::ComputePipelineDescriptor {
                label,
                layout: Some(&whole),
                module,
                entry_point: Some(name),
                compilation_options: Default::default(),
                cache: None,
            };
            (self.device.create_compute_pipeline(&descriptor), is_for_all)
        });
        let passes = passes.collect();
        Ok(Pipeline {
            number,
            layout,
            has_faults: shader.has_faults,
            has_scratch: shader.has_scratch,
            passes,
        })
    }
}
