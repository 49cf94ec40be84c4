//! Exponentials, powers, roots and logarithms for the Clifford product.

use clifford_core::symbolic::Expr;
use clifford_core::{Algebra, Error, Multivector};

use super::floats::{self, MAX_FLOAT_GENERATORS, float_algebra, from_floats, to_float, to_floats};
use crate::evaluation::{Call, MANY, Section, Topic, indexed};
use crate::limits::{abandonable, too_many};
use crate::mistake::Mistake;
use crate::values::{Outcome, Precision, Value};

pub static SECTION: Section = Section { title: "Powers", topics: &[
Topic::new(&[indexed("exp", 1..=1, exp)],
"exp(a)    exp[K](a)
            The exponential for the Clifford product. It is a formula if a or the form has names, Pi or roots.
            Of plain numbers it is in floats, unless a is nilpotent.
            > B := diag(-1, -1, -1, 0): exp(t*e1we4), exp(t*e12/2), exp(Pi*e3);
            Id + t*e1we4, cos(t/2)*Id + sin(t/2)*e1we2, -Id"),
Topic::new(&[indexed("cpow", 2..=2, cpow), indexed("csqrt", 1..=1, sqrt), indexed("clog", 1..=1, log)],
"a^x    cpow[K](a, x)    csqrt(a)    clog(a)
            The power, the principal square root and the principal logarithm for the Clifford product.
            Whole powers are exact, and so is all for 1 plus a nilpotent element. The rest is in floats.
            > B := diag(1, 1, 0): (1 + e12)^4, csqrt(1 + t*e13), clog(1 + t*e13);
            -4*Id, Id + 1/2*t*e1we3, t*e1we3"),
] };

type Exact = Multivector<Expr>;

/// Applies `function` to the first argument, in the algebra of its generators.
fn apply(
    call: &mut Call<'_>,
    function: impl FnOnce(&mut Call<'_>, &Algebra<Expr>, &Exact) -> Outcome<Exact>,
) -> Outcome {
    let (x, mut mistake) = (call.args[0].multivector()?, None);
    let image = call.form(MANY)?.apply([&x], |algebra, [x]| {
        Ok(function(call, &algebra, x).map_err(|reason| mistake = Some(reason)).unwrap_or_default())
    })?;
    match (mistake, &call.args[0]) {
        (Some(mistake), _) => Err(mistake),
        (_, Value::Scalar(_)) => Ok(image.scalar_part().into()),
        _ => Ok(image.into()),
    }
}

fn in_floats(
    call: &mut Call<'_>,
    algebra: &Algebra<Expr>,
    x: &Exact,
    function: impl FnOnce(Algebra<f64>, Multivector<f64>) -> Result<Multivector<f64>, Error>
    + Send
    + 'static,
) -> Outcome<Exact> {
    let (dim, limit) = (algebra.dim(), MAX_FLOAT_GENERATORS);
    if dim > limit {
        return Err(Error::TooManyGenerators { dim, limit }.into());
    }
    let (algebra, x) = (float_algebra(algebra.form())?, to_floats(x)?);
    from_floats(call, abandonable(move || function(algebra, x))??)
}

pub fn exp(call: &mut Call<'_>) -> Outcome {
    let power = apply(call, |call, algebra, x| {
        let (dim, form) = (algebra.dim(), algebra.form());
        let entries = (0..dim * dim).filter_map(|k| form.get(k / dim, k % dim));
        let inputs = Vec::from_iter(x.terms().map(|term| term.1).chain(entries));
        let is_rational = inputs.iter().all(|x| x.is_number());
        let exact = match algebra.exp_nilpotent(x) {
            Err(Error::NotNilpotent) if is_rational => Err(Error::NoClosedForm),
            Err(Error::NotNilpotent) => algebra.exp_exact(x),
            series => series,
        };
        match exact {
            Err(Error::NoClosedForm) if inputs.iter().all(|x| x.is_constant()) => {}
            Err(error @ Error::NoClosedForm) => {
                return Err(Mistake::from(error).help("cexp(a, n) gives the series to the power n"));
            }
            exact => return Ok(exact?),
        }
        let precision = floats::wanted(call.evaluator)?;
        if is_rational && precision == Precision::Double {
            return in_floats(call, algebra, x, |algebra, x| algebra.exp(&x));
        }
        call.evaluator.meet(precision);
        Ok(algebra.exp_rounded(x, precision.digits().unwrap_or_default())?)
    })?;
    floats::settle(call.evaluator, power)
}

/// The series of `log(1 + n)`, if it ends.
fn exact_log(algebra: &Algebra<Expr>, x: &Exact) -> Outcome<Option<Exact>> {
    let minus_n = Multivector::scalar(Expr::from(1)) - x;
    if !clifford_core::structure::is_nilpotent(algebra, &minus_n)? {
        return Ok(None);
    }
    let (mut sum, mut power, mut k) = (Multivector::zero(), minus_n.clone(), 1);
    while !power.is_zero() {
        sum -= &power * (Expr::from(1) / Expr::from(k));
        (power, k) = (algebra.mul(&power, &minus_n)?, k + 1);
    }
    Ok(Some(sum))
}

fn log(call: &mut Call<'_>) -> Outcome {
    apply(call, |call, algebra, x| match exact_log(algebra, x)? {
        Some(log) => Ok(log),
        None => in_floats(call, algebra, x, |algebra, x| algebra.log(&x)),
    })
}

fn sqrt(call: &mut Call<'_>) -> Outcome {
    power(call, Expr::from(1) / Expr::from(2))
}

fn cpow(call: &mut Call<'_>) -> Outcome {
    let help = "`&c` is the Clifford product, and `&w` the wedge";
    power(call, call.args[1].scalar().map_err(|mistake| mistake.help(help))?)
}

fn power(call: &mut Call<'_>, exponent: Expr) -> Outcome {
    apply(call, |call, algebra, x| {
        if Value::from(exponent.clone()).whole_number().is_ok() {
            let whole = exponent.to_i64().and_then(|whole| i32::try_from(whole).ok());
            let whole = whole.ok_or_else(|| too_many("factors in a power", i32::MAX as usize))?;
            return Ok(algebra.powi(x, whole)?);
        } else if let Some(log) = exact_log(algebra, x)? {
            return Ok(algebra.exp_nilpotent(&(log * exponent))?);
        }
        let exponent = to_float(&exponent)?;
        in_floats(call, algebra, x, move |algebra, x| algebra.powf(&x, exponent))
    })
}
