//! Races a call on the GPU against a copy of its bytes and against plain wgpu, and states the errors of
//! the methods that take an angle.
//!
//! ```sh
//! cargo run --release -p clifford-gpu-tests --example speed
//! ```

use std::time::{Duration, Instant};

use clifford_algebra::fuse;
use clifford_algebra::gpu::{Buffer, Error, Gpu, Splat, wgpu};
use clifford_algebra::pga3::{self, Motor, Twist};
use wgpu::util::DeviceExt;

#[fuse(pga3, gpu, shader = [wgsl])]
mod bodies {
    use clifford_algebra::Real;
    use clifford_algebra::pga3::*;

    pub fn step(pose: &mut Motor<f32>, velocity: Twist<f32>, dt: f32) {
        *pose *= Motor::from_twist(velocity * dt);
    }

    pub fn copied(words: [f32; 4]) -> [f32; 4] {
        words
    }

    pub fn from_twist<T: Real>(twist: Twist<T>) -> Motor<T> {
        Motor::from_twist(twist)
    }

    pub fn to_twist<T: Real>(motor: Motor<T>) -> Twist<T> {
        motor.to_twist()
    }

    pub fn interpolate<T: Real>(motor: Motor<T>, t: T) -> Motor<T> {
        Motor::from_translation([t; 3]).interpolate(motor, t)
    }

    pub fn from_axis_angle<T: Real>(axis: [T; 3], angle: T) -> Rotor<T> {
        Rotor::from_axis_angle(axis, angle)
    }

    pub fn angle<T: Real>(motor: Motor<T>) -> T {
        motor.rotation().to_axis_angle().1
    }
}

const VELOCITY: [f32; 6] = [0.3, -0.2, 0.9, 1.0, 2.0, 3.0];

fn main() -> Result<(), Error> {
    let gpu = Gpu::new()?;
    println!("{gpu:?}");
    let largest =
        gpu.device().limits().max_storage_buffer_binding_size / Buffer::<[f32; 11]>::STRIDE;
    bandwidth(&gpu, largest.min(16_000_000) as usize)?;
    overhead(&gpu)?;
    accuracy(&gpu)
}

/// The best time of each for one of so many `calls` in a row, up to their end on the device.
fn race<const N: usize>(
    gpu: &Gpu,
    calls: u32,
    mut sides: [&mut dyn FnMut() -> Result<(), Error>; N],
) -> Result<[Duration; N], Error> {
    let mut best = [Duration::MAX; N];
    for _ in 0..7 {
        for (side, best) in sides.iter_mut().zip(&mut best) {
            let start = Instant::now();
            (0..calls).try_for_each(|_| side())?;
            gpu.finish()?;
            *best = (start.elapsed() / calls).min(*best);
        }
    }
    Ok(best)
}

fn bandwidth(gpu: &Gpu, len: usize) -> Result<(), Error> {
    let (mut poses, velocities) =
        (gpu.upload(&vec![Motor::IDENTITY; len])?, gpu.upload(&vec![Twist::from(VELOCITY); len])?);
    // A step reads 56 bytes and writes 32, and a copy of 44 moves as many.
    let [from, to] = [gpu.zeroed::<[f32; 11]>(len)?, gpu.zeroed(len)?];
    let [words, mut copies] = [gpu.zeroed::<[f32; 4]>(len * 11 / 4)?, gpu.zeroed(len * 11 / 4)?];
    let mut copy = || {
        let mut encoder = gpu.device().create_command_encoder(&Default::default());
        encoder.copy_buffer_to_buffer(from.raw(), 0, to.raw(), 0, None);
        gpu.queue().submit([encoder.finish()]);
        Ok(())
    };
    let mut step = || bodies::step_gpu(gpu, &mut poses, &velocities, Splat(0.01));
    let mut shader = || bodies::copied_gpu(gpu, &words, &mut copies);
    let [ours, by_driver, by_shader] = race(gpu, 20, [&mut step, &mut copy, &mut shader])?;
    let peer = by_driver.min(by_shader);
    let (found, expected) =
        (gpu.download(&poses)?[len - 1], Motor::from_twist(Twist::from(VELOCITY) * 1.4));
    assert!(error(&numbers(found), &numbers(expected).map(f64::from)) < 1e-4);
    println!(
        "a step of {len} bodies: {ours:.1?}, and for a copy {by_driver:.1?} by the driver or {by_shader:.1?} by a shader, so {:.2} times",
        ours.div_duration_f64(peer)
    );
    Ok(())
}

