//! The exponential of a multivector with symbols: in closed form, or to any number of digits.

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
    /// three dimensions, and every bivector in up to five. The result may divide by a value, such
    /// as the length of a bivector, and then does not hold where that is zero.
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
            let scale = Multivector::scalar(a.scalar_part().exp()?);
            let parts = self.commuting_parts(a.filter(|blade| blade != Blade::SCALAR))?;
            parts.iter().try_fold(scale, |product, x| self.mul(&product, &self.exp_of_part(x)?))
        })
    }

    fn commuting_parts(&self, a: Multivector<Expr>) -> Result<Vec<Multivector<Expr>>, Error> {
        if a.terms().len() > MAX_SEARCHED_TERMS {
            return Ok(Vec::from([a]));
        }
        let mut parts: Vec<Multivector<Expr>> = Vec::new();
        for (blade, value) in a {
            let (term, mut apart) = (Multivector::term(blade, value), Vec::new());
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
    fn exp_of_part(&self, a: &Multivector<Expr>) -> Outcome {
        let trace = self.dotted_to_wedge(a)?.scalar_part();
        let (y, scale) = (a - Multivector::scalar(trace.clone()), trace.exp()?);
        let z = self.mul(&y, &y)?;
        let join = |[c, s]: [Expr; 2]| Multivector::scalar(c) + &y * s;
        let Some((blade, lead)) = z.terms().find(|term| term.0 != Blade::SCALAR) else {
            return Ok(join(even_and_odd(&z.scalar_part())?) * scale);
        };
        if let Ok(series) = self.exp_nilpotent(&y) {
            return Ok(series * scale);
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
        Ok((join([c, s]) + self.mul(&join(slopes), &offset)?) * scale)
    }

    /// The exponential of constants, to so many digits of its largest coefficient.
    ///
    /// It sums the series of a small fraction of `a`, and squares that again and again.
    pub fn exp_rounded(&self, a: &Multivector<Expr>, digits: usize) -> Outcome {
        self.check(a)?;
        Budget::new().run(|| {
            let form = self.form();
            let entries =
                (0..self.dim().pow(2)).filter_map(|k| form.get(k / self.dim(), k % self.dim()));
            let reach = 1.0 + entries.map(modulus).sum::<Result<f64, _>>()?;
            let size = |(blade, x): (Blade, _)| Ok(modulus(x)? * reach.powi(blade.grade() as i32));
            let size = a.terms().map(size).sum::<Result<f64, Error>>()?;
            if !size.is_finite() {
                return Err(Error::NotFinite);
            }
            let halvings = (size.log2() + 4.0).max(0.0) as usize;
            let working = digits + 16 + halvings / 3;
            let rounded = |x: Multivector<Expr>, digits: usize| -> Outcome {
                x.into_iter().map(|(blade, x)| Ok((blade, x.rounded(digits)?))).collect()
            };
            let small = rounded(a * Expr::from(2).pow(-(halvings as i64))?, working)?;
            let mut term = Multivector::scalar(Expr::one());
            let (mut sum, mut correct, mut order) = (term.clone(), 0.0, 0);
            while correct < working as f64 {
                order += 1;
                correct += (8.0 * order as f64).log10();
                term = rounded(self.mul(&term, &small)? / Expr::from(order), working)?;
                sum += &term;
            }
            let power = (0..halvings).try_fold(sum, |x, _| rounded(self.mul(&x, &x)?, working))?;
            rounded(power, digits)
        })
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

fn modulus(x: &Expr) -> Result<f64, Error> {
    if let Some(&symbol) = x.symbols().iter().find(|symbol| !symbol.is_pi()) {
        return Err(Error::NoValue(symbol));
    }
    let x = x.rounded(4)?;
    Ok((&x * x.conjugate()?).to_f64().map_or(f64::INFINITY, f64::sqrt))
}
