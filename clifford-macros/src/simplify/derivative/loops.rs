//! The derivatives of a loop. Each variable carries its slope by each coordinate from round to round.

use std::collections::{BTreeMap, BTreeSet};

use super::{Change, Kinks, Refusal, Replay, Varying};
use crate::simplify::graph::Scaled;
use crate::simplify::{Carry, Condition, LoopId, Operand, Program, Step};

/// What a replay knows of the loops of its program.
#[derive(Default)]
pub struct Loops {
    /// For each variable, its first value and the variable that says whether its loop runs.
    variables: BTreeMap<usize, (Operand, usize)>,
    /// For each step, the coordinates that it may depend on.
    active: Vec<BTreeSet<usize>>,
    /// The copy of each loop that is open, by its first variable, with its other variables in order.
    open: BTreeMap<usize, (LoopId, Vec<usize>)>,
    /// What each variable is after the last round.
    finals: BTreeMap<usize, Varying>,
}

impl Loops {
    pub fn of(program: &Program, arguments: &[Vec<Varying>]) -> Self {
        let mut this = Self::default();
        for step in &program.steps {
            if let Step::Loop(carries) = step {
                this.variables
                    .extend(carries.iter().map(|x| (x.variable, (x.first, carries[0].variable))));
            }
        }
        this.active.resize(program.steps.len(), BTreeSet::new());
        while !this.variables.is_empty() && this.spread(program, arguments) {}
        this
    }

    /// One pass over the steps. It says whether one has gained a coordinate.
    fn spread(&mut self, program: &Program, arguments: &[Vec<Varying>]) -> bool {
        let mut has_grown = false;
        let mut add = |to: usize, from: Operand| {
            let found = match from {
                _ if !program.types[to].is_float() => return,
                Operand::Constant(_) => return,
                Operand::Input { argument, slot, .. } => {
                    arguments[argument][slot].change.keys().copied().collect()
                }
                Operand::Step(step) => self.active[step].clone(),
            };
            has_grown |= !found.is_subset(&self.active[to]);
            self.active[to].extend(found);
        };
        for (index, step) in program.steps.iter().enumerate() {
            match step {
                Step::Loop(carries) => {
                    carries.iter().for_each(|x| {
                        [x.first, x.next].into_iter().for_each(|from| add(x.variable, from))
                    });
                }
                &Step::Final { variable, .. } => add(index, Operand::Step(variable)),
                _ => step.for_each_operand(|operand| add(index, operand)),
            }
        }
        has_grown
    }
}

impl Replay<'_> {
    /// The slope of `value` by each coordinate that `variable` may depend on.
    fn slopes_for(&mut self, variable: usize, value: &Varying) -> Result<Vec<Scaled>, Refusal> {
        let change = self.tape.by_coordinates(self.graph, &value.change)?;
        let slope = |coordinate| change.get(coordinate).copied().unwrap_or(Scaled::ZERO);
        Ok(self.loops.active[variable].iter().map(slope).collect())
    }

    fn change_of(&self, variable: usize, slopes: impl Iterator<Item = Scaled>) -> Change {
        self.loops.active[variable].iter().copied().zip(slopes).collect()
    }

    pub(super) fn carried(&mut self, variable: usize) -> Result<(), Refusal> {
        let (first, runs) = self.loops.variables[&variable];
        let first = self.operand(first);
        if variable == runs {
            let (of, is_running) = self.graph.open_loop(self.graph.condition(first.value));
            self.loops.open.insert(runs, (of, Vec::new()));
            self.steps[variable] = Varying::fixed(self.graph.truth_output(is_running));
            return Ok(());
        }
        let (of, slopes) = (self.loops.open[&runs].0, self.slopes_for(variable, &first)?);
        self.loops.open.entry(runs).and_modify(|open| open.1.push(variable));
        let value = self.graph.carry(of, first.value);
        let slopes = Vec::from_iter(slopes.into_iter().map(|slope| self.graph.carry(of, slope)));
        let change = self.change_of(variable, slopes.into_iter());
        self.steps[variable] = Varying { change, ..Varying::fixed(value) };
        Ok(())
    }

    pub(super) fn close(&mut self, carries: &[Carry]) -> Result<(), Refusal> {
        let (of, variables) = self.loops.open.remove(&carries[0].variable).unwrap_or_default();
        let firsts = Vec::from_iter(carries.iter().map(|carry| self.operand(carry.first)));
        let nexts = Vec::from_iter(carries.iter().map(|carry| self.operand(carry.next)));
        let mut next = Vec::new();
        for (&variable, value) in variables.iter().zip(&nexts[1..]) {
            next.push(value.value);
            next.extend(self.slopes_for(variable, value)?);
        }
        // A kink in any round is one of the whole loop.
        let at_kink = Kinks::of_all(&nexts).any(self.graph);
        if at_kink != Condition::FALSE {
            let like = self.graph.truth_output(at_kink);
            let earlier = self.graph.carry_out(of, like);
            let ever = self.graph.or(self.graph.condition(earlier), at_kink);
            next.push(self.graph.truth_output(ever));
        }
        let mut last = self.graph.close_loop(of, self.graph.condition(nexts[0].value), &next);
        let ever = if at_kink == Condition::FALSE { None } else { last.pop() };
        let kinks =
            Kinks::of_all(&firsts).and(ever.map_or(Condition::FALSE, |x| self.graph.condition(x)));
        let mut last = last.into_iter();
        for variable in variables {
            let value = last.next().unwrap_or(Scaled::ZERO);
            let change = self.change_of(variable, &mut last);
            self.loops.finals.insert(variable, Varying { value, change, kinks: kinks.clone() });
        }
        Ok(())
    }

    pub(super) fn last_value(&self, variable: usize) -> Varying {
        self.loops.finals[&variable].clone()
    }
}
