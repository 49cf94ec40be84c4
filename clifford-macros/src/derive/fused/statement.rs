//! Blocks, `let`, assignment, `if`, `match`, `for`, and patterns.

use std::rc::Rc;

use proc_macro2::Span;
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Arm, BinOp, Block, Expr, ExprForLoop, ExprIf, Ident, Item, Local, Member, Pat, Stmt};

use super::data::{Data, Ty, Variables};
use super::interpreter::{Eval, Interpreter, Stop, refuse};
use crate::simplify::Condition;

pub fn name_of(ident: &Ident) -> Rc<str> {
    ident.unraw().to_string().into()
}

/// Which part of a value an expression such as `x.field` or `x[i]` names.
pub enum Part<'a> {
    Member(&'a Member),
    Index(usize, Span),
}

impl<'a> Interpreter<'a> {
    pub fn block(&mut self, block: &'a Block) -> Eval<Data<'a>> {
        self.scoped(|this| {
            // An item is in scope in all of its block.
            for statement in &block.stmts {
                if let Stmt::Item(item) = statement {
                    this.local_item(item)?;
                }
            }
            let mut value = Data::nothing();
            for statement in &block.stmts {
                value = match statement {
                    Stmt::Local(local) => this.local(local).map(|()| Data::nothing())?,
                    Stmt::Expr(expr, None) => this.expression(expr)?,
                    // It can only assert, and the compiler sees to that.
                    Stmt::Expr(Expr::Const(_), Some(_)) => Data::nothing(),
                    Stmt::Expr(expr, Some(_)) => this.expression(expr).map(|_| Data::nothing())?,
                    Stmt::Macro(call) => {
                        return refuse(call.mac.path.span(), super::expression::MACRO);
                    }
                    Stmt::Item(_) => value,
                };
            }
            Ok(value)
        })
    }

    fn local_item(&mut self, item: &'a Item) -> Eval<()> {
        let Item::Const(constant) = item else {
            let message = "only a `const` can be declared inside a fused function; move this out, \
                           into a `#[fuse]` module if it is a function";
            return refuse(item.span(), message);
        };
        let (value, ty) = (self.expression(&constant.expr)?, self.resolve(&constant.ty)?);
        let value = self.coerce(value, &ty, constant.ident.span())?;
        self.frame.variables.push((name_of(&constant.ident), value));
        Ok(())
    }

    fn local(&mut self, local: &'a Local) -> Eval<()> {
        refuse_conditional(&local.attrs)?;
        let Some(init) = &local.init else {
            let message = "give this its value here, as in `let x = if c { a } else { b };`";
            return refuse(local.pat.span(), message);
        };
        let value = self.expression(&init.expr)?;
        let mut bound = Vec::new();
        let matches = self.pattern(&local.pat, value, &mut bound)?;
        if let Some((keyword, otherwise)) = &init.diverge {
            let carry_on = |_: &mut Self| Ok(Data::nothing());
            self.branch(matches, keyword.span, carry_on, |this| this.expression(otherwise))?;
        }
        self.frame.variables.extend(bound);
        Ok(())
    }

    /// Declares the variables of a pattern that always matches.
    pub fn bind(&mut self, pattern: &'a Pat, value: Data<'a>) -> Eval<()> {
        let mut bound = Vec::new();
        self.pattern(pattern, value, &mut bound)?;
        self.frame.variables.extend(bound);
        Ok(())
    }

    /// Whether `value` matches. The variables of the pattern are added to `bound`.
    fn pattern(
        &mut self,
        pattern: &'a Pat,
        value: Data<'a>,
        bound: &mut Variables<'a>,
    ) -> Eval<Condition> {
        let is =
            |path: &syn::Path, name: &str| path.segments.last().is_some_and(|x| x.ident == name);
        match (pattern, value) {
            (Pat::Wild(_), _) => Ok(Condition::TRUE),
            (Pat::Paren(inner), value) => self.pattern(&inner.pat, value, bound),
            (Pat::Reference(inner), value) => self.pattern(&inner.pat, value, bound),
            (Pat::Type(typed), value) => {
                let ty = self.resolve(&typed.ty)?;
                let value = self.coerce(value, &ty, type_span(&typed.ty))?;
                self.pattern(&typed.pat, value, bound)
            }
            (Pat::Ident(none), Data::Maybe(is_some, _)) if none.ident == "None" => {
                Ok(self.graph().not(is_some))
            }
            (Pat::Ident(none), _) if none.ident == "None" => Ok(Condition::FALSE),
            (Pat::Ident(binding), value)
                if binding.subpat.is_none() && binding.by_ref.is_none() =>
            {
                bound.push((name_of(&binding.ident), value));
                Ok(Condition::TRUE)
            }
            (Pat::TupleStruct(some), value) if is(&some.path, "Some") && some.elems.len() == 1 => {
                let (is_some, Some(value)) = as_option(value) else { return Ok(Condition::FALSE) };
                let matches = self.pattern(&some.elems[0], value, bound)?;
                Ok(self.graph().and(is_some, matches))
            }
            (Pat::Lit(literal), value) => {
                let expected = self.literal(&literal.lit)?;
                self.equal(value, expected, literal.lit.span())
            }
            (Pat::Guard(guarded), value) => {
                let matches = self.pattern(&guarded.pat, value, bound)?;
                self.also(matches, &guarded.guard, bound)
            }
            (Pat::Tuple(tuple), value) => {
                let span = tuple.paren_token.span.join();
                match self.plain(value, span)? {
                    Data::Tuple(parts) => {
                        self.patterns(tuple.elems.iter().collect(), &parts, span, bound)
                    }
                    other => {
                        refuse(span, format!("this pattern needs a tuple, not {}", other.sort()))
                    }
                }
            }
            (Pat::Slice(slice), value) => {
                let span = slice.bracket_token.span.join();
                let value =
                    self.coerce(value, &Ty::List(Rc::new(Ty::Any), Some(slice.elems.len())), span)?;
                let items = self.list(value, span)?;
                self.patterns(slice.elems.iter().collect(), &items, span, bound)
            }
            (Pat::Struct(record), value) => {
                record.fields.iter().try_fold(Condition::TRUE, |all, field| {
                    let part = self.part(value.clone(), &Part::Member(&field.member))?;
                    let matches = self.pattern(&field.pat, part, bound)?;
                    Ok(self.graph().and(all, matches))
                })
            }
            _ => {
                let message = "a fused function has patterns for names, literals, tuples, arrays, \
                               structs, `Some` and `None`; write this with those, or with `if`";
                refuse(pattern.span(), message)
            }
        }
    }

    fn patterns(
        &mut self,
        mut patterns: Vec<&'a Pat>,
        values: &[Data<'a>],
        span: Span,
        bound: &mut Variables<'a>,
    ) -> Eval<Condition> {
        let mut values = values.to_vec();
        if let Some(rest) = patterns.iter().position(|pattern| matches!(pattern, Pat::Rest(_))) {
            patterns.remove(rest);
            if let Some(skipped) = values.len().checked_sub(patterns.len()) {
                values.drain(rest..rest + skipped);
            }
        }
        if patterns.len() != values.len() {
            let (found, needed) = (patterns.len(), values.len());
            return refuse(
                span,
                format!("this pattern has {found} parts, but the value has {needed}"),
            );
        }
        patterns.into_iter().zip(values).try_fold(Condition::TRUE, |all, (pattern, value)| {
            let matches = self.pattern(pattern, value, bound)?;
            Ok(self.graph().and(all, matches))
        })
    }

    /// The condition of an `if`, which may declare variables with `let`.
    fn condition(&mut self, expr: &'a Expr, bound: &mut Variables<'a>) -> Eval<Condition> {
        match expr {
            Expr::Let(test) => {
                let value = self.expression(&test.expr)?;
                self.pattern(&test.pat, value, bound)
            }
            Expr::Binary(both) if matches!(both.op, BinOp::And(_)) => {
                let first = self.nested(|this| this.condition(&both.left, bound))?;
                self.also(first, &both.right, bound)
            }
            _ => match self.expression(expr)? {
                Data::Truth(truth) => Ok(truth),
                other => {
                    refuse(expr.span(), format!("this must be a `bool`, not {}", other.sort()))
                }
            },
        }
    }

    /// `first && second`, where `second` sees the variables in `bound`.
    fn also(
        &mut self,
        first: Condition,
        second: &'a Expr,
        bound: &mut Variables<'a>,
    ) -> Eval<Condition> {
        let test = |this: &mut Self| {
            this.frame.variables.extend(bound.iter().cloned());
            this.condition(second, bound).map(Data::Truth)
        };
        let span = Span::call_site();
        let both = self.branch(first, span, test, |_| Ok(Data::Truth(Condition::FALSE)))?;
        self.truth(both, span)
    }

    pub fn if_else(&mut self, expr: &'a ExprIf) -> Eval<Data<'a>> {
        let mut bound = Vec::new();
        let condition = self.condition(&expr.cond, &mut bound)?;
        let yes = |this: &mut Self| {
            this.frame.variables.extend(bound);
            this.block(&expr.then_branch)
        };
        self.branch(condition, expr.if_token.span, yes, |this| match &expr.else_branch {
            Some((_, otherwise)) => this.expression(otherwise),
            None => Ok(Data::nothing()),
        })
    }

    /// The last arm takes all that is left.
    pub fn arms(&mut self, value: Data<'a>, arms: &'a [Arm], span: Span) -> Eval<Data<'a>> {
        let (arm, rest) = arms.split_first().ok_or(Stop::Left)?;
        refuse_conditional(&arm.attrs)?;
        let mut bound = Vec::new();
        let matches = match self.pattern(&arm.pat, value.clone(), &mut bound)? {
            Condition::Node(_) if rest.is_empty() => Condition::TRUE,
            matches => matches,
        };
        let yes = |this: &mut Self| {
            this.frame.variables.extend(bound);
            this.expression(&arm.body)
        };
        self.branch(matches, span, yes, |this| this.nested(|this| this.arms(value, rest, span)))
    }

    pub fn for_loop(&mut self, expr: &'a ExprForLoop) -> Eval<Data<'a>> {
        let items = self.expression(&expr.expr)?;
        for item in self.list(items, expr.in_token.span)?.iter() {
            self.scoped(|this| {
                this.bind(&expr.pat, item.clone())?;
                this.nested(|this| this.block(&expr.body))
            })?;
        }
        Ok(Data::nothing())
    }

    /// `place = value`
    pub fn assign(&mut self, place: &'a Expr, value: Data<'a>, span: Span) -> Eval<()> {
        let (whole, part) = match place {
            Expr::Infer(_) => return Ok(()),
            Expr::Group(inner) => return self.assign(&inner.expr, value, span),
            Expr::Paren(inner) => return self.assign(&inner.expr, value, span),
            Expr::Tuple(syn::ExprTuple { elems, .. })
            | Expr::Array(syn::ExprArray { elems, .. }) => {
                let parts = match value {
                    Data::Tuple(parts) => parts,
                    other => self.list(other, span)?,
                };
                let mut pairs = elems.iter().zip(parts.iter());
                return pairs.try_for_each(|(place, part)| self.assign(place, part.clone(), span));
            }
            Expr::Path(path) if path.path.get_ident().is_some() => {
                return self.set_variable(&path.path.segments[0].ident, value);
            }
            Expr::Field(field) => (&*field.base, Part::Member(&field.member)),
            Expr::Index(index) => (&*index.expr, self.index(&index.index)?),
            _ => return refuse(place.span(), super::expression::MUTABLE_REFERENCE),
        };
        let old = self.expression(whole)?;
        let new = self.with_part(old, &part, value)?;
        self.assign(whole, new, span)
    }

    fn set_variable(&mut self, ident: &Ident, value: Data<'a>) -> Eval<()> {
        let name = name_of(ident);
        let place = self.frame.variables.iter().rposition(|variable| variable.0 == name);
        let Some(place) = place.filter(|&place| place >= self.frame.captured) else {
            let message = "only a variable of this function or closure can change; use `let mut` \
                           and a `for` loop, or `fold`";
            return refuse(ident.span(), message);
        };
        // A declared function types each value by what it holds, so its variables may widen.
        let old = self.frame.variables[place].1.clone();
        let ty = if self.is_declaration() { Ty::Any } else { self.type_of(&old) };
        self.frame.variables[place].1 = self.coerce(value, &ty, ident.span())?;
        Ok(())
    }
}

/// Whether it is `Some`, and its value. A plain value counts as `Some`.
pub fn as_option(data: Data<'_>) -> (Condition, Option<Data<'_>>) {
    match data {
        Data::Maybe(is_some, value) => (is_some, value.map(Rc::unwrap_or_clone)),
        plain => (Condition::TRUE, Some(plain)),
    }
}

/// The span of the name of a type, which is quicker to find than that of all its tokens.
pub fn type_span(ty: &syn::Type) -> Span {
    match ty {
        syn::Type::Path(path) if !path.path.segments.is_empty() => {
            path.path.segments[0].ident.span()
        }
        _ => ty.span(),
    }
}

/// The macro cannot evaluate a `cfg`.
pub fn refuse_conditional(attributes: &[syn::Attribute]) -> Eval<()> {
    match attributes.iter().find(|attribute| attribute.path().is_ident("cfg")) {
        Some(cfg) => {
            let message =
                "`cfg` cannot leave out a part of a fused function; put it on the function";
            refuse(cfg.span(), message)
        }
        None => Ok(()),
    }
}
