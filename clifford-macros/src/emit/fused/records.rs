//! Lets batches hold the structs and enums of a fused module.

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use syn::{GenericParam, Item, ItemStruct};

use crate::library::{can_be_a_record, is_plain_enum};

/// Adds that to `items`, and to the modules among them.
pub fn add_records(items: &mut Vec<Item>, rt: &TokenStream) {
    let mut added = TokenStream::new();
    for item in items.iter_mut() {
        match item {
            Item::Mod(syn::ItemMod { content: Some((_, inner)), .. }) => add_records(inner, rt),
            Item::Struct(syntax) if can_be_a_record(syntax) => added.extend(record(syntax, rt)),
            Item::Enum(syntax) if is_plain_enum(syntax) => {
                let (name, mut variants) =
                    (&syntax.ident, Vec::from_iter(syntax.variants.iter().map(|x| &x.ident)));
                let (last, places) = (variants.pop(), (0..).map(Literal::u32_suffixed));
                let (count, arms) = (
                    variants.len() as u32,
                    places.zip(variants).map(|(place, x)| quote!(#place => #x,)),
                );
                added.extend(
                    quote!(#rt::batch::variants!(#name { #(#arms)* _ => #last = #count });),
                );
            }
            _ => {}
        }
    }
    items.push(Item::Verbatim(added));
}

fn record(syntax: &ItemStruct, rt: &TokenStream) -> TokenStream {
    let parameters = syntax.generics.params.iter().map(|parameter| match parameter {
        GenericParam::Type(syn::TypeParam { ident, bounds, .. }) => quote!(#ident: #bounds),
        GenericParam::Const(syn::ConstParam { ident, ty, .. }) => quote!(const #ident: #ty),
        GenericParam::Lifetime(lifetime) => quote!(#lifetime),
    });
    let (name, (_, arguments, bounds)) = (&syntax.ident, syntax.generics.split_for_impl());
    let bounds = bounds.map(|clause| &clause.predicates);
    let (members, types) = (syntax.fields.members(), syntax.fields.iter().map(|field| &field.ty));
    quote!(#rt::batch::record!([#(#parameters),*] #name #arguments where [#bounds] { #(#members: #types),* });)
}
