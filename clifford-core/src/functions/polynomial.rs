//! What follows from the powers of an element alone, exactly.

use alloc::vec;
use alloc::vec::Vec;

use super::value::{Host, Value};
use crate::products::Terms;
use crate::scalar::probe::{as_f64, is_float};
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
        let ruler = Ruler::<T>::new().filter(|_| is_float::<T>())?;
        let gauge = Gauge::new(self.host.form(), self.generators(), |x| ruler.size(x))
            .fitted(0.0, &|visit| self.terms.for_each(|blade, x| visit(blade, ruler.size(x))));
        Some((gauge, ruler.tolerance()))
    }

    /// The monic polynomial of least degree that has this root, constant term first.
    ///
    /// Hessenberg's process: each new power is reduced by the earlier ones, until none of it is left.
    pub fn minimal_polynomial(&self) -> Vec<T> {
        let (zero, one) = (T::from_integer(0), T::from_integer(1));
        let shift = self.scalar_part();
        let y = self.clone().shifted(-shift.clone());
        let floats = y.float_gauge();
        let pivot = |x: &Self| {
            let mut best: Option<(Blade, f64)> = None;
            x.terms.for_each(|blade, x| {
                let float = floats.as_ref().zip(as_f64(x));
                let size = float.map_or(1.0, |((gauge, _), x)| gauge.weigh(blade, x.abs()));
                if best.is_none_or(|best| size > best.1) {
                    best = Some((blade, size));
                }
            });
            best
        };
        let noise = floats.as_ref().zip(pivot(&y)).map_or(0.0, |(floats, y)| floats.1 * y.1);

        // Each row: a polynomial, its value at `self`, and a blade where that value is 1.
        let mut rows = vec![(vec![one.clone()], self.constant(one), Blade::SCALAR)];
        let mut last_size = 1.0;
        loop {
            let (last, value, _) = &rows[rows.len() - 1];
            let mut rest = &y * value;
            let mut polynomial = [core::slice::from_ref(&zero), last].concat();
            let mut subtract = |factor: &T, other: &[T]| {
                for (x, k) in polynomial.iter_mut().zip(other) {
                    *x = x.clone() - factor.clone() * k.clone();
                }
            };
            subtract(&shift, last);
            for (other, value, blade) in &rows {
                let factor = rest.coefficient(*blade);
                subtract(&factor, other);
                rest = rest.plus(-factor, value);
            }
            let full = rows.len() as u64 >= self.max_degree();
            let next = pivot(&rest).filter(|next| !full && next.1 > noise * last_size);
            let divisor = match next {
                Some((blade, _)) => rest.coefficient(blade),
                None => polynomial[rows.len()].clone(),
            };
            let polynomial = polynomial.into_iter().map(|x| x / divisor.clone()).collect();
            let Some((blade, _)) = next else { return polynomial };
            let value = rest.map(|_, x| Some(x.clone() / divisor.clone()));
            last_size = pivot(&value).map_or(1.0, |pivot| pivot.1);
            rows.push((polynomial, value, blade));
        }
    }
}
