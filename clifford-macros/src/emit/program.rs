//! Prints a program as the body of a Rust function over the scalar `T`.
//!
//! Every variable holds a reference, since an exact scalar is not `Copy`.

use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, Spacing, TokenStream, TokenTree};
use quote::{TokenStreamExt, quote};
use syn::ExprPath;

use super::{ratio, word};
use crate::fraction::Fraction;
use crate::simplify::{Function, Operand, Program, Statement, Step, Summand, Type};

/// What the printed code asks of `T`.
#[derive(Clone, Copy)]
pub enum Style<'a> {
    /// A `Ring` or a `Field`. An inverse that does not exist ends the function with `?`, and no
    /// other truth value is computed.
    Exact,
    /// `Elementary`, so it may be lanes, and a truth value is a mask. These are the user's constants.
    Lanes(&'a [ExprPath]),
}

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
    style: Style<'a>,
    inputs: Vec<Vec<Option<Ident>>>,
    constants: Vec<(Fraction, Ident)>,
    steps: Vec<Ident>,
    /// The steps that are written in the place of an output, or not at all.
    is_skipped: Vec<bool>,
}

/// `program` for a function with so many `arguments`.
pub fn print(program: &Program, arguments: usize, style: Style<'_>) -> Body {
    let mut reads = vec![0; program.steps.len()];
    let mut count = |operand: Operand, weight: usize| {
        if let Operand::Step(step) = operand {
            reads[step] += weight;
        }
    };
    program.steps.iter().for_each(|step| step.for_each_operand(|operand| count(operand, 2)));
    program.outputs.iter().for_each(|&output| count(output, 1));
    // A sum that only one output reads is written in its place, which saves a clone.
    let is_in_place = |(step, reads): (&Step, usize)| reads == 1 && matches!(step, Step::Sum(_));
    let mut printer = Printer {
        program,
        style,
        inputs: vec![Vec::new(); arguments],
        constants: Vec::new(),
        steps: (0..program.steps.len()).map(|step| word(&format!("__t{step}"))).collect(),
        is_skipped: program.steps.iter().zip(reads).map(is_in_place).collect(),
    };
    let steps = match style {
        Style::Exact => (0..program.steps.len()).map(|step| printer.exact_step(step)).collect(),
        Style::Lanes(_) => printer.statements(&program.body()),
    };
    let outputs = program.outputs.iter().map(|&output| printer.output(output)).collect();
    let constants = printer.constants.iter().map(|(value, name)| {
        let value = constant(*value);
        quote!(let #name = &#value;)
    });
    let in_use = |slots: Vec<Option<Ident>>| {
        slots.into_iter().enumerate().filter_map(|(slot, name)| Some((slot, name?))).collect()
    };
    let statements = constants.chain([steps]).collect();
    Body { inputs: printer.inputs.into_iter().map(in_use).collect(), statements, outputs }
}

impl Printer<'_> {
    fn name(&mut self, operand: Operand) -> Ident {
        match operand {
            Operand::Step(step) => self.steps[step].clone(),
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
        match self.style {
            Style::Exact => quote!(T::clone(#name)),
            Style::Lanes(_) => quote!(*#name),
        }
    }

    fn output(&mut self, output: Operand) -> TokenStream {
        match output {
            Operand::Constant(value) => constant(value),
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

    fn exact_step(&mut self, index: usize) -> TokenStream {
        let value = match &self.program.steps[index] {
            _ if self.is_skipped[index] => return TokenStream::new(),
            Step::Sum(summands) => self.sum(summands),
            Step::Call(function, operands) => {
                let test = self.find(Function::IsInvertible, operands).map(Operand::Step);
                let x: Vec<TokenStream> = operands.iter().map(|&x| self.owned(x)).collect();
                match (function, test) {
                    (Function::Divide, _) => divide(&x),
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

    fn statements(&mut self, statements: &[Statement]) -> TokenStream {
        let mut tokens = TokenStream::new();
        for statement in statements {
            tokens.extend(match statement {
                &Statement::Step(index) if self.is_skipped[index] => continue,
                &Statement::Step(index) => self.sine_and_cosine(index, statements).unwrap_or_else(|| {
                    let (value, name) = (self.lane_step(index), &self.steps[index]);
                    quote!(let #name = &#value;)
                }),
                Statement::Loop { .. } => unimplemented!(),
                Statement::Guarded { condition, when, body, results } => {
                    let (condition, body) = (self.owned(*condition), self.statements(body));
                    let not = (!when).then(|| quote!(!));
                    let names = Vec::from_iter(results.iter().map(|&step| &self.steps[step]));
                    let unread = results.iter().map(|&step| match self.program.types[step] == Type::Bool {
                        true => quote!(T::mask(false)),
                        false => constant(Fraction::ZERO),
                    });
                    quote! {
                        let (#(#names,)*) = &if T::any(#not #condition) { #body (#(*#names,)*) } else { (#(#unread,)*) };
                    }
                }
            });
        }
        tokens
    }

    /// One call for both, if the step is one of them and the other is among `statements`.
    fn sine_and_cosine(&mut self, index: usize, statements: &[Statement]) -> Option<TokenStream> {
        let Step::Call(Function::Scalar("sin" | "cos"), angle) = &self.program.steps[index] else {
            return None;
        };
        let find = |name: &'static str| {
            let step = self.find(Function::Scalar(name), angle);
            step.filter(|&step| statements.contains(&Statement::Step(step)))
        };
        let (sine, cosine) = (find("sin")?, find("cos")?);
        (self.is_skipped[sine], self.is_skipped[cosine]) = (true, true);
        let (angle, sine, cosine) = (self.owned(angle[0]), &self.steps[sine], &self.steps[cosine]);
        Some(quote!(let (#sine, #cosine) = &T::sin_cos(#angle);))
    }

    fn lane_step(&mut self, index: usize) -> TokenStream {
        match &self.program.steps[index] {
            Step::Sum(summands) => self.sum(summands),
            Step::Call(function, operands) => self.lane_call(*function, operands),
            Step::Carried { .. } | Step::Loop(_) | Step::Final { .. } => unimplemented!(),
            &Step::Select { operands, .. } => {
                let is_truth = self.program.types[index] == Type::Bool;
                let known = [operands[1], operands[2]].map(|x| self.program.truth(x));
                let [condition, yes, no] = operands.map(|x| self.owned(x));
                match known {
                    _ if !is_truth => quote!(T::select(#condition, #yes, #no)),
                    [_, Some(false)] => quote!((#condition & #yes)),
                    [_, Some(true)] => quote!((!#condition | #yes)),
                    [Some(false), _] => quote!((!#condition & #no)),
                    [Some(true), _] => quote!((#condition | #no)),
                    _ => quote!(((#condition & #yes) | (!#condition & #no))),
                }
            }
        }
    }

    fn lane_call(&mut self, function: Function, operands: &[Operand]) -> TokenStream {
        let x: Vec<TokenStream> = operands.iter().map(|&x| self.owned(x)).collect();
        let name = match (function, self.style) {
            (Function::Scalar(name), _) => name,
            (Function::Less, _) => "less",
            (Function::LessOrEqual, _) => "less_or_equal",
            (Function::Equal, _) => "equal",
            (Function::Divide, _) => return divide(&x),
            (Function::Add, _) => return quote!((#(#x)+*)),
            (Function::Subtract, _) => return quote!((#(#x)-*)),
            (Function::Multiply, _) => return quote!((::core::ops::Mul::mul(#(#x),*))),
            (Function::IsNan, _) => return quote!(!T::equal(#(#x, #x)*)),
            (Function::IsFinite, _) => {
                return quote!(T::less_or_equal(T::abs(#(#x)*), T::max_value()));
            }
            (
                Function::Remainder | Function::MulAdd | Function::Weigh | Function::Convert(_),
                _,
            ) => {
                unimplemented!()
            }
            (Function::Invert, _) => return quote!((T::from_integer(1) / #(#x)*)),
            (Function::IsInvertible, _) => return quote!(__rt::is_invertible(#(#x)*)),
            (Function::Not, _) => return quote!(!#(#x)*),
            (Function::Truth(truth), _) => return quote!(T::mask(#truth)),
            // As bits, since lints object to literals that are near a well-known constant.
            (Function::Number(_, bits), _) => {
                return quote!(T::number(::core::primitive::f64::from_bits(#bits)));
            }
            (Function::External(_, place), Style::Lanes(externals)) => {
                let path = &externals[place];
                return quote!(T::number(__rt::Constant::value(#path)));
            }
            (Function::Balance | Function::External(..), _) => {
                let sizes = x.iter().map(|x| quote!(T::abs(#x)));
                let largest = sizes.reduce(|a, b| quote!(T::max(#a, #b)));
                return quote!(T::balance(#largest));
            }
        };
        let name = word(name);
        quote!(T::#name(#(#x),*))
    }

    /// `a.times(b).plus_product(c, d).minus(e)`. Most tokens come from here, so it avoids `quote!`.
    fn sum(&mut self, summands: &[Summand]) -> TokenStream {
        // After a start that is no product, every product can be fused with its addition.
        let start = summands.iter().position(|summand| summand.right.is_none()).unwrap_or(0);
        let first = summands[start];
        let mut tokens: Vec<TokenTree> = Vec::with_capacity(3 * summands.len() + 1);
        match (first.right, self.style) {
            (Some(right), _) => {
                tokens.push(self.name(first.left).into());
                self.call(&mut tokens, "times", right, None);
            }
            (None, Style::Exact) => tokens.extend(self.owned(first.left)),
            (None, Style::Lanes(_)) => {
                tokens.push(Group::new(Delimiter::Parenthesis, self.owned(first.left)).into());
            }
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

fn divide(operands: &[TokenStream]) -> TokenStream {
    let (dividend, divisor) = (&operands[0], &operands[1]);
    quote!((#dividend / #divisor))
}
