//! Sequences, lists, sets and tables.

use std::rc::Rc;

use crate::evaluation::{Call, Constant, Evaluator, MANY, Section, Topic, plain, special};
use crate::mistake::Mistake;
use crate::syntax::Node;
use crate::values::{
    Group, Items, Key, Outcome, Scope, Table, Value, arithmetic, firsts, position,
};

pub static SECTION: Section = Section {
    title: "Lists, sets and tables",
    topics: &[
        Topic::new(
            &[special("add", 1..=2, add), special("mul", 1..=2, mul), special("seq", 1..=2, seq)],
            "add(expression, i = first..last)    mul(expression, i = list)    seq(expression, i in set)    x $ n
            The sum, the product and the sequence of the values. A dot or || joins names: x.i is x1 when i is 1.
            > add(x.i * e||i, i = 1..2), [seq(k^2, k = [2, 3])], mul(k, k = 1..4), [1$2, -1$1];
            x1*e1 + x2*e2, [4, 9], 24, [1, 1, -1]",
        )
        .words("$ ||"),
        Topic::new(
            &[plain("map", 2..=MANY, |call| map(call, 1)), plain("map2", 3..=MANY, |call| map(call, 2))],
            "map(f, list, more...)    map2(f, first, list, more...)
            Applies f to each item of a list, set, matrix or equation, with any further arguments.
            > map(wedge, [e1, e2], e1), map2(wedge, e1, [e1, e2]);
            [0, -e1we2], [0, e1we2]",
        ),
        Topic::new(
            &[
                plain("select", 2..=MANY, |call| select(call, true)),
                plain("remove", 2..=MANY, |call| select(call, false)),
            ],
            "select(test, list, more...)    remove(test, list, more...)
            The items of a list or set, or the terms of a multivector, that pass the test, and those that fail it.
            > select(k -> k > 1, [3, 1, 2]), remove(member, cbasis(2), {Id, e2});
            [3, 2], [e1, e1we2]",
        ),
        Topic::new(
            &[plain("zip", 3..=3, zip)],
            "zip(f, list, list)
            Applies f to the items at each place of two lists, or of two matrices.
            > zip(wedge, [e1, e2], [e2, e3]);
            [e1we2, e2we3]",
        ),
        Topic::new(
            &[
                plain("op", 1..=2, op),
                plain("nops", 1..=1, |call| Ok(parts(&call.args[0])?.len().into())),
                plain("subsop", 2..=2, subsop),
            ],
            "op(list)    op(i, list)    nops(list)    subsop(i = value, list)
            The items of a list or set, one of them, their number, and the list with one changed.
            The items of a multivector are its terms. NULL is the empty sequence.
            > op([a, b]), nops(cbasis(4)), op(2, e1 + 3*e2), subsop(1 = NULL, [a, b]);
            a, b, 16, 3*e2, [b]",
        )
        .constants(&[Constant::fixed("NULL", |_| Ok(Value::nothing()))]),
        Topic::new(
            &[
                plain("union", 2..=2, |call| Value::set(call.args.iter().map(sequence_of))),
                plain("intersect", 2..=2, |call| common(call, true)),
                plain("minus", 2..=2, |call| common(call, false)),
                plain("subset", 2..=2, |call| Ok(common(call, false)?.collection()?.is_empty().into())),
                plain("member", 2..=2, member),
                plain("in", 2..=2, member),
            ],
            "{a, b}    S union T    S intersect T    S minus T    S subset T    x in S    member(x, list)
            A set holds each item once, in a fixed order: numbers by size, names, then monomials by grade.
            > {e12, 2, e3, 2} union {x}, {1, 2} minus {2}, member(e21, [-e12]);
            {2, x, e3, e1we2}, {1}, true",
        ),
        Topic::new(
            &[plain("sort", 1..=2, sort)],
            "sort(list)    sort(list, f)
            Sorts a list into the order of sets, or so that f(a, b) holds when a comes before b.
            > sort([3, 1/2, 2]), sort([3, 1/2, 2], (a, b) -> a > b);
            [1/2, 2, 3], [3, 2, 1/2]",
        ),
        Topic::new(
            &[plain("table", 0..=1, table), plain("indices", 1..=1, indices), plain("entries", 1..=1, entries)],
            "T[i] := value    table([i = value, ...])    indices(T)    entries(T)
            Assigning to an entry of a name makes it a table, whose indices may be any values.
            Assigning to an entry of a list or a matrix changes only that variable.
            > T[e1] := 5: T[2, 3] := x: T[e1], T[7], indices(T);
            5, T[7], [2, 3], [e1]",
        ),
    ],
};

