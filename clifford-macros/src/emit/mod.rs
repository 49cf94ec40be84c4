//! Model and formulas to Rust tokens.
//!
//! Generated code names everything by an absolute path, through `__rt` or through `self`, so that
//! nothing in the user's scope and no declared name can change its meaning.

mod conversions;
mod docs;
mod failure;
mod functions;
mod fused;
mod interop;
mod kinds;
mod methods;
mod operators;
mod packed;
mod program;
mod shader;
mod space;
mod structs;

use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};

use crate::derive::{Derived, Operation, Output};
use crate::fraction::Fraction;
use crate::interpret::Fusions;
use crate::model::{Model, Type, TypeId};
use crate::parse::answered;
pub use failure::{failed_item, failed_module, unfused};
pub use fused::fused_item;

/// What every part of the printer needs.
struct Emitter<'a> {
    model: &'a Model,
    derived: &'a Derived,
    /// The least that the scalar must be: `Ring`, or `Field` if the algebra has fractions.
    bound: TokenStream,
    /// The `Constants` that goes with `bound`.
    constants: TokenStream,
}

/// `methods` are those of a ready-made algebra, packed for `#[fuse]`.
pub fn module(
    model: &Model,
    derived: &Derived,
    fusions: &Fusions,
    methods: &str,
) -> syn::Result<TokenStream> {
    let (bound, constants) = scalar_needs(model.has_fractions());
    let emitter = Emitter { model, derived, bound, constants };
    let Model { facade, attributes, visibility, .. } = model;
    let name = generated(&model.name);
    let docs = emitter.module_docs();
    let space = emitter.space();
    let types = (0..model.types.len()).flat_map(|id| {
        [
            emitter.definition(id),
            emitter.kind(id),
            emitter.methods(id),
            emitter.operators(id),
            emitter.conversions(id),
            emitter.functions(id),
        ]
    });
    let functions = model.functions.iter().zip(&fusions.in_rust);
    let functions = functions.map(|(syntax, fused)| fused::declared(model, syntax, fused));
    let hidden_macro = fused::hidden_macro(model, methods);
    let pseudoscalar = emitter.path(model.dim());
    let (interop, shaders) = (emitter.interop(), emitter.shaders(fusions)?);
    Ok(quote! {
        #(#attributes)*
        #[doc = #docs]
        #visibility mod #name {
            use #facade::__private as __rt;

            #space

            /// The highest grade.
            pub type Pseudoscalar<T> = #pseudoscalar<T>;

            #(#types)*
            #(#functions)*
            #interop
            #shaders
            #hidden_macro
        }
    })
}

