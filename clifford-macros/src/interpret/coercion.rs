//! The type of a value, and how a value becomes one of another type.

use std::rc::Rc;

use proc_macro2::Span;
use syn::Ident;

use super::data::{Compound, Data, Pending};
use super::impls::Through;
use super::inference::{Precision, Sort, Ty};
use super::machine::{Eval, Interpreter, refuse};
use crate::model::Model;
use crate::simplify::Condition;

/// The most numbers in one value. The text as written keeps it on the stack.
const MAX_SIZE: usize = 16_384;

impl<'a> Interpreter<'a> {
    pub fn type_of(&mut self, data: &Data<'a>) -> Ty {
        match data {
            Data::Integer(_, ty)
            | Data::Whole(_, ty)
            | Data::Number(_, ty)
            | Data::Pending(_, ty)
            | Data::Absent(ty) => ty.clone(),
            Data::Compound(Compound::Record(ty), _) => ty.clone(),
            Data::Truth(_) => Ty::Truth,
            Data::Element(x) => Ty::Element(self.type_id(x), Rc::new(x.scalar.clone())),
            Data::Compound(Compound::Array, items) => {
                let item = items.first().map_or(Ty::Foreign, |item| self.type_of(item));
                Ty::array(item, Ty::Length(items.len()))
            }
            Data::Compound(Compound::Tuple, parts) => {
                Ty::Tuple(parts.iter().map(|part| self.type_of(part)).collect())
            }
            Data::Maybe(_, value) => Ty::Maybe(Rc::new(self.type_of(value))),
            Data::Sequence(all) => {
                all.of_slice.clone().map_or(Ty::Foreign, |item| Ty::array(item, Ty::Foreign))
            }
            Data::Lent(lent) => self.type_of(&lent.1),
            _ => Ty::Foreign,
        }
    }

    /// Notes that Rust gives both one type.
    pub fn agree(&mut self, a: &Data<'a>, b: &Data<'a>) {
        let (a, b) = (self.type_of(a), self.type_of(b));
        self.inference.unify(&a, &b);
    }

