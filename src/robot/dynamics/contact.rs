//! Forward dynamics and impacts, with links held in place.
//!
//! A contact has a row for each unit wrench that it can exert: the torques which that gives. The
//! rows are made orthonormal under the inverse mass matrix, which shows those that others imply.
//! The forces then come from the pseudo-inverse, so redundant contacts share the load.

use core::ops::Range;

use clifford_core::generated::Elementary;

use super::super::definite::noise;
use super::super::error::Error;
use super::super::memory::{Broadcast, Memory, broadcast};
use super::super::spatial::{
    Placement, StoredWrench, along, cross, inner, outwards, sum, take_times,
};
use super::super::verdict::Verdict;
use super::Dynamics;
use crate::Real;
use crate::pga3::{Point, Twist, Wrench};

/// The most equations that the contacts of one call may have: 3 for a point, and 6 for a link.
pub const MAX_CONTACT_ROWS: usize = 96;

/// Something that the world holds in place. It may push or pull, and nothing slips.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Contact<T> {
    /// The place of the link among [`Robot::links`](crate::robot::Robot::links).
    pub link: usize,
    /// The point that is held, in the link's frame, or `None` for the whole link.
    pub point: Option<Point<T>>,
}

impl<T> Contact<T> {
    /// Holds this `point` of a link, which can still turn about it, as a round foot does.
    pub fn point(link: usize, point: Point<T>) -> Self {
        Self { link, point: Some(point) }
    }

    /// Holds a whole link, such as a flat foot.
    pub fn link(link: usize) -> Self {
        Self { link, point: None }
    }

    /// Those of a wrench's six numbers that it can exert.
    fn axes(&self) -> Range<usize> {
        if self.point.is_some() { 3..6 } else { 0..6 }
    }
}

impl<T: Real> Contact<T> {
    /// A wrench at its point, in the link's frame.
    #[inline(always)]
    fn on_link<V: Broadcast<T>>(&self, at_point: [V; 6]) -> [V; 6] {
        let Some(point) = self.point else { return at_point };
        let force = Wrench::from_torque_force(at_point).force;
        Wrench { force, torque: cross(broadcast(point.into()), force) }.to_torque_force()
    }

    /// What the link's `twist` adds to the acceleration of its point.
    #[inline(always)]
    fn swerve<V: Broadcast<T>>(&self, twist: [V; 6]) -> [V; 6] {
        let (Twist { angular, linear }, zero) = (twist.into(), V::from_integer(0));
        let Some(point) = self.point else { return [zero; 6] };
        let velocity = sum(linear, cross(angular, broadcast(point.into())));
        Twist { angular: [zero; 3], linear: cross(angular, velocity) }.into()
    }
}

/// What the contacts answer to.
#[derive(Clone, Copy, PartialEq)]
pub(in super::super) enum Cue {
    /// They cancel accelerations, by forces.
    Torques,
    /// They cancel velocities, by impulses.
    Impact,
}

/// What the contacts add to the [`Memory`] of a robot with `width` velocities.
pub(super) fn memory(width: usize) -> usize {
    MAX_CONTACT_ROWS * (2 * MAX_CONTACT_ROWS + 2 * width + 4) + width
}

impl<T: Real> Dynamics<T> {
    pub fn check_contacts(&self, contacts: &[Contact<T>]) -> Result<(), Error> {
        let found = contacts.iter().map(|contact| contact.axes().len()).sum();
        if found > MAX_CONTACT_ROWS {
            return Err(Error::TooMany {
                what: "equations of contact",
                found,
                limit: MAX_CONTACT_ROWS,
            });
        }
        let mut numbers = contacts.iter().filter_map(|at| at.point).flat_map(<[T; 3]>::from);
        if numbers.any(|number| !number.is_finite()) {
            return Err(Error::NotFinite("contacts"));
        }
        self.check_matrix()
    }

