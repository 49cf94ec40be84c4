//! The exact derivatives of inverse and forward dynamics.
//!
//! This is the method of Singh, Russell and Wensing. A small step of a column `S` moves all that it
//! carries as one rigid body. Seen from there, only the parent's twist `v` and acceleration `a` have
//! changed, by brackets with `S`. All twists and wrenches are in one frame here, so an entry of a
//! matrix is one or two inner products.

use clifford_core::generated::Elementary;

use super::super::definite::PANEL;
use super::super::memory::{Broadcast, Memory};
use super::super::spatial::{
    Placement, StoredWrench, bracket, combination, cross, dot, inner, outwards, plus_times, sum,
};
use super::super::verdict::Verdict;
use super::newton_euler::lifted;
use super::{Dynamics, Gait};
use crate::Real;
use crate::pga3::moments::Moments;
use crate::pga3::{Twist, Wrench};

/// Sums over a body and all that it carries. They are 28 numbers in memory.
#[derive(Clone, Copy)]
struct Carried<V> {
    inertia: Moments<V>,
    /// How fast its tensor changes.
    tensor_rate: [[V; 3]; 3],
    momentum: Wrench<V>,
    /// What the motion takes, less what the outside gives.
    needed: Wrench<V>,
}

/// The places of those parts.
const RATE: usize = 10;
const MOMENTUM: usize = 16;
const NEEDED: usize = 22;

impl<V: Elementary> Carried<V> {
    #[inline(always)]
    fn new(inertia: Moments<V>, twist: Twist<V>, change: Twist<V>) -> Self {
        // Each point of the body moves at `linear + angular × point`.
        let (moment, tensor) = (inertia.moment, inertia.about_origin());
        let mut half = tensor;
        for k in 0..3 {
            half[k] = plus_times(cross(twist.angular, tensor[k]), moment, -twist.linear[k]);
            half[k][k] = half[k][k] + dot(moment, twist.linear);
        }
        let mut tensor_rate = half;
        for k in 0..3 {
            tensor_rate[k] = sum(half[k], [half[0][k], half[1][k], half[2][k]]);
        }
        let (momentum, needed) = (inertia.momentum(twist), inertia.wrench(twist, change));
        Self { inertia, tensor_rate, momentum, needed }
    }

    #[inline(always)]
    fn store(self, numbers: &mut [V; 28]) {
        let [[xx, ..], [xy, yy, _], [xz, yz, zz]] = self.tensor_rate;
        numbers[..RATE].copy_from_slice(&<[V; 10]>::from(self.inertia));
        numbers[RATE..MOMENTUM].copy_from_slice(&[xx, xy, yy, xz, yz, zz]);
        numbers[MOMENTUM..NEEDED].copy_from_slice(&self.momentum.to_torque_force());
        numbers[NEEDED..].copy_from_slice(&self.needed.to_torque_force());
    }

    #[inline(always)]
    fn load(numbers: &[V; 28]) -> Self {
        let (inertia, rest) = numbers.split_first_chunk::<RATE>().expect("it is longer");
        let rest = rest.as_chunks::<6>().0;
        let [xx, xy, yy, xz, yz, zz] = rest[0];
        Self {
            inertia: Moments::from(*inertia),
            tensor_rate: [[xx, xy, xz], [xy, yy, yz], [xz, yz, zz]],
            momentum: Wrench::from_torque_force(rest[1]),
            needed: Wrench::from_torque_force(rest[2]),
        }
    }

    /// The further wrench that it needs when every part gains this `twist` and this `change` of it.
    /// A uniform velocity takes none, so the twist's linear part does not count.
    #[inline(always)]
    fn response(&self, [x, y, z, ..]: [V; 6], change: [V; 6]) -> [V; 6] {
        let (spin, Wrench { force, torque }) = ([x, y, z], self.momentum);
        let coriolis = Wrench {
            torque: sum(combination(self.tensor_rate, spin), cross(spin, torque)),
            force: cross(spin, sum(force, force)),
        };
        sum(
            coriolis.to_torque_force(),
            self.inertia.momentum(Twist::from(change)).to_torque_force(),
        )
    }

