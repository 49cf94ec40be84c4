//! The parameters and loop variables that an expression can see.

use std::rc::Rc;

use crate::value::{Items, Outcome, Value};

#[derive(Default)]
pub struct Scope {
    names: Vec<Rc<str>>,
    values: Items,
}

impl Scope {
    pub fn values(&self) -> &Items {
        &self.values
    }

    pub fn get(&self, name: &str) -> Option<&Value> {
        self.names.iter().rposition(|known| **known == *name).map(|place| &self.values[place])
    }

    /// This scope with more names, which hide those that it has.
    pub fn with(&self, bindings: impl IntoIterator<Item = (Rc<str>, Value)>) -> Outcome<Rc<Self>> {
        let mut scope = Self::default();
        let known = self.names.iter().cloned().zip(self.values.iter().cloned());
        for (name, value) in known.chain(bindings) {
            scope.values.push(value)?;
            scope.names.push(name);
        }
        Ok(Rc::new(scope))
    }
}
