//! A graph of scalar expressions with no zero, no factor of one and no node twice.

use std::collections::BTreeMap;

use crate::fraction::Fraction;
use crate::residue::{Residue, scramble};

pub type NodeId = usize;

/// A node comes after those that it uses.
#[derive(Clone, PartialEq)]
pub enum Node {
    One,
    Input { argument: usize, slot: usize },
    Product(NodeId, NodeId),
    Sum(Vec<Scaled>),
    Call(Function, NodeId),
}

/// The functions of one scalar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    /// `1 / x`, by the scalar's own rules.
    Reciprocal,
    /// `1 / x`, or the whole program gives `None`.
    CheckedReciprocal,
    Sqrt,
    Abs,
    Signum,
    Sin,
    Cos,
}

/// A constant times a node. The constant stays outside for as long as it can, to merge with others.
#[derive(Clone, Copy, PartialEq)]
pub struct Scaled {
    pub factor: Fraction,
    pub node: NodeId,
}

const ONE: NodeId = 0;

impl Scaled {
    pub const ZERO: Self = Self::constant(Fraction::ZERO);

    pub const fn constant(factor: Fraction) -> Self {
        Self { factor, node: ONE }
    }

    pub fn is_zero(self) -> bool {
        self.factor.numerator == 0
    }

    pub fn as_constant(self) -> Option<Fraction> {
        (self.node == ONE).then_some(self.factor)
    }

    pub fn times(self, factor: Fraction) -> Self {
        Self { factor: self.factor * factor, node: self.node }
    }
}

pub struct Graph {
    pub(super) nodes: Vec<Node>,
    /// Each node's value at one arbitrary point; see [`Residue`].
    samples: Vec<Residue>,
    /// Nodes by a hash of their structure, with open addressing. `ONE` marks a free place.
    index: Vec<NodeId>,
    /// Expressions that are known to be constant, by their samples.
    facts: BTreeMap<Residue, Fraction>,
}

impl Graph {
    pub fn new() -> Self {
        let mut graph = Self {
            nodes: vec![Node::One],
            samples: vec![Residue::ONE],
            index: vec![ONE; 256],
            facts: BTreeMap::new(),
        };
        graph.assume(Scaled::constant(Fraction::ONE), Fraction::ONE);
        graph
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn input(&mut self, argument: usize, slot: usize) -> Scaled {
        let sample = Residue::arbitrary(((argument as u64) << 32) + slot as u64);
        Scaled { factor: Fraction::ONE, node: self.intern(Node::Input { argument, slot }, sample) }
    }

    pub fn product(&mut self, a: Scaled, b: Scaled) -> Scaled {
        let factor = a.factor * b.factor;
        match (a.node.min(b.node), a.node.max(b.node)) {
            _ if factor.numerator == 0 => Scaled::ZERO,
            (ONE, node) => Scaled { factor, node },
            (first, second) => {
                let sample = self.samples[first] * self.samples[second];
                self.simplified(factor, Node::Product(first, second), sample)
            }
        }
    }

    pub fn sum(&mut self, mut terms: Vec<Scaled>) -> Scaled {
        terms.sort_by_key(|term| term.node);
        terms.dedup_by(|later, kept| {
            let same = later.node == kept.node;
            if same {
                kept.factor = kept.factor + later.factor;
            }
            same
        });
        terms.retain(|term| !term.is_zero());
        let first = match terms[..] {
            [] => return Scaled::ZERO,
            [only] => return only,
            [first, ..] => first.factor,
        };
        if terms.iter().any(|term| term.factor.overflowed()) {
            return Scaled::constant(Fraction::OVERFLOW);
        }
        let shared = terms.iter().all(|term| term.factor.abs() == first.abs());
        let factor = if shared { first } else { Fraction::sign(first.is_negative()) };
        if factor != Fraction::ONE {
            terms.iter_mut().for_each(|term| term.factor = term.factor / factor);
        }
        let sample = terms.iter().fold(Residue::ZERO, |sum, &term| sum + self.sample(term));
        self.simplified(factor, Node::Sum(terms), sample)
    }

    pub fn call(&mut self, function: Function, argument: Scaled) -> Scaled {
        let is_reciprocal = matches!(function, Function::Reciprocal | Function::CheckedReciprocal);
        if is_reciprocal && !argument.is_zero() {
            let factor = Fraction::ONE / argument.factor;
            let sample = self.samples[argument.node].inverse();
            return self.simplified(factor, Node::Call(function, argument.node), sample);
        }
        if matches!(function, Function::Sqrt | Function::Abs | Function::Signum)
            && argument.as_constant() == Some(Fraction::ONE)
        {
            return argument;
        }
        let node = self.settled(argument);
        let sample = Residue::arbitrary(scramble(self.samples[node].0) ^ function as u64);
        self.simplified(Fraction::ONE, Node::Call(function, node), sample)
    }

    /// The same value, with the magnitude of its constant multiplied in.
    pub fn multiplied_out(&mut self, value: Scaled) -> Scaled {
        if value.node == ONE {
            return value;
        }
        let node = self.settled(Scaled { factor: value.factor.abs(), ..value });
        Scaled { factor: Fraction::sign(value.factor.is_negative()), node }
    }

    /// A node for the whole of `value`.
    fn settled(&mut self, value: Scaled) -> NodeId {
        if value.factor == Fraction::ONE {
            return value.node;
        }
        self.intern(Node::Sum(vec![value]), self.sample(value))
    }

    /// From now on, an expression that is identically `value` is replaced by `constant`.
    pub fn assume(&mut self, value: Scaled, constant: Fraction) {
        let (sample, constant) = (self.samples[value.node], constant / value.factor);
        self.facts.entry(sample).or_insert(constant);
        self.facts.entry(-sample).or_insert(-constant);
    }

    /// Whether `a` and `b` are equal for all inputs.
    pub fn identical(&self, a: Scaled, b: Scaled) -> bool {
        self.sample(a) == self.sample(b)
    }

    fn sample(&self, value: Scaled) -> Residue {
        match value.factor {
            Fraction::ONE => self.samples[value.node],
            Fraction::MINUS_ONE => -self.samples[value.node],
            factor => Residue::from(factor) * self.samples[value.node],
        }
    }

    fn simplified(&mut self, factor: Fraction, node: Node, sample: Residue) -> Scaled {
        if sample.0 == 0 {
            return Scaled::ZERO;
        }
        match self.facts.get(&sample) {
            Some(&constant) => Scaled::constant(factor * constant),
            None => Scaled { factor, node: self.intern(node, sample) },
        }
    }

    /// Equal nodes have equal samples, so the sample serves as the hash.
    fn intern(&mut self, node: Node, sample: Residue) -> NodeId {
        if 2 * self.nodes.len() > self.index.len() {
            self.index = vec![ONE; 4 * self.index.len()];
            for id in 1..self.nodes.len() {
                let place = self.place(&self.nodes[id], self.samples[id]);
                self.index[place] = id;
            }
        }
        let place = self.place(&node, sample);
        if self.index[place] == ONE {
            self.index[place] = self.nodes.len();
            self.nodes.push(node);
            self.samples.push(sample);
        }
        self.index[place]
    }

    fn place(&self, node: &Node, sample: Residue) -> usize {
        let mask = self.index.len() - 1;
        let mut place = sample.0 as usize & mask;
        loop {
            let id = self.index[place];
            if id == ONE || self.samples[id].0 == sample.0 && self.nodes[id] == *node {
                return place;
            }
            place = (place + 1) & mask;
        }
    }
}
