//! Calls of built-in functions and of the user's.

use std::rc::Rc;

use clifford_core::symbolic::Symbol;

use super::library::{HINT, Run};
use super::statements::{Echo, Flow, outside_loop};
use super::{Builtin, Call, Evaluator};
use crate::mistake::Mistake;
use crate::output::line;
use crate::syntax::{Node, Operator, Syntax};
use crate::values::{Closure, Group, Items, Outcome, Scope, Value};

impl Evaluator {
    /// The built-in function that a value names, and its index. The name of a function is an
    /// ordinary name until it is called, so a script may use it as an unknown.
    pub fn builtin<'a>(&self, value: &'a Value) -> Option<(&'static Builtin, Option<&'a Value>)> {
        match value {
            Value::Builtin(name, index) => Some((self.library.function(name)?, index.first())),
            _ => Some((self.library.function(value.as_name()?)?, None)),
        }
    }

    pub fn is_function(&self, value: &Value) -> bool {
        matches!(value, Value::Closure(_) | Value::Group(Group::Composition, _))
            || self.builtin(value).is_some()
    }

    pub(super) fn call_node(
        &mut self,
        callee: &Node,
        nodes: &[Node],
        scope: &Rc<Scope>,
    ) -> Outcome {
        let function = self.evaluate(callee, scope)?;
        if let Some((builtin @ Builtin { run: Run::Trees(run), .. }, _)) = self.builtin(&function) {
            builtin.check_arity(nodes.len())?;
            return run(self, nodes, scope);
        } else if !self.is_function(&function) {
            return Err(self.not_callable(&function).at(callee.span));
        }
        let arguments = match function.as_name() {
            Some("evalf") => self.arguments_of_evalf(nodes, scope)?,
            _ => self.evaluate_all(nodes, scope)?,
        };
        self.call(&function, &arguments)
    }

    pub fn call(&mut self, function: &Value, args: &[Value]) -> Outcome {
        self.deeper(|evaluator| match (function, evaluator.builtin(function)) {
            (_, Some((builtin, index))) => {
                builtin.check_arity(args.len())?;
                match builtin.run {
                    Run::Values(run) => {
                        let result = run(&mut Call { evaluator, index, args })?;
                        let is_formula =
                            |x: &Value| matches!(x, Value::Scalar(_) | Value::Element(_));
                        if !is_formula(&result) || !args.iter().all(is_formula) {
                            return Ok(result);
                        }
                        evaluator.report_real(
                            args.iter().flat_map(Value::real_symbols).collect(),
                            result,
                        )
                    }
                    Run::Trees(_) => {
                        Err(Mistake::new(format!("`{}` must be called by its name", builtin.name)))
                    }
                }
            }
            (Value::Closure(closure), _) => evaluator.call_closure(closure, args),
            (Value::Group(Group::Composition, pair), _) => {
                let inner = evaluator.call(&pair[1], args)?;
                evaluator.call(&pair[0], inner.operands())
            }
            _ => Err(evaluator.not_callable(function)),
        })
    }

    fn call_closure(&mut self, closure: &Rc<Closure>, args: &[Value]) -> Outcome {
        if let Some(known) = closure.remembered.get(args) {
            return self.read(&known);
        }
        let scope = self.frame(closure, args)?;
        let flow = self.block(&closure.definition.body, &scope, Echo::Nothing);
        scope.leave();
        let (Flow::Done(value) | Flow::Return(value)) = flow? else { return Err(outside_loop()) };
        if closure.definition.remembers {
            closure.remembered.set(args, self.store(value.clone()))?;
        }
        Ok(value)
    }

    /// The variables of one call.
    fn frame(&mut self, closure: &Rc<Closure>, args: &[Value]) -> Outcome<Rc<Scope>> {
        let Closure { definition, scope: outer, .. } = &**closure;
        let mut variables = vec![
            ("args".into(), Value::sequence(args.iter().cloned().map(Ok))?),
            ("nargs".into(), args.len().into()),
            ("procname".into(), Value::Closure(closure.clone())),
        ];
        let undeclared = definition.undeclared.iter().filter(|name| !outer.has(name));
        let locals = undeclared.chain(&definition.locals);
        variables.extend(locals.map(|name| (name.clone(), Value::name(name))));
        for (k, (name, kind)) in definition.parameters.iter().enumerate() {
            // A parameter without an argument is a mistake only where it is used.
            let Some(argument) = args.get(k) else {
                variables.push((name.clone(), Value::Group(Group::Missing, Rc::default())));
                continue;
            };
            if let Some(node) = kind {
                let kind = self.evaluate(node, outer)?;
                if !self.call(&Value::name("type"), &[argument.clone(), kind.clone()])?.truth()? {
                    let kind = line(self.spelling(), &kind)?;
                    return Err(argument.is_not(&format!("`{name}` to have the type {kind}")));
                }
            }
            variables.push((name.clone(), argument.clone()));
        }
        Ok(outer.with(variables))
    }

    /// The values of `body` for each value of a variable, as in `seq(body, i = 1..3)`.
    /// `finish` joins them.
    pub fn for_each(
        &mut self,
        body: &Node,
        header: &Node,
        scope: &Rc<Scope>,
        finish: impl FnOnce(&mut dyn Iterator<Item = Outcome>) -> Outcome,
    ) -> Outcome {
        let usage =
            || Mistake::new("expected i = first..last, or a list after `=`").at(header.span);
        let (name, node) = variable_of(header).ok_or_else(usage)?;
        let values: Box<dyn Iterator<Item = Value>> = match self.evaluate(node, scope)? {
            range @ (Value::Range(..) | Value::Scalar(_)) => {
                Box::new(range.range().map_err(|m| m.at(node.span))?.map(Value::from))
            }
            other => Box::new(other.members().map_err(|m| m.at(node.span))?.into_iter()),
        };
        // Inside a function the variable is local, and no earlier value can hold it.
        let global = !scope.is_in_function();
        finish(&mut values.map(|value| {
            let (outer, binding) = (self.loops.len(), (name.clone(), value));
            self.loops.extend(global.then(|| binding.clone()));
            let result = self.evaluate(body, &scope.with([binding]));
            self.loops.truncate(outer);
            result
        }))
    }

    /// `body $ 3` and `body $ i = 1..3`.
    pub(super) fn repeat(&mut self, body: &Node, count: &Node, scope: &Rc<Scope>) -> Outcome {
        if variable_of(count).is_some() {
            return self.for_each(body, count, scope, |values| Value::sequence(values));
        }
        let (value, count) = (self.evaluate(body, scope)?, self.evaluate(count, scope)?);
        let count =
            if let Value::Range(..) = count { count } else { Value::Range(1, count.integer()?) };
        Value::sequence(count.range()?.map(|_| Ok(value.clone())))
    }

    /// `cmul[K]`, if `base` names a function that takes a form.
    pub fn with_form(&self, base: &Value, indices: Items) -> Result<Outcome, Items> {
        match self.builtin(base) {
            Some((builtin, None)) if builtin.takes_form && indices.len() == 1 => {
                Ok(Ok(Value::Builtin(builtin.name, indices.into())))
            }
            Some((builtin, _)) if builtin.takes_form => {
                Ok(Err(Mistake::new(format!("`{}` takes one form as its index", builtin.name))))
            }
            _ => Err(indices),
        }
    }

    fn not_callable(&self, value: &Value) -> Mistake {
        match value.as_symbol().map(Symbol::name).or(value.as_name()) {
            Some(name) => self.no_function(name),
            None => value.is_not("a function").help("a product needs its `*`"),
        }
    }

    pub(super) fn no_function(&self, name: &str) -> Mistake {
        let is_function = |name: &String| match self.state.variables.get(name) {
            Some(stored) => self.is_function(&stored.value),
            None => self.library.function(name).is_some(),
        };
        let names: Vec<String> = self.names().into_iter().filter(is_function).collect();
        Mistake::new(format!("there is no function `{name}`"))
            .near(name, names.iter().map(String::as_str))
            .help(HINT)
    }
}

/// The two sides of `i = values` or `i in values`.
fn variable_of(header: &Node) -> Option<(&Rc<str>, &Node)> {
    let Syntax::Chain(variable, rest) = &header.kind else { return None };
    match (&variable.kind, &rest[..]) {
        (Syntax::Name(name), [(Operator::Equal, _, values)]) => Some((name, values)),
        (Syntax::Name(name), [(Operator::Named(word), _, values)]) if &**word == "in" => {
            Some((name, values))
        }
        _ => None,
    }
}
