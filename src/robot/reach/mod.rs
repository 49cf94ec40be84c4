//! Inverse kinematics within joint limits, by damped least squares.
//!
//! Lengths are measured in the reach of the robot, so the search is the same in any unit. When it
//! stalls, it begins again at a random point near the start, and each time twice as far out. Every
//! choice is made for each lane by itself, so a result does not depend on its neighbours.

mod request;

use alloc::vec::Vec;
use core::f64::consts::PI;

use clifford_core::generated::Elementary;

use super::definite;
use super::error::Error;
use super::kinematics::Kinematics;
use super::memory::{Broadcast, Memory, broadcast, rounded};
use super::spatial::{
    FreePose, dot, inner, is_finite, normalized, plus_times, scaled, sum, take_times, translation,
};
use super::tree::Robot;
use super::verdict::{Cause, Verdict};
use crate::Real;
use crate::pga3::{self, Motor, Rotor, Twist};

pub use request::{Goal, MAX_GOALS, Search};

/// Where a driven joint may go.
#[derive(Clone, Copy, Debug)]
pub(super) struct Room<T> {
    limits: [T; 2],
    slides: bool,
}

pub(super) fn rooms<T: Real>(robot: &Robot) -> Vec<Room<T>> {
    let driven = robot.joints().iter().filter(|joint| joint.is_driven()).zip(robot.driven_joints());
    let room = |slides, limits| Room { limits: rounded(limits), slides };
    driven.map(|(joint, own)| room(joint.slides(), [own.lower, own.upper])).collect()
}

/// A bound on what a search adds to the [`Memory`] of kinematics.
pub(super) fn memory(positions: usize) -> usize {
    const ROWS: usize = 6 * MAX_GOALS;
    (2 * ROWS + 12) * positions + ROWS * (ROWS + 6)
}

#[derive(Clone, Copy)]
pub(super) struct Reacher<'a, T> {
    kinematics: &'a Kinematics<T>,
    floating: usize,
    rooms: &'a [Room<T>],
    goals: &'a [Goal<T>],
    search: Search<T>,
}

/// What stays the same during a search.
struct Gauges<'a, V> {
    targets: &'a [[V; 8]],
    /// For each goal, the weights of its angle and of its distance.
    weights: &'a [[V; 2]],
    /// For each velocity: 1 for a turn, the reach for a slide, and 0 if no goal needs it.
    units: &'a [V],
}

/// Positions, and the weighted misses there with their slopes.
struct Attempt<'a, V> {
    positions: &'a mut [V],
    /// Six for each goal, in its link's frame.
    misses: &'a mut [V],
    /// For each velocity, how fast it lessens those.
    slopes: &'a mut [V],
}

