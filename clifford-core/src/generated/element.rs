//! What every generated type can do without code of its own.

use core::fmt;

use super::order::Order;
use super::{Constants, Kind, Spec, Tables};
use crate::dense::{Coefficients, Space};
use crate::display::write_sum;
use crate::products::Dense;
#[cfg(feature = "alloc")]
use crate::{Algebra, Error, Form, Multivector, products::Bilinear};
use crate::{Blade, Ring};

type AlgebraOf<X> = <<X as Element>::Kind as Kind>::Algebra;

/// The dense space of the element type `X`.
pub type SpaceOf<X> = Tables<AlgebraOf<X>, <X as Element>::Constants>;

/// A type made by `clifford_algebra!`. It converts to and from the run-time algebra.
///
/// Only the macro implements this trait.
pub trait Element: Sized {
    /// The type of the coefficients.
    type Scalar: Ring;
    #[doc(hidden)]
    type Kind: Kind<Of<Self::Scalar> = Self>;
    #[doc(hidden)]
    type Constants: Constants<Self::Scalar>;

    /// The run-time algebra of the same form.
    #[cfg(feature = "alloc")]
    fn runtime_algebra() -> Algebra<Self::Scalar> {
        let tables = SpaceOf::<Self>::NEW;
        let entry = |i, j| tables.entry(i, j).unwrap_or_else(|| Ring::from_integer(0));
        let form = Form::from_fn(AlgebraOf::<Self>::DIM, entry);
        Algebra::new(form.expect("the macro allows fewer generators than a form does"))
    }

    /// The same element as a run-time multivector.
    #[cfg(feature = "alloc")]
    fn to_runtime(&self) -> Multivector<Self::Scalar> {
        Self::Kind::terms::<_, Self::Constants>(self).collect()
    }

    /// The same element in this type, or [`Error::DoesNotFit`] with a blade that would change.
    #[cfg(feature = "alloc")]
    fn from_runtime(value: &Multivector<Self::Scalar>) -> Result<Self, Error> {
        let element = Self::Kind::from_blades(|blade| value.coefficient(blade));
        let stored: alloc::collections::BTreeSet<Blade> =
            Self::Kind::LAYOUT.slots(AlgebraOf::<Self>::DIM).map(|slot| slot.0).collect();
        let constants: Multivector<_> =
            Self::Kind::constant_terms::<_, Self::Constants>().collect();
        match (value.filter(|blade| !stored.contains(&blade)) - constants).terms().next() {
            Some((blade, _)) => Err(Error::DoesNotFit(blade)),
            None => Ok(element),
        }
    }

    /// Every coefficient, indexed by the blade's bits.
    #[doc(hidden)]
    #[inline]
    fn to_dense(&self) -> Coefficients<Self::Scalar, SpaceOf<Self>> {
        scatter::<Self::Kind, AlgebraOf<Self>, _, Self::Constants>(self)
    }

    /// The coefficients of `dense` that this type stores.
    #[doc(hidden)]
    #[inline]
    fn from_dense(dense: &Coefficients<Self::Scalar, SpaceOf<Self>>) -> Self {
        gather::<Self::Kind, _>(dense.0.as_ref())
    }
}

#[inline]
pub(super) fn scatter<K: Kind, A: Spec, T: Ring, C: Constants<T>>(
    value: &K::Of<T>,
) -> Coefficients<T, Tables<A, C>> {
    let mut buffer = Space::<T>::zeros(&Tables::<A, C>::NEW);
    scatter_into::<K, T, C>(value, buffer.as_mut());
    Dense(buffer)
}

/// `dense` must be zero.
#[inline]
pub(super) fn scatter_into<K: Kind, T: Ring, C: Constants<T>>(value: &K::Of<T>, dense: &mut [T]) {
    #[cfg(feature = "alloc")]
    if const { K::LAYOUT.blades.is_empty() && !K::LAYOUT.declared } {
        return super::order::by_rows(K::Algebra::DIM, K::LAYOUT.grades, |bits, place| {
            dense[bits] = K::get(value, place).clone();
        });
    }
    if const { !K::LAYOUT.declared && !K::LAYOUT.blades.is_empty() } {
        let blades = K::LAYOUT.blades.iter().enumerate();
        return blades.for_each(|(i, &bits)| dense[bits as usize] = K::get(value, i).clone());
    }
    K::terms::<T, C>(value).for_each(|(blade, x)| dense[blade.bits() as usize] = x);
}

#[inline]
pub(super) fn gather<K: Kind, T: Ring>(dense: &[T]) -> K::Of<T> {
    if const { !K::LAYOUT.declared && !K::LAYOUT.blades.is_empty() } {
        return K::from_fn(|i| dense[K::LAYOUT.blades[i] as usize].clone());
    }
    if const { K::LAYOUT.blades.is_empty() && !K::LAYOUT.declared } {
        let mut order = Order::new(K::Algebra::DIM, K::LAYOUT.grades);
        return K::from_fn(move |_| dense[order.next().unwrap_or(0) as usize].clone());
    }
    K::from_blades(|blade| dense[blade.bits() as usize].clone())
}

/// Writes the terms that are not zero in blade order, with the user's names of the generators.
pub fn display<X: Element<Scalar: fmt::Display>>(
    value: &X,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    let mut terms = X::Kind::terms::<_, X::Constants>(value).filter(|term| !term.1.vanishes());
    let mut last: Option<Blade> = None;
    let sorted = core::iter::from_fn(move || {
        let (blade, x) = if X::Kind::LAYOUT.declared {
            terms.clone().filter(|term| Some(term.0) > last).min_by_key(|term| term.0)
        } else {
            terms.next()
        }?;
        last = Some(blade);
        Some(((blade != Blade::SCALAR).then_some(Named(blade, AlgebraOf::<X>::NAMES)), x))
    });
    write_sum(f, sorted)
}

struct Named(Blade, Option<super::Names>);

impl fmt::Display for Named {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(names) = self.1 else { return self.0.fmt(f) };
        self.0.generators().enumerate().try_for_each(|(place, i)| {
            f.write_str(if place == 0 { names.prefix } else { names.separator })?;
            f.write_str(names.labels[i])
        })
    }
}
