//! Branches and jumps, as choices between values.
//!
//! Both arms of a branch are evaluated, and whatever differs afterwards is selected by the
//! condition. A jump is noted as an exit of its scope, which chooses among its exits when it ends.
//! Nothing is ever multiplied by a mask, so a NaN in the other arm does no harm.

use std::mem::replace;

use proc_macro2::Span;
use syn::{Error, Expr, Lifetime};

use super::data::Data;
use super::inference::Ty;
use super::machine::{Activation, Eval, Interpreter, Stop, Target, refuse};
use crate::library::Origin;
use crate::simplify::{Condition, Join};

#[derive(Clone)]
pub enum ScopeKind<'a> {
    /// A function or a closure, with the type of its result and where that is written.
    Call(Ty, Span),
    /// What `break` leaves.
    Loop(Option<&'a Lifetime>),
    /// What `continue` leaves.
    Round(Option<&'a Lifetime>),
    Block(&'a Lifetime),
    /// The body of a loop that stays one, and where it is running.
    Repeated(Condition),
}

pub struct Scope<'a> {
    pub kind: ScopeKind<'a>,
    /// How many of the variables outlive it.
    pub kept: usize,
    /// The conditions of the branches between its start and the current expression.
    pub path: Condition,
    pub exits: Vec<Exit<'a>>,
}

/// A way out of a scope. It is taken if its path is, unless an earlier one was.
#[derive(Clone)]
pub struct Exit<'a> {
    /// The outermost scope that it leaves.
    pub to: usize,
    pub path: Condition,
    /// The value, and then the variables that are kept. Empty on the way to the fallback.
    pub values: Vec<Data<'a>>,
    pub is_rare: Condition,
}

