//! Comparing, substituting and solving.

use std::cell::RefCell;
use std::collections::BTreeMap;

use clifford_core::symbolic::{Expr, Index, IndexedMultivector, Symbol};
use clifford_core::{Algebra, Blade, Multivector};

use super::{Builtin, Call, MANY, plain};
use crate::arithmetic::{self, substitute};
use crate::imaginary;
use crate::mistake::Mistake;
use crate::value::{Group, Items, Outcome, Value};

pub static ALL: &[Builtin] = &[
    plain("lhs", 1..=1, |call| Ok(call.args[0].sides()?.0.clone())),
    plain("rhs", 1..=1, |call| Ok(call.args[0].sides()?.1.clone())),
    plain("evalb", 1..=1, evalb),
    plain("eval", 0..=MANY, eval),
    plain("subs", 2..=MANY, subs),
    plain("clisolve", 2..=2, clisolve),
];

fn evalb(call: &mut Call<'_>) -> Outcome {
    Ok(Value::Boolean(match &call.args[0] {
        Value::Boolean(truth) => *truth,
        Value::Group(Group::Inequation, sides) => sides[0] != sides[1],
        other => other.sides().map(|(left, right)| left == right)?,
    }))
}

/// What `symbol` becomes when its name has `value`: that, or an entry of it.
fn entry(symbol: Symbol, value: &Value) -> Outcome<Expr> {
    let indices = Items::flat(symbol.indices().iter().map(|&index| Ok(index.into())))?;
    if indices.is_empty() { value.scalar() } else { arithmetic::index(value, indices)?.scalar() }
}

fn eval(call: &mut Call<'_>) -> Outcome {
    if call.args.iter().skip(1).any(|x| x.one_or_many().iter().any(|x| x.sides().is_ok())) {
        return Err(Mistake::unsupported("`eval` at a point").help("write subs(x = 1, expression)"));
    }
    super::language::unchanged(call)
}

/// The index of a multivector that is just one generator.
fn generator(value: &Value) -> Option<Index> {
    let x = value.multivector().ok()?;
    let &[index] = &x.terms().next()?.0[..] else { return None };
    (x == IndexedMultivector::monomial([index]).ok()?).then_some(index)
}

fn subs(call: &mut Call<'_>) -> Outcome {
    let (steps, target) = call.args.split_at(call.args.len() - 1);
    let session = RefCell::new(&mut *call.session);
    steps.iter().try_fold(target[0].clone(), |target, step| {
        let (mut symbols, mut indices) = (BTreeMap::new(), BTreeMap::new());
        for equation in step.one_or_many() {
            let (left, right) = equation.sides()?;
            match (left.as_symbol(), generator(left), generator(right)) {
                (Some(symbol), ..) => drop(symbols.insert(symbol, right)),
                (_, Some(from @ Index::Name(_)), Some(to)) => drop(indices.insert(from, to)),
                _ => return Err(left.is_not("a name with no value before `=`, or as in ei = e1")),
            }
        }
        let replacement = |symbol: Symbol| {
            let is_replaced = |i: &&Index| matches!(i, Index::Name(i) if symbols.contains_key(i));
            if let Some(i) = symbol.indices().iter().find(is_replaced) {
                return Err(Mistake::new(format!("`{i}` is an index in `{symbol}`"))
                    .help(format!("subs(e{i} = e1, ...) changes it there and in the generators")));
            }
            match (symbols.get(&symbol), symbols.get(&Symbol::new(symbol.name())?)) {
                (Some(value), _) => value.scalar().map(Some),
                (_, whole) => whole.map(|value| entry(symbol, value)).transpose(),
            }
        };
        // Only its matrix knows the value of an entry with new indices, or that g[2,1] is g[1,2].
        let reread = |symbol: Symbol| match symbol.indices() {
            pair @ [_, _] if indices.values().any(|new| pair.contains(new)) => {
                let value = session.borrow_mut().variable(symbol.name())?;
                value.filter(|x| x.matrix().is_ok()).map(|x| entry(symbol, &x)).transpose()
            }
            _ => Ok(None),
        };
        target.map_deep(&|x| {
            let x = substitute(x, replacement)?;
            let renamed = |index| indices.get(&index).copied().unwrap_or(index);
            if indices.is_empty() { Ok(x) } else { substitute(&x.map_indices(renamed)?, reread) }
        })
    })
}

fn clisolve(call: &mut Call<'_>) -> Outcome {
    imaginary::refuse(call.args)?;
    let condition = |value: &Value| match value.sides() {
        Ok((left, right)) => arithmetic::add(left, &arithmetic::negate(right)?)?.numbered(),
        Err(_) => value.numbered(),
    };
    let conditions =
        call.args[0].one_or_many().iter().map(condition).collect::<Outcome<Vec<_>>>()?;
    let unknown = call.args[1].numbered()?;
    let names = unknown.terms().filter_map(|(blade, x)| Some((x.to_symbol()?, blade)));
    let blades: BTreeMap<Symbol, Blade> = names.collect();
    if blades.len() != unknown.terms().len() {
        return Err(Mistake::new(
            "each term of the unknown needs a name of its own as coefficient",
        ));
    }
    let at = |x: &Multivector<Expr>| {
        let value = |symbol| blades.get(&symbol).map(|&blade| x.coefficient(blade));
        conditions
            .iter()
            .map(|condition| condition.substitute(value))
            .collect::<Result<Vec<_>, _>>()
    };
    let space = Algebra::signature(0, 0, unknown.min_dim())?;
    Value::list_of(space.solve(blades.values().copied(), at)?.map(|solutions| {
        let free = solutions.basis.iter().filter_map(|direction| {
            Some(direction * unknown.coefficient(direction.terms().next_back()?.0))
        });
        free.sum::<Multivector<Expr>>() + &solutions.particular
    }))
}
