//! A fused function, and its form for batches.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::Visibility;

use super::program::Argument;
use super::{Emitter, always_inline, function, generated, scalar_needs, word};
use crate::derive::{Fused, Output};
use crate::parse;
use crate::simplify::Function;

impl Emitter<'_> {
    pub(super) fn fused(&self, syntax: &parse::Function, fused: &Fused) -> TokenStream {
        let program = &fused.program;
        let divides =
            |call: Function| matches!(call, Function::Reciprocal | Function::CheckedReciprocal);
        let has_fractions = program.constants().any(|constant| !constant.is_integer());
        let (bound, constants) =
            match scalar_needs(has_fractions || program.calls().next().is_some()) {
                (_, constants) if !program.calls().all(divides) => {
                    (quote!(__rt::Elementary), constants)
                }
                needs => needs,
            };
        let constants = has_fractions.then(|| quote!(type C = #constants;));
        let (name, attributes) = (generated(&syntax.name), &syntax.attributes);
        let visibility = match &syntax.visibility {
            Visibility::Restricted(restricted) => restricted.to_token_stream(),
            _ => quote!(pub),
        };
        let names: Vec<_> =
            syntax.parameters.iter().map(|parameter| generated(&parameter.0)).collect();
        let types = fused.parameters.iter().map(|&of| self.output_type(of));
        let arguments: Vec<Argument> =
            names.iter().map(|name| quote!(&#name)).zip(fused.parameters.iter().copied()).collect();
        let (statements, mut result) = self.body(program, &arguments, fused.output);
        let mut output = self.output_type(fused.output);
        if fused.can_fail() {
            // The result may end in `?`, and clippy warns of `Some(x?)`.
            (output, result) = (
                quote!(::core::option::Option<#output>),
                quote!(let __result = #result; ::core::option::Option::Some(__result)),
            );
        }
        let (docs, inline, batch) =
            (super::docs::cost(fused), always_inline(), self.batch(syntax, fused, &visibility));
        let head = quote!(#(#attributes)* #[doc = #docs] #inline #[must_use] #visibility);
        let rest = quote! {
            #name<T: #bound>(#(#names: #types),*) -> #output {
                #constants
                #statements
                #result
            }
        };
        let single = function(names.len(), &head, &rest);
        quote!(#single #batch)
    }

    fn batch(
        &self,
        syntax: &parse::Function,
        fused: &Fused,
        visibility: &TokenStream,
    ) -> Option<TokenStream> {
        let batchable = |of: &Output| !matches!(*of, Output::Type(id) if !self.of(id).has_fields());
        if !fused.parameters.iter().chain([&fused.output]).all(batchable) {
            return None;
        }
        let single = generated(&syntax.name);
        let name = generated(&format_ident!("{}_batch", single));
        let docs = format!(
            "[`{single}()`] for each element of the batches, in SIMD lanes.\n\n# Errors\n\
             If the batches differ in length{}.",
            if fused.can_fail() { ", or an element has no inverse" } else { "" },
        );
        let names: Vec<_> =
            syntax.parameters.iter().map(|parameter| generated(&parameter.0)).collect();
        let taken = |name: &str| names.iter().any(|known| known == name);
        let out = word(if taken("out") { "__out" } else { "out" });
        let kinds: Vec<TokenStream> =
            fused.parameters.iter().map(|&of| self.output_kind(of)).collect();
        let output = self.output_kind(fused.output);
        let nest = |items: Vec<TokenStream>| {
            items.iter().rfold(quote!(()), |rest, item| quote!((#item, #rest)))
        };
        let shape = nest(kinds.clone());
        let pattern = nest(names.iter().map(ToTokens::to_token_stream).collect());
        let mut call = quote!(self::#single(#(#names),*));
        if !fused.can_fail() {
            call = quote!(::core::option::Option::Some(#call));
        }
        let (inline, can_fail) = (always_inline(), fused.can_fail());
        let rest = quote! {
            #name<T: __rt::batch::Float>(
                #(#names: impl __rt::batch::Input<#kinds, T>,)*
                #out: impl __rt::batch::Output<#output, T>,
            ) -> ::core::result::Result<(), __rt::Error> {
                struct __Formula;

                impl<T: __rt::batch::Float> __rt::batch::Formula<T> for __Formula {
                    type Inputs = #shape;
                    type Output = #output;
                    const HAS_RARE: bool = #can_fail;
                    const CAN_FAIL: bool = #can_fail;

                    #inline
                    fn lanes<V: __rt::Elementary>(
                        #pattern: <Self::Inputs as __rt::batch::Shape>::Of<V>,
                    ) -> __rt::batch::Outcome<__rt::Of<Self::Output, V>, V::Mask> {
                        let (value, is_rare) = match #call {
                            ::core::option::Option::Some(value) => (value, false),
                            _ => (<#output as __rt::Kind>::from_fn(|_| V::from_integer(0)), true),
                        };
                        __rt::batch::Outcome { value, is_some: V::mask(true), is_rare: V::mask(is_rare) }
                    }

                    fn single(
                        #pattern: <Self::Inputs as __rt::batch::Shape>::Plain<T>,
                    ) -> ::core::option::Option<__rt::Of<Self::Output, T>> {
                        #call
                    }
                }

                __rt::batch::run::<__Formula, T>(#pattern, #out)
            }
        };
        Some(function(names.len() + 1, &quote!(#[doc = #docs] #visibility), &rest))
    }
}
