//! A formula as typed steps, which a printer can write one by one.

use super::{Function, Type};
use crate::fraction::Fraction;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operand {
    Constant(Fraction),
    Input {
        of: Type,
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
    /// Never empty. The first summand is negative only if all are. It may be rounded in any order.
    /// Of any type but `Scalar` it is only a change of sign.
    Sum(Vec<Summand>),
    Call(Function, Vec<Operand>),
    /// `[condition, if true, if false]`. The choices of one `join` do not use each other.
    Select {
        join: usize,
        operands: [Operand; 3],
    },
    /// A variable of a loop that has so many others around it. Its loop gives it its values.
    Carried {
        depth: u32,
    },
    /// Runs for as long as its first variable is true. It has no value of its own.
    Loop(Vec<Carry>),
    /// What the step `variable` is after the last round of the loop `of`.
    Final {
        of: usize,
        variable: usize,
    },
}

/// A variable of a loop. All variables take their next values at once, in the lanes that ran.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Carry {
    pub variable: usize,
    pub first: Operand,
    pub next: Operand,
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
            Self::Carried { .. } => {}
            Self::Loop(carries) => carries.iter().flat_map(|x| [x.first, x.next]).for_each(visit),
            Self::Final { of, .. } => visit(Operand::Step(*of)),
        }
    }
}

#[derive(Debug, PartialEq)]
pub struct Program {
    pub steps: Vec<Step>,
    /// The type of each step.
    pub types: Vec<Type>,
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
    pub fn type_of(&self, operand: Operand) -> Type {
        match operand {
            Operand::Constant(_) => Type::Scalar,
            Operand::Input { of, .. } => of,
            Operand::Step(step) => self.types[step],
        }
    }

    pub fn cost(&self) -> Cost {
        let mut cost = Cost::default();
        for step in &self.steps {
            match step {
                Step::Sum(summands) => {
                    cost.multiplications += summands.iter().filter(|s| s.right.is_some()).count();
                    cost.additions += summands.len() - 1;
                }
                Step::Call(Function::Add | Function::Subtract, _) => cost.additions += 1,
                Step::Call(Function::Multiply | Function::Weigh, _) => cost.multiplications += 1,
                Step::Call(Function::MulAdd, _) => {
                    cost.multiplications += 1;
                    cost.additions += 1;
                }
                Step::Call(Function::Whole(_), _) => {}
                Step::Call(function, _) if function.cost() > 0 && function.result().is_none() => {
                    cost.calls += 1;
                }
                _ => {}
            }
        }
        cost
    }

    /// Whether its longest chain of steps takes so long that a processor would mostly wait for it.
    pub fn is_a_chain(&self) -> bool {
        /// In additions. A processor overlaps shorter ones by itself.
        const LONG: usize = 48;
        let mut ends = Vec::<usize>::with_capacity(self.steps.len());
        for (step, &of) in self.steps.iter().zip(&self.types) {
            let mut start = 0;
            step.for_each_operand(|operand| {
                start = start.max(if let Operand::Step(read) = operand { ends[read] } else { 0 });
            });
            ends.push(
                start
                    + match step {
                        // Integers and other floats are arrays of lanes, which gain nothing.
                        _ if !matches!(of, Type::Scalar | Type::Bool) => return false,
                        Step::Sum(summands) => summands.len(),
                        Step::Call(function, _) => function.cost(),
                        Step::Select { .. } => 1,
                        _ => return false,
                    },
            );
        }
        ends.into_iter().max().is_some_and(|longest| longest >= LONG.max(self.size() / 3))
    }

    /// Whether no step gains from a fused multiply-add, or needs one.
    pub fn rounds_alike(&self) -> bool {
        self.steps.iter().all(|step| match step {
            Step::Sum(summands) => {
                summands.len() == 1 || summands.iter().all(|x| x.right.is_none())
            }
            Step::Call(function, _) => {
                *function != Function::MulAdd && function.cost() <= Function::SQRT.cost()
            }
            _ => true,
        })
    }

    /// The number of terms that it takes to write down.
    pub fn size(&self) -> usize {
        let terms = |step: &Step| if let Step::Sum(summands) = step { summands.len() } else { 1 };
        self.steps.iter().map(terms).sum()
    }

    pub fn calls(&self) -> impl Iterator<Item = Function> + '_ {
        self.steps.iter().filter_map(|step| match step {
            Step::Call(function, _) => Some(*function),
            _ => None,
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
