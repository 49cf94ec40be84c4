//! `From`, wherever it loses nothing.

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use crate::model::{Model, TypeId};

impl Emitter<'_> {
    pub(super) fn conversions(&self, id: TypeId) -> TokenStream {
        let (path, bound) = (self.path(id), &self.bound);
        let fits = |&source: &TypeId| self.of(id).holds(self.model.dim(), self.of(source));
        let others = (0..self.model.types.len()).filter(|&source| source != id).filter(fits);
        let sources = others.map(|source| self.output_type(crate::derive::Output::Type(source)));
        let sources = sources.chain(fits(&Model::SCALAR).then(|| quote!(T)));
        quote! {
            #(impl<T: #bound> ::core::convert::From<#sources> for #path<T> {
                #[inline]
                fn from(value: #sources) -> Self { Self::project_from(value) }
            })*
        }
    }
}