    /// `rates` gets the accelerations, or the velocities after an impact, which reads no `torques`.
    #[inline(always)]
    pub fn hold<V: Broadcast<T>, W: StoredWrench<V>>(
        &self,
        (cue, contacts): (Cue, &[Contact<T>]),
        [positions, velocities, torques]: [&[V]; 3],
        outside: &[W],
        (rates, reactions): (&mut [V], &mut [W]),
        mut memory: Memory<V>,
        verdict: &mut Verdict<V>,
    ) {
        let (width, zero) = (self.width(), V::from_integer(0));
        reactions.fill(W::store(Wrench::from_torque_force([zero; 6])));
        if width == 0 {
            return;
        }
        let frames = self.frames(positions, &mut memory, verdict);
        let factors = self.factors(frames, &mut memory, verdict);
        match cue {
            Cue::Impact => rates.copy_from_slice(velocities),
            Cue::Torques => {
                let state = [velocities, torques];
                self.accelerations_by_factors(
                    (frames, factors),
                    state,
                    outside,
                    rates,
                    memory.rest(),
                );
            }
        }
        let count = contacts.iter().map(|contact| contact.axes().len()).sum();
        if count == 0 {
            return;
        }

        let movements = self.movements(frames, velocities, rates, [T::zero(); 3], &mut memory);
        let (rows, whitened) = (memory.numbers(count * width), memory.numbers(count * width));
        let (amounts, mut row) = (memory.numbers(count), 0);
        rows.fill(zero);
        for contact in contacts {
            let [twist, change] = self.of_link(contact.link, movements);
            let swerve = contact.swerve(twist);
            for axis in contact.axes() {
                let unit = contact.on_link(along(axis, V::from_integer(1)));
                amounts[row] = match cue {
                    Cue::Impact => -inner(&unit, &twist),
                    Cue::Torques => -inner(&unit, &change) - swerve[axis],
                };
                self.add_torques_of(
                    frames,
                    contact,
                    (unit, axis >= 3),
                    &mut rows[row * width..][..width],
                );
                row += 1;
            }
        }
        whitened.copy_from_slice(rows);
        for row in whitened.chunks_exact_mut(width) {
            self.sparsity.whiten(factors, row);
        }
        least_amounts(whitened, amounts, memory.rest());

        let gained = memory.numbers(width);
        gained.fill(zero);
        for (row, &amount) in rows.chunks_exact(width).zip(&*amounts) {
            take_times(gained, row, -amount);
        }
        self.sparsity.solve(factors, gained);
        take_times(rates, gained, V::from_integer(-1));
        let mut amounts = &*amounts;
        for (contact, reaction) in contacts.iter().zip(reactions) {
            let (mut at_point, own);
            (at_point, (own, amounts)) = ([zero; 6], amounts.split_at(contact.axes().len()));
            at_point[contact.axes()].copy_from_slice(own);
            *reaction = W::store(Wrench::from_torque_force(contact.on_link(at_point)));
        }
    }

    /// Adds the torques that a unit force or torque of a contact gives, as a `wrench` on its link.
    ///
    /// What rounding could have made is left out, or a point on a hinge's axis would hold the hinge.
    #[inline(always)]
    fn add_torques_of<V: Broadcast<T>>(
        &self,
        frames: &[[V; 12]],
        contact: &Contact<T>,
        (wrench, is_force): ([V; 6], bool),
        torques: &mut [V],
    ) {
        let Some((mut place, mut wrench)) = self.on_body(contact.link, wrench) else { return };
        let (zero, one) = (V::from_integer(0), V::from_integer(1));
        let mount = Placement::from(self.mounts[contact.link].1);
        let point = contact.point.map_or([T::zero(); 3], Into::into);
        let mut lever = V::broadcast(extent(mount.origin) + extent(point));
        loop {
            let sizes = if is_force { [lever, one] } else { [one, zero] };
            for column in &self.columns[self.bodies[place].columns.clone()] {
                let least = noise::<V>() * sizes[column.axis / 3];
                let is_noise = V::less_or_equal(V::abs(wrench[column.axis]), least);
                torques[column.velocity] =
                    torques[column.velocity] + V::select(is_noise, zero, column.share(&wrench));
            }
            let Some(parent) = self.bodies[place].parent else { return };
            let frame = Placement::from(frames[place]);
            (place, wrench, lever) =
                (parent, outwards(&frame, wrench), lever + extent(frame.origin));
        }
    }
}

/// A bound on the length of a vector.
#[inline(always)]
fn extent<V: Elementary>([x, y, z]: [V; 3]) -> V {
    V::abs(x) + V::abs(y) + V::abs(z)
}

