//! The key `shader`, of `clifford_algebra!` and of `#[fuse]`.

use syn::parse::ParseStream;
use syn::{Error, Ident, Result, token};

use super::{bracketed_list, expect};

#[derive(Clone, Copy, PartialEq)]
pub enum Language {
    Wgsl,
    Glsl,
    Hlsl,
    C,
}

impl Language {
    const ALL: [Self; 4] = [Self::Wgsl, Self::Glsl, Self::Hlsl, Self::C];

    /// The name of the constant that holds the source.
    pub fn constant(self) -> &'static str {
        ["WGSL", "GLSL", "HLSL", "C"][self as usize]
    }
}

/// The source that a macro call asks for.
#[derive(Clone, Default)]
pub struct Shaders {
    pub languages: Vec<Language>,
    /// Whether it is an algebra's `shader = wgsl`, whose names have no prefix.
    pub is_bare: bool,
}

/// `wgsl`, or a list such as `[wgsl, c]`.
pub fn shaders(stream: ParseStream<'_>) -> Result<Shaders> {
    const USAGE: &str =
        "the languages are `wgsl`, `glsl`, `hlsl` and `c`, as in `shader = [wgsl, c]`";
    let is_list = stream.peek(token::Bracket);
    let names: Vec<Ident> = if is_list {
        bracketed_list(stream, USAGE, |name| expect(name, USAGE))?.items
    } else {
        vec![expect(stream, USAGE)?]
    };
    let mut languages = Vec::new();
    for name in names {
        let found = Language::ALL.into_iter().find(|x| name == x.constant().to_lowercase());
        let language = found.ok_or_else(|| Error::new(name.span(), USAGE))?;
        if languages.contains(&language) {
            return Err(Error::new(name.span(), format!("`{name}` is repeated; keep only one")));
        }
        languages.push(language);
    }
    Ok(Shaders { is_bare: !is_list && languages == [Language::Wgsl], languages })
}
