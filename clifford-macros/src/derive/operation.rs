//! Runs the definitions of core's table of operations on symbolic operands.

use clifford_core::Blade;
pub use clifford_core::operations::Operation;
use clifford_core::operations::{Arithmetic, Map};
use clifford_core::products::{self, Product};

use super::evaluator::{Evaluator, Outcome, TooCostly, Value};
use crate::fraction::Fraction;
use crate::model::Grades;
use crate::simplify::Scaled;

impl Evaluator<'_> {
    /// Equal formulas for `operation`. A unary one ignores `b`, and only a transform reads
    /// `scale`, the reciprocal of the squared norm of `a`.
    pub fn apply(
        &mut self,
        operation: Operation,
        a: &Value,
        b: &Value,
        scale: Scaled,
    ) -> Outcome<Vec<Value>> {
        // Those that are named here have better formulas than their definitions give.
        let formula = match operation {
            Operation::Commutator => self.bracket([Fraction::HALF, -Fraction::HALF], a, b)?,
            Operation::Sandwich => return self.sandwiches(a, b),
            Operation::Transform => return self.transforms(a, b, scale),
            Operation::TransformByMatrix => self.transform_by_matrix(a, b, scale)?,
            Operation::NormSquared => Value::scalar(self.norm_squared(a)?),
            Operation::Wedge | Operation::Regressive => self.join(operation, a, b)?,
            _ => operation.evaluate(self, a, b)?,
        };
        Ok(vec![formula])
    }

    /// A wedge or a regressive product. Where it joins a point, it is that point joined with the
    /// direction of the result, so `a & b` is `a & (b - a)`.
    ///
    /// As defined, it would subtract products of coordinates, and its error would grow with the
    /// square of the distance from the origin.
    fn join(&mut self, operation: Operation, a: &Value, b: &Value) -> Outcome<Value> {
        let whole = operation.evaluate(self, a, b)?;
        let is_dual = operation == Operation::Regressive;
        let grade = if is_dual { self.model.dim().saturating_sub(1) } else { 1 };
        let weighted = |x: &Value| {
            let is_one = |&blade: &Blade| {
                x.coefficient(blade).as_constant().map(Fraction::abs) == Some(Fraction::ONE)
            };
            self.model.weights(grade).find(is_one).filter(|_| x.grades() == 1 << grade)
        };
        let Some((point, weight)) = [a, b].into_iter().find_map(|x| Some((x, weighted(x)?))) else {
            return Ok(whole);
        };
        let origin = point.part(|blade| blade == weight);
        if !is_dual {
            return self.wedge_through(point, &origin, &whole);
        }
        let (point, origin) = (self.dual(point, false)?, self.dual(&origin, false)?);
        let whole = self.dual(&whole, false)?;
        let wedge = self.wedge_through(&point, &origin, &whole)?;
        self.dual(&wedge, true)
    }

    /// `whole`, which has the factor `point`, as `point ^ direction`. `origin` is the term of
    /// `point` that is plus or minus a generator, and `direction` has no part along it.
    fn wedge_through(&mut self, point: &Value, origin: &Value, whole: &Value) -> Outcome<Value> {
        let (origin, weight) = origin.terms[0];
        let along = whole.terms.iter().filter(|term| term.0.bits() & origin.bits() != 0);
        let terms = along.map(|&(blade, x)| {
            let rest = Blade::from_bits(blade.bits() ^ origin.bits());
            (rest, x.times(weight.factor * Fraction::sign(origin.swaps_sign(rest))))
        });
        let direction = Value { terms: terms.collect(), unit: false };
        Evaluator::product(self, Product::Wedge, point, &direction, Grades::MAX)
    }
}

impl Arithmetic for Evaluator<'_> {
    type Value = Value;
    type Error = TooCostly;

    fn is_symmetric(&self) -> bool {
        self.model.form.is_symmetric()
    }

    fn sum(&mut self, a: &Value, b: &Value, subtract: bool) -> Outcome<Value> {
        self.add(a, Fraction::sign(subtract), b)
    }

    fn product(
        &mut self,
        product: Product,
        a: &Value,
        b: &Value,
        grades: products::Grades,
    ) -> Outcome<Value> {
        match (product, grades as Grades) {
            (Product::Clifford, Grades::MAX) => self.mul(a, b),
            (_, grades) => Evaluator::product(self, product, a, b, grades),
        }
    }

    fn map(&mut self, map: Map, a: &Value) -> Outcome<Value> {
        match map {
            Map::Identity => Ok(a.clone()),
            Map::Neg => Ok(a.neg()),
            Map::Reverse => self.reverse(a),
            Map::Involute => Ok(a.involute()),
            Map::Conjugate => self.reverse(&a.involute()),
            Map::Dual | Map::Undual => self.dual(a, map == Map::Undual),
        }
    }

    fn part(&mut self, a: &Value, grades: products::Grades) -> Value {
        a.of_grades(grades as Grades)
    }

    fn half(&mut self, a: &Value) -> Outcome<Value> {
        self.add(&Value::default(), Fraction::HALF, a)
    }
}
