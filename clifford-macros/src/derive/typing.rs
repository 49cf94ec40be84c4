//! The type of each result. Result types are API, so they never depend on what is unrolled.

use std::cell::RefCell;
use std::collections::BTreeMap;

use super::evaluator::{Evaluator, Outcome, TooCostly, Value};
use super::grades::GradeRule;
use super::table::Table;
use super::{Operation, Output};
use crate::model::{Grades, Model, Type, TypeId};
use crate::simplify::Scaled;

/// Up to this many generators, and for declared types, results are typed by evaluation.
/// Changing this or the next two limits can break users.
const EVALUATED_DIM: usize = 4;
/// The most pairs of blades that are evaluated.
const MAX_PAIRS: usize = 4_096;
/// The most terms formed while evaluating one operation.
const FUEL: usize = 12_000;

/// One operation on two types.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Call {
    pub operation: Operation,
    pub left: TypeId,
    /// The same as `left` for a unary operation.
    pub right: TypeId,
}

/// The formulas of a call, and the graph that they are in.
pub type Evaluation<'a> = (Evaluator<'a>, Vec<Value>);

/// The results of the functions of one type.
#[derive(Clone, Copy)]
pub struct FunctionTypes {
    /// Of an inverse, and of a normalised value.
    pub inverse: TypeId,
    /// Of every power series.
    pub series: TypeId,
    pub power: TypeId,
    /// The type that holds this one and has the closed forms of a versor, if there is one.
    pub versor: Option<TypeId>,
    /// Whether every value is a wedge of orthogonal vectors.
    pub is_blade: bool,
}

pub struct Typing<'a> {
    model: &'a Model,
    table: &'a Table<'a>,
    rule: GradeRule,
    known: RefCell<BTreeMap<Call, Output>>,
}

impl<'a> Typing<'a> {
    pub fn new(model: &'a Model, table: &'a Table<'a>) -> Self {
        Self { model, table, rule: GradeRule::new(model), known: RefCell::default() }
    }

    pub fn output(&self, operation: Operation, left: TypeId, right: TypeId) -> Output {
        let call = Call { operation, left, right };
        let known = self.known.borrow().get(&call).copied();
        known.unwrap_or_else(|| self.derive(call).0)
    }

    /// Whether it is a norm or an inner product that is zero for every value of a declared type,
    /// although its grades allow more. Whoever writes one wants a length or a dot product.
    pub fn is_refused(&self, operation: Operation, left: TypeId, right: TypeId) -> bool {
        let (a, b) = (&self.model.types[left], &self.model.types[right]);
        let grades_allow = match operation {
            Operation::NormSquared | Operation::Inner => true,
            Operation::ScalarProduct => a.grades & b.grades != 0,
            Operation::LeftContract => a.grades.trailing_zeros() <= b.grades.ilog2(),
            Operation::RightContract => b.grades.trailing_zeros() <= a.grades.ilog2(),
            _ => false,
        };
        grades_allow
            && (a.is_declared() || b.is_declared())
            && self.output(operation, left, right) == Output::Zero
    }

    /// The type of the result, and the evaluation that showed it, if one did.
    pub fn derive(&self, call: Call) -> (Output, Option<Outcome<Evaluation<'a>>>) {
        if call.operation == Operation::TransformByMatrix {
            return (self.output(Operation::Transform, call.left, call.right), None);
        }
        let (a, b) = self.types(call);
        let is_typed_by_evaluation = match call.operation {
            Operation::Transform => b.is_declared(),
            _ => self.model.dim() <= EVALUATED_DIM || a.is_declared() || b.is_declared(),
        };
        let evaluation = is_typed_by_evaluation.then(|| self.evaluate(call, true));
        let output = match &evaluation {
            Some(Ok(evaluation)) => self.exact_output(call, evaluation),
            _ => self.output_by_grades(call),
        };
        self.known.borrow_mut().insert(call, output);
        (output, evaluation)
    }

    pub fn types(&self, call: Call) -> (&'a Type, &'a Type) {
        (&self.model.types[call.left], &self.model.types[call.right])
    }

    /// About how many terms the call has, at most.
    pub fn estimate(&self, call: Call) -> usize {
        let (a, b) = self.types(call);
        let (a, b) = (a.len + a.constants.len(), b.len + b.constants.len());
        match call.operation {
            operation if operation.is_linear() => a.max(b),
            Operation::NormSquared | Operation::ScalarProduct if self.model.form.is_diagonal() => {
                a.max(b)
            }
            _ => a.saturating_mul(b),
        }
    }

