//! The factors of numbers and polynomials that are cheap to find. They need not be irreducible.

use alloc::vec::Vec;

use dashu_int::ops::{BitTest, DivRem, Gcd, SquareRoot, UnsignedAbs};
use dashu_int::{IBig, UBig};
use num_traits::One;

use super::gcd::{gcd, gcd_of_all};
use super::monomial::{Monomial, Variable};
use super::polynomial::Polynomial;
use super::{Expr, budget};

/// The primes of a positive rational, each with its exponent. The last of the numerator and of the
/// denominator may be a product of primes above 2^16.
pub(super) fn primes(x: &Expr) -> Vec<(Expr, i64)> {
    let (top, bottom) = x.to_integers().unwrap_or((IBig::ONE, IBig::ONE));
    let signed = |(integer, sign): (IBig, i64)| {
        let pair = move |(prime, count): (UBig, i64)| (integer_expr(prime.into()), sign * count);
        trial_division(integer.unsigned_abs()).into_iter().map(pair)
    };
    [(top, 1), (bottom, -1)].into_iter().flat_map(signed).collect()
}

fn integer_expr(integer: IBig) -> Expr {
    Expr::from_polynomial(Polynomial::constant(integer))
}

fn trial_division(mut rest: UBig) -> Vec<(UBig, i64)> {
    let mut found = Vec::new();
    for divisor in core::iter::once(2).chain((3..1u64 << 16).step_by(2)) {
        if rest < UBig::from(divisor * divisor) {
            break;
        }
        let mut count = 0;
        while let (quotient, 0) = (&rest).div_rem(divisor) {
            budget::spend(rest.bit_len() / 64);
            (rest, count) = (quotient, count + 1);
        }
        budget::spend(1 + rest.bit_len() / 64);
        found.extend((count > 0).then(|| (divisor.into(), count)));
    }
    let mut count = 1;
    while !rest.is_one() && rest.sqrt().sqr() == rest {
        (rest, count) = (rest.sqrt(), 2 * count);
    }
    found.extend((!rest.is_one()).then_some((rest, count)));
    found
}

fn exact(multiple: &Polynomial, divisor: &Polynomial) -> Polynomial {
    multiple.div_exact(divisor).expect("a common divisor divides")
}

impl Polynomial {
    /// The greatest common divisor of the coefficients; 1 for zero.
    pub(super) fn content(&self) -> UBig {
        let sizes = self.terms().iter().map(|term| (&term.1).unsigned_abs());
        sizes.inspect(|x| budget::spend(x.bit_len() / 16)).reduce(Gcd::gcd).unwrap_or(UBig::ONE)
    }

    fn primitive(&self) -> Self {
        exact(self, &Self::constant(self.content()))
    }

    /// The product of the factors, each once less than it occurs.
    fn repeated_part(&self) -> Self {
        let slopes = self.degrees().into_keys().map(|variable| self.derivative(variable));
        slopes.fold(self.primitive(), |common, slope| gcd(&common, &slope))
    }

    /// `(s, r)` with `self = s^2 r`, where no square but that of a number divides `r`.
    fn square_part(&self) -> (Self, Self) {
        let (mut base, mut rest) = (Self::constant(1), self.clone());
        while rest.as_constant().is_none() {
            let repeated = rest.repeated_part();
            let twice = gcd(&repeated, &exact(&rest, &repeated));
            if twice.as_constant().is_some() {
                break;
            }
            (base, rest) = (&base * &twice, exact(&rest, &(&twice * &twice)));
        }
        (base, rest)
    }

    /// Polynomials that have the same zeros together. None is a number.
    pub(super) fn factors(&self) -> Vec<Self> {
        let (mut pending, mut found) = (Vec::from([self.clone()]), Vec::new());
        while let Some(next) = pending.pop() {
            if next.as_constant().is_some() {
                continue;
            }
            let next = if next.leads_negative() { -next.primitive() } else { next.primitive() };
            match next.divisor() {
                Some(divisor) => pending.extend([exact(&next, &divisor), divisor]),
                None if found.contains(&next) => {}
                None => found.push(next),
            }
        }
        found
    }

