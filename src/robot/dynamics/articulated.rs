//! Forward dynamics in linear time, by Featherstone's articulated body algorithm.
//!
//! That cannot tie a mimic joint to its leader. So it treats the joints of such a *team* as if their
//! accelerations were given. A sweep for each leader then finds the torques that all teams need when
//! that one accelerates, and this small matrix gives their true accelerations.

use clifford_core::generated::Elementary;

use super::super::definite::{self, noise};
use super::super::memory::{Broadcast, Memory, broadcast};
use super::super::spatial::{
    Placement, StoredWrench, dot, inner, inwards, outwards, plus_times, scaled, sum,
};
use super::super::verdict::{Cause, Verdict};
use super::{Dynamics, Gait, SLIDE, TURN};
use crate::Real;
use crate::pga3::moments::Moments;

/// The inertia of a body whose limbs give way: a symmetric map from accelerations to wrenches.
#[derive(Clone, Copy)]
struct Articulated<V>([[V; 6]; 6]);

impl<V: Elementary> Articulated<V> {
    /// Its columns are the momenta of the unit twists.
    #[inline(always)]
    fn rigid(inertia: Moments<V>) -> Self {
        let [mass, x, y, z, xx, xy, yy, xz, yz, zz] = inertia.into();
        let o = V::from_integer(0);
        Self::unpack([
            xx, xy, xz, o, -z, y, yy, yz, z, o, -x, zz, -y, x, o, mass, o, o, mass, o, mass,
        ])
    }

    /// From its upper triangle.
    #[inline(always)]
    fn unpack([a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u]: [V; 21]) -> Self {
        Self([
            [a, b, c, d, e, f],
            [b, g, h, i, j, k],
            [c, h, l, m, n, o],
            [d, i, m, p, q, r],
            [e, j, n, q, s, t],
            [f, k, o, r, t, u],
        ])
    }

    /// Its upper triangle. The compiler then drops the work for the lower one.
    #[inline(always)]
    fn pack(self) -> [V; 21] {
        let [[a, b, c, d, e, f], [_, g, h, i, j, k], [_, _, l, m, n, o], rest @ ..] = self.0;
        let [[.., p, q, r], [.., s, t], [.., u]] = rest;
        [a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u]
    }

    /// Moves each row, which is a wrench, to the outer frame, and makes it a column.
    #[inline(always)]
    fn turned_out(self, frame: &Placement<V>) -> Self {
        let [a, b, c, d, e, f] = self.0;
        let (a, b, c) = (outwards(frame, a), outwards(frame, b), outwards(frame, c));
        let (d, e, f) = (outwards(frame, d), outwards(frame, e), outwards(frame, f));
        let mut columns = self.0;
        for i in 0..6 {
            columns[i] = [a[i], b[i], c[i], d[i], e[i], f[i]];
        }
        Self(columns)
    }

    /// Lets it give way along `axis`. Returns its row there over the `pivot`, and the reciprocal of that.
    #[inline(always)]
    fn release(&mut self, axis: usize, pivot: V) -> [V; 7] {
        let (row, inverse) = (self.0[axis], V::from_integer(1) / pivot);
        let ([a, b, c, d, e, f], [r0, r1, r2, r3, r4, r5]) = (scaled(row, inverse), self.0);
        self.0 = [
            plus_times(r0, row, -a),
            plus_times(r1, row, -b),
            plus_times(r2, row, -c),
            plus_times(r3, row, -d),
            plus_times(r4, row, -e),
            plus_times(r5, row, -f),
        ];
        [a, b, c, d, e, f, inverse]
    }
}

/// What the sweeps work with.
struct Limbs<'a, V> {
    frames: &'a [[V; 12]],
    /// For each column, the result of [`Articulated::release`]. In a team it is the plain row.
    rows: &'a mut [[V; 7]],
}

