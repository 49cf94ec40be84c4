//! Code that compiles only if the interpreter has read the user's names and literals as Rust does.

use std::collections::BTreeMap;
use std::ops::RangeFrom;

use proc_macro2::TokenStream;
use quote::quote;
use syn::visit_mut::VisitMut;
use syn::{Item, Lit, LitFloat, LitInt};

use super::Types;
use crate::interpret::{Confirmations, Site, site};
use crate::library::ModuleId;

/// The claims of one module, which is `depth` modules inside the one that `#[fuse]` is on.
pub fn confirmation(
    types: &Types<'_>,
    all: &Confirmations,
    module: ModuleId,
    depth: usize,
) -> TokenStream {
    let claims =
        Vec::from_iter(all.iter().filter(|claim| claim.0.0 == module).map(|claim| claim.1));
    let Types { rt, algebra, .. } = types;
    let is_relative = algebra.to_string().starts_with("__fused");
    let up = (0..depth).filter(|_| is_relative).map(|_| quote!(super::));
    // Clippy would have its own opinion of the user's names here.
    quote! {
        #[cfg(not(clippy))]
        const _: () = {
            use {#rt as __rt, #(#up)* #algebra as __algebra};
            fn __same<__F>(_: __F, _: __F) {}
            fn __confirm() { #({ #claims })* }
        };
    }
}

/// Adds the claims of a module to its `items`, and so for the modules among those.
pub fn confirm_within(
    items: &mut Vec<Item>,
    types: &Types<'_>,
    all: &Confirmations,
    ids: &mut RangeFrom<ModuleId>,
    depth: usize,
) {
    let own = ids.next().unwrap_or_default();
    for item in items.iter_mut() {
        match item {
            Item::Mod(syn::ItemMod { content: Some((_, inner)), .. }) => {
                confirm_within(inner, types, all, ids, depth + 1)
            }
            Item::Mod(_) => _ = ids.next(),
            _ => {}
        }
    }
    if all.keys().any(|claim| claim.0 == own) {
        items.push(Item::Verbatim(confirmation(types, all, own, depth)));
    }
}

/// Gives each literal that was taken to have its default type the suffix of that.
pub fn spell_defaults(item: &mut Item, suffixes: &BTreeMap<Site, &'static str>) {
    struct Speller<'a>(&'a BTreeMap<Site, &'static str>);

    impl VisitMut for Speller<'_> {
        fn visit_lit_mut(&mut self, literal: &mut Lit) {
            *literal = match (self.0.get(&site(literal)), &*literal) {
                (Some(suffix), Lit::Int(x)) => {
                    Lit::Int(LitInt::new(&format!("{x}_{suffix}"), x.span()))
                }
                (Some(suffix), Lit::Float(x)) => {
                    let zero = if x.to_string().ends_with('.') { "0" } else { "" };
                    Lit::Float(LitFloat::new(&format!("{x}{zero}_{suffix}"), x.span()))
                }
                _ => return,
            };
        }
    }
    Speller(suffixes).visit_item_mut(item);
}
