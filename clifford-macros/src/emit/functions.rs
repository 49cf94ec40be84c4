//! Division, and the functions of one element.

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use crate::derive::{Operation, Output};
use crate::model::{Model, TypeId};

impl Emitter<'_> {
    pub(super) fn functions(&self, id: TypeId) -> TokenStream {
        let (path, bound) = (self.path(id), &self.bound);
        let scaled = self.derived.output(Operation::Mul, id, Model::SCALAR);
        let output = self.output_type(scaled);
        let quotient = match scaled {
            Output::Type(_) => {
                quote!((self * T::from_integer(1)).map(|x| T::clone(x) / T::clone(&rhs)))
            }
            _ => quote!(self * T::from_integer(1) / rhs),
        };
        let assign = (scaled == Output::Type(id)).then(|| {
            quote! {
                impl<T: #bound + ::core::ops::Div<Output = T>> ::core::ops::DivAssign<T> for #path<T> {
                    #[inline]
                    fn div_assign(&mut self, rhs: T) { *self = &*self / rhs; }
                }
            }
        });
        let receivers = [quote!(#path<T>), quote!(&#path<T>)];
        quote! {
            #(impl<T: #bound + ::core::ops::Div<Output = T>> ::core::ops::Div<T> for #receivers {
                type Output = #output;
                #[inline]
                fn div(self, rhs: T) -> #output { #quotient }
            })*
            #assign
        }
    }
}
