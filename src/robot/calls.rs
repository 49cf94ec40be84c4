//! Each call of a batch as an [`Algorithm`], which takes and gives plain numbers.

use super::dynamics::{Contact, Cue, Dynamics};
use super::kinematics::{Chain, Kinematics};
use super::lanes::Algorithm;
use super::memory::{Broadcast, Memory};
use super::model::Model;
use super::reach::Reacher;
use super::spatial::StoredWrench;
use super::stride;
use super::verdict::Verdict;
use crate::batch::Float;

/// Declares a struct of what a call needs besides its tables, and runs `$body` as its algorithm.
macro_rules! call {
    (
        $Name:ident($($field:ident: $Field:ty),*), $I:literal in, $O:literal out, $updated:literal updated:
        |$inputs:pat_param, $outputs:pat_param, $memory:ident, $verdict:ident| $body:block
    ) => {
        #[derive(Clone, Copy)]
        pub(super) struct $Name<'a, T>($(pub $Field),*);

        impl<T: Float> Algorithm<T, $I, $O> for $Name<'_, T> {
            const UPDATED: usize = $updated;

            #[inline(always)]
            fn run<V: Broadcast<T>>(
                self,
                $inputs: [&[V]; $I],
                $outputs: [&mut [V]; $O],
                $memory: Memory<V>,
                $verdict: &mut Verdict<V>,
            ) {
                let Self($($field),*) = self;
                $body
            }
        }
    };
}

#[inline(always)]
fn sixes<V>(numbers: &[V]) -> &[[V; 6]] {
    numbers.as_chunks().0
}

#[inline(always)]
fn groups<V, const N: usize>(numbers: &mut [V]) -> &mut [[V; N]] {
    numbers.as_chunks_mut().0
}

call!(Integrate(model: &'a Model<T>, time: T), 1 in, 1 out, 1 updated:
|[velocities], [positions], _memory, verdict| {
    stride::integrate(model.floating, positions, (velocities, V::broadcast(time)), verdict);
});

call!(Difference(model: &'a Model<T>), 2 in, 1 out, 0 updated:
|ends, [velocities], _memory, verdict| {
    stride::difference(model.floating, ends, velocities, verdict);
});

call!(Jacobian(chain: &'a Chain<T>), 1 in, 2 out, 0 updated:
|[positions], [pose, columns], memory, verdict| {
    let found = chain.pose(positions, groups::<V, 6>(columns), memory, verdict);
    groups::<V, 8>(pose)[0] = found.into();
});

call!(LocalJacobian(tree: &'a Kinematics<T>, link: usize), 1 in, 2 out, 0 updated:
|[positions], [pose, columns], memory, verdict| {
    let found = tree.local_jacobian(link, positions, groups::<V, 6>(columns), memory, verdict);
    groups::<V, 8>(pose)[0] = found.into();
});

call!(Poses(tree: &'a Kinematics<T>), 1 in, 2 out, 0 updated:
|[positions], [poses, twists], memory, verdict| {
    tree.poses(positions, groups::<V, 8>(poses), groups::<V, 6>(twists), memory, verdict);
});

call!(Reach(reacher: &'a Reacher<'a, T>), 1 in, 2 out, 1 updated:
|[targets], [positions, distance], memory, verdict| {
    distance[0] = reacher.run(targets.as_chunks::<8>().0, positions, memory, verdict);
});

call!(LinkMotions(bodies: &'a Dynamics<T>), 2 in, 2 out, 0 updated:
|state, [twists, drifts], memory, verdict| {
    bodies.link_motions(state, [groups::<V, 6>(twists), groups(drifts)], memory, verdict);
});

// Each output that is not asked for is empty.
call!(Sums(bodies: &'a Dynamics<T>), 2 in, 5 out, 0 updated:
|state, [center, columns, momentum, kinetic, potential], memory, verdict| {
    let totals = bodies.totals(state, groups::<V, 3>(columns), memory, verdict);
    groups(center).fill(totals.center);
    groups::<V, 6>(momentum).fill(StoredWrench::store(totals.momentum));
    kinetic.fill(totals.kinetic);
    potential.fill(totals.potential);
});

call!(Torques(bodies: &'a Dynamics<T>), 4 in, 1 out, 0 updated:
|[state @ .., outside], [torques], memory, verdict| {
    bodies.torques(state, sixes(outside), torques, memory, verdict);
});

call!(MassMatrix(bodies: &'a Dynamics<T>), 1 in, 1 out, 0 updated:
|[positions], [matrix], memory, verdict| {
    bodies.mass_matrix(positions, matrix, memory, verdict);
});

call!(Accelerations(bodies: &'a Dynamics<T>), 4 in, 1 out, 0 updated:
|[state @ .., outside], [accelerations], memory, verdict| {
    bodies.accelerations(state, sixes(outside), accelerations, memory, verdict);
});

call!(TorqueDerivatives(bodies: &'a Dynamics<T>), 4 in, 3 out, 0 updated:
|[state @ .., outside], matrices, memory, verdict| {
    bodies.torque_derivatives(state, sixes(outside), matrices, memory, verdict);
});

call!(AccelerationDerivatives(bodies: &'a Dynamics<T>), 4 in, 3 out, 0 updated:
|[state @ .., outside], matrices, memory, verdict| {
    bodies.acceleration_derivatives(state, sixes(outside), matrices, memory, verdict);
});

call!(Hold(bodies: &'a Dynamics<T>, held: (Cue, &'a [Contact<T>])), 4 in, 2 out, 0 updated:
|[state @ .., outside], [rates, reactions], memory, verdict| {
    bodies.hold(held, state, sixes(outside), (rates, groups(reactions)), memory, verdict);
});
