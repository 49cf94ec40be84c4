//! Multivectors whose generators may have letters for indices.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::fmt;
use core::iter::Sum;
use core::ops::{Add, Mul, Neg, Sub};

use num_traits::{One, Zero};

use super::{Expr, Index, Symbol, balanced};
use crate::scalar::signed;
use crate::text::names::{self, Label};
use crate::text::{self, Notation};
use crate::{Blade, Error, Multivector};

/// Sorts the indices of a wedge product: numbers, and then names. Returns whether that changes
/// its sign, or `None` if an index is repeated, which makes it zero.
///
/// ```
/// use clifford_core::symbolic::{Index, reorder};
///
/// let mut indices = [3, 2, 1].map(Index::Number);
/// assert_eq!(reorder(&mut indices), Some(true));
/// assert_eq!(indices, [1, 2, 3].map(Index::Number));
/// ```
pub fn reorder(indices: &mut [Index]) -> Option<bool> {
    let mut order: Vec<usize> = (0..indices.len()).collect();
    order.sort_by_key(|&place| indices[place]);
    indices.sort();
    let mut negative = false;
    for place in 0..order.len() {
        while order[place] != place {
            let other = order[place];
            order.swap(place, other);
            negative = !negative;
        }
    }
    indices.is_sorted_by(|a, b| a < b).then_some(negative)
}

/// A sum of wedge products such as `e1we2`, `ei` or `e3wejwek`, with [`Expr`] coefficients.
///
/// An index is a number up to 64 or one ASCII letter. Terms are always in the order of
/// [`reorder`]. The products that need a form are methods of [`IndexedForm`](super::IndexedForm).
///
/// ```
/// use clifford_core::symbolic::IndexedMultivector;
///
/// let a: IndexedMultivector = "a*ejwei + 4.5*e2".parse()?;
/// assert_eq!(a.wedge(&"e1".parse()?)?.to_string(), "-9/2*e12 - a*e1weiwej");
/// # Ok::<(), clifford_core::Error>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct IndexedMultivector {
    /// No coefficient is zero.
    terms: BTreeMap<Word, Expr>,
}

/// A set of generators: bit `i` is the number `i + 1`, and bit `64 + i` is the letter `'A' + i`.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Word(u128);

impl Word {
    fn of(index: Index) -> Result<Self, Error> {
        let place = match index {
            Index::Number(number @ 1..=64) => number - 1,
            Index::Name(name) => match (name.name().as_bytes(), name.indices()) {
                (&[letter], []) if letter.is_ascii_alphabetic() => 64 + u32::from(letter - b'A'),
                _ => return Err(Error::GeneratorIndex),
            },
            Index::Number(_) => return Err(Error::GeneratorIndex),
        };
        Ok(Self(1 << place))
    }

    fn grade(self) -> usize {
        self.0.count_ones() as usize
    }

    fn halves(self) -> [Blade; 2] {
        [self.0 as u64, (self.0 >> 64) as u64].map(Blade::from_bits)
    }

    fn labels(self) -> impl Iterator<Item = Label> {
        let [numbers, letters] = self.halves().map(Blade::generators);
        numbers.map(Label::Generator).chain(letters.map(|i| Label::Letter((b'A' + i as u8).into())))
    }

    fn indices(self) -> Vec<Index> {
        self.labels().map(|label| label.index().expect("a letter in use has a symbol")).collect()
    }
}

/// By grade and then lexicographically, like [`Blade`].
impl Ord for Word {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.grade(), other.0.reverse_bits()).cmp(&(other.grade(), self.0.reverse_bits()))
    }
}

impl PartialOrd for Word {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// The generators of one operation, numbered in order so that no sign changes.
pub(super) struct Generators(Word);

impl Generators {
    pub(super) fn of(operands: &[&IndexedMultivector]) -> Result<Self, Error> {
        let words = operands.iter().flat_map(|operand| operand.terms.keys());
        let all = Word(words.fold(0, |all, word| all | word.0));
        match (all.grade(), Blade::MAX_GENERATORS) {
            (dim, limit) if dim > limit => Err(Error::TooManyGenerators { dim, limit }),
            _ => Ok(Self(all)),
        }
    }

