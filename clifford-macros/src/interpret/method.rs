//! Method calls: first those of `impl`s, and then those that the language has built in.

use std::rc::Rc;

use proc_macro2::Span;
use syn::{ExprMethodCall, Ident};

use super::claims::Before;
use super::coercion::unseen_impl;
use super::data::{Compound, Data, Pending};
use super::impls::Through;
use super::inference::Ty;
use super::inline::changes_its_receiver;
use super::machine::{Eval, Interpreter, refuse};
use super::place::Place;
use crate::library::{Origin, Syntax, name_of};

pub struct Receiver<'a> {
    pub value: Data<'a>,
    /// Where it is, for a method that changes it.
    pub place: Option<Place<'a>>,
    /// Whether the call is written as `Type::name(value)`, where an inherent method always wins.
    pub is_by_path: bool,
}

impl<'a> Interpreter<'a> {
    pub fn method_expression(&mut self, call: &'a ExprMethodCall) -> Eval<Data<'a>> {
        let (name, span) = (&call.method, call.method.span());
        if let Some(contains) = self.range_contains(call)? {
            return Ok(contains);
        }
        let place = self.place(&call.receiver)?;
        let value = match &place {
            Some(place) => self.read(place)?,
            None => self.expression(&call.receiver)?,
        };
        let mut value = self.forced(value, span)?;
        if let Some(translated) = self.dialect_method(&value, name)? {
            return Ok(translated);
        }
        let mut arguments = self.arguments(&call.args)?;
        let generics =
            call.turbofish.as_ref().map_or(Ok(Vec::new()), |list| self.turbofish(list))?;
        let owner = self.type_of(&value);
        arguments.insert(0, value.clone());
        let Some(chosen) = self.choose(&owner, name, Through::Any, &arguments)? else {
            arguments.remove(0);
            return self.built_in_method(
                &Receiver { value, place, is_by_path: false },
                name,
                &generics,
                arguments,
            );
        };
        self.claim_chosen(&chosen, &owner, name)?;
        if let (Syntax::Function(function), Some(place)) =
            (self.library.syntax(chosen.item)?, place)
            && changes_its_receiver(function)
        {
            value = Data::Lent(Rc::new((place, value)));
        }
        arguments[0] = value;
        self.inline(chosen.item, chosen.context, name, &generics, arguments)
    }

    pub fn built_in_method(
        &mut self,
        receiver: &Receiver<'a>,
        name: &Ident,
        generics: &[Ty],
        arguments: Vec<Data<'a>>,
    ) -> Eval<Data<'a>> {
        let (word, span, value) = (name_of(name), name.span(), &receiver.value);
        let owner = self.type_of(value);
        let by_value = Some(Before::Dereference);
        let of_integers = match &*word {
            "min" | "max" | "clamp" => None,
            "cmp" | "partial_cmp" => Some(Before::Value),
            _ => by_value,
        };
        let (found, before) = match (value, &*word, &arguments[..]) {
            (_, "clone", []) => {
                self.claim_no_inherent_method(&owner, name);
                (Some(self.cloned(value.clone(), span)?), Some(Before::Value))
            }
            (_, "into", []) => {
                self.claim_no_inherent_method(&owner, name);
                (Some(self.pending(Pending::Into(value.clone()))), None)
            }
            (_, "add" | "sub" | "mul" | "div", [other]) if !self.is_users_rust() => {
                (Some(self.operator(name, value.clone(), other.clone())?), None)
            }
            (_, "neg", []) if !self.is_users_rust() => {
                (Some(self.negated(value.clone(), span)?), None)
            }
            (Data::Number(..), "total_cmp", [other]) if self.is_users_rust() => {
                (Some(self.total_order([value, other], span)?), Some(Before::Value))
            }
            (Data::Number(..), "partial_cmp", [other]) if self.is_users_rust() => {
                let order = self.call_standard_text(name, [value.clone(), other.clone()])?;
                (Some(order), Some(Before::Value))
            }
            (Data::Integer(_, ty) | Data::Whole(_, ty), ..) if self.lacks_by_sign(ty, name) => {
                (None, None)
            }
            (Data::Integer(value, ty), ..) if self.origin() != Origin::Declaration => {
                (self.integer_method(*value, ty, name, &arguments)?, of_integers)
            }
            (Data::Whole(..), ..) => (self.whole_method(value, name, &arguments)?, of_integers),
            (Data::Sequence(all), ..) if all.of_slice.is_some() => {
                (self.slice_method(all, name, &arguments)?, by_value)
            }
            (Data::Sequence(all), ..) => {
                (self.sequence_method((**all).clone(), receiver, name, generics, &arguments)?, None)
            }
            (Data::Number(..), "to_bits", []) if self.is_users_rust() => {
                (Some(self.reinterpreted(value.clone(), &owner, true, span)?), by_value)
            }
            (Data::Number(..), ..) if self.origin() != Origin::Declaration => {
                match self.float_method(value, name, &arguments)? {
                    None if !self.is_users_rust() => {
                        (self.algebra_method(value, name, arguments)?, None)
                    }
                    found => (found, by_value),
                }
            }
            (Data::Integer(..) | Data::Number(..) | Data::Element(_), ..) => {
                (self.algebra_method(value, name, arguments)?, Some(Before::Value))
            }
            (&Data::Truth(truth), ..) => (self.truth_method(truth, name, arguments)?, by_value),
            (Data::Maybe(..), ..) => {
                let is_by_reference = matches!(&*word, "is_some" | "is_none" | "as_ref");
                let before = if is_by_reference { Some(Before::Value) } else { by_value };
                (self.option_method(value, name, &arguments)?, before)
            }
            (Data::Compound(Compound::Array, items), ..) => {
                let before = match &*word {
                    "map" => by_value,
                    "into_iter" => None,
                    _ => Some(Before::Unique),
                };
                (self.array_method(items, name, arguments)?, before)
            }
            (Data::Compound(Compound::Iterator, items), ..) => {
                (self.iterator_method(items, receiver, name, generics, arguments)?, None)
            }
            _ => (None, None),
        };
        let Some(found) = found else { return unknown_method(name, value.sort()) };
        self.claims.has_references |= self.is_users_rust()
            && (matches!(
                &*word,
                "iter"
                    | "as_ref"
                    | "filter"
                    | "map"
                    | "get"
                    | "first"
                    | "last"
                    | "windows"
                    | "chunks_exact"
                    | "find"
            ));
        if word == "len" && owner == Ty::Foreign {
            self.claim_iterator_method(name, Before::Value);
        }
        if let Some(before) = before.filter(|_| !receiver.is_by_path) {
            self.claim_method(name, owner, before);
        }
        Ok(found)
    }

