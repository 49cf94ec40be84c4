//! Refuses input that would overflow the stack of a recursive parser.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::{Error, Result};

/// An expression is no deeper than the count of operators and brackets before its last token.
const MAX_DEPTH: usize = 128;

/// The keywords that, like an operator, are followed by an expression.
const PREFIXES: [&str; 7] = ["if", "match", "while", "in", "return", "break", "as"];

pub fn check(tokens: TokenStream) -> Result<()> {
    descend(tokens, 0)
}

fn descend(tokens: TokenStream, outer: usize) -> Result<()> {
    let mut depth = outer;
    let mut in_attribute = false;
    for token in tokens {
        match &token {
            TokenTree::Punct(mark) if matches!(mark.as_char(), ',' | ';') => depth = outer,
            TokenTree::Punct(mark) if mark.as_char() == '#' => in_attribute = true,
            TokenTree::Punct(_) => depth += 1,
            TokenTree::Ident(word) if PREFIXES.contains(&&*word.to_string()) => depth += 1,
            TokenTree::Group(group) if depth <= MAX_DEPTH => {
                descend(group.stream(), depth + 1)?;
                if group.delimiter() == Delimiter::Brace {
                    depth = outer;
                } else if !std::mem::take(&mut in_attribute) {
                    depth += 1;
                }
            }
            _ => {}
        }
        if depth > MAX_DEPTH {
            let message = format!(
                "this expression has more than {MAX_DEPTH} operators and brackets in a row; \
                 split it up"
            );
            return Err(Error::new(token.span(), message));
        }
    }
    Ok(())
}
