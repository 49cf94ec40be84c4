//! The form, from `B` or `signature`, checked against `dim`.

use clifford_core::Form;
use proc_macro2::Span;
use syn::{Error, Expr, Ident, Result};

use super::collect;
use crate::fraction::Fraction;
use crate::parse::{Argument, List, number};

const MAX_GENERATORS: usize = 18;

pub fn build(module: &Ident, arguments: &[(Ident, Argument)]) -> Result<(Form<Fraction>, Span)> {
    let mut found: Option<(Form<Fraction>, Span)> = None;
    for (key, argument) in arguments {
        let form = match argument {
            Argument::Matrix(_) | Argument::Signature(_) if found.is_some() => {
                return Err(Error::new(key.span(), "give either `B` or `signature`, not both"));
            }
            Argument::Matrix(rows) => (matrix(rows)?, rows.span),
            Argument::Signature(counts) => (signature(counts)?, counts.span),
            _ => continue,
        };
        found = Some(form);
    }
    let missing = "the form is missing; add `B = [[..], ..]` or `signature = (p, q)`";
    let (form, span) = found.ok_or_else(|| Error::new(module.span(), missing))?;
    for (_, argument) in arguments {
        if let Argument::Dim(dim) = argument
            && count(dim)? != form.dim()
        {
            let actual = form.dim();
            let message =
                format!("the form has {actual} generators; write `dim = {actual}` or leave it out");
            return Err(Error::new_spanned(dim, message));
        }
    }
    Ok((form, span))
}

fn matrix(rows: &List<List<Expr>>) -> Result<Form<Fraction>> {
    let dim = rows.items.len();
    check_size(dim, rows.span)?;
    let width = rows.items[0].items.len();
    if width != dim && rows.items.iter().all(|row| row.items.len() == width) {
        let message = format!("`B` must be square, but it is {dim} x {width}; write zeros too");
        return Err(Error::new(rows.span, message));
    }
    let entries = collect((1..).zip(&rows.items).map(|(number, row): (usize, _)| {
        let len = row.items.len();
        if len != dim {
            let message = format!(
                "`B` has {dim} rows, so each needs {dim} entries, but row {number} has {len}; \
                 write zeros too"
            );
            return Err(Error::new(row.span, message));
        }
        collect(row.items.iter().map(number::evaluate))
    }))?;
    Form::from_rows(entries).map_err(|error| Error::new(rows.span, error))
}

fn signature(counts: &List<Expr>) -> Result<Form<Fraction>> {
    let (p, q, r) = match collect(counts.items.iter().map(count))?[..] {
        [p, q] => (p, q, 0),
        [p, q, r] => (p, q, r),
        _ => return Err(Error::new(counts.span, "`signature` is `(p, q)` or `(p, q, r)`")),
    };
    check_size(p.saturating_add(q).saturating_add(r), counts.span)?;
    Form::signature(p, q, r).map_err(|error| Error::new(counts.span, error))
}

fn count(expr: &Expr) -> Result<usize> {
    let value = number::evaluate(expr)?;
    if !value.is_integer() || value.is_negative() {
        return Err(Error::new_spanned(expr, "expected a count of generators: 0, 1, 2, ..."));
    }
    Ok(value.numerator.try_into().unwrap_or(usize::MAX))
}

fn check_size(dim: usize, span: Span) -> Result<()> {
    let message = match dim {
        0 => "an algebra needs at least one generator".to_owned(),
        1..=MAX_GENERATORS => return Ok(()),
        _ => format!(
            "too many generators: the macro takes at most {MAX_GENERATORS}; \
             the run-time `clifford_algebra::Algebra` takes up to 64"
        ),
    };
    Err(Error::new(span, message))
}
