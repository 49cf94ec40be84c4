//! Chooses among the items of `impl`s and traits, by the types that they are for.

use std::rc::Rc;

use syn::{FnArg, Ident, ItemImpl};

use super::claims::Before;
use super::data::Data;
use super::inference::Ty;
use super::machine::{Context, Eval, Interpreter, refuse};
use crate::library::{EntryId, EntryKind, Namespace, Origin, Resolved, Syntax, name_of};

/// Which `impl`s a call may go through.
#[derive(Clone)]
pub enum Through {
    /// The inherent ones, and those of the traits in scope.
    Any,
    /// Those of the standard library's trait of this name.
    Standard(&'static str),
    Trait(Resolved),
}

/// An item, and the `impl` by which a type has it.
#[derive(Clone)]
struct Candidate<'a> {
    item: EntryId,
    implementation: EntryId,
    syntax: &'a ItemImpl,
    of_trait: Option<Resolved>,
}

/// An item that was chosen, and what the names in it mean.
pub struct Chosen {
    pub item: EntryId,
    pub context: Context,
    pub is_of_a_trait: bool,
    /// Whether its `impl` is for a slice, which an array reaches only after the slices' own methods.
    is_of_slices: bool,
}

impl<'a> Interpreter<'a> {
    /// Calls the function of `owner` that has this name and takes these arguments, if there is one.
    pub fn call_associated(
        &mut self,
        owner: &Ty,
        name: &Ident,
        through: Through,
        arguments: &[Data<'a>],
    ) -> Eval<Option<Data<'a>>> {
        let Some(chosen) = self.choose(owner, name, through, arguments)? else { return Ok(None) };
        self.inline(chosen.item, chosen.context, name, &[], arguments.to_vec()).map(Some)
    }

    pub fn associated_constant(
        &mut self,
        owner: &Ty,
        name: &Ident,
        through: Through,
    ) -> Eval<Option<(EntryId, Context)>> {
        let is_constant = |&id: &EntryId| self.library.entries[id].kind == EntryKind::Constant;
        if !self.library.named(&name_of(name)).iter().any(is_constant) {
            return Ok(None);
        }
        let chosen = self.choose(owner, name, through, &[])?;
        Ok(chosen.filter(|chosen| is_constant(&chosen.item)).map(|x| (x.item, x.context)))
    }

    pub fn choose(
        &mut self,
        owner: &Ty,
        name: &Ident,
        through: Through,
        arguments: &[Data<'a>],
    ) -> Eval<Option<Chosen>> {
        if self.inference.is_open(owner) || *owner == Ty::Foreign {
            return Ok(None);
        }
        let mut fitting = Vec::new();
        for candidate in self.candidates(name, &through)? {
            let mark = self.inference.mark();
            let fits = self.fit(&candidate, owner, arguments)?.is_some();
            self.inference.undo(mark);
            fitting.extend(fits.then_some(candidate));
        }
        // Ours that fit at once differ only in their scalar.
        let is_users = |x: &Candidate<'_>| self.library.origin(x.item) == Origin::Attribute;
        if fitting.len() > 1 && fitting.iter().any(is_users) {
            let message = format!(
                "more than one `{name}` fits this type, and the macro cannot tell which is meant; \
                 rename one, or call it as `<Type as Trait>::{name}`"
            );
            return refuse(name.span(), message);
        }
        let Some(candidate) = fitting.first() else { return Ok(None) };
        let context = self.fit(candidate, owner, arguments)?;
        if let (Through::Standard(standard), Some((path, _))) = (through, &candidate.syntax.trait_)
        {
            let context = Rc::new(self.setting.context_of(candidate.implementation));
            self.elsewhere(context, Vec::new(), |this| {
                this.claim_trait(path, path.segments.len(), standard);
                Ok(())
            })?;
        }
        let is_of_a_trait = candidate.of_trait.is_some();
        let is_of_slices = matches!(*candidate.syntax.self_ty, syn::Type::Slice(_));
        Ok(context.map(|context| Chosen {
            item: candidate.item,
            context,
            is_of_a_trait,
            is_of_slices,
        }))
    }

    /// The items of this name that the current text may reach `through`, whatever their types are.
    fn candidates(&mut self, name: &Ident, through: &Through) -> Eval<Vec<Candidate<'a>>> {
        let (library, word, mut all) = (self.library, name_of(name), Vec::new());
        for &item in library.named(&word) {
            let Some(owner) = library.entries[item].owner else { continue };
            if !library.is_visible(item, self.activation.context.module) {
                continue;
            }
            if library.entries[owner].kind == EntryKind::Impl {
                all.extend(self.candidate(item, owner)?);
                continue;
            }
            // A default of a trait serves each `impl` that has no item of that name.
            let overrides =
                |id| library.named(&word).iter().any(|&x| library.entries[x].owner == Some(id));
            for &id in library.named("impl").iter().filter(|&&id| !overrides(id)) {
                if library.origin(id) == library.origin(item) {
                    let is_of_it = |x: &Candidate<'_>| x.of_trait == Some(Resolved::Entry(owner));
                    all.extend(self.candidate(item, id)?.filter(is_of_it));
                }
            }
        }
        all.retain(|candidate| self.reaches(candidate, through));
        Ok(all)
    }

