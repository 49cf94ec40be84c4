//! Making matrices, and matrices over a double field.

use clifford_core::Error;
use clifford_core::structure::SpinorMatrix;
use clifford_core::symbolic::{Expr, Index, Symmetry};

use super::products::{Multiplier, multiply_matrices};
use crate::evaluation::{Call, MANY, Section, Topic, indexed, plain};
use crate::limits::{MAX_ITEMS, too_many};
use crate::mistake::Mistake;
use crate::values::Matrix;
use crate::values::forms::Named;
use crate::values::{Outcome, Value};

const MAX_MACRO_GENERATORS: usize = 18;

pub static SECTION: Section = Section { title: "Matrices", topics: &[
Topic::new(&[plain("rustmacro", 0..=2, rustmacro)],
"rustmacro()    rustmacro(name)    rustmacro(name, K)
            The line of Rust that generates fast code for a numeric form.
            > B := matrix([[1, 0.5], [0, -1]]): rustmacro(plane);
            clifford_algebra!(plane, B = [[1, 1/2], [0, -1]], dim = 2);"),
Topic::new(&[plain("matrix", 1..=3, matrix)],
"matrix([[...], ...])    matrix(m, n, [...])    matrix(m, n, (i, j) -> ...)    matrix(m, n, entry)
            A matrix from its rows, from its entries row by row, from a function, or with equal entries.
            > M := matrix(2, 2, (i, j) -> e.i &w e.j); M[2, 1];
            M := matrix([[0, e1we2], [-e1we2, 0]])
            -e1we2"),
Topic::new(&[plain("array", 1..=3, array)],
"name := array(1..m, 1..n)    name := array(1..n, 1..n, symmetry)
            A matrix of symbols that take its name. It may be symmetric, antisymmetric or diagonal.
            > F := array(1..2, 1..2, antisymmetric);
            F := matrix([[0, F[1,2]], [-F[1,2], 0]])"),
Topic::new(&[plain("diag", 1..=MANY, diag), plain("transpose", 1..=1, transpose)],
"diag(a, b, ...)    linalg[diag](a, b, ...)    transpose(M)
            A diagonal matrix, and the transpose.
            > K := matrix([[1, 2], [4, 3]]): (K + transpose(K))/2 - linalg[diag](1, 3);
            matrix([[0, 3], [3, 0]])").words("linalg"),
Topic::new(&[plain("cdfmatrix", 1..=2, cdfmatrix), plain("ddfmatrix", 1..=1, ddfmatrix), plain("adfmatrix", 2..=2, adfmatrix), indexed("mdfmatrix", 2..=2, mdfmatrix)],
"cdfmatrix(M, N)    cdfmatrix([M, N])    ddfmatrix(D)    adfmatrix(D, E)    mdfmatrix(D, E)
            Pairs two matrices into one over a double field, splits it, adds two, and multiplies two.
            > D := cdfmatrix(diag(3), diag(5)): adfmatrix(D, D), ddfmatrix(mdfmatrix(D, D));
            matrix([[[6, 10]]]), [matrix([[9]]), matrix([[25]])]"),
] };

fn from_rows(rows: &Value) -> Outcome<Matrix> {
    let rows = rows.items()?.iter().map(Value::items).collect::<Outcome<Vec<_>>>()?;
    let columns = rows.first().map_or(0, |row| row.len());
    if let Some(k) = rows.iter().position(|row| row.len() != columns) {
        let (row, len) = (k + 1, rows[k].len());
        return Err(Mistake::new(format!("row 1 has {columns} entries, but row {row} has {len}")));
    }
    Matrix::from_fn((rows.len(), columns), |i, j| Ok(rows[i][j].clone()))
}

fn filled(call: &mut Call<'_>, shape: (usize, usize), content: &Value) -> Outcome {
    let matrix = match (content, content.items()) {
        (_, Ok([])) => return symbolic(call, shape, Symmetry::General),
        (_, Ok(entries))
            if Some(entries.len()) == shape.0.checked_mul(shape.1)
                && !(entries.len() == shape.0
                    && entries.iter().all(|row| row.items().is_ok_and(|row| row.len() == 1))) =>
        {
            Matrix::from_fn(shape, |i, j| Ok(entries[i * shape.1 + j].clone()))?
        }
        (_, Ok([first, ..])) if first.items().is_ok() => from_rows(content)?,
        (_, Ok(_)) => return Err(content.is_not(&format!("{} x {} entries", shape.0, shape.1))),
        (Value::Scalar(_) | Value::Element(_), _) if !call.evaluator.is_function(content) => {
            Matrix::from_fn(shape, |_, _| Ok(content.clone()))?
        }
        _ => Matrix::from_fn(shape, |i, j| {
            call.evaluator.call(content, &[(i + 1).into(), (j + 1).into()])
        })?,
    };
    if matrix.shape() != shape {
        return Err(Error::ShapeMismatch { left: shape, right: matrix.shape() }.into());
    }
    Ok(matrix.into())
}

/// The matrix of the entries `name[i,j]`, for the name that it is being assigned to.
fn symbolic(call: &mut Call<'_>, shape: (usize, usize), symmetry: Symmetry) -> Outcome {
    let name = call.evaluator.array_name.take().ok_or_else(|| {
        Mistake::new("a matrix without entries must be assigned to a name, which they then take")
    })?;
    if symmetry != Symmetry::General && shape.0 != shape.1 {
        return Err(Mistake::new("only a square matrix can have this symmetry"));
    }
    let (named, number) = (Named::new(name, symmetry), |i: usize| Index::Number(i as u32 + 1));
    let form = named.to_form()?;
    let mut matrix = Matrix::from_fn(shape, |i, j| Ok(form.entry(number(i), number(j))?.into()))?;
    (matrix.letters, matrix.symmetry) = (Some(named), symmetry);
    Ok(matrix.into())
}

fn matrix(call: &mut Call<'_>) -> Outcome {
    let [rows, columns, content @ ..] = call.args else {
        return Ok(from_rows(&call.args[0])?.into());
    };
    let shape = (rows.count("rows", MAX_ITEMS)?, columns.count("columns", MAX_ITEMS)?);
    match content {
        [content] => filled(call, shape, content),
        _ => symbolic(call, shape, Symmetry::General),
    }
}

fn array(call: &mut Call<'_>) -> Outcome {
    // Maple takes the symmetry before or after the ranges.
    let (ranges, others): (Vec<_>, Vec<_>) =
        call.args.iter().partition(|x| matches!(x, Value::Range(..)));
    let size = |range: &Value| match range.range()? {
        numbers if *numbers.start() == 1 => Ok(numbers.count()),
        _ => Err(range.is_not("a range from 1")),
    };
    let shape = match (&ranges[..], &others[..]) {
        ([], [rows]) => return Ok(from_rows(rows)?.into()),
        ([rows, columns], _) => (size(rows)?, size(columns)?),
        _ => return Err(Mistake::new("an array needs two ranges, as in array(1..3, 1..3)")),
    };
    let symmetries = [Symmetry::Symmetric, Symmetry::Antisymmetric, Symmetry::Diagonal];
    match others.first() {
        None => symbolic(call, shape, Symmetry::General),
        Some(rows) if rows.items().is_ok() => filled(call, shape, rows),
        Some(name) => symbolic(
            call,
            shape,
            symmetries[name.choice(&["symmetric", "antisymmetric", "diagonal"])?],
        ),
    }
}

fn diag(call: &mut Call<'_>) -> Outcome {
    let entries = call.args;
    entries.iter().try_for_each(|entry| entry.multivector().map(drop))?;
    Ok(Matrix::diagonal(entries)?.into())
}

fn transpose(call: &mut Call<'_>) -> Outcome {
    let matrix = call.args[0].matrix()?;
    let (rows, columns) = matrix.shape();
    Ok(Matrix::from_fn((columns, rows), |i, j| Ok(matrix.at(j, i).clone()))?.into())
}

fn with_parts(value: &Value, parts: usize) -> Outcome<SpinorMatrix<Expr>> {
    let kind = ["a matrix of multivectors", "a matrix of pairs [a, b]"][parts - 1];
    Some(value.matrix()?.to_spinor()?)
        .filter(|m| m.parts().len() == parts)
        .ok_or_else(|| value.is_not(kind))
}

fn cdfmatrix(call: &mut Call<'_>) -> Outcome {
    let pair = if let [list] = call.args { list.items()? } else { call.args };
    if pair.len() != 2 {
        return Err(call.args[0].is_not("a list of two matrices"));
    }
    let part = |k: usize| with_parts(&pair[k], 1).map(|matrix| matrix.parts()[0].clone());
    Ok(Matrix::from_parts(SpinorMatrix::double(part(0)?, part(1)?)?.parts())?.into())
}

fn ddfmatrix(call: &mut Call<'_>) -> Outcome {
    let double = with_parts(&call.args[0], 2)?;
    Value::list(double.parts().chunks(1).map(|part| Ok(Matrix::from_parts(part)?.into())))
}

fn adfmatrix(call: &mut Call<'_>) -> Outcome {
    let sum = with_parts(&call.args[0], 2)?.add(&with_parts(&call.args[1], 2)?)?;
    Ok(Matrix::from_parts(sum.parts())?.into())
}

fn mdfmatrix(call: &mut Call<'_>) -> Outcome {
    let multiplier = Multiplier::chosen(call)?;
    let (a, b) = (with_parts(&call.args[0], 2)?, with_parts(&call.args[1], 2)?);
    multiply_matrices(&a, &b, |x, y| multiplier.multiply(call.evaluator, x, y))
}

fn rustmacro(call: &mut Call<'_>) -> Outcome {
    const KEYWORDS: &str = "_ Self abstract as async await become box break const continue crate do \
        dyn else enum extern final fn for gen if impl in let loop macro match mod move mut override \
        priv pub ref return self static struct super trait try type typeof unsafe unsized use \
        virtual where while yield";
    let name = call.args.first().map_or(Ok("algebra"), |name| {
        let usable =
            |name: &&str| name.is_ascii() && !KEYWORDS.split(' ').any(|word| word == *name);
        let plain = name.as_symbol().and(name.as_name());
        plain.filter(usable).ok_or_else(|| name.is_not("a name for a Rust module"))
    })?;
    let value = call.form_value(1, "B")?;
    let help =
        |mistake: Mistake| mistake.help("give `B` a matrix of numbers, as in B := diag(1, 1, 1)");
    let matrix = value.matrix().map_err(help)?;
    let dim = matrix.to_form()?.dim();
    if dim > MAX_MACRO_GENERATORS {
        return Err(too_many("generators for the macro", MAX_MACRO_GENERATORS));
    }
    let fits = |part: Expr| part.to_string().trim_start_matches('-').parse::<i128>().is_ok();
    let literal = |entry: &Value| match entry.scalar()?.exact() {
        number
            if number.is_number() && !(fits(number.numerator()) && fits(number.denominator())) =>
        {
            Err(too_many("bits in a numerator or denominator for the macro", 127))
        }
        number if number.is_number() => Ok(number.to_string()),
        _ => Err(help(entry.is_not("a number"))),
    };
    let row = |row: &[Value]| Ok(row.iter().map(literal).collect::<Outcome<Vec<_>>>()?.join(", "));
    let rows = matrix.rows().map(row).collect::<Outcome<Vec<_>>>()?.join("], [");
    Ok(Value::Text(format!("clifford_algebra!({name}, B = [[{rows}]], dim = {dim});").into()))
}