/// Replaces `wanted` by the least `x` for which `Y Yᵀ x` is nearest to it. `rows` is `Y`, and is used up.
///
/// With `Y = Rᵀ Q` and `R = U Z`, where the rows of `Q` and `Z` are orthonormal or zero, and `R`, `U`
/// and `Z` are upper triangles, that is `Zᵀ U⁻¹ U⁻ᵀ Z wanted`. Solving with `R Rᵀ` would lose twice the
/// digits.
#[inline(always)]
fn least_amounts<V: Elementary>(rows: &mut [V], wanted: &mut [V], mut memory: Memory<V>) {
    let (count, zero, one) = (wanted.len(), V::from_integer(0), V::from_integer(1));
    let width = rows.len() / count;
    let (upper, lower) = (memory.numbers(count * count), memory.numbers(count * count));
    // Rows come in threes that have one unit, and each is measured against its three.
    let (sizes, middle, picks) =
        (memory.numbers(count), memory.numbers(count), memory.numbers(count));
    for (sizes, three) in sizes.as_chunks_mut().0.iter_mut().zip(rows.chunks_exact(3 * width)) {
        *sizes = [inner(three, three); 3];
    }
    for i in 0..count {
        picks[i] = pick(&rows[i * width..], &sizes[i..]);
        for j in i + 1..count {
            let lanes = V::equal(picks[i], V::number((j - i) as f64));
            if V::any(lanes) {
                for k in 0..width {
                    swap(rows, [i * width + k, j * width + k], lanes);
                }
                for k in 0..i {
                    swap(upper, [k * count + i, k * count + j], lanes);
                }
                swap(sizes, [i, j], lanes);
                swap(wanted, [i, j], lanes);
            }
        }
        let (row, later) = rows[i * width..].split_at_mut(width);
        let square = inner(row, row);
        let is_implied = V::less_or_equal(square, noise::<V>() * sizes[i]);
        let per_length = V::select(is_implied, zero, one / V::sqrt(square));
        upper[i * count + i] = square * per_length;
        for (j, other) in (i + 1..).zip(later.chunks_exact_mut(width)) {
            upper[i * count + j] = inner(row, other) * per_length;
            take_times(other, row, upper[i * count + j] * per_length);
        }
    }
    // `upper` goes from `R` to `Z`. `lower` gets `Uᵀ`, with reciprocals on its diagonal.
    for i in (0..count).rev() {
        let (earlier, row) = upper.split_at_mut(i * count);
        let (row, factors) = (&mut row[i..count], &mut lower[i * count..][..=i]);
        factors[i] = V::select(V::equal(row[0], zero), zero, one / V::sqrt(inner(row, row)));
        for number in &mut *row {
            *number = *number * factors[i];
        }
        for (other, factor) in earlier.chunks_exact_mut(count).zip(factors) {
            *factor = inner(row, &other[i..]);
            take_times(&mut other[i..], row, *factor);
        }
        middle[i] = inner(row, &wanted[i..]);
        take_times(&mut wanted[i..], row, middle[i]);
    }
    for (i, row) in lower.chunks_exact(count).enumerate() {
        let known = if i == 0 { zero } else { inner(&row[..i], middle) };
        middle[i] = (middle[i] - known) * row[i];
    }
    for (i, row) in lower.chunks_exact(count).enumerate().rev() {
        let known = middle[i] * row[i];
        middle[i] = known;
        take_times(&mut middle[..i], row, known);
    }
    wanted.fill(zero);
    for (i, row) in upper.chunks_exact(count).enumerate() {
        // The product is zero, but for what rounding has taken from the rows' right angles.
        let excess = inner(&row[i..], &wanted[i..]) - middle[i];
        take_times(&mut wanted[i..], &row[i..], excess);
    }
    for i in (0..count).rev() {
        for j in i + 1..count {
            swap(wanted, [i, j], V::equal(picks[i], V::number((j - i) as f64)));
        }
    }
}

/// The place of the row to take next: the first, unless it has little of its size left. Then it is the
/// one with the most, since a weak row would pass its rounding on to the others.
#[inline(always)]
fn pick<V: Elementary>(rows: &[V], sizes: &[V]) -> V {
    let (first, others) = rows.split_at(rows.len() / sizes.len());
    let (mut most, mut best) = (inner(first, first) / sizes[0], V::from_integer(0));
    let is_weak = V::less(most, V::number(1e-2));
    if V::any(is_weak) {
        for (place, row) in (1..).zip(others.chunks_exact(first.len())) {
            let left = inner(row, row) / sizes[place];
            let wins = is_weak & V::less(most, left);
            (most, best) =
                (V::select(wins, left, most), V::select(wins, V::number(place as f64), best));
        }
    }
    best
}

/// Swaps these `lanes` of two of the `numbers`.
#[inline(always)]
fn swap<V: Elementary>(numbers: &mut [V], [i, j]: [usize; 2], lanes: V::Mask) {
    let (a, b) = (numbers[i], numbers[j]);
    (numbers[i], numbers[j]) = (V::select(lanes, b, a), V::select(lanes, a, b));
}
