//! Integers whose values the macro knows. It computes each in its own type.
//!
//! Where one overflows, the text as written answers, since the build decides whether it panics.

use proc_macro2::Span;
use quote::quote;
use syn::{ExprPath, Ident, Lit, LitInt};

use super::bits::BIT_COUNTS;
use super::data::Data;
use super::guesses::site;
use super::inference::{Sort, Ty};
use super::machine::{Eval, Interpreter, refuse};
use super::names::{last_name, unseen_value};
use crate::simplify::{Condition, Operation, Scaled};

pub const INTEGERS: [&str; 12] =
    ["usize", "u8", "u16", "u32", "u64", "u128", "isize", "i8", "i16", "i32", "i64", "i128"];

pub const DEPENDS_ON_INPUTS: &str = "an integer cannot depend on the inputs here; choose between \
                                     the values that it would pick, or count in the scalar type";
const OUT_OF_REACH: &str = "this needs more than 127 bits, or depends on the width of `usize`; \
                            use an integer type of up to 64 bits";

/// Whether the argument of an integer's method is a `u32`, and not of the integer's type.
pub fn takes_a_count(method: &str) -> bool {
    method.starts_with("rotate") || method.contains("_sh") || method.ends_with("pow")
}

#[derive(Clone, Copy)]
pub struct Width {
    /// For `usize` and `isize`, the fewest that any target has.
    bits: u32,
    is_signed: bool,
    /// Whether the macro can follow it past the ends of [`Self::range`].
    is_whole: bool,
}

impl Width {
    pub fn of(name: &str) -> Self {
        let (bits, is_signed) = (name[1..].parse().ok(), name.starts_with('i'));
        Self { bits: bits.unwrap_or(32), is_signed, is_whole: bits.is_some() && name != "u128" }
    }

    fn range(self) -> (i128, i128) {
        let most = i128::MAX >> (128 - self.bits).saturating_sub(u32::from(!self.is_signed));
        (if self.is_signed { -most - 1 } else { 0 }, most)
    }

    pub fn holds(self, value: i128) -> bool {
        (self.range().0..=self.range().1).contains(&value)
    }

    fn wrap(self, value: i128) -> Option<i128> {
        let spare = 128 - self.bits;
        match () {
            () if self.holds(value) => Some(value),
            () if !self.is_whole => None,
            () if self.is_signed => Some(value << spare >> spare),
            () => Some(value & self.range().1),
        }
    }
}

