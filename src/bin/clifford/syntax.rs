//! The tree that the parser builds.

use std::rc::Rc;

use crate::mistake::Span;

pub enum Statement {
    /// An expression, with the places that it is assigned to, if any.
    Evaluate {
        targets: Vec<Node>,
        value: Node,
        shown: bool,
    },
    Restart {
        shown: bool,
    },
    Help(String, Span),
    Quit,
}

pub struct Node {
    pub kind: Kind,
    pub span: Span,
}

pub enum Kind {
    Number(String),
    Name(Rc<str>),
    /// `'name'`: the name, whatever value it has.
    Unevaluated(Rc<str>),
    /// `%` is 0, and `%%` is 1.
    Ditto(usize),
    /// `x.i`
    Join(Rc<str>, Vec<Node>),
    Sequence(Vec<Node>),
    List(Vec<Node>),
    Index(Box<Node>, Vec<Node>),
    Call(Box<Node>, Vec<Node>),
    Negate(Box<Node>),
    /// Operators of one level, from left to right. It is flat, so a long sum is no deep tree.
    Chain(Box<Node>, Vec<(Operator, Span, Node)>),
    Function(Rc<Definition>),
}

pub enum Operator {
    Equal,
    Unequal,
    Range,
    Add,
    Subtract,
    Ampersand(Rc<str>),
    Multiply,
    Divide,
    Power,
}

pub struct Definition {
    pub parameters: Vec<Rc<str>>,
    pub body: Node,
    /// As it was typed, on one line.
    pub text: String,
}
