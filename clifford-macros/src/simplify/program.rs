//! The part of a graph that some outputs need, as steps that a printer can write one by one.

use super::Function;
use super::graph::{Graph, Node, NodeId, Scaled};
use crate::fraction::Fraction;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operand {
    Constant(Fraction),
    Input {
        argument: usize,
        slot: usize,
    },
    /// The result of an earlier step.
    Step(usize),
}

/// `left`, or `left * right`, to be added or subtracted.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Summand {
    pub negative: bool,
    pub left: Operand,
    pub right: Option<Operand>,
}

#[derive(Debug, PartialEq)]
pub enum Step {
    /// Never empty. The first summand is negative only if all are.
    Sum(Vec<Summand>),
    Call(Function, Vec<Operand>),
    /// `[condition, if true, if false]`. The choices of one `join` do not use each other.
    Select {
        join: usize,
        is_truth: bool,
        operands: [Operand; 3],
    },
}

impl Step {
    pub fn for_each_operand(&self, mut visit: impl FnMut(Operand)) {
        match self {
            Self::Sum(summands) => summands.iter().for_each(|summand| {
                visit(summand.left);
                summand.right.map(&mut visit);
            }),
            Self::Call(_, operands) => operands.iter().copied().for_each(visit),
            Self::Select { operands, .. } => operands.iter().copied().for_each(visit),
        }
    }

    pub fn gives_truth(&self) -> bool {
        match *self {
            Self::Sum(_) => false,
            Self::Call(function, _) => function.gives_truth(),
            Self::Select { is_truth, .. } => is_truth,
        }
    }
}

#[derive(Debug, PartialEq)]
pub struct Program {
    pub steps: Vec<Step>,
    pub outputs: Vec<Operand>,
}

/// Changes of sign are free.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cost {
    pub multiplications: usize,
    pub additions: usize,
    pub calls: usize,
}

impl Program {
    /// The steps that compute `outputs`, or `None` if one of their constants overflowed.
    pub fn new(graph: &Graph, outputs: &[Scaled]) -> Option<Self> {
        let mut lowering = Lowering {
            graph,
            uses: vec![0; graph.nodes.len()],
            summed: vec![false; graph.nodes.len()],
            operands: vec![None; graph.nodes.len()],
            steps: Vec::new(),
        };
        for id in lowering.count_uses(outputs) {
            if !lowering.is_inlined(id) {
                lowering.operands[id] = Some(lowering.lower(id));
            }
        }
        let outputs = outputs.iter().map(|&output| lowering.output(output)).collect();
        let program = Self { steps: lowering.steps, outputs };
        let exact = !program.constants().any(Fraction::overflowed);
        exact.then_some(program)
    }

    pub fn cost(&self) -> Cost {
        let mut cost = Cost::default();
        for step in &self.steps {
            match step {
                Step::Sum(summands) => {
                    cost.multiplications += summands.iter().filter(|s| s.right.is_some()).count();
                    cost.additions += summands.len() - 1;
                }
                Step::Call(function, _) if function.cost() > 0 && !function.gives_truth() => {
                    cost.calls += 1;
                }
                Step::Call(..) | Step::Select { .. } => {}
            }
        }
        cost
    }

    /// The number of terms that it takes to write down.
    pub fn size(&self) -> usize {
        let terms = |step: &Step| if let Step::Sum(summands) = step { summands.len() } else { 1 };
        self.steps.iter().map(terms).sum()
    }

    pub fn calls(&self) -> impl Iterator<Item = Function> + '_ {
        self.steps.iter().filter_map(|step| match step {
            Step::Call(function, _) => Some(*function),
            Step::Sum(_) | Step::Select { .. } => None,
        })
    }

    pub fn constants(&self) -> impl Iterator<Item = Fraction> {
        let mut constants = Vec::new();
        let mut visit = |operand: Operand| {
            if let Operand::Constant(value) = operand {
                constants.push(value);
            }
        };
        self.steps.iter().for_each(|step| step.for_each_operand(&mut visit));
        self.outputs.iter().copied().for_each(visit);
        constants.into_iter()
    }

    /// The truth value of `operand`, if it is always the same.
    pub fn truth(&self, operand: Operand) -> Option<bool> {
        let Operand::Step(step) = operand else { return None };
        match self.steps[step] {
            Step::Call(Function::Truth(truth), _) => Some(truth),
            _ => None,
        }
    }
}

struct Lowering<'a> {
    graph: &'a Graph,
    uses: Vec<u32>,
    /// Whether a node is a term of some sum.
    summed: Vec<bool>,
    operands: Vec<Option<Operand>>,
    steps: Vec<Step>,
}

