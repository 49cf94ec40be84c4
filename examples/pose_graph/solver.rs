//! Levenberg-Marquardt on the group of motions: each step turns a pose `m` into
//! `m * Motor::from_twist(t)`, which is how the generated Jacobians vary it.

use clifford_algebra::pga3::{Motor, Twist};
use nalgebra::{DVector, Matrix6, Vector6};
use nalgebra_sparse::factorization::{CscCholesky, CscSymbolicCholesky};
use nalgebra_sparse::{CooMatrix, CscMatrix};

use crate::graph::Graph;
use crate::residual::residual_jacobian;

pub const MAX_STEPS: usize = 100;
/// The most entries of the Cholesky factor, which take about 2 GB.
const MAX_ENTRIES: usize = 40_000_000;
/// So little that good steps are those of Gauss-Newton.
const LEAST_DAMPING: f64 = 1e-14;
const MOST_DAMPING: f64 = 1e8;
/// A step that changes the cost by a smaller share than this is the last.
const SETTLED: f64 = 1e-10;

pub struct Solution {
    pub poses: Vec<Motor<f64>>,
    /// Whether the cost stopped falling within [`MAX_STEPS`].
    pub has_settled: bool,
}

/// Minimises the graph's cost. `report` gets the number and the cost of the start and of each step.
pub fn optimise(graph: &Graph, mut report: impl FnMut(usize, f64)) -> Result<Solution, String> {
    let (unknowns, mut poses) = (Unknowns::new(graph)?, graph.poses.clone());
    let (mut cost, mut damping, mut plan) = (graph.cost(&poses), LEAST_DAMPING, None);
    report(0, cost);
    for step in 1..=MAX_STEPS {
        let equations = Equations::new(graph, &poses, &unknowns)?;
        let plan = plan
            .get_or_insert_with(|| CscSymbolicCholesky::factor(equations.matrix.pattern().clone()));
        let before = cost;
        while cost == before && damping <= MOST_DAMPING {
            if let Some(twists) = equations.solve(plan, damping) {
                let trial = unknowns.moved(&poses, &twists);
                let trial_cost = graph.cost(&trial);
                if trial_cost < cost {
                    (poses, cost) = (trial, trial_cost);
                } else if trial_cost - cost <= SETTLED * cost {
                    break;
                }
            }
            damping =
                if cost < before { LEAST_DAMPING.max(damping / 10.0) } else { damping * 30.0 };
        }
        if cost < before {
            report(step, cost);
        }
        if before - cost <= SETTLED * before {
            return Ok(Solution { poses, has_settled: true });
        }
    }
    Ok(Solution { poses, has_settled: false })
}

/// Where the twist of each pose stands in the equations.
struct Unknowns {
    /// The first of its six rows, or `None` for a fixed pose.
    starts: Vec<Option<usize>>,
    len: usize,
}

impl Unknowns {
    /// Orders the poses by approximate minimum degree, which keeps the Cholesky factor sparse.
    fn new(graph: &Graph) -> Result<Self, String> {
        let (mut offsets, mut rows) = (vec![0], Vec::new());
        for (pose, neighbours) in graph.neighbours().into_iter().enumerate() {
            rows.extend(neighbours.into_iter().chain([pose]));
            offsets.push(rows.len());
        }
        let (order, _, cost) = amd::order(graph.poses.len(), &offsets, &rows, &Default::default())
            .map_err(|status| format!("the poses cannot be ordered: {status:?}"))?;
        if 36 * cost.lnz > MAX_ENTRIES {
            return Err(format!(
                "the graph is too dense: solving takes over {MAX_ENTRIES} numbers"
            ));
        }
        let (mut starts, mut len) = (vec![Some(0); graph.poses.len()], 0);
        graph.fixed.iter().for_each(|&pose| starts[pose] = None);
        for pose in order {
            if let Some(start) = &mut starts[pose] {
                (*start, len) = (len, len + 6);
            }
        }
        Ok(Self { starts, len })
    }

    fn moved(&self, poses: &[Motor<f64>], twists: &DVector<f64>) -> Vec<Motor<f64>> {
        let moved = |(&pose, start): (&Motor<f64>, &Option<usize>)| {
            let Some(start) = start else { return pose };
            pose * Motor::from_twist(Twist::from(std::array::from_fn(|i| twists[start + i])))
        };
        poses.iter().zip(&self.starts).map(moved).collect()
    }
}

/// The normal equations, `Jᵀ I J t = -Jᵀ I e`, for the residuals `e` and their information `I`.
struct Equations {
    matrix: CscMatrix<f64>,
    right: DVector<f64>,
}

impl Equations {
    fn new(graph: &Graph, poses: &[Motor<f64>], unknowns: &Unknowns) -> Result<Self, String> {
        let len = unknowns.len;
        let (mut blocks, mut right) = (CooMatrix::new(len, len), DVector::<f64>::zeros(len));
        for edge in &graph.edges {
            let (error, by_from, by_to) =
                residual_jacobian(poses[edge.from], poses[edge.to], edge.measured);
            let error = Vector6::from(<[f64; 6]>::from(error));
            // nalgebra reads the rows as columns, so each is the transpose of a Jacobian.
            let ends = [(edge.from, by_from), (edge.to, by_to)]
                .map(|(pose, rows)| Some((unknowns.starts[pose]?, Matrix6::from(rows))));
            for &(row, transposed) in ends.iter().flatten() {
                let weighted = transposed * edge.information;
                let mut part = right.fixed_rows_mut::<6>(row);
                part -= weighted * error;
                for &(column, other) in ends.iter().flatten() {
                    blocks.push_matrix(row, column, &(weighted * other.transpose()));
                }
            }
        }
        let matrix = CscMatrix::from(&blocks);
        match matrix.values().iter().chain(&right).all(|x| x.is_finite()) {
            true => Ok(Self { matrix, right }),
            false => Err("the graph's numbers are so large that its equations overflow".into()),
        }
    }

    /// The twists, with the diagonal raised by the share `damping`. `None` if it is still singular.
    fn solve(&self, plan: &CscSymbolicCholesky, damping: f64) -> Option<DVector<f64>> {
        let damped = |(row, column, &value): (usize, usize, &f64)| match row == column {
            // No edge knows about this coordinate, so the right side is zero and it stays.
            true if value == 0.0 => 1.0,
            true => value * (1.0 + damping),
            false => value,
        };
        let values = Vec::from_iter(self.matrix.triplet_iter().map(damped));
        let factor = CscCholesky::factor_numerical(plan.clone(), &values).ok()?;
        let mut twists = self.right.clone();
        factor.solve_mut(&mut twists);
        Some(twists)
    }
}
