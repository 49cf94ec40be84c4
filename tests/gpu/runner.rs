//! `name_gpu` against plain loops over the same functions.

use std::sync::LazyLock;

use clifford_algebra::fuse;
use clifford_algebra::gpu::{
    Buffer, Error, Fault, Gather, Gpu, Greatest, InPlace, Least, Scatter, Splat, Sum, wgpu,
};
use clifford_algebra::pga3::{self, Direction, Motor, Plane, Point, Twist};

use sim::{Phase, Spark};

#[fuse(pga3, gpu)]
pub mod sim {
    use clifford_algebra::Real;
    use clifford_algebra::pga3::*;

    #[derive(Clone, Copy, Debug, PartialEq)]
    pub enum Phase {
        Flying,
        Stuck,
    }

    #[derive(Clone, Copy, Debug, PartialEq)]
    pub struct Spark {
        pub position: Point<f32>,
        pub velocity: Direction<f32>,
        pub is_lit: bool,
        pub phase: Phase,
        pub bounces: u8,
        pub charge: i16,
        pub floor: isize,
        pub target: Option<f32>,
        pub tag: u32,
    }

    pub fn step(spark: &mut Spark, walls: &[Plane<f32>], dt: f32) -> bool {
        spark.position += spark.velocity * dt;
        for wall in walls {
            if (*wall & spark.position) < 0.0 {
                spark.bounces = spark.bounces.wrapping_add(200);
                spark.phase = Phase::Stuck;
            }
        }
        (spark.charge, spark.floor) = (spark.charge.wrapping_mul(3), spark.floor - 1);
        spark.target = spark.target.filter(|_| spark.is_lit);
        spark.is_lit = !spark.is_lit;
        spark.phase == Phase::Stuck
    }

    #[jacobian(motor)]
    pub fn moved<T: Real>(motor: Motor<T>, point: Point<T>) -> Point<T> {
        motor.transform(point)
    }

    pub fn root(x: f32) -> Option<f32> {
        (x >= 0.0).then(|| x.sqrt())
    }

    pub fn same(x: f32) -> f32 {
        x
    }

    pub fn both(x: f32) -> (f32, [f32; 2], f32) {
        (x, [x, 2.0 * x], x)
    }

    pub fn count(_gpu: u32) -> u32 {
        1
    }

    pub fn swapped([a, b]: [Direction<f32>; 2]) -> [Direction<f32>; 2] {
        [b, a]
    }

    pub fn pick(gpu: &[f32], out: u32) -> f32 {
        gpu[out as usize]
    }

    pub fn pick_or(all: &[f32], index: u32) -> f32 {
        if (index as usize) < all.len() { all[index as usize] } else { -1.0 }
    }

    pub fn total(x: f32, all: &[f32]) -> f32 {
        x + all.iter().sum::<f32>()
    }

    pub fn advance(counters: &mut (usize, u64, f32, usize, isize)) {
        (counters.0, counters.4) = (counters.0 + 1, counters.4 + 1);
    }

    pub fn share(a: i32, b: i32) -> i32 {
        a / b
    }
}

static GPU: LazyLock<Gpu> =
    LazyLock::new(|| Gpu::new().expect("`.ci/drivers` installs a software driver"));

/// Each test has faults of its own.
fn gpu() -> Gpu {
    Gpu::from_device(GPU.device().clone(), GPU.queue().clone())
}

fn with_limits(required_limits: wgpu::Limits) -> Gpu {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default())).unwrap();
    let descriptor = wgpu::DeviceDescriptor { required_limits, ..Default::default() };
    let (device, queue) = pollster::block_on(adapter.request_device(&descriptor)).unwrap();
    Gpu::from_device(device, queue)
}

fn elements(function: &'static str, fault: Fault, count: usize, first: usize) -> Result<(), Error> {
    Err(Error::Elements { function, fault, count, first })
}

