//! Unrolls the operations that fit the budget, the small and common ones first.

use clifford_core::operations::MAX_PLANNED_TERMS;
use clifford_core::products::{extreme_imbalance, imbalance};

use super::evaluator::{Outcome, Value};
use super::typing::{Call, Evaluation, Typing};
use super::{Derivation, Operation, Output};
use crate::model::{Class, Model, Type};
use crate::simplify::Program;

/// The most terms in one unrolled operation: a dense product of five orthogonal generators fits.
const MAX_TERMS: usize = 1_100;
/// The most terms in all unrolled operations of an algebra.
const TOTAL_TERMS: usize = 30_000;
/// The most triples of blades in a sandwich that is tried: two vectors of 18 generators fit.
const MAX_TRIPLES: usize = 6_000;
/// What a function costs the compiler beyond its terms, in terms.
const FUNCTION_TERMS: usize = 20;

struct Planner<'a> {
    model: &'a Model,
    typing: &'a Typing<'a>,
    /// Whether a product of two `f32` coefficients may leave the range before it meets the form's
    /// entries. Core's kernels guard against that, and an unrolled formula does not.
    is_extreme: bool,
}

pub type Unary = Vec<Vec<Derivation>>;
pub type Binary = Vec<Vec<Vec<Derivation>>>;

pub fn derive<'a>(model: &'a Model, typing: &'a Typing<'a>) -> (Unary, Binary) {
    let dim = model.dim();
    let entries = (0..dim * dim).map(|k| model.entry(k / dim, k % dim));
    let entries: Vec<_> = entries.map(|entry| (entry.numerator, entry.denominator)).collect();
    let is_extreme = imbalance(&entries) > extreme_imbalance(size_of::<f32>());
    let planner = Planner { model, typing, is_extreme };
    let count = model.types.len();
    let unary = (0..count)
        .flat_map(|id| Operation::UNARY.map(|operation| Call { operation, left: id, right: id }));
    let pairs = (0..count).flat_map(|left| (0..count).map(move |right| (left, right)));
    let binary = pairs.flat_map(|(left, right)| {
        Operation::BINARY.map(|operation| Call { operation, left, right })
    });
    let calls: Vec<Call> = unary.chain(binary).collect();

    let mut order: Vec<usize> = (0..calls.len()).collect();
    order.sort_by_cached_key(|&index| planner.rank(calls[index]));
    let mut results: Vec<Option<Derivation>> = calls.iter().map(|_| None).collect();
    let mut budget = TOTAL_TERMS;
    for index in order {
        results[index] = Some(planner.derive(calls[index], &mut budget));
    }

    let mut results = results.into_iter().flatten();
    let mut take = |len: usize| results.by_ref().take(len).collect::<Vec<_>>();
    let unary = (0..count).map(|_| take(Operation::UNARY.len())).collect();
    let binary = (0..count).map(|_| (0..count).map(|_| take(Operation::BINARY.len())).collect());
    (unary, binary.collect())
}

