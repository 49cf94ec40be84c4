//! `+ - * / ^`, indexing and substitution, on every kind of value that has them.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};

use clifford_core::symbolic::{Expr, IndexedMultivector, Precision, Symbol, Symmetry};

use super::forms;
use super::position;
use super::{Element, Matrix, Style};
use super::{Group, Items, Outcome, Value};
use crate::limits::{MAX_NESTING, too_many};
use crate::mistake::Mistake;

pub fn add(a: &Value, b: &Value) -> Outcome {
    match (a, b) {
        (Value::Scalar(a), Value::Scalar(b)) => Ok((a + b).into()),
        (Value::Matrix(a), Value::Matrix(b)) => {
            let mut sum = a.zip(b, add)?;
            let both = a.letters.as_ref().zip(b.letters.as_ref());
            sum.letters = both.map(|(a, b)| a.add(b)).transpose()?;
            Ok(sum.into())
        }
        (Value::Matrix(matrix), x) | (x, Value::Matrix(matrix)) => match x.as_scalar() {
            Some(zero) if zero.to_i64() == Some(0) => Ok(Value::Matrix(matrix.clone())),
            Some(_) => {
                Ok(matrix.zip(&Matrix::diagonal(&vec![x.clone(); matrix.size()?])?, add)?.into())
            }
            None => Err(x.is_not("a matrix or a scalar to add to a matrix")),
        },
        (Value::Group(Group::Equation, x), Value::Group(Group::Equation, y)) => {
            Value::equation(add(&x[0], &y[0])?, add(&x[1], &y[1])?)
        }
        (Value::Tensor(_), _) | (_, Value::Tensor(_)) => Ok((a.summand()? + b.summand()?).into()),
        (Value::Group(Group::List, x), _) => match b.items() {
            Ok(y) if y.len() == x.len() => Value::list(x.iter().zip(y).map(|(x, y)| add(x, y))),
            _ => Err(b.is_not(&format!("a list of {} to add to one", x.len()))),
        },
        _ => {
            let mut style = Style::default();
            let mut summand = |x: &Value| {
                if let Value::Element(x) = x {
                    style.merge(&x.style);
                }
                x.multivector()
            };
            let sum: IndexedMultivector = summand(a)? + summand(b)?;
            Ok(Element::styled(sum, style))
        }
    }
}

/// Adds neighbours, then neighbouring pairs and so on, so that a long sum takes no quadratic time.
pub fn sum(summands: impl Iterator<Item = Outcome>) -> Outcome {
    let mut pending = Vec::new();
    for (count, summand) in summands.enumerate() {
        let earlier = pending.len() - count.trailing_ones() as usize;
        let total =
            pending.drain(earlier..).rev().try_fold(summand?, |total, x| add(&x, &total))?;
        pending.push(total);
    }
    let last = pending.pop().unwrap_or_else(|| 0i64.into());
    pending.iter().rev().try_fold(last, |total, x| add(x, &total))
}

/// A [`sum`] that notes the symbols which its summands take as real.
pub fn sum_noting(summands: impl Iterator<Item = Outcome>, real: &mut BTreeSet<Symbol>) -> Outcome {
    sum(summands.inspect(|x| real.extend(x.iter().flat_map(Value::real_symbols))))
}

pub fn scale(x: &Value, factor: &Expr) -> Outcome {
    match x {
        Value::Scalar(x) => Ok((x * factor).into()),
        Value::Element(x) => Ok(Element::styled(x.value.clone() * factor.clone(), x.style.clone())),
        Value::Tensor(x) => x.map(|x| Ok(x * factor)),
        Value::Group(group @ (Group::List | Group::Equation), items) => {
            Value::regroup(*group, items, |x| scale(x, factor))
        }
        Value::Matrix(matrix) => {
            let mut scaled = matrix.map(|x| scale(x, factor))?;
            scaled.letters = matrix.letters.as_ref().map(|named| named.scale(factor));
            Ok(scaled.into())
        }
        _ => Err(x.is_not("a scalar, a multivector, a list or a matrix")),
    }
}

pub fn negate(x: &Value) -> Outcome {
    scale(x, &(-1).into())
}

