//! Roots, exponentials and logarithms. Polynomials hold each of them as one more variable.

use alloc::string::String;
use alloc::vec::Vec;

use num_traits::One;

use super::sign::Known;
use super::{Expr, Symbol};
use crate::Error;

/// A value that is no rational function of symbols.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Atom {
    /// The principal root. The imaginary unit is the square root of -1.
    Root {
        base: Expr,
        index: u32,
    },
    /// Of a real value.
    Abs(Expr),
    /// `exp(scale * kernel)`, for a positive rational scale. Sines and cosines are sums of these.
    Exp {
        kernel: Expr,
        scale: Expr,
    },
    Ln(Expr),
    /// A function as it is printed. Nothing but printing meets one.
    Shown(&'static str, Expr),
}

/// An atom, and what is found out about it once.
pub(super) struct Details {
    pub(super) atom: Atom,
    /// Those in its argument, in order.
    pub(super) symbols: Vec<Symbol>,
    /// 1 if its argument has no atom.
    pub(super) depth: usize,
    pub(super) known: Known,
    /// Whether it is a constant that is a root of a polynomial over the integers.
    pub(super) is_algebraic: bool,
    /// What it sorts by.
    pub(super) text: String,
}

impl Atom {
    const MAX_DEPTH: usize = 24;
    const MAX_TEXT: usize = 1 << 20;

    pub(super) fn unit() -> Self {
        Self::Root { base: Expr::from(-1), index: 2 }
    }

    pub(super) fn is_unit(&self) -> bool {
        matches!(self, Self::Root { base, .. } if base.to_i64() == Some(-1))
    }

    pub(super) fn name(&self) -> &'static str {
        match self {
            _ if self.is_unit() => "I",
            Self::Root { .. } => "sqrt",
            Self::Abs(_) => "abs",
            Self::Exp { .. } => "exp",
            Self::Ln(_) => "ln",
            Self::Shown(name, _) => name,
        }
    }

    pub(super) fn argument(&self) -> Expr {
        match self {
            Self::Exp { kernel, scale } => kernel * scale,
            Self::Root { base: x, .. } | Self::Abs(x) | Self::Ln(x) | Self::Shown(_, x) => {
                x.clone()
            }
        }
    }

    /// The same function of another argument.
    pub(super) fn at(&self, argument: Expr) -> Result<Expr, Error> {
        match self {
            Self::Root { index, .. } => argument.root(*index),
            Self::Abs(_) => argument.abs(),
            Self::Exp { .. } => argument.exp(),
            Self::Ln(_) => argument.ln(),
            Self::Shown(name, _) => Self::Shown(name, argument).into_expr(),
        }
    }

    /// The power of this atom that does not need it, if there is one.
    pub(super) fn order(&self) -> Option<u32> {
        match self {
            Self::Root { index, .. } => Some(*index),
            Self::Abs(_) => Some(2),
            _ => None,
        }
    }

    /// That power.
    pub(super) fn radicand(&self) -> Expr {
        let argument = self.argument();
        if let Self::Abs(_) = self {
            (&argument * &argument).taking_real(&argument)
        } else {
            argument
        }
    }

    /// Whether the two are rational powers of one thing.
    pub(super) fn is_akin(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Root { base: a, .. }, Self::Root { base: b, .. })
            | (Self::Exp { kernel: a, .. }, Self::Exp { kernel: b, .. }) => a == b,
            _ => self == other,
        }
    }

    /// The power of that thing which this is.
    pub(super) fn scale(&self) -> Expr {
        match self {
            Self::Root { index, .. } => Expr::one() / Expr::from(i64::from(*index)),
            Self::Exp { scale, .. } => scale.clone(),
            _ => Expr::one(),
        }
    }

    /// Another power of that thing. For a root it is one over an integer.
    pub(super) fn with_scale(&self, scale: Expr) -> Result<Symbol, Error> {
        let atom = match self {
            Self::Root { base, .. } => {
                Self::Root { base: base.clone(), index: root_index(&scale.denominator())? }
            }
            Self::Exp { kernel, .. } => Self::Exp { kernel: kernel.clone(), scale },
            _ => self.clone(),
        };
        Symbol::of_atom(atom)
    }

    /// Atoms are shared by all values, so the conditions of the argument stay outside.
    pub(super) fn into_expr(mut self) -> Result<Expr, Error> {
        let (Self::Root { base: x, .. }
        | Self::Exp { kernel: x, .. }
        | Self::Abs(x)
        | Self::Ln(x)
        | Self::Shown(_, x)) = &mut self;
        let argument = core::mem::replace(x, x.clone().without_provisos());
        Ok(Expr::from(Symbol::of_atom(self)?).heeding(&argument))
    }

    pub(super) fn describe(self) -> Result<Details, Error> {
        let argument = self.argument();
        let depth = 1 + argument.atoms().iter().map(|atom| atom.1.depth).max().unwrap_or(0);
        if depth > Self::MAX_DEPTH {
            let limit = Self::MAX_DEPTH as u64;
            return Err(Error::TooLarge { what: "functions inside each other", limit });
        }
        let text = alloc::format!("{argument} {}", self.scale());
        if text.len() > Self::MAX_TEXT {
            let limit = Self::MAX_TEXT as u64;
            return Err(Error::TooLarge { what: "bytes in the argument of a function", limit });
        }
        let known = Known::of_atom(&self);
        let is_algebraic = match &self {
            Self::Root { base: x, .. } | Self::Abs(x) => {
                x.variables().iter().all(|v| v.details().is_some_and(|v| v.is_algebraic))
            }
            Self::Exp { kernel, .. } => kernel.is_half_turn(),
            _ => false,
        };
        Ok(Details { atom: self, symbols: argument.symbols(), depth, known, is_algebraic, text })
    }
}

