//! Linear algebra on matrices of scalars, and Vahlen matrices.

use std::collections::{BTreeMap, BTreeSet};

use clifford_core::structure::{self, signature_of};
use clifford_core::symbolic::{Expr, Families, Symbol};
use clifford_core::{Error, Factors, Multivector};

use super::ideals::algebra;
use super::scalars::unknowns;
use crate::evaluation::{Call, MANY, Section, Topic, indexed, plain};
use crate::mistake::Mistake;
use crate::values::{Matrix, Outcome, Value, arithmetic, same};

pub static SECTION: Section = Section {
    title: "Linear algebra",
    topics: &[
        Topic::new(
            &[
                plain("det", 1..=1, |call| Ok(determinant(call.args[0].matrix()?)?.into())),
                plain("trace", 1..=1, trace),
                plain("inverse", 1..=1, |call| Ok(call.args[0].matrix()?.power(-1)?.into())),
                plain("&*", 1..=MANY, multiply),
                plain("multiply", 1..=MANY, multiply),
            ],
            "det(M)    trace(M)    inverse(M)    M &* N    multiply(M, N)    M^n
            For matrices of scalars. A scalar that is added to a square matrix goes on its diagonal.
            > M := matrix([[1, 2], [3, 5]]): det(M), trace(M), inverse(M), M &* M - 6*M - 1;
            -1, 6, matrix([[-5, 2], [3, -1]]), matrix([[0, 0], [0, 0]])",
        ),
        Topic::new(
            &[
                plain("rank", 1..=1, |call| Ok(rank(call.args[0].matrix()?)?.into())),
                plain("rowdim", 1..=1, |call| Ok(call.args[0].matrix()?.shape().0.into())),
                plain("coldim", 1..=1, |call| Ok(call.args[0].matrix()?.shape().1.into())),
                plain("equal", 2..=2, |call| Ok(call.args[0].equals(&call.args[1])?.into())),
                plain("iszero", 1..=1, is_zero),
                plain("charpoly", 2..=2, |call| Ok(characteristic(&call.args[0], call.args[1].scalar()?)?.into())),
            ],
            "rank(M)    rowdim(M)    coldim(M)    equal(M, N)    iszero(M)    charpoly(M, x)
            The rank for general values of the names, the shape, equality, and det(x - M).
            > M := matrix([[1, 2], [2, 4]]): rank(M), coldim(M), equal(M, transpose(M)), charpoly(M, x);
            1, 2, true, x^2 - 5*x",
        ),
        Topic::new(
            &[plain("Bsignature", 0..=1, signature), plain("diagonalize", 1..=1, diagonalize)],
            "Bsignature()    Bsignature(K)    diagonalize(M)
            The signature [p, q] of the symmetric part of a form, or [p, q, r] if it is degenerate.
            diagonalize gives the eigenvalues of a symmetric matrix, if linear and quadratic factors give them.
            > Bsignature(matrix([[0, 3], [-1, 0]])), Bsignature(diag(0, -2)), diagonalize(matrix([[2, 1], [1, 2]]));
            [1, 1], [0, 1, 1], matrix([[1, 0], [0, 3]])",
        ),
        Topic::new(
            &[indexed("pseudodet", 1..=1, pseudodet), indexed("isVahlenmatrix", 1..=1, is_vahlen), indexed("isproduct", 1..=2, isproduct)],
            "pseudodet(M)    isVahlenmatrix(M)    isproduct(a)    isproduct(a, any)
            a &c reversion(d) - b &c reversion(c) for a 2 x 2 matrix, and whether it is a Möbius map with 1 or -1 for that.
            isproduct tells whether a is a product of invertible vectors or a blade, and with any it also gives the factors.
            > B := diag(1, 1): T := matrix([[1, e1], [0, 1]]): pseudodet(T), isVahlenmatrix(T), isproduct(1 + e1);
            Id, true, false",
        ),
    ],
};

fn trace(call: &mut Call<'_>) -> Outcome {
    let matrix = call.args[0].matrix()?;
    arithmetic::sum((0..matrix.size()?).map(|k| Ok(matrix.at(k, k).clone())))
}

fn is_zero(call: &mut Call<'_>) -> Outcome {
    Ok(call.args[0].equals(&call.args[0].matrix()?.map(|_| Ok(0i64.into()))?.into())?.into())
}

fn multiply(call: &mut Call<'_>) -> Outcome {
    call.args[1..].iter().try_fold(call.args[0].clone(), |left, right| match (&left, right) {
        (Value::Matrix(a), Value::Matrix(b)) => Ok(a.product(b, arithmetic::multiply)?.into()),
        _ => arithmetic::multiply(&left, right),
    })
}

fn rank(matrix: &Matrix) -> Outcome<usize> {
    let rows = matrix.scalars()?;
    if !rows.iter().flatten().any(Expr::is_rounded) {
        return Ok(structure::rank(&rows));
    }
    // Quotients of polynomials lose the bounds of their floats, so the names get arbitrary values.
    let names = BTreeSet::from_iter(rows.iter().flatten().flat_map(unknowns));
    let values = names.into_iter().zip(1i64..).map(|(name, k)| {
        (name, Expr::from(100_003 + k * k * k * 48_271 % 100_003) / Expr::from(150_001))
    });
    let values = BTreeMap::from_iter(values);
    let there = |x: &Expr| x.substitute(|name| values.get(&name).cloned());
    let numbers: Result<Vec<Vec<_>>, _> =
        rows.iter().map(|row| row.iter().map(there).collect()).collect();
    Ok(structure::rank(&numbers.unwrap_or(rows)))
}

