//! The traits of other crates. The facade's features decide what these calls expand to.

use proc_macro2::TokenStream;
use quote::quote;
use syn::ext::IdentExt;

use super::Emitter;

impl Emitter<'_> {
    pub(super) fn interop(&self) -> TokenStream {
        let types = self.model.types.iter().enumerate().map(|(id, of)| {
            let (name, text) = (super::generated(&of.name), of.name.unraw().to_string());
            let fields = self.fields(id).into_iter().map(|field| field.unraw().to_string());
            quote!(#name #text [#(#fields)*])
        });
        quote!(__rt::interop! { #(#types)* })
    }
}
