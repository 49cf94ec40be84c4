//! Types every operation, and unrolls those that fit the budget, the small and common ones first.
//!
//! Result types are settled before the budget is looked at, so they never depend on it.

use super::evaluator::{Evaluator, Outcome, TooCostly, Value};
use super::grades::GradeRule;
use super::table::Table;
use super::{Derivation, Operation, Output};
use crate::fraction::Fraction;
use crate::model::{Class, Grades, Model, Type, TypeId};
use crate::simplify::{Program, Scaled};

/// The most terms in one unrolled operation: a dense product of five orthogonal generators fits.
const MAX_TERMS: usize = 1_100;
/// The most terms in all unrolled operations of an algebra.
const TOTAL_TERMS: usize = 30_000;
/// The most triples of blades in a sandwich that is tried: two vectors of 18 generators fit.
const MAX_TRIPLES: usize = 6_000;
/// What a function costs the compiler beyond its terms, in terms.
const FUNCTION_TERMS: usize = 20;

/// Up to this many generators, and for declared types, results are typed by evaluation.
/// Result types are API: changing this or the next two limits can break users.
const EVALUATED_DIM: usize = 4;
/// The most pairs of blades that are evaluated.
const MAX_PAIRS: usize = 4_096;
/// The most terms formed while evaluating one operation.
const FUEL: usize = 12_000;

#[derive(Clone, Copy)]
struct Job {
    operation: Operation,
    left: TypeId,
    /// The same as `left` for a unary operation.
    right: TypeId,
}

struct Planner<'a> {
    model: &'a Model,
    table: &'a Table<'a>,
    rule: GradeRule,
}

/// The formulas of a job, and the graph that they are in.
type Evaluation<'a> = (Evaluator<'a>, Vec<Value>);

pub type Unary = Vec<Vec<Derivation>>;
pub type Binary = Vec<Vec<Vec<Derivation>>>;

pub fn derive(model: &Model, table: &Table<'_>) -> (Unary, Binary) {
    let planner = Planner { model, table, rule: GradeRule::new(model) };
    let count = model.types.len();
    let unary = (0..count)
        .flat_map(|id| Operation::UNARY.map(|operation| Job { operation, left: id, right: id }));
    let pairs = (0..count).flat_map(|left| (0..count).map(move |right| (left, right)));
    let binary = pairs.flat_map(|(left, right)| {
        Operation::BINARY.map(|operation| Job { operation, left, right })
    });
    let jobs: Vec<Job> = unary.chain(binary).collect();

    let mut order: Vec<usize> = (0..jobs.len()).collect();
    order.sort_by_cached_key(|&index| planner.rank(jobs[index]));
    let mut results: Vec<Option<Derivation>> = jobs.iter().map(|_| None).collect();
    let mut budget = TOTAL_TERMS;
    for index in order {
        results[index] = Some(planner.derive(jobs[index], &mut budget));
    }

    let mut results = results.into_iter().flatten();
    let mut take = |len: usize| results.by_ref().take(len).collect::<Vec<_>>();
    let unary = (0..count).map(|_| take(Operation::UNARY.len())).collect();
    let binary = (0..count).map(|_| (0..count).map(|_| take(Operation::BINARY.len())).collect());
    (unary, binary.collect())
}

impl<'a> Planner<'a> {
    fn types(&self, job: Job) -> (&'a Type, &'a Type) {
        (&self.model.types[job.left], &self.model.types[job.right])
    }

