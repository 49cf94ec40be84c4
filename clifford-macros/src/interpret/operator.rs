//! The operators, for each sort of operand.

use std::collections::BTreeSet;
use std::rc::Rc;

use proc_macro2::Span;
use syn::spanned::Spanned;
use syn::{BinOp, ExprBinary, Ident};

use super::coercion::unseen_impl;
use super::data::{Compound, Data};
use super::impls::Through;
use super::inference::{Precision, Ty};
use super::machine::{Eval, Interpreter, refuse};
use crate::derive::Operation;
use crate::library::Origin;
use crate::parse::without_assignment;
use crate::simplify::{Condition, Function, Operation as Whole};

/// The method of each operator's trait, that trait, and the one that assigns.
const TRAITS: [[&str; 3]; 12] = [
    ["add", "Add", "AddAssign"],
    ["sub", "Sub", "SubAssign"],
    ["mul", "Mul", "MulAssign"],
    ["div", "Div", "DivAssign"],
    ["rem", "Rem", "RemAssign"],
    ["bitand", "BitAnd", "BitAndAssign"],
    ["bitor", "BitOr", "BitOrAssign"],
    ["bitxor", "BitXor", "BitXorAssign"],
    ["shl", "Shl", "ShlAssign"],
    ["shr", "Shr", "ShrAssign"],
    ["neg", "Neg", ""],
    ["not", "Not", ""],
];

const UNTYPED_CONSTANT: &str = "this has an integer and a float. If that is an integer constant from \
    outside, write its type, as in `N as u32`";

fn method_of(operator: BinOp) -> &'static str {
    match operator {
        BinOp::Add(_) => "add",
        BinOp::Sub(_) => "sub",
        BinOp::Mul(_) => "mul",
        BinOp::Div(_) => "div",
        BinOp::Rem(_) => "rem",
        BinOp::BitAnd(_) => "bitand",
        BinOp::BitOr(_) => "bitor",
        BinOp::BitXor(_) => "bitxor",
        BinOp::Shl(_) => "shl",
        BinOp::Shr(_) => "shr",
        BinOp::Eq(_) => "eq",
        BinOp::Ne(_) => "ne",
        BinOp::Lt(_) => "lt",
        BinOp::Le(_) => "le",
        BinOp::Gt(_) => "gt",
        _ => "ge",
    }
}

fn is_record(data: &Data<'_>) -> bool {
    matches!(data, Data::Compound(Compound::Record(_), _))
}

