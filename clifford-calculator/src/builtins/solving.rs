//! The most general solution of polynomial conditions, and simplifying by them.

use std::collections::BTreeMap;

use clifford_core::symbolic::{Expr, Families, Family, Relations, Symbol};
use clifford_core::{Algebra, Blade, Error, Multivector};

use super::scalars::unknowns;
use crate::evaluation::{Call, MANY, Section, Topic, plain};
use crate::mistake::Mistake;
use crate::output::line;
use crate::values::{Outcome, Value, arithmetic};

pub static SECTION: Section = Section {
    title: "Solving",
    topics: &[
        Topic::new(
            &[plain("clisolve", 2..=2, clisolve), plain("solve", 1..=2, solve)],
            "clisolve(condition, x)    clisolve([conditions], [unknowns])    solve(conditions, unknowns)
            The list of the most general x, or sets of equations, that meet polynomial conditions. solve gives a sequence.
            An x with conditions left is the pair [x, {conditions}]. A warning names the special values of other names.
            > B := diag(1, 1): x := a*Id + b*e1 + c*e2 + d*e12: clisolve(x &c e1 = e1 &c x, x);
            [a*Id + b*e1]
            > v := a*e1 + b*e2: clisolve(v &c v = 1, v), solve({a*b = 2, a = 1}, {a, b});
            [[a*e1 + b*e2, {a^2 + b^2 = 1}]], {a = 1, b = 2}",
        ),
        Topic::new(
            &[plain("simplify", 1..=MANY, simplify)],
            "simplify(value)    simplify(value, {relations})
            Values are always expanded and in lowest terms. Polynomial side relations reduce them further.
            > simplify((x^2 - 1)/(x + 1)*e1 + e1), simplify((c^2 + s^2)^2*e1, {c^2 + s^2 = 1});
            x*e1, e1",
        ),
    ],
};

/// The coefficients that a condition says are zero.
pub fn zeros(condition: &Value) -> Outcome<Vec<Expr>> {
    let all = |items: &[Value]| Ok(items.iter().map(zeros).collect::<Outcome<Vec<_>>>()?.concat());
    match (condition, condition.sides()) {
        (_, Ok((left, right))) => zeros(&arithmetic::add(left, &arithmetic::negate(right)?)?),
        (Value::Tensor(x), _) => Ok(x.terms.terms().map(|term| term.1.clone()).collect()),
        (Value::Matrix(matrix), _) => all(matrix.entries()),
        (Value::Group(..), _) => all(condition.collection()?),
        _ => Ok(condition.multivector()?.terms().map(|term| term.1.clone()).collect()),
    }
}

fn simplify(call: &mut Call<'_>) -> Outcome {
    // Maple's options, such as `trig`, choose among rules that always apply here.
    const OPTIONS: [&str; 6] = ["trig", "radical", "sqrt", "power", "exp", "size"];
    let (options, relations): (Vec<_>, Vec<_>) =
        call.args[1..].iter().partition(|x| x.as_name().is_some());
    options.into_iter().try_for_each(|option| option.choice(&OPTIONS).map(drop))?;
    let Some(relations) = relations.first() else { return Ok(call.args[0].clone()) };
    let relations = Relations::new(&zeros(relations)?)?;
    call.args[0].map_coefficients(&|x| Ok(relations.reduce(x)?))
}

/// `zero = 0`, with its constant term on the right.
fn equation(zero: &Expr) -> Outcome {
    let names = Vec::from_iter(unknowns(zero));
    let at_origin = zero.substitute(|symbol| names.contains(&symbol).then(Expr::default));
    let is_polynomial = names.iter().all(|&name| zero.coefficients(name).is_ok());
    let constant = at_origin.ok().filter(|_| is_polynomial).unwrap_or_default();
    Value::equation((zero - &constant).into(), (-constant).into())
}

/// The [`zeros`], and one more that holds the conditions of the terms which cancel between the sides.
fn system(condition: &Value) -> Outcome<Vec<Expr>> {
    let (mut all, mut cancelled) = (zeros(condition)?, Expr::default());
    condition.for_each_scalar(&mut |x| {
        if x.has_conditions() {
            cancelled += x * Expr::default();
        }
    });
    all.extend(cancelled.has_conditions().then_some(cancelled));
    Ok(all)
}

