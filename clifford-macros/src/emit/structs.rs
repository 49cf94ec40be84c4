//! The definition of each struct, its constants, and its standard traits.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::{Emitter, generated};
use crate::model::{TypeId, identifier};

impl Emitter<'_> {
    pub(super) fn definition(&self, id: TypeId) -> TokenStream {
        let (of, path, bound) = (self.of(id), self.path(id), &self.bound);
        let (name, attributes, docs) = (generated(&of.name), &of.attributes, self.type_docs(id));
        let len = Literal::usize_unsuffixed(of.len);
        // Derives repeat the struct's name without a path, so its parameter must not hide it.
        let scalar = super::word(if of.name == "T" { "S" } else { "T" });
        let (members, extras) = if of.has_fields() {
            let fields = self.fields(id);
            let docs = of.slots.iter().map(|slot| self.field_docs(slot));
            (quote!(#(#docs pub #fields: #scalar,)*), self.fielded(id))
        } else {
            let storage = self.storage(id);
            (quote!(coefficients: #storage), quote!())
        };
        let copy = of.has_fields().then(|| quote!(::core::marker::Copy));
        let (default, derives) = (self.default(id), &of.derives);
        quote! {
            #[derive(#(#derives,)* ::core::clone::Clone, ::core::fmt::Debug, ::core::cmp::PartialEq, ::core::cmp::Eq, #copy)]
            #(#attributes)*
            #[doc = #docs]
            #[repr(C)]
            pub struct #name<#scalar> { #members }

            #extras

            impl<T> #path<T> {
                /// The number of stored coefficients.
                pub const LEN: usize = #len;

                /// The value whose `i`th stored coefficient is `coefficient(i)`.
                #[inline]
                pub fn from_fn(coefficient: impl ::core::ops::FnMut(usize) -> T) -> Self {
                    <#path<()> as __rt::Kind>::from_fn(coefficient)
                }

                /// Applies `change` to each stored coefficient.
                #[inline]
                pub fn map<U>(&self, mut change: impl ::core::ops::FnMut(&T) -> U) -> #path<U> {
                    #path::from_fn(|index| change(&self[index]))
                }
            }

            impl<T> ::core::ops::Index<usize> for #path<T> {
                type Output = T;
                #[inline]
                fn index(&self, index: usize) -> &T {
                    <#path<()> as __rt::Kind>::get(self, index)
                }
            }

            impl<T> ::core::ops::IndexMut<usize> for #path<T> {
                #[inline]
                fn index_mut(&mut self, index: usize) -> &mut T { <#path<()> as __rt::Kind>::get_mut(self, index) }
            }

            impl<T: #bound> ::core::default::Default for #path<T> {
                #[inline]
                fn default() -> Self { #default }
            }

            impl<T: #bound + ::core::fmt::Display> ::core::fmt::Display for #path<T> {
                fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    __rt::display(self, f)
                }
            }
        }
    }

    /// The array or vector of a type without named fields.
    pub(super) fn storage(&self, id: TypeId) -> TokenStream {
        let len = Literal::usize_unsuffixed(self.of(id).len);
        if self.of(id).on_heap() { quote!(__rt::Heap<T>) } else { quote!([T; #len]) }
    }

    fn default(&self, id: TypeId) -> TokenStream {
        match self.model.default(self.of(id)) {
            Some((one, sign)) => {
                let sign = Literal::i128_unsuffixed(sign.numerator);
                quote!(Self::from_fn(|index| T::from_integer(if index == #one { #sign } else { 0 })))
            }
            _ => quote!(Self::from_fn(|_| T::from_integer(0))),
        }
    }

    /// What only a type with named fields has.
    fn fielded(&self, id: TypeId) -> TokenStream {
        let (of, path, fields) = (self.of(id), self.path(id), self.fields(id));
        let len = Literal::usize_unsuffixed(of.len);
        let constants = (!of.unit && of.constants.is_empty()).then(|| self.basis_constants(id));
        let head = quote!(#[doc = "The value with these coefficients."] #[inline] pub const);
        let rest = quote!(new(#(#fields: T),*) -> Self { Self { #(#fields),* } });
        let new = super::function(of.len, &head, &rest);
        quote! {
            impl<T> #path<T> { #new }

            #constants

            impl<T> ::core::convert::From<[T; #len]> for #path<T> {
                #[inline]
                fn from([#(#fields),*]: [T; #len]) -> Self { Self { #(#fields),* } }
            }

            impl<T> ::core::convert::From<#path<T>> for [T; #len] {
                #[inline]
                fn from(value: #path<T>) -> Self { [#(value.#fields),*] }
            }

            impl<T> __rt::batch::Fields for #path<T> {
                type Field = T;
                type Shape = #path<()>;
            }

            const _: () = ::core::assert!(::core::mem::size_of::<#path<u8>>() == #len);
            // SAFETY: a `repr(C)` struct of nothing but `T`s, and no padding with bytes means none at all.
            unsafe impl<T: __rt::Zeroable> __rt::Zeroable for #path<T> {}
            unsafe impl<T: __rt::Pod> __rt::Pod for #path<T> {}
        }
    }

    fn basis_constants(&self, id: TypeId) -> TokenStream {
        let (of, path, fields) = (self.of(id), self.path(id), self.fields(id));
        let mut taken: Vec<String> = ["ZERO", "LEN"].map(str::to_owned).into();
        let constants = of.slots.iter().zip(&fields).filter_map(|(slot, field)| {
            let name = slot.constant_name()?;
            if taken.contains(&name) {
                return None;
            }
            let (constant, docs) = (identifier(&name), format!("`{}`", self.slot_name(slot)));
            let rest = (of.len > 1).then(|| quote!(..Self::ZERO));
            taken.push(name);
            Some(quote! {
                #[doc = #docs]
                pub const #constant: Self = Self { #field: T::ONE, #rest };
            })
        });
        quote! {
            impl<T: __rt::ConstZero + __rt::ConstOne + ::core::marker::Copy> #path<T> {
                /// `0`
                pub const ZERO: Self = Self { #(#fields: T::ZERO),* };
                #(#constants)*
            }
        }
    }
}