impl<'a> Interpreter<'a> {
    pub fn binary(&mut self, binary: &'a ExprBinary) -> Eval<Data<'a>> {
        let span = if self.is_users() { binary.op.span() } else { Span::call_site() };
        if let Some(operator) = without_assignment(binary.op) {
            return self.compound_assignment(binary, &Ident::new(method_of(operator), span));
        }
        if let BinOp::And(_) | BinOp::Or(_) = binary.op {
            let first = self.test_operand(&binary.left)?;
            let (first, is_or) = (self.truth(first, span)?, matches!(binary.op, BinOp::Or(_)));
            let second = |this: &mut Self| this.test_operand(&binary.right);
            let settled = |_: &mut Self| Ok(Data::Truth(Condition::Known(is_or)));
            return match is_or {
                true => self.branch(first, span, settled, second),
                false => self.branch(first, span, second, settled),
            };
        }
        if let Some(test) = self.outside_comparison(binary) {
            return Ok(test);
        }
        let (a, b) = (self.expression(&binary.left)?, self.expression(&binary.right)?);
        let is_division = matches!(binary.op, BinOp::Div(_)) && self.is_users();
        let blamed = if is_division { binary.right.span() } else { span };
        self.operator(&Ident::new(method_of(binary.op), blamed), a, b)
    }

    /// `a += b` and its like. For primitives, Rust evaluates the right side first.
    fn compound_assignment(&mut self, binary: &'a ExprBinary, name: &Ident) -> Eval<Data<'a>> {
        let (b, has_effects) = self.watching(|this| this.expression(&binary.right))?;
        let place = self.changeable(&binary.left)?;
        let (a, span) = (self.read(&place)?, name.span());
        let is_primitive = |this: &Self, data: &Data<'a>| match data {
            Data::Number(_, ty) => this.inference.known(ty) != Ty::Float(Precision::Generic),
            _ => data.is_integer() || matches!(data, Data::Truth(_)),
        };
        if has_effects && !(is_primitive(self, &a) && is_primitive(self, &b)) {
            return refuse(
                span,
                "the right side of this changes a variable; do that in a `let` before it",
            );
        }
        let ty = self.type_of(&a);
        if matches!(ty, Ty::Record(id, _) if self.library.origin(id) == Origin::Attribute) {
            let row = TRAITS.iter().find(|row| *name == row[0]).map_or("", |row| row[2]);
            let (name, arguments) =
                (Ident::new(&format!("{name}_assign"), span), [Data::Lent(Rc::new((place, a))), b]);
            let found = self.call_associated(&ty, &name, Through::Standard(row), &arguments)?;
            return found.map_or_else(|| unseen_impl(row, span), Ok);
        }
        let result = self.operator(name, a, b)?;
        let result = self.coerce(result, &ty, span)?;
        self.write(&place, result).map(|()| Data::nothing())
    }

    /// The binary operator whose method is `name`.
    pub fn operator(&mut self, name: &Ident, a: Data<'a>, b: Data<'a>) -> Eval<Data<'a>> {
        let (word, span) = (name.to_string(), name.span());
        if word == "eq" || word == "ne" {
            let equal = self.equal(a, b, span)?;
            return Ok(Data::Truth(if word == "eq" { equal } else { self.graph().not(equal) }));
        }
        if matches!(
            (&a, &b),
            (Data::Pending(..), Data::Number(..) | Data::Integer(..) | Data::Whole(..))
                | (Data::Number(..) | Data::Integer(..) | Data::Whole(..), Data::Pending(..))
        ) {
            self.agree(&a, &b);
        }
        let is_shift = word == "shl" || word == "shr";
        match (self.plain(a, span)?, self.plain(b, span)?) {
            (Data::Truth(a), Data::Truth(b)) => Ok(Data::Truth(match &*word {
                "bitand" | "bitor" => self.graph().with_both(a, b, word == "bitor"),
                "bitxor" => {
                    let not_b = self.graph().not(b);
                    self.graph().equivalent(a, not_b)
                }
                _ => return refuse(span, "a `bool` has the operators `& | ^ ! && || == !=`"),
            })),
            (Data::Integer(a, of), Data::Integer(b, other)) => {
                self.integer_operator(name, (a, &of), (b, &other))
            }
            (a, b) if a.is_integer() && b.is_integer() => self.whole_operator(name, &a, &b),
            // Only a constant from outside gets past the compiler here. The next run may know its type.
            (a @ Data::Number(..), b) | (b, a @ Data::Number(..))
                if self.is_users_rust()
                    && !self.externals.is_empty()
                    && (is_shift || self.is_typed_integer(&b)) =>
            {
                if !is_shift {
                    self.agree(&a, &b);
                }
                refuse(span, UNTYPED_CONSTANT)
            }
            (a, b) if is_record(&a) || is_record(&b) => self.overloaded(name, &[a, b]),
            (a, b) => {
                let has_element = matches!(a, Data::Element(_)) || matches!(b, Data::Element(_));
                let operation = match &*word {
                    "bitxor" => Operation::Wedge,
                    "bitand" => Operation::Regressive,
                    "bitor" => Operation::Inner,
                    "add" if has_element => Operation::Add,
                    "sub" if has_element => Operation::Sub,
                    "mul" if has_element => Operation::Mul,
                    "div" if has_element => return self.quotient(a, b, span),
                    _ => return self.float_operator(name, a, b),
                };
                self.operation(operation, a, Some(b), span)
            }
        }
    }

    fn is_typed_integer(&self, data: &Data<'a>) -> bool {
        match data {
            Data::Integer(_, ty) => matches!(self.inference.known(ty), Ty::Integer(_)),
            _ => matches!(data, Data::Whole(..)),
        }
    }

