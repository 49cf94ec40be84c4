//! The methods of arrays, iterators, `Option` and `bool`.
//!
//! An iterator is the list of its items. Its closures can change nothing, so when they run is no matter.

use std::rc::Rc;

use proc_macro2::Span;
use syn::Ident;

use super::claims::Before;
use super::coercion::unseen_impl;
use super::data::{Compound, Data, Pending};
use super::inference::{Sort, Ty};
use super::machine::{Eval, Interpreter, exactly};
use super::merge::unusable;
use super::method::Receiver;
use super::sequence::REDUCTIONS;
use crate::library::Origin;
use crate::simplify::Condition;

impl<'a> Interpreter<'a> {
    pub fn array_method(
        &mut self,
        items: &Rc<[Data<'a>]>,
        name: &Ident,
        arguments: Vec<Data<'a>>,
    ) -> Eval<Option<Data<'a>>> {
        let span = name.span();
        Ok(Some(match (&*name.to_string(), &arguments[..]) {
            ("iter" | "into_iter", []) => Data::iterator(items.clone()),
            ("len", []) => Data::index(items.len()),
            ("as_flattened", []) => {
                let rows: Vec<_> =
                    items.iter().map(|row| self.items(row.clone(), span)).collect::<Eval<_>>()?;
                Data::array(rows.concat().into())
            }
            ("map", [function]) => {
                let mapped = self.mapped(items, function, span)?;
                self.array(mapped, span)?
            }
            ("as_slice", []) => Data::array(items.clone()),
            _ if self.is_rust() => {
                let slice = self.as_slice(items, span)?;
                return self.slice_method(&slice, name, &arguments);
            }
            _ => return Ok(None),
        }))
    }

    fn mapped(
        &mut self,
        items: &[Data<'a>],
        function: &Data<'a>,
        span: Span,
    ) -> Eval<Vec<Data<'a>>> {
        items.iter().map(|item| self.apply(function, vec![item.clone()], span)).collect()
    }

