//! The key `shader`, of `clifford_algebra!` and of `#[fuse]`.

use syn::parse::ParseStream;
use syn::{Error, Ident, Result};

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

/// A list such as `[wgsl, c]`.
pub fn languages(stream: ParseStream<'_>) -> Result<Vec<Language>> {
    const LIST: &str = "`shader` takes a list of languages; write `shader = [wgsl]`";
    const USAGE: &str =
        "the languages are `wgsl`, `glsl`, `hlsl` and `c`, as in `shader = [wgsl, c]`";
    let mut languages = Vec::new();
    for name in bracketed_list::<Ident>(stream, LIST, |name| expect(name, USAGE))?.items {
        let found = Language::ALL.into_iter().find(|x| name == x.constant().to_lowercase());
        let language = found.ok_or_else(|| Error::new(name.span(), USAGE))?;
        if languages.contains(&language) {
            return Err(Error::new(name.span(), format!("`{name}` is repeated; keep only one")));
        }
        languages.push(language);
    }
    Ok(languages)
}
