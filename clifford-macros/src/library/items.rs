//! Lists the items of a syntax tree.

use syn::{Ident, ImplItem, Item, TraitItem, UseTree, Visibility};

use super::{
    Entry, EntryId, EntryKind, Library, Module, ModuleId, Origin, Source, Syntax, name_of,
};

const ENUM_WITH_FIELDS: &str = "an enum with fields; write a struct with an enum that has none";

/// Where an entry stands, and who can name it.
#[derive(Clone, Copy)]
struct Site {
    module: ModuleId,
    owner: Option<EntryId>,
    reach: Option<ModuleId>,
    is_private: bool,
}

impl<'a> Library<'a> {
    /// Adds a root module with these items.
    pub fn add_root(&mut self, origin: Origin, items: &'a [Item]) -> ModuleId {
        self.add_module(Module { origin, parent: None, name: String::new() }, items)
    }

    fn add_module(&mut self, module: Module, items: &'a [Item]) -> ModuleId {
        let id = self.modules.len();
        self.modules.push(module);
        items.iter().for_each(|item| self.add_item(id, item));
        id
    }

    fn add_item(&mut self, module: ModuleId, item: &'a Item) {
        let (visibility, name, kind) = match item {
            Item::Fn(x) => (&x.vis, &x.sig.ident, EntryKind::Function),
            Item::Const(x) => (&x.vis, &x.ident, EntryKind::Constant),
            Item::Struct(x) => (&x.vis, &x.ident, EntryKind::Struct),
            Item::Type(x) => (&x.vis, &x.ident, EntryKind::Alias),
            Item::Trait(x) => (&x.vis, &x.ident, EntryKind::Trait),
            Item::Enum(x) if super::is_plain_enum(x) => (&x.vis, &x.ident, EntryKind::Enum),
            Item::Enum(x) => (&x.vis, &x.ident, EntryKind::Opaque(ENUM_WITH_FIELDS)),
            Item::Union(x) => (&x.vis, &x.ident, EntryKind::Opaque("a union; write a struct")),
            Item::Static(x) => (&x.vis, &x.ident, EntryKind::Opaque("a static; write a `const`")),
            Item::Mod(x) => {
                let origin = self.modules[module].origin;
                let inner = Module { origin, parent: Some(module), name: name_of(&x.ident) };
                let items = x.content.as_ref().map_or(&[][..], |content| &content.1);
                (&x.vis, &x.ident, EntryKind::Module(self.add_module(inner, items)))
            }
            Item::Use(x) => {
                let start = Vec::from_iter(x.leading_colon.map(|_| "::".to_owned()));
                return self.add_imports(self.site(module, &x.vis), start, &x.tree);
            }
            Item::Impl(x) => return self.add_impl(module, x),
            _ => return,
        };
        let id = self.add(self.site(module, visibility), name_of(name), kind, Syntax::of(item));
        let site = Site { module, owner: Some(id), reach: None, is_private: false };
        if let Syntax::Enum(syntax) = Syntax::of(item) {
            for (place, variant) in syntax.variants.iter().enumerate() {
                self.add(site, name_of(&variant.ident), EntryKind::Variant(place), Syntax::None);
            }
        }
        let Item::Trait(syntax) = item else { return };
        for item in &syntax.items {
            match item {
                TraitItem::Fn(syn::TraitItemFn { attrs, sig, default: Some(body), .. }) => {
                    self.add_function(site, &sig.ident, Syntax::function(attrs, sig, body));
                }
                TraitItem::Const(syn::TraitItemConst {
                    ident, ty, default: Some(value), ..
                }) => {
                    let syntax = Syntax::Constant(ty, &value.1);
                    self.add(site, name_of(ident), EntryKind::Constant, syntax);
                }
                _ => {}
            }
        }
    }

    fn add_impl(&mut self, module: ModuleId, syntax: &'a syn::ItemImpl) {
        let public = Site { module, owner: None, reach: None, is_private: false };
        let owner =
            Some(self.add(public, "impl".to_owned(), EntryKind::Impl, Syntax::Impl(syntax)));
        for item in &syntax.items {
            let site = |visibility: &Visibility| match syntax.trait_ {
                Some(_) => Site { owner, ..public },
                None => Site { owner, ..self.site(module, visibility) },
            };
            match item {
                ImplItem::Fn(x) => {
                    let syntax = Syntax::function(&x.attrs, &x.sig, &x.block);
                    self.add_function(site(&x.vis), &x.sig.ident, syntax);
                }
                ImplItem::Const(x) => {
                    let syntax = Syntax::Constant(&x.ty, &x.expr);
                    self.add(site(&x.vis), name_of(&x.ident), EntryKind::Constant, syntax);
                }
                _ => {}
            }
        }
    }

    fn add_imports(&mut self, site: Site, mut path: Vec<String>, tree: &UseTree) {
        let (target, rename) = match tree {
            UseTree::Path(tree) => {
                path.push(name_of(&tree.ident));
                return self.add_imports(site, path, &tree.tree);
            }
            UseTree::Group(group) => {
                return group.items.iter().for_each(|x| self.add_imports(site, path.clone(), x));
            }
            UseTree::Glob(_) => (None, Some("*".to_owned())),
            UseTree::Name(tree) => (Some(&tree.ident), None),
            UseTree::Rename(tree) => (Some(&tree.ident), Some(name_of(&tree.rename))),
        };
        path.extend(target.filter(|&name| name != "self" || path.is_empty()).map(name_of));
        let name = rename.or(path.last().cloned()).unwrap_or_default();
        self.add(site, name, EntryKind::Import(path), Syntax::None);
    }

    fn site(&self, module: ModuleId, visibility: &Visibility) -> Site {
        // A module that `with` names may be in this crate. If it is not, the compiler objects.
        let root = Some(self.root(module))
            .filter(|&root| root == 0 || self.modules[root].origin != Origin::Attribute);
        let reach = match visibility {
            Visibility::Public(_) => None,
            Visibility::Inherited => Some(module),
            Visibility::Restricted(to) if to.path.is_ident("self") => Some(module),
            Visibility::Restricted(to) if to.path.is_ident("super") => {
                self.modules[module].parent.or(root)
            }
            Visibility::Restricted(_) => root,
        };
        Site { module, owner: None, reach, is_private: matches!(visibility, Visibility::Inherited) }
    }

    fn add_function(&mut self, site: Site, name: &Ident, syntax: Syntax<'a>) {
        self.add(site, name_of(name), EntryKind::Function, syntax);
    }

    fn add(&mut self, site: Site, name: String, kind: EntryKind, syntax: Syntax<'a>) -> EntryId {
        let Site { module, owner, reach, is_private } = site;
        self.push(Entry {
            module,
            owner,
            name,
            kind,
            reach,
            is_private,
            source: Source::Borrowed(syntax),
        })
    }
}
