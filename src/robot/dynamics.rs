//! Torques, the mass matrix and accelerations.
//!
//! These are the recursive Newton-Euler and the composite rigid body algorithms. A *body* is a link
//! that moves, with all that is fixed to it. Each works in its own frame, whose z axis is that of
//! its joint, so a light link keeps its digits however far from the root it is.
//!
//! Accelerations come from the mass matrix. A recursion would be faster for very long chains, but
//! cannot tie a mimic joint to its leader.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::description::JointKind;
use super::drive::Drive;
use super::error::Error;
use super::memory::{Broadcast, Memory, broadcast, rounded};
use super::tree::Robot;
use crate::Real;
use crate::pga3::frame::{Placement, combination, sum};
use crate::pga3::moments::Moments;
use crate::pga3::{self, Inertia, Line, Motor, Rotor, Twist, Wrench};

/// The most driven joints for which the mass matrix and forward dynamics are computed.
pub const MAX_MATRIX_JOINTS: usize = 512;

#[derive(Clone, Debug)]
pub(super) struct Dynamics<T> {
    /// Depth first, so the bodies that one carries follow it.
    bodies: Vec<Body<T>>,
    /// For each link, its body and its frame there. The root's links have no body.
    mounts: Vec<(Option<usize>, [T; 12])>,
    driven: usize,
    unread_mass: Option<String>,
    pub gravity: [T; 3],
}

#[derive(Clone, Debug)]
struct Body<T> {
    parent: Option<usize>,
    /// The place after the last body that it carries.
    end: usize,
    /// Its frame in its parent's, with the joint at zero.
    home: [T; 12],
    slides: bool,
    drive: Drive<T>,
    inertia: [T; 10],
}

/// The driven joint at which the mass matrix is singular, and the lanes in which it is.
pub(super) struct Singular<Mask> {
    pub joint: usize,
    pub lanes: Mask,
}

impl<T: Real> Dynamics<T> {
    pub fn new(robot: &Robot) -> Self {
        let (mut bodies, mut inertias) = (Vec::new(), Vec::new());
        let mut mounts = vec![(None, Motor::<f64>::IDENTITY)];
        for ((parent, joint, drive), link) in robot.branches().zip(&robot.links()[1..]) {
            let (mut body, parent_pose) = mounts[parent];
            let mut pose = parent_pose * joint.origin;
            if let Some(drive) = drive {
                let onto_axis = Rotor::between([0.0, 0.0, 1.0], joint.axis);
                let onto_axis = Motor::from(onto_axis.expect("the axis has unit length"));
                bodies.push(Body {
                    parent: body,
                    end: bodies.len() + 1,
                    home: rounded(Placement::new(pose * onto_axis).into()),
                    slides: joint.kind == JointKind::Prismatic,
                    drive: drive.scaled(1.0),
                    inertia: [T::zero(); 10],
                });
                (body, pose) = (Some(inertias.len()), onto_axis.reverse());
                inertias.push(Inertia::ZERO);
            }
            if let Some(body) = body {
                inertias[body] += pose.transform_inertia(link.inertia);
            }
            mounts.push((body, pose));
        }
        for (i, inertia) in inertias.into_iter().enumerate().rev() {
            bodies[i].inertia = rounded(inertia.into());
            if let Some(parent) = bodies[i].parent {
                bodies[parent].end = bodies[parent].end.max(bodies[i].end);
            }
        }
        let mounts =
            mounts.into_iter().map(|(body, pose)| (body, rounded(Placement::new(pose).into())));
        Self {
            bodies,
            mounts: mounts.collect(),
            driven: robot.driven_joints().len(),
            unread_mass: robot.unread_mass.clone(),
            gravity: rounded([0.0, 0.0, -9.81]),
        }
    }

    /// Whether torques can be computed.
    #[inline]
    pub fn check_masses(&self) -> Result<(), Error> {
        self.unread_mass.as_ref().map_or(Ok(()), |why| Err(Error::Description(why.clone())))
    }

    /// Whether the mass matrix can be computed.
    #[inline]
    pub fn check_matrix(&self) -> Result<(), Error> {
        if self.driven > MAX_MATRIX_JOINTS {
            return Err(Error::TooManyJoints { found: self.driven, limit: MAX_MATRIX_JOINTS });
        }
        self.check_masses()
    }

    /// How many numbers of [`Memory`] a call takes.
    pub fn memory(&self) -> usize {
        // A frame and a phase, and two twists and a wrench, or else an inertia and a wrench.
        const EACH_BODY: usize = 12 + 2 + 18;
        let matrix = if self.driven > MAX_MATRIX_JOINTS { 0 } else { self.driven * self.driven };
        EACH_BODY * self.bodies.len() + matrix + self.driven
    }

    #[inline(always)]
    pub fn torques<V: Broadcast<T>, W: Load<V>>(
        &self,
        [positions, velocities, accelerations]: [&[V]; 3],
        outside: &[W],
        torques: &mut [V],
        mut memory: Memory<V>,
    ) {
        let frames = self.frames(positions, &mut memory);
        self.newton_euler(frames, velocities, Some(accelerations), outside, torques, memory);
    }

