//! Exponentials, powers, roots and logarithms for the Clifford product.

use clifford_core::structure::is_nilpotent;
use clifford_core::symbolic::{Expr, Function, Precision};
use clifford_core::{Algebra, Error, Multivector};

use super::floats::{algebra_of_doubles, from_doubles, to_double, to_doubles};
use crate::evaluation::{Call, MANY, Section, Topic, indexed};
use crate::limits::{abandonable, too_many};
use crate::mistake::Mistake;
use crate::values::{Outcome, Value};

pub static SECTION: Section = Section { title: "Powers", topics: &[
Topic::new(&[indexed("exp", 1..=1, exp)],
"exp(a)    exp[K](a)
            The exponential for the Clifford product. It is a formula, unless a or the form has a float.
            > B := diag(-1, -1, -1, 0): exp(t*e1we4), exp(t*e12/2), exp(Pi*e3);
            Id + t*e1we4, cos(t/2)*Id + sin(t/2)*e1we2, -Id"),
Topic::new(&[indexed("cpow", 2..=2, cpow), indexed("csqrt", 1..=1, sqrt), indexed("clog", 1..=1, |call| evaluate(call, Function::Log))],
"a^x    cpow[K](a, x)    csqrt(a)    clog(a)
            The power, the principal square root and the principal logarithm for the Clifford product.
            With names, the power must be whole, or a must be 1 plus a nilpotent element.
            > B := diag(1, 1, 0): (1 + e12)^4, csqrt(1 + t*e13), clog(1 + e12);
            -4*Id, Id + 1/2*t*e1we3, 1/2*ln(2)*Id + 1/4*Pi*e1we2"),
] };

/// The most generators for a function in floats. Work in doubles goes on after it is abandoned,
/// so it must not be long.
const MAX_FLOAT_GENERATORS: usize = 10;

/// Up to so many generators or terms, work in long decimals is quick.
const FEW: usize = 4;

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

pub fn exp(call: &mut Call<'_>) -> Outcome {
    match &call.args[0] {
        Value::Scalar(x) => Ok(x.widened(call.evaluator.precision()?).exp()?.into()),
        _ => evaluate(call, Function::Exp),
    }
}

fn evaluate(call: &mut Call<'_>, function: Function) -> Outcome {
    apply(call, |call, algebra, x| {
        let (dim, form, wanted) = (algebra.dim(), algebra.form(), call.evaluator.precision()?);
        let entries = (0..dim * dim).filter_map(|k| form.get(k / dim, k % dim));
        let exponent =
            if let Function::Power(exponent) = &function { Some(exponent) } else { None };
        let inputs = Vec::from_iter(x.terms().map(|term| term.1).chain(entries).chain(exponent));
        let is_constant = inputs.iter().all(|x| x.is_constant());
        let own = inputs.iter().filter_map(|x| x.precision());
        let longest = own.max_by_key(|precision| precision.digits());
        let may_round = longest.is_some() || call.evaluator.rounding.is_some();
        let centre = Multivector::scalar(i64::from(function != Function::Exp).into());
        if !is_constant || longest.is_none() || is_nilpotent(algebra, &(x - centre))? {
            match algebra.function_exact(&function, &x.map(|x| x.widened(wanted))) {
                Err(Error::NoClosedForm) if is_constant && may_round => {}
                Err(error @ Error::NoClosedForm) if is_constant => {
                    return Err(Mistake::from(error).help("`evalf` around the call gives floats"));
                }
                Err(error @ Error::NoClosedForm) if function == Function::Exp => {
                    return Err(
                        Mistake::from(error).help("cexp(a, n) gives the series to the power n")
                    );
                }
                Err(error @ Error::NoClosedForm) => {
                    return Err(Mistake::from(error).help("give the names values"));
                }
                exact => return Ok(exact?),
            }
        }
        let precision = longest.filter(|own| own.digits() > wanted.digits()).unwrap_or(wanted);
        let shortest = inputs.iter().filter(|x| x.is_rounded()).filter_map(|x| x.precision());
        let precision = shortest.chain([precision]).min_by_key(|x| x.digits()).unwrap_or(precision);
        in_floats(algebra, x, &function, precision)
    })
}

fn in_floats(
    algebra: &Algebra<Expr>,
    x: &Exact,
    function: &Function,
    precision: Precision,
) -> Outcome<Exact> {
    let (dim, limit) = (algebra.dim(), MAX_FLOAT_GENERATORS);
    if dim > limit {
        return Err(Error::TooManyGenerators { dim, limit }.into());
    }
    let exponent = if let Function::Power(x) = function { to_double(x).ok() } else { Some(0.0) };
    if dim.min(x.terms().len()) > FEW
        && precision.digits() <= Precision::Double.digits()
        && let (Ok(algebra), Ok(x), Some(exponent)) =
            (algebra_of_doubles(algebra.form()), to_doubles(x), exponent)
    {
        let [is_exp, is_log] = [Function::Exp, Function::Log].map(|other| *function == other);
        let doubles = abandonable(move || match (is_exp, is_log) {
            (true, _) => algebra.exp(&x),
            (_, true) => algebra.log(&x),
            _ => algebra.powf(&x, exponent),
        })??;
        if let Some(floats) = from_doubles(doubles, precision) {
            return Ok(floats);
        }
    }
    Ok(algebra.function_rounded(function, x, precision)?)
}

fn sqrt(call: &mut Call<'_>) -> Outcome {
    evaluate(call, Function::Power(Expr::from(1) / Expr::from(2)))
}

fn cpow(call: &mut Call<'_>) -> Outcome {
    let help = "`&c` is the Clifford product, and `&w` the wedge";
    let exponent = call.args[1].scalar().map_err(|mistake| mistake.help(help))?;
    if call.args[1].whole_number().is_err() {
        return evaluate(call, Function::Power(exponent));
    }
    let whole = exponent.to_i64().and_then(|whole| i32::try_from(whole).ok());
    let whole = whole.ok_or_else(|| too_many("factors in a power", i32::MAX as usize))?;
    apply(call, |_, algebra, x| Ok(algebra.powi(x, whole)?))
}
