//! Arranges the steps of a program in branches and loops.
//!
//! A program computes both arms of a choice and then selects, which is right and has no branch. Where
//! an arm is long, skipping it is faster: a single call never needs both, and in a batch neighbours
//! often agree. So each step goes into the innermost arm that holds all of its uses, but stays outside
//! each loop that it does not depend on.

use std::collections::BTreeMap;

use super::logic::WITHOUT_ARMS;
use super::{Carry, Operand, Program, Step, Type};

/// An arm that costs no more than so many additions is quicker to compute than to jump over.
const CHEAP_ARM: usize = 16;
/// The same where something waits for the arm: the next round of a loop, or a branch on its truth value.
const CHEAP_AWAITED_ARM: usize = 8;
/// Deeper arms are computed outright, since every compiler has a limit on nesting.
const MAX_DEPTH: usize = 32;

#[derive(Debug, PartialEq)]
pub enum Statement {
    Step(usize),
    /// Steps that matter only where `condition` is `when`. Later steps read its `results`.
    Guarded {
        condition: Operand,
        when: bool,
        body: Vec<Statement>,
        results: Vec<usize>,
    },
    /// Runs `body` for as long as the first variable is true in some lane. The variables outlive it.
    Loop {
        carries: Vec<Carry>,
        body: Vec<Statement>,
    },
}

/// A place in `Nesting::arms`. The whole function is the arm 0.
pub type ArmId = usize;

/// A side of a choice, or the body of a loop.
struct Arm {
    parent: ArmId,
    depth: usize,
    /// For a body, the bit of its loop.
    repeats: u64,
    /// From the last to the first.
    steps: Vec<usize>,
}

pub struct Nesting<'a> {
    program: &'a Program,
    arms: Vec<Arm>,
    /// For each step, the innermost arm that holds all of its uses so far.
    homes: Vec<Option<ArmId>>,
    /// For each step, a bit for each loop whose variables it depends on.
    loops: Vec<u64>,
    /// The choices of each join.
    pub joins: BTreeMap<usize, Vec<usize>>,
    /// For the last choice of a join, the arm for `true`; that for `false` is the next. For a loop,
    /// its body.
    inner: BTreeMap<usize, ArmId>,
}

impl Program {
    /// Each step once, in an order in which it can run. A loop stands for its variables too.
    pub fn body(&self) -> Vec<Statement> {
        Nesting::new(self).statements(0).0
    }
}

impl<'a> Nesting<'a> {
    pub fn new(program: &'a Program) -> Self {
        let mut nesting = Self {
            program,
            arms: vec![Arm { parent: 0, depth: 0, repeats: 0, steps: Vec::new() }],
            homes: vec![None; program.steps.len()],
            loops: vec![0; program.steps.len()],
            joins: BTreeMap::new(),
            inner: BTreeMap::new(),
        };
        for (index, step) in program.steps.iter().enumerate() {
            if let Step::Select { join, .. } = step {
                nesting.joins.entry(*join).or_default().push(index);
            }
        }
        (0..program.steps.len()).for_each(|index| nesting.find_loops(index));
        program.outputs.iter().for_each(|&output| nesting.use_in(0, output));
        (0..program.steps.len()).rev().for_each(|index| nesting.place(index));
        nesting
    }

    /// The arm in which a step is computed.
    pub fn home(&self, step: usize) -> ArmId {
        self.homes[step].unwrap_or(0)
    }

    /// The arms for `true` and for `false` of the join that ends with `choice`, if it has its own.
    pub fn sides(&self, choice: usize) -> Option<[ArmId; 2]> {
        self.inner.get(&choice).map(|&first| [first, first + 1])
    }

    /// The choices of a join, if `index` is the last of them.
    fn join_ending_at(&self, index: usize) -> Option<Vec<usize>> {
        let Step::Select { join, .. } = &self.program.steps[index] else { return None };
        (self.joins[join].last() == Some(&index)).then(|| self.joins[join].clone())
    }

    fn find_loops(&mut self, index: usize) {
        let (step, mut loops) = (&self.program.steps[index], 0);
        step.for_each_operand(|operand| {
            loops |= if let Operand::Step(read) = operand { self.loops[read] } else { 0 };
        });
        self.loops[index] = match step {
            Step::Carried { depth } => 1 << depth,
            Step::Loop(carries) => loops & !self.loops[carries[0].variable],
            _ => loops,
        };
        // The choices of a join stay together.
        let choices = self.join_ending_at(index).unwrap_or_default();
        let loops = choices.iter().fold(0, |all, &choice| all | self.loops[choice]);
        choices.iter().for_each(|&choice| self.loops[choice] = loops);
    }

    fn use_in(&mut self, arm: ArmId, operand: Operand) {
        if let Operand::Step(step) = operand {
            self.homes[step] = Some(self.homes[step].map_or(arm, |home| self.around(home, arm)));
        }
    }

