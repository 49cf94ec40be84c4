//! The methods of each type. They forward to the traits of `kinds`.

use proc_macro2::TokenStream;
use quote::quote;

use super::{Emitter, word};
use crate::derive::{Operation, Output};
use crate::fraction::Fraction;
use crate::model::{Model, TypeId};

impl Emitter<'_> {
    pub(super) fn methods(&self, id: TypeId) -> TokenStream {
        let Self { bound, constants, .. } = self;
        let (path, kind) = (self.path(id), self.kind_of(id));
        let is_method =
            |operation: &Operation| operation.operator().is_none() && !operation.is_transform();
        let binary = Operation::BINARY.into_iter().filter(is_method);
        let binary = binary.map(|operation| self.binary_method(id, operation));
        let unary = Operation::UNARY.into_iter().filter(is_method).map(|operation| {
            let (name, docs) = (word(operation.name()), operation.doc());
            let output = self.output_type(self.derived.output(operation, id, id));
            let measures = self.must_measure(operation, id);
            quote! {
                #[doc = #docs]
                #[inline]
                #[must_use]
                pub fn #name(&self) -> #output where #measures { <#kind as __rt::Unary>::#name::<T, #constants>(self) }
            }
        });
        let (transform, parts) = (self.transform(id), self.parts(id));
        let measures = self.must_measure(Operation::NormSquared, id);
        quote! {
            impl<T: #bound> #path<T> {
                #(#binary)*
                #transform
                #(#unary)*
                #parts

                /// The square root of the magnitude of [`Self::norm_squared`].
                #[inline]
                #[must_use]
                pub fn norm(&self) -> T where #measures T: __rt::Real {
                    __rt::operations::norm::<#kind, T>(self)
                }

                /// The coefficients of `value` that this type stores; the others are dropped.
                #[inline]
                pub fn project_from<R>(value: R) -> Self
                where
                    R: __rt::Operand<__Algebra, T, Kind: __rt::Pair<#kind>>,
                {
                    __rt::operations::project::<#kind, R::Kind, T, #constants>(&value)
                }
            }
        }
    }

    /// A bound, with its comma, that fails where `operation` on this type and `R` is refused.
    pub(super) fn must_measure(&self, operation: Operation, id: TypeId) -> Option<TokenStream> {
        let (kind, marker) = (self.kind_of(id), marker(operation));
        self.derived.refuses(operation, id).then(|| match operation {
            Operation::NormSquared => quote!(__rt::AlwaysZero<__Algebra>: __rt::Measure<T>,),
            _ => quote!(__rt::operations::OutputKind<#marker, #kind, R::Kind>: __rt::Measure<T>,),
        })
    }

    fn binary_method(&self, id: TypeId, operation: Operation) -> TokenStream {
        let measures = self.must_measure(operation, id);
        let (constants, needs) = match operation.halves() {
            true => (quote!(__rt::Quotients), self.needs_to_halve()),
            false => (self.constants.clone(), quote!()),
        };
        let docs = operation.doc();
        let (kind, name, marker) = (self.kind_of(id), word(operation.name()), marker(operation));
        quote! {
            #[doc = #docs]
            #[inline]
            #[must_use]
            pub fn #name<R>(&self, rhs: R) -> __rt::Output<#marker, #kind, R::Kind, T>
            where
                R: __rt::Operand<__Algebra, T>,
                #kind: __rt::Pair<R::Kind>,
                #measures
                #needs
            {
                __rt::operations::apply::<#marker, #kind, R::Kind, T, #constants>(self, &rhs)
            }
        }
    }

    /// `a b - b a` is even if `B - B^T` is, so integers can halve it exactly.
    fn needs_to_halve(&self) -> TokenStream {
        let dim = self.model.dim();
        let is_even = |k: usize| {
            let (i, j) = (k / dim, k % dim);
            ((self.model.entry(i, j) - self.model.entry(j, i)) * Fraction::HALF).is_integer()
        };
        match (0..dim * dim).all(is_even) {
            true => quote!(T: ::core::ops::Div<Output = T>),
            false => quote!(T: __rt::Field),
        }
    }

    fn transform(&self, id: TypeId) -> TokenStream {
        let (kind, constants) = (self.kind_of(id), &self.constants);
        let image = quote!(__rt::Of<__rt::operations::Transformed<#kind, R::Kind>, T>);
        let apply = quote!(__rt::operations::transform::<#kind, R::Kind, T, #constants>);
        let inline = if self.of(id).unit { self.hot_inline(id) } else { quote!(#[inline]) };
        let (failure, output, needs, body) = if self.of(id).unit {
            ("", image, quote!(), quote!(#apply(self, &x, &T::from_integer(1))))
        } else {
            (
                "`None` if its squared norm is zero, or it is not finite. Its scale does not matter.",
                quote!(::core::option::Option<#image>),
                quote!(T: __rt::Field),
                quote! {
                    let (versor, scale) = __rt::operations::balanced_versor::<#kind, T>(self)?;
                    ::core::option::Option::Some(#apply(&versor, &x, &scale))
                },
            )
        };
        let docs = Operation::Transform.doc();
        quote! {
            #[doc = #docs]
            #[doc = #failure]
            #inline
            #[must_use]
            pub fn transform<R>(&self, x: R) -> #output
            where
                R: __rt::Operand<__Algebra, T>,
                #kind: __rt::Pair<R::Kind>,
                #needs
            {
                #body
            }
        }
    }

    /// `vector_part` and the like, for each part that the type has.
    fn parts(&self, id: TypeId) -> TokenStream {
        let part = |(target, of): (TypeId, &crate::model::Type)| {
            let name = word(&of.part_method().filter(|_| of.grades & self.of(id).grades != 0)?);
            let (path, docs) = (self.path(target), format!("The part that [`{}`] holds.", of.name));
            let (output, field) = match target {
                Model::SCALAR => (Output::Scalar, quote!(.scalar)),
                _ => (Output::Type(target), quote!()),
            };
            let output = self.output_type(output);
            Some(quote! {
                #[doc = #docs]
                #[inline]
                #[must_use]
                pub fn #name(&self) -> #output { #path::<T>::project_from(self) #field }
            })
        };
        self.model.types.iter().enumerate().filter_map(part).collect()
    }
}

/// The type that stands for a binary operation in core.
pub(super) fn marker(operation: Operation) -> TokenStream {
    let name = word(&format!("{operation:?}"));
    quote!(__rt::operations::#name)
}
