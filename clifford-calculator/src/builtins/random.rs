//! Random elements, for testing a conjecture.

use clifford_core::symbolic::{Expr, Index};
use clifford_core::{Blade, Multivector, Random};

use crate::evaluation::{Call, Section, Topic, plain};
use crate::values::{Element, Outcome, Value, arithmetic};

pub static SECTION: Section = Section {
    title: "Random elements",
    topics: &[Topic::new(
        &[
            plain("rd_clibasmon", 0..=3, |call| random(call, Draw::Basis)),
            plain("rd_climon", 0..=4, |call| random(call, Draw::Multiple)),
            plain("rd_clipolynom", 0..=5, |call| random(call, Draw::Sum)),
            plain("randomize", 1..=1, randomize),
        ],
        "rd_clibasmon(n, grade)    rd_climon(n, grade, size)    rd_clipolynom(n, grade, size, terms)    randomize(seed)
        A random monomial, a multiple of one, and a sum, with these limits; later ones may be left out.
        With no n it is dim_V, the size of B, or 9. rd_clipolynom(n, k) has exactly k terms, of any grade.
        A last argument unordered shuffles the indices.
        > randomize(7): a := rd_clipolynom(4): randomize(7): evalb(a = rd_clipolynom(4));
        true",
    )],
};

#[derive(Clone, Copy, PartialEq)]
enum Draw {
    Basis,
    Multiple,
    Sum,
}

/// The number of generators is the first argument, or `dim_V`, or the size of `B`, or else 9.
fn dimension(call: &mut Call<'_>, given: Option<&Value>) -> Outcome<usize> {
    let given = given.cloned().or(call.evaluator.variable("dim_V")?);
    Ok(match (given.filter(|dim| dim.as_name() != Some("dim_V")), call.evaluator.variable("B")?) {
        (Some(dim), _) => dim.count("generators", Blade::MAX_GENERATORS)?,
        (_, Some(Value::Matrix(form))) => form.shape().0,
        _ => 9,
    })
}

/// From 0 to `bound - 1`.
fn below(random: &mut Random, bound: usize) -> Outcome<usize> {
    Ok((random.blade(Blade::MAX_GENERATORS)?.bits() % bound as u64) as usize)
}

fn shuffled<T>(random: &mut Random, mut items: Vec<T>) -> Outcome<Vec<T>> {
    for k in 1..items.len() {
        items.swap(k, below(random, k + 1)?);
    }
    Ok(items)
}

fn random(call: &mut Call<'_>, kind: Draw) -> Outcome {
    let is_unordered = call.args.last().is_some_and(|last| last.as_name() == Some("unordered"));
    let limits = &call.args[..call.args.len() - usize::from(is_unordered)];
    let dim = dimension(call, limits.first())?;
    let random = &mut call.evaluator.state.random;
    let terms = |count: &Value| count.count("terms", Random::MAX_TERMS);
    let x: Multivector<Expr> = match (kind, limits.get(1..).unwrap_or_default()) {
        (Draw::Basis, []) => Multivector::term(random.blade(dim)?, 1.into()),
        (Draw::Multiple, []) => random.monomial(dim)?,
        (Draw::Sum, []) => random.polynomial(dim, 4)?,
        (Draw::Sum, [count]) => random.polynomial(dim, terms(count)?)?,
        (_, [grade, rest @ ..]) => {
            // This refuses too many generators.
            random.blade(dim)?;
            let grade = grade.count("grades", Blade::MAX_GENERATORS)?.min(dim);
            let size =
                rest.first().map_or(Ok(9), |x| x.count("units in a coefficient", 1 << 30))?;
            let count = if kind == Draw::Sum { rest.get(1).map_or(Ok(4), terms)? } else { 1 };
            let mut chosen = std::collections::BTreeMap::new();
            for _ in 0..count {
                let generators = shuffled(random, Vec::from_iter(0..dim))?;
                let bits = generators[..below(random, grade + 1)?].iter().map(|i| 1u64 << i).sum();
                let draw = below(random, 2 * size.max(1))? as i64 - size.max(1) as i64;
                let factor = if kind == Draw::Basis { 1 } else { draw + i64::from(draw >= 0) };
                chosen.insert(Blade::from_bits(bits), Expr::from(factor));
            }
            chosen.into_iter().collect()
        }
    };
    if !is_unordered {
        return Ok(x.into());
    }
    arithmetic::sum(x.terms().map(|(blade, factor)| {
        let indices = blade.generators().map(|i| Index::Number(i as u32 + 1)).collect();
        arithmetic::scale(&Element::monomial(shuffled(random, indices)?)?, factor)
    }))
}

fn randomize(call: &mut Call<'_>) -> Outcome {
    call.evaluator.state.random = Random::new(call.args[0].integer()? as u64);
    Ok(call.args[0].clone())
}
