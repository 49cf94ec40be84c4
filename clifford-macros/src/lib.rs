//! The code generator behind `clifford_algebra!`: parse, model, derive, simplify, emit.

mod derive;
mod emit;
mod fraction;
mod model;
mod parse;
mod residue;
mod simplify;

/// Takes the path of the `clifford-algebra` crate, a `;`, and the user's input.
#[doc(hidden)]
#[proc_macro]
pub fn generate(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand(input.into()).unwrap_or_else(syn::Error::into_compile_error).into()
}

fn expand(input: proc_macro2::TokenStream) -> syn::Result<proc_macro2::TokenStream> {
    let model = model::build(parse::input(input)?)?;
    let derived = derive::everything(&model)?;
    emit::module(&model, &derived)
}
