//! Gaussian elimination on sparse rows, one row at a time.
//!
//! Spans, ranks, determinants, signatures, linear conditions, minimal polynomials and the inverses
//! of sparse elements all use it. Only a caller knows what size is noise, so it may choose its own
//! pivots. The fixed-size factorisations of `dense` need no allocator, and stay apart.

mod pivots;

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::cmp::Ordering;
use core::marker::PhantomData;

pub(crate) use pivots::{best_pivot, dwarfs};

use crate::Field;
use crate::scalar::formula::{check_pivot, is_rounded_zero, is_worn};

/// What elimination needs of the entries.
pub(crate) trait Arithmetic {
    type Entry: Clone + 'static;

    /// `x - a b`, where `None` is zero.
    fn minus_product(
        &self,
        x: Option<Self::Entry>,
        a: &Self::Entry,
        b: &Self::Entry,
    ) -> Option<Self::Entry>;

    fn over(&self, x: Self::Entry, divisor: &Self::Entry) -> Self::Entry;
}

/// That of a [`Field`].
#[derive(Clone, Debug)]
pub(crate) struct Plain<T>(PhantomData<fn() -> T>);

impl<T> Default for Plain<T> {
    fn default() -> Self {
        Self(PhantomData)
    }
}

impl<T: Field> Arithmetic for Plain<T> {
    type Entry = T;

    fn minus_product(&self, x: Option<T>, a: &T, b: &T) -> Option<T> {
        let mut difference = x.map_or_else(|| -a.times(b), |x| x.minus_product(a, b));
        if is_worn(a) {
            // A product would not carry so large a bound, but that of a zero does. It serves only
            // this test, since bounds that were passed on would grow with each row.
            let blurred = difference.clone().minus_product(&a.clone().minus(a), b);
            if blurred.vanishes() {
                difference = blurred;
            }
        }
        (!difference.vanishes() || is_rounded_zero(&difference)).then_some(difference)
    }

    fn over(&self, x: T, divisor: &T) -> T {
        x / divisor.clone()
    }
}

/// That of GF(2), where an entry is 1 by being there. Up to sign, blades multiply as such rows add.
#[derive(Default)]
pub(crate) struct Bits;

impl Arithmetic for Bits {
    type Entry = ();

    fn minus_product(&self, x: Option<()>, _: &(), _: &()) -> Option<()> {
        x.xor(Some(()))
    }

    fn over(&self, _: (), _: &()) {}
}

/// The entries of a vector by rising keys. Those that are left out are zero, and so are floats that
/// have cancelled, which stay for their errors.
#[derive(Clone, Debug)]
pub(crate) struct Entries<K, V>(Vec<(K, V)>);

impl<K: Ord + Copy, V: Clone + 'static> Entries<K, V> {
    pub fn get(&self, key: K) -> Option<&V> {
        self.0.binary_search_by_key(&key, |entry| entry.0).ok().map(|place| &self.0[place].1)
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (K, &V)> + Clone {
        self.0.iter().map(|(key, value)| (*key, value)).filter(|entry| !is_rounded_zero(entry.1))
    }

    pub fn is_empty(&self) -> bool {
        self.iter().next().is_none()
    }

    fn remove(&mut self, key: K) -> Option<V> {
        self.0.binary_search_by_key(&key, |entry| entry.0).ok().map(|place| self.0.remove(place).1)
    }

    fn subtract(&mut self, arithmetic: &impl Arithmetic<Entry = V>, factor: &V, other: &Self) {
        let mut ours = core::mem::take(&mut self.0).into_iter().peekable();
        for (key, y) in &other.0 {
            let mut own = None;
            while let Some((earlier, x)) = ours.next_if(|entry| entry.0 <= *key) {
                match earlier.cmp(key) {
                    Ordering::Less => self.0.push((earlier, x)),
                    _ => own = Some(x),
                }
            }
            self.0.extend(arithmetic.minus_product(own, factor, y).map(|x| (*key, x)));
        }
        self.0.extend(ours);
    }

    fn over(self, arithmetic: &impl Arithmetic<Entry = V>, divisor: &V) -> Self {
        Self(self.0.into_iter().map(|(key, x)| (key, arithmetic.over(x, divisor))).collect())
    }
}

/// From distinct keys in any order.
impl<K: Ord + Copy, V> FromIterator<(K, V)> for Entries<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut entries = Vec::from_iter(entries);
        entries.sort_by_key(|entry| entry.0);
        Self(entries)
    }
}

