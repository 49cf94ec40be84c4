//! The algorithms over any scalar, which `clifford_urdf::robot!` runs on symbols. Not public API.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use clifford_core::generated::Elementary;

use super::error::Error;
use super::memory::{Broadcast, Memory, broadcast};
use super::model::Model;
use super::spatial::Placement;
use super::tree::{Freedom, Robot};
use super::verdict::Verdict;

/// Numbers, and whether they are a result.
pub type Answer<V> = (Vec<V>, <V as Elementary>::Mask);

/// A robot's constants, without the rounding of its file.
#[derive(Debug)]
pub struct Formulas {
    model: Model<f64>,
    /// For each link, its parent and the velocities of the joint that it hangs on.
    joints: Vec<(Option<usize>, Range<usize>)>,
}

impl Formulas {
    /// In each vector, a number is zero up to `tolerance` of the largest, and sizes so near are equal.
    pub fn new(robot: &Robot, gravity: Option<[f64; 3]>, tolerance: f64) -> Self {
        let mut model = Model::new(robot);
        model.kinematics.each_vector(&|numbers| tidy(numbers, tolerance));
        model.dynamics.each_vector(&|numbers| {
            let before = numbers.to_vec();
            tidy(numbers, tolerance);
            // A joint may feel only the least moment of a tensor, so each is measured against itself.
            for &moment in if numbers.len() == 6 { &[0, 2, 5][..] } else { &[] } {
                if (numbers[moment] - before[moment]).abs() > tolerance * before[moment] {
                    numbers[moment] = before[moment];
                }
            }
        });
        model.dynamics.gravity = gravity.unwrap_or(model.dynamics.gravity);
        let joints = robot.branches().map(|branch| match branch.freedom {
            Freedom::Fixed => (branch.parent, 0..0),
            Freedom::Driven(_, drive) => (branch.parent, drive.velocity..drive.velocity + 1),
            Freedom::Floating(place) => (branch.parent, 6 * place..6 * place + 6),
        });
        Self { model, joints: joints.collect() }
    }

    /// Whether there is dynamics.
    pub fn check_masses(&self) -> Result<(), Error> {
        self.model.dynamics.check_masses()
    }

    /// How many joints that move are on the way from one link to another.
    pub fn joints_between(&self, mut a: usize, mut b: usize) -> usize {
        let mut count = 0;
        while a != b {
            let (parent, velocities) = &self.joints[a.max(b)];
            count += usize::from(!velocities.is_empty());
            (a, b) = (a.min(b), parent.unwrap_or_default());
        }
        count
    }

    /// For each of the [`Self::twists`], its velocity and the links that it moves.
    pub fn columns(&self) -> Vec<(usize, Range<usize>)> {
        let of_link = |(link, (_, velocities)): (usize, &(_, Range<usize>))| {
            let carried = self.joints[link + 1..].iter().take_while(|below| below.0 >= Some(link));
            let end = link + 1 + carried.count();
            velocities.clone().map(move |velocity| (velocity, link..end))
        };
        self.joints.iter().enumerate().flat_map(of_link).collect()
    }

    fn run<V: Broadcast<f64>>(
        &self,
        len: usize,
        work: impl FnOnce(&mut [V], Memory<V>, &mut Verdict<V>),
    ) -> Answer<V> {
        let (zero, mut verdict) = (V::from_integer(0), Verdict::new());
        let mut numbers = vec![zero; len];
        work(&mut numbers, Memory(&mut vec![zero; self.model.memory()]), &mut verdict);
        (numbers, verdict.is_clear())
    }

    /// Eight numbers for each link.
    pub fn poses<V: Broadcast<f64>>(&self, positions: &[V]) -> Answer<V> {
        self.run(8 * self.model.links, |out, memory, verdict| {
            let poses = out.as_chunks_mut::<8>().0;
            self.model.kinematics.poses::<V, _, [V; 6]>(positions, poses, &mut [], memory, verdict);
        })
    }

    /// Six numbers for each way in which a link moves against its parent, in the world's frame.
    pub fn twists<V: Broadcast<f64>>(&self, positions: &[V]) -> Answer<V> {
        let ((poses, is_some), mut twists) = (self.poses(positions), Vec::new());
        for (link, &pose) in poses.as_chunks::<8>().0.iter().enumerate() {
            let mut columns = vec![[V::from_integer(0); 6]; self.model.velocities];
            self.model.kinematics.add_columns(link, pose.into(), &mut columns);
            twists.extend(columns[self.joints[link].1.clone()].as_flattened());
        }
        (twists, is_some)
    }

    /// Three numbers for each point of a link, in the world's frame.
    pub fn points<V: Broadcast<f64>>(
        &self,
        positions: &[V],
        points: impl ExactSizeIterator<Item = (usize, [f64; 3])>,
    ) -> Answer<V> {
        self.run(3 * points.len(), |out, mut memory, verdict| {
            let frames = self.model.dynamics.world_frames(positions, &mut memory, verdict);
            for (out, (link, point)) in out.as_chunks_mut().0.iter_mut().zip(points) {
                let (body, point) = self.model.dynamics.point_on_body(link, point);
                *out = broadcast(point);
                if let Some(frame) = body.map(|body| Placement::from(frames[body])) {
                    *out = frame.outer_point(*out);
                }
            }
        })
    }

    /// Of positions, velocities and accelerations.
    pub fn torques<V: Broadcast<f64>>(&self, state: [&[V]; 3]) -> Answer<V> {
        self.run(self.model.velocities, |out, memory, verdict| {
            self.model.dynamics.torques::<V, [V; 6]>(state, &[], out, memory, verdict);
        })
    }

    /// Of positions, velocities and torques.
    pub fn accelerations<V: Broadcast<f64>>(&self, state: [&[V]; 3]) -> Answer<V> {
        self.run(self.model.velocities, |out, memory, verdict| {
            self.model.dynamics.accelerations::<V, [V; 6]>(state, &[], out, memory, verdict);
        })
    }

    /// By rows.
    pub fn mass_matrix<V: Broadcast<f64>>(&self, positions: &[V]) -> Answer<V> {
        self.run(self.model.square(), |out, memory, verdict| {
            self.model.dynamics.mass_matrix(positions, out, memory, verdict);
        })
    }
}

fn tidy(numbers: &mut [f64], tolerance: f64) {
    let largest = numbers.iter().fold(0.0, |largest, x| x.abs().max(largest));
    let mut sizes = vec![0.0, 0.5, 1.0];
    for number in numbers {
        let size = sizes.iter().find(|size| (number.abs() - **size).abs() <= tolerance * largest);
        *number = size.map_or(*number, |size| size.copysign(*number));
        sizes.push(number.abs());
    }
}
