//! Comparing, substituting and solving.

use std::cell::RefCell;
use std::collections::BTreeMap;

use clifford_core::symbolic::{Expr, Index, IndexedMultivector, Symbol};
use clifford_core::{Algebra, Blade, Multivector};

use crate::evaluation::{Call, Constant, MANY, Section, Topic, plain};
use crate::mistake::Mistake;
use crate::values::arithmetic::{self, substitute};
use crate::values::imaginary;
use crate::values::{Items, Outcome, Value};

pub static SECTION: Section = Section { title: "Equations", topics: &[
Topic::new(&[plain("::", 2..=2, |call| call.evaluator.call(&Value::name("type"), call.args)), plain("mod", 2..=2, modulo)], "a mod n    value::type
            The remainder of an integer, from 0 to n - 1, and another way to write type(value, type).
            > -7 mod 4, e1::clibasmon;
            1, true"),
Topic::new(&[plain("clisolve", 2..=2, clisolve)],
"clisolve(condition, x)    clisolve([conditions], x)
            The most general x that meets linear conditions, in a list; it is empty if there is none.
            > B := diag(1, 1): x := a*Id + b*e1 + c*e2 + d*e12: clisolve(x &c e1 = e1 &c x, x);
            [a*Id + b*e1]"),
Topic::new(&[plain("evalb", 1..=1, evalb), plain("lhs", 1..=1, |call| Ok(call.args[0].sides()?.0.clone())), plain("rhs", 1..=1, |call| Ok(call.args[0].sides()?.1.clone()))],
"evalb(a = b)    evalb(a <> b)    lhs(a = b)    rhs(a = b)
            Whether two values are equal, and the sides of an equation.
            > evalb(e21 = -e12), rhs(x = 2);
            true, 2").constants(&[Constant::fixed("true", |_| Ok(true.into())), Constant::fixed("false", |_| Ok(false.into()))]),
Topic::new(&[plain("subs", 2..=MANY, subs)],
"subs(x = a, ..., value)    subs([x = a, y = b], value)    subs(B = matrix, value)    subs(ei = e1, value)
            Substitutes in turn, or a list at once. The last kind changes an index in generators and in forms.
            > subs(x = 2, B = diag(5), x * e1 &c e1), subs(ei = e1, ei &c ej);
            10*Id, B[1,j]*Id + e1wej"),
Topic::new(&[plain("eval", 0..=MANY, eval), plain("evalf", 1..=1, super::functions::evalf)],
"eval(value)    evalf(value)
            Names always stand for their latest values, so eval changes nothing. evalf rounds to floats.
            > p := x*e1: x := 1/3: p, eval(p), evalf(2*x);
            1/3*e1, 1/3*e1, 0.6666666666666666"),
] };

fn modulo(call: &mut Call<'_>) -> Outcome {
    let remainder = call.args[0].integer()?.checked_rem_euclid(call.args[1].integer()?);
    Ok(remainder.ok_or(clifford_core::Error::DivisionByZero)?.into())
}

fn evalb(call: &mut Call<'_>) -> Outcome {
    call.args[0].truth().map(Value::Boolean)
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
    let evaluator = RefCell::new(&mut *call.evaluator);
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
                let value = evaluator.borrow_mut().variable(symbol.name())?;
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
