//! Linear operators on one factor or two, their matrices, and equations for them.

use std::collections::{BTreeMap, BTreeSet};

use clifford_core::structure::Span;
use clifford_core::symbolic::{Expr, Symbol};
use clifford_core::{Blade, Multivector};

use super::solving::{linear, zeros};
use super::tensors::{apply, dimension, replace};
use crate::evaluation::{Call, MANY, Section, Topic, plain};
use crate::mistake::Mistake;
use crate::values::{Items, Matrix, Outcome, Terms, Value};

pub static SECTION: Section = Section { title: "Operators on tensors", topics: &[
Topic::new(&[plain("mapop", 3..=MANY, |call| mapop(call, 1)), plain("mapop2", 3..=MANY, |call| mapop(call, 2))],
"mapop(tensor, place, f, more...)    mapop2(tensor, place, f, more...)
            Extends f linearly, and applies it to one factor, or to the tensor of a factor and the next.
            > mapop(&t(e1, e2 + e3), 2, wedge, e3), mapop2(&t(e1, e2, e3), 2, gswitch, 1);
            &t(e1, e2we3), -&t(e1, e3, e2)"),
Topic::new(&[plain("linop", 2..=2, |call| linop(call, 1)), plain("linop2", 2..=2, |call| linop(call, 2))],
"linop(a, M)    linop2(tensor, M)
            Applies a matrix as op2mat and op2mat2 lay it out. A name, even that of a procedure, has symbols for entries.
            > dim_V := 1: linop(2 + e1, M);
            (2*M[1,1] + M[1,2])*Id + (2*M[2,1] + M[2,2])*e1"),
Topic::new(&[plain("op2mat", 1..=MANY, |call| op2mat(call, 1)), plain("op2mat2", 1..=MANY, |call| op2mat(call, 2)), plain("lists2mat", 2..=2, |call| lists2mat(call, 1)), plain("lists2mat2", 2..=2, |call| lists2mat(call, 2))],
"op2mat(f, more...)    op2mat2(f, more...)    lists2mat(basis, images)    lists2mat2(basis, images)
            The matrix of an operator on dim_V generators, from a function or from its values on any basis.
            The images of cbasis are its columns. On tensors of rank 2 they are its rows, and the first factor runs fastest.
            > dim_V := 1: op2mat(wedge, e1), lists2mat([1 + e1, 1 - e1], [e1, e1]);
            matrix([[0, 0], [1, 0]]), matrix([[0, 0], [1, 0]])"),
Topic::new(&[plain("tsolve1", 2..=3, tsolve), plain("remove_eq", 1..=1, remove_eq)],
"tsolve1(condition, [unknowns], [parameters])    remove_eq(equation)
            The unknowns that make a tensor or a multivector zero for all values of the parameters.
            The result lists a set of equations, or none. remove_eq drops an equation such as x = x.
            > tsolve1(&t(p*(x - 2)*e1 + (x + y)*e2, e1), [x, y, z], [p]);
            [{x = 2, y = -2, z = z}]"),
] };

/// What an operator on `rank` factors is called with.
fn operand(x: &Terms, rank: usize) -> Value {
    x.to_multivector().filter(|_| rank == 1).map_or_else(|| x.clone().into(), Value::from)
}

/// What it gave. On one factor a scalar is a multiple of `Id`, and on two it has no factor.
fn image(value: &Value, rank: usize) -> Outcome<Terms> {
    match value {
        Value::Scalar(_) if rank == 2 => value.summand(),
        _ => value.tensor(),
    }
}

/// Bigebra has the images in the columns for one factor, but in the rows for two.
fn layout(rank: usize, row: usize, column: usize) -> (usize, usize) {
    if rank == 1 { (row, column) } else { (column, row) }
}

fn mapop(call: &mut Call<'_>, rank: usize) -> Outcome {
    replace(call, rank, |call, factors| {
        image(&apply(call, [operand(&Terms::term(factors, 1.into()), rank)])?, rank)
    })
}

fn linop(call: &mut Call<'_>, rank: usize) -> Outcome {
    let (x, dim) = (call.args[0].tensor()?, dimension(call)?);
    let entries = &call.args[1];
    let size = 1usize.checked_shl((dim * rank) as u32).unwrap_or(usize::MAX);
    if entries.matrix().is_ok_and(|matrix| matrix.shape() != (size, size)) {
        return Err(entries.is_not(&format!("a {size} x {size} matrix, for {dim} generators")));
    } else if !x.is_zero() && x.rank() != Some(rank) {
        return Err(call.args[0].is_not(["a multivector", "a tensor of rank 2"][rank - 1]));
    }
    let mut mistake = None;
    let result = x.apply_matrix(0, dim, rank, |row, column| {
        let (i, j) = layout(rank, row, column);
        let indices = Items::flat([i, j].map(|k| Ok((k + 1).into())));
        let entry = indices.and_then(|indices| call.evaluator.entry(entries, indices)?.scalar());
        entry.map_err(|reason| mistake = Some(reason)).unwrap_or_default()
    })?;
    mistake.map_or(Ok(operand(&result, rank)), Err)
}

fn matrix_of(dim: usize, rank: usize, operator: impl FnMut(&Terms) -> Outcome<Terms>) -> Outcome {
    let rows = Terms::matrix_of(dim, rank, operator)?;
    let entry = |i, j| {
        let (row, column) = layout(rank, i, j);
        Ok(rows[row][column].clone().into())
    };
    Ok(Matrix::from_fn((rows.len(), rows.len()), entry)?.into())
}

fn op2mat(call: &mut Call<'_>, rank: usize) -> Outcome {
    matrix_of(dimension(call)?, rank, |x| {
        let arguments = [&[operand(x, rank)], &call.args[1..]].concat();
        image(&call.evaluator.call(&call.args[0], &arguments)?, rank)
    })
}

fn lists2mat(call: &mut Call<'_>, rank: usize) -> Outcome {
    let (sources, images) = (call.args[0].items()?, call.args[1].items()?);
    if sources.len() != images.len() {
        return Err(call.args[1].is_not(&format!("a list of {} images", sources.len())));
    }
    let no_basis = || Mistake::new("the first list is no basis of the tensors of this rank");
    // Each product of monomials stands as a blade of its own.
    let mut blades = BTreeMap::new();
    let mut vector = |x: &Terms| -> Multivector<Expr> {
        let term = |(factors, value): (&[Blade], &Expr)| {
            let next = Blade::from_bits(blades.len() as u64);
            (*blades.entry(factors.to_vec()).or_insert(next), value.clone())
        };
        x.terms().map(term).collect()
    };
    let basis = sources.iter().map(|x| Ok(vector(&x.tensor()?))).collect::<Outcome<Vec<_>>>()?;
    let images = images.iter().map(|y| image(y, rank)).collect::<Outcome<Vec<_>>>()?;
    let span = Span::of(&basis).map_err(|_| no_basis())?;
    let matrix = matrix_of(dimension(call)?, rank, |x| {
        let shares = span.coordinates(&vector(x)).ok_or_else(no_basis)?;
        Ok(images.iter().zip(shares).fold(Terms::zero(), |sum, (y, share)| sum + y.clone() * share))
    })?;
    if matrix.matrix()?.size()? == basis.len() { Ok(matrix) } else { Err(no_basis()) }
}

fn symbols(value: &Value) -> Outcome<BTreeSet<Symbol>> {
    value.one_or_many().iter().map(Value::unknown).collect()
}

/// The coefficients of the powers of `parameter` in polynomials.
fn by_powers(polynomials: Vec<Expr>, parameter: Symbol) -> Outcome<Vec<Expr>> {
    let mut parts = Vec::new();
    for polynomial in polynomials {
        parts.extend(polynomial.coefficients(parameter)?.into_iter().filter(|x| *x != 0.into()));
    }
    Ok(parts)
}

fn tsolve(call: &mut Call<'_>) -> Outcome {
    let unknowns = symbols(&call.args[1])?;
    let parameters = call.args.get(2).map_or(Ok(BTreeSet::new()), symbols)?;
    if let Some(name) = unknowns.intersection(&parameters).next() {
        return Err(Mistake::new(format!("`{name}` is both an unknown and a parameter")));
    }
    let mut equations = zeros(&call.args[0])?;
    if equations.iter().any(|x| x.denominator().symbols().iter().any(|s| unknowns.contains(s))) {
        return Err(clifford_core::Error::NotLinear.into());
    }
    equations = equations.iter().map(Expr::numerator).collect();
    equations = parameters.into_iter().try_fold(equations, by_powers)?;

    // Core solves for the coefficients of a multivector, so each unknown gets a blade.
    let number = |k: usize| Blade::from_bits(k as u64);
    let blades: BTreeMap<Symbol, Blade> = unknowns.into_iter().zip((0..).map(number)).collect();
    Value::list(linear(&equations, &blades)?.map(|general| {
        Value::set(blades.iter().map(|(&name, &blade)| {
            Value::equation(Expr::from(name).into(), general.coefficient(blade).into())
        }))
    }))
}

fn remove_eq(call: &mut Call<'_>) -> Outcome {
    let (left, right) = call.args[0].sides()?;
    Ok(if left == right { Value::nothing() } else { call.args[0].clone() })
}
