//! A loop that stays one: its rounds are run once, on variables that may be anything.

use std::collections::BTreeSet;
use std::mem::take;
use std::rc::Rc;

use proc_macro2::Span;

use super::data::{Data, Element};
use super::flow::{Exit, Scope, ScopeKind};
use super::loops::CHANGES_ITS_FORM;
use super::machine::{Eval, Interpreter, Stop, refuse};
use super::merge::unusable;
use crate::derive::Evaluator;
use crate::simplify::{Condition, LoopId, Scaled};

/// The most loops inside one another that stay loops. Each is tried more than once.
const MAX_NESTING: u32 = 6;

/// One round of a loop, which only a jump leaves.
#[derive(Clone, Copy)]
pub struct Body<'r, 'a> {
    pub round: &'r dyn Fn(&mut Interpreter<'a>) -> Eval<()>,
    /// Whether an integer may change from round to round.
    pub counts: bool,
    pub span: Span,
}

/// What a loop hands from round to round.
#[derive(Default)]
struct Carried {
    variables: BTreeSet<usize>,
    /// The leaves among all of theirs that no round changes.
    fixed: BTreeSet<usize>,
}

impl<'a> Interpreter<'a> {
    /// Runs `body` as a loop of the program. `Ok` means that it must be unrolled.
    ///
    /// The variables that it carries are those that it assigns to. Which they are shows only in a
    /// round, so it makes rounds until no more turn up.
    pub fn as_one_loop(&mut self, body: Body<'_, 'a>) -> Eval<()> {
        let (outer, span) = (self.graph().open_loops(), body.span);
        if outer == MAX_NESTING {
            return refuse(
                span,
                format!("at most {MAX_NESTING} such loops can be inside one another"),
            );
        }
        let (variables, is_rare) = (self.activation.variables.clone(), self.is_rare);
        let (earlier, mut carried) = (take(&mut self.activation.assigned), Carried::default());
        let exits = loop {
            let starts = self.is_reached();
            let (of, is_running) = self.graph().open_loop(starts);
            let round = self.trial(body, (of, is_running), &carried)?;
            let assigned =
                BTreeSet::from_iter(self.activation.assigned.range(..variables.len()).copied());
            // It could be unrolled only until some limit is reached.
            let has_any_len = |&place: &usize| matches!(&variables[place].value, Data::Sequence(all) if all.known_len().is_none());
            if body.counts && round.comes_round && assigned.iter().any(has_any_len) {
                return refuse(span, CHANGES_ITS_FORM);
            }
            let is_carriable = |&place: &usize| is_carriable(&variables[place].value, body.counts);
            let outcome = if !assigned.is_subset(&carried.variables) {
                let can_carry = assigned.iter().all(is_carriable);
                carried =
                    Carried { variables: &carried.variables | &assigned, fixed: BTreeSet::new() };
                (!can_carry).then_some(None)
            } else if let Some(next) = self.next_values(&round) {
                let is_fixed = |&leaf: &usize| next[leaf] == round.leaves[leaf];
                let fixed = BTreeSet::from_iter((0..next.len()).filter(is_fixed));
                if carried.fixed.is_empty() && !fixed.is_empty() {
                    carried.fixed = fixed;
                    None
                } else {
                    let changing = (0..next.len()).filter(|leaf| !carried.fixed.contains(leaf));
                    let next = changing.map(|leaf| next[leaf]).collect();
                    Some(Some(self.close(of, next, &round.exits, span)))
                }
            } else {
                Some(None)
            };
            self.graph().abandon_loops(outer);
            (self.activation.variables, self.is_rare) = (variables.clone(), is_rare);
            if let Some(exits) = outcome {
                break exits;
            }
        };
        self.activation.assigned.extend(earlier);
        let Some(exits) = exits else { return Ok(()) };
        let (count, innermost) = (exits.len(), self.scopes.len() - 1);
        for (place, exit) in exits.into_iter().enumerate() {
            let path = if place + 1 == count { Condition::TRUE } else { exit.path };
            let is_rare = self.graph().or(is_rare, exit.is_rare);
            self.scopes[innermost].exits.push(Exit { path, is_rare, ..exit });
        }
        if count == 0 { refuse(span, "this loop never ends") } else { Err(Stop::Left) }
    }

