//! The attribute `#[fuse(path)]`, and the item that it is on.

use proc_macro2::{Span, TokenStream};
use quote::ToTokens;
use syn::parse::{ParseStream, Parser};
use syn::{
    Error, Ident, Item, ItemFn, LitStr, Path, Result, Token, Visibility, braced, parenthesized,
};

use super::{Input, Library, Shaders, has_jacobian, nesting, shader};

const USAGE: &str =
    "write `#[fuse(pga3)]`, with the path of a module that `clifford_algebra!` made";

/// What the hidden macro of an algebra passes on.
pub struct Fusion {
    pub algebra: Input,
    /// The last segment of the attribute's path.
    pub module: String,
    /// The methods of a ready-made algebra.
    pub methods: Library,
    pub shaders: Shaders,
    pub item: TokenStream,
}

/// The path of the algebra's module, and the source that is asked for.
pub fn attribute_arguments(arguments: TokenStream) -> Result<(Path, Shaders)> {
    let both = |stream: ParseStream<'_>| {
        let span = if stream.is_empty() { Span::call_site() } else { stream.span() };
        let path = Path::parse_mod_style(stream).map_err(|_| Error::new(span, USAGE))?;
        let mut shaders = Shaders::default();
        if stream.parse::<Option<Token![,]>>()?.is_some()
            && stream.fork().parse::<Ident>().is_ok_and(|key| key == "shader")
            && stream.peek2(Token![=])
        {
            stream.parse::<Ident>()?;
            stream.parse::<Token![=]>()?;
            shaders.languages = shader::shaders(stream)?.languages;
            stream.parse::<Option<Token![,]>>()?;
        }
        if stream.is_empty() { Ok((path, shaders)) } else { Err(stream.error(USAGE)) }
    };
    both.parse2(arguments)
}

/// `{ declaration } "methods" (arguments) item`
pub fn fusion(tokens: TokenStream) -> Result<Fusion> {
    let parts = |stream: ParseStream<'_>| {
        let (declaration, arguments);
        braced!(declaration in stream);
        let algebra = super::input(declaration.parse()?)?;
        let methods = Library::unpack(&stream.parse::<LitStr>()?.value());
        parenthesized!(arguments in stream);
        let (path, shaders) = attribute_arguments(arguments.parse()?)?;
        let module = path.segments[path.segments.len() - 1].ident.to_string();
        Ok(Fusion { algebra, module, methods, shaders, item: stream.parse()? })
    };
    parts.parse2(tokens)
}

/// A function, or a module with its items in braces.
pub fn fused_item(tokens: TokenStream, shaders: &Shaders) -> Result<Item> {
    nesting::check(tokens.clone())?;
    match syn::parse2(tokens)? {
        Item::Fn(function) if !shaders.languages.is_empty() => {
            let message = "`shader` adds constants to a module; put this function in one";
            Err(Error::new(function.sig.ident.span(), message))
        }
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
    has_jacobian(function) || !is_cold && !matches!(function.vis, Visibility::Inherited)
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
