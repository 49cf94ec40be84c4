//! The functions of one element, as thin calls into core.

mod division;
mod rotors;
mod types;

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::{Emitter, always_inline};
use crate::derive::Operation;
use crate::library::primitives;
use crate::model::{Model, TypeId};

const VECTOR: TypeId = Model::VECTOR;
const BIVECTOR: TypeId = Model::BIVECTOR;

/// `Option<#path<T>>`
fn option(path: &TokenStream) -> TokenStream {
    quote!(::core::option::Option<#path<T>>)
}

impl Emitter<'_> {
    pub(super) fn functions(&self, id: TypeId) -> TokenStream {
        let (path, bound, division) = (self.path(id), &self.bound, self.division(id));
        if id == Model::SCALAR {
            return division;
        }
        let (inverse, powers) = (self.inverse(id), self.powers(id));
        let (normalize, matrices) = (self.normalize(id), self.matrices(id));
        let rotors = self.rotor_methods(id);
        let primitives =
            primitives(self.model, id, self.derived.function_types[id], &always_inline());
        quote! {
            impl<T: #bound> #path<T> { #inverse #powers #normalize #matrices #rotors }
            #division
            #primitives
        }
    }

    /// `exp`, `log`, `sqrt`, `powi` and `powf`.
    fn powers(&self, id: TypeId) -> TokenStream {
        let (series, power) = (self.path(self.series_type(id)), self.path(self.power_type(id)));
        let (of, even) = (self.of(id), self.path(self.even()));
        let exp = if of.grades == 1 << 2 && self.model.has_closed_rotors() {
            let bivector = self.path(BIVECTOR);
            self.assemble(
                &quote!(__rt::functions::bivector_exp(&#bivector::<T>::project_from(self))),
            )
        } else {
            quote!(__rt::functions::exp(self))
        };
        let is_rotor = of.unit && of.is_odd() == Some(false) && self.model.has_closed_rotors();
        let (logarithm, log, sqrt, powf) = if is_rotor {
            let (rotor, keep) =
                (quote!(#even::<T>::project_from(self)), quote!(#power::<T>::project_from));
            let (parts, assembled) =
                (self.rotor_parts(&quote!(rotor)), self.assemble(&quote!(parts)));
            let powf = quote! {
                let rotor = #rotor;
                match __rt::functions::closed_power(#parts, exponent) {
                    ::core::option::Option::Some(parts) => ::core::option::Option::Some(#keep(#assembled)),
                    ::core::option::Option::None => __rt::functions::powf(self, exponent),
                }
            };
            (
                self.path(BIVECTOR),
                quote!(#rotor.rotor_log()),
                quote!(#rotor.rotor_sqrt().map(#keep)),
                powf,
            )
        } else {
            let powf = quote!(__rt::functions::powf(self, exponent));
            (
                series.clone(),
                quote!(__rt::functions::log(self)),
                quote!(__rt::functions::sqrt(self)),
                powf,
            )
        };
        let (logarithm, power) = (option(&logarithm), option(&power));
        let inline = |is_closed| if is_closed { self.hot_inline(id) } else { quote!(#[inline]) };
        let (exp_inline, inline) = (inline(of.grades == 1 << 2), inline(is_rotor));
        quote! {
            /// The exponential.
            #exp_inline
            #[must_use]
            pub fn exp(&self) -> #series<T> where T: __rt::Real { #exp }

            /// The principal logarithm, or `None` if an eigenvalue is negative or zero.
            #inline
            #[must_use]
            pub fn log(&self) -> #logarithm where T: __rt::Real { #log }

            /// The principal square root, or `None` if there is no real one.
            #inline
            #[must_use]
            pub fn sqrt(&self) -> #power where T: __rt::Real { #sqrt }

            /// An integer power, or `None` if it needs an inverse that does not exist.
            #[must_use]
            pub fn powi(&self, exponent: ::core::primitive::i32) -> #power where T: __rt::Field {
                __rt::functions::powi(self, exponent)
            }

            /// The principal power, or `None` if there is no real one.
            #inline
            #[must_use]
            pub fn powf(&self, exponent: T) -> #power where T: __rt::Real { #powf }
        }
    }

    fn normalize(&self, id: TypeId) -> TokenStream {
        let output = self.path(self.inverse_type(id));
        let body = self.versor_type(id).map_or(quote!(__rt::functions::normalize(self)), |versor| {
            let versor = self.path(versor);
            // Each branch converts for itself, so that the signs of a declared type cancel.
            quote! {
                let x = #versor::<T>::project_from(self);
                match __rt::functions::normalize_in_range(&x) {
                    ::core::option::Option::None => __rt::functions::normalize_out_of_range(x).map(#output::<T>::project_from),
                    unit => unit.map(#output::<T>::project_from),
                }
            }
        });
        let (output, inline) = (option(&output), self.hot_inline(id));
        let measures = self.must_measure(Operation::NormSquared, id);
        quote! {
            /// `x / sqrt(~x x)`, so that `~x x` becomes 1 in every grade, or -1 if the squared norm is negative.
            /// `None` if that root is missing or has no inverse.
            #inline
            #[must_use]
            pub fn normalize(&self) -> #output where #measures T: __rt::Real { #body }
        }
    }

    /// `outermorphism` and `versor_matrix`.
    fn matrices(&self, id: TypeId) -> TokenStream {
        let (of, dim) = (self.of(id), Literal::usize_unsuffixed(self.model.dim()));
        let image = self.path(if of.is_declared() { self.model.narrowest(of.grades) } else { id });
        let versor_matrix = (of.is_odd().is_some() && self.model.dim() > 0).then(|| {
            let (kind, vector, constants) =
                (self.kind_of(id), self.kind_of(VECTOR), &self.constants);
            let call =
                quote!(__rt::functions::versor_matrix::<#kind, #vector, T, #constants, #dim>);
            let (output, body) = if of.unit {
                (quote!([[T; #dim]; #dim]), quote!(#call(self, &T::from_integer(1))))
            } else {
                (
                    quote!(::core::option::Option<[[T; #dim]; #dim]> where T: __rt::Field),
                    quote!(__rt::operations::balanced_versor::<#kind, T>(self).map(|(m, scale)| #call(&m, &scale))),
                )
            };
            quote! {
                /// The matrix, by rows, of [`Self::transform`] on vectors: column `j` is the image of generator `j`.
                #[inline]
                #[must_use]
                pub fn versor_matrix(&self) -> #output { #body }
            }
        });
        quote! {
            /// The image under the linear map of vectors with these rows, extended so that it keeps wedges.
            #[must_use]
            pub fn outermorphism(&self, matrix: &[[T; #dim]; #dim]) -> #image<T> {
                __rt::functions::outermorphism(self, matrix)
            }
            #versor_matrix
        }
    }
}