    /// One round in which what is `carried` may be anything.
    fn trial(
        &mut self,
        Body { round, counts, span }: Body<'_, 'a>,
        (of, is_running): (LoopId, Condition),
        carried: &Carried,
    ) -> Eval<Round<'a>> {
        let (mut before, mut leaves) = (Vec::new(), Vec::new());
        for &place in &carried.variables {
            let first = self.activation.variables[place].value.clone();
            let first = self.filled(first, counts, span)?;
            let value = self.map_leaves(&first, span, &mut |this, x| {
                let is_fixed = carried.fixed.contains(&leaves.len());
                leaves.push(if is_fixed { x } else { this.graph().carry(of, x) });
                leaves[leaves.len() - 1]
            });
            self.activation.variables[place].value = value.clone();
            before.push((place, value));
        }
        let kind = ScopeKind::Repeated(is_running);
        self.scopes.push(Scope { kind, kept: 0, path: Condition::TRUE, exits: Vec::new() });
        self.is_rare = Condition::FALSE;
        // What the fallback must answer may be nonsense here, and might go round for ever.
        let result = round(self).and_then(|()| {
            self.branch(self.is_rare, span, Self::fall_back, |_| Ok(Data::nothing()))
        });
        let exits = self.scopes.pop().map(|scope| scope.exits).unwrap_or_default();
        match result {
            Err(Stop::Error(error)) => Err(error.into()),
            result => Ok(Round { before, leaves, exits, comes_round: result.is_ok() }),
        }
    }

    /// `data` with zeros where it has no value yet, so that a later round can give it one. If the loop
    /// `counts`, its integers become leaves.
    fn filled(&mut self, data: Data<'a>, counts: bool, span: Span) -> Eval<Data<'a>> {
        Ok(match self.forced(data, span)? {
            Data::Absent(ty) => match self.shape(&ty, span)? {
                Ok(shape) => {
                    let zeros = self.zeros(&shape, &ty, span)?;
                    self.filled(zeros, counts, span)?
                }
                Err(_) => Data::Absent(ty),
            },
            ref known @ Data::Integer(_, ref ty) if counts => {
                Data::Whole(self.whole_node(known, span)?, ty.clone())
            }
            Data::Maybe(is_some, value) => {
                Data::Maybe(is_some, Rc::new(self.filled((*value).clone(), counts, span)?))
            }
            Data::Compound(of, parts) => Data::Compound(
                of,
                parts.iter().map(|x| self.filled(x.clone(), counts, span)).collect::<Eval<_>>()?,
            ),
            other => other,
        })
    }

    /// What each leaf is at the end of a round. `None` if it is no loop, or a variable changes in
    /// more than its numbers.
    fn next_values(&mut self, round: &Round<'a>) -> Option<Vec<Scaled>> {
        let mut next = Vec::new();
        for (place, before) in round.comes_round.then_some(&round.before)? {
            let after = self.activation.variables[*place].value.clone();
            self.next_leaves(before, &after, &mut next)?;
        }
        Some(next)
    }

    /// Ends the loop, and gives its exits as they are after the last round.
    fn close(
        &mut self,
        of: LoopId,
        mut next: Vec<Scaled>,
        exits: &[Exit<'a>],
        span: Span,
    ) -> Vec<Exit<'a>> {
        // A lane stops in the round in which it leaves, so a variable keeps what an exit had then.
        let (kept, mut goes_on) = (next.len(), Condition::TRUE);
        for exit in exits {
            let stays = self.graph().not(exit.path);
            goes_on = self.graph().and(goes_on, stays);
            self.map_exit(exit, span, &mut |this, x| {
                if this.graph().varies_in(of, x) {
                    this.graph().carry_out(of, x);
                    next.push(x);
                }
                x
            });
        }
        let mut last = self.graph().close_loop(of, goes_on, &next).into_iter().skip(kept);
        let mut leaf = |this: &mut Self, x| match this.graph().varies_in(of, x) {
            true => last.next().unwrap_or(x),
            false => x,
        };
        exits.iter().map(|exit| self.map_exit(exit, span, &mut leaf)).collect()
    }

    fn map_exit(&mut self, exit: &Exit<'a>, span: Span, change: &mut Leaf<'_, 'a>) -> Exit<'a> {
        let [path, is_rare] = [exit.path, exit.is_rare].map(|truth| self.map_truth(truth, change));
        let mut values = Vec::from_iter(exit.values.iter().cloned());
        for (place, value) in values.iter_mut().enumerate() {
            if place == 0 || self.activation.assigned.contains(&(place - 1)) {
                *value = match value {
                    _ if has_hidden_leaves(value) => unusable(
                        span,
                        "write the type of what leaves this loop, and make it no closure or slice",
                    ),
                    _ => self.map_leaves(value, span, change),
                };
            }
        }
        Exit { to: exit.to, path, values, is_rare }
    }

    fn map_truth(&mut self, truth: Condition, change: &mut Leaf<'_, 'a>) -> Condition {
        let leaf = self.graph().truth_output(truth);
        let leaf = change(self, leaf);
        self.graph().condition(leaf)
    }

    /// `data`, with each of its numbers and truth values changed.
    fn map_leaves(&mut self, data: &Data<'a>, span: Span, change: &mut Leaf<'_, 'a>) -> Data<'a> {
        match data {
            Data::Number(x, ty) => Data::Number(change(self, *x), ty.clone()),
            Data::Whole(x, ty) => Data::Whole(change(self, *x), ty.clone()),
            Data::Truth(truth) => Data::Truth(self.map_truth(*truth, change)),
            Data::Element(x) => {
                let id = self.type_id(x);
                let of = &self.model.types[id];
                if of.on_heap() {
                    return unusable(
                        span,
                        "this value is too large for a loop; declare a smaller type",
                    );
                }
                let stored =
                    Vec::from_iter(x.value.stored_by(of).into_iter().map(|x| change(self, x)));
                let value = Evaluator::element(of, &stored);
                Data::Element(Rc::new(Element {
                    value,
                    of: Some(id),
                    scalar: x.scalar.clone(),
                    factors: None,
                }))
            }
            Data::Compound(of, parts) => Data::Compound(
                of.clone(),
                parts.iter().map(|part| self.map_leaves(part, span, change)).collect(),
            ),
            Data::Maybe(is_some, value) => Data::Maybe(
                self.map_truth(*is_some, change),
                Rc::new(self.map_leaves(value, span, change)),
            ),
            other => other.clone(),
        }
    }

    /// Adds the leaves of `after`, if it has the form of `before`.
    fn next_leaves(
        &mut self,
        before: &Data<'a>,
        after: &Data<'a>,
        next: &mut Vec<Scaled>,
    ) -> Option<()> {
        match (before, after) {
            (Data::Number(..), Data::Number(x, _)) => next.push(*x),
            (Data::Whole(..), new) => next.push(self.whole_node(new, Span::call_site()).ok()?),
            (Data::Truth(_), &Data::Truth(truth)) => next.push(self.graph().truth_output(truth)),
            (Data::Element(old), Data::Element(new)) => {
                let of = &self.model.types[old.of?];
                (old.of == new.of || !of.unit && self.evaluator.lost_in(&new.value, of).is_empty())
                    .then_some(())?;
                next.extend(new.value.stored_by(of));
            }
            (Data::Compound(_, old), Data::Compound(_, new)) if old.len() == new.len() => {
                old.iter()
                    .zip(new.iter())
                    .try_for_each(|(old, new)| self.next_leaves(old, new, next))?;
            }
            (Data::Maybe(_, old), &Data::Maybe(is_some, ref new)) => {
                next.push(self.graph().truth_output(is_some));
                self.next_leaves(old, if is_some == Condition::FALSE { old } else { new }, next)?;
            }
            (Data::Integer(old, _), Data::Integer(new, _)) if old == new => {}
            (Data::Absent(_), Data::Absent(_)) => {}
            _ => return None,
        }
        Some(())
    }
}

/// What one round of a loop comes to.
struct Round<'a> {
    /// The place and the value of each variable that is carried, and all of their leaves.
    before: Vec<(usize, Data<'a>)>,
    leaves: Vec<Scaled>,
    exits: Vec<Exit<'a>>,
    /// Whether control can reach its end.
    comes_round: bool,
}

type Leaf<'f, 'a> = dyn FnMut(&mut Interpreter<'a>, Scaled) -> Scaled + 'f;

/// Whether a loop can carry it, or a part of it, from round to round.
fn is_carriable(data: &Data<'_>, counts: bool) -> bool {
    match data {
        Data::Integer(..) => counts,
        _ => {
            !matches!(data, Data::Sequence(_) | Data::Compound(super::data::Compound::Iterator, _))
        }
    }
}

/// Whether it may hold numbers that [`Interpreter::map_leaves`] does not reach.
fn has_hidden_leaves(data: &Data<'_>) -> bool {
    match data {
        Data::Compound(_, parts) => parts.iter().any(has_hidden_leaves),
        Data::Maybe(_, value) => has_hidden_leaves(value),
        _ => matches!(data, Data::Closure(_) | Data::Pending(..) | Data::Sequence(_)),
    }
}