impl<T: Real> Dynamics<T> {
    #[inline(always)]
    pub fn accelerations<V: Broadcast<T>, W: StoredWrench<V>>(
        &self,
        [positions, velocities, torques]: [&[V]; 3],
        outside: &[W],
        accelerations: &mut [V],
        mut memory: Memory<V>,
        verdict: &mut Verdict<V>,
    ) {
        let (teams, zero) = (self.leaders.len(), V::from_integer(0));
        let frames = self.frames(positions, &mut memory, verdict);
        let needed = self.wrenches(frames, velocities, &[], outside, &mut memory);
        let mut limbs = Limbs { frames, rows: memory.arrays(self.columns.len()) };
        let sizes = memory.numbers(teams);
        self.articulate(&mut limbs, sizes, memory.rest(), verdict);

        if teams > 0 {
            // A row for each leader that accelerates, and a last one for none.
            let table = memory.numbers((teams + 1) * teams);
            let wrenches = memory.arrays(self.bodies.len());
            for (round, row) in table.chunks_exact_mut(teams).enumerate() {
                for (team, &leader) in self.leaders.iter().enumerate() {
                    accelerations[leader] = V::number(f64::from(team == round));
                    row[team] = V::broadcast(self.armature[leader]) * accelerations[leader];
                }
                if round < teams {
                    wrenches.fill([zero; 6]);
                } else {
                    wrenches.copy_from_slice(needed);
                }
                let given = if round < teams { &[] } else { torques };
                self.sweep(&limbs, wrenches, given, accelerations, row);
            }
            let (matrix, left) = table.split_at_mut(teams * teams);
            definite::factor(matrix, teams);
            for (team, &leader) in self.leaders.iter().enumerate().rev() {
                let is_lost =
                    V::less_or_equal(matrix[team * (teams + 1)], noise::<V>() * sizes[team]);
                verdict.note(is_lost, Cause::Singular(leader));
                left[team] = torques[leader] - left[team];
            }
            definite::solve(matrix, left);
            for (&leader, &found) in self.leaders.iter().zip(&*left) {
                accelerations[leader] = found;
            }
        }
        self.sweep(&limbs, needed, torques, accelerations, sizes);
    }

    /// Passes articulated inertias inwards. `team_sizes` gets a bound on each team's terms.
    #[inline(always)]
    fn articulate<V: Broadcast<T>>(
        &self,
        limbs: &mut Limbs<V>,
        team_sizes: &mut [V],
        mut memory: Memory<V>,
        verdict: &mut Verdict<V>,
    ) {
        let (inertias, zero) = (memory.arrays::<21>(self.bodies.len()), V::from_integer(0));
        // For turning and for sliding, the size of the terms that have cancelled further out.
        let cancelled = memory.arrays::<2>(self.bodies.len());
        for (inertia, body) in inertias.iter_mut().zip(&self.bodies) {
            *inertia = Articulated::rigid(body.inertia()).pack();
        }
        cancelled.fill([zero; 2]);
        team_sizes.fill(zero);
        for (i, body) in self.bodies.iter().enumerate().rev() {
            let mut inertia = Articulated::unpack(inertias[i]);
            let rows = &inertia.0;
            let own = [rows[0][0] + rows[1][1] + rows[2][2], rows[3][3] + rows[4][4] + rows[5][5]];
            let sizes = [V::max(own[0], cancelled[i][0]), V::max(own[1], cancelled[i][1])];
            let (first, velocity) = (body.columns.start, body.drive.velocity);
            match (body.team, body.gait) {
                (Some(team), _) => {
                    let (row, size) = match body.gait {
                        Gait::Turns => (inertia.0[TURN], sizes[0]),
                        _ => (inertia.0[SLIDE], sizes[1]),
                    };
                    limbs.rows[first][..6].copy_from_slice(&row);
                    let multiplier = V::broadcast(body.drive.multiplier);
                    team_sizes[team] = team_sizes[team] + size * multiplier * multiplier;
                }
                (None, Gait::Turns) => {
                    limbs.rows[first] = self.release(&mut inertia, TURN, velocity, sizes, verdict);
                }
                (None, Gait::Slides) => {
                    limbs.rows[first] = self.release(&mut inertia, SLIDE, velocity, sizes, verdict);
                }
                (None, Gait::Floats) => {
                    let mut free = Articulated::unpack(inertias[i]);
                    for axis in (0..6).rev() {
                        limbs.rows[first + axis] =
                            self.release(&mut free, axis, velocity + axis, sizes, verdict);
                    }
                    continue;
                }
            }
            if let Some(parent) = body.parent {
                let frame = Placement::from(limbs.frames[i]);
                let passed =
                    Articulated::unpack(inertia.pack()).turned_out(&frame).turned_out(&frame);
                inertias[parent] = sum(inertias[parent], passed.pack());
                // A pivot that comes from a difference must stand out further.
                let [turning, sliding] = scaled(own, V::from_integer(16));
                let (turning, sliding) = (V::max(turning, sizes[0]), V::max(sliding, sizes[1]));
                let turning = V::max(turning, own[1] * dot(frame.origin, frame.origin));
                let before = cancelled[parent];
                cancelled[parent] = [V::max(before[0], turning), V::max(before[1], sliding)];
            }
        }
    }

