//! Follows a path through modules, imports and globs, by Rust's rules.

use super::{EntryId, EntryKind, Library, ModuleId, Origin};

#[derive(Clone, Copy, PartialEq)]
pub enum Namespace {
    /// Types, traits and modules.
    Types,
    /// Functions and constants.
    Values,
}

/// What a path names.
#[derive(Clone, Debug, PartialEq)]
pub enum Resolved {
    Entry(EntryId),
    Module(ModuleId),
    /// Something that the macro cannot see, by the end of its path after all renames.
    Outside(Vec<String>),
}

/// The names that are being looked up, since imports may go round in a circle.
type Pending<'p> = Vec<(ModuleId, &'p str)>;

impl Library<'_> {
    /// `path` starts with `::` if the written one does.
    pub fn resolve(&self, module: ModuleId, path: &[String], space: Namespace) -> Resolved {
        self.follow(module, path, space, &mut Vec::new())
    }

    /// Whether `module` has the methods of the trait `wanted`, as far as the macro can see.
    pub fn has_trait(&self, module: ModuleId, name: &str, wanted: &Resolved) -> bool {
        let is_it = |path: &[String]| self.resolve(module, path, Namespace::Types) == *wanted;
        let is_imported = self.entries.iter().any(|entry| match &entry.kind {
            EntryKind::Import(path) => entry.module == module && entry.name != "*" && is_it(path),
            _ => false,
        });
        is_imported || matches!(wanted, Resolved::Entry(_)) && is_it(&[name.to_owned()])
    }

    fn follow<'p>(
        &'p self,
        module: ModuleId,
        path: &'p [String],
        space: Namespace,
        pending: &mut Pending<'p>,
    ) -> Resolved {
        let mut here = module;
        for (place, name) in path.iter().enumerate() {
            let rest = &path[place + 1..];
            let found = match name.as_str() {
                "self" => Some(Resolved::Module(here)),
                "super" => self.modules[here].parent.map(Resolved::Module),
                "crate" if self.modules[here].origin != Origin::Attribute => {
                    self.outwards(here).last().map(Resolved::Module)
                }
                _ if rest.is_empty() => self.look_up(here, here, name, space, pending),
                _ => self.look_up(here, here, name, Namespace::Types, pending),
            };
            match found {
                Some(Resolved::Module(inner)) => here = inner,
                Some(found @ Resolved::Entry(_)) if rest.is_empty() => return found,
                Some(Resolved::Entry(owner)) => {
                    let variant = self.variant(owner, &rest[0]).filter(|_| rest.len() == 1);
                    return variant.unwrap_or_else(|| Resolved::Outside(path[place..].to_vec()));
                }
                Some(Resolved::Outside(start)) => {
                    let beyond = self.beyond(module, path, place + 1, space, pending);
                    return beyond.unwrap_or_else(|| Resolved::Outside([&start, rest].concat()));
                }
                None => {
                    let beyond = self.beyond(module, path, place, space, pending);
                    return beyond.unwrap_or_else(|| Resolved::Outside(path[place..].to_vec()));
                }
            }
        }
        Resolved::Module(here)
    }

    /// Follows a path that is outside from the segment `first` on, if it leads to a module of `with`.
    fn beyond<'p>(
        &'p self,
        module: ModuleId,
        path: &'p [String],
        first: usize,
        space: Namespace,
        pending: &mut Pending<'p>,
    ) -> Option<Resolved> {
        let modules = if space == Namespace::Types { path.len() } else { path.len() - 1 };
        let neighbour =
            |place: usize| self.neighbours.get(&(self.root(module), path[place].clone()));
        let (place, &root) =
            (first..modules).rev().find_map(|place| Some((place, neighbour(place)?)))?;
        self.crossings.borrow_mut().insert((module, path[..=place].to_vec()), root);
        Some(self.follow(root, &path[place + 1..], space, pending))
    }

    fn variant(&self, owner: EntryId, name: &str) -> Option<Resolved> {
        let is_it = |&&id: &&EntryId| {
            self.entries[id].owner == Some(owner)
                && matches!(self.entries[id].kind, EntryKind::Variant(_))
        };
        self.named(name).iter().find(is_it).map(|&id| Resolved::Entry(id))
    }

    /// What `name` is in `module`, among the names there that `asker` may use.
    fn look_up<'p>(
        &'p self,
        module: ModuleId,
        asker: ModuleId,
        name: &'p str,
        space: Namespace,
        pending: &mut Pending<'p>,
    ) -> Option<Resolved> {
        if pending.contains(&(module, name)) {
            return None;
        }
        let here = |name: &str| {
            let is_here = move |&id: &EntryId| {
                self.entries[id].module == module && self.entries[id].owner.is_none()
            };
            self.named(name).iter().copied().filter(is_here)
        };
        let path_of = |id: EntryId| match &self.entries[id].kind {
            EntryKind::Import(path) => Some(path),
            _ => None,
        };
        let is_item = |&id: &EntryId| match self.entries[id].kind {
            EntryKind::Function | EntryKind::Constant => space == Namespace::Values,
            EntryKind::Alias | EntryKind::Enum | EntryKind::Trait | EntryKind::Module(_) => {
                space == Namespace::Types
            }
            EntryKind::Struct | EntryKind::Opaque(_) => true,
            EntryKind::Impl | EntryKind::Import(_) | EntryKind::Variant(_) => false,
        };
        pending.push((module, name));
        // A name of the module's own hides those of its globs, even from who cannot use it.
        let found = match here(name).find(is_item).or(here(name).find(|&x| path_of(x).is_some())) {
            Some(id) if !self.is_visible(id, asker) => None,
            Some(id) => Some(match self.entries[id].kind {
                EntryKind::Import(ref path) => self.follow(module, path, space, pending),
                EntryKind::Module(inner) => Resolved::Module(inner),
                _ => Resolved::Entry(id),
            }),
            None => here("*").filter(|&id| self.is_visible(id, asker)).find_map(|id| {
                match self.follow(module, path_of(id)?, Namespace::Types, pending) {
                    Resolved::Module(other) => self.look_up(other, module, name, space, pending),
                    Resolved::Entry(owner) if space == Namespace::Values => {
                        self.variant(owner, name)
                    }
                    _ => None,
                }
            }),
        };
        pending.pop();
        found
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paths_mean_what_rust_says() {
        let file: syn::File = syn::parse_quote! {
            use std::f32::consts::{self, PI as HALF_TURN};
            use a::*;
            const K: f32 = 1.0;
            mod a {
                use super::*;
                pub mod k { pub fn g() {} }
                const HIDDEN: f32 = 2.0;
                pub const SHOWN: f32 = 3.0;
            }
            mod b { pub mod k { pub fn g() {} } }
        };
        let mut library = Library::default();
        let root = library.add_root(Origin::Attribute, &file.items);
        let words = |path: &str| Vec::from_iter(path.split("::").map(str::to_owned));
        let resolve = |path: &str| library.resolve(root, &words(path), Namespace::Values);
        let entry = |name: &str, place: usize| Resolved::Entry(library.named(name)[place]);
        assert_eq!([resolve("k::g"), resolve("b::k::g")], [entry("g", 0), entry("g", 1)]);
        assert_eq!([resolve("self::K"), resolve("SHOWN")], [entry("K", 0), entry("SHOWN", 0)]);
        for (path, outside) in [
            ("super::K", "super::K"),
            ("HIDDEN", "HIDDEN"),
            ("HALF_TURN", "std::f32::consts::PI"),
            ("consts::E", "std::f32::consts::E"),
        ] {
            assert_eq!(resolve(path), Resolved::Outside(words(outside)));
        }
    }
}
