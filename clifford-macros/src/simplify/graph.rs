//! A graph of scalar expressions with no zero, no factor of one and no node twice.

use std::collections::BTreeMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use super::loops::{Loop, LoopId};
use super::{Function, Type};
use crate::fraction::Fraction;
use crate::residue::{Residue, Sampler};

pub type NodeId = usize;

/// A node comes after those that it uses. Only the next values of a loop lead back.
#[derive(Clone, Debug, PartialEq)]
pub enum Node {
    One,
    Input {
        argument: usize,
        slot: usize,
    },
    Product(NodeId, NodeId),
    Sum(Vec<Scaled>),
    Call(Function, Vec<NodeId>),
    /// `[condition, if true, if false]`. The choices of one `join` do not use each other.
    Select {
        join: usize,
        operands: [NodeId; 3],
    },
    /// A variable of a loop, in the current round.
    Carried {
        of: LoopId,
        slot: usize,
    },
    /// That variable after the last round.
    Final(NodeId),
}

/// A constant times a node. The constant stays outside until [`Graph::multiplied_out`], to merge
/// with others.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scaled {
    pub factor: Fraction,
    pub node: NodeId,
}

const ONE: NodeId = 0;

impl Scaled {
    pub const ZERO: Self = Self::constant(Fraction::ZERO);
    pub const ONE: Self = Self::constant(Fraction::ONE);

    pub const fn constant(factor: Fraction) -> Self {
        Self { factor, node: ONE }
    }

    pub(super) const fn of(node: NodeId) -> Self {
        Self { factor: Fraction::ONE, node }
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

    pub fn neg(self) -> Self {
        Self { factor: -self.factor, node: self.node }
    }
}

pub struct Graph {
    pub(super) nodes: Vec<Node>,
    pub(super) types: Vec<Type>,
    pub(super) loops: Vec<Loop>,
    pub(super) sampler: Sampler,
    /// Each node's value at one arbitrary point.
    samples: Vec<Residue>,
    /// Nodes by their samples, with open addressing. `ONE` marks a free place.
    index: Vec<NodeId>,
    /// Expressions that are known to be constant, by their samples.
    facts: BTreeMap<Residue, Fraction>,
    pub(super) joins: usize,
}

impl Graph {
    pub fn new(sampler: Sampler) -> Self {
        let mut graph = Self {
            nodes: vec![Node::One],
            types: vec![Type::Scalar],
            loops: Vec::new(),
            sampler,
            samples: vec![Residue::ONE],
            index: vec![ONE; 256],
            facts: BTreeMap::new(),
            joins: 0,
        };
        graph.assume(Scaled::ONE, Fraction::ONE);
        graph
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn type_of(&self, value: Scaled) -> Type {
        self.types[value.node]
    }

    pub fn input(&mut self, argument: usize, slot: usize) -> Scaled {
        self.input_of(Type::Scalar, argument, slot)
    }

    pub fn input_of(&mut self, of: Type, argument: usize, slot: usize) -> Scaled {
        let sample = self.sampler.arbitrary(((argument as u64) << 32) + slot as u64);
        Scaled::of(self.intern_as(of, Node::Input { argument, slot }, sample))
    }

    /// An input with the sample of `like`, for which every identity of `like` then holds.
    pub fn input_like(&mut self, argument: usize, slot: usize, like: Scaled) -> Scaled {
        Scaled::of(self.intern(Node::Input { argument, slot }, self.sample(like)))
    }

    /// A new input, which no program may read.
    pub fn unknown(&mut self) -> Scaled {
        self.input(u32::MAX as usize, self.len())
    }

    pub fn product(&mut self, a: Scaled, b: Scaled) -> Scaled {
        let factor = a.factor * b.factor;
        match (a.node.min(b.node), a.node.max(b.node)) {
            _ if factor.numerator == 0 => Scaled::ZERO,
            (ONE, node) => Scaled { factor, node },
            (first, second) => {
                let sample = self.sampler.mul(self.samples[first], self.samples[second]);
                self.simplified(factor, Node::Product(first, second), sample)
            }
        }
    }

    /// The sum, with a shared constant and the first sign taken out, so that multiples share a node.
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
        self.sum_node(factor, terms)
    }

    /// `a + b` as it stands. [`Self::sum`] may make `-(y - x)` of `x - y`, which is -0 for `x = y`.
    pub fn add(&mut self, a: Scaled, b: Scaled) -> Scaled {
        if a.is_zero() || b.is_zero() || a.node == b.node {
            return self.sum(vec![a, b]);
        }
        self.sum_node(Fraction::ONE, if a.node < b.node { vec![a, b] } else { vec![b, a] })
    }

