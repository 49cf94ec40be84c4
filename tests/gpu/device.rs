//! Runs a compute shader on the first Vulkan device.

use std::sync::LazyLock;

use bytemuck::Pod;
use wgpu::util::{BufferInitDescriptor, DeviceExt};
use wgpu::*;

static GPU: LazyLock<(Device, Queue)> = LazyLock::new(|| {
    let instance = Instance::new(InstanceDescriptor::new_without_display_handle());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default()))
        .expect("there is no Vulkan device; `.ci/drivers` installs a software driver");
    pollster::block_on(adapter.request_device(&Default::default())).expect("the device opens")
});

/// What `main`, with a workgroup size of 64, leaves of `output` at binding 0. The `inputs` take the
/// next bindings.
pub fn run<X: Pod>(source: &str, output: &[X], inputs: &[&[u8]]) -> Vec<X> {
    // wgpu would find a mistake too, but not say where.
    crate::source::valid(source);
    crate::languages::tint(source).unwrap_or_else(|said| panic!("Tint: {said}"));
    run_module(ShaderSource::Wgsl(source.into()), output, inputs)
}

/// As [`run`], in any language.
pub fn run_module<X: Pod>(source: ShaderSource<'_>, output: &[X], inputs: &[&[u8]]) -> Vec<X> {
    let (device, queue) = &*GPU;
    let pipeline = device.create_compute_pipeline(&ComputePipelineDescriptor {
        label: None,
        layout: None,
        module: &device.create_shader_module(ShaderModuleDescriptor { label: None, source }),
        entry_point: Some("main"),
        compilation_options: Default::default(),
        cache: None,
    });

    let buffer = |contents, usage| {
        device.create_buffer_init(&BufferInitDescriptor { label: None, contents, usage })
    };
    let bytes = bytemuck::cast_slice(output);
    let usage = BufferUsages::STORAGE | BufferUsages::UNIFORM | BufferUsages::COPY_SRC;
    let buffers: Vec<Buffer> =
        [bytes].iter().chain(inputs).map(|bytes| buffer(*bytes, usage)).collect();
    let entries: Vec<BindGroupEntry> = (0..)
        .zip(&buffers)
        .map(|(binding, buffer)| BindGroupEntry { binding, resource: buffer.as_entire_binding() })
        .collect();
    let group = device.create_bind_group(&BindGroupDescriptor {
        label: None,
        layout: &pipeline.get_bind_group_layout(0),
        entries: &entries,
    });

    let mut encoder = device.create_command_encoder(&Default::default());
    let mut pass = encoder.begin_compute_pass(&Default::default());
    pass.set_pipeline(&pipeline);
    pass.set_bind_group(0, &group, &[]);
    pass.dispatch_workgroups(output.len().div_ceil(64) as u32, 1, 1);
    drop(pass);
    let readback = buffer(bytes, BufferUsages::MAP_READ | BufferUsages::COPY_DST);
    encoder.copy_buffer_to_buffer(&buffers[0], 0, &readback, 0, None);
    queue.submit([encoder.finish()]);

    // Another test's poll may be the one that runs the callback.
    let (sender, mapped) = std::sync::mpsc::channel();
    readback.map_async(MapMode::Read, .., move |result| sender.send(result).unwrap());
    device.poll(PollType::wait_indefinitely()).unwrap();
    mapped.recv().unwrap().unwrap();
    let mut result = output.to_vec();
    bytemuck::cast_slice_mut(&mut result).copy_from_slice(&readback.get_mapped_range(..).unwrap());
    result
}
