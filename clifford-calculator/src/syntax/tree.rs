//! The tree that the parser builds.

use std::rc::Rc;

use crate::mistake::Span;

pub struct Statement {
    pub action: Action,
    pub span: Span,
    /// Whether it ends in `;` rather than `:`.
    pub shown: bool,
}

pub enum Action {
    /// An expression, with the places that it is assigned to, if any.
    Evaluate {
        targets: Vec<Node>,
        value: Node,
    },
    /// Each condition with its statements. `else` has no condition.
    If(Vec<(Option<Node>, Vec<Statement>)>),
    Loop(Box<Loop>),
    Break,
    Next,
    Return(Option<Node>),
    /// `error "text", values`
    Fail(Node),
    Read(Node),
    Restart,
    Help(String),
    Quit,
}

/// `for variable from .. by .. to .. while .. do body od`, or with `in items`. Any may be left out.
#[derive(Default)]
pub struct Loop {
    pub variable: Option<Rc<str>>,
    pub from: Option<Node>,
    pub by: Option<Node>,
    pub to: Option<Node>,
    pub items: Option<Node>,
    pub condition: Option<Node>,
    pub body: Vec<Statement>,
}

pub struct Node {
    pub kind: Syntax,
    pub span: Span,
}

pub enum Syntax {
    Number(String),
    String(Rc<str>),
    Name(Rc<str>),
    /// `'name'`: the name, whatever value it has.
    Unevaluated(Rc<str>),
    /// Any other expression in quotes, and its text.
    Quoted(Box<Node>, Rc<str>),
    /// `%` is 0, and `%%` is 1.
    Ditto(usize),
    /// `x.i` and `x||i`. The first is a name or a string.
    Join(Box<Node>, Vec<Node>),
    Sequence(Vec<Node>),
    List(Vec<Node>),
    Set(Vec<Node>),
    Index(Box<Node>, Vec<Node>),
    Call(Box<Node>, Vec<Node>),
    Negate(Box<Node>),
    Not(Box<Node>),
    /// Operators of one level, from left to right. It is flat, so a long sum is no deep tree.
    Chain(Box<Node>, Vec<(Operator, Span, Node)>),
    Function(Rc<Definition>),
}

pub enum Operator {
    Or,
    And,
    /// `$`
    Repeat,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Range,
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    /// `@`
    Compose,
    /// One that calls the function of this name, as `&c` and `union` do.
    Named(Rc<str>),
}

#[derive(Default)]
pub struct Definition {
    /// Each with its type, if it has one.
    pub parameters: Vec<(Rc<str>, Option<Node>)>,
    pub locals: Vec<Rc<str>>,
    /// Assigned but not declared. They are local too, unless an enclosing function has them.
    pub undeclared: Vec<Rc<str>>,
    /// `option remember`
    pub remembers: bool,
    pub body: Vec<Statement>,
    /// As it was typed, on one line.
    pub text: String,
}
