//! The same steps on a GPU.

use clifford_algebra::gpu::{Error, Gather, Gpu, Scatter, Splat};
use clifford_algebra::pga3::Direction;

use crate::physics::{Cloth, Particle, Sphere, kernels};

/// The particles of a cloth that has not moved yet, after so many `steps`.
pub fn drop_cloth(
    gpu: &Gpu,
    cloth: &Cloth,
    spheres: &[Sphere],
    dt: f32,
    steps: u32,
) -> Result<Vec<Particle>, Error> {
    let (mut particles, spheres) = (gpu.upload(&cloth.particles)?, gpu.upload(spheres)?);
    let (links, rests) = (gpu.upload(&cloth.links)?, gpu.upload(&cloth.rests)?);
    let mut pulls = gpu.zeroed::<Direction<f32>>(particles.len())?;
    for _ in 0..steps {
        kernels::step_gpu(gpu, &mut particles, &mut pulls, &spheres, Splat(dt))?;
        kernels::link_gpu(
            gpu,
            Gather::new(&particles, &links),
            &rests,
            Scatter::add(&mut pulls, &links),
        )?;
    }
    gpu.download(&particles)
}
