//! The derivatives of a program.
//!
//! A [`Tape`] copies the program step by step, and notes beside each value its *change*: a linear
//! form in the changes of some earlier values, the *vertices*. The first vertices are the
//! coordinates that the caller varies. A value becomes a vertex only where many steps read a long
//! form, so a series in one variable costs one slope, however many coordinates there are. `chain`
//! then multiplies the forms out.
//!
//! That is right wherever each step is smooth. `kinks` notes where one is not.

mod chain;
mod kinks;
mod known;
mod loops;
mod slopes;

use std::collections::{BTreeMap, BTreeSet};

use super::graph::{Graph, Scaled};
use super::{Condition, Function, Join, Operand, Program, Step, Summand, Type};
use crate::fraction::Fraction;
pub use chain::Direction;
pub use kinks::Kinks;
use known::Known;

/// The graph grows no further than this. The caller's own limit is much lower.
const MAX_NODES: usize = 400_000;

/// For each vertex, the factor of its change. None is zero.
pub type Change = BTreeMap<usize, Scaled>;

/// A value and its change.
#[derive(Clone)]
pub struct Varying {
    pub value: Scaled,
    pub change: Change,
    pub kinks: Kinks,
}

impl Varying {
    pub fn fixed(value: Scaled) -> Self {
        Self { value, change: Change::new(), kinks: Kinks::default() }
    }
}

struct Vertex {
    /// Empty for a coordinate.
    change: Change,
    /// If its derivatives are polynomials in the inputs, the step of the program that made it.
    polynomial_since: Option<usize>,
}

/// Why a program was not copied.
#[derive(Debug, PartialEq)]
pub enum Refusal {
    TooLarge,
    /// A value is constant at the inputs' samples, so those are too special for this program.
    SpecialSamples,
}

/// How much a tape spends on inputs at which a step is not smooth.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Care {
    /// Nothing. Another formula answers there.
    #[default]
    None,
    /// A function with a value but no finite slope, such as a root at zero, has the slope zero.
    Finite,
    /// That, and a slope of zero cancels one that has overflowed.
    Overflow,
}

pub struct Tape {
    coordinates: usize,
    vertices: Vec<Vertex>,
    known: Known,
    /// The change of each of the first vertices, in terms of coordinates.
    expanded: Vec<Change>,
}

impl Tape {
    pub fn new(coordinates: usize, care: Care) -> Self {
        let coordinate = |_| Vertex { change: Change::new(), polynomial_since: Some(0) };
        let vertices = (0..coordinates).map(coordinate).collect();
        Self { coordinates, vertices, known: Known::new(care), expanded: Vec::new() }
    }

    /// Offers `value` to whatever turns out to be a multiple of it.
    pub fn offer(&mut self, graph: &Graph, value: Scaled) {
        self.known.shared(graph, value);
    }

    /// The outputs of `program` for these arguments.
    pub fn replay(
        &mut self,
        graph: &mut Graph,
        program: &Program,
        arguments: &[Vec<Varying>],
    ) -> Result<Vec<Varying>, Refusal> {
        let mut readers = vec![0; program.steps.len()];
        let mut joins: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for (index, step) in program.steps.iter().enumerate() {
            if let Step::Select { join, .. } = step {
                joins.entry(*join).or_default().push(index);
            }
            step.for_each_operand(|operand| {
                if let (Operand::Step(read), false) = (operand, program.types[index] == Type::Bool)
                {
                    readers[read] += 1;
                }
            });
        }
        let steps = vec![Varying::fixed(Scaled::ZERO); program.steps.len()];
        let loops = loops::Loops::of(program, arguments);
        let mut replay = Replay { tape: self, graph, program, arguments, steps, readers, loops };
        for (index, step) in program.steps.iter().enumerate() {
            match step {
                Step::Sum(summands) => replay.sum(index, summands)?,
                Step::Call(function, operands) => replay.call(index, *function, operands),
                // Nothing reads a choice before the last of its join.
                Step::Select { join, .. } if joins[join].last() == Some(&index) => {
                    replay.join(&joins[join]);
                }
                Step::Select { .. } => {}
                Step::Carried { .. } => replay.carried(index)?,
                Step::Loop(carries) => replay.close(carries)?,
                &Step::Final { variable, .. } => replay.steps[index] = replay.last_value(variable),
            }
            if replay.graph.len() > MAX_NODES {
                return Err(Refusal::TooLarge);
            }
        }
        Ok(program.outputs.iter().map(|&output| replay.operand(output)).collect())
    }

