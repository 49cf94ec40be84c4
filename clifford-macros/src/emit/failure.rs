//! What stands in for an item with a mistake, so that the mistake is the only error.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;
use syn::{Error, Ident, Item, ItemFn, Visibility};

use super::generated;
use crate::parse::is_fused;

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
    [error.into_compile_error(), unfused(item, facade)].into_iter().collect()
}

/// The item as it was written, with batch forms that take anything.
pub fn unfused(item: TokenStream, facade: Option<&TokenTree>) -> TokenStream {
    let failure =
        facade.map_or(quote!(::core::convert::Infallible), |facade| quote!(#facade::Error));
    let with_stand_in = |function: &ItemFn| with_stand_in(function, &failure);
    match crate::parse::nests_within_limits(&item).then(|| syn::parse2(item)) {
        Some(Ok(Item::Fn(function))) => with_stand_in(&function),
        Some(Ok(Item::Mod(mut module))) => {
            for item in module.content.iter_mut().flat_map(|content| &mut content.1) {
                if let Item::Fn(function) = item
                    && is_fused(function)
                {
                    *item = Item::Verbatim(with_stand_in(function));
                }
            }
            module.into_token_stream()
        }
        Some(Ok(other)) => other.into_token_stream(),
        _ => TokenStream::new(),
    }
}

fn with_stand_in(function: &ItemFn, failure: &TokenStream) -> TokenStream {
    let (visibility, name) = (&function.vis, &function.sig.ident);
    let name = generated(&format_ident!("{}_batch", name.unraw()));
    let batches = (0..=function.sig.inputs.len()).map(|_| quote!(_: impl ::core::marker::Sized));
    quote! {
        #function
        #[doc(hidden)]
        #visibility fn #name(#(#batches),*) -> ::core::result::Result<(), #failure> { ::core::result::Result::Ok(()) }
    }
}
