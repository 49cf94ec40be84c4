//! The language itself: its statements, aliases and settings.

use std::rc::Rc;

use clifford_core::Blade;
use clifford_core::symbolic::{Expr, Index};

use crate::evaluation::{Call, Evaluator, MANY, Section, Topic, plain, special};
use crate::limits::too_many;
use crate::syntax::{Node, PACKAGES, Syntax};
use crate::values::Element;
use crate::values::{Outcome, Scope, Value};

const MAX_ALIASES: usize = 1024;

pub static SECTION: Section = Section { title: "Language", topics: &[
Topic::new(&[], "for i from a by step to b while condition do ... od    for x in list do ... od
            Any part before do may be left out. next goes to the next round, and break leaves the loop.
            A loop that ends in ; prints the result of each statement directly in it.
            > for k from 2 to 3 do nops(cbasis(k)) od;
            4
            8").words("for while do next break"),
Topic::new(&[], "if condition then ... elif condition then ... else ... fi
            A condition is a comparison with =, <>, <, <=, > or >=, or is made with and, or and not.
            > if e1 &w e1 <> 0 then 1 elif 1 < 2 and not false then 2 else 3 fi;
            2").words("if and or not"),
Topic::new(&[plain("RETURN", 0..=MANY, unchanged)], "(a, b) -> expression    proc(a, b::type) local x; global y; option remember; ... end    f@g
            A procedure gives the value of its last statement, or of return. What it assigns is local unless declared global.
            args are all its arguments and nargs is their number. f(x) := y fixes one value, and f@g is a composition.
            > power := proc(a, n) local p; p := Id; to n do p := p &c a od; return p end: power(e1, 3);
            B[1,1]*e1").words("proc return local global args nargs @"),
Topic::new(&[plain("time", 0..=0, time), special("assigned", 1..=1, assigned), plain("unassign", 0..=MANY, unassign)], r#"time()    assigned(name)    unassign('name')    read "file"
            The seconds since the session began, whether a name has a value, forgetting it, and running a file.
            > start := time(): evalb(time() >= start), assigned(start), assigned(B);
            true, true, false"#).words("read"),
Topic::new(&[plain("version", 0..=0, version), plain("oversion", 0..=0, version)], "version()
            The version of the calculator, as a string.
            > version()[1..8];
            \"clifford\""),
Topic::new(&[plain("expand", 1..=1, unchanged), plain("normal", 1..=1, unchanged), plain("collect", 2..=MANY, first), plain("combine", 1..=MANY, first), plain("clisort", 1..=1, unchanged), plain("clicollect", 1..=1, unchanged)],
"expand(value)    normal(value)    collect(value, x)    combine(value)    clicollect(a)    clisort(a)
            Values are always expanded, collected and in lowest terms, so these change nothing.
            > normal((x^2 - 1)/(x + 1)*e1 + e1);
            x*e1"),
Topic::new(&[plain("alias", 0..=MANY, alias), plain("makealiases", 1..=2, makealiases)],
"alias(name = value, ...)    makealiases(n)    makealiases(n, ordered)
            An alias reads as its value, which then prints as the alias. After makealiases, e1we2 prints as e12.
            > alias(f = (Id + e1)/2): makealiases(3): cmul[diag(1)](f, f), e1 &w e3;
            f, e13"),
Topic::new(&[plain("with", 1..=1, with), plain("specify_constants", 0..=MANY, |_| Ok(Value::nothing()))],
"with(Clifford)    restart    quit
            Every function is always there, so with only lists them. restart forgets all; x := 'x' forgets x.
            Every name with no value is a scalar, so specify_constants does nothing.
            > x := 1: restart: with(Clifford): x;
            x").words("restart quit Clifford CLIFFORD"),
] };

pub fn unchanged(call: &mut Call<'_>) -> Outcome {
    Value::sequence(call.args.iter().cloned().map(Ok))
}

fn first(call: &mut Call<'_>) -> Outcome {
    Ok(call.args[0].clone())
}

fn with(call: &mut Call<'_>) -> Outcome {
    call.args[0].choice(&PACKAGES)?;
    let mut names = call.evaluator.names();
    names.retain(|name| call.evaluator.library.function(name).is_some());
    Value::list_of(names.iter().map(|name| Value::Name(name.as_str().into())))
}

fn time(call: &mut Call<'_>) -> Outcome {
    let milliseconds = call.evaluator.started.elapsed().as_millis() as i64;
    Ok((Expr::from(milliseconds) / Expr::from(1000)).as_float(call.evaluator.precision()?)?.into())
}

fn version(_: &mut Call<'_>) -> Outcome {
    Value::string(concat!("clifford ", env!("CARGO_PKG_VERSION")))
}

fn assigned(evaluator: &mut Evaluator, nodes: &[Node], scope: &Rc<Scope>) -> Outcome {
    Ok(Value::Boolean(match &nodes[0].kind {
        Syntax::Name(name) | Syntax::Unevaluated(name) => {
            let value =
                scope.get(name).map_or_else(|| evaluator.variable(name), |x| Ok(Some(x)))?;
            PACKAGES.contains(&&**name) || value.is_some_and(|x| x != Value::name(name))
        }
        Syntax::Index(base, indices) => match evaluator.evaluate(base, scope)? {
            Value::Table(table) => table.get(&evaluator.evaluate_all(indices, scope)?).is_some(),
            other => other.as_name().is_none(),
        },
        _ => return Err(crate::mistake::Mistake::new("expected a name or an entry of a table")),
    }))
}

fn unassign(call: &mut Call<'_>) -> Outcome {
    for name in call.args {
        call.evaluator.state.variables.remove(name.text()?);
    }
    Ok(Value::nothing())
}

fn alias(call: &mut Call<'_>) -> Outcome {
    let mut aliases = call.evaluator.state.aliases.clone();
    for equation in call.args {
        let (left, value) = equation.sides()?;
        // The name of an alias that is defined again has been evaluated by now.
        let known =
            aliases.iter().rfind(|alias| alias.1.value == *left).map(|alias| alias.0.clone());
        let name = known.or_else(|| left.as_name().map(Into::into));
        let name = name.ok_or_else(|| left.is_not("a name with no value"))?;
        call.evaluator.check_assignable(&name)?;
        aliases.retain(|alias| alias.0 != name);
        if value != left && value.as_name() != Some(&name) {
            aliases.push((name, call.evaluator.store(value.clone())));
        }
        if aliases.len() > MAX_ALIASES {
            return Err(too_many("aliases", MAX_ALIASES));
        }
    }
    let names = Value::sequence(aliases.iter().map(|alias| Ok(Value::Name(alias.0.clone()))))?;
    call.evaluator.state.aliases = aliases;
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
    call.evaluator.state.short_names = dim as u32;
    Ok(names)
}

fn next_permutation(order: &mut [Index]) -> bool {
    let Some(pivot) = order.windows(2).rposition(|pair| pair[0] < pair[1]) else { return false };
    order[pivot + 1..].reverse();
    let larger = order[pivot + 1..].partition_point(|&index| index < order[pivot]);
    order.swap(pivot, pivot + 1 + larger);
    true
}
