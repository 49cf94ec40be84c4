//! A fused function: its formula in lanes, the function that users call, and its form for batches.
//!
//! `declared` and `attribute` write the function, for the two places where one can stand.

mod attribute;
mod batch;
mod confirmation;
mod declared;
mod gpu;
mod jacobian;
mod kernel;
mod records;
mod slots;
mod types;

use std::cell::OnceCell;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;
use syn::{Attribute, Generics, ItemFn};

use super::{always_inline, generated};
use crate::interpret::{Fused, Precision, Shape};
use crate::parse::{parameter_names, reference};
use crate::simplify::Type;
pub use attribute::{TEXT_MACRO, fused_item, hidden, hidden_macro};
pub use declared::declared;
use kernel::{Interface, Kernel};
pub use records::add_records;
use slots::Slots;
use types::{Form, Types};

/// What every part of one function needs.
struct Function<'a> {
    types: Types<'a>,
    syntax: &'a ItemFn,
    fused: &'a Fused,
    name: Ident,
    parameters: Vec<Ident>,
    /// Its generics where the scalar is `f32` or `f64`, as in a batch.
    floats: Generics,
    slots: Slots,
    kernel: OnceCell<Kernel>,
}

/// A formula with more outputs than this writes each as soon as it is known.
const OUTPUTS_IN_REGISTERS: usize = 16;