    /// A proper divisor of a primitive polynomial.
    fn divisor(&self) -> Option<Self> {
        let degrees = self.degrees();
        let is_proper = |x: &Self| x.as_constant().is_none() && x.degrees() != degrees;
        let variable = |v: Variable| Self::term(Monomial::new([(v, 1)]), IBig::ONE);
        let content = |v: Variable| gcd_of_all(self.coefficients(|other| other == v));
        let variables = || degrees.keys().copied();
        let mut plain = variables().flat_map(|v| [Some(gcd(self, &variable(v))), content(v)]);
        if let Some(divisor) = plain.find_map(|divisor| divisor.filter(is_proper)) {
            return Some(divisor);
        } else if degrees.values().any(|&degree| degree == 1) {
            return None;
        }
        let quadratics = degrees.iter().filter(|pair| *pair.1 == 2).take(1);
        let candidates = core::iter::once(self.repeated_part())
            .chain(quadratics.filter_map(|(&v, _)| self.linear_multiple(v)))
            .chain(
                variables().filter(|_| degrees.len() == 1).filter_map(|v| self.rational_root(v)),
            );
        candidates.filter(|x| !x.is_zero()).map(|x| gcd(self, &x)).find(is_proper)
    }

    /// The coefficient of one power of a variable.
    fn coefficient(&self, variable: Variable, power: u32) -> Self {
        let terms = self.terms().iter().filter(|term| term.0.exponent(variable) == power);
        Self::new(terms.map(|(m, value)| (m.filter(|v| v != variable), value.clone())).collect())
    }

    /// `2 a v + b + sqrt(b^2 - 4 a c)` for `a v^2 + b v + c`, if that root is a polynomial.
    fn linear_multiple(&self, variable: Variable) -> Option<Self> {
        let [c, b, a] = [0, 1, 2].map(|power| self.coefficient(variable, power));
        let (base, rest) = (&b * &b + &(&a * &c) * &Self::constant(-4)).square_part();
        let square = UBig::try_from(rest.as_constant()?.clone()).ok()?;
        let root = Some(square.sqrt()).filter(|root| root.sqr() == square)?;
        Some(self.derivative(variable) + &base * &Self::constant(root))
    }

    /// `q v - p` for a root `p/q` of a polynomial in one variable, if `p` and `q` are small.
    fn rational_root(&self, variable: Variable) -> Option<Self> {
        const LARGEST: i64 = 1000;
        let divisors = |x: &IBig| -> Vec<i64> {
            (1..=LARGEST).filter(|&k| (x % IBig::from(k)).is_zero()).collect()
        };
        let (first, last) = (self.terms().first()?, self.terms().last()?);
        let (bottoms, tops) = (divisors(&first.1), divisors(&last.1));
        let pairs = bottoms.iter().flat_map(|&q| tops.iter().flat_map(move |&p| [(q, p), (q, -p)]));
        let linear = |(q, p): (i64, i64)| {
            Self::term(Monomial::new([(variable, 1)]), q.into()) + Self::constant(p)
        };
        pairs.map(linear).find(|factor| self.div_exact(factor).is_some())
    }
}

impl Expr {
    /// The positive rational that can be taken out of all terms; 1 for zero.
    pub(super) fn content(&self) -> Self {
        let quotient = self.quotient();
        let part = |part: &Polynomial| integer_expr(part.content().into());
        part(&quotient.numerator) / quotient.denominator.as_ref().map_or_else(Self::one, part)
    }

    /// `(s, r)` with `self = s^2 r`, where no square of a polynomial is left in `r`.
    pub(super) fn square_part(&self) -> (Self, Self) {
        let quotient = self.quotient();
        let ((a, b), (c, d)) =
            (quotient.numerator.square_part(), quotient.denominator().square_part());
        let ratio = |top, bottom| Self::of_polynomial(top) * Self::of_polynomial(bottom).swapped();
        (ratio(a, c), ratio(b, d))
    }
}
