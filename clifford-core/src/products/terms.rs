//! The two ways of storing a sum of blades while it is being computed.

#[cfg(feature = "alloc")]
use alloc::collections::btree_map::{BTreeMap, Entry};

use crate::scalar::formula::is_rounded_zero;
use crate::{Blade, Ring};

/// A sum of blades that can be read and added to.
pub trait Terms<T>: Sized {
    /// Zero, with room for the same blades.
    fn empty(&self) -> Self;
    /// Visits the terms that are not zero, in rising order of their bits.
    fn for_each(&self, visit: impl FnMut(Blade, &T));
    /// Adds `value` to the coefficient of `blade`.
    fn add_term(&mut self, blade: Blade, value: T);

    /// The sum of the terms that `change` gives.
    #[inline]
    fn filter_map(&self, mut change: impl FnMut(Blade, &T) -> Option<(Blade, T)>) -> Self {
        let mut out = self.empty();
        self.for_each(|blade, value| {
            if let Some((blade, value)) = change(blade, value) {
                out.add_term(blade, value);
            }
        });
        out
    }

    /// The wedge of every generator that occurs, or `None` for zero.
    #[inline]
    fn support(&self) -> Option<Blade>
    where
        T: 'static,
    {
        let mut bits: Option<u64> = None;
        self.for_each(|blade, x| {
            if !is_rounded_zero(x) {
                bits = Some(bits.unwrap_or(0) | blade.bits());
            }
        });
        bits.map(Blade::from_bits)
    }
}

/// One coefficient for every blade, indexed by the blade's bits, in an array or on the heap.
#[derive(Clone, Debug)]
pub struct Dense<B>(pub B);

impl<T: Ring, B: Clone + AsRef<[T]> + AsMut<[T]>> Terms<T> for Dense<B> {
    fn empty(&self) -> Self {
        let mut out = self.clone();
        out.0.as_mut().fill(T::from_integer(0));
        out
    }

    #[inline]
    fn for_each(&self, mut visit: impl FnMut(Blade, &T)) {
        for (bits, value) in (0..).zip(self.0.as_ref()) {
            if !value.vanishes() {
                visit(Blade::from_bits(bits), value);
            }
        }
    }

    #[inline]
    fn add_term(&mut self, blade: Blade, value: T) {
        let slot = &mut self.0.as_mut()[blade.bits() as usize];
        *slot = core::mem::replace(slot, T::from_integer(0)) + value;
    }
}

/// Only the terms that are not zero, keyed by the blade's bits. Floats that have cancelled stay too.
#[cfg(feature = "alloc")]
#[derive(Clone, Debug)]
pub struct Sparse<T>(pub(crate) BTreeMap<u64, T>);

#[cfg(feature = "alloc")]
impl<T: Ring> FromIterator<(Blade, T)> for Sparse<T> {
    fn from_iter<I: IntoIterator<Item = (Blade, T)>>(terms: I) -> Self {
        let mut sum = Self(BTreeMap::new());
        terms.into_iter().for_each(|(blade, value)| sum.add_term(blade, value));
        sum
    }
}

#[cfg(feature = "alloc")]
impl<T: Ring> Terms<T> for Sparse<T> {
    fn empty(&self) -> Self {
        Self(BTreeMap::new())
    }

    #[inline]
    fn for_each(&self, mut visit: impl FnMut(Blade, &T)) {
        self.0.iter().for_each(|(&bits, value)| visit(Blade::from_bits(bits), value));
    }

    fn add_term(&mut self, blade: Blade, value: T) {
        match self.0.entry(blade.bits()) {
            Entry::Vacant(_) if value.vanishes() && !is_rounded_zero(&value) => {}
            Entry::Vacant(slot) => {
                slot.insert(value);
            }
            Entry::Occupied(mut slot) => {
                let sum = slot.insert(T::from_integer(0)) + value;
                if sum.vanishes() && !is_rounded_zero(&sum) {
                    slot.remove()
                } else {
                    slot.insert(sum)
                };
            }
        }
    }
}
