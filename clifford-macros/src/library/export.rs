//! A fused module as text, which the modules that name it in `with` read.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::ToTokens;
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, Item};

use crate::residue::hash;

/// One module. The text of a module has a line for itself, and then one for each that it needs.
pub struct Export<'a> {
    pub id: &'a str,
    /// Of its algebra.
    pub fingerprint: &'a str,
    /// The name and the `id` of each module in its `with`.
    pub with: Vec<(&'a str, &'a str)>,
    /// The entries whose names the compiler has confirmed, counted from its first.
    pub confirmed: Vec<usize>,
    pub source: &'a str,
    line: &'a str,
}

impl<'a> Export<'a> {
    fn parse(line: &'a str) -> Option<Self> {
        let [id, fingerprint, with, confirmed, source] =
            Vec::from_iter(line.split('\t')).try_into().ok()?;
        let with = with.split(' ').filter_map(|pair| pair.split_once('=')).collect();
        let confirmed = confirmed.split(' ').flat_map(str::parse).collect();
        Some(Self { id, fingerprint, with, confirmed, source, line })
    }

    /// The `id` of the module whose text this is.
    pub fn id_of(text: &str) -> &str {
        text.split('\t').next().unwrap_or_default()
    }

    /// Each module of these texts, once.
    pub fn all(texts: &'a [String]) -> Vec<Self> {
        let mut all: Vec<Self> = Vec::new();
        for export in texts.iter().flat_map(|text| text.lines()).filter_map(Self::parse) {
            if all.iter().all(|known| known.id != export.id) {
                all.push(export);
            }
        }
        all
    }
}

/// The text of `module`, whose `with` has these `names` and `texts`.
pub fn export(
    module: &Item,
    fingerprint: u64,
    (names, texts): (&[String], &[String]),
    confirmed: &[usize],
) -> String {
    let mut module = module.clone();
    Brackets.visit_item_mut(&mut module);
    let source = without_docs(module.into_token_stream()).to_string();
    let source = Vec::from_iter(source.split_whitespace()).join(" ");
    let with =
        names.iter().zip(texts).map(|(name, text)| format!("{name}={} ", Export::id_of(text)));
    let confirmed = String::from_iter(confirmed.iter().map(|entry| format!("{entry} ")));
    let rest = format!("{fingerprint}\t{}\t{confirmed}\t{source}", String::from_iter(with));
    let others = Export::all(texts).into_iter().map(|other| format!("\n{}", other.line));
    format!("{:x}\t{rest}{}", hash(&rest), String::from_iter(others))
}

/// Text has no invisible brackets, such as a `macro_rules!` puts around an expression.
struct Brackets;

impl VisitMut for Brackets {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        visit_mut::visit_expr_mut(self, expr);
        if let Expr::Group(syn::ExprGroup { expr: inner, .. }) = expr
            && !matches!(**inner, Expr::Lit(_) | Expr::Path(_))
        {
            *expr = syn::parse_quote!((#inner));
        }
    }
}

/// A doc comment is printed as a comment, which would swallow the rest of its line.
fn without_docs(tokens: TokenStream) -> TokenStream {
    let mut kept: Vec<TokenTree> = Vec::new();
    for token in tokens {
        let TokenTree::Group(group) = token else {
            kept.push(token);
            continue;
        };
        let is_mark = |back: usize, mark: char| matches!(kept.iter().rev().nth(back), Some(TokenTree::Punct(x)) if x.as_char() == mark);
        let marks =
            if is_mark(0, '!') && is_mark(1, '#') { 2 } else { usize::from(is_mark(0, '#')) };
        let is_doc =
            matches!(group.stream().into_iter().next(), Some(TokenTree::Ident(x)) if x == "doc");
        if marks > 0 && is_doc && group.delimiter() == Delimiter::Bracket {
            kept.truncate(kept.len() - marks);
        } else {
            kept.push(Group::new(group.delimiter(), without_docs(group.stream())).into());
        }
    }
    kept.into_iter().collect()
}
