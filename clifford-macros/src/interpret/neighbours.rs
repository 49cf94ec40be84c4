//! The other fused modules, which `with` names.
//!
//! A claim can stand only in the module of its text. So each module has the compiler confirm all that it
//! offers, by running it on any inputs, and the others use only what has been confirmed.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{Error, Ident, Item, Result};

use super::claims::Confirmations;
use super::flow::ScopeKind;
use super::inference::Ty;
use super::machine::{Context, Eval, Interpreter, Stop, refuse};
use crate::library::{EntryId, EntryKind, Export, Library, ModuleId, Origin, Syntax};
use crate::model::Model;
use crate::parse::{Arguments, inner_items};

#[derive(Default)]
pub struct Neighbours {
    /// For each root that `with` names, its path from the item that the attribute is on.
    paths: BTreeMap<ModuleId, TokenStream>,
    confirmed: BTreeSet<EntryId>,
}

/// The name under which a module has the one at this place of its `with`.
pub fn alias(place: usize) -> Ident {
    quote::format_ident!("with{place}")
}

impl Neighbours {
    /// Adds the `modules`, which are the `exports` of the texts in `arguments`.
    pub fn add<'a>(
        library: &mut Library<'a>,
        (model, item, arguments): (&Model, &Item, &Arguments),
        exports: &[Export<'_>],
        modules: &'a [Item],
    ) -> Result<Self> {
        let (mut this, mut roots) = (Self::default(), BTreeMap::new());
        for (export, module) in exports.iter().zip(modules) {
            let first = library.entries.len();
            roots.insert(export.id, library.add_root(Origin::Attribute, inner_items(module)));
            this.confirmed.extend(export.confirmed.iter().map(|entry| first + entry));
        }
        for export in exports {
            let pairs = export
                .with
                .iter()
                .map(|&(name, id)| ((roots[export.id], name.to_owned()), roots[id]));
            library.neighbours.extend(pairs);
        }
        for (place, (path, text)) in arguments.with.iter().zip(&arguments.texts).enumerate() {
            let (id, alias) = (Export::id_of(text), alias(place));
            if exports.iter().any(|x| x.id == id && x.fingerprint != model.fingerprint.to_string())
            {
                return Err(Error::new_spanned(path, "this module is fused over another algebra"));
            }
            library.neighbours.insert((0, arguments.names()[place].clone()), roots[id]);
            let path =
                if let Item::Mod(_) = item { quote!(__fused::#alias) } else { quote!(#path) };
            this.paths.insert(roots[id], path);
        }
        Ok(this)
    }

    /// The path of a root, as `module` can write it.
    pub fn path(
        &self,
        library: &Library<'_>,
        root: ModuleId,
        module: ModuleId,
    ) -> Option<TokenStream> {
        let up = library.outwards(module).skip(1).map(|_| quote!(super));
        match root {
            _ if library.root(module) != 0 => None,
            0 => Some(quote!(self #(::#up)*)),
            _ => self.paths.get(&root).map(|path| quote!(#(#up::)* #path)),
        }
    }

    /// Claims that each path which was taken for one of these modules is that one.
    pub fn confirmations(&self, library: &Library<'_>) -> Confirmations {
        let claim = |((module, written), &root): (&(ModuleId, Vec<String>), &ModuleId)| {
            let ours = self.path(library, root, *module)?;
            let segments = written.iter().map(|name| match name.trim_start_matches('$') {
                "::" => String::new(),
                word @ ("self" | "super" | "crate") => word.to_owned(),
                word => format!("r#{word}"),
            });
            let written: TokenStream = Vec::from_iter(segments).join("::").parse().ok()?;
            let claim = quote!(let _: #ours::__ThisFusedModule = #written::__ThisFusedModule;);
            Some(((*module, claim.to_string()), claim))
        };
        library.crossings.borrow().iter().filter_map(claim).collect()
    }
}

/// The functions and constants of the user's module that another one might name.
pub fn offered<'l>(library: &'l Library<'_>) -> impl Iterator<Item = EntryId> + 'l {
    (0..library.entries.len()).filter(|&id| {
        let entry = &library.entries[id];
        library.root(entry.module) == 0
            && !entry.is_private
            && matches!(entry.kind, EntryKind::Function | EntryKind::Constant)
    })
}

impl<'a> Interpreter<'a> {
    pub fn is_in_a_neighbour(&self) -> bool {
        self.is_users_rust() && self.library.root(self.activation.context.module) != 0
    }

    /// Whether `entry` is in another fused module than the current text.
    pub fn leads_to_a_neighbour(&self, entry: EntryId) -> bool {
        let root = self.library.root(self.library.entries[entry].module);
        self.library.origin(entry) == Origin::Attribute
            && root != 0
            && root != self.library.root(self.activation.context.module)
    }

    pub fn check_neighbour(&self, entry: EntryId, span: Span) -> Eval<()> {
        if !self.leads_to_a_neighbour(entry) || self.setting.neighbours.confirmed.contains(&entry) {
            return Ok(());
        }
        let message = format!(
            "another module can use `{}` only if it keeps to the fused language, in its signature too",
            self.library.entries[entry].name
        );
        refuse(span, message)
    }

    /// Starts in `entry`, where each generic parameter of its `impl` is the scalar.
    pub fn enter(&mut self, entry: EntryId) -> Eval<Context> {
        let (mut context, generic) =
            (self.setting.context_of(entry), Ty::Float(self.generic_precision()));
        if let Some(owner) = self.library.entries[entry].owner {
            let Syntax::Impl(syntax) = self.library.syntax(owner)? else { return Err(Stop::Left) };
            self.instantiate(
                &syntax.generics,
                &vec![generic; syntax.generics.type_params().count()],
                &mut context,
            );
            self.activation.context = Rc::new(context.clone());
            context.generics.push(("Self".to_owned(), self.resolve(&syntax.self_ty)?));
        }
        self.activation.context = Rc::new(context.clone());
        Ok(context)
    }

    /// Runs one of the entries that are [`offered`], for the sake of its claims.
    pub fn confirm(&mut self, entry: EntryId) -> Eval<()> {
        let context = self.enter(entry)?;
        match self.library.syntax(entry)? {
            Syntax::Function(function) => drop(self.call_on_inputs(entry, function.signature)?),
            Syntax::Constant(written, _) => {
                let (ty, span) = (self.resolve(written)?, Span::call_site());
                self.own = self.own_precision(&[(written as &dyn quote::ToTokens, ty)])?;
                self.within(ScopeKind::Call(Ty::Foreign, span), 0, span, |this| {
                    this.constant_item(entry, context, span)
                })?;
            }
            _ => {}
        }
        if self.guesses.stand(&mut self.inference) { Ok(()) } else { Err(Stop::Left) }
    }
}
