//! Walks the tree of an expression.

use std::collections::BTreeSet;
use std::rc::Rc;

use clifford_core::symbolic::{Precision, Symbol};

use super::Evaluator;
use crate::limits::{MAX_ITEMS, too_many};
use crate::mistake::{Mistake, Span};
use crate::output::{append, line};
use crate::syntax::{Node, Operator, PACKAGES, Syntax};
use crate::values::arithmetic;
use crate::values::{Closure, Element, Group, Items, Outcome, Scope, Table, Value};

type Operations = [(Operator, Span, Node)];

impl Evaluator {
    pub fn evaluate(&mut self, node: &Node, scope: &Rc<Scope>) -> Outcome {
        self.deeper(|evaluator| evaluator.dispatch(node, scope)).map_err(|m| m.at(node.span))
    }

    pub fn evaluate_all(&mut self, nodes: &[Node], scope: &Rc<Scope>) -> Outcome<Items> {
        Items::flat(nodes.iter().map(|node| self.evaluate(node, scope)))
    }

    /// The truth of a condition.
    pub(super) fn holds(&mut self, node: &Node, scope: &Rc<Scope>) -> Outcome<bool> {
        self.evaluate(node, scope)?.truth().map_err(|mistake| mistake.at(node.span))
    }

    fn dispatch(&mut self, node: &Node, scope: &Rc<Scope>) -> Outcome {
        match &node.kind {
            Syntax::Number(digits) => self.number(digits),
            Syntax::String(text) => Ok(Value::String(text.clone())),
            Syntax::Name(name) => self.lookup(name, scope),
            Syntax::Unevaluated(name) => self.unassigned(name),
            Syntax::Quoted(inner, _) => self.evaluate(inner, scope),
            Syntax::Ditto(age) => self.recall(*age),
            Syntax::Join(first, parts) => {
                let texts = self.join(first, parts, scope)?;
                Value::sequence(texts.iter().map(|text| match first.kind {
                    Syntax::String(_) => Value::string(text),
                    _ => self.global(text),
                }))
            }
            Syntax::Sequence(nodes) => {
                Value::sequence(nodes.iter().map(|x| self.evaluate(x, scope)))
            }
            Syntax::List(nodes) => Value::list(nodes.iter().map(|x| self.evaluate(x, scope))),
            Syntax::Set(nodes) => Value::set(nodes.iter().map(|x| self.evaluate(x, scope))),
            Syntax::Index(base, indices) => self.index(base, indices, scope),
            Syntax::Call(callee, arguments) => self.call_node(callee, arguments, scope),
            Syntax::Negate(operand) => arithmetic::negate(&self.operand(operand, scope)?),
            Syntax::Not(operand) => Ok(Value::Boolean(!self.holds(operand, scope)?)),
            Syntax::Chain(first, rest) => self.chain(first, rest, scope),
            Syntax::Function(definition) => Ok(Value::Closure(Rc::new(Closure {
                definition: definition.clone(),
                scope: scope.clone(),
                remembered: Table::default(),
            }))),
        }
    }

    pub fn lookup(&mut self, name: &str, scope: &Scope) -> Outcome {
        match scope.get(name) {
            Some(Value::Group(Group::Missing, _)) => {
                Err(Mistake::new(format!("the function needs a value for `{name}`")))
            }
            Some(value) => Ok(value),
            None => self.global(name),
        }
    }

    /// What `name` means outside any function.
    pub fn global(&mut self, name: &str) -> Outcome {
        self.variable(name)?.map_or_else(|| self.unassigned(name), Ok)
    }

    fn unassigned(&mut self, name: &str) -> Outcome {
        let constant = self.library.constant(name).map(|constant| (constant.value)(&self.state));
        match constant.or_else(|| Element::from_name(name)) {
            Some(value) => value,
            None if name.len() > Symbol::MAX_LEN => Err(name_too_long()),
            None => Ok(Value::name(name)),
        }
    }

    /// The texts of `x.i` or `x||i`. A range or a sequence among the parts gives several.
    pub(super) fn join(
        &mut self,
        first: &Node,
        parts: &[Node],
        scope: &Rc<Scope>,
    ) -> Outcome<Vec<String>> {
        let (mut texts, is_name) = match &first.kind {
            Syntax::Name(name) => (vec![name.to_string()], true),
            _ => (vec![self.evaluate(first, scope)?.text()?.to_owned()], false),
        };
        for part in parts {
            let value = self.evaluate(part, scope)?;
            let values = if let Value::Range(..) = value {
                value.members()?
            } else {
                value.operands().to_vec()
            };
            let ending = |value: &Value| match (value.text(), value.integer()) {
                (Ok(text), _) => Ok(text.to_owned()),
                (_, Ok(number @ 0..)) => Ok(number.to_string()),
                _ if !is_name => line(self.spelling(), value),
                _ => Err(value.is_not("a name or a natural number to join").at(part.span)),
            };
            let endings = values.iter().map(ending).collect::<Outcome<Vec<_>>>()?;
            let longest = |texts: &[String]| texts.iter().map(String::len).max().unwrap_or(0);
            let (count, len) = (texts.len() * endings.len(), longest(&texts) + longest(&endings));
            if is_name && len > Symbol::MAX_LEN {
                return Err(name_too_long());
            } else if count.saturating_mul(len) > MAX_ITEMS {
                return Err(too_many("bytes to join", MAX_ITEMS));
            }
            let pairs =
                texts.iter().flat_map(|text| endings.iter().map(move |end| (text.clone(), end)));
            texts = pairs
                .map(|(mut text, end)| append(&mut text, end).map(|()| text))
                .collect::<Outcome<_>>()?;
        }
        Ok(texts)
    }

