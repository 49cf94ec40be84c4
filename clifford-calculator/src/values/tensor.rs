//! A sum of tensor products, as a value.

use std::cell::OnceCell;
use std::rc::Rc;

use clifford_core::symbolic::Expr;
use clifford_core::{Blade, Multivector};

use super::{Outcome, Value};
use crate::limits::Held;
use crate::mistake::Mistake;

pub type Terms = clifford_core::tensor::Tensor<Expr>;

pub struct Tensor {
    pub terms: Terms,
    /// The result of `&gco(a)` is also the list of its pairs of factors, made when it is asked for.
    pairs: Option<OnceCell<Value>>,
    _held: Held,
}

impl Tensor {
    /// Without `paired`, a tensor with no factors is a scalar.
    pub fn value(terms: Terms, paired: bool) -> Value {
        if !paired && terms.rank().map_or(terms.is_zero(), |rank| rank == 0) {
            return terms.coefficient(&[]).into();
        }
        let bytes = terms.terms().map(|term| 64 + size_of_val(term.0)).sum::<usize>();
        let pairs = paired.then(OnceCell::new);
        Value::Tensor(Rc::new(Self { terms, pairs, _held: Held::new(128 + bytes) }))
    }

    pub fn is_paired(&self) -> bool {
        self.pairs.is_some()
    }

    /// The list of a tensor that [is paired](Self::is_paired). Left factors take the coefficients.
    pub fn list(&self) -> Outcome<&Value> {
        let list = self.pairs.as_ref().ok_or_else(|| Mistake::new("this tensor is no list"))?;
        if let Some(known) = list.get() {
            return Ok(known);
        }
        let made = Value::list(self.terms.terms().map(|(factors, x)| {
            let left = Multivector::term(factors[0], x.clone());
            Value::list_of([Value::from(left), factors[1].into()])
        }))?;
        Ok(list.get_or_init(|| made))
    }

    pub fn pairs(&self) -> Outcome<&[Value]> {
        self.list()?.items()
    }

    /// The factors and the coefficient, if there is one term.
    pub fn single(&self) -> Option<(&[Blade], &Expr)> {
        self.terms.terms().next().filter(|_| self.terms.terms().len() == 1)
    }

    pub fn summands(&self) -> Vec<Value> {
        self.terms.terms().map(|(factors, x)| Terms::term(factors, x.clone()).into()).collect()
    }

    /// What `op` gives: the terms of a sum, the two parts of a multiple, or the factors.
    pub fn parts(&self) -> Outcome<Vec<Value>> {
        Ok(match self.single() {
            _ if self.is_paired() => self.pairs()?.to_vec(),
            Some((factors, x)) if x.to_i64() == Some(1) => {
                factors.iter().map(|&blade| blade.into()).collect()
            }
            Some((factors, x)) => vec![x.clone().into(), Terms::term(factors, 1.into()).into()],
            None => self.summands(),
        })
    }

    /// Applies `change` to each coefficient.
    pub fn map(&self, mut change: impl FnMut(&Expr) -> Outcome<Expr>) -> Outcome {
        let terms = self.terms.terms().map(|(factors, x)| Ok((factors.to_vec(), change(x)?)));
        Ok(Self::value(terms.collect::<Outcome<_>>()?, self.is_paired()))
    }

    /// The sum of two values, of which one is a tensor.
    pub fn add(a: &Value, b: &Value) -> Outcome {
        let keeps_pairs = |x: &Value| match x {
            Value::Tensor(x) => x.is_paired(),
            _ => x.as_scalar().is_some_and(|x| x.to_i64() == Some(0)),
        };
        Ok(Self::value(a.summand()? + b.summand()?, keeps_pairs(a) && keeps_pairs(b)))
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

impl From<Terms> for Value {
    fn from(terms: Terms) -> Self {
        Tensor::value(terms, false)
    }
}