    /// The sum of the changes, each times its factor.
    pub fn combine(&mut self, graph: &mut Graph, terms: &[(Scaled, &Change)]) -> Change {
        combine(&mut self.known, graph, terms)
    }
}

fn combine(known: &mut Known, graph: &mut Graph, terms: &[(Scaled, &Change)]) -> Change {
    let mut products: BTreeMap<usize, Vec<Scaled>> = BTreeMap::new();
    for &(factor, change) in terms {
        for (&vertex, &slope) in change {
            products.entry(vertex).or_default().push(known.product(graph, factor, slope));
        }
    }
    let sums = products.into_iter().map(|(vertex, products)| {
        let sum = graph.sum(products);
        (vertex, known.shared(graph, sum))
    });
    sums.filter(|sum| !sum.1.is_zero()).collect()
}

struct Replay<'a> {
    tape: &'a mut Tape,
    graph: &'a mut Graph,
    program: &'a Program,
    arguments: &'a [Vec<Varying>],
    steps: Vec<Varying>,
    /// For each step, how many steps read its change.
    readers: Vec<usize>,
    loops: loops::Loops,
}

impl Replay<'_> {
    fn operand(&self, operand: Operand) -> Varying {
        match operand {
            Operand::Constant(value) => Varying::fixed(Scaled::constant(value)),
            Operand::Input { argument, slot, .. } => self.arguments[argument][slot].clone(),
            Operand::Step(step) => self.steps[step].clone(),
        }
    }

    fn finish(&mut self, index: usize, value: Scaled, mut change: Change, kinks: Kinks) {
        let (terms, readers) = (change.len(), self.readers[index]);
        if terms * readers > terms + readers {
            let is_polynomial = change.iter().all(|(&vertex, &slope)| {
                self.tape.vertices[vertex].polynomial_since.is_some()
                    && self.tape.known.is_polynomial(self.graph, slope)
            });
            let vertex = Vertex { change, polynomial_since: is_polynomial.then_some(index) };
            change = Change::from([(self.tape.vertices.len(), Scaled::ONE)]);
            self.tape.vertices.push(vertex);
        }
        self.steps[index] = Varying { value, change, kinks };
    }

    fn sum(&mut self, index: usize, summands: &[Summand]) -> Result<(), Refusal> {
        let (mut terms, mut changes, mut kinks) = (Vec::new(), Vec::new(), Kinks::default());
        for summand in summands {
            let left = self.operand(summand.left);
            let right = self.operand(summand.right.unwrap_or(Operand::Constant(Fraction::ONE)));
            let sign = Fraction::sign(summand.negative);
            terms.push(self.graph.product(left.value, right.value).times(sign));
            kinks = kinks.with(&left.kinks).with(&right.kinks);
            changes.push((right.value.times(sign), left.change));
            changes.push((left.value.times(sign), right.change));
        }
        let is_constant = terms.iter().all(|term| term.as_constant().is_some());
        let value = self.graph.sum_as_written(terms);
        if value.as_constant().is_some() && !is_constant {
            return Err(Refusal::SpecialSamples);
        }
        self.tape.offer(self.graph, value);
        let changes = Vec::from_iter(changes.iter().map(|(factor, change)| (*factor, change)));
        let change = self.tape.combine(self.graph, &changes);
        self.finish(index, value, change, kinks);
        Ok(())
    }

    fn call(&mut self, index: usize, function: Function, operands: &[Operand]) {
        let operands = Vec::from_iter(operands.iter().map(|&operand| self.operand(operand)));
        let values = Vec::from_iter(operands.iter().map(|operand| operand.value));
        let value = self.graph.call(function, &values);
        let change = match function {
            _ if operands.iter().all(|operand| operand.change.is_empty()) => Change::new(),
            Function::Scalar("min" | "max") => {
                let (picked, other) = (&operands[0], &operands[1]);
                let is_first = self.graph.test(Function::Equal, &[value, picked.value]);
                let mut arms = [vec![picked.change.clone()], vec![other.change.clone()]];
                self.balance_arms(&mut arms, index);
                let join = self.graph.join(is_first);
                self.select(join, &arms[0][0], &arms[1][0])
            }
            _ => {
                let slopes = slopes::of(self.graph, function, &values, value, self.tape.known.care);
                let changes = operands.iter().map(|operand| &operand.change);
                let terms = Vec::from_iter(slopes.into_iter().zip(changes));
                self.tape.combine(self.graph, &terms)
            }
        };
        let kinks = Kinks::of_call(self.graph, function, &operands, value);
        self.finish(index, value, change, kinks);
    }

    /// All the choices of one join. Their slopes are chosen at the same place.
    fn join(&mut self, choices: &[usize]) {
        let operands =
            Vec::from_iter(choices.iter().map(|&choice| match self.program.steps[choice] {
                Step::Select { operands, .. } => operands,
                _ => unreachable!("a join holds only choices"),
            }));
        let [yes, no] =
            [1, 2].map(|side| Vec::from_iter(operands.iter().map(|x| self.operand(x[side]))));
        let mut arms = [&yes, &no].map(|arm| arm.iter().map(|x| x.change.clone()).collect());
        let tested_at = if let Operand::Step(step) = operands[0][0] { step } else { 0 };
        self.balance_arms(&mut arms, tested_at);

        let truth = |x: &Varying| Condition::Node(x.value.node);
        let condition = self.operand(operands[0][0]);
        let kinks = Kinks::of_join(self.graph, &condition, [&yes, &no]);
        let join = self.graph.join(truth(&condition));
        for (place, &choice) in choices.iter().enumerate() {
            let value = if self.program.types[choice] == Type::Bool {
                let chosen = self.graph.select_truth(join, truth(&yes[place]), truth(&no[place]));
                self.graph.truth_output(chosen)
            } else {
                self.graph.select(join, yes[place].value, no[place].value)
            };
            let change = self.select(join, &arms[0][place], &arms[1][place]);
            self.finish(choice, value, change, kinks.clone());
        }
    }

    /// Writes out each vertex that only one arm reads, unless it is a polynomial from before the
    /// test. Where the other arm is taken its derivative may be NaN, which a zero does not cancel.
    fn balance_arms(&mut self, arms: &mut [Vec<Change>; 2], tested_at: usize) {
        loop {
            let [yes, no]: [BTreeSet<usize>; 2] =
                arms.each_ref().map(|arm| arm.iter().flat_map(Change::keys).copied().collect());
            let is_unsafe = |vertex: &&usize| {
                self.tape.vertices[**vertex].polynomial_since.is_none_or(|step| step > tested_at)
            };
            let Some(&vertex) = yes.symmetric_difference(&no).filter(is_unsafe).max() else {
                return;
            };
            let inner = self.tape.vertices[vertex].change.clone();
            for change in arms.iter_mut().flatten() {
                if let Some(slope) = change.remove(&vertex) {
                    *change =
                        self.tape.combine(self.graph, &[(Scaled::ONE, change), (slope, &inner)]);
                }
            }
        }
    }

    fn select(&mut self, join: Join, yes: &Change, no: &Change) -> Change {
        let vertices = BTreeSet::from_iter(yes.keys().chain(no.keys()).copied());
        let chosen = |vertex: usize| {
            let [yes, no] = [yes, no].map(|arm| arm.get(&vertex).copied().unwrap_or(Scaled::ZERO));
            (vertex, self.graph.select(join, yes, no))
        };
        vertices.into_iter().map(chosen).collect()
    }
}
