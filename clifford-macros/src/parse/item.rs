//! Declared types and fused functions.

use proc_macro2::{TokenStream, TokenTree};
use syn::parse::ParseStream;
use syn::{
    Attribute, Expr, Ident, LitInt, Result, Token, Visibility, braced, parenthesized, token,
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

/// `fn project(p: Point, w: Plane) -> Trivector { let line = p | w; line * w }`
pub struct Function {
    pub attributes: Vec<Attribute>,
    pub visibility: Visibility,
    pub name: Ident,
    pub parameters: Vec<(Ident, Ident)>,
    pub result: Option<Ident>,
    pub bindings: Vec<Binding>,
    pub body: Expr,
}

/// `let name: Type = value;`
pub struct Binding {
    pub name: Ident,
    pub declared: Option<Ident>,
    pub value: Expr,
}

const TYPE: &str = "expected a type of this algebra, such as `Vector`, or `Scalar` for a number";
const BODY: &str = "a body is `let` statements and then one expression, with no `;`, `?`, \
                    `return`, branch or loop";

pub fn items(stream: ParseStream<'_>) -> Result<(Vec<Struct>, Vec<Function>)> {
    let (mut structs, mut functions) = (Vec::new(), Vec::new());
    while !stream.is_empty() {
        if stream.parse::<Option<Token![;]>>()?.is_some() {
            continue;
        }
        let attributes = attributes(stream)?;
        let visibility: Visibility = stream.parse()?;
        if stream.parse::<Option<Token![fn]>>()?.is_some() {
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

fn type_name(stream: ParseStream<'_>) -> Result<Ident> {
    let name: Ident = expect(stream, TYPE)?;
    if !stream.peek(Token![<]) {
        return Ok(name);
    }
    let message = if name == "Option" {
        "name the type alone; a function that inverts something gets its `Option` from the macro"
    } else {
        "name the type alone; a fused function is generic over the scalar"
    };
    Err(syn::Error::new(name.span(), message))
}

fn function(
    stream: ParseStream<'_>,
    attributes: Vec<Attribute>,
    visibility: Visibility,
) -> Result<Function> {
    let name = stream.parse()?;
    if stream.peek(Token![<]) {
        return Err(
            stream.error("a fused function is generic over the scalar already; remove `<..>`")
        );
    }
    let (list, block);
    parenthesized!(list in stream);
    let parameters = separated(&list, |parameter| {
        let name = parameter.parse()?;
        parameter.parse::<Token![:]>()?;
        Ok((name, type_name(parameter)?))
    })?;
    let result = stream.parse::<Option<Token![->]>>()?.map(|_| type_name(stream)).transpose()?;
    braced!(block in stream);
    refuse_habits(block.cursor().token_stream())?;
    let mut bindings = Vec::new();
    while block.parse::<Option<Token![let]>>()?.is_some() {
        let name = block.parse()?;
        let declared =
            block.parse::<Option<Token![:]>>()?.map(|_| type_name(&block)).transpose()?;
        block.parse::<Token![=]>()?;
        bindings.push(Binding { name, declared, value: expect(&block, BODY)? });
        expect::<Token![;]>(&block, BODY)?;
    }
    let body = expect(&block, BODY)?;
    if !block.is_empty() {
        return Err(block.error(BODY));
    }
    Ok(Function { attributes, visibility, name, parameters, result, bindings, body })
}

/// Names what to write in place of `~x`, `let mut` and `unwrap`, which a general message would not.
fn refuse_habits(tokens: TokenStream) -> Result<()> {
    tokens.into_iter().try_for_each(|token| {
        let message = match &token {
            TokenTree::Group(group) => return refuse_habits(group.stream()),
            TokenTree::Punct(mark) if mark.as_char() == '~' => {
                "Rust has no `~`; write `x.reverse()`"
            }
            TokenTree::Ident(word) if word == "mut" => {
                "nothing changes in a fused function; give the name a new value with another `let`"
            }
            TokenTree::Ident(word) if word == "unwrap" => {
                "remove this; a function that inverts something gets its `Option` from the macro"
            }
            _ => return Ok(()),
        };
        Err(syn::Error::new(token.span(), message))
    })
}
