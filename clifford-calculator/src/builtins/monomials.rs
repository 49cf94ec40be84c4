//! Takes multivectors apart into monomials and indices, and extends functions linearly.

use clifford_core::symbolic::{Expr, Index, IndexedMultivector, reorder};

use crate::evaluation::{Call, MANY, Section, Topic, plain};
use crate::values::{Element, Key, Outcome, Value, arithmetic};

pub static SECTION: Section = Section {
    title: "Monomials",
    topics: &[
        Topic::new(
            &[
                plain("cliterms", 1..=1, |call| Value::set(terms(&call.args[0])?.into_iter().map(|x| Ok(x.0)))),
                plain("maxgrade", 1..=1, maxgrade),
                plain("maxindex", 1..=1, maxindex),
                plain("displayid", 1..=1, |call| call.args[0].map_leaves(&with_unit)),
            ],
            "cliterms(a)    maxgrade(a)    maxindex(a)    displayid(a)
            The set of the monomials, the highest grade, the highest index, and a with Id beside its scalar.
            > a := 5 + x*e2we7: cliterms(a), maxgrade(a), maxindex([a, e3]), displayid(5);
            {Id, e2we7}, 2, 7, 5*Id",
        ),
        Topic::new(
            &[plain("extract", 1..=2, extract), plain("makeclibasmon", 1..=1, make), plain("permsign", 1..=1, permsign)],
            "extract(monomial)    extract(monomial, integers)    makeclibasmon(list)    permsign(list)
            The indices as names or as integers, the monomial of such a list, and the sign that sorting it gives.
            > extract(7*e4we2, integers), makeclibasmon([4, k]), permsign([4, 2, 3]);
            [4, 2], e4wek, 1",
        ),
        Topic::new(
            &[plain("bygrade", 2..=2, |call| Ok((weight(&call.args[0])? <= weight(&call.args[1])?).into()))],
            "bygrade(a, b)    sort(list, bygrade)
            Whether a comes first: by its highest grade, the sum of its grades, the number of its terms, and their indices.
            > sort([e23, 5*e3, e12, Id], bygrade);
            [Id, 5*e3, e1we2, e2we3]",
        ),
        Topic::new(
            &[plain("clilinear", 2..=MANY, |call| extend(call, 1, &[])), plain("clibilinear", 3..=MANY, |call| extend(call, 2, &[]))],
            "clilinear(a, f, more...)    clibilinear(a, b, f, more...)
            Extends a function of one monomial, or of two, linearly.
            > clilinear(x*e1 + y*e23, m -> maxgrade(m)*m), clibilinear(2*e1, e1 + e2, wedge);
            x*e1 + 2*y*e2we3, 2*e1we2",
        ),
    ],
};

fn with_unit(x: &Value) -> Outcome {
    if let Value::Element(_) = x { Ok(x.clone()) } else { Ok(x.multivector()?.into()) }
}

/// Each term as the order of its indices that was written, and the coefficient that goes with it.
fn written(x: &Value) -> Outcome<Vec<(Vec<Index>, Expr)>> {
    let term = |(sorted, coefficient): (Vec<Index>, &Expr)| {
        let order = if let Value::Element(x) = x { x.style.orders.get(&sorted) } else { None };
        let order = order.cloned().unwrap_or(sorted);
        let is_odd = reorder(&mut order.clone()) == Some(true);
        (order, if is_odd { -coefficient } else { coefficient.clone() })
    };
    Ok(x.multivector()?.terms().map(term).collect())
}

fn terms(x: &Value) -> Outcome<Vec<(Value, Expr)>> {
    written(x)?.into_iter().map(|(order, x)| Ok((Element::monomial(order)?, x))).collect()
}

fn maxgrade(call: &mut Call<'_>) -> Outcome {
    Ok(call.args[0].multivector()?.terms().map(|term| term.0.len()).max().unwrap_or(0).into())
}

fn maxindex(call: &mut Call<'_>) -> Outcome {
    let mut items = call.args[0].one_or_many().iter();
    items.try_fold(0, |most: usize, x| Ok(most.max(x.numbered()?.min_dim()))).map(Value::from)
}

fn extract(call: &mut Call<'_>) -> Outcome {
    let as_integers = call.args.get(1).map(|option| option.choice(&["integers"])).transpose()?;
    let index = |&index: &Index| match as_integers {
        Some(_) => Value::from(index),
        None => Value::name(&index.to_string()),
    };
    match &written(&call.args[0])?[..] {
        [] => Value::list([]),
        [(order, _)] => Value::list_of(order.iter().map(index)),
        _ => Err(call.args[0].is_not("a monomial")),
    }
}

/// A name such as `` `3` `` is a number here.
fn indices(list: &Value) -> Outcome<Vec<Index>> {
    let number = |x: &Value| x.text().ok()?.parse().ok().map(Index::Number);
    list.items()?.iter().map(|x| number(x).map_or_else(|| x.index(), Ok)).collect()
}

fn make(call: &mut Call<'_>) -> Outcome {
    Element::monomial(indices(&call.args[0])?)
}

fn permsign(call: &mut Call<'_>) -> Outcome {
    let mut order = indices(&call.args[0])?;
    if order.len() > 64 {
        return Err(crate::limits::too_many("indices", 64));
    }
    Ok(reorder(&mut order).map_or(0i64, |is_odd| if is_odd { -1 } else { 1 }).into())
}

fn weight(x: &Value) -> Outcome<impl Ord + use<>> {
    let (terms, monomial) = (written(x)?, |x: &[Index]| IndexedMultivector::monomial(x.to_vec()));
    let is_multiple =
        terms.first().map(|term| monomial(&term.0)).transpose()? != Some(x.multivector()?);
    let orders = Vec::from_iter(terms.into_iter().map(|term| term.0));
    let grades = || orders.iter().map(Vec::len);
    Ok((grades().max(), grades().sum::<usize>(), orders.len(), orders, is_multiple, Key::of(x)))
}

/// The function after the first `count` arguments, on the monomials `chosen` and those to come.
fn extend(call: &mut Call<'_>, count: usize, chosen: &[Value]) -> Outcome {
    if chosen.len() == count {
        return call.evaluator.call(&call.args[count], &[chosen, &call.args[count + 1..]].concat());
    }
    arithmetic::sum(terms(&call.args[chosen.len()])?.into_iter().map(|(monomial, x)| {
        arithmetic::scale(&extend(call, count, &[chosen, &[monomial]].concat())?, &x)
    }))
}