impl Planner<'_> {
    /// Calls of a lower rank get the budget first.
    fn rank(&self, call: Call) -> usize {
        if self.serves_closed_forms(call) {
            return 0;
        }
        let (a, b) = self.typing.types(call);
        let rarity: usize = match call.operation {
            Operation::Mul if call.left == call.right => 1,
            // Acting on the other types is what a unit type is declared for.
            Operation::Transform if a.unit && b.is_declared() => 1,
            Operation::NormSquared if a.is_declared() => 1,
            // Only its unrolled formula keeps its digits far from the origin.
            Operation::Wedge | Operation::Regressive if self.joins_a_point(call) => return 1,
            Operation::Mul | Operation::Wedge | Operation::Regressive | Operation::Inner => 8,
            // Rotors on vectors and bivectors.
            Operation::Sandwich | Operation::Transform
                if a.class == Class::Even && matches!(b.class, Class::Grade(1 | 2)) =>
            {
                4
            }
            Operation::Transform | Operation::TransformByMatrix
                if a.is_odd().is_some() && b.len <= a.len =>
            {
                8
            }
            Operation::Transform | Operation::TransformByMatrix | Operation::Sandwich => 48,
            _ => 16,
        };
        let mixed = usize::from(a.is_declared() != b.is_declared());
        let weight = if a.is_declared() && b.is_declared() { 1 } else { 8 << mixed };
        self.typing.estimate(call).saturating_mul(rarity * weight)
    }

    /// Whether it joins a declared point with a type of one grade.
    fn joins_a_point(&self, call: Call) -> bool {
        let (a, b) = self.typing.types(call);
        let is_dual = call.operation == Operation::Regressive;
        let grades = if is_dual { 1 << self.model.dim() >> 1 } else { 1 << 1 };
        let is_point = |of: &Type| of.grades == grades && of.constants.len() == 1;
        [(a, b), (b, a)].iter().any(|(point, of)| is_point(point) && of.grades.is_power_of_two())
    }

    /// Whether the closed forms of `exp`, `log`, `sqrt` and `normalize` call it.
    fn serves_closed_forms(&self, call: Call) -> bool {
        use Class::Grade;
        let (a, b) = self.typing.types(call);
        self.model.has_closed_rotors()
            && matches!(
                (call.operation, a.class, b.class),
                (Operation::Wedge | Operation::ScalarProduct, Grade(2), Grade(2))
                    | (Operation::LeftContract, Grade(2), Grade(4))
                    | (Operation::ScalarProduct, Grade(4), Grade(4))
                    | (Operation::Mul, Class::Even, Grade(4))
                    | (Operation::NormSquared, Class::Even, _)
            )
    }

    fn derive(&self, call: Call, budget: &mut usize) -> Derivation {
        let (output, evaluation) = self.typing.derive(call);
        let outputs = match output {
            Output::Zero => 0,
            Output::Scalar => 1,
            Output::Type(id) => self.model.types[id].slots.len(),
        };
        let overhead = FUNCTION_TERMS + outputs;
        // A unit norm decides the type of a sandwich, but its value must show any drift.
        let trusts_unit = call.operation != Operation::Sandwich || !self.typing.types(call).0.unit;
        let program = (outputs > 0
            && overhead + self.typing.estimate(call) / 4 <= *budget
            && self.is_wanted(call))
        .then(|| evaluation.filter(|_| trusts_unit))
        .map(|known| known.unwrap_or_else(|| self.typing.evaluate(call, trusts_unit)))
        .and_then(|evaluation| self.program(evaluation, output).ok())
        .filter(|program| program.size() <= MAX_TERMS);
        if let Some(program) = &program {
            *budget = budget.saturating_sub(overhead + program.size());
        }
        Derivation {
            operation: call.operation,
            output,
            program,
            is_refused: self.typing.is_refused(call.operation, call.left, call.right),
            is_planned: self.is_planned(call, output),
        }
    }

    /// Whether it is one of the rarer products of mixed grades, and core has a plan for it. They are
    /// a quarter of an algebra's text, and a plan costs only the program that uses it.
    fn is_planned(&self, call: Call, output: Output) -> bool {
        use Operation::*;
        let (model, (a, b)) = (self.model, self.typing.types(call));
        let is_signature = model.form.is_diagonal()
            && model.entries().all(|x| x.is_integer() && x.numerator.abs() <= 1);
        let is_mixed =
            |of: &Type| matches!(of.class, Class::Even | Class::Odd | Class::Multivector);
        let is_short =
            |of: &Type| of.len + of.constants.len() <= MAX_PLANNED_TERMS && of.constants.len() <= 1;
        matches!(
            call.operation,
            Wedge | Regressive | Inner | LeftContract | RightContract | Commutator
        ) && is_signature
            && (is_mixed(a) || is_mixed(b))
            && is_short(a)
            && is_short(b)
            && matches!(output, Output::Type(id) if is_short(&model.types[id]))
    }

    /// Whether unrolling would gain anything.
    fn is_wanted(&self, call: Call) -> bool {
        let (a, b) = self.typing.types(call);
        let cubic = a.len.saturating_mul(self.typing.estimate(call));
        match call.operation {
            _ if self.is_extreme => false,
            // These would most likely pass `MAX_TERMS`, and finding out takes time.
            Operation::Sandwich | Operation::Transform | Operation::TransformByMatrix
                if cubic > MAX_TRIPLES =>
            {
                false
            }
            Operation::Mul if self.typing.estimate(call) > 2 * MAX_TERMS => false,
            // Batches take only types with named fields.
            Operation::TransformByMatrix => b.has_fields() && a.is_odd().is_some(),
            Operation::Reverse | Operation::Conjugate if !self.model.form.is_symmetric() => true,
            // Core plans these itself, or loops over a long array.
            operation if operation.is_linear() => false,
            Operation::Mul | Operation::Wedge | Operation::Inner => {
                call.left != Model::SCALAR && call.right != Model::SCALAR
            }
            Operation::LeftContract | Operation::ScalarProduct => call.left != Model::SCALAR,
            Operation::RightContract => call.right != Model::SCALAR,
            _ => true,
        }
    }

    fn program(&self, evaluation: Outcome<Evaluation<'_>>, output: Output) -> Outcome<Program> {
        let (evaluator, formulas) = evaluation?;
        let id = if let Output::Type(id) = output { id } else { Model::SCALAR };
        let outputs = |formula: &Value| formula.stored_by(&self.model.types[id]);
        evaluator.program(&outputs(&evaluator.cheapest(formulas, outputs)?))
    }
}
