//! Sequences, lists, aliases and the like.

use clifford_core::Blade;
use clifford_core::symbolic::Index;

use super::{Builtin, Call, MANY, PACKAGES, loop_usage, plain};
use crate::element::Element;
use crate::limits::too_many;
use crate::session::check_assignable;
use crate::value::{Group, Items, Outcome, Value};

const MAX_ALIASES: usize = 1024;

pub static ALL: &[Builtin] = &[
    plain("with", 1..=1, with),
    // Values are always expanded, collected and sorted.
    plain("simplify", 1..=1, unchanged),
    plain("expand", 1..=1, unchanged),
    plain("normal", 1..=1, unchanged),
    plain("clisort", 1..=1, unchanged),
    plain("clicollect", 1..=1, unchanged),
    plain("evalm", 1..=1, unchanged),
    plain("RETURN", 0..=MANY, unchanged),
    // Called by name, these two never get here.
    plain("add", 0..=MANY, |_| Err(loop_usage("add"))),
    plain("seq", 0..=MANY, |_| Err(loop_usage("seq"))),
    plain("map", 2..=MANY, map),
    plain("op", 1..=2, op),
    plain("nops", 1..=1, |call| Ok(call.args[0].items()?.len().into())),
    plain("alias", 0..=MANY, alias),
    plain("makealiases", 1..=2, makealiases),
];

pub fn unchanged(call: &mut Call<'_>) -> Outcome {
    Value::sequence(call.args.iter().cloned().map(Ok))
}

fn with(call: &mut Call<'_>) -> Outcome {
    call.args[0].choice(&PACKAGES)?;
    let mut names = call.session.names();
    names.retain(|name| super::constant(name).is_some());
    Value::list_of(names.iter().map(|name| Value::Name(name.as_str().into())))
}

fn map(call: &mut Call<'_>) -> Outcome {
    let (function, operand, extra) = (&call.args[0], &call.args[1], &call.args[2..]);
    let mut apply = |x: &Value| {
        let arguments = Items::flat(std::iter::once(x).chain(extra).cloned().map(Ok))?;
        call.session.call(function, &arguments)
    };
    match operand {
        Value::Group(Group::List, items) => Value::list(items.iter().map(apply)),
        Value::Group(relation, sides) => {
            Value::group(*relation, sides.iter().map(|x| apply(x)?.single()))
        }
        Value::Matrix(matrix) => Ok(matrix.map(apply)?.into()),
        _ => Err(operand.is_not("a list, a matrix or an equation")),
    }
}

fn op(call: &mut Call<'_>) -> Outcome {
    let items = call.args[call.args.len() - 1].items()?;
    match call.args {
        [index, _] => Ok(items[crate::matrix::position(index.integer()?, items.len())?].clone()),
        _ => Value::sequence(items.iter().cloned().map(Ok)),
    }
}

fn alias(call: &mut Call<'_>) -> Outcome {
    let mut aliases = call.session.state.aliases.clone();
    for equation in call.args {
        let (left, value) = equation.sides()?;
        // The name of an alias that is defined again has been evaluated by now.
        let known =
            aliases.iter().rfind(|alias| alias.1.value == *left).map(|alias| alias.0.clone());
        let name = known.or_else(|| left.as_name().map(Into::into));
        let name = name.ok_or_else(|| left.is_not("a name with no value"))?;
        check_assignable(&name)?;
        aliases.retain(|alias| alias.0 != name);
        if value != left && value.as_name() != Some(&name) {
            aliases.push((name, call.session.store(value.clone())));
        }
        if aliases.len() > MAX_ALIASES {
            return Err(too_many("aliases", MAX_ALIASES));
        }
    }
    let names = Value::sequence(aliases.iter().map(|alias| Ok(Value::Name(alias.0.clone()))))?;
    call.session.state.aliases = aliases;
    Ok(names)
}

fn makealiases(call: &mut Call<'_>) -> Outcome {
    let dim = call.args[0].count("generators for short names", 9)?;
    let ordered = call.args.get(1).map(|option| option.choice(&["ordered"])).transpose()?;
    let mut orders = Vec::new();
    for blade in Blade::all(dim).filter(|blade| blade.grade() > 1) {
        let mut order: Vec<_> = blade.generators().map(|i| Index::Number(i as u32 + 1)).collect();
        orders.push(order.clone());
        // Nine generators have a million orders; the names work whether or not they are listed.
        while ordered.is_none() && dim <= 6 && next_permutation(&mut order) {
            orders.push(order.clone());
        }
    }
    let names = Value::sequence(orders.into_iter().map(Element::monomial))?;
    call.session.state.short_names = dim as u32;
    Ok(names)
}

fn next_permutation(order: &mut [Index]) -> bool {
    let Some(pivot) = order.windows(2).rposition(|pair| pair[0] < pair[1]) else { return false };
    order[pivot + 1..].reverse();
    let larger = order[pivot + 1..].partition_point(|&index| index < order[pivot]);
    order.swap(pivot, pivot + 1 + larger);
    true
}
