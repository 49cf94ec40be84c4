//! Rust source that fused functions may call, as a list of items that are parsed when first used.
//!
//! Three sorts of source come here: core's closed forms, the methods of a ready-made algebra, and
//! the user's own module. Most items are never called, so this only splits tokens.

use std::cell::OnceCell;
use std::fmt::Write;
use std::path::{Path, PathBuf};

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use syn::{Error, Result, UseTree};

pub type ModuleId = usize;

#[derive(Default)]
pub struct Library {
    pub modules: Vec<Module>,
    pub items: Vec<Item>,
}

pub struct Module {
    pub name: String,
    pub parent: Option<ModuleId>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Function,
    ColdFunction,
    Constant,
    Struct,
    /// `type A = B;` or `use B as A;`
    Alias,
    /// `use module::name;`, with the name of that module as its owner.
    Import,
}

const KINDS: [Kind; 6] =
    [Kind::Function, Kind::ColdFunction, Kind::Constant, Kind::Struct, Kind::Alias, Kind::Import];

pub struct Item {
    pub module: ModuleId,
    pub kind: Kind,
    /// The type of its `impl`, as written there. Empty outside one.
    pub owner: String,
    pub name: String,
    /// Whether other crates can use it.
    pub is_public: bool,
    source: Source,
    syntax: OnceCell<Result<syn::Item>>,
}

enum Source {
    Tokens(TokenStream),
    Text(String),
}

impl Item {
    pub fn syntax(&self) -> Result<&syn::Item> {
        let syntax = self.syntax.get_or_init(|| match &self.source {
            Source::Tokens(tokens) => syn::parse2(tokens.clone()),
            Source::Text(text) => syn::parse_str(text),
        });
        syntax.as_ref().map_err(Error::clone)
    }
}

impl Library {
    /// One module, with these items.
    pub fn of_tokens(tokens: TokenStream) -> Result<Self> {
        let mut library = Self::default();
        library.add_module("", None, tokens, None)?;
        Ok(library)
    }

    /// A module for each name and text.
    pub fn of_texts(texts: &[(&str, &str)]) -> Result<Self> {
        let mut library = Self::default();
        for (name, text) in texts {
            library.add_module(name, None, text.parse()?, None)?;
        }
        Ok(library)
    }

    /// These files of the package that is being compiled, and the modules that they declare.
    /// The package compiles them too, so Cargo notices when they change.
    pub fn of_files(files: &[String]) -> Result<Self> {
        let package = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
        let mut library = Self::default();
        for file in files {
            let folder = Path::new(file).parent().and_then(Path::file_name).unwrap_or_default();
            library.add_file(&folder.to_string_lossy(), None, &package.join(file))?;
        }
        Ok(library)
    }

    /// A line for each module and item, which [`Self::unpack`] reads in another crate's build.
    pub fn pack(&self) -> String {
        let mut text = String::new();
        for Module { name, parent } in &self.modules {
            let _ = writeln!(text, "{name}\t{}", parent.map_or(String::new(), |id| id.to_string()));
        }
        for Item { module, kind, owner, name, is_public, source, .. } in &self.items {
            let source = match source {
                Source::Tokens(tokens) => tokens.to_string(),
                Source::Text(text) => text.clone(),
            };
            let code = source.lines().flat_map(|line| line.split("///").next());
            let source = Vec::from_iter(code.flat_map(str::split_whitespace)).join(" ");
            let _ = writeln!(
                text,
                "{module}\t{}\t{owner}\t{name}\t{is_public}\t{source}",
                *kind as usize
            );
        }
        text
    }

    pub fn unpack(text: &str) -> Self {
        let mut library = Self::default();
        for line in text.lines() {
            match line.splitn(6, '\t').collect::<Vec<_>>()[..] {
                [name, parent] => {
                    library.modules.push(Module { name: name.into(), parent: parent.parse().ok() });
                }
                [module, kind, owner, name, is_public, source] => {
                    let [module, kind] = [module, kind].map(|x| x.parse().unwrap_or_default());
                    library
                        .add(module, KINDS[kind], owner, name, Source::Text(source.into()))
                        .is_public = is_public == "true";
                }
                _ => {}
            }
        }
        library
    }

