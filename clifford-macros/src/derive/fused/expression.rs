//! Expressions: which sort each is, its operators, and the parts of values.

use std::rc::Rc;

use proc_macro2::Span;
use syn::spanned::Spanned;
use syn::{
    BinOp, Expr, ExprBinary, ExprCast, ExprRange, ExprStruct, Ident, Member, RangeLimits, UnOp,
};

use super::data::{Closure, Data, Ty};
use super::interpreter::{Eval, Interpreter, MAX_LEN, Precision, refuse};
use super::statement::{Part, name_of, refuse_conditional};
use crate::derive::Operation;
use crate::simplify::Condition;

pub const MACRO: &str =
    "a fused function cannot call a macro; write this out, or move it to the caller";
pub const MUTABLE_REFERENCE: &str =
    "a fused function has no `&mut`; change a variable by its name, and return the new value";
const LOOP: &str = "a fused function is unrolled, so its loops are `for` over an array or a constant \
                    range, with no `break` or `continue`; use `if` or `return` inside one";
const UNSUPPORTED: &str =
    "a fused function cannot do this; compute it in the caller, and pass it in";

impl<'a> Interpreter<'a> {
    pub fn expression(&mut self, expr: &'a Expr) -> Eval<Data<'a>> {
        self.nested(|this| this.evaluate(expr))
    }

    fn evaluate(&mut self, expr: &'a Expr) -> Eval<Data<'a>> {
        refuse_conditional(statement_attributes(expr))?;
        match expr {
            Expr::Group(group) => self.expression(&group.expr),
            Expr::Paren(paren) => self.expression(&paren.expr),
            Expr::Reference(reference) => match reference.mutability {
                Some(word) => refuse(word.span, MUTABLE_REFERENCE),
                None => self.expression(&reference.expr),
            },
            Expr::Block(block) => self.block(&block.block),
            Expr::Const(block) => self.block(&block.block),
            Expr::Lit(literal) => self.literal(&literal.lit),
            Expr::Path(path) => self.path(path),
            Expr::Unary(unary) => self.unary(unary),
            Expr::Binary(binary) => self.binary(binary),
            Expr::Call(call) => self.call_expression(call),
            Expr::MethodCall(call) => self.method_expression(call),
            Expr::If(branch) => self.if_else(branch),
            Expr::ForLoop(repeated) => self.for_loop(repeated),
            Expr::Struct(literal) => self.struct_literal(literal),
            Expr::Range(range) => self.range(range),
            Expr::Cast(cast) => self.cast(cast),
            Expr::Array(array) => Ok(Data::List(self.expressions(&array.elems)?.into())),
            Expr::Tuple(tuple) => Ok(Data::Tuple(self.expressions(&tuple.elems)?.into())),
            _ => self.evaluate_rest(expr),
        }
    }

    /// Apart from `evaluate`, to keep small the stack frame that every level pays.
    fn evaluate_rest(&mut self, expr: &'a Expr) -> Eval<Data<'a>> {
        match expr {
            Expr::Field(field) => {
                let whole = self.expression(&field.base)?;
                self.part(whole, &Part::Member(&field.member))
            }
            Expr::Index(index) => {
                let (whole, part) = (self.expression(&index.expr)?, self.index(&index.index)?);
                self.part(whole, &part)
            }
            Expr::Assign(assign) => {
                let value = self.expression(&assign.right)?;
                self.assign(&assign.left, value, assign.eq_token.span).map(|()| Data::nothing())
            }
            Expr::Match(choice) => {
                let value = self.expression(&choice.expr)?;
                self.arms(value, &choice.arms, choice.match_token.span)
            }
            Expr::Try(tried) => {
                let value = self.expression(&tried.expr)?;
                self.tried(value, tried.question_token.span)
            }
            Expr::Return(exit) => {
                let value = exit.expr.as_ref().map(|value| self.expression(value));
                self.give_back(value.unwrap_or(Ok(Data::nothing()))?, exit.return_token.span)
            }
            Expr::Repeat(repeat) => {
                let (item, len) = (self.expression(&repeat.expr)?, self.length(&repeat.len)?);
                self.run(|evaluator| evaluator.spend(len))?;
                Ok(Data::List(vec![item; len].into()))
            }
            Expr::Closure(syntax) => {
                let (context, captured) =
                    (self.frame.context.clone(), self.frame.variables.clone());
                Ok(Data::Closure(Rc::new(Closure { syntax, context, captured })))
            }
            Expr::While(repeated) => refuse(repeated.while_token.span, LOOP),
            Expr::Loop(repeated) => refuse(repeated.loop_token.span, LOOP),
            Expr::Break(_) | Expr::Continue(_) => refuse(expr.span(), LOOP),
            Expr::Macro(call) => refuse(call.mac.path.span(), MACRO),
            _ => refuse(expr.span(), UNSUPPORTED),
        }
    }

    pub fn expressions(&mut self, all: impl IntoIterator<Item = &'a Expr>) -> Eval<Vec<Data<'a>>> {
        all.into_iter().map(|expr| self.expression(expr)).collect()
    }

    fn unary(&mut self, unary: &'a syn::ExprUnary) -> Eval<Data<'a>> {
        let operand = self.expression(&unary.expr)?;
        match unary.op {
            UnOp::Neg(minus) => self.method(operand, &Ident::new("neg", minus.span), Vec::new()),
            UnOp::Not(mark) => {
                let truth = self.truth(operand, mark.span)?;
                Ok(Data::Truth(self.graph().not(truth)))
            }
            _ => Ok(operand),
        }
    }

    fn binary(&mut self, binary: &'a ExprBinary) -> Eval<Data<'a>> {
        let (a, span) = (self.expression(&binary.left)?, binary.op.span());
        let right = |this: &mut Self| this.expression(&binary.right);
        let (name, assigns) = match binary.op {
            BinOp::And(_) => {
                let first = self.truth(a, span)?;
                return self.branch(first, span, right, |_| Ok(Data::Truth(Condition::FALSE)));
            }
            BinOp::Or(_) => {
                let first = self.truth(a, span)?;
                return self.branch(first, span, |_| Ok(Data::Truth(Condition::TRUE)), right);
            }
            operator => operator_method(operator),
        };
        let b = right(self)?;
        let blamed =
            if name == "div" && self.frame.context.is_users() { binary.right.span() } else { span };
        let result = self.operator(&Ident::new(name, blamed), a, b)?;
        if assigns {
            self.assign(&binary.left, result, span).map(|()| Data::nothing())
        } else {
            Ok(result)
        }
    }

    /// The binary operator whose method is `name`.
    pub fn operator(&mut self, name: &Ident, a: Data<'a>, b: Data<'a>) -> Eval<Data<'a>> {
        let (word, span) = (name.to_string(), name.span());
        if word == "eq" || word == "ne" {
            let equal = self.equal(a, b, span)?;
            return Ok(Data::Truth(if word == "eq" { equal } else { self.graph().not(equal) }));
        }
        match (self.plain(a, span)?, self.plain(b, span)?) {
            (Data::Truth(a), Data::Truth(b)) => Ok(Data::Truth(match &*word {
                "bitand" => self.graph().and(a, b),
                "bitor" => self.graph().or(a, b),
                "bitxor" => {
                    let not_b = self.graph().not(b);
                    self.graph().equivalent(a, not_b)
                }
                _ => return refuse(span, "a `bool` has the operators `& | ^ ! && || == !=`"),
            })),
            (Data::Integer(a), Data::Integer(b)) if !(self.is_declaration() && word == "div") => {
                self.integer_operator(name, a, b)
            }
            (a @ Data::Record(..), b) | (a, b @ Data::Record(..)) => {
                let owner = self.type_of(&a);
                let found = self.associated_call(&owner, name, &[], &[a, b])?;
                found.map_or_else(|| refuse(span, "this struct has no such operator"), Ok)
            }
            (a, b) => {
                let operation = match &*word {
                    "bitxor" => Operation::Wedge,
                    "bitand" => Operation::Regressive,
                    "bitor" => Operation::Inner,
                    "add" | "sub" | "mul" | "div" if is_element(&a) || is_element(&b) => {
                        return self.element_arithmetic(name, a, b);
                    }
                    _ => return self.number_operator(name, a, b),
                };
                self.operation(operation, a, Some(b), span)
            }
        }
    }

    /// `a == b`
    pub fn equal(&mut self, a: Data<'a>, b: Data<'a>, span: Span) -> Eval<Condition> {
        let pairs: Vec<(Data<'a>, Data<'a>)> = match (&a, &b) {
            (Data::Integer(a), Data::Integer(b)) => return Ok(Condition::Known(a == b)),
            (&Data::Truth(a), &Data::Truth(b)) => return Ok(self.graph().equivalent(a, b)),
            (&Data::Maybe(is_some, _), Data::Maybe(_, None))
            | (Data::Maybe(_, None), &Data::Maybe(is_some, _)) => {
                return Ok(self.graph().not(is_some));
            }
            (Data::List(a), Data::List(b)) | (Data::Tuple(a), Data::Tuple(b)) => {
                a.iter().cloned().zip(b.iter().cloned()).collect()
            }
            (Data::Record(_, a), Data::Record(_, b)) => {
                a.iter().zip(b.iter()).map(|(a, b)| (a.1.clone(), b.1.clone())).collect()
            }
            (Data::Element(_), _) | (_, Data::Element(_)) => {
                let (a, b) = (self.as_element(a, span)?, self.as_element(b, span)?);
                let blades = a.value.terms.iter().chain(&b.value.terms).map(|term| term.0);
                let pair =
                    |blade| [&a, &b].map(|x| Data::Number(x.value.coefficient(blade))).into();
                std::collections::BTreeSet::from_iter(blades).into_iter().map(pair).collect()
            }
            _ => return self.compare(crate::simplify::Function::Equal, a, b, span),
        };
        pairs.into_iter().try_fold(Condition::TRUE, |all, (a, b)| {
            let equal = self.equal(a, b, span)?;
            Ok(self.graph().and(all, equal))
        })
    }

    fn cast(&mut self, cast: &'a ExprCast) -> Eval<Data<'a>> {
        let (value, ty) = (self.expression(&cast.expr)?, self.resolve(&cast.ty)?);
        let is_named =
            |name: &str| matches!(&*cast.ty, syn::Type::Path(to) if to.path.is_ident(name));
        let changes_precision = match self.precision {
            Precision::Single => is_named("f64"),
            Precision::Double => is_named("f32"),
            Precision::Generic(_) => false,
        };
        match (&value, ty) {
            (Data::Integer(_), Ty::Integer) => Ok(value),
            (Data::Integer(_) | Data::Number(_), Ty::Number) if !changes_precision => {
                self.number(value, cast.as_token.span).map(Data::Number)
            }
            _ => {
                let message = "a fused function has one scalar type, and `as` gives only that, or \
                               an integer from an integer; convert in the caller";
                refuse(cast.as_token.span, message)
            }
        }
    }

    fn range(&mut self, range: &'a ExprRange) -> Eval<Data<'a>> {
        let (Some(start), Some(end)) = (&range.start, &range.end) else {
            return refuse(range.span(), "write both ends of this range, as in `0..3`");
        };
        let is_closed = matches!(range.limits, RangeLimits::Closed(_));
        let (start, end) =
            (self.integer(start)?, self.integer(end)?.saturating_add(is_closed.into()));
        if end.saturating_sub(start) > MAX_LEN as i128 {
            let message =
                format!("a fused function unrolls at most {MAX_LEN} steps; loop in the caller");
            return refuse(range.span(), message);
        }
        Ok(Data::List((start..end).map(Data::Integer).collect()))
    }

    fn integer(&mut self, expr: &'a Expr) -> Eval<i128> {
        match self.expression(expr)? {
            Data::Integer(value) => Ok(value),
            _ => {
                let message = "this must be an integer that the macro can see: a literal, a loop's \
                               counter, or a `const` in the function or its `#[fuse]` module";
                refuse(expr.span(), message)
            }
        }
    }

    pub fn length(&mut self, expr: &'a Expr) -> Eval<usize> {
        match usize::try_from(self.integer(expr)?) {
            Ok(len @ 0..=MAX_LEN) => Ok(len),
            _ => {
                refuse(expr.span(), format!("this must be from 0 to {MAX_LEN} in a fused function"))
            }
        }
    }

    pub fn index(&mut self, expr: &'a Expr) -> Eval<Part<'a>> {
        let span = if self.frame.context.is_users() { expr.span() } else { Span::call_site() };
        Ok(Part::Index(self.length(expr)?, span))
    }

    fn struct_literal(&mut self, literal: &'a ExprStruct) -> Eval<Data<'a>> {
        let span = literal.path.segments[0].ident.span();
        let ty = self.resolve_path(&literal.path, literal.path.segments.len())?;
        let mut value = match (&literal.rest, &ty) {
            (Some(rest), _) => self.expression(rest)?,
            (None, Ty::Element(..) | Ty::Record(..)) => self.zero(&ty, span)?,
            (None, _) => {
                return refuse(
                    span,
                    "this is no struct of the algebra or of this `#[fuse]` module",
                );
            }
        };
        value = self.coerce(value, &ty, span)?;
        for field in &literal.fields {
            let part = self.expression(&field.expr)?;
            value = self.with_part(value, &Part::Member(&field.member), part)?;
        }
        Ok(value)
    }

    pub fn part(&mut self, whole: Data<'a>, part: &Part<'_>) -> Eval<Data<'a>> {
        match self.container(whole, part)? {
            Data::List(items) | Data::Tuple(items) => Ok(items[part.place(items.len())?].clone()),
            Data::Record(_, fields) => Ok(fields[part.field(&fields)?].1.clone()),
            other => self.coefficient(other, part),
        }
    }

    pub fn with_part(&mut self, whole: Data<'a>, part: &Part<'_>, new: Data<'a>) -> Eval<Data<'a>> {
        let replaced = |this: &mut Self, old: &mut Data<'a>, new: Data<'a>| {
            let ty = if this.is_declaration() { Ty::Any } else { this.type_of(old) };
            this.coerce(new, &ty, part.span()).map(|new| *old = new)
        };
        let mut whole = self.container(whole, part)?;
        match &mut whole {
            Data::List(items) | Data::Tuple(items) => {
                let place = part.place(items.len())?;
                replaced(self, &mut Rc::make_mut(items)[place], new)?;
            }
            Data::Record(_, fields) => {
                let place = part.field(fields)?;
                replaced(self, &mut Rc::make_mut(fields)[place].1, new)?;
            }
            _ => return self.with_coefficient(whole, part, new),
        }
        Ok(whole)
    }

    fn container(&mut self, whole: Data<'a>, part: &Part<'_>) -> Eval<Data<'a>> {
        match self.plain(whole, part.span())? {
            untyped @ Data::Into(_) => self.list(untyped, part.span()).map(Data::List),
            whole => Ok(whole),
        }
    }
}

impl Part<'_> {
    pub fn span(&self) -> Span {
        match *self {
            Self::Member(Member::Named(name)) => name.span(),
            Self::Member(Member::Unnamed(index)) => index.span,
            Self::Index(_, span) => span,
        }
    }

    /// Which of `len` items it is.
    pub fn place(&self, len: usize) -> Eval<usize> {
        let place = match *self {
            Self::Index(place, _) => place,
            Self::Member(Member::Unnamed(index)) => index.index as usize,
            Self::Member(Member::Named(name)) => {
                return refuse(name.span(), format!("this value has no field `{name}`"));
            }
        };
        if place < len {
            Ok(place)
        } else {
            refuse(self.span(), format!("{place} is past the end: the length is {len}"))
        }
    }

    fn field(&self, fields: &[(Rc<str>, Data<'_>)]) -> Eval<usize> {
        let Self::Member(Member::Named(name)) = self else { return self.place(0) };
        let wanted = name_of(name);
        fields.iter().position(|field| field.0 == wanted).map_or_else(|| self.place(0), Ok)
    }
}

fn is_element(data: &Data<'_>) -> bool {
    matches!(data, Data::Element(_))
}

/// The attributes of the expressions that are statements with an effect.
fn statement_attributes(expr: &Expr) -> &[syn::Attribute] {
    match expr {
        Expr::Block(block) => &block.attrs,
        Expr::If(branch) => &branch.attrs,
        Expr::ForLoop(repeated) => &repeated.attrs,
        Expr::Match(choice) => &choice.attrs,
        Expr::Return(exit) => &exit.attrs,
        Expr::Assign(assign) => &assign.attrs,
        Expr::Path(path) => &path.attrs,
        _ => &[],
    }
}

/// The method of an operator's trait, and whether the operator assigns.
fn operator_method(operator: BinOp) -> (&'static str, bool) {
    match operator {
        BinOp::Add(_) => ("add", false),
        BinOp::Sub(_) => ("sub", false),
        BinOp::Mul(_) => ("mul", false),
        BinOp::Div(_) => ("div", false),
        BinOp::Rem(_) => ("rem", false),
        BinOp::BitXor(_) => ("bitxor", false),
        BinOp::BitAnd(_) => ("bitand", false),
        BinOp::BitOr(_) => ("bitor", false),
        BinOp::AddAssign(_) => ("add", true),
        BinOp::SubAssign(_) => ("sub", true),
        BinOp::MulAssign(_) => ("mul", true),
        BinOp::DivAssign(_) => ("div", true),
        BinOp::BitXorAssign(_) => ("bitxor", true),
        BinOp::BitAndAssign(_) => ("bitand", true),
        BinOp::BitOrAssign(_) => ("bitor", true),
        BinOp::Eq(_) => ("eq", false),
        BinOp::Ne(_) => ("ne", false),
        BinOp::Lt(_) => ("lt", false),
        BinOp::Le(_) => ("le", false),
        BinOp::Gt(_) => ("gt", false),
        BinOp::Ge(_) => ("ge", false),
        _ => ("unknown", false),
    }
}
