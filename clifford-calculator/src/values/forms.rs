//! Reads a value as a bilinear form.

use clifford_core::symbolic::{Expr, IndexedForm, Symbol, Symmetry};
use clifford_core::{Error, Form};

use super::Matrix;
use super::{Outcome, Value};
use crate::limits::too_many;

const MAX_NAMES: usize = 16;

/// A sum of multiples of forms that are only names, such as `g - F`.
#[derive(Clone)]
pub struct Named(Vec<(Symbol, Symmetry, Expr)>);

impl Named {
    pub fn new(name: Symbol, symmetry: Symmetry) -> Self {
        Self(vec![(name, symmetry, 1.into())])
    }

    /// `name`, with as much symmetry as the matrix has.
    pub fn like(name: Symbol, matrix: &Form<Expr>) -> Self {
        let symmetry = match (matrix.is_symmetric(), matrix.transpose() == -matrix) {
            (true, true) => return Self(Vec::new()),
            (true, false) => Symmetry::Symmetric,
            (false, true) => Symmetry::Antisymmetric,
            (false, false) => Symmetry::General,
        };
        Self::new(name, symmetry)
    }

    fn from_sum(sum: &Expr, symmetry: Symmetry) -> Option<Self> {
        let names = Some(sum.symbols()).filter(|names| names.len() <= MAX_NAMES)?;
        let term = |name: Symbol| {
            let factor = sum.substitute(|other| Some(i64::from(other == name).into())).ok()?;
            name.indices().is_empty().then_some((name, symmetry, factor))
        };
        let terms = names.into_iter().map(term).collect::<Option<Vec<_>>>()?;
        let again: Expr = terms.iter().map(|(name, _, factor)| Expr::from(*name) * factor).sum();
        (again == *sum).then_some(Self(terms))
    }

    pub fn scale(&self, factor: &Expr) -> Self {
        Self(self.0.iter().map(|(name, symmetry, x)| (*name, *symmetry, x * factor)).collect())
    }

    pub fn add(&self, other: &Self) -> Outcome<Self> {
        let mut terms = self.0.clone();
        for term in &other.0 {
            match terms.iter_mut().find(|known| (known.0, known.1) == (term.0, term.1)) {
                Some(known) => known.2 += &term.2,
                None => terms.push(term.clone()),
            }
        }
        if terms.len() > MAX_NAMES {
            Err(too_many("names in a form", MAX_NAMES))
        } else {
            Ok(Self(terms))
        }
    }

    pub fn to_form(&self) -> Outcome<IndexedForm> {
        let terms = self.0.iter().map(|(name, symmetry, factor)| {
            Ok(IndexedForm::named(name.name(), *symmetry)?.scale(factor.clone()))
        });
        let sum = terms.collect::<Outcome<Vec<_>>>()?.into_iter().reduce(|a, b| a + b);
        Ok(sum.unwrap_or_else(|| IndexedForm::from_fn(|_, _| Ok(0.into()))))
    }
}

/// The form of a square matrix, or of a sum of names, each of which then has `symmetry`.
pub fn form(value: &Value, symmetry: Symmetry) -> Outcome<IndexedForm> {
    match value {
        Value::Matrix(matrix) => Ok(letters(matrix)?.with_matrix(matrix.to_form()?)),
        Value::Scalar(sum) => match Named::from_sum(sum, symmetry) {
            Some(named) => named.to_form(),
            None => Err(value.is_not("a form: a square matrix, or a name such as K or -F")),
        },
        _ => Err(value.is_not("a form: a square matrix, or a name such as K or -F")),
    }
}

fn letters(matrix: &Matrix) -> Outcome<IndexedForm> {
    match &matrix.letters {
        Some(named) => named.to_form(),
        None => {
            Ok(IndexedForm::from_fn(|i, j| Err(Error::NoValue(Symbol::indexed("matrix", [i, j])?))))
        }
    }
}
