//! What follows from the powers of an element alone, exactly.

use alloc::vec::Vec;

use super::value::{Host, Value};
use crate::elimination::{Entries, Plain, PlainEchelon, Row, best_pivot};
use crate::products::Terms;
use crate::scalar::probe::{Abilities, as_f64};
use crate::scale::gauge::Gauge;
use crate::scale::ruler::Ruler;
use crate::{Blade, Field};

impl<T: Field, H: Host<T>> Value<T, H> {
    /// The size of a matrix that represents the element, and so a bound on its degree.
    fn max_degree(&self) -> u64 {
        1 << self.generators().grade().div_ceil(2)
    }

    /// The exponential series, if it ends.
    pub fn exp_nilpotent(&self) -> Option<Self> {
        let (mut sum, mut term) = (self.constant(T::from_integer(1)), self.clone());
        for order in 1..=self.max_degree() {
            // No power of a nilpotent element has a trace, which tells the others early.
            if term.is_zero() || !term.trace().vanishes() {
                break;
            }
            let next = (&term * self).scaled(T::from_ratio(1, i128::from(order) + 1));
            sum = sum + core::mem::replace(&mut term, next);
        }
        term.is_zero().then_some(sum)
    }

    /// The gauge of a float element, and its tolerance. `None` for other scalars.
    fn float_gauge(&self) -> Option<(Gauge, f64)> {
        let ruler = Ruler::<T>::new().filter(|_| Abilities::of::<T>().is_float)?;
        let gauge = Gauge::new(self.host.form(), self.generators(), |x| ruler.size(x))
            .fitted(0.0, &|visit| self.terms.for_each(|blade, x| visit(blade, ruler.size(x))));
        Some((gauge, ruler.tolerance()))
    }

    /// The monic polynomial of least degree that has this root, constant term first.
    ///
    /// Hessenberg's process: each new power is reduced by the earlier ones, until none of it is left.
    pub fn minimal_polynomial(&self) -> Vec<T> {
        let (one, shift) = (T::from_integer(1), self.scalar_part());
        let y = self.clone().shifted(-shift.clone());
        let floats = y.float_gauge();
        let entries = |x: &Self| {
            let mut terms = Vec::new();
            x.terms.for_each(|blade, x| terms.extend((!x.vanishes()).then(|| (blade, x.clone()))));
            Entries::from_iter(terms)
        };
        let pivot = |x: &Entries<Blade, T>| {
            let Some((gauge, _)) = &floats else { return Some((best_pivot(x.iter())?.0, 1.0)) };
            let weigh =
                |(blade, x): (Blade, &T)| Some((blade, gauge.weigh(blade, as_f64(x)?.abs())));
            x.iter().rev().filter_map(weigh).max_by(|a, b| a.1.total_cmp(&b.1))
        };
        let noise =
            floats.as_ref().zip(pivot(&entries(&y))).map_or(0.0, |(floats, y)| floats.1 * y.1);

        // The source of each row is a polynomial, and its image is the value of that at `self`.
        let mut echelon = PlainEchelon::default();
        echelon.push(Blade::SCALAR, Row::new([(Blade::SCALAR, one.clone())], [(0, one)]));
        loop {
            let (degree, zero) = (echelon.rows().len(), || T::from_integer(0));
            let (last, mut value) = (&echelon.rows()[degree - 1].1, self.constant(zero()));
            last.image.iter().for_each(|(blade, x)| value.terms.add_term(blade, x.clone()));
            let least =
                noise * if degree == 1 { 1.0 } else { pivot(&last.image).map_or(1.0, |x| x.1) };
            // The image is multiplied by `y`, which keeps the digits of a small rest.
            let raised = Row::new(
                entries(&(&y * &value)),
                last.source.iter().map(|(k, x)| (k + 1, x.clone())),
            );
            let rest = echelon.reduce(raised.minus(
                &Plain::default(),
                &shift,
                &Row::new([], last.source.clone()),
            ));
            match pivot(&rest.image)
                .filter(|next| (degree as u64) < self.max_degree() && next.1 > least)
            {
                Some((blade, _)) => echelon.push(blade, rest),
                None => {
                    let coefficient = |k| rest.source.get(k).map_or_else(zero, T::clone);
                    return (0..=degree).map(|k| coefficient(k) / coefficient(degree)).collect();
                }
            };
        }
    }
}
