//! The methods of bivectors and rotors, and the products that their closed forms run on.

use clifford_core::Blade;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::{BIVECTOR, QUADVECTOR, option};
use crate::emit::{Emitter, always_inline};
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

    /// The products that the closed forms of `exp`, `log` and `sqrt` run on.
    pub(super) fn bivector(&self) -> TokenStream {
        let (path, zero) = (self.path(BIVECTOR), quote!(T::from_integer(0)));
        let (quadvector, wedge, square, times) = if self.model.dim() < 4 {
            (quote!(T), zero.clone(), quote!(::core::clone::Clone::clone(w)), quote!(_: &T))
        } else {
            let w = self.path(QUADVECTOR);
            (
                quote!(#w<T>),
                quote!(#w::<T>::project_from(::core::ops::BitXor::bitxor(self, self))),
                quote!(w.scalar_product(w)),
                quote!(w: &#w<T>),
            )
        };
        let product = match self.model.dim() < 4 {
            true => quote!(None),
            false => quote!(Some(Self::project_from(self.left_contract(w)))),
        };
        let inline = always_inline();
        quote! {
            impl<T: __rt::Real> __rt::functions::Bivector<T> for #path<T> {
                type Quadvector = #quadvector;
                #inline fn square(&self) -> T { self.scalar_product(self) }
                #inline fn wedge_square(&self) -> #quadvector { #wedge }
                #inline fn quadvector_square(w: &#quadvector) -> T { #square }
                #inline fn times(&self, #times) -> ::core::option::Option<Self> { ::core::option::Option::#product }
            }
        }
    }

    /// Grade 4 of `~self self` in four generators. Only complementary blades reach it, and each
    /// pair of them gives the same term twice.
    fn highest_grade_of_norm(&self, id: TypeId) -> TokenStream {
        let (slots, all) = (&self.of(id).slots, Blade::pseudoscalar(4).bits());
        let pairs = (0..slots.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
        let terms = pairs.filter_map(|(i, j)| {
            let (a, b) = (slots[i].blade, slots[j].blade);
            let is_reversed = a.grade() & 2 != 0;
            let sign = if is_reversed != a.swaps_sign(b) { quote!(-) } else { quote!() };
            (a.bits() ^ b.bits() == all)
                .then(|| quote!((#sign self[#i].clone() * self[#j].clone())))
        });
        let quadvector = self.path(QUADVECTOR);
        quote!({
            let half = #(#terms)+*;
            #quadvector::<T>::from([half.clone() + half])
        })
    }

    /// The products that the closed forms of `inverse` and `normalize` run on.
    pub(super) fn versor(&self, id: TypeId) -> Option<TokenStream> {
        self.versor_type(id).filter(|&versor| versor == id)?;
        let (path, dim, inline) = (self.path(id), self.model.dim(), always_inline());
        let size = |i, j| {
            let entry: crate::fraction::Fraction = self.model.entry(i, j);
            (entry.numerator as f64 / entry.denominator as f64).abs()
        };
        let row = |i| (0..dim).map(|j| size(i, j).max(size(j, i))).sum::<f64>();
        let weight = |blade: Blade| blade.generators().map(row).product::<f64>().min(f64::MAX);
        // As bits, since lints object to literals that are near a well-known constant.
        let weights = self.of(id).slots.iter().map(|slot| weight(slot.blade).to_bits());
        let twist = (dim >= 4 && !self.is_blade(id)).then(|| {
            let quadvector = self.path(QUADVECTOR);
            let w = match dim {
                4 => self.highest_grade_of_norm(id),
                _ => quote!(#quadvector::<T>::project_from(self.reverse() * self)),
            };
            quote! {
                #inline
                fn twist(&self) -> ::core::option::Option<(Self, T)> {
                    let w = #w;
                    ::core::option::Option::Some((Self::project_from(self * &w), w.scalar_product(&w)))
                }
            }
        });
        Some(quote! {
            impl<T: __rt::Field> __rt::functions::Versor<T> for #path<T> {
                const WEIGHTS: &'static [::core::primitive::f64] = &[#(::core::primitive::f64::from_bits(#weights)),*];
                #inline fn scalar_norm(&self) -> T { self.norm_squared() }
                #twist
            }
        })
    }
}