fn determinant(matrix: &Matrix) -> Outcome<Expr> {
    let only = matrix.eliminated(|rows| Ok(vec![vec![structure::determinant(rows)?]]))?;
    Ok(only[0][0].clone())
}

fn characteristic(matrix: &Value, x: Expr) -> Outcome<Expr> {
    matrix.matrix()?;
    let shifted = arithmetic::add(&arithmetic::negate(matrix)?, &x.into())?;
    determinant(shifted.matrix()?)
}

fn signature(call: &mut Call<'_>) -> Outcome {
    let form = call.form_value(0, "B")?.matrix()?.to_form()?;
    let (p, q, r) = signature_of(&form).ok_or(Error::NoSignature)?;
    Value::list_of([p, q].into_iter().chain((r > 0).then_some(r)))
}

/// Each as often as it occurs, if all have formulas.
fn eigenvalues(matrix: &Value) -> Outcome<Option<Vec<Expr>>> {
    let (x, size) = (Symbol::new("_eigenvalue")?, matrix.matrix()?.size()?);
    let (polynomial, mut roots) = (characteristic(matrix, x.into())?, Vec::new());
    for family in Families::of(std::slice::from_ref(&polynomial), &[x])?.families {
        let Some((_, root)) = family.values.first() else { continue };
        let mut slope = polynomial.clone();
        while roots.len() < size
            && slope.substitute(|name| (name == x).then(|| root.clone()))?.equals(&0.into())?
        {
            roots.push(root.clone());
            slope = slope.derivative(x)?;
        }
    }
    Ok((roots.len() == size).then_some(roots))
}

fn diagonalize(call: &mut Call<'_>) -> Outcome {
    let matrix = call.args[0].matrix()?;
    let form = matrix.to_form()?;
    if (0..form.dim()).any(|i| (0..i).any(|j| matrix.at(i, j) != matrix.at(j, i))) {
        return Err(call.args[0].is_not("a symmetric matrix"));
    }
    let entries = matrix.scalars()?.concat();
    // The polynomial of floats would lose half of their digits where two eigenvalues are close.
    let mut accurate = None;
    if let Some(precision) = entries.iter().filter_map(Expr::precision).min_by_key(|x| x.digits()) {
        // No eigenvalue is more wrong than all entries together, so within that a singular matrix has zeros.
        let is_singular = rank(matrix)? < form.dim();
        let noise: Expr = entries.iter().filter(|_| is_singular).map(|x| x.clone() - x).sum();
        let rounded = |root: &Expr| Ok(root.to_float(precision)? + &noise);
        let exact = eigenvalues(&call.args[0].map_coefficients(&|x| Ok(x.exact()))?)?;
        accurate =
            exact.map(|roots| roots.iter().map(rounded).collect::<Outcome<_>>()).transpose()?;
    }
    let roots = accurate.map_or_else(|| eigenvalues(&call.args[0]), |roots| Ok(Some(roots)))?;
    let roots = roots.ok_or_else(|| {
        Mistake::new("no formula for the eigenvalues was found").help("`Bsignature` needs none")
    })?;
    let mut roots = Vec::from_iter(roots.into_iter().map(Value::from));
    roots.sort_by_cached_key(crate::values::Key::of);
    Ok(Matrix::diagonal(&roots)?.into())
}

fn entries(value: &Value) -> Outcome<structure::Matrix<Expr>> {
    match value.matrix()?.to_spinor()?.parts() {
        [only] => Ok(only.clone()),
        _ => Err(value.is_not("a matrix of multivectors")),
    }
}

fn pseudodet(call: &mut Call<'_>) -> Outcome {
    Ok(entries(&call.args[0])?.pseudodeterminant(&algebra(call)?)?.into())
}

fn is_vahlen(call: &mut Call<'_>) -> Outcome {
    Ok(entries(&call.args[0])?.is_vahlen(&algebra(call)?)?.into())
}

fn isproduct(call: &mut Call<'_>) -> Outcome {
    let with_factors = call.args.get(1).map(|option| option.choice(&["any", "all"])).transpose()?;
    let (algebra, x) = (algebra(call)?, call.args[0].numbered()?);
    let factors = if algebra.is_versor(&x)? {
        Some(algebra.factor_versor(&x)?)
    } else if algebra.is_blade(&x)? {
        // A null blade is the product of its vectors, if those are orthogonal.
        let found = algebra.factor_blade(&x)?;
        same(&(algebra.product(&found.vectors)? * found.scale.clone()), &x).then_some(found)
    } else {
        None
    };
    let Some(Factors { scale, mut vectors, .. }) = factors else {
        let is_mixed = !x.even_part().is_zero() && !x.odd_part().is_zero();
        if is_mixed || !algebra.mul(&x, &algebra.reverse(&x)?)?.is_zero() {
            return Ok(false.into());
        }
        return Err(Mistake::new("cannot tell whether a null element is a product of vectors"));
    };
    if with_factors.is_none() {
        return Ok(true.into());
    }
    match vectors.first_mut() {
        Some(first) => *first = &*first * scale,
        None => vectors.push(Multivector::scalar(scale)),
    }
    Value::list([Ok(true.into()), Value::list_of(vectors)])
}
