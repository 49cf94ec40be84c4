//! A second form of the operations in hot loops, for `f32` and `f64` in vector registers.

use proc_macro2::TokenStream;
use quote::quote;

use super::{Emitter, always_inline, word};
use crate::derive::{Derivation, Operation, Output};
use crate::model::TypeId;
use crate::simplify::{Factor, Packed, Row};

/// The operands of a larger operation do not stay in registers.
const MAX_LEN: usize = 32;

impl Emitter<'_> {
    /// The impl of `Packed`, if the operation is a common one and gains from it.
    /// `index` is its place among those of the pair.
    pub(super) fn packed(
        &self,
        index: usize,
        derivation: &Derivation,
        (left, right): (TypeId, TypeId),
    ) -> Option<TokenStream> {
        let (a, b) = (self.of(left), self.of(right));
        let is_common = match derivation.operation {
            Operation::Mul => left == right || a.is_declared() && b.is_declared(),
            Operation::Transform => a.unit && (b.is_declared() || b.grades.is_power_of_two()),
            _ => false,
        };
        let Output::Type(output) = derivation.output else { return None };
        let lens = [left, right, output].map(|id| self.of(id).len);
        if !is_common || lens.iter().any(|&len| len > MAX_LEN) {
            return None;
        }
        let packed = Packed::new(derivation.program.as_ref()?, &lens[..2])?;
        let sums = packed.sums.iter().enumerate().map(|(place, rows)| {
            let (name, (is_negative, sum)) = (word(&format!("__s{place}")), sum(rows));
            let negate = is_negative.then(|| quote!(.negate(0b1111)));
            quote!(let #name = #sum #negate;)
        });
        let outputs = packed.outputs.iter().map(|&output| factor(output));
        let [a, b, c] = [left, right, output].map(|id| self.path(id));
        let [a_packs, b_packs, _] = lens.map(|len| len.div_ceil(4));
        let [left, right, output] = [left, right, output].map(|id| self.kind_of(id));
        let (inline, has_spare_lanes) = (always_inline(), packed.has_spare_lanes);
        Some(quote! {
            impl __rt::Packed<#right, #index> for #left {
                type Output = #output;
                const HAS_SPARE_LANES: ::core::primitive::bool = #has_spare_lanes;

                #inline
                fn packed<P: __rt::Pack>(any: P, a: &#a<P::Scalar>, b: &#b<P::Scalar>) -> #c<P::Scalar> {
                    let __x: ([P; #a_packs], [P; #b_packs]) = (any.load(a), any.load(b));
                    #(#sums)*
                    P::store([#(#outputs),*])
                }
            }
        })
    }
}

fn factor(factor: Factor) -> TokenStream {
    match factor {
        Factor::Integers(lanes) => quote!(any.integers([#(#lanes),*])),
        Factor::Input(argument, slots) => {
            let argument = syn::Index::from(argument);
            quote!(P::pick(&__x.#argument, [#(#slots),*]))
        }
        Factor::Sums(places) => {
            let sums = places.map(|place| word(&format!("__s{}", place / 4)));
            let slots = (0..4).map(|lane| 4 * lane + places[lane] % 4);
            quote!(P::pick(&[#(#sums),*], [#(#slots),*]))
        }
    }
}

/// Whether the sum is the negative of the expression. It is a tree, as a chain of products waits
/// for its depth.
fn sum(rows: &[Row]) -> (bool, TokenStream) {
    if let [Row { left, right, negative }] = *rows {
        // Rows that differ only in their overall sign share the negated register.
        let is_negative = negative & 1 == 1;
        let lanes = if is_negative { negative ^ 0b1111 } else { negative };
        let negate = (lanes != 0).then(|| quote!(.negate(#lanes)));
        let product = match (factor(left), right.map(factor)) {
            (left, Some(right)) => quote!(#left.mul(#right #negate)),
            (left, None) => quote!(#left #negate),
        };
        return (is_negative, product);
    }
    let (first, second) = rows.split_at(rows.len() / 2);
    match (sum(first), sum(second)) {
        ((true, negative), (false, positive)) | ((false, positive), (true, negative)) => {
            (false, quote!(#positive.sub(#negative)))
        }
        ((is_negative, first), (_, second)) => (is_negative, quote!(#first.add(#second))),
    }
}
