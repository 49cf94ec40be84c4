//! Walks the tree of an expression.

use std::rc::Rc;

use clifford_core::symbolic::{Expr, Symbol};

use crate::builtins;
use crate::element::Element;
use crate::limits::{MAX_RECURSION, tick, too_many};
use crate::mistake::{Mistake, Span};
use crate::scope::Scope;
use crate::session::Session;
use crate::syntax::{Kind, Node, Operator};
use crate::value::{Group, Items, Outcome, Value};
use crate::{arithmetic, help, imaginary};

impl Session {
    pub fn evaluate(&mut self, node: &Node, scope: &Rc<Scope>) -> Outcome {
        self.deeper(|session| session.dispatch(node, scope))
            .map_err(|mistake| mistake.at(node.span))
    }

    pub fn deeper(&mut self, work: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        tick();
        if self.depth == MAX_RECURSION {
            return Err(too_many("levels of recursion", MAX_RECURSION));
        }
        self.depth += 1;
        let outcome = work(self);
        self.depth -= 1;
        outcome
    }

    pub fn evaluate_all(&mut self, nodes: &[Node], scope: &Rc<Scope>) -> Outcome<Items> {
        Items::flat(nodes.iter().map(|node| self.evaluate(node, scope)))
    }

    fn dispatch(&mut self, node: &Node, scope: &Rc<Scope>) -> Outcome {
        match &node.kind {
            Kind::Number(digits) => self.number(digits),
            Kind::Name(name) => self.lookup(name, scope),
            Kind::Unevaluated(name) => self.unassigned(name),
            Kind::Ditto(age) => self.recall(*age),
            Kind::Join(first, parts) => {
                let name = self.join(first, parts, scope)?;
                self.lookup(&name, &Scope::default())
            }
            Kind::Sequence(nodes) => Value::sequence(nodes.iter().map(|x| self.evaluate(x, scope))),
            Kind::List(nodes) => Value::list(nodes.iter().map(|x| self.evaluate(x, scope))),
            Kind::Index(base, indices) => self.index(base, indices, scope),
            Kind::Call(callee, arguments) => {
                self.call_node(callee, arguments, scope).and_then(|value| self.reduce(value))
            }
            Kind::Negate(operand) => arithmetic::negate(&self.evaluate(operand, scope)?),
            Kind::Chain(first, rest) => {
                self.chain(first, rest, scope).and_then(|value| self.reduce(value))
            }
            Kind::Function(definition) => Ok(Value::Closure(definition.clone(), scope.clone())),
        }
    }

    pub fn reduce(&self, value: Value) -> Outcome {
        if self.state.complex { imaginary::reduce(value) } else { Ok(value) }
    }

    fn number(&mut self, digits: &str) -> Outcome {
        if let Ok(integer) = digits.parse::<i64>() {
            return Ok(integer.into());
        }
        self.decimal |= !digits.bytes().all(|c| c.is_ascii_digit());
        match digits.parse::<Expr>() {
            Ok(number) => Ok(number.into()),
            Err(_) => Err(too_many("bits in a number", Expr::MAX_BITS)),
        }
    }

    pub fn lookup(&mut self, name: &str, scope: &Scope) -> Outcome {
        match scope.get(name) {
            Some(value) => Ok(value.clone()),
            None => self.variable(name)?.map_or_else(|| self.unassigned(name), Ok),
        }
    }

    fn unassigned(&mut self, name: &str) -> Outcome {
        self.state.complex |= name == imaginary::UNIT;
        let known = builtins::constant(name).map(Ok).or_else(|| Element::from_name(name));
        let known = known.or_else(|| builtins::setting(name).map(|x| (x.value)(&self.state)));
        known.unwrap_or_else(|| checked(name).map(Value::name))
    }

    pub fn join(&mut self, first: &str, parts: &[Node], scope: &Rc<Scope>) -> Outcome<String> {
        let mut name = first.to_owned();
        for part in parts {
            let value = self.evaluate(part, scope)?;
            name += &match (value.as_name(), value.integer()) {
                (Some(text), _) => text.to_owned(),
                (_, Ok(number @ 0..)) => number.to_string(),
                _ => return Err(value.is_not("a name or a natural number to join").at(part.span)),
            };
            checked(&name)?;
        }
        Ok(name)
    }

    fn index(&mut self, base: &Node, indices: &[Node], scope: &Rc<Scope>) -> Outcome {
        if let (Kind::Name(package), [Node { kind: Kind::Name(member), span }]) =
            (&base.kind, indices)
            && builtins::PACKAGES.contains(&&**package)
        {
            return builtins::constant(member).ok_or_else(|| self.no_function(member).at(*span));
        }
        let is_args = matches!(&base.kind, Kind::Name(name) if &**name == "args");
        let mut base = self.evaluate(base, scope)?;
        if is_args && scope.get("args").is_some() {
            // A sequence of one value is otherwise that value.
            base = Value::Group(Group::Sequence, Items::flat([Ok(base)])?.into());
        }
        arithmetic::index(&base, self.evaluate_all(indices, scope)?)
    }

