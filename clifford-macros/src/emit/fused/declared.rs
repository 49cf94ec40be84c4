//! A function inside `clifford_algebra!`. It is generic over every scalar that can compute it.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{ItemFn, Visibility};

use super::{Form, Function, Types};
use crate::emit::program::{bind, print};
use crate::emit::{always_inline, function};
use crate::interpret::{Fused, Needs};
use crate::model::Model;
use crate::parse::without_jacobian;

pub fn declared(model: &Model, syntax: &ItemFn, fused: &Fused) -> TokenStream {
    let syntax = without_jacobian(syntax);
    let types = Types { model, rt: quote!(self::__rt), algebra: quote!(self), scalar: quote!(T) };
    let this = Function::new(types, &syntax, fused, syn::parse_quote!(<T: __rt::batch::Float>));
    let attributes = &syntax.attrs;
    let mut tokens = generic_function(&this, &quote!(#(#attributes)*));
    if let Some(jacobian) = &fused.jacobian {
        let docs = this.jacobian_docs(jacobian);
        tokens.extend(generic_function(&this.of_jacobian(jacobian), &quote!(#[doc = #docs])));
    }
    tokens
}

fn generic_function(this: &Function<'_>, attributes: &TokenStream) -> TokenStream {
    let Function { syntax, fused, .. } = *this;
    let visibility = match &syntax.vis {
        Visibility::Restricted(restricted) => restricted.to_token_stream(),
        _ => quote!(pub),
    };
    let (bound, body) = match fused.needs {
        Needs::Ring => (quote!(Ring), this.exact_body()),
        Needs::Field => (quote!(Field), this.exact_body()),
        Needs::Elementary if fused.has_truth() => (quote!(Real), this.call_formula(None)),
        Needs::Elementary => (quote!(Elementary), this.call_formula(None)),
    };
    let mut result = this.types.written(&fused.result, Form::Plain);
    let mut docs = this.cost();
    if fused.can_fail {
        result = quote!(::core::option::Option<#result>);
    }
    if fused.can_fail && fused.needs == Needs::Field {
        docs += "\n\n`None` if an element that it inverts has no inverse.";
    }
    let types = fused.parameters.iter().zip(this.references()).map(|(ty, is_reference)| {
        let ty = this.types.written(ty, Form::Plain);
        if is_reference { quote!(&#ty) } else { ty }
    });
    let (name, parameters) = (&this.name, &this.parameters);
    let inline = (!this.has_inline()).then(always_inline);
    let single = function(
        parameters.len(),
        &quote!(#attributes #[doc = #docs] #inline #[must_use] #visibility),
        &quote!(#name<T: __rt::#bound>(#(#parameters: #types),*) -> #result { #body }),
    );

    let batch = this.batch(&visibility);
    let formula = match fused.needs {
        Needs::Elementary => Some(this.formula()),
        _ => batch.is_some().then(|| this.formula_in_rows()),
    };
    quote!(#single #batch #formula)
}

impl Function<'_> {
    fn exact_body(&self) -> TokenStream {
        let Fused { program, parameters, result, .. } = self.fused;
        let (body, mut statements) = (print(program, parameters.len()), TokenStream::new());
        for ((whole, ty), inputs) in self.by_value().zip(parameters).zip(body.inputs) {
            let (slots, names): (Vec<_>, Vec<_>) = inputs.into_iter().unzip();
            statements.extend(match slots.is_empty() {
                true => quote!(let _ = &#whole;),
                false => bind(&names, slots.iter().map(|&slot| self.types.slot(&whole, ty, slot))),
            });
        }
        if program.constants().any(|constant| !constant.is_integer()) {
            statements.extend(quote!(
                type C = __rt::Quotients;
            ));
        }
        statements.extend(body.statements);
        let value = self.types.construct(result, &mut body.outputs.into_iter());
        match self.fused.can_fail {
            true => quote!(#statements ::core::option::Option::Some(#value)),
            false => quote!(#statements #value),
        }
    }
}
