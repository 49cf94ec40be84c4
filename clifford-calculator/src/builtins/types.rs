//! `type`: what kind of value this is, and what properties it has.

use clifford_core::structure::{self, Octonions, Quaternion};
use clifford_core::symbolic::{Expr, IndexedMultivector, Symmetry};
use clifford_core::{Algebra, Error, Multivector};

use super::division_algebras::octonions;
use super::ideals::{algebra, elements, square_over};
use crate::evaluation::{Call, MANY, Section, Topic, indexed};
use crate::mistake::Mistake;
use crate::values::Matrix;
use crate::values::arithmetic::negate;
use crate::values::{Group, Outcome, Value, forms, same};

pub static SECTION: Section = Section { title: "Types", topics: &[
Topic::new(&[indexed("type", 2..=2, has_type)],
"type(a, idempotent)    type(a, primitiveidemp)    type(a, nilpotent)    type(list, Fano_triples)
            Whether a has the property. type([a, K], idempotent) and type([a, K], nilpotent) use the form K.
            > B := diag(1, -1): type((Id + e1)/2, primitiveidemp), type(e1 + e2, nilpotent);
            true, true").words("idempotent primitiveidemp nilpotent"),
Topic::new(&[],
"type(a, clibasmon)    also cliscalar, climon, clipolynom, cliprod, climatrix, dfmatrix, quaternion, octonion
            A clibasmon is a basis monomial. It is a climon, a multiple of one, and that is a clipolynom.
            A cliprod is written with &C. A climatrix has a multivector among its entries, and a dfmatrix has pairs.
            > type(e21, clibasmon), type(2*e1, clibasmon), type(2*e1, climon), type(diag(1, e1), climatrix);
            true, false, true, true").words("cliscalar clibasmon climon clipolynom climatrix dfmatrix"),
Topic::new(&[],
"type(a, evenelement)    also oddelement, symmatrix, antisymmatrix, diagmatrix, fieldelement, gencomplex, genquaternion
            A fieldelement squares to f or -f, for the idempotent named f. The monomials of the last two are complex or quaternion units.
            A list is a purequatbasis if it has three such units, and a genquatbasis if it has their idempotent too.
            > B := diag(-1, -1): type(2 + e1, gencomplex), type(e1 + e2, gencomplex), type([e1, e2, e12], purequatbasis);
            true, false, true").words("evenelement oddelement symmatrix antisymmatrix diagmatrix fieldelement gencomplex genquaternion purequatbasis genquatbasis"),
Topic::new(&[],
"type(x, integer)    also posint, nonnegint, even, odd, numeric, rational, float, constant, scalartype, algebraic, anything,
            name, symbol, indexed, string, boolean, list, set, equation, matrix, array, table and procedure. A set of types means any of them.
            > type(-3, odd), type(Pi, numeric), type([], {list, set});
            true, false, true").words("integer numeric scalartype"),
] };

type Test = fn(&mut Call<'_>, &Value) -> Outcome<bool>;

const TYPES: &[(&str, Test)] = &[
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
    ("evenelement", |_, x| Ok(x.multivector().is_ok_and(|x| (x.involute() - x).is_zero()))),
    ("oddelement", |_, x| Ok(x.multivector().is_ok_and(|x| (x.involute() + x).is_zero()))),
    ("symmatrix", |_, x| Ok(entries_fit(x, |_, a, b| a == b))),
    ("antisymmatrix", |_, x| Ok(entries_fit(x, |_, a, b| negate(a).is_ok_and(|a| a == *b)))),
    ("diagmatrix", |_, x| Ok(entries_fit(x, |on_diagonal, a, _| on_diagonal || *a == 0i64.into()))),
    ("fieldelement", is_field_element),
    ("gencomplex", |call, x| spans_division_ring(call, x, 1)),
    ("genquaternion", |call, x| spans_division_ring(call, x, 3)),
    ("genquatbasis", is_quaternion_basis),
    ("purequatbasis", |call, x| {
        let Ok(units) = elements(x) else { return Ok(false) };
        Ok(units.len() == 3 && are_units(&algebra(call)?, &units, &Multivector::scalar(1.into()))?)
    }),
    ("scalartype", |_, x| Ok(matches!(x, Value::Scalar(_)) && x.as_name().is_none())),
    ("anything", |_, _| Ok(true)),
    ("algebraic", |_, x| Ok(x.tensor().is_ok() || x.multivector().is_ok())),
    ("constant", |_, x| Ok(matches!(x, Value::Scalar(x) if x.is_constant()))),
    ("numeric", |_, x| Ok(matches!(x, Value::Scalar(x) if x.is_number()))),
    ("rational", |_, x| {
        Ok(matches!(x, Value::Scalar(x) if x.is_number() && x.precision().is_none()))
    }),
    ("float", |_, x| Ok(matches!(x, Value::Scalar(x) if x.is_number() && x.precision().is_some()))),
    ("integer", |_, x| Ok(integer(x).is_some())),
    ("posint", |_, x| Ok(integer(x).is_some_and(|x| x > 0.into()))),
    ("nonnegint", |_, x| Ok(integer(x).is_some_and(|x| x >= 0.into()))),
    ("even", |_, x| Ok(integer(x).is_some_and(is_even))),
    ("odd", |_, x| Ok(integer(x).is_some_and(|x| !is_even(x)))),
    ("name", |_, x| Ok(x.as_symbol().is_some() || x.as_name().is_some())),
    ("symbol", |_, x| Ok(x.as_name().is_some())),
    ("indexed", |_, x| Ok(x.as_symbol().is_some_and(|x| !x.indices().is_empty()))),
    ("string", |_, x| Ok(matches!(x, Value::String(_)))),
    ("boolean", |_, x| Ok(matches!(x, Value::Boolean(_)))),
    ("list", |_, x| Ok(x.items().is_ok())),
    ("set", |_, x| Ok(matches!(x, Value::Group(Group::Set, _)))),
    ("equation", |_, x| Ok(x.sides().is_ok())),
    ("matrix", |_, x| Ok(x.matrix().is_ok())),
    ("array", |_, x| Ok(x.matrix().is_ok())),
    ("table", |_, x| Ok(matches!(x, Value::Table(_)))),
    ("procedure", |call, x| Ok(call.evaluator.is_function(x))),
];

fn integer(x: &Value) -> Option<Expr> {
    x.whole_number().ok().filter(|_| matches!(x, Value::Scalar(x) if x.precision().is_none()))
}

fn is_even(x: Expr) -> bool {
    (x / Expr::from(2)).denominator().to_i64() == Some(1)
}

/// Whether each entry of a square matrix fits, given whether it is on the diagonal, and its mirror.
fn entries_fit(x: &Value, fits: fn(bool, &Value, &Value) -> bool) -> bool {
    let Ok((matrix, size)) = x.matrix().and_then(|x| Ok((x, x.size()?))) else { return false };
    (0..size).all(|i| (0..size).all(|j| fits(i == j, matrix.at(i, j), matrix.at(j, i))))
}

/// As in CLIFFORD, the idempotent is the value of `f`.
fn is_field_element(call: &mut Call<'_>, x: &Value) -> Outcome<bool> {
    let f = call.evaluator.global("f")?;
    if !matches!(f, Value::Element(_)) {
        return Err(f.is_not("an idempotent as the value of `f`"));
    }
    let square = square_over(&algebra(call)?, &x.numbered()?, &f.numbered()?)?;
    Ok(matches!(square, Some(x) if Value::from(&x * &x) == 1i64.into()))
}

/// Whether the elements anticommute, and square to minus `one`.
fn are_units(
    algebra: &Algebra<Expr>,
    units: &[Multivector<Expr>],
    one: &Multivector<Expr>,
) -> Outcome<bool> {
    for (k, a) in units.iter().enumerate() {
        let mut fits = (algebra.mul(a, a)? + one).is_zero();
        for b in &units[..k] {
            fits &= (algebra.mul(a, b)? + algebra.mul(b, a)?).is_zero();
        }
        if !fits {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Whether the monomials of `x` are `Id` and at most `count` units of one such ring.
fn spans_division_ring(call: &mut Call<'_>, x: &Value, count: usize) -> Outcome<bool> {
    let (Ok(x), one) = (x.numbered(), Multivector::scalar(Expr::from(1))) else { return Ok(false) };
    let blades = Vec::from_iter(x.terms().map(|term| term.0).filter(|blade| blade.grade() > 0));
    let is_closed = blades.len() < 3 || blades.iter().fold(0, |bits, x| bits ^ x.bits()) == 0;
    let units = Vec::from_iter(blades.iter().map(|&blade| Multivector::term(blade, 1.into())));
    Ok(units.len() <= count && is_closed && are_units(&algebra(call)?, &units, &one)?)
}

fn is_quaternion_basis(call: &mut Call<'_>, x: &Value) -> Outcome<bool> {
    let Some(mut units) = elements(x).ok().filter(|all| all.len() == 4) else { return Ok(false) };
    let algebra = algebra(call)?;
    let is_one =
        |x: &Multivector<Expr>| !x.is_zero() && structure::is_idempotent(&algebra, x) == Ok(true);
    let Some(place) = units.iter().position(is_one) else { return Ok(false) };
    let one = units.remove(place);
    let product = algebra.product(&units)?;
    Ok(are_units(&algebra, &units, &one)? && (same(&product, &one) || same(&product, &-one)))
}

fn has_type(call: &mut Call<'_>) -> Outcome {
    let x = &call.args[0];
    for kind in call.args[1].one_or_many() {
        let fits = match kind.as_name().and_then(super::graded::type_test) {
            Some(test) => test(x),
            None => TYPES[kind.choice(&Vec::from_iter(TYPES.iter().map(|x| x.0)))?].1(call, x)?,
        };
        if fits {
            return Ok(true.into());
        }
    }
    Ok(false.into())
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

type Property = fn(&Algebra<Expr>, &Multivector<Expr>) -> Result<bool, Error>;

fn holds(call: &mut Call<'_>, x: &Value, property: Property) -> Outcome<bool> {
    let (x, form) = match x.items() {
        Ok([x, form]) => (x, forms::form(form, Symmetry::General)?),
        _ => (x, call.form(MANY)?),
    };
    let mut holds = false;
    form.apply([&x.multivector()?], |algebra, [x]| {
        holds = property(&algebra, x)?;
        Ok(Multivector::zero())
    })?;
    Ok(holds)
}

/// Unlike the other properties, this depends on the generators that `x` does not use.
fn is_primitive(call: &mut Call<'_>, x: &Value) -> Outcome<bool> {
    if x.numbered()?
        .terms()
        .any(|term| term.1.conjugate().and_then(|x| x.equals(term.1)) != Ok(true))
    {
        return Err(Mistake::new(
            "primitivity is tested in the real algebra, but `I` is the imaginary unit",
        ));
    }
    let help = |mistake: Mistake| mistake.help("primitivity needs `B` to be a matrix of numbers");
    let form = call.form_value(MANY, "B")?.matrix().map_err(help)?.to_form()?;
    Ok(structure::is_primitive(&Algebra::new(form), &x.numbered()?)?)
}