    #[inline(always)]
    pub fn mass_matrix<V: Broadcast<T>>(
        &self,
        positions: &[V],
        matrix: &mut [V],
        mut memory: Memory<V>,
    ) {
        let frames = self.frames(positions, &mut memory);
        self.composite_bodies(frames, matrix, &mut [], memory);
    }

    #[inline(always)]
    pub fn accelerations<V: Broadcast<T>, W: Load<V>>(
        &self,
        [positions, velocities, torques]: [&[V]; 3],
        outside: &[W],
        accelerations: &mut [V],
        mut memory: Memory<V>,
    ) -> Result<(), Singular<V::Mask>> {
        let frames = self.frames(positions, &mut memory);
        self.newton_euler(frames, velocities, None, outside, accelerations, memory.rest());
        for (left, &torque) in accelerations.iter_mut().zip(torques) {
            *left = torque - *left;
        }
        let (matrix, sizes) =
            (memory.numbers(self.driven * self.driven), memory.numbers(self.driven));
        self.composite_bodies(frames, matrix, sizes, memory);
        solve::<T, V>(matrix, sizes, accelerations)
    }

    /// Each body's frame in its parent's.
    #[inline(always)]
    fn frames<'a, V: Broadcast<T>>(
        &self,
        positions: &[V],
        memory: &mut Memory<'a, V>,
    ) -> &'a [[V; 12]] {
        let (phases, mut turns) = (memory.arrays(self.bodies.len()), 0);
        for body in &self.bodies {
            phases[turns][0] = body.drive.position(positions);
            turns += usize::from(!body.slides);
        }
        V::cos_sin_each(&mut phases[..turns]);

        let (frames, mut turns) = (memory.arrays(self.bodies.len()), 0);
        for (body, out) in self.bodies.iter().zip(&mut *frames) {
            let mut frame = Placement::from(broadcast::<T, V, 12>(body.home));
            let [x, y, z] = frame.axes;
            if body.slides {
                frame.origin =
                    sum(frame.origin, combination([z], [body.drive.position(positions)]));
            } else {
                let [cos, sin] = phases[turns];
                frame.axes = [combination([x, y], [cos, sin]), combination([y, x], [cos, -sin]), z];
                turns += 1;
            }
            *out = frame.into();
        }
        frames
    }

    /// Passes twists outwards, and then the wrenches that they take inwards.
    #[inline(always)]
    fn newton_euler<V: Broadcast<T>, W: Load<V>>(
        &self,
        frames: &[[V; 12]],
        velocities: &[V],
        accelerations: Option<&[V]>,
        outside: &[W],
        torques: &mut [V],
        mut memory: Memory<V>,
    ) {
        let (count, zero) = (self.bodies.len(), V::from_integer(0));
        let (twists, changes) = (memory.arrays::<6>(count), memory.arrays::<6>(count));
        let wrenches = memory.arrays::<6>(count);
        // Gravity acts as if the root accelerated upwards.
        let [x, y, z] = broadcast::<T, V, 3>(self.gravity);
        let of_root = ([zero; 6], [zero, zero, zero, -x, -y, -z]);
        for (i, body) in self.bodies.iter().enumerate() {
            let (twist, change) = match body.parent {
                Some(parent) => (twists[parent], changes[parent]),
                None => of_root,
            };
            let frame = Placement::from(frames[i]);
            let (mut twist, mut change) =
                (frame.inner_twist(twist.into()), frame.inner_twist(change.into()));
            let rate = body.drive.rate(velocities);
            let own = body.plus_motion([zero; 6].into(), rate);
            let bracket = pga3::carried(line(twist), line(own));
            change = Twist::from(sum::<V, 6>(change.into(), bracket.into()));
            twist = body.plus_motion(twist, rate);
            if let Some(accelerations) = accelerations {
                change = body.plus_motion(change, body.drive.rate(accelerations));
            }
            (twists[i], changes[i]) = (twist.into(), change.into());
            let inertia = Moments::from(broadcast::<T, V, 10>(body.inertia));
            wrenches[i] = inertia.wrench(twist, change).to_force_torque();
        }

        for (&wrench, &(body, frame)) in outside.iter().zip(&self.mounts) {
            let Some(body) = body else { continue };
            let frame = Placement::from(broadcast::<T, V, 12>(frame));
            let help = frame.outer_wrench(wrench.wrench()).to_force_torque();
            for (needed, help) in wrenches[body].iter_mut().zip(help) {
                *needed = *needed - help;
            }
        }

        torques.fill(zero);
        for (i, body) in self.bodies.iter().enumerate().rev() {
            let wrench = Wrench::from_force_torque(wrenches[i]);
            torques[body.drive.leader] = torques[body.drive.leader] + body.share(wrench);
            if let Some(parent) = body.parent {
                let passed = Placement::from(frames[i]).outer_wrench(wrench);
                wrenches[parent] = sum(wrenches[parent], passed.to_force_torque());
            }
        }
    }

    /// Passes inwards, for each joint, the momentum of all that it carries at unit speed. Its share
    /// at another joint is their entry of the matrix.
    ///
    /// Unless `sizes` is empty, it gets for each row a bound on the terms that went into it.
    #[inline(always)]
    fn composite_bodies<V: Broadcast<T>>(
        &self,
        frames: &[[V; 12]],
        matrix: &mut [V],
        sizes: &mut [V],
        mut memory: Memory<V>,
    ) {
        let (count, width, zero) = (self.bodies.len(), self.driven, V::from_integer(0));
        let (composites, momenta) = (memory.arrays::<10>(count), memory.arrays::<6>(count));
        for (composite, body) in composites.iter_mut().zip(&self.bodies) {
            *composite = broadcast(body.inertia);
        }
        matrix.fill(zero);
        sizes.fill(zero);
        for (i, body) in self.bodies.iter().enumerate().rev() {
            let (composite, frame) = (Moments::from(composites[i]), Placement::from(frames[i]));
            let (row, multiplier) = (body.drive.leader, V::broadcast(body.drive.multiplier));
            momenta[i] = composite
                .momentum(body.plus_motion([zero; 6].into(), multiplier))
                .to_force_torque();
            let diagonal = &mut matrix[row * width + row];
            *diagonal = *diagonal + body.share(Wrench::from_force_torque(momenta[i]));
            for (other, &momentum) in self.bodies[i + 1..body.end].iter().zip(&momenta[i + 1..]) {
                let (column, entry) =
                    (other.drive.leader, body.share(Wrench::from_force_torque(momentum)));
                matrix[row * width + column] = matrix[row * width + column] + entry;
                matrix[column * width + row] = matrix[column * width + row] + entry;
            }
            if let Some(size) = sizes.get_mut(row) {
                let [[xx, _, _], [_, yy, _], [_, _, zz]] = composite.about_origin();
                let own = if body.slides { composite.mass } else { xx + yy + zz };
                *size = size.plus_product(&own, &(multiplier * multiplier));
            }
            if let Some(parent) = body.parent {
                composites[parent] = sum(composites[parent], composite.outer(&frame).into());
                for momentum in &mut momenta[i..body.end] {
                    *momentum =
                        frame.outer_wrench(Wrench::from_force_torque(*momentum)).to_force_torque();
                }
            }
        }
    }
}

