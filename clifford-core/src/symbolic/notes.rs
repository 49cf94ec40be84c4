//! What a value knows beyond its formula: that it is a float, and the conditions under which it
//! was simplified. Arithmetic hands both on to its results.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::hash::{Hash, Hasher};

use super::expr::Value;
use super::float::Float;
use super::{Expr, Symbol};
use crate::Error;

/// Most values have none, and pay one test for that.
#[derive(Clone, Default)]
pub(super) struct Notes(Option<Arc<Written>>);

struct Written {
    float: Option<Arc<Float>>,
    provisos: Option<Arc<Provisos>>,
}

/// The formula is right only where these hold.
#[derive(Clone, Default)]
pub(super) struct Provisos {
    /// As in `abs(z)^2 = z^2`.
    pub(super) real: Vec<Symbol>,
    /// None is zero, though it may have cancelled. They have no notes.
    pub(super) divisors: Vec<Expr>,
}

impl Notes {
    fn new(float: Option<Arc<Float>>, provisos: Option<Arc<Provisos>>) -> Self {
        Self((float.is_some() || provisos.is_some()).then(|| Arc::new(Written { float, provisos })))
    }

    #[inline]
    pub(super) fn is_some(&self) -> bool {
        self.0.is_some()
    }

    fn float(&self) -> Option<&Arc<Float>> {
        self.0.as_ref()?.float.as_ref()
    }

    fn provisos(&self) -> Option<&Arc<Provisos>> {
        self.0.as_ref()?.provisos.as_ref()
    }
}

/// Compares forms. A float differs from the fraction that it equals, unless that is 0.
impl PartialEq for Expr {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
            && (self.precision() == other.precision() || matches!(self.value, Value::Small(0, _)))
    }
}

impl Eq for Expr {}

impl Hash for Expr {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.value.hash(state);
    }
}

impl Expr {
    /// The same value with each float coefficient as a fraction, and with no conditions.
    pub fn exact(&self) -> Self {
        Self::new(self.value.clone())
    }

    #[inline]
    pub(super) fn float(&self) -> Option<&Float> {
        self.notes.float().map(|float| &**float)
    }

    pub(super) fn with_float(mut self, float: Float) -> Self {
        self.notes = Notes::new(Some(Arc::new(float)), self.notes.provisos().cloned());
        self
    }

    /// Whether its form holds only for real values of a symbol, or where a
    /// [divisor](Self::over) is not zero.
    pub fn has_conditions(&self) -> bool {
        self.provisos().is_some()
    }

    /// The symbols that must be real for its form to hold. They may have cancelled.
    pub fn real_symbols(&self) -> &[Symbol] {
        self.provisos().map_or(&[], |provisos| &provisos.real)
    }

    /// The symbols in its [conditions](Self::has_conditions), which [`Self::substitute`] asks for too.
    pub fn condition_symbols(&self) -> impl Iterator<Item = Symbol> {
        let divisors = self.provisos().into_iter().flat_map(|provisos| &provisos.divisors);
        self.real_symbols().iter().copied().chain(divisors.flat_map(Self::symbols))
    }

    pub(super) fn provisos(&self) -> Option<&Provisos> {
        self.notes.provisos().map(|provisos| &**provisos)
    }

    pub(super) fn without_provisos(mut self) -> Self {
        if self.notes.provisos().is_some() {
            self.notes = Notes::new(self.notes.float().cloned(), None);
        }
        self
    }

    /// Takes on the conditions of a value that this was made from.
    pub(super) fn heeding(self, source: &Self) -> Self {
        match source.notes.provisos() {
            Some(provisos) => self.provided(provisos.clone()),
            None => self,
        }
    }

    pub(super) fn provided(mut self, mut new: Arc<Provisos>) -> Self {
        if let Some(old) = self.notes.provisos() {
            if Arc::ptr_eq(old, &new) {
                return self;
            }
            let Provisos { real, divisors } = Arc::make_mut(&mut new);
            include(real, &old.real);
            include(divisors, &old.divisors);
        }
        if !new.real.is_empty() || !new.divisors.is_empty() {
            self.notes = Notes::new(self.notes.float().cloned(), Some(new));
        }
        self
    }

    /// Notes that this holds only if the symbols of `subject` are real.
    pub(super) fn taking_real(self, subject: &Self) -> Self {
        let real = subject.symbols().into_iter().filter(|symbol| !symbol.is_pi()).collect();
        self.provided(Arc::new(Provisos { real, divisors: Vec::new() }))
    }

    /// The quotient of a formula as it was written. Unlike [`Self::checked_div`], it remembers
    /// that it has no value where `divisor` is zero, so [`Families`](super::Families) gives no
    /// solution there. Text is read with it.
    ///
    /// ```
    /// use clifford_core::symbolic::{Expr, Families, Symbol};
    ///
    /// let line = "x^2 - 1".parse::<Expr>()?.over(&"x - 1".parse()?)?;
    /// assert_eq!(line.to_string(), "x + 1");
    /// assert!(Families::of(&[line - Expr::from(2)], &[Symbol::new("x")?])?.families.is_empty());
    /// # Ok::<(), clifford_core::Error>(())
    /// ```
    pub fn over(&self, divisor: &Self) -> Result<Self, Error> {
        let quotient = self.checked_div(divisor)?;
        Ok(match divisor.is_constant() {
            true => quotient,
            false => {
                let divisors = Vec::from([divisor.exact()]);
                quotient.provided(Arc::new(Provisos { real: Vec::new(), divisors }))
            }
        })
    }
}

fn include<T: Clone + PartialEq>(all: &mut Vec<T>, more: &[T]) {
    super::budget::spend(all.len() * more.len() / 16);
    for item in more {
        if !all.contains(item) {
            all.push(item.clone());
        }
    }
}
