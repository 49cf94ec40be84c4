//! `type`: what kind of value this is, and what properties it has.

use clifford_core::structure::{self, Octonions, Quaternion};
use clifford_core::symbolic::{Expr, IndexedMultivector};
use clifford_core::{Algebra, Error, Multivector};

use super::division_algebras::octonions;
use crate::evaluation::{Call, MANY, Section, Topic, indexed};
use crate::mistake::Mistake;
use crate::values::Matrix;
use crate::values::imaginary;
use crate::values::{Outcome, Value};

pub static SECTION: Section = Section { title: "Types", topics: &[
Topic::new(&[indexed("type", 2..=2, has_type)],
"type(a, idempotent)    type(a, primitiveidemp)    type(a, nilpotent)    type(list, Fano_triples)
            Whether a has the property.
            > B := diag(1, -1): type((Id + e1)/2, primitiveidemp), type(e1 + e2, nilpotent);
            true, true").words("idempotent primitiveidemp nilpotent"),
Topic::new(&[],
"type(a, clibasmon)    also cliscalar, climon, clipolynom, cliprod, climatrix, dfmatrix, quaternion, octonion
            A clibasmon is a basis monomial. It is a climon, a multiple of one, and that is a clipolynom.
            A cliprod is written with &C. A climatrix has a multivector among its entries, and a dfmatrix has pairs.
            > type(e21, clibasmon), type(2*e1, clibasmon), type(2*e1, climon), type(diag(1, e1), climatrix);
            true, false, true, true").words("cliscalar clibasmon climon clipolynom climatrix dfmatrix"),
] };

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
    if let Some(test) = call.args[1].as_name().and_then(super::graded::type_test) {
        return Ok(test(&call.args[0]).into());
    }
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
