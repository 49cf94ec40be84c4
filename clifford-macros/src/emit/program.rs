//! Prints a program as the body of a Rust function over the scalar `T`, which is a `Ring` or a `Field`.
//!
//! Every variable holds a reference, since an exact scalar is not `Copy`. An inverse that does not
//! exist ends the function with `?`, and no other truth value is computed.

use std::collections::BTreeMap;

use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, Spacing, TokenStream, TokenTree};
use quote::{TokenStreamExt, quote};

use super::{ratio, word};
use crate::fraction::Fraction;
use crate::simplify::{Function, Operand, Program, Step, Summand, Type};

/// The most terms in one function. The stack of rustc with debug info grows with its `let`s, and so
/// does that of unoptimised code.
const TERMS_IN_A_PART: usize = 1024;
/// The most terms in one chain of calls, since compilers limit how deep those nest.
const TERMS_IN_A_CHAIN: usize = 64;

/// A printed program. `C` must name the `Constants` where it stands.
pub struct Body {
    /// For each argument, the variables that the caller must bind to its slots.
    pub inputs: Vec<Vec<(usize, Ident)>>,
    pub statements: TokenStream,
    /// An expression for each output.
    pub outputs: Vec<TokenStream>,
}

struct Printer<'a> {
    program: &'a Program,
    inputs: Vec<Vec<Option<Ident>>>,
    constants: Vec<(Fraction, Ident)>,
    steps: Vec<Ident>,
    /// The steps that are written in the place of an output, or not at all.
    is_skipped: Vec<bool>,
    /// The first step of the function that is being printed.
    first: usize,
    /// The steps that a later function reads, each with its place in `__handed`.
    handed: BTreeMap<usize, usize>,
}

