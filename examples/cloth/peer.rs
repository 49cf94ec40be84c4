//! The same physics in glam, on its vectors of one register each.

use glam::{Vec3A, Vec4};

use crate::physics::{self, DAMPING, FLOOR, GRAVITY, STIFFNESS, Sphere};

pub struct Particle {
    pub position: Vec3A,
    previous: Vec3A,
    pull: Vec3A,
    inverse_mass: f32,
    pub contacts: u32,
}

pub struct Cloth {
    pub particles: Vec<Particle>,
    links: Vec<([u32; 2], f32)>,
    /// The center and then the radius.
    spheres: Vec<Vec4>,
}

impl Cloth {
    /// A copy of one that has not moved yet.
    pub fn new(cloth: &physics::Cloth, spheres: &[Sphere]) -> Self {
        let particle = |x: &physics::Particle| {
            let [position, previous] =
                [x.position, x.previous].map(|point| Vec3A::from_array(point.into()));
            Particle {
                position,
                previous,
                pull: Vec3A::ZERO,
                inverse_mass: x.inverse_mass,
                contacts: x.contacts,
            }
        };
        Self {
            particles: cloth.particles.iter().map(particle).collect(),
            links: cloth.links.iter().copied().zip(cloth.rests.iter().copied()).collect(),
            spheres: spheres
                .iter()
                .map(|x| Vec3A::from_array(x.center.into()).extend(x.radius))
                .collect(),
        }
    }

    pub fn move_particles(&mut self, dt: f32) {
        let (fall, floor) = (Vec3A::Y * (GRAVITY * dt * dt), Vec3A::NEG_INFINITY.with_y(FLOOR));
        for particle in &mut self.particles {
            let start = particle.position + particle.pull;
            let fall = if particle.inverse_mass > 0.0 { fall } else { Vec3A::ZERO };
            let mut position = (start + (start - particle.previous) * DAMPING - fall).max(floor);
            let mut touches = false;
            for &sphere in &self.spheres {
                let (center, radius) = (Vec3A::from_vec4(sphere), sphere.w);
                let away = position - center;
                let square = away.length_squared();
                if square < radius * radius && square > 0.0 {
                    position = center + away * (radius / square.sqrt());
                    touches = true;
                }
            }
            particle.contacts = particle.contacts.wrapping_add(touches.into());
            (particle.previous, particle.position, particle.pull) = (start, position, Vec3A::ZERO);
        }
    }

    pub fn pull_links(&mut self) {
        for &([a, b], rest) in &self.links {
            let (first, second) = (&self.particles[a as usize], &self.particles[b as usize]);
            let (along, weights) =
                (second.position - first.position, [first.inverse_mass, second.inverse_mass]);
            let length = along.length();
            let share =
                STIFFNESS * (length - rest) / (length * (weights[0] + weights[1])).max(1e-9);
            self.particles[a as usize].pull += along * (share * weights[0]);
            self.particles[b as usize].pull -= along * (share * weights[1]);
        }
    }

    pub fn step(&mut self, dt: f32) {
        self.move_particles(dt);
        self.pull_links();
    }
}
