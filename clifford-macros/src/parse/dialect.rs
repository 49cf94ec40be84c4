//! Translates a function inside `clifford_algebra!` from its short dialect into the fused language.
//!
//! | written | becomes |
//! |---|---|
//! | `fn f(a: Vector, s: Scalar)` | `fn f<T>(a: Vector<T>, s: T)` |
//! | `0.1` | `0.1q`, an exact fraction |
//! | `a / b` | `a.__exact() / b`, which is never a division of integers |
//! | `a += b` | `a = a + b`, so that `a` may get a wider type |
//! | `x.reverse()` | `x.__given().reverse()`, which takes the value of an `Option` as `?` does |
//! | `x.unwrap_or(y)` | `x.__optional().unwrap_or(y)`, which makes `Some` of a plain value |

use std::mem::replace;

use proc_macro2::TokenStream;
use syn::visit_mut::{self, VisitMut};
use syn::{BinOp, Error, Expr, Ident, Item, ItemFn, Lit, LitFloat, Result, Type, parse_quote};

/// The suffix of an exact fraction.
pub const EXACT: &str = "q";
/// The name of the scalar. No type of an algebra has it.
const SCALAR: &str = "__T";

/// `types` are the names of the algebra's types.
pub fn translate(function: &ItemFn, types: &[String]) -> Result<Item> {
    if let Some(bracket) = function.sig.generics.lt_token {
        let message = "a fused function is generic over the scalar already; remove `<..>`";
        return Err(Error::new_spanned(bracket, message));
    }
    let scalar = Ident::new(SCALAR, function.sig.ident.span());
    let (mut function, mut translator) = (function.clone(), Translator { types, error: None });
    translator.visit_item_fn_mut(&mut function);
    function.sig.generics = parse_quote!(<#scalar>);
    translator.error.map_or(Ok(Item::Fn(function)), Err)
}

struct Translator<'a> {
    types: &'a [String],
    error: Option<Error>,
}

impl VisitMut for Translator<'_> {
    fn visit_attribute_mut(&mut self, attribute: &mut syn::Attribute) {
        if attribute.path().is_ident("cfg") {
            let message =
                "`cfg` cannot leave out a part of an algebra; put it on the whole macro call";
            self.error.get_or_insert(Error::new_spanned(attribute, message));
        }
    }

    fn visit_type_mut(&mut self, ty: &mut Type) {
        visit_mut::visit_type_mut(self, ty);
        let Type::Path(path) = ty else { return };
        let Some(last) = path.path.segments.last() else { return };
        let (name, scalar) = (last.ident.clone(), Ident::new(SCALAR, last.ident.span()));
        let is_integer = name.to_string().starts_with(['i', 'u']);
        let problem = match name.to_string().as_str() {
            "Option" | "bool" => return,
            word if word != "Pseudoscalar" && !self.types.iter().any(|known| known == word) => {
                if is_integer {
                    return;
                }
                let known = Vec::from_iter(self.types.iter().map(|known| format!("`{known}`")));
                format!("unknown type `{name}`; use one of {}", known.join(", "))
            }
            _ if !last.arguments.is_none() => {
                "name the type alone; a fused function is generic over the scalar".to_owned()
            }
            "Scalar" => return *ty = parse_quote!(#scalar),
            _ => return *ty = parse_quote!(#name<#scalar>),
        };
        self.error = Some(Error::new(name.span(), problem));
    }

    fn visit_lit_mut(&mut self, literal: &mut Lit) {
        let digits = match &*literal {
            Lit::Int(whole) => format!("{}.0", whole.base10_digits()),
            Lit::Float(decimal) if decimal.base10_digits().ends_with('.') => {
                format!("{}0", decimal.base10_digits())
            }
            Lit::Float(decimal) if decimal.base10_digits().contains(['.', 'e', 'E']) => {
                decimal.base10_digits().to_owned()
            }
            Lit::Float(decimal) => format!("{}.0", decimal.base10_digits()),
            _ => return,
        };
        *literal = Lit::Float(LitFloat::new(&format!("{digits}{EXACT}"), literal.span()));
    }

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        if let Expr::Binary(binary) = expr
            && let Some(op) = without_assignment(binary.op)
        {
            let value = Expr::Binary(syn::ExprBinary { op, ..binary.clone() });
            let (left, eq_token) = (binary.left.clone(), syn::Token![=](span_of(op)));
            *expr = Expr::Assign(syn::ExprAssign {
                attrs: Vec::new(),
                left,
                eq_token,
                right: value.into(),
            });
        }
        visit_mut::visit_expr_mut(self, expr);
        match expr {
            Expr::Binary(syn::ExprBinary { op: BinOp::Div(slash), left, .. }) => {
                wrap(left, Ident::new("__exact", slash.span));
            }
            Expr::MethodCall(call) => {
                let name = call.method.to_string();
                let is_of_option =
                    ["is_some", "is_none", "unwrap", "map_or", "and_then", "or_else"]
                        .iter()
                        .any(|start| name.starts_with(start));
                let wrapper = match &*name {
                    "map" | "clone" | "into" | "next" => return,
                    "or" | "filter" => "__optional",
                    _ if is_of_option => "__optional",
                    _ => "__given",
                };
                wrap(&mut call.receiver, Ident::new(wrapper, call.method.span()));
            }
            _ => {}
        }
    }
}

/// `expr.method()`
fn wrap(expr: &mut Expr, method: Ident) {
    let mut call: syn::ExprMethodCall = parse_quote!(x.#method());
    *call.receiver = replace(expr, Expr::Verbatim(TokenStream::new()));
    *expr = Expr::MethodCall(call);
}

fn span_of(op: BinOp) -> proc_macro2::Span {
    syn::spanned::Spanned::span(&op)
}

/// `+` for `+=`, and so on.
pub fn without_assignment(op: BinOp) -> Option<BinOp> {
    macro_rules! operators {
        ($($Assign:ident $Plain:ident [$token:tt])*) => {
            match op {
                $(BinOp::$Assign(mark) => Some(BinOp::$Plain(syn::Token![$token](mark.spans[0]))),)*
                _ => None,
            }
        };
    }
    operators! {
        AddAssign Add [+] SubAssign Sub [-] MulAssign Mul [*] DivAssign Div [/] RemAssign Rem [%]
        BitAndAssign BitAnd [&] BitOrAssign BitOr [|] BitXorAssign BitXor [^]
        ShlAssign Shl [<<] ShrAssign Shr [>>]
    }
}
