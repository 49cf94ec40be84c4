//! A fused function: its formula in lanes, the function that users call, and its form for batches.
//!
//! `declared` and `attribute` write the function, for the two places where one can stand.

mod attribute;
mod batch;
mod declared;
mod jacobian;
mod types;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use syn::ext::IdentExt;
use syn::{Attribute, ItemFn};

use super::program::{Style, print};
use super::{always_inline, generated};
use crate::derive::{Fused, Ty};
use crate::model::Model;
use crate::parse::parameter_names;
pub use attribute::{fused_item, hidden_macro};
pub use declared::declared;
use types::{Form, Types};

/// What every part of one function needs.
#[derive(Clone)]
struct Function<'a> {
    types: Types<'a>,
    syntax: &'a ItemFn,
    fused: &'a Fused,
    name: Ident,
    parameters: Vec<Ident>,
}

impl<'a> Function<'a> {
    fn new(model: &'a Model, rt: TokenStream, syntax: &'a ItemFn, fused: &'a Fused) -> Self {
        let parameters = parameter_names(&syntax.sig).iter().map(generated).collect();
        Self {
            types: Types { model, rt, scalar: quote!(T) },
            syntax,
            fused,
            name: generated(&syntax.sig.ident),
            parameters,
        }
    }

    /// The name of the formula in lanes.
    fn lanes(&self) -> Ident {
        generated(&format_ident!("__{}_in_lanes", self.name.unraw()))
    }

    /// Other names for the parameters, where one might hide the function itself.
    fn locals(&self) -> Vec<Ident> {
        (0..self.parameters.len()).map(|place| format_ident!("__argument_{place}")).collect()
    }

    /// Statements, then an expression for each output, over `T`. Each argument is a place.
    fn body(&self, style: Style<'_>, arguments: &[TokenStream]) -> (TokenStream, Vec<TokenStream>) {
        let body = print(&self.fused.program, arguments.len(), style);
        let mut statements = TokenStream::new();
        for ((argument, ty), inputs) in
            arguments.iter().zip(&self.fused.parameters).zip(body.inputs)
        {
            statements.extend(self.types.bind(argument, ty, &inputs));
        }
        if self.fused.program.constants().any(|constant| !constant.is_integer()) {
            statements.extend(quote!(
                type C = __rt::Quotients;
            ));
        }
        statements.extend(body.statements);
        (statements, body.outputs)
    }

    /// The formula for any `Elementary`. It takes a tuple of references, and gives an `Outcome`.
    fn formula(&self) -> TokenStream {
        let (rt, name, inline) = (&self.types.rt, self.lanes(), always_inline());
        let places = (0..self.parameters.len()).map(syn::Index::from);
        let arguments = Vec::from_iter(places.map(|place| quote!((*__inputs.#place))));
        let (statements, outputs) = self.body(Style::Lanes(&self.fused.externals), &arguments);
        let mut outputs = outputs.into_iter();
        let value = self.types.construct(&self.fused.result, &mut outputs);
        let (is_some, is_rare) = (outputs.next(), outputs.next());
        let inputs = self.fused.parameters.iter().map(|ty| self.types.written(ty, Form::Lanes));
        let result = self.types.written(&self.fused.result, Form::Lanes);
        quote! {
            #inline
            fn #name<T: #rt::Elementary>(__inputs: (#(&#inputs,)*)) -> #rt::batch::Outcome<#result, T::Mask> {
                use #rt as __rt;
                #statements
                __rt::batch::Outcome { value: #value, is_some: #is_some, is_rare: #is_rare }
            }
        }
    }

    /// Calls the formula on the parameters, over `scalar`, and gives its result. `if_rare` is a block.
    fn call_formula(&self, scalar: &TokenStream, if_rare: Option<TokenStream>) -> TokenStream {
        let (rt, lanes) = (&self.types.rt, self.lanes());
        // Only a `bool` or an `Option` has another form in lanes.
        let converted = |ty: &Ty, function: TokenStream, value: TokenStream| {
            if !ty.any(&|part| matches!(part, Ty::Truth | Ty::Maybe(_))) {
                return value;
            }
            let shape = self.types.written(ty, Form::Shape);
            quote!(<#shape as #rt::batch::Shape>::#function::<#scalar>(#value))
        };
        let arguments = self.fused.parameters.iter().zip(self.by_value());
        let arguments = arguments.map(|(ty, value)| converted(ty, quote!(lower), value));
        let any = quote!(<#scalar as #rt::Elementary>::any);
        let mut value = converted(&self.fused.result, quote!(raise), quote!(__outcome.value));
        if self.fused.can_fail {
            value = quote! {
                if #any(__outcome.is_some) { ::core::option::Option::Some(#value) } else { ::core::option::Option::None }
            };
        }
        let if_rare = if_rare.map(|block| match self.fused.has_rare() {
            true => quote!(if #any(__outcome.is_rare) #block),
            // The text is still checked, and what it names is still in use.
            false => quote!(if false #block),
        });
        quote! {
            let __outcome = #lanes::<#scalar>((#(&#arguments,)*));
            #if_rare
            #value
        }
    }

    /// For each parameter, whether it is written as a reference.
    fn references(&self) -> impl Iterator<Item = bool> {
        self.syntax.sig.inputs.iter().map(|input| {
            let syn::FnArg::Typed(input) = input else { return false };
            let mut ty = &*input.ty;
            while let syn::Type::Group(inner) = ty {
                ty = &inner.elem;
            }
            matches!(ty, syn::Type::Reference(_))
        })
    }

    /// Each parameter as a place that holds its value.
    fn by_value(&self) -> impl Iterator<Item = TokenStream> {
        let pairs = self.parameters.iter().zip(self.references());
        pairs
            .map(|(name, is_reference)| if is_reference { quote!((*#name)) } else { quote!(#name) })
    }

    /// Whether the user has said how to inline it.
    fn has_inline(&self) -> bool {
        let decides =
            |name: &Attribute| ["inline", "cold", "unsafe"].iter().any(|x| name.path().is_ident(x));
        self.syntax.attrs.iter().any(decides)
    }

    /// What it costs, for its documentation.
    fn cost(&self) -> String {
        let cost = self.fused.program.cost();
        let mut docs =
            format!("\nMultiplications: {}. Additions: {}.", cost.multiplications, cost.additions);
        if cost.calls > 0 {
            docs += &format!(" Divisions and other functions: {}.", cost.calls);
        }
        docs
    }
}
