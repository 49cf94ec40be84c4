//! Quaternions and octonions. Neither depends on `B`.

use clifford_core::structure::{Octonions, Quaternion};
use clifford_core::symbolic::Expr;
use clifford_core::{Blade, Error, Multivector, Ring};

use crate::evaluation::{Call, Constant, MANY, Section, Topic, plain};
use crate::mistake::Mistake;
use crate::values::Matrix;
use crate::values::{Element, Outcome, Style, Value};

pub static SECTION: Section = Section { title: "Quaternions and octonions", topics: &[
Topic::new(&[plain("qmul", 1..=MANY, qmul), plain("&q", 1..=MANY, qmul)],
"qmul(a, b, ...)    a &q b
            The product of quaternions, which lie in Cl(3,0): qi = e3we2, qj = e1we3 and qk = e2we1.
            > evalb(qi &q qj = qk);
            true").constants(&[Constant::fixed("qi", |_| Ok(unit(1))), Constant::fixed("qj", |_| Ok(unit(2))), Constant::fixed("qk", |_| Ok(unit(3)))]).words("quaternion"),
Topic::new(&[plain("q_conjug", 1..=1, |call| call.args[0].map_leaves(&|q| Ok(value(quaternion(q.numbered()?)?.conjugate())))), plain("qnorm", 1..=1, |call| norm(call, |x| Ok(quaternion(x)?.norm_squared()))), plain("qinv", 1..=1, qinv)],
"q_conjug(a)    qnorm(a)    qinv(a)
            The conjugate, the norm and the inverse.
            > q_conjug(3 + 4*qj), qnorm(3 + 4*qj);
            3*Id - 4*e1we3, 5
            > qinv(3 + 4*qj);
            3/25*Id - 4/25*e1we3"),
Topic::new(&[plain("rot3d", 2..=2, rot3d)],
"rot3d(v, q)
            Rotates a vector by a quaternion of any norm.
            > rot3d(e1, 1 + qk);
            e2"),
Topic::new(&[plain("omul", 2..=2, omul), plain("&o", 2..=2, omul)],
"omul(a, b)    a &o b
            The product of octonions, which are sums of Id and e1 to e7.
            > (e1 &o e2) &o e3, omul(e1, omul(e2, e3));
            -e6, e6").words("octonion"),
Topic::new(&[plain("o_conjug", 1..=1, |call| octonion(call, |o, [x]| o.conjugate(x))), plain("onorm", 1..=1, |call| {
        norm(call, |x| Octonions::default().norm_squared(&x).map_err(no_octonion))
    }), plain("oinv", 1..=1, |call| octonion(call, |o, [x]| o.inverse(x)))],
"o_conjug(a)    onorm(a)    oinv(a)
            The conjugate, the norm and the inverse.
            > o_conjug(3 + 4*e7), onorm(3 + 4*e7);
            3*Id - 4*e7, 5
            > oinv(3 + 4*e7);
            3/25*Id - 4/25*e7"),
Topic::new(&[plain("commutator", 2..=2, commutator), plain("Phi", 3..=3, phi), plain("associator", 3..=3, |call| octonion(call, |o, [x, y, z]| o.associator(x, y, z)))],
"commutator(a, b)    associator(a, b, c)    Phi(a, b, c)
            For octonions, a b - b a, (a b) c - a (b c), and the associative 3-form. See ccommutator for Cl(B).
            > commutator(e1, e2), associator(e1, e2, e3), Phi(e1, e2, e4);
            2*e4, -2*e6, 1"),
Topic::new(&[plain("realpart", 1..=1, real_part), plain("purevectorpart", 1..=1, pure_part), plain("qdisplay", 1..=1, qdisplay)],
"realpart(a)    purevectorpart(a)    qdisplay(q)
            The two parts of an octonion, and a quaternion written with qi, qj and qk.
            > realpart(3 + 4*e7), purevectorpart(3 + 4*e7), qdisplay(5*e12 + e13);
            3, 4*e7, -5*qk + qj"),
Topic::new(&[plain("omultable", 0..=0, omultable), plain("def_omultable", 1..=1, def_omultable)],
"omultable()    def_omultable([[i, j, k], ...])
            The table of e1 to e7, and the seven Fano triples that define it: [i, j, k] means ei ej = ek.
            > omultable()[1, 2];
            e4
            > def_omultable([[1,2,3], [1,4,5], [1,7,6], [2,4,6], [2,5,7], [3,4,7], [3,6,5]]): e1 &o e2;
            e3").constants(&[Constant::preset("_default_Fano_triples", |state| triples(&state.octonions)).because("is set by `def_omultable`")]).words("Fano_triples"),
] };

fn unit(place: usize) -> Value {
    value(Quaternion::new(std::array::from_fn(|k| i64::from(k == place).into())))
}

fn value(quaternion: Quaternion<Expr>) -> Value {
    Multivector::from(quaternion).into()
}

/// Says what kind of element was expected where a blade does not fit.
fn no_part_of(kind: &str, error: Error) -> Mistake {
    match error {
        Error::DoesNotFit(blade) => Mistake::new(format!("{blade} is no part of {kind}")),
        other => other.into(),
    }
}

fn no_octonion(error: Error) -> Mistake {
    no_part_of("an octonion, which is a sum of Id and e1 to e7", error)
}

fn quaternion<T: Ring>(x: Multivector<T>) -> Outcome<Quaternion<T>> {
    x.try_into()
        .map_err(|error| no_part_of("a quaternion, which is a sum of Id, qi, qj and qk", error))
}

fn qmul(call: &mut Call<'_>) -> Outcome {
    let factor = |x: &Value| quaternion(x.numbered()?);
    call.args[1..].iter().try_fold(factor(&call.args[0])?, |q, x| Ok(q * factor(x)?)).map(value)
}

fn qinv(call: &mut Call<'_>) -> Outcome {
    Ok(value(quaternion(call.args[0].numbered()?)?.inverse().ok_or(Error::NotInvertible)?))
}

fn norm(call: &mut Call<'_>, square: fn(Multivector<Expr>) -> Outcome<Expr>) -> Outcome {
    Ok(square(call.args[0].numbered()?)?.widened(call.evaluator.precision()?).sqrt()?.into())
}

fn commutator(call: &mut Call<'_>) -> Outcome {
    let value = octonion(call, |o, [x, y]| o.commutator(x, y));
    let value =
        value.map_err(|mistake| mistake.help("`ccommutator` is that of the Clifford product"))?;
    if call.evaluator.global("B")?.matrix().is_ok_and(|form| form.shape().0 != 7) {
        let doubt =
            "this is the commutator of octonions; that of the Clifford product is `ccommutator`";
        call.evaluator.warn(doubt)?;
    }
    Ok(value)
}

/// The associative 3-form.
fn phi(call: &mut Call<'_>) -> Outcome {
    let twice = octonion(call, |o, [x, y, z]| {
        let y = o.conjugate(y)?;
        Ok(o.mul(x, &o.mul(&y, z)?)? - o.mul(z, &o.mul(&y, x)?)?)
    })?;
    Ok((twice.multivector()?.scalar_part() / Expr::from(2)).into())
}

fn pure_part(call: &mut Call<'_>) -> Outcome {
    octonion(call, |o, [x]| Ok((x - o.conjugate(x)?) / Expr::from(2)))
}

fn real_part(call: &mut Call<'_>) -> Outcome {
    Ok(octonion(call, |o, [x]| o.conjugate(x))?.multivector()?.scalar_part().into())
}

fn qdisplay(call: &mut Call<'_>) -> Outcome {
    call.args[0].map_leaves(&|x| {
        quaternion(x.numbered()?)?;
        Ok(Element::styled(x.multivector()?, Style { quaternion: true, ..Style::default() }))
    })
}

fn rot3d(call: &mut Call<'_>) -> Outcome {
    let (vector, axes) = (call.args[0].numbered()?, [1, 2, 4].map(Blade::from_bits));
    if let Some((blade, _)) = vector.terms().find(|term| !axes.contains(&term.0)) {
        return Err(no_part_of("a vector in e1, e2 and e3", Error::DoesNotFit(blade)));
    }
    let rotated =
        quaternion(call.args[1].numbered()?)?.rotate(axes.map(|axis| vector.coefficient(axis)));
    Ok(Multivector::from_iter(axes.into_iter().zip(rotated.ok_or(Error::NotInvertible)?)).into())
}

fn octonion<const N: usize>(
    call: &mut Call<'_>,
    run: impl Fn(&Octonions, [&Multivector<Expr>; N]) -> Result<Multivector<Expr>, Error>,
) -> Outcome {
    let operands = call.args.iter().map(Value::numbered).collect::<Outcome<Vec<_>>>()?;
    let result = run(&call.evaluator.state.octonions, std::array::from_fn(|k| &operands[k]));
    Ok(result.map_err(no_octonion)?.into())
}

fn omul(call: &mut Call<'_>) -> Outcome {
    octonion(call, |octonions, [x, y]| octonions.mul(x, y))
}

fn omultable(call: &mut Call<'_>) -> Outcome {
    let table = call.evaluator.state.octonions.table::<Expr>();
    let entry = |i, j| Ok(table.get(i, j).cloned().unwrap_or_default().into());
    Ok(Matrix::from_fn(table.shape(), entry)?.into())
}

pub fn triples(octonions: &Octonions) -> Outcome {
    Value::list(octonions.triples().map(Value::list_of))
}

pub fn octonions(triples: &Value) -> Outcome<Octonions> {
    let triple = |triple: &Value| {
        let numbers =
            triple.items()?.iter().map(|x| Ok(usize::try_from(x.integer()?).unwrap_or(0)));
        numbers.collect::<Outcome<Vec<_>>>()?.try_into().map_err(|_| triple.is_not("a triple"))
    };
    let all = triples.items()?.iter().map(triple).collect::<Outcome<Vec<_>>>()?;
    Ok(Octonions::new(all.try_into().map_err(|_| triples.is_not("seven triples"))?)?)
}

fn def_omultable(call: &mut Call<'_>) -> Outcome {
    call.evaluator.state.octonions = octonions(&call.args[0])?;
    Ok(Value::nothing())
}
