//! Comparing and substituting.

use std::cell::RefCell;
use std::collections::BTreeMap;

use clifford_core::symbolic::{Expr, Index, IndexedMultivector, Symbol};
use clifford_core::{Blade, Multivector};

use crate::evaluation::{Call, Constant, Evaluator, MANY, Section, Topic, plain};
use crate::mistake::Mistake;
use crate::output::line;
use crate::values::arithmetic::{self, substitute};
use crate::values::{Items, Outcome, Terms, Value};

pub static SECTION: Section = Section { title: "Equations", topics: &[
Topic::new(&[plain("::", 2..=2, |call| call.evaluator.call(&Value::name("type"), call.args)), plain("mod", 2..=2, modulo)], "a mod n    value::type
            The remainder of an integer, from 0 to n - 1, and another way to write type(value, type).
            > -7 mod 4, e1::clibasmon;
            1, true"),
Topic::new(&[plain("evalb", 1..=1, evalb), plain("lhs", 1..=1, |call| Ok(call.args[0].sides()?.0.clone())), plain("rhs", 1..=1, |call| Ok(call.args[0].sides()?.1.clone()))],
"evalb(a = b)    evalb(a <> b)    lhs(a = b)    rhs(a = b)
            Whether two values are equal for all real values of their names, and the sides of an equation.
            Where roots or logarithms hide the answer, evalb says that it cannot tell.
            > evalb(e21 = -e12), rhs(x = 2);
            true, 2").constants(&[Constant::fixed("true", |_| Ok(true.into())), Constant::fixed("false", |_| Ok(false.into()))]),
Topic::new(&[plain("subs", 2..=MANY, subs)],
"subs(x = a, ..., value)    subs([x = a, y = b], value)    subs(B = matrix, value)    subs(ei = e1, value)
            Substitutes in turn, or a list at once. The last kind changes an index in generators and in forms.
            subs(e12 = a, value) replaces that one monomial, and subs(`&t` = wedge, tensor) multiplies the factors.
            > subs(x = 2, B = diag(5), x * e1 &c e1), subs(ei = e1, ei &c ej);
            10*Id, B[1,j]*Id + e1wej"),
Topic::new(&[plain("eval", 0..=MANY, eval), plain("assign", 0..=MANY, assign)],
"eval(value)    eval(value, x = a)    assign(x = a, ...)
            Names always stand for their latest values, so eval changes nothing, unless it is given a point.
            assign makes assignments of equations, such as those that solve gives.
            > p := x*e1: q := eval(p, x = 5): assign({x = 1/3}): p, eval(p), q;
            1/3*e1, 1/3*e1, 5*e1"),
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
    match call.args {
        [value, point] if point.one_or_many().iter().any(|x| x.sides().is_ok()) => {
            call.evaluator.call(&Value::name("subs"), &[point.clone(), value.clone()])
        }
        _ => super::language::unchanged(call),
    }
}

fn assign(call: &mut Call<'_>) -> Outcome {
    for equation in call.args.iter().flat_map(Value::one_or_many) {
        let (left, value) = equation.sides()?;
        if left != value {
            call.evaluator.assign_symbol(left.unknown()?, value)?;
        }
    }
    Ok(Value::nothing())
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
        let mut monomials = BTreeMap::new();
        // What `clisolve` gives: values of names, and the conditions that remain.
        let gives_value = |x: &Value| x.sides().is_ok_and(|sides| sides.0.as_symbol().is_some());
        let is_family = step.one_or_many().iter().any(gives_value);
        let (unit, mut target) = (Expr::imaginary_unit(), target);
        for equation in step.one_or_many() {
            let (left, right) = equation.sides()?;
            match (left.as_symbol(), generator(left), generator(right)) {
                (Some(symbol), ..) => drop(symbols.insert(symbol, right)),
                (_, Some(from @ Index::Name(_)), Some(to)) => drop(indices.insert(from, to)),
                _ if *left == unit.clone().into() && *right == (-&unit).into() => {
                    target = target.map_coefficients(&|x| Ok(x.conjugate()?))?;
                }
                _ if left == right => {}
                (_, _, None) if is_family && matches!(left, Value::Scalar(_)) => {
                    let evaluator = &mut **evaluator.borrow_mut();
                    let condition = line(evaluator.spelling(), equation)?;
                    evaluator
                        .warn(format!("{condition} is a condition, and is not substituted"))?;
                }
                _ if left.as_name() == Some("&t") => {
                    let evaluator = &mut **evaluator.borrow_mut();
                    target = multiply_factors(evaluator, &target, right)?;
                }
                _ if monomial(left).is_some() => {
                    let image = right.numbered()?;
                    monomials.extend(monomial(left).map(|(blade, sign)| (blade, image * sign)));
                }
                _ => return Err(left.is_not("a name with no value, or a monomial, before `=`")),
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
        let mut target = target.map_deep(&|x| {
            let x = substitute(x, replacement)?;
            let renamed = |index| indices.get(&index).copied().unwrap_or(index);
            if indices.is_empty() { Ok(x) } else { substitute(&x.map_indices(renamed)?, reread) }
        })?;
        if !monomials.is_empty() {
            target = target.map_leaves(&|leaf| replace_monomials(leaf, &monomials))?;
        }
        Ok(target)
    })
}

/// A basis monomial with numbers for indices, and the sign of its order.
fn monomial(value: &Value) -> Option<(Blade, Expr)> {
    let x = value.numbered().ok().filter(|x| x.terms().len() == 1 && x.min_dim() > 0)?;
    x.into_iter().next().filter(|term| matches!(term.1.to_i64(), Some(1 | -1)))
}

fn replace_monomials(leaf: &Value, images: &BTreeMap<Blade, Multivector<Expr>>) -> Outcome {
    let image = |blade: &Blade| {
        images.get(blade).cloned().unwrap_or_else(|| Multivector::term(*blade, 1.into()))
    };
    match leaf {
        Value::Element(_) => {
            let terms = leaf.numbered()?.into_iter().map(|(blade, x)| image(&blade) * x);
            Ok(terms.sum::<Multivector<Expr>>().into())
        }
        Value::Tensor(x) => arithmetic::sum(x.terms.terms().map(|(factors, x)| {
            let factors = Vec::from_iter(factors.iter().map(|blade| Terms::from(image(blade))));
            Ok((Terms::product(&factors)? * x.clone()).into())
        })),
        _ => Ok(leaf.clone()),
    }
}

/// Puts `product` in the place of the tensor product.
fn multiply_factors(evaluator: &mut Evaluator, x: &Value, product: &Value) -> Outcome {
    let Value::Tensor(x) = x else { return x.multivector().map(|_| x.clone()) };
    arithmetic::sum(x.terms.terms().map(|(factors, x)| {
        let factors = Vec::from_iter(factors.iter().map(|&blade| Value::from(blade)));
        let value =
            if factors.is_empty() { 1i64.into() } else { evaluator.call(product, &factors)? };
        arithmetic::scale(&value, x)
    }))
}
