//! One order for all values: that of sets, of tables and of `sort`.

use std::cmp::Ordering;
use std::rc::Rc;

use clifford_core::Blade;
use clifford_core::symbolic::{Expr, Index, Symbol};

use super::{Group, Value};
use crate::limits::tick;

/// Equal values have equal keys. Numbers come first, by size, and monomials go by grade.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub enum Key {
    Number(Rational),
    Symbol(Symbol),
    Formula(String),
    Element(Vec<(usize, Vec<Index>, Key)>),
    Tensor(Vec<(Vec<Blade>, Key)>),
    /// A rank for the kind of value, and its text.
    Word(u8, Rc<str>),
    Group(Group, Vec<Key>),
    /// Of a value that is equal only to itself.
    Address(usize),
}

#[derive(PartialEq, Eq)]
pub struct Rational(Expr);

impl Ord for Rational {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.0.to_i64(), other.0.to_i64()) {
            (Some(a), Some(b)) => a.cmp(&b),
            _ => self.0.partial_cmp(&other.0).unwrap_or(Ordering::Equal),
        }
    }
}

impl PartialOrd for Rational {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Key {
    fn of_scalar(x: &Expr) -> Self {
        match x.is_number() {
            true => Self::Number(Rational(x.exact())),
            false => x.to_symbol().map_or_else(|| Self::Formula(x.to_string()), Self::Symbol),
        }
    }

    pub fn of_all(values: &[Value]) -> Self {
        Self::Group(Group::Sequence, values.iter().map(Self::of).collect())
    }

    pub fn of(value: &Value) -> Self {
        tick();
        match value {
            Value::Scalar(x) => Self::of_scalar(x),
            Value::Element(x) => match x.value.to_scalar() {
                Some(scalar) => Self::of_scalar(&scalar),
                None => {
                    let term =
                        |(indices, x): (Vec<_>, _)| (indices.len(), indices, Self::of_scalar(x));
                    Self::Element(x.value.terms().map(term).collect())
                }
            },
            Value::Tensor(x) => Self::Tensor(
                x.terms.terms().map(|term| (term.0.to_vec(), Self::of_scalar(term.1))).collect(),
            ),
            Value::Name(text) => Self::Word(0, text.clone()),
            Value::String(text) => Self::Word(1, text.clone()),
            Value::Text(text) => Self::Word(2, text.clone()),
            Value::Boolean(truth) => Self::Word(3, truth.to_string().into()),
            &Value::Range(first, last) => Self::of_all(&[first.into(), last.into()]),
            Value::Group(group, items) => Self::Group(*group, items.iter().map(Self::of).collect()),
            Value::Matrix(m) => Self::Group(Group::Sequence, m.rows().map(Self::of_all).collect()),
            Value::Builtin(name, index) => Self::Group(
                Group::Sequence,
                vec![Self::Word(4, (*name).into()), Self::of_all(index)],
            ),
            Value::Closure(closure) => Self::Address(Rc::as_ptr(closure).addr()),
            Value::Table(table) => Self::Address(Rc::as_ptr(table).addr()),
        }
    }
}