    /// With `trusts_unit`, a left operand that is `#[unit]` is taken to have exactly unit norm.
    pub fn evaluate(&self, call: Call, trusts_unit: bool) -> Outcome<Evaluation<'a>> {
        let (a, b) = self.types(call);
        if a.on_heap() || b.on_heap() || self.estimate(call) > MAX_PAIRS {
            return Err(TooCostly);
        }
        let mut evaluator = Evaluator::new(self.model, self.table, FUEL);
        let (mut left, right) = (evaluator.argument(0, a), evaluator.argument(1, b));
        // Users measure the norm of a unit type to see how far it has drifted.
        left.unit &= trusts_unit && call.operation != Operation::NormSquared;
        let scale = if a.unit { Scaled::ONE } else { evaluator.graph.input(2, 0) };
        let formulas = evaluator.apply(call.operation, &left, &right, scale)?;
        Ok((evaluator, formulas))
    }

    /// The declared types that the result has if it fits: those of the operands, or of their
    /// difference.
    fn own_types(&self, call: Call) -> Vec<TypeId> {
        let is_own = |id: TypeId| self.model.types[id].is_declared();
        let operands = match call.operation {
            Operation::Sub if call.left == call.right => {
                vec![self.model.difference(call.left).unwrap_or(call.left)]
            }
            Operation::Sandwich | Operation::Transform => vec![call.right],
            _ => vec![call.left, call.right],
        };
        if operands.iter().any(|&id| !is_own(id) && id != Model::SCALAR) {
            return Vec::new();
        }
        operands.into_iter().filter(|&id| is_own(id)).collect()
    }

    fn exact_output(&self, call: Call, (evaluator, formulas): &Evaluation<'_>) -> Output {
        let grades = match call.operation {
            Operation::Transform => self.rule.apply(call.operation, 0, self.types(call).1.grades),
            _ => formulas.iter().fold(Grades::MAX, |grades, formula| grades & formula.grades()),
        };
        self.narrowest(call, grades, |own| {
            let fits = |x: &Value| (x.unit || !own.unit) && evaluator.lost_in(x, own).is_empty();
            formulas.iter().any(fits)
        })
    }

    fn output_by_grades(&self, call: Call) -> Output {
        let (a, b) = self.types(call);
        let grades = self.rule.apply(call.operation, a.grades, b.grades);
        let keeps_norm = call.operation == Operation::Transform;
        self.narrowest(call, grades, |own| {
            (keeps_norm || !own.unit) && own.covers(self.model.dim(), grades)
        })
    }

    fn narrowest(&self, call: Call, grades: Grades, fits: impl Fn(&Type) -> bool) -> Output {
        match grades {
            0 => Output::Zero,
            1 => Output::Scalar,
            _ => {
                let own = self.own_types(call).into_iter().find(|&id| fits(&self.model.types[id]));
                Output::Type(own.unwrap_or_else(|| self.model.narrowest(grades)))
            }
        }
    }

    pub fn functions(&self, id: TypeId) -> FunctionTypes {
        let (model, of) = (self.model, &self.model.types[id]);
        let of_its_grades = model.narrowest(of.grades);
        // `Even`, `Odd` and `Multivector` follow each other.
        let of_its_parity = model.even() + of.is_odd().map_or(2, usize::from);
        let has_one_grade = of.grades.is_power_of_two();
        let is_high = has_one_grade && of.grades.trailing_zeros() as usize + 1 >= model.dim();
        let is_blade = of.grades == 1 << 1 || of.grades > 1 && is_high && model.form.is_symmetric();
        // A declared subalgebra or group: of units, or of elements with a scalar part 1.
        let keeps = |operation: Operation| self.output(operation, id, id) == Output::Type(id);
        let is_closed = of.is_declared()
            && (of.unit || of.holds_one())
            && keeps(Operation::Mul)
            && keeps(Operation::Reverse);

        let inverse = if is_closed || is_blade && of.constants.is_empty() {
            id
        } else if is_blade || has_one_grade && model.has_closed_rotors() {
            of_its_grades
        } else {
            of_its_parity
        };
        let series = match of.is_odd() {
            _ if is_closed && !of.unit && of.constants.is_empty() => id,
            Some(false) => model.even(),
            _ => model.even() + 2,
        };
        let is_small = model.has_closed_rotors() || (2..=3).contains(&model.dim());
        let versor = match is_blade {
            true => Some(of_its_grades),
            false => (is_small && of.is_odd().is_some()).then_some(of_its_parity),
        };
        FunctionTypes {
            inverse,
            series,
            power: if is_closed { id } else { series },
            versor,
            is_blade,
        }
    }
}