impl<'a> Interpreter<'a> {
    /// `if condition { yes } else { no }`
    pub fn branch(
        &mut self,
        condition: Condition,
        span: Span,
        yes: impl FnOnce(&mut Self) -> Eval<Data<'a>>,
        no: impl FnOnce(&mut Self) -> Eval<Data<'a>>,
    ) -> Eval<Data<'a>> {
        match condition {
            Condition::TRUE => return self.scoped(yes),
            Condition::FALSE => return self.scoped(no),
            Condition::Node(_) => {}
        }
        let (variables, is_rare) = (self.activation.variables.clone(), self.is_rare);
        let yes = self.arm(condition, yes)?;
        let yes_variables = replace(&mut self.activation.variables, variables);
        let yes_is_rare = replace(&mut self.is_rare, is_rare);
        let opposite = self.graph().not(condition);
        match (yes, self.arm(opposite, no)?) {
            (None, no) => no.ok_or(Stop::Left),
            (Some(yes), None) => {
                (self.activation.variables, self.is_rare) = (yes_variables, yes_is_rare);
                Ok(yes)
            }
            (Some(yes), Some(no)) => {
                // What waits for its type is made first, since a join holds nothing but choices.
                self.agree(&yes, &no);
                let (yes, no) = (self.made(yes, span)?, self.made(no, span)?);
                let join = self.graph().join(condition);
                for place in
                    Vec::from_iter(self.activation.assigned.range(..yes_variables.len()).copied())
                {
                    let (yes, no) = (
                        yes_variables[place].value.clone(),
                        self.activation.variables[place].value.clone(),
                    );
                    self.activation.variables[place].value = self.merge(join, yes, no, span)?;
                }
                self.is_rare = self.evaluator.graph.select_truth(join, yes_is_rare, self.is_rare);
                self.merge(join, yes, no, span)
            }
        }
    }

    fn made(&mut self, data: Data<'a>, span: Span) -> Eval<Data<'a>> {
        if let Data::Pending(..) = data { self.forced(data, span) } else { Ok(data) }
    }

    /// The value of one arm, or `None` if control leaves it.
    fn arm(
        &mut self,
        condition: Condition,
        work: impl FnOnce(&mut Self) -> Eval<Data<'a>>,
    ) -> Eval<Option<Data<'a>>> {
        let scope = self.scopes.len() - 1;
        let outer = self.scopes[scope].path;
        self.scopes[scope].path = self.graph().and(outer, condition);
        let result = self.scoped(work);
        self.scopes[scope].path = outer;
        match result {
            Err(Stop::Left) => Ok(None),
            result => result.map(Some),
        }
    }

    /// Forgets the variables that `work` declares.
    pub fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> Eval<T>) -> Eval<T> {
        let len = self.activation.variables.len();
        let result = work(self);
        self.activation.variables.truncate(len);
        result
    }

    /// `return`, `break` or `continue`.
    pub fn jump(&mut self, expr: &'a Expr) -> Eval<Data<'a>> {
        let (label, value, span) = match expr {
            Expr::Break(jump) => (&jump.label, jump.expr.as_ref(), jump.break_token.span),
            Expr::Continue(jump) => (&jump.label, None, jump.continue_token.span),
            Expr::Return(jump) => (&None, jump.expr.as_ref(), jump.return_token.span),
            _ => unreachable!("these are all the jumps"),
        };
        let value = value.map_or(Ok(Data::nothing()), |value| self.expression(value))?;
        let is_named = |own: Option<&Lifetime>| {
            label.is_none() || own.map(|x| &x.ident) == label.as_ref().map(|x| &x.ident)
        };
        let is_target = |scope: &&Scope<'a>| match (&scope.kind, expr) {
            (ScopeKind::Loop(own), Expr::Break(_)) | (ScopeKind::Round(own), Expr::Continue(_)) => {
                is_named(*own)
            }
            (ScopeKind::Block(own), Expr::Break(_)) => label.is_some() && is_named(Some(own)),
            _ => false,
        };
        let call = self.innermost_call();
        let targets = Vec::from_iter(
            (call..self.scopes.len()).filter(|&scope| is_target(&&self.scopes[scope])),
        );
        match targets[..] {
            _ if matches!(expr, Expr::Return(_)) => self.give_back(value),
            // Under hygiene, it might be either.
            [_, _, ..] if label.is_some() => {
                refuse(span, "two loops around this have its label; rename one")
            }
            [.., target] => self.leave(target, Some(value)),
            [] => refuse(span, "this is not inside a loop"),
        }
    }

    fn innermost_call(&self) -> usize {
        self.scopes.iter().rposition(|scope| matches!(scope.kind, ScopeKind::Call(..))).unwrap_or(0)
    }

    /// `return value`
    fn give_back<T>(&mut self, value: Data<'a>) -> Eval<T> {
        let call = self.innermost_call();
        let value = self.as_result(value, call)?;
        self.leave(call, Some(value))
    }

    /// `value` as the type that the scope declares.
    fn as_result(&mut self, value: Data<'a>, scope: usize) -> Eval<Data<'a>> {
        match self.scopes[scope].kind.clone() {
            ScopeKind::Call(ty, span) if ty != Ty::Foreign => self.coerce(value, &ty, span),
            _ => Ok(value),
        }
    }

    /// Leaves all scopes up to `to`. With no `value`, nobody reads what comes of it.
    pub fn leave<T>(&mut self, to: usize, value: Option<Data<'a>>) -> Eval<T> {
        let exit = self.exit(to, value);
        let innermost = self.scopes.len() - 1;
        self.scopes[innermost].exits.push(exit);
        Err(Stop::Left)
    }

    fn exit(&self, to: usize, value: Option<Data<'a>>) -> Exit<'a> {
        let kept = if value.is_some() { self.scopes[to].kept } else { 0 };
        let variables =
            self.activation.variables.iter().take(kept).map(|variable| variable.value.clone());
        let path = self.scopes[self.scopes.len() - 1].path;
        Exit {
            to,
            path,
            values: value.into_iter().chain(variables).collect(),
            is_rare: self.is_rare,
        }
    }

    /// Leaves the inputs that come here to the text as written.
    pub fn fall_back<T>(&mut self) -> Eval<T> {
        self.is_rare = Condition::TRUE;
        self.leave(self.innermost_call(), None)
    }

    /// As [`Self::fall_back`] where `condition` holds, if there is a fallback.
    pub fn fall_back_if(&mut self, condition: Condition) {
        if self.target == Target::WithFallback {
            self.is_rare = self.evaluator.graph.or(self.is_rare, condition);
        }
    }

    /// The text as written panics where `condition` holds, or may. Other languages go on.
    pub fn panics_if(&mut self, condition: Condition) {
        if self.is_rust() && self.can_panic() {
            self.is_rare = self.evaluator.graph.or(self.is_rare, condition);
        }
    }

    /// Runs `work`, and then undoes all that it did to the variables and to the ways out.
    pub fn hypothetically<T>(&mut self, work: impl FnOnce(&mut Self) -> Eval<T>) -> Eval<T> {
        self.undone_unless(work, |_| false)
    }

    /// The same, unless its result `is_good`.
    pub fn undone_unless<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Eval<T>,
        is_good: impl FnOnce(&Eval<T>) -> bool,
    ) -> Eval<T> {
        let Activation { variables, assigned, .. } = &self.activation;
        let (before, scope) =
            ((variables.clone(), assigned.clone(), self.is_rare), self.scopes.len() - 1);
        let (exits, loops) = (self.scopes[scope].exits.len(), self.graph().open_loops());
        let result = work(self);
        if !is_good(&result) {
            (self.activation.variables, self.activation.assigned, self.is_rare) = before;
            self.scopes[scope].exits.truncate(exits);
            self.graph().abandon_loops(loops);
        }
        result
    }

    /// The text as written panics here, or may, so that must answer. Other languages cannot.
    pub fn panics<T>(&mut self, span: Span, why: &str) -> Eval<T> {
        let error = Error::new(span, why);
        if !self.can_panic() || self.origin() == Origin::Declaration {
            return Err(error.into());
        }
        self.last_panic = self.is_users().then_some(error);
        self.fall_back()
    }

    /// `data?`. A value that is no `Option` is taken as it is.
    pub fn tried(&mut self, data: Data<'a>, span: Span) -> Eval<Data<'a>> {
        let Data::Maybe(is_some, value) = self.forced(data.clone(), span)? else { return Ok(data) };
        let none = |this: &mut Self| {
            let (none, call) = (this.none(), this.innermost_call());
            this.leave(call, Some(none))
        };
        self.branch(is_some, span, |_| Ok((*value).clone()), none)
    }

    /// Runs `body` in a new scope, and chooses among the ways out of it.
    pub fn within(
        &mut self,
        kind: ScopeKind<'a>,
        kept: usize,
        span: Span,
        body: impl FnOnce(&mut Self) -> Eval<Data<'a>>,
    ) -> Eval<Data<'a>> {
        let here = self.scopes.len();
        self.scopes.push(Scope { kind, kept, path: Condition::TRUE, exits: Vec::new() });
        let result = body(self).and_then(|value| self.as_result(value, here));
        self.end_scope(result, span)
    }

    fn end_scope(&mut self, result: Eval<Data<'a>>, span: Span) -> Eval<Data<'a>> {
        let here = self.scopes.len() - 1;
        let has_own = self.scopes[here].exits.iter().any(|exit| exit.to == here);
        let last = result
            .as_ref()
            .ok()
            .filter(|_| has_own)
            .map(|value| self.exit(here, Some(value.clone())));
        let (mut own, mut stayed) = (Vec::new(), Condition::TRUE);
        for exit in self.scopes.pop().into_iter().flat_map(|scope| scope.exits) {
            if exit.to == here {
                let stays = self.graph().not(exit.path);
                stayed = self.graph().and(stayed, stays);
                own.push(exit);
            } else {
                let (inside, outside) =
                    (self.graph().and(stayed, exit.path), self.scopes[here - 1].path);
                let path = self.graph().and(outside, inside);
                self.scopes[here - 1].exits.push(Exit { path, ..exit });
            }
        }
        own.extend(last);
        let Some(mut chosen) = own.pop().filter(|_| !matches!(result, Err(Stop::Error(_)))) else {
            return result;
        };
        for exit in own.into_iter().rev() {
            let join = self.graph().join(exit.path);
            chosen = self.merge_exits(join, exit, chosen, span)?;
        }
        self.is_rare = chosen.is_rare;
        let mut values = chosen.values.into_iter();
        let Some(value) = values.next() else {
            return if here == 0 {
                Err(Stop::Left)
            } else {
                self.leave(self.innermost_call(), None)
            };
        };
        self.activation
            .variables
            .iter_mut()
            .zip(values)
            .for_each(|(variable, value)| variable.value = value);
        Ok(value)
    }

    fn merge_exits(
        &mut self,
        join: Join,
        early: Exit<'a>,
        late: Exit<'a>,
        span: Span,
    ) -> Eval<Exit<'a>> {
        let is_rare = self.graph().select_truth(join, early.is_rare, late.is_rare);
        let values = match (early.values, late.values) {
            (values, none) | (none, values) if none.is_empty() => values,
            (early, late) => early
                .into_iter()
                .zip(late)
                .map(|(a, b)| self.merge(join, a, b, span))
                .collect::<Eval<_>>()?,
        };
        Ok(Exit { is_rare, values, to: late.to, path: late.path })
    }

    /// Where control reaches the current expression, in an input that is not rare.
    pub fn is_reached(&mut self) -> Condition {
        let mut all = self.evaluator.graph.not(self.is_rare);
        let graph = &mut self.evaluator.graph;
        for scope in self.scopes.iter().rev() {
            all = graph.and(all, scope.path);
            for exit in &scope.exits {
                let stays = graph.not(exit.path);
                all = graph.and(all, stays);
            }
            if let ScopeKind::Repeated(is_running) = scope.kind {
                return graph.and(all, is_running);
            }
        }
        all
    }
}
