//! Polynomials that have been computed already, found by their samples.
//!
//! Along a group, most derivatives of a product are multiples of its own coefficients. That is an
//! identity of polynomials which no rewriting would find, and which one sample shows.

use std::collections::BTreeMap;

use super::Care;
use crate::fraction::Fraction;
use crate::residue::Residue;
use crate::simplify::Function;
use crate::simplify::graph::{Graph, Node, Scaled};

#[derive(Clone, Default)]
pub struct Known {
    pub care: Care,
    by_sample: BTreeMap<Residue, Scaled>,
    /// For each node so far, whether it is made of inputs by sums and products alone.
    polynomials: Vec<bool>,
}

impl Known {
    pub fn new(care: Care) -> Self {
        Self { care, ..Self::default() }
    }

    /// The product of two slopes.
    pub fn product(&mut self, graph: &mut Graph, a: Scaled, b: Scaled) -> Scaled {
        let is_plain = self.care != Care::Overflow
            || a.as_constant().or(b.as_constant()).is_some()
            || self.is_polynomial(graph, a) && self.is_polynomial(graph, b);
        if is_plain { graph.product(a, b) } else { graph.call(Function::Weigh, &[a, b]) }
    }

    pub fn is_polynomial(&mut self, graph: &Graph, value: Scaled) -> bool {
        while self.polynomials.len() <= value.node {
            let node = &graph.nodes[self.polynomials.len()];
            let mut is_polynomial =
                matches!(node, Node::One | Node::Input { .. } | Node::Product(..) | Node::Sum(_));
            node.for_each_operand(|operand| is_polynomial &= self.polynomials[operand]);
            self.polynomials.push(is_polynomial);
        }
        self.polynomials[value.node]
    }

    /// The first polynomial that equals `value`, up to a sign and a small power of two.
    ///
    /// Nothing else is shared, since it may be NaN outside the branch that computes it.
    pub fn shared(&mut self, graph: &Graph, value: Scaled) -> Scaled {
        if self.by_sample.is_empty() {
            self.insert(graph, Scaled::ONE);
        }
        if value.as_constant().is_some() || !self.is_polynomial(graph, value) {
            return value;
        }
        let whole = Scaled::of(value.node);
        if let Some(earlier) = self.by_sample.get(&graph.sample(whole)) {
            return earlier.times(value.factor);
        }
        self.insert(graph, whole);
        value
    }

    fn insert(&mut self, graph: &Graph, whole: Scaled) {
        let (sampler, sample) = (graph.sampler, graph.sample(whole));
        let (mut up, mut down) = ((sample, whole), (sample, whole));
        for _ in 0..3 {
            for (sample, multiple) in [up, down] {
                self.by_sample.entry(sample).or_insert(multiple);
                self.by_sample.entry(sampler.neg(sample)).or_insert(multiple.neg());
            }
            up = (sampler.add(up.0, up.0), up.1.times(Fraction::integer(2)));
            down = (sampler.half(down.0), down.1.times(Fraction::HALF));
        }
    }
}
