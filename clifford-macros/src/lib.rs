//! The code generator behind `clifford_algebra!` and `#[fuse]`: parse, model, derive, interpret, emit.

mod derive;
mod emit;
mod fraction;
mod interpret;
mod library;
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
    let table = derive::Table::new(&model);
    let typing = derive::Typing::new(&model, &table);
    let functions = interpret::declared(&model, &table, &typing)?;
    let methods = library::pack_files(&model.method_files)?;
    emit::module(&model, &derive::everything(&model, &typing), &functions, &methods)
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
        Ok(parsed) => emit::ask_the_algebra(&parsed.path, &arguments, &item).into(),
        Err(error) => emit::failed_item(error, item, None).into(),
    }
}

/// Takes what the hidden macro of an algebra passes on.
#[doc(hidden)]
#[proc_macro]
pub fn fuse_with(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let expanded = parse::fusion(input.into()).map(|fusion| {
        let (item, facade) = (fusion.item.clone(), fusion.algebra.facade.clone());
        let unread = fusion.arguments.with.get(fusion.arguments.texts.len());
        match (unread, parse::first_predicate(item.clone())) {
            (Some(module), _) => emit::ask_a_module(&facade, module, &fusion.head, &item),
            (_, Some(predicate)) => {
                emit::ask_the_compiler(&facade, &fusion.head, &predicate, &item)
            }
            (None, None) => {
                fused(fusion).unwrap_or_else(|error| emit::failed_item(error, item, Some(&facade)))
            }
        }
    });
    expanded.unwrap_or_else(syn::Error::into_compile_error).into()
}

fn fused(fusion: parse::Fusion) -> Result<TokenStream> {
    let model = model::build(fusion.algebra, &fusion.item.to_string())?;
    let mut item = parse::fused_item(fusion.item, &fusion.arguments.languages)?;
    let derived = interpret::attributed(&model, &fusion.methods, &item, &fusion.arguments)?;
    emit::fused_item(&model, &mut item, &fusion.arguments, &derived)
}

/// Takes the path of the `clifford-algebra` crate, and a `#[fuse]` item whose algebra has a mistake.
#[doc(hidden)]
#[proc_macro]
pub fn unfused(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let mut tokens = TokenStream::from(input).into_iter();
    let facade = tokens.next();
    emit::unfused(tokens.collect(), facade.as_ref(), None).into()
}
