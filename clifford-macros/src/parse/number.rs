//! Reads literals and arithmetic on them as exact fractions.

use syn::{BinOp, Error, Expr, Lit, Result, UnOp};

use crate::fraction::Fraction;

pub const EXPECTED: &str = "expected a number such as `-2`, `0.5` or `1/3`; for a form that is \
                            symbolic or known only at run time, use `clifford_algebra::Algebra`";

pub fn evaluate(expr: &Expr) -> Result<Fraction> {
    let value = match expr {
        Expr::Lit(expr) => return literal(&expr.lit),
        Expr::Group(group) => return evaluate(&group.expr),
        Expr::Paren(paren) => return evaluate(&paren.expr),
        Expr::Unary(unary) if matches!(unary.op, UnOp::Neg(_)) => -evaluate(&unary.expr)?,
        Expr::Binary(binary) => {
            let (left, right) = (evaluate(&binary.left)?, evaluate(&binary.right)?);
            match binary.op {
                BinOp::Add(_) => left + right,
                BinOp::Sub(_) => left - right,
                BinOp::Mul(_) => left * right,
                BinOp::Div(_) if right == Fraction::ZERO => {
                    let message = "division by zero; the denominator must not be 0";
                    return Err(Error::new_spanned(&binary.right, message));
                }
                BinOp::Div(_) => left / right,
                ref other => {
                    return Err(Error::new_spanned(other, "use only `+`, `-`, `*` and `/` here"));
                }
            }
        }
        _ => return Err(Error::new_spanned(expr, EXPECTED)),
    };
    if value.overflowed() { Err(Error::new_spanned(expr, TOO_LARGE)) } else { Ok(value) }
}

const TOO_LARGE: &str = "this number is too large to keep exactly: its numerator and denominator \
                         must each be under 2^127; rescale the generators or write fewer digits";

pub fn literal(literal: &Lit) -> Result<Fraction> {
    const SUFFIXES: [&str; 15] = [
        "", "f32", "f64", "i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32", "u64",
        "u128", "usize",
    ];
    let digits = match literal {
        Lit::Int(int) if SUFFIXES.contains(&int.suffix()) => int.base10_digits(),
        Lit::Float(float) if SUFFIXES.contains(&float.suffix()) => float.base10_digits(),
        _ => return Err(Error::new(literal.span(), EXPECTED)),
    };
    decimal(digits).ok_or_else(|| Error::new(literal.span(), TOO_LARGE))
}

pub fn decimal(text: &str) -> Option<Fraction> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, decimals) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let decimals = decimals.trim_end_matches('0');
    let digits: i128 = format!("{whole}{decimals}").parse().ok()?;
    if digits == 0 {
        return Some(Fraction::ZERO);
    }
    let exponent = exponent.parse::<i32>().ok()?.checked_sub(decimals.len().try_into().ok()?)?;
    let power = Fraction::integer(10_i128.checked_pow(exponent.unsigned_abs())?);
    let digits = Fraction::integer(digits);
    Some(if exponent < 0 { digits / power } else { digits * power }).filter(|x| !x.overflowed())
}
