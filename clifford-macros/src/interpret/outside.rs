//! Constants whose text the macro does not have.
//!
//! It knows those of the standard library, and the compiler confirms their values. Any other is left
//! in the formula as it is written, for the compiler to evaluate.

use std::f64::consts;

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{BinOp, Expr, ExprBinary, ExprCast, ExprPath, Ident, Pat, UnOp};

use super::data::Data;
use super::expression::unbracketed;
use super::guesses::site;
use super::inference::{Precision, Sort, Ty};
use super::machine::{Eval, Interpreter, refuse};
use super::names::{is_shouted, last_name, unseen_value};
use crate::library::{Namespace, Resolved, name_of};
use crate::simplify::{Condition, Function, Scaled, Type};

const CONSTANTS: [(&str, f64); 19] = [
    ("PI", consts::PI),
    ("TAU", consts::TAU),
    ("E", consts::E),
    ("SQRT_2", consts::SQRT_2),
    ("LN_2", consts::LN_2),
    ("LN_10", consts::LN_10),
    ("LOG2_E", consts::LOG2_E),
    ("LOG2_10", consts::LOG2_10),
    ("LOG10_E", consts::LOG10_E),
    ("LOG10_2", consts::LOG10_2),
    ("FRAC_PI_2", consts::FRAC_PI_2),
    ("FRAC_PI_3", consts::FRAC_PI_3),
    ("FRAC_PI_4", consts::FRAC_PI_4),
    ("FRAC_PI_6", consts::FRAC_PI_6),
    ("FRAC_PI_8", consts::FRAC_PI_8),
    ("FRAC_1_PI", consts::FRAC_1_PI),
    ("FRAC_2_PI", consts::FRAC_2_PI),
    ("FRAC_1_SQRT_2", consts::FRAC_1_SQRT_2),
    ("FRAC_2_SQRT_PI", consts::FRAC_2_SQRT_PI),
];

/// The precision of the standard library's module that `path` goes through.
fn standard_module(path: &[String]) -> Option<Precision> {
    match Vec::from_iter(path.iter().rev().map(String::as_str))[..] {
        [name, "consts", of, ..] if CONSTANTS.iter().any(|known| known.0 == name) => match of {
            "f32" => Some(Precision::Single),
            "f64" => Some(Precision::Double),
            _ => None,
        },
        _ => None,
    }
}

impl<'a> Interpreter<'a> {
    /// A constant of a type of float, by the name that it has in `f32` or in num-traits.
    pub fn standard_constant(&mut self, name: &str, precision: Precision) -> Option<Scaled> {
        let value = match name {
            "EPSILON" | "epsilon" => return Some(self.limit("epsilon", precision)),
            "MIN_POSITIVE" | "min_positive_value" => {
                return Some(self.limit("min_positive_value", precision));
            }
            "MAX" | "max_value" => return Some(self.limit("max_value", precision)),
            "MIN" | "min_value" => return Some(self.limit("max_value", precision).neg()),
            "ZERO" | "zero" => 0.0,
            "ONE" | "one" => 1.0,
            "neg_zero" => -0.0,
            "INFINITY" | "infinity" => f64::INFINITY,
            "NEG_INFINITY" | "neg_infinity" => f64::NEG_INFINITY,
            "NAN" | "nan" => f64::NAN,
            _ => CONSTANTS.iter().find(|known| known.0 == name)?.1,
        };
        Some(self.float(value, precision))
    }

    /// Whether the path means the same outside the function that it is in.
    pub fn is_nameable(&self, path: &ExprPath) -> bool {
        path.qself.is_none() && self.generic(&path.path.segments[0].ident).is_none()
    }

