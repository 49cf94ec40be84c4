//! Short names for what `derive` has found of a type.

use crate::emit::Emitter;
use crate::model::TypeId;

impl Emitter<'_> {
    pub(super) fn even(&self) -> TypeId {
        self.model.even()
    }

    pub(super) fn versor_type(&self, id: TypeId) -> Option<TypeId> {
        self.derived.function_types[id].versor
    }

    pub(super) fn series_type(&self, id: TypeId) -> TypeId {
        self.derived.function_types[id].series
    }

    pub(super) fn power_type(&self, id: TypeId) -> TypeId {
        self.derived.function_types[id].power
    }

    pub(super) fn inverse_type(&self, id: TypeId) -> TypeId {
        self.derived.function_types[id].inverse
    }
}
