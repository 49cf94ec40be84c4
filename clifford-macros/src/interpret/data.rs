//! The values of the fused language.

use std::rc::Rc;

use syn::{Error, ExprClosure, ExprPath};

use super::inference::Ty;
use super::machine::{Context, Variable};
use super::place::Place;
use super::sequence::Sequence;
use crate::derive::Value;
use crate::model::TypeId;
use crate::simplify::{Condition, Scaled};

/// What an expression evaluates to. Its structure is known; only numbers and truth values wait for
/// the inputs. A shared reference is the value that it refers to.
#[derive(Clone)]
pub enum Data<'a> {
    Integer(i128, Ty),
    /// An integer that depends on the inputs.
    Whole(Scaled, Ty),
    Number(Scaled, Ty),
    Truth(Condition),
    Element(Rc<Element>),
    /// An array, a tuple, a struct or an iterator, and its parts in order.
    Compound(Compound, Rc<[Self]>),
    Sequence(Rc<Sequence<'a>>),
    /// An `Option`: whether it is `Some`, and its value.
    Maybe(Condition, Rc<Self>),
    Closure(Rc<Closure<'a>>),
    /// A function as a value, as in `map(half)`.
    Function(&'a ExprPath, Rc<Context>),
    /// `&mut place`, on its way into a call.
    Lent(Rc<(Place<'a>, Self)>),
    /// A value that cannot be made until its type is known.
    Pending(Rc<Pending<'a>>, Ty),
    /// What is in a `None`, or in a variable that has no value yet.
    Absent(Ty),
    /// A value that the macro has lost track of. Only a use of it is an error.
    Unusable(Rc<Error>),
}

#[derive(Clone)]
pub enum Compound {
    Array,
    /// The items that are left.
    Iterator,
    Tuple,
    /// A struct that is no element, such as a twist, or an enum; and its type.
    Record(Ty),
}

/// An element of the algebra.
#[derive(Clone)]
pub struct Element {
    pub value: Value,
    /// The type whose fields it has. In the body of a declared function it may have none.
    pub of: Option<TypeId>,
    pub scalar: Ty,
    /// The two factors, if it was written as a product.
    pub factors: Option<[Value; 2]>,
}

pub struct Closure<'a> {
    pub syntax: &'a ExprClosure,
    pub context: Rc<Context>,
    pub captured: Vec<Variable<'a>>,
    /// The types of its parameters, which are the same in each call.
    pub parameters: Vec<Ty>,
}

pub enum Pending<'a> {
    /// `x.into()`
    Into(Data<'a>),
    /// `array::from_fn(f)`
    FromFn(Data<'a>),
    /// `Default::default()`
    Default,
    /// The sum of no items, or their product.
    Empty { is_product: bool },
}

impl<'a> Data<'a> {
    pub fn nothing() -> Self {
        Self::tuple([])
    }

    pub fn some(value: Self) -> Self {
        Self::Maybe(Condition::TRUE, Rc::new(value))
    }

    pub fn tuple<const N: usize>(parts: [Self; N]) -> Self {
        Self::Compound(Compound::Tuple, Rc::new(parts))
    }

    pub fn array(items: Rc<[Self]>) -> Self {
        Self::Compound(Compound::Array, items)
    }

    pub fn iterator(items: Rc<[Self]>) -> Self {
        Self::Compound(Compound::Iterator, items)
    }

    pub fn index(value: usize) -> Self {
        Self::Integer(value as i128, Ty::USIZE)
    }

    pub fn is_integer(&self) -> bool {
        matches!(self, Self::Integer(..) | Self::Whole(..))
    }

    /// How many numbers it holds, where each part counts as one at least.
    pub fn size(&self) -> usize {
        match self {
            Self::Element(element) => element.value.terms.len().max(1),
            Self::Compound(Compound::Array, items) => {
                items.first().map_or(1, |first| first.size().saturating_mul(items.len()))
            }
            Self::Compound(_, parts) => parts.iter().map(Self::size).sum::<usize>().max(1),
            Self::Maybe(_, value) => value.size(),
            _ => 1,
        }
    }

    /// What to call it in an error.
    pub fn sort(&self) -> &'static str {
        match self {
            Self::Integer(..) => "an integer",
            Self::Whole(..) => "an integer that depends on the inputs",
            Self::Sequence(all) if all.of_slice.is_some() => "a slice",
            Self::Sequence(_) => "an iterator",
            Self::Number(..) => "a scalar",
            Self::Truth(_) => "a `bool`",
            Self::Element(_) => "an element of the algebra",
            Self::Compound(Compound::Array, _) => "an array",
            Self::Compound(Compound::Iterator, _) => "an iterator",
            Self::Compound(Compound::Tuple, parts) if parts.is_empty() => "`()`",
            Self::Compound(Compound::Tuple, _) => "a tuple",
            Self::Compound(Compound::Record(_), _) => "a struct",
            Self::Maybe(..) => "an `Option`",
            Self::Closure(_) | Self::Function(..) => "a function",
            Self::Lent(_) => "a `&mut` reference",
            Self::Pending(..) => "a value whose type is not written",
            Self::Absent(_) | Self::Unusable(_) => "a value that is not there",
        }
    }
}