    /// `module`, and then those around it.
    pub fn outwards(&self, module: ModuleId) -> impl Iterator<Item = ModuleId> + '_ {
        std::iter::successors(Some(module), |&id| self.modules[id].parent)
    }

    fn add(
        &mut self,
        module: ModuleId,
        kind: Kind,
        owner: &str,
        name: &str,
        source: Source,
    ) -> &mut Item {
        let (owner, name) = (owner.to_owned(), name.trim_start_matches("r#").to_owned());
        self.items.push(Item {
            module,
            kind,
            owner,
            name,
            is_public: true,
            source,
            syntax: OnceCell::new(),
        });
        self.items.last_mut().expect("it was just pushed")
    }

    fn add_file(&mut self, name: &str, parent: Option<ModuleId>, file: &Path) -> Result<()> {
        let text = std::fs::read_to_string(file).map_err(|error| {
            Error::new(Span::call_site(), format!("cannot read {}: {error}", file.display()))
        })?;
        self.add_module(name, parent, text.parse()?, file.parent())
    }

    /// `folder` is where the files of inner modules are.
    fn add_module(
        &mut self,
        name: &str,
        parent: Option<ModuleId>,
        tokens: TokenStream,
        folder: Option<&Path>,
    ) -> Result<()> {
        self.modules.push(Module { name: name.to_owned(), parent });
        self.add_items(self.modules.len() - 1, "", tokens, folder)
    }

    fn add_items(
        &mut self,
        module: ModuleId,
        owner: &str,
        tokens: TokenStream,
        folder: Option<&Path>,
    ) -> Result<()> {
        for piece in split(tokens) {
            let Piece { keyword, name, tokens, is_cold, .. } = &piece;
            let source = || Source::Tokens(tokens.iter().cloned().collect());
            let kind = match keyword.as_str() {
                "fn" if *is_cold => Kind::ColdFunction,
                "fn" => Kind::Function,
                "const" => Kind::Constant,
                "struct" => Kind::Struct,
                "type" if owner.is_empty() => Kind::Alias,
                "use" => {
                    let item: syn::ItemUse = syn::parse2(tokens.iter().cloned().collect())?;
                    self.add_imports(module, "", &item.tree);
                    continue;
                }
                "impl" if folder.is_none() || !piece.names_another_algebra() => {
                    let first = self.items.len();
                    self.add_items(module, &piece.owner(), piece.body().unwrap_or_default(), None)?;
                    let is_of_a_trait = tokens.iter().any(|token| is_word(token, "for"));
                    self.items[first..].iter_mut().for_each(|item| item.is_public |= is_of_a_trait);
                    continue;
                }
                "mod" => {
                    match (piece.body(), folder) {
                        (Some(body), _) => self.add_module(name, Some(module), body, folder)?,
                        (None, Some(folder)) => {
                            let file = piece.path.clone().unwrap_or(format!("{name}.rs"));
                            self.add_file(name, Some(module), &folder.join(file))?;
                        }
                        (None, None) => {}
                    }
                    continue;
                }
                _ => continue,
            };
            let is_public = is_word(&tokens[0], "pub") && !matches!(tokens[1], TokenTree::Group(_));
            self.add(module, kind, owner, name, source()).is_public = is_public;
        }
        Ok(())
    }

    fn add_imports(&mut self, module: ModuleId, from: &str, tree: &UseTree) {
        let nothing = || Source::Text(String::new());
        match tree {
            UseTree::Path(path) => self.add_imports(module, &path.ident.to_string(), &path.tree),
            UseTree::Group(group) => {
                group.items.iter().for_each(|tree| self.add_imports(module, from, tree));
            }
            UseTree::Name(name) => {
                self.add(module, Kind::Import, from, &name.ident.to_string(), nothing());
            }
            UseTree::Glob(_) => {
                self.add(module, Kind::Import, from, "*", nothing());
            }
            UseTree::Rename(rename) => {
                let alias = Source::Text(format!("type {} = {};", rename.rename, rename.ident));
                self.add(module, Kind::Alias, "", &rename.rename.to_string(), alias);
            }
        }
    }
}

/// The tokens of one item, without its attributes.
#[derive(Default)]
struct Piece {
    keyword: String,
    /// The word after the keyword.
    name: String,
    tokens: Vec<TokenTree>,
    is_cold: bool,
    /// The value of `#[path]`.
    path: Option<String>,
}

fn is_word(token: &TokenTree, word: &str) -> bool {
    matches!(token, TokenTree::Ident(ident) if ident == word)
}

