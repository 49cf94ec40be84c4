//! Steps from one set of positions to another. Floating joints go along the group of motors.

use super::spatial::{FreePose, is_finite, plus_times, sum};
use super::verdict::Verdict;
use crate::Real;
use crate::pga3::{Motor, Twist};

/// Moves `positions`, of which the first belong to `floating` joints, or names the bad argument.
pub(super) fn integrate<T: Real>(
    floating: usize,
    positions: &mut [T],
    velocities: &[T],
    time: T,
) -> Result<(), &'static str> {
    let (mut verdict, (poses, positions)) = (Verdict::new(), positions.split_at_mut(7 * floating));
    for pose in poses.as_chunks::<7>().0 {
        FreePose::read(pose, &mut verdict);
    }
    if !(verdict.is_clear() && is_finite(positions)) {
        return Err("positions");
    }
    if !is_finite(velocities) {
        return Err("velocities");
    }
    for (pose, &twist) in poses.as_chunks_mut::<7>().0.iter_mut().zip(velocities.as_chunks().0) {
        // The origin stays out of the motor, where a far one would cost the step its digits.
        let FreePose { origin, rotor } = FreePose::read(pose, &mut verdict);
        let step = Motor::from(rotor).plus(Twist::from(twist) * time);
        *pose =
            FreePose { origin: sum(origin, step.translation()), rotor: step.rotation() }.numbers();
    }
    for (position, &velocity) in positions.iter_mut().zip(&velocities[6 * floating..]) {
        *position = *position + velocity * time;
    }
    Ok(())
}

/// The `velocities` that lead from `start` to `end` in unit time. Returns a verdict on each.
pub(super) fn difference<T: Real>(
    floating: usize,
    [start, end]: [&[T]; 2],
    velocities: &mut [T],
) -> [Verdict<T>; 2] {
    let (mut verdicts, (twists, rates)) =
        ([Verdict::new(); 2], velocities.split_at_mut(6 * floating));
    for (place, twist) in twists.as_chunks_mut::<6>().0.iter_mut().enumerate() {
        let from = FreePose::read(&start[7 * place..], &mut verdicts[0]);
        let to = FreePose::read(&end[7 * place..], &mut verdicts[1]);
        let to = FreePose { origin: plus_times(to.origin, from.origin, -T::one()), ..to };
        *twist = to.motor().minus(Motor::from(from.rotor)).into();
    }
    for (rate, place) in rates.iter_mut().zip(7 * floating..) {
        *rate = end[place] - start[place];
    }
    verdicts
}
