//! Moves the steps that only one arm of a choice needs under a test of its condition.
//!
//! A program computes both arms and then selects, which is right and has no branch. Where an arm is
//! long, skipping it is faster: a single call never needs both, and in a batch neighbours often agree.

use std::collections::BTreeMap;

use super::{Operand, Program, Step};

/// An arm that costs no more than so many additions is quicker to compute than to jump over.
const CHEAP_ARM: usize = 16;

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
}

/// A place in `Nesting::arms`. The whole function is the arm 0.
type ArmId = usize;

struct Arm {
    parent: ArmId,
    depth: usize,
    /// From the last to the first.
    steps: Vec<usize>,
}

struct Nesting<'a> {
    program: &'a Program,
    arms: Vec<Arm>,
    /// For each step, the innermost arm that holds all of its uses so far.
    homes: Vec<Option<ArmId>>,
    /// The choices of each join that is not placed yet.
    joins: BTreeMap<usize, Vec<usize>>,
    /// For the last choice of a join: all of its choices, and the arm for `true`. That for `false`
    /// is the next.
    placed: BTreeMap<usize, (Vec<usize>, ArmId)>,
}

/// Each step of `program` once, in an order in which it can run.
pub fn nest(program: &Program) -> Vec<Statement> {
    let mut nesting = Nesting {
        program,
        arms: vec![Arm { parent: 0, depth: 0, steps: Vec::new() }],
        homes: vec![None; program.steps.len()],
        joins: BTreeMap::new(),
        placed: BTreeMap::new(),
    };
    for (index, step) in program.steps.iter().enumerate() {
        if let Step::Select { join, .. } = step {
            nesting.joins.entry(*join).or_default().push(index);
        }
    }
    program.outputs.iter().for_each(|&output| nesting.use_in(0, output));
    (0..program.steps.len()).rev().for_each(|index| nesting.place(index));
    nesting.statements(0).0
}

impl Nesting<'_> {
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

    /// Every use of the step has been placed before.
    fn place(&mut self, index: usize) {
        let steps = &self.program.steps;
        let Step::Select { join, .. } = steps[index] else {
            let home = self.homes[index].unwrap_or(0);
            self.arms[home].steps.push(index);
            return steps[index].for_each_operand(|operand| self.use_in(home, operand));
        };
        let Some(choices) = self.joins.remove(&join) else { return };
        let homes = choices.iter().flat_map(|&choice| self.homes[choice]);
        let home = homes.reduce(|a, b| self.around(a, b)).unwrap_or(0);
        self.arms[home].steps.push(index);
        let (first, depth) = (self.arms.len(), self.arms[home].depth + 1);
        self.arms.extend([(); 2].map(|()| Arm { parent: home, depth, steps: Vec::new() }));
        for &choice in &choices {
            self.homes[choice] = Some(home);
            for (arm, operand) in [home, first, first + 1].into_iter().zip(self.operands(choice)) {
                self.use_in(arm, operand);
            }
        }
        self.placed.insert(index, (choices, first));
    }

    fn operands(&self, choice: usize) -> [Operand; 3] {
        match self.program.steps[choice] {
            Step::Select { operands, .. } => operands,
            _ => unreachable!("a join holds only choices"),
        }
    }

    /// The statements of an arm, and their cost.
    fn statements(&self, arm: ArmId) -> (Vec<Statement>, usize) {
        let (mut statements, mut total) = (Vec::new(), 0);
        for &index in self.arms[arm].steps.iter().rev() {
            let Some((choices, first)) = self.placed.get(&index) else {
                total += match &self.program.steps[index] {
                    Step::Sum(summands) => summands.len(),
                    Step::Call(function, _) => function.cost(),
                    Step::Select { .. } => 1,
                };
                statements.push(Statement::Step(index));
                continue;
            };
            for (side, when) in [(0, true), (1, false)] {
                let (body, cost) = self.statements(first + side);
                total += cost;
                if cost <= CHEAP_ARM {
                    statements.extend(body);
                    continue;
                }
                let is_inside = |step: usize| self.homes[step] == Some(first + side);
                let mut results = Vec::new();
                for &choice in choices {
                    match self.operands(choice)[1 + side] {
                        Operand::Step(step) if is_inside(step) && !results.contains(&step) => {
                            results.push(step);
                        }
                        _ => {}
                    }
                }
                let condition = self.operands(index)[0];
                statements.push(Statement::Guarded { condition, when, body, results });
            }
            total += choices.len();
            statements.extend(choices.iter().map(|&choice| Statement::Step(choice)));
        }
        (statements, total)
    }
}
