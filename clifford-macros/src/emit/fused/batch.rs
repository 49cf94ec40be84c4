//! The form of a fused function for batches.

use std::ops::Range;

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;

use super::{Form, Function, Types};
use crate::emit::{function, generated, word};
use crate::interpret::Shape;
use crate::residue::hash;

/// With more rows and values than this, a tile of the widest registers would take much of a thread's
/// stack. Such a formula runs on one element at a time.
const MAX_IN_LANES: usize = 2048;

/// A formula up to this size is compiled for each layout, if its elements are narrow too.
const MAX_LIGHT_TERMS: usize = 300;

/// A longer formula would take too long to build for two registers at a time.
const MAX_CHAIN_TERMS: usize = 600;

/// The parameters of a form that takes many elements, and what it passes on to its runner.
pub(super) struct Batches {
    pub declarations: Vec<TokenStream>,
    /// The shape and the input for each parameter that is no slice.
    pub shapes: Vec<TokenStream>,
    pub inputs: Vec<TokenStream>,
    pub outputs: Vec<Ident>,
}

impl Function<'_> {
    /// `None` if batches cannot hold its types. `batch` writes the type of an `Input` or an `Output` of a shape,
    /// and `slice` that of a slice of items.
    pub(super) fn batches(
        &self,
        batch: &dyn Fn(&Ident, &TokenStream) -> TokenStream,
        slice: &dyn Fn(TokenStream) -> TokenStream,
    ) -> Option<Batches> {
        let Self { types, fused, parameters, .. } = self;
        let mut all = fused.parameters.iter().chain([&fused.result]);
        if !all.all(|ty| types.has_shape(ty)) {
            return None;
        }
        let (rt, [input, output]) = (&types.rt, ["Input", "Output"].map(word));
        let out = self.added_parameter("out");
        let mut outputs = Vec::from_iter(fused.has_value.then(|| out.clone()));
        outputs.extend(fused.updated.iter().map(|&argument| parameters[argument].clone()));

        let (mut declarations, mut shapes, mut inputs) = (Vec::new(), Vec::new(), Vec::new());
        for (name, ty) in parameters.iter().zip(&fused.parameters) {
            if let Shape::Slice(item) = ty {
                let ty = slice(types.written(item, Form::Plain));
                declarations.push(quote!(#name: #ty));
                continue;
            }
            let (shape, part) =
                (types.written(ty, Form::Shape), outputs.iter().position(|output| output == name));
            let ty = batch(if part.is_some() { &output } else { &input }, &shape);
            declarations.push(quote!(#name: #ty));
            inputs.push(match part {
                Some(_) if outputs.len() == 1 => quote!(#rt::batch::InPlace),
                Some(part) => quote!(#rt::batch::InPlacePart::<#part>),
                None => quote!(#name),
            });
            shapes.push(shape);
        }
        let value = match &fused.result {
            Shape::Tuple(parts) if outputs.len() > 1 => &parts[0],
            whole => whole,
        };
        let ty = batch(&output, &types.written(value, Form::Shape));
        declarations.extend(fused.has_value.then(|| quote!(#out: #ty)));
        Some(Batches { declarations, shapes, inputs, outputs })
    }

    /// `name`, unless a parameter of the user's has that. Clippy objects to `_name` beside it too.
    pub(super) fn added_parameter(&self, name: &str) -> Ident {
        let is_taken = self.parameters.iter().any(|own| own == name || *own == format!("_{name}"));
        word(&format!("{}{name}", if is_taken { "__" } else { "" }))
    }

    /// `name_batch`, if batches can hold its types.
    pub(super) fn batch(&self, visibility: &TokenStream) -> Option<TokenStream> {
        let Self { types, name: single, parameters, floats, .. } = self;
        let (Types { rt, scalar, .. }, bounds) = (types, &floats.where_clause);
        let declared =
            |role: &Ident, shape: &TokenStream| quote!(impl #rt::batch::#role<#shape, #scalar>);
        let Batches { declarations, shapes, inputs, outputs } =
            self.batches(&declared, &|item| quote!(&[#item]))?;
        let name = generated(&format_ident!("{}_batch", single.unraw()));

        // Outside the function, one of whose parameters may hide the name that it calls.
        let formula = generated(&format_ident!("__Formula{:x}", hash(&single.to_string())));
        let (shared, batches, outputs) =
            (self.slices().map(|slice| &parameters[slice.0]), nested(&inputs), joined(&outputs));
        let rest = quote! {
            #name #floats(#(#declarations),*) -> ::core::result::Result<(), #rt::Error> #bounds {
                #rt::batch::run::<_, #scalar>(#formula((#(#shared,)*)), #batches, #outputs)
            }
        };
        let (docs, deprecation) = (self.batch_docs(), self.deprecation());
        let batch = function(
            declarations.len(),
            &quote!(#[doc = #docs] #deprecation #[inline] #visibility),
            &rest,
        );
        let implementation = self.implementation(&formula, &shapes);
        Some(quote!(#batch #implementation))
    }

    fn batch_docs(&self) -> String {
        let missing = ", or if some elements give `None` and the output cannot hold that. Those keep \
                       their old values, and all others are written";
        format!(
            "`{}` for each element of the batches, in SIMD lanes.\n\n# Errors\nIf the batches differ in length{}.",
            self.name,
            if self.fused.can_fail { missing } else { "" },
        )
    }

    /// The struct `formula`, which holds the slices. The other parameters have these `shapes`.
    fn implementation(&self, formula: &Ident, shapes: &[TokenStream]) -> TokenStream {
        let (Types { rt, scalar, .. }, Self { floats, fused, .. }) = (&self.types, self);
        let (inputs, output) = (nested(shapes), self.types.written(&fused.result, Form::Shape));
        let (slices, types): (Vec<_>, Vec<_>) =
            self.slices().map(|(_, name, ty)| (name, ty)).unzip();
        let (rows, signature, bounds) = (self.rows(), self.signature(), &floats.where_clause);
        let (over, alone) =
            (self.generics(&quote!(__V)).2, fused.has_rare().then(|| self.alone()).into_iter());
        let unpacked = quote!(let (#(#slices,)*) = self.0;);
        // What the text calls then counts as used, where only this form is.
        let (text, scalars) =
            (generated(&self.syntax.sig.ident), floats.type_params().map(|x| &x.ident));
        let uses = self.deprecation().is_none().then(|| quote!(let _ = #text::<#(#scalars),*>;));
        quote! {
            struct #formula<__Slices>(__Slices);

            impl #floats #rt::batch::Formula<#scalar> for #formula<(#(&#types,)*)> #bounds {
                type Inputs = #inputs;
                type Output = #output;
                const SIGNATURE: #rt::batch::Signature<'static> = #signature;

                #[inline(always)]
                fn lanes<__V: #rt::batch::Broadcast<#scalar>>(&self, __rows: &mut impl #rt::Rows<__V>) {
                    #uses
                    #unpacked
                    #rows #over(__rows #(, #slices)*);
                }

                #(fn single(&self, mut __element: #rt::batch::Lane<'_, #scalar>) { #unpacked #alone })*
            }
        }
    }

    /// Answers the rare `__element` by a single call.
    fn alone(&self) -> TokenStream {
        let (Self { types, fused, name, .. }, locals) = (self, self.locals());
        let (mut taken, mut arguments) = (TokenStream::new(), Vec::new());
        for (place, (ty, is_reference)) in
            fused.parameters.iter().zip(self.references()).enumerate()
        {
            if let Shape::Slice(_) = ty {
                arguments.push(format_ident!("__slice{place}").into_token_stream());
                continue;
            }
            let (local, shape) = (&locals[place], types.written(ty, Form::Shape));
            let (unique, reference) = (
                fused.updated.contains(&place).then(|| quote!(mut)),
                is_reference.then(|| quote!(&)),
            );
            taken.extend(quote!(let #unique #local = __element.take::<#shape>();));
            arguments.push(quote!(#reference #unique #local));
        }
        let mut parts = Vec::from_iter(fused.has_value.then(|| word("__value")));
        parts.extend(fused.updated.iter().map(|&place| locals[place].clone()));
        let (result, output) = (joined(&parts), types.written(&fused.result, Form::Shape));
        let result =
            if fused.can_fail { result } else { quote!(::core::option::Option::Some(#result)) };
        quote! {
            #taken
            let __value = #name(#(#arguments),*);
            __element.give::<#output>(#result);
        }
    }

    fn signature(&self) -> TokenStream {
        let (rt, ports, handed) = (&self.types.rt, &self.slots.widths, self.kernel().handed);
        let (outputs, can_fail, has_rare) =
            (self.slots.result_ports, self.fused.can_fail, self.fused.has_rare());
        let idle = self.slots.idle.iter().map(|&Range { start, end }| quote!(#start..#end));
        // Each function of a long formula reads its own inputs.
        let reads_first = handed.is_none() && !self.writes_early();
        let in_lanes = ports.iter().sum::<usize>() + handed.unwrap_or(0) <= MAX_IN_LANES;
        // A build with debug assertions may be unoptimised, and is better off with core's movers.
        let (size, optimised) =
            (self.fused.program.size(), quote!(::core::cfg!(not(debug_assertions))));
        let [is_light, is_a_chain] =
            [size <= MAX_LIGHT_TERMS, size <= MAX_CHAIN_TERMS && self.fused.program.is_a_chain()]
                .map(|holds| if holds && reads_first { optimised.clone() } else { quote!(false) });
        let rounds_alike = self.fused.program.rounds_alike();
        quote! {
            #rt::batch::Signature {
                ports: &[#(#ports),*],
                outputs: #outputs,
                idle: &[#(#idle),*],
                can_fail: #can_fail,
                has_rare: #has_rare,
                reads_first: #reads_first,
                in_lanes: #in_lanes,
                is_light: #is_light,
                is_a_chain: #is_a_chain,
                rounds_alike: #rounds_alike,
            }
        }
    }
}

/// The one item, or a tuple of several.
pub(super) fn joined(items: &[impl ToTokens]) -> TokenStream {
    if items.len() == 1 { quote!(#(#items)*) } else { quote!((#(#items),*)) }
}

/// `(a, (b, ()))`
pub(super) fn nested(items: &[impl ToTokens]) -> TokenStream {
    items.iter().rfold(quote!(()), |rest, item| quote!((#item, #rest)))
}
