//! A kernel as lines of calls on variables.

use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::word;
use crate::simplify::Type;

/// A place in the list of variables.
pub type Var = usize;

/// The type of a variable.
#[derive(Clone, Copy, PartialEq)]
pub struct Held {
    pub of: Type,
    /// Whether it has one lane, which stands for all.
    pub is_uniform: bool,
}

impl Held {
    pub fn varying(of: Type) -> Self {
        Self { of, is_uniform: false }
    }

    /// The type that has its lanes and its masks.
    pub fn lanes(self) -> TokenStream {
        if self.is_uniform { primitive(Type::F32) } else { quote!(__V) }
    }
}

pub struct Variable {
    pub of: Held,
    /// What gives an input, a port or a constant. Each function that needs one gets it anew.
    pub source: Option<Expr>,
    /// Whether some line sets it.
    pub is_mutable: bool,
    /// A bit for each port whose inputs it depends on.
    pub ports: u64,
}

impl Variable {
    pub fn new(of: Held) -> Self {
        Self { of, source: None, is_mutable: false, ports: 0 }
    }
}

#[derive(Clone)]
pub enum Expr {
    Var(Var),
    /// What reads no variable.
    Text(TokenStream),
    Call(TokenStream, Vec<Expr>),
    Reference(Box<Expr>),
}

impl Expr {
    pub fn each_variable(&self, visit: &mut impl FnMut(Var)) {
        match self {
            &Self::Var(variable) => visit(variable),
            Self::Text(_) => {}
            Self::Reference(value) => value.each_variable(visit),
            Self::Call(_, arguments) => arguments.iter().for_each(|x| x.each_variable(visit)),
        }
    }

    pub fn not(self) -> Self {
        Self::Call(quote!(::core::ops::Not::not), vec![self])
    }

    /// Any value of a type, for a variable that is set before it matters.
    pub fn any(held: Held) -> Self {
        let (lanes, own, floats) = (held.lanes(), primitive(held.of), lanes(held.of));
        Self::Text(match held.of {
            Type::Bool => quote!(<#lanes as __rt::Elementary>::mask(false)),
            Type::Integer(_) => quote!(__rt::whole::spread::<#lanes, #own>(0)),
            _ => quote!(<#floats as __rt::Elementary>::number(0.0)),
        })
    }

    fn size(&self) -> usize {
        match self {
            Self::Var(_) => 1,
            Self::Text(_) => 0,
            Self::Reference(value) => value.size(),
            Self::Call(_, arguments) => 1 + arguments.iter().map(Self::size).sum::<usize>(),
        }
    }
}

/// The type whose functions compute numbers of this type, or truth values.
pub fn lanes(of: Type) -> TokenStream {
    match of {
        Type::Bool | Type::Scalar | Type::Integer(_) => quote!(__V),
        Type::F32 => quote!(__rt::Other::<__V, ::core::primitive::f32>),
        Type::F64 => quote!(__rt::Other::<__V, ::core::primitive::f64>),
    }
}

/// The type of one lane. That of the function's own scalar is not known here.
pub fn primitive(of: Type) -> TokenStream {
    let name = word(match of {
        Type::Integer(name) => name,
        Type::Bool => "bool",
        Type::F32 => "f32",
        Type::F64 | Type::Scalar => "f64",
    });
    quote!(::core::primitive::#name)
}

#[derive(Clone, Copy, PartialEq)]
pub enum Control {
    If,
    While,
    /// As `While`, with the test after each round.
    Repeat,
    /// A function of its own, with no test.
    Apart,
}

pub enum Line {
    /// Defines none, one or two variables.
    Let(Vec<Var>, Expr),
    Set(Var, Expr),
    Block(Control, Expr, Vec<Line>),
}

impl Line {
    /// Each variable that it defines, sets or reads.
    pub fn each_variable(&self, visit: &mut impl FnMut(Var)) {
        match self {
            Self::Let(targets, _) => targets.iter().copied().for_each(&mut *visit),
            &Self::Set(target, _) => visit(target),
            Self::Block(.., body) => body.iter().for_each(|line| line.each_variable(visit)),
        }
        let (Self::Let(_, value) | Self::Set(_, value) | Self::Block(_, value, _)) = self;
        value.each_variable(visit);
    }

    /// Its calls and the variables that they name. A compiler's time and stack grow with both.
    pub fn size(&self) -> usize {
        match self {
            Self::Let(_, value) | Self::Set(_, value) => 1 + value.size(),
            Self::Block(_, test, body) => test.size() + body.iter().map(Self::size).sum::<usize>(),
        }
    }
}

/// The lines of one statement at the top of a program.
pub struct Group {
    pub lines: Vec<Line>,
    /// About how many additions take as long, or `None` if it writes an output.
    pub cost: Option<usize>,
}
