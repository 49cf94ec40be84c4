//! Expressions: which sort each is, and those that build a value.

use proc_macro2::Span;
use syn::spanned::Spanned;
use syn::{Expr, ExprCast, ExprMethodCall, ExprRange, ExprStruct, Ident, Lit, RangeLimits, UnOp};

use super::claims::last_span;
use super::data::{Compound, Data};
use super::flow::ScopeKind;
use super::inference::{Sort, Ty};
use super::loops::SHORT;
use super::machine::{Eval, Interpreter, MAX_LEN, refuse};
use super::merge::unusable;
use super::place::{MUTABLE_REFERENCE, Part};
use crate::simplify::Condition;

const UNSUPPORTED: &str =
    "a fused function cannot do this; compute it in the caller, and pass it in";

pub fn refuse_macro<T>(call: &syn::Macro) -> Eval<T> {
    let advice = match call.path.is_ident("matches") {
        true => "write `if let PATTERN = x { true } else { false }`",
        false => "write this out, or move it to the caller",
    };
    refuse(call.path.span(), format!("a fused function cannot call a macro; {advice}"))
}

/// `expr` without the brackets around it.
pub fn unbracketed(expr: &Expr) -> &Expr {
    match expr {
        Expr::Group(inner) => unbracketed(&inner.expr),
        Expr::Paren(inner) => unbracketed(&inner.expr),
        _ => expr,
    }
}

