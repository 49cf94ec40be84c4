//! The code generator behind `clifford_algebra!` and `#[fuse]`: parse, model, derive, simplify, emit.
#![allow(dead_code, unused_imports, reason = "the interpreter does not make every step yet")]

mod derive;
mod emit;
mod fraction;
mod model;
mod parse;
mod residue;
mod simplify;

use proc_macro2::TokenStream;
use syn::Result;

/// Takes the path of the `clifford-algebra` crate, a `;`, and the user's input.
#[doc(hidden)]
#[proc_macro]
pub fn generate(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let input = TokenStream::from(input);
    let failed = |error: syn::Error| emit::failed_module(error, parse::module_head(input.clone()));
    algebra(input.clone()).unwrap_or_else(failed).into()
}

fn algebra(input: TokenStream) -> Result<TokenStream> {
    let model = model::build(parse::input(input)?, "")?;
    let methods = parse::Library::of_files(&model.method_files)?;
    emit::module(&model, &derive::everything(&model)?, &methods.pack())
}

// An attribute cannot see the algebra, so it asks the hidden macro of its module for the declaration.
#[allow(missing_docs, reason = "the facade documents it")]
#[proc_macro_attribute]
pub fn fuse(
    arguments: proc_macro::TokenStream,
    item: proc_macro::TokenStream,
) -> proc_macro::TokenStream {
    let (arguments, item) = (TokenStream::from(arguments), TokenStream::from(item));
    match parse::attribute_arguments(arguments.clone()) {
        Ok((path, _)) => emit::ask_the_algebra(&path, &arguments, &item).into(),
        Err(error) => emit::failed_item(error, item, None).into(),
    }
}

/// Takes what the hidden macro of an algebra passes on.
#[doc(hidden)]
#[proc_macro]
pub fn fuse_with(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let expanded = parse::fusion(input.into()).map(|fusion| {
        let (item, facade) = (fusion.item.clone(), fusion.algebra.facade.clone());
        fused(fusion).unwrap_or_else(|error| emit::failed_item(error, item, Some(&facade)))
    });
    expanded.unwrap_or_else(syn::Error::into_compile_error).into()
}

fn fused(fusion: parse::Fusion) -> Result<TokenStream> {
    let model = model::build(fusion.algebra, &fusion.item.to_string())?;
    let item = parse::fused_item(fusion.item, &fusion.shaders)?;
    let sources = derive::Sources::new(fusion.module, parse::library_of(&item)?, fusion.methods);
    let syntax = parse::fused_functions(&item);
    let derived = derive::fusion(&model, &sources, &syntax, &fusion.shaders)?;
    emit::fused_item(&model, &item, &fusion.shaders, &derived)
}

/// Takes the path of the `clifford-algebra` crate, and a `#[fuse]` item whose algebra has a mistake.
#[doc(hidden)]
#[proc_macro]
pub fn unfused(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let mut tokens = TokenStream::from(input).into_iter();
    let facade = tokens.next();
    emit::unfused(tokens.collect(), facade.as_ref(), None).into()
}
