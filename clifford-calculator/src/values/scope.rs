//! The values that hold others and can change: the variables of a call, tables and functions.

use std::cell::{OnceCell, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::{Key, Value};
use crate::limits::Held;
use crate::syntax::Definition;

/// The value of a variable, an entry of a table, an alias or `%`, as it was made.
pub struct Stored {
    pub value: Value,
    /// The number of assignments before it. Only later ones reach into it, so none is circular.
    pub time: u64,
    /// Kept, so that reading one item of a long list does not search it all.
    names: OnceCell<BTreeSet<&'static str>>,
    _held: Held,
}

impl Stored {
    pub fn new(value: Value, time: u64) -> Rc<Self> {
        Rc::new(Self { value, time, names: OnceCell::new(), _held: Held::quiet(256) })
    }

    pub fn names(&self) -> &BTreeSet<&'static str> {
        self.names.get_or_init(|| self.value.names())
    }
}

/// The parameters, local variables and loop variables that an expression can see.
#[derive(Default)]
pub struct Scope {
    variables: RefCell<Vec<(Rc<str>, Value)>>,
    outer: Option<Rc<Scope>>,
    _held: Held,
}

impl Scope {
    pub fn get(&self, name: &str) -> Option<Value> {
        let variables = self.variables.borrow();
        match variables.iter().rfind(|known| *known.0 == *name) {
            Some(known) => Some(known.1.clone()),
            None => self.outer.as_ref()?.get(name),
        }
    }

    /// The innermost scope that has `name`, and the place of the name there.
    fn find(&self, name: &str) -> Option<(&Self, usize)> {
        let place = self.variables.borrow().iter().rposition(|known| *known.0 == *name);
        place.map(|place| (self, place)).or_else(|| self.outer.as_ref()?.find(name))
    }

    pub fn has(&self, name: &str) -> bool {
        self.find(name).is_some()
    }

    pub fn is_in_function(&self) -> bool {
        self.has("args")
    }

    /// Changes a variable that the scope [has](Self::has).
    pub fn set(&self, name: &str, value: Value) {
        if let Some((scope, place)) = self.find(name) {
            let _old = std::mem::replace(&mut scope.variables.borrow_mut()[place].1, value);
        }
    }

    /// This scope with more names, which hide those that it has.
    pub fn with(self: &Rc<Self>, bindings: impl IntoIterator<Item = (Rc<str>, Value)>) -> Rc<Self> {
        let variables = Vec::from_iter(bindings);
        let _held = Held::new(128 + size_of_val(&variables[..]));
        Rc::new(Self { variables: variables.into(), outer: Some(self.clone()), _held })
    }

    /// Ends a call. A local function and its scope hold each other, and would never be freed.
    pub fn leave(self: Rc<Self>) {
        let is_private = |value: &Value| matches!(value, Value::Closure(f) if Rc::ptr_eq(&f.scope, &self) && Rc::strong_count(f) == 1);
        let private = self.variables.borrow().iter().filter(|known| is_private(&known.1)).count();
        if Rc::strong_count(&self) == 1 + private {
            drop(self.variables.take());
        }
    }
}

/// Entries under any indices. All variables that hold a table share it.
#[derive(Default)]
pub struct Table {
    /// What it prints as, and what an entry without a value is called.
    pub name: Rc<str>,
    entries: RefCell<BTreeMap<Key, (Value, Rc<Stored>)>>,
}

impl Table {
    pub fn new(name: &str) -> Self {
        Self { name: name.into(), entries: RefCell::default() }
    }

    pub fn get(&self, indices: &[Value]) -> Option<Rc<Stored>> {
        let entries = Some(self.entries.borrow()).filter(|entries| !entries.is_empty())?;
        entries.get(&Key::of_all(indices)).map(|entry| entry.1.clone())
    }

    pub fn set(&self, indices: &[Value], stored: Rc<Stored>) -> super::Outcome<()> {
        let (key, list) = (Key::of_all(indices), Value::list_of(indices.iter().cloned())?);
        let _old = self.entries.borrow_mut().insert(key, (list, stored));
        Ok(())
    }

    /// The list of indices and the value of each entry, in order.
    pub fn entries(&self) -> Vec<(Value, Rc<Stored>)> {
        self.entries.borrow().values().cloned().collect()
    }
}

/// A function of the user's.
pub struct Closure {
    pub definition: Rc<Definition>,
    pub scope: Rc<Scope>,
    /// What `f(x) := y` and `option remember` keep.
    pub remembered: Table,
}

impl Drop for Scope {
    fn drop(&mut self) {
        drop_in_turn(self.variables.take().into_iter().map(|known| known.1));
    }
}

impl Drop for Table {
    fn drop(&mut self) {
        let entries = self.entries.take().into_values();
        let owned =
            |(indices, stored)| [Some(indices), Rc::into_inner(stored).map(|x: Stored| x.value)];
        drop_in_turn(entries.flat_map(owned).flatten());
    }
}

/// Drops values without recursion: a loop can link more scopes and tables than the stack holds.
fn drop_in_turn(values: impl Iterator<Item = Value>) {
    thread_local! {
        /// `Some` while an outer call is working through it.
        static WAITING: RefCell<Option<Vec<Value>>> = const { RefCell::new(None) };
    }
    let mut values: Vec<Value> = values.filter(|x| !matches!(x, Value::Scalar(_))).collect();
    let is_outermost = WAITING.try_with(|waiting| {
        let mut waiting = waiting.borrow_mut();
        let is_outermost = waiting.is_none();
        waiting.get_or_insert_default().append(&mut values);
        is_outermost
    });
    if is_outermost == Ok(true) {
        while let Some(value) = WAITING.with_borrow_mut(|waiting| waiting.as_mut()?.pop()) {
            drop(value);
        }
        WAITING.set(None);
    }
}
