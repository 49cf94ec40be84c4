//! Puts a kernel's lines into its loop, so that work on a `Splat` alone is done once for a tile.
//!
//! A kernel does not know its layouts. So costly work that needs only some ports goes under a test
//! of whether those repeat, and its results stay from one round to the next.

use std::collections::BTreeSet;

use quote::quote;

use super::lines::{Control, Expr, Group, Line, Var, Variable};

/// The most sets of ports that are tried, which bounds the time that this takes.
const MAX_SETS: usize = 32;

/// Whether work of this cost is worth a test, and keeping so many results in memory.
fn pays(cost: usize, results: usize) -> bool {
    results <= 24 && cost >= 8 + 3 * results
}

/// A statement, with the ports that it depends on and the variables that it names.
struct Entry {
    group: Group,
    ports: u64,
    names: Vec<Var>,
}

pub fn hoist(statements: Vec<Group>, variables: &mut Vec<Variable>) -> Vec<Line> {
    let mut rest = Vec::from_iter(statements.into_iter().map(|group| entry(group, variables)));
    let all = rest.iter().fold(0, |all, entry| all | entry.ports);
    let sets = rest.iter().map(|entry| entry.ports).filter(|&ports| ports != 0 && ports != all);
    let sets = BTreeSet::from_iter(sets.map(|ports| (ports.count_ones(), ports)));

    let (mut lines, mut body) = (Vec::new(), Vec::new());
    for (_, ports) in sets.into_iter().take(MAX_SETS) {
        let is_inside = |entry: &Entry| entry.group.cost.is_some() && entry.ports & !ports == 0;
        let (cost, results) = weigh(&rest, is_inside, variables);
        if !pays(cost, results.len()) {
            continue;
        }
        let inside = rest.extract_if(.., |entry| is_inside(entry));
        let (mut work, mut after) =
            (Vec::from_iter(inside.flat_map(|x| x.group.lines)), Vec::new());
        for result in results {
            let (kept, of) = (variables.len(), variables[result].of);
            variables.push(Variable { is_mutable: true, ..Variable::new(of) });
            lines.push(Line::Let(vec![kept], Expr::any(of)));
            work.push(Line::Set(kept, Expr::Var(result)));
            after.push(Line::Let(vec![result], Expr::Var(kept)));
        }
        body.push(Line::Block(Control::If, Expr::Text(quote!(!__rows.repeats(#ports))), work));
        body.extend(after);
    }
    body.extend(rest.into_iter().flat_map(|entry| entry.group.lines));
    lines.push(Line::Block(Control::Repeat, Expr::Text(quote!(__rows.advance())), body));
    lines
}

fn entry(group: Group, variables: &mut [Variable]) -> Entry {
    let mut names = Vec::new();
    group.lines.iter().for_each(|line| line.each_variable(&mut |name| names.push(name)));
    let ports = names.iter().fold(0, |all, &name| all | variables[name].ports);
    defined(&group).for_each(|name| variables[name].ports = ports);
    Entry { group, ports, names }
}

/// The variables that later statements can read.
fn defined(group: &Group) -> impl Iterator<Item = Var> {
    group.lines.iter().flat_map(|line| match line {
        Line::Let(targets, _) => targets.iter().copied(),
        _ => [].iter().copied(),
    })
}

/// The cost of the entries inside, and their variables that the others read.
fn weigh(
    entries: &[Entry],
    is_inside: impl Fn(&Entry) -> bool,
    variables: &[Variable],
) -> (usize, BTreeSet<Var>) {
    let (mut cost, mut is_own, mut results) = (0, vec![false; variables.len()], BTreeSet::new());
    for entry in entries {
        if is_inside(entry) {
            cost += entry.group.cost.unwrap_or(0);
            defined(&entry.group).for_each(|name| is_own[name] = true);
        } else {
            results.extend(entry.names.iter().filter(|&&name| is_own[name]));
        }
    }
    (cost, results)
}
