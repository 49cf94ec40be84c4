//! Functions of scalars, and derivatives.

use clifford_core::Error;
use clifford_core::symbolic::{Expr, Symbol};

use super::floats;
use crate::evaluation::{Call, Constant, MANY, Section, Topic, plain};
use crate::values::{Outcome, Value};

pub static SECTION: Section = Section {
    title: "Scalars",
    topics: &[
        Topic::new(
            &[
                plain("sin", 1..=1, |call| function(call, Expr::sin)),
                plain("cos", 1..=1, |call| function(call, Expr::cos)),
                plain("tan", 1..=1, |call| function(call, Expr::tan)),
                plain("sinh", 1..=1, |call| function(call, Expr::sinh)),
                plain("cosh", 1..=1, |call| function(call, Expr::cosh)),
                plain("tanh", 1..=1, |call| function(call, Expr::tanh)),
            ],
            "sin(x)    cos(x)    tan(x)    sinh(x)    cosh(x)    tanh(x)    Pi
            They are exact, unless x has a float. Their identities are applied at once.
            > sin(Pi/3), cosh(x)^2 - sinh(x)^2, 2*sin(x)*cos(x);
            1/2*sqrt(3), 1, sin(2*x)",
        )
        .words("Pi"),
        Topic::new(
            &[
                plain("sqrt", 1..=1, |call| or_clifford(call, Expr::sqrt, "csqrt")),
                plain("ln", 1..=1, |call| or_clifford(call, Expr::ln, "clog")),
                plain("log", 1..=1, |call| or_clifford(call, Expr::ln, "clog")),
                plain("abs", 1..=1, |call| function(call, Expr::abs)),
            ],
            "sqrt(x)    x^(1/3)    ln(x)    log(x)    abs(x)
            The principal values. Names are real, and may be negative. Of a multivector, these are csqrt and clog.
            > sqrt(12), sqrt(x^2), 8^(2/3), ln(exp(x));
            2*sqrt(3), abs(x), 4, x",
        ),
        Topic::new(
            &[
                plain("c_conjug", 1..=1, |call| each(call, Expr::conjugate)),
                plain("conjugate", 1..=1, |call| each(call, Expr::conjugate)),
                plain("Re", 1..=1, |call| each(call, real_part)),
                plain("Im", 1..=1, |call| each(call, |x| real_part(&(-x * Expr::imaginary_unit())))),
            ],
            "I    c_conjug(a)    conjugate(a)    Re(a)    Im(a)
            I is the imaginary unit, unless you assign it. These work on each coefficient.
            > c_conjug(I*e1), Re((2 + I)^2), Im(exp(I*t));
            -I*e1, 3, sin(t)",
        )
        .constants(&[Constant::preset("I", |_| Ok(Expr::imaginary_unit().into()))]),
        Topic::new(
            &[plain("evalf", 1..=2, floats::evalf)],
            "evalf(value)    evalf(value, digits)    Digits := 30
            Rounds each constant to a float. Floats have Digits digits, or else those of 64 bits.
            > evalf(2/3*e1); Digits := 25: evalf(Pi); sqrt(2.0);
            0.6666666666666666*e1
            3.141592653589793238462643
            1.414213562373095048801689",
        )
        .words("Digits"),
        Topic::new(
            &[plain("diff", 2..=MANY, diff)],
            "diff(value, x)    diff(value, x, y, ...)
            The derivative of a scalar, or of each coefficient in a multivector, a list or a matrix.
            > diff(sin(2*t)*e1 + t^3*e2, t), diff(x^4, x$2);
            2*cos(2*t)*e1 + 3*t^2*e2, 12*x^2",
        ),
        Topic::new(
            &[
                plain("numer", 1..=1, |call| Ok(call.args[0].scalar()?.numerator().into())),
                plain("denom", 1..=1, |call| Ok(call.args[0].scalar()?.denominator().into())),
                plain("degree", 1..=2, degree),
                plain("indets", 1..=1, indets),
            ],
            "numer(x)    denom(x)    degree(polynomial, x)    indets(value)
            The two parts of a quotient, the highest power of x, and the set of the names in a value.
            > denom(1/x + 1/y), degree((x^2 + y)^3, x), indets(a*e1 + sin(b));
            x*y, 6, {a, b}",
        ),
        Topic::new(
            &[
                plain("min", 1..=MANY, |call| extreme(call, false)),
                plain("max", 1..=MANY, |call| extreme(call, true)),
                plain("floor", 1..=1, |call| floor(&call.args[0].scalar()?).map(Value::from)),
                plain("factorial", 1..=1, factorial),
            ],
            "min(x, ...)    max(x, ...)    floor(x)    factorial(n)    n!
            The least and the greatest of real constants, the integer at or below one, and the factorial.
            > max(3, Pi, sqrt(8)), floor(-7/2), 5!;
            Pi, -4, 120",
        ),
    ],
};

