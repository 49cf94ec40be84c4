//! What a written type means, and how a value becomes one.

use std::rc::Rc;

use proc_macro2::Span;
use syn::punctuated::Punctuated;
use syn::{Fields, GenericArgument, Ident, Item, Path, PathArguments, PathSegment, Type};

use super::data::{Data, Ty};
use super::interpreter::{Eval, Frame, Interpreter, Precision, refuse};
use super::source::{Context, Found, Origin};
use super::statement::name_of;
use crate::derive::evaluator::Evaluator;
use crate::model::Model;
use crate::parse::library::Kind;
use crate::simplify::{Condition, Scaled};

const INTEGERS: [&str; 12] =
    ["usize", "u8", "u16", "u32", "u64", "u128", "isize", "i8", "i16", "i32", "i64", "i128"];

/// What stands between `<` and `>`.
pub fn generic_arguments(segment: &PathSegment) -> Vec<&GenericArgument> {
    match &segment.arguments {
        PathArguments::AngleBracketed(list) => list.args.iter().collect(),
        _ => Vec::new(),
    }
}

impl<'a> Interpreter<'a> {
    pub fn resolve(&mut self, ty: &'a Type) -> Eval<Ty> {
        self.nested(|this| {
            Ok(match ty {
                Type::Group(inner) => this.resolve(&inner.elem)?,
                Type::Paren(inner) => this.resolve(&inner.elem)?,
                Type::Reference(inner) => match inner.mutability {
                    Some(word) => return refuse(word.span, super::expression::MUTABLE_REFERENCE),
                    None => this.resolve(&inner.elem)?,
                },
                Type::Array(array) => {
                    Ty::List(Rc::new(this.resolve(&array.elem)?), this.length(&array.len).ok())
                }
                Type::Slice(slice) => Ty::List(Rc::new(this.resolve(&slice.elem)?), None),
                Type::Tuple(tuple) => Ty::Tuple(
                    tuple.elems.iter().map(|part| this.resolve(part)).collect::<Eval<_>>()?,
                ),
                Type::Path(path) if path.qself.is_none() => {
                    this.resolve_path(&path.path, path.path.segments.len())?
                }
                _ => Ty::Any,
            })
        })
    }

    /// The type that the first `len` segments of `path` name.
    pub fn resolve_path(&mut self, path: &'a Path, len: usize) -> Eval<Ty> {
        let last = &path.segments[len - 1];
        if last.ident == "Option"
            && let [GenericArgument::Type(value)] = generic_arguments(last)[..]
        {
            return Ok(Ty::Maybe(Rc::new(self.resolve(value)?)));
        }
        let is_users = self.frame.context.origin == Origin::Attribute;
        let spelling = is_users.then(|| {
            let mut segments = Punctuated::from_iter(path.segments.iter().take(len).cloned());
            segments[len - 1].arguments = PathArguments::None;
            Rc::new(Path { leading_colon: path.leading_colon, segments })
        });
        // An alias with no parameter, as in `type Pose = Motor<f32>`, cannot take another scalar.
        let is_generic = !last.arguments.is_none();
        Ok(match self.named_type(&last.ident.to_string())? {
            Ty::Element(id, _) if self.is_declaration() => self.declared_type(id, last)?,
            Ty::Element(id, inner) if is_generic || inner.is_none() => {
                let is_named =
                    self.frame.context.module == 0 && last.ident == self.model.types[id].name;
                self.type_names.extend(spelling.clone().filter(|_| is_named));
                Ty::Element(id, spelling)
            }
            Ty::Record(name, fields, inner) if is_generic || inner.is_none() => {
                Ty::Record(name, fields, spelling)
            }
            Ty::Foreign if self.is_declaration() && len == path.segments.len() => {
                let known: Vec<String> =
                    self.model.types.iter().map(|of| format!("`{}`", of.name)).collect();
                let message =
                    format!("unknown type `{}`; use one of {}", last.ident, known.join(", "));
                return refuse(last.ident.span(), message);
            }
            other => other,
        })
    }