#[test]
#[ignore = "needs what .ci/drivers installs"]
fn structs_are_updated_in_place_over_many_calls() -> Result<(), Error> {
    let spark = |i: u32| Spark {
        position: Point::new(i as f32, 1.0, 2.0),
        velocity: Direction::new(-8.0, 0.5, 0.0),
        is_lit: i.is_multiple_of(3),
        phase: Phase::Flying,
        bounces: i as u8,
        charge: (i as i16 - 150) * 70,
        floor: i as isize - 100,
        target: i.is_multiple_of(2).then_some(i as f32),
        // The bits of a NaN that a float would not keep.
        tag: 0x7f80_0001 + i,
    };
    let (gpu, mut sparks) = (gpu(), Vec::from_iter((0..300).map(spark)));
    let walls = [Plane::new(1.0, 0.0, 0.0, 0.25), Plane::new(0.0, -1.0, 0.0, 9.0)];
    let (mut there, far, mut mask) = (gpu.upload(&sparks)?, gpu.upload(&walls)?, gpu.zeroed(300)?);
    for dt in [0.5, 1.0, 2.0] {
        sim::step_gpu(&gpu, &mut there, &far, Splat(dt), &mut mask)?;
        let stuck = Vec::from_iter(sparks.iter_mut().map(|spark| sim::step(spark, &walls, dt)));
        assert!(stuck.contains(&true) && stuck.contains(&false));
        assert_eq!((gpu.download(&there)?, gpu.download::<bool>(&mask)?), (sparks.clone(), stuck));
    }
    // Each queued call keeps its own `Splat`, and a slice may be empty.
    let none = gpu.zeroed(0)?;
    for dt in [4.0, 0.25, 8.0] {
        sim::step_gpu(&gpu, &mut there, &none, Splat(dt), &mut mask)?;
        sparks.iter_mut().for_each(|spark| _ = sim::step(spark, &[], dt));
    }
    assert_eq!(gpu.download(&there)?, sparks);
    Ok(())
}

#[test]
#[ignore = "needs what .ci/drivers installs"]
fn a_jacobian_goes_to_tuples_or_to_a_buffer_each() -> Result<(), Error> {
    let (gpu, motor) = (gpu(), Motor::from_twist(Twist::from([0.3, -0.2, 0.9, 1.0, 2.0, 3.0])));
    let points = Vec::from_iter((0..200).map(|i| Point::new(i as f32 / 50.0, 1.0, -2.0)));
    let (mut there, mut matrices) = (gpu.upload(&points)?, gpu.zeroed::<[[f32; 6]; 3]>(200)?);
    let (mut pairs, mut values) =
        (gpu.zeroed::<(Point<f32>, [[f32; 6]; 3])>(200)?, gpu.zeroed::<[f32; 3]>(200)?);
    sim::moved_jacobian_gpu(&gpu, Splat(motor), &there, &mut pairs)?;
    sim::moved_jacobian_gpu(&gpu, Splat(motor), &there, (&mut values, &mut matrices))?;
    sim::moved_gpu(&gpu, Splat(motor), InPlace, &mut there)?;
    let (pairs, values, matrices, moved) = (
        gpu.download(&pairs)?,
        gpu.download(&values)?,
        gpu.download(&matrices)?,
        gpu.download(&there)?,
    );
    for (i, &point) in points.iter().enumerate() {
        let (value, matrix) = sim::moved_jacobian(motor, point);
        assert!(
            [pairs[i].0, values[i].into(), moved[i]]
                .iter()
                .all(|found| found.distance(value) < 1e-5)
        );
        for found in [pairs[i].1, matrices[i]] {
            assert!(
                found
                    .as_flattened()
                    .iter()
                    .zip(matrix.as_flattened())
                    .all(|(a, b)| (a - b).abs() < 1e-5)
            );
        }
    }
    Ok(())
}

#[test]
#[ignore = "needs what .ci/drivers installs"]
fn an_element_with_no_result_keeps_its_value_and_is_reported_once() -> Result<(), Error> {
    let gpu = gpu();
    let (squares, mut maybe) =
        (gpu.upload(&[4.0, -1.0, 16.0, -2.0])?, gpu.upload(&[Some(7.0); 4])?);
    sim::root_gpu(&gpu, &squares, &mut maybe)?;
    assert_eq!(gpu.download(&maybe)?, [Some(2.0), None, Some(4.0), None]);

    let (mut roots, mut whole) = (gpu.upload(&[7.0; 4])?, gpu.upload(&[7; 3])?);
    sim::root_gpu(&gpu, &squares, &mut roots)?;
    sim::share_gpu(&gpu, Splat(12), &gpu.upload(&[-5, 1, 0])?, &mut whole)?;
    assert_eq!(gpu.download(&roots).map(drop), elements("root", Fault::NoResult, 2, 1));
    assert_eq!(
        (gpu.download(&roots)?, gpu.download(&whole)?),
        (vec![2.0, 7.0, 4.0, 7.0], vec![-2, 12, 7])
    );
    sim::share_gpu(&gpu, Splat(12), &gpu.upload(&[-5, 1, 0])?, &mut whole)?;
    assert_eq!(gpu.finish(), elements("share", Fault::Panic, 1, 2));
    Ok(())
}

