//! Multivectors whose coefficients are expressions, and the operations on them.

use std::collections::BTreeMap;

use clifford_core::products::Product;
use clifford_core::{Blade, products};

use super::table::{self, Expansion, Table};
use crate::fraction::Fraction;
use crate::model::{Grades, Model, Type};
use crate::simplify::{Graph, Program, Scaled};

/// The formula has too many terms, or its constants too many digits.
pub struct TooCostly;

pub type Outcome<T> = Result<T, TooCostly>;

/// A symbolic multivector.
#[derive(Clone, Default)]
pub struct Value {
    /// None of the coefficients is zero.
    pub terms: Vec<(Blade, Scaled)>,
    /// Whether `x ~x = 1` is known.
    pub unit: bool,
}

impl Value {
    pub fn term(blade: Blade, coefficient: Scaled) -> Self {
        let terms = if coefficient.is_zero() { Vec::new() } else { vec![(blade, coefficient)] };
        Self { terms, unit: false }
    }

    pub fn scalar(coefficient: Scaled) -> Self {
        Self::term(Blade::SCALAR, coefficient)
    }

    pub fn grades(&self) -> Grades {
        self.terms.iter().fold(0, |grades, term| grades | 1 << term.0.grade())
    }

    pub fn coefficient(&self, blade: Blade) -> Scaled {
        let found = self.terms.iter().find(|term| term.0.bits() == blade.bits());
        found.map_or(Scaled::ZERO, |term| term.1)
    }

    pub fn as_scalar(&self) -> Option<Scaled> {
        (self.grades() <= 1).then(|| self.coefficient(Blade::SCALAR))
    }

    pub fn part(&self, keep: impl Fn(Blade) -> bool) -> Self {
        Self {
            terms: self.terms.iter().filter(|term| keep(term.0)).copied().collect(),
            unit: false,
        }
    }

    pub fn of_grades(&self, grades: Grades) -> Self {
        self.part(|blade| grades >> blade.grade() & 1 == 1)
    }

    pub fn neg(&self) -> Self {
        self.signed(|_| true)
    }

    pub fn involute(&self) -> Self {
        self.signed(|blade| blade.grade() & 1 == 1)
    }

    pub fn signed(&self, negative: impl Fn(Blade) -> bool) -> Self {
        let term =
            |&(blade, x): &(Blade, Scaled)| (blade, x.times(Fraction::sign(negative(blade))));
        Self { terms: self.terms.iter().map(term).collect(), unit: self.unit }
    }

    /// The coefficients that `target` stores, in its order.
    pub fn stored_by(&self, target: &Type) -> Vec<Scaled> {
        let slots = target.slots.iter();
        slots.map(|slot| self.coefficient(slot.blade).times(Fraction::sign(slot.negated))).collect()
    }
}

/// Terms that are not added up yet, so that those of several products can still cancel.
#[derive(Default)]
pub struct Pending(BTreeMap<u64, Vec<Scaled>>);

impl Pending {
    fn push(&mut self, blade: Blade, term: Scaled) {
        self.0.entry(blade.bits()).or_default().push(term);
    }

    pub fn add(&mut self, factor: Fraction, value: &Value) {
        value.terms.iter().for_each(|&(blade, x)| self.push(blade, x.times(factor)));
    }
}

pub struct Evaluator<'a> {
    pub model: &'a Model,
    pub graph: Graph,
    table: &'a Table<'a>,
    /// How many more terms may be formed.
    pub fuel: usize,
}

impl<'a> Evaluator<'a> {
    pub fn new(model: &'a Model, table: &'a Table<'a>, fuel: usize) -> Self {
        Self { model, graph: Graph::new(model.sampler), table, fuel }
    }

    /// The general element of a type, as the program's argument with this number.
    pub fn argument(&mut self, argument: usize, of: &Type) -> Value {
        let stored: Vec<Scaled> =
            (0..of.len).map(|slot| self.graph.input(argument, slot)).collect();
        Self::element(of, &stored)
    }

    /// The element of a type that has these stored coefficients.
    pub fn element(of: &Type, stored: &[Scaled]) -> Value {
        let slots = of.slots.iter().zip(stored).filter(|(_, x)| !x.is_zero());
        let terms = slots
            .map(|(slot, x)| (slot.blade, x.times(Fraction::sign(slot.negated))))
            .chain(of.constants.iter().map(|&(blade, value)| (blade, Scaled::constant(value))));
        Value { terms: terms.collect(), unit: of.unit }
    }

    pub fn spend(&mut self, terms: usize) -> Outcome<()> {
        self.fuel = self.fuel.checked_sub(terms).ok_or(TooCostly)?;
        Ok(())
    }

    pub fn finish(&mut self, pending: Pending) -> Outcome<Value> {
        let mut terms = Vec::with_capacity(pending.0.len());
        for (bits, summands) in pending.0 {
            match self.graph.sum(summands) {
                sum if sum.factor.overflowed() => return Err(TooCostly),
                sum if sum.is_zero() => {}
                sum => terms.push((Blade::from_bits(bits), sum)),
            }
        }
        terms.sort_by_key(|term| term.0);
        Ok(Value { terms, unit: false })
    }

    /// `a + factor b`.
    pub fn add(&mut self, a: &Value, factor: Fraction, b: &Value) -> Outcome<Value> {
        let mut pending = Pending::default();
        pending.add(Fraction::ONE, a);
        pending.add(factor, b);
        self.finish(pending)
    }