impl<'a> Function<'a> {
    fn new(types: Types<'a>, syntax: &'a ItemFn, fused: &'a Fused, floats: Generics) -> Self {
        let parameters = parameter_names(&syntax.sig).iter().map(generated).collect();
        Self {
            slots: Slots::new(types.model, fused),
            floats,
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
        Self { name, parameters, ..Self::new(types, self.syntax, fused, self.floats.clone()) }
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

    /// The place, the name in the formula and the type of each parameter that is a slice.
    fn slices(&self) -> impl Iterator<Item = (usize, Ident, TokenStream)> {
        let all =
            self.fused.parameters.iter().enumerate().filter(|x| matches!(x.1, Shape::Slice(_)));
        all.map(|(place, ty)| {
            (place, format_ident!("__slice{place}"), self.types.written(ty, Form::Plain))
        })
    }

    fn writes_early(&self) -> bool {
        self.fused.result.width(self.types.model) > OUTPUTS_IN_REGISTERS
    }

    fn kernel(&self) -> &Kernel {
        self.kernel.get_or_init(|| {
            let item = |argument: usize, leaf: usize| {
                let Shape::Slice(item) = &self.fused.parameters[argument] else {
                    unreachable!("it has items")
                };
                let first =
                    item.leaves(self.types.model).iter().take(leaf).map(|of| of.slots()).sum();
                (
                    format_ident!("__slice{argument}").into_token_stream(),
                    self.types.written(item, Form::Shape),
                    first,
                )
            };
            let interface = Interface {
                slots: &self.slots,
                item: &item,
                scalar: &self.types.scalar,
                own: if self.fused.precision == Precision::Single { Type::F32 } else { Type::F64 },
                externals: &Vec::from_iter(
                    self.fused.externals.iter().map(|x| x.to_token_stream()),
                ),
                writes_early: self.writes_early(),
            };
            kernel::kernel(&self.fused.program, &interface)
        })
    }

    /// The generics of the formula over rows, its bounds, and the arguments of a call over `lanes`.
    fn generics(&self, lanes: &TokenStream) -> (TokenStream, TokenStream, TokenStream) {
        let (Types { rt, scalar, .. }, own) = (&self.types, &self.floats.params);
        if self.fused.is_plain() {
            return (quote!(<__V: #rt::Elementary>), quote!(), quote!(::<#lanes>));
        }
        let names = self.floats.type_params().map(|parameter| &parameter.ident);
        (
            quote!(<__V: #rt::batch::Broadcast<#scalar>, #own>),
            self.floats.where_clause.to_token_stream(),
            quote!(::<#lanes #(, #names)*>),
        )
    }

    /// The formula over the rows of any lanes.
    fn formula_in_rows(&self) -> TokenStream {
        let (rt, name, body) = (&self.types.rt, self.rows(), &self.kernel().body);
        let ((generics, bounds, _), slices) =
            (self.generics(&quote!()), self.slices().map(|(_, name, ty)| quote!(#name: &#ty)));
        quote! {
            #[inline(always)]
            fn #name #generics(__rows: &mut impl #rt::Rows<__V> #(, #slices)*) #bounds {
                use #rt as __rt;
                #body
            }
        }
    }

    /// The same, and a function for one element. That takes a tuple of references, and gives an `Outcome`.
    fn formula(&self) -> TokenStream {
        let Fused { parameters, result, .. } = self.fused;
        let (types, generics, bounds) = match self.fused.is_plain() {
            true => (self.types.over(&quote!(__V)), self.generics(&quote!()).0, quote!()),
            false => (
                self.types.clone(),
                self.floats.to_token_stream(),
                self.floats.where_clause.to_token_stream(),
            ),
        };
        let (Types { rt, scalar, .. }, name, rows, inline) =
            (&types, self.lanes(), self.rows(), always_inline());
        let given = |argument: usize| {
            let place = syn::Index::from(argument);
            quote!(__inputs.#place)
        };
        let is_flattened = |ty: &Shape| !ty.is_plain() && !matches!(ty, Shape::Slice(_));
        let flattened =
            parameters.iter().enumerate().filter(|x| is_flattened(x.1)).map(|(argument, ty)| {
                let (name, shape, len, whole) = (
                    format_ident!("__slots{argument}"),
                    types.written(ty, Form::Shape),
                    types.slots(ty),
                    given(argument),
                );
                quote!(let #name = #rt::batch::flatten::<#shape, #scalar, _, #len>(#whole);)
            });
        let input = |argument: usize, nth: usize| {
            let (whole, slots) = (given(argument), format_ident!("__slots{argument}"));
            match is_flattened(&parameters[argument]) {
                true => quote!(#slots[#nth]),
                false => types.slot(&quote!((*#whole)), &parameters[argument], nth),
            }
        };
        let inputs = self.kernel().inputs.iter().map(|&(argument, nth)| input(argument, nth));
        let (read, written) = (inputs.len(), types.slots(result));
        let mut outputs = Vec::from_iter((0..written).map(|nth| quote!(__rows.outputs[#nth])));
        for (argument, first) in self.fused.updated_leaves(types.model) {
            let leaves = self.slots.parameters[argument].iter().zip(first..);
            for (old, leaf) in leaves.filter(|x| self.slots.unchanged.contains(&x.1)) {
                (0..old.of.slots()).for_each(|half| {
                    outputs[self.slots.result[leaf].nth + half] = input(argument, old.nth + half)
                });
            }
        }
        let value = types.construct(result, &mut outputs.into_iter());
        let parameters = parameters.iter().map(|ty| types.written(ty, Form::Plain));
        let (result, formula) = (types.written(result, Form::Plain), self.formula_in_rows());
        let (over, slices) = (self.generics(scalar).2, self.slices().map(|slice| given(slice.0)));
        quote! {
            #formula

            #inline
            fn #name #generics(__inputs: (#(&#parameters,)*)) -> #rt::Outcome<#result> #bounds {
                #(#flattened)*
                let mut __rows = #rt::Single::<#scalar, #read, #written>::new([#(#inputs),*]);
                #rows #over(&mut __rows #(, #slices)*);
                #rt::Outcome { value: #value, is_some: __rows.is_some, is_rare: __rows.is_rare }
            }
        }
    }

    /// Calls the formula on the parameters, and gives its result. `if_rare` is a block.
    fn call_formula(&self, if_rare: Option<TokenStream>) -> TokenStream {
        let (lanes, arguments, scalar) = (self.lanes(), self.by_value(), &self.types.scalar);
        let over =
            (self.fused.is_plain() || !self.floats.params.is_empty()).then(|| quote!(::<#scalar>));
        let updated = self.fused.updated.iter().map(|&argument| &self.parameters[argument]);
        let value = match (self.fused.has_value, updated.len()) {
            _ if self.fused.can_fail => quote!(__outcome.is_some.then_some(__outcome.value)),
            (_, 0) => quote!(__outcome.value),
            (true, _) => quote!(let __value; (__value, #(*#updated),*) = __outcome.value; __value),
            (false, 1) => quote!(#(*#updated)* = __outcome.value;),
            (false, _) => quote!((#(*#updated),*) = __outcome.value;),
        };
        let if_rare = if_rare.map(|block| match self.fused.has_rare() {
            true => quote!(if __outcome.is_rare #block),
            // The text is still checked, and what it names is still in use.
            false => quote!(if false #block),
        });
        quote! {
            let __outcome = #lanes #over((#(&#arguments,)*));
            #if_rare
            #value
        }
    }

    /// The type of each parameter, as it is written.
    fn written_types(&self) -> impl Iterator<Item = &'a syn::Type> + use<'a> {
        self.syntax.sig.inputs.iter().filter_map(|input| match input {
            syn::FnArg::Typed(input) => Some(&*input.ty),
            syn::FnArg::Receiver(_) => None,
        })
    }

    /// For each parameter, whether it is written as a reference.
    fn references(&self) -> impl Iterator<Item = bool> {
        self.written_types().map(|ty| reference(ty).is_some())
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

    /// The attribute `deprecated`, which its other forms get too.
    fn deprecation(&self) -> Option<&Attribute> {
        self.syntax.attrs.iter().find(|attribute| attribute.path().is_ident("deprecated"))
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