fn families(call: &mut Call<'_>, zeros: &[Expr], names: &[Symbol]) -> Outcome<Vec<Family>> {
    let found = Families::of(zeros, names)?;
    let text = |zero| line(call.evaluator.spelling(), &equation(zero)?);
    let mut cases = found
        .special
        .iter()
        .filter(|x| x.term_count() <= 12)
        .map(text)
        .collect::<Outcome<Vec<_>>>()?;
    cases.retain(|case| case.len() <= 70);
    cases.truncate(4);
    match found.special.len() - cases.len() {
        0 => {}
        1 => cases.push("one long formula is zero".into()),
        more => cases.push(format!("one of {more} further formulas is zero")),
    }
    if !cases.is_empty() {
        call.evaluator.warn(format!("the solutions may differ where {}", cases.join(", or ")))?;
    }
    if found.omits_complex {
        call.evaluator.warn("the unknowns are taken as real, so complex solutions are left out")?;
    }
    Ok(found.families)
}

fn value_of(family: &Family, name: Symbol) -> Expr {
    let known = family.values.iter().find(|value| value.0 == name);
    known.map_or_else(|| name.into(), |value| value.1.clone())
}

fn as_set(family: &Family, names: &[Symbol]) -> Outcome {
    let value = |&x: &Symbol| Value::equation(Expr::from(x).into(), value_of(family, x).into());
    Value::set(names.iter().map(value).chain(family.conditions.iter().map(equation)))
}

fn names(value: &Value) -> Outcome<Vec<Symbol>> {
    let mut names = Vec::new();
    for item in value.one_or_many() {
        let name = item.unknown()?;
        names.extend((!names.contains(&name)).then_some(name));
    }
    Ok(names)
}

fn solve(call: &mut Call<'_>) -> Outcome {
    let zeros = system(&call.args[0])?;
    let all = || std::collections::BTreeSet::from_iter(zeros.iter().flat_map(unknowns));
    let names = call.args.get(1).map_or_else(|| Ok(Vec::from_iter(all())), names)?;
    let is_bare = names.len() == 1 && call.args.iter().all(|x| x.collection().is_err());
    Value::sequence(families(call, &zeros, &names)?.iter().map(|family| {
        match is_bare && family.conditions.is_empty() {
            true => Ok(value_of(family, names[0]).into()),
            false => as_set(family, &names),
        }
    }))
}

fn clisolve(call: &mut Call<'_>) -> Outcome {
    let zeros = system(&call.args[0])?;
    if call.args[1].collection().is_ok() {
        let names = names(&call.args[1])?;
        return Value::list(families(call, &zeros, &names)?.iter().map(|x| as_set(x, &names)));
    }
    let unknown = call.args[1].numbered()?;
    let names = Vec::from_iter(unknown.terms().filter_map(|term| term.1.to_symbol()));
    let blades: BTreeMap<_, _> = names.iter().copied().zip(unknown.terms().map(|x| x.0)).collect();
    if blades.len() != unknown.terms().len() {
        return Err(Mistake::new(
            "each term of the unknown needs a name of its own as coefficient",
        )
        .help("clisolve(condition, [a, b]) takes the unknown names"));
    }
    let general = linear(&zeros, &blades);
    let is_plain =
        |zero: &Expr| !zero.has_conditions() && unknowns(zero).all(|x| blades.contains_key(&x));
    if zeros.iter().all(is_plain)
        && let Ok(general) = general
    {
        return Value::list_of(general);
    }
    // Only this search heeds the conditions of the equations, and finds the special values.
    let found = families(call, &zeros, &names)?;
    match general {
        Err(Error::NotLinear | Error::DivisionByZero) => {}
        Ok(_) if found.is_empty() => {}
        general => return Value::list_of(general?),
    }
    Value::list(found.iter().map(|family| {
        let x = Value::from(unknown.substitute(|name| Some(value_of(family, name)))?);
        match family.conditions.is_empty() {
            true => Ok(x),
            false => Value::list([Ok(x), Value::set(family.conditions.iter().map(equation))]),
        }
    }))
}

/// The general solution of linear equations for the coefficients of `blades`. The last stay free.
pub fn linear(
    zeros: &[Expr],
    blades: &BTreeMap<Symbol, Blade>,
) -> Result<Option<Multivector<Expr>>, Error> {
    let names: BTreeMap<Blade, Symbol> = blades.iter().map(|(&x, &blade)| (blade, x)).collect();
    let space = Algebra::signature(0, 0, names.keys().map(|x| x.min_dim()).max().unwrap_or(0))?;
    let system: Multivector<Expr> = (0..).map(Blade::from_bits).zip(zeros.to_vec()).collect();
    let solutions = space.solve(blades.values().copied(), |x| {
        Ok([system.substitute(|symbol| blades.get(&symbol).map(|&blade| x.coefficient(blade)))?])
    })?;
    Ok(solutions.map(|solutions| {
        let free = solutions.basis.iter().filter_map(|direction| {
            Some(direction * Expr::from(names[&direction.terms().next_back()?.0]))
        });
        free.sum::<Multivector<Expr>>() + &solutions.particular
    }))
}
