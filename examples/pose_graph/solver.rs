//! Levenberg-Marquardt on the group of motions, from the chordal estimate.

use crate::chordal;
use crate::equations::{Equations, LEAST_DAMPING, Order, Term};
use crate::graph::Graph;
use crate::pose::Pose;

pub const MAX_STEPS: usize = 200;
const MOST_DAMPING: f64 = 1e8;
/// A step with more damping than this may be short for that reason alone.
const LIGHT_DAMPING: f64 = 1e-8;
/// At a minimum, a lightly damped step promises less than this share of the cost,
const SETTLED: f64 = 1e-10;
/// or it is lost in the rounding of the largest coordinate.
const ROUNDING: f64 = 1e-12;

pub struct Solution<P> {
    pub poses: Vec<P>,
    pub cost: f64,
    /// Whether the poses are at a minimum.
    pub has_converged: bool,
}

/// Minimises the graph's cost. `report` gets the name and the cost of each start and each step.
pub fn optimise<P: Pose>(
    graph: &Graph<P>,
    max_steps: usize,
    mut report: impl FnMut(&str, f64),
) -> Result<Solution<P>, String> {
    let (order, given) = (Order::new(graph)?, graph.cost(&graph.poses));
    report("as given", given);
    if let Some(start) = chordal::estimate(graph, &order)? {
        report("chordal estimate", graph.cost(&start));
        let solution = descend(graph, &order, start, max_steps, &mut report)?;
        if solution.cost < given {
            return Ok(solution);
        }
        report("as given, which is no worse", given);
    }
    descend(graph, &order, graph.poses.clone(), max_steps, &mut report)
}

fn descend<P: Pose>(
    graph: &Graph<P>,
    order: &Order,
    mut poses: Vec<P>,
    max_steps: usize,
    report: &mut impl FnMut(&str, f64),
) -> Result<Solution<P>, String> {
    let (mut cost, mut damping, mut plan) = (graph.cost(&poses), LEAST_DAMPING, None);
    let extent = poses.iter().fold(1.0, |most, pose| pose.position().amax().max(most));
    let mut has_converged = false;
    for number in 1..=max_steps {
        let equations = Equations::new(graph, order, [P::FREEDOMS, 1], |edge| {
            let (error, slopes) = P::linearised(poses[edge.from], poses[edge.to], edge.measured);
            Term::of_vector(&error, slopes, edge.information.clone())
        })?;
        let plan = plan.get_or_insert_with(|| equations.plan());
        let (before, began_undamped) = (cost, damping == LEAST_DAMPING);
        while cost == before && !has_converged && damping <= MOST_DAMPING {
            if let Some(step) = equations.solve(plan, damping) {
                let is_small = equations.promise(&step) <= SETTLED * cost.abs()
                    || step.iter().all(|x| x.abs() <= ROUNDING * extent);
                has_converged = is_small && damping <= LIGHT_DAMPING;
                let twists = order.blocks(&step, P::FREEDOMS);
                let trial = poses.iter().zip(twists);
                let trial = Vec::from_iter(
                    trial.map(|(&pose, twist)| twist.map_or(pose, |x| pose.after(x.as_slice()))),
                );
                let trial_cost = graph.cost(&trial);
                if trial_cost < cost {
                    (poses, cost) = (trial, trial_cost);
                    report(&format!("step {number}"), cost);
                }
            }
            damping =
                if cost < before { LEAST_DAMPING.max(damping / 10.0) } else { damping * 30.0 };
        }
        if has_converged || cost == before && began_undamped {
            break;
        }
        if before - cost <= SETTLED * before {
            damping = LEAST_DAMPING;
        }
    }
    Ok(Solution { poses, cost, has_converged })
}
