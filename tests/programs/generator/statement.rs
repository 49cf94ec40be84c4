//! Blocks, and the statements in them.

use crate::{Generator, STATE, Type, VARIABLES, Variable};

impl Generator {
    /// It hides any other of its name.
    pub fn declare(&mut self, variable: Variable) {
        self.scope.variables.retain(|other| other.name != variable.name);
        self.scope.variables.push(variable);
    }

    /// At most `size` statements, and then a value.
    pub fn block(&mut self, of: &Type, size: u8) -> String {
        let outer = self.scope.clone();
        let statements = String::from_iter((0..size).map(|_| self.statement(size / 2)));
        let value = match of {
            // The result of a program is mostly there, so that there is something to compare.
            Type::Maybe(value) if size > 4 => format!("Some({})", self.sums(value)),
            _ => self.expression(of, size.min(2)),
        };
        self.scope = outer;
        format!("{{\n{statements}{value}\n}}")
    }

    /// An array of scalars that reads many variables.
    fn sums(&mut self, of: &Type) -> String {
        let Type::Array(item, len) = of else { return self.expression(of, 2) };
        let items = (0..*len)
            .map(|_| format!("{} - {}", self.expression(item, 2), self.expression(item, 0)));
        format!("[{}]", Vec::from_iter(items).join(", "))
    }

    fn body(&mut self, size: u8) -> String {
        let outer = self.scope.clone();
        let statements = String::from_iter((0..=size.min(2)).map(|_| self.statement(size / 2)));
        self.scope = outer;
        format!("{{\n{statements}}}")
    }

    fn loop_body(&mut self, size: u8) -> (String, String) {
        self.labels += 1;
        let label = format!("'l{}", self.labels);
        self.scope.loops.push(label.clone());
        let body = self.body(size);
        self.scope.loops.pop();
        (label, body)
    }

    fn changeable(&mut self, of: &Type) -> Option<String> {
        let variables = self.scope.variables.iter().filter(|variable| variable.is_mutable);
        let places =
            Vec::from_iter(variables.flat_map(|x| self.places(x.name.to_owned(), &x.of, of)));
        (!places.is_empty()).then(|| self.pick(&places))
    }

    /// A new array, with a change at an index that may depend on the inputs.
    fn at_an_index(&mut self, item: &Type) -> String {
        let (of, name) = (Type::Array(item.clone().into(), 3), self.pick(VARIABLES));
        let (array, index, value) =
            (self.expression(&of, 1), self.index(3), self.expression(item, 1));
        self.declare(Variable { name, of, is_mutable: true });
        format!(
            "let mut {name} = {{ let mut table = {array}; table[{index}] = {value}; table }};\n"
        )
    }

    fn statement(&mut self, size: u8) -> String {
        let (of, float, name) = (self.any_type(2), self.float_type(), self.pick(VARIABLES));
        let condition = self.expression(&Type::Truth, 1 + size.min(1));
        let lending = self.functions.iter().find(|function| function.2.is_none()).cloned();
        let choice = self.random.u8(..if size == 0 { 11 } else { 20 });
        match (choice, self.changeable(&float), self.changeable(&of)) {
            (0..=2, Some(place), _) => {
                format!(
                    "{place} {}= {};\n",
                    self.pick(&["+", "-", "*", "/"]),
                    self.expression(&float, 2)
                )
            }
            (3 | 4, _, Some(place)) => format!("{place} = {};\n", self.expression(&of, 2)),
            (5, ..) if !self.scope.loops.is_empty() => {
                let label = self.pick(&self.scope.loops.clone());
                format!("if {condition} {{ {} {label}; }}\n", self.pick(&["break", "continue"]))
            }
            (6, ..) if self.scope.result.is_some() => {
                let result = self.scope.result.clone().unwrap_or(of);
                format!(
                    "if {condition} && {} {{ return {}; }}\n",
                    self.expression(&Type::Truth, 1),
                    self.expression(&result, 1)
                )
            }
            (7, ..) => match lending.and_then(|x| Some((self.changeable(&x.1[0])?, x.0))) {
                Some((place, path)) => {
                    format!("{path}(&mut {place}, {});\n", self.literal(&self.scalar.clone()))
                }
                None => "#[cfg(any())] let x = missing();\n".to_owned(),
            },
            (8, ..) => self.at_an_index(&of),
            (9, ..) if self.scope.has_slice => {
                let (field, of) = &STATE[self.random.usize(..STATE.len())];
                match self.changeable(&Type::State) {
                    Some(state) => format!("{state}.{field} = {};\n", self.expression(of, 2)),
                    None => String::new(),
                }
            }
            (11 | 12, ..) => {
                format!("if {condition} {} else {}\n", self.body(size), self.body(size / 2))
            }
            (13 | 17 | 18, ..) => {
                let mut label = String::new();
                let (subject, item) = match choice {
                    13 => (self.expression(&Type::Array(float.clone().into(), 2), 1), float),
                    17 if self.scope.has_slice => (self.over_items(), self.scalar.clone()),
                    _ => self.range(),
                };
                let (name, body) = self.with(&item, |this| {
                    let body;
                    (label, body) = this.loop_body(size);
                    body
                });
                format!("{label}: for {name} in {subject} {body}\n")
            }
            // It counts in a float, so it stays a loop, and its lanes make different numbers of rounds.
            (14 | 15, ..) => {
                let (start, (label, body)) = (self.expression(&float, 1), self.loop_body(size));
                let head = match choice {
                    14 => "while count < 3.0 {",
                    _ => "loop { if count > 2.0 { break; }",
                };
                format!(
                    "{{ let mut count = {start}.max(-1.0); {label}: {head} count += 1.0; {body} }} }}\n"
                )
            }
            (19, ..) => {
                let of = self.integer_type();
                let (start, (label, body)) = (self.expression(&of, 1), self.loop_body(size));
                format!(
                    "{{ let mut count = {start} % 5; {label}: while count < 3 {{ count += 1; {body} }} }}\n"
                )
            }
            (16, ..) => {
                let subject = self.expression(&Type::Maybe(of.clone().into()), 1);
                let (name, body) = self.with(&of, |this| this.body(size));
                format!("if let Some({name}) = {subject} {body}\n")
            }
            _ => {
                let value = self.expression(&of, 2 + size.min(1));
                let written = if self.random.bool() {
                    format!(": {}", self.written(&of))
                } else {
                    String::new()
                };
                self.declare(Variable { name, of, is_mutable: true });
                format!("let mut {name}{written} = {value};\n")
            }
        }
    }
}