/// `program` for a function with so many `arguments`.
pub fn print(program: &Program, arguments: usize) -> Body {
    let mut reads = vec![0; program.steps.len()];
    let mut count = |operand: Operand, weight: usize| {
        if let Operand::Step(step) = operand {
            reads[step] += weight;
        }
    };
    program.steps.iter().for_each(|step| step.for_each_operand(|operand| count(operand, 2)));
    program.outputs.iter().for_each(|&output| count(output, 1));
    // A sum that only one output reads is written in its place, which saves a clone.
    let is_whole = program.size() <= TERMS_IN_A_PART;
    let is_in_place =
        |(step, reads): (&Step, usize)| is_whole && reads == 1 && matches!(step, Step::Sum(_));
    let mut printer = Printer {
        program,
        inputs: vec![Vec::new(); arguments],
        constants: Vec::new(),
        steps: (0..program.steps.len()).map(|step| word(&format!("__t{step}"))).collect(),
        is_skipped: program.steps.iter().zip(reads).map(is_in_place).collect(),
        first: 0,
        handed: BTreeMap::new(),
    };
    let steps = match is_whole {
        true => (0..program.steps.len()).map(|step| printer.step(step)).collect(),
        false => printer.parts(),
    };
    let outputs = program.outputs.iter().map(|&output| printer.output(output)).collect();
    let (values, names): (Vec<_>, Vec<_>) = printer.constants.into_iter().unzip();
    let constants = bind(&names, values.into_iter().map(constant));
    let in_use = |slots: Vec<Option<Ident>>| {
        slots.into_iter().enumerate().filter_map(|(slot, name)| Some((slot, name?))).collect()
    };
    let statements = quote!(#constants #steps);
    Body { inputs: printer.inputs.into_iter().map(in_use).collect(), statements, outputs }
}

/// One `let` for references to all `values`, since each more would nest a scope.
pub fn bind(names: &[Ident], values: impl Iterator<Item = TokenStream>) -> TokenStream {
    if names.is_empty() { TokenStream::new() } else { quote!(let (#(#names,)*) = (#(&#values,)*);) }
}

impl Printer<'_> {
    /// The steps in functions of their own, which hand values on through an array.
    fn parts(&mut self) -> TokenStream {
        let (steps, mut starts, mut room) = (&self.program.steps, Vec::new(), 0_usize);
        for (index, step) in steps.iter().enumerate() {
            let terms = if let Step::Sum(summands) = step { summands.len() } else { 1 };
            if terms > room {
                starts.push(index);
                room = TERMS_IN_A_PART;
            }
            room = room.saturating_sub(terms);
        }
        // From the last to the first, so that each knows what the later ones read.
        let (mut parts, mut end) = (Vec::new(), steps.len());
        self.first = end;
        self.program.outputs.iter().for_each(|&output| drop(self.output(output)));
        for &start in starts.iter().rev() {
            self.first = start;
            let mut body = TokenStream::from_iter((start..end).map(|step| self.step(step)));
            body.extend(self.handed.range(start..end).map(|(&step, place)| {
                let name = &self.steps[step];
                quote!(__handed[#place] = T::clone(#name);)
            }));
            let can_fail = |step: &Step| matches!(step, Step::Call(Function::IsInvertible, _));
            parts.push(match steps[start..end].iter().any(can_fail) {
                true => quote!(__rt::apart(|| { #body ::core::option::Option::Some(()) })?;),
                false => quote!(__rt::apart(|| { #body });),
            });
            end = start;
        }
        self.first = steps.len();
        let (len, parts) = (self.handed.len(), parts.iter().rev());
        quote!(let mut __handed: [T; #len] = ::core::array::from_fn(|_| T::from_integer(0)); #(#parts)*)
    }

    /// A reference to the operand.
    fn name(&mut self, operand: Operand) -> TokenTree {
        let name = match operand {
            Operand::Step(step) if step < self.first => {
                let next = self.handed.len();
                let place = self.handed.entry(step).or_insert(next);
                return Group::new(
                    Delimiter::None,
                    quote!(::core::convert::identity(&__handed[#place])),
                )
                .into();
            }
            Operand::Step(step) => self.steps[step].clone(),
            Operand::Input { argument, slot, .. } => {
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
        };
        name.into()
    }

    fn owned(&mut self, operand: Operand) -> TokenStream {
        let name = self.name(operand);
        quote!(T::clone(#name))
    }

    fn output(&mut self, output: Operand) -> TokenStream {
        match output {
            Operand::Constant(value) => constant(value),
            Operand::Step(step) if self.program.types[step] == Type::Bool => TokenStream::new(),
            Operand::Step(step) => match &self.program.steps[step] {
                Step::Sum(summands) if self.is_skipped[step] => self.sum(summands),
                _ => self.owned(output),
            },
            Operand::Input { .. } => self.owned(output),
        }
    }

    /// The step that calls `function` on these operands.
    fn find(&self, function: Function, operands: &[Operand]) -> Option<usize> {
        let is_it =
            |step: &Step| matches!(step, Step::Call(f, x) if *f == function && x == operands);
        self.program.steps.iter().position(is_it)
    }

    fn step(&mut self, index: usize) -> TokenStream {
        let value = match &self.program.steps[index] {
            _ if self.is_skipped[index] => return TokenStream::new(),
            Step::Sum(summands) => self.sum(summands),
            Step::Call(function, operands) => {
                let test = (*function == Function::Invert)
                    .then(|| self.find(Function::IsInvertible, operands));
                let test = test.flatten().map(Operand::Step);
                let x: Vec<TokenStream> = operands.iter().map(|&x| self.owned(x)).collect();
                match (function, test) {
                    (Function::Add, _) => quote!((#(#x)+*)),
                    (Function::Subtract, _) => quote!((#(#x)-*)),
                    (Function::Multiply | Function::Weigh, _) => {
                        quote!(::core::ops::Mul::mul(#(#x),*))
                    }
                    (Function::Divide, _) => quote!((#(#x)/ *)),
                    (Function::Balance, _) => quote!(__rt::balance(&[#(#x),*])),
                    (Function::IsInvertible, _) => quote!(__rt::reciprocal(#(#x)*)?),
                    (Function::Invert, Some(reciprocal)) => self.owned(reciprocal),
                    (Function::Invert, None) => quote!((T::from_integer(1) / #(#x)*)),
                    _ => return TokenStream::new(),
                }
            }
            _ => return TokenStream::new(),
        };
        let name = &self.steps[index];
        quote!(let #name = &#value;)
    }

    /// `a.times(b).plus_product(c, d).minus(e)`. Most tokens come from here, so it avoids `quote!`.
    fn sum(&mut self, summands: &[Summand]) -> TokenStream {
        // After a start that is no product, every product can be fused with its addition.
        let start = summands.iter().position(|summand| summand.right.is_none()).unwrap_or(0);
        let first = summands[start];
        let mut tokens: Vec<TokenTree> = Vec::with_capacity(3 * summands.len() + 1);
        match first.right {
            Some(right) => {
                tokens.push(self.name(first.left));
                self.call(&mut tokens, "times", right, None);
            }
            None => tokens.extend(self.owned(first.left)),
        }
        // The first summand is negative only if all are.
        let negative = summands[0].negative;
        if first.negative != negative {
            tokens = Vec::from_iter(quote!((-#(#tokens)*)));
        }
        let mut earlier = TokenStream::new();
        for (count, summand) in summands[..start].iter().chain(&summands[start + 1..]).enumerate() {
            if (count + 1) % TERMS_IN_A_CHAIN == 0 {
                earlier.extend(quote!(let __sum = #(#tokens)*;));
                tokens = vec![word("__sum").into()];
            }
            let method = match (summand.negative == negative, summand.right.is_some()) {
                (true, true) => "plus_product",
                (false, true) => "minus_product",
                (true, false) => "plus",
                (false, false) => "minus",
            };
            self.call(&mut tokens, method, summand.left, summand.right);
        }
        let sum: TokenStream = tokens.into_iter().collect();
        let sum = if earlier.is_empty() { sum } else { quote!({ #earlier #sum }) };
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
