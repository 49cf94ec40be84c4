//! The inputs at which a step on the way to a value is not smooth.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::Varying;
use crate::simplify::graph::{Graph, NodeId, Scaled};
use crate::simplify::{Condition, Function, Type};

/// Conditions, of which any is enough.
#[derive(Clone, Default)]
pub struct Kinks(Rc<BTreeSet<NodeId>>);

impl Kinks {
    pub fn with(self, other: &Self) -> Self {
        match () {
            () if Rc::ptr_eq(&self.0, &other.0) || other.0.is_subset(&self.0) => self,
            () if self.0.is_subset(&other.0) => other.clone(),
            () => Self(Rc::new(&*self.0 | &*other.0)),
        }
    }

    pub fn and(mut self, condition: Condition) -> Self {
        if let Condition::Node(id) = condition {
            Rc::make_mut(&mut self.0).insert(id);
        }
        self
    }

    pub fn of_all(values: &[Varying]) -> Self {
        values.iter().fold(Self::default(), |all, value| all.with(&value.kinks))
    }

    /// Whether any of them holds.
    pub fn any(&self, graph: &mut Graph) -> Condition {
        any(graph, self.0.iter())
    }

    pub fn of_call(
        graph: &mut Graph,
        function: Function,
        operands: &[Varying],
        value: Scaled,
    ) -> Self {
        // Away from a tie, a comparison is constant whatever its operands do. But one with a number
        // of the size of a rounding is meant as a test for zero.
        let is_comparison =
            matches!(function, Function::Less | Function::LessOrEqual | Function::Equal);
        let is_constant = is_comparison && !operands.iter().any(|x| graph.is_tiny(x.value));
        let inherited = if is_constant { Self::default() } else { Self::of_all(operands) };
        let varies = |place: usize| !operands[place].change.is_empty();
        if !(0..operands.len()).any(varies) {
            return inherited;
        }
        let (first, last) = (operands[0].value, operands[operands.len() - 1].value);
        let fails = |graph: &mut Graph, test: Function, x: Scaled| {
            let holds = graph.test(test, &[x]);
            graph.not(holds)
        };
        inherited.and(match function {
            Function::Less
            | Function::LessOrEqual
            | Function::Equal
            | Function::Scalar("min" | "max") => graph.test(Function::Equal, &[first, last]),
            Function::Scalar("abs" | "signum" | "sqrt" | "cbrt" | "ln" | "log2") => {
                is_exactly(graph, first, 0)
            }
            Function::Scalar("floor" | "ceil" | "trunc") => {
                graph.test(Function::Equal, &[first, value])
            }
            Function::Scalar("round") => {
                let miss = graph.call(Function::Subtract, &[first, value]);
                let twice = graph.call(Function::Add, &[miss, miss]);
                let size = graph.call(Function::ABS, &[twice]);
                is_exactly(graph, size, 1)
            }
            Function::Scalar("powf") => {
                let is_zero = is_exactly(graph, first, 0);
                let overflows = fails(graph, Function::IsFinite, value);
                graph.or(is_zero, overflows)
            }
            Function::Scalar("hypot") | Function::Remainder => is_exactly(graph, value, 0),
            Function::Scalar("atan2") => {
                let [y, x] = [first, last].map(|x| is_exactly(graph, x, 0));
                graph.and(y, x)
            }
            Function::Scalar("copysign") => {
                let [size, sign] = [first, last].map(|x| is_exactly(graph, x, 0));
                graph.or(size, sign)
            }
            Function::Scalar("asin" | "acos") => {
                let size = graph.call(Function::ABS, &[first]);
                is_exactly(graph, size, 1)
            }
            Function::Scalar("exp" | "exp2" | "exp_m1" | "sinh" | "cosh") => {
                fails(graph, Function::IsFinite, value)
            }
            Function::Divide if varies(1) => fails(graph, Function::IsInvertible, last),
            _ => Condition::FALSE,
        })
    }

    /// Those of the condition, and those of the arm that it chooses.
    pub fn of_join(graph: &mut Graph, condition: &Varying, arms: [&[Varying]; 2]) -> Self {
        let [yes, no] = arms.map(Self::of_all);
        let [only_yes, only_no] =
            [(&yes, &no), (&no, &yes)].map(|(a, b)| any(graph, a.0.difference(&b.0)));
        let join = graph.join(Condition::Node(condition.value.node));
        let chosen = graph.select_truth(join, only_yes, only_no);
        Self(Rc::new(&*yes.0 & &*no.0)).with(&condition.kinks).and(chosen)
    }
}

fn any<'a>(graph: &mut Graph, conditions: impl Iterator<Item = &'a NodeId>) -> Condition {
    conditions.fold(Condition::FALSE, |all, &id| graph.or(all, Condition::Node(id)))
}

fn is_exactly(graph: &mut Graph, x: Scaled, value: u8) -> Condition {
    let constant = match graph.type_of(x) {
        Type::Scalar => Scaled::constant(crate::fraction::Fraction::integer(value.into())),
        of => graph.call(Function::Number(of, f64::from(value).to_bits()), &[]),
    };
    graph.test(Function::Equal, &[x, constant])
}