    /// A type of the algebra in a declared function, where `Scalar` is a plain number.
    fn declared_type(&self, id: usize, segment: &PathSegment) -> Eval<Ty> {
        let name = &segment.ident;
        if !segment.arguments.is_none() {
            return refuse(
                name.span(),
                "name the type alone; a fused function is generic over the scalar",
            );
        }
        Ok(if id == Model::SCALAR { Ty::Number } else { Ty::Element(id, None) })
    }

    pub fn named_type(&mut self, name: &str) -> Eval<Ty> {
        let context = self.frame.context.clone();
        if let Some((_, ty)) = context.types.iter().rfind(|known| known.0 == name) {
            return Ok(ty.clone());
        }
        if let Some(found) = self.sources.free(&context, None, name, &[Kind::Alias])
            && let Item::Type(alias) = found.1.syntax()?
            && !matches!(&*alias.ty, Type::Path(to) if to.path.segments.iter().any(|x| x.ident == name))
        {
            return self.at_item(found, |this| this.resolve(&alias.ty));
        }
        if let Some(id) = self.model.find_type(name) {
            return Ok(Ty::Element(id, None));
        }
        if let Some(found) = self.sources.record(&context, name)
            && let Item::Struct(syntax) = found.1.syntax()?
            && let Fields::Named(fields) = &syntax.fields
        {
            let fields = self.at_item(found, |this| {
                let named = fields.named.iter().filter_map(|x| Some((x.ident.as_ref()?, &x.ty)));
                named.map(|(name, ty)| Ok((name_of(name), this.resolve(ty)?))).collect()
            })?;
            return Ok(Ty::Record(name.into(), fields, None));
        }
        Ok(match name {
            "f32" | "f64" if !self.is_declaration() => Ty::Number,
            "T" if !self.is_declaration() => Ty::Number,
            _ if matches!(&self.precision, Precision::Generic(scalar) if scalar == name) => {
                Ty::Number
            }
            "bool" => Ty::Truth,
            _ if INTEGERS.contains(&name) => Ty::Integer,
            "[]" => Ty::List(Rc::new(Ty::Any), None),
            _ => Ty::Foreign,
        })
    }

    /// Does `work` where the item is, with none of the current variables.
    pub fn at_item<T>(
        &mut self,
        (origin, item): Found<'a>,
        work: impl FnOnce(&mut Self) -> Eval<T>,
    ) -> Eval<T> {
        let frame = Frame::new(Context::new(origin, item.module), Vec::new(), Ty::Any);
        let outer = std::mem::replace(&mut self.frame, frame);
        let result = self.nested(work);
        self.frame = outer;
        result
    }

    pub fn type_of(&mut self, data: &Data<'a>) -> Ty {
        match data {
            Data::Integer(_) => Ty::Integer,
            Data::Number(_) => Ty::Number,
            Data::Truth(_) => Ty::Truth,
            Data::Element(element) => Ty::Element(self.type_id(element), None),
            Data::List(items) => {
                let item = items.first().map_or(Ty::Any, |item| self.type_of(item));
                Ty::List(Rc::new(item), Some(items.len()))
            }
            Data::Tuple(parts) => Ty::Tuple(parts.iter().map(|part| self.type_of(part)).collect()),
            Data::Record(name, fields) => {
                let fields = fields.iter().map(|(name, part)| (name.clone(), self.type_of(part)));
                Ty::Record(name.clone(), fields.collect(), None)
            }
            Data::Maybe(_, value) => {
                Ty::Maybe(Rc::new(value.as_ref().map_or(Ty::Any, |x| self.type_of(x))))
            }
            _ => Ty::Any,
        }
    }

    /// Whether a parameter of type `ty` can take `data`, for choosing among several `impl`s.
    pub fn accepts(&mut self, ty: &Ty, data: &Data<'a>) -> bool {
        match (ty, data) {
            (Ty::Foreign, _) => false,
            (Ty::Any, _) | (_, Data::Into(_) | Data::FromFn(_) | Data::Default) => true,
            (Ty::List(item, len), Data::List(items)) => {
                len.is_none_or(|len| len == items.len())
                    && items.iter().all(|x| self.accepts(item, x))
            }
            _ => is_same_sort(ty, &self.type_of(data)),
        }
    }

