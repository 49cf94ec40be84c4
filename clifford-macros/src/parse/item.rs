//! Declared types and fused functions.

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use syn::parse::ParseStream;
use syn::{
    Attribute, Expr, FnArg, Ident, ItemFn, LitInt, Pat, Result, Signature, Token, Visibility,
    braced, token,
};

use super::{entry, expect, separated};

/// `struct Point { x: e032, e123 = 1 }`
pub struct Struct {
    pub attributes: Vec<Attribute>,
    pub name: Ident,
    pub members: Vec<Member>,
}

pub enum Member {
    Field { attributes: Vec<Attribute>, name: Ident, blade: BladeSyntax },
    Constant { blade: BladeSyntax, value: Expr },
}

/// `e31`, `-e13` or `e3 ^ e1`.
pub struct BladeSyntax {
    pub negated: bool,
    pub factors: Vec<Ident>,
}

pub fn items(stream: ParseStream<'_>) -> Result<(Vec<Struct>, Vec<ItemFn>)> {
    let (mut structs, mut functions) = (Vec::new(), Vec::new());
    while !stream.is_empty() {
        if stream.parse::<Option<Token![;]>>()?.is_some() {
            continue;
        }
        let attributes = attributes(stream)?;
        let visibility: Visibility = stream.parse()?;
        if stream.peek(Token![fn]) {
            functions.push(function(stream, attributes, visibility)?);
            continue;
        }
        expect::<Token![struct]>(stream, "expected `struct` or `fn`")?;
        if let Visibility::Restricted(restricted) = visibility {
            let message = "a type is as visible as its module; restrict the module instead";
            return Err(syn::Error::new_spanned(restricted, message));
        }
        let name = stream.parse()?;
        let content;
        if !stream.peek(token::Brace) {
            return Err(stream.error("expected fields in braces, such as `{ x: e1 }`"));
        }
        braced!(content in stream);
        structs.push(Struct { attributes, name, members: separated(&content, member)? });
    }
    Ok((structs, functions))
}

/// The macro cannot evaluate a `cfg`, and the rest of the module refers to each item.
fn attributes(stream: ParseStream<'_>) -> Result<Vec<Attribute>> {
    let attributes = stream.call(Attribute::parse_outer)?;
    if let Some(cfg) = attributes.iter().find(|attribute| attribute.path().is_ident("cfg")) {
        let message = "`cfg` cannot leave out a part of an algebra; put it on the whole macro call";
        return Err(syn::Error::new_spanned(cfg, message));
    }
    Ok(attributes)
}

fn member(stream: ParseStream<'_>) -> Result<Member> {
    let attributes = attributes(stream)?;
    stream.parse::<Option<Token![pub]>>()?;
    if stream.peek2(Token![:]) {
        let name = stream.parse()?;
        stream.parse::<Token![:]>()?;
        return Ok(Member::Field { attributes, name, blade: blade(stream)? });
    }
    let blade = blade(stream)?;
    expect::<Token![=]>(stream, "write a field as `x: e1`, or a constant as `e1 = 1`")?;
    Ok(Member::Constant { blade, value: entry(stream)? })
}

fn blade(stream: ParseStream<'_>) -> Result<BladeSyntax> {
    let negated = stream.parse::<Option<Token![-]>>()?.is_some();
    if stream.fork().parse::<LitInt>().is_ok_and(|one| one.base10_digits() == "1") {
        let factors = vec![Ident::new("Id", stream.parse::<LitInt>()?.span())];
        return Ok(BladeSyntax { negated, factors });
    }
    let mut factors = Vec::new();
    while factors.is_empty() || stream.parse::<Option<Token![^]>>()?.is_some() {
        factors.push(expect(stream, "expected a blade such as `e12`, or `Id` for the scalar")?);
    }
    Ok(BladeSyntax { negated, factors })
}

fn function(stream: ParseStream<'_>, attrs: Vec<Attribute>, vis: Visibility) -> Result<ItemFn> {
    let mut rest = stream.cursor().token_stream().into_iter();
    let is_body = |token: &TokenTree| matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace);
    refuse_tilde(rest.find(is_body).into_iter().collect())?;
    Ok(ItemFn { attrs, vis, ..stream.parse()? })
}

/// Names what to write in place of `~x`, which a general message would not.
fn refuse_tilde(tokens: TokenStream) -> Result<()> {
    tokens.into_iter().try_for_each(|token| match token {
        TokenTree::Group(group) => refuse_tilde(group.stream()),
        TokenTree::Punct(mark) if mark.as_char() == '~' => {
            Err(syn::Error::new(mark.span(), "Rust has no `~`; write `x.reverse()`"))
        }
        _ => Ok(()),
    })
}

/// A name for each parameter: its own, or one in place of a pattern.
pub fn parameter_names(signature: &Signature) -> Vec<Ident> {
    let name = |(place, input): (usize, &FnArg)| match input {
        FnArg::Typed(typed) => match &*typed.pat {
            Pat::Ident(binding) => binding.ident.clone(),
            _ => Ident::new(&format!("argument_{place}"), Span::call_site()),
        },
        FnArg::Receiver(_) => Ident::new("this", Span::call_site()),
    };
    signature.inputs.iter().enumerate().map(name).collect()
}

/// Whether the result is written, and is not `()`.
pub fn has_result(signature: &Signature) -> bool {
    let syn::ReturnType::Type(_, ty) = &signature.output else { return false };
    !matches!(&**ty, syn::Type::Tuple(tuple) if tuple.elems.is_empty())
}

/// The reference that a type is, if it is written as one.
pub fn reference(ty: &syn::Type) -> Option<&syn::TypeReference> {
    match ty {
        syn::Type::Group(inner) => reference(&inner.elem),
        syn::Type::Reference(reference) => Some(reference),
        _ => None,
    }
}
