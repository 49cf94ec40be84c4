//! Gives values to names, to entries, and to calls of a function.

use std::rc::Rc;

use clifford_core::symbolic::Symbol;

use super::Evaluator;
use crate::mistake::Mistake;
use crate::output::{ReplyKind, line};
use crate::syntax::{Node, Syntax};
use crate::values::{Element, Group, Items, Matrix, Outcome, Scope, Table, Value, position};

/// A variable, or a part of one.
struct Place {
    name: String,
    /// The indices of each pair of brackets, from the left.
    path: Vec<Items>,
    /// Whether the last brackets are those of a call, as in `f(1) := 2`.
    is_call: bool,
}

impl Evaluator {
    /// Evaluates `node`, assigns it to the `targets`, if there are any, and prints it if `shown`.
    pub(super) fn assignment(
        &mut self,
        targets: &[Node],
        node: &Node,
        scope: &Rc<Scope>,
        shown: bool,
    ) -> Outcome {
        if targets.is_empty() && scope.is_in_function() {
            return self.evaluate(node, scope);
        }
        let places = targets.iter().map(|x| self.place(x, scope).map_err(|m| m.at(x.span)));
        let places = places.collect::<Outcome<Vec<_>>>()?;
        let nodes = match &node.kind {
            Syntax::Sequence(nodes) if places.len() > 1 => &nodes[..],
            _ => std::slice::from_ref(node),
        };
        let value = Value::sequence(nodes.iter().enumerate().map(|(k, node)| {
            let direct = matches!(&node.kind, Syntax::Call(..)) && nodes.len() == places.len();
            let place = places.get(k).filter(|place| direct && place.path.is_empty());
            self.array_name = place.and_then(|place| Symbol::new(&place.name).ok());
            self.evaluate(node, scope)
        }))?;
        self.array_name = None;
        let values = if places.len() > 1 { value.operands() } else { std::slice::from_ref(&value) };
        if !places.is_empty() && values.len() != places.len() {
            return Err(value.is_not(&format!("{} values", places.len())).at(node.span));
        }
        let mut changes: Vec<(&str, Value)> = Vec::new();
        for ((place, value), target) in places.iter().zip(values).zip(targets) {
            let new = match changes.iter().rfind(|change| change.0 == place.name) {
                _ if place.path.is_empty() => Ok(value.clone()),
                Some((_, old)) => self.with_part(old, &place.path, place.is_call, value),
                None => {
                    let old = self.lookup(&place.name, scope)?;
                    self.with_part(&old, &place.path, place.is_call, value)
                }
            };
            changes.push((&place.name, named(new.map_err(|m| m.at(target.span))?, &place.name)));
        }
        let reply = shown.then(|| {
            let texts = places.iter().map(|place| self.text(place)).collect::<Outcome<Vec<_>>>()?;
            // As in Maple, a statement that only prints has no result of its own.
            let silent = texts.is_empty() && self.only_prints(node);
            let reply = || self.output.reply(ReplyKind::Result, self.spelling(), &texts, &value);
            (!silent).then(reply).transpose()
        });
        let reply = reply.transpose()?.flatten();
        let result = value.clone();

        // Nothing from here on can be interrupted, so an assignment happens whole or not at all.
        self.state.time += u64::from(!changes.is_empty());
        for (name, value) in changes {
            self.commit(name, value, scope);
        }
        if !result.operands().is_empty() && !scope.is_in_function() {
            self.state.results.push_front(self.store(result));
            self.state.results.truncate(3);
        }
        reply.map_or(Ok(()), |reply| self.reply(reply))?;
        Ok(value)
    }

    fn only_prints(&self, node: &Node) -> bool {
        let Syntax::Call(callee, _) = &node.kind else { return false };
        matches!(&callee.kind, Syntax::Name(name)
            if matches!(&**name, "print" | "printf" | "lprint") && !self.state.variables.contains_key(&**name))
    }

    pub fn assign(&mut self, name: &str, value: Value, scope: &Scope) -> Outcome<()> {
        if !scope.has(name) {
            self.check_assignable(name)?;
        }
        self.state.time += 1;
        self.commit(name, value, scope);
        Ok(())
    }

    /// Gives a value to a global name, or to an entry of one.
    pub fn assign_symbol(&mut self, symbol: Symbol, value: &Value) -> Outcome<()> {
        let indices = Items::flat(symbol.indices().iter().map(|&index| Ok(index.into())))?;
        let path = Vec::from_iter((!indices.is_empty()).then_some(indices));
        let whole = self.global(symbol.name())?;
        let whole = self.with_part(&whole, &path, false, value)?;
        self.assign(symbol.name(), named(whole, symbol.name()), &Scope::default())
    }

