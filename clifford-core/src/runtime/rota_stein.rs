//! The Grassmann coproduct, the form on blades, and the Clifford product that they give.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use crate::blade::binomial;
use crate::products::{Bilinear, Sparse, Terms};
use crate::scalar::signed;
use crate::{Algebra, Blade, Error, Form, Multivector, Ring};

const MAX_SPLITS: u64 = 1 << 22;
const MAX_PAIRS: u64 = 1 << 28;
/// With `n` generators there are at most `3^n` splits and `4^n` pairs.
const ALWAYS_FITS: usize = 13;

impl<T: Ring> Multivector<T> {
    /// The Grassmann coproduct, as terms `coefficient * left (x) right`: every way of writing each
    /// blade as a wedge of two. It refuses more than 2^22 terms.
    ///
    /// ```
    /// use clifford_core::Multivector;
    ///
    /// let terms = "e12".parse::<Multivector<i64>>()?.coproduct()?;
    /// assert_eq!(format!("{terms:?}"), "[(Id, e12, 1), (e1, e2, 1), (e2, e1, -1), (e12, Id, 1)]");
    /// # Ok::<(), clifford_core::Error>(())
    /// ```
    pub fn coproduct(&self) -> Result<Vec<(Blade, Blade, T)>, Error> {
        let grades = 0..=top_grade(self);
        check_splits(grades.clone().map(|grade| split_count(self, grade)).sum())?;
        let mut terms = Vec::new();
        for (blade, value) in self.terms() {
            for (left, right) in grades.clone().flat_map(|grade| splits(blade, grade)) {
                terms.push((left, right, signed(left.swaps_sign(right), value.clone())));
            }
        }
        terms.sort_by_key(|term| (term.0, term.1));
        Ok(terms)
    }
}

impl<T: Ring> Algebra<T> {
    /// The form extended to blades, which is the scalar part of `a b`: 0 for different grades,
    /// and for grade `k` the minor of their rows and columns times `(-1)^(k(k-1)/2)`.
    /// Unless the form is diagonal, it refuses grades above 22.
    pub fn cup(&self, a: Blade, b: Blade) -> Result<T, Error> {
        let all = Blade::from_bits(a.bits() | b.bits());
        self.check(&Multivector::term(all, T::from_integer(1)))?;
        if a.grade() != b.grade() {
            return Ok(T::from_integer(0));
        }
        if !self.form().is_diagonal() {
            check_splits(1 << a.grade())?;
        }
        Ok(Cups::new(self.form()).get(a, b).unwrap_or_else(|| T::from_integer(0)))
    }
}

/// `a b` is the sum of `a' ^ b'' cup(a'', b')` over the coproducts `a' (x) a''` and `b' (x) b''`.
pub(super) fn mul<T: Ring>(
    form: &Form<T>,
    a: &Multivector<T>,
    b: &Multivector<T>,
) -> Result<Multivector<T>, Error> {
    check_size(form, a, b)?;
    let mut cups = Cups::new(form);
    let mut product = Sparse::from_iter([]);
    for grade in 0..=top_grade(a).min(top_grade(b)) {
        let of_b = outer_parts(b, grade, |inner, outer| inner.swaps_sign(outer));
        for (inner, left) in outer_parts(a, grade, |inner, outer| outer.swaps_sign(inner)) {
            // What meets these generators will wedge to zero, so its cup is not needed.
            let taken = left.iter().fold(u64::MAX, |all, (blade, _)| all & blade.bits());
            let mut right = Sparse::from_iter([]);
            for (other, outers) in &of_b {
                let mut free = outers.iter().filter(|term| term.0.bits() & taken == 0).peekable();
                if let Some(cup) = free.peek().and_then(|_| cups.get(inner, *other)) {
                    free.for_each(|(blade, y)| right.add_term(*blade, cup.clone() * y.clone()));
                }
            }
            right.for_each(|second, y| {
                for (first, x) in left.iter().filter(|term| term.0.bits() & second.bits() == 0) {
                    let value = signed(first.swaps_sign(second), x.clone()) * y.clone();
                    product.add_term(Blade::from_bits(first.bits() | second.bits()), value);
                }
            });
        }
    }
    Ok(Multivector::from_sparse(product))
}

