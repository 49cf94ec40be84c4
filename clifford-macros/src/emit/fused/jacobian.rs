//! `name_jacobian` of a function that `#[fuse]` is on, with its form for batches.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::ext::IdentExt;
use syn::{FnArg, Generics};

use super::batch::Head;
use super::{Form, Function};
use crate::emit::{function, generated};
use crate::interpret::Jacobian;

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
        head: &Head,
        generics: &Generics,
    ) -> TokenStream {
        let (this, scalar) = (self.of_jacobian(jacobian), &head.scalar);
        let mut result = self.types.over(scalar).written(&this.fused.result, Form::Plain);
        if this.fused.can_fail {
            result = quote!(::core::option::Option<#result>);
        }
        let types = self.syntax.sig.inputs.iter().filter_map(|input| match input {
            FnArg::Typed(input) => Some(&input.ty),
            FnArg::Receiver(_) => None,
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
            let body =
                rare.call_formula(scalar, Some(quote!({ let _ = #plain(#(#parameters),*); })));
            let (head, formula) = (quote!(#[cold] #[inline(never)]), rare.formula());
            let rare = function(parameters.len(), &head, &quote!(#name #signature { #body }));
            quote!(#rare #formula)
        });
        let (name, visibility, body) =
            (&this.name, &head.visibility, this.call_formula(scalar, if_rare));
        let (docs, signature) =
            (self.jacobian_docs(jacobian) + &this.cost(), signature(parameters));
        let single = function(
            parameters.len(),
            &quote!(#[doc = #docs] #[inline] #[must_use] #visibility),
            &quote!(#name #signature { #body }),
        );
        let (batch, formula) = (this.batch(head), this.formula());
        quote!(#single #batch #formula #for_rare)
    }
}
