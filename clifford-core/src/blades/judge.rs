//! What is zero, and which pivot is best, for scalars that are exact and for those that round.

use alloc::vec::Vec;

use num_traits::Float;

use crate::elimination::{self, Arithmetic, Echelon, Entries, best_pivot};
use crate::scalar::formula::{log_size, rounded_digits, symbolic_terms};
use crate::scale::ruler::Ruler;
use crate::{Blade, Error, Field, Form, Multivector};

/// Tells what is zero, and what is best to divide by.
pub(super) struct Judge<T> {
    /// `None` for an exact scalar.
    ruler: Option<Ruler<T>>,
    /// The digits of formulas that are all constants, if some are rounded. They are judged as floats are.
    digits: Option<f64>,
}

/// A value, with the size of the largest term that went into it. Its rounding error is a small
/// share of that `scale`.
#[derive(Clone)]
pub(super) struct Entry<T> {
    pub value: T,
    pub scale: f64,
}

pub(super) type Row<T> = elimination::Row<usize, usize, Entry<T>>;

impl<T: Field> Judge<T> {
    /// For work on these operands.
    pub fn of<'a>(form: &Form<T>, operands: impl IntoIterator<Item = &'a Multivector<T>>) -> Self {
        let all = Blade::pseudoscalar(form.dim());
        let scalars =
            Vec::from_iter(operands.into_iter().flat_map(Multivector::terms).map(|term| term.1));
        let digits = scalars.iter().filter_map(|&x| rounded_digits(x)).min().filter(|_| {
            form.nonzero_entries(all, all).chain(scalars).all(|x| log_size(x).is_some())
        });
        Self { ruler: Ruler::new(), digits: digits.map(|digits| digits as f64) }
    }

    pub fn is_exact(&self) -> bool {
        self.ruler.is_none() && self.digits.is_none()
    }

    /// The magnitude. An exact scalar has 0 or 1.
    pub fn size(&self, x: &T) -> f64 {
        match (&self.ruler, self.digits) {
            (Some(ruler), _) => ruler.size(x),
            _ if x.vanishes() => 0.0,
            // A formula has any exponent, and a product of three sizes must stay in range.
            (_, Some(_)) => log_size(x).map_or(1.0, |log| Float::exp2(log.clamp(-300.0, 300.0))),
            (_, None) => 1.0,
        }
    }

    pub fn largest(&self, x: &Multivector<T>) -> f64 {
        x.terms().map(|term| self.size(term.1)).fold(0.0, f64::max)
    }

    /// The share of a size that is taken for rounding error in an operand.
    pub fn tolerance(&self) -> f64 {
        self.ruler.as_ref().map_or_else(|| self.past(0.625), Ruler::tolerance)
    }

    /// The share of a size that a few operations may be wrong by.
    pub fn roundoff(&self) -> f64 {
        16.0 * self.ruler.as_ref().map_or_else(|| 2.0 * self.past(1.0), |ruler| ruler.epsilon)
    }

    /// The size of what lies past that share of the digits of formulas.
    fn past(&self, share: f64) -> f64 {
        self.digits.map_or(0.0, |digits| Float::powf(10.0, -share * digits))
    }

    pub fn check_finite(&self, x: &Multivector<T>) -> Result<(), Error> {
        self.largest(x).is_finite().then_some(()).ok_or(Error::NotFinite)
    }

    /// The first of the best candidates to divide by: the largest float, or the shortest formula.
    pub fn best<'a, K>(&self, candidates: impl Iterator<Item = (K, &'a T)>) -> Option<(K, &'a T)> {
        let cost = |x: &T| if self.is_exact() { symbolic_terms(x) as f64 } else { -self.size(x) };
        let candidates = Vec::from_iter(candidates.filter(|x| self.size(x.1) > 0.0));
        if candidates.iter().any(|x| rounded_digits(x.1).is_some()) {
            return best_pivot(candidates);
        }
        candidates.into_iter().min_by(|a, b| cost(a.1).total_cmp(&cost(b.1)))
    }

    pub fn entry(&self, value: T) -> Entry<T> {
        Entry { scale: self.size(&value), value }
    }

    pub fn sum(&self, terms: impl Iterator<Item = T>) -> Entry<T> {
        terms.fold(self.entry(T::from_integer(0)), |sum, term| Entry {
            scale: sum.scale.max(self.size(&term)),
            value: sum.value + term,
        })
    }

    /// The coordinates of a vector, with its zeros.
    pub fn coordinates(&self, vector: &Multivector<T>, dim: usize) -> Vec<(usize, Entry<T>)> {
        (0..dim).map(|i| (i, self.entry(vector.coefficient(generator(i))))).collect()
    }

    /// Brings the rows to reduced echelon form, with full pivoting, and gives each with its pivot.
    /// The image of a row that has none was a combination of the others.
    pub fn reduce(&self, rows: Vec<Row<T>>) -> Vec<(Option<usize>, Row<T>)> {
        // Formulas bound the errors of their operands themselves.
        let noise = if self.digits.is_some() { self.roundoff() } else { self.tolerance() };
        let mut echelon = Echelon::new(self);
        let (order, pending) = echelon.insert_best_first(rows, |entries| {
            let is_significant = |x: &Entry<T>| self.size(&x.value) > noise * x.scale;
            let significant = entries.into_iter().filter(|entry| is_significant(entry.1));
            self.best(significant.map(|(place, x)| (place, &x.value))).map(|best| best.0)
        });
        let solved = order.into_iter().zip(echelon.solved().map(|(pivot, row)| (Some(pivot), row)));
        let mut all = Vec::from_iter(
            solved.chain(pending.into_iter().map(|(place, row)| (place, (None, row)))),
        );
        all.sort_by_key(|row| row.0);
        all.into_iter().map(|row| row.1).collect()
    }
}

/// A zero stays an entry, since it has a scale.
impl<T: Field> Arithmetic for &Judge<T> {
    type Entry = Entry<T>;

    fn minus_product(&self, x: Option<Entry<T>>, a: &Entry<T>, b: &Entry<T>) -> Option<Entry<T>> {
        let x = x.unwrap_or_else(|| self.entry(T::from_integer(0)));
        let scale = f64::max(a.scale * self.size(&b.value), self.size(&a.value) * b.scale);
        Some(Entry { value: x.value.minus_product(&a.value, &b.value), scale: x.scale.max(scale) })
    }

    fn over(&self, x: Entry<T>, divisor: &Entry<T>) -> Entry<T> {
        Entry { value: x.value / divisor.value.clone(), scale: x.scale / self.size(&divisor.value) }
    }
}

pub(super) fn generator(index: usize) -> Blade {
    Blade::from_bits(1 << index)
}

/// The vector with these coordinates.
pub(super) fn vector<T: Field>(coordinates: &Entries<usize, Entry<T>>) -> Multivector<T> {
    coordinates.iter().map(|(i, x)| (generator(i), x.value.clone())).collect()
}