    fn index(&mut self, base: &Node, indices: &[Node], scope: &Rc<Scope>) -> Outcome {
        if let (Syntax::Name(package), [Node { kind: Syntax::Name(member), span }]) =
            (&base.kind, indices)
            && PACKAGES.contains(&&**package)
        {
            let known = self.library.function(member).map(|function| Value::name(function.name));
            return known.ok_or_else(|| self.no_function(member).at(*span));
        }
        let is_args = matches!(&base.kind, Syntax::Name(name) if &**name == "args");
        let mut base = self.evaluate(base, scope)?;
        if is_args && scope.is_in_function() {
            // A sequence of one value is otherwise that value.
            base = Value::Group(Group::Sequence, Items::flat([Ok(base)])?.into());
        }
        let indices = self.evaluate_all(indices, scope)?;
        self.with_form(&base, indices).unwrap_or_else(|indices| self.entry(&base, indices))
    }

    /// `base[indices]`. The entries of a procedure are those of its name, which lets an operator
    /// and its matrix share one, as in `R := x -> linop(x, R)`.
    pub fn entry(&mut self, base: &Value, indices: Items) -> Outcome {
        if let Value::Table(table) = base
            && let Some(entry) = table.get(&indices)
        {
            return self.read(&entry);
        } else if let Value::Closure(_) = base {
            let holders = self.state.variables.iter().filter(|known| known.1.value == *base);
            if let Some((name, _)) = holders.min_by_key(|known| known.1.time) {
                return arithmetic::index(&Value::name(name), indices);
            }
        }
        arithmetic::index(base, indices)
    }

    /// A name in a formula can only be a scalar, so there `'f'` stands for a multivector `f`.
    fn operand(&mut self, node: &Node, scope: &Rc<Scope>) -> Outcome {
        if let Syntax::Unevaluated(name) = &node.kind
            && let Ok(value @ Value::Element(_)) = self.lookup(name, scope)
        {
            return Ok(value);
        }
        self.evaluate(node, scope)
    }

    fn chain(&mut self, first: &Node, rest: &Operations, scope: &Rc<Scope>) -> Outcome {
        let mut left = match (&first.kind, &rest[0]) {
            (_, (Operator::Add | Operator::Subtract, ..)) => return self.sum(first, rest, scope),
            (_, (Operator::Repeat, _, count)) => return self.repeat(first, count, scope),
            (_, (operator @ (Operator::And | Operator::Or), ..)) => {
                let decisive = matches!(operator, Operator::Or);
                for node in std::iter::once(first).chain(rest.iter().map(|part| &part.2)) {
                    if self.holds(node, scope)? == decisive {
                        return Ok(Value::Boolean(decisive));
                    }
                }
                return Ok(Value::Boolean(!decisive));
            }
            // `'f(x)' = f(x)` labels a result.
            (Syntax::Quoted(_, text), (Operator::Equal, ..)) => Value::Text(text.clone()),
            (_, (Operator::Equal, ..)) => self.evaluate(first, scope)?,
            _ => self.operand(first, scope)?,
        };
        for (operator, span, node) in rest {
            let right = self.operand(node, scope)?;
            left = self.binary(operator, left, right, scope).map_err(|m| m.at(*span))?;
        }
        Ok(left)
    }

    fn sum(&mut self, first: &Node, rest: &Operations, scope: &Rc<Scope>) -> Outcome {
        let first = self.operand(first, scope);
        let summands = rest.iter().map(|(operator, _, node)| match operator {
            Operator::Add => self.operand(node, scope),
            _ => arithmetic::negate(&self.operand(node, scope)?).map_err(|m| m.at(node.span)),
        });
        let (summands, mut real) = (std::iter::once(first).chain(summands), BTreeSet::new());
        let total = arithmetic::sum_noting(summands, &mut real)?;
        self.report_real(real, total)
    }

    fn binary(&mut self, operator: &Operator, left: Value, right: Value, scope: &Scope) -> Outcome {
        let pair = Value::relation;
        match operator {
            Operator::Equal => pair(Group::Equation, left, right),
            Operator::Unequal => pair(Group::Inequation, left, right),
            Operator::Less => pair(Group::Less, left, right),
            Operator::AtMost => pair(Group::AtMost, left, right),
            Operator::Greater => pair(Group::Less, right, left),
            Operator::AtLeast => pair(Group::AtMost, right, left),
            Operator::Compose => pair(Group::Composition, left, right),
            Operator::Range => Ok(Value::Range(left.integer()?, right.integer()?)),
            Operator::Multiply => arithmetic::multiply(&left, &right),
            Operator::Divide => arithmetic::divide(&left, &right),
            Operator::Power if matches!(left, Value::Element(_)) && left.as_scalar().is_none() => {
                self.call(&Value::name("cpow"), &[left, right.single()?])
            }
            Operator::Power => {
                arithmetic::power(&left, &right, self.precision().unwrap_or(Precision::Double))
            }
            Operator::Named(name) => {
                let function = self.lookup(name, scope)?;
                self.call(&function, &[left.single()?, right.single()?])
            }
            Operator::Add
            | Operator::Subtract
            | Operator::Repeat
            | Operator::And
            | Operator::Or => {
                unreachable!("a chain of these is evaluated whole")
            }
        }
    }
}

fn name_too_long() -> Mistake {
    too_many("bytes in a name", Symbol::MAX_LEN)
}
