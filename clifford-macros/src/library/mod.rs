//! All the Rust source that a fused function may call, and what each path in it means.
//!
//! The user's item is borrowed from its syntax tree. Our own text comes packed, and each item of it
//! is parsed when it is first used, since most never are.

mod export;
mod items;
mod pack;
mod primitives;
mod resolve;
mod standard;

use std::cell::{OnceCell, RefCell};
use std::collections::BTreeMap;

use syn::{Attribute, Block, Expr, Item, ItemImpl, ItemStruct, ItemType, Result, Signature, Type};

pub use export::{Export, export};
pub use pack::{closed_forms, pack_files};
pub use primitives::primitives;
pub use resolve::{Namespace, Resolved};
pub use standard::standard;

pub type ModuleId = usize;
pub type EntryId = usize;

/// Where a piece of text comes from.
#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    /// The item that `#[fuse]` is on, or a module that its `with` names.
    Attribute,
    /// The functions inside `clifford_algebra!`, translated from their short dialect.
    Declaration,
    /// The methods of a ready-made algebra.
    Methods,
    /// Core's closed forms.
    ClosedForms,
    /// What Rust's own library does with values that are known only at run time.
    Standard,
}

#[derive(Default)]
pub struct Library<'a> {
    /// Those of the user's item come first, each before the modules inside it.
    pub modules: Vec<Module>,
    pub entries: Vec<Entry<'a>>,
    by_name: BTreeMap<String, Vec<EntryId>>,
    /// For a root and a name in its `with`, the root of that module.
    pub neighbours: BTreeMap<(ModuleId, String), ModuleId>,
    /// Each path that was taken to be such a module, by the module that it is written in.
    pub crossings: RefCell<BTreeMap<(ModuleId, Vec<String>), ModuleId>>,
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
    /// Whether it has no `pub` of any kind.
    pub is_private: bool,
    source: Source<'a>,
}

#[derive(Clone, PartialEq)]
pub enum EntryKind {
    Function,
    Constant,
    Struct,
    /// One whose variants have no fields.
    Enum,
    /// By its place in its owner.
    Variant(usize),
    Alias,
    Trait,
    Impl,
    Module(ModuleId),
    /// `use path as name;`, where the name of a glob is `*`.
    Import(Vec<String>),
    /// An item that the language does not have, such as a union.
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
    Enum(&'a syn::ItemEnum),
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
            Item::Enum(x) if is_plain_enum(x) => Self::Enum(x),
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

    pub fn root(&self, module: ModuleId) -> ModuleId {
        self.outwards(module).last().unwrap_or(module)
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

/// Whether it has variants, and they have no fields.
pub fn is_plain_enum(item: &syn::ItemEnum) -> bool {
    let is_unit = |variant: &syn::Variant| matches!(variant.fields, syn::Fields::Unit);
    !item.variants.is_empty()
        && item.variants.iter().all(is_unit)
        && item.generics.params.is_empty()
}

/// Whether a batch can find its fields.
pub fn can_be_a_record(item: &ItemStruct) -> bool {
    let lists =
        item.attrs.iter().filter(|x| x.path().is_ident("repr")).flat_map(|x| x.meta.require_list());
    let is_packed =
        lists.flat_map(|list| list.tokens.clone()).any(|word| word.to_string() == "packed");
    !is_packed && item.generics.lifetimes().next().is_none()
}

/// A name as Rust compares it.
pub fn name_of(ident: &syn::Ident) -> String {
    let name = ident.to_string();
    name.strip_prefix("r#").map_or_else(|| name.clone(), str::to_owned)
}
