//! The value of a formula where its form is 0/0.
//!
//! Simplifying adds such points: a rational denominator has the zeros of its cofactor, and the
//! exponential of a bivector divides by its length. The formula is followed along a few lines into
//! the point, by l'Hôpital's rule, and their limits must agree.

use num_traits::Zero;

use super::substitute::{AtPole, Values};
use super::{Budget, Expr, Symbol};
use crate::Error;

/// The name of the distance along a line, which is positive.
pub(super) const STEP: &str = "_distance_to_a_limit";

const MAX_ORDER: usize = 12;
const MAX_STEPS: u64 = 20_000_000;

impl Expr {
    /// Fails with [`Error::DivisionByZero`] unless it finds one.
    pub(super) fn limit(&self, point: &Values) -> Result<Self, Error> {
        let directions: [fn(i64) -> i64; 3] =
            [|k| k + 1, |k| -k - 1, |k| (2 * k + 1).pow(2) * (1 - 2 * (k % 2))];
        let limits = directions.map(|direction| {
            // The square of the distance makes a root of it smooth.
            let along =
                |power| Budget::new().steps(MAX_STEPS).run(|| self.along(point, direction, power));
            along(1).or_else(|_| along(2)).map_err(|_| Error::DivisionByZero)
        });
        let [first, second, third] = limits;
        let first = first?.exact();
        let agree = first.equals(&second?)? && first.equals(&third?)?;
        agree.then_some(first).ok_or(Error::DivisionByZero)
    }

    fn along(&self, point: &Values, direction: fn(i64) -> i64, power: i64) -> Result<Self, Error> {
        let step = Symbol::new(STEP)?;
        let offset = Self::from(step).pow(power)?;
        let line = (0..)
            .zip(point)
            .map(|(k, (&v, x))| (v, x.exact() + &offset * Self::from(direction(k))));
        let near = self.replaced(&line.collect(), AtPole::Fail)?.exact();
        let (mut parts, end) =
            ([near.numerator(), near.denominator()], [(step, Self::zero())].into());
        for _ in 0..=MAX_ORDER {
            let [top, bottom] = [&parts[0], &parts[1]].map(|x| x.replaced(&end, AtPole::Fail));
            let (top, bottom) = (top?, bottom?);
            if !top.decide_zero()? || !bottom.decide_zero()? {
                return top.checked_div(&bottom);
            }
            parts = [parts[0].derivative(step)?, parts[1].derivative(step)?];
        }
        Err(Error::DivisionByZero)
    }
}