impl Lowering<'_> {
    /// Returns the nodes in use, in order.
    fn count_uses(&mut self, outputs: &[Scaled]) -> Vec<NodeId> {
        let mut pending: Vec<NodeId> = outputs.iter().map(|output| output.node).collect();
        let mut used = Vec::new();
        while let Some(id) = pending.pop() {
            self.uses[id] += 1;
            if self.uses[id] > 1 {
                continue;
            }
            used.push(id);
            let node = &self.graph.nodes[id];
            let is_sum = matches!(node, Node::Sum(terms) if terms.len() > 1);
            node.for_each_operand(|operand| {
                self.summed[operand] |= is_sum;
                pending.push(operand);
            });
        }
        used.sort_unstable();
        used
    }

    /// A product that only one sum uses is written inside it, where it can be fused.
    fn is_inlined(&self, id: NodeId) -> bool {
        let is_product = match &self.graph.nodes[id] {
            Node::Sum(terms) => terms.len() == 1 && terms[0].as_constant().is_none(),
            node => matches!(node, Node::Product(..)),
        };
        self.uses[id] == 1 && self.summed[id] && is_product
    }

    fn operand(&self, id: NodeId) -> Operand {
        self.operands[id].unwrap_or(Operand::Constant(Fraction::ONE))
    }

    fn lower(&mut self, id: NodeId) -> Operand {
        match &self.graph.nodes[id] {
            Node::One => Operand::Constant(Fraction::ONE),
            &Node::Input { argument, slot } => Operand::Input { argument, slot },
            &Node::Product(a, b) => self.sum(vec![self.product(a, b, false)]),
            Node::Call(function, arguments) => {
                let operands = arguments.iter().map(|&id| self.operand(id)).collect();
                self.push(Step::Call(*function, operands))
            }
            &Node::Select { join, is_truth, operands } => {
                let operands = operands.map(|id| self.operand(id));
                self.push(Step::Select { join, is_truth, operands })
            }
            Node::Sum(terms) if terms.len() == 1 && terms[0].as_constant().is_some() => {
                Operand::Constant(terms[0].factor)
            }
            Node::Sum(terms) => self.combination(terms),
        }
    }

    fn product(&self, a: NodeId, b: NodeId, negative: bool) -> Summand {
        Summand { negative, left: self.operand(a), right: Some(self.operand(b)) }
    }

    fn summand(&self, id: NodeId, negative: bool) -> Summand {
        match self.graph.nodes[id] {
            Node::Product(a, b) if self.is_inlined(id) => self.product(a, b, negative),
            Node::Sum(ref terms) if self.is_inlined(id) => Summand {
                negative: negative != terms[0].factor.is_negative(),
                left: Operand::Constant(terms[0].factor.abs()),
                right: Some(self.operand(terms[0].node)),
            },
            _ => Summand { negative, left: self.operand(id), right: None },
        }
    }

    /// Terms whose constants have one magnitude share one multiplication by it.
    fn combination(&mut self, terms: &[Scaled]) -> Operand {
        let mut summands = Vec::with_capacity(terms.len());
        let mut groups: Vec<(Fraction, bool, Vec<Summand>)> = Vec::new();
        for term in terms {
            let (magnitude, negative) = (term.factor.abs(), term.factor.is_negative());
            if term.as_constant().is_some() {
                summands.push(Summand {
                    negative,
                    left: Operand::Constant(magnitude),
                    right: None,
                });
            } else if magnitude == Fraction::ONE {
                summands.push(self.summand(term.node, negative));
            } else if let Some(group) = groups.iter_mut().find(|group| group.0 == magnitude) {
                group.2.push(self.summand(term.node, negative != group.1));
            } else {
                groups.push((magnitude, negative, vec![self.summand(term.node, false)]));
            }
        }
        for (magnitude, negative, group) in groups {
            let right = Some(self.sum(group));
            summands.push(Summand { negative, left: Operand::Constant(magnitude), right });
        }
        self.sum(summands)
    }

    fn output(&mut self, value: Scaled) -> Operand {
        match (value.as_constant(), self.operand(value.node)) {
            (Some(constant), _) => Operand::Constant(constant),
            (_, operand) if value.factor == Fraction::ONE => operand,
            (_, Operand::Step(step))
                if value.factor == Fraction::MINUS_ONE && self.uses[value.node] == 1 =>
            {
                if let Step::Sum(summands) = &mut self.steps[step] {
                    summands.iter_mut().for_each(|summand| summand.negative ^= true);
                    lead_with_a_positive(summands);
                    return Operand::Step(step);
                }
                self.combination(&[value])
            }
            _ => self.combination(&[value]),
        }
    }

    fn sum(&mut self, mut summands: Vec<Summand>) -> Operand {
        if let [Summand { negative: false, left, right: None }] = summands[..] {
            return left;
        }
        lead_with_a_positive(&mut summands);
        self.push(Step::Sum(summands))
    }

    fn push(&mut self, step: Step) -> Operand {
        self.steps.push(step);
        Operand::Step(self.steps.len() - 1)
    }
}

fn lead_with_a_positive(summands: &mut [Summand]) {
    if let Some(first) = summands.iter().position(|summand| !summand.negative) {
        summands[..=first].rotate_right(1);
    }
}
