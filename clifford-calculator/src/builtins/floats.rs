//! Floats. Each is kept as the exact decimal that it was rounded to.

use clifford_core::symbolic::Expr;
use clifford_core::{Algebra, Form, Multivector};

use crate::evaluation::{Call, Evaluator};
use crate::mistake::Mistake;
use crate::values::{Outcome, Precision, Value};

/// Work in doubles goes on after it is abandoned, so it must not be long.
pub const MAX_FLOAT_GENERATORS: usize = 10;

fn digits(count: &Value) -> Outcome<Precision> {
    match count.count("digits", Expr::MAX_DIGITS)? {
        0 => Err(count.is_not("at least one digit")),
        count => Ok(Precision::Digits(count)),
    }
}

/// What `Digits` asks for.
pub fn wanted(evaluator: &mut Evaluator) -> Outcome<Precision> {
    match evaluator.variable("Digits")?.filter(|count| count.as_name().is_none()) {
        Some(count) => digits(&count).map_err(|m| m.help("`Digits` is the length of floats")),
        None => Ok(Precision::Double),
    }
}

/// The nearest doubles, if there are no symbols.
pub fn to_floats(x: &Multivector<Expr>) -> Outcome<Multivector<f64>> {
    x.terms().map(|(blade, value)| Ok((blade, to_float(value)?))).collect()
}

pub fn to_float(x: &Expr) -> Outcome<f64> {
    if let Some(symbol) = x.symbols().into_iter().find(|&x| !Expr::from(x).is_constant()) {
        return Err(Mistake::new(format!("this needs numbers, but `{symbol}` has no value")));
    }
    match if x.is_number() { x.to_f64() } else { x.rounded(24)?.to_f64() } {
        Some(float) if float.is_normal() || *x == 0.into() => Ok(float),
        Some(_) => Err(out_of_range()),
        None => Err(Mistake::new("this needs real coefficients, but `I` is the imaginary unit")),
    }
}

fn out_of_range() -> Mistake {
    Mistake::new("a number is out of the range of floats; the limits are 1E-308 and 1E308")
        .help("with a value for `Digits`, `exp` and `evalf` have no such limits")
}

/// The decimal that `float` prints as.
pub fn from_float(call: &mut Call<'_>, float: f64) -> Outcome<Expr> {
    let decimal = float.is_finite().then(|| format!("{float:e}").parse().ok()).flatten();
    let wanted = wanted(call.evaluator)?;
    if wanted.digits() > Precision::Double.digits() {
        call.evaluator.warn("this is computed in 64-bit floats, which have about 16 digits")?;
    }
    call.evaluator.meet(wanted.with(Precision::Double));
    decimal.ok_or_else(out_of_range)
}

pub fn from_floats(call: &mut Call<'_>, x: Multivector<f64>) -> Outcome<Multivector<Expr>> {
    x.into_iter().map(|(blade, value)| Ok((blade, from_float(call, value)?))).collect()
}

pub fn float_algebra(form: &Form<Expr>) -> Outcome<Algebra<f64>> {
    let dim = form.dim();
    let row =
        |i| (0..dim).filter_map(|j| form.get(i, j)).map(to_float).collect::<Outcome<Vec<_>>>();
    Ok(Algebra::new(Form::from_rows((0..dim).map(row).collect::<Outcome<Vec<_>>>()?)?))
}

fn round(evaluator: &mut Evaluator, value: &Value, precision: Precision) -> Outcome {
    let rounded = value.map_coefficients(&|x| Ok(precision.round(x)?))?;
    evaluator.meet(precision);
    Ok(rounded)
}

pub fn to_digits(evaluator: &mut Evaluator, value: &Value) -> Outcome {
    let precision = wanted(evaluator)?;
    round(evaluator, value, precision)
}

pub fn evalf(call: &mut Call<'_>) -> Outcome {
    match call.args {
        [value, count] => round(call.evaluator, value, digits(count)?),
        _ => to_digits(call.evaluator, &call.args[0]),
    }
}

/// As in Maple, a function of a decimal is a float, unless it has an exact decimal value.
pub fn settle(evaluator: &mut Evaluator, value: Value) -> Outcome {
    let is_irrational = |x: &Expr| x.is_constant() && !x.is_number();
    let needs_rounding = evaluator.precision != Precision::Exact
        && value.multivector()?.terms().any(|term| is_irrational(term.1));
    if needs_rounding { to_digits(evaluator, &value) } else { Ok(value) }
}

/// Warns if a product of floats is no larger than the errors in its terms.
pub fn check_cancellation(
    evaluator: &mut Evaluator,
    factors: &[Value],
    product: &Value,
) -> Outcome<()> {
    let Some(digits) = evaluator.precision.digits() else { return Ok(()) };
    let magnitude = |x: &Value| {
        let (x, size) = (x.multivector().ok()?, |x: &Expr| Some(x.to_f64()?.abs().log10()));
        x.terms().try_fold(f64::NEG_INFINITY, |most, term| Some(most.max(size(term.1)?)))
    };
    let terms = factors.iter().map(magnitude).sum::<Option<f64>>();
    // A zero of factors near 1 is right to all digits, and needs no word.
    let lost = terms.zip(magnitude(product)).map(|(terms, result)| terms - result.max(0.0));
    match lost.filter(|&lost| lost > digits as f64 / 2.0) {
        Some(lost) => evaluator.warn(format!(
            "about {:.0} of the {digits} digits cancel in this product; raise `Digits`, or use symbols",
            lost.min(digits as f64)
        )),
        None => Ok(()),
    }
}
