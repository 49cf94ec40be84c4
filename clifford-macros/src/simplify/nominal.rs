//! What a value would be if every `#[unit]` operand had exactly unit norm.
//!
//! That decides types: `m * p * m.reverse()` is a point, and has no weight to store. It never
//! decides values, so it lives in a graph of its own, into which nodes are replayed on demand.

use super::Function;
use super::graph::{Graph, Node, NodeId, Scaled};
use crate::fraction::Fraction;

pub struct Nominal {
    ideal: Graph,
    /// For each node of the real graph so far, its value in `ideal`.
    images: Vec<Scaled>,
}

impl Nominal {
    pub fn new(graph: &Graph) -> Self {
        Self { ideal: Graph::new(graph.sampler), images: Vec::new() }
    }

    /// Takes `value` to be `constant`, and so too whatever is identical to it.
    pub fn assume(&mut self, graph: &Graph, value: Scaled, constant: Fraction) {
        let image = self.image(graph, value);
        if image.as_constant().is_none() {
            self.ideal.assume(image, constant);
        }
    }

    /// The constant that `value` is, for unit operands.
    pub fn constant(&mut self, graph: &Graph, value: Scaled) -> Option<Fraction> {
        self.image(graph, value).as_constant()
    }

    /// Whether an inverse is left in `values`, for unit operands.
    pub fn inverts(&mut self, graph: &Graph, values: &[Scaled]) -> bool {
        let mut is_used = Vec::new();
        for &value in values {
            let node = self.image(graph, value).node;
            is_used.resize(self.ideal.len(), false);
            is_used[node] = true;
        }
        (0..is_used.len()).rev().any(|id| {
            let node = &self.ideal.nodes[id];
            if is_used[id] {
                node.for_each_operand(|operand| is_used[operand] = true);
            }
            is_used[id] && matches!(node, Node::Call(Function::Invert, _))
        })
    }

    fn image(&mut self, graph: &Graph, value: Scaled) -> Scaled {
        while self.images.len() <= value.node {
            let image = self.replay(&graph.nodes[self.images.len()]);
            self.images.push(image);
        }
        self.of(value.node).times(value.factor)
    }

    /// A node may have been replayed before the assumption that makes it constant.
    fn of(&self, id: NodeId) -> Scaled {
        self.ideal.known(self.images[id]).map_or(self.images[id], Scaled::constant)
    }

    fn replay(&mut self, node: &Node) -> Scaled {
        let mut operands = Vec::new();
        node.for_each_operand(|id| operands.push(self.of(id)));
        let ideal = &mut self.ideal;
        match (node, &operands[..]) {
            (Node::One | Node::Call(Function::Balance, _), _) => Scaled::ONE,
            (&Node::Input { argument, slot }, _) => ideal.input(argument, slot),
            (Node::Product(..), &[a, b]) => ideal.product(a, b),
            (Node::Sum(terms), _) => ideal
                .sum(terms.iter().zip(operands).map(|(term, x)| x.times(term.factor)).collect()),
            (Node::Call(Function::Invert, _), &[x]) if !x.is_zero() => ideal.invert(x),
            (Node::Call(Function::Divide, _), &[a, b]) if !b.is_zero() => {
                let reciprocal = ideal.divide(Scaled::ONE, Scaled::of(b.node));
                ideal.product(a, reciprocal.times(Fraction::ONE / b.factor))
            }
            (Node::Select { .. }, &[_, yes, no]) if ideal.identical(yes, no) => yes,
            (Node::Carried { .. } | Node::Final(_), _) => ideal.unknown(),
            (&Node::Call(function, _), _) => ideal.call(function, &operands),
            _ => ideal.call(Function::Scalar("select"), &operands),
        }
    }
}