fn gather(
    evaluator: &mut Evaluator,
    nodes: &[Node],
    scope: &Rc<Scope>,
    finish: impl FnOnce(&mut dyn Iterator<Item = Outcome>) -> Outcome,
) -> Outcome {
    match nodes {
        [body, header] => evaluator.for_each(body, header, scope, finish),
        _ => finish(&mut evaluator.evaluate(&nodes[0], scope)?.members()?.into_iter().map(Ok)),
    }
}

fn add(evaluator: &mut Evaluator, nodes: &[Node], scope: &Rc<Scope>) -> Outcome {
    let mut real = std::collections::BTreeSet::new();
    let total = gather(evaluator, nodes, scope, |terms| arithmetic::sum_noting(terms, &mut real))?;
    evaluator.report_real(real, total)
}

fn mul(evaluator: &mut Evaluator, nodes: &[Node], scope: &Rc<Scope>) -> Outcome {
    gather(evaluator, nodes, scope, |mut factors| {
        (&mut factors).try_fold(1i64.into(), |product, x| arithmetic::multiply(&product, &x?))
    })
}

fn seq(evaluator: &mut Evaluator, nodes: &[Node], scope: &Rc<Scope>) -> Outcome {
    gather(evaluator, nodes, scope, |items| Value::sequence(items))
}

/// Calls the first argument on the others, with `item` in the place of the collection.
fn apply(call: &mut Call<'_>, place: usize, item: &Value) -> Outcome {
    let arguments = call.args[1..place].iter().chain([item]).chain(&call.args[place + 1..]);
    call.evaluator.call(&call.args[0], &Items::flat(arguments.cloned().map(Ok))?)
}

fn map(call: &mut Call<'_>, place: usize) -> Outcome {
    let operand = &call.args[place];
    let apply = |x: &Value| apply(call, place, x);
    match operand {
        Value::Group(group, items) => Value::regroup(*group, items, apply),
        Value::Matrix(matrix) => Ok(matrix.map(apply)?.into()),
        Value::Element(_) => arithmetic::sum(parts(operand)?.iter().map(apply)),
        Value::Tensor(x) => arithmetic::sum(x.summands().iter().map(apply)),
        _ => Err(operand.is_not("a list, a set, a matrix, an equation or a multivector")),
    }
}

fn select(call: &mut Call<'_>, wanted: bool) -> Outcome {
    let whole = &call.args[1];
    let mut kept = parts(whole)?.into_iter().filter_map(|item| {
        let passes = apply(call, 1, &item).and_then(|test| test.truth());
        passes.map(|passes| (passes == wanted).then_some(item)).transpose()
    });
    match whole {
        Value::Group(group @ (Group::List | Group::Set), _) => Value::group(*group, kept),
        Value::Tensor(x) => match x.single() {
            Some(term) if term.1.to_i64() == Some(1) => Err(whole.is_not("a sum or a multiple")),
            Some(_) => kept.try_fold(1i64.into(), |product, x| arithmetic::multiply(&product, &x?)),
            None => arithmetic::sum(kept),
        },
        Value::Element(_) => arithmetic::sum(kept),
        _ => Err(whole.is_not("a list, a set or a multivector")),
    }
}

fn zip(call: &mut Call<'_>) -> Outcome {
    let function = &call.args[0];
    let mut apply = |a: &Value, b: &Value| call.evaluator.call(function, &[a.clone(), b.clone()]);
    match (&call.args[1], &call.args[2]) {
        (Value::Matrix(a), Value::Matrix(b)) => Ok(a.zip(b, apply)?.into()),
        (a, b) => Value::list(a.items()?.iter().zip(b.items()?).map(|(a, b)| apply(a, b))),
    }
}

/// What `op` takes a value apart into.
fn parts(value: &Value) -> Outcome<Vec<Value>> {
    match value {
        Value::Group(_, items) => Ok(items.to_vec()),
        &Value::Range(first, last) => Ok(vec![first.into(), last.into()]),
        Value::Element(x) => x.summands(),
        Value::Tensor(x) => Ok(x.parts()),
        _ => Err(value.is_not("a list, a set, an equation or a multivector")),
    }
}

