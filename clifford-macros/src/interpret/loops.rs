//! Loops. One whose few rounds the macro can count is unrolled, and any other stays a loop.

use proc_macro2::Span;
use syn::{Expr, ExprForLoop, Lifetime};

use super::data::Data;
use super::flow::ScopeKind;
use super::guesses::site;
use super::machine::{Eval, Interpreter, MAX_LEN, MAX_TERMS, Role, Stop, Variable, refuse};
use super::rounds::Body;
use super::sequence::Sequence;
use crate::simplify::{Condition, Operation};

/// A loop of so many rounds is always unrolled.
pub const SHORT: usize = 16;
/// A longer one is too, while its rounds and the nodes of all of them stay within these.
const UNROLLED_ROUNDS: usize = 64;
const UNROLLED_NODES: usize = 2048;
/// The same for a `while` that would otherwise choose among the items of an array in each round.
const INDEXED_ROUNDS: usize = 256;

pub const CHANGES_ITS_FORM: &str = "a slice, an iterator or a closure changes in this loop, or a variable \
    changes its type; keep an index in its place, or write the variable's type";

/// What a `for` does with each item.
type Each<'r, 'a> = &'r dyn Fn(&mut Interpreter<'a>, Data<'a>) -> Eval<Data<'a>>;

impl<'a> Interpreter<'a> {
    pub fn for_loop(&mut self, expr: &'a ExprForLoop) -> Eval<Data<'a>> {
        let (items, span) = (self.expression(&expr.expr)?, expr.in_token.span);
        let (items, label) =
            (self.sequence(items, span)?, expr.label.as_ref().map(|label| &label.name));
        let body = |this: &mut Self, item: Data<'a>| {
            this.within(ScopeKind::Round(label), this.activation.variables.len(), span, |this| {
                this.scoped(|this| {
                    this.bind(&expr.pat, item)?;
                    this.nested(|this| this.block(&expr.body))
                })
            })
        };
        let each = |this: &mut Self, item: Data<'a>| match item {
            Data::Maybe(is_some, item) if items.has_gaps => this.branch(
                is_some,
                span,
                |this| body(this, (*item).clone()),
                |_| Ok(Data::nothing()),
            ),
            item => body(this, item),
        };
        self.within(ScopeKind::Loop(label), self.activation.variables.len(), span, |this| {
            match items.known_len() {
                Some(len @ ..=MAX_LEN) => this.unrolled(&items, len, &each, span),
                _ => this.counted(&items, &each, span),
            }
            .map(|()| Data::nothing())
        })
    }

    /// The first round shows how large the others are.
    fn unrolled(
        &mut self,
        items: &Sequence<'a>,
        len: usize,
        each: Each<'_, 'a>,
        span: Span,
    ) -> Eval<()> {
        let (nodes, indices) = (self.graph().len(), self.computed_indices);
        for index in 0..len {
            let nodes = self.graph().len() - nodes;
            let is_long = len > UNROLLED_ROUNDS || len > SHORT && nodes * len > UNROLLED_NODES;
            if index == 1 && is_long && nodes > 0 && self.is_rust() {
                // A choice among the items of an array in each round is slow, but it may be all that fits.
                let may_index = self.computed_indices > indices || nodes * len > MAX_TERMS;
                let rest = self.after_first(items, len, span);
                self.attempt(may_index, |this| this.counted(&rest, each, span))?;
            }
            let item = items.at(self, Data::index(index))?;
            each(self, item)?;
        }
        Ok(())
    }

    /// Keeps what `work` does only if it runs a loop to its end, and so leaves.
    fn attempt(&mut self, may_index: bool, work: impl FnOnce(&mut Self) -> Eval<()>) -> Eval<()> {
        let indices = self.computed_indices;
        let checked = |this: &mut Self| match work(this) {
            Err(Stop::Left) if may_index || this.computed_indices == indices => Err(Stop::Left),
            _ => {
                this.computed_indices = indices;
                Ok(())
            }
        };
        self.undone_unless(checked, Result::is_err)
    }

    /// A `for` as a loop of the program, which leaves the innermost scope. It counts its rounds from zero,
    /// so all lanes have one count.
    fn counted(&mut self, items: &Sequence<'a>, each: Each<'_, 'a>, span: Span) -> Eval<()> {
        let (scope, counter) = (self.scopes.len() - 1, self.activation.variables.len());
        let goes_on = |this: &mut Self, index: &Data<'a>| {
            let has_more = this.is_less(index, &items.len, span)?;
            this.branch(
                has_more,
                span,
                |_| Ok(Data::nothing()),
                |this| this.leave(scope, Some(Data::nothing())),
            )
        };
        let round = |this: &mut Self| {
            let index = this.activation.variables[counter].value.clone();
            let item = items.at(this, index.clone())?;
            each(this, item)?;
            let next = this.wrapping(Operation::Add, &index, &Data::index(1), span)?;
            this.activation.variables[counter].value = next.clone();
            this.activation.assigned.insert(counter);
            goes_on(this, &next).map(drop)
        };
        goes_on(self, &Data::index(0))?;
        self.scoped(|this| {
            let (name, value) = ("".into(), this.whole_node(&Data::index(0), span)?);
            let value = Data::Whole(value, super::inference::Ty::USIZE);
            this.activation.variables.push(Variable {
                name,
                ident: None,
                value,
                role: Role::Plain,
            });
            this.as_one_loop(Body { round: &round, counts: true, span })?;
            // It may be that no round comes to its end.
            round(this)?;
            refuse(span, CHANGES_ITS_FORM)
        })
    }

    /// A `while` or a `loop`.
    pub fn open_loop(&mut self, expr: &'a Expr) -> Eval<Data<'a>> {
        let (label, condition, body, span) = match expr {
            Expr::While(x) => (&x.label, Some(&*x.cond), &x.body, x.while_token.span),
            Expr::Loop(x) => (&x.label, None, &x.body, x.loop_token.span),
            _ => unreachable!("these are the loops with no count"),
        };
        let (label, scope): (Option<&Lifetime>, _) =
            (label.as_ref().map(|label| &label.name), self.scopes.len());
        let round = |this: &mut Self| {
            let test_and_body = |this: &mut Self| {
                let mut bound = Vec::new();
                let goes_on = condition
                    .map_or(Ok(Condition::TRUE), |test| this.condition(test, &mut bound))?;
                let body = |this: &mut Self| {
                    this.activation.variables.extend(bound);
                    this.nested(|this| this.block(body))
                };
                this.branch(goes_on, span, body, |this| this.leave(scope, Some(Data::nothing())))
            };
            this.within(
                ScopeKind::Round(label),
                this.activation.variables.len(),
                span,
                test_and_body,
            )
            .map(drop)
        };
        let unroll = |this: &mut Self, rounds: usize| (0..=rounds).try_for_each(|_| round(this));
        let as_one =
            |this: &mut Self, counts: bool| this.as_one_loop(Body { round: &round, counts, span });
        self.within(ScopeKind::Loop(label), self.activation.variables.len(), span, |this| {
            if !this.long_loops.contains(&site(expr)) {
                as_one(this, false)?;
                if this.is_rust() {
                    this.attempt(true, |this| unroll(this, SHORT))?;
                    this.attempt(false, |this| as_one(this, true)).inspect_err(|_| _ = this.long_loops.insert(site(expr)))?;
                    this.attempt(true, |this| unroll(this, INDEXED_ROUNDS))?;
                    this.long_loops.insert(site(expr));
                }
            }
            if this.is_rust() {
                as_one(this, true)?;
            }
            unroll(this, MAX_LEN)?;
            refuse(span, match this.is_rust() {
                true => CHANGES_ITS_FORM.to_owned(),
                false => format!(
                    "an integer or an iterator changes in this loop, so it is unrolled, and it may take \
                     more than {MAX_LEN} rounds; count in the scalar type, or end it sooner"
                ),
            })
        })
    }
}