impl<K, V> IntoIterator for Entries<K, V> {
    type Item = (K, V);
    type IntoIter = alloc::vec::IntoIter<(K, V)>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

/// A vector, and what it is the image of under some linear map. Every step changes both alike.
#[derive(Clone, Debug)]
pub(crate) struct Row<K, S, V> {
    pub image: Entries<K, V>,
    pub source: Entries<S, V>,
}

impl<K: Ord + Copy, S: Ord + Copy, V: Clone + 'static> Row<K, S, V> {
    pub fn new(
        image: impl IntoIterator<Item = (K, V)>,
        source: impl IntoIterator<Item = (S, V)>,
    ) -> Self {
        Self { image: image.into_iter().collect(), source: source.into_iter().collect() }
    }

    pub fn minus(
        mut self,
        arithmetic: &impl Arithmetic<Entry = V>,
        factor: &V,
        other: &Self,
    ) -> Self {
        self.image.subtract(arithmetic, factor, &other.image);
        self.source.subtract(arithmetic, factor, &other.source);
        self
    }

    pub fn over(self, arithmetic: &impl Arithmetic<Entry = V>, divisor: &V) -> Self {
        Self {
            image: self.image.over(arithmetic, divisor),
            source: self.source.over(arithmetic, divisor),
        }
    }
}

type RowOf<K, S, A> = Row<K, S, <A as Arithmetic>::Entry>;

type ByPlace<K, S, A> = BTreeMap<usize, RowOf<K, S, A>>;

/// Independent rows. Each is 1 at its pivot, and zero at the pivots of those before it.
#[derive(Clone, Debug)]
pub(crate) struct Echelon<K, S, A, V> {
    arithmetic: A,
    rows: Vec<(K, Row<K, S, V>)>,
}

/// One over a [`Field`].
pub(crate) type PlainEchelon<K, S, T> = Echelon<K, S, Plain<T>, T>;

impl<K, S, A: Default, V> Default for Echelon<K, S, A, V> {
    fn default() -> Self {
        Self { arithmetic: A::default(), rows: Vec::new() }
    }
}

impl<K: Ord + Copy, S: Ord + Copy, A: Arithmetic> Echelon<K, S, A, A::Entry> {
    pub fn new(arithmetic: A) -> Self {
        Self { arithmetic, rows: Vec::new() }
    }

    /// With their pivots, in the order that they came.
    pub fn rows(&self) -> &[(K, RowOf<K, S, A>)] {
        &self.rows
    }

    /// What is left of `row` when it is made zero at every pivot.
    pub fn reduce(&self, row: RowOf<K, S, A>) -> RowOf<K, S, A> {
        self.reduce_from(0, row)
    }

    fn reduce_from(&self, first: usize, mut row: RowOf<K, S, A>) -> RowOf<K, S, A> {
        for (pivot, earlier) in &self.rows[first..] {
            if let Some(factor) = row.image.get(*pivot).cloned() {
                row = row.minus(&self.arithmetic, &factor, earlier);
                // Whatever rounding has left there.
                row.image.remove(*pivot);
            }
        }
        row
    }

    /// Adds a row that has been reduced, and gives its entry at `pivot`. Without one it does nothing.
    pub fn push(&mut self, pivot: K, row: RowOf<K, S, A>) -> Option<A::Entry> {
        let divisor = row.image.get(pivot)?.clone();
        check_pivot(&divisor);
        self.rows.push((pivot, row.over(&self.arithmetic, &divisor)));
        Some(divisor)
    }

    /// Reduces `row`, and adds what is left with its [`best_pivot`]. Gives that and its entry.
    pub fn insert(&mut self, row: RowOf<K, S, A>) -> Option<(K, A::Entry)> {
        let rest = self.reduce(row);
        let pivot = best_pivot(rest.image.iter())?.0;
        Some((pivot, self.push(pivot, rest)?))
    }

    /// Adds rows in the order of their best pivots, while `best` finds one among the entries that are
    /// left. Gives the places of those that it added, and what is left of the others.
    pub fn insert_best_first(
        &mut self,
        rows: Vec<RowOf<K, S, A>>,
        best: impl Fn(Vec<((usize, K), &A::Entry)>) -> Option<(usize, K)>,
    ) -> (Vec<usize>, ByPlace<K, S, A>) {
        let (mut order, mut rest) = (Vec::new(), BTreeMap::from_iter(rows.into_iter().enumerate()));
        loop {
            let entries =
                rest.iter().flat_map(|(&k, row)| row.image.iter().map(move |x| ((k, x.0), x.1)));
            let Some((place, pivot)) = best(entries.collect()) else { return (order, rest) };
            rest.remove(&place).and_then(|row| self.push(pivot, row));
            order.push(place);
            let last = self.rows.len() - 1;
            rest = rest.into_iter().map(|(k, row)| (k, self.reduce_from(last, row))).collect();
        }
    }

    /// The rows, each made zero at the later pivots too.
    pub fn solved(&self) -> impl Iterator<Item = (K, RowOf<K, S, A>)> {
        let rows = self.rows.iter().enumerate();
        rows.map(|(place, (pivot, row))| (*pivot, self.reduce_from(place + 1, row.clone())))
    }
}
