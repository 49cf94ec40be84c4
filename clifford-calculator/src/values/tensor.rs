//! A sum of tensor products, as a value.

use std::rc::Rc;

use clifford_core::Blade;
use clifford_core::symbolic::Expr;

use super::{Outcome, Value};
use crate::limits::Held;

pub type Terms = clifford_core::tensor::Tensor<Expr>;

pub struct Tensor {
    pub terms: Terms,
    _held: Held,
}

impl Tensor {
    /// The factors and the coefficient, if there is one term.
    pub fn single(&self) -> Option<(&[Blade], &Expr)> {
        self.terms.terms().next().filter(|_| self.terms.terms().len() == 1)
    }

    pub fn summands(&self) -> Vec<Value> {
        self.terms.terms().map(|(factors, x)| Terms::term(factors, x.clone()).into()).collect()
    }

    /// What `op` gives: the terms of a sum, the two parts of a multiple, or the factors.
    pub fn parts(&self) -> Vec<Value> {
        match self.single() {
            Some((factors, x)) if x.to_i64() == Some(1) => {
                factors.iter().map(|&blade| blade.into()).collect()
            }
            Some((factors, x)) => vec![x.clone().into(), Terms::term(factors, 1.into()).into()],
            None => self.summands(),
        }
    }

    /// Applies `change` to each coefficient.
    pub fn map(&self, mut change: impl FnMut(&Expr) -> Outcome<Expr>) -> Outcome {
        let terms = self.terms.terms().map(|(factors, x)| Ok((factors.to_vec(), change(x)?)));
        Ok(terms.collect::<Outcome<Terms>>()?.into())
    }
}

impl Value {
    /// As the operand of a function, where a scalar or a multivector is one factor.
    pub fn tensor(&self) -> Outcome<Terms> {
        match self {
            Self::Tensor(x) => Ok(x.terms.clone()),
            Self::Scalar(_) | Self::Element(_) => Ok(self.numbered()?.into()),
            _ => Err(self.is_not("a tensor or a multivector")),
        }
    }

    /// As a part of a sum of tensors, where a scalar has no factor.
    pub fn summand(&self) -> Outcome<Terms> {
        match self {
            Self::Tensor(x) => Ok(x.terms.clone()),
            Self::Scalar(x) => Ok(Terms::scalar(x.clone())),
            Self::Element(x) if x.value.is_zero() => Ok(Terms::zero()),
            Self::Element(_) => Err(self
                .is_not("a tensor")
                .help("&t(a) makes a tensor of a multivector, and drop_t goes back")),
            _ => Err(self.is_not("a tensor")),
        }
    }
}

/// A tensor with no factors is a scalar.
impl From<Terms> for Value {
    fn from(terms: Terms) -> Self {
        if terms.rank().map_or(terms.is_zero(), |rank| rank == 0) {
            return terms.coefficient(&[]).into();
        }
        let bytes = terms.terms().map(|term| 64 + size_of_val(term.0)).sum::<usize>();
        Self::Tensor(Rc::new(Tensor { terms, _held: Held::new(128 + bytes) }))
    }
}
