//! The mass matrix, by the composite rigid body algorithm.

use super::super::memory::{Broadcast, Memory, broadcast};
use super::super::spatial::{Placement, StoredWrench, outwards, sum};
use super::super::verdict::Verdict;
use super::Dynamics;
use crate::Real;
use crate::pga3::Twist;
use crate::pga3::moments::Moments;

impl<T: Real> Dynamics<T> {
    #[inline(always)]
    pub fn mass_matrix<V: Broadcast<T>>(
        &self,
        positions: &[V],
        matrix: &mut [V],
        mut memory: Memory<V>,
        verdict: &mut Verdict<V>,
    ) {
        let frames = self.frames(positions, &mut memory, verdict);
        self.composite_bodies(frames, matrix, &mut [], memory);
    }

    /// The factors of the mass matrix.
    #[inline(always)]
    pub(super) fn factors<'a, V: Broadcast<T>>(
        &self,
        frames: &[[V; 12]],
        memory: &mut Memory<'a, V>,
        verdict: &mut Verdict<V>,
    ) -> &'a [V] {
        let (matrix, mut rest) = (memory.numbers(self.width() * self.width()), memory.rest());
        let sizes = rest.numbers(self.width());
        self.composite_bodies(frames, matrix, sizes, rest);
        self.sparsity.factor(matrix, sizes, verdict);
        matrix
    }

    /// Forward dynamics, for algorithms that have the [`Self::factors`] anyway.
    #[inline(always)]
    pub(super) fn accelerations_by_factors<V: Broadcast<T>, W: StoredWrench<V>>(
        &self,
        (frames, factors): (&[[V; 12]], &[V]),
        [velocities, torques]: [&[V]; 2],
        outside: &[W],
        accelerations: &mut [V],
        mut memory: Memory<V>,
    ) {
        let wrenches = self.wrenches(frames, velocities, &[], outside, &mut memory);
        accelerations.fill(V::from_integer(0));
        self.add_shares(frames, wrenches, accelerations);
        for (left, &torque) in accelerations.iter_mut().zip(torques) {
            *left = torque - *left;
        }
        self.sparsity.solve(factors, accelerations);
    }

    /// Passes inwards, for each column, the momentum of all that it carries at unit speed. Its share
    /// at another column is their entry of the matrix.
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
        let (width, zero) = (self.width(), V::from_integer(0));
        let composites = memory.arrays::<10>(self.bodies.len());
        let momenta = memory.arrays::<6>(self.columns.len());
        for (composite, body) in composites.iter_mut().zip(&self.bodies) {
            *composite = broadcast(body.inertia);
        }
        matrix.fill(zero);
        sizes.fill(zero);
        for (i, &armature) in self.armature.iter().enumerate() {
            matrix[i * width + i] = V::broadcast(armature);
        }
        for (i, body) in self.bodies.iter().enumerate().rev() {
            let composite = Moments::from(composites[i]);
            for own in body.columns.clone().rev() {
                let column = &self.columns[own];
                let (row, multiplier) = (column.velocity, V::broadcast(column.multiplier));
                momenta[own] = composite
                    .momentum(Twist::from(broadcast::<T, V, 6>(column.unit)))
                    .to_torque_force();
                let diagonal = &mut matrix[row * width + row];
                *diagonal = *diagonal + column.share(&momenta[own]);
                let carried = self.columns[own + 1..body.end].iter().zip(&momenta[own + 1..]);
                for (other, momentum) in carried {
                    let (place, entry) = (other.velocity, column.share(momentum));
                    matrix[row * width + place] = matrix[row * width + place] + entry;
                    matrix[place * width + row] = matrix[place * width + row] + entry;
                }
                if let Some(size) = sizes.get_mut(row) {
                    let [[xx, _, _], [_, yy, _], [_, _, zz]] = composite.about_origin();
                    let own = if column.axis < 3 { xx + yy + zz } else { composite.mass };
                    *size = size.plus_product(&own, &(multiplier * multiplier));
                }
            }
            if let Some(parent) = body.parent {
                let frame = Placement::from(frames[i]);
                composites[parent] = sum(composites[parent], composite.outer(&frame).into());
                for momentum in &mut momenta[body.columns.start..body.end] {
                    *momentum = outwards(&frame, *momentum);
                }
            }
        }
    }
}