    /// An operator that an `impl` gives its operands.
    fn overloaded(&mut self, name: &Ident, operands: &[Data<'a>]) -> Eval<Data<'a>> {
        let Some(row) = TRAITS.iter().find(|row| *name == row[0]) else {
            return refuse(
                name.span(),
                "a fused function cannot order structs or enums; compare their fields, or cast with `as`",
            );
        };
        let owner = self.type_of(&operands[0]);
        let found = self.call_associated(&owner, name, Through::Standard(row[1]), operands)?;
        found.map_or_else(|| unseen_impl(row[1], name.span()), Ok)
    }

    /// `-operand`
    pub fn negated(&mut self, operand: Data<'a>, span: Span) -> Eval<Data<'a>> {
        match self.plain(operand, span)? {
            Data::Integer(value, ty) => self.checked_integer(value.checked_neg(), &ty, span),
            ref whole @ Data::Whole(_, ref ty) => {
                self.whole_operator(&Ident::new("sub", span), &Data::Integer(0, ty.clone()), whole)
            }
            Data::Number(x, ty) => Ok(Data::Number(self.negative(x), ty)),
            element @ Data::Element(_) => self.operation(Operation::Neg, element, None, span),
            other => self.overloaded(&Ident::new("neg", span), &[other]),
        }
    }

    /// `!operand`
    pub fn inverted(&mut self, operand: Data<'a>, span: Span) -> Eval<Data<'a>> {
        match self.forced(operand, span)? {
            Data::Integer(value, ty) => self.wrapped(!value, &ty, span),
            ref whole @ Data::Whole(_, ref ty) => {
                let [zero, one] = [0, 1].map(|value| Data::Integer(value, ty.clone()));
                let ones = self.wrapping(Whole::Subtract, &zero, &one, span)?;
                self.wrapping(Whole::Xor, whole, &ones, span)
            }
            record if is_record(&record) => self.overloaded(&Ident::new("not", span), &[record]),
            other => {
                let truth = self.truth(other, span)?;
                Ok(Data::Truth(self.graph().not(truth)))
            }
        }
    }

    /// `a == b`
    pub fn equal(&mut self, a: Data<'a>, b: Data<'a>, span: Span) -> Eval<Condition> {
        self.spend(1)?;
        self.agree(&a, &b);
        let pairs: Vec<(Data<'a>, Data<'a>)> = match (self.forced(a, span)?, self.forced(b, span)?)
        {
            (Data::Integer(a, _), Data::Integer(b, _)) => return Ok(Condition::Known(a == b)),
            (a, b) if a.is_integer() && b.is_integer() => {
                let equal = self.whole_operator(&Ident::new("eq", span), &a, &b)?;
                return self.truth(equal, span);
            }
            (Data::Truth(a), Data::Truth(b)) => return Ok(self.graph().equivalent(a, b)),
            (Data::Maybe(a_is_some, a), Data::Maybe(b_is_some, b)) => {
                let (both, either) =
                    (self.graph().and(a_is_some, b_is_some), self.graph().or(a_is_some, b_is_some));
                let values =
                    |this: &mut Self| this.equal((*a).clone(), (*b).clone(), span).map(Data::Truth);
                let equal = self
                    .branch(both, span, values, |this| Ok(Data::Truth(this.graph().not(either))))?;
                return self.truth(equal, span);
            }
            (a, b) if is_record(&a) || is_record(&b) => match self.own_equality(&a, &b, span)? {
                Some(equal) => return Ok(equal),
                None => parts(&a).iter().cloned().zip(parts(&b).iter().cloned()).collect(),
            },
            (Data::Compound(Compound::Iterator, _) | Data::Sequence(_), _)
            | (_, Data::Sequence(_)) => {
                return refuse(span, "a fused function cannot compare ranges or slices");
            }
            (Data::Compound(_, a), Data::Compound(_, b)) if a.len() != b.len() => {
                return Ok(Condition::FALSE);
            }
            (Data::Compound(_, a), Data::Compound(_, b)) => {
                a.iter().cloned().zip(b.iter().cloned()).collect()
            }
            (a @ Data::Element(_), b) | (a, b @ Data::Element(_)) => {
                let [a, b] = self.operands(a, b, span)?;
                if self.is_users_rust() && a.of != b.of {
                    return unseen_impl("PartialEq", span);
                }
                let blades = BTreeSet::from_iter(
                    a.value.terms.iter().chain(&b.value.terms).map(|term| term.0),
                );
                let pair = |blade| {
                    [&a, &b]
                        .map(|x| Data::Number(x.value.coefficient(blade), x.scalar.clone()))
                        .into()
                };
                blades.into_iter().map(pair).collect()
            }
            (a, b) => return self.compare(Function::Equal, a, b, span),
        };
        pairs.into_iter().try_fold(Condition::TRUE, |all, (a, b)| {
            let equal = self.equal(a, b, span)?;
            Ok(self.graph().and(all, equal))
        })
    }

    /// The user's own `==` of a struct, or `None` if that is derived.
    fn own_equality(&mut self, a: &Data<'a>, b: &Data<'a>, span: Span) -> Eval<Option<Condition>> {
        let (owner, other) = (self.type_of(a), self.type_of(b));
        if matches!((&owner, &other), (Ty::Record(a, _), Ty::Record(b, _)) if a == b && self.derives(*a, "PartialEq")?)
        {
            return Ok(None);
        }
        let (through, arguments) = (Through::Standard("PartialEq"), [a.clone(), b.clone()]);
        if self.choose(&owner, &Ident::new("ne", span), through.clone(), &arguments)?.is_some() {
            return refuse(
                span,
                "this type has a `ne` of its own; remove that, so that it is the opposite of `eq`",
            );
        }
        match self.call_associated(&owner, &Ident::new("eq", span), through, &arguments)? {
            Some(equal) => self.truth(equal, span).map(Some),
            None => unseen_impl("PartialEq", span),
        }
    }
}

fn parts<'d, 'a>(data: &'d Data<'a>) -> &'d [Data<'a>] {
    if let Data::Compound(_, parts) = data { parts } else { &[] }
}