    pub(super) fn indices(&self) -> Vec<Index> {
        self.0.indices()
    }

    fn places(&self) -> Vec<usize> {
        (0..128).filter(|place| self.0.0 >> place & 1 == 1).collect()
    }

    pub(super) fn renumber(&self, operand: &IndexedMultivector) -> Multivector<Expr> {
        let places = self.places();
        let blade = |word: &Word| {
            let bits = places.iter().enumerate().map(|(k, place)| (word.0 >> place & 1) << k);
            Blade::from_bits(bits.sum::<u128>() as u64)
        };
        operand.terms.iter().map(|(word, value)| (blade(word), value.clone())).collect()
    }

    pub(super) fn restore(&self, result: Multivector<Expr>) -> Result<IndexedMultivector, Error> {
        let places = self.places();
        if result.min_dim() > places.len() {
            return Err(Error::UnknownGenerator { index: result.min_dim() - 1, dim: places.len() });
        }
        let word = |blade: Blade| Word(blade.generators().map(|k| 1 << places[k]).sum());
        let terms = result.into_iter().map(|(blade, value)| (word(blade), value)).collect();
        Ok(IndexedMultivector { terms })
    }
}

impl IndexedMultivector {
    /// The multivector with no terms.
    pub fn zero() -> Self {
        Self::default()
    }

    /// The wedge of the generators with these indices, in any order.
    pub fn monomial(indices: impl IntoIterator<Item = Index>) -> Result<Self, Error> {
        let mut indices: Vec<Index> = indices.into_iter().collect();
        let all = indices.iter().try_fold(0, |all, &i| Word::of(i).map(|word| all | word.0))?;
        let sign = reorder(&mut indices).map(|negative| signed(negative, Expr::one()));
        Ok(Self::collect(sign.map(|sign| (Word(all), sign))))
    }

    /// The monomial that `name` stands for, such as `Id`, `e21` or `e1wei`. `None` if the name
    /// is free for a symbol, and an error if it is neither, like `e0`.
    pub fn from_name(name: &str) -> Option<Result<Self, Error>> {
        names::is_monomial(name).then(|| {
            let labels = names::labels(name).ok_or(Error::BladeName)?;
            Self::monomial(labels.into_iter().map(Label::index).collect::<Result<Vec<_>, _>>()?)
        })
    }

    /// From distinct words.
    fn collect(terms: impl IntoIterator<Item = (Word, Expr)>) -> Self {
        Self { terms: terms.into_iter().filter(|term| !term.1.is_zero()).collect() }
    }

    /// Whether there are no terms.
    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// The indices and the coefficient of each non-zero term, by grade and then in order.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (Vec<Index>, &Expr)> {
        self.terms.iter().map(|(word, value)| (word.indices(), value))
    }

    /// The coefficient of `Id`.
    pub fn scalar_part(&self) -> Expr {
        self.terms.get(&Word::default()).cloned().unwrap_or_default()
    }

    /// The scalar that this is, if it has no other terms.
    pub fn to_scalar(&self) -> Option<Expr> {
        self.terms.keys().all(|word| word.grade() == 0).then(|| self.scalar_part())
    }

    /// The same sum, if all its indices are numbers.
    pub fn to_multivector(&self) -> Option<Multivector<Expr>> {
        let blade = |word: &Word| u64::try_from(word.0).ok().map(Blade::from_bits);
        self.terms.iter().map(|(word, value)| Some((blade(word)?, value.clone()))).collect()
    }

    /// The terms of one grade.
    pub fn grade_part(&self, grade: usize) -> Self {
        let kept = self.terms.iter().filter(|term| term.0.grade() == grade);
        Self::collect(kept.map(|(&word, value)| (word, value.clone())))
    }

    /// The grade involution, which negates the odd grades.
    pub fn involute(&self) -> Self {
        Self::collect(self.terms.iter().map(|(&w, x)| (w, signed(w.grade() & 1 == 1, x.clone()))))
    }

