//! The item that `#[fuse]` is on, and the hidden macro through which the attribute sees an algebra.

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicUsize, Ordering};

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::{
    Generics, Item, ItemFn, ItemMod, Path, Result, Signature, Visibility, WherePredicate,
    parse_quote,
};

use super::confirmation::{confirm_within, confirmation, spell_defaults};
use super::records::add_records;
use super::{Function, Types};
use crate::emit::{function, shader, word};
use crate::interpret::{Fused, Fusions, Precision, alias};
use crate::library::export;
use crate::model::{Model, collect};
use crate::parse::{Arguments, fused_functions, inner_items, is_fused, without_jacobian};

/// The hidden macro of a fused module, which passes its text on. The name shows in an error.
pub const TEXT_MACRO: &str = "__is_a_fused_module";

/// The macro `__fuse` of an algebra's module. It passes the declaration, and the packed `methods` of
/// a ready-made algebra, on to the generator.
pub fn hidden_macro(model: &Model, methods: &str) -> TokenStream {
    let (facade, source) = (&model.facade, &model.source);
    let rules = quote! {
        { ($($input:tt)*) => { #facade::__private::fuse_with! { { #source } #methods $($input)* } }; }
    };
    let is_ready_made = !model.method_files.is_empty();
    let visibility = if is_ready_made { &parse_quote!(pub) } else { &model.visibility };
    hidden("__fuse", &rules, visibility, model.fingerprint)
}

/// A macro of a module with this visibility, which can be called by its path.
pub fn hidden(
    name: &str,
    rules: &TokenStream,
    visibility: &Visibility,
    fingerprint: u64,
) -> TokenStream {
    /// Exported macros share the root of their crate, where two declarations may be the same.
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    let (name, local) = (word(name), format_ident!("{name}_here"));
    // An exported macro in a function body draws a warning, and nothing outside could use it.
    if !matches!(visibility, Visibility::Public(_)) {
        return quote! {
            macro_rules! #local #rules
            pub(crate) use #local as #name;
        };
    }
    let exported =
        format_ident!("{name}_{fingerprint:x}_{}", COUNT.fetch_add(1, Ordering::Relaxed));
    quote! {
        #[doc(hidden)]
        #[macro_export]
        macro_rules! #exported #rules
        #[doc(hidden)]
        pub use #exported as #name;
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
    let (facade, (algebra, alias)) = (&model.facade, algebra_path(model, item, arguments));
    let types = Types { model, rt: quote!(#facade::__private), algebra, scalar: quote!(T) };
    let syntax = &fused_functions(item);
    let forms = syntax.iter().zip(&derived.in_rust).enumerate().map(|(place, (syntax, fused))| {
        let syntax = &without_jacobian(syntax);
        let on_gpu = derived.for_gpu.get(place).map(|x| on_gpu(&types, syntax, x, fused.precision));
        let (plain, on_gpu) = (attributed(&types, syntax, fused), on_gpu.transpose()?);
        Ok(quote!(#plain #on_gpu))
    });
    let mut functions = collect(forms)?.into_iter();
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
    add_records(&mut items, &types.rt);
    let text =
        export(item, model.fingerprint, (&arguments.names(), &arguments.texts), &derived.confirmed);
    let rules = quote! {
        { ($facade:tt { $($head:tt)* } $($item:tt)*) => { $facade::__private::fuse_with! { $($head)* #text $($item)* } }; }
    };
    let text = hidden(TEXT_MACRO, &rules, &module.vis, crate::residue::hash(&text));
    items.push(Item::Verbatim(
        quote!(#alias #shaders #text #[doc(hidden)] pub struct __ThisFusedModule;),
    ));
    Ok(ItemMod { content: Some((Default::default(), items)), ..module.clone() }.into_token_stream())
}

/// The algebra's module as the functions of `item` can name it, and what must stand beside them for that.
fn algebra_path(model: &Model, item: &Item, arguments: &Arguments) -> (TokenStream, TokenStream) {
    let (folder, written) =
        (model.method_files.first().and_then(|file| file.rsplit('/').nth(1)), &arguments.path);
    let mut aliases = Vec::from_iter(arguments.with.iter().zip((0..).map(alias)));
    let path = match (folder.map(word), item, &model.facade) {
        (Some(ready_made), _, facade) => quote!(#facade::#ready_made),
        (_, Item::Fn(_), _) => quote!(#written),
        _ => {
            aliases.push((written, word("algebra")));
            quote!(__fused::algebra)
        }
    };
    let imports = aliases.iter().map(|(written, name): &(&Path, _)| {
        let outer = (written.segments[0].ident == "super").then(|| quote!(super::super::));
        quote!(pub(super) use #outer #written as #name;)
    });
    (
        path,
        if aliases.is_empty() {
            quote!()
        } else {
            quote!(mod __fused { pub(super) use super::super::*; #(#imports)* })
        },
    )
}

fn attributed(types: &Types<'_>, syntax: &ItemFn, fused: &Fused) -> TokenStream {
    let (rt, mut generics) = (&types.rt, syntax.sig.generics.clone());
    generics.params = generics.type_params().cloned().map(syn::GenericParam::Type).collect();
    let scalar = match &fused.precision {
        Precision::Single => quote!(::core::primitive::f32),
        Precision::Double => quote!(::core::primitive::f64),
        Precision::Generic => {
            let scalar = generics.type_params().map(|scalar| &scalar.ident).collect::<Vec<_>>();
            quote!(#(#scalar)*)
        }
    };
    let floats = bounded(&generics, &quote!(#rt::batch::Float));
    let reals =
        if fused.is_plain() { bounded(&generics, &quote!(#rt::Real)) } else { floats.clone() };
    let (this, visibility) =
        (Function::new(types.over(&scalar), syntax, fused, floats), syntax.vis.to_token_stream());
    let single =
        if this.can_use_formula() { this.with_fallback() } else { syntax.to_token_stream() };
    let jacobian =
        fused.jacobian.as_ref().map(|x| this.attributed_jacobian(x, &visibility, &reals));
    let (batch, formula) = (this.batch(&visibility), this.formula());
    quote!(#single #batch #formula #jacobian)
}

/// The forms for a GPU, of a function that is written with this `precision`.
fn on_gpu(
    types: &Types<'_>,
    syntax: &ItemFn,
    fused: &Fused,
    precision: Precision,
) -> Result<TokenStream> {
    let name = &syntax.sig.ident;
    if precision == Precision::Double {
        let message = format!(
            "`{name}` computes in `f64`, which WebGPU does not have; write it in `f32` or for any `T: Real`, or remove `gpu`"
        );
        return Err(syn::Error::new(name.span(), message));
    }
    let this = Function::new(
        types.over(&quote!(::core::primitive::f32)),
        syntax,
        fused,
        Generics::default(),
    );
    let visibility = syntax.vis.to_token_stream();
    let plain = this.gpu(&visibility)?;
    let jacobian =
        fused.jacobian.as_ref().map(|x| this.of_jacobian(x).gpu(&visibility)).transpose()?;
    Ok(quote!(#plain #jacobian))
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
        let is_enough = words.contains("Real")
            || words.contains("Float") && words.contains("Field")
            || words.contains("Elementary") && has_one_verdict;
        !matches!(self.fused.precision, Precision::Generic) || is_enough && self.fused.is_plain()
    }

    /// The formula, with the text as written for the inputs that it calls rare.
    fn with_fallback(&self) -> TokenStream {
        let ItemFn { attrs, vis, sig, block, .. } = self.syntax;
        let (outer, inner): (Vec<_>, Vec<_>) =
            attrs.iter().partition(|x| matches!(x.style, syn::AttrStyle::Outer));
        let (statements, parameters) = (&block.stmts, &self.parameters);
        let as_written = Signature { ident: word("__as_written"), ..sig.clone() };
        let body = self.call_formula(Some(quote!({ return __as_written(#(#parameters),*); })));
        let types = self.written_types();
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