    fn claim_no_inherent_method(&mut self, owner: &Ty, name: &Ident) {
        if matches!(owner, Ty::Record(id, _) if self.library.origin(*id) == Origin::Attribute) {
            self.claim_method(name, owner.clone(), Before::Inherent);
        }
    }

    /// `value.clone()`. Only a struct of the user's can have its own idea of that.
    pub fn cloned(&mut self, value: Data<'a>, span: Span) -> Eval<Data<'a>> {
        match &value {
            Data::Compound(Compound::Record(ty @ Ty::Record(record, _)), _)
                if self.library.origin(*record) == Origin::Attribute
                    && !self.derives(*record, "Clone")? =>
            {
                let (name, arguments) = (Ident::new("clone", span), [value.clone()]);
                let found =
                    self.call_associated(ty, &name, Through::Standard("Clone"), &arguments)?;
                found.map_or_else(|| unseen_impl("Clone", span), Ok)
            }
            Data::Compound(of, parts)
                if !matches!(parts.first(), Some(Data::Number(..)))
                    || !matches!(of, Compound::Array) =>
            {
                let parts = parts.iter().map(|part| self.cloned(part.clone(), span));
                Ok(Data::Compound(of.clone(), parts.collect::<Eval<_>>()?))
            }
            Data::Maybe(is_some, inner) => {
                Ok(Data::Maybe(*is_some, Rc::new(self.cloned((**inner).clone(), span)?)))
            }
            _ => Ok(value),
        }
    }
}

pub fn unknown_method<T>(name: &Ident, sort: &str) -> Eval<T> {
    let advice = match &*name.to_string() {
        "iter_mut" | "for_each" => "write a `for` over the indices",
        "collect" | "to_vec" => "use the iterator as it is, or fill an array",
        "swap" => "write `(a[i], a[j]) = (a[j], a[i])`",
        "try_from" | "try_into" => "compare the number, and then cast it with `as`",
        name if name.ends_with("e_bytes") => "write it with shifts and casts",
        _ => {
            "write it with what docs/fused.md and docs/own-data.md list, or call it outside and pass in its result"
        }
    };
    refuse(name.span(), format!("a fused function cannot call `{name}` on {sort}; {advice}"))
}
