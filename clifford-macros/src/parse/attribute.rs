//! The attribute `#[fuse(path)]`, and the item that it is on.

use proc_macro2::{Span, TokenStream};
use quote::ToTokens;
use syn::parse::{ParseStream, Parser};
use syn::{Error, Item, ItemFn, LitStr, Path, Result, Token, Visibility, braced, parenthesized};

use super::{Input, Library, nesting};

const USAGE: &str =
    "write `#[fuse(pga3)]`, with the path of a module that `clifford_algebra!` made";

/// What the hidden macro of an algebra passes on.
pub struct Fusion {
    pub algebra: Input,
    /// The last segment of the attribute's path.
    pub module: String,
    /// The methods of a ready-made algebra.
    pub methods: Library,
    pub item: TokenStream,
}

/// The path of the algebra's module.
pub fn algebra_path(arguments: TokenStream) -> Result<Path> {
    let path = |stream: ParseStream<'_>| {
        let span = if stream.is_empty() { Span::call_site() } else { stream.span() };
        let path = Path::parse_mod_style(stream).map_err(|_| Error::new(span, USAGE))?;
        stream.parse::<Option<Token![,]>>()?;
        if stream.is_empty() { Ok(path) } else { Err(stream.error(USAGE)) }
    };
    path.parse2(arguments)
}

/// `{ declaration } "methods" (arguments) item`
pub fn fusion(tokens: TokenStream) -> Result<Fusion> {
    let parts = |stream: ParseStream<'_>| {
        let (declaration, arguments);
        braced!(declaration in stream);
        let algebra = super::input(declaration.parse()?)?;
        let methods = Library::unpack(&stream.parse::<LitStr>()?.value());
        parenthesized!(arguments in stream);
        let path = algebra_path(arguments.parse()?)?;
        let module = path.segments[path.segments.len() - 1].ident.to_string();
        Ok(Fusion { algebra, module, methods, item: stream.parse()? })
    };
    parts.parse2(tokens)
}

/// A function, or a module with its items in braces.
pub fn fused_item(tokens: TokenStream) -> Result<Item> {
    nesting::check(tokens.clone())?;
    match syn::parse2(tokens)? {
        item @ (Item::Fn(_) | Item::Mod(syn::ItemMod { content: Some(_), .. })) => Ok(item),
        _ => {
            let message = "`#[fuse]` goes on a function, or on a module with its items in braces";
            Err(Error::new(Span::call_site(), message))
        }
    }
}

/// Whether a function of a `#[fuse]` module is fused. The others are only inlined into those.
pub fn is_fused(function: &ItemFn) -> bool {
    let is_cold = function.attrs.iter().any(|attribute| attribute.path().is_ident("cold"));
    !is_cold && !matches!(function.vis, Visibility::Inherited)
}

pub fn fused_functions(item: &Item) -> Vec<&ItemFn> {
    let functions = inner_items(item).iter().filter_map(|item| match item {
        Item::Fn(function) => Some(function),
        _ => None,
    });
    functions.filter(|function| matches!(item, Item::Fn(_)) || is_fused(function)).collect()
}

/// The text that the functions of `item` can call.
pub fn library_of(item: &Item) -> Result<Library> {
    if let Item::Mod(_) = item {
        inner_items(item).iter().try_for_each(refuse_conditional)?;
    }
    Library::of_tokens(inner_items(item).iter().map(ToTokens::to_token_stream).collect())
}

/// The items of a module, or a function itself.
fn inner_items(item: &Item) -> &[Item] {
    match item {
        Item::Mod(syn::ItemMod { content: Some((_, items)), .. }) => items,
        _ => std::slice::from_ref(item),
    }
}

/// The macro cannot evaluate a `cfg`, so it might inline the wrong one of two items.
fn refuse_conditional(item: &Item) -> Result<()> {
    let is_cfg = |attribute: &&syn::Attribute| attribute.path().is_ident("cfg");
    let is_for_tests = |cfg: &syn::Attribute| {
        cfg.meta.require_list().is_ok_and(|x| x.tokens.to_string() == "test")
    };
    let attributes = match item {
        Item::Fn(item) => &item.attrs,
        Item::Const(item) => &item.attrs,
        Item::Impl(item) => &item.attrs,
        Item::Struct(item) => &item.attrs,
        Item::Type(item) => &item.attrs,
        Item::Mod(module) if !module.attrs.iter().filter(is_cfg).any(is_for_tests) => {
            module
                .content
                .iter()
                .flat_map(|content| &content.1)
                .try_for_each(refuse_conditional)?;
            &module.attrs
        }
        _ => return Ok(()),
    };
    let message = "`cfg` cannot leave out a part of a `#[fuse]` module; put it on the whole module";
    attributes.iter().find(is_cfg).map_or(Ok(()), |cfg| Err(Error::new_spanned(cfg, message)))
}
