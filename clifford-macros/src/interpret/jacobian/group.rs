//! The group of a `#[unit]` type, along which its values vary.
//!
//! A value `x` varies as `x exp(t₁ b₁ / 2 + t₂ b₂ / 2 + …)`, where the `b` are the bivectors of its
//! fields, in their order. For a motor of `pga3`, the `t` are the coordinates of a twist.

use clifford_core::Blade;
use clifford_core::products::Product;

use crate::derive::{Evaluator, Outcome, Value};
use crate::fraction::Fraction;
use crate::model::{Grades, Slot, Type};
use crate::simplify::Scaled;

const BIVECTORS: Grades = 1 << 2;

pub struct Group {
    /// The bivectors, each with its sign in the type.
    fields: Vec<(Blade, Fraction)>,
    /// For each of those, `b / 2`. For a form that is not symmetric it has a scalar part too.
    generators: Vec<Value>,
    /// An arbitrary member, in terms of inputs that no program has.
    pub point: Value,
}

impl Group {
    /// `None` unless the type is `#[unit]`, and holds all that its bivectors generate.
    pub fn of(evaluator: &mut Evaluator<'_>, of: &Type) -> Outcome<Option<Self>> {
        let field = |slot: &Slot| (slot.blade, Fraction::sign(slot.negated));
        let fields = Vec::from_iter(of.slots.iter().filter(|x| x.blade.grade() == 2).map(field));
        if !of.unit || of.is_odd() != Some(false) || fields.is_empty() {
            return Ok(None);
        }
        let one = Value::scalar(Scaled::ONE);
        let (mut generators, mut point) = (Vec::new(), one.clone());
        for &(blade, sign) in &fields {
            let quarter = sign * Fraction::HALF * Fraction::HALF;
            let quarter = Value::term(blade, Scaled::constant(quarter));
            let reverse = evaluator.reverse(&quarter)?;
            let generator = evaluator.add(&quarter, Fraction::MINUS_ONE, &reverse)?;
            // Cayley's `(1 + y) / (1 - y)` has unit norm, and needs no root.
            let parameter = evaluator.graph.unknown();
            let y = evaluator.scaled(&generator, parameter)?;
            let root = evaluator.add(&one, Fraction::ONE, &y)?;
            let norm = evaluator.norm_squared(&root)?;
            let (square, scale) = (evaluator.mul(&root, &root)?, evaluator.graph.invert(norm));
            let factor = evaluator.scaled(&square, scale)?;
            point = evaluator.mul(&point, &factor)?;
            generators.push(generator);
        }
        Ok(evaluator.lost_in(&point, of).is_empty().then_some(Self { fields, generators, point }))
    }

    pub fn dim(&self) -> usize {
        self.fields.len()
    }

    /// The derivative of `x` by each coordinate.
    pub fn tangents(&self, evaluator: &mut Evaluator<'_>, x: &Value) -> Outcome<Vec<Value>> {
        self.generators.iter().map(|generator| evaluator.mul(x, generator)).collect()
    }

    /// For each coordinate, its derivative by each stored coefficient of `x`. The coordinates of a
    /// change `dx` are the bivectors of `2 ~x dx`.
    pub fn cotangents(
        &self,
        evaluator: &mut Evaluator<'_>,
        of: &Type,
        x: &Value,
    ) -> Outcome<Vec<Vec<Scaled>>> {
        let reverse = evaluator.reverse(x)?;
        let column = |slot: &Slot| {
            let twice = Fraction::sign(slot.negated) * Fraction::integer(2);
            let change = Value::term(slot.blade, Scaled::constant(twice));
            evaluator.product(Product::Clifford, &reverse, &change, BIVECTORS)
        };
        let columns: Vec<Value> = of.slots.iter().map(column).collect::<Outcome<_>>()?;
        let row = |&(blade, sign): &(Blade, Fraction)| {
            columns.iter().map(|column| column.coefficient(blade).times(sign)).collect()
        };
        Ok(self.fields.iter().map(row).collect())
    }

    /// The entries of the matrix by which `x` moves bivectors. Many derivatives are one of them.
    pub fn adjoint_entries(
        &self,
        evaluator: &mut Evaluator<'_>,
        x: &Value,
    ) -> Outcome<Vec<Scaled>> {
        let mut entries = Vec::new();
        for generator in &self.generators {
            let formulas = evaluator.transforms(x, generator, Scaled::ONE)?;
            let coefficients = |image: &Value| image.terms.iter().map(|term| term.1).collect();
            entries
                .extend::<Vec<Scaled>>(coefficients(&evaluator.cheapest(formulas, coefficients)?));
        }
        Ok(entries)
    }
}