/// The index of a root, if it is not too large.
pub(super) fn root_index(index: &Expr) -> Result<u32, Error> {
    const LIMIT: u32 = 1024;
    let index = index.to_i64().and_then(|index| u32::try_from(index).ok());
    let too_large = Error::TooLarge { what: "parts in the index of a root", limit: LIMIT.into() };
    index.filter(|&index| index <= LIMIT).ok_or(too_large)
}

impl Expr {
    /// Atoms are the largest variables, so the first terms tell.
    #[inline]
    pub(super) fn has_atoms(&self) -> bool {
        match &self.value {
            super::expr::Value::Small(..) => false,
            super::expr::Value::General(quotient) => quotient.parts().any(|part| {
                let largest = part.terms().first().and_then(|term| term.0.factors().next());
                largest.is_some_and(|factor| Symbol::is_atom_id(factor.0))
            }),
        }
    }

    /// The atoms that are variables of this value, without those inside them, in order.
    pub(super) fn atoms(&self) -> Vec<(Symbol, &'static Details)> {
        let variables = if self.has_atoms() { self.variables() } else { Vec::new() };
        variables.into_iter().filter_map(|symbol| Some((symbol, symbol.details()?))).collect()
    }

    /// Whether another of `atoms` is a power of the same thing as `symbol`.
    pub(super) fn has_akin(symbol: Symbol, atoms: &[(Symbol, &Details)]) -> bool {
        let is_akin =
            |other: &Details| symbol.details().is_some_and(|x| x.atom.is_akin(&other.atom));
        atoms.iter().any(|other| other.0 != symbol && is_akin(other.1))
    }

    pub(super) fn has_root_below(&self) -> bool {
        let quotient = self.quotient();
        let mut below = quotient.denominator.iter().flat_map(|part| part.degrees().into_keys());
        below.any(|v| Symbol::from_id(v).details().is_some_and(|x| x.atom.order().is_some()))
    }

    pub(super) fn has_exponentials(&self) -> bool {
        self.atoms().iter().any(|atom| matches!(atom.1.atom, Atom::Exp { .. }))
    }
}
