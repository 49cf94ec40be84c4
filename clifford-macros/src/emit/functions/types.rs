//! What can be proved of a type: the result of each function, and whether a closed form applies.

use crate::derive::{Operation, Output};
use crate::emit::Emitter;
use crate::model::TypeId;

impl Emitter<'_> {
    pub(super) fn even(&self) -> TypeId {
        self.model.dim() + 1
    }

    /// `Even`, `Odd` or `Multivector`.
    pub(super) fn parity_type(&self, id: TypeId) -> TypeId {
        self.even() + self.of(id).is_odd().map_or(2, usize::from)
    }

    /// Whether every value is a wedge of orthogonal vectors.
    pub(super) fn is_blade(&self, id: TypeId) -> bool {
        let (grades, dim) = (self.of(id).grades, self.model.dim());
        let is_high = grades.is_power_of_two() && grades.trailing_zeros() as usize + 1 >= dim;
        grades == 1 << 1 || grades > 1 && is_high && self.model.form.is_symmetric()
    }

    /// The type that holds this one and implements `Versor`, if there is one.
    pub(super) fn versor_type(&self, id: TypeId) -> Option<TypeId> {
        if self.is_blade(id) {
            return Some(self.model.narrowest(self.of(id).grades));
        }
        let small = self.model.has_closed_rotors() || (2..=3).contains(&self.model.dim());
        (small && self.of(id).is_odd().is_some()).then(|| self.parity_type(id))
    }

    /// Whether it is a declared subalgebra or group: of units, or of elements with a scalar part 1.
    pub(super) fn is_closed(&self, id: TypeId) -> bool {
        let of = self.of(id);
        let keeps = |operation| self.derived.output(operation, id, id) == Output::Type(id);
        of.is_declared()
            && (of.unit || of.holds_one())
            && keeps(Operation::Mul)
            && keeps(Operation::Reverse)
    }

    /// The type of every power series.
    pub(super) fn series_type(&self, id: TypeId) -> TypeId {
        match self.of(id).is_odd() {
            _ if self.is_closed(id) && !self.of(id).unit && self.of(id).constants.is_empty() => id,
            Some(false) => self.even(),
            _ => self.even() + 2,
        }
    }

    /// The type of a power.
    pub(super) fn power_type(&self, id: TypeId) -> TypeId {
        if self.is_closed(id) { id } else { self.series_type(id) }
    }

    /// The type of an inverse, and of a normalised value.
    pub(super) fn inverse_type(&self, id: TypeId) -> TypeId {
        let of = self.of(id);
        if self.is_closed(id) || self.is_blade(id) && of.constants.is_empty() {
            id
        } else if self.is_blade(id) || of.grades.is_power_of_two() && self.model.has_closed_rotors()
        {
            self.model.narrowest(of.grades)
        } else {
            self.parity_type(id)
        }
    }
}
