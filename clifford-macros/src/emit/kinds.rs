//! The impls that tell core what a type is, and that hold its unrolled operations.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::program::print;
use super::{Emitter, always_inline, ratio, word};
use crate::derive::{Derivation, Operation, Output};
use crate::model::TypeId;
use crate::simplify::Program;

/// A parameter of a function: the name of a reference to it, and its type.
type Argument = (TokenStream, Output);

/// Larger formulas are left to the compiler's judgement, and run one element at a time in a batch.
const MAX_INLINED_TERMS: usize = 600;

impl Emitter<'_> {
    pub(super) fn kind(&self, id: TypeId) -> TokenStream {
        let Self { bound, constants, .. } = self;
        let (of, path, layout) = (self.of(id), self.path(id), self.layout(id));
        let len = Literal::usize_unsuffixed(of.len);
        let (get, get_mut, from_fn) = if of.has_fields() {
            let fields = self.fields(id);
            let indices: Vec<Literal> = (0..of.len).map(Literal::usize_unsuffixed).collect();
            (
                quote!(match index { #(#indices => &value.#fields,)* _ => __rt::out_of_range(index, #len) }),
                quote!(match index { #(#indices => &mut value.#fields,)* _ => __rt::out_of_range(index, #len) }),
                quote!({ let mut at = coefficient; #path { #(#fields: at(#indices)),* } }),
            )
        } else {
            (
                quote!(&value.coefficients[index]),
                quote!(&mut value.coefficients[index]),
                quote!(#path { coefficients: __rt::Storage::from_fn(#len, coefficient) }),
            )
        };
        let unary = self.derived.unary[id].iter().map(|derivation| {
            let (name, kind) =
                (word(&format!("{:?}", derivation.operation)), self.result_kind(derivation));
            let function = self.unrolled(derivation, id, None, &[], None);
            quote!(type #name = #kind; #function)
        });
        let pairs = (0..self.model.types.len()).map(|right| self.pair(id, right));
        let inline = always_inline();
        quote! {
            impl __rt::Kind for #path<()> {
                type Algebra = __Algebra;
                type Of<T> = #path<T>;
                const LAYOUT: __rt::Layout = #layout;

                #inline
                fn get<T>(value: &#path<T>, index: usize) -> &T { #get }

                #[inline]
                fn get_mut<T>(value: &mut #path<T>, index: usize) -> &mut T { #get_mut }

                #inline
                fn from_fn<T>(coefficient: impl ::core::ops::FnMut(usize) -> T) -> #path<T> { #from_fn }
            }

            impl<T: #bound> __rt::Element for #path<T> {
                type Scalar = T;
                type Kind = #path<()>;
                type Constants = #constants;
            }

            impl<T> __rt::Operand<__Algebra, T> for #path<T> {
                type Kind = #path<()>;
                #[inline]
                fn operand(&self) -> impl ::core::borrow::Borrow<#path<T>> { self }
            }

            impl<T> __rt::Operand<__Algebra, T> for &#path<T> {
                type Kind = #path<()>;
                #[inline]
                fn operand(&self) -> impl ::core::borrow::Borrow<#path<T>> { *self }
            }

            #[diagnostic::do_not_recommend]
            impl<T> __rt::Measure<T> for #path<()> {}

            impl __rt::Unary for #path<()> { #(#unary)* }

            #(#pairs)*
        }
    }

    fn result_kind(&self, derivation: &Derivation) -> TokenStream {
        match derivation.is_refused {
            true => quote!(__rt::AlwaysZero<__Algebra>),
            false => self.output_kind(derivation.output),
        }
    }

    fn layout(&self, id: TypeId) -> TokenStream {
        let of = self.of(id);
        let (len, grades, unit) = (of.len, of.grades, of.unit);
        let blades = of.slots.iter().map(|slot| Literal::u64_unsuffixed(slot.blade.bits()));
        let graded = quote!(__rt::Layout::graded(#len, #grades, &[#(#blades),*]));
        if !of.is_declared() {
            return graded;
        }
        let negated = of.slots.iter().map(|slot| slot.negated);
        let constants = of.constants.iter().map(|&(blade, value)| {
            let (bits, ratio) = (Literal::u64_unsuffixed(blade.bits()), ratio(value));
            quote!((#bits, (#ratio)))
        });
        quote!(__rt::Layout {
            negated: &[#(#negated),*],
            constants: &[#(#constants),*],
            declared: true,
            unit: #unit,
            ..#graded
        })
    }

    fn pair(&self, left: TypeId, right: TypeId) -> TokenStream {
        let derivations = &self.derived.binary[left][right];
        let typed =
            derivations.iter().take_while(|known| known.operation != Operation::TransformByMatrix);
        let results = typed.map(|derivation| self.result_kind(derivation));
        let inlined = derivations.iter().filter(|derivation| is_inlined(derivation));
        let inlined: u32 = inlined.map(|derivation| derivation.operation.bit()).sum();
        let packed = derivations.iter().enumerate();
        let packed =
            Vec::from_iter(packed.map(|(index, of)| self.packed(index, of, (left, right))));
        let functions = derivations.iter().enumerate().map(|(index, derivation)| {
            let packed = packed[index].as_ref().map(|_| index);
            self.unrolled(derivation, left, Some(right), &derivations[..index], packed)
        });
        let (left, right) = (self.kind_of(left), self.kind_of(right));
        let inlined = (inlined != 0).then(|| quote!(const INLINED: u32 = #inlined;));
        quote! {
            impl __rt::Pair<#right> for #left {
                type Results = (#(#results),*);
                #inlined
                #(#functions)*
            }

            #(#packed)*
        }
    }

    fn unrolled(
        &self,
        derivation: &Derivation,
        left: TypeId,
        right: Option<TypeId>,
        earlier: &[Derivation],
        packed: Option<usize>,
    ) -> Option<TokenStream> {
        let program =
            derivation.program.as_ref().filter(|_| !derivation.is_planned || packed.is_some())?;
        let operation = derivation.operation;
        let mut arguments: Vec<Argument> = vec![(quote!(a), Output::Type(left))];
        arguments.extend(right.map(|right| (quote!(b), Output::Type(right))));
        arguments.extend(operation.is_transform().then(|| (quote!(scale), Output::Scalar)));
        let parameters = arguments.iter().map(|(name, of)| {
            let of = self.output_type(*of);
            quote!(#name: &#of)
        });
        let (name, output) = (word(operation.name()), self.output_type(derivation.output));
        let other = right.map(|right| self.kind_of(right));
        // On single grades, several products are one formula under different names.
        let twin = earlier.iter().find(|other| {
            !other.operation.is_transform()
                && other.output == derivation.output
                && other.program == derivation.program
        });
        let (statements, result) = match twin.map(|twin| word(twin.operation.name())) {
            Some(twin) => {
                let unused = operation.is_transform().then(|| quote!(let _ = scale;));
                (quote!(#unused), quote!(<Self as __rt::Pair<#other>>::#twin::<T, C>(a, b)))
            }
            None => self.body(program, &arguments, derivation.output),
        };
        // A batch compiles it for its own instruction set, with debug assertions too.
        let inline =
            if is_inlined(derivation) { quote!(#[inline(always)]) } else { quote!(#[inline]) };
        let shortcut = packed.map(|index| {
            let result = quote!(__rt::packed::<Self, #other, T, #index>(a, b));
            quote!(if let ::core::option::Option::Some(result) = #result { return result; })
        });
        // Clippy runs no code and reports nothing here, so the trait's default serves it as well.
        Some(quote! {
            #[cfg(not(clippy))]
            #inline
            fn #name<T: __rt::Ring, C: __rt::Constants<T>>(#(#parameters),*) -> #output {
                #shortcut
                #statements
                #result
            }
        })
    }

    /// Statements, then an expression of the type `output`.
    fn body(
        &self,
        program: &Program,
        arguments: &[Argument],
        output: Output,
    ) -> (TokenStream, TokenStream) {
        let body = print(program, arguments.len());
        let bindings = arguments
            .iter()
            .zip(&body.inputs)
            .map(|(argument, inputs)| self.bind(argument, inputs));
        let result = match output {
            Output::Type(id) => self.construct(id, body.outputs.into_iter()),
            Output::Zero | Output::Scalar => body.outputs.into_iter().collect(),
        };
        (bindings.chain([body.statements]).collect(), result)
    }

    /// Names the coefficients of one argument that are in use.
    fn bind(&self, (reference, of): &Argument, inputs: &[(usize, Ident)]) -> TokenStream {
        let (slots, names) =
            (inputs.iter().map(|input| input.0), inputs.iter().map(|input| &input.1));
        match *of {
            _ if inputs.is_empty() => quote!(let _ = #reference;),
            Output::Zero | Output::Scalar => quote!(#(let #names = #reference;)*),
            Output::Type(id) if self.of(id).has_fields() => {
                let path = self.path(id);
                let fields =
                    slots.flat_map(|slot| &self.of(id).slots[slot].field).map(super::generated);
                quote!(let #path { #(#fields: #names,)* .. } = #reference;)
            }
            Output::Type(_) => {
                let slots = slots.map(Literal::usize_unsuffixed);
                quote!(#(let #names = &#reference.coefficients[#slots];)*)
            }
        }
    }
}

fn is_inlined(derivation: &Derivation) -> bool {
    derivation.program.as_ref().is_some_and(|program| program.size() <= MAX_INLINED_TERMS)
}