    pub fn none(&mut self) -> Data<'a> {
        Data::Maybe(Condition::FALSE, Rc::new(Data::Absent(self.inference.fresh(Sort::Any))))
    }

    pub fn pending(&mut self, value: Pending<'a>) -> Data<'a> {
        Data::Pending(Rc::new(value), self.inference.fresh(Sort::Any))
    }

    /// An array, a tuple or a struct, unless it is too large.
    pub fn compound(&mut self, of: Compound, parts: Vec<Data<'a>>, span: Span) -> Eval<Data<'a>> {
        if let Compound::Record(record) = &of {
            self.claim_no_drop(record, span);
        }
        let compound = Data::Compound(of, parts.into());
        if compound.size() > MAX_SIZE {
            let message = format!(
                "a value in a fused function holds at most {MAX_SIZE} numbers; loop in the caller"
            );
            return refuse(span, message);
        }
        Ok(compound)
    }

    /// `data` where a `ty` is written. In Rust that only tells types. A declared function also gets
    /// a wider type there, or the value of an `Option`.
    pub fn coerce(&mut self, data: Data<'a>, ty: &Ty, span: Span) -> Eval<Data<'a>> {
        let ty = self.inference.known(ty);
        let mut each = |parts: &[Data<'a>], types: &mut dyn Iterator<Item = &Ty>| {
            parts
                .iter()
                .zip(types)
                .map(|(x, ty)| self.coerce(x.clone(), ty, span))
                .collect::<Eval<_>>()
        };
        match (&data, &ty) {
            (Data::Pending(..), Ty::Foreign) => {
                return refuse(
                    span,
                    "the macro cannot see this type; declare it in the `#[fuse]` module",
                );
            }
            (Data::Compound(Compound::Tuple, parts), Ty::Tuple(types))
                if parts.len() == types.len() =>
            {
                return Ok(Data::Compound(Compound::Tuple, each(parts, &mut types.iter())?));
            }
            (Data::Compound(Compound::Array, items), Ty::Array(of))
                if !matches!(items.first(), Some(Data::Integer(..) | Data::Truth(_)))
                    && !of[0].parts().is_empty() =>
            {
                let items: Rc<[Data<'a>]> = each(items, &mut std::iter::repeat(&of[0]))?;
                self.inference.unify(&of[1], &Ty::Length(items.len()));
                return Ok(Data::array(items));
            }
            (Data::Maybe(is_some, value), Ty::Maybe(of)) => {
                return Ok(Data::Maybe(
                    *is_some,
                    Rc::new(self.coerce((**value).clone(), of, span)?),
                ));
            }
            (Data::Element(x), Ty::Element(id, scalar)) => {
                self.inference.unify(&x.scalar, scalar);
                return self.widen(data, *id, span);
            }
            _ => {}
        }
        let own = self.type_of(&data);
        if self.inference.unify(&own, &ty) {
            return self.forced(data, span);
        }
        match (data, &ty) {
            (data, Ty::Maybe(of)) => Ok(Data::some(self.coerce(data, of, span)?)),
            (data @ Data::Maybe(..), _) => {
                let value = self.tried(data, span)?;
                self.coerce(value, &ty, span)
            }
            (data @ (Data::Integer(..) | Data::Number(..)), &Ty::Element(id, _)) => {
                self.widen(data, id, span)
            }
            (data @ Data::Element(_), _) if self.inference.sort(&ty) == Sort::Float => {
                let scalar = self.widen(data, Model::SCALAR, span)?;
                self.number(scalar, span).map(|x| Data::Number(x, ty))
            }
            (data @ Data::Integer(..), _) if self.inference.sort(&ty) == Sort::Float => {
                self.number(data, span).map(|x| Data::Number(x, ty))
            }
            (data @ Data::Number(..), Ty::Integer(_)) => {
                Ok(Data::Integer(self.whole(data, span)?, ty))
            }
            (Data::Compound(Compound::Array, items), Ty::Array(of))
                if self.inference.unify(&of[1], &Ty::Length(items.len())) =>
            {
                let items = items.iter().map(|item| self.coerce(item.clone(), &of[0], span));
                items.collect::<Eval<_>>().map(Data::array)
            }
            (Data::Element(_), Ty::Array(_)) => refuse(
                span,
                "this is an element of the algebra, where an array is needed; add `.into()`",
            ),
            (data, _) => {
                refuse(span, format!("this is {}, where another type is needed", data.sort()))
            }
        }
    }

    /// `data`, made at last if it has waited for a type that is known by now.
    pub fn forced(&mut self, data: Data<'a>, span: Span) -> Eval<Data<'a>> {
        let (pending, ty) = match &data {
            Data::Pending(pending, ty) if !self.inference.is_open(ty) => (pending, ty),
            Data::Unusable(error) => return Err((**error).clone().into()),
            _ => return Ok(data),
        };
        match (&**pending, self.inference.known(ty)) {
            (Pending::Into(value), ty) => self.convert(value.clone(), &ty, span),
            (Pending::Default, ty) => self.default(&ty, span),
            (&Pending::Empty { is_product }, ty) => self.empty_fold(is_product, &ty, span),
            (Pending::FromFn(function), Ty::Array(of)) => {
                let Ty::Length(len) = self.inference.known(&of[1]) else { return Ok(data) };
                let is_rare = self.is_rare;
                let items = self.tabulate(function, len, span)?;
                if self.is_rare != is_rare && self.is_users_rust() {
                    // Rust would have panicked where the call stands, which may be on other paths too.
                    return refuse(
                        span,
                        "write the length of this array, as in `from_fn::<_, 3, _>(..)`",
                    );
                }
                self.coerce(items, ty, span)
            }
            _ => Ok(data),
        }
    }

    /// `data` as an operand. In a declared function, an `Option` there stands for its value.
    pub fn plain(&mut self, data: Data<'a>, span: Span) -> Eval<Data<'a>> {
        match self.forced(data, span)? {
            Data::Maybe(..) if self.is_users_rust() => {
                refuse(span, "this is an `Option`; take its value with `?` or `unwrap_or`")
            }
            option @ Data::Maybe(..) => self.tried(option, span),
            plain => Ok(plain),
        }
    }

    pub fn truth(&mut self, data: Data<'a>, span: Span) -> Eval<Condition> {
        if let Data::Pending(_, ty) = &data {
            self.inference.unify(ty, &Ty::Truth);
        }
        match self.forced(data, span)? {
            Data::Truth(truth) => Ok(truth),
            other => refuse(span, format!("this must be a `bool`, not {}", other.sort())),
        }
    }

    /// The items of an array, of an iterator, or of a constant range.
    pub fn items(&mut self, data: Data<'a>, span: Span) -> Eval<Rc<[Data<'a>]>> {
        match self.plain(data, span)? {
            Data::Compound(Compound::Array | Compound::Iterator, items) => Ok(items),
            Data::Sequence(all) => self.listed(&all, span),
            Data::Pending(..) => {
                refuse(span, "write the type of this array, as in `let items: [f32; 3] = ..`")
            }
            other => refuse(
                span,
                format!("this must be an array, a slice or a range, not {}", other.sort()),
            ),
        }
    }

    /// `Ty::from(data)`
    pub fn convert(&mut self, data: Data<'a>, ty: &Ty, span: Span) -> Eval<Data<'a>> {
        if self.inference.is_open(ty) {
            return Ok(Data::Pending(Rc::new(Pending::Into(data)), ty.clone()));
        }
        let ty = &self.inference.known(ty);
        let data = match (&data, ty) {
            (Data::Pending(_, own), Ty::Element(id, scalar)) if self.inference.is_open(own) => {
                let len = Ty::Length(self.model.types[*id].len);
                self.coerce(data.clone(), &Ty::array((**scalar).clone(), len), span)?
            }
            (_, Ty::Maybe(_)) => return self.coerce(data, ty, span),
            _ => self.plain(data, span)?,
        };
        let sort = self.inference.sort(ty);
        match (&data, ty) {
            (Data::Number(_, own), Ty::Float(Precision::Single)) => {
                _ = self.inference.unify(own, ty)
            }
            (Data::Element(x), Ty::Array(_)) => {
                let stored = x.value.stored_by(&self.model.types[self.type_id(x)]).into_iter();
                let items = stored.map(|number| Data::Number(number, x.scalar.clone()));
                return self.coerce(Data::array(items.collect()), ty, span);
            }
            (Data::Compound(Compound::Array, items), Ty::Element(id, scalar))
                if matches!(items.first(), Some(Data::Number(..) | Data::Pending(..))) =>
            {
                return self.construct(*id, scalar, &Ident::new("from", span), items);
            }
            _ => {}
        }
        if matches!(data, Data::Integer(..) | Data::Whole(..) | Data::Number(..) | Data::Truth(_))
            && sort != Sort::Any
        {
            return self.cast(data, ty, span);
        }
        let own = self.type_of(&data);
        if !matches!((&own, ty), (Ty::Foreign, _) | (_, Ty::Foreign))
            && self.inference.unify(&own, ty)
        {
            return self.coerce(data, ty, span);
        }
        let (from, arguments) = (Ident::new("from", span), [data]);
        if let Some(value) =
            self.call_associated(ty, &from, Through::Standard("From"), &arguments)?
        {
            return Ok(value);
        }
        let [data] = arguments;
        match (&data, ty) {
            (Data::Element(_) | Data::Number(..) | Data::Integer(..), &Ty::Element(id, _))
                if self.has_conversion(&data, id) =>
            {
                self.coerce(data, ty, span)
            }
            (Data::Element(_), _) if sort == Sort::Float && !self.is_users_rust() => {
                self.coerce(data, ty, span)
            }
            _ => refuse(
                span,
                "the macro cannot see this conversion; put its `impl` in the `#[fuse]` module, or \
                 convert in the caller",
            ),
        }
    }

    /// `Ty::default()`
    pub fn default(&mut self, ty: &Ty, span: Span) -> Eval<Data<'a>> {
        self.spend(1)?;
        let ty = &self.inference.known(ty);
        let mut each =
            |types: &[Ty]| types.iter().map(|ty| self.default(ty, span)).collect::<Eval<Vec<_>>>();
        Ok(match ty {
            Ty::Tuple(types) => Data::Compound(Compound::Tuple, each(types)?.into()),
            Ty::Array(of) => match (each(&of[..1])?, self.inference.known(&of[1])) {
                (item, Ty::Length(len)) => {
                    self.compound(Compound::Array, vec![item[0].clone(); len], span)?
                }
                _ => Data::Pending(Rc::new(Pending::Default), ty.clone()),
            },
            Ty::Truth => Data::Truth(Condition::FALSE),
            Ty::Maybe(of) => Data::Maybe(Condition::FALSE, Rc::new(Data::Absent((**of).clone()))),
            Ty::Element(id, scalar) => self.default_element(*id, scalar, span)?,
            Ty::Record(record, arguments) if self.derives(*record, "Default")? => {
                if let Some(variant) = self.default_variant(*record) {
                    return Ok(variant);
                }
                let fields = self.field_types(*record, arguments)?;
                let fields = fields.iter().map(|ty| self.default(ty, span)).collect::<Eval<_>>()?;
                self.compound(Compound::Record(ty.clone()), fields, span)?
            }
            Ty::Record(..) | Ty::Foreign => {
                let (name, through) = (Ident::new("default", span), Through::Standard("Default"));
                let found = self.call_associated(ty, &name, through, &[])?;
                found.map_or_else(|| unseen_impl("Default", span), Ok)?
            }
            _ => match self.inference.sort(ty) {
                Sort::Integer => Data::Integer(0, ty.clone()),
                Sort::Float | Sort::Number => self.float_constant(0.0, ty, span),
                Sort::Any => Data::Pending(Rc::new(Pending::Default), ty.clone()),
            },
        })
    }
}

pub fn unseen_impl<T>(of: &str, span: Span) -> Eval<T> {
    let message = format!(
        "the macro cannot see how this type implements `{of}`; derive that, or put its `impl` in \
         the `#[fuse]` module"
    );
    refuse(span, message)
}
