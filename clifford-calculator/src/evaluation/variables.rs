//! Reads variables as Maple does: names in a value stand for what they have been assigned since.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::rc::Rc;

use clifford_core::symbolic::{Index, Symbol};

use super::Evaluator;
use crate::mistake::Mistake;
use crate::values::{Items, Outcome, Stored, Value, arithmetic};

impl Evaluator {
    pub fn store(&self, value: Value) -> Rc<Stored> {
        Stored::new(value, self.state.time)
    }

    fn stored(&self, name: &str) -> Option<&Rc<Stored>> {
        let alias = || self.state.aliases.iter().find(|alias| *alias.0 == *name);
        self.state.variables.get(name).or_else(|| Some(&alias()?.1))
    }

    fn loop_value(&self, name: &str) -> Option<&Value> {
        self.loops.iter().rfind(|binding| *binding.0 == *name).map(|binding| &binding.1)
    }

    pub fn variable(&mut self, name: &str) -> Outcome<Option<Value>> {
        if let Some(value) = self.loop_value(name) {
            return Ok(Some(value.clone()));
        }
        self.stored(name).cloned().map(|stored| self.read(&stored)).transpose()
    }

    pub fn recall(&mut self, age: usize) -> Outcome {
        let stored = self.state.results.get(age).cloned();
        self.read(&*stored.ok_or_else(|| Mistake::new("there is no such result yet"))?)
    }

    fn is_newer(&self, name: &str, time: u64) -> bool {
        self.loop_value(name).is_some()
            || self.state.variables.get(name).is_some_and(|stored| stored.time > time)
    }

    pub fn read(&mut self, stored: &Stored) -> Outcome {
        let is_latest = self.state.time <= stored.time && self.loops.is_empty();
        if is_latest || !stored.names().iter().any(|name| self.is_newer(name, stored.time)) {
            return Ok(stored.value.clone());
        }
        self.deeper(|evaluator| {
            let evaluator = RefCell::new(evaluator);
            stored.value.map_forms(&|leaf| evaluator.borrow_mut().update(leaf, stored.time))
        })
    }

    fn update(&mut self, leaf: &Value, time: u64) -> Outcome {
        if let Some(symbol) = leaf.as_symbol() {
            let new = self.current(symbol, time, &[])?.unwrap_or_else(|| leaf.clone());
            // A formula that has shrunk to a name still has its conditions.
            if !matches!((leaf, &new), (Value::Scalar(x), Value::Scalar(_)) if x.has_conditions()) {
                return Ok(new);
            }
        }
        if let Value::Tensor(x) = leaf {
            return x.map(|x| self.update(&x.clone().into(), time)?.scalar());
        }
        let Ok(old) = leaf.multivector() else { return Ok(leaf.clone()) };
        let letters = Vec::from_iter(BTreeSet::from_iter(old.terms().flat_map(|term| term.0)));
        let new = arithmetic::substitute(&old, |symbol| {
            let value = self.current(symbol, time, &letters)?;
            value.map(|value| value.scalar().map_err(|m| outdated(symbol, m))).transpose()
        })?;
        leaf.map_deep(&|_| Ok(new.clone()))
    }

    /// What `symbol` has become since `time`. The index of a generator such as `ei` is part of its
    /// name, so those in `fixed` stay.
    fn current(&mut self, symbol: Symbol, time: u64, fixed: &[Index]) -> Outcome<Option<Value>> {
        let mut changed = self.is_newer(symbol.name(), time);
        let mut indices = Items::default();
        for index in symbol.indices() {
            let new = match index {
                Index::Name(i) if !fixed.contains(index) && self.is_newer(i.name(), time) => {
                    self.variable(i.name())?
                }
                _ => None,
            };
            changed |= new.is_some();
            indices.push(new.unwrap_or_else(|| Value::from(*index)))?;
        }
        if !changed {
            return Ok(None);
        }
        let base = self.variable(symbol.name())?.unwrap_or_else(|| Value::name(symbol.name()));
        let value = match &base {
            // `x[1] := 2` gives `x` itself no value.
            Value::Table(_) if indices.is_empty() => return Ok(None),
            _ if indices.is_empty() => Ok(base),
            Value::Closure(_) => arithmetic::index(&Value::name(symbol.name()), indices),
            _ => arithmetic::index(&base, indices),
        };
        let value = value.map_err(|mistake| outdated(symbol, mistake))?;
        // After `x := x + 1` the symbol is still the unknown, in old values as in the new one.
        let holds_itself = value.as_scalar().is_some_and(|x| x.symbols().contains(&symbol));
        Ok((!holds_itself || self.loop_value(symbol.name()).is_some()).then_some(value))
    }
}

fn outdated(symbol: Symbol, mistake: Mistake) -> Mistake {
    mistake
        .help(format!("this value holds `{symbol}`, whose meaning has changed since it was made"))
}
