//! Poses, and measurements of one from another.

use nalgebra::DMatrix;

use crate::pose::Pose;

#[derive(Clone, Debug)]
pub struct Graph<P> {
    pub poses: Vec<P>,
    pub edges: Vec<Edge<P>>,
    /// The places of the poses that stay where they are.
    pub fixed: Vec<usize>,
}

#[derive(Clone, Debug)]
pub struct Edge<P> {
    pub from: usize,
    pub to: usize,
    /// The pose `to`, in the frame of `from`.
    pub measured: P,
    /// The inverse covariance of the residual, with `angular` before `linear`.
    pub information: DMatrix<f64>,
}

impl<P: Pose> Edge<P> {
    pub fn cost(&self, poses: &[P]) -> f64 {
        let error = P::error(poses[self.from], poses[self.to], self.measured);
        error.dot(&(&self.information * &error)) / 2.0
    }
}

impl<P: Pose> Graph<P> {
    /// The cost that it would have with these poses.
    pub fn cost(&self, poses: &[P]) -> f64 {
        self.edges.iter().fold(0.0, |sum, edge| sum + edge.cost(poses))
    }

    /// For each pose, those that share an edge with it.
    pub fn neighbours(&self) -> Vec<Vec<usize>> {
        let mut neighbours = vec![Vec::new(); self.poses.len()];
        for edge in &self.edges {
            neighbours[edge.from].push(edge.to);
            neighbours[edge.to].push(edge.from);
        }
        neighbours
    }

    /// The first pose that no chain of edges ties to a fixed one. Nothing would say where it is.
    pub fn loose_pose(&self) -> Option<usize> {
        let (mut unvisited, mut pending) = (self.neighbours(), self.fixed.clone());
        let mut is_tied = vec![false; self.poses.len()];
        while let Some(pose) = pending.pop() {
            is_tied[pose] = true;
            pending.append(&mut unvisited[pose]);
        }
        is_tied.iter().position(|&is_tied| !is_tied)
    }
}
