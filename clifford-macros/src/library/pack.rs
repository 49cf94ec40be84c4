//! Our own text as one string, which another crate's build reads: a line for each module and entry.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use proc_macro2::Span;
use quote::{ToTokens, quote};
use syn::{Attribute, Error, Item, Result};

use super::{Entry, EntryKind, Library, Module, Origin, Source, Syntax};

/// These files of the package that is being compiled, each a module with the name of its folder.
/// The package compiles them too, so Cargo notices when they change.
pub fn pack_files(files: &[String]) -> Result<String> {
    let package = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let module = |file: &String| {
        let name = Path::new(file).parent().and_then(Path::file_name).unwrap_or_default();
        Ok(module(&name.to_string_lossy(), read(&package.join(file))?))
    };
    let modules: Vec<Item> = files.iter().map(module).collect::<Result<_>>()?;
    Ok(if modules.is_empty() { String::new() } else { pack(&modules) })
}

/// Core's closed forms.
pub fn closed_forms() -> &'static str {
    static PACKED: OnceLock<String> = OnceLock::new();
    PACKED.get_or_init(|| {
        let parsed = |&(name, text): &(&str, &str)| {
            module(name, syn::parse_file(text).expect("core has compiled it").items)
        };
        pack(&Vec::from_iter(clifford_core::CLOSED_FORMS.iter().map(parsed)))
    })
}

fn module(name: &str, items: Vec<Item>) -> Item {
    let name = syn::Ident::new(name, Span::call_site());
    let empty: syn::ItemMod = syn::parse_quote!(pub(crate) mod #name {});
    Item::Mod(syn::ItemMod { content: Some((Default::default(), items)), ..empty })
}

/// The items of a file, with those of the files that it declares. What a feature adds is left out.
fn read(file: &Path) -> Result<Vec<Item>> {
    let text = std::fs::read_to_string(file).map_err(|error| {
        Error::new(Span::call_site(), format!("cannot read {}: {error}", file.display()))
    })?;
    let has = |all: &[Attribute], name: &str| all.iter().any(|x| x.path().is_ident(name));
    let mut items = syn::parse_file(&text)?.items;
    items.retain(|item| match item {
        Item::Mod(x) => !has(&x.attrs, "cfg"),
        Item::Impl(x) => !has(&x.attrs, "cfg"),
        _ => true,
    });
    for item in &mut items {
        if let Item::Mod(module @ syn::ItemMod { content: None, .. }) = item {
            let inner = read(&file.with_file_name(format!("{}.rs", module.ident)))?;
            module.content = Some((Default::default(), inner));
        }
    }
    Ok(items)
}

pub(super) fn pack(items: &[Item]) -> String {
    let mut library = Library::default();
    library.add_root(Origin::Methods, items);
    let number = |id: Option<usize>| id.map(|id| id.to_string()).unwrap_or_default();
    let modules = library.modules.iter().map(|x| format!("{}\t{}\n", x.name, number(x.parent)));
    let entries = library.entries.iter().map(|entry| {
        let Entry { module, owner, name, kind, reach, source, .. } = entry;
        let (kind, text) = match (kind, source) {
            (EntryKind::Module(id), _) => ("mod", id.to_string()),
            (EntryKind::Import(path), _) => ("use", path.join(" ")),
            (_, &Source::Borrowed(syntax)) => text_of(name, syntax),
            _ => ("other", String::new()),
        };
        let text = Vec::from_iter(text.split_whitespace()).join(" ");
        format!("{module}\t{}\t{}\t{name}\t{kind}\t{text}\n", number(*owner), number(*reach))
    });
    modules.chain(entries).collect()
}

/// The keyword of an item, and as much of its text as the interpreter reads.
fn text_of(name: &str, syntax: Syntax<'_>) -> (&'static str, String) {
    let (keyword, tokens) = match syntax {
        Syntax::Function(super::FunctionSyntax { attributes, signature, body }) => {
            let cold = attributes.iter().filter(|attribute| attribute.path().is_ident("cold"));
            ("fn", quote!(#(#cold)* #signature #body))
        }
        Syntax::Constant(ty, value) => {
            return ("const", format!("const {name}: {}", quote!(#ty = #value;)));
        }
        Syntax::Struct(syntax) => {
            let mut bare = syntax.clone();
            bare.attrs.retain(|attribute| {
                ["derive", "repr"].iter().any(|x| attribute.path().is_ident(x))
            });
            bare.fields.iter_mut().for_each(|field| field.attrs.clear());
            ("struct", bare.into_token_stream())
        }
        Syntax::Alias(syn::ItemType { ident, generics, ty, .. }) => {
            ("type", quote!(type #ident #generics = #ty;))
        }
        Syntax::Impl(syn::ItemImpl { generics, trait_, self_ty, .. }) => {
            let of = trait_.iter().map(|of| &of.0);
            ("impl", quote!(impl #generics #(#of for)* #self_ty {}))
        }
        Syntax::Enum(_) | Syntax::None => ("other", quote!()),
    };
    (keyword, tokens.to_string())
}

impl<'a> Library<'a> {
    /// Adds what was packed, under a root of its own.
    pub fn unpack(&mut self, origin: Origin, text: &'a str) {
        let (modules, entries) = (self.modules.len(), self.entries.len());
        let number = |text: &str, first: usize| text.parse().ok().map(|id: usize| first + id);
        for line in text.lines() {
            match Vec::from_iter(line.splitn(6, '\t'))[..] {
                [name, parent] => {
                    let (name, parent) = (name.to_owned(), number(parent, modules));
                    self.modules.push(Module { origin, parent, name });
                }
                [module, owner, reach, name, keyword, text] => {
                    let kind = match keyword {
                        "fn" => EntryKind::Function,
                        "const" => EntryKind::Constant,
                        "struct" => EntryKind::Struct,
                        "type" => EntryKind::Alias,
                        "impl" => EntryKind::Impl,
                        "mod" => EntryKind::Module(number(text, modules).unwrap_or(modules)),
                        "use" => EntryKind::Import(text.split(' ').map(str::to_owned).collect()),
                        _ => EntryKind::Opaque("an item of the library"),
                    };
                    self.push(Entry {
                        module: number(module, modules).unwrap_or(modules),
                        owner: number(owner, entries),
                        name: name.to_owned(),
                        kind,
                        reach: number(reach, modules),
                        is_private: false,
                        source: Source::Text(text, OnceCell::new()),
                    });
                }
                _ => {}
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn items_survive_packing() {
        let file: syn::File = syn::parse_quote! {
            use super::{Rotor as Group, euclid::half};
            enum Unseen {}
            impl<T: Fn() -> u8> core::ops::Mul<T> for Twist<T> where T: Copy {
                /// Docs.
                #[cold] const fn mul(self, rhs: T) -> Self { self }
            }
            mod inner { pub struct Arc { x: f32 } }
        };
        let (packed, mut library) = (pack(&file.items), Library::default());
        library.add_root(Origin::Attribute, &file.items);
        library.unpack(Origin::Methods, &packed);
        let [_, method] = *library.named("mul") else { panic!("each has it once") };
        let owner = library.entries[method].owner.map(|owner| library.syntax(owner));
        assert!(matches!(owner, Some(Ok(Syntax::Impl(_)))));
        assert!(
            matches!(library.syntax(method), Ok(Syntax::Function(x)) if x.attributes.len() == 1)
        );
        let record = library.find(Origin::Methods, "Arc", &EntryKind::Struct).unwrap();
        assert_eq!(library.outwards(library.entries[record].module).collect::<Vec<_>>(), [3, 2]);
    }
}
