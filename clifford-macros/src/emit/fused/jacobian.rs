//! `name_jacobian` of a function that `#[fuse]` is on, with its form for batches.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::Generics;
use syn::ext::IdentExt;

use super::{Form, Function};
use crate::emit::{function, generated};
use crate::interpret::Jacobian;
use crate::parse::reference;

impl<'a> Function<'a> {
    /// The function that gives the value and the matrices.
    pub(super) fn of_jacobian(&self, jacobian: &'a Jacobian) -> Self {
        let name = generated(&format_ident!("{}_jacobian", self.name.unraw()));
        self.with(name, &jacobian.formula)
    }

    pub(super) fn jacobian_docs(&self, jacobian: &Jacobian) -> String {
        let varied = Vec::from_iter(jacobian.varied.iter().map(|name| format!("`{name}`")));
        format!(
            "The value of `{}`, and then its derivatives by {}.\n\nEach matrix has a row for each \
             coordinate of the result. A unit rotor or motor varies along its group, in its own frame.\n",
            self.name,
            varied.join(" and by "),
        )
    }

    pub(super) fn attributed_jacobian(
        &self,
        jacobian: &'a Jacobian,
        visibility: &TokenStream,
        generics: &Generics,
    ) -> TokenStream {
        let this = self.of_jacobian(jacobian);
        let mut result = self.types.written(&this.fused.result, Form::Plain);
        if this.fused.can_fail {
            result = quote!(::core::option::Option<#result>);
        }
        // It gives the new value of a `&mut` parameter, and leaves the old one alone.
        let types = self.written_types().map(|ty| match reference(ty) {
            Some(syn::TypeReference { mutability: Some(_), elem, .. }) => quote!(&#elem),
            _ => quote!(#ty),
        });
        let (parameters, bounds, plain) = (&self.parameters, &generics.where_clause, &self.name);
        let types = Vec::from_iter(types);
        let signature = |names: &[Ident]| quote!(#generics(#(#names: #types),*) -> #result #bounds);

        let mut if_rare = None;
        let for_rare = jacobian.for_rare.as_ref().map(|fused| {
            let name = generated(&format_ident!("__{}_for_rare", this.name.unraw()));
            if_rare = Some(quote!({ return #name(#(#parameters),*); }));
            let rare = Self { parameters: self.locals(), ..this.with(name.clone(), fused) };
            let (parameters, signature) = (&rare.parameters, signature(&rare.parameters));
            // All that is left to the text now is a panic.
            let arguments = parameters.iter().enumerate().map(|(place, name)| {
                match self.fused.updated.contains(&place) {
                    true => self.types.unique_copy(&quote!(#name), &self.fused.parameters[place]),
                    false => quote!(#name),
                }
            });
            let body = rare.call_formula(Some(quote!({ let _ = #plain(#(#arguments),*); })));
            let (head, formula) = (quote!(#[cold] #[inline(never)]), rare.formula());
            let rare = function(parameters.len(), &head, &quote!(#name #signature { #body }));
            quote!(#rare #formula)
        });
        let (name, body) = (&this.name, this.call_formula(if_rare));
        let (docs, signature) =
            (self.jacobian_docs(jacobian) + &this.cost(), signature(parameters));
        let single = function(
            parameters.len(),
            &quote!(#[doc = #docs] #[inline] #[must_use] #visibility),
            &quote!(#name #signature { #body }),
        );
        let (batch, formula) = (this.batch(visibility), this.formula());
        quote!(#single #batch #formula #for_rare)
    }
}
