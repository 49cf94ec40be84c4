//! Polynomials of a multivector: the minimal one, and the first terms of exponentials.

use clifford_core::Multivector;
use clifford_core::symbolic::{Expr, IndexedForm, IndexedMultivector, Symbol};

use super::products::diagonal;
use super::{powers, scalars};
use crate::evaluation::{Call, MANY, Section, Topic, indexed, plain};
use crate::limits::check_pairs;
use crate::mistake::Mistake;
use crate::values::{Outcome, Value};

const MAX_ORDER: usize = 10_000;

pub static SECTION: Section = Section {
    title: "Polynomials of a multivector",
    topics: &[
        Topic::new(
            &[indexed("climinpoly", 1..=3, climinpoly), indexed("subs_clipolynom", 2..=3, substitute)],
            "climinpoly(a)    climinpoly(a, powers)    subs_clipolynom(a, polynomial)
            The minimal polynomial in x, with the list of the independent powers if asked, and a polynomial's value at a.
            > B := diag(1, 1): climinpoly(3 + e12), subs_clipolynom(3 + e12, x^2 - 6*x);
            x^2 - 6*x + 10, -10*Id",
        ),
        Topic::new(
            &[
                indexed("cexp", 1..=3, clifford_series),
                indexed("sexp", 2..=3, clifford_series),
                indexed("cexpQ", 2..=3, |call| series(&diagonal(call.form(2)?), call)),
                plain("wexp", 2..=2, |call| series(&IndexedForm::from_fn(|_, _| Ok(0.into())), call)),
            ],
            "cexp(a, n)    cexp(a, n, K)    sexp(a, n)    cexpQ(a, n)    wexp(a, n)
            The exponential series up to the power n, for cmul, cmul again, cmulQ and the wedge. cexp(a) is exp(a).
            > B := diag(1, 1): cexp(t*e12, 2), wexp(2 + e1, 2);
            (-1/2*t^2 + 1)*Id + t*e1we2, 5*Id + 3*e1",
        ),
    ],
};

fn climinpoly(call: &mut Call<'_>) -> Outcome {
    let options = call.args[1..].iter().map(|option| option.choice(&["powers", "horner"]));
    let with_powers = options.collect::<Outcome<Vec<_>>>()?.contains(&0);
    let (a, form) = (call.args[0].multivector()?, call.form(MANY)?);
    let mut coefficients = Vec::new();
    form.apply([&a], |algebra, [a]| {
        coefficients = algebra.minimal_polynomial(a)?;
        Ok(Multivector::zero())
    })?;
    let x = Symbol::new("x")?;
    if coefficients.iter().any(|value| value.symbols().contains(&x)) {
        return Err(Mistake::new("the polynomial is in `x`, so the element cannot hold that name"));
    }
    let polynomial =
        coefficients.iter().rfold(Expr::from(0), |sum, next| sum * Expr::from(x) + next);
    if !with_powers {
        return Ok(polynomial.into());
    }
    let mut powers = vec![IndexedMultivector::from(Expr::from(1))];
    for k in 0..coefficients.len() - 2 {
        powers.push(form.mul(&powers[k], &a)?);
    }
    Value::list([Ok(polynomial.into()), Value::list_of(powers)])
}

/// The polynomial with these coefficients, the constant first, at the first argument.
fn horner(
    form: &IndexedForm,
    call: &Call<'_>,
    coefficients: &[Expr],
) -> Outcome<IndexedMultivector> {
    let a = call.args[0].multivector()?;
    coefficients.iter().try_rfold(IndexedMultivector::zero(), |sum, next| {
        check_pairs(&sum, &a)?;
        Ok(form.mul(&sum, &a)? + IndexedMultivector::from(next.clone()))
    })
}

fn substitute(call: &mut Call<'_>) -> Outcome {
    call.args.get(2).map(|option| option.choice(&["horner"])).transpose()?;
    let polynomial = call.args[1].scalar()?;
    let coefficients = polynomial.coefficients(scalars::variable(call, &polynomial, MANY)?)?;
    Ok(horner(&call.form(MANY)?, call, &coefficients)?.into())
}

fn clifford_series(call: &mut Call<'_>) -> Outcome {
    if call.args.len() == 1 { powers::exp(call) } else { series(&call.form(2)?, call) }
}

fn series(form: &IndexedForm, call: &mut Call<'_>) -> Outcome {
    let mut coefficients = vec![Expr::from(1)];
    for k in 0..call.args[1].count("terms of a series", MAX_ORDER)? {
        coefficients.push(&coefficients[k] / Expr::from(k as i64 + 1));
    }
    let sum = horner(form, call, &coefficients)?;
    Ok(if let Value::Scalar(_) = call.args[0] { sum.scalar_part().into() } else { sum.into() })
}
