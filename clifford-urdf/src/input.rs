//! What stands in the brackets of `robot!`.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Error, Ident, Lit, LitStr, Result, Token, Visibility, bracketed};

const USAGE: &str = "write `robot!(name, \"path/robot.urdf\")`";
const KEYS: &str = "after the file, `robot!` takes `srdf = \"path\"`, `lock = [\"joint\" = position, ..]`, \
    `floating`, `gravity = [x, y, z]`, `only = [function, ..]`, `shader = [wgsl, ..]` and `gpu`, each once";

pub struct Input {
    pub attributes: Vec<Attribute>,
    pub visibility: Visibility,
    pub name: Ident,
    pub urdf: LitStr,
    pub srdf: Option<LitStr>,
    pub locked: Vec<(LitStr, f64)>,
    pub is_floating: bool,
    pub gravity: Option<[f64; 3]>,
    pub only: Option<Vec<Ident>>,
    pub has_shaders: bool,
    /// The keys that `#[fuse]` gets, each after a comma.
    pub passed_on: TokenStream,
}

impl Parse for Input {
    fn parse(stream: ParseStream<'_>) -> Result<Self> {
        let usage = |error: Error| Error::new(error.span(), USAGE);
        let mut this = Self {
            attributes: stream.call(Attribute::parse_outer)?,
            visibility: stream.parse()?,
            name: stream.parse().map_err(usage)?,
            urdf: stream.parse::<Token![,]>().and_then(|_| stream.parse()).map_err(usage)?,
            srdf: None,
            locked: Vec::new(),
            is_floating: false,
            gravity: None,
            only: None,
            has_shaders: false,
            passed_on: TokenStream::new(),
        };
        let mut seen = Vec::new();
        while !stream.is_empty() {
            stream.parse::<Token![,]>()?;
            if stream.is_empty() {
                break;
            }
            let key: Ident = stream.parse().map_err(|error| Error::new(error.span(), KEYS))?;
            if seen.contains(&key) {
                return Err(Error::new(key.span(), KEYS));
            }
            this.set(&key, stream)?;
            seen.push(key);
        }
        Ok(this)
    }
}

impl Input {
    fn set(&mut self, key: &Ident, stream: ParseStream<'_>) -> Result<()> {
        let has_value = stream.parse::<Option<Token![=]>>()?.is_some();
        match (&*key.to_string(), has_value) {
            ("srdf", true) => self.srdf = Some(stream.parse()?),
            ("lock", true) => self.locked = list(stream, locked_joint)?,
            ("floating", false) => self.is_floating = true,
            ("gravity", true) => {
                let numbers = list(stream, number)?.try_into();
                let error = |_| Error::new(key.span(), "`gravity` takes three numbers");
                self.gravity = Some(numbers.map_err(error)?);
            }
            ("only", true) => self.only = Some(list(stream, Ident::parse)?),
            ("shader", true) => {
                let languages = list(stream, Ident::parse)?;
                self.has_shaders = true;
                self.passed_on.extend(quote!(, #key = [#(#languages),*]));
            }
            ("gpu", false) => self.passed_on.extend(quote!(, #key)),
            _ => return Err(Error::new(key.span(), KEYS)),
        }
        Ok(())
    }
}

fn list<X>(stream: ParseStream<'_>, item: fn(ParseStream<'_>) -> Result<X>) -> Result<Vec<X>> {
    let items;
    bracketed!(items in stream);
    Ok(items.parse_terminated(item, Token![,])?.into_iter().collect())
}

/// A name, with or without quotes, and its position if that is not zero.
fn locked_joint(stream: ParseStream<'_>) -> Result<(LitStr, f64)> {
    let name = match stream.parse::<Option<Ident>>()? {
        Some(word) => LitStr::new(&word.unraw().to_string(), word.span()),
        None => stream.parse().map_err(|error| Error::new(error.span(), KEYS))?,
    };
    let position = stream.parse::<Option<Token![=]>>()?.map(|_| number(stream)).transpose()?;
    Ok((name, position.unwrap_or(0.0)))
}

fn number(stream: ParseStream<'_>) -> Result<f64> {
    let span: Span = stream.span();
    let value = match stream.parse() {
        Ok(Lit::Float(x)) => x.base10_parse::<f64>().ok(),
        Ok(Lit::Int(x)) => x.base10_parse().ok(),
        _ => None,
    };
    value.filter(|x| x.is_finite()).ok_or(Error::new(span, "write a finite number here, in digits"))
}