impl<'a, T: Real> Reacher<'a, T> {
    pub fn new(
        kinematics: &'a Kinematics<T>,
        (floating, rooms): (usize, &'a [Room<T>]),
        goals: &'a [Goal<T>],
        search: Search<T>,
    ) -> Result<Self, Error> {
        if goals.len() > MAX_GOALS {
            return Err(Error::TooMany { what: "goals", found: goals.len(), limit: MAX_GOALS });
        }
        if !search.tolerance.is_finite() {
            return Err(Error::NotFinite("tolerance"));
        }
        for goal in goals {
            kinematics.check_link(goal.link)?;
            if !goal.weights.iter().flatten().all(|weight| weight.is_finite()) {
                return Err(Error::NotFinite("goals"));
            }
        }
        Ok(Self { kinematics, floating, rooms, goals, search })
    }

    /// Whether a search that has left this `distance` has failed.
    pub fn has_missed(&self, distance: T) -> bool {
        !(self.search.takes_nearest || distance <= self.search.tolerance)
    }

    /// Returns the distance that is left. `positions` change only where the search has not failed.
    #[inline(always)]
    pub fn run<V: Broadcast<T>, P: Copy + Into<[V; 8]>>(
        &self,
        targets: &[P],
        positions: &mut [V],
        mut memory: Memory<V>,
        verdict: &mut Verdict<V>,
    ) -> V {
        let (zero, one, far) = (V::from_integer(0), V::from_integer(1), V::max_value());
        verdict.note(!is_finite(positions), Cause::Positions);
        if self.goals.is_empty() {
            return zero;
        }
        let (start, best) = (memory.numbers(positions.len()), memory.numbers(positions.len()));
        start.copy_from_slice(positions);
        for (position, room) in start[7 * self.floating..].iter_mut().zip(self.rooms) {
            *position = clamp(*position, broadcast(room.limits));
        }
        best.copy_from_slice(start);
        let gauges = self.gauges(targets, start, &mut memory, verdict);
        let (current, mut trial) = (self.attempt(&mut memory), self.attempt(&mut memory));
        trial.positions.copy_from_slice(start);

        let (mut is_over, mut is_reached) = (!verdict.is_clear(), V::mask(false));
        let (mut is_fresh, mut least, mut distance) = (V::mask(true), far, far);
        let [mut cost, mut mark, mut damping, mut waited, mut radius] = [zero; 5];
        // A descent that may not begin again goes on while it gains anything at all.
        let progress =
            if self.search.restarts { V::number(0.9) } else { one - V::sqrt(V::epsilon()) };
        for step in 0..=self.search.budget {
            let (found, left) = self.evaluate(&gauges, &mut trial, memory.rest());
            let arrives = !is_over & V::less_or_equal(left, V::broadcast(self.search.tolerance));
            let is_best = arrives | (!is_over & V::less(found, least));
            take(best, trial.positions, is_best);
            (least, distance) =
                (V::select(is_best, found, least), V::select(is_best, left, distance));
            (is_reached, is_over) = (is_reached | arrives, is_over | arrives);

            let is_better = is_fresh | V::less(found, cost);
            let gains = is_fresh | V::less(found, mark * progress);
            cost = V::select(is_better, found, cost);
            (mark, waited) = (V::select(gains, found, mark), V::select(gains, zero, waited + one));
            damping = damping * V::select(is_better, V::number(0.4), V::number(6.0));
            damping = V::select(is_fresh, V::number(0.1), V::max(damping, V::number(1e-3)));
            let is_near = V::less(radius, V::number(0.5));
            is_fresh = V::less(V::select(is_near, V::number(20.0), V::number(5.0)), waited);
            is_over = is_over | (is_fresh & V::mask(!self.search.restarts));
            if !V::any(!is_over) {
                break;
            }

            take(current.positions, trial.positions, is_better);
            take(current.misses, trial.misses, is_better);
            take(current.slopes, trial.slopes, is_better);
            // Damping that shrinks with the cost keeps convergence quadratic.
            self.descend(&gauges, &current, &mut trial, damping * cost, memory.rest());
            if V::any(is_fresh) {
                let first = V::max(V::sqrt(least), V::number(1e-3));
                radius = V::select(is_fresh, V::max(radius, first) * V::number(2.0), radius);
                self.scatter(&gauges, (start, radius, step), trial.positions, is_fresh);
            }
        }
        let is_taken = is_reached | V::mask(self.search.takes_nearest);
        take(positions, best, is_taken & verdict.is_clear());
        distance
    }

    #[inline(always)]
    fn width(&self) -> usize {
        6 * self.floating + self.rooms.len()
    }

    #[inline(always)]
    fn attempt<'b, V>(&self, memory: &mut Memory<'b, V>) -> Attempt<'b, V> {
        let rows = 6 * self.goals.len();
        Attempt {
            positions: memory.numbers(self.width() + self.floating),
            misses: memory.numbers(rows),
            slopes: memory.numbers(rows * self.width()),
        }
    }

    #[inline(always)]
    fn gauges<'b, V: Broadcast<T>, P: Copy + Into<[V; 8]>>(
        &self,
        given: &[P],
        start: &[V],
        memory: &mut Memory<'b, V>,
        verdict: &mut Verdict<V>,
    ) -> Gauges<'b, V> {
        let (zero, one, count) = (V::from_integer(0), V::from_integer(1), self.goals.len());
        let (targets, weights) = (memory.arrays::<8>(count), memory.arrays::<2>(count));
        let (units, mut rest) = (memory.numbers(self.width()), memory.rest());
        let (columns, mut reach) = (rest.arrays::<6>(self.width()), zero);
        units.fill(zero);
        for ((goal, target), &given) in self.goals.iter().zip(&mut *targets).zip(given) {
            *target = normalized(given.into());
            verdict.note(!is_finite(target), Cause::Targets);
            reach = V::max(reach, self.kinematics.lever(goal.link, start, units));
            if goal.parts()[1] {
                let pose =
                    self.kinematics.local_jacobian(goal.link, start, columns, rest.rest(), verdict);
                let to = translation(Motor::from(*target));
                let way = plus_times(to, translation(pose), -one);
                // The second keeps the rounding of a far target from looking large.
                reach =
                    V::max(reach, V::sqrt(V::max(dot(way, way), dot(to, to) * V::number(1e-6))));
            }
        }
        let reach = V::select(V::less(zero, reach), reach, one);
        let (twists, driven) = units.split_at_mut(6 * self.floating);
        twists.as_chunks_mut().0.fill([one, one, one, reach, reach, reach]);
        for (unit, _) in driven.iter_mut().zip(self.rooms).filter(|(_, room)| room.slides) {
            *unit = *unit * reach;
        }

        let mut heaviest = V::min_positive_value();
        for (goal, weights) in self.goals.iter().zip(&mut *weights) {
            let [position, rotation] = match goal.weights {
                Some(given) => broadcast(given.map(T::abs)),
                None => [one, reach],
            };
            let [turns, slides] = goal.parts();
            *weights = [if turns { rotation } else { zero }, if slides { position } else { zero }];
            heaviest = V::max(heaviest, V::max(weights[0], weights[1] * reach));
        }
        for weight in weights.as_flattened_mut() {
            *weight = *weight / heaviest;
        }
        Gauges { targets, weights, units }
    }

    /// Fills in the misses and slopes at the positions of `attempt`. Returns the sum of the misses'
    /// squares, and their length without weights.
    #[inline(always)]
    fn evaluate<V: Broadcast<T>>(
        &self,
        gauges: &Gauges<V>,
        attempt: &mut Attempt<V>,
        mut memory: Memory<V>,
    ) -> (V, V) {
        let (zero, rows) = (V::from_integer(0), attempt.misses.len());
        let (columns, mut square) = (memory.arrays::<6>(self.width()), zero);
        for (place, goal) in self.goals.iter().enumerate() {
            // A trial that is not finite only fails.
            let (positions, unheeded) = (&*attempt.positions, &mut Verdict::new());
            let pose = self.kinematics.local_jacobian(
                goal.link,
                positions,
                columns,
                memory.rest(),
                unheeded,
            );
            let Twist { angular, linear } = miss(pose, Motor::from(gauges.targets[place]));
            let [turning, sliding] = gauges.weights[place];
            for (part, counts) in [angular, linear].into_iter().zip(goal.parts()) {
                if counts {
                    square = square + dot(part, part);
                }
            }
            let weighed = weigh(Twist { angular, linear }.into(), [turning, sliding]);
            attempt.misses[6 * place..][..6].copy_from_slice(&weighed);
            for (velocity, (&column, &unit)) in columns.iter().zip(gauges.units).enumerate() {
                let weighed = weigh(column, [turning * unit, sliding * unit]);
                attempt.slopes[velocity * rows + 6 * place..][..6].copy_from_slice(&weighed);
            }
        }
        (inner(attempt.misses, attempt.misses), V::sqrt(square))
    }

    /// One damped Newton step, to the positions of `trial`. A joint that would pass a limit stops
    /// there and loses its slopes, and the others make up for it.
    #[inline(always)]
    fn descend<V: Broadcast<T>>(
        &self,
        gauges: &Gauges<V>,
        current: &Attempt<V>,
        trial: &mut Attempt<V>,
        damping: V,
        mut memory: Memory<V>,
    ) {
        let (zero, rows, twists) = (V::from_integer(0), current.misses.len(), 6 * self.floating);
        let (matrix, pulls) = (memory.numbers(rows * rows), memory.numbers(rows));
        let damping = damping + V::epsilon() * V::from_integer(64);
        trial.positions.copy_from_slice(current.positions);
        trial.misses.copy_from_slice(current.misses);
        trial.slopes.copy_from_slice(current.slopes);
        let (poses, driven) = trial.positions.split_at_mut(7 * self.floating);
        let mut has_stopped = V::mask(true);
        while V::any(has_stopped) {
            for (i, row) in matrix.chunks_exact_mut(rows).enumerate() {
                row[..i].fill(zero);
                row[i] = damping;
                for slopes in trial.slopes.chunks_exact(rows) {
                    take_times(&mut row[..=i], slopes, -slopes[i]);
                }
            }
            pulls.copy_from_slice(trial.misses);
            definite::factor(matrix, rows);
            definite::solve(matrix, pulls);
            has_stopped = V::mask(false);
            for (joint, slopes) in trial.slopes[twists * rows..].chunks_exact_mut(rows).enumerate()
            {
                let (unit, from) = (gauges.units[twists + joint], driven[joint]);
                let (wanted, [lower, upper]) =
                    (from + inner(slopes, pulls) * unit, broadcast(self.rooms[joint].limits));
                let stops = V::less(wanted, lower) | V::less(upper, wanted);
                if V::any(stops) {
                    driven[joint] = V::select(stops, clamp(wanted, [lower, upper]), from);
                    take_times(
                        trial.misses,
                        slopes,
                        V::select(stops, (driven[joint] - from) / unit, zero),
                    );
                    for slope in slopes {
                        *slope = V::select(stops, zero, *slope);
                    }
                    has_stopped = has_stopped | stops;
                }
            }
        }
        let steps = memory.numbers(self.width());
        for (velocity, slopes) in trial.slopes.chunks_exact(rows).enumerate() {
            steps[velocity] = inner(slopes, pulls) * gauges.units[velocity];
        }
        for (pose, &step) in poses.as_chunks_mut::<7>().0.iter_mut().zip(steps.as_chunks().0) {
            *pose = nudged(FreePose::read(pose, &mut Verdict::new()), step.into()).numbers();
        }
        for (position, &step) in driven.iter_mut().zip(&steps[twists..]) {
            *position = *position + step;
        }
    }

    /// Draws the `positions` of these `lanes`, within `radius` units of `start`, from a `seed`.
    #[inline(always)]
    fn scatter<V: Broadcast<T>>(
        &self,
        gauges: &Gauges<V>,
        (start, radius, seed): (&[V], V, usize),
        positions: &mut [V],
        lanes: V::Mask,
    ) {
        let (mut rng, first) = (fastrand::Rng::with_seed(seed as u64), 7 * self.floating);
        take(&mut positions[..first], start, lanes);
        for (place, room) in (first..).zip(self.rooms) {
            let ([lower, upper], unit) =
                (broadcast(room.limits), gauges.units[place - self.floating]);
            let is_bounded = room.limits.iter().all(|limit| limit.is_finite());
            let way = unit * V::min(radius, V::number(if is_bounded { 1e6 } else { PI }));
            let (lower, upper): (V, V) =
                (V::max(lower, start[place] - way), V::min(upper, start[place] + way));
            let drawn = clamp(lower + (upper - lower) * V::number(rng.f64()), [lower, upper]);
            positions[place] = V::select(lanes, drawn, positions[place]);
        }
    }
}

