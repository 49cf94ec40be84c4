//! Writes lines down as Rust.

use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, Spacing, TokenStream};
use quote::{ToTokens, TokenStreamExt, quote};

use super::cut::Memory;
use super::lines::{Control, Expr, Line, Var, Variable};
use crate::emit::word;

struct Printer<'a> {
    variables: &'a [Variable],
    memory: Option<&'a Memory>,
    /// Whether a variable has a `let` in this scope, and those that do, from the outermost on.
    is_bound: Vec<bool>,
    bound: Vec<Var>,
}

pub fn print(lines: &[Line], variables: &[Variable], memory: Option<&Memory>) -> TokenStream {
    let is_bound = vec![false; variables.len()];
    let body = Printer { variables, memory, is_bound, bound: Vec::new() }.block(lines);
    let lens = memory.iter().flat_map(|memory| &memory.arrays).enumerate();
    let arrays = lens.map(|(array, &(of, len))| {
        let Expr::Text(any) = Expr::any(of) else { unreachable!("it reads nothing") };
        let name = array_name(array);
        quote!(let #name = &mut [#any; #len];)
    });
    arrays.chain([body]).collect()
}

fn name(variable: Var) -> Ident {
    word(&format!("__t{variable}"))
}

fn array_name(array: usize) -> Ident {
    word(&format!("__handed{array}"))
}

impl Printer<'_> {
    /// Where a variable is in memory, if it is.
    fn place(&self, variable: Var) -> Option<TokenStream> {
        let (array, index) = self.memory?.places[variable]?;
        let (array, index) = (array_name(array), Literal::usize_unsuffixed(index));
        Some(quote!(#array[#index]))
    }

    fn bind(&mut self, variable: Var) {
        if !std::mem::replace(&mut self.is_bound[variable], true) {
            self.bound.push(variable);
        }
    }

    fn block(&mut self, lines: &[Line]) -> TokenStream {
        let (outer, mut tokens) = (self.bound.len(), TokenStream::new());
        lines.iter().for_each(|line| self.line(line, &mut tokens));
        self.bound.drain(outer..).for_each(|variable| self.is_bound[variable] = false);
        tokens
    }

    fn line(&mut self, line: &Line, tokens: &mut TokenStream) {
        let (Line::Let(_, value) | Line::Set(_, value) | Line::Block(_, value, _)) = line;
        let value = self.value(value, tokens);
        match line {
            Line::Let(targets, _) => self.define(targets, &value, tokens),
            &Line::Set(target, _) => {
                let target = self.place(target).unwrap_or_else(|| name(target).into_token_stream());
                tokens.extend(quote!(#target = #value;));
            }
            Line::Block(control, _, body) => {
                let body = self.block(body);
                tokens.extend(match control {
                    Control::If => quote!(if #value { #body }),
                    Control::While => quote!(while #value { #body }),
                    Control::Repeat => quote!(loop { #body if !#value { break; } }),
                    Control::Apart => quote!(__V::apart(#[inline(always)] || { #body });),
                });
            }
        }
    }

    fn define(&mut self, targets: &[Var], value: &TokenStream, tokens: &mut TokenStream) {
        let names = targets.iter().copied().map(name);
        tokens.extend(match *targets {
            [] => quote!(#value;),
            [one] if self.variables[one].is_mutable => match self.place(one) {
                Some(place) => return tokens.extend(quote!(#place = #value;)),
                None => quote!(let mut #(#names)* = #value;),
            },
            [_] => quote!(let #(#names)* = #value;),
            _ => quote!(let (#(#names),*) = #value;),
        });
        for &target in targets {
            self.bind(target);
            if let Some(place) = self.place(target) {
                let name = name(target);
                tokens.extend(quote!(#place = #name;));
            }
        }
    }

    /// `before` gets the `let`s of the sources that are not in scope yet.
    fn value(&mut self, value: &Expr, before: &mut TokenStream) -> TokenStream {
        match value {
            Expr::Text(text) => text.clone(),
            Expr::Reference(value) => {
                let mut reference = Punct::new('&', Spacing::Alone).into_token_stream();
                reference.extend(self.value(value, before));
                reference
            }
            &Expr::Var(variable) if self.is_bound[variable] => name(variable).into_token_stream(),
            &Expr::Var(variable) => {
                let Some(source) = &self.variables[variable].source else {
                    return self.place(variable).expect("a variable is defined before its use");
                };
                let source = self.value(source, before);
                self.define(&[variable], &source, before);
                name(variable).into_token_stream()
            }
            // Most tokens come from here, so it avoids `quote!`.
            Expr::Call(callee, arguments) => {
                let mut list = TokenStream::new();
                for (place, argument) in arguments.iter().enumerate() {
                    if place > 0 {
                        list.append(Punct::new(',', Spacing::Alone));
                    }
                    list.extend(self.value(argument, before));
                }
                let mut call = callee.clone();
                call.append(Group::new(Delimiter::Parenthesis, list));
                call
            }
        }
    }
}
