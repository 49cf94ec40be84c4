//! The methods of bivectors and rotors.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::{BIVECTOR, option};
use crate::emit::Emitter;
use crate::model::{Class, TypeId};

impl Emitter<'_> {
    /// The scalar, the bivector and the 4-vector of `even`.
    pub(super) fn rotor_parts(&self, even: &TokenStream) -> TokenStream {
        let w = if self.model.dim() < 4 {
            quote!(T::from_integer(0))
        } else {
            quote!(#even.quadvector_part())
        };
        quote!((#even.scalar_part(), #even.bivector_part(), #w))
    }

    /// The `Even` with the scalar, bivector and 4-vector `parts`.
    pub(super) fn assemble(&self, parts: &TokenStream) -> TokenStream {
        let even = self.path(self.even());
        let (w, plus) =
            if self.model.dim() < 4 { (quote!(_), quote!()) } else { (quote!(w), quote!(+ w)) };
        quote!({
            let (scalar, b, #w) = #parts;
            #even::<T>::project_from(b #plus + scalar)
        })
    }

    /// `split` for bivectors, and `rotor_log` and `rotor_sqrt` for `Even`.
    pub(super) fn rotor_methods(&self, id: TypeId) -> TokenStream {
        let (dim, bivector) = (self.model.dim(), self.path(BIVECTOR.min(self.even())));
        if self.of(id).grades == 1 << 2 {
            let [dim, parts] = [dim, dim / 2].map(Literal::usize_unsuffixed);
            return quote! {
                /// Simple bivectors that commute and add up to this one: null ones last, and then zeros.
                /// `None` if there are no real ones.
                #[must_use]
                pub fn split(&self) -> ::core::option::Option<[#bivector<T>; #parts]> where T: __rt::Real {
                    __rt::functions::split::<T, _, #dim, #parts>(&#bivector::<T>::project_from(self))
                }
            };
        }
        if self.of(id).class != Class::Even || dim < 2 || !self.model.form.is_symmetric() {
            return quote!();
        }
        let (log, sqrt) = if self.model.has_closed_rotors() {
            let parts = self.rotor_parts(&quote!(self));
            let root = self.assemble(&quote!(__rt::functions::closed_sqrt(#parts)?));
            (
                quote!(__rt::functions::closed_log(#parts)),
                quote!(::core::option::Option::Some(#root)),
            )
        } else {
            (quote!(__rt::functions::rotor_log(self)), quote!(self.sqrt()))
        };
        let (bivector, inline) = (option(&bivector), self.hot_inline(id));
        quote! {
            /// [`Self::log`] of a rotor of unit norm, or `None` if that is no bivector. Up to five generators it is a closed form.
            #inline
            #[must_use]
            pub fn rotor_log(&self) -> #bivector where T: __rt::Real { #log }

            /// [`Self::sqrt`] of a rotor of unit norm. Up to five generators it is a closed form.
            #inline
            #[must_use]
            pub fn rotor_sqrt(&self) -> ::core::option::Option<Self> where T: __rt::Real { #sqrt }
        }
    }
}
