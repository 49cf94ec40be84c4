//! What is zero, and which pivot is best, for scalars that are exact and for those that round.

use alloc::vec::Vec;

use crate::elimination::{self, Arithmetic, Echelon, Entries, best_pivot};
use crate::scalar::probe::{holds_floats, symbolic_terms};
use crate::scale::ruler::Ruler;
use crate::{Blade, Error, Field, Multivector};

/// Tells what is zero, and what is best to divide by.
pub(super) struct Judge<T> {
    /// `None` for an exact scalar.
    ruler: Option<Ruler<T>>,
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
    pub fn new() -> Self {
        Self { ruler: Ruler::new() }
    }

    pub fn is_exact(&self) -> bool {
        self.ruler.is_none()
    }

    /// The magnitude. An exact scalar has 0 or 1.
    pub fn size(&self, x: &T) -> f64 {
        self.ruler.as_ref().map_or_else(|| u8::from(!x.vanishes()).into(), |ruler| ruler.size(x))
    }

    pub fn largest(&self, x: &Multivector<T>) -> f64 {
        x.terms().map(|term| self.size(term.1)).fold(0.0, f64::max)
    }

    /// The share of a size that is taken for rounding error in an operand.
    pub fn tolerance(&self) -> f64 {
        self.ruler.as_ref().map_or(0.0, Ruler::tolerance)
    }

    /// The share of a size that a few operations may be wrong by.
    pub fn roundoff(&self) -> f64 {
        self.ruler.as_ref().map_or(0.0, |ruler| 16.0 * ruler.epsilon)
    }

    pub fn check_finite(&self, x: &Multivector<T>) -> Result<(), Error> {
        self.largest(x).is_finite().then_some(()).ok_or(Error::NotFinite)
    }

    /// The first of the best candidates to divide by: the largest float, or the shortest formula.
    pub fn best<'a, K>(&self, candidates: impl Iterator<Item = (K, &'a T)>) -> Option<(K, &'a T)> {
        let cost = |x: &T| if self.is_exact() { symbolic_terms(x) as f64 } else { -self.size(x) };
        let candidates = Vec::from_iter(candidates.filter(|x| self.size(x.1) > 0.0));
        if candidates.iter().any(|x| holds_floats(x.1)) {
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
        let (mut echelon, mut order) = (Echelon::new(self), Vec::new());
        let mut pending = Vec::from_iter(rows.into_iter().enumerate());
        loop {
            let entries = pending
                .iter()
                .enumerate()
                .flat_map(|(k, row)| row.1.image.iter().map(move |(j, x)| ((k, j), x)));
            let significant =
                entries.filter(|(_, x)| self.size(&x.value) > self.tolerance() * x.scale);
            let Some(((k, pivot), _)) = self.best(significant.map(|(place, x)| (place, &x.value)))
            else {
                break;
            };
            let (place, row) = pending.remove(k);
            echelon.push(pivot, row);
            order.push(place);
            pending =
                pending.into_iter().map(|(place, row)| (place, echelon.reduce(row))).collect();
        }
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
