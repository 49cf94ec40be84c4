//! What a path in an expression stands for.

use std::rc::Rc;

use proc_macro2::Span;
use quote::{ToTokens, quote};
use syn::{Expr, ExprPath, Ident, Path, Type};

use super::data::{Compound, Data};
use super::guesses::site;
use super::impls::Through;
use super::inference::{Sort, Ty};
use super::machine::{Context, Eval, Interpreter, Role, Variable, refuse};
use super::place::MUTABLE_REFERENCE;
use super::variants::variant;
use crate::library::{EntryId, EntryKind, Namespace, Origin, Resolved, Syntax, name_of};

/// A path that is no variable.
pub enum Named {
    /// An item of the module, or of our own text.
    Item(EntryId),
    /// An item of this type.
    OfType(Ty, Through),
    /// An item of a trait, whose type the arguments show.
    OfTrait(Resolved),
    /// Something else, by its path after all renames.
    Outside(Vec<String>),
}

/// The traits whose functions may be called by a path, as in `Into::into`.
const TRAITS: [&str; 11] =
    ["Add", "Clone", "Default", "Div", "Float", "From", "Into", "Mul", "Neg", "Real", "Sub"];

/// Whether it is written as a constant is.
pub fn is_shouted(name: &str) -> bool {
    name.contains(char::is_uppercase) && !name.contains(char::is_lowercase)
}

pub fn last_name(path: &Path) -> &Ident {
    &path.segments[path.segments.len() - 1].ident
}

impl<'a> Interpreter<'a> {
    /// What the first `len` segments of `path` name, among items.
    pub fn meaning(&self, path: &'a Path, len: usize, space: Namespace) -> Resolved {
        let resolve = || {
            let names = path.segments.iter().take(len).map(|segment| name_of(&segment.ident));
            let names = Vec::from_iter(
                path.leading_colon.map(|_| "::".to_owned()).into_iter().chain(names),
            );
            self.library.resolve(self.activation.context.module, &names, space)
        };
        let key = (site(path), 2 * len + usize::from(space == Namespace::Values));
        self.setting.paths.borrow_mut().entry(key).or_insert_with(resolve).clone()
    }

    pub fn named(&mut self, path: &'a ExprPath) -> Eval<Named> {
        let (whole, len) = (&path.path, path.path.segments.len());
        if let Some(qualified) = &path.qself {
            let through = match qualified.position {
                0 => Through::Any,
                len => Through::Trait(self.meaning(whole, len, Namespace::Types)),
            };
            return Ok(Named::OfType(self.resolve(&qualified.ty)?, through));
        }
        if len > 1 {
            match (
                self.resolve_path(whole, len - 1)?,
                self.meaning(whole, len - 1, Namespace::Types),
            ) {
                (Ty::Foreign, Resolved::Entry(id)) => match self.library.entries[id].kind {
                    EntryKind::Trait => return Ok(Named::OfTrait(Resolved::Entry(id))),
                    EntryKind::Opaque(what) => return refuse_item(last_name(whole).span(), what),
                    _ => {}
                },
                (Ty::Foreign, Resolved::Outside(of)) if TRAITS.contains(&&*of[of.len() - 1]) => {
                    return Ok(Named::OfTrait(Resolved::Outside(of)));
                }
                (Ty::Foreign, _) => {}
                (owner, _) => return Ok(Named::OfType(owner, Through::Any)),
            }
        }
        Ok(match self.meaning(whole, len, Namespace::Values) {
            Resolved::Entry(id) => Named::Item(id),
            Resolved::Outside(outside) => {
                self.our_item(&outside).map_or(Named::Outside(outside), Named::Item)
            }
            Resolved::Module(_) => Named::Outside(vec![name_of(last_name(whole))]),
        })
    }

    /// Our own text uses core's closed forms and the algebra's functions, through re-exports.
    fn our_item(&self, outside: &[String]) -> Option<EntryId> {
        let name = outside.last().filter(|_| self.origin() == Origin::Methods)?;
        let find = |origin, kind| self.library.find(origin, name, &kind);
        find(Origin::Declaration, EntryKind::Function)
            .or_else(|| find(Origin::ClosedForms, EntryKind::Function))
            .or_else(|| find(Origin::ClosedForms, EntryKind::Constant))
    }

