//! Branches and early exits, as choices between values.
//!
//! Both arms of a branch are evaluated, and whatever differs afterwards is selected by the
//! condition. Nothing is ever multiplied by a mask, so a NaN in the other arm does no harm.

use std::mem::replace;
use std::rc::Rc;

use clifford_core::Blade;
use proc_macro2::Span;

use super::data::Data;
use super::interpreter::{Eval, Exit, Frame, Interpreter, Stop, Target, refuse};
use crate::derive::evaluator::Value;
use crate::simplify::{Condition, Join};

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
        let (variables, is_rare) = (self.frame.variables.clone(), self.is_rare);
        let yes = self.arm(condition, yes)?;
        let yes_variables = replace(&mut self.frame.variables, variables);
        let yes_is_rare = replace(&mut self.is_rare, is_rare);
        let opposite = self.graph().not(condition);
        match (yes, self.arm(opposite, no)?) {
            (None, no) => no.ok_or(Stop::Left),
            (Some(yes), None) => {
                (self.frame.variables, self.is_rare) = (yes_variables, yes_is_rare);
                Ok(yes)
            }
            (Some(yes), Some(no)) => {
                let join = self.graph().join(condition);
                for (place, (_, yes)) in yes_variables.into_iter().enumerate() {
                    let no = self.frame.variables[place].1.clone();
                    self.frame.variables[place].1 = self.merge(join, yes, no, span)?;
                }
                self.is_rare = self.evaluator.graph.select_truth(join, yes_is_rare, self.is_rare);
                self.merge(join, yes, no, span)
            }
        }
    }

    /// The value of one arm, or `None` if control leaves it.
    fn arm(
        &mut self,
        condition: Condition,
        work: impl FnOnce(&mut Self) -> Eval<Data<'a>>,
    ) -> Eval<Option<Data<'a>>> {
        let outer = self.frame.path;
        self.frame.path = self.graph().and(outer, condition);
        let result = self.scoped(work);
        self.frame.path = outer;
        match result {
            Err(Stop::Left) => Ok(None),
            result => result.map(Some),
        }
    }

    /// Forgets the variables that `work` declares.
    pub fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> Eval<T>) -> Eval<T> {
        let len = self.frame.variables.len();
        let result = work(self);
        self.frame.variables.truncate(len);
        result
    }

    /// `return value`, or with `None` a way out whose value nobody reads.
    pub fn leave<T>(&mut self, value: Option<Data<'a>>) -> Eval<T> {
        self.frame.exits.push(Exit { path: self.frame.path, value, is_rare: self.is_rare });
        Err(Stop::Left)
    }

    /// Leaves the inputs that come here to the text as written.
    pub fn fall_back<T>(&mut self) -> Eval<T> {
        self.is_rare = Condition::TRUE;
        self.leave(None)
    }

    /// As [`Self::fall_back`] where `condition` holds, if there is a fallback.
    pub fn fall_back_if(&mut self, condition: Condition) {
        if self.target == Target::WithFallback {
            self.is_rare = self.evaluator.graph.or(self.is_rare, condition);
        }
    }

    /// `data?`. A value that is no `Option` is taken as it is.
    pub fn tried(&mut self, data: Data<'a>, span: Span) -> Eval<Data<'a>> {
        let none = |this: &mut Self| this.leave(Some(Data::NONE));
        match data {
            Data::Maybe(is_some, Some(value)) => {
                self.branch(is_some, span, |_| Ok((*value).clone()), none)
            }
            Data::Maybe(_, None) => none(self),
            plain => Ok(plain),
        }
    }

    /// Runs `body` as a call, and chooses among the ways out of it.
    pub fn within(
        &mut self,
        frame: Frame<'a>,
        span: Span,
        body: impl FnOnce(&mut Self) -> Eval<Data<'a>>,
    ) -> Eval<Data<'a>> {
        let caller = replace(&mut self.frame, frame);
        let result = match body(self).and_then(|value| self.give_back::<()>(value, span)) {
            Err(Stop::Error(error)) => Err(error.into()),
            _ => self.choose_exit(span),
        };
        self.frame = caller;
        result?.map_or_else(|| self.leave(None), Ok)
    }

    /// `return value`, as the type that the function declares.
    pub fn give_back<T>(&mut self, value: Data<'a>, span: Span) -> Eval<T> {
        let value = self.coerce(value, &self.frame.result.clone(), span)?;
        self.leave(Some(value))
    }

    fn choose_exit(&mut self, span: Span) -> Eval<Option<Data<'a>>> {
        let mut exits = std::mem::take(&mut self.frame.exits);
        let Some(Exit { mut value, mut is_rare, .. }) = exits.pop() else { return Ok(None) };
        while let Some(exit) = exits.pop() {
            let join = self.graph().join(exit.path);
            is_rare = self.graph().select_truth(join, exit.is_rare, is_rare);
            value = match (exit.value, value) {
                (Some(early), Some(late)) => Some(self.merge(join, early, late, span)?),
                (early, late) => early.or(late),
            };
        }
        self.is_rare = is_rare;
        Ok(value)
    }

    /// `yes` where the condition of `join` holds, and `no` elsewhere.
    fn merge(&mut self, join: Join, yes: Data<'a>, no: Data<'a>, span: Span) -> Eval<Data<'a>> {
        use Data::*;
        Ok(match (&yes, &no) {
            (Integer(a), Integer(b)) if a == b => yes,
            (Integer(_), Integer(_)) if !self.is_declaration() => {
                let message = "an integer cannot depend on the inputs here; choose between the \
                               values that it would pick, or count in the scalar type";
                return refuse(span, message);
            }
            (Element(a), Element(b)) if Rc::ptr_eq(a, b) => yes,
            (Closure(a), Closure(b)) if Rc::ptr_eq(a, b) => yes,
            (Function(a, _), Function(b, _)) if std::ptr::eq(*a, *b) => yes,
            (FromFn(a), FromFn(b)) if Rc::ptr_eq(a, b) => yes,
            (List(a), List(b)) | (Tuple(a), Tuple(b)) if Rc::ptr_eq(a, b) => yes,
            (Default, Default) => yes,
            (Integer(_) | Number(_), Integer(_) | Number(_)) => {
                let (yes, no) = (self.number(yes, span)?, self.number(no, span)?);
                Number(self.graph().select(join, yes, no))
            }
            (&Truth(a), &Truth(b)) => Truth(self.graph().select_truth(join, a, b)),
            (Integer(_) | Number(_) | Element(_), Integer(_) | Number(_) | Element(_)) => {
                self.merge_elements(join, yes, no, span)?
            }
            (List(a), List(b)) if a.len() == b.len() => List(self.merge_all(join, a, b, span)?),
            (Tuple(a), Tuple(b)) if a.len() == b.len() => Tuple(self.merge_all(join, a, b, span)?),
            (Record(name, a), Record(other, b)) if name == other => {
                let fields = a.iter().zip(b.iter()).map(|((field, a), (_, b))| {
                    Ok((field.clone(), self.merge(join, a.clone(), b.clone(), span)?))
                });
                Record(name.clone(), fields.collect::<Eval<_>>()?)
            }
            (Maybe(a_is_some, a), Maybe(b_is_some, b)) => {
                let value = match (a, b) {
                    (Some(a), Some(b)) => {
                        Some(Rc::new(self.merge(join, (**a).clone(), (**b).clone(), span)?))
                    }
                    _ => a.clone().or(b.clone()),
                };
                Maybe(self.graph().select_truth(join, *a_is_some, *b_is_some), value)
            }
            (Into(a), Into(b)) => {
                Into(Rc::new(self.merge(join, (**a).clone(), (**b).clone(), span)?))
            }
            (Into(_) | FromFn(_) | Default, typed) | (typed, Into(_) | FromFn(_) | Default)
                if !matches!(typed, Into(_) | FromFn(_) | Default) =>
            {
                let ty = self.type_of(typed);
                let (yes, no) = (self.coerce(yes, &ty, span)?, self.coerce(no, &ty, span)?);
                self.merge(join, yes, no, span)?
            }
            (Maybe(..), _) => self.merge(join, yes, Data::some(no), span)?,
            (_, Maybe(..)) => self.merge(join, Data::some(yes), no, span)?,
            _ => {
                let message = format!(
                    "this chooses between {} and {}; give both arms one type, of numbers and `bool`s",
                    yes.sort(),
                    no.sort()
                );
                return refuse(span, message);
            }
        })
    }

    fn merge_all(
        &mut self,
        join: Join,
        yes: &[Data<'a>],
        no: &[Data<'a>],
        span: Span,
    ) -> Eval<Rc<[Data<'a>]>> {
        yes.iter()
            .zip(no)
            .map(|(yes, no)| self.merge(join, yes.clone(), no.clone(), span))
            .collect()
    }

    fn merge_elements(
        &mut self,
        join: Join,
        yes: Data<'a>,
        no: Data<'a>,
        span: Span,
    ) -> Eval<Data<'a>> {
        let (yes, no) = (self.as_element(yes, span)?, self.as_element(no, span)?);
        let mut blades: Vec<Blade> =
            yes.value.terms.iter().chain(&no.value.terms).map(|term| term.0).collect();
        blades.sort();
        blades.dedup();
        let terms = blades.into_iter().map(|blade| {
            let (yes, no) = (yes.value.coefficient(blade), no.value.coefficient(blade));
            (blade, self.evaluator.graph.select(join, yes, no))
        });
        let value = Value { terms: terms.collect(), unit: yes.value.unit && no.value.unit };
        Ok(Data::element(value, yes.of.filter(|_| yes.of == no.of)))
    }
}