type Function = fn(&Expr) -> Result<Expr, Error>;

fn function(call: &mut Call<'_>, function: Function) -> Outcome {
    Ok(function(&call.args[0].scalar()?.widened(call.evaluator.precision()?))?.into())
}

fn or_clifford(call: &mut Call<'_>, scalar: Function, name: &'static str) -> Outcome {
    match &call.args[0] {
        x @ Value::Element(_) if x.as_scalar().is_none() => {
            call.evaluator.call(&Value::name(name), call.args)
        }
        _ => function(call, scalar),
    }
}

fn each(call: &mut Call<'_>, function: Function) -> Outcome {
    let image = call.args[0].map_coefficients(&|x| Ok(function(x)?))?;
    // A formula remembers that its names are real, but a zero cannot.
    if let Some(name) = call.args[0].names().difference(&image.names()).find(|&&name| name != "Pi")
    {
        call.evaluator.warn(format!("`{name}` is taken as real"))?;
    }
    Ok(image)
}

fn real_part(x: &Expr) -> Result<Expr, Error> {
    Ok((x + x.conjugate()?) / Expr::from(2))
}

/// The symbols of a value that stand for no known number.
pub fn unknowns(x: &Expr) -> impl Iterator<Item = Symbol> + use<> {
    x.symbols().into_iter().filter(|&symbol| !Expr::from(symbol).is_constant())
}

fn diff(call: &mut Call<'_>) -> Outcome {
    call.args[1..].iter().try_fold(call.args[0].clone(), |value, by| {
        let by = by.unknown()?;
        value.map_coefficients(&|x| Ok(x.derivative(by)?))
    })
}

/// The name at `place`, or else the only one in `polynomial`.
pub fn variable(call: &Call<'_>, polynomial: &Expr, place: usize) -> Outcome<Symbol> {
    match (call.args.get(place), &Vec::from_iter(unknowns(polynomial))[..]) {
        (Some(name), _) => name.unknown(),
        (_, &[only]) => Ok(only),
        _ => Ok(Symbol::new("x")?),
    }
}

fn degree(call: &mut Call<'_>) -> Outcome {
    let polynomial = call.args[0].scalar()?;
    if call.args.len() == 1 && unknowns(&polynomial).count() > 1 {
        return Err(call.args[0].is_not("a polynomial in one name").help("write degree(p, x)"));
    }
    let count = polynomial.coefficients(variable(call, &polynomial, 1)?)?.len();
    count
        .checked_sub(1)
        .map(Value::from)
        .ok_or_else(|| call.args[0].is_not("a polynomial with a term"))
}

fn indets(call: &mut Call<'_>) -> Outcome {
    let mut all = std::collections::BTreeSet::new();
    call.args[0].for_each_scalar(&mut |x| all.extend(unknowns(x)));
    Value::set(all.into_iter().map(|symbol| Ok(Expr::from(symbol).into())))
}

fn extreme(call: &mut Call<'_>, is_max: bool) -> Outcome {
    let mut items = call.args.iter().flat_map(Value::one_or_many);
    let first = items.next().ok_or_else(|| call.args[0].is_not("a number"))?.scalar()?;
    let best = items.try_fold(first, |best, item| {
        let item = item.scalar()?;
        Outcome::Ok(if crate::values::order(&item, &best)?.is_gt() == is_max { item } else { best })
    });
    best.map(Value::from)
}

fn floor(x: &Expr) -> Outcome<Expr> {
    // A double is off by less than 1 at this size, and the exact order corrects it.
    let is_small = *x > (-1).into() && *x < 1.into();
    let near = if is_small { 0.0 } else { floats::to_double(x)? };
    if near.abs() > 1e15 {
        return Err(crate::limits::too_many("digits before the point", 15));
    }
    let near = Expr::from(near.round() as i64);
    Ok(if crate::values::order(x, &near)?.is_lt() { near - Expr::from(1) } else { near })
}

fn factorial(call: &mut Call<'_>) -> Outcome {
    let count = call.args[0].count("factors", 50_000)? as i64;
    Ok((1..=count).map(Expr::from).product::<Expr>().into())
}
