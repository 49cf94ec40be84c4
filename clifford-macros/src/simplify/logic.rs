//! Comparisons, truth values, and the choice between two values.

use std::cmp::Ordering;

use super::Function;
use super::graph::{Graph, Node, NodeId, Scaled};

/// A truth value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Condition {
    Known(bool),
    Node(NodeId),
}

impl Condition {
    pub const TRUE: Self = Self::Known(true);
    pub const FALSE: Self = Self::Known(false);
}

/// Marks the number of a join whose sides are always both computed.
pub(super) const WITHOUT_ARMS: usize = 1 << 31;

/// The place where the two arms of a branch meet. All that differs between them is chosen there.
#[derive(Clone, Copy)]
pub struct Join {
    number: usize,
    condition: Condition,
    /// Whether the branch was on the opposite of `condition`.
    is_swapped: bool,
}

impl Graph {
    /// `function` is one that gives a truth value from numbers.
    pub fn test(&mut self, function: Function, arguments: &[Scaled]) -> Condition {
        let order = match *arguments {
            [a, b] => self.order_of_constants(a, b),
            _ => None,
        };
        match (function, order) {
            (Function::Less, Some(order)) => Condition::Known(order.is_lt()),
            (Function::LessOrEqual, Some(order)) => Condition::Known(order.is_le()),
            (Function::Equal, Some(order)) => Condition::Known(order.is_eq()),
            (Function::Less, _) if arguments[0] == arguments[1] => Condition::FALSE,
            (Function::LessOrEqual | Function::Equal, _) if arguments[0] == arguments[1] => {
                let is_nan = self.test(Function::IsNan, &arguments[..1]);
                self.not(is_nan)
            }
            (Function::Less, _) if self.is_sign_test_of_a_square(arguments) => Condition::FALSE,
            _ => Condition::Node(self.call(function, arguments).node),
        }
    }

    /// `None` unless both are constants, and rounding to the scalar cannot change their order.
    fn order_of_constants(&self, a: Scaled, b: Scaled) -> Option<Ordering> {
        let difference = a.as_constant().zip(b.as_constant()).map(|(a, b)| a - b);
        if let Some(exact) = difference.filter(|x| !x.overflowed()) {
            return Some(exact.numerator.cmp(&0));
        }
        let (a, b) = (self.approximate(a)?, self.approximate(b)?);
        a.partial_cmp(&b).filter(|&order| Some(order) == (a as f32).partial_cmp(&(b as f32)))
    }

    /// Whether `x` and `1 / x` are both finite. It guards [`Self::invert`], and shares its operand.
    pub fn is_invertible(&mut self, x: Scaled) -> Condition {
        Condition::Node(self.opaque(Function::IsInvertible, vec![x.node]))
    }

    /// Whether `condition` only asks that some inverses exist.
    pub fn only_tests_inverses(&self, condition: Condition) -> bool {
        let Condition::Node(id) = condition else { return condition == Condition::TRUE };
        match self.nodes[id] {
            Node::Call(Function::IsInvertible, _) => true,
            Node::Select { operands: [first, second, otherwise], .. } => {
                matches!(self.nodes[otherwise], Node::Call(Function::Truth(false), _))
                    && [first, second]
                        .iter()
                        .all(|&id| self.only_tests_inverses(Condition::Node(id)))
            }
            _ => false,
        }
    }

    /// Whether `[a, b]` is such that `a < b` asks a sum of squares to be negative.
    fn is_sign_test_of_a_square(&self, arguments: &[Scaled]) -> bool {
        let is_at_least_zero =
            |x: Scaled| x.is_zero() || !x.factor.is_negative() && self.is_never_negative(x.node);
        is_at_least_zero(arguments[0]) && is_at_least_zero(arguments[1].neg())
    }

    pub fn not(&mut self, a: Condition) -> Condition {
        match a {
            Condition::Known(truth) => Condition::Known(!truth),
            Condition::Node(id) => Condition::Node(match &self.nodes[id] {
                Node::Call(Function::Not, operands) => operands[0],
                _ => self.opaque(Function::Not, vec![id]),
            }),
        }
    }

    pub fn and(&mut self, a: Condition, b: Condition) -> Condition {
        let join = self.join(a);
        self.select_truth(join, b, Condition::FALSE)
    }

    pub fn or(&mut self, a: Condition, b: Condition) -> Condition {
        let join = self.join(a);
        self.select_truth(join, Condition::TRUE, b)
    }