/// What `#[fuse(path)]` expands to: a call of the hidden macro of that module.
pub fn ask_the_algebra(
    path: &syn::Path,
    arguments: &TokenStream,
    item: &TokenStream,
) -> TokenStream {
    // An error about a module that has no such macro then points at the path.
    let name = Ident::new("__fuse", path.segments[path.segments.len() - 1].ident.span());
    quote!(#path::#name! { (#arguments) #item })
}

/// What `#[fuse]` expands to while it lacks the text of a `module` in its `with`.
pub fn ask_a_module(
    facade: &TokenTree,
    module: &syn::Path,
    head: &TokenStream,
    item: &TokenStream,
) -> TokenStream {
    let name =
        Ident::new(fused::TEXT_MACRO, module.segments[module.segments.len() - 1].ident.span());
    quote!(#module::#name! { #facade { #head } #item })
}

/// What `#[fuse]` expands to while `item` has a `cfg`: itself again, once for each answer.
pub fn ask_the_compiler(
    facade: &TokenTree,
    head: &TokenStream,
    predicate: &TokenStream,
    item: &TokenStream,
) -> TokenStream {
    let [no, yes] =
        [false, true].map(|answer| answered(item.clone(), &predicate.to_string(), answer));
    quote! {
        #[cfg(#predicate)] #facade::__private::fuse_with! { #head #yes }
        #[cfg(not(#predicate))] #facade::__private::fuse_with! { #head #no }
    }
}

impl Emitter<'_> {
    fn of(&self, id: TypeId) -> &Type {
        &self.model.types[id]
    }

    fn shaders(&self, functions: &Fusions) -> syn::Result<TokenStream> {
        let model = self.model;
        let types = (0..model.types.len()).filter(|&id| self.of(id).is_declared()).collect();
        let (name, languages, syntax) =
            (&model.name, &model.languages, &Vec::from_iter(&model.functions));
        shader::Module { model, name, languages, types, syntax, functions }.constants()
    }

    /// The struct, without its scalar.
    fn path(&self, id: TypeId) -> TokenStream {
        let name = generated(&self.of(id).name);
        quote!(self::#name)
    }

    /// The type of a result over the scalar `T`.
    fn output_type(&self, output: Output) -> TokenStream {
        match output {
            Output::Zero | Output::Scalar => quote!(T),
            Output::Type(id) => {
                let path = self.path(id);
                quote!(#path<T>)
            }
        }
    }

    /// The `Kind` of a result.
    fn output_kind(&self, output: Output) -> TokenStream {
        match output {
            Output::Zero => quote!(__Nothing),
            Output::Scalar => quote!(__Bare),
            Output::Type(id) => {
                let path = self.path(id);
                quote!(#path<()>)
            }
        }
    }

    fn kind_of(&self, id: TypeId) -> TokenStream {
        self.output_kind(Output::Type(id))
    }

    /// A value of the type, from its stored coefficients. Not for a type on the heap.
    fn construct(
        &self,
        id: TypeId,
        coefficients: impl Iterator<Item = impl ToTokens>,
    ) -> TokenStream {
        let path = self.path(id);
        if self.of(id).has_fields() {
            let fields = self.fields(id);
            quote!(#path { #(#fields: #coefficients),* })
        } else {
            quote!(#path { coefficients: [#(#coefficients),*] })
        }
    }

    /// The attributes of a method that is called in hot loops if its type is small.
    ///
    /// A call would pass the result through memory, which costs more than computing it. But a debug
    /// build never inlines it, so that it uses an optimised instance if a dependency has one.
    fn hot_inline(&self, id: TypeId) -> TokenStream {
        let (of, dim) = (self.of(id), self.model.dim());
        let is_flat = dim < 4 || self.derived.output(Operation::Mul, dim, dim) == Output::Zero;
        if dim <= 4 && is_flat && of.len <= 8 && of.is_odd().is_some() {
            quote!(#[cfg_attr(debug_assertions, inline(never))] #[cfg_attr(not(debug_assertions), inline(always))])
        } else {
            quote!(#[inline])
        }
    }

    fn fields(&self, id: TypeId) -> Vec<Ident> {
        self.of(id).slots.iter().flat_map(|slot| &slot.field).map(generated).collect()
    }
}

/// The bound on the scalar, and the way that constants reach it.
fn scalar_needs(fractions: bool) -> (TokenStream, TokenStream) {
    if fractions {
        (quote!(__rt::Field), quote!(__rt::Quotients))
    } else {
        (quote!(__rt::Ring), quote!(__rt::Integers))
    }
}

/// The user's name, marked as generated so that lints such as `dead_code` pass it by.
/// An `allow` would not do: it is an error under `forbid`.
fn generated(name: &Ident) -> Ident {
    let mut name = name.clone();
    name.set_span(name.span().resolved_at(Span::call_site()));
    name
}

fn word(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}

/// `numerator, denominator`
fn ratio(value: Fraction) -> TokenStream {
    let parts = [value.numerator, value.denominator].map(Literal::i128_unsuffixed);
    quote!(#(#parts),*)
}

/// The function `head fn rest`, which has `count` parameters.
///
/// Clippy objects to more than seven even in generated code, and `forbid` rules out an `allow`.
/// It passes a function with another ABI, so it alone is shown one.
fn function(count: usize, head: &TokenStream, rest: &TokenStream) -> TokenStream {
    match count {
        0..=7 => quote!(#head fn #rest),
        _ => quote!(#[cfg(not(clippy))] #head fn #rest #[cfg(clippy)] #head extern "C" fn #rest),
    }
}

/// Inlining lets a batch compile the formula for its own instruction set. Debug builds are spared.
fn always_inline() -> TokenStream {
    quote!(#[cfg_attr(not(debug_assertions), inline(always))] #[cfg_attr(debug_assertions, inline)])
}
