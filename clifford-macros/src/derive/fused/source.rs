//! Finds the item that a name stands for.

use std::cell::OnceCell;
use std::rc::Rc;

use super::data::Ty;
use crate::parse::Library;
use crate::parse::library::{Item, Kind, ModuleId};

/// Where a piece of text comes from.
#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    /// The item that `#[fuse]` is on.
    Attribute,
    /// A function inside `clifford_algebra!`. It is no ordinary Rust: its types have no scalar, blades
    /// are names, every number is a fraction, and an `Option` in place of its value acts as `?`.
    Declaration,
    /// The methods of a ready-made algebra.
    Methods,
    /// Core's closed forms.
    ClosedForms,
}

/// What the names in a body mean.
#[derive(Clone)]
pub struct Context {
    pub origin: Origin,
    pub module: ModuleId,
    /// `Self` and the generic parameters.
    pub types: Vec<(String, Ty)>,
}

impl Context {
    pub fn new(origin: Origin, module: ModuleId) -> Rc<Self> {
        Rc::new(Self { origin, module, types: Vec::new() })
    }

    pub fn is_users(&self) -> bool {
        matches!(self.origin, Origin::Attribute | Origin::Declaration)
    }
}

#[derive(Default)]
pub struct Sources {
    /// What the attribute calls the algebra's module.
    pub algebra: String,
    attribute: Library,
    methods: Library,
    closed_forms: OnceCell<Library>,
}

pub type Found<'a> = (Origin, &'a Item);

impl Sources {
    pub fn new(algebra: String, attribute: Library, methods: Library) -> Self {
        Self { algebra, attribute, methods, closed_forms: OnceCell::new() }
    }

    fn library(&self, origin: Origin) -> Option<&Library> {
        match origin {
            Origin::Attribute => Some(&self.attribute),
            Origin::Declaration => None,
            Origin::Methods => Some(&self.methods),
            Origin::ClosedForms => Some(self.closed_forms.get_or_init(|| {
                Library::of_texts(clifford_core::CLOSED_FORMS).expect("core has compiled them")
            })),
        }
    }

    fn named<'a>(&'a self, origin: Origin, name: &str) -> Vec<&'a Item> {
        let items = self.library(origin).into_iter().flat_map(|library| &library.items);
        items.filter(|item| item.name == name).collect()
    }

    /// The module from which `name` is imported into that of `context`.
    pub fn imported_from(&self, context: &Context, name: &str) -> Option<&str> {
        let is_here = |item: &&Item| item.kind == Kind::Import && item.module == context.module;
        self.named(context.origin, name).into_iter().find(is_here).map(|item| &*item.owner)
    }

    /// Whether `module::name`, or `name` alone, is known to stand in the algebra's module.
    pub fn is_in_algebra(&self, context: &Context, module: Option<&str>, name: &str) -> bool {
        let globs = self.named(context.origin, "*");
        match module.or(self.imported_from(context, name)) {
            _ if context.origin != Origin::Attribute => true,
            Some(module) => module == self.algebra,
            None => {
                globs.iter().any(|glob| glob.module == context.module && glob.owner == self.algebra)
            }
        }
    }

    /// The item outside any `impl` that `module::name`, or `name` alone, stands for.
    pub fn free(
        &self,
        context: &Context,
        module: Option<&str>,
        name: &str,
        kinds: &[Kind],
    ) -> Option<Found<'_>> {
        let library = self.library(context.origin)?;
        let mut candidates = self.named(context.origin, name);
        candidates.retain(|item| item.owner.is_empty() && kinds.contains(&item.kind));
        let is_relative = |module: &&str| matches!(*module, "self" | "super");
        let module = module.or(self.imported_from(context, name)).filter(|x| !is_relative(x));
        let found = match module {
            Some(module) => {
                candidates.iter().find(|item| library.modules[item.module].name == module)
            }
            None => {
                let of = |id: ModuleId| candidates.iter().find(|item| item.module == id);
                library.outwards(context.module).find_map(of)
            }
        };
        // Our own modules re-export from each other, and use each name once.
        let is_ours = !context.is_users() && module != Some("algebra");
        let unique = candidates.first().filter(|_| is_ours && candidates.len() == 1);
        found.or(unique).map(|&item| (context.origin, item))
    }

    /// The struct of this name, which may be one of a ready-made algebra.
    pub fn record(&self, context: &Context, name: &str) -> Option<Found<'_>> {
        let is_struct = |item: &&Item| item.kind == Kind::Struct;
        let of =
            |origin: Origin| Some((origin, self.named(origin, name).into_iter().find(is_struct)?));
        of(context.origin).or_else(|| of(Origin::Methods))
    }

    /// The items of this name in any `impl` that `context` can see.
    pub fn associated(&self, context: &Context, name: &str) -> Vec<Found<'_>> {
        let origins: &[Origin] = match context.origin {
            Origin::Attribute => &[Origin::Methods, Origin::Attribute],
            Origin::Declaration => &[],
            Origin::Methods => &[Origin::Methods],
            Origin::ClosedForms => &[Origin::ClosedForms],
        };
        let of = |&origin: &Origin| self.named(origin, name).into_iter().map(move |x| (origin, x));
        let is_associated =
            |found: &Found<'_>| !found.1.owner.is_empty() && found.1.kind != Kind::Import;
        let is_visible = |found: &Found<'_>| found.1.is_public || found.0 == context.origin;
        origins.iter().flat_map(of).filter(is_associated).filter(is_visible).collect()
    }
}
