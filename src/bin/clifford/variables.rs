//! Reads variables as Maple does: names in a value stand for what they have been assigned since.

use std::cell::{OnceCell, RefCell};
use std::collections::BTreeSet;
use std::rc::Rc;

use clifford_core::symbolic::{Index, Symbol};

use crate::arithmetic;
use crate::mistake::Mistake;
use crate::session::Session;
use crate::value::{Items, Outcome, Value};

/// The value of a variable, an alias or `%`, as it was made.
pub struct Stored {
    pub value: Value,
    /// Whether decimals went into it.
    decimal: bool,
    /// The number of its statement. Only later assignments reach into it, so none is circular.
    time: u64,
    /// Kept, so that reading one item of a long list does not search it all.
    names: OnceCell<BTreeSet<&'static str>>,
}

impl Session {
    pub fn store(&self, value: Value) -> Rc<Stored> {
        Rc::new(Stored { value, decimal: self.decimal, time: self.time, names: OnceCell::new() })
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

    fn read(&mut self, stored: &Stored) -> Outcome {
        self.decimal |= stored.decimal;
        let is_latest = self.state.assigned <= stored.time && self.loops.is_empty();
        let names = || stored.names.get_or_init(|| stored.value.names());
        if is_latest || !names().iter().any(|name| self.is_newer(name, stored.time)) {
            return Ok(stored.value.clone());
        }
        let value = self.deeper(|session| {
            let session = RefCell::new(session);
            stored.value.map_forms(&|leaf| session.borrow_mut().update(leaf, stored.time))
        })?;
        self.reduce(value)
    }

    fn update(&mut self, leaf: &Value, time: u64) -> Outcome {
        if let Some(symbol) = leaf.as_symbol() {
            return Ok(self.current(symbol, time, &[])?.unwrap_or_else(|| leaf.clone()));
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
        let value = if indices.is_empty() { Ok(base) } else { arithmetic::index(&base, indices) };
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