    /// As [`Self::add`], for any number of terms.
    pub(super) fn sum_as_written(&mut self, terms: Vec<Scaled>) -> Scaled {
        match terms[..] {
            [only] => self.multiplied_out(only),
            _ => self.sum_node(Fraction::ONE, terms),
        }
    }

    fn sum_node(&mut self, factor: Fraction, terms: Vec<Scaled>) -> Scaled {
        let add = |sum: Residue, &term: &Scaled| self.sampler.add(sum, self.sample(term));
        let sample = terms.iter().fold(Residue::ZERO, add);
        self.simplified(factor, Node::Sum(terms), sample)
    }

    /// `a / b`. It stays a division, unless a product gives the same bits.
    pub fn divide(&mut self, a: Scaled, b: Scaled) -> Scaled {
        match (a.as_constant(), b.as_constant().filter(|_| !b.is_zero())) {
            (Some(a), Some(b)) => return Scaled::constant(a / b),
            (_, Some(b)) if b.is_power_of_two() => return a.times(Fraction::ONE / b),
            _ if a.is_zero() && !b.is_zero() => return Scaled::ZERO,
            _ => {}
        }
        let factor = Fraction::sign(a.factor.is_negative() != b.factor.is_negative());
        let [a, b] = [a, b].map(|x| self.settled(Scaled { factor: x.factor.abs(), ..x }));
        let sample = match self.sampler.inverse(self.samples[b]) {
            Residue::ZERO => self.hashed(Function::Divide, &[a, b]),
            inverse => self.sampler.mul(self.samples[a], inverse),
        };
        // `x / x` is kept, since it is not 1 at zero.
        Scaled { factor, node: self.intern(Node::Call(Function::Divide, vec![a, b]), sample) }
    }

    /// `1 / x`, for a caller that tests [`Function::IsInvertible`].
    pub fn invert(&mut self, x: Scaled) -> Scaled {
        let sample = self.sampler.inverse(self.samples[x.node]);
        let node = Node::Call(Function::Invert, vec![x.node]);
        self.simplified(Fraction::ONE / x.factor, node, sample)
    }

    /// A function about which the graph knows nothing more than a few exact values.
    pub fn call(&mut self, function: Function, arguments: &[Scaled]) -> Scaled {
        if let Function::Scalar(name) = function
            && let Some(constants) = arguments.iter().map(|x| x.as_constant()).collect()
            && let Some(value) = exact_value(name, constants)
        {
            return Scaled::constant(value);
        }
        let unsigned = |x: &Scaled| Scaled { factor: x.factor.abs(), ..*x };
        let arguments = match (function, arguments) {
            (Function::ABS, [x]) if self.is_never_negative(x.node) => return unsigned(x),
            (Function::ABS | Function::Balance, _) => {
                arguments.iter().map(|x| self.settled(unsigned(x))).collect()
            }
            _ => arguments.iter().map(|&x| self.settled(x)).collect(),
        };
        Scaled::of(self.opaque(function, arguments))
    }

    /// A float of any type in the function's own scalar.
    pub fn as_scalar(&mut self, x: Scaled) -> Scaled {
        if self.type_of(x) == Type::Scalar {
            x
        } else {
            self.call(Function::Convert(Type::Scalar), &[x])
        }
    }

    /// The value of a constant, be it a fraction or a rounded number.
    pub fn approximate(&self, value: Scaled) -> Option<f64> {
        let node = match &self.nodes[value.node] {
            Node::One => 1.0,
            &Node::Call(Function::Number(_, bits), _) => f64::from_bits(bits),
            Node::Sum(terms) if terms.len() == 1 => self.approximate(terms[0])?,
            _ => return None,
        };
        Some(node * value.factor.to_f64())
    }

    /// Whether it is a constant that is not zero, and no more than a few roundings of 1.
    pub(super) fn is_tiny(&self, value: Scaled) -> bool {
        let is_limit = matches!(
            self.nodes[value.node],
            Node::Call(Function::Scalar("epsilon" | "min_positive_value"), _)
        );
        is_limit
            || self
                .approximate(value)
                .is_some_and(|x| x != 0.0 && x.abs() <= 4.0 * f64::from(f32::EPSILON))
    }