    fn commit(&mut self, name: &str, value: Value, scope: &Scope) {
        if scope.has(name) {
            return scope.set(name, value);
        }
        self.state.aliases.retain(|alias| *alias.0 != *name);
        self.state.variables.insert(name.into(), self.store(value));
    }

    /// Names such as `eq` may be assigned, though they could be generators too. So may the name of
    /// a built-in function, which is then hidden.
    pub fn check_assignable(&self, name: &str) -> Outcome<()> {
        let numbered = matches!(Element::from_name(name), Some(Ok(x)) if x.numbered().is_ok());
        let fixed = self.library.constant(name).and_then(|constant| constant.fixed);
        match fixed.or(numbered.then_some("is built in, and cannot be assigned")) {
            Some(reason) => Err(Mistake::new(format!("`{name}` {reason}"))),
            None => Ok(()),
        }
    }

    fn place(&mut self, target: &Node, scope: &Rc<Scope>) -> Outcome<Place> {
        let name = match &target.kind {
            Syntax::Name(name) => name.to_string(),
            Syntax::Join(first, parts) if matches!(first.kind, Syntax::Name(_)) => {
                let names = <[String; 1]>::try_from(self.join(first, parts, scope)?);
                let [name] =
                    names.map_err(|_| Mistake::new("a range of names cannot be assigned"))?;
                name
            }
            Syntax::Index(base, indices) | Syntax::Call(base, indices) if !indices.is_empty() => {
                let mut place = self.place(base, scope)?;
                place.path.push(self.evaluate_all(indices, scope)?);
                place.is_call = matches!(target.kind, Syntax::Call(..));
                return Ok(place);
            }
            _ => return Err(Mistake::new("only a name or an entry can be assigned")),
        };
        if !scope.has(&name) {
            self.check_assignable(&name)?;
        }
        Ok(Place { name, path: Vec::new(), is_call: false })
    }

    fn text(&self, place: &Place) -> Outcome<String> {
        let mut text = place.name.clone();
        for (k, indices) in place.path.iter().enumerate() {
            let indices = indices.iter().map(|index| line(self.spelling(), index));
            let indices = indices.collect::<Outcome<Vec<_>>>()?.join(",");
            text += &match place.is_call && k + 1 == place.path.len() {
                true => format!("({indices})"),
                false => format!("[{indices}]"),
            };
        }
        Ok(text)
    }

    /// `whole`, with `value` at the end of `path`. A table changes where it is.
    fn with_part(&self, whole: &Value, path: &[Items], is_call: bool, value: &Value) -> Outcome {
        let Some((indices, rest)) = path.split_first() else { return Ok(value.clone()) };
        let part = |old: &Value| self.with_part(old, rest, is_call, value);
        match (whole, &indices[..]) {
            (Value::Closure(function), _) if is_call && rest.is_empty() => {
                function.remembered.set(indices, self.store(value.clone()))?;
                Ok(whole.clone())
            }
            _ if is_call && rest.is_empty() => {
                Err(whole.is_not("a function").help("a function is defined as f := x -> x^2"))
            }
            (Value::Matrix(matrix), _) => {
                let (row, column) = matrix.place(indices)?;
                Ok(matrix.with_entry((row, column), &part(matrix.at(row, column))?)?.into())
            }
            (Value::Group(Group::List, items), [index]) => {
                let place = position(index.integer()?, items.len())?;
                let item = |(k, old): (usize, &Value)| {
                    if k == place { part(old)?.single() } else { Ok(old.clone()) }
                };
                Value::list(items.iter().enumerate().map(item))
            }
            (Value::Table(table), _) => {
                let old = table.get(indices).map(|stored| stored.value.clone());
                let new =
                    part(&old.unwrap_or_else(|| Value::Table(Table::new(&table.name).into())))?;
                table.set(indices, self.store(new))?;
                Ok(whole.clone())
            }
            _ => {
                let name = whole.as_name();
                let name =
                    name.ok_or_else(|| whole.is_not("a matrix, a list, a table or a name"))?;
                self.with_part(&Value::Table(Table::new(name).into()), path, is_call, value)
            }
        }
    }
}

/// A matrix takes the name of its variable for the entries whose indices are letters.
fn named(value: Value, name: &str) -> Value {
    match value {
        Value::Matrix(matrix) => Matrix::clone(&matrix).named(name).into(),
        other => other,
    }
}
