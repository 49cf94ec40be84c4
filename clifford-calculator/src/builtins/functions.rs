//! Bases, parts and inverses.

use clifford_core::Blade;
use clifford_core::symbolic::Expr;

use crate::evaluation::{Call, Section, Topic, indexed, plain};
use crate::values::{Outcome, Value};

/// All of Cl(9,9).
const MAX_BASIS_GENERATORS: usize = 18;

pub static SECTION: Section = Section { title: "Multivectors", topics: &[
Topic::new(&[plain("cbasis", 1..=2, cbasis)],
"cbasis(n)    cbasis(n, grade)    cbasis(n, even)    cbasis(n, odd)
            The Grassmann basis of n generators, or a part of it. Id is the unit.
            > cbasis(2), cbasis(3, even);
            [Id, e1, e2, e1we2], [Id, e1we2, e1we3, e2we3]").words("Id"),
Topic::new(&[plain("scalarpart", 1..=1, |call| Ok(call.args[0].multivector()?.scalar_part().into())), plain("vectorpart", 2..=2, vectorpart), plain("coeff", 2..=3, coeff)],
"scalarpart(a)    vectorpart(a, grade)    coeff(a, monomial)    coeff(a, x, n)
            The coefficient of Id, the terms of one grade, and the coefficient of a monomial or of the power of a name.
            > a := 3 + x*e1 + y*e12: scalarpart(a), vectorpart(a, 1), coeff(a, e21);
            3, x*e1, -y"),
Topic::new(&[indexed("cinv", 1..=2, cinv)],
"cinv(a)    cinv(a, K)
            The inverse for the Clifford product.
            > B := matrix([[1, 2], [5, 3]]): cinv(e1we2);
            -3/7*Id + 1/7*e1we2"),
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
    if call.args.len() == 3 || call.args[1].as_symbol().is_some() {
        let name = call.args[1].unknown()?;
        let power =
            call.args.get(2).map_or(Ok(1), |n| n.count("factors", Expr::MAX_DEGREE as usize))?;
        let part = |x: &Expr| Ok(x.coefficients(name)?.into_iter().nth(power).unwrap_or_default());
        return call.args[0].map_coefficients(&part);
    }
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
