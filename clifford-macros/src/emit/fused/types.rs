//! The types of a fused signature as Rust, and the ways into and out of their values.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, quote};

use crate::derive::Ty;
use crate::emit::{generated, word};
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
    pub scalar: TokenStream,
}

impl Types<'_> {
    pub fn over(&self, scalar: &TokenStream) -> Self {
        Self { scalar: scalar.clone(), ..self.clone() }
    }

    /// The name of a struct, without its scalar.
    fn path(&self, ty: &Ty) -> TokenStream {
        match ty {
            Ty::Element(_, Some(spelling)) | Ty::Record(_, _, Some(spelling)) => {
                spelling.to_token_stream()
            }
            &Ty::Element(id, None) => {
                let name = generated(&self.model.types[id].name);
                quote!(self::#name)
            }
            _ => unreachable!("a signature has only the structs that it spells"),
        }
    }

    pub fn written(&self, ty: &Ty, form: Form) -> TokenStream {
        let Self { rt, scalar, .. } = self;
        match (ty, form) {
            (Ty::Truth, _) => quote!(::core::primitive::bool),
            (Ty::Element(..) | Ty::Record(..), _) => {
                let path = self.path(ty);
                if form == Form::Shape { quote!(#path<()>) } else { quote!(#path<#scalar>) }
            }
            (Ty::List(item, len), _) => {
                let item = self.written(item, form);
                quote!([#item; #len])
            }
            (Ty::Tuple(parts), _) => {
                let parts = parts.iter().map(|part| self.written(part, form));
                quote!((#(#parts,)*))
            }
            (Ty::Maybe(value), _) => {
                let value = self.written(value, form);
                quote!(::core::option::Option<#value>)
            }
            (_, Form::Shape) => quote!(#rt::batch::Number),
            _ => scalar.clone(),
        }
    }

    /// Whether a batch can hold it.
    pub fn has_shape(&self, ty: &Ty) -> bool {
        !ty.any(&|part| matches!(*part, Ty::Element(id, _) if !self.model.types[id].has_fields()))
    }

    /// The number of its *slots*: its numbers and truth values. That of an `Option` comes last.
    pub fn width(&self, ty: &Ty) -> usize {
        match ty {
            &Ty::Element(id, _) => self.model.types[id].len,
            Ty::List(item, len) => self.width(item) * len.unwrap_or(0),
            Ty::Tuple(parts) => parts.iter().map(|part| self.width(part)).sum(),
            Ty::Record(_, fields, _) => fields.iter().map(|field| self.width(&field.1)).sum(),
            Ty::Maybe(value) => self.width(value) + 1,
            _ => 1,
        }
    }

    /// Adds the width of each part that is no tuple. Those may lie in batches of their own.
    pub fn ports(&self, ty: &Ty, widths: &mut Vec<usize>) {
        match ty {
            Ty::Tuple(parts) => parts.iter().for_each(|part| self.ports(part, widths)),
            _ => widths.push(self.width(ty)),
        }
    }

    /// The part of a struct, a tuple or an array that has `slot`: the way to it, its type, and
    /// which of its own slots that is.
    fn part<'t>(&self, ty: &'t Ty, mut slot: usize) -> Option<(TokenStream, &'t Ty, usize)> {
        let parts: Vec<(TokenStream, &Ty)> = match ty {
            &Ty::Element(id, _) => {
                let way = self.field(id, slot).map_or_else(|| quote!([#slot]), |x| quote!(.#x));
                return Some((way, &Ty::Number, 0));
            }
            Ty::List(item, _) => {
                let (index, slot) = (slot / self.width(item), slot % self.width(item));
                return Some((quote!([#index]), item, slot));
            }
            Ty::Tuple(parts) => (0..)
                .map(|place| Literal::usize_unsuffixed(place).into_token_stream())
                .zip(parts.iter())
                .collect(),
            Ty::Record(_, fields, _) => {
                fields.iter().map(|(name, of)| (word(name).into_token_stream(), of)).collect()
            }
            _ => return None,
        };
        parts.into_iter().find_map(|(member, part)| match slot.checked_sub(self.width(part)) {
            Some(later) => {
                slot = later;
                None
            }
            None => Some((quote!(.#member), part, slot)),
        })
    }

    pub fn is_truth(&self, ty: &Ty, slot: usize) -> bool {
        match (ty, self.part(ty, slot)) {
            (_, Some((_, part, slot))) => self.is_truth(part, slot),
            (Ty::Maybe(value), _) => slot == self.width(value) || self.is_truth(value, slot),
            _ => matches!(ty, Ty::Truth),
        }
    }

    /// The number at a slot of the place `whole`. A truth value is 1 or 0, and a `None` holds zeros.
    pub fn slot(&self, whole: &TokenStream, ty: &Ty, slot: usize) -> TokenStream {
        let Self { rt, scalar, .. } = self;
        match (ty, self.part(ty, slot)) {
            (_, Some((way, part, slot))) => self.slot(&quote!(#whole #way), part, slot),
            (Ty::Maybe(value), _) if slot == self.width(value) => {
                self.slot(&quote!(::core::option::Option::is_some(&#whole)), &Ty::Truth, 0)
            }
            (Ty::Maybe(value), _) => {
                let inner = self.slot(&quote!((*__some)), value, slot);
                quote!(::core::option::Option::as_ref(&#whole).map_or(#scalar::number(0.0), |__some| #inner))
            }
            (Ty::Truth, _) => quote!(#rt::from_truth::<#scalar>(#scalar::mask(#whole))),
            _ => whole.clone(),
        }
    }

    fn field(&self, id: TypeId, slot: usize) -> Option<Ident> {
        self.model.types[id].slots[slot].field.as_ref().map(generated)
    }

    /// A value of the type, from a number for each of its slots.
    pub fn construct(&self, ty: &Ty, leaves: &mut dyn Iterator<Item = TokenStream>) -> TokenStream {
        let Self { rt, scalar, .. } = self;
        match ty {
            &Ty::Element(id, _) => {
                let (path, of) = (self.path(ty), &self.model.types[id]);
                let (fields, leaves) =
                    ((0..of.len).flat_map(|slot| self.field(id, slot)), leaves.take(of.len));
                match of.has_fields() {
                    true => quote!(#path { #(#fields: #leaves),* }),
                    false => quote!(#rt::from_array::<#path<()>, #scalar>(&[#(#leaves),*])),
                }
            }
            Ty::Record(_, fields, _) => {
                let (path, names) = (self.path(ty), fields.iter().map(|field| word(&field.0)));
                let values = fields.iter().map(|field| self.construct(&field.1, leaves));
                quote!(#path { #(#names: #values),* })
            }
            Ty::List(item, len) => {
                let items = (0..len.unwrap_or(0)).map(|_| self.construct(item, leaves));
                quote!([#(#items),*])
            }
            Ty::Tuple(parts) => {
                let parts = parts.iter().map(|part| self.construct(part, leaves));
                quote!((#(#parts,)*))
            }
            Ty::Maybe(value) => {
                let (value, is_some) =
                    (self.construct(value, leaves), self.construct(&Ty::Truth, leaves));
                quote!(#is_some.then_some(#value))
            }
            Ty::Truth => {
                let number = leaves.next();
                quote!(#scalar::any(#rt::to_truth::<#scalar>(#number)))
            }
            _ => leaves.next().unwrap_or_default(),
        }
    }
}