impl<'a> Interpreter<'a> {
    pub fn expression(&mut self, expr: &'a Expr) -> Eval<Data<'a>> {
        self.nested(|this| match unbracketed(expr) {
            Expr::Block(syn::ExprBlock { label: None, block, .. }) => this.block(block),
            Expr::Path(path) => this.path(path),
            Expr::Lit(literal) => this.literal(&literal.lit, false),
            Expr::Unary(unary) => this.unary(unary),
            Expr::Binary(binary) => this.binary(binary),
            Expr::Call(call) => this.call_expression(call),
            Expr::MethodCall(call) => this.method_expression(call),
            Expr::If(branch) => this.if_else(branch),
            Expr::Match(choice) => this.match_expression(choice),
            Expr::ForLoop(repeated) => this.for_loop(repeated),
            Expr::Struct(literal) => this.struct_literal(literal),
            Expr::Range(range) => this.range(range),
            Expr::Cast(cast) => this.cast_expression(cast),
            other => this.rarer_expression(other),
        })
    }

    /// Apart from the others, to keep small the stack frame that every level pays.
    fn rarer_expression(&mut self, expr: &'a Expr) -> Eval<Data<'a>> {
        if let Expr::Index(index) = expr
            && let Expr::Range(range) = unbracketed(&index.index)
            && self.is_rust()
        {
            let whole = self.expression(&index.expr)?;
            return self.subslice(whole, range, index.bracket_token.span.join());
        }
        if let Some(place) = self.place(expr)? {
            return self.read(&place);
        }
        match expr {
            Expr::Field(field) => {
                let whole = self.expression(&field.base)?;
                self.part(whole, &Part::Member(&field.member))
            }
            Expr::Index(index) => {
                let (whole, part) = (self.expression(&index.expr)?, self.index(&index.index)?);
                self.part(whole, &part)
            }
            Expr::Reference(reference) => {
                self.claims.has_references |= self.is_users_rust();
                match reference.mutability {
                    Some(word) => refuse(word.span, MUTABLE_REFERENCE),
                    None => self.expression(&reference.expr),
                }
            }
            Expr::Array(array) => {
                let items = self.expressions(&array.elems)?;
                self.array(items, array.bracket_token.span.join())
            }
            Expr::Tuple(tuple) => {
                let parts = self.expressions(&tuple.elems)?;
                self.compound(Compound::Tuple, parts, tuple.paren_token.span.join())
            }
            Expr::Repeat(repeat) => {
                let (item, len) = (self.expression(&repeat.expr)?, self.length(&repeat.len)?);
                self.spend(len)?;
                self.compound(Compound::Array, vec![item; len], repeat.bracket_token.span.join())
            }
            Expr::Assign(assign) => {
                let value = self.expression(&assign.right)?;
                self.assign(&assign.left, value, assign.eq_token.span).map(|()| Data::nothing())
            }
            Expr::Try(tried) => {
                let value = self.expression(&tried.expr)?;
                self.tried(value, tried.question_token.span)
            }
            Expr::Closure(syntax) if syntax.asyncness.is_none() => Ok(self.closure(syntax)),
            Expr::Const(block) => self.block(&block.block),
            Expr::Block(syn::ExprBlock { label: Some(label), block, .. }) => {
                let (kind, kept) = (ScopeKind::Block(&label.name), self.activation.variables.len());
                self.within(kind, kept, label.name.span(), |this| this.block(block))
            }
            Expr::While(_) | Expr::Loop(_) => self.open_loop(expr),
            Expr::Return(_) | Expr::Break(_) | Expr::Continue(_) => self.jump(expr),
            Expr::Macro(call) => refuse_macro(&call.mac),
            _ => refuse(expr.span(), UNSUPPORTED),
        }
    }

    fn expressions(&mut self, all: impl IntoIterator<Item = &'a Expr>) -> Eval<Vec<Data<'a>>> {
        all.into_iter().map(|expr| self.expression(expr)).collect()
    }

    pub fn array(&mut self, items: Vec<Data<'a>>, span: Span) -> Eval<Data<'a>> {
        items.iter().skip(1).for_each(|item| self.agree(&items[0], item));
        self.compound(Compound::Array, items, span)
    }

    /// With `is_negated`, a minus stands before it. That is how the least integer of a type is written.
    pub fn literal(&mut self, literal: &'a Lit, is_negated: bool) -> Eval<Data<'a>> {
        let value = match literal {
            Lit::Bool(truth) => return Ok(Data::Truth(Condition::Known(truth.value))),
            Lit::Int(integer) if !integer.suffix().starts_with('f') => {
                return self.integer_literal(literal, integer, is_negated);
            }
            Lit::Int(whole) => self.float_literal(literal, whole.base10_digits())?,
            Lit::Float(float) => self.float_literal(literal, float.base10_digits())?,
            // It may be the message of an `expect`.
            _ => {
                return Ok(unusable(
                    literal.span(),
                    "a fused function has literals of numbers and `bool`s only",
                ));
            }
        };
        if is_negated { self.negated(value, literal.span()) } else { Ok(value) }
    }

    fn unary(&mut self, unary: &'a syn::ExprUnary) -> Eval<Data<'a>> {
        if let (UnOp::Neg(_), Expr::Lit(literal)) = (unary.op, unbracketed(&unary.expr)) {
            return self.literal(&literal.lit, true);
        }
        self.claims.has_stars |= self.is_users_rust() && matches!(unary.op, UnOp::Deref(_));
        if let UnOp::Deref(_) = unary.op
            && let Some(place) = self.place(&unary.expr)?
        {
            return self.read(&place);
        }
        let operand = match unary.op {
            UnOp::Not(_) => self.test_operand(&unary.expr)?,
            _ => self.expression(&unary.expr)?,
        };
        match unary.op {
            UnOp::Neg(minus) => self.negated(operand, minus.span),
            UnOp::Not(mark) => self.inverted(operand, mark.span),
            _ => Ok(operand),
        }
    }

    fn cast_expression(&mut self, cast: &'a ExprCast) -> Eval<Data<'a>> {
        let (ty, span) = (self.resolve(&cast.ty)?, cast.as_token.span);
        if let Some(value) = self.outside_cast(cast, &ty) {
            return value;
        }
        let value = self.expression(&cast.expr)?;
        // A literal right under a cast takes its type, if it can.
        if is_signed_literal(&cast.expr) {
            let own = self.type_of(&value);
            self.inference.unify(&own, &ty);
        }
        self.cast(value, &ty, span)
    }

    /// `value as ty`
    pub fn cast(&mut self, value: Data<'a>, ty: &Ty, span: Span) -> Eval<Data<'a>> {
        let value = self.forced(value, span)?;
        let own = self.type_of(&value);
        if let Some((id, place)) = self.as_variant(&value) {
            return self.discriminant(id, place, ty, span);
        }
        match (value, self.inference.sort(ty)) {
            (Data::Whole(x, _), sort @ (Sort::Float | Sort::Integer)) => {
                self.whole_cast(x, ty, sort == Sort::Float, span)
            }
            (Data::Number(x, _), Sort::Float) => {
                self.guesses.observe(&self.inference, &own);
                Ok(self.converted(x, ty, span))
            }
            (Data::Number(x, _), Sort::Integer) => {
                self.guesses.observe(&self.inference, &own);
                self.truncated(x, ty, span)
            }
            (Data::Integer(value, _), Sort::Float) => Ok(self.float_of_integer(value, ty, span)),
            (Data::Integer(value, _), Sort::Integer) => self.wrapped(value, ty, span),
            (Data::Truth(Condition::Known(truth)), Sort::Integer) => {
                Ok(Data::Integer(truth.into(), ty.clone()))
            }
            (Data::Truth(truth), Sort::Float) => {
                let ([one, zero], join) = (
                    [1.0, 0.0].map(|x| self.float_constant(x, ty, span)),
                    self.graph().join(truth),
                );
                self.merge(join, one, zero, span)
            }
            (Data::Truth(truth), Sort::Integer) => {
                let ([one, zero], join) =
                    ([1, 0].map(|x| Data::Integer(x, ty.clone())), self.graph().join(truth));
                self.merge(join, one, zero, span)
            }
            (value @ Data::Truth(_), _) if self.inference.known(ty) == Ty::Truth => Ok(value),
            _ => refuse(
                span,
                "the macro cannot see the type of this cast; write `f32`, `f64` or an integer type",
            ),
        }
    }

    fn range(&mut self, range: &'a ExprRange) -> Eval<Data<'a>> {
        let (Some(start), Some(end)) = (&range.start, &range.end) else {
            return refuse(range.span(), "write both ends of this range, as in `0..3`");
        };
        let (first, last) = (self.expression(start)?, self.expression(end)?);
        self.agree(&first, &last);
        let ty = match &first {
            Data::Integer(_, ty) => ty.clone(),
            _ => Ty::Integer("i128"),
        };
        let span = |expr: &Expr| if self.is_users() { expr.span() } else { Span::call_site() };
        let (spans, is_closed) =
            ([span(start), span(end)], matches!(range.limits, RangeLimits::Closed(_)));
        let (first, last) = (self.forced(first, spans[0])?, self.forced(last, spans[1])?);
        let is_short = matches!((&first, &last), (Data::Integer(a, _), Data::Integer(b, _)) if b.saturating_sub(*a) <= SHORT as i128);
        if self.is_rust() && !is_short && first.is_integer() && last.is_integer() {
            return self.counting(first, &last, is_closed, spans[1]);
        }
        let (start, end) = (
            self.whole(first, spans[0])?,
            self.whole(last, spans[1])?.saturating_add(is_closed.into()),
        );
        if end.saturating_sub(start) > MAX_LEN as i128 {
            let message =
                format!("a fused function unrolls at most {MAX_LEN} steps; loop in the caller");
            return refuse(range.span(), message);
        }
        self.spend(end.saturating_sub(start).max(0) as usize / 16)?;
        Ok(Data::iterator((start..end).map(|index| Data::Integer(index, ty.clone())).collect()))
    }

    /// `(start..end).contains(&x)`, whose ends may be any numbers.
    pub fn range_contains(&mut self, call: &'a ExprMethodCall) -> Eval<Option<Data<'a>>> {
        let (Expr::Range(range), [item]) =
            (unbracketed(&call.receiver), &Vec::from_iter(&call.args)[..])
        else {
            return Ok(None);
        };
        if call.method != "contains" {
            return Ok(None);
        }
        let mut end =
            |end: &'a Option<Box<Expr>>| end.as_ref().map(|end| self.expression(end)).transpose();
        let ends = (end(&range.start)?, end(&range.end)?);
        let item = self.expression(item)?;
        let ty = self.type_of(&item);
        let truth = self.is_between(item, ends, range.limits, call.method.span())?;
        self.claim_range_method(&call.method, range, &ty);
        Ok(Some(Data::Truth(truth)))
    }

    pub fn is_between(
        &mut self,
        item: Data<'a>,
        (start, end): (Option<Data<'a>>, Option<Data<'a>>),
        limits: RangeLimits,
        span: Span,
    ) -> Eval<Condition> {
        let below = if matches!(limits, RangeLimits::Closed(_)) { "le" } else { "lt" };
        let mut all = Condition::TRUE;
        for (test, bound) in [("ge", start), (below, end)] {
            let Some(bound) = bound else { continue };
            let holds = self.operator(&Ident::new(test, span), item.clone(), bound)?;
            let holds = self.truth(holds, span)?;
            all = self.graph().and(all, holds);
        }
        Ok(all)
    }

    pub fn length(&mut self, expr: &'a Expr) -> Eval<usize> {
        let len = self.expression(expr)?;
        self.agree(&len, &Data::index(0));
        self.as_length(len, if self.is_users() { expr.span() } else { Span::call_site() })
    }

    pub fn as_length(&mut self, len: Data<'a>, span: Span) -> Eval<usize> {
        match usize::try_from(self.whole(len, span)?) {
            Ok(len @ 0..=MAX_LEN) => Ok(len),
            _ => refuse(span, format!("this must be from 0 to {MAX_LEN} in a fused function")),
        }
    }

    fn struct_literal(&mut self, literal: &'a ExprStruct) -> Eval<Data<'a>> {
        let (span, ty) = (
            last_span(&literal.path),
            self.resolve_path(&literal.path, literal.path.segments.len())?,
        );
        let fields = self.expressions(literal.fields.iter().map(|field| &field.expr))?;
        let mut value = match (&literal.rest, self.inference.known(&ty)) {
            (Some(rest), Ty::Element(..) | Ty::Record(..)) => {
                let rest = self.expression(rest)?;
                self.coerce(rest, &ty, span)?
            }
            (None, Ty::Element(id, scalar)) => self.basis_element(id, &scalar, None, span)?,
            (None, known @ Ty::Record(record, _)) => {
                let absent = self.field_types(record, known.parts())?.into_iter().map(Data::Absent);
                Data::Compound(Compound::Record(known), absent.collect())
            }
            _ => {
                return refuse(
                    span,
                    "this is no struct of the algebra or of this `#[fuse]` module",
                );
            }
        };
        for (field, new) in literal.fields.iter().zip(fields) {
            value = self.replaced(value, &[Part::Member(&field.member)], new)?;
        }
        match value {
            Data::Compound(of, fields) => self.compound(of, fields.to_vec(), span),
            element => Ok(element),
        }
    }
}

fn is_signed_literal(expr: &Expr) -> bool {
    match unbracketed(expr) {
        Expr::Lit(_) => true,
        Expr::Unary(syn::ExprUnary { op: UnOp::Neg(_) | UnOp::Not(_), expr, .. }) => {
            is_signed_literal(expr)
        }
        Expr::Block(block) => {
            matches!(block.block.stmts.last(), Some(syn::Stmt::Expr(last, None)) if is_signed_literal(last))
        }
        _ => false,
    }
}