#[test]
#[ignore = "needs what .ci/drivers installs"]
fn an_index_past_the_end_is_an_error() -> Result<(), Error> {
    let gpu = gpu();
    let (mut table, indices) =
        (gpu.upload(&[1.0, 2.0, 3.0])?, gpu.upload(&[2_u32, 3, 0, u32::MAX])?);
    let mut out = gpu.upload(&[7.0; 4])?;
    sim::pick_gpu(&gpu, &table, &indices, &mut out)?;
    assert_eq!(gpu.finish(), elements("pick", Fault::Panic, 2, 1));
    assert_eq!(gpu.download(&out)?, [3.0, 7.0, 1.0, 7.0]);
    sim::pick_or_gpu(&gpu, &table, &indices, &mut out)?;
    assert_eq!(gpu.download(&out)?, [3.0, -1.0, 1.0, -1.0]);
    sim::same_gpu(&gpu, Gather::new(&table, &indices), &mut out)?;
    assert_eq!(gpu.finish(), elements("same", Fault::IndexOutOfRange, 2, 1));
    sim::same_gpu(&gpu, &out, Scatter::add(&mut table, &indices))?;
    assert_eq!(gpu.finish(), elements("same", Fault::IndexOutOfRange, 2, 1));
    assert_eq!(gpu.download(&table)?, [2.0, 2.0, 6.0]);
    Ok(())
}

#[test]
#[ignore = "needs what .ci/drivers installs"]
fn a_scatter_stores_the_last_and_adds_all() -> Result<(), Error> {
    let (gpu, mut rng) = (gpu(), fastrand::Rng::with_seed(1));
    let table = Vec::from_iter((0..50_u8).map(|i| Direction::new(i.into(), 1.0, -f32::from(i))));
    let mut pairs = || Vec::from_iter((0..5000).map(|_| [rng.u16(..50), rng.u16(..40)]));
    let (from, to, mut stored, mut added) = (pairs(), pairs(), table.clone(), table.clone());
    for (from, to) in from.iter().zip(&to) {
        for (value, &index) in sim::swapped(from.map(|i| table[usize::from(i)])).into_iter().zip(to)
        {
            stored[usize::from(index)] = value;
            added[usize::from(index)] += value;
        }
    }
    let (source, from, indices) = (gpu.upload(&table)?, gpu.upload(&from)?, gpu.upload(&to)?);
    let (mut stores, mut adds) = (gpu.upload(&table)?, gpu.upload(&table)?);
    // The claims of this call must not count in the next.
    sim::swapped_gpu(
        &gpu,
        Gather::new(&source, &indices),
        Scatter::store(&mut gpu.upload(&table)?, &from),
    )?;
    sim::swapped_gpu(&gpu, Gather::new(&source, &from), Scatter::store(&mut stores, &indices))?;
    sim::swapped_gpu(&gpu, Gather::new(&source, &from), Scatter::add(&mut adds, &indices))?;
    assert_eq!((gpu.download(&stores)?, gpu.download(&adds)?), (stored, added));

    let (cells, mut counts) = (gpu.upload(&[1_u8, 1, 0, 1])?, gpu.zeroed::<u32>(3)?);
    sim::count_gpu(&gpu, Splat(0), Scatter::add(&mut counts, &cells))?;
    let mut roots = gpu.zeroed::<f32>(2)?;
    sim::root_gpu(&gpu, &gpu.upload(&[1.0, 4.0, 16.0, -1.0])?, Scatter::store(&mut roots, &cells))?;
    assert_eq!((gpu.download(&counts)?, gpu.download(&roots)?), (vec![1, 3, 0], vec![4.0, 2.0]));
    Ok(())
}

