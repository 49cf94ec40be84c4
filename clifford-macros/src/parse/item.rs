//! Declared types and fused functions.

use syn::parse::ParseStream;
use syn::{Attribute, Expr, Ident, LitInt, Result, Token, Visibility, braced, parenthesized};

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

pub fn items(stream: ParseStream<'_>) -> Result<(Vec<Struct>, Vec<Function>)> {
    let (mut structs, mut functions) = (Vec::new(), Vec::new());
    while !stream.is_empty() {
        if stream.parse::<Option<Token![;]>>()?.is_some() {
            continue;
        }
        let attributes = stream.call(Attribute::parse_outer)?;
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
        braced!(content in stream);
        structs.push(Struct { attributes, name, members: separated(&content, member)? });
    }
    Ok((structs, functions))
}

fn member(stream: ParseStream<'_>) -> Result<Member> {
    let attributes = stream.call(Attribute::parse_outer)?;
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

fn function(
    stream: ParseStream<'_>,
    attributes: Vec<Attribute>,
    visibility: Visibility,
) -> Result<Function> {
    let name = stream.parse()?;
    let (list, block);
    parenthesized!(list in stream);
    let parameters = separated(&list, |parameter| {
        let name = parameter.parse()?;
        parameter.parse::<Token![:]>()?;
        Ok((name, expect(parameter, TYPE)?))
    })?;
    let result = stream.parse::<Option<Token![->]>>()?.map(|_| expect(stream, TYPE)).transpose()?;
    braced!(block in stream);
    let mut bindings = Vec::new();
    while block.parse::<Option<Token![let]>>()?.is_some() {
        let name = block.parse()?;
        let declared =
            block.parse::<Option<Token![:]>>()?.map(|_| expect(&block, TYPE)).transpose()?;
        block.parse::<Token![=]>()?;
        bindings.push(Binding { name, declared, value: block.parse()? });
        block.parse::<Token![;]>()?;
    }
    let body = block.parse()?;
    if !block.is_empty() {
        return Err(block.error("a body is `let` statements and then one expression, with no `;`"));
    }
    Ok(Function { attributes, visibility, name, parameters, result, bindings, body })
}