    /// `a & b`, or `a | b` if `either`. Unlike `&&`, it is no reason to jump over `b`.
    pub fn with_both(&mut self, a: Condition, b: Condition, either: bool) -> Condition {
        let mut join = self.join(a);
        join.number |= WITHOUT_ARMS;
        if either {
            self.select_truth(join, Condition::TRUE, b)
        } else {
            self.select_truth(join, b, Condition::FALSE)
        }
    }

    pub fn equivalent(&mut self, a: Condition, b: Condition) -> Condition {
        let (not_b, join) = (self.not(b), self.join(a));
        self.select_truth(join, b, not_b)
    }

    /// Starts a join. Both arms must be complete by now.
    pub fn join(&mut self, condition: Condition) -> Join {
        let is_swapped = matches!(condition, Condition::Node(id)
            if matches!(self.nodes[id], Node::Call(Function::Not, _)));
        self.joins += 1;
        let condition = if is_swapped { self.not(condition) } else { condition };
        Join { number: self.joins, condition, is_swapped }
    }

    pub fn select(&mut self, join: Join, yes: Scaled, no: Scaled) -> Scaled {
        let (yes, no) = if join.is_swapped { (no, yes) } else { (yes, no) };
        match join.condition {
            Condition::Known(truth) => [no, yes][usize::from(truth)],
            Condition::Node(_) if yes == no || yes.is_zero() && no.is_zero() => yes,
            Condition::Node(condition) => {
                // A field that is stored negated would otherwise change its sign twice.
                let is_negated = |x: Scaled| {
                    x.factor.is_negative() && matches!(self.nodes[x.node], Node::Input { .. })
                };
                let flips = [yes, no].iter().all(|x| x.as_constant().is_none())
                    && (yes.factor.is_negative() && no.factor.is_negative()
                        || is_negated(yes)
                        || is_negated(no));
                let [yes, no] = [yes, no].map(|x| self.settled(if flips { x.neg() } else { x }));
                let chosen = Scaled::of(self.choice(join, [condition, yes, no]));
                if flips { chosen.neg() } else { chosen }
            }
        }
    }

    pub fn select_truth(&mut self, join: Join, yes: Condition, no: Condition) -> Condition {
        let (yes, no) = if join.is_swapped { (no, yes) } else { (yes, no) };
        match (join.condition, yes, no) {
            (Condition::Known(truth), ..) => [no, yes][usize::from(truth)],
            _ if yes == no => yes,
            (condition, Condition::TRUE, Condition::FALSE) => condition,
            (condition, Condition::FALSE, Condition::TRUE) => self.not(condition),
            (Condition::Node(condition), ..) => {
                let operands = [condition, self.truth_node(yes), self.truth_node(no)];
                Condition::Node(self.choice(join, operands))
            }
        }
    }

    /// `truth` as an output of a program.
    pub fn truth_output(&mut self, truth: Condition) -> Scaled {
        Scaled::of(self.truth_node(truth))
    }

    /// The inverse of [`Self::truth_output`].
    pub fn condition(&self, truth: Scaled) -> Condition {
        match self.nodes[truth.node] {
            Node::Call(Function::Truth(known), _) => Condition::Known(known),
            _ => Condition::Node(truth.node),
        }
    }

    fn truth_node(&mut self, truth: Condition) -> NodeId {
        match truth {
            Condition::Known(truth) => self.opaque(Function::Truth(truth), Vec::new()),
            Condition::Node(id) => id,
        }
    }

    fn choice(&mut self, join: Join, operands: [NodeId; 3]) -> NodeId {
        let sample = self.hashed("select", &operands);
        self.intern(Node::Select { join: join.number, operands }, sample)
    }

    /// The sum of the magnitudes of the terms of `value`, a polynomial in `leaves`. It tells how
    /// much of `value` has cancelled.
    pub fn magnitude(&mut self, value: Scaled, leaves: &[Scaled]) -> Scaled {
        let is_leaf = leaves.iter().any(|leaf| leaf.node == value.node);
        let whole = Scaled::of(value.node);
        let magnitude = match self.nodes[value.node].clone() {
            _ if self.is_never_negative(value.node) => whole,
            Node::Product(a, b) if !is_leaf => {
                let [a, b] = [a, b].map(|id| self.magnitude(Scaled::of(id), leaves));
                self.product(a, b)
            }
            Node::Sum(terms) if !is_leaf => {
                let terms = terms.into_iter().map(|term| self.magnitude(term, leaves)).collect();
                self.sum(terms)
            }
            _ => self.call(Function::ABS, &[whole]),
        };
        magnitude.times(value.factor.abs())
    }
}
