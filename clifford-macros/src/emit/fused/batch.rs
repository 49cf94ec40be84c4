//! The form of a fused function for batches.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;

use super::{Form, Function};
use crate::emit::{always_inline, function, generated, word};
use crate::residue::hash;

/// How a function is generic, and who may call it.
pub struct Head {
    pub visibility: TokenStream,
    pub scalar: TokenStream,
    /// `<T: ..>`, or nothing.
    pub generics: TokenStream,
    /// `where ..`, or nothing.
    pub bounds: TokenStream,
}

impl Function<'_> {
    /// `name_batch`, if batches can hold its types. Without `has_formula`, lanes run the function itself.
    pub(super) fn batch(&self, head: &Head, has_formula: bool) -> Option<TokenStream> {
        let Self { types, fused, name: single, parameters, .. } = self;
        let mut all = fused.parameters.iter().chain([&fused.result]);
        if !all.all(|ty| types.has_shape(ty)) {
            return None;
        }
        let Head { visibility, scalar, generics, bounds } = head;
        let (rt, name) = (&types.rt, generated(&format_ident!("{}_batch", single.unraw())));
        let docs = format!(
            "`{single}` for each element of the batches, in SIMD lanes.\n\n# Errors\n\
             If the batches differ in length{}.",
            if fused.can_fail {
                ", or an element gives `None` and the output cannot hold that"
            } else {
                ""
            },
        );
        let out = word(if parameters.iter().any(|name| name == "out") { "__out" } else { "out" });
        let shapes =
            Vec::from_iter(fused.parameters.iter().map(|ty| types.written(ty, Form::Shape)));
        let locals = self.locals();
        let (inputs, pattern, batches) = (nested(&shapes), nested(&locals), nested(parameters));
        let output = types.written(&fused.result, Form::Shape);

        let (lanes, inline) = (self.lanes(), always_inline());
        let references = locals.iter().zip(self.references());
        let arguments = references
            .map(|(name, is_reference)| if is_reference { quote!(&#name) } else { quote!(#name) });
        let call = quote!(#single(#(#arguments),*));
        let in_lanes = match has_formula {
            true => quote!(#lanes::<__V>((#(&#locals,)*))),
            false => {
                quote!(#rt::batch::Outcome { value: #call, is_some: __V::mask(true), is_rare: __V::mask(false) })
            }
        };
        let alone = if fused.can_fail { call } else { quote!(::core::option::Option::Some(#call)) };
        let (has_rare, can_fail) = (fused.has_rare(), fused.can_fail);
        // Outside the function, one of whose parameters may hide the name that it calls.
        let formula = generated(&format_ident!("__Formula{:x}", hash(&single.to_string())));
        let implementation = quote! {
            struct #formula;

            impl #generics #rt::batch::Formula<#scalar> for #formula #bounds {
                type Inputs = #inputs;
                type Output = #output;
                const HAS_RARE: ::core::primitive::bool = #has_rare;
                const CAN_FAIL: ::core::primitive::bool = #can_fail;

                #inline
                fn lanes<__V: #rt::Elementary>(
                    #pattern: <Self::Inputs as #rt::batch::Shape>::Of<__V>,
                ) -> #rt::batch::Outcome<<Self::Output as #rt::batch::Shape>::Of<__V>, __V::Mask> {
                    #in_lanes
                }

                #[inline]
                fn single(
                    #pattern: <Self::Inputs as #rt::batch::Shape>::Plain<#scalar>,
                ) -> ::core::option::Option<<Self::Output as #rt::batch::Shape>::Plain<#scalar>> {
                    #alone
                }
            }
        };
        let rest = quote! {
            #name #generics(
                #(#parameters: impl #rt::batch::Input<#shapes, #scalar>,)*
                #out: impl #rt::batch::Output<#output, #scalar>,
            ) -> ::core::result::Result<(), #rt::Error> #bounds {
                #rt::batch::run::<#formula, #scalar>(#batches, #out)
            }
        };
        let batch =
            function(parameters.len() + 1, &quote!(#[doc = #docs] #[inline] #visibility), &rest);
        Some(quote!(#batch #implementation))
    }
}

/// `(a, (b, ()))`
fn nested(items: &[impl ToTokens]) -> TokenStream {
    items.iter().rfold(quote!(()), |rest, item| quote!((#item, #rest)))
}