    #[inline(always)]
    fn release<V: Broadcast<T>>(
        &self,
        inertia: &mut Articulated<V>,
        axis: usize,
        velocity: usize,
        sizes: [V; 2],
        verdict: &mut Verdict<V>,
    ) -> [V; 7] {
        let pivot = inertia.0[axis][axis] + V::broadcast(self.armature[velocity]);
        let is_lost = V::less_or_equal(pivot, noise::<V>() * sizes[axis / 3]);
        verdict.note(is_lost, Cause::Singular(velocity));
        inertia.release(axis, pivot)
    }

    /// Finds the `accelerations` of all but the leaders, whose own it reads there, and adds to
    /// `team_torques` what those need. Empty `torques` are zero. It uses up the `wrenches`, which
    /// are what each body needs while no joint accelerates.
    #[inline(always)]
    fn sweep<V: Broadcast<T>>(
        &self,
        limbs: &Limbs<V>,
        wrenches: &mut [[V; 6]],
        torques: &[V],
        accelerations: &mut [V],
        team_torques: &mut [V],
    ) {
        let zero = V::from_integer(0);
        for (i, body) in self.bodies.iter().enumerate().rev() {
            for own in body.columns.clone().rev() {
                let (column, [row @ .., inverse]) = (&self.columns[own], limbs.rows[own]);
                if let Some(team) = body.team {
                    wrenches[i] = plus_times(wrenches[i], row, body.drive.rate(accelerations));
                    team_torques[team] = team_torques[team] + column.share(&wrenches[i]);
                } else {
                    let given = if torques.is_empty() { zero } else { torques[column.velocity] };
                    let spare = given - wrenches[i][column.axis];
                    wrenches[i] = plus_times(wrenches[i], row, spare);
                    accelerations[column.velocity] = spare * inverse;
                }
            }
            if let Some(parent) = body.parent {
                let passed = outwards(&Placement::from(limbs.frames[i]), wrenches[i]);
                wrenches[parent] = sum(wrenches[parent], passed);
            }
        }
        let changes = wrenches;
        for (i, body) in self.bodies.iter().enumerate() {
            let mut change = match body.parent {
                Some(parent) => inwards(&Placement::from(limbs.frames[i]), changes[parent]),
                None => [zero; 6],
            };
            for own in body.columns.clone() {
                let column = &self.columns[own];
                let (dragged, rate) =
                    (inner(&limbs.rows[own][..6], &change), &mut accelerations[column.velocity]);
                if let Some(team) = body.team {
                    let multiplier = V::broadcast(column.multiplier);
                    team_torques[team] = team_torques[team].plus_product(&dragged, &multiplier);
                } else {
                    *rate = *rate - dragged;
                }
                change = plus_times(change, broadcast(column.unit), *rate);
            }
            changes[i] = change;
        }
    }
}
