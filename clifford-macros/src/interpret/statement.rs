//! Blocks, `let`, `if` and `match`.

use proc_macro2::Span;
use syn::spanned::Spanned;
use syn::{Arm, BinOp, Block, Expr, ExprIf, ExprMatch, Item, Local, Stmt};

use super::data::Data;
use super::expression::refuse_macro;
use super::inference::Sort;
use super::machine::{Eval, Interpreter, Role, Stop, Variable, refuse};
use super::pattern::Subject;
use crate::library::name_of;
use crate::simplify::Condition;

impl<'a> Interpreter<'a> {
    pub fn block(&mut self, block: &'a Block) -> Eval<Data<'a>> {
        self.scoped(|this| {
            this.declare_items(block)?;
            let mut value = Data::nothing();
            for statement in &block.stmts {
                value = match statement {
                    Stmt::Local(local) => this.local(local).map(|()| Data::nothing())?,
                    Stmt::Expr(expr, None) => this.expression(expr)?,
                    // It can only assert, and the compiler sees to that.
                    Stmt::Expr(Expr::Const(_), Some(_)) => Data::nothing(),
                    Stmt::Expr(expr, Some(_)) => this.expression(expr).map(|_| Data::nothing())?,
                    Stmt::Item(_) | Stmt::Macro(_) => value,
                };
            }
            Ok(value)
        })
    }

    /// An item is in scope in all of its block. A macro may declare one, so it is refused up front.
    fn declare_items(&mut self, block: &'a Block) -> Eval<()> {
        let mut constants = Vec::new();
        for statement in &block.stmts {
            match statement {
                Stmt::Item(Item::Const(constant)) => constants.push(constant),
                Stmt::Item(other) => {
                    let message = "only a `const` can be declared inside a fused function; move this \
                                   out, into a `#[fuse]` module if it is a function";
                    return refuse(other.span(), message);
                }
                Stmt::Macro(call) => return refuse_macro(&call.mac),
                _ => {}
            }
        }
        let sees = self.activation.variables.len() + constants.len();
        self.activation.variables.extend(constants.into_iter().map(|constant| {
            let (name, role) = (name_of(&constant.ident).into(), Role::Constant(constant, sees));
            Variable { name, ident: None, value: Data::Truth(Condition::FALSE), role }
        }));
        Ok(())
    }

    fn local(&mut self, local: &'a Local) -> Eval<()> {
        let Some(init) = &local.init else {
            let absent = Data::Absent(self.inference.fresh(Sort::Any));
            return self.bind(&local.pat, absent);
        };
        let value = self.expression(&init.expr)?;
        let Some((keyword, otherwise)) = &init.diverge else { return self.bind(&local.pat, value) };
        let mut bound = Vec::new();
        let matches = self.pattern(&local.pat, value, true, &mut bound)?;
        let carry_on = |_: &mut Self| Ok(Data::nothing());
        self.branch(matches, keyword.span, carry_on, |this| this.expression(otherwise))?;
        self.activation.variables.extend(bound);
        Ok(())
    }

    /// The condition of an `if` or a `while`, which may declare variables with `let`.
    pub fn condition(&mut self, expr: &'a Expr, bound: &mut Vec<Variable<'a>>) -> Eval<Condition> {
        match expr {
            Expr::Let(test) => {
                let subject = self.subject(&test.expr)?;
                self.matches(&test.pat, &subject, bound)
            }
            Expr::Binary(both) if matches!(both.op, BinOp::And(_)) => {
                let first = self.nested(|this| this.condition(&both.left, bound))?;
                self.also(first, &both.right, bound)
            }
            _ => match self.test_operand(expr)? {
                Data::Truth(truth) => Ok(truth),
                other => self.truth(other, expr.span()),
            },
        }
    }

    /// `first && second`, where `second` sees the variables in `bound`.
    pub fn also(
        &mut self,
        first: Condition,
        second: &'a Expr,
        bound: &mut Vec<Variable<'a>>,
    ) -> Eval<Condition> {
        let test = |this: &mut Self| {
            let (start, len) = (this.activation.variables.len(), bound.len());
            this.activation.variables.extend(bound.iter().cloned());
            let holds = this.condition(second, bound)?;
            // It may have assigned to them.
            bound[..len].clone_from_slice(&this.activation.variables[start..start + len]);
            Ok(Data::Truth(holds))
        };
        let span = Span::call_site();
        let both = self.branch(first, span, test, |_| Ok(Data::Truth(Condition::FALSE)))?;
        self.truth(both, span)
    }

    pub fn if_else(&mut self, expr: &'a ExprIf) -> Eval<Data<'a>> {
        let mut bound = Vec::new();
        let condition = self.condition(&expr.cond, &mut bound)?;
        let yes = |this: &mut Self| {
            this.activation.variables.extend(bound);
            this.block(&expr.then_branch)
        };
        self.branch(condition, expr.if_token.span, yes, |this| match &expr.else_branch {
            Some((_, otherwise)) => this.expression(otherwise),
            None => Ok(Data::nothing()),
        })
    }

    pub fn match_expression(&mut self, choice: &'a ExprMatch) -> Eval<Data<'a>> {
        let subject = self.subject(&choice.expr)?;
        self.arms(&subject, &choice.arms, choice.match_token.span)
    }

    /// The last arm takes all that is left.
    fn arms(&mut self, subject: &Subject<'a>, arms: &'a [Arm], span: Span) -> Eval<Data<'a>> {
        let (arm, rest) = arms.split_first().ok_or(Stop::Left)?;
        let mut bound = Vec::new();
        let matches = match self.matches(&arm.pat, subject, &mut bound)? {
            Condition::Node(_) if rest.is_empty() => Condition::TRUE,
            matches => matches,
        };
        let yes = |this: &mut Self| {
            this.activation.variables.extend(bound);
            this.expression(&arm.body)
        };
        self.branch(matches, span, yes, |this| this.nested(|this| this.arms(subject, rest, span)))
    }
}
