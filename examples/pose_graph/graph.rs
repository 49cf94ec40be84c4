//! Poses, and measurements of one from another.

use clifford_algebra::pga3::Motor;
use nalgebra::{Matrix6, Vector6};

use crate::residual::residual;

#[derive(Clone, Debug, Default)]
pub struct Graph {
    pub poses: Vec<Motor<f64>>,
    pub edges: Vec<Edge>,
    /// The places of the poses that stay where they are.
    pub fixed: Vec<usize>,
}

#[derive(Clone, Debug)]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    /// The pose `to`, in the frame of `from`.
    pub measured: Motor<f64>,
    /// The inverse covariance of the residual, with `angular` before `linear`.
    pub information: Matrix6<f64>,
}

impl Edge {
    pub fn cost(&self, poses: &[Motor<f64>]) -> f64 {
        let twist = residual(poses[self.from], poses[self.to], self.measured);
        let error = Vector6::from(<[f64; 6]>::from(twist));
        error.dot(&(self.information * error)) / 2.0
    }
}

impl Graph {
    /// The cost that it would have with these poses.
    pub fn cost(&self, poses: &[Motor<f64>]) -> f64 {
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