    /// The wedge product. It fails if the operands use more than 64 generators between them.
    pub fn wedge(&self, other: &Self) -> Result<Self, Error> {
        let generators = Generators::of(&[self, other])?;
        let (left, right) = (Vec::from_iter(generators.renumber(self)), generators.renumber(other));
        // Pairs that wedge to zero do no arithmetic, so a budget sees only the start of each piece.
        let piece = |terms: &[_]| Multivector::from_iter(terms.to_vec()) ^ &right;
        generators.restore(balanced(left.chunks(256).map(piece), Add::add).unwrap_or_default())
    }

    /// Extends `product`, given on the indices of two monomials, to sums.
    pub fn bilinear<E>(
        &self,
        other: &Self,
        mut product: impl FnMut(&[Index], &[Index]) -> Result<Self, E>,
    ) -> Result<Self, E> {
        let pairs = self.terms().flat_map(|a| other.terms().map(move |b| (a.clone(), b)));
        pairs.map(|((a, x), (b, y))| Ok(product(&a, &b)? * (x * y))).sum()
    }

    /// Applies `change` to each coefficient.
    pub fn map(&self, mut change: impl FnMut(&Expr) -> Expr) -> Self {
        Self::collect(self.terms.iter().map(|(&word, value)| (word, change(value))))
    }

    /// [`Expr::substitute`] in each coefficient.
    pub fn substitute(&self, mut value: impl FnMut(Symbol) -> Option<Expr>) -> Result<Self, Error> {
        let terms = self.terms.iter().map(|(&word, x)| Ok((word, x.substitute(&mut value)?)));
        terms.collect::<Result<Vec<_>, Error>>().map(Self::collect)
    }

    /// Changes each index, in generators and in symbols: `B[i,j]*ej` may become `B[i,2]*e2`.
    /// A symbol does not know the symmetry of its form, so `g[2,1]` may come out.
    pub fn map_indices(&self, change: impl Fn(Index) -> Index) -> Result<Self, Error> {
        let term = |(indices, coefficient): (Vec<Index>, &Expr)| {
            let mut renamed = BTreeMap::new();
            for symbol in coefficient.symbols() {
                let indices: Vec<Index> = symbol.indices().iter().copied().map(&change).collect();
                renamed.insert(symbol, Expr::from(Symbol::indexed(symbol.name(), indices)?));
            }
            let coefficient = coefficient.substitute(|symbol| renamed.remove(&symbol))?;
            Ok(Self::monomial(indices.into_iter().map(&change))? * coefficient)
        };
        self.terms().map(term).sum()
    }

    /// The text in a notation. `Display` writes [`Notation::Compact`].
    pub fn to_text(&self, notation: Notation) -> String {
        let terms = self.terms.iter().map(|(word, value)| (word.labels().collect(), value));
        text::write(terms, notation)
    }
}

impl From<Expr> for IndexedMultivector {
    fn from(scalar: Expr) -> Self {
        Self::collect([(Word::default(), scalar)])
    }
}

impl From<Multivector<Expr>> for IndexedMultivector {
    fn from(numbered: Multivector<Expr>) -> Self {
        Self::collect(numbered.into_iter().map(|(blade, value)| (Word(blade.bits().into()), value)))
    }
}

impl Add for IndexedMultivector {
    type Output = Self;

    fn add(mut self, mut other: Self) -> Self {
        if self.terms.len() < other.terms.len() {
            core::mem::swap(&mut self, &mut other);
        }
        for (word, value) in other.terms {
            let sum = self.terms.remove(&word).unwrap_or_default() + value;
            self.terms.extend((!sum.is_zero()).then_some((word, sum)));
        }
        self
    }
}

impl Sub for IndexedMultivector {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Neg for IndexedMultivector {
    type Output = Self;

    fn neg(self) -> Self {
        Self::collect(self.terms.into_iter().map(|(word, value)| (word, -value)))
    }
}

impl Mul<Expr> for IndexedMultivector {
    type Output = Self;

    fn mul(self, factor: Expr) -> Self {
        Self::collect(self.terms.into_iter().map(|(word, value)| (word, value * &factor)))
    }
}

impl Sum for IndexedMultivector {
    fn sum<I: Iterator<Item = Self>>(summands: I) -> Self {
        balanced(summands, Self::add).unwrap_or_default()
    }
}

impl fmt::Display for IndexedMultivector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_text(Notation::Compact))
    }
}

impl fmt::Debug for IndexedMultivector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
