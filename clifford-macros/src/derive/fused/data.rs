//! The values of the fused language, and their types.

use std::rc::Rc;

use syn::{ExprClosure, ExprPath, Path};

use super::source::Context;
use crate::derive::evaluator::Value;
use crate::model::TypeId;
use crate::simplify::{Condition, Scaled};

/// What an expression evaluates to. Its structure is known; only numbers and truth values wait for
/// the inputs.
#[derive(Clone)]
pub enum Data<'a> {
    /// An index, a length or a count.
    Integer(i128),
    Number(Scaled),
    Truth(Condition),
    Element(Rc<Element>),
    /// An array, a range or an iterator.
    List(Rc<[Self]>),
    Tuple(Rc<[Self]>),
    /// A struct that is no element, such as a twist.
    Record(Rc<str>, Rc<[(Rc<str>, Self)]>),
    /// An `Option`: whether it is `Some`, and its value if it can be.
    Maybe(Condition, Option<Rc<Self>>),
    Closure(Rc<Closure<'a>>),
    /// A function as a value, as in `map(half)`.
    Function(&'a ExprPath, Rc<Context>),
    /// `x.into()`, until its type is known.
    Into(Rc<Self>),
    /// `array::from_fn(f)`, until its length is known.
    FromFn(Rc<Self>),
    /// `Default::default()`, until its type is known.
    Default,
}

/// An element of the algebra.
#[derive(Clone)]
pub struct Element {
    pub value: Value,
    /// The type whose fields it has. In the body of a declared function it may have none.
    pub of: Option<TypeId>,
    /// The two factors, if it was written as a product.
    pub factors: Option<[Value; 2]>,
}

pub type Variables<'a> = Vec<(Rc<str>, Data<'a>)>;

pub struct Closure<'a> {
    pub syntax: &'a ExprClosure,
    pub context: Rc<Context>,
    pub captured: Variables<'a>,
}

/// How the user wrote the name of a type, for generated code to repeat.
pub type Spelling = Option<Rc<Path>>;

#[derive(Clone)]
pub enum Ty {
    Integer,
    Number,
    Truth,
    Element(TypeId, Spelling),
    List(Rc<Self>, Option<usize>),
    Tuple(Rc<[Self]>),
    Record(Rc<str>, Rc<[(Rc<str>, Self)]>, Spelling),
    Maybe(Rc<Self>),
    /// A generic parameter, or a type that was left out.
    Any,
    /// A type that the language does not have.
    Foreign,
}

/// One step from a value to a part of it.
#[derive(Clone)]
pub enum Access {
    Slot(TypeId, usize),
    Field(Rc<str>),
    Index(usize),
    Position(usize),
    /// Of an `Option`.
    Value,
    IsSome,
}

impl Ty {
    pub fn any(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self)
            || match self {
                Self::List(inner, _) | Self::Maybe(inner) => inner.any(test),
                Self::Tuple(parts) => parts.iter().any(|part| part.any(test)),
                Self::Record(_, fields, _) => fields.iter().any(|field| field.1.any(test)),
                _ => false,
            }
    }

    /// The way to each number and truth value, in the order of a program's inputs and outputs.
    pub fn leaves(&self, len: &impl Fn(TypeId) -> usize) -> Vec<Vec<Access>> {
        let parts: Vec<(Access, &Self)> = match self {
            &Self::Element(id, _) => {
                (0..len(id)).map(|slot| (Access::Slot(id, slot), &Self::Number)).collect()
            }
            Self::List(item, len) => {
                (0..len.unwrap_or(0)).map(|index| (Access::Index(index), &**item)).collect()
            }
            Self::Tuple(parts) => (0..).map(Access::Position).zip(parts.iter()).collect(),
            Self::Record(_, fields, _) => {
                fields.iter().map(|(name, of)| (Access::Field(name.clone()), of)).collect()
            }
            Self::Maybe(value) => vec![(Access::Value, &**value), (Access::IsSome, &Self::Truth)],
            _ => return vec![Vec::new()],
        };
        let below = |(first, of): (Access, &Self)| {
            of.leaves(len).into_iter().map(move |rest| [vec![first.clone()], rest].concat())
        };
        parts.into_iter().flat_map(below).collect()
    }
}

impl<'a> Data<'a> {
    pub const NONE: Self = Self::Maybe(Condition::FALSE, None);

    pub fn nothing() -> Self {
        Self::Tuple(Rc::new([]))
    }

    pub fn some(value: Self) -> Self {
        Self::Maybe(Condition::TRUE, Some(Rc::new(value)))
    }

    pub fn element(value: Value, of: Option<TypeId>) -> Self {
        Self::Element(Rc::new(Element { value, of, factors: None }))
    }

    pub fn tuple<const N: usize>(parts: [Self; N]) -> Self {
        Self::Tuple(Rc::new(parts))
    }

    /// What to call it in an error.
    pub fn sort(&self) -> &'static str {
        match self {
            Self::Integer(_) => "an integer",
            Self::Number(_) => "a scalar",
            Self::Truth(_) => "a `bool`",
            Self::Element(_) => "an element of the algebra",
            Self::List(_) => "an array",
            Self::Tuple(parts) if parts.is_empty() => "`()`",
            Self::Tuple(_) => "a tuple",
            Self::Record(..) => "a struct",
            Self::Maybe(..) => "an `Option`",
            Self::Closure(_) | Self::Function(..) => "a function",
            Self::Into(_) | Self::FromFn(_) | Self::Default => "a value whose type is not written",
        }
    }
}
