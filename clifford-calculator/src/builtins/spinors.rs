//! Classification and spinor matrices.

use clifford_core::structure::{self, Classification, Side, Spinors, radon_hurwitz};
use clifford_core::symbolic::Expr;
use clifford_core::{Blade, Form, Multivector};

use crate::evaluation::{Call, MANY, Section, Topic, plain};
use crate::limits::{MAX_ITEMS, too_many};
use crate::values::Matrix;
use crate::values::{Outcome, Value};

pub static SECTION: Section = Section { title: "Spinors", topics: &[
Topic::new(&[plain("clidata", 0..=1, clidata)],
"clidata([p, q])    clidata()
            The field, the matrix size, the kind, a primitive idempotent, and the real, field and spinor bases.
            With no signature, here and below, it is that of B = diag(1, ..., 1, -1, ..., -1).
            > clidata([2, 0]);
            [real, 2, simple, 1/2*Id + 1/2*e1, [Id, e2], [Id], [Id, e2]]"),
Topic::new(&[plain("RHnumber", 1..=1, |call| Ok(radon_hurwitz(call.args[0].integer()?).into()))],
"RHnumber(i)
            The Radon-Hurwitz number.
            > map(RHnumber, [0, 1, 2, 3, 4, 8, -1]);
            [0, 1, 2, 2, 3, 4, -1]"),
Topic::new(&[plain("all_sigs", 1..=3, all_sigs)],
"all_sigs(first..last, kinds...)
            The signatures in those dimensions that are real, complex or quat, and simple or semisimple.
            > all_sigs(1..3, real, semisimple);
            [[1, 0], [2, 1]]"),
Topic::new(&[plain("matKrepr", 0..=2, representation)],
"matKrepr([p, q])    matKrepr()    matKrepr(a)    matKrepr(a, right)
            The spinor matrices of the generators, or of a, on the left or the right ideal. Over a double field each entry is a pair.
            > matKrepr([2, 0]);
            [e1 = matrix([[1, 0], [0, -1]]), e2 = matrix([[0, 1], [1, 0]])]"),
Topic::new(&[plain("tomatrix", 1..=2, tomatrix), plain("frommatrix", 1..=2, frommatrix)],
"tomatrix(a, [p, q])    frommatrix(M, [p, q])
            The spinor matrix of any multivector, and the multivector of a matrix.
            > tomatrix(x*e1 + y*e2, [2, 0]); frommatrix(%, [2, 0]);
            matrix([[x, y], [y, -x]])
            x*e1 + y*e2"),
Topic::new(&[plain("realmatrix", 1..=2, realmatrix), plain("complexmatrix", 1..=2, complexmatrix)],
"realmatrix(a, [p, q])    complexmatrix(a, [p, q])
            A faithful matrix with plain entries.
            > realmatrix(e1, [0, 1]), complexmatrix(e3, [3, 0]);
            matrix([[0, -1], [1, 0]]), matrix([[0, -I], [I, 0]])"),
] };

/// Of the signature at `place`, or else that of `B`.
fn spinors(call: &mut Call<'_>, place: usize) -> Outcome<Spinors> {
    let value = call.form_value(place, "B")?;
    let count = |x: &Value| x.count("generators", Spinors::MAX_GENERATORS);
    if let Ok([p, q]) = value.items() {
        return Ok(Spinors::new(count(p)?, count(q)?)?);
    }
    let form = value.matrix().and_then(Matrix::to_form).ok();
    let standard = form.and_then(|form| {
        let (p, q, _) = structure::signature_of(&form)?;
        (Form::signature(p, q, 0).ok()? == form.map(Expr::exact)).then_some((p, q))
    });
    let (p, q) =
        standard.ok_or_else(|| value.is_not("a signature [p, q], or B = diag(1, ..., -1)"))?;
    Ok(Spinors::new(p, q)?)
}

fn kind_name(kind: Classification) -> &'static str {
    if kind.is_simple() { "simple" } else { "semisimple" }
}

fn clidata(call: &mut Call<'_>) -> Outcome {
    let spinors = spinors(call, 0)?;
    let kind = spinors.classification();
    let head = [
        Value::name(&kind.field().to_string()),
        spinors.spinor_basis().len().into(),
        Value::name(kind_name(kind)),
        spinors.idempotent::<Expr>().into(),
    ];
    let bases = [spinors.real_basis(), spinors.field_basis(), spinors.spinor_basis()];
    Value::list(head.map(Ok).into_iter().chain(bases.map(|basis| Value::list_of(basis.to_vec()))))
}

fn all_sigs(call: &mut Call<'_>) -> Outcome {
    const KINDS: [&str; 6] = ["real", "complex", "quat", "quaternionic", "simple", "semisimple"];
    let dim = |x: Value| x.count("generators", Blade::MAX_GENERATORS);
    let dims = match &call.args[0] {
        &Value::Range(first, last) => dim(first.into())?..=dim(last.into())?,
        only => dim(only.clone()).map(|dim| dim..=dim)?,
    };
    let wanted = call.args[1..].iter().map(|name| Ok(KINDS[name.choice(&KINDS)?]));
    let wanted = wanted.collect::<Outcome<Vec<_>>>()?;
    let fits = |kind: &Classification| {
        wanted
            .iter()
            .all(|&name| kind.field().to_string().starts_with(name) || kind_name(*kind) == name)
    };
    Value::list(
        Classification::all(dims)
            .filter(fits)
            .map(|kind| Value::list_of(<[usize; 2]>::from(kind.signature()))),
    )
}

fn representation(call: &mut Call<'_>) -> Outcome {
    let side = call.args.get(1).map_or(Ok(Side::Left), super::ideals::side)?;
    let element = call.args.first().and_then(|x| x.numbered().ok());
    let spinors = spinors(call, if element.is_some() { MANY } else { 0 })?;
    let matrix = |x: &Multivector<Expr>| match side {
        Side::Left => Ok(Matrix::from_parts(spinors.to_matrix(x)?.parts())?.into()),
        Side::Right => on_right_ideal(&spinors, x),
    };
    let (p, q) = spinors.classification().signature();
    match element {
        Some(x) => matrix(&x),
        None if side == Side::Left => generators(&spinors),
        None => Value::list(Blade::of_grade(p + q, 1).map(|generator| {
            Value::equation(generator.into(), matrix(&Multivector::term(generator, 1.into()))?)
        })),
    }
}

/// The generators' matrices on the right ideal, multiplied in the order of each monomial as in
/// CLIFFORD, so that products are kept. The second of a pair is that of the grade involution.
fn on_right_ideal(spinors: &Spinors, x: &Multivector<Expr>) -> Outcome {
    let (algebra, f) = (spinors.algebra(), spinors.idempotent());
    let unit = |&blade: &Blade| Multivector::term(blade, Expr::from(1));
    let field = Vec::from_iter(spinors.field_basis().iter().map(unit));
    let basis = spinors.spinor_basis().iter().map(|blade| algebra.mul(&f, &unit(blade)));
    let basis = basis.collect::<Result<Vec<_>, _>>()?;
    let action = |x: &Multivector<Expr>| {
        let matrix = structure::matrix_over(&algebra, x, &basis, &field, Side::Right)?;
        matrix.ok_or_else(super::ideals::leads_out)
    };
    let count = if spinors.classification().is_simple() { 1 } else { 2 };
    let parts = [x.clone(), x.involute()].into_iter().take(count).map(|x| {
        x.into_iter().try_fold(action(&Multivector::zero())?, |sum, (blade, value)| {
            let first = action(&Multivector::scalar(value))?;
            let term = blade.generators().try_fold(first, |product, i| {
                Outcome::Ok(product.mul(&algebra, &action(&algebra.generator(i)?)?)?)
            })?;
            Ok(sum.add(&term)?)
        })
    });
    Ok(Matrix::from_parts(&parts.collect::<Outcome<Vec<_>>>()?)?.into())
}

fn generators(spinors: &Spinors) -> Outcome {
    let (p, q) = spinors.classification().signature();
    if (p + q) * spinors.spinor_basis().len().pow(2) > MAX_ITEMS {
        return Err(too_many("items in one value", MAX_ITEMS));
    }
    let equations =
        Blade::of_grade(p + q, 1).zip(spinors.generators()).map(|(generator, matrix)| {
            Value::equation(generator.into(), Matrix::from_parts(matrix.parts())?.into())
        });
    Value::list(equations)
}

fn tomatrix(call: &mut Call<'_>) -> Outcome {
    let matrix = spinors(call, 1)?.to_matrix(&call.args[0].numbered()?)?;
    Ok(Matrix::from_parts(matrix.parts())?.into())
}

fn frommatrix(call: &mut Call<'_>) -> Outcome {
    Ok(spinors(call, 1)?.from_matrix(&call.args[0].matrix()?.to_spinor()?)?.into())
}

fn square<T>(rows: &[Vec<T>], entry: impl Fn(&T) -> Expr) -> Outcome {
    Ok(Matrix::from_fn((rows.len(), rows.len()), |i, j| Ok(entry(&rows[i][j]).into()))?.into())
}

fn realmatrix(call: &mut Call<'_>) -> Outcome {
    square(&spinors(call, 1)?.real_matrix(&call.args[0].numbered()?)?, Expr::clone)
}

fn complexmatrix(call: &mut Call<'_>) -> Outcome {
    let unit = Expr::imaginary_unit();
    square(&spinors(call, 1)?.complex_matrix(&call.args[0].numbered()?)?, |z| &z.re + &z.im * &unit)
}