    fn chain(
        &mut self,
        first: &Node,
        rest: &[(Operator, Span, Node)],
        scope: &Rc<Scope>,
    ) -> Outcome {
        let mut left = self.evaluate(first, scope)?;
        if let [(Operator::Add | Operator::Subtract, ..), ..] = rest {
            let summands = rest.iter().map(|(operator, _, node)| match operator {
                Operator::Add => self.evaluate(node, scope),
                _ => arithmetic::negate(&self.evaluate(node, scope)?).map_err(|m| m.at(node.span)),
            });
            return arithmetic::sum(std::iter::once(Ok(left)).chain(summands));
        }
        for (operator, span, node) in rest {
            let right = self.evaluate(node, scope)?;
            left =
                self.binary(operator, left, right, scope).map_err(|mistake| mistake.at(*span))?;
        }
        Ok(left)
    }

    fn binary(&mut self, operator: &Operator, left: Value, right: Value, scope: &Scope) -> Outcome {
        match operator {
            Operator::Equal => Value::equation(left, right),
            Operator::Unequal => Value::group(Group::Inequation, [left.single(), right.single()]),
            Operator::Range => Ok(Value::Range(left.integer()?, right.integer()?)),
            Operator::Add => arithmetic::add(&left, &right),
            Operator::Subtract => arithmetic::add(&left, &arithmetic::negate(&right)?),
            Operator::Multiply => arithmetic::multiply(&left, &right),
            Operator::Divide => arithmetic::divide(&left, &right),
            Operator::Power => arithmetic::power(&left, &right),
            Operator::Ampersand(name) => {
                let function = self.lookup(name, scope)?;
                self.call(&function, &[left.single()?, right.single()?])
            }
        }
    }

    fn call_node(&mut self, callee: &Node, arguments: &[Node], scope: &Rc<Scope>) -> Outcome {
        let function = self.evaluate(callee, scope)?;
        match &function {
            Value::Builtin(builtin, _) if matches!(builtin.name, "add" | "seq") => {
                self.repeat(builtin.name, arguments, scope)
            }
            Value::Builtin(..) | Value::Closure(..) => {
                let arguments = self.evaluate_all(arguments, scope)?;
                self.call(&function, &arguments)
            }
            _ => Err(self.not_callable(&function).at(callee.span)),
        }
    }

    /// `add` and `seq` evaluate their first argument once for each value of their variable.
    fn repeat(&mut self, function: &str, arguments: &[Node], scope: &Rc<Scope>) -> Outcome {
        let [body, Node { kind: Kind::Chain(variable, rest), .. }] = arguments else {
            return Err(builtins::loop_usage(function));
        };
        let (Kind::Name(name), [(Operator::Equal, _, values)]) = (&variable.kind, &rest[..]) else {
            return Err(builtins::loop_usage(function));
        };
        let (span, values) = (values.span, self.evaluate(values, scope)?);
        let values: Box<dyn Iterator<Item = Value>> = match values.items() {
            Ok(items) => Box::new(items.iter().cloned()),
            Err(_) => Box::new(values.range().map_err(|m| m.at(span))?.map(Value::from)),
        };
        // Inside a function the variable is local, and no earlier value can hold it.
        let global = scope.get("args").is_none();
        let results = values.map(|value| {
            let (outer, binding) = (self.loops.len(), (name.clone(), value));
            self.loops.extend(global.then(|| binding.clone()));
            let result = self.evaluate(body, &scope.with([binding])?);
            self.loops.truncate(outer);
            result
        });
        if function == "add" { arithmetic::sum(results) } else { Value::sequence(results) }
    }

    pub fn call(&mut self, function: &Value, arguments: &[Value]) -> Outcome {
        self.deeper(|session| match function {
            Value::Builtin(builtin, index) => {
                builtin.call(session, index.as_ref().map(|index| &index[0]), arguments)
            }
            Value::Closure(definition, scope) => {
                if let Some(missing) = definition.parameters.get(arguments.len()) {
                    return Err(Mistake::new(format!(
                        "the function needs a value for `{missing}`"
                    )));
                }
                let all = Value::sequence(arguments.iter().cloned().map(Ok))?;
                let special = [("args".into(), all), ("nargs".into(), arguments.len().into())];
                let named = definition.parameters.iter().cloned().zip(arguments.iter().cloned());
                session.evaluate(&definition.body, &scope.with(special.into_iter().chain(named))?)
            }
            _ => Err(session.not_callable(function)),
        })
    }

    fn not_callable(&self, value: &Value) -> Mistake {
        match value.as_symbol().map(Symbol::name).or(value.as_name()) {
            Some(name) => self.no_function(name),
            None => value.is_not("a function").help("a product needs its `*`"),
        }
    }

    fn no_function(&self, name: &str) -> Mistake {
        let names = self.names();
        Mistake::new(format!("there is no function `{name}`"))
            .near(name, names.iter().map(String::as_str))
            .help(help::HINT)
    }
}

fn checked(name: &str) -> Outcome<&str> {
    if name.len() > Symbol::MAX_LEN {
        Err(too_many("bytes in a name", Symbol::MAX_LEN))
    } else {
        Ok(name)
    }
}
