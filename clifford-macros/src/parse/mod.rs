//! Tokens to syntax. Whether the syntax makes sense is for `model` to say.

mod attribute;
mod conditional;
mod dialect;
mod item;
mod jacobian;
mod nesting;
pub mod number;
mod shader;

use proc_macro2::{Span, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::{
    Attribute, Error, Expr, Ident, ItemFn, LitStr, Result, Token, Visibility, bracketed,
    parenthesized, token,
};

pub use attribute::{
    Arguments, Fusion, attribute_arguments, fused_functions, fused_item, fusion, inner_items,
    is_fused, item,
};
pub use conditional::{answered, first_predicate};
pub use dialect::{EXACT, translate, without_assignment};
pub use item::{BladeSyntax, Member, Struct, has_result, parameter_names, reference};
pub use jacobian::{has_jacobian, varied_parameters, without_jacobian};
pub use shader::Language;

/// One call of the macro.
pub struct Input {
    /// All of the call, which `#[fuse]` reads again.
    pub source: TokenStream,
    /// `$crate` of the wrapping macro, which survives a renamed dependency.
    pub facade: TokenTree,
    pub attributes: Vec<Attribute>,
    pub visibility: Visibility,
    pub name: Ident,
    pub arguments: Vec<(Ident, Argument)>,
    pub structs: Vec<Struct>,
    pub functions: Vec<ItemFn>,
}

/// The value of a key.
pub enum Argument {
    Matrix(List<List<Expr>>),
    Signature(List<Expr>),
    Dim(Box<Expr>),
    Basis(List<Ident>),
    Shader(Vec<Language>),
    /// The hidden key `__methods`: the files that hold the methods of a ready-made algebra.
    Methods(Vec<String>),
}

/// Items between brackets.
pub struct List<T> {
    pub items: Vec<T>,
    pub span: Span,
}

const USAGE: &str = "write `clifford_algebra!(name, B = [[..], ..])` \
                     or `clifford_algebra!(name, signature = (p, q))`";

pub fn input(tokens: TokenStream) -> Result<Input> {
    nesting::check(tokens.clone())?;
    invocation.parse2(tokens)
}

/// The facade, and the visibility and the name of the module, even if the rest of the call is wrong.
pub fn module_head(tokens: TokenStream) -> Option<(TokenTree, Visibility, Ident)> {
    let start = |stream: ParseStream<'_>| {
        let (facade, _, visibility, name) = head(stream)?;
        stream.parse::<TokenStream>().map(|_| (facade, visibility, name))
    };
    start.parse2(tokens).ok()
}

fn head(stream: ParseStream<'_>) -> Result<(TokenTree, Vec<Attribute>, Visibility, Ident)> {
    let facade = stream.parse()?;
    stream.parse::<Token![;]>()?;
    let attributes = stream.call(Attribute::parse_outer)?;
    let visibility = stream.parse()?;
    if !stream.peek(Ident) || stream.peek2(Token![=]) {
        return Err(stream.error(format!("expected the name of the module first; {USAGE}")));
    }
    Ok((facade, attributes, visibility, stream.parse()?))
}

fn invocation(stream: ParseStream<'_>) -> Result<Input> {
    let source = stream.cursor().token_stream();
    let (facade, attributes, visibility, name) = head(stream)?;
    let mut arguments = Vec::new();
    let at_end = |stream: ParseStream<'_>| stream.is_empty() || stream.peek(Token![;]);
    while !at_end(stream) {
        expect::<Token![,]>(
            stream,
            "expected `,` before the next key, or `;` before declarations",
        )?;
        if !at_end(stream) {
            arguments.push(argument(stream)?);
        }
    }
    let (structs, functions) = item::items(stream)?;
    Ok(Input { source, facade, attributes, visibility, name, arguments, structs, functions })
}

fn argument(stream: ParseStream<'_>) -> Result<(Ident, Argument)> {
    const KEYS: &str = "the keys are `B`, `signature`, `dim`, `basis` and `shader`";
    let key: Ident = expect(stream, &format!("expected a key; {KEYS}"))?;
    expect::<Token![=]>(stream, &format!("expected `=` after `{key}`"))?;
    let value = match key.to_string().as_str() {
        "B" => {
            const SHAPE: &str = "`B` is a list of rows in brackets, such as `[[1, 0], [0, 1]]`";
            Argument::Matrix(bracketed_list(stream, SHAPE, |row| {
                bracketed_list(row, SHAPE, entry)
            })?)
        }
        "signature" if stream.peek(token::Paren) => {
            let content;
            let span = parenthesized!(content in stream).span.join();
            Argument::Signature(List { items: separated(&content, entry)?, span })
        }
        "signature" => return Err(stream.error("`signature` is `(p, q)` or `(p, q, r)`")),
        "dim" => Argument::Dim(Box::new(entry(stream)?)),
        "basis" => {
            const SHAPE: &str = "`basis` is a list of names, such as `[e0, e1, e2]`";
            Argument::Basis(bracketed_list(stream, SHAPE, |name| expect(name, SHAPE))?)
        }
        "shader" => Argument::Shader(shader::languages(stream)?),
        "__methods" => {
            let files = bracketed_list(stream, "expected files", |file| file.parse::<LitStr>())?;
            Argument::Methods(files.items.iter().map(LitStr::value).collect())
        }
        _ => return Err(Error::new(key.span(), format!("unknown key `{key}`; {KEYS}"))),
    };
    Ok((key, value))
}

fn entry(stream: ParseStream<'_>) -> Result<Expr> {
    expect(stream, number::EXPECTED)
}

/// Parses a `T`, with `message` in place of syn's own.
fn expect<T: syn::parse::Parse>(stream: ParseStream<'_>, message: &str) -> Result<T> {
    let span = stream.span();
    stream.parse().map_err(|_| Error::new(span, message))
}

fn bracketed_list<T>(
    stream: ParseStream<'_>,
    shape: &str,
    item: impl Fn(ParseStream<'_>) -> Result<T>,
) -> Result<List<T>> {
    if !stream.peek(token::Bracket) {
        return Err(stream.error(shape));
    }
    let content;
    let span = bracketed!(content in stream).span.join();
    Ok(List { items: separated(&content, item)?, span })
}

/// Items with commas between them, and perhaps one after the last.
fn separated<T>(
    stream: ParseStream<'_>,
    item: impl Fn(ParseStream<'_>) -> Result<T>,
) -> Result<Vec<T>> {
    let mut items = Vec::new();
    while !stream.is_empty() {
        items.push(item(stream)?);
        if !stream.is_empty() {
            stream.parse::<Token![,]>()?;
        }
    }
    Ok(items)
}