/// A wrench, or its force and then its torque as they lie in a batch.
pub(super) trait Load<V>: Copy {
    fn wrench(self) -> Wrench<V>;
}

impl<V: Copy> Load<V> for Wrench<V> {
    #[inline(always)]
    fn wrench(self) -> Self {
        self
    }
}

impl<V: Copy> Load<V> for [V; 6] {
    #[inline(always)]
    fn wrench(self) -> Wrench<V> {
        Wrench::from_force_torque(self)
    }
}

#[inline(always)]
fn line<V>(twist: Twist<V>) -> Line<V> {
    Line::from(<[V; 6]>::from(twist))
}

impl<T: Real> Body<T> {
    /// `twist`, and the joint's own motion at `rate`.
    #[inline(always)]
    fn plus_motion<V: Broadcast<T>>(&self, twist: Twist<V>, rate: V) -> Twist<V> {
        let Twist { angular: [x, y, z], linear: [mx, my, mz] } = twist;
        let (z, mz) = if self.slides { (z, mz + rate) } else { (z + rate, mz) };
        Twist { angular: [x, y, z], linear: [mx, my, mz] }
    }

    /// The part of `wrench` that the joint's leader bears.
    #[inline(always)]
    fn share<V: Broadcast<T>>(&self, wrench: Wrench<V>) -> V {
        let along = if self.slides { wrench.force[2] } else { wrench.torque[2] };
        along * V::broadcast(self.drive.multiplier)
    }
}

/// Replaces `right` by the solution of `matrix x = right`, eliminating from the last joint inwards.
/// It uses the lower triangle. A pivot that rounding could have made from its row's size is none.
#[inline(always)]
fn solve<T, V: Broadcast<T>>(
    matrix: &mut [V],
    sizes: &[V],
    right: &mut [V],
) -> Result<(), Singular<V::Mask>> {
    let (width, noise) = (right.len(), V::epsilon() * V::from_integer(16));
    for joint in (0..width).rev() {
        let (above, pivot_row) = matrix.split_at_mut(joint * width);
        let pivot = pivot_row[joint];
        let lanes = V::less_or_equal(pivot, noise * sizes[joint]);
        if V::any(lanes) {
            return Err(Singular { joint, lanes });
        }
        pivot_row[joint] = V::from_integer(1) / pivot;
        for i in 0..joint {
            let factor = pivot_row[i] * pivot_row[joint];
            for (entry, below) in above[i * width..][..=i].iter_mut().zip(&*pivot_row) {
                *entry = entry.minus_product(&factor, below);
            }
            right[i] = right[i].minus_product(&factor, &right[joint]);
        }
    }
    for joint in 0..width {
        let (row, mut left) = (&matrix[joint * width..][..=joint], right[joint]);
        for (entry, known) in row.iter().zip(&right[..joint]) {
            left = left.minus_product(entry, known);
        }
        right[joint] = left * row[joint];
    }
    Ok(())
}