#[test]
#[ignore = "needs what .ci/drivers installs"]
fn reductions_take_any_length_in_several_rows_of_workgroups() -> Result<(), Error> {
    let gpu = with_limits(wgpu::Limits {
        max_compute_workgroups_per_dimension: 70,
        ..Default::default()
    });
    let (mut sum, mut least, mut greatest) =
        (gpu.upload(&[[9.0; 2]])?, gpu.zeroed(1)?, gpu.zeroed(1)?);
    for len in [1, 127, 128, 129, 8961, 600_001, 0] {
        let mut rng = fastrand::Rng::with_seed(len);
        let values = Vec::from_iter((0..len).map(|_| rng.i16(-900..1100) as f32 / 7.0));
        sim::both_gpu(
            &gpu,
            &gpu.upload(&values)?,
            (Least(&mut least), Sum(&mut sum), Greatest(&mut greatest)),
        )?;
        let first =
            |best: Option<f32>| Some((values.iter().position(|&x| Some(x) == best)?, best?));
        assert_eq!(gpu.download(&least)?, [first(values.iter().copied().reduce(f32::min))]);
        assert_eq!(gpu.download(&greatest)?, [first(values.iter().copied().reduce(f32::max))]);
        let (exact, [once, twice]) =
            (values.iter().copied().map(f64::from).sum::<f64>(), gpu.download(&sum)?[0]);
        assert!(
            (f64::from(once) - exact).abs() <= 1e-6 * exact.abs() + 1e-3 && twice == 2.0 * once,
            "{len}"
        );
    }
    let edges = gpu.upload(&[f32::NAN, 0.0, -0.0, f32::INFINITY, -f32::NAN])?;
    sim::same_gpu(&gpu, &edges, Least(&mut least))?;
    sim::same_gpu(&gpu, &edges, Greatest(&mut greatest))?;
    assert_eq!(
        (gpu.download(&least)?[0], gpu.download(&greatest)?[0]),
        (Some((1, 0.0)), Some((3, f32::INFINITY)))
    );
    let mut total = gpu.zeroed::<f32>(1)?;
    sim::root_gpu(&gpu, &gpu.upload(&[4.0, -1.0, 16.0])?, Sum(&mut total))?;
    assert_eq!(gpu.download(&total)?, [6.0]);

    let too_many = sim::same_gpu(&gpu, Splat(1.0), &mut gpu.zeroed::<f32>(700_000)?);
    assert_eq!(
        too_many,
        Err(Error::TooLarge { what: "elements", needed: 700_000, limit: 70 * 70 * 128 })
    );
    Ok(())
}

#[test]
#[ignore = "needs what .ci/drivers installs"]
fn each_mistake_names_its_cause() -> Result<(), Error> {
    let limits = wgpu::Limits {
        max_storage_buffer_binding_size: 4096,
        max_storage_buffers_per_shader_stage: 2,
        ..Default::default()
    };
    let small = with_limits(limits);
    let (three, mut two) = (small.upload(&[1.0; 3])?, small.upload(&[1.0; 2])?);
    assert_eq!(
        sim::same_gpu(&small, &three, &mut two),
        Err(Error::LengthMismatch { expected: 2, found: 3 })
    );
    assert_eq!(
        sim::same_gpu(&small, &three, Sum(&mut two)),
        Err(Error::LengthMismatch { expected: 1, found: 2 })
    );
    assert_eq!(small.write(&mut two, &[1.0]), Err(Error::LengthMismatch { expected: 2, found: 1 }));
    assert_eq!(sim::same_gpu(&gpu(), Splat(1.0), &mut two), Err(Error::ForeignBuffer));
    for len in [1025, usize::MAX] {
        assert!(matches!(
            small.zeroed::<f32>(len),
            Err(Error::TooLarge { what: "bytes in one buffer", limit: 4096, .. })
        ));
    }
    let picked = sim::pick_gpu(&small, &three, Splat(0), &mut two);
    assert_eq!(picked, Err(Error::TooLarge { what: "buffers in one call", needed: 3, limit: 2 }));
    assert_eq!(small.download(&two)?, [1.0; 2]);

    small.device().destroy();
    let _ = sim::same_gpu(&small, Splat(1.0), &mut two);
    assert_eq!(small.download(&two), Err(Error::DeviceLost));
    assert_eq!(small.finish(), Err(Error::DeviceLost));
    assert_eq!(
        small.upload(&[1.0_f32]).and_then(|new| small.download(&new)),
        Err(Error::DeviceLost)
    );
    Ok(())
}

#[test]
#[ignore = "needs what .ci/drivers installs"]
fn threads_share_a_device() {
    let gpu = &gpu();
    let count_up = |step: f32| -> Result<Vec<Point<f32>>, Error> {
        let mut points = gpu.upload(&[Point::ORIGIN; 3])?;
        for _ in 0..50 {
            sim::moved_gpu(
                gpu,
                Splat(Motor::from_translation([step, 0.0, 0.0])),
                InPlace,
                &mut points,
            )?;
        }
        gpu.download(&points)
    };
    std::thread::scope(|scope| {
        for step in [1.0, 2.0, 4.0] {
            scope.spawn(move || {
                assert_eq!(count_up(step), Ok(vec![Point::new(50.0 * step, 0.0, 0.0); 3]))
            });
        }
    });
}