    /// Adds `factor` times the given grades of a product of `a` and `b` to `pending`.
    pub fn accumulate(
        &mut self,
        pending: &mut Pending,
        factor: Fraction,
        product: Product,
        (a, b): (&Value, &Value),
        grades: Grades,
    ) -> Outcome<()> {
        let all = Blade::pseudoscalar(self.model.dim()).bits();
        for &(left, x) in &a.terms {
            let x = x.times(factor);
            for &(right, y) in &b.terms {
                let (r, s) = (left.grade(), right.grade());
                let wanted = grades
                    & match product {
                        Product::Wedge if left.bits() & right.bits() != 0 => 0,
                        Product::Wedge => 1 << (r + s),
                        Product::LeftContraction if r > s => 0,
                        Product::RightContraction if r < s => 0,
                        Product::Inner | Product::LeftContraction | Product::RightContraction => {
                            1 << r.abs_diff(s)
                        }
                        Product::Clifford => Grades::MAX,
                        Product::Regressive if left.bits() | right.bits() != all => 0,
                        Product::Regressive => Grades::MAX,
                    };
                if wanted == 0
                    || product != Product::Regressive
                        && wanted & self.table.grades(left, right) == 0
                {
                    continue;
                }
                let mut both: Option<Scaled> = None;
                for &(blade, constant) in self.blade_product(product, left, right)?.iter() {
                    if wanted >> blade.grade() & 1 == 1 {
                        self.spend(1)?;
                        let both = both.get_or_insert_with(|| self.graph.product(x, y));
                        pending.push(blade, both.times(constant));
                    }
                }
            }
        }
        Ok(())
    }

    /// The wedge is the same for every form; the contractions are grades of the Clifford product.
    fn blade_product(&self, product: Product, a: Blade, b: Blade) -> Outcome<Expansion> {
        Ok(match product {
            Product::Wedge => {
                [(Blade::from_bits(a.bits() | b.bits()), Fraction::sign(a.swaps_sign(b)))]
                    .to_vec()
                    .into()
            }
            Product::Regressive => table::expansion(product.direct(
                &self.model.form,
                &table::basis(a),
                &table::basis(b),
            )),
            _ => self.table.product(a, b)?,
        })
    }

    /// The given grades of a product.
    pub fn product(
        &mut self,
        product: Product,
        a: &Value,
        b: &Value,
        grades: Grades,
    ) -> Outcome<Value> {
        let mut pending = Pending::default();
        self.accumulate(&mut pending, Fraction::ONE, product, (a, b), grades)?;
        self.finish(pending)
    }

    pub fn mul(&mut self, a: &Value, b: &Value) -> Outcome<Value> {
        Ok(Value { unit: a.unit && b.unit, ..self.product(Product::Clifford, a, b, Grades::MAX)? })
    }

    /// `first a b + second b a`.
    pub fn bracket(
        &mut self,
        [first, second]: [Fraction; 2],
        a: &Value,
        b: &Value,
    ) -> Outcome<Value> {
        let mut pending = Pending::default();
        self.accumulate(&mut pending, first, Product::Clifford, (a, b), Grades::MAX)?;
        self.accumulate(&mut pending, second, Product::Clifford, (b, a), Grades::MAX)?;
        self.finish(pending)
    }

    pub fn scaled(&mut self, value: &Value, scale: Scaled) -> Outcome<Value> {
        self.product(Product::Wedge, value, &Value::scalar(scale), Grades::MAX)
    }

    fn linear(&mut self, a: &Value, image: impl Fn(Blade) -> Outcome<Expansion>) -> Outcome<Value> {
        let mut pending = Pending::default();
        for &(blade, x) in &a.terms {
            let image = image(blade)?;
            self.spend(image.len())?;
            image.iter().for_each(|&(blade, factor)| pending.push(blade, x.times(factor)));
        }
        self.finish(pending)
    }

    pub fn reverse(&mut self, a: &Value) -> Outcome<Value> {
        let table = self.table;
        Ok(Value { unit: a.unit, ..self.linear(a, |blade| table.reverse(blade))? })
    }

    pub fn dual(&mut self, a: &Value, undo: bool) -> Outcome<Value> {
        let (dim, map) = (self.model.dim(), if undo { products::undual } else { products::dual });
        self.linear(a, |blade| Ok(table::expansion(map(dim, &table::basis(blade)))))
    }

    pub fn norm_squared(&mut self, a: &Value) -> Outcome<Scaled> {
        if a.unit {
            return Ok(Scaled::constant(Fraction::ONE));
        }
        let reverse = self.reverse(a)?;
        Ok(self.product(Product::LeftContraction, a, &reverse, 1)?.coefficient(Blade::SCALAR))
    }

    /// The blades on which `value` may differ from every value of `target`.
    pub fn lost_in(&self, value: &Value, target: &Type) -> Vec<Blade> {
        let constants = target.constants.iter().map(|constant| constant.0);
        let mut blades: Vec<Blade> =
            value.terms.iter().map(|term| term.0).chain(constants).collect();
        blades.sort();
        blades.dedup();
        blades.retain(|&blade| {
            let constant = Scaled::constant(target.constant(blade));
            !target.stores(blade) && !self.graph.identical(value.coefficient(blade), constant)
        });
        blades
    }

    pub fn program(&self, outputs: &[Scaled]) -> Outcome<Program> {
        Program::new(&self.graph, outputs).ok_or(TooCostly)
    }
}
