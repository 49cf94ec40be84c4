//! Loops. A `for` is unrolled. A `while` or a `loop` stays one, unless an integer counts its rounds.

use std::collections::BTreeSet;
use std::mem::take;
use std::rc::Rc;

use proc_macro2::Span;
use syn::{Block, Expr, ExprForLoop, Lifetime};

use super::data::{Data, Element};
use super::flow::{Exit, Scope, ScopeKind};
use super::machine::{Eval, Interpreter, MAX_LEN, Stop, refuse};
use super::merge::unusable;
use crate::derive::Evaluator;
use crate::simplify::{Condition, LoopId, Scaled};

/// The most loops inside one another that stay loops. Each is tried more than once.
const MAX_NESTING: u32 = 6;

/// A `while`, or a `loop`.
#[derive(Clone, Copy)]
struct Repetition<'a> {
    label: Option<&'a Lifetime>,
    condition: Option<&'a Expr>,
    body: &'a Block,
    span: Span,
    /// The scope that `break` leaves.
    scope: usize,
}

impl<'a> Interpreter<'a> {
    pub fn for_loop(&mut self, expr: &'a ExprForLoop) -> Eval<Data<'a>> {
        let (items, span) = (self.expression(&expr.expr)?, expr.in_token.span);
        let (items, label) =
            (self.items(items, span)?, expr.label.as_ref().map(|label| &label.name));
        let kept = self.activation.variables.len();
        self.within(ScopeKind::Loop(label), kept, span, |this| {
            for item in items.iter() {
                this.within(ScopeKind::Round(label), kept, span, |this| {
                    this.scoped(|this| {
                        this.bind(&expr.pat, item.clone())?;
                        this.nested(|this| this.block(&expr.body))
                    })
                })?;
            }
            Ok(Data::nothing())
        })
    }

    pub fn open_loop(&mut self, expr: &'a Expr) -> Eval<Data<'a>> {
        let (label, condition, body, span) = match expr {
            Expr::While(x) => (&x.label, Some(&*x.cond), &x.body, x.while_token.span),
            Expr::Loop(x) => (&x.label, None, &x.body, x.loop_token.span),
            _ => unreachable!("these are the loops with no count"),
        };
        let label = label.as_ref().map(|label| &label.name);
        let repetition = Repetition { label, condition, body, span, scope: self.scopes.len() };
        self.within(ScopeKind::Loop(label), self.activation.variables.len(), span, |this| {
            this.as_one_loop(repetition)?;
            (0..=MAX_LEN).try_for_each(|_| this.round(repetition))?;
            let message = format!(
                "an integer or an iterator changes in this loop, so it is unrolled, and it may take \
                 more than {MAX_LEN} rounds; count in the scalar type, or end it sooner"
            );
            refuse(span, message)
        })
    }

    fn round(
        &mut self,
        Repetition { label, condition, body, span, scope }: Repetition<'a>,
    ) -> Eval<()> {
        let round = |this: &mut Self| {
            let mut bound = Vec::new();
            let goes_on =
                condition.map_or(Ok(Condition::TRUE), |test| this.condition(test, &mut bound))?;
            let body = |this: &mut Self| {
                this.activation.variables.extend(bound);
                this.nested(|this| this.block(body))
            };
            this.branch(goes_on, span, body, |this| this.leave(scope, Some(Data::nothing())))
        };
        self.within(ScopeKind::Round(label), self.activation.variables.len(), span, round).map(drop)
    }

    /// Runs it as a loop of the program, which only a jump leaves. `Ok` means that it must be unrolled.
    ///
    /// The variables that it carries are those that it assigns to. Which they are shows only in a
    /// round, so it makes rounds until no more turn up.
    fn as_one_loop(&mut self, repetition: Repetition<'a>) -> Eval<()> {
        if self.graph().open_loops() == MAX_NESTING {
            return refuse(
                repetition.span,
                format!("at most {MAX_NESTING} such loops can be inside one another"),
            );
        }
        let (variables, is_rare) = (self.activation.variables.clone(), self.is_rare);
        let (earlier, mut carried) = (take(&mut self.activation.assigned), BTreeSet::new());
        let exits = loop {
            let starts = self.is_reached();
            let (of, is_running) = self.graph().open_loop(starts);
            let (before, exits) = self.trial(repetition, (of, is_running), &carried)?;
            let assigned =
                BTreeSet::from_iter(self.activation.assigned.range(..variables.len()).copied());
            let closed = match assigned.is_subset(&carried) {
                true => self.close(of, &before, exits, repetition.span),
                false => None,
            };
            self.graph().abandon_loop(of);
            (self.activation.variables, self.is_rare) = (variables.clone(), is_rare);
            let is_carriable = |&place: &usize| is_carriable(&variables[place].value);
            if closed.is_some()
                || assigned.is_subset(&carried)
                || !assigned.iter().all(is_carriable)
            {
                break closed;
            }
            carried.extend(assigned);
        };
        self.activation.assigned.extend(earlier);
        let Some(exits) = exits else { return Ok(()) };
        let (count, innermost) = (exits.len(), self.scopes.len() - 1);
        for (place, exit) in exits.into_iter().enumerate() {
            let path = if place + 1 == count { Condition::TRUE } else { exit.path };
            let is_rare = self.graph().or(is_rare, exit.is_rare);
            self.scopes[innermost].exits.push(Exit { path, is_rare, ..exit });
        }
        if count == 0 { refuse(repetition.span, "this loop never ends") } else { Err(Stop::Left) }
    }

    /// One round in which the `carried` variables may be anything. It gives those, and the exits.
    fn trial(
        &mut self,
        repetition: Repetition<'a>,
        (of, is_running): (LoopId, Condition),
        carried: &BTreeSet<usize>,
    ) -> Eval<(Vec<(usize, Data<'a>)>, Round<'a>)> {
        let mut before = Vec::new();
        for &place in carried {
            let first = self.activation.variables[place].value.clone();
            let first = self.filled(first, repetition.span)?;
            let value =
                self.map_leaves(&first, repetition.span, &mut |this, x| this.graph().carry(of, x));
            self.activation.variables[place].value = value.clone();
            before.push((place, value));
        }
        let kind = ScopeKind::Repeated(is_running);
        self.scopes.push(Scope { kind, kept: 0, path: Condition::TRUE, exits: Vec::new() });
        self.is_rare = Condition::FALSE;
        // What the fallback must answer may be nonsense here, and might go round for ever.
        let result = self.round(repetition).and_then(|()| {
            self.branch(self.is_rare, repetition.span, Self::fall_back, |_| Ok(Data::nothing()))
        });
        let exits = self.scopes.pop().map(|scope| scope.exits).unwrap_or_default();
        match result {
            Err(Stop::Error(error)) => Err(error.into()),
            result => Ok((before, Round { exits, comes_round: result.is_ok() })),
        }
    }

    /// `data` with zeros where it has no value yet, so that a later round can give it one.
    fn filled(&mut self, data: Data<'a>, span: Span) -> Eval<Data<'a>> {
        Ok(match self.forced(data, span)? {
            Data::Absent(ty) => match self.shape(&ty, span)? {
                Ok(shape) => self.zeros(&shape, &ty, span)?,
                Err(_) => Data::Absent(ty),
            },
            Data::Maybe(is_some, value) => {
                Data::Maybe(is_some, Rc::new(self.filled((*value).clone(), span)?))
            }
            Data::Compound(of, parts) => Data::Compound(
                of,
                parts.iter().map(|x| self.filled(x.clone(), span)).collect::<Eval<_>>()?,
            ),
            other => other,
        })
    }

    /// Ends the loop, and gives its exits as they are after the last round. `None` if it is no loop,
    /// or a variable changes in more than its numbers.
    fn close(
        &mut self,
        of: LoopId,
        before: &[(usize, Data<'a>)],
        round: Round<'a>,
        span: Span,
    ) -> Option<Vec<Exit<'a>>> {
        let mut next = Vec::new();
        for (place, before) in before.iter().filter(|_| round.comes_round) {
            let after = self.activation.variables[*place].value.clone();
            self.next_leaves(before, &after, &mut next)?;
        }
        round.comes_round.then_some(())?;
        // A lane stops in the round in which it leaves, so a variable keeps what an exit had then.
        let (kept, mut goes_on) = (next.len(), Condition::TRUE);
        for exit in &round.exits {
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
        Some(round.exits.iter().map(|exit| self.map_exit(exit, span, &mut leaf)).collect())
    }

    fn map_exit(&mut self, exit: &Exit<'a>, span: Span, change: &mut Leaf<'_, 'a>) -> Exit<'a> {
        let [path, is_rare] = [exit.path, exit.is_rare].map(|truth| self.map_truth(truth, change));
        let mut values = Vec::from_iter(exit.values.iter().cloned());
        for (place, value) in values.iter_mut().enumerate() {
            if place == 0 || self.activation.assigned.contains(&(place - 1)) {
                *value = match value {
                    _ if has_hidden_leaves(value) => unusable(
                        span,
                        "write the type of what leaves this loop, and make it no closure",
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
    exits: Vec<Exit<'a>>,
    /// Whether control can reach its end.
    comes_round: bool,
}

type Leaf<'f, 'a> = dyn FnMut(&mut Interpreter<'a>, Scaled) -> Scaled + 'f;

/// Whether a loop can carry it, or a part of it, from round to round.
fn is_carriable(data: &Data<'_>) -> bool {
    !matches!(data, Data::Integer(..) | Data::Compound(super::data::Compound::Iterator, _))
}

/// Whether it may hold numbers that [`Interpreter::map_leaves`] does not reach.
fn has_hidden_leaves(data: &Data<'_>) -> bool {
    match data {
        Data::Compound(_, parts) => parts.iter().any(has_hidden_leaves),
        Data::Maybe(_, value) => has_hidden_leaves(value),
        _ => matches!(data, Data::Closure(_) | Data::Pending(..)),
    }
}
