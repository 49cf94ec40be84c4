//! Inverse kinematics within joint limits, by damped least squares from seeded starts.

use std::f64::consts::{PI, TAU};

use clifford_algebra::pga3::Motor;

use crate::chain::Chain;
use crate::robot::Input;

/// In metres and radians.
pub const TOLERANCE: f64 = 1e-9;
const STARTS: usize = 200;
const STEPS: usize = 60;

/// Positions within their limits that put the chain's link at `target`, or else how far the best
/// try was from it. The search begins at `start`, and moves only the joints of the chain.
pub fn solve(
    chain: &Chain,
    inputs: &[Input],
    target: Motor<f64>,
    start: &[f64],
) -> Result<Vec<f64>, f64> {
    let mut positions: Vec<f64> = inputs.iter().zip(start).map(|(i, &q)| i.clamp(q)).collect();
    let (mut rng, mut least) = (fastrand::Rng::with_seed(0), f64::INFINITY);
    for _ in 0..STARTS {
        least = least.min(descend(chain, inputs, target, &mut positions));
        if least <= TOLERANCE {
            return Ok(positions);
        }
        for joint in &chain.joints {
            positions[joint.drive.input] = random_position(&inputs[joint.drive.input], &mut rng);
        }
    }
    Err(least)
}

/// Anywhere within the limits; where one is missing, within a whole turn.
pub fn random_position(input: &Input, rng: &mut fastrand::Rng) -> f64 {
    let lower = if input.lower.is_finite() { input.lower } else { input.upper.min(PI) - TAU };
    let upper = if input.upper.is_finite() { input.upper } else { lower + TAU };
    let share = rng.f64();
    input.clamp(lower * (1.0 - share) + upper * share)
}

/// Improves `positions` until they arrive or stall, and returns the distance that is left.
fn descend(chain: &Chain, inputs: &[Input], target: Motor<f64>, positions: &mut [f64]) -> f64 {
    let mut error = difference(target, chain.pose(positions));
    let mut damping = 0.1;
    for _ in 0..STEPS {
        let squared = dot(error, error);
        if squared.sqrt() <= TOLERANCE || damping > 1e4 {
            break;
        }
        // Damping that shrinks with the error keeps convergence quadratic.
        let trial = step(chain.jacobian(positions), inputs, positions, error, damping * squared);
        let left = difference(target, chain.pose(&trial));
        damping *= if dot(left, left) < 0.98 * squared { 0.5 } else { 8.0 };
        if dot(left, left) < squared {
            positions.copy_from_slice(&trial);
            error = left;
        }
    }
    dot(error, error).sqrt()
}

/// One damped Newton step. A joint that would pass a limit stops there, and the others make up.
fn step(
    mut columns: Vec<[f64; 6]>,
    inputs: &[Input],
    positions: &[f64],
    mut error: [f64; 6],
    damping: f64,
) -> Vec<f64> {
    let mut base = positions.to_vec();
    loop {
        let weights = solve_normal_equations(&columns, damping + 1e-12, error);
        let trial: Vec<f64> =
            base.iter().zip(&columns).map(|(q, &c)| q + dot(c, weights)).collect();
        let is_stopped = |&i: &usize| trial[i] < inputs[i].lower || trial[i] > inputs[i].upper;
        let stopped: Vec<usize> = (0..trial.len()).filter(is_stopped).collect();
        if stopped.is_empty() {
            return trial;
        }
        for i in stopped {
            base[i] = inputs[i].clamp(trial[i]);
            let column = std::mem::take(&mut columns[i]);
            error.iter_mut().zip(column).for_each(|(e, c)| *e -= c * (base[i] - positions[i]));
        }
    }
}

/// Solves `(J J^T + damping) x = right`. The matrix is positive definite, so it needs no pivots.
fn solve_normal_equations(columns: &[[f64; 6]], damping: f64, mut right: [f64; 6]) -> [f64; 6] {
    let mut matrix: [[f64; 6]; 6] = std::array::from_fn(|i| {
        std::array::from_fn(|j| {
            let diagonal = if i == j { damping } else { 0.0 };
            columns.iter().fold(diagonal, |sum, column| sum + column[i] * column[j])
        })
    });
    for i in 0..6 {
        let pivot_row = matrix[i];
        for j in (0..6).filter(|&j| j != i) {
            let factor = matrix[j][i] / pivot_row[i];
            matrix[j].iter_mut().zip(pivot_row).for_each(|(entry, above)| *entry -= factor * above);
            right[j] -= factor * right[i];
        }
    }
    std::array::from_fn(|i| right[i] / matrix[i][i])
}

/// The displacement and the rotation vector from `pose` to `target`, along the root's axes.
fn difference(target: Motor<f64>, pose: Motor<f64>) -> [f64; 6] {
    let (to, from) = (target.translation(), pose.translation());
    let (axis, angle) = (target.rotation() * pose.rotation().reverse()).to_axis_angle();
    std::array::from_fn(|i| if i < 3 { to[i] - from[i] } else { axis[i - 3] * angle })
}

fn dot(a: [f64; 6], b: [f64; 6]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
