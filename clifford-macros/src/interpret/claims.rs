//! What the macro has assumed of names that it cannot see, as code that compiles only if it holds.
//!
//! Each claim stands in the module of its text. There `__rt` is the run-time support, and `__algebra`
//! the module that the attribute names.

use std::collections::BTreeMap;

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{Ident, Path};

use super::guesses::{Site, site};
use super::inference::{Precision, Sort, Ty};
use super::machine::Interpreter;
use crate::library::{EntryId, ModuleId, Origin};

/// The claims of each module, by a key under which they are the same.
pub type Confirmations = BTreeMap<(ModuleId, String), TokenStream>;

/// The last way of taking `self` that Rust tries before it comes to the method that was fused. A
/// trait with a method of that name there, or earlier, would be called in its place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Before {
    Value,
    Reference,
    /// All of them: it is a method of slices.
    Unique,
    /// It takes a value, so only a call through a reference can go astray.
    Dereference,
    /// It is of a trait in the user's module, and any inherent method comes first.
    Inherent,
    /// The same, for a call by a path.
    InherentPath,
}

#[derive(Default)]
pub struct Claims<'a> {
    confirmed: Confirmations,
    /// Each variable, and the names that were taken to mean it.
    variables: BTreeMap<Site, (ModuleId, &'a Ident, BTreeMap<Site, &'a Ident>)>,
    /// These wait for the end, when the types of their receivers are known.
    methods: BTreeMap<(ModuleId, String), (Ident, Ty, Before)>,
    /// The user's structs that are made, none of which may do anything when it is dropped.
    records: BTreeMap<(ModuleId, EntryId), (Ty, Span)>,
    /// Whether the user's text has a reference anywhere.
    pub has_references: bool,
    /// Whether it has a `*`, which must then be that of a reference.
    pub has_stars: bool,
}

/// The span of generated code, at the place of `span`.
fn at(span: Span) -> Span {
    span.resolved_at(Span::call_site())
}

pub fn last_span(path: &Path) -> Span {
    path.segments.last().map_or_else(Span::call_site, |last| last.ident.span())
}

impl<'a> Interpreter<'a> {
    fn claim(&mut self, check: impl FnOnce() -> TokenStream) {
        if self.is_users_rust() {
            let (module, check) = (self.activation.context.module, check());
            self.claims.confirmed.entry((module, check.to_string())).or_insert(check);
        }
    }

    /// `declared` is a variable and no constant, and `used` is that variable even under hygiene.
    pub fn claim_variable(&mut self, declared: &'a Ident, used: &'a Ident) {
        if self.is_users_rust() {
            let new = || (self.activation.context.module, declared, BTreeMap::new());
            self.claims
                .variables
                .entry(site(declared))
                .or_insert_with(new)
                .2
                .insert(site(used), used);
        }
    }

    /// The type `written`, with these generic `arguments`, is `ours`.
    pub fn claim_type(&mut self, written: &Path, arguments: &TokenStream, ours: &TokenStream) {
        self.claim(|| {
            quote_spanned! {at(last_span(written))=>
                let _: ::core::marker::PhantomData<#ours #arguments> =
                    ::core::marker::PhantomData::<#written #arguments>;
            }
        });
    }