    /// The innermost arm that holds both.
    fn around(&self, mut a: ArmId, mut b: ArmId) -> ArmId {
        while a != b {
            let deeper = if self.arms[a].depth > self.arms[b].depth { &mut a } else { &mut b };
            *deeper = self.arms[*deeper].parent;
        }
        a
    }

    /// Puts a step into `arm`, or before the loops around that which it does not depend on.
    fn settle(&mut self, index: usize, arm: ArmId) -> ArmId {
        let (mut home, mut outer) = (arm, arm);
        while outer != 0 && self.arms[outer].repeats & self.loops[index] == 0 {
            let Arm { parent, repeats, .. } = self.arms[outer];
            (home, outer) = (if repeats == 0 { home } else { parent }, parent);
        }
        self.homes[index] = Some(home);
        self.arms[home].steps.push(index);
        home
    }

    fn add_arm(&mut self, parent: ArmId, repeats: u64) -> ArmId {
        let depth = self.arms[parent].depth + 1;
        self.arms.push(Arm { parent, depth, repeats, steps: Vec::new() });
        self.arms.len() - 1
    }

    /// Every use of the step has been placed before.
    fn place(&mut self, index: usize) {
        match &self.program.steps[index] {
            Step::Carried { .. } => {}
            Step::Select { .. } => self.place_join(index),
            Step::Loop(carries) => {
                let home = self.settle(index, self.home(index));
                let body = self.add_arm(home, self.loops[carries[0].variable]);
                self.inner.insert(index, body);
                for carry in carries {
                    self.use_in(home, carry.first);
                    self.use_in(body, carry.next);
                }
            }
            step => {
                let home = self.settle(index, self.home(index));
                step.for_each_operand(|operand| self.use_in(home, operand));
            }
        }
    }

    fn place_join(&mut self, index: usize) {
        let Some(choices) = self.join_ending_at(index) else { return };
        let homes = choices.iter().flat_map(|&choice| self.homes[choice]);
        let home = self.settle(index, homes.reduce(|a, b| self.around(a, b)).unwrap_or(0));
        let mut sides = [home; 2];
        let has_arms = matches!(self.program.steps[index], Step::Select { join, .. } if join & WITHOUT_ARMS == 0);
        if has_arms && self.arms[home].depth < MAX_DEPTH {
            sides = [self.add_arm(home, 0), self.add_arm(home, 0)];
            self.inner.insert(index, sides[0]);
        }
        for choice in choices {
            self.homes[choice] = Some(home);
            for (arm, operand) in [home, sides[0], sides[1]].into_iter().zip(self.operands(choice))
            {
                self.use_in(arm, operand);
            }
        }
    }

    pub fn operands(&self, choice: usize) -> [Operand; 3] {
        match self.program.steps[choice] {
            Step::Select { operands, .. } => operands,
            _ => unreachable!("a join holds only choices"),
        }
    }

    /// The statements of an arm, and their cost.
    fn statements(&self, arm: ArmId) -> (Vec<Statement>, usize) {
        let (mut statements, mut total) = (Vec::new(), 0);
        for &index in self.arms[arm].steps.iter().rev() {
            total += match &self.program.steps[index] {
                Step::Select { join, .. } => self.join(&self.joins[join], &mut statements),
                Step::Loop(carries) => {
                    let (body, cost) = self.statements(self.inner[&index]);
                    statements.push(Statement::Loop { carries: carries.clone(), body });
                    CHEAP_ARM + cost
                }
                step => {
                    statements.push(Statement::Step(index));
                    match step {
                        Step::Sum(summands) => summands.len(),
                        Step::Call(function, _) => function.cost(),
                        _ => 0,
                    }
                }
            };
        }
        (statements, total)
    }

    /// Adds the arms of a join and then its choices, and gives their cost.
    fn join(&self, choices: &[usize], statements: &mut Vec<Statement>) -> usize {
        let (last, mut total, mut guarded) =
            (choices[choices.len() - 1], choices.len(), Vec::new());
        let is_test = choices.iter().all(|&choice| self.program.types[choice] == Type::Bool);
        let cheap = if self.loops[last] == 0 && !is_test { CHEAP_ARM } else { CHEAP_AWAITED_ARM };
        for (side, arm) in self.sides(last).into_iter().flatten().enumerate() {
            let (body, cost) = self.statements(arm);
            total += cost;
            if cost <= cheap {
                statements.extend(body);
                continue;
            }
            let inside =
                choices.iter().filter_map(|&choice| match self.operands(choice)[1 + side] {
                    Operand::Step(step) if self.home(step) == arm && !self.is_variable(step) => {
                        Some(step)
                    }
                    _ => None,
                });
            let results = Vec::from_iter(std::collections::BTreeSet::from_iter(inside));
            let (condition, when) = (self.operands(last)[0], side == 0);
            guarded.push(Statement::Guarded { condition, when, body, results });
        }
        statements.extend(guarded);
        statements.extend(choices.iter().map(|&choice| Statement::Step(choice)));
        total
    }

    fn is_variable(&self, step: usize) -> bool {
        matches!(self.program.steps[step], Step::Carried { .. })
    }
}
