//! `inverse` and the operator `/`.

use proc_macro2::TokenStream;
use quote::quote;

use crate::derive::{Operation, Output};
use crate::emit::Emitter;
use crate::model::{Model, TypeId};

impl Emitter<'_> {
    /// The result of `inverse`, and whether it is in an `Option`.
    fn inverse_output(&self, id: TypeId) -> (Output, bool) {
        match self.of(id).unit {
            true => (self.derived.output(Operation::Reverse, id, id), false),
            false => (Output::Type(self.inverse_type(id)), true),
        }
    }

    pub(super) fn inverse(&self, id: TypeId) -> TokenStream {
        let (output, fallible) = self.inverse_output(id);
        let output = self.output_type(output);
        if !fallible {
            return quote! {
                /// The inverse, which for a unit is the reverse.
                #[inline]
                #[must_use]
                pub fn inverse(&self) -> #output { self.reverse() }
            };
        }
        let quick = self.versor_type(id).map(|versor| {
            let versor = self.path(versor);
            quote! {
                let quick = __rt::functions::reversed_inverse(&#versor::<T>::project_from(self));
                if let ::core::option::Option::Some(x) = quick {
                    return ::core::option::Option::Some(<#output>::project_from(x.reverse()));
                }
            }
        });
        quote! {
            /// The inverse, or `None` if there is none. The scale of the element does not matter.
            #[inline]
            #[must_use]
            pub fn inverse(&self) -> ::core::option::Option<#output> where T: __rt::Field {
                #quick
                __rt::functions::inverse(self)
            }
        }
    }

    /// `self / rhs` for every divisor, and this type as a divisor.
    pub(super) fn division(&self, id: TypeId) -> TokenStream {
        let Self { bound, constants, .. } = self;
        let (path, kind) = (self.path(id), self.kind_of(id));
        let divides = quote!(#bound + ::core::ops::Div<Output = T>);
        let (inverse, fallible) = self.inverse_output(id);
        let inverse = if id == Model::SCALAR { kind.clone() } else { self.output_kind(inverse) };
        let product = quote!(__rt::Output<__rt::operations::Mul, L, #inverse, T>);
        let times = |b| quote!(<L as __rt::Pair<#inverse>>::mul::<T, #constants>(a, &#b));
        let (needs, quotient, body) = if id == Model::SCALAR {
            let body = quote!(__rt::functions::divide_by_scalar::<L, #kind, T>(a, &b.scalar));
            (divides.clone(), product, body)
        } else if fallible {
            let body = times(quote!(b.inverse()?));
            let quotient = quote!(::core::option::Option<#product>);
            (quote!(__rt::Field), quotient, quote!(::core::option::Option::Some(#body)))
        } else {
            (bound.clone(), product, times(quote!(b.inverse())))
        };
        let divisor = quote!(<R::Kind as __rt::functions::Divisor<#kind, T>>);
        let (receivers, this) =
            ([quote!(#path<T>), quote!(&#path<T>)], [quote!(&self), quote!(self)]);
        let scales = self.derived.output(Operation::Mul, id, Model::SCALAR) == Output::Type(id);
        let assign = scales.then(|| {
            quote! {
                impl<T: #divides> ::core::ops::DivAssign<T> for #path<T> {
                    #[inline]
                    fn div_assign(&mut self, rhs: T) { *self = &*self / rhs; }
                }
            }
        });
        quote! {
            impl<L: __rt::Pair<#inverse>, T: #needs> __rt::functions::Divisor<L, T> for #kind {
                type Quotient = #quotient;
                #[inline]
                fn divide(a: &__rt::Of<L, T>, b: &#path<T>) -> #quotient { #body }
            }
            #(impl<T, R> ::core::ops::Div<R> for #receivers
            where
                R: __rt::Operand<__Algebra, T, Kind: __rt::functions::Divisor<#kind, T>>,
            {
                type Output = #divisor::Quotient;
                #[inline]
                fn div(self, rhs: R) -> Self::Output {
                    #divisor::divide(#this, ::core::borrow::Borrow::borrow(&__rt::Operand::operand(&rhs)))
                }
            })*
            #assign
        }
    }
}
