//! `evalf`, and the way to and from 64-bit floats.

use clifford_core::symbolic::{Expr, Precision};
use clifford_core::{Algebra, Form, Multivector};

use crate::evaluation::{Call, Evaluator};
use crate::mistake::Mistake;
use crate::values::{Outcome, Value};

/// The nearest doubles, if there are no symbols.
pub fn to_doubles(x: &Multivector<Expr>) -> Outcome<Multivector<f64>> {
    x.terms().map(|(blade, value)| Ok((blade, to_double(value)?))).collect()
}

pub fn to_double(x: &Expr) -> Outcome<f64> {
    if let Some(symbol) = super::scalars::unknowns(x).next() {
        return Err(Mistake::new(format!("this needs numbers, but `{symbol}` has no value")));
    }
    let number = if x.is_number() { x.clone() } else { x.rounded(24)? };
    match number.to_f64() {
        Some(double) if double.is_normal() || number == 0.into() => Ok(double),
        Some(_) => Err(Mistake::new("this needs a number between 1E-308 and 1E308 in size")),
        None => Err(Mistake::new("this needs real coefficients, but `I` is the imaginary unit")),
    }
}

/// `None` if a coefficient has overflowed or underflowed, or all have.
pub fn from_doubles(x: Multivector<f64>, precision: Precision) -> Option<Multivector<Expr>> {
    let float = |(blade, double): (_, f64)| {
        let decimal: Expr = double.is_normal().then(|| format!("{double:e}").parse().ok())??;
        Some((blade, decimal.as_rounded(Precision::Double).ok()?.to_float(precision).ok()?))
    };
    x.into_iter().map(float).collect::<Option<Multivector<_>>>().filter(|x| !x.is_zero())
}

pub fn algebra_of_doubles(form: &Form<Expr>) -> Outcome<Algebra<f64>> {
    let dim = form.dim();
    let row =
        |i| (0..dim).filter_map(|j| form.get(i, j)).map(to_double).collect::<Outcome<Vec<_>>>();
    Ok(Algebra::new(Form::from_rows((0..dim).map(row).collect::<Outcome<Vec<_>>>()?)?))
}

pub fn evalf(call: &mut Call<'_>) -> Outcome {
    let precision = call.args.get(1).map_or_else(|| call.evaluator.precision(), Value::digits)?;
    call.args[0].map_coefficients(&|x| Ok(x.to_float(precision)?))
}

/// Warns if a product of floats is no larger than the errors in its terms.
pub fn check_cancellation(
    evaluator: &mut Evaluator,
    factors: &[Value],
    product: &Value,
) -> Outcome<()> {
    let mut digits = usize::MAX;
    for factor in factors {
        factor.for_each_scalar(&mut |x| {
            let precision = x.precision().filter(|_| x.is_rounded());
            digits = precision.map_or(digits, |precision| precision.digits().min(digits));
        });
    }
    if digits == usize::MAX {
        return Ok(());
    }
    let magnitude = |x: &Value| {
        let (x, size) = (x.multivector().ok()?, |x: &Expr| Some(x.to_f64()?.abs().log10()));
        x.terms().try_fold(f64::NEG_INFINITY, |most, term| Some(most.max(size(term.1)?)))
    };
    let terms = factors.iter().map(magnitude).sum::<Option<f64>>();
    // A zero of factors near 1 is right to all digits, and needs no word.
    let lost = terms.zip(magnitude(product)).map(|(terms, result)| terms - result.max(0.0));
    match lost.filter(|&lost| lost > digits as f64 / 2.0) {
        Some(lost) => evaluator.warn(format!(
            "about {:.0} of the {digits} digits cancel in this product; raise `Digits`, or use exact numbers",
            lost.min(digits as f64)
        )),
        None => Ok(()),
    }
}