    /// The two paths name one function.
    pub fn claim_function(&mut self, written: &TokenStream, ours: &TokenStream, span: Span) {
        self.claim(|| quote_spanned!(at(span)=> let _ = __same(#ours, #written);));
    }

    /// The bound `written` is, or needs, `ours`.
    pub fn claim_bound(&mut self, written: &Path, ours: &TokenStream) {
        self.claim(|| {
            quote_spanned! {at(last_span(written))=>
                fn __needs<__X: #ours>() {}
                fn __has<__X: #written>() { __needs::<__X>() }
            }
        });
    }

    /// The constant expression `holds` is true.
    pub fn claim_constant(&mut self, holds: &TokenStream, written: &Path) {
        self.claim(|| {
            let name = &written.segments[written.segments.len() - 1].ident;
            let message = format!(
                "this `{name}` is not the standard library's; declare it inside the function or \
                 its `#[fuse]` module"
            );
            quote_spanned!(at(name.span())=> const _: () = ::core::assert!(#holds, #message);)
        });
    }

    /// A call of the method `name` on a `receiver` goes nowhere else.
    pub fn claim_method(&mut self, name: &Ident, receiver: Ty, before: Before) {
        if self.is_users_rust() {
            let key = format!(
                "{name} {before:?} {:?}",
                self.spelled_receiver(&receiver, 0).map(|x| x.to_string())
            );
            let key = (self.activation.context.module, key);
            self.claims.methods.entry(key).or_insert((name.clone(), receiver, before));
        }
    }

    /// The same for an iterator, whose type the macro does not follow. That finds a blanket `impl`.
    pub fn claim_iterator_method(&mut self, name: &Ident, before: Before) {
        self.claim(|| probe(name, &quote!(::core::iter::Empty<()>), before));
    }

    /// The same for `contains` on this `range` of `item`s.
    pub fn claim_range_method(&mut self, name: &Ident, range: &syn::ExprRange, item: &Ty) {
        let is_closed = matches!(range.limits, syn::RangeLimits::Closed(_));
        let of = match (range.start.is_some(), range.end.is_some(), is_closed) {
            (true, true, false) => quote!(Range),
            (true, true, true) => quote!(RangeInclusive),
            (true, false, _) => quote!(RangeFrom),
            (false, _, false) => quote!(RangeTo),
            (false, _, true) => quote!(RangeToInclusive),
        };
        if let Some(item) = self.spelled(item, self.activation.context.module) {
            self.claim(|| probe(name, &quote!(::core::ops::#of<#item>), Before::Value));
        }
    }

    pub fn claim_no_drop(&mut self, record: &Ty, span: Span) {
        if let (&Ty::Record(id, _), true) = (record, self.is_users_rust())
            && self.library.origin(id) == Origin::Attribute
        {
            let key = (self.activation.context.module, id);
            self.claims.records.entry(key).or_insert((record.clone(), span));
        }
    }

    pub fn confirmations(&mut self) -> Confirmations {
        let Claims { mut confirmed, variables, methods, records, has_references, has_stars } =
            std::mem::take(&mut self.claims);
        for (site, (module, declared, uses)) in variables {
            let (uses, key) = (uses.values(), format!("{declared} {site:020} {:?}", uses.keys()));
            let is_snake_case = !declared.to_string().contains(char::is_uppercase);
            let allow = (!is_snake_case).then(|| quote!(#[allow(non_snake_case)]));
            confirmed
                .insert((module, key), quote!(#allow let #declared @ _ = (); #(let () = #uses;)*));
        }
        for ((module, key), (name, receiver, before)) in methods {
            if let Some(receiver) = self.spelled_receiver(&receiver, module)
                && (has_references || before != Before::Dereference)
            {
                confirmed.insert((module, key), probe(&name, &receiver, before));
            }
        }
        for ((module, id), (record, span)) in records {
            let Some(record) = self.spelled(&record, module) else { continue };
            let message = "a fused function cannot run `drop`; use a type that has none";
            let claim = quote_spanned!(at(span)=> const _: () = ::core::assert!(!::core::mem::needs_drop::<#record>(), #message););
            confirmed.insert((module, format!("drop {id}")), claim);
            let has_no_deref = quote_spanned! {at(span)=>
                trait HasNoDeref<__A> { fn holds() {} }
                impl<__X> HasNoDeref<()> for __X {}
                impl<__X: ::core::ops::Deref> HasNoDeref<[(); 0]> for __X {}
                <#record as HasNoDeref<_>>::holds();
            };
            confirmed.extend(has_stars.then(|| ((module, format!("deref {id}")), has_no_deref)));
        }
        confirmed
    }

    /// The type as `module` can write it, if there is a way. A generic scalar is taken to be `f32`.
    pub fn spelled(&self, ty: &Ty, module: ModuleId) -> Option<TokenStream> {
        let known = self.inference.known(ty);
        let parts = known.parts().iter().map(|part| self.spelled(part, module));
        let parts: Vec<TokenStream> = parts.collect::<Option<_>>()?;
        let word = |name: &str| Ident::new_raw(name, Span::call_site());
        Some(match known {
            Ty::Variable(_) => match self.inference.sort(ty) {
                Sort::Integer => quote!(::core::primitive::i32),
                _ => return self.spelled(&Ty::Float(self.own), module),
            },
            Ty::Integer(name) => {
                let name = word(name);
                quote!(::core::primitive::#name)
            }
            Ty::Float(Precision::Double) => quote!(::core::primitive::f64),
            Ty::Float(_) => quote!(::core::primitive::f32),
            Ty::Truth => quote!(::core::primitive::bool),
            Ty::Element(id, _) => {
                let name = &self.model.types[id].name;
                quote!(__algebra::#name<#(#parts)*>)
            }
            Ty::Array(_) => quote!([#(#parts);*]),
            Ty::Length(len) => len.into_token_stream(),
            Ty::Tuple(_) => quote!((#(#parts,)*)),
            Ty::Maybe(_) => quote!(::core::option::Option<#(#parts)*>),
            Ty::Record(id, _) => {
                let (library, entry) = (self.library, &self.library.entries[id]);
                let name = word(&entry.name);
                if library.origin(id) != Origin::Attribute {
                    return Some(quote!(__algebra::#name<#(#parts),*>));
                }
                let path = self.path_of(id, module)?;
                quote!(#path<#(#parts),*>)
            }
            Ty::Foreign => return None,
        })
    }

    /// The same, but a slice is a reference to one.
    fn spelled_receiver(&self, ty: &Ty, module: ModuleId) -> Option<TokenStream> {
        match self.inference.known(ty).parts() {
            [item, Ty::Foreign] if matches!(self.inference.known(ty), Ty::Array(_)) => {
                self.spelled(item, module).map(|item| quote!(&'static [#item]))
            }
            _ => self.spelled(ty, module),
        }
    }

    /// The path by which `module` can name an item of the user's.
    pub fn path_of(&self, id: EntryId, module: ModuleId) -> Option<TokenStream> {
        let (library, entry) = (self.library, &self.library.entries[id]);
        let word = |name: &str| Ident::new_raw(name, Span::call_site());
        let down = Vec::from_iter(library.outwards(entry.module));
        let down = down.iter().rev().skip(1).map(|&id| word(&library.modules[id].name));
        let (root, name) = (
            self.setting.neighbours.path(library, library.root(entry.module), module)?,
            word(&entry.name),
        );
        library.is_visible(id, module).then(|| quote!(#root::#(#down::)* #name))
    }

    /// The path `Owner::name` is of a trait, and no `impl` of the user's elsewhere has that name too.
    pub fn claim_no_inherent(&mut self, owner: &Ty, name: &Ident) {
        let is_users_type = match self.inference.known(owner) {
            Ty::Record(id, _) => self.library.origin(id) == Origin::Attribute,
            Ty::Element(..) => self.model.method_files.is_empty(),
            _ => false,
        };
        if is_users_type || name != "from" && name != "default" {
            self.claim_method(name, owner.clone(), Before::InherentPath);
        }
    }
}

/// Offers a method of this name in the place `before`. Any other there, or earlier, is an error.
fn probe(name: &Ident, receiver: &TokenStream, before: Before) -> TokenStream {
    let is_closed = matches!(before, Before::Inherent | Before::InherentPath);
    let of = if is_closed { quote!(<Receiver as Named>::Type) } else { receiver.clone() };
    let (this, parameter) = match before {
        Before::Value => (quote!(self), quote!(value: #of)),
        Before::Reference => (quote!(&self), quote!(value: #of)),
        Before::Dereference => (quote!(&self), quote!(value: &#of)),
        Before::Unique | Before::Inherent => (quote!(&mut self), quote!(mut value: #of)),
        Before::InherentPath => (quote!(), quote!()),
    };
    let span = at(name.span());
    let call = match before {
        Before::InherentPath => quote_spanned!(span=> <#of>::#name()),
        _ => quote_spanned!(span=> value.#name()),
    };
    let offer = quote_spanned! {span=>
        enum NoOtherOfThisName {}
        trait TheOneThatWasFused: ::core::marker::Sized {
            fn #name(#this) -> NoOtherOfThisName { loop {} }
        }
        impl TheOneThatWasFused for #of {}
        fn __call(#parameter) -> NoOtherOfThisName { #call }
    };
    if !is_closed {
        return offer;
    }
    // A module of its own has none of the user's traits, but cannot name the type either.
    quote! {
        mod __closed {
            #![no_implicit_prelude]
            pub(super) enum Receiver {}
            pub(super) trait Named { type Type; }
            #offer
        }
        impl __closed::Named for __closed::Receiver { type Type = #receiver; }
    }
}
