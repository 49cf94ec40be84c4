//! The constant tables of the algebra, which the kernels in core read.

use proc_macro2::{Literal, TokenStream};
use quote::{quote, quote_spanned};

use super::{Emitter, ratio};
use crate::model::Model;

impl Emitter<'_> {
    pub(super) fn space(&self) -> TokenStream {
        let model = self.model;
        let dim = Literal::usize_unsuffixed(model.dim());
        let entries = model.entries().map(ratio);
        let (diagonal, symmetric) = (model.form.is_diagonal(), model.form.is_symmetric());
        let names = match &model.names.custom {
            None => quote!(::core::option::Option::None),
            Some(custom) => {
                let (prefix, separator, labels) =
                    (&custom.prefix, custom.separator, &custom.labels);
                quote!(::core::option::Option::Some(__rt::Names {
                    prefix: #prefix,
                    separator: #separator,
                    labels: &[#(#labels),*],
                }))
            }
        };
        let scalar = self.kind_of(Model::SCALAR);
        let whole = model.narrowest((2 << model.dim()) - 1);
        let buffer = self.storage(whole);
        let needs_alloc = self
            .of(whole)
            .on_heap()
            .then(|| quote_spanned!(model.form_span=> __rt::require_alloc!{}));
        quote! {
            #needs_alloc

            /// The number of generators.
            pub const DIM: usize = #dim;

            #[doc(hidden)]
            #[derive(::core::fmt::Debug, ::core::clone::Clone, ::core::marker::Copy)]
            pub enum __Algebra {}

            type __Bare = __rt::Bare<__Algebra>;
            type __Nothing = __rt::Nothing<__Algebra>;

            impl __rt::Spec for __Algebra {
                const DIM: usize = #dim;
                const FORM: &'static [__rt::Ratio] = &[#((#entries)),*];
                const DIAGONAL: bool = #diagonal;
                const SYMMETRIC: bool = #symmetric;
                const NAMES: ::core::option::Option<__rt::Names> = #names;
                type Scalar = #scalar;
                type Buffer<T: __rt::Ring> = #buffer;

                #[inline]
                fn cache() -> &'static __rt::Cache {
                    static CACHE: __rt::Cache = __rt::Cache::new();
                    &CACHE
                }
            }
        }
    }
}
