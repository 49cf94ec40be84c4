//! All the Rust source that a fused function may call, and what each path in it means.
//!
//! The user's item is borrowed from its syntax tree. Our own text comes packed, and each item of it
//! is parsed when it is first used, since most never are.

mod items;
mod pack;
mod primitives;
mod resolve;

use std::cell::OnceCell;
use std::collections::BTreeMap;

use syn::{Attribute, Block, Expr, Item, ItemImpl, ItemStruct, ItemType, Result, Signature, Type};

pub use pack::{closed_forms, pack_files};
pub use primitives::primitives;
pub use resolve::{Namespace, Resolved};

pub type ModuleId = usize;
pub type EntryId = usize;

/// Where a piece of text comes from.
#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    /// The item that `#[fuse]` is on.
    Attribute,
    /// The functions inside `clifford_algebra!`, translated from their short dialect.
    Declaration,
    /// The methods of a ready-made algebra.
    Methods,
    /// Core's closed forms.
    ClosedForms,
}

#[derive(Default)]
pub struct Library<'a> {
    /// Those of the user's item come first, each before the modules inside it.
    pub modules: Vec<Module>,
    pub entries: Vec<Entry<'a>>,
    by_name: BTreeMap<String, Vec<EntryId>>,
}

pub struct Module {
    pub origin: Origin,
    /// `None` for a root, above which the macro sees nothing.
    pub parent: Option<ModuleId>,
    pub name: String,
}

/// An item, an item of an `impl` or a trait, or one name of a `use`.
pub struct Entry<'a> {
    pub module: ModuleId,
    /// The `impl` or the trait that it is in.
    pub owner: Option<EntryId>,
    pub name: String,
    pub kind: EntryKind,
    /// The module inside which it can be named, or `None` if it is public.
    pub reach: Option<ModuleId>,
    source: Source<'a>,
}

#[derive(Clone, PartialEq)]
pub enum EntryKind {
    Function,
    Constant,
    Struct,
    Alias,
    Trait,
    Impl,
    Module(ModuleId),
    /// `use path as name;`, where the name of a glob is `*`.
    Import(Vec<String>),
    /// An item that the language does not have, such as an enum.
    Opaque(&'static str),
}

enum Source<'a> {
    Borrowed(Syntax<'a>),
    Text(&'a str, OnceCell<Result<Box<Item>>>),
}

#[derive(Clone, Copy)]
pub enum Syntax<'a> {
    Function(FunctionSyntax<'a>),
    Constant(&'a Type, &'a Expr),
    Struct(&'a ItemStruct),
    Alias(&'a ItemType),
    Impl(&'a ItemImpl),
    None,
}

#[derive(Clone, Copy)]
pub struct FunctionSyntax<'a> {
    pub attributes: &'a [Attribute],
    pub signature: &'a Signature,
    pub body: &'a Block,
}

impl<'a> Syntax<'a> {
    fn of(item: &'a Item) -> Self {
        match item {
            Item::Fn(x) => Self::function(&x.attrs, &x.sig, &x.block),
            Item::Const(x) => Self::Constant(&x.ty, &x.expr),
            Item::Struct(x) => Self::Struct(x),
            Item::Type(x) => Self::Alias(x),
            Item::Impl(x) => Self::Impl(x),
            _ => Self::None,
        }
    }

    fn function(attributes: &'a [Attribute], signature: &'a Signature, body: &'a Block) -> Self {
        Self::Function(FunctionSyntax { attributes, signature, body })
    }
}

impl<'a> Library<'a> {
    pub fn syntax(&'a self, id: EntryId) -> Result<Syntax<'a>> {
        match &self.entries[id].source {
            Source::Borrowed(syntax) => Ok(*syntax),
            Source::Text(text, item) => match item.get_or_init(|| syn::parse_str(text)) {
                Ok(item) => Ok(Syntax::of(item)),
                Err(error) => Err(error.clone()),
            },
        }
    }

    pub fn origin(&self, id: EntryId) -> Origin {
        self.modules[self.entries[id].module].origin
    }

    /// The entries of this name, anywhere.
    pub fn named(&self, name: &str) -> &[EntryId] {
        self.by_name.get(name).map_or(&[], Vec::as_slice)
    }

    /// The first entry outside any `impl` that has this origin, name and kind.
    pub fn find(&self, origin: Origin, name: &str, kind: &EntryKind) -> Option<EntryId> {
        self.named(name).iter().copied().find(|&id| {
            let entry = &self.entries[id];
            entry.owner.is_none() && entry.kind == *kind && self.origin(id) == origin
        })
    }

    /// `module`, and then those around it.
    pub fn outwards(&self, module: ModuleId) -> impl Iterator<Item = ModuleId> + '_ {
        std::iter::successors(Some(module), |&id| self.modules[id].parent)
    }

    pub fn is_visible(&self, id: EntryId, from: ModuleId) -> bool {
        self.entries[id].reach.is_none_or(|reach| self.outwards(from).any(|id| id == reach))
    }

    fn push(&mut self, entry: Entry<'a>) -> EntryId {
        self.by_name.entry(entry.name.clone()).or_default().push(self.entries.len());
        self.entries.push(entry);
        self.entries.len() - 1
    }
}

/// A name as Rust compares it.
pub fn name_of(ident: &syn::Ident) -> String {
    let name = ident.to_string();
    name.strip_prefix("r#").map_or_else(|| name.clone(), str::to_owned)
}