pub fn multiply(a: &Value, b: &Value) -> Outcome {
    match (a, b) {
        (Value::Scalar(factor), x) | (x, Value::Scalar(factor)) => scale(x, factor),
        _ => match (a.as_scalar(), b.as_scalar()) {
            (Some(factor), _) => scale(b, &factor),
            (_, Some(factor)) => scale(a, &factor),
            _ => Err(Mistake::new("`*` needs a scalar on one side")
                .help("`&c` is the Clifford product, `&w` the wedge and `&cm` the matrix product")),
        },
    }
}

pub fn divide(a: &Value, b: &Value) -> Outcome {
    let divisor = b.scalar().map_err(|mistake| mistake.help("`cinv` inverts a multivector"))?;
    scale(a, &Expr::from(1).over(&divisor)?)
}

pub fn power(base: &Value, exponent: &Value, precision: Precision) -> Outcome {
    let help = |mistake: Mistake| mistake.help("`&c` is the Clifford product, and `&w` the wedge");
    if let Value::Matrix(matrix) = base {
        return Ok(matrix.power(exponent.integer()?)?.into());
    }
    let (x, exponent) = (base.scalar().map_err(help)?, exponent.scalar().map_err(help)?);
    let power = x.widened(precision).power(&exponent.widened(precision))?;
    Ok(if let Value::Scalar(_) = base {
        power.into()
    } else {
        IndexedMultivector::from(power).into()
    })
}

pub fn index(base: &Value, indices: Items) -> Outcome {
    match (base, &*indices) {
        (Value::Table(table), [_, ..]) => match table.get(&indices) {
            Some(entry) => Ok(entry.value.clone()),
            None => index(&Value::name(&table.name), indices),
        },
        (Value::String(_), [_]) => {
            let letters = Value::list_of(base.members()?)?;
            let picked = index(&letters, indices)?;
            let picked = picked.one_or_many().iter().map(Value::text);
            Value::string(&picked.collect::<Outcome<String>>()?)
        }
        (
            Value::Group(group @ (Group::List | Group::Set | Group::Sequence), items),
            [first, rest @ ..],
        ) => {
            let picked = match *first {
                Value::Range(first, last) if last.checked_add(1) == Some(first) && last >= 0 => {
                    Value::group(*group, [])?
                }
                Value::Range(first, last) => {
                    let places = position(first, items.len())?..=position(last, items.len())?;
                    Value::group(*group, places.map(|place| Ok(items[place].clone())))?
                }
                _ => items[position(first.integer()?, items.len())?].clone(),
            };
            match rest.len() {
                0 => Ok(picked),
                1..MAX_NESTING => index(&picked, Items::flat(rest.iter().cloned().map(Ok))?),
                _ => Err(too_many("indices", MAX_NESTING)),
            }
        }
        (Value::Matrix(matrix), _)
            if indices.len() != 2 || indices.iter().all(|i| i.as_name().is_none()) =>
        {
            let (row, column) = matrix.place(&indices)?;
            Ok(matrix.at(row, column).clone())
        }
        (Value::Scalar(_), [_, ..]) if base.as_name().is_some() => {
            let indices = indices.iter().map(Value::index).collect::<Outcome<Vec<_>>>()?;
            Ok(Expr::from(Symbol::indexed(base.as_name().unwrap_or_default(), indices)?).into())
        }
        (Value::Matrix(_) | Value::Scalar(_), [i, j]) => {
            Ok(forms::form(base, Symmetry::General)?.entry(i.index()?, j.index()?)?.into())
        }
        (_, []) => Err(Mistake::new("expected an index between the brackets")),
        _ => Err(base.is_not("a list, a matrix or a name before an index")),
    }
}

/// Replaces each symbol for which `replacement` gives something.
pub fn substitute(
    x: &IndexedMultivector,
    mut replacement: impl FnMut(Symbol) -> Outcome<Option<Expr>>,
) -> Outcome<IndexedMultivector> {
    let mut values = BTreeMap::new();
    for symbol in x.terms().flat_map(|(_, coefficient)| coefficient.symbols()) {
        if let Entry::Vacant(slot) = values.entry(symbol) {
            slot.insert(replacement(symbol)?);
        }
    }
    // A name that has cancelled is free to become something that is no scalar.
    for symbol in x.terms().flat_map(|(_, coefficient)| coefficient.condition_symbols()) {
        values.entry(symbol).or_insert_with(|| replacement(symbol).ok().flatten());
    }
    Ok(x.substitute(|symbol| values.get(&symbol).cloned().flatten())?)
}
