//! The types of a fused signature as Rust, and the ways into and out of their values.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, quote};

use crate::derive::{Access, Ty};
use crate::emit::{generated, word};
use crate::model::{Model, TypeId};

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    /// As users write it.
    Plain,
    /// Over lanes `T`, where a `bool` is a mask.
    Lanes,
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
            (Ty::Truth, Form::Lanes) => quote!(T::Mask),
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
            (Ty::Maybe(value), _) => match (self.written(value, form), form) {
                (value, Form::Lanes) => quote!(#rt::batch::Maybe<#value, T::Mask>),
                (value, _) => quote!(::core::option::Option<#value>),
            },
            (_, Form::Shape) => quote!(#rt::batch::Number),
            _ => scalar.clone(),
        }
    }

    /// Whether a batch can hold it.
    pub fn has_shape(&self, ty: &Ty) -> bool {
        !ty.any(&|part| matches!(*part, Ty::Element(id, _) if !self.model.types[id].has_fields()))
    }

    /// Binds each variable to a reference to its leaf of `whole`.
    pub fn bind(&self, whole: &TokenStream, ty: &Ty, variables: &[(usize, Ident)]) -> TokenStream {
        if variables.is_empty() {
            return quote!(let _ = &#whole;);
        }
        let leaves = ty.leaves(&|id| self.model.types[id].len);
        let one = |(slot, name): &(usize, Ident)| {
            let way = leaves[*slot].iter().map(|access| self.access(access));
            quote!(let #name = &#whole #(#way)*;)
        };
        variables.iter().map(one).collect()
    }

    fn access(&self, access: &Access) -> TokenStream {
        let member = match *access {
            Access::Slot(id, slot) => match self.field(id, slot) {
                Some(field) => field.into_token_stream(),
                None => return quote!([#slot]),
            },
            Access::Index(index) => return quote!([#index]),
            Access::Field(ref name) => word(name).into_token_stream(),
            Access::Position(place) => Literal::usize_unsuffixed(place).into_token_stream(),
            Access::Value => quote!(value),
            Access::IsSome => quote!(is_some),
        };
        quote!(.#member)
    }

    fn field(&self, id: TypeId, slot: usize) -> Option<Ident> {
        self.model.types[id].slots[slot].field.as_ref().map(generated)
    }

    /// A value of the type, in its form for lanes, from as many `leaves` as it has.
    pub fn construct(&self, ty: &Ty, leaves: &mut dyn Iterator<Item = TokenStream>) -> TokenStream {
        let rt = &self.rt;
        match ty {
            &Ty::Element(id, _) => {
                let (path, of) = (self.path(ty), &self.model.types[id]);
                let (fields, leaves) =
                    ((0..of.len).flat_map(|slot| self.field(id, slot)), leaves.take(of.len));
                match of.has_fields() {
                    true => quote!(#path { #(#fields: #leaves),* }),
                    false => quote!(#rt::from_array::<#path<()>, T>(&[#(#leaves),*])),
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
                let (value, is_some) = (self.construct(value, leaves), leaves.next());
                quote!(#rt::batch::Maybe { value: #value, is_some: #is_some })
            }
            _ => leaves.next().unwrap_or_default(),
        }
    }
}
