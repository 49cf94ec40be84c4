//! The item that `#[fuse]` is on, and the hidden macro through which the attribute sees an algebra.

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicUsize, Ordering};

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::{
    FnArg, Generics, Item, ItemFn, ItemMod, Path, Result, Signature, Visibility, WherePredicate,
    parse_quote,
};

use super::batch::Head;
use super::confirmation::{confirm_within, confirmation, spell_defaults};
use super::{Function, Types};
use crate::emit::{function, shader, word};
use crate::interpret::{Fused, Fusions, Precision};
use crate::model::Model;
use crate::parse::{Arguments, fused_functions, inner_items, is_fused, without_jacobian};

/// The macro `__fuse` of an algebra's module. It passes the declaration, and the packed `methods` of
/// a ready-made algebra, on to the generator.
pub fn hidden_macro(model: &Model, methods: &str) -> TokenStream {
    /// Exported macros share the root of their crate, where two declarations may be the same.
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    let (facade, source) = (&model.facade, &model.source);
    let rules = quote! {
        { ($($input:tt)*) => { #facade::__private::fuse_with! { { #source } #methods $($input)* } }; }
    };
    // An exported macro in a function body draws a warning, and nothing outside could use it.
    if !matches!(model.visibility, Visibility::Public(_)) && model.method_files.is_empty() {
        return quote! {
            macro_rules! __fuse_here #rules
            pub(crate) use __fuse_here as __fuse;
        };
    }
    let count = COUNT.fetch_add(1, Ordering::Relaxed);
    let name = format_ident!("__fuse_{:x}_{count}", model.fingerprint);
    quote! {
        #[doc(hidden)]
        #[macro_export]
        macro_rules! #name #rules
        #[doc(hidden)]
        pub use #name as __fuse;
    }
}

/// `item`, with each of its fused functions replaced. `derived` has those, in order.
pub fn fused_item(
    model: &Model,
    item: &mut Item,
    arguments: &Arguments,
    derived: &Fusions,
) -> Result<TokenStream> {
    spell_defaults(item, &derived.assumed.suffixes);
    let (facade, (algebra, alias)) = (&model.facade, algebra_path(model, item, &arguments.path));
    let types = Types { model, rt: quote!(#facade::__private), algebra, scalar: quote!(T) };
    let syntax = &fused_functions(item);
    let mut functions = syntax
        .iter()
        .zip(&derived.in_rust)
        .map(|(syntax, fused)| attributed(&types, &without_jacobian(syntax), fused));
    let Item::Mod(module) = &*item else {
        let confirmation = confirmation(&types, &derived.assumed.confirmations, 0, 0);
        return Ok(quote!(#(#functions)* #confirmation));
    };
    let mut items = Vec::from_iter(inner_items(item).iter().map(|item| match item {
        Item::Fn(syntax) if is_fused(syntax) => {
            Item::Verbatim(functions.next().unwrap_or_default())
        }
        other => other.clone(),
    }));
    confirm_within(&mut items, &types, &derived.assumed.confirmations, &mut (0..), 0);
    let (name, languages) = (&module.ident, &arguments.languages);
    let shaders =
        shader::Module { model, name, languages, types: Vec::new(), syntax, functions: derived }
            .constants()?;
    items.push(Item::Verbatim(quote!(#alias #shaders)));
    Ok(ItemMod { content: Some((Default::default(), items)), ..module.clone() }.into_token_stream())
}

/// The algebra's module as the functions of `item` can name it, and what must stand beside them for that.
fn algebra_path(model: &Model, item: &Item, written: &Path) -> (TokenStream, TokenStream) {
    let folder = model.method_files.first().and_then(|file| file.rsplit('/').nth(1));
    match (folder.map(word), item, &model.facade) {
        (Some(ready_made), _, facade) => (quote!(#facade::#ready_made), quote!()),
        (_, Item::Fn(_), _) => (quote!(#written), quote!()),
        _ => {
            let outer = quote!(super::super);
            let written = match written.segments[0].ident.to_string().as_str() {
                "super" => quote!(#outer::#written),
                _ => quote!(#written),
            };
            (
                quote!(__fused::algebra),
                quote!(mod __fused { pub(super) use #outer::*; pub(super) use #written as algebra; }),
            )
        }
    }
}

fn attributed(types: &Types<'_>, syntax: &ItemFn, fused: &Fused) -> TokenStream {
    let this = Function::new(types.clone(), syntax, fused);
    let (rt, mut generics) = (&this.types.rt, syntax.sig.generics.clone());
    generics.params = generics.type_params().cloned().map(syn::GenericParam::Type).collect();
    let scalar = match &fused.precision {
        Precision::Single => quote!(::core::primitive::f32),
        Precision::Double => quote!(::core::primitive::f64),
        Precision::Generic => {
            let scalar = generics.type_params().map(|scalar| &scalar.ident).collect::<Vec<_>>();
            quote!(#(#scalar)*)
        }
    };
    let in_batches = bounded(&generics, &quote!(#rt::batch::Float));
    let single =
        if this.can_use_formula() { this.with_fallback(&scalar) } else { syntax.to_token_stream() };
    let head = Head {
        visibility: syntax.vis.to_token_stream(),
        scalar,
        bounds: in_batches.where_clause.to_token_stream(),
        generics: in_batches.to_token_stream(),
    };
    let generics = bounded(&generics, &quote!(#rt::Real));
    let jacobian = fused.jacobian.as_ref().map(|x| this.attributed_jacobian(x, &head, &generics));
    let (batch, formula) = (this.batch(&head), this.formula());
    quote!(#single #batch #formula #jacobian)
}

/// With one more bound on the scalar, if that is generic. Clippy wants all of them in one place.
fn bounded(generics: &Generics, bound: &TokenStream) -> Generics {
    let mut generics = generics.clone();
    let mut predicates: Vec<WherePredicate> = Vec::new();
    for scalar in generics.type_params_mut() {
        let (name, own) = (&scalar.ident, std::mem::take(&mut scalar.bounds));
        let own = own.iter();
        predicates.push(parse_quote!(#name: #bound #(+ #own)*));
        scalar.colon_token = None;
    }
    generics.make_where_clause().predicates.extend(predicates);
    generics
}

impl Function<'_> {
    /// Whether its bounds promise all that the formula needs. Otherwise only its batch form is fused.
    fn can_use_formula(&self) -> bool {
        let generics = &self.syntax.sig.generics;
        let bounds =
            generics.to_token_stream().into_iter().chain(generics.where_clause.to_token_stream());
        let words = BTreeSet::from_iter(
            bounds.filter(|x| matches!(x, TokenTree::Ident(_))).map(|x| x.to_string()),
        );
        // Lanes that are `Elementary` may disagree on whether there is a result.
        let has_one_verdict = !self.fused.can_fail && !self.fused.has_truth();
        !matches!(self.fused.precision, Precision::Generic)
            || words.contains("Real")
            || words.contains("Float") && words.contains("Field")
            || words.contains("Elementary") && has_one_verdict
    }

    /// The formula, with the text as written for the inputs that it calls rare.
    fn with_fallback(&self, scalar: &TokenStream) -> TokenStream {
        let ItemFn { attrs, vis, sig, block, .. } = self.syntax;
        let (outer, inner): (Vec<_>, Vec<_>) =
            attrs.iter().partition(|x| matches!(x.style, syn::AttrStyle::Outer));
        let (statements, parameters) = (&block.stmts, &self.parameters);
        let as_written = Signature { ident: word("__as_written"), ..sig.clone() };
        let body =
            self.call_formula(scalar, Some(quote!({ return __as_written(#(#parameters),*); })));
        let types = sig.inputs.iter().filter_map(|input| match input {
            FnArg::Typed(input) => Some(&input.ty),
            FnArg::Receiver(_) => None,
        });
        let Signature { ident, generics, output, .. } = sig;
        let (bounds, inline) =
            (&generics.where_clause, (!self.has_inline()).then(|| quote!(#[inline])));
        // A cost alone would pass for documentation.
        let docs = attrs.iter().any(|x| x.path().is_ident("doc")).then(|| self.cost()).into_iter();
        let rest = quote! {
            #ident #generics(#(#parameters: #types),*) #output #bounds {
                #[cold]
                #as_written { #(#inner)* #(#statements)* }
                #body
            }
        };
        function(0, &quote!(#(#outer)* #(#[doc = #docs])* #inline #vis), &rest)
    }
}
