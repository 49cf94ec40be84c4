//! What stands in for an item with a mistake, so that the mistake is the only error.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;
use syn::{Error, Ident, Item, ItemFn, ReturnType, Visibility};

use super::generated;
use crate::parse::{has_jacobian, is_fused, without_jacobian};

/// The compiler does not look for names in a module in which a macro has failed.
pub fn failed_module(error: Error, head: Option<(TokenTree, Visibility, Ident)>) -> TokenStream {
    let error = error.into_compile_error();
    let Some((facade, visibility, name)) = head else { return error };
    let name = generated(&name);
    quote! {
        #visibility mod #name {
            #error
            macro_rules! __fuse_here {
                ($arguments:tt $($item:tt)*) => { #facade::__private::unfused! { #facade $($item)* } };
            }
            pub(crate) use __fuse_here as __fuse;
        }
    }
}

pub fn failed_item(error: Error, item: TokenStream, facade: Option<&TokenTree>) -> TokenStream {
    let first = error.clone().into_iter().next();
    [error.into_compile_error(), unfused(item, facade, first)].into_iter().collect()
}

/// The item as it was written, with batch forms and Jacobians that take anything.
pub fn unfused(item: TokenStream, facade: Option<&TokenTree>, error: Option<Error>) -> TokenStream {
    let failure =
        facade.map_or(quote!(::core::convert::Infallible), |facade| quote!(#facade::Error));
    let with_stand_in = |function: &ItemFn| with_stand_in(function, &failure, error.as_ref());
    match crate::parse::item(item) {
        Ok(Item::Fn(function)) => with_stand_in(&function),
        Ok(Item::Mod(mut module)) => {
            for item in module.content.iter_mut().flat_map(|content| &mut content.1) {
                if let Item::Fn(function) = item
                    && is_fused(function)
                {
                    *item = Item::Verbatim(with_stand_in(function));
                }
            }
            if let Some((facade, (_, items))) = facade.zip(module.content.as_mut()) {
                super::fused::add_records(items, &quote!(#facade::__private));
            }
            let rules = quote!({ ($facade:tt $head:tt $($item:tt)*) => { $facade::__private::unfused! { $facade $($item)* } }; });
            let text = super::fused::hidden(super::fused::TEXT_MACRO, &rules, &module.vis, 0);
            module
                .content
                .iter_mut()
                .for_each(|content| content.1.push(Item::Verbatim(text.clone())));
            module.into_token_stream()
        }
        Ok(other) => other.into_token_stream(),
        Err(_) => TokenStream::new(),
    }
}

fn with_stand_in(function: &ItemFn, failure: &TokenStream, error: Option<&Error>) -> TokenStream {
    let (visibility, inputs) = (&function.vis, function.sig.inputs.len());
    let stand_in = |form: &str, count: usize, result: &TokenStream| {
        let name = generated(&format_ident!("{}_{form}", function.sig.ident.unraw()));
        let parameters = (0..count).map(|_| quote!(_: impl ::core::marker::Sized));
        quote!(#[doc(hidden)] #visibility fn #name(#(#parameters),*) -> #result { ::core::unreachable!() })
    };
    let outcome = quote!(::core::result::Result<(), #failure>);
    let mut tokens = without_jacobian(function).into_token_stream();
    tokens.extend(stand_in(
        "batch",
        inputs + usize::from(crate::parse::has_result(&function.sig)),
        &outcome,
    ));
    if has_jacobian(function) {
        // A type of a failed module fits every use, and the compiler shows a repeated error once.
        let result = match (error, &function.sig.output) {
            (Some(error), _) => {
                let failed = generated(&format_ident!("__{}_failed", function.sig.ident.unraw()));
                let error = error.to_compile_error();
                tokens.extend(quote!(mod #failed { #error }));
                quote!(#failed::Jacobian)
            }
            (None, ReturnType::Type(_, of_failed_algebra)) => of_failed_algebra.to_token_stream(),
            (None, ReturnType::Default) => quote!(()),
        };
        tokens.extend(stand_in("jacobian", inputs, &result));
        tokens.extend(stand_in("jacobian_batch", inputs + 1, &outcome));
    }
    tokens
}