fn op(call: &mut Call<'_>) -> Outcome {
    let all = Value::Group(
        Group::Sequence,
        Items::flat(parts(&call.args[call.args.len() - 1])?.into_iter().map(Ok))?.into(),
    );
    match call.args {
        [index, _] => arithmetic::index(&all, Items::flat([Ok(index.clone())])?),
        _ => Value::sequence([Ok(all)]),
    }
}

fn subsop(call: &mut Call<'_>) -> Outcome {
    let (Value::Group(Group::Equation, change), items) = (&call.args[0], call.args[1].items()?)
    else {
        return Err(call.args[0].is_not("an equation such as 1 = x"));
    };
    let place = position(change[0].integer()?, items.len())?;
    let new = items[..place].iter().chain(&change[1..2]).chain(&items[place + 1..]);
    Value::list(new.cloned().map(Ok))
}

fn sequence_of(collection: &Value) -> Outcome {
    Value::sequence(collection.collection()?.iter().cloned().map(Ok))
}

/// The items of the first set that are in the second, or that are not.
fn common(call: &mut Call<'_>, wanted: bool) -> Outcome {
    let (items, others) = (call.args[0].collection()?, call.args[1].collection()?);
    let places = firsts(&[others, items].concat()).into_iter().skip(others.len());
    let kept = items.iter().zip(places).filter(|(_, first)| (*first < others.len()) == wanted);
    Value::set(kept.map(|(item, _)| Ok(item.clone())))
}

fn member(call: &mut Call<'_>) -> Outcome {
    for item in call.args[1].collection()? {
        if item.equals(&call.args[0])? {
            return Ok(true.into());
        }
    }
    Ok(false.into())
}

fn sort(call: &mut Call<'_>) -> Outcome {
    let Ok(items) = call.args[0].items() else { return Ok(call.args[0].clone()) };
    let mut items = items.to_vec();
    match call.args.get(1) {
        None => items.sort_by_cached_key(Key::of),
        Some(order) => {
            let mut precedes =
                |a: &Value, b: &Value| call.evaluator.call(order, &[a.clone(), b.clone()])?.truth();
            items = merge_sort(items, &mut precedes)?;
        }
    }
    Value::list_of(items)
}

/// The standard sort can neither fail nor bear a comparison that is no order.
fn merge_sort(
    mut items: Vec<Value>,
    precedes: &mut impl FnMut(&Value, &Value) -> Outcome<bool>,
) -> Outcome<Vec<Value>> {
    if items.len() < 2 {
        return Ok(items);
    }
    let later = merge_sort(items.split_off(items.len() / 2), precedes)?;
    let (mut earlier, mut merged) =
        (merge_sort(items, precedes)?.into_iter().peekable(), Vec::new());
    for item in later {
        while let Some(next) = earlier.peek()
            && (precedes(next, &item)? || !precedes(&item, next)?)
        {
            merged.extend(earlier.next());
        }
        merged.push(item);
    }
    merged.extend(earlier);
    Ok(merged)
}

fn table(call: &mut Call<'_>) -> Outcome {
    let table = Table::new(call.evaluator.array_name.take().map_or("table", |name| name.name()));
    let items = call.args.first().map_or(Ok(&[][..]), Value::collection)?;
    for (k, item) in items.iter().enumerate() {
        let (index, value) = item.sides().map_or(((k + 1).into(), item), |(i, x)| (i.clone(), x));
        table.set(index.operands(), call.evaluator.store(value.clone()))?;
    }
    Ok(Value::Table(table.into()))
}

fn as_table(value: &Value) -> Result<&Table, Mistake> {
    if let Value::Table(table) = value { Ok(table) } else { Err(value.is_not("a table")) }
}

fn indices(call: &mut Call<'_>) -> Outcome {
    Value::sequence(as_table(&call.args[0])?.entries().into_iter().map(|entry| Ok(entry.0)))
}

fn entries(call: &mut Call<'_>) -> Outcome {
    let entries = as_table(&call.args[0])?.entries();
    Value::sequence(entries.iter().map(|entry| Value::list([call.evaluator.read(&entry.1)])))
}
