//! A fused function: its formula in lanes, the function that users call, and its form for batches.
//!
//! `declared` and `attribute` write the function, for the two places where one can stand.

mod attribute;
mod batch;
mod confirmation;
mod declared;
mod jacobian;
mod kernel;
mod types;

use std::cell::OnceCell;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;
use syn::{Attribute, ItemFn};

use super::{always_inline, generated};
use crate::interpret::{Fused, Shape};
use crate::parse::parameter_names;
pub use attribute::{fused_item, hidden_macro};
pub use declared::declared;
use kernel::{Interface, Kernel};
use types::{Form, Types};

/// What every part of one function needs.
struct Function<'a> {
    types: Types<'a>,
    syntax: &'a ItemFn,
    fused: &'a Fused,
    name: Ident,
    parameters: Vec<Ident>,
    kernel: OnceCell<Kernel>,
}

/// A formula with more outputs than this writes each as soon as it is known.
const OUTPUTS_IN_REGISTERS: usize = 16;

impl<'a> Function<'a> {
    fn new(types: Types<'a>, syntax: &'a ItemFn, fused: &'a Fused) -> Self {
        let parameters = parameter_names(&syntax.sig).iter().map(generated).collect();
        Self {
            types,
            syntax,
            fused,
            name: generated(&syntax.sig.ident),
            parameters,
            kernel: OnceCell::new(),
        }
    }

    /// Another formula with the same parameters.
    fn with(&self, name: Ident, fused: &'a Fused) -> Self {
        let (types, parameters) = (self.types.clone(), self.parameters.clone());
        Self { types, syntax: self.syntax, fused, name, parameters, kernel: OnceCell::new() }
    }

    /// The name of the formula over rows.
    fn rows(&self) -> Ident {
        generated(&format_ident!("__{}_in_rows", self.name.unraw()))
    }

    /// The name of the formula for one element.
    fn lanes(&self) -> Ident {
        generated(&format_ident!("__{}_in_lanes", self.name.unraw()))
    }

    /// Other names for the parameters, where one might hide the function itself.
    fn locals(&self) -> Vec<Ident> {
        (0..self.parameters.len()).map(|place| format_ident!("__argument_{place}")).collect()
    }

    /// The width of each port, and the first port of the result and of each parameter.
    fn ports(&self) -> (Vec<usize>, Vec<usize>) {
        let (mut widths, mut firsts) = (Vec::new(), Vec::new());
        for ty in [&self.fused.result].into_iter().chain(&self.fused.parameters) {
            firsts.push(widths.len());
            self.types.ports(ty, &mut widths);
        }
        firsts.push(widths.len());
        (widths, firsts)
    }

    fn writes_early(&self) -> bool {
        self.fused.result.width(self.types.model) > OUTPUTS_IN_REGISTERS
    }

    fn kernel(&self) -> &Kernel {
        self.kernel.get_or_init(|| {
            let (Fused { result, parameters, program, .. }, (widths, firsts)) =
                (self.fused, self.ports());
            let find = |mut port: usize, ty, slot: usize| {
                let mut place = slot;
                while place >= widths[port] {
                    (port, place) = (port + 1, place - widths[port]);
                }
                (port, place, Shape::is_truth(ty, self.types.model, slot))
            };
            let interface = Interface {
                input: &|argument, slot| find(firsts[argument + 1], &parameters[argument], slot),
                outputs: &Vec::from_iter(
                    (0..result.width(self.types.model)).map(|slot| find(0, result, slot)),
                ),
                externals: &Vec::from_iter(
                    self.fused.externals.iter().map(|x| x.to_token_stream()),
                ),
                writes_early: self.writes_early(),
            };
            kernel::kernel(program, &interface)
        })
    }

    /// The formula over the rows of any `Elementary`.
    fn formula_in_rows(&self) -> TokenStream {
        let (rt, name, body) = (&self.types.rt, self.rows(), &self.kernel().body);
        quote! {
            #[inline(always)]
            fn #name<__V: #rt::Elementary>(__rows: &mut impl #rt::Rows<__V>) {
                use #rt as __rt;
                #body
            }
        }
    }

    /// The same, and a function for one element. That takes a tuple of references, and gives an `Outcome`.
    fn formula(&self) -> TokenStream {
        let (types, Fused { parameters, result, .. }) = (self.types.over(&quote!(__V)), self.fused);
        let (rt, name, rows, inline) = (&types.rt, self.lanes(), self.rows(), always_inline());
        let inputs = self.kernel().inputs.iter().map(|&(argument, slot)| {
            let place = syn::Index::from(argument);
            types.slot(&quote!((*__inputs.#place)), &parameters[argument], slot)
        });
        let (read, written) = (inputs.len(), result.width(types.model));
        let value =
            types.construct(result, &mut (0..written).map(|nth| quote!(__rows.outputs[#nth])));
        let parameters = parameters.iter().map(|ty| types.written(ty, Form::Plain));
        let (result, formula) = (types.written(result, Form::Plain), self.formula_in_rows());
        quote! {
            #formula

            #inline
            fn #name<__V: #rt::Elementary>(__inputs: (#(&#parameters,)*)) -> #rt::Outcome<#result> {
                let mut __rows = #rt::Single::<__V, #read, #written>::new([#(#inputs),*]);
                #rows::<__V>(&mut __rows);
                #rt::Outcome { value: #value, is_some: __rows.is_some, is_rare: __rows.is_rare }
            }
        }
    }

    /// Calls the formula on the parameters, over `scalar`, and gives its result. `if_rare` is a block.
    fn call_formula(&self, scalar: &TokenStream, if_rare: Option<TokenStream>) -> TokenStream {
        let (lanes, arguments) = (self.lanes(), self.by_value());
        let value = match self.fused.can_fail {
            true => quote!(__outcome.is_some.then_some(__outcome.value)),
            false => quote!(__outcome.value),
        };
        let if_rare = if_rare.map(|block| match self.fused.has_rare() {
            true => quote!(if __outcome.is_rare #block),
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
