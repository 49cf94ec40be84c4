//! The exponential of a multivector with symbols, in closed form.

use alloc::vec::Vec;

use num_traits::{One, Zero};

use super::{Budget, Expr};
use crate::{Algebra, Blade, Error, Multivector};

type Outcome = Result<Multivector<Expr>, Error>;

/// Past so many terms, no search is made for parts that commute.
const MAX_SEARCHED_TERMS: usize = 32;

impl Algebra<Expr> {
    /// The exponential in closed form, or [`Error::NoClosedForm`].
    ///
    /// The terms of `a` are gathered into parts that commute. Without its trace, each part must be
    /// nilpotent, or have a square that is a root of a quadratic. So is every element in up to
    /// three dimensions, and every bivector in up to five. The result may divide by the length of
    /// a bivector, and [`Expr::substitute`] takes its limit where that is zero.
    ///
    /// ```
    /// use clifford_core::{Algebra, symbolic::Expr};
    ///
    /// let rotor = Algebra::<Expr>::signature(2, 0, 0)?.exp_exact(&"t/2*e12".parse()?)?;
    /// assert_eq!(rotor.to_string(), "cos(t/2) + sin(t/2)*e12");
    /// # Ok::<(), clifford_core::Error>(())
    /// ```
    pub fn exp_exact(&self, a: &Multivector<Expr>) -> Outcome {
        self.check(a)?;
        Budget::new().run(|| {
            // Only the dotted monomials commute as those of a symmetric form do.
            let dotted = self.dotted_to_wedge(a)?;
            let scale = Multivector::scalar(dotted.scalar_part().exp()?);
            let parts = self.commuting_parts(dotted.filter(|blade| blade != Blade::SCALAR))?;
            parts.iter().try_fold(scale, |product, x| self.mul(&product, &self.exp_of_part(x)?))
        })
    }

    fn commuting_parts(&self, a: Multivector<Expr>) -> Result<Vec<Multivector<Expr>>, Error> {
        if a.terms().len() > MAX_SEARCHED_TERMS {
            return Ok(Vec::from([self.wedge_to_dotted(&a)?]));
        }
        let mut parts: Vec<Multivector<Expr>> = Vec::new();
        for (blade, value) in a {
            let (term, mut apart) =
                (self.wedge_to_dotted(&Multivector::term(blade, value))?, Vec::new());
            let mut joined = term.clone();
            for part in parts {
                match self.commutator(&part, &term)?.is_zero() {
                    true => apart.push(part),
                    false => joined += part,
                }
            }
            apart.push(joined);
            parts = apart;
        }
        Ok(parts)
    }

    /// With `z = y^2`, `exp(y) = C(z) + y S(z)`, where `C(r^2) = cosh(r)` and `S(r^2) = sinh(r)/r`.
    /// If `z` is a root of a quadratic, `C` and `S` can be replaced by the lines that meet them there.
    fn exp_of_part(&self, y: &Multivector<Expr>) -> Outcome {
        let z = self.mul(y, y)?;
        let join = |[c, s]: [Expr; 2]| Multivector::scalar(c) + y * s;
        let Some((blade, lead)) = z.terms().find(|term| term.0 != Blade::SCALAR) else {
            return Ok(join(even_and_odd(&z.scalar_part())?));
        };
        if let Ok(series) = self.exp_nilpotent(y) {
            return Ok(series);
        }
        let square = self.mul(&z, &z)?;
        let sum = square.coefficient(blade).checked_div(lead)?;
        let product = &z * sum.clone() - square;
        if product.min_dim() > 0 {
            return Err(Error::NoClosedForm);
        }
        let two = Expr::from(2);
        let gap = (&sum * &sum - Expr::from(4) * product.scalar_part()).either_root()?;
        let first = (&sum + &gap) / &two;
        let [c, s] = even_and_odd(&first)?;
        let slopes = if gap.is_zero() {
            [&s / &two, (&c - &s).checked_div(&(&first * &two))?]
        } else {
            let [other_c, other_s] = even_and_odd(&(&first - &gap))?;
            [(&c - other_c).checked_div(&gap)?, (&s - other_s).checked_div(&gap)?]
        };
        let offset = z - Multivector::scalar(first);
        Ok(join([c, s]) + self.mul(&join(slopes), &offset)?)
    }
}

/// `C` and `S` at a scalar. Both are even in the root, so either root serves.
fn even_and_odd(square: &Expr) -> Result<[Expr; 2], Error> {
    if square.is_zero() {
        return Ok([Expr::one(), Expr::one()]);
    }
    let root = square.either_root()?;
    Ok([root.cosh()?, root.sinh()?.checked_div(&root)?])
}
