//! Integers in the graph.

use super::graph::{Graph, Node, Scaled};
use super::{Condition, Function, Operation, Type};

impl Graph {
    /// A constant, which the type must hold.
    pub fn integer(&mut self, of: Type, value: i128) -> Scaled {
        self.call(Function::Integer(of, value), &[])
    }

    pub fn known_integer(&self, x: Scaled) -> Option<i128> {
        if let Node::Call(Function::Integer(_, value), _) = self.nodes[x.node] {
            Some(value)
        } else {
            None
        }
    }

    /// Zero, or false.
    pub fn zero(&mut self, of: Type) -> Scaled {
        match of {
            Type::Bool => self.truth_output(Condition::FALSE),
            Type::Scalar => Scaled::ZERO,
            Type::Integer(_) => self.integer(of, 0),
            Type::F32 | Type::F64 => self.call(Function::Number(of, 0), &[]),
        }
    }

    /// `x as of`, for an integer type.
    pub fn converted_integer(&mut self, x: Scaled, of: Type) -> Scaled {
        match self.known_integer(x).filter(|&value| of.holds(value)) {
            _ if self.type_of(x) == of => x,
            Some(value) => self.integer(of, value),
            None => self.call(Function::Convert(of), &[x]),
        }
    }

    pub fn on_integers(&mut self, operation: Operation, a: Scaled, b: Scaled) -> Scaled {
        use Operation::*;
        let of = self.type_of(a);
        let truth = match (operation, self.known_integer(a), self.known_integer(b)) {
            (Less, Some(a), Some(b)) => a < b,
            (Equal, Some(a), Some(b)) => a == b,
            (Less | Equal, ..) if a == b => operation == Equal,
            (Less, _, Some(0)) if !of.is_signed() => false,
            (Add, Some(a), Some(b)) if of.holds(a + b) => return self.integer(of, a + b),
            (Subtract, Some(a), Some(b)) if of.holds(a - b) => return self.integer(of, a - b),
            (Multiply, Some(a), Some(b)) if of.holds(a.saturating_mul(b)) => {
                return self.integer(of, a * b);
            }
            (Add | Subtract | Or | Xor | ShiftLeft | ShiftRight, _, Some(0))
            | (Multiply | Divide, _, Some(1)) => return a,
            (Add | Or | Xor, Some(0), _) | (Multiply, Some(1), _) => return b,
            _ => return self.call(Function::Whole(operation), &[a, b]),
        };
        self.truth_output(Condition::Known(truth))
    }
}