fn split(tokens: TokenStream) -> Vec<Piece> {
    const KEYWORDS: [&str; 9] =
        ["fn", "const", "static", "struct", "type", "use", "impl", "mod", "trait"];
    let (mut pieces, mut piece) = (Vec::new(), Piece::default());
    for token in tokens {
        let is_last = match &token {
            TokenTree::Punct(mark) if piece.tokens.is_empty() && mark.as_char() != ';' => continue,
            TokenTree::Group(attribute) if piece.tokens.is_empty() => {
                match attribute.delimiter() {
                    Delimiter::None => pieces.extend(split(attribute.stream())),
                    _ => piece.read_attribute(attribute.stream()),
                }
                continue;
            }
            TokenTree::Ident(word) if piece.name.is_empty() && piece.keyword != "impl" => {
                let word = word.to_string();
                if KEYWORDS.contains(&&*word) {
                    piece.keyword = word;
                } else if !piece.keyword.is_empty() && word != "unsafe" {
                    piece.name = word;
                }
                false
            }
            TokenTree::Punct(mark) => mark.as_char() == ';',
            TokenTree::Group(group) => {
                let ends_in_semicolon = matches!(&*piece.keyword, "const" | "static" | "use");
                group.delimiter() == Delimiter::Brace && !ends_in_semicolon
            }
            _ => false,
        };
        piece.tokens.push(token);
        if is_last {
            pieces.push(std::mem::take(&mut piece));
        }
    }
    pieces
}

impl Piece {
    fn read_attribute(&mut self, attribute: TokenStream) {
        let mut tokens = attribute.into_iter();
        match tokens.next() {
            Some(TokenTree::Ident(word)) if word == "cold" => self.is_cold = true,
            Some(TokenTree::Ident(word)) if word == "path" => {
                self.path = tokens.last().map(|text| text.to_string().trim_matches('"').to_owned());
            }
            _ => {}
        }
    }

    fn body(&self) -> Option<TokenStream> {
        match self.tokens.last()? {
            TokenTree::Group(group) => Some(group.stream()),
            _ => None,
        }
    }

    /// The type that an `impl` is for: the last name outside angle brackets. That of an array is `[]`.
    fn owner(&self) -> String {
        let (mut owner, mut depth, mut previous) = (String::new(), 0, ' ');
        for token in &self.tokens {
            match token {
                TokenTree::Ident(word) if word == "where" => break,
                TokenTree::Ident(word) if depth == 0 => owner = word.to_string(),
                TokenTree::Group(group)
                    if depth == 0 && group.delimiter() == Delimiter::Bracket =>
                {
                    owner = "[]".to_owned();
                }
                TokenTree::Punct(mark) if mark.as_char() == '<' => depth += 1,
                TokenTree::Punct(mark) if mark.as_char() == '>' && previous != '-' => depth -= 1,
                _ => {}
            }
            previous = if let TokenTree::Punct(mark) = token { mark.as_char() } else { ' ' };
        }
        owner
    }

    /// Whether an `impl` has a path such as `pga3::Line`, whose type would pass for our own `Line`.
    fn names_another_algebra(&self) -> bool {
        const HOME: [&str; 8] = ["core", "ops", "convert", "iter", "fmt", "crate", "super", "self"];
        self.tokens.windows(2).any(|pair| match pair {
            [TokenTree::Ident(word), TokenTree::Punct(mark)] => {
                let word = word.to_string();
                mark.as_char() == ':'
                    && word.starts_with(char::is_lowercase)
                    && !HOME.contains(&&*word)
            }
            _ => false,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn items_are_found_and_survive_packing() {
        let source = "
            //! Docs.
            use super::{Rotor as Group, euclid::half};
            const TABLE: [f64; 2] = { [1.0, 2.0] };
            impl<T: Fn() -> u8> core::ops::Mul<T> for Twist<T> where T: Copy {
                type Output = Self;
                #[cold] const fn mul(self, rhs: T) -> Self { self }
            }
            mod inner { pub struct Arc { x: f32 } }";
        let library = Library::unpack(&Library::of_texts(&[("outer", source)]).unwrap().pack());
        let found = library.items.iter().map(|x| (x.module, x.kind, &*x.owner, &*x.name));
        let expected = [
            (0, Kind::Alias, "", "Group"),
            (0, Kind::Import, "euclid", "half"),
            (0, Kind::Constant, "", "TABLE"),
            (0, Kind::ColdFunction, "Twist", "mul"),
            (1, Kind::Struct, "", "Arc"),
        ];
        assert_eq!(found.collect::<Vec<_>>(), expected);
        assert_eq!(library.outwards(1).collect::<Vec<_>>(), [1, 0]);
        assert!(matches!(library.items[3].syntax(), Ok(syn::Item::Fn(_))));
    }
}