    /// The place of the variable that `path` names.
    pub fn variable(&mut self, path: &'a Path) -> Option<usize> {
        let ident = path.get_ident()?;
        let (name, variables) = (name_of(ident), &self.activation.variables);
        let place = variables.iter().rposition(|variable| *variable.name == name)?;
        if let Some(declared) = variables[place].ident {
            self.claim_variable(declared, ident);
        }
        Some(place)
    }

    /// The value of a variable, or of a block's constant.
    pub fn value_of(&mut self, place: usize, span: Span) -> Eval<Data<'a>> {
        let variables = &self.activation.variables;
        let Role::Constant(constant, sees) = variables[place].role else {
            return self.forced(variables[place].value.clone(), span);
        };
        let (context, variables) = (self.activation.context.clone(), variables[..sees].to_vec());
        self.constant((&constant.ty, &constant.expr), context, variables, span)
    }

    pub fn path(&mut self, path: &'a ExprPath) -> Eval<Data<'a>> {
        let name = last_name(&path.path);
        if let Some(place) = path.qself.is_none().then(|| self.variable(&path.path)).flatten() {
            return match self.activation.variables[place].role {
                Role::Borrowed => refuse(name.span(), MUTABLE_REFERENCE),
                _ => self.value_of(place, name.span()),
            };
        }
        if let Some(generic) = path.path.get_ident().and_then(|name| self.generic(name)) {
            return match self.inference.known(&generic) {
                Ty::Length(len) => {
                    Ok(Data::Integer(len as i128, self.inference.fresh(Sort::Integer)))
                }
                Ty::Record(..) => Ok(Data::Function(path, self.activation.context.clone())),
                _ => refuse(
                    name.span(),
                    format!(
                        "the macro cannot see the value of `{name}`; give it in the call, as in `f::<3>(..)`"
                    ),
                ),
            };
        }
        if let Some(blade) = path.path.get_ident().and_then(|name| self.blade(name)) {
            return Ok(blade);
        }
        let (word, function) =
            (name_of(name), Data::Function(path, self.activation.context.clone()));
        match self.named(path)? {
            Named::Item(id) => self.item(id, function, name.span()),
            Named::OfType(owner, through) => {
                if let Some(variant) = self.variant_named(&owner, name) {
                    return Ok(variant);
                }
                if let Some((id, context)) = self.associated_constant(&owner, name, through)? {
                    return self.constant_item(id, context, name.span());
                }
                match self.inference.known(&owner) {
                    Ty::Maybe(_) if word == "None" => self.claimed_none(&path.path, &owner),
                    _ if !is_shouted(&word) => Ok(function),
                    Ty::Element(id, scalar) => self.element_constant(id, &scalar, name),
                    Ty::Integer(of) => self.integer_constant(of, path),
                    Ty::Float(_) | Ty::Variable(_) => self.float_limit(&owner, path),
                    _ => refuse(name.span(), unseen_value(name)),
                }
            }
            Named::Outside(outside) => match outside[outside.len() - 1].as_str() {
                "None" => self.claimed_none(&path.path, &Ty::Foreign),
                name if is_shouted(name) => self.outside_constant(path, &outside),
                "Some" => Ok(function),
                last if last.starts_with(char::is_uppercase) && self.is_users_rust() => refuse(
                    name.span(),
                    format!(
                        "the macro cannot see `{name}`; declare its enum or struct inside the \
                         `#[fuse]` module, or in one that `with` names"
                    ),
                ),
                _ if outside.len() > 1 || !self.is_users() => Ok(function),
                _ if self.is_users_rust() => {
                    refuse(name.span(), format!("`{name}` is not a parameter or a `let`"))
                }
                _ => refuse(
                    name.span(),
                    format!("`{name}` is not a parameter, a `let` or a blade of this algebra"),
                ),
            },
            Named::OfTrait(_) => Ok(function),
        }
    }

    pub fn claimed_none(&mut self, path: &Path, ty: &Ty) -> Eval<Data<'a>> {
        if let Some(name) = path.get_ident() {
            self.claim_constant(&quote!(::core::option::Option::<()>::is_none(&#name)), path);
        }
        let none = self.none();
        self.coerce(none, ty, last_name(path).span())
    }

    /// The value of an item. That of a function is `function`.
    fn item(&mut self, id: EntryId, function: Data<'a>, span: Span) -> Eval<Data<'a>> {
        match self.library.entries[id].kind {
            EntryKind::Constant => self.constant_item(id, self.setting.context_of(id), span),
            EntryKind::Struct if matches!(self.record_syntax(id)?.fields, syn::Fields::Unit) => {
                self.compound(Compound::Record(Ty::Record(id, Rc::new([]))), Vec::new(), span)
            }
            EntryKind::Variant(place) => {
                Ok(variant(self.library.entries[id].owner.unwrap_or(id), place))
            }
            EntryKind::Opaque(what) => refuse_item(span, what),
            _ => Ok(function),
        }
    }

    pub fn constant_item(&mut self, id: EntryId, context: Context, span: Span) -> Eval<Data<'a>> {
        self.check_neighbour(id, span)?;
        match self.library.syntax(id)? {
            Syntax::Constant(ty, value) => {
                self.constant((ty, value), Rc::new(context), Vec::new(), span)
            }
            _ => refuse(span, "this must be a constant"),
        }
    }

    fn constant(
        &mut self,
        (ty, value): (&'a Type, &'a Expr),
        context: Rc<Context>,
        variables: Vec<Variable<'a>>,
        span: Span,
    ) -> Eval<Data<'a>> {
        if let Some(known) = self.constants.get(&site(value)) {
            return Ok(known.clone());
        }
        let is_generic = !context.generics.is_empty();
        let data = self.elsewhere(context, variables, |this| {
            let (data, ty) = (this.expression(value)?, this.resolve(ty)?);
            this.coerce(data, &ty, span)
        })?;
        if !is_generic {
            self.constants.insert(site(value), data.clone());
        }
        Ok(data)
    }

    /// The constant that a lone name is, if the macro can see one.
    pub fn visible_constant(&mut self, name: &Ident) -> Option<Eval<Data<'a>>> {
        let (word, module) = (name_of(name), self.activation.context.module);
        if let Some(place) = self.activation.variables.iter().rposition(|x| *x.name == word) {
            let is_constant = matches!(self.activation.variables[place].role, Role::Constant(..));
            return is_constant.then(|| self.value_of(place, name.span()));
        }
        let is_constant = |&id: &EntryId| {
            matches!(self.library.entries[id].kind, EntryKind::Constant | EntryKind::Variant(_))
        };
        // Most names are variables, and this spares them the search.
        if !word.starts_with(char::is_uppercase)
            && !self.library.named(&word).iter().any(is_constant)
        {
            return None;
        }
        match self.library.resolve(module, &[word], Namespace::Values) {
            Resolved::Entry(id) if is_constant(&id) => {
                Some(self.item(id, Data::nothing(), name.span()))
            }
            _ => None,
        }
    }

    /// The length that a generic argument is, if it names a constant.
    pub fn length_named_by(&mut self, ty: &Type) -> Option<Eval<usize>> {
        let Type::Path(syn::TypePath { qself: None, path, .. }) = ty else { return None };
        let name = path.get_ident().filter(|name| self.generic(name).is_none())?;
        let value = self.visible_constant(name)?;
        Some(value.and_then(|value| self.as_length(value, name.span())))
    }

    /// Claims that the trait in the first `len` segments of `path` is the standard one of its name.
    pub fn claim_trait(&mut self, path: &Path, len: usize, name: &str) {
        if !self.is_users_rust() {
            return;
        }
        let (written, span) =
            (super::types::bare_path(path, len), path.segments[len - 1].ident.span());
        let (ours, int) = (Ident::new(name, Span::call_site()), quote!(::core::primitive::i32));
        let (module, function, arguments) = match name {
            "Float" | "Real" => {
                return self.claim_bound(&written, &quote!(__rt::Float));
            }
            "Clone" => (quote!(clone), "clone".to_owned(), quote!()),
            "Default" => (quote!(default), "default".to_owned(), quote!()),
            "PartialEq" => (quote!(cmp), "eq".to_owned(), quote!()),
            "From" | "Into" => (quote!(convert), name.to_lowercase(), quote!(<#int>)),
            _ => (quote!(ops), name.to_lowercase().replace("assign", "_assign"), quote!()),
        };
        let function = Ident::new(&function, Span::call_site());
        let of = |path: &dyn ToTokens| quote!(<#int as #path #arguments>::#function);
        self.claim_function(&of(&written), &of(&quote!(::core::#module::#ours)), span);
    }
}

pub fn unseen_value(name: &Ident) -> String {
    format!(
        "the macro cannot see the value of `{name}`; write the number, declare the `const` inside \
         the function or its `#[fuse]` module, or pass it as a parameter"
    )
}

fn refuse_item<T>(span: Span, what: &str) -> Eval<T> {
    refuse(span, format!("a fused function cannot use {what}"))
}
