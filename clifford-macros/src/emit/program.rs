//! Prints a straight-line program as the body of a Rust function over the scalar `T`.

use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, Spacing, TokenStream, TokenTree};
use quote::{TokenStreamExt, quote};

use super::{Emitter, ratio, word};
use crate::derive::Output;
use crate::fraction::Fraction;
use crate::simplify::{Function, Operand, Program, Step, Summand};

/// A parameter of the function: an expression for a reference to it, and its type.
pub type Argument = (TokenStream, Output);

/// Gives each operand a variable that holds a reference to it.
struct Variables {
    inputs: Vec<Vec<Option<Ident>>>,
    constants: Vec<(Fraction, Ident)>,
    steps: Vec<Ident>,
    /// For each step, how often later steps and the outputs read it.
    reads: Vec<usize>,
}

impl Emitter<'_> {
    /// Statements, then an expression of the type `output`. `C` must name the `Constants`.
    pub(super) fn body(
        &self,
        program: &Program,
        arguments: &[Argument],
        output: Output,
    ) -> (TokenStream, TokenStream) {
        let mut variables = Variables {
            inputs: vec![Vec::new(); arguments.len()],
            constants: Vec::new(),
            steps: (0..program.steps.len()).map(|step| word(&format!("__t{step}"))).collect(),
            reads: vec![0; program.steps.len()],
        };
        let steps: Vec<TokenStream> =
            program.steps.iter().map(|step| variables.step(step)).collect();
        for output in &program.outputs {
            if let Operand::Step(step) = output {
                variables.reads[*step] += 1;
            }
        }
        // A step that only one output reads is written in its place, which saves a clone.
        let mut steps: Vec<Option<TokenStream>> = steps.into_iter().map(Some).collect();
        let outputs: Vec<TokenStream> = (program.outputs.iter())
            .map(|&output| match output {
                Operand::Step(step) if variables.reads[step] == 1 => {
                    steps[step].take().unwrap_or_default()
                }
                Operand::Constant(value) => constant(value),
                _ => variables.owned(output),
            })
            .collect();

        let mut statements = TokenStream::new();
        for ((reference, of), inputs) in arguments.iter().zip(&variables.inputs) {
            statements.extend(self.bind(reference, *of, inputs));
        }
        let constants =
            variables.constants.iter().map(|(value, name)| (name, Some(constant(*value))));
        for (name, value) in constants.chain(variables.steps.iter().zip(steps)) {
            statements.extend(value.map(|value| quote!(let #name = &#value;)));
        }
        let result = match output {
            Output::Type(id) => self.construct(id, outputs.into_iter()),
            Output::Zero | Output::Scalar => outputs.into_iter().collect(),
        };
        (statements, result)
    }

    /// Names the coefficients of one argument that are in use.
    fn bind(&self, reference: &TokenStream, of: Output, inputs: &[Option<Ident>]) -> TokenStream {
        let (slots, names): (Vec<usize>, Vec<&Ident>) = inputs
            .iter()
            .enumerate()
            .filter_map(|(slot, name)| Some((slot, name.as_ref()?)))
            .unzip();
        match of {
            _ if names.is_empty() => quote!(let _ = #reference;),
            Output::Zero | Output::Scalar => quote!(#(let #names = #reference;)*),
            Output::Type(id) if self.of(id).has_fields() => {
                let path = self.path(id);
                let fields = slots.iter().flat_map(|&slot| &self.of(id).slots[slot].field);
                let fields = fields.map(super::generated);
                quote!(let #path { #(#fields: #names,)* .. } = #reference;)
            }
            Output::Type(_) => {
                let slots = slots.into_iter().map(Literal::usize_unsuffixed);
                quote!(#(let #names = &(#reference).coefficients[#slots];)*)
            }
        }
    }
}

impl Variables {
    fn name(&mut self, operand: Operand) -> Ident {
        match operand {
            Operand::Step(step) => {
                self.reads[step] += 1;
                self.steps[step].clone()
            }
            Operand::Input { argument, slot } => {
                let inputs = &mut self.inputs[argument];
                if inputs.len() <= slot {
                    inputs.resize(slot + 1, None);
                }
                inputs[slot].get_or_insert_with(|| word(&format!("__x{argument}_{slot}"))).clone()
            }
            Operand::Constant(value) => {
                let place = self.constants.iter().position(|known| known.0 == value);
                let place = place.unwrap_or_else(|| {
                    self.constants.push((value, word(&format!("__c{}", self.constants.len()))));
                    self.constants.len() - 1
                });
                self.constants[place].1.clone()
            }
        }
    }

    fn owned(&mut self, operand: Operand) -> TokenStream {
        let name = self.name(operand);
        quote!(T::clone(#name))
    }

    fn step(&mut self, step: &Step) -> TokenStream {
        match step {
            Step::Sum(summands) => self.sum(summands),
            &Step::Call(function, operand) => {
                let x = self.owned(operand);
                match function {
                    Function::Reciprocal => quote!((T::from_integer(1) / #x)),
                    Function::CheckedReciprocal => quote!(__rt::reciprocal(#x)?),
                    Function::Sqrt => quote!(__rt::Elementary::sqrt(#x)),
                    Function::Abs => quote!(__rt::Elementary::abs(#x)),
                    Function::Signum => quote!(__rt::Elementary::signum(#x)),
                    Function::Sin => quote!(__rt::Elementary::sin(#x)),
                    Function::Cos => quote!(__rt::Elementary::cos(#x)),
                }
            }
        }
    }

    /// `a.times(b).plus_product(c, d).minus(e)`. Most tokens come from here, so it avoids `quote!`.
    fn sum(&mut self, summands: &[Summand]) -> TokenStream {
        // After a start that is no product, every product can be fused with its addition.
        let start = summands.iter().position(|summand| summand.right.is_none()).unwrap_or(0);
        let first = summands[start];
        let mut tokens: Vec<TokenTree> = Vec::with_capacity(3 * summands.len() + 1);
        match first.right {
            Some(right) => {
                tokens.push(self.name(first.left).into());
                self.call(&mut tokens, "times", right, None);
            }
            None => tokens.extend(self.owned(first.left)),
        }
        // The first summand is negative only if all are.
        let negative = summands[0].negative;
        if first.negative != negative {
            tokens = Vec::from_iter(quote!((-#(#tokens)*)));
        }
        for summand in summands[..start].iter().chain(&summands[start + 1..]) {
            let method = match (summand.negative == negative, summand.right.is_some()) {
                (true, true) => "plus_product",
                (false, true) => "minus_product",
                (true, false) => "plus",
                (false, false) => "minus",
            };
            self.call(&mut tokens, method, summand.left, summand.right);
        }
        let sum: TokenStream = tokens.into_iter().collect();
        if negative { quote!(-#sum) } else { sum }
    }

    fn call(
        &mut self,
        tokens: &mut Vec<TokenTree>,
        method: &str,
        first: Operand,
        second: Option<Operand>,
    ) {
        let mut arguments = TokenStream::new();
        arguments.append(self.name(first));
        if let Some(second) = second {
            arguments.append(Punct::new(',', Spacing::Alone));
            arguments.append(self.name(second));
        }
        tokens.push(Punct::new('.', Spacing::Alone).into());
        tokens.push(word(method).into());
        tokens.push(Group::new(Delimiter::Parenthesis, arguments).into());
    }
}

fn constant(value: Fraction) -> TokenStream {
    if value.is_integer() {
        let value = Literal::i128_unsuffixed(value.numerator);
        return quote!(T::from_integer(#value));
    }
    let ratio = ratio(value);
    quote!(<C as __rt::Constants<T>>::ratio(#ratio))
}