    /// `data` where a `ty` is written.
    pub fn coerce(&mut self, data: Data<'a>, ty: &Ty, span: Span) -> Eval<Data<'a>> {
        Ok(match (data, ty) {
            (data, Ty::Any | Ty::Foreign) => data,
            (Data::Into(value), ty) => self.convert((*value).clone(), ty, span)?,
            (Data::Default, ty) => self.default(ty, span)?,
            (Data::FromFn(function), Ty::List(_, Some(len))) => {
                let items = self.tabulate(&function, *len, span)?;
                self.coerce(Data::List(items), ty, span)?
            }
            (Data::Maybe(is_some, value), Ty::Maybe(ty)) => {
                let value = value.map(|value| self.coerce((*value).clone(), ty, span));
                Data::Maybe(is_some, value.transpose()?.map(Rc::new))
            }
            (data, Ty::Maybe(ty)) => Data::some(self.coerce(data, ty, span)?),
            (data @ Data::Maybe(..), ty) if self.is_declaration() => {
                let value = self.tried(data, span)?;
                self.coerce(value, ty, span)?
            }
            (Data::List(items), Ty::List(ty, _)) => Data::List(
                items.iter().map(|x| self.coerce(x.clone(), ty, span)).collect::<Eval<_>>()?,
            ),
            (Data::Tuple(parts), Ty::Tuple(types)) if parts.len() == types.len() => {
                let parts = parts.iter().zip(types.iter());
                Data::Tuple(
                    parts.map(|(x, ty)| self.coerce(x.clone(), ty, span)).collect::<Eval<_>>()?,
                )
            }
            (
                data @ (Data::Integer(_) | Data::Number(_) | Data::Element(_)),
                Ty::Element(id, _),
            ) => self.widen(data, *id, span)?,
            (data @ Data::Element(_), Ty::Number) => {
                let scalar = self.widen(data, Model::SCALAR, span)?;
                Data::Number(self.number(scalar, span)?)
            }
            (data @ Data::Integer(_), Ty::Number) => Data::Number(self.number(data, span)?),
            (data, _) => data,
        })
    }

    /// `Ty::from(data)`
    pub fn convert(&mut self, data: Data<'a>, ty: &Ty, span: Span) -> Eval<Data<'a>> {
        let data = if matches!(ty, Ty::Maybe(_)) { data } else { self.plain(data, span)? };
        let is_same = is_same_sort(ty, &self.type_of(&data));
        let arguments = [data];
        if !is_same
            && let Some(value) =
                self.associated_call(ty, &Ident::new("from", span), &[], &arguments)?
        {
            return Ok(value);
        }
        match (arguments, ty) {
            ([Data::Element(element)], Ty::List(..)) => {
                let of = &self.model.types[self.type_id(&element)];
                Ok(Data::List(element.value.stored_by(of).into_iter().map(Data::Number).collect()))
            }
            ([data @ (Data::List(_) | Data::FromFn(_))], &Ty::Element(id, _)) => {
                let array = Ty::List(Rc::new(Ty::Number), Some(self.model.types[id].len));
                let items = self.coerce(data, &array, span)?;
                let items = self.list(items, span)?;
                self.construct(id, &Ident::new("from", span), items.to_vec())
            }
            ([data], _) => self.coerce(data, ty, span),
        }
    }

    /// The value of a type whose numbers are all zero.
    pub fn zero(&mut self, ty: &Ty, span: Span) -> Eval<Data<'a>> {
        self.build(ty, span, &mut |_, is_truth| match is_truth {
            true => Data::Truth(Condition::FALSE),
            false => Data::Number(Scaled::ZERO),
        })
    }

    pub fn default(&mut self, ty: &Ty, span: Span) -> Eval<Data<'a>> {
        if let Some(value) = self.associated_call(ty, &Ident::new("default", span), &[], &[])? {
            return Ok(value);
        }
        match ty {
            &Ty::Element(id, _) => {
                let of = &self.model.types[id];
                let mut stored = vec![Scaled::ZERO; of.slots.len()];
                if let Some((place, one)) = self.model.default(of) {
                    stored[place] = Scaled::constant(one);
                }
                Ok(Data::element(Evaluator::element(of, &stored), Some(id)))
            }
            Ty::List(item, Some(len)) => {
                Ok(Data::List(vec![self.default(item, span)?; *len].into()))
            }
            Ty::Tuple(parts) => {
                Ok(Data::Tuple(parts.iter().map(|x| self.default(x, span)).collect::<Eval<_>>()?))
            }
            Ty::Record(name, fields, _) => {
                let fields =
                    fields.iter().map(|(name, ty)| Ok((name.clone(), self.default(ty, span)?)));
                Ok(Data::Record(name.clone(), fields.collect::<Eval<_>>()?))
            }
            _ => self.zero(ty, span),
        }
    }