    pub fn iterator_method(
        &mut self,
        items: &Rc<[Data<'a>]>,
        receiver: &Receiver<'a>,
        name: &Ident,
        generics: &[Ty],
        arguments: Vec<Data<'a>>,
    ) -> Eval<Option<Data<'a>>> {
        let (word, span, mut each) = (name.to_string(), name.span(), items.iter().cloned());
        self.spend(items.len())?;
        let is_listed = |x: &Data<'a>| !matches!(x, Data::Whole(..) | Data::Sequence(_));
        let needs_a_loop = matches!(&*word, "filter" | "filter_map" | "find" | "position")
            || REDUCTIONS.contains(&&*word)
            || !matches!(&*word, "fold" | "chain") && !arguments.iter().all(is_listed);
        if needs_a_loop && self.is_rust() {
            let all = self.sequence(Data::iterator(items.clone()), span)?;
            return self.sequence_method(all, receiver, name, generics, &arguments);
        }
        let mut count = |count: &Data<'a>| {
            self.agree(count, &Data::index(0));
            self.whole(count.clone(), span).map(|count| usize::try_from(count).unwrap_or(0))
        };
        let list: Rc<[Data<'a>]> = match (&*word, &arguments[..]) {
            ("into_iter" | "copied", []) => items.clone(),
            ("rev", []) => each.rev().collect(),
            ("skip", [skipped]) => each.skip(count(skipped)?).collect(),
            ("take", [taken]) => each.take(count(taken)?).collect(),
            ("step_by", [step]) => match count(step)? {
                0 => return self.panics(span, "the step must not be 0"),
                step => each.step_by(step).collect(),
            },
            ("cloned", []) => each.map(|item| self.cloned(item, span)).collect::<Eval<_>>()?,
            ("enumerate", []) => {
                each.enumerate().map(|(i, x)| Data::tuple([Data::index(i), x])).collect()
            }
            ("zip", [other]) => {
                let others = self.items(other.clone(), span)?;
                each.zip(others.iter().cloned()).map(|(a, b)| Data::tuple([a, b])).collect()
            }
            ("chain", [other]) => {
                each.chain(self.items(other.clone(), span)?.iter().cloned()).collect()
            }
            ("map", [function]) => self.mapped(items, function, span)?.into(),
            ("len" | "count", []) => return Ok(Some(Data::index(items.len()))),
            ("fold", [start, function]) => {
                let step = |all: Data<'a>, item| {
                    let next = self.apply(function, vec![all.clone(), item], span)?;
                    self.agree(&all, &next);
                    Ok(next)
                };
                return each.try_fold(start.clone(), step).map(Some);
            }
            ("sum" | "product", []) => {
                return self.total(items, word == "product", generics, span).map(Some);
            }
            ("next", []) | ("all" | "any", [_]) => {
                return self.advance(items, receiver, name, &arguments).map(Some);
            }
            _ => return Ok(None),
        };
        Ok(Some(Data::iterator(list)))
    }

    /// The methods that take `&mut self`, and leave the iterator with the items that they did not use.
    fn advance(
        &mut self,
        items: &[Data<'a>],
        receiver: &Receiver<'a>,
        name: &Ident,
        arguments: &[Data<'a>],
    ) -> Eval<Data<'a>> {
        let (span, is_any) = (name.span(), name == "any");
        self.claim_iterator_method(name, Before::Reference);
        let (value, rest) = match arguments.first() {
            None => {
                let first = items.first().cloned().map_or_else(|| self.none(), Data::some);
                (first, Data::iterator(items.iter().skip(1).cloned().collect()))
            }
            Some(test) => {
                let settled = |_: &mut Self| Ok(Data::Truth(Condition::Known(is_any)));
                let found = items.iter().try_fold(
                    Data::Truth(Condition::Known(!is_any)),
                    |so_far, item| {
                        let (so_far, next) = (self.truth(so_far, span)?, |this: &mut Self| {
                            this.apply(test, vec![item.clone()], span)
                        });
                        match is_any {
                            true => self.branch(so_far, span, settled, next),
                            false => self.branch(so_far, span, next, settled),
                        }
                    },
                )?;
                let why = format!(
                    "where `{name}` leaves this iterator depends on the inputs; make a new one for its next use"
                );
                (found, unusable(span, why))
            }
        };
        receiver.place.iter().try_for_each(|place| self.write(place, rest.clone()))?;
        Ok(value)
    }

    /// `sum` or `product`. Rust starts from -0 or from 1, which change no bit of the first item.
    pub fn total(
        &mut self,
        items: &[Data<'a>],
        is_product: bool,
        generics: &[Ty],
        span: Span,
    ) -> Eval<Data<'a>> {
        let ty = generics.first().cloned().unwrap_or(self.inference.fresh(Sort::Any));
        let Some((first, rest)) = items.split_first() else {
            return self.forced(Data::Pending(Rc::new(Pending::Empty { is_product }), ty), span);
        };
        let first = self.coerce(first.clone(), &ty, span)?;
        match &first {
            Data::Compound(Compound::Record(Ty::Record(id, _)), _)
                if self.library.origin(*id) == Origin::Attribute =>
            {
                return unseen_impl(if is_product { "Product" } else { "Sum" }, span);
            }
            Data::Maybe(..) => return unseen_impl("Sum", span),
            _ => {}
        }
        let method = Ident::new(if is_product { "mul" } else { "add" }, span);
        let total =
            rest.iter().try_fold(first, |all, item| self.operator(&method, all, item.clone()))?;
        if self.origin() == Origin::Declaration { Ok(total) } else { self.coerce(total, &ty, span) }
    }

    pub fn empty_fold(&mut self, is_product: bool, ty: &Ty, span: Span) -> Eval<Data<'a>> {
        match self.inference.sort(ty) {
            Sort::Integer => Ok(Data::Integer(is_product.into(), ty.clone())),
            Sort::Float | Sort::Number => {
                Ok(self.float_constant(if is_product { 1.0 } else { -0.0 }, ty, span))
            }
            Sort::Any => unseen_impl("Sum", span),
        }
    }

    pub fn truth_method(
        &mut self,
        truth: Condition,
        name: &Ident,
        arguments: Vec<Data<'a>>,
    ) -> Eval<Option<Data<'a>>> {
        let span = name.span();
        if name != "then" && name != "then_some" {
            return Ok(None);
        }
        let [argument] = exactly(name, arguments)?;
        if name == "then_some" {
            return Ok(Some(Data::Maybe(truth, Rc::new(argument))));
        }
        let some = |this: &mut Self| this.apply(&argument, Vec::new(), span).map(Data::some);
        self.branch(truth, span, some, |this| Ok(this.none())).map(Some)
    }

    pub fn option_method(
        &mut self,
        option: &Data<'a>,
        name: &Ident,
        arguments: &[Data<'a>],
    ) -> Eval<Option<Data<'a>>> {
        /// What a method gives for one case.
        enum Gives<'d, 'a> {
            Value,
            Given(&'d Data<'a>),
            /// The function, on the value if there is one.
            Call(&'d Data<'a>),
            SomeOfCall(&'d Data<'a>),
            ValueIf(&'d Data<'a>),
            Default,
            Panic,
        }
        use Gives::*;
        let &Data::Maybe(is_some, ref value) = option else { return Ok(None) };
        let (span, surely, none) =
            (name.span(), Data::Maybe(Condition::TRUE, value.clone()), self.none());
        let [no, yes] = [Condition::FALSE, Condition::TRUE].map(Data::Truth);
        let (if_some, if_none) = match (&*name.to_string(), arguments) {
            ("as_ref" | "copied", []) => return Ok(Some(option.clone())),
            ("cloned", []) => return self.cloned(option.clone(), span).map(Some),
            ("is_some", []) => (Given(&yes), Given(&no)),
            ("is_none", []) => (Given(&no), Given(&yes)),
            ("is_some_and", [test]) => (Call(test), Given(&no)),
            ("is_none_or", [test]) => (Call(test), Given(&yes)),
            ("unwrap", []) | ("expect", [_]) => (Value, Panic),
            ("unwrap_or", [other]) => {
                self.agree(value, other);
                (Value, Given(other))
            }
            ("unwrap_or_else", [other]) => (Value, Call(other)),
            ("unwrap_or_default", []) => (Value, Default),
            ("map", [function]) => (SomeOfCall(function), Given(&none)),
            ("map_or", [other, function]) => (Call(function), Given(other)),
            ("map_or_else", [other, function]) => (Call(function), Call(other)),
            ("and_then", [function]) => (Call(function), Given(&none)),
            ("filter", [test]) => (ValueIf(test), Given(&none)),
            ("or", [other]) => {
                self.agree(option, other);
                (Given(&surely), Given(other))
            }
            ("or_else", [other]) => (Given(&surely), Call(other)),
            _ => return Ok(None),
        };
        let give = |this: &mut Self, gives: Gives<'_, 'a>, present: Option<Data<'a>>| match gives {
            Value => Ok((**value).clone()),
            Given(given) => Ok(given.clone()),
            Call(function) => this.apply(function, Vec::from_iter(present), span),
            SomeOfCall(function) => {
                this.apply(function, Vec::from_iter(present), span).map(Data::some)
            }
            ValueIf(test) => {
                let passes = this.apply(test, Vec::from_iter(present), span)?;
                Ok(Data::Maybe(this.truth(passes, span)?, value.clone()))
            }
            Default => {
                let ty = this.type_of(value);
                this.default(&ty, span)
            }
            Panic if this.can_panic() && this.origin() != Origin::Declaration => {
                this.panics(span, "this is always `None`")
            }
            Panic => this.panics(span, "this function cannot panic; write `?` or `unwrap_or(..)`"),
        };
        let some = |this: &mut Self| give(this, if_some, Some((**value).clone()));
        self.branch(is_some, span, some, |this| give(this, if_none, None)).map(Some)
    }
}
