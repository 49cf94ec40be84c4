//! Sparse linear least squares, with a block of unknowns for each pose that is not fixed.

use std::collections::BTreeSet;

use nalgebra::{DMatrix, DVector};
use nalgebra_sparse::factorization::{CscCholesky, CscSymbolicCholesky};
use nalgebra_sparse::{CooMatrix, CscMatrix};

use crate::graph::{Edge, Graph};
use crate::pose::Pose;

/// The most entries of the Cholesky factor, which take about 2 GB.
const MAX_ENTRIES: usize = 40_000_000;
/// So little that good steps are those of Gauss-Newton.
pub const LEAST_DAMPING: f64 = 1e-14;

/// The place of each pose in the equations, or `None` for a fixed one.
pub struct Order(Vec<Option<usize>>);

impl Order {
    /// By approximate minimum degree, which keeps the Cholesky factor sparse.
    pub fn new<P: Pose>(graph: &Graph<P>) -> Result<Self, String> {
        let (mut offsets, mut rows) = (vec![0], Vec::new());
        for (pose, neighbours) in graph.neighbours().into_iter().enumerate() {
            // Several edges may join two poses, and the ordering takes each pair once.
            rows.extend(BTreeSet::from_iter(neighbours.into_iter().chain([pose])));
            offsets.push(rows.len());
        }
        let (order, _, cost) = amd::order(graph.poses.len(), &offsets, &rows, &Default::default())
            .map_err(|status| format!("the poses cannot be ordered: {status:?}"))?;
        if P::FREEDOMS.pow(2) * cost.lnz > MAX_ENTRIES {
            return Err(format!(
                "the graph is too dense: solving takes over {MAX_ENTRIES} numbers"
            ));
        }
        let mut places = vec![Some(0); graph.poses.len()];
        graph.fixed.iter().for_each(|&pose| places[pose] = None);
        let free = Vec::from_iter(order.into_iter().filter(|&pose| places[pose].is_some()));
        free.into_iter().enumerate().for_each(|(place, pose)| places[pose] = Some(place));
        Ok(Self(places))
    }

    /// The rows of `step` for each pose, which has `width` of them unless it is fixed.
    pub fn blocks(
        &self,
        step: &DMatrix<f64>,
        width: usize,
    ) -> impl Iterator<Item = Option<DMatrix<f64>>> {
        self.0.iter().map(move |&place| Some(step.rows(place? * width, width).into()))
    }
}

/// What one edge asks: that `error`, plus each of `slopes` times the step of its end, be small.
pub struct Term {
    /// Each column is a problem of its own.
    pub error: DMatrix<f64>,
    pub slopes: [DMatrix<f64>; 2],
    pub weight: DMatrix<f64>,
}

impl Term {
    pub fn of_vector(
        error: &DVector<f64>,
        slopes: [DMatrix<f64>; 2],
        weight: DMatrix<f64>,
    ) -> Self {
        Self { error: DMatrix::from_column_slice(error.len(), 1, error.as_slice()), slopes, weight }
    }
}

/// The normal equations, `Jᵀ W J step = -Jᵀ W error`.
pub struct Equations {
    matrix: CscMatrix<f64>,
    right: DMatrix<f64>,
}

impl Equations {
    /// The error of each term has this `shape`, and so has the step of each pose.
    pub fn new<P>(
        graph: &Graph<P>,
        order: &Order,
        shape: [usize; 2],
        term: impl Fn(&Edge<P>) -> Term,
    ) -> Result<Self, String> {
        let [width, problems] = shape;
        let len = order.0.iter().flatten().count() * width;
        let (mut blocks, mut right) = (CooMatrix::new(len, len), DMatrix::zeros(len, problems));
        for edge in &graph.edges {
            let Term { error, slopes: [by_from, by_to], weight } = term(edge);
            let ends = [(edge.from, by_from), (edge.to, by_to)]
                .map(|(pose, slope)| Some((order.0[pose]? * width, slope)));
            for (row, slope) in ends.iter().flatten() {
                let weighted = slope.tr_mul(&weight);
                let mut part = right.rows_mut(*row, width);
                part -= &weighted * &error;
                for (column, other) in ends.iter().flatten() {
                    blocks.push_matrix(*row, *column, &(&weighted * other));
                }
            }
        }
        let matrix = CscMatrix::from(&blocks);
        match matrix.values().iter().chain(&right).all(|x| x.is_finite()) {
            true => Ok(Self { matrix, right }),
            false => Err("the graph's numbers are so large that its equations overflow".into()),
        }
    }

    /// What every factorisation of equations with this shape shares.
    pub fn plan(&self) -> CscSymbolicCholesky {
        CscSymbolicCholesky::factor(self.matrix.pattern().clone())
    }

    /// The step, with the diagonal raised by the share `damping`. `None` if it is still singular.
    pub fn solve(&self, plan: &CscSymbolicCholesky, damping: f64) -> Option<DMatrix<f64>> {
        let damped = |(row, column, &value): (usize, usize, &f64)| match row == column {
            // No edge knows about this coordinate, so the right side is zero and it stays.
            true if value == 0.0 => 1.0,
            true => value * (1.0 + damping),
            false => value,
        };
        let values = Vec::from_iter(self.matrix.triplet_iter().map(damped));
        Some(CscCholesky::factor_numerical(plan.clone(), &values).ok()?.solve(&self.right))
    }

    /// By how much an undamped `step` would lower the cost, if the errors were linear.
    pub fn promise(&self, step: &DMatrix<f64>) -> f64 {
        self.right.dot(step) / 2.0
    }
}
