//! Steps from one set of positions to another. Floating joints go along the group of motors.
//!
//! [`Motor::from_twist`] and [`Motor::to_twist`] branch on their angle, which lanes cannot. Here each
//! lane chooses between a series and a closed form.

use clifford_core::generated::Elementary;

use super::spatial::{FreePose, dot, inner, is_finite, plus_times, scaled, sum, translation, turn};
use super::verdict::{Cause, Verdict};
use crate::pga3::{self, Motor, Rotor, Twist};

/// Moves `positions`, of which the first belong to `floating` joints, unless that fails.
#[inline(always)]
pub(super) fn integrate<V: Elementary>(
    floating: usize,
    positions: &mut [V],
    (velocities, time): (&[V], V),
    verdict: &mut Verdict<V>,
) {
    let (poses, driven) = positions.split_at_mut(7 * floating);
    let (twists, rates) = velocities.split_at(6 * floating);
    let (poses, twists) = (poses.as_chunks_mut::<7>().0, twists.as_chunks::<6>().0);
    let mut fits = V::mask(true);
    for (pose, &twist) in poses.iter().zip(twists) {
        FreePose::read(pose, verdict);
        let step = scaled(twist, time);
        fits = fits & is_finite(&[inner(&step, &step)]);
    }
    for (position, rate) in driven.iter().zip(rates) {
        fits = fits & is_finite(&[position.plus_product(rate, &time)]);
    }
    if V::any(!fits) {
        verdict.note(!is_finite(driven), Cause::Positions);
        verdict.note(!is_finite(velocities), Cause::Velocities);
        verdict.note(!fits, Cause::Overflow);
    }

    let moves = verdict.is_clear();
    for (pose, &twist) in poses.iter_mut().zip(twists) {
        // The origin stays out of the motor, where a far one would cost the step its digits.
        let FreePose { origin, rotor } = FreePose::read(pose, &mut Verdict::new());
        let step = pga3::compose(turn(rotor), exponential(scaled(twist, time)));
        let rotor = Rotor::from([step.x, step.y, step.z, step.w]);
        let moved = FreePose { origin: sum(origin, translation(step)), rotor }.numbers();
        for (number, new) in pose.iter_mut().zip(moved) {
            *number = V::select(moves, new, *number);
        }
    }
    for (position, rate) in driven.iter_mut().zip(rates) {
        *position = V::select(moves, position.plus_product(rate, &time), *position);
    }
}

/// The `velocities` that lead from `start` to `end` in unit time.
#[inline(always)]
pub(super) fn difference<V: Elementary>(
    floating: usize,
    [start, end]: [&[V]; 2],
    velocities: &mut [V],
    verdict: &mut Verdict<V>,
) {
    let (twists, rates) = velocities.split_at_mut(6 * floating);
    let [mut of_start, mut of_end] = [Verdict::new(); 2];
    for (place, twist) in twists.as_chunks_mut::<6>().0.iter_mut().enumerate() {
        let from = FreePose::read(&start[7 * place..], &mut of_start);
        let to = FreePose::read(&end[7 * place..], &mut of_end);
        let to = FreePose { origin: plus_times(to.origin, from.origin, V::from_integer(-1)), ..to };
        *twist = logarithm(pga3::compose(turn(from.rotor).reverse(), to.motor()));
    }
    for (rate, place) in rates.iter_mut().zip(7 * floating..) {
        *rate = end[place] - start[place];
    }
    verdict.note(!of_start.is_clear(), Cause::Start);
    verdict.note(!of_end.is_clear(), Cause::End);
}

/// As [`Motor::from_twist`].
#[inline(always)]
fn exponential<V: Elementary>(twist: [V; 6]) -> Motor<V> {
    let half = scaled(twist, V::number(0.5));
    let Twist { angular, linear } = half.into();
    let [cos, sinc, slope] = weights(dot(angular, angular));
    let (advance, [x, y, z]) = (dot(angular, linear), scaled(angular, sinc));
    let [dx, dy, dz] = plus_times(scaled(linear, sinc), angular, (slope + slope) * advance);
    Motor::from([x, y, z, cos, dx, dy, dz, -sinc * advance])
}

/// As [`Motor::to_twist`].
#[inline(always)]
fn logarithm<V: Elementary>(motor: Motor<V>) -> [V; 6] {
    /// Of `asin(s) / s`, in `s²`.
    const ARC: [f64; 6] = [1.0, 1.0 / 6.0, 3.0 / 40.0, 5.0 / 112.0, 35.0 / 1152.0, 63.0 / 2816.0];
    let Motor { x, y, z, w, dx, dy, dz, dw } = motor;
    let square = dot([x, y, z], [x, y, z]);
    let (mut ratio, is_large) = (series(ARC, square), V::less(V::number(1e-3), square));
    if V::any(is_large) {
        let sine = V::sqrt(square);
        ratio = V::select(is_large, V::atan2(sine, V::abs(w)) / sine, ratio);
    }
    let [_, _, slope] = weights(square * ratio * ratio);
    // It undoes the weights of the exponential, for whichever of `motor` and `-motor` turns less.
    let sign = V::select(V::less(w, V::from_integer(0)), V::from_integer(-2), V::from_integer(2));
    let linear = plus_times([dx, dy, dz], [x, y, z], sign * slope * dw * ratio * ratio);
    scaled(Twist { angular: [x, y, z], linear }.into(), sign * ratio)
}

/// `cos θ`, `sin θ / θ`, and the slope of that by the `square` of `θ`.
#[inline(always)]
fn weights<V: Elementary>(square: V) -> [V; 3] {
    const COS: [f64; 6] =
        [1.0, -1.0 / 2.0, 1.0 / 24.0, -1.0 / 720.0, 1.0 / 40320.0, -1.0 / 3628800.0];
    const SLOPE: [f64; 5] =
        [-1.0 / 6.0, 1.0 / 60.0, -1.0 / 1680.0, 1.0 / 90720.0, -1.0 / 7983360.0];
    let (twice, is_large) = (square + square, V::less(V::number(1e-2), square));
    let (cos, slope) = (series(COS, square), series(SLOPE, square));
    let mut all = [cos, cos.minus_product(&twice, &slope), slope];
    if V::any(is_large) {
        let angle = V::sqrt(square);
        let (sin, cos) = V::sin_cos(angle);
        let sinc = sin / angle;
        for (weight, closed) in all.iter_mut().zip([cos, sinc, (cos - sinc) / twice]) {
            *weight = V::select(is_large, closed, *weight);
        }
    }
    all
}

#[inline(always)]
fn series<V: Elementary, const N: usize>(coefficients: [f64; N], x: V) -> V {
    let mut total = V::number(coefficients[N - 1]);
    for k in (0..N - 1).rev() {
        total = V::number(coefficients[k]).plus_product(&total, &x);
    }
    total
}