    fn candidate(&self, item: EntryId, implementation: EntryId) -> Eval<Option<Candidate<'a>>> {
        let Syntax::Impl(syntax) = self.library.syntax(implementation)? else { return Ok(None) };
        let of_trait = syntax.trait_.as_ref().map(|(path, _)| {
            let names = Vec::from_iter(path.segments.iter().map(|segment| name_of(&segment.ident)));
            self.library.resolve(
                self.library.entries[implementation].module,
                &names,
                Namespace::Types,
            )
        });
        Ok(Some(Candidate { item, implementation, syntax, of_trait }))
    }

    fn reaches(&self, candidate: &Candidate<'_>, through: &Through) -> bool {
        let (library, origin) = (self.library, self.library.origin(candidate.item));
        let last = |of: &Resolved| match of {
            Resolved::Outside(path) => path[path.len() - 1].clone(),
            _ => String::new(),
        };
        match (through, &candidate.of_trait) {
            _ if self.origin() == Origin::Declaration => false,
            (Through::Standard(name), Some(of)) => last(of) == *name,
            (Through::Trait(wanted @ Resolved::Entry(_)), Some(of)) => wanted == of,
            (Through::Trait(wanted), Some(of)) if origin == Origin::Attribute => wanted == of,
            (Through::Trait(wanted), Some(of)) => last(wanted) == last(of),
            (Through::Any, None) => {
                origin == self.origin() || self.is_users_rust() && origin == Origin::Methods
            }
            (Through::Any, Some(of)) if self.is_users_rust() && origin == Origin::Attribute => {
                let name =
                    if let Resolved::Entry(id) = of { &library.entries[*id].name } else { "" };
                library.has_trait(self.activation.context.module, name, of)
            }
            (Through::Any, Some(_)) => origin == self.origin(),
            (_, None) => false,
        }
    }

    /// The names inside the candidate, if it is for `owner`. That of a trait must take the `arguments` too.
    fn fit(
        &mut self,
        candidate: &Candidate<'a>,
        owner: &Ty,
        arguments: &[Data<'a>],
    ) -> Eval<Option<Context>> {
        let Candidate { item, implementation, syntax, .. } = *candidate;
        let mut context = self.setting.context_of(implementation);
        self.instantiate(&syntax.generics, &[], &mut context);
        context.generics.push(("Self".to_owned(), owner.clone()));
        let is_generic_trait =
            syntax.trait_.is_some() && self.library.entries[item].owner == Some(implementation);
        let function = is_generic_trait.then(|| self.library.syntax(item)).transpose()?;
        let context = self.elsewhere(Rc::new(context), Vec::new(), |this| {
            let takes = |this: &mut Self, written: &'a syn::Type, given: &Ty| {
                let written = this.resolve(written)?;
                let is_unseen = this.inference.any(&written, &|ty| *ty == Ty::Foreign);
                Eval::Ok(!is_unseen && this.inference.unify(&written, given))
            };
            if !takes(this, &syntax.self_ty, owner)? {
                return Ok(None);
            }
            let has_arguments = syntax.trait_.as_ref().is_some_and(|of| {
                matches!(candidate.of_trait, Some(Resolved::Outside(_)))
                    || !of.0.segments[of.0.segments.len() - 1].arguments.is_none()
            });
            if let Some(Syntax::Function(function)) = function.filter(|_| has_arguments) {
                for (input, argument) in function.signature.inputs.iter().zip(arguments) {
                    let given = this.type_of(argument);
                    if let FnArg::Typed(input) = input
                        && !takes(this, &input.ty, &given)?
                    {
                        return Ok(None);
                    }
                }
            }
            if this.is_users_rust() {
                this.check_bounds(&syntax.generics, &[])?;
            }
            Ok(Some((*this.activation.context).clone()))
        })?;
        Ok(context.map(|context| Context { module: self.library.entries[item].module, ..context }))
    }

    /// Claims that the method call `name` on an `owner` reaches `chosen`.
    pub fn claim_chosen(&mut self, chosen: &Chosen, owner: &Ty, name: &Ident) -> Eval<()> {
        let Syntax::Function(function) = self.library.syntax(chosen.item)? else { return Ok(()) };
        let before = match function.signature.receiver().map(|receiver| &receiver.kind) {
            Some(syn::ReceiverKind::Reference(_, _, Some(_))) => Before::Reference,
            Some(syn::ReceiverKind::Reference(..)) => Before::Value,
            _ => Before::Dereference,
        };
        let owner = &match self.inference.known(owner).parts() {
            [item, _] if chosen.is_of_slices => Ty::array(item.clone(), Ty::Foreign),
            _ => owner.clone(),
        };
        if !chosen.is_of_slices {
            self.claim_method(name, owner.clone(), before);
        }
        if chosen.is_of_a_trait {
            self.claim_method(name, owner.clone(), Before::Inherent);
        }
        Ok(())
    }
}