    /// The transpose of [`Self::response`]: what its power on `twist` gains with the spin.
    #[inline(always)]
    fn spin_weights(&self, twist: [V; 6]) -> [V; 3] {
        let (Twist { angular, linear }, Wrench { force, torque }) = (twist.into(), self.momentum);
        let turning = sum(combination(self.tensor_rate, angular), cross(torque, angular));
        sum(turning, cross(sum(force, force), linear))
    }
}

/// For a column: its twist `S`; what the twist and the acceleration of all that it carries gain with
/// its position; and what that acceleration gains with its velocity.
type Gains<V> = [[V; 6]; 4];

impl<T: Real> Dynamics<T> {
    /// The derivatives of the torques by positions, velocities and accelerations.
    #[inline(always)]
    pub fn torque_derivatives<V: Broadcast<T>, W: StoredWrench<V>>(
        &self,
        [positions, velocities, accelerations]: [&[V]; 3],
        outside: &[W],
        matrices: [&mut [V]; 3],
        mut memory: Memory<V>,
        verdict: &mut Verdict<V>,
    ) {
        let frames = self.frames(positions, &mut memory, verdict);
        self.differentiate::<V, W, true>(
            frames,
            [velocities, accelerations],
            outside,
            matrices,
            memory,
        );
    }

    /// The derivatives of the accelerations by positions, velocities and torques.
    #[inline(always)]
    pub fn acceleration_derivatives<V: Broadcast<T>, W: StoredWrench<V>>(
        &self,
        [positions, velocities, torques]: [&[V]; 3],
        outside: &[W],
        [by_positions, by_velocities, by_torques]: [&mut [V]; 3],
        mut memory: Memory<V>,
        verdict: &mut Verdict<V>,
    ) {
        let frames = self.frames(positions, &mut memory, verdict);
        let factors = self.factors(frames, &mut memory, verdict);
        let accelerations = memory.numbers(self.width());
        let state = [velocities, torques];
        self.accelerations_by_factors(
            (frames, factors),
            state,
            outside,
            accelerations,
            memory.rest(),
        );
        let matrices = [&mut *by_positions, &mut *by_velocities, &mut []];
        self.differentiate::<V, W, false>(
            frames,
            [velocities, accelerations],
            outside,
            matrices,
            memory.rest(),
        );
        // Whatever a change would add to the torques, the accelerations must take away.
        by_torques.fill(V::from_integer(0));
        for entry in by_torques.iter_mut().step_by(self.width() + 1) {
            *entry = V::from_integer(-1);
        }
        let room = memory.numbers(PANEL * self.width());
        for matrix in [by_positions, by_velocities, by_torques] {
            self.sparsity.solve_square(factors, matrix, V::from_integer(-1), room);
        }
    }

