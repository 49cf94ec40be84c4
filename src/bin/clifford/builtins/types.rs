//! `type`: what kind of value this is, and what properties it has.

use clifford_core::structure::{self, Octonions, Quaternion};
use clifford_core::symbolic::{Expr, IndexedMultivector};
use clifford_core::{Algebra, Error, Multivector};

use super::division_algebras::octonions;
use super::{Builtin, Call, MANY, indexed};
use crate::imaginary;
use crate::matrix::Matrix;
use crate::mistake::Mistake;
use crate::value::{Outcome, Value};

pub static ALL: &[Builtin] = &[indexed("type", 2..=2, has_type)];

type Test = fn(&mut Call<'_>, &Value) -> Outcome<bool>;

const TYPES: [(&str, Test); 13] = [
    ("idempotent", |call, x| holds(call, x, structure::is_idempotent)),
    ("nilpotent", |call, x| holds(call, x, structure::is_nilpotent)),
    ("primitiveidemp", is_primitive),
    ("cliscalar", |_, x| Ok(matches!(x, Value::Scalar(_)))),
    ("clibasmon", |_, x| Ok(is_basis_monomial(x))),
    ("climon", |_, x| Ok(matches!(x, Value::Element(x) if x.value.terms().len() == 1))),
    ("clipolynom", |_, x| Ok(matches!(x, Value::Element(_)))),
    ("cliprod", |_, x| Ok(matches!(x, Value::Element(x) if x.style.clifford.is_some()))),
    ("climatrix", |_, x| Ok(x.matrix().is_ok_and(is_clifford_matrix))),
    ("dfmatrix", |_, x| {
        Ok(x.matrix().and_then(Matrix::to_spinor).is_ok_and(|m| m.parts().len() == 2))
    }),
    ("quaternion", |_, x| Ok(x.numbered().is_ok_and(|x| Quaternion::try_from(x).is_ok()))),
    ("octonion", |_, x| Ok(x.numbered().is_ok_and(|x| Octonions::default().conjugate(&x).is_ok()))),
    ("Fano_triples", |_, x| Ok(octonions(x).is_ok())),
];

fn has_type(call: &mut Call<'_>) -> Outcome {
    let (x, wanted) = (&call.args[0], call.args[1].choice(&TYPES.map(|kind| kind.0))?);
    TYPES[wanted].1(call, x).map(Value::Boolean)
}

/// `e21` is one, though its sorted term has the coefficient -1.
fn is_basis_monomial(x: &Value) -> bool {
    let Value::Element(x) = x else { return false };
    x.value.terms().next().is_some_and(|(sorted, _)| {
        let order = x.style.orders.get(&sorted).unwrap_or(&sorted);
        IndexedMultivector::monomial(order.iter().copied()).as_ref() == Ok(&x.value)
    })
}

fn is_clifford_matrix(matrix: &Matrix) -> bool {
    let entries = || matrix.entries().iter();
    entries().all(|x| x.multivector().is_ok()) && entries().any(|x| matches!(x, Value::Element(_)))
}

fn check_real(call: &mut Call<'_>, x: &Value) -> Outcome<()> {
    imaginary::refuse([x, &call.form_value(MANY, "B")?])
        .map_err(|mistake| mistake.help("evalb(f &c f = f) tests a complex idempotent"))
}

type Property = fn(&Algebra<Expr>, &Multivector<Expr>) -> Result<bool, Error>;

fn holds(call: &mut Call<'_>, x: &Value, property: Property) -> Outcome<bool> {
    check_real(call, x)?;
    let mut holds = false;
    call.form(MANY)?.apply([&x.multivector()?], |algebra, [x]| {
        holds = property(&algebra, x)?;
        Ok(Multivector::zero())
    })?;
    Ok(holds)
}

/// Unlike the other properties, this depends on the generators that `x` does not use.
fn is_primitive(call: &mut Call<'_>, x: &Value) -> Outcome<bool> {
    check_real(call, x)?;
    let help = |mistake: Mistake| mistake.help("primitivity needs `B` to be a matrix of numbers");
    let form = call.form_value(MANY, "B")?.matrix().map_err(help)?.to_form()?;
    Ok(structure::is_primitive(&Algebra::new(form), &x.numbered()?)?)
}
