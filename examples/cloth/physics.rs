//! Position-based dynamics in small steps: move each particle, and then pull the links back to length.

use clifford_algebra::batch::{Gather, InstructionSet, Limited, Scatter, Splat};
use clifford_algebra::pga3::{self, Direction};
use clifford_algebra::{Error, fuse};

pub use kernels::{DAMPING, FLOOR, GRAVITY, Particle, STIFFNESS, Sphere, step_batch};

#[fuse(pga3, gpu)]
pub mod kernels {
    use clifford_algebra::pga3::*;

    pub const GRAVITY: f32 = 9.81;
    pub const FLOOR: f32 = 0.0;
    /// The share of its velocity that a particle keeps in each step.
    pub const DAMPING: f32 = 0.998;
    /// The share of its error that a link mends in each step. More would overshoot, as links act at once.
    pub const STIFFNESS: f32 = 0.45;

    #[derive(Clone, Copy, Debug)]
    pub struct Particle {
        pub position: Point<f32>,
        /// Zero if it is pinned.
        pub inverse_mass: f32,
        pub previous: Point<f32>,
        /// The steps in which it has touched a sphere.
        pub contacts: u32,
    }

    #[derive(Clone, Copy, Debug)]
    pub struct Sphere {
        pub center: Point<f32>,
        pub radius: f32,
    }

    /// Applies and clears the `pull` of its links, and moves it on.
    pub fn step(particle: &mut Particle, pull: &mut Direction<f32>, spheres: &[Sphere], dt: f32) {
        let start = particle.position + *pull;
        let fall = if particle.inverse_mass > 0.0 { GRAVITY * dt * dt } else { 0.0 };
        let mut position = start + (start - particle.previous) * DAMPING;
        position.y = (position.y - fall).max(FLOOR);
        let mut touches = false;
        for sphere in spheres {
            let away = position - sphere.center;
            let square = away.length_squared();
            if square < sphere.radius * sphere.radius && square > 0.0 {
                position = sphere.center + away * (sphere.radius / square.sqrt());
                touches = true;
            }
        }
        particle.contacts = particle.contacts.wrapping_add(touches.into());
        (particle.previous, particle.position, *pull) = (start, position, Direction::ZERO);
    }

    /// How a link would move its two ends.
    pub fn link([a, b]: [Particle; 2], rest: f32) -> [Direction<f32>; 2] {
        let along = b.position - a.position;
        let length = along.length_squared().sqrt();
        let share =
            STIFFNESS * (length - rest) / (length * (a.inverse_mass + b.inverse_mass)).max(1e-9);
        [along * (share * a.inverse_mass), along * (-share * b.inverse_mass)]
    }
}

pub struct Cloth {
    /// A `Gather` is fastest from structs that lie whole.
    pub particles: Vec<Particle>,
    pulls: Vec<Direction<f32>>,
    pub links: Vec<[u32; 2]>,
    pub rests: Vec<f32>,
    limit: InstructionSet,
}

impl Cloth {
    /// The links have the lengths that the particles give them.
    pub fn new(particles: &[Particle], links: Vec<[u32; 2]>, limit: InstructionSet) -> Self {
        let length = |&[a, b]: &[u32; 2]| {
            particles[a as usize].position.distance(particles[b as usize].position)
        };
        let (rests, pulls) =
            (links.iter().map(length).collect(), vec![Direction::ZERO; particles.len()]);
        Self { particles: particles.into(), pulls, links, rests, limit }
    }

    pub fn move_particles(&mut self, spheres: &[Sphere], dt: f32) -> Result<(), Error> {
        step_batch(Limited(&mut self.particles, self.limit), &mut self.pulls, spheres, Splat(dt))
    }

    pub fn pull_links(&mut self) -> Result<(), Error> {
        let (ends, pulls) = (
            Gather::new(&self.particles, &self.links)?,
            Scatter::add(&mut self.pulls, &self.links)?,
        );
        kernels::link_batch(ends, &self.rests, Limited(pulls, self.limit))
    }

    pub fn step(&mut self, spheres: &[Sphere], dt: f32) -> Result<(), Error> {
        self.move_particles(spheres, dt)?;
        self.pull_links()
    }
}
