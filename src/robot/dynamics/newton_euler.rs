//! Inverse dynamics: twists pass outwards, and the wrenches that they take pass inwards.

use super::super::memory::{Broadcast, Memory, broadcast};
use super::super::spatial::{Placement, StoredWrench, along, bracket, inwards, outwards, sum};
use super::super::verdict::Verdict;
use super::{Body, Dynamics, Gait, SLIDE, TURN};
use crate::Real;
use crate::pga3::Twist;

/// A body's twist and the rate at which that changes, in its own frame.
pub(super) type Movement<V> = [[V; 6]; 2];

impl<T: Real> Dynamics<T> {
    #[inline(always)]
    pub fn torques<V: Broadcast<T>, W: StoredWrench<V>>(
        &self,
        [positions, velocities, accelerations]: [&[V]; 3],
        outside: &[W],
        torques: &mut [V],
        mut memory: Memory<V>,
        verdict: &mut Verdict<V>,
    ) {
        let frames = self.frames(positions, &mut memory, verdict);
        let wrenches = self.wrenches(frames, velocities, accelerations, outside, &mut memory);
        for (i, torque) in torques.iter_mut().enumerate() {
            *torque = V::broadcast(self.armature[i]) * accelerations[i];
        }
        self.add_shares(frames, wrenches, torques);
    }

    /// Each link's twist, and its rate while no velocity changes, in the link's own frame.
    #[inline(always)]
    pub fn link_motions<V: Broadcast<T>, W: From<[V; 6]>>(
        &self,
        [positions, velocities]: [&[V]; 2],
        [twists, drifts]: [&mut [W]; 2],
        mut memory: Memory<V>,
        verdict: &mut Verdict<V>,
    ) {
        let frames = self.frames(positions, &mut memory, verdict);
        let movements = self.movements(frames, velocities, &[], [T::zero(); 3], &mut memory);
        for (link, (twist, drift)) in twists.iter_mut().zip(drifts).enumerate() {
            let [first, second] = self.of_link(link, movements);
            (*twist, *drift) = (first.into(), second.into());
        }
    }

    /// The movement of a link, in its own frame.
    #[inline(always)]
    pub(super) fn of_link<V: Broadcast<T>>(
        &self,
        link: usize,
        movements: &[Movement<V>],
    ) -> Movement<V> {
        let (Some(body), frame) = self.mounts[link] else { return [[V::from_integer(0); 6]; 2] };
        let (frame, [twist, change]) =
            (Placement::from(broadcast::<T, V, 12>(frame)), movements[body]);
        [inwards(&frame, twist), inwards(&frame, change)]
    }

    /// Empty `accelerations` are zero. `gravity` acts as if the world accelerated upwards.
    #[inline(always)]
    pub(super) fn movements<'a, V: Broadcast<T>>(
        &self,
        frames: &[[V; 12]],
        velocities: &[V],
        accelerations: &[V],
        gravity: [T; 3],
        memory: &mut Memory<'a, V>,
    ) -> &'a [Movement<V>] {
        let movements = memory.arrays::<6>(2 * self.bodies.len()).as_chunks_mut().0;
        let of_world = lifted(gravity);
        for (i, (body, frame)) in self.bodies.iter().zip(frames).enumerate() {
            let [twist, change] = match body.parent {
                Some(parent) => movements[parent],
                None => of_world,
            };
            let frame = Placement::from(*frame);
            let inherited = [inwards(&frame, twist), inwards(&frame, change)];
            movements[i] = match body.gait {
                Gait::Turns => body.moved_along(TURN, inherited, velocities, accelerations),
                Gait::Slides => body.moved_along(SLIDE, inherited, velocities, accelerations),
                Gait::Floats => body.moved_freely(inherited, velocities, accelerations),
            };
        }
        movements
    }

    /// The wrench that each body alone needs from its joints, in its own frame.
    #[inline(always)]
    pub(super) fn wrenches<'a, V: Broadcast<T>, W: StoredWrench<V>>(
        &self,
        frames: &[[V; 12]],
        velocities: &[V],
        accelerations: &[V],
        outside: &[W],
        memory: &mut Memory<'a, V>,
    ) -> &'a mut [[V; 6]] {
        let wrenches = memory.arrays::<6>(self.bodies.len());
        let movements =
            self.movements(frames, velocities, accelerations, self.gravity, &mut memory.rest());
        for ((out, body), &[twist, change]) in wrenches.iter_mut().zip(&self.bodies).zip(movements)
        {
            *out = body.inertia().wrench(Twist::from(twist), Twist::from(change)).to_torque_force();
        }
        for (link, wrench) in outside.iter().enumerate() {
            let Some((body, help)) = self.on_body(link, wrench.load().to_torque_force()) else {
                continue;
            };
            for (needed, help) in wrenches[body].iter_mut().zip(help) {
                *needed = *needed - help;
            }
        }
        wrenches
    }

    /// The body of a link, and a wrench of the link's frame in that body's.
    #[inline(always)]
    pub(super) fn on_body<V: Broadcast<T>>(
        &self,
        link: usize,
        wrench: [V; 6],
    ) -> Option<(usize, [V; 6])> {
        let (body, frame) = self.mounts[link];
        Some((body?, outwards(&Placement::from(broadcast::<T, V, 12>(frame)), wrench)))
    }

    /// Passes the `wrenches` inwards, and adds to the `torques` what each joint bears.
    #[inline(always)]
    pub(super) fn add_shares<V: Broadcast<T>>(
        &self,
        frames: &[[V; 12]],
        wrenches: &mut [[V; 6]],
        torques: &mut [V],
    ) {
        for (i, (body, frame)) in self.bodies.iter().zip(frames).enumerate().rev() {
            if let Some(parent) = body.parent {
                wrenches[parent] =
                    sum(wrenches[parent], outwards(&Placement::from(*frame), wrenches[i]));
            }
            for column in &self.columns[body.columns.clone()] {
                torques[column.velocity] = torques[column.velocity] + column.share(&wrenches[i]);
            }
        }
    }
}

/// The movement of a world that accelerates against `gravity`.
#[inline(always)]
pub(super) fn lifted<T: Real, V: Broadcast<T>>(gravity: [T; 3]) -> Movement<V> {
    let ([x, y, z], zero) = (broadcast::<T, V, 3>(gravity), V::from_integer(0));
    [[zero; 6], [zero, zero, zero, -x, -y, -z]]
}

impl<T: Real> Body<T> {
    /// The parent's movement in this body's frame, and the joint's own along `axis`.
    #[inline(always)]
    fn moved_along<V: Broadcast<T>>(
        &self,
        axis: usize,
        [mut twist, change]: Movement<V>,
        velocities: &[V],
        accelerations: &[V],
    ) -> Movement<V> {
        let rate = self.drive.rate(velocities);
        let mut change = sum(change, bracket(twist, along(axis, rate)));
        twist[axis] = twist[axis] + rate;
        if !accelerations.is_empty() {
            change[axis] = change[axis] + self.drive.rate(accelerations);
        }
        [twist, change]
    }

    #[inline(always)]
    fn moved_freely<V: Broadcast<T>>(
        &self,
        [twist, change]: Movement<V>,
        velocities: &[V],
        accelerations: &[V],
    ) -> Movement<V> {
        let first = self.drive.velocity / 6;
        let own = velocities.as_chunks().0[first];
        let mut change = sum(change, bracket(twist, own));
        if let Some(&rates) = accelerations.as_chunks().0.get(first) {
            change = sum(change, rates);
        }
        [sum(twist, own), change]
    }
}
