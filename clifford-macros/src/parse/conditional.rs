//! `cfg` in the item that `#[fuse]` is on.
//!
//! A macro cannot evaluate a predicate, so it asks the compiler: it expands to itself twice, once for
//! each answer, under `cfg`s of which only one survives. When all are answered, it drops what is off.

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::punctuated::Punctuated;
use syn::visit_mut::{self, VisitMut};

/// What marks a part that is off, until [`drop_what_is_off`].
const OFF: &str = "__fuse_off";

/// A use of `cfg`, `cfg_attr` or `cfg!`.
struct Use {
    /// How many tokens it takes.
    len: usize,
    predicate: TokenStream,
    /// What stands in its place if the predicate is false, and if it is true.
    outcomes: [TokenStream; 2],
}

/// The use that `tokens` start with.
fn use_at(tokens: &[TokenTree]) -> Option<Use> {
    let is =
        |token: &TokenTree, mark: char| matches!(token, TokenTree::Punct(x) if x.as_char() == mark);
    let (start, attribute) = match tokens {
        [TokenTree::Ident(name), bang, TokenTree::Group(arguments), ..]
            if is(bang, '!') && name == "cfg" =>
        {
            let outcomes =
                ["false", "true"].map(|x| Ident::new(x, name.span()).into_token_stream());
            return Some(Use { len: 3, predicate: arguments.stream(), outcomes });
        }
        [hash, TokenTree::Group(attribute), ..] if is(hash, '#') => (&tokens[..1], attribute),
        [hash, bang, TokenTree::Group(attribute), ..] if is(hash, '#') && is(bang, '!') => {
            (&tokens[..2], attribute)
        }
        _ => return None,
    };
    let syn::Meta::List(list) = syn::parse2(attribute.stream()).ok()? else { return None };
    let arguments = Vec::from_iter(list.tokens);
    let mut parts = arguments.split(|token| is(token, ',')).filter(|part| !part.is_empty());
    let predicate = parts.next()?.iter().cloned().collect();
    let outcomes = if list.path.is_ident("cfg") {
        let off = Ident::new(OFF, attribute.span());
        [quote!(#(#start)* [#off]), quote!()]
    } else if list.path.is_ident("cfg_attr") {
        [quote!(), parts.flat_map(|part| quote!(#(#start)* [#(#part)*])).collect()]
    } else {
        return None;
    };
    Some(Use { len: start.len() + 1, predicate, outcomes })
}

/// The first predicate in `tokens`.
pub fn first_predicate(tokens: TokenStream) -> Option<TokenStream> {
    let tokens = Vec::from_iter(tokens);
    (0..tokens.len()).find_map(|place| match &tokens[place] {
        TokenTree::Group(group) => first_predicate(group.stream()),
        _ => use_at(&tokens[place..]).map(|found| found.predicate),
    })
}

/// `tokens`, where `predicate` has this `answer`.
pub fn answered(tokens: TokenStream, predicate: &str, answer: bool) -> TokenStream {
    let (tokens, mut place, mut result) = (Vec::from_iter(tokens), 0, TokenStream::new());
    while let Some(token) = tokens.get(place) {
        let found = use_at(&tokens[place..]).filter(|x| x.predicate.to_string() == predicate);
        place += found.as_ref().map_or(1, |found| found.len);
        result.extend(match (found, token) {
            (Some(found), _) => found.outcomes[usize::from(answer)].clone(),
            (None, TokenTree::Group(group)) => {
                let inside = answered(group.stream(), predicate, answer);
                let mut new = Group::new(group.delimiter(), inside);
                new.set_span(group.span());
                new.into_token_stream()
            }
            (None, other) => other.into_token_stream(),
        });
    }
    result
}

/// Removes each part of `item` whose `cfg` is false. `text` is that of the item.
pub fn drop_what_is_off(item: &mut syn::Item, text: &str) {
    if text.contains(OFF) {
        Dropper.visit_item_mut(item);
    }
}

/// Whether one of the attributes that `node` starts with, or that its body does, turns it off.
fn is_on(node: &impl ToTokens) -> bool {
    let tokens = Vec::from_iter(node.to_token_stream());
    let body = match tokens.last() {
        Some(TokenTree::Group(body)) if body.delimiter() == Delimiter::Brace => body.stream(),
        _ => TokenStream::new(),
    };
    let inner = Vec::from_iter(body);
    let has_mark = |tokens: &[TokenTree], start: &str| {
        let attributes = tokens.chunks_exact(start.len() + 1).map_while(|chunk| {
            let (last, marks) = chunk.split_last()?;
            (String::from_iter(marks.iter().map(ToString::to_string)) == start).then_some(last)
        });
        attributes
            .into_iter()
            .any(|x| matches!(x, TokenTree::Group(x) if x.stream().to_string() == OFF))
    };
    !has_mark(&tokens, "#") && !has_mark(&inner, "#!")
}

fn retain<X: ToTokens, P>(list: &mut Punctuated<X, P>) {
    *list = std::mem::take(list).into_pairs().filter(|pair| is_on(pair.value())).collect();
}

struct Dropper;

macro_rules! lists {
    ($($visit:ident($node:ident: $Node:ident) $drop:expr;)*) => {
        impl VisitMut for Dropper {$(
            fn $visit(&mut self, $node: &mut syn::$Node) {
                $drop;
                visit_mut::$visit(self, $node);
            }
        )*}
    };
}

lists! {
    visit_block_mut(x: Block) x.stmts.retain(is_on);
    visit_item_mod_mut(x: ItemMod) x.content.iter_mut().for_each(|all| all.1.retain(is_on));
    visit_item_impl_mut(x: ItemImpl) x.items.retain(is_on);
    visit_item_trait_mut(x: ItemTrait) x.items.retain(is_on);
    visit_item_enum_mut(x: ItemEnum) retain(&mut x.variants);
    visit_fields_named_mut(x: FieldsNamed) retain(&mut x.named);
    visit_fields_unnamed_mut(x: FieldsUnnamed) retain(&mut x.unnamed);
    visit_signature_mut(x: Signature) retain(&mut x.inputs);
    visit_generics_mut(x: Generics) retain(&mut x.params);
    visit_expr_match_mut(x: ExprMatch) x.arms.retain(is_on);
    visit_expr_array_mut(x: ExprArray) retain(&mut x.elems);
    visit_expr_tuple_mut(x: ExprTuple) retain(&mut x.elems);
    visit_expr_call_mut(x: ExprCall) retain(&mut x.args);
    visit_expr_method_call_mut(x: ExprMethodCall) retain(&mut x.args);
    visit_expr_struct_mut(x: ExprStruct) retain(&mut x.fields);
    visit_expr_closure_mut(x: ExprClosure) retain(&mut x.inputs);
    visit_pat_struct_mut(x: PatStruct) retain(&mut x.fields);
}
