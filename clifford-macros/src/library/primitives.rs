//! The products that core's closed forms run on, as `impl`s for the types of one algebra.
//!
//! The algebra's module holds this text for single calls, and the interpreter reads the same.

use clifford_core::Blade;
use proc_macro2::TokenStream;
use quote::quote;

use crate::derive::FunctionTypes;
use crate::model::{Model, TypeId};

/// The `impl`s for the type `id`, if it has any. `inline` stands before each function.
pub fn primitives(
    model: &Model,
    id: TypeId,
    types: FunctionTypes,
    inline: &TokenStream,
) -> TokenStream {
    let has_rotors = id == Model::BIVECTOR && model.has_closed_rotors();
    let is_versor = id != Model::SCALAR && types.versor == Some(id);
    let (bivector, versor) = (
        has_rotors.then(|| bivector(model, inline)),
        is_versor.then(|| versor(model, id, types.is_blade, inline)),
    );
    quote!(#bivector #versor)
}

fn path(model: &Model, id: TypeId) -> TokenStream {
    let name = &model.types[id].name;
    quote!(self::#name)
}

/// For `exp`, `log` and `sqrt`.
fn bivector(model: &Model, inline: &TokenStream) -> TokenStream {
    let (quadvector, wedge, square, product) = if model.dim() < 4 {
        (quote!(T), quote!(T::from_integer(0)), quote!(*_w), quote!(None))
    } else {
        let w = path(model, Model::QUADVECTOR);
        (
            quote!(#w<T>),
            quote!(#w::<T>::project_from(self ^ self)),
            quote!(_w.scalar_product(_w)),
            quote!(Some(Self::project_from(self.left_contract(_w)))),
        )
    };
    let path = path(model, Model::BIVECTOR);
    quote! {
        impl<T: __rt::Real> __rt::functions::Bivector<T> for #path<T> {
            type Quadvector = #quadvector;
            #inline fn square(&self) -> T { self.scalar_product(self) }
            #inline fn wedge_square(&self) -> #quadvector { #wedge }
            #inline fn quadvector_square(_w: &#quadvector) -> T { #square }
            #inline fn times(&self, _w: &#quadvector) -> ::core::option::Option<Self> { ::core::option::Option::#product }
        }
    }
}

/// For `inverse` and `normalize`.
fn versor(model: &Model, id: TypeId, is_blade: bool, inline: &TokenStream) -> TokenStream {
    let (own, dim) = (path(model, id), model.dim());
    let size = |i, j| model.entry(i, j).to_f64().abs();
    let row = |i| (0..dim).map(|j| size(i, j).max(size(j, i))).sum::<f64>();
    let weight = |blade: Blade| blade.generators().map(row).product::<f64>().min(f64::MAX);
    // As bits, since lints object to literals that are near a well-known constant.
    let weights = model.types[id].slots.iter().map(|slot| weight(slot.blade).to_bits());
    let twist = if dim < 4 || is_blade {
        quote!(::core::option::Option::None)
    } else {
        let quadvector = path(model, Model::QUADVECTOR);
        let w = match dim {
            4 => highest_grade_of_norm(model, id),
            _ => quote!(#quadvector::<T>::project_from(self.reverse() * self)),
        };
        quote! {
            let w = #w;
            ::core::option::Option::Some((Self::project_from(self * &w), w.scalar_product(&w)))
        }
    };
    quote! {
        impl<T: __rt::Field> __rt::functions::Versor<T> for #own<T> {
            const WEIGHTS: &'static [::core::primitive::f64] = &[#(::core::primitive::f64::from_bits(#weights)),*];
            #inline fn scalar_norm(&self) -> T { self.norm_squared() }
            #inline fn twist(&self) -> ::core::option::Option<(Self, T)> { #twist }
        }
    }
}

/// Grade 4 of `~self self` in four generators. Only complementary blades reach it, and each pair of
/// them gives the same term twice.
fn highest_grade_of_norm(model: &Model, id: TypeId) -> TokenStream {
    let (slots, all) = (&model.types[id].slots, Blade::pseudoscalar(4).bits());
    let pairs = (0..slots.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
    let terms = pairs.filter_map(|(i, j)| {
        let (a, b) = (slots[i].blade, slots[j].blade);
        let is_reversed = a.grade() & 2 != 0;
        let sign = if is_reversed != a.swaps_sign(b) { quote!(-) } else { quote!() };
        (a.bits() ^ b.bits() == all).then(|| quote!((#sign self[#i].clone() * self[#j].clone())))
    });
    let quadvector = path(model, Model::QUADVECTOR);
    quote!({
        let half = #(#terms)+*;
        #quadvector::<T>::from([half.clone() + half])
    })
}
