//! The operators of each type. One impl serves every right operand.

use proc_macro2::TokenStream;
use quote::quote;

use super::methods::marker;
use super::{Emitter, word};
use crate::derive::{Operation, Output};
use crate::model::TypeId;

/// Each binary operation that has an operator, with the name of its trait.
fn operators() -> impl Iterator<Item = (Operation, &'static str)> {
    Operation::BINARY.into_iter().filter_map(|operation| Some((operation, operation.operator()?)))
}

impl Emitter<'_> {
    pub(super) fn operators(&self, id: TypeId) -> TokenStream {
        let Self { bound, constants, .. } = self;
        let (path, kind) = (self.path(id), self.kind_of(id));
        let receivers = [(quote!(#path<T>), quote!(&self)), (quote!(&#path<T>), quote!(self))];
        let mut impls = TokenStream::new();
        for (operation, name) in operators() {
            let method = name.to_lowercase();
            let (assign, assign_method) =
                (word(&format!("{name}Assign")), word(&format!("{method}_assign")));
            let (name, method, marker) = (word(name), word(&method), marker(operation));
            let generics = quote!(<T: #bound, R: __rt::Operand<__Algebra, T>>);
            let output = quote!(__rt::Output<#marker, #kind, R::Kind, T>);
            let apply = quote!(__rt::operations::apply::<#marker, #kind, R::Kind, T, #constants>);
            let is_hot = operation == Operation::Mul && self.of(id).unit;
            let inline = if is_hot { self.hot_inline(id) } else { quote!(#[inline]) };
            let measures = self.must_measure(operation, id);
            for (receiver, this) in &receivers {
                impls.extend(quote! {
                    impl #generics ::core::ops::#name<R> for #receiver where #measures #kind: __rt::Pair<R::Kind> {
                        type Output = #output;
                        #inline
                        fn #method(self, rhs: R) -> Self::Output { #apply(#this, &rhs) }
                    }
                });
            }
            impls.extend(quote! {
                impl #generics ::core::ops::#assign<R> for #path<T>
                where
                    #measures
                    #kind: __rt::Pair<R::Kind>,
                    #output: ::core::convert::Into<Self>,
                {
                    #inline
                    fn #assign_method(&mut self, rhs: R) {
                        *self = ::core::convert::Into::into(#apply(self, &rhs));
                    }
                }
            });
        }
        let negative = self.output_type(self.derived.output(Operation::Neg, id, id));
        for (receiver, this) in &receivers {
            impls.extend(quote! {
                impl<T: #bound> ::core::ops::Neg for #receiver {
                    type Output = #negative;
                    #[inline]
                    fn neg(self) -> #negative { <#kind as __rt::Unary>::neg::<T, #constants>(#this) }
                }
            });
        }
        impls.extend([self.scalar_on_the_left(id), self.folds(id)]);
        impls
    }

    /// The orphan rule allows these for primitives only.
    fn scalar_on_the_left(&self, id: TypeId) -> TokenStream {
        const PRIMITIVES: [&str; 4] = ["f32", "f64", "i32", "i64"];
        let primitives =
            &PRIMITIVES[..if self.model.has_fractions() { 2 } else { PRIMITIVES.len() }];
        let (path, scalar) = (self.path(id), self.path(crate::model::Model::SCALAR));
        let mut impls = TokenStream::new();
        let arithmetic = [Operation::Add, Operation::Sub, Operation::Mul];
        for (operation, name) in operators().filter(|operator| arithmetic.contains(&operator.0)) {
            let (method, name) = (word(&name.to_lowercase()), word(name));
            let output = self.derived.output(operation, crate::model::Model::SCALAR, id);
            for primitive in primitives.iter().map(|primitive| word(primitive)) {
                let output = match output {
                    Output::Type(id) => {
                        let path = self.path(id);
                        quote!(#path<#primitive>)
                    }
                    _ => quote!(#primitive),
                };
                let by_reference = operation == Operation::Mul || !self.of(id).has_fields();
                let reference = by_reference.then(|| quote!(&#path<#primitive>));
                for operand in reference.into_iter().chain([quote!(#path<#primitive>)]) {
                    impls.extend(quote! {
                        impl ::core::ops::#name<#operand> for #primitive {
                            type Output = #output;
                            #[inline]
                            fn #method(self, rhs: #operand) -> #output {
                                ::core::ops::#name::#method(#scalar::new(self), rhs)
                            }
                        }
                    });
                }
            }
        }
        impls
    }

    /// `Sum` and `Product`, where the type is closed under the operation and holds its identity.
    fn folds(&self, id: TypeId) -> TokenStream {
        let (of, path, bound) = (self.of(id), self.path(id), &self.bound);
        let closed = |operation: Operation| match self.derived.output(operation, id, id) {
            Output::Type(output) => self.of(id).holds(self.model.dim(), self.of(output)),
            Output::Scalar => of.holds(self.model.dim(), &self.model.types[0]),
            Output::Zero => false,
        };
        let sum = closed(Operation::Add)
            .then(|| (quote!(Sum), quote!(sum), 0, quote!(AddAssign::add_assign)));
        let product = (closed(Operation::Mul) && of.holds_one())
            .then(|| (quote!(Product), quote!(product), 1, quote!(MulAssign::mul_assign)));
        let fold =
            |(name, method, identity, assign): (TokenStream, TokenStream, i128, TokenStream)| {
                [(quote!(), quote!(Self)), (quote!('a,), quote!(&'a Self))].map(|(lifetime, item)| {
                quote! {
                    impl<#lifetime T: #bound> ::core::iter::#name<#item> for #path<T> {
                        fn #method<I: ::core::iter::Iterator<Item = #item>>(items: I) -> Self {
                            let mut all = Self::project_from(T::from_integer(#identity));
                            for item in items {
                                ::core::ops::#assign(&mut all, item);
                            }
                            all
                        }
                    }
                }
            })
            };
        sum.into_iter().chain(product).flat_map(fold).collect()
    }
}