    /// `f32::EPSILON` and its like, or a constant that is taken for the standard library's.
    pub fn float_limit(&mut self, ty: &Ty, path: &'a ExprPath) -> Eval<Data<'a>> {
        let name = last_name(&path.path);
        self.standard(&name_of(name), ty, path)
    }

    fn standard(&mut self, name: &str, ty: &Ty, path: &'a ExprPath) -> Eval<Data<'a>> {
        let written = last_name(&path.path);
        let precision = self.precision(ty, written.span());
        let Some(value) = self.standard_constant(name, precision) else {
            return refuse(written.span(), unseen_value(written));
        };
        // A shader may have put another limit in its place, and Rust's formula confirms the true one.
        let is_exact = self.is_for_rust() || CONSTANTS.iter().any(|known| known.0 == name);
        if let Some(number) = self
            .known_float(value)
            .filter(|_| is_exact && self.is_users_rust() && self.is_nameable(path))
        {
            let (own, bits) = (self.spelled(&Ty::Float(precision), 0), number.to_bits());
            let holds = match number.is_nan() {
                true => quote!(<#own>::is_nan(#path)),
                false => {
                    quote!({ let value: #own = #path; (value as ::core::primitive::f64).to_bits() == #bits })
                }
            };
            self.claim_constant(&holds, &path.path);
        }
        Ok(Data::Number(value, ty.clone()))
    }

    /// Whether the formula can read a constant that is written here.
    fn can_read_outside(&self) -> bool {
        self.is_users_rust() && self.is_for_rust() && self.activation.context.module == 0
    }

    /// A path that is written as a constant is, and that ends in `outside`.
    pub fn outside_constant(&mut self, path: &'a ExprPath, outside: &[String]) -> Eval<Data<'a>> {
        let (name, written) = (&outside[outside.len() - 1], last_name(&path.path));
        let usual =
            Ty::Float(if self.own == Precision::Generic { Precision::Double } else { self.own });
        let ty = match standard_module(outside) {
            Some(precision) if self.is_users_rust() || !self.is_users() => {
                return self.standard(name, &Ty::Float(precision), path);
            }
            _ if self.is_users_rust() => {
                let sort = if self.can_read_outside() { Sort::Number } else { Sort::Float };
                self.guesses.type_of_sort(&mut self.inference, site(path), sort, usual.clone())
            }
            _ => self.inference.fresh(Sort::Float),
        };
        if !self.can_read_outside() {
            // No claim can stand in another module, where the name may have been read as it is.
            return match CONSTANTS.iter().any(|known| known.0 == name) && !self.is_in_a_neighbour()
            {
                true => self.standard(name, &ty, path),
                false => refuse(written.span(), unseen_value(written)),
            };
        }
        if let known @ Ty::Integer(_) = self.inference.known(&ty) {
            return self.outside_integer(&path.to_token_stream(), known, written.span());
        }
        let Ty::Float(guess) = usual else { unreachable!("it was made so") };
        let precision = self.precision_or(&ty, guess, written.span());
        Ok(Data::Number(
            self.external(&path.to_token_stream(), &Ty::Float(precision), written.span()),
            ty,
        ))
    }

    /// The constant expression `expr`, which must have the type `ty`.
    fn external(&mut self, expr: &TokenStream, ty: &Ty, span: Span) -> Scaled {
        let spelled = self.spelled(ty, 0);
        let typed = quote_spanned!(span.resolved_at(Span::call_site())=> { const __OUTSIDE: #spelled = #expr; __OUTSIDE });
        let text = typed.to_string();
        let place =
            self.externals.iter().position(|known| known.to_token_stream().to_string() == text);
        let place = place.unwrap_or_else(|| {
            self.externals.push(Expr::Verbatim(typed));
            self.externals.len() - 1
        });
        let of = match *ty {
            Ty::Float(precision) => self.type_for(precision),
            Ty::Integer(name) => Type::Integer(name),
            _ => Type::Bool,
        };
        self.graph().call(Function::External(of, place), &[])
    }

    /// To the macro, it is like one that depends on the inputs.
    fn outside_integer(&mut self, expr: &TokenStream, ty: Ty, span: Span) -> Eval<Data<'a>> {
        self.whole_type(&ty, span)?;
        Ok(Data::Whole(self.external(expr, &ty, span), ty))
    }

    fn external_test(&mut self, expr: &TokenStream) -> Condition {
        Condition::Node(self.external(expr, &Ty::Truth, Span::call_site()).node)
    }

    /// Whether `expr` is made of constants from outside and literals alone, and has such a constant.
    pub fn is_outside(&self, expr: &'a Expr) -> bool {
        self.can_read_outside() && self.has_outside(expr) == Some(true)
    }

    /// `None` if it has anything but literals and constants from outside.
    fn has_outside(&self, expr: &'a Expr) -> Option<bool> {
        match unbracketed(expr) {
            Expr::Lit(_) => Some(false),
            Expr::Unary(syn::ExprUnary { op: UnOp::Neg(_) | UnOp::Not(_), expr, .. }) => {
                self.has_outside(expr)
            }
            Expr::Cast(cast) if matches!(&*cast.ty, syn::Type::Path(to) if to.path.get_ident().is_some_and(|x| self.generic(x).is_none())) => {
                self.has_outside(&cast.expr)
            }
            Expr::Binary(binary) => {
                Some(self.has_outside(&binary.right)? | self.has_outside(&binary.left)?)
            }
            Expr::Path(path)
                if is_shouted(&name_of(last_name(&path.path))) && self.is_nameable(path) =>
            {
                let is_local = |name: &Ident| {
                    self.activation.variables.iter().any(|x| *x.name == name_of(name))
                };
                let Resolved::Outside(outside) =
                    self.meaning(&path.path, path.path.segments.len(), Namespace::Values)
                else {
                    return None;
                };
                let is_known = |name: &String| {
                    name.starts_with(char::is_uppercase)
                        || name.starts_with(['f', 'i', 'u'])
                            && name.ends_with(|c: char| c.is_ascii_digit())
                };
                let is_of_a_type = outside.iter().rev().nth(1).is_some_and(is_known);
                match () {
                    () if path.path.get_ident().is_some_and(is_local) => None,
                    () if is_of_a_type
                        && outside[outside.len() - 2].starts_with(char::is_uppercase) =>
                    {
                        None
                    }
                    () => Some(!is_of_a_type && standard_module(&outside).is_none()),
                }
            }
            _ => None,
        }
    }

    pub fn outside_cast(&mut self, cast: &'a ExprCast, ty: &Ty) -> Option<Eval<Data<'a>>> {
        let (known, span) = (self.inference.known(ty), cast.as_token.span);
        (matches!(known, Ty::Float(_) | Ty::Integer(_)) && self.is_outside(&cast.expr)).then(|| {
            let (expr, own) = (&cast.expr, self.spelled(&known, 0));
            let expr = quote!(#expr as #own);
            match known {
                Ty::Float(_) => Ok(Data::Number(self.external(&expr, &known, span), known)),
                _ => self.outside_integer(&expr, known, span),
            }
        })
    }

    pub fn outside_comparison(&mut self, binary: &'a ExprBinary) -> Option<Data<'a>> {
        use BinOp::*;
        let is_comparison = matches!(binary.op, Eq(_) | Ne(_) | Lt(_) | Le(_) | Gt(_) | Ge(_));
        let is_outside = is_comparison
            && self.can_read_outside()
            && self.has_outside(&binary.left)? | self.has_outside(&binary.right)?;
        is_outside.then(|| Data::Truth(self.external_test(&binary.to_token_stream())))
    }

    /// An operand that is most likely a `bool`, as a constant from outside is then.
    pub fn test_operand(&mut self, expr: &'a Expr) -> Eval<Data<'a>> {
        match self.is_outside(expr) {
            true => Ok(Data::Truth(self.external_test(&expr.to_token_stream()))),
            false => self.expression(expr),
        }
    }

    /// Whether `subject` matches, if the pattern too is one that the compiler can decide.
    pub fn outside_match(&mut self, subject: &'a Expr, pattern: &'a Pat) -> Option<Condition> {
        let test = self.constant_pattern(subject, pattern)?;
        Some(if matches!(pattern, Pat::Wild(_)) {
            Condition::TRUE
        } else {
            self.external_test(&test)
        })
    }

    /// As a test, and no `match`, so that a name which is no constant is an error and no binding.
    fn constant_pattern(&self, subject: &Expr, pattern: &'a Pat) -> Option<TokenStream> {
        let is_local =
            |name: &Ident| self.activation.variables.iter().any(|x| *x.name == name_of(name));
        match pattern {
            Pat::Wild(_) => Some(quote!(true)),
            Pat::Or(cases) => {
                let tests: Option<Vec<_>> =
                    cases.cases.iter().map(|case| self.constant_pattern(subject, case)).collect();
                tests.map(|tests| quote!(#(#tests)||*))
            }
            Pat::Ident(name) if is_shouted(&name_of(&name.ident)) && !is_local(&name.ident) => {
                Some(quote!({ let _ = #name; ::core::matches!(#subject, #name) }))
            }
            Pat::Lit(_) => Some(quote!(::core::matches!(#subject, #pattern))),
            Pat::Path(path) if self.is_nameable(path) => {
                Some(quote!(::core::matches!(#subject, #pattern)))
            }
            Pat::Range(range)
                if range
                    .start
                    .iter()
                    .chain(&range.end)
                    .all(|end| self.has_outside(end).is_some()) =>
            {
                Some(quote!(::core::matches!(#subject, #pattern)))
            }
            _ => None,
        }
    }

    /// `value == NAME`, for a name in a pattern that the macro cannot see.
    pub fn equals_outside(&mut self, value: Data<'a>, name: &Ident) -> Eval<Condition> {
        match self.forced(value, name.span())? {
            Data::Integer(value, ty) if self.can_read_outside() => {
                self.guesses.observe(&self.inference, &ty);
                let (own, value) = (
                    self.guesses.settle(&self.inference, &ty, Ty::Integer("i32"), name.span()),
                    value.to_string(),
                );
                let (value, spelled) =
                    (value.parse::<TokenStream>().unwrap_or_default(), self.spelled(&own, 0));
                Ok(self.external_test(&quote!({ let value: #spelled = #name; value == #value })))
            }
            Data::Number(x, ty) if self.can_read_outside() => {
                let precision = Ty::Float(self.precision(&ty, name.span()));
                let constant = self.external(&name.to_token_stream(), &precision, name.span());
                Ok(self.test(Function::Equal, &[x, constant]))
            }
            _ => refuse(name.span(), unseen_value(name)),
        }
    }
}