/// The rotation vector and the displacement from `pose` to `target`, in the frame of `pose`.
#[inline(always)]
fn miss<V: Elementary>(pose: Motor<V>, target: Motor<V>) -> Twist<V> {
    let step = pga3::compose(pose.reverse(), target);
    let axis = [step.x, step.y, step.z];
    let sine = V::max(V::sqrt(dot(axis, axis)), V::min_positive_value());
    let half = V::copysign(V::atan2(sine, V::abs(step.w)) / sine, step.w);
    Twist { angular: scaled(axis, half + half), linear: translation(step) }
}

/// `pose` after a small `step` in its own frame. A search needs only the first order of that.
#[inline(always)]
fn nudged<V: Elementary>(pose: FreePose<V>, step: Twist<V>) -> FreePose<V> {
    let [x, y, z] = scaled(step.angular, V::number(0.5));
    let rotor = Rotor::from(normalized([x, y, z, V::from_integer(1)]));
    let (own, origin) = (FreePose { origin: step.linear, rotor }, [V::from_integer(0); 3]);
    let moved = pga3::compose(FreePose { origin, ..pose }.motor(), own.motor());
    FreePose {
        origin: sum(pose.origin, translation(moved)),
        rotor: Rotor::from([moved.x, moved.y, moved.z, moved.w]),
    }
}

#[inline(always)]
fn weigh<V: Elementary>(twist: [V; 6], [turning, sliding]: [V; 2]) -> [V; 6] {
    let Twist { angular, linear } = twist.into();
    Twist { angular: scaled(angular, turning), linear: scaled(linear, sliding) }.into()
}

/// Copies these `lanes` of `source`.
#[inline(always)]
fn take<V: Elementary>(numbers: &mut [V], source: &[V], lanes: V::Mask) {
    for (number, &new) in numbers.iter_mut().zip(source) {
        *number = V::select(lanes, new, *number);
    }
}

#[inline(always)]
fn clamp<V: Elementary>(position: V, [lower, upper]: [V; 2]) -> V {
    V::min(V::max(position, lower), upper)
}
