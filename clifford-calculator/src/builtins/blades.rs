//! Duality, blades and versors.

use clifford_core::symbolic::{Expr, Symmetry};
use clifford_core::{Algebra, Blade, Error, Factors, Multivector};

use super::tensors;
use crate::evaluation::{Call, MANY, Section, Topic, indexed, plain};
use crate::limits::check_pairs;
use crate::values::{Matrix, Outcome, Value, forms};

pub static SECTION: Section = Section { title: "Blades and versors", topics: &[
Topic::new(&[plain("dual", 1..=2, |call| complement(call, Algebra::dual)), plain("undual", 1..=2, |call| complement(call, Algebra::undual)), plain("regressive", 2..=3, regressive)],
"dual(a)    undual(a)    regressive(a, b)    dual(a, n)    regressive(a, b, n)
            The complement, for which a monomial wedged with its dual is the pseudoscalar, and its inverse.
            The regressive product is undual(dual(a) &w dual(b)). None uses a form. n is dim_V, or the size of B.
            > dim_V := 3: dual(e2), undual(e13), regressive(e12, e23);
            -e1we3, -e2, e2"),
Topic::new(&[indexed("inner", 2..=3, inner)],
"inner(a, b)    inner(a, b, K)
            The inner product: of grades r and s, the part of the product that has the grade abs(r - s).
            > B := diag(1, 1, 1): inner(e12, e2 + e3), inner(2, e3);
            e1, 2*e3"),
Topic::new(&[plain("isblade", 1..=1, |call| in_any_form(call, |a, x| Ok(a.is_blade(&x[0])?.into()))), plain("factorblade", 1..=1, |call| in_any_form(call, |a, x| factors(a.factor_blade(&x[0])?)))],
"isblade(a)    factorblade(a)
            Whether a is a wedge of vectors, and the list of a scalar and such vectors.
            > isblade(e12 + e34), factorblade(2*e12 + 6*e13);
            false, [2, e1, e2 + 3*e3]"),
Topic::new(&[indexed("isversor", 1..=1, |call| in_form(call, call.args, |a, x| Ok(a.is_versor(&x[0])?.into()))), indexed("factorversor", 1..=1, |call| in_form(call, call.args, |a, x| factors(a.factor_versor(&x[0])?)))],
"isversor(a)    factorversor(a)    isversor[K](a)
            Whether a is a Clifford product of invertible vectors, and the list of a scalar and such vectors.
            > B := diag(1, 1): isversor(1 + e1), cmul(op(factorversor(3 + 4*e12)));
            false, 3*Id + 4*e1we2"),
Topic::new(&[plain("blademeet", 2..=2, |call| in_any_form(call, |a, x| Ok(a.meet(&x[0], &x[1])?.into()))), plain("bladejoin", 2..=2, |call| in_any_form(call, |a, x| Ok(a.join(&x[0], &x[1])?.into())))],
"blademeet(a, b)    bladejoin(a, b)
            The blades of the intersection and of the sum of two subspaces, however these lie.
            > blademeet(e12, e13 + e23), bladejoin(e12, e13 + e23);
            e1 + e2, e1we2we3"),
Topic::new(&[indexed("project", 2..=2, |call| in_form(call, call.args, |a, x| Ok(a.project(&x[0], &x[1])?.into()))), indexed("reject", 2..=2, |call| in_form(call, call.args, |a, x| Ok(a.reject(&x[0], &x[1])?.into()))), indexed("reciprocal", 1..=1, |call| in_form(call, call.args[0].items()?, |a, x| Value::list_of(a.reciprocal_frame(x)?)))],
"project(a, blade)    reject(a, blade)    reciprocal([vectors])    project[K](a, blade)
            The projections onto a subspace and onto its orthogonal complement, and the reciprocal frame.
            > B := diag(1, 1): project(2*e1, e1 + e2), reject(2*e1, e1 + e2), reciprocal([e1, e1 + e2]);
            e1 + e2, e1 - e2, [e1 - e2, e2]"),
Topic::new(&[plain("outerexp", 1..=1, outer_exp)],
"outerexp(a)
            The whole exponential series of the wedge product, for an element without a scalar part.
            > outerexp(x*e12 + y*e34);
            Id + x*e1we2 + y*e3we4 + x*y*e1we2we3we4"),
Topic::new(&[indexed("regularmatrix", 1..=1, regular_matrix)],
"regularmatrix(a)    regularmatrix[K](a)
            The matrix of x -> a &c x in the basis cbasis(n). It is faithful for every form. n is the size of the form, or dim_V.
            > regularmatrix[diag(q)](x + y*e1);
            matrix([[x, q*y], [y, x]])"),
] };

/// The Grassmann algebra of as many generators as the argument at `place` says, if there is one.
fn space(call: &mut Call<'_>, place: usize) -> Outcome<Algebra<Expr>> {
    let Some(dim) = call.args.get(place) else { return tensors::space(call) };
    Ok(Algebra::signature(0, 0, dim.count("generators", Blade::MAX_GENERATORS)?)?)
}

type Complement = fn(&Algebra<Expr>, &Multivector<Expr>) -> Result<Multivector<Expr>, Error>;

fn complement(call: &mut Call<'_>, map: Complement) -> Outcome {
    Ok(map(&space(call, 1)?, &call.args[0].numbered()?)?.into())
}

fn regressive(call: &mut Call<'_>) -> Outcome {
    regressive_in(&space(call, 2)?, &call.args[0], &call.args[1])
}

pub fn regressive_in(space: &Algebra<Expr>, a: &Value, b: &Value) -> Outcome {
    check_pairs(&a.multivector()?, &b.multivector()?)?;
    Ok(space.regressive(&a.numbered()?, &b.numbered()?)?.into())
}

fn inner(call: &mut Call<'_>) -> Outcome {
    let (a, b) = (call.args[0].multivector()?, call.args[1].multivector()?);
    check_pairs(&a, &b)?;
    Ok(call.form(2)?.apply([&a, &b], |algebra, [a, b]| algebra.inner(a, b))?.into())
}

fn outer_exp(call: &mut Call<'_>) -> Outcome {
    let x = call.args[0].numbered()?;
    Ok(Algebra::signature(0, 0, x.min_dim())?.outer_exp(&x)?.into())
}

fn regular_matrix(call: &mut Call<'_>) -> Outcome {
    let form = call.form_value(MANY, "B")?;
    let dim = form.matrix().map(|matrix| matrix.shape().0).or_else(|_| tensors::dimension(call))?;
    let algebra = Algebra::new(forms::form(&form, Symmetry::General)?.to_form(dim)?);
    let rows = algebra.regular_matrix(&call.args[0].numbered()?)?;
    Ok(Matrix::from_fn((rows.len(), rows.len()), |i, j| Ok(rows[i][j].clone().into()))?.into())
}

type Question = fn(&Algebra<Expr>, &[Multivector<Expr>]) -> Outcome;

/// The values as multivectors, and the generators that they need.
fn operands(values: &[Value]) -> Outcome<(Vec<Multivector<Expr>>, usize)> {
    let operands = values.iter().map(Value::numbered).collect::<Outcome<Vec<_>>>()?;
    let used = operands.iter().map(Multivector::min_dim).max().unwrap_or(0);
    Ok((operands, used))
}

fn in_any_form(call: &mut Call<'_>, question: Question) -> Outcome {
    let (operands, used) = operands(call.args)?;
    question(&Algebra::signature(0, 0, used)?, &operands)
}

fn in_form(call: &mut Call<'_>, values: &[Value], question: Question) -> Outcome {
    let ((operands, used), form) = (operands(values)?, call.form_value(MANY, "B")?);
    // The factors of a versor may need generators that it does not have.
    let dim = form.matrix().map_or(used, |matrix| matrix.shape().0);
    question(&Algebra::new(forms::form(&form, Symmetry::General)?.to_form(dim)?), &operands)
}

fn factors(Factors { scale, vectors, .. }: Factors<Expr>) -> Outcome {
    Value::list_of([scale.into()].into_iter().chain(vectors.into_iter().map(Value::from)))
}
