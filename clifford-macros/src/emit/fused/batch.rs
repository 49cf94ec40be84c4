//! The form of a fused function for batches.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;

use super::{Form, Function};
use crate::emit::{function, generated, word};
use crate::residue::hash;

/// With more rows and values than this, a tile of the widest registers would take much of a thread's
/// stack. Such a formula runs on one element at a time.
const MAX_IN_LANES: usize = 2048;

/// A formula up to this size is compiled for each layout, if its elements are narrow too.
const MAX_LIGHT_TERMS: usize = 300;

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
    /// `name_batch`, if batches can hold its types.
    pub(super) fn batch(&self, head: &Head) -> Option<TokenStream> {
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
                ", or if some elements give `None` and the output cannot hold that. Those keep their \
                 old values, and all others are written"
            } else {
                ""
            },
        );
        let out = word(if parameters.iter().any(|name| name == "out") { "__out" } else { "out" });
        let shapes =
            Vec::from_iter(fused.parameters.iter().map(|ty| types.written(ty, Form::Shape)));
        let (inputs, batches) = (nested(&shapes), nested(parameters));
        let output = types.written(&fused.result, Form::Shape);

        let arguments = shapes.iter().zip(self.references()).map(|(shape, is_reference)| {
            let reference = is_reference.then(|| quote!(&));
            quote!(#reference __element.take::<#shape>())
        });
        let call = quote!(#single(#(#arguments),*));
        let alone = if fused.can_fail { call } else { quote!(::core::option::Option::Some(#call)) };
        let alone = fused.has_rare().then(|| {
            let mutable = (!parameters.is_empty()).then(|| quote!(mut));
            quote! {
                fn single(#mutable __element: #rt::batch::Lane<'_, #scalar>) {
                    let __result = #alone;
                    __element.give::<#output>(__result);
                }
            }
        });
        let (rows, signature) = (self.rows(), self.signature());
        // Outside the function, one of whose parameters may hide the name that it calls.
        let formula = generated(&format_ident!("__Formula{:x}", hash(&single.to_string())));
        let implementation = quote! {
            struct #formula;

            impl #generics #rt::batch::Formula<#scalar> for #formula #bounds {
                type Inputs = #inputs;
                type Output = #output;
                const SIGNATURE: #rt::batch::Signature<'static> = #signature;

                #[inline(always)]
                fn lanes<__V: #rt::Elementary>(__rows: &mut impl #rt::Rows<__V>) {
                    #rows::<__V>(__rows);
                }

                #alone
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

    fn signature(&self) -> TokenStream {
        let (rt, (ports, firsts), handed) = (&self.types.rt, self.ports(), self.kernel().handed);
        let (outputs, can_fail, has_rare) = (firsts[1], self.fused.can_fail, self.fused.has_rare());
        // Each function of a long formula reads its own inputs.
        let reads_first = handed.is_none() && !self.writes_early();
        let in_lanes = ports.iter().sum::<usize>() + handed.unwrap_or(0) <= MAX_IN_LANES;
        // A build with debug assertions may be unoptimised, and is better off with core's movers.
        let is_light = match reads_first && self.fused.program.size() <= MAX_LIGHT_TERMS {
            true => quote!(::core::cfg!(not(debug_assertions))),
            false => quote!(false),
        };
        quote! {
            #rt::batch::Signature {
                ports: &[#(#ports),*],
                outputs: #outputs,
                can_fail: #can_fail,
                has_rare: #has_rare,
                reads_first: #reads_first,
                in_lanes: #in_lanes,
                is_light: #is_light,
            }
        }
    }
}

/// `(a, (b, ()))`
fn nested(items: &[impl ToTokens]) -> TokenStream {
    items.iter().rfold(quote!(()), |rest, item| quote!((#item, #rest)))
}