    /// The third matrix is the mass matrix, and is only written with `MASSES`.
    #[inline(always)]
    fn differentiate<V: Broadcast<T>, W: StoredWrench<V>, const MASSES: bool>(
        &self,
        frames: &mut [[V; 12]],
        rates: [&[V]; 2],
        outside: &[W],
        [by_positions, by_velocities, masses]: [&mut [V]; 3],
        mut memory: Memory<V>,
    ) {
        let (width, zero) = (self.width(), V::from_integer(0));
        // Trees that stand apart do not act on each other, so each may have its own origin.
        for (frame, _) in frames.iter_mut().zip(&self.bodies).filter(|(_, of)| of.parent.is_none())
        {
            frame[9..].fill(zero);
        }
        self.share_a_frame(frames);
        let sums = memory.arrays::<28>(self.bodies.len());
        let gains = memory.arrays::<6>(4 * self.columns.len()).as_chunks_mut().0;
        self.pass_outwards(frames, rates, sums, gains, memory);
        for (link, wrench) in outside.iter().enumerate() {
            let Some((body, help)) = self.on_body(link, wrench.load().to_torque_force()) else {
                continue;
            };
            let help = outwards(&Placement::from(frames[body]), help);
            for (needed, help) in sums[body][NEEDED..].iter_mut().zip(help) {
                *needed = *needed - help;
            }
        }

        let [by_positions, by_velocities] =
            [&mut by_positions[..width * width], &mut by_velocities[..width * width]];
        by_positions.fill(zero);
        by_velocities.fill(zero);
        if MASSES {
            masses.fill(zero);
            for (i, &armature) in self.armature.iter().enumerate() {
                masses[i * width + i] = V::broadcast(armature);
            }
        }
        for (i, body) in self.bodies.iter().enumerate().rev() {
            let carried = Carried::load(&sums[i]);
            for own in body.columns.clone() {
                let (row, [twist, twist_gain, change_gain, rate_gain]) =
                    (self.columns[own].velocity, gains[own]);
                let momentum = carried.inertia.momentum(Twist::from(twist)).to_torque_force();
                let weights = carried.spin_weights(twist);
                let turned = Twist::from(twist).bracket_wrench(carried.needed).to_torque_force();
                let with_position = sum(carried.response(twist_gain, change_gain), turned);
                let with_velocity = carried.response(twist, rate_gain);
                for (other, column) in self.way_up(Some(body.columns.end - 1)) {
                    let [twist, twist_gain, change_gain, rate_gain] = &gains[other];
                    let (here, there) =
                        (row * width + column.velocity, column.velocity * width + row);
                    let entry = inner(&weights, &twist_gain[..3]) + inner(&momentum, change_gain);
                    by_positions[here] = by_positions[here] + entry;
                    let entry = inner(&weights, &twist[..3]) + inner(&momentum, rate_gain);
                    by_velocities[here] = by_velocities[here] + entry;
                    let mass = inner(&momentum, twist);
                    if MASSES {
                        masses[here] = masses[here] + mass;
                    }
                    if other < body.columns.start {
                        by_positions[there] = by_positions[there] + inner(&with_position, twist);
                        by_velocities[there] = by_velocities[there] + inner(&with_velocity, twist);
                        if MASSES {
                            masses[there] = masses[there] + mass;
                        }
                    }
                }
            }
            if let Some(parent) = body.parent {
                sums[parent] = sum(sums[parent], sums[i]);
            }
        }
    }

    /// Finds the [`Gains`] of each column, and the [`Carried`] of each body alone.
    #[inline(always)]
    fn pass_outwards<V: Broadcast<T>>(
        &self,
        frames: &[[V; 12]],
        [velocities, accelerations]: [&[V]; 2],
        sums: &mut [[V; 28]],
        gains: &mut [Gains<V>],
        mut memory: Memory<V>,
    ) {
        let movements = memory.arrays::<6>(2 * self.bodies.len()).as_chunks_mut().0;
        for (i, body) in self.bodies.iter().enumerate() {
            let [inherited, inherited_change] = match body.parent {
                Some(parent) => movements[parent],
                None => lifted(self.gravity),
            };
            let (mut twist, mut change) = (inherited, inherited_change);
            for own in body.columns.clone() {
                let column = &self.columns[own];
                let axis = column.twist(&frames[i]);
                let twist_gain = bracket(inherited, axis);
                let change_gain =
                    sum(bracket(inherited_change, axis), bracket(inherited, twist_gain));
                gains[own] = [axis, twist_gain, change_gain, sum(twist_gain, twist_gain)];
                twist = plus_times(twist, axis, velocities[column.velocity]);
                change = plus_times(change, twist_gain, velocities[column.velocity]);
                change = plus_times(change, axis, accelerations[column.velocity]);
            }
            if body.gait == Gait::Floats {
                // Its own motion carries its axes along too.
                for [axis, twist_gain, _, rate_gain] in &mut gains[body.columns.clone()] {
                    *rate_gain = sum(*twist_gain, bracket(twist, *axis));
                }
            }
            movements[i] = [twist, change];
            let inertia = body.inertia().outer(&Placement::from(frames[i]));
            Carried::new(inertia, twist.into(), change.into()).store(&mut sums[i]);
        }
    }
}