    /// About how many terms the job has, at most.
    fn estimate(&self, job: Job) -> usize {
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

    /// Jobs of a lower rank get the budget first.
    fn rank(&self, job: Job) -> usize {
        if self.serves_closed_forms(job) {
            return 0;
        }
        let (a, b) = self.types(job);
        let rarity: usize = match job.operation {
            Operation::Mul if job.left == job.right => 1,
            // Acting on the other types is what a unit type is declared for.
            Operation::Transform if a.unit && b.is_declared() => 1,
            Operation::NormSquared if a.is_declared() => 1,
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
        self.estimate(job).saturating_mul(rarity * weight)
    }

    /// Whether the closed forms of `exp`, `log`, `sqrt` and `normalize` call it.
    fn serves_closed_forms(&self, job: Job) -> bool {
        use Class::Grade;
        let (a, b) = self.types(job);
        self.model.has_closed_rotors()
            && matches!(
                (job.operation, a.class, b.class),
                (Operation::Wedge | Operation::ScalarProduct, Grade(2), Grade(2))
                    | (Operation::LeftContract, Grade(2), Grade(4))
                    | (Operation::ScalarProduct, Grade(4), Grade(4))
                    | (Operation::Mul, Class::Even, Grade(4))
                    | (Operation::NormSquared, Class::Even, _)
            )
    }

    fn derive(&self, job: Job, budget: &mut usize) -> Derivation {
        let (a, b) = self.types(job);
        let typed_by_evaluation = match job.operation {
            operation if operation.is_transform() => b.is_declared(),
            _ => self.model.dim() <= EVALUATED_DIM || a.is_declared() || b.is_declared(),
        };
        let typing = match job.operation {
            Operation::TransformByMatrix => Job { operation: Operation::Transform, ..job },
            _ => job,
        };
        let evaluation = typed_by_evaluation.then(|| self.evaluate(typing));
        let output = match &evaluation {
            Some(Ok(evaluation)) => self.exact_output(typing, evaluation),
            _ => self.output_by_grades(typing),
        };

        let outputs = match output {
            Output::Zero => 0,
            Output::Scalar => 1,
            Output::Type(id) => self.model.types[id].slots.len(),
        };
        let overhead = FUNCTION_TERMS + outputs;
        let program = (outputs > 0
            && overhead + self.estimate(job) / 4 <= *budget
            && self.is_wanted(job))
        .then(|| evaluation.filter(|_| typing.operation == job.operation))
        .and_then(|known| self.program(known.unwrap_or_else(|| self.evaluate(job)), output).ok())
        .filter(|program| program.size() <= MAX_TERMS);
        if let Some(program) = &program {
            *budget = budget.saturating_sub(overhead + program.size());
        }
        Derivation { operation: job.operation, output, program }
    }

    /// Whether unrolling would gain anything.
    fn is_wanted(&self, job: Job) -> bool {
        let (a, b) = self.types(job);
        let cubic = a.len.saturating_mul(self.estimate(job));
        match job.operation {
            // These would most likely pass `MAX_TERMS`, and finding out takes time.
            Operation::Sandwich | Operation::Transform | Operation::TransformByMatrix
                if cubic > MAX_TRIPLES =>
            {
                false
            }
            Operation::Mul if self.estimate(job) > 2 * MAX_TERMS => false,
            // Batches take only types with named fields.
            Operation::TransformByMatrix => b.has_fields() && a.is_odd().is_some(),
            Operation::Reverse | Operation::Conjugate if !self.model.form.is_symmetric() => true,
            // Core plans these itself, or loops over a long array.
            operation if operation.is_linear() => false,
            Operation::Mul | Operation::Wedge | Operation::Inner => {
                job.left != Model::SCALAR && job.right != Model::SCALAR
            }
            Operation::LeftContract | Operation::ScalarProduct => job.left != Model::SCALAR,
            Operation::RightContract => job.right != Model::SCALAR,
            _ => true,
        }
    }

    fn evaluate(&self, job: Job) -> Outcome<Evaluation<'a>> {
        let (a, b) = self.types(job);
        if a.on_heap() || b.on_heap() || self.estimate(job) > MAX_PAIRS {
            return Err(TooCostly);
        }
        let mut evaluator = Evaluator::new(self.model, self.table, FUEL);
        let (mut left, right) = (evaluator.argument(0, a), evaluator.argument(1, b));
        // Users measure the norm of a unit type to see how far it has drifted.
        left.unit &= job.operation != Operation::NormSquared;
        let scale =
            if a.unit { Scaled::constant(Fraction::ONE) } else { evaluator.graph.input(2, 0) };
        let formulas = evaluator.apply(job.operation, &left, &right, scale)?;
        Ok((evaluator, formulas))
    }

    fn program(&self, evaluation: Outcome<Evaluation<'_>>, output: Output) -> Outcome<Program> {
        let (evaluator, formulas) = evaluation?;
        let id = if let Output::Type(id) = output { id } else { Model::SCALAR };
        let outputs = |formula: &Value| formula.stored_by(&self.model.types[id]);
        evaluator.program(&outputs(&evaluator.cheapest(formulas, outputs)?))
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
        self.output(job, grades, |own| {
            let fits = |x: &Value| (x.unit || !own.unit) && evaluator.lost_in(x, own).is_empty();
            formulas.iter().any(fits)
        })
    }

    fn output_by_grades(&self, job: Job) -> Output {
        let (a, b) = self.types(job);
        let grades = self.rule.apply(job.operation, a.grades, b.grades);
        let keeps_norm = job.operation == Operation::Transform;
        self.output(job, grades, |own| {
            (keeps_norm || !own.unit) && own.covers(self.model.dim(), grades)
        })
    }

    fn output(&self, job: Job, grades: Grades, fits: impl Fn(&Type) -> bool) -> Output {
        match grades {
            0 => Output::Zero,
            1 => Output::Scalar,
            _ => {
                let own = self.own_types(job).into_iter().find(|&id| fits(&self.model.types[id]));
                Output::Type(own.unwrap_or_else(|| self.model.narrowest(grades)))
            }
        }
    }
}