/// Refuses operands with too many splits.
pub(super) fn check_size<T: Ring>(
    form: &Form<T>,
    a: &Multivector<T>,
    b: &Multivector<T>,
) -> Result<(), Error> {
    if form.dim() <= ALWAYS_FITS {
        return Ok(());
    }
    let (mut splits, mut pairs) = ([0, 0], 0u128);
    for grade in 0..=top_grade(a).min(top_grade(b)) {
        let counts = [a, b].map(|factor| split_count(factor, grade));
        splits = [splits[0] + counts[0], splits[1] + counts[1]];
        check_splits(splits[0].max(splits[1]))?;
        pairs +=
            counts.map(|count| count.min(binomial(form.dim(), grade))).iter().product::<u128>();
    }
    if pairs > MAX_PAIRS.into() {
        return Err(Error::TooLarge { what: "pairs of splits", limit: MAX_PAIRS });
    }
    Ok(())
}

fn check_splits(count: u128) -> Result<(), Error> {
    if count > MAX_SPLITS.into() {
        return Err(Error::TooLarge { what: "terms in a coproduct", limit: MAX_SPLITS });
    }
    Ok(())
}

pub(super) fn top_grade<T>(a: &Multivector<T>) -> usize {
    a.terms().next_back().map_or(0, |term| term.0.grade())
}

fn split_count<T>(a: &Multivector<T>, grade: usize) -> u128 {
    a.terms().map(|term| binomial(term.0.grade(), grade)).sum()
}

/// Each part of `blade` of this grade, with the rest.
fn splits(blade: Blade, grade: usize) -> impl Iterator<Item = (Blade, Blade)> {
    Blade::of_grade(blade.grade(), grade).map(move |choice| {
        let places = blade.generators().enumerate();
        let part: u64 = places.map(|(k, i)| (choice.bits() >> k & 1) << i).sum();
        (Blade::from_bits(part), Blade::from_bits(blade.bits() ^ part))
    })
}

/// The coproduct's terms with an inner part of this grade, gathered by that part.
fn outer_parts<T: Ring>(
    a: &Multivector<T>,
    grade: usize,
    negative: impl Fn(Blade, Blade) -> bool,
) -> Vec<(Blade, Vec<(Blade, T)>)> {
    let mut parts: BTreeMap<u64, Vec<(Blade, T)>> = BTreeMap::new();
    for (blade, value) in a.terms() {
        for (inner, outer) in splits(blade, grade) {
            let value = signed(negative(inner, outer), value.clone());
            parts.entry(inner.bits()).or_default().push((outer, value));
        }
    }
    parts.into_iter().map(|(bits, outers)| (Blade::from_bits(bits), outers)).collect()
}

/// The form on blades of equal grade, by Laplace's expansion. Each minor is expanded once.
struct Cups<'a, T> {
    form: &'a Form<T>,
    known: BTreeMap<(u64, u64), Option<T>>,
}

impl<'a, T: Ring> Cups<'a, T> {
    fn new(form: &'a Form<T>) -> Self {
        Self { form, known: BTreeMap::new() }
    }

    /// `None` for zero.
    fn get(&mut self, a: Blade, b: Blade) -> Option<T> {
        let Some(last) = a.min_dim().checked_sub(1) else { return Some(T::from_integer(1)) };
        if a.grade() == 1 {
            return self.form.entry(last, b.min_dim() - 1);
        }
        if !self.form.reaches(a, b) {
            return None;
        }
        if let Some(known) = self.known.get(&(a.bits(), b.bits())) {
            return known.clone();
        }
        let (form, rows) = (self.form, Blade::from_bits(a.bits() ^ 1 << last));
        let terms = b.generators().enumerate().filter_map(|(place, j)| {
            let entry = signed(place & 1 == 1, form.entry(last, j)?);
            Some(entry * self.get(rows, Blade::from_bits(b.bits() ^ 1 << j))?)
        });
        let cup = terms.reduce(|sum, term| sum + term).filter(|cup| !cup.vanishes());
        self.known.insert((a.bits(), b.bits()), cup.clone());
        cup
    }
}