    /// Whether it is a magnitude, a square, or a sum of such.
    pub(super) fn is_never_negative(&self, id: NodeId) -> bool {
        let is_square = |id: NodeId| matches!(self.nodes[id], Node::Product(a, b) if a == b);
        let is_plain = |id: NodeId| {
            id == ONE || is_square(id) || matches!(self.nodes[id], Node::Call(Function::ABS, _))
        };
        match &self.nodes[id] {
            Node::Sum(terms) => terms.iter().all(|x| !x.factor.is_negative() && is_plain(x.node)),
            _ => is_plain(id),
        }
    }

    pub(super) fn opaque(&mut self, function: Function, arguments: Vec<NodeId>) -> NodeId {
        let sample = self.hashed(function, &arguments);
        self.intern(Node::Call(function, arguments), sample)
    }

    /// The sample of an unknown function, which agrees wherever those of its arguments do.
    pub(super) fn hashed(&self, function: impl Hash, arguments: &[NodeId]) -> Residue {
        let mut hasher = DefaultHasher::new();
        function.hash(&mut hasher);
        arguments.iter().for_each(|&id| self.samples[id].hash(&mut hasher));
        self.sampler.arbitrary(hasher.finish())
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
    pub(super) fn settled(&mut self, value: Scaled) -> NodeId {
        if value.factor == Fraction::ONE {
            return value.node;
        }
        self.intern(Node::Sum(vec![value]), self.sample(value))
    }

    /// From now on, an expression that is identically `value` is replaced by `constant`.
    pub(super) fn assume(&mut self, value: Scaled, constant: Fraction) {
        let (sample, constant) = (self.samples[value.node], constant / value.factor);
        self.facts.entry(sample).or_insert(constant);
        self.facts.entry(self.sampler.neg(sample)).or_insert(-constant);
    }

    /// Whether `a` and `b` are equal for all inputs.
    pub fn identical(&self, a: Scaled, b: Scaled) -> bool {
        self.sample(a) == self.sample(b)
    }

    pub(super) fn sample(&self, value: Scaled) -> Residue {
        let sample = self.samples[value.node];
        match value.factor {
            Fraction::ONE => sample,
            Fraction::MINUS_ONE => self.sampler.neg(sample),
            factor => self.sampler.mul(self.sampler.of(factor), sample),
        }
    }

    /// The constant that `value` is known to be.
    pub(super) fn known(&self, value: Scaled) -> Option<Fraction> {
        self.facts.get(&self.samples[value.node]).map(|&constant| constant * value.factor)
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

    /// A node of the type that follows from its operands.
    pub(super) fn intern(&mut self, node: Node, sample: Residue) -> NodeId {
        let like = match &node {
            Node::Call(_, operands) => operands.first().copied().unwrap_or(ONE),
            Node::Sum(terms) => terms[0].node,
            &Node::Select { operands: [_, like, _], .. } | &Node::Final(like) => like,
            _ => ONE,
        };
        let own = if let Node::Call(function, _) = node { function.result() } else { None };
        self.intern_as(own.unwrap_or(self.types[like]), node, sample)
    }

    /// Equal nodes have equal samples, so the sample serves as the hash.
    pub(super) fn intern_as(&mut self, of: Type, node: Node, sample: Residue) -> NodeId {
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
            self.types.push(of);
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

impl Node {
    /// Calls `visit` for each node that this one uses.
    pub(super) fn for_each_operand(&self, mut visit: impl FnMut(NodeId)) {
        match self {
            Self::One | Self::Input { .. } | Self::Carried { .. } => {}
            Self::Final(variable) => visit(*variable),
            Self::Product(a, b) => [*a, *b].into_iter().for_each(visit),
            Self::Sum(terms) => terms.iter().for_each(|term| visit(term.node)),
            Self::Call(_, arguments) => arguments.iter().copied().for_each(visit),
            Self::Select { operands, .. } => operands.iter().copied().for_each(visit),
        }
    }
}

/// The value of a scalar function, where it is a fraction that is easy to see.
fn exact_value(name: &str, arguments: Vec<Fraction>) -> Option<Fraction> {
    match (name, &arguments[..]) {
        ("abs", &[x]) => Some(x.abs()),
        ("signum", &[x]) => Some(Fraction::sign(x.is_negative())),
        ("sqrt", &[x @ (Fraction::ZERO | Fraction::ONE)]) => Some(x),
        ("cos" | "cosh" | "exp", [Fraction::ZERO]) => Some(Fraction::ONE),
        ("sin" | "sinh" | "tan" | "asin" | "atan", [Fraction::ZERO]) => Some(Fraction::ZERO),
        _ => None,
    }
}
