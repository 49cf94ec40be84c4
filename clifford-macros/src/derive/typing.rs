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
pub struct Job {
    pub operation: Operation,
    pub left: TypeId,
    /// The same as `left` for a unary operation.
    pub right: TypeId,
}

/// The formulas of a job, and the graph that they are in.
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
    known: RefCell<BTreeMap<Job, Output>>,
}

impl<'a> Typing<'a> {
    pub fn new(model: &'a Model, table: &'a Table<'a>) -> Self {
        Self { model, table, rule: GradeRule::new(model), known: RefCell::default() }
    }

    pub fn output(&self, operation: Operation, left: TypeId, right: TypeId) -> Output {
        let job = Job { operation, left, right };
        let known = self.known.borrow().get(&job).copied();
        known.unwrap_or_else(|| self.derive(job).0)
    }

    /// The type of the result, and the evaluation that showed it, if one did.
    pub fn derive(&self, job: Job) -> (Output, Option<Outcome<Evaluation<'a>>>) {
        if job.operation == Operation::TransformByMatrix {
            return (self.output(Operation::Transform, job.left, job.right), None);
        }
        let (a, b) = self.types(job);
        let is_typed_by_evaluation = match job.operation {
            Operation::Transform => b.is_declared(),
            _ => self.model.dim() <= EVALUATED_DIM || a.is_declared() || b.is_declared(),
        };
        let evaluation = is_typed_by_evaluation.then(|| self.evaluate(job, true));
        let output = match &evaluation {
            Some(Ok(evaluation)) => self.exact_output(job, evaluation),
            _ => self.output_by_grades(job),
        };
        self.known.borrow_mut().insert(job, output);
        (output, evaluation)
    }

    pub fn types(&self, job: Job) -> (&'a Type, &'a Type) {
        (&self.model.types[job.left], &self.model.types[job.right])
    }

    /// About how many terms the job has, at most.
    pub fn estimate(&self, job: Job) -> usize {
        let (a, b) = self.types(job);
        let (a, b) = (a.len + a.constants.len(), b.len + b.constants.len());
        match job.operation {
            operation if operation.is_linear() => a.max(b),
            Operation::NormSquared | Operation::ScalarProduct if self.model.form.is_diagonal() => {
                a.max(b)
            }
            _ => a.saturating_mul(b),
        }
    }

    /// With `trusts_unit`, a left operand that is `#[unit]` is taken to have exactly unit norm.
    pub fn evaluate(&self, job: Job, trusts_unit: bool) -> Outcome<Evaluation<'a>> {
        let (a, b) = self.types(job);
        if a.on_heap() || b.on_heap() || self.estimate(job) > MAX_PAIRS {
            return Err(TooCostly);
        }
        let mut evaluator = Evaluator::new(self.model, self.table, FUEL);
        let (mut left, right) = (evaluator.argument(0, a), evaluator.argument(1, b));
        // Users measure the norm of a unit type to see how far it has drifted.
        left.unit &= trusts_unit && job.operation != Operation::NormSquared;
        let scale = if a.unit { Scaled::ONE } else { evaluator.graph.input(2, 0) };
        let formulas = evaluator.apply(job.operation, &left, &right, scale)?;
        Ok((evaluator, formulas))
    }

    /// The declared types that the result has if it fits: those of the operands.
    fn own_types(&self, job: Job) -> Vec<TypeId> {
        let is_own = |id: TypeId| self.model.types[id].is_declared();
        let operands = match job.operation {
            Operation::Sandwich | Operation::Transform => vec![job.right],
            _ => vec![job.left, job.right],
        };
        if operands.iter().any(|&id| !is_own(id) && id != Model::SCALAR) {
            return Vec::new();
        }
        operands.into_iter().filter(|&id| is_own(id)).collect()
    }

    fn exact_output(&self, job: Job, (evaluator, formulas): &Evaluation<'_>) -> Output {
        let grades = match job.operation {
            Operation::Transform => self.rule.apply(job.operation, 0, self.types(job).1.grades),
            _ => formulas.iter().fold(Grades::MAX, |grades, formula| grades & formula.grades()),
        };
        self.narrowest(job, grades, |own| {
            let fits = |x: &Value| (x.unit || !own.unit) && evaluator.lost_in(x, own).is_empty();
            formulas.iter().any(fits)
        })
    }

    fn output_by_grades(&self, job: Job) -> Output {
        let (a, b) = self.types(job);
        let grades = self.rule.apply(job.operation, a.grades, b.grades);
        let keeps_norm = job.operation == Operation::Transform;
        self.narrowest(job, grades, |own| {
            (keeps_norm || !own.unit) && own.covers(self.model.dim(), grades)
        })
    }

    fn narrowest(&self, job: Job, grades: Grades, fits: impl Fn(&Type) -> bool) -> Output {
        match grades {
            0 => Output::Zero,
            1 => Output::Scalar,
            _ => {
                let own = self.own_types(job).into_iter().find(|&id| fits(&self.model.types[id]));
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
