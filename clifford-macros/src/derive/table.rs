//! The products of basis blades, from core's recursion on exact fractions, computed on demand.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use clifford_core::products::{self, Terms};
use clifford_core::{Blade, Form};

use super::evaluator::{Outcome, TooCostly};
use crate::fraction::Fraction;
use crate::model::{Grades, Model};

pub type Expansion = Rc<Vec<(Blade, Fraction)>>;

pub struct Table<'a> {
    form: &'a Form<Fraction>,
    transposed: Form<Fraction>,
    /// The generators that have an entry off the diagonal.
    coupled: u64,
    products: RefCell<BTreeMap<u64, Expansion>>,
}

impl<'a> Table<'a> {
    /// Two blades with more terms than this in the recursion are left to the kernels.
    const MAX_TERMS: usize = 300;

    pub fn new(model: &'a Model) -> Self {
        let dim = model.dim();
        let pairs = (0..dim).flat_map(|i| (0..dim).map(move |j| (i, j)));
        let coupled = pairs
            .filter(|&(i, j)| i != j && model.entry(i, j) != Fraction::ZERO)
            .fold(0, |coupled, (i, j)| coupled | 1 << i | 1 << j);
        let transposed = Form::from_fn(dim, |i, j| model.entry(j, i));
        let transposed = transposed.expect("it is as large as the form");
        Self { form: &model.form, transposed, coupled, products: RefCell::default() }
    }

    pub fn product(&self, a: Blade, b: Blade) -> Outcome<Expansion> {
        let derive = || expansion(products::mul(self.form, &basis(a), &basis(b)));
        if self.coupled == 0 {
            // One term is found faster than it is looked up.
            return Ok(derive());
        }
        let key = a.bits() << 32 | b.bits();
        if let Some(known) = self.products.borrow().get(&key) {
            return Ok(Rc::clone(known));
        }
        // Each choice of k coupled generators from both blades gives a term: C(r + s, r) in all.
        let (r, s) = (self.coupled_grade(a), self.coupled_grade(b));
        if (1..=r).fold(1, |count, i| count * (s + i) / i) > Self::MAX_TERMS {
            return Err(TooCostly);
        }
        let product = if r > s { self.mirrored(a, b) } else { derive() };
        self.products.borrow_mut().insert(key, Rc::clone(&product));
        Ok(product)
    }

    /// `a b`, by a recursion on `b`: one on `a` would form a term for each subset of its generators.
    ///
    /// Reversing every wedge turns a product round, and transposes the form.
    fn mirrored(&self, a: Blade, b: Blade) -> Expansion {
        let flips = |blade: Blade| blade.grade() & 2 == 2;
        let mut product = products::mul(&self.transposed, &basis(b), &basis(a));
        for (blade, value) in &mut product.0 {
            *value = *value * Fraction::sign(flips(a) ^ flips(b) ^ flips(*blade));
        }
        expansion(product)
    }

    /// The grades that the product of two blades can have.
    pub fn grades(&self, a: Blade, b: Blade) -> Grades {
        if self.coupled == 0 { 1 << (a.bits() ^ b.bits()).count_ones() } else { Grades::MAX }
    }

    pub fn reverse(&self, blade: Blade) -> Outcome<Expansion> {
        if !self.form.is_symmetric() && 1 << self.coupled_grade(blade) > 2 * Self::MAX_TERMS {
            return Err(TooCostly);
        }
        Ok(expansion(products::reverse(self.form, &basis(blade))))
    }

    fn coupled_grade(&self, blade: Blade) -> usize {
        Blade::from_bits(blade.bits() & self.coupled).grade()
    }
}

/// A few terms in a list, which beats a map in unoptimised code.
pub struct Short(Vec<(Blade, Fraction)>);

impl Terms<Fraction> for Short {
    fn empty(&self) -> Self {
        Self(Vec::new())
    }

    fn for_each(&self, mut visit: impl FnMut(Blade, &Fraction)) {
        for (blade, value) in &self.0 {
            visit(*blade, value);
        }
    }

    fn add_term(&mut self, blade: Blade, value: Fraction) {
        match self.0.binary_search_by_key(&blade.bits(), |term| term.0.bits()) {
            Ok(place) if (self.0[place].1 + value).numerator == 0 => drop(self.0.remove(place)),
            Ok(place) => self.0[place].1 = self.0[place].1 + value,
            Err(_) if value.numerator == 0 => {}
            Err(place) => self.0.insert(place, (blade, value)),
        }
    }
}

pub fn basis(blade: Blade) -> Short {
    Short(vec![(blade, Fraction::ONE)])
}

pub fn expansion(sum: Short) -> Expansion {
    Rc::new(sum.0)
}
