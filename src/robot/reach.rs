//! Inverse kinematics within joint limits, by damped least squares from seeded starts.

use alloc::vec;
use alloc::vec::Vec;
use core::array;

use super::drive::DrivenJoint;
use super::error::Error;
use super::kinematics::Chain;
use super::memory::{Memory, rounded};
use crate::Real;
use crate::euclid::dot;
use crate::pga3::{Motor, Point, Twist};

const STARTS: usize = 200;
const STEPS: usize = 60;

/// The working memory of a search. Each list has one entry for each driven joint.
#[derive(Clone, Debug)]
pub(super) struct Search<T> {
    limits: Vec<[T; 2]>,
    columns: Vec<[T; 6]>,
    current: Vec<T>,
    trial: Vec<T>,
}

/// What is to be reached, and by which link.
pub(super) struct Goal<'a, T> {
    pub chain: &'a Chain<T>,
    pub memory: &'a mut [T],
    pub target: Motor<T>,
    pub tolerance: T,
}

impl<T: Real> Search<T> {
    pub fn new(joints: &[DrivenJoint]) -> Self {
        let zeros = vec![T::zero(); joints.len()];
        Self {
            limits: joints.iter().map(|joint| rounded([joint.lower, joint.upper])).collect(),
            columns: vec![[T::zero(); 6]; joints.len()],
            current: zeros.clone(),
            trial: zeros,
        }
    }

    /// Begins at `positions`, and leaves its best try there.
    pub fn run(
        &mut self,
        mut goal: Goal<T>,
        joints: &[DrivenJoint],
        positions: &mut [T],
    ) -> Result<(), Error> {
        for (position, &limits) in positions.iter_mut().zip(&self.limits) {
            *position = clamp(*position, limits);
        }
        self.current.copy_from_slice(positions);
        let (mut rng, mut least) = (fastrand::Rng::with_seed(0), T::infinity());
        for _ in 0..STARTS {
            let distance = self.descend(&mut goal);
            if distance < least {
                least = distance;
                positions.copy_from_slice(&self.current);
            }
            if least <= goal.tolerance {
                return Ok(());
            }
            for leader in goal.chain.leaders() {
                [self.current[leader]] = rounded([joints[leader].position_at(rng.f64())]);
            }
        }
        Err(Error::Unreachable { distance: least.to_f64().unwrap_or(f64::INFINITY) })
    }

    /// Improves the current positions until they arrive or stall, and returns the distance left.
    fn descend(&mut self, goal: &mut Goal<T>) -> T {
        let [mut damping, most_damping, progress, eased, raised]: [T; 5] =
            rounded([0.1, 1e4, 0.98, 0.5, 8.0]);
        let mut error = goal.error(&self.current);
        for _ in 0..STEPS {
            let squared = dot(error, error);
            if squared.sqrt() <= goal.tolerance || damping > most_damping {
                break;
            }
            let pose = goal.chain.pose(&self.current, &mut self.columns, Memory(goal.memory));
            let origin = Point::from(pose.translation());
            for column in &mut self.columns {
                let twist = Twist::from(*column);
                *column = Twist { linear: twist.velocity_at(origin).into(), ..twist }.into();
            }
            // Damping that shrinks with the error keeps convergence quadratic.
            self.step(error, damping * squared);
            let left = goal.error(&self.trial);
            damping = damping * if dot(left, left) < progress * squared { eased } else { raised };
            if dot(left, left) < squared {
                self.current.copy_from_slice(&self.trial);
                error = left;
            }
        }
        dot(error, error).sqrt()
    }

    /// One damped Newton step, to the trial positions. A joint that would pass a limit stops there
    /// and loses its column, and the others make up for it.
    fn step(&mut self, mut error: [T; 6], damping: T) {
        let least_damping = T::epsilon() * T::from_integer(1024);
        self.trial.copy_from_slice(&self.current);
        loop {
            let weights = solve_normal_equations(&self.columns, damping + least_damping, error);
            let mut is_within_limits = true;
            for (i, column) in self.columns.iter_mut().enumerate() {
                let (wanted, [lower, upper]) =
                    (self.trial[i] + dot(*column, weights), self.limits[i]);
                if wanted < lower || wanted > upper {
                    self.trial[i] = clamp(wanted, [lower, upper]);
                    let moved = self.trial[i] - self.current[i];
                    error = array::from_fn(|j| error[j] - column[j] * moved);
                    (*column, is_within_limits) = ([T::zero(); 6], false);
                }
            }
            if is_within_limits {
                for (position, &column) in self.trial.iter_mut().zip(&self.columns) {
                    *position = *position + dot(column, weights);
                }
                return;
            }
        }
    }
}

impl<T: Real> Goal<'_, T> {
    /// The rotation vector and the displacement from the link to the target, along the root's axes.
    fn error(&mut self, positions: &[T]) -> [T; 6] {
        let pose = self.chain.pose::<T, [T; 6]>(positions, &mut [], Memory(self.memory));
        let (to, from) = (self.target.translation(), pose.translation());
        let angular = (self.target.rotation() * pose.rotation().reverse()).to_scaled_axis();
        Twist { angular, linear: array::from_fn(|i| to[i] - from[i]) }.into()
    }
}

/// Solves `(J Jᵀ + damping) x = right`. The matrix is positive definite, so it needs no pivots.
fn solve_normal_equations<T: Real>(columns: &[[T; 6]], damping: T, mut right: [T; 6]) -> [T; 6] {
    let mut matrix: [[T; 6]; 6] = array::from_fn(|i| {
        array::from_fn(|j| {
            let diagonal = if i == j { damping } else { T::zero() };
            columns.iter().fold(diagonal, |sum, column| sum + column[i] * column[j])
        })
    });
    for i in 0..6 {
        let pivot_row = matrix[i];
        for j in (0..6).filter(|&j| j != i) {
            let factor = matrix[j][i] / pivot_row[i];
            matrix[j] = array::from_fn(|k| matrix[j][k] - factor * pivot_row[k]);
            right[j] = right[j] - factor * right[i];
        }
    }
    array::from_fn(|i| right[i] / matrix[i][i])
}

fn clamp<T: Real>(position: T, [lower, upper]: [T; 2]) -> T {
    position.max(lower).min(upper)
}
