//! From the part of a graph that some outputs need to a program.

use std::collections::BTreeMap;

use super::graph::{Graph, Node, NodeId, Scaled};
use super::loops::LoopId;
use super::{Carry, Operand, Program, Step, Summand, Type};
use crate::fraction::Fraction;

impl Program {
    /// The steps that compute `outputs`, or `None` if one of their constants overflowed.
    pub fn new(graph: &Graph, outputs: &[Scaled]) -> Option<Self> {
        let mut lowering = Lowering {
            graph,
            uses: vec![0; graph.nodes.len()],
            summed: vec![false; graph.nodes.len()],
            operands: vec![None; graph.nodes.len()],
            loops: BTreeMap::new(),
            current: Type::Scalar,
            steps: Vec::new(),
            types: Vec::new(),
        };
        for id in lowering.count_uses(outputs) {
            if !lowering.is_inlined(id) {
                lowering.operands[id] = Some(lowering.lower(id));
            }
        }
        lowering.current = Type::Scalar;
        let outputs = outputs.iter().map(|&output| lowering.output(output)).collect();
        let program = Self { steps: lowering.steps, types: lowering.types, outputs };
        #[cfg(test)]
        program.verify();
        let exact = !program.constants().any(Fraction::overflowed);
        exact.then_some(program)
    }
}

struct Lowering<'a> {
    graph: &'a Graph,
    uses: Vec<u32>,
    /// Whether a node is a term of some sum.
    summed: Vec<bool>,
    operands: Vec<Option<Operand>>,
    /// The step of each loop that is complete.
    loops: BTreeMap<LoopId, usize>,
    /// The type of the node that is being lowered.
    current: Type,
    steps: Vec<Step>,
    types: Vec<Type>,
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
            if let Node::Carried { of, slot } = *node {
                let carries = &self.graph.loops[of].carries;
                pending.extend([carries[slot].first, carries[slot].next, carries[0].variable]);
            }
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
        self.current = self.graph.types[id];
        match &self.graph.nodes[id] {
            Node::One => Operand::Constant(Fraction::ONE),
            &Node::Input { argument, slot } => Operand::Input { of: self.current, argument, slot },
            &Node::Product(a, b) => self.sum(vec![self.product(a, b, false)]),
            Node::Call(function, arguments) => {
                let operands = arguments.iter().map(|&id| self.operand(id)).collect();
                self.push(Step::Call(*function, operands))
            }
            &Node::Select { join, operands } => {
                let operands = operands.map(|id| self.operand(id));
                self.push(Step::Select { join, operands })
            }
            Node::Sum(terms) if terms.len() == 1 && terms[0].as_constant().is_some() => {
                Operand::Constant(terms[0].factor)
            }
            Node::Sum(terms) => self.combination(terms),
            &Node::Carried { of, .. } => {
                self.push(Step::Carried { depth: self.graph.loops[of].depth })
            }
            &Node::Final(variable) => {
                let of = self.loop_of(variable);
                self.push(Step::Final { of, variable: self.step_of(variable) })
            }
        }
    }

    fn step_of(&self, variable: NodeId) -> usize {
        let Operand::Step(step) = self.operand(variable) else { unreachable!("it is a step") };
        step
    }

    /// The step of the loop that has `variable`. It carries only what is in use.
    fn loop_of(&mut self, variable: NodeId) -> usize {
        let Node::Carried { of, .. } = self.graph.nodes[variable] else {
            unreachable!("only a variable has a final value")
        };
        if !self.loops.contains_key(&of) {
            let used = self.graph.loops[of].carries.iter().filter(|x| self.uses[x.variable] > 0);
            let carries = used.map(|carry| Carry {
                variable: self.step_of(carry.variable),
                first: self.operand(carry.first),
                next: self.operand(carry.next),
            });
            let carries = carries.collect();
            self.loops.insert(of, self.steps.len());
            self.steps.push(Step::Loop(carries));
            self.types.push(Type::Bool);
        }
        self.loops[&of]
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
        self.types.push(self.current);
        Operand::Step(self.steps.len() - 1)
    }
}

fn lead_with_a_positive(summands: &mut [Summand]) {
    if let Some(first) = summands.iter().position(|summand| !summand.negative) {
        summands[..=first].rotate_right(1);
    }
}
