//! Sums over the whole robot: its center of mass, its momentum and its energy.

use super::super::memory::{Broadcast, Memory, broadcast};
use super::super::spatial::{Placement, cross, dot, inner, plus_times, scaled, sum};
use super::super::verdict::Verdict;
use super::Dynamics;
use crate::Real;
use crate::pga3::moments::Moments;
use crate::pga3::{Twist, Wrench};

pub(in super::super) struct Totals<V> {
    pub center: [V; 3],
    /// About the center, along the world's axes.
    pub momentum: Wrench<V>,
    pub kinetic: V,
    pub potential: V,
}

impl<T: Real> Dynamics<T> {
    /// Empty `velocities` are zero. Unless `columns` is empty, it gets the center's velocity for
    /// each of those.
    #[inline(always)]
    pub fn totals<V: Broadcast<T>, D: Copy + From<[V; 3]> + Into<[V; 3]>>(
        &self,
        [positions, velocities]: [&[V]; 2],
        columns: &mut [D],
        mut memory: Memory<V>,
        verdict: &mut Verdict<V>,
    ) -> Totals<V> {
        let (count, zero) = (self.bodies.len(), V::from_integer(0));
        let frames = self.frames(positions, &mut memory, verdict);
        let origin = self.share_a_frame(frames);
        let (inertias, twists) = (memory.arrays::<10>(count), memory.arrays::<6>(count));
        let [mut mass, x, y, z, ..] = broadcast::<T, V, 10>(self.grounded);
        let mut moment = plus_times([x, y, z], origin, -mass);
        let (mut momentum, mut twice_kinetic) = ([zero; 6], zero);
        for (i, body) in self.bodies.iter().enumerate() {
            let inertia = body.inertia().outer(&Placement::from(frames[i]));
            inertias[i] = inertia.into();
            (mass, moment) = (mass + inertia.mass, sum(moment, inertia.moment));
            if !velocities.is_empty() {
                twists[i] = if let Some(parent) = body.parent { twists[parent] } else { [zero; 6] };
                for column in &self.columns[body.columns.clone()] {
                    let axis = column.twist(&frames[i]);
                    twists[i] = plus_times(twists[i], axis, velocities[column.velocity]);
                }
                let own = inertia.momentum(Twist::from(twists[i])).to_torque_force();
                (momentum, twice_kinetic) =
                    (sum(momentum, own), twice_kinetic + inner(&own, &twists[i]));
            }
        }
        for (&rate, &armature) in velocities.iter().zip(&self.armature) {
            twice_kinetic = twice_kinetic + V::broadcast(armature) * rate * rate;
        }

        let per_mass = V::from_integer(1) / mass;
        if !columns.is_empty() {
            columns.fill([zero; 3].into());
            for (i, body) in self.bodies.iter().enumerate().rev() {
                for column in &self.columns[body.columns.clone()] {
                    let axis = Twist::from(column.twist(&frames[i]));
                    let carried = Moments::from(inertias[i]).momentum(axis).force;
                    let out = &mut columns[column.velocity];
                    *out = plus_times((*out).into(), carried, per_mass).into();
                }
                if let Some(parent) = body.parent {
                    inertias[parent] = sum(inertias[parent], inertias[i]);
                }
            }
        }
        let (center, Wrench { force, torque }) =
            (scaled(moment, per_mass), Wrench::from_torque_force(momentum));
        Totals {
            center: sum(origin, center),
            momentum: Wrench { force, torque: sum(torque, cross(force, center)) },
            kinetic: twice_kinetic * V::number(0.5),
            potential: -dot(broadcast(self.gravity), plus_times(moment, origin, mass)),
        }
    }
}
