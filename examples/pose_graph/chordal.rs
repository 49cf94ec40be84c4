//! A start that owes nothing to the drift in the file's poses: the chordal estimate.
//!
//! If a rotation may be any matrix, then `R_to = R_from R_measured` is linear, and has no false
//! minimum. The nearest rotations are taken, and with those known, the positions are linear too.

use nalgebra::DMatrix;

use crate::equations::{Equations, Order, Term};
use crate::graph::Graph;
use crate::pose::Pose;

/// It holds what no edge measures, and is too weak to bend a long chain.
const DAMPING: f64 = 1e-12;

/// `None` if the measurements say too little.
pub fn estimate<P: Pose>(graph: &Graph<P>, order: &Order) -> Result<Option<Vec<P>>, String> {
    let (axes, turns) = (P::AXES, P::FREEDOMS - P::AXES);
    let identity = DMatrix::<f64>::identity(axes, axes);
    let solve = |equations: Equations| equations.solve(&equations.plan(), DAMPING);
    let mut poses = graph.poses.clone();

    // The unknowns are the transposes, so that each row of a rotation is a problem of its own.
    let equations = Equations::new(graph, order, [axes, axes], |edge| {
        let measured = edge.measured.turn();
        Term {
            error: (poses[edge.to].turn() - poses[edge.from].turn() * &measured).transpose(),
            slopes: [-measured.transpose(), identity.clone()],
            weight: &identity * edge.information.view((0, 0), (turns, turns)).trace(),
        }
    })?;
    let Some(step) = solve(equations) else { return Ok(None) };
    for (pose, step) in poses.iter_mut().zip(order.blocks(&step, axes)) {
        let nearest = |step: DMatrix<f64>| {
            P::nearest(&(pose.turn() + step.transpose()), pose.position().as_slice())
        };
        *pose = step.and_then(nearest).unwrap_or(*pose);
    }

    let equations = Equations::new(graph, order, [axes, 1], |edge| {
        let (from, to) = (poses[edge.from], poses[edge.to]);
        let error = to.position() - from.position() - from.turn() * edge.measured.position();
        // The information is given along the axes that the measurement expects.
        let expected = from.turn() * edge.measured.turn();
        let weight =
            &expected * edge.information.view((turns, turns), (axes, axes)) * expected.transpose();
        Term::of_vector(&error, [-&identity, identity.clone()], weight)
    })?;
    let Some(step) = solve(equations) else { return Ok(None) };
    for (pose, step) in poses.iter_mut().zip(order.blocks(&step, axes)) {
        let moved =
            |step: DMatrix<f64>| P::nearest(&pose.turn(), (step + pose.position()).as_slice());
        *pose = step.and_then(moved).unwrap_or(*pose);
    }
    Ok(graph.cost(&poses).is_finite().then_some(poses))
}
