//! The types of a fused signature as Rust, and the ways into and out of their values.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, quote};

use super::kernel::primitive;
use crate::emit::{generated, word};
use crate::interpret::{Access, Argument, MAX_PARTS, RecordSort, Shape};
use crate::model::{Model, TypeId};

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    /// As users write it.
    Plain,
    /// The `Shape` that a batch knows it by.
    Shape,
}

#[derive(Clone)]
pub struct Types<'a> {
    pub model: &'a Model,
    /// The path of the run-time support.
    pub rt: TokenStream,
    /// The path of the algebra's module.
    pub algebra: TokenStream,
    pub scalar: TokenStream,
}

impl Types<'_> {
    pub fn over(&self, scalar: &TokenStream) -> Self {
        Self { scalar: scalar.clone(), ..self.clone() }
    }

    /// The name of a struct, without its scalar.
    fn path(&self, ty: &Shape) -> TokenStream {
        let name = match ty {
            &Shape::Element(id) => generated(&self.model.types[id].name),
            Shape::Record(record) => match &record.path {
                Some(path) => return path.clone(),
                None => word(&record.name),
            },
            _ => unreachable!("these are the structs"),
        };
        let algebra = &self.algebra;
        quote!(#algebra::#name)
    }

    pub fn written(&self, ty: &Shape, form: Form) -> TokenStream {
        let Self { rt, scalar, .. } = self;
        match (ty, form) {
            (Shape::Truth, _) => quote!(::core::primitive::bool),
            (&Shape::Bits(of), Form::Shape) if of.is_float() => {
                let float = primitive(of);
                quote!(#rt::batch::Bits<#float>)
            }
            (&Shape::Bits(of), _) => primitive(of),
            (Shape::Slice(item), _) => {
                let item = self.written(item, form);
                quote!([#item])
            }
            (Shape::Record(record), _) if record.sort != RecordSort::Flat => {
                let arguments = record.arguments.iter().map(|argument| match argument {
                    Argument::Type(ty) => self.written(ty, Form::Plain),
                    Argument::Length(len) => quote!(#len),
                });
                let path = self.path(ty);
                let plain =
                    if record.arguments.is_empty() { path } else { quote!(#path<#(#arguments),*>) };
                if form == Form::Shape {
                    quote!(#rt::batch::Record<#plain, #scalar>)
                } else {
                    plain
                }
            }
            (Shape::Element(..) | Shape::Record(..), _) => {
                let path = self.path(ty);
                if form == Form::Shape { quote!(#path<()>) } else { quote!(#path<#scalar>) }
            }
            (Shape::List(item, len), _) => {
                let item = self.written(item, form);
                quote!([#item; #len])
            }
            (Shape::Tuple(parts), _) => {
                let parts = parts.iter().map(|part| self.written(part, form));
                quote!((#(#parts,)*))
            }
            (Shape::Maybe(value), _) => {
                let value = self.written(value, form);
                quote!(::core::option::Option<#value>)
            }
            (_, Form::Shape) => quote!(#rt::batch::Number),
            _ => scalar.clone(),
        }
    }

    /// Whether a batch can hold it.
    pub fn has_shape(&self, ty: &Shape) -> bool {
        !ty.any(&|part| match part {
            &Shape::Element(id) => !self.model.types[id].has_fields(),
            _ => matches!(part, Shape::Tuple(parts) if parts.len() > MAX_PARTS),
        })
    }

    /// The number of its slots.
    pub fn slots(&self, ty: &Shape) -> usize {
        ty.leaves(self.model).into_iter().map(|of| of.slots()).sum()
    }

    /// The number at a slot of the place `whole`, whose shape is plain. A truth value is 1 or 0, and a `None` holds zeros.
    pub fn slot(&self, whole: &TokenStream, ty: &Shape, slot: usize) -> TokenStream {
        let Self { rt, scalar, .. } = self;
        let Some((access, part, slot)) = ty.part_at(self.model, slot) else {
            let is_truth = matches!(ty, Shape::Truth);
            return if is_truth {
                quote!(#rt::from_truth::<#scalar>(<#scalar as #rt::Elementary>::mask(#whole)))
            } else {
                whole.clone()
            };
        };
        let member = match access {
            Access::Slot(id, index) => {
                self.field(id, index).map_or_else(|| quote!([#index]), |x| quote!(.#x))
            }
            Access::Index(index) => quote!([#index]),
            Access::Field(name) => dotted(word(&name)),
            Access::Position(place) => dotted(Literal::usize_unsuffixed(place)),
            Access::IsSome => {
                return self.slot(&quote!(::core::option::Option::is_some(&#whole)), part, 0);
            }
            Access::Value => {
                let inner = self.slot(&quote!((*__some)), part, slot);
                return quote!(::core::option::Option::as_ref(&#whole).map_or(<#scalar as #rt::Elementary>::number(0.0), |__some| #inner));
            }
        };
        self.slot(&quote!(#whole #member), part, slot)
    }

    /// `&mut` a copy of what the reference `whole` has, which need not be `Clone`.
    pub fn unique_copy(&self, whole: &TokenStream, ty: &Shape) -> TokenStream {
        let (Self { rt, scalar, .. }, shape, len) =
            (self, self.written(ty, Form::Shape), self.slots(ty));
        match ty.is_plain() {
            true => quote!(&mut ::core::clone::Clone::clone(#whole)),
            false => {
                quote!(&mut #rt::batch::assemble::<#shape, #scalar, _, #len>(&#rt::batch::flatten::<#shape, #scalar, _, #len>(#whole)))
            }
        }
    }

    fn field(&self, id: TypeId, slot: usize) -> Option<Ident> {
        self.model.types[id].slots[slot].field.as_ref().map(generated)
    }

    /// A value of the type, from a number for each of its slots.
    pub fn construct(
        &self,
        ty: &Shape,
        leaves: &mut dyn Iterator<Item = TokenStream>,
    ) -> TokenStream {
        let Self { rt, scalar, .. } = self;
        match ty {
            _ if !ty.is_plain() && !matches!(ty, Shape::Tuple(_)) => {
                let (shape, plain, len) =
                    (self.written(ty, Form::Shape), self.written(ty, Form::Plain), self.slots(ty));
                let leaves = leaves.take(len);
                quote!(#rt::batch::assemble::<#shape, #scalar, #plain, #len>(&[#(#leaves),*]))
            }
            &Shape::Element(id) => {
                let (path, of) = (self.path(ty), &self.model.types[id]);
                let (fields, leaves) =
                    ((0..of.len).flat_map(|slot| self.field(id, slot)), leaves.take(of.len));
                match of.has_fields() {
                    true => quote!(#path { #(#fields: #leaves),* }),
                    false => quote!(#rt::from_array::<#path<()>, #scalar>(&[#(#leaves),*])),
                }
            }
            Shape::Record(record) => {
                let fields = &record.fields;
                let (path, names) = (self.path(ty), fields.iter().map(|field| word(&field.0)));
                let values = fields.iter().map(|field| self.construct(&field.1, leaves));
                quote!(#path { #(#names: #values),* })
            }
            Shape::List(item, len) => {
                let items = (0..*len).map(|_| self.construct(item, leaves));
                quote!([#(#items),*])
            }
            Shape::Tuple(parts) => {
                let parts = parts.iter().map(|part| self.construct(part, leaves));
                quote!((#(#parts,)*))
            }
            Shape::Maybe(value) => {
                let (value, is_some) =
                    (self.construct(value, leaves), self.construct(&Shape::Truth, leaves));
                quote!(#is_some.then_some(#value))
            }
            Shape::Truth => {
                let number = leaves.next();
                quote!(<#scalar as #rt::Elementary>::any(#rt::to_truth::<#scalar>(#number)))
            }
            _ => leaves.next().unwrap_or_default(),
        }
    }
}

fn dotted(member: impl ToTokens) -> TokenStream {
    quote!(.#member)
}