#[test]
#[ignore = "needs what .ci/drivers installs"]
fn a_buffer_is_lent_to_a_render_pass() -> Result<(), Error> {
    let (gpu, format) = (gpu(), wgpu::TextureFormat::R8Uint);
    let mut corners =
        gpu.upload(&[[9.0, -1.0], [13.0, -1.0], [9.0, 3.0]].map(|[x, y]| Point::new(x, y, 0.5)))?;
    sim::moved_gpu(&gpu, Splat(Motor::from_translation([-10.0, 0.0, 0.0])), InPlace, &mut corners)?;

    let (device, source) = (
        gpu.device(),
        "@vertex fn v(@location(0) p: vec3f) -> @builtin(position) vec4f { return vec4f(p, 1.0); }
        @fragment fn f() -> @location(0) u32 { return 42u; }",
    );
    let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor {
        label: None,
        source: wgpu::ShaderSource::Wgsl(source.into()),
    });
    let attributes = &wgpu::vertex_attr_array![0 => Float32x3];
    let layout = wgpu::VertexBufferLayout {
        array_stride: Buffer::<Point<f32>>::STRIDE,
        step_mode: Default::default(),
        attributes,
    };
    let pipeline = device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: None,
        layout: None,
        vertex: wgpu::VertexState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            buffers: &[Some(layout)],
        },
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            targets: &[Some(format.into())],
        }),
        primitive: Default::default(),
        depth_stencil: None,
        multisample: Default::default(),
        multiview_mask: None,
        cache: None,
    });
    let (size, usage) = (
        wgpu::Extent3d::default(),
        wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::COPY_SRC,
    );
    let dimension = wgpu::TextureDimension::D2;
    let texture = device.create_texture(&wgpu::TextureDescriptor {
        label: None,
        size,
        mip_level_count: 1,
        sample_count: 1,
        dimension,
        format,
        usage,
        view_formats: &[],
    });
    let (view, mut encoder) = (
        &texture.create_view(&Default::default()),
        device.create_command_encoder(&Default::default()),
    );
    let target = wgpu::RenderPassColorAttachment {
        view,
        depth_slice: None,
        resolve_target: None,
        ops: Default::default(),
    };
    let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &[Some(target)],
        ..Default::default()
    });
    pass.set_pipeline(&pipeline);
    pass.set_vertex_buffer(0, corners.raw().slice(..));
    pass.draw(0..3, 0..1);
    drop(pass);
    let pixel = gpu.zeroed::<u32>(1)?;
    encoder.copy_texture_to_buffer(
        texture.as_image_copy(),
        wgpu::TexelCopyBufferInfo { buffer: pixel.raw(), layout: Default::default() },
        size,
    );
    gpu.queue().submit([encoder.finish()]);
    assert_eq!(gpu.download(&pixel)?, [42]);
    Ok(())
}

#[test]
#[ignore = "needs what .ci/drivers installs"]
fn what_a_device_cannot_compute_is_an_error_and_never_a_wrong_value() -> Result<(), Error> {
    let gpu = gpu();
    let fitting = (1, u64::MAX - 1, 0.1_f32, usize::MAX, -7_isize);
    let (high, low) = ((usize::MAX, 0, 0.0, 0, 0), (0, 0, 0.0, 0, isize::MIN));
    let mut counters = gpu.upload(&[fitting, high, low])?;
    sim::advance_gpu(&gpu, &mut counters)?;
    assert_eq!(gpu.finish(), elements("advance", Fault::WideInteger, 2, 1));
    assert_eq!(gpu.download(&counters)?, [(2, u64::MAX - 1, 0.1, usize::MAX, -6), high, low]);

    sim::share_gpu(&gpu, Splat(i32::MIN), &gpu.upload(&[1, -1])?, &mut gpu.zeroed::<i32>(2)?)?;
    assert_eq!(gpu.finish(), elements("share", Fault::Panic, 1, 1));

    let mut total = gpu.zeroed::<f32>(1)?;
    sim::total_gpu(&gpu, Splat(1.0), &gpu.upload(&[1.0; 60_000])?, &mut total)?;
    assert_eq!(gpu.download(&total)?, [60_001.0]);
    sim::total_gpu(&gpu, Splat(1.0), &gpu.upload(&[1.0; 100_000])?, &mut total)?;
    match gpu.download(&total) {
        Ok(found) => assert_eq!(found, [100_001.0]),
        error => assert_eq!(error.map(drop), elements("total", Fault::LongLoop, 1, 0)),
    }
    Ok(())
}