fn overhead(gpu: &Gpu) -> Result<(), Error> {
    const MAIN: &str = "
        @group(0) @binding(0) var<uniform> dt: f32;
        @group(0) @binding(1) var<storage, read_write> poses: array<bodies_Motor>;
        @group(0) @binding(2) var<storage> velocities: array<bodies_Twist>;
        @compute @workgroup_size(128)
        fn main(@builtin(global_invocation_id) id: vec3u) {
            if id.x < arrayLength(&poses) { poses[id.x] = bodies_step(poses[id.x], velocities[id.x], dt); }
        }";
    let (device, queue) = (gpu.device(), gpu.queue());
    let [mut poses, by_hand] =
        [gpu.upload(&[Motor::IDENTITY; 128])?, gpu.upload(&[Motor::IDENTITY; 128])?];
    let velocities = gpu.upload(&[Twist::from(VELOCITY); 128])?;
    let source = wgpu::ShaderSource::Wgsl([bodies::WGSL, MAIN].concat().into());
    let pipeline = device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
        label: None,
        layout: None,
        module: &device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source }),
        entry_point: None,
        compilation_options: Default::default(),
        cache: None,
    });
    let usage = wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST;
    let dt = device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
        label: None,
        contents: &[0; 4],
        usage,
    });
    let entries = (0..).zip([&dt, by_hand.raw(), velocities.raw()]);
    let entries = &Vec::from_iter(entries.map(|(binding, buffer)| wgpu::BindGroupEntry {
        binding,
        resource: buffer.as_entire_binding(),
    }));
    let bindings = device.create_bind_group(&wgpu::BindGroupDescriptor {
        label: None,
        layout: &pipeline.get_bind_group_layout(0),
        entries,
    });
    let mut plain = || {
        queue.write_buffer(&dt, 0, &1e-4_f32.to_le_bytes());
        let mut encoder = device.create_command_encoder(&Default::default());
        let mut pass = encoder.begin_compute_pass(&Default::default());
        pass.set_pipeline(&pipeline);
        pass.set_bind_group(0, &bindings, &[]);
        pass.dispatch_workgroups(1, 1, 1);
        drop(pass);
        queue.submit([encoder.finish()]);
        Ok(())
    };
    let mut step = || bodies::step_gpu(gpu, &mut poses, &velocities, Splat(1e-4));
    let [ours, peer] = race(gpu, 500, [&mut step, &mut plain])?;
    assert!(
        error(
            &numbers(gpu.download(&poses)?[127]),
            &numbers(gpu.download(&by_hand)?[127]).map(f64::from)
        ) < 1e-4
    );
    println!(
        "a queued call: {ours:.1?}, and {peer:.1?} by hand, so {:.2} times",
        ours.div_duration_f64(peer)
    );
    Ok(())
}

fn numbers<T>(motor: Motor<T>) -> [T; 8] {
    motor.into()
}

/// The length of the difference, as a share of the length of `exact`.
fn error(found: &[f32], exact: &[f64]) -> f64 {
    let squares = found.iter().zip(exact).map(|(&a, b)| [(f64::from(a) - b).powi(2), b * b]);
    let [wrong, whole] = squares.fold([0.0; 2], |sum, x| [sum[0] + x[0], sum[1] + x[1]]);
    (wrong / whole).sqrt()
}

/// Against the same functions in `f64`. Each part that shrinks with the angle is measured by itself.
fn accuracy(gpu: &Gpu) -> Result<(), Error> {
    const LEN: usize = 4000;
    let angles = Vec::from_iter((0..LEN).map(|i| {
        (1e-7 * ((std::f64::consts::PI - 1e-4) / 1e-7).powf(i as f64 / (LEN - 1) as f64)) as f32
    }));
    let axis = [0.48_f32, -0.6, 0.64];
    let twists = Vec::from_iter(
        angles.iter().map(|a| Twist::from([axis[0] * a, axis[1] * a, axis[2] * a, 1.0, 2.0, 3.0])),
    );
    let wide = |twist: Twist<f32>| Twist::from(<[f32; 6]>::from(twist).map(f64::from));
    let motors = Vec::from_iter(
        twists.iter().map(|&twist| Motor::from_twist(wide(twist)).map(|&x| x as f32)),
    );
    let exact = |i: usize| motors[i].map(|&x| f64::from(x));
    let report = |name: &str, error: &dyn Fn(usize) -> f64| {
        println!(
            "{name}: at most {:.1e}",
            (0..LEN).map(error).max_by(f64::total_cmp).unwrap_or(f64::NAN)
        );
    };
    let parts = |found: &[f32], exact: &[f64]| {
        error(&found[..3], &exact[..3]).max(error(&found[3..], &exact[3..]))
    };

    let (there, mut out) = (gpu.upload(&motors)?, gpu.zeroed::<[f32; 8]>(LEN)?);
    bodies::from_twist_gpu(gpu, &gpu.upload(&twists)?, &mut out)?;
    let found = gpu.download(&out)?;
    report("from_twist", &|i| parts(&found[i], &numbers(bodies::from_twist(wide(twists[i])))));
    bodies::interpolate_gpu(gpu, &there, Splat(0.3), &mut out)?;
    let found = gpu.download(&out)?;
    report("interpolate", &|i| {
        parts(&found[i], &numbers(bodies::interpolate(exact(i), 0.3_f32.into())))
    });
    let mut out = gpu.zeroed::<Twist<f32>>(LEN)?;
    bodies::to_twist_gpu(gpu, &there, &mut out)?;
    let found = gpu.download(&out)?;
    report("to_twist", &|i| {
        parts(&<[f32; 6]>::from(found[i]), &<[f64; 6]>::from(bodies::to_twist(exact(i))))
    });
    let mut out = gpu.zeroed::<[f32; 4]>(LEN)?;
    bodies::from_axis_angle_gpu(gpu, Splat(axis), &gpu.upload(&angles)?, &mut out)?;
    let found = gpu.download(&out)?;
    let rotor =
        |i: usize| <[f64; 4]>::from(bodies::from_axis_angle(axis.map(f64::from), angles[i].into()));
    report("from_axis_angle", &|i| {
        error(&found[i][..3], &rotor(i)[..3]).max(error(&found[i], &rotor(i)))
    });
    let mut out = gpu.zeroed::<f32>(LEN)?;
    bodies::angle_gpu(gpu, &there, &mut out)?;
    let found = gpu.download(&out)?;
    report("angle", &|i| error(&[found[i]], &[bodies::angle(exact(i))]));
    Ok(())
}
