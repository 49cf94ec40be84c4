//! A graph to try: a drive of several laps, with odometry that drifts.

use std::f64::consts::TAU;

use clifford_algebra::pga3::{Motor, Twist};
use nalgebra::{DMatrix, DVector};

use crate::graph::{Edge, Graph};

/// The standard deviations of a measurement: `angular` in radians, then `linear` in metres.
const NOISE: [f64; 6] = [0.015, 0.015, 0.015, 0.05, 0.05, 0.05];

/// The graph, whose poses are those of odometry alone, and the true poses.
pub fn graph(laps: usize, poses_a_lap: usize) -> (Graph<Motor<f64>>, Vec<Motor<f64>>) {
    let true_pose = |i: usize| {
        let angle = TAU * i as f64 / poses_a_lap as f64;
        let radius = 20.0 + 5.0 * (3.0 * angle).cos() + 1.5 * angle / TAU;
        Motor::from_axis_angle([0.0, 0.0, 1.0], angle)
            * Motor::from_translation([radius, 0.0, (2.0 * angle).sin()])
    };
    let truth = Vec::from_iter((0..laps * poses_a_lap).map(true_pose));
    let mut rng = fastrand::Rng::with_seed(1);
    let mut measure = |from: usize, to: usize| {
        let noise = NOISE.map(|deviation| deviation * 12.0_f64.sqrt() * (rng.f64() - 0.5));
        let measured = truth[from].inverse() * truth[to] * Motor::from_twist(Twist::from(noise));
        let information =
            DMatrix::from_diagonal(&DVector::from_row_slice(&NOISE).map(|x| 1.0 / (x * x)));
        Edge { from, to, measured, information }
    };

    let mut graph = Graph { poses: vec![truth[0]], edges: Vec::new(), fixed: vec![0] };
    for to in 1..truth.len() {
        let odometry = measure(to - 1, to);
        graph.poses.push(graph.poses[to - 1] * odometry.measured);
        graph.edges.push(odometry);
        // Now and then it recognises the place that it passed a lap ago.
        if to >= poses_a_lap && to % 4 == 0 {
            graph.edges.push(measure(to - poses_a_lap, to));
        }
    }
    (graph, truth)
}