    /// A value of the type, from its leaves in order. `leaf` is told whether one is a truth value.
    pub fn build(
        &mut self,
        ty: &Ty,
        span: Span,
        leaf: &mut impl FnMut(&mut Self, bool) -> Data<'a>,
    ) -> Eval<Data<'a>> {
        self.run(|evaluator| evaluator.spend(1))?;
        Ok(match ty {
            Ty::Integer => Data::Integer(0),
            Ty::Number | Ty::Truth => leaf(self, matches!(ty, Ty::Truth)),
            &Ty::Element(id, _) => {
                let stored = (0..self.storable(id, span)?.len).map(|_| leaf(self, false)).collect();
                self.construct(id, &Ident::new("new", span), stored)?
            }
            Ty::List(item, Some(len)) => {
                Data::List((0..*len).map(|_| self.build(item, span, leaf)).collect::<Eval<_>>()?)
            }
            Ty::Tuple(parts) => {
                Data::Tuple(parts.iter().map(|x| self.build(x, span, leaf)).collect::<Eval<_>>()?)
            }
            Ty::Record(name, fields, _) => {
                let fields =
                    fields.iter().map(|(name, ty)| Ok((name.clone(), self.build(ty, span, leaf)?)));
                Data::Record(name.clone(), fields.collect::<Eval<_>>()?)
            }
            Ty::Maybe(value) => {
                let (value, is_some) = (self.build(value, span, leaf)?, leaf(self, true));
                Data::Maybe(self.truth(is_some, span)?, Some(Rc::new(value)))
            }
            Ty::List(_, None) | Ty::Any | Ty::Foreign => Data::Default,
        })
    }

    /// `data`, or the value of an `Option` that stands where a value is needed.
    pub fn plain(&mut self, data: Data<'a>, span: Span) -> Eval<Data<'a>> {
        match data {
            Data::Maybe(is_some, _) if self.is_declaration() || is_some == Condition::TRUE => {
                self.tried(data, span)
            }
            Data::Maybe(..) => {
                refuse(span, "this is an `Option`; take its value with `?` or `unwrap_or`")
            }
            plain => Ok(plain),
        }
    }

    pub fn truth(&mut self, data: Data<'a>, span: Span) -> Eval<Condition> {
        match data {
            Data::Truth(truth) => Ok(truth),
            other => refuse(span, format!("this must be a `bool`, not {}", other.sort())),
        }
    }

    pub fn list(&mut self, data: Data<'a>, span: Span) -> Eval<Rc<[Data<'a>]>> {
        let data = self.plain(data, span)?;
        match self.coerce(data, &Ty::List(Rc::new(Ty::Any), None), span)? {
            Data::List(items) => Ok(items),
            Data::FromFn(_) => {
                refuse(span, "write the length of this array, as in `from_fn::<_, 3, _>(..)`")
            }
            other => refuse(
                span,
                format!("this must be an array or a constant range, not {}", other.sort()),
            ),
        }
    }
}

/// Whether the types are the same, as far as their outermost names tell.
pub fn is_same_sort(a: &Ty, b: &Ty) -> bool {
    match (a, b) {
        (Ty::Element(a, _), Ty::Element(b, _)) => a == b,
        (Ty::Record(a, ..), Ty::Record(b, ..)) => a == b,
        _ => std::mem::discriminant(a) == std::mem::discriminant(b),
    }
}
