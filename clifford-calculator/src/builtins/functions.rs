//! Bases, parts, random elements, inverses and exponentials.

use clifford_core::symbolic::Expr;
use clifford_core::{Algebra, Blade, Error, Form, Multivector, Random};

use crate::evaluation::{Call, Section, Topic, indexed, plain};
use crate::limits::abandonable;
use crate::mistake::Mistake;
use crate::values::imaginary;
use crate::values::{Outcome, Precision, Value};

/// All of Cl(9,9).
const MAX_BASIS_GENERATORS: usize = 18;
/// Work in floats goes on after it is abandoned, so it must not be long.
pub const MAX_FLOAT_GENERATORS: usize = 10;

pub static SECTION: Section = Section { title: "Multivectors", topics: &[
Topic::new(&[plain("cbasis", 1..=2, cbasis)],
"cbasis(n)    cbasis(n, grade)    cbasis(n, even)    cbasis(n, odd)
            The Grassmann basis of n generators, or a part of it. Id is the unit.
            > cbasis(2), cbasis(3, even);
            [Id, e1, e2, e1we2], [Id, e1we2, e1we3, e2we3]").words("Id"),
Topic::new(&[plain("scalarpart", 1..=1, |call| Ok(call.args[0].multivector()?.scalar_part().into())), plain("vectorpart", 2..=2, vectorpart), plain("coeff", 2..=2, coeff)],
"scalarpart(a)    vectorpart(a, grade)    coeff(a, monomial)
            The coefficient of Id, the terms of one grade, and the coefficient of a monomial.
            > a := 3 + x*e1 + y*e12: scalarpart(a), vectorpart(a, 1), coeff(a, e21);
            3, x*e1, -y"),
Topic::new(&[indexed("cinv", 1..=2, cinv)],
"cinv(a)    cinv(a, K)
            The inverse for the Clifford product.
            > B := matrix([[1, 2], [5, 3]]): cinv(e1we2);
            -3/7*Id + 1/7*e1we2"),
Topic::new(&[indexed("exp", 1..=1, exp), indexed("cexp", 1..=1, exp)],
"exp(a)    exp[K](a)
            The exponential for the Clifford product: exact if a is nilpotent, and otherwise in floats.
            > B := diag(-1, -1, -1, 0): exp(t*e1we4);
            Id + t*e1we4"),
Topic::new(&[plain("rd_clibasmon", 0..=1, |call| random(call, |random, dim| Ok(random.blade(dim)?.into()))), plain("rd_climon", 0..=1, |call| {
        random(call, |random, dim| Ok(random.monomial::<Expr>(dim)?.into()))
    }), plain("rd_clipolynom", 0..=2, rd_clipolynom), plain("randomize", 1..=1, randomize)],
"rd_clibasmon(n)    rd_climon(n)    rd_clipolynom(n)    rd_clipolynom(n, terms)    randomize(seed)
            A random monomial, a multiple of one, and a sum. With no n it is dim_V, the size of B, or 9.
            > randomize(7): a := rd_clipolynom(4): randomize(7): evalb(a = rd_clipolynom(4));
            true"),
] };

fn cbasis(call: &mut Call<'_>) -> Outcome {
    let blades = Blade::all(call.args[0].count("generators for a basis", MAX_BASIS_GENERATORS)?);
    match call.args.get(1) {
        None => Value::list_of(blades),
        Some(parity) if parity.as_name().is_some() => {
            let parity = parity.choice(&["even", "odd"])?;
            Value::list_of(blades.filter(|blade| blade.grade() % 2 == parity))
        }
        Some(grade) => {
            let grade = grade.count("grades", Blade::MAX_GENERATORS)?;
            Value::list_of(blades.filter(|blade| blade.grade() == grade))
        }
    }
}

fn vectorpart(call: &mut Call<'_>) -> Outcome {
    let grade = call.args[1].count("grades", Blade::MAX_GENERATORS)?;
    Ok(call.args[0].multivector()?.grade_part(grade).into())
}

fn coeff(call: &mut Call<'_>) -> Outcome {
    let (x, monomial) = (call.args[0].multivector()?, call.args[1].multivector()?);
    let is_monomial = matches!(call.args[1], Value::Element(_)) && monomial.terms().len() == 1;
    let term = monomial.terms().next().filter(|_| is_monomial);
    let (wanted, factor) = term.ok_or_else(|| call.args[1].is_not("a monomial"))?;
    let found = x.terms().find(|term| term.0 == wanted).map(|term| term.1.clone());
    Ok(found.unwrap_or_default().checked_div(factor)?.into())
}

fn cinv(call: &mut Call<'_>) -> Outcome {
    let x = call.args[0].multivector()?;
    Ok(call.form(1)?.apply([&x], |algebra, [x]| algebra.inverse(x))?.into())
}

/// The nearest floats, if there are no symbols.
pub fn to_floats(x: &Multivector<Expr>) -> Outcome<Multivector<f64>> {
    x.terms().map(|(blade, value)| Ok((blade, to_float(value)?))).collect()
}

pub fn to_float(x: &Expr) -> Outcome<f64> {
    match (x.to_f64(), x.symbols().first()) {
        (Some(float), _) if float.is_normal() || *x == 0.into() => Ok(float),
        (_, Some(symbol)) if symbol.name() == imaginary::UNIT => Err(imaginary::not_real()),
        (_, Some(symbol)) => {
            Err(Mistake::new(format!("this needs numbers, but `{symbol}` has no value")))
        }
        _ => Err(out_of_range()),
    }
}

fn out_of_range() -> Mistake {
    Mistake::new("a number is out of the range of floats; the limits are 1E-308 and 1E308")
}

/// The decimal that `float` prints as.
pub fn from_float(call: &mut Call<'_>, float: f64) -> Outcome<Expr> {
    call.evaluator.meet(Precision::Float);
    float.is_finite().then(|| format!("{float:e}").parse().ok()).flatten().ok_or_else(out_of_range)
}

fn exp(call: &mut Call<'_>) -> Outcome {
    let (x, form) = (call.args[0].multivector()?, call.form(1)?);
    let mut mistake = None;
    let power = form.apply([&x], |algebra, [x]| match algebra.exp_nilpotent(x) {
        Err(Error::NotNilpotent) => float_exp(call, algebra.form(), x).map_err(|reason| {
            mistake =
                Some(reason.help("`exp` is exact for nilpotent elements, and else uses floats"));
            Error::NotNilpotent
        }),
        exact => exact,
    });
    let power = power.map_err(|error| mistake.unwrap_or(error.into()))?;
    Ok(if let Value::Scalar(_) = call.args[0] { power.scalar_part().into() } else { power.into() })
}

fn float_exp(
    call: &mut Call<'_>,
    form: &Form<Expr>,
    x: &Multivector<Expr>,
) -> Outcome<Multivector<Expr>> {
    let (dim, limit) = (form.dim(), MAX_FLOAT_GENERATORS);
    if dim > limit {
        return Err(Error::TooManyGenerators { dim, limit }.into());
    }
    let row =
        |i| (0..dim).filter_map(|j| form.get(i, j)).map(to_float).collect::<Outcome<Vec<_>>>();
    let form = Form::from_rows((0..dim).map(row).collect::<Outcome<Vec<_>>>()?)?;
    let x = to_floats(x)?;
    let power = abandonable(move || Algebra::new(form).exp(&x))??;
    power.into_iter().map(|(blade, value)| Ok((blade, from_float(call, value)?))).collect()
}

pub fn evalf(call: &mut Call<'_>) -> Outcome {
    let (x, call) = (&call.args[0], std::cell::RefCell::new(call));
    x.map_coefficients(&|x| from_float(&mut call.borrow_mut(), to_float(x)?))
}

/// The number of generators is the first argument, or `dim_V`, or the size of `B`, or else 9.
fn random(call: &mut Call<'_>, draw: impl Fn(&mut Random, usize) -> Outcome) -> Outcome {
    let given = call.args.first().cloned().or(call.evaluator.variable("dim_V")?);
    let form = call.evaluator.variable("B")?;
    let dim = match (given.filter(|dim| dim.as_name() != Some("dim_V")), form) {
        (Some(dim), _) => dim.count("generators", Blade::MAX_GENERATORS)?,
        (_, Some(Value::Matrix(form))) => form.shape().0,
        _ => 9,
    };
    draw(&mut call.evaluator.state.random, dim)
}

fn rd_clipolynom(call: &mut Call<'_>) -> Outcome {
    let terms = call.args.get(1).map_or(Ok(4), |terms| terms.count("terms", Random::MAX_TERMS))?;
    random(call, |random, dim| Ok(random.polynomial::<Expr>(dim, terms)?.into()))
}

fn randomize(call: &mut Call<'_>) -> Outcome {
    call.evaluator.state.random = Random::new(call.args[0].integer()? as u64);
    Ok(call.args[0].clone())
}
