//! Ways to write `M x ~M`. They are equal but differ in cost, and the caller takes the cheapest.

use clifford_core::products::Product;
use clifford_core::{Blade, operations, products};

use super::evaluator::{Evaluator, Outcome, Pending, TooCostly, Value};
use crate::fraction::Fraction;
use crate::model::Grades;
use crate::simplify::Scaled;

const ONE: Scaled = Scaled::constant(Fraction::ONE);

/// `scale M x ~M`, cut to `grades`.
struct Action<'a> {
    versor: &'a Value,
    reverse: Value,
    scale: Scaled,
    grades: Grades,
    /// For `transform`, the grades of `x`. A plain sandwich has none.
    operand_grades: Option<Grades>,
}

impl Evaluator<'_> {
    /// Formulas for `m x ~m`.
    pub fn sandwiches(&mut self, m: &Value, x: &Value) -> Outcome<Vec<Value>> {
        let reverse = self.reverse(m)?;
        let action =
            Action { versor: m, reverse, scale: ONE, grades: Grades::MAX, operand_grades: None };
        // The square of a vector is a scalar, so it needs no declaration.
        let norm = if m.unit || m.grades() == 0b10 { Some(self.norm_squared(m)?) } else { None };
        let formulas = self.formulas(&action, x, norm.map(|norm| (x.clone(), norm)))?;
        Ok(formulas.into_iter().map(|image| Value { unit: m.unit && x.unit, ..image }).collect())
    }

    /// Formulas for the versor `m` applied to `x`. `scale` is the reciprocal of its squared norm.
    pub fn transforms(&mut self, m: &Value, x: &Value, scale: Scaled) -> Outcome<Vec<Value>> {
        let action = self.transform(m, x, scale)?;
        let parities = m.terms.iter().fold(0, |seen, term| seen | 1 << (term.0.grade() & 1));
        let operand = match parities {
            0b01 => Some(x.clone()),
            0b10 => Some(x.involute()),
            _ => None,
        };
        let formulas = self.formulas(&action, x, operand.map(|y| (y, ONE)))?;
        Ok(formulas.into_iter().map(|image| Value { unit: x.unit, ..image }).collect())
    }

    /// The formula of [`Self::transforms`] in which the least work depends on `x`.
    pub fn transform_by_matrix(&mut self, m: &Value, x: &Value, scale: Scaled) -> Outcome<Value> {
        let action = self.transform(m, x, scale)?;
        self.by_matrix(&action, x, true)
    }

    fn transform<'v>(&mut self, m: &'v Value, x: &Value, scale: Scaled) -> Outcome<Action<'v>> {
        let grades =
            products::transformed_grades(x.grades().into(), self.model.form.is_symmetric());
        let reverse = self.reverse(m)?;
        Ok(Action {
            versor: m,
            reverse,
            scale,
            grades: grades as Grades,
            operand_grades: Some(x.grades()),
        })
    }

    /// `operand` is `x` as `M` meets it, and `scale M ~M`, if that is known to be a scalar.
    fn formulas(
        &mut self,
        action: &Action<'_>,
        x: &Value,
        operand: Option<(Value, Scaled)>,
    ) -> Outcome<Vec<Value>> {
        let image = self.image(action, x)?;
        let mut formulas = vec![self.scaled(&image, action.scale)?];
        if let Some((y, norm)) = operand {
            for sign in [Fraction::ONE, Fraction::MINUS_ONE] {
                formulas.push(self.by_bracket(action, &y, norm, sign)?);
            }
        }
        // The matrix has a term for each two blades of M and each one of x.
        if action.versor.terms.len() <= 4 && (4..=8).contains(&x.terms.len()) {
            formulas.push(self.by_matrix(action, x, false)?);
        }
        Ok(formulas)
    }

    /// The action as it is defined, without its scale.
    fn image(&mut self, action: &Action<'_>, x: &Value) -> Outcome<Value> {
        let (m, reverse) = (action.versor, &action.reverse);
        let image = match action.operand_grades {
            Some(grades) => operations::transform(self, [m, reverse], x, grades.into()),
            None => self.mul(m, x).and_then(|left| self.mul(&left, reverse)),
        };
        Ok(Value { unit: false, ..image? })
    }

    /// `M y ~M = s y M ~M + (M y - s y M) ~M` for `s = 1` and `s = -1`.
    /// About half of the terms of the bracket cancel.
    fn by_bracket(
        &mut self,
        action: &Action<'_>,
        y: &Value,
        norm: Scaled,
        sign: Fraction,
    ) -> Outcome<Value> {
        let bracket = self.bracket([Fraction::ONE, -sign], action.versor, y)?;
        let change = self.product(Product::Clifford, &bracket, &action.reverse, action.grades)?;
        let change = self.scaled(&change, action.scale)?;
        let kept = self.scaled(y, norm)?;
        self.add(&change, sign, &kept)
    }

    /// With `whole_entries`, constants and the scale go into the matrix, where a loop pays once.
    fn by_matrix(&mut self, action: &Action<'_>, x: &Value, whole_entries: bool) -> Outcome<Value> {
        let mut pending = Pending::default();
        for &(blade, coefficient) in &x.terms {
            let basis = Value::term(blade, Scaled::constant(coefficient.factor));
            let mut column = self.image(action, &basis)?;
            if whole_entries {
                column = self.scaled(&column, action.scale)?;
                column.terms.iter_mut().for_each(|term| term.1 = self.graph.multiplied_out(term.1));
            }
            let weight =
                Value::term(Blade::SCALAR, Scaled { factor: Fraction::ONE, ..coefficient });
            self.accumulate(
                &mut pending,
                Fraction::ONE,
                Product::Wedge,
                (&column, &weight),
                Grades::MAX,
            )?;
        }
        let image = self.finish(pending)?;
        if whole_entries { Ok(image) } else { self.scaled(&image, action.scale) }
    }

    /// The formula that takes the least work for the coefficients that `outputs` picks.
    pub fn cheapest(
        &self,
        formulas: Vec<Value>,
        outputs: impl Fn(&Value) -> Vec<Scaled>,
    ) -> Outcome<Value> {
        if let [_] = formulas[..] {
            return formulas.into_iter().next().ok_or(TooCostly);
        }
        let costed = formulas.into_iter().filter_map(|formula| {
            let cost = self.program(&outputs(&formula)).ok()?.cost();
            Some(((cost.multiplications + cost.additions, cost), formula))
        });
        costed.min_by_key(|costed| costed.0).map(|costed| costed.1).ok_or(TooCostly)
    }
}