impl<'a> Interpreter<'a> {
    pub fn integer_literal(
        &mut self,
        literal: &'a Lit,
        integer: &LitInt,
        is_negated: bool,
    ) -> Eval<Data<'a>> {
        let ty = match INTEGERS.iter().find(|name| **name == integer.suffix()) {
            Some(name) => Ty::Integer(name),
            None if self.is_users_rust() => {
                self.guesses.type_of(&mut self.inference, site(literal), Ty::Integer("i32"))
            }
            None => self.inference.fresh(Sort::Integer),
        };
        let Ok(value) = integer.base10_digits().parse::<i128>() else {
            return refuse(literal.span(), OUT_OF_REACH);
        };
        // The compiler refuses one that is out of range, unless it is told to wrap it.
        self.wrapped(if is_negated { -value } else { value }, &ty, literal.span())
    }

    /// The width of a type, where that decides a result.
    fn width(&mut self, ty: &Ty, span: Span) -> Width {
        self.guesses.observe(&self.inference, ty);
        match self.guesses.settle(&self.inference, ty, Ty::Integer("i32"), span) {
            Ty::Integer(name) => Width::of(name),
            _ => Width::of("i32"),
        }
    }

    /// Whether only integers of the other signedness have this method. The user's is then of a trait.
    pub fn lacks_by_sign(&mut self, ty: &Ty, name: &Ident) -> bool {
        let needs_a_sign = match &*name.to_string() {
            _ if !self.is_users_rust() => return false,
            "abs" | "wrapping_abs" | "unsigned_abs" | "signum" | "is_positive" | "is_negative"
            | "saturating_neg" => true,
            "div_ceil" | "is_power_of_two" | "is_multiple_of" => false,
            _ => return false,
        };
        self.width(ty, name.span()).is_signed != needs_a_sign
    }

    /// `value as ty`
    pub fn wrapped(&mut self, value: i128, ty: &Ty, span: Span) -> Eval<Data<'a>> {
        match self.inference.known(ty) {
            Ty::Integer(name) => match Width::of(name).wrap(value) {
                Some(value) => Ok(Data::Integer(value, Ty::Integer(name))),
                None => refuse(span, OUT_OF_REACH),
            },
            _ => self.checked_integer(Some(value), ty, span),
        }
    }

    /// `value`, unless it has overflowed.
    pub fn checked_integer(&mut self, value: Option<i128>, ty: &Ty, span: Span) -> Eval<Data<'a>> {
        let value = match self.inference.known(ty) {
            Ty::Integer(name) => value.filter(|&value| Width::of(name).holds(value)),
            open => value.inspect(|&value| self.guesses.assume_holds(&open, value, span)),
        };
        match value {
            Some(value) => Ok(Data::Integer(value, ty.clone())),
            None => self.panics(span, "this integer overflows, or is divided by zero"),
        }
    }

    /// `x as ty`, for a constant `x`.
    pub fn truncated(&mut self, x: Scaled, ty: &Ty, span: Span) -> Eval<Data<'a>> {
        let Some(value) = self.known_float(x) else {
            return if self.is_rust() {
                self.whole_cast(x, ty, false, span)
            } else {
                refuse(span, DEPENDS_ON_INPUTS)
            };
        };
        let (width, value) = (self.width(ty, span), value as i128);
        let (least, most) = width.range();
        match width.is_whole || value < most && (value > least || !width.is_signed) {
            true => Ok(Data::Integer(value.clamp(least, most), ty.clone())),
            false => refuse(span, OUT_OF_REACH),
        }
    }

    /// The value of an integer. In a declared function that may be any whole constant.
    pub fn whole(&mut self, data: Data<'a>, span: Span) -> Eval<i128> {
        let constant = match self.forced(data, span)? {
            Data::Integer(value, _) => return Ok(value),
            Data::Number(x, _) if !self.is_users_rust() => {
                x.as_constant().filter(|x| x.is_integer())
            }
            _ => None,
        };
        let message = "this must be an integer that the macro can see: a literal, a loop's counter, \
                       or a `const` in the function or its `#[fuse]` module";
        constant.map_or_else(|| refuse(span, message), |constant| Ok(constant.numerator))
    }

    pub fn integer_operator(
        &mut self,
        name: &Ident,
        (a, ty): (i128, &Ty),
        (b, other): (i128, &Ty),
    ) -> Eval<Data<'a>> {
        let (word, span) = (name.to_string(), name.span());
        if word == "shl" || word == "shr" {
            let width = self.width(ty, span);
            return match u32::try_from(b).ok().filter(|&by| by < width.bits) {
                Some(by) if word == "shr" => Ok(Data::Integer(a >> by, ty.clone())),
                Some(by) => {
                    match width.wrap(a << by).filter(|_| width.is_whole || a << by >> by == a) {
                        Some(value) => Ok(Data::Integer(value, ty.clone())),
                        None => refuse(span, OUT_OF_REACH),
                    }
                }
                None => self.checked_integer(None, ty, span),
            };
        }
        self.inference.unify(ty, other);
        let order = |holds: bool| Ok(Data::Truth(Condition::Known(holds)));
        let value = match &*word {
            "lt" => return order(a < b),
            "le" => return order(a <= b),
            "gt" => return order(a > b),
            "ge" => return order(a >= b),
            "add" => a.checked_add(b),
            "sub" => a.checked_sub(b),
            "mul" => a.checked_mul(b),
            "div" => a.checked_div(b),
            // It overflows where the quotient does.
            "rem" => self.checked_integer(a.checked_div(b), ty, span).map(|_| a.checked_rem(b))?,
            "bitand" => Some(a & b),
            "bitor" => Some(a | b),
            _ => Some(a ^ b),
        };
        self.checked_integer(value, ty, span)
    }

    /// `a.name(arguments)`
    pub fn integer_method(
        &mut self,
        a: i128,
        ty: &Ty,
        name: &Ident,
        arguments: &[Data<'a>],
    ) -> Eval<Option<Data<'a>>> {
        let (word, span, count) = (name.to_string(), name.span(), Ty::Integer("u32"));
        if arguments.iter().any(|argument| matches!(argument, Data::Whole(..))) {
            return self.whole_method(&Data::Integer(a, ty.clone()), name, arguments);
        }
        let mut others = Vec::new();
        for argument in arguments {
            let other = self.coerce(
                argument.clone(),
                if takes_a_count(&word) { &count } else { ty },
                span,
            )?;
            others.push(self.whole(other, span)?);
        }
        if let Some((mode @ ("wrapping" | "saturating" | "checked"), operation)) =
            word.split_once('_')
            && let Some(value) =
                self.integer_at_its_ends(mode, operation, (a, &others), ty, span)?
        {
            return Ok(Some(value));
        }
        let truth = |holds: bool| Ok(Some(Data::Truth(Condition::Known(holds))));
        let value = match (&*word, &others[..]) {
            ("is_positive", []) => return truth(a > 0),
            ("is_negative", []) => return truth(a < 0),
            ("is_power_of_two", []) => return truth(a.count_ones() == 1),
            ("is_multiple_of", &[b]) => {
                return truth(a.checked_rem(b).map_or(a == 0, |rest| rest == 0));
            }
            (method, []) if BIT_COUNTS.contains(&method) => {
                return self
                    .bit_count(&word, a, ty, span)
                    .map(|bits| Some(Data::Integer(bits.into(), count)));
            }
            ("unsigned_abs", []) | ("abs_diff", [_]) => {
                self.width(ty, span);
                let Ty::Integer(own) =
                    self.guesses.settle(&self.inference, ty, Ty::Integer("i32"), span)
                else {
                    return Ok(None);
                };
                let unsigned =
                    INTEGERS[..6].iter().find(|name| name[1..] == own[1..]).unwrap_or(&own);
                let distance =
                    a.checked_sub(others.first().copied().unwrap_or(0)).and_then(i128::checked_abs);
                return self.checked_integer(distance, &Ty::Integer(unsigned), span).map(Some);
            }
            ("abs", []) => a.checked_abs(),
            ("signum", []) => Some(a.signum()),
            ("isqrt", []) => a.checked_isqrt(),
            ("min", &[b]) => Some(a.min(b)),
            ("max", &[b]) => Some(a.max(b)),
            ("clamp", &[least, most]) => (least <= most).then(|| a.clamp(least, most)),
            ("pow", &[b]) => a.checked_pow(b as u32),
            ("div_euclid", &[b]) => a.checked_div_euclid(b),
            ("rem_euclid", &[b]) => {
                self.checked_integer(a.checked_div(b), ty, span).map(|_| a.checked_rem_euclid(b))?
            }
            ("div_ceil", &[b]) => a.checked_rem(b).map(|rest| a / b + i128::from(rest > 0)),
            _ if self.is_rust() => {
                return self.whole_method(&Data::Integer(a, ty.clone()), name, arguments);
            }
            _ => return Ok(None),
        };
        self.checked_integer(value, ty, span).map(Some)
    }

    /// `a.wrapping_add(b)` and its like.
    fn integer_at_its_ends(
        &mut self,
        mode: &str,
        operation: &str,
        (a, others): (i128, &[i128]),
        ty: &Ty,
        span: Span,
    ) -> Eval<Option<Data<'a>>> {
        let (exact, wrapped, saturated) = match (operation, others) {
            ("add", &[b]) => (a.checked_add(b), a.wrapping_add(b), a.saturating_add(b)),
            ("sub", &[b]) => (a.checked_sub(b), a.wrapping_sub(b), a.saturating_sub(b)),
            ("mul", &[b]) => (a.checked_mul(b), a.wrapping_mul(b), a.saturating_mul(b)),
            ("neg", []) => (a.checked_neg(), a.wrapping_neg(), a.saturating_neg()),
            _ => return Ok(None),
        };
        let width = self.width(ty, span);
        let (fitting, (least, most)) = (exact.filter(|&value| width.holds(value)), width.range());
        let is_below_zero = !width.is_signed && saturated < 0 && mode != "wrapping";
        if fitting.is_none() && !width.is_whole && !is_below_zero {
            return refuse(span, OUT_OF_REACH);
        }
        let integer = |value: i128| Data::Integer(value, ty.clone());
        Ok(Some(match mode {
            "checked" => Data::Maybe(
                Condition::Known(fitting.is_some()),
                integer(fitting.unwrap_or(0)).into(),
            ),
            "wrapping" => integer(width.wrap(wrapped).unwrap_or(0)),
            _ => integer(saturated.clamp(least, most)),
        }))
    }

    fn bit_count(&mut self, method: &str, a: i128, ty: &Ty, span: Span) -> Eval<u32> {
        let width = self.width(ty, span);
        let bits = a as u128 & u128::MAX >> (128 - width.bits);
        match method {
            "ilog2" => {
                a.checked_ilog2().map_or_else(|| self.panics(span, "this has no logarithm"), Ok)
            }
            _ if !width.is_whole && (a <= 0 || method == "leading_zeros") => {
                refuse(span, OUT_OF_REACH)
            }
            "count_ones" => Ok(bits.count_ones()),
            "trailing_zeros" => Ok(bits.trailing_zeros().min(width.bits)),
            _ => Ok(bits.leading_zeros() - (128 - width.bits)),
        }
    }

    /// `u8::MAX` and its like.
    pub fn integer_constant(&mut self, of: &'static str, path: &'a ExprPath) -> Eval<Data<'a>> {
        let (name, width) = (last_name(&path.path), Width::of(of));
        let (value, ty) = match &*name.to_string() {
            // The target decides its value, so it is computed.
            "MAX" if of == "usize" && self.is_rust() => {
                self.claim_constant(&quote!(#path == ::core::primitive::usize::MAX), &path.path);
                let [zero, one] = [0, 1].map(Data::index);
                return self.wrapping(Operation::Subtract, &zero, &one, name.span());
            }
            "MIN" | "MAX" | "BITS" if !width.is_whole => return refuse(name.span(), OUT_OF_REACH),
            "MIN" => (width.range().0, Ty::Integer(of)),
            "MAX" => (width.range().1, Ty::Integer(of)),
            "BITS" => (width.bits.into(), Ty::Integer("u32")),
            _ => return refuse(name.span(), unseen_value(name)),
        };
        if self.is_nameable(path) {
            let spelled = self.spelled(&ty, 0);
            self.claim_constant(&quote!({ let value: #spelled = #path; value as ::core::primitive::i128 == #value }), &path.path);
        }
        Ok(Data::Integer(value, ty))
    }
}
