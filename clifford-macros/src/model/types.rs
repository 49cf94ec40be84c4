//! The types of an algebra, and those that every algebra has.

use clifford_core::Blade;
use syn::ext::IdentExt;
use syn::{Attribute, Ident, Path};

use super::{Names, identifier};
use crate::fraction::Fraction;

/// A place in `Model::types`.
pub type TypeId = usize;

/// A set of grades, with bit `k` for grade `k`.
pub type Grades = u32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Class {
    Grade(usize),
    Even,
    Odd,
    Multivector,
    Declared,
}

pub struct Type {
    pub name: Ident,
    pub attributes: Vec<Attribute>,
    /// The traits that the user derives, beyond those of every type.
    pub derives: Vec<Path>,
    pub class: Class,
    pub grades: Grades,
    /// The number of stored coefficients.
    pub len: usize,
    /// Empty for a type on the heap.
    pub slots: Vec<Slot>,
    pub constants: Vec<(Blade, Fraction)>,
    /// Whether `x ~x = 1` is declared.
    pub unit: bool,
}

/// A stored coefficient.
pub struct Slot {
    /// `None` in a type that keeps its coefficients in an array.
    pub field: Option<Ident>,
    pub attributes: Vec<Attribute>,
    pub blade: Blade,
    /// Whether it is the coefficient of the blade's negative.
    pub negated: bool,
}

impl Slot {
    /// The name of the constant that has 1 here and 0 elsewhere.
    pub fn constant_name(&self) -> Option<String> {
        let field = self.field.as_ref()?.unraw().to_string();
        let is_one = self.blade == Blade::SCALAR && !self.negated;
        Some(if is_one { "ONE".to_owned() } else { field.to_ascii_uppercase() })
    }
}

impl Type {
    const MAX_FIELDS: usize = 64;
    const MAX_INLINE: usize = 512;

    pub fn is_declared(&self) -> bool {
        self.class == Class::Declared
    }

    pub fn on_heap(&self) -> bool {
        self.slots.is_empty()
    }

    pub fn has_fields(&self) -> bool {
        self.slots.first().is_some_and(|slot| slot.field.is_some())
    }

    /// Whether all its grades are odd, or all even; `None` if it has both.
    pub fn is_odd(&self) -> Option<bool> {
        match (self.grades & EVEN != 0, self.grades & !EVEN != 0) {
            (true, true) => None,
            (_, odd) => Some(odd),
        }
    }

    pub fn stores(&self, blade: Blade) -> bool {
        if self.is_declared() {
            self.slots.iter().any(|slot| slot.blade == blade)
        } else {
            self.grades >> blade.grade() & 1 == 1
        }
    }

    /// Whether the scalar 1 is one of its values.
    pub fn holds_one(&self) -> bool {
        match self.constants[..] {
            [] => self.stores(Blade::SCALAR),
            [constant] => constant == (Blade::SCALAR, Fraction::ONE),
            _ => false,
        }
    }

    /// The coefficient that every value has on a blade which the type does not store.
    pub fn constant(&self, blade: Blade) -> Fraction {
        self.constants.iter().find(|known| known.0 == blade).map_or(Fraction::ZERO, |known| known.1)
    }

    /// Whether it can hold every element of these grades, the demand for a unit norm aside.
    pub fn covers(&self, dim: usize, grades: Grades) -> bool {
        if !self.is_declared() {
            return grades & !self.grades == 0;
        }
        let stored = self.slots.iter().filter(|slot| grades >> slot.blade.grade() & 1 == 1).count();
        self.constants.is_empty() && stored == count(dim, grades)
    }

    /// Whether it can hold every value of `other`.
    pub fn holds(&self, dim: usize, other: &Self) -> bool {
        if !other.is_declared() {
            return !self.unit && self.covers(dim, other.grades);
        }
        let mut constants = self.constants.iter().chain(&other.constants).map(|known| known.0);
        (other.unit || !self.unit)
            && other.slots.iter().all(|slot| self.stores(slot.blade))
            && constants
                .all(|blade| self.stores(blade) || self.constant(blade) == other.constant(blade))
    }

    /// The name of the method that takes this part of an element.
    pub fn part_method(&self) -> Option<String> {
        matches!(self.class, Class::Grade(_) | Class::Even | Class::Odd)
            .then(|| format!("{}_part", self.name.to_string().to_lowercase()))
    }
}

const EVEN: Grades = 0x5555_5555;

/// The number of blades of these grades.
fn count(dim: usize, grades: Grades) -> usize {
    let binomial = |k: usize| (0..k).fold(1, |count, i| count * (dim - i) / (i + 1));
    (0..=dim).filter(|k| grades >> k & 1 == 1).map(binomial).sum()
}

pub fn standard(dim: usize, names: &Names) -> Vec<Type> {
    const NAMED: [&str; 5] = ["Scalar", "Vector", "Bivector", "Trivector", "Quadvector"];
    let all: Grades = (2 << dim) - 1;
    let grade = |k: usize| {
        let name = NAMED.get(k).map_or_else(|| format!("Grade{k}"), |&name| name.to_owned());
        (name, Class::Grade(k), 1 << k)
    };
    let mixed = [
        ("Even".to_owned(), Class::Even, all & EVEN),
        ("Odd".to_owned(), Class::Odd, all & !EVEN),
        ("Multivector".to_owned(), Class::Multivector, all),
    ];
    let build = |(name, class, grades): (String, Class, Grades)| {
        let len = count(dim, grades);
        let slot = |blade: Blade| Slot {
            field: (len <= Type::MAX_FIELDS).then(|| names.field(blade)),
            attributes: Vec::new(),
            blade,
            negated: false,
        };
        let listed = (0..=dim).filter(|k| len <= Type::MAX_INLINE && grades >> k & 1 == 1);
        Type {
            name: identifier(&name),
            attributes: Vec::new(),
            derives: Vec::new(),
            class,
            grades,
            len,
            slots: listed.flat_map(|k| Blade::of_grade(dim, k)).map(slot).collect(),
            constants: Vec::new(),
            unit: false,
        }
    };
    (0..=dim).map(grade).chain(mixed).map(build).collect()
}
