//! Bases, parts, random elements and inverses.

use clifford_core::symbolic::Expr;
use clifford_core::{Blade, Random};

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
    if call.args.len() == 3 || call.args[1].as_symbol().is_some() {
        let name = call.args[1].unknown()?;
        let power = call.args.get(2).map_or(Ok(1), |n| n.count("factors", Expr::MAX_DEGREE as usize))?;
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
