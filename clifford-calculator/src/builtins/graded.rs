//! Graded tensor products of Clifford algebras, under the names of the package GTP.

use clifford_core::structure::TensorProduct;
use clifford_core::symbolic::Symmetry;
use clifford_core::{Algebra, Blade};

use super::tensors::dimension_at;
use crate::evaluation::{Call, MANY, Section, Topic, plain};
use crate::limits::{MAX_ITEMS, too_many};
use crate::mistake::Mistake;
use crate::values::{Matrix, Outcome, Terms, Value, forms};

pub static SECTION: Section = Section { title: "Graded tensor products", topics: &[
Topic::new(&[plain("gprod", 2..=MANY, product), plain("gradedprod", 2..=MANY, product), plain("cmulB", 3..=3, product_of_form), plain("gcollect", 1..=2, |call| Ok(call.args[0].clone()))],
"gprod(x, y)    gprod(x, y, B1, B2, ...)    gradedprod(...)    cmulB(a, b, K)    gcollect(x)
            The product of two tensors, factor by factor, with a minus for each odd factor that passes another.
            Each factor has the form B, or its own. cmulB is cmul[K], and tensors are always collected.
            > gprod(&t(e1, e1), &t(e1, e2), diag(2), diag(1, 1));
            -2*&t(Id, e1we2)").words("GTP"),
Topic::new(&[plain("gbasis", 2..=MANY, basis), plain("tensorrank", 1..=1, |call| Ok(rank(&call.args[0].tensor()?)?.into())), plain("grade", 1..=1, grade)],
"gbasis(list, list, ...)    tensorrank(x)    grade(x)
            The tensor products of one item from each list, the number of factors, and 0 or 1 for even or odd.
            > gbasis(cbasis(1), [e3]), tensorrank(&t(e1, 1, e1)), grade(&t(e12, e3));
            [&t(Id, e3), &t(e1, e3)], 3, 1"),
Topic::new(&[plain("gtensor", 2..=4, gtensor)],
"gtensor(B1, B2)    gtensor(B1, B2, a, b)
            The form of the graded tensor product of two algebras, and the tensor of an element of each.
            > gtensor(diag(1), diag(-1)), gtensor(diag(1), diag(-1), e1, Id + e1);
            matrix([[1, 0], [0, -1]]), e1 + e1we2"),
Topic::new(&[], "type(x, tensorprod)    also gradedmonom, gradedpolynom, gradedeven, gradedodd
            The first three are tensorbasmonom, tensormonom and tensorpolynom. The others ask the grade of every term.
            > type(&t(e1, e2) + &t(1, e12), gradedeven), type(&t(e1, 1) + &t(1, 1), gradedodd);
            true, false").words("tensorprod gradedmonom gradedpolynom gradedeven gradedodd"),
] };

fn parity(factors: &[Blade]) -> usize {
    factors.iter().map(|blade| blade.grade()).sum::<usize>() % 2
}

type Test = fn(&Value) -> bool;

/// The test of a type of tensors.
pub fn type_test(name: &str) -> Option<Test> {
    Some(match name {
        "tensorbasmonom" | "tensorprod" => is_basis_monomial,
        "tensormonom" | "gradedmonom" => is_monomial,
        "tensorpolynom" | "gradedpolynom" => |x| matches!(x, Value::Tensor(_)),
        "gradedeven" => |x| has_parity(x, 0),
        "gradedodd" => |x| has_parity(x, 1),
        _ => return None,
    })
}

fn is_monomial(x: &Value) -> bool {
    matches!(x, Value::Tensor(x) if x.single().is_some())
}

fn is_basis_monomial(x: &Value) -> bool {
    matches!(x, Value::Tensor(x) if x.single().is_some_and(|term| term.1.to_i64() == Some(1)))
}

fn has_parity(x: &Value, wanted: usize) -> bool {
    x.tensor().is_ok_and(|x| x.terms().all(|term| parity(term.0) == wanted))
}

fn grade(call: &mut Call<'_>) -> Outcome {
    call.args[0].tensor()?;
    let grade = (0..2).find(|&grade| has_parity(&call.args[0], grade));
    grade.map(Value::from).ok_or_else(|| Mistake::new("this has both even and odd terms"))
}

fn rank(x: &Terms) -> Outcome<usize> {
    x.rank().ok_or_else(|| Mistake::new("the tensor is zero, or its terms differ in rank"))
}

fn product(call: &mut Call<'_>) -> Outcome {
    let (x, y, given) = (call.args[0].tensor()?, call.args[1].tensor()?, &call.args[2..]);
    if x.is_zero() || y.is_zero() {
        return Ok(0i64.into());
    }
    let (rank, default) = (rank(&x)?, call.evaluator.global("B")?);
    if !given.is_empty() && given.len() != rank {
        let count = given.len();
        return Err(Mistake::new(format!(
            "expected {rank} forms, one a factor, but found {count}"
        )));
    }
    let algebra = |place| {
        let form = forms::form(given.get(place).unwrap_or(&default), Symmetry::General)?;
        Ok(Algebra::new(form.to_form(dimension_at(&x, place).max(dimension_at(&y, place)))?))
    };
    let algebras = (0..rank).map(algebra).collect::<Outcome<Vec<_>>>()?;
    Ok(x.graded_mul(&y, &Vec::from_iter(&algebras))?.into())
}

fn product_of_form(call: &mut Call<'_>) -> Outcome {
    let (a, b) = (call.args[0].multivector()?, call.args[1].multivector()?);
    Ok(call.form(2)?.mul(&a, &b)?.into())
}

fn gtensor(call: &mut Call<'_>) -> Outcome {
    let algebra = |k: usize| Outcome::Ok(Algebra::new(call.args[k].matrix()?.to_form()?));
    let product = TensorProduct::new(&algebra(0)?, &algebra(1)?)?;
    let form = product.algebra().form();
    match &call.args[2..] {
        [] => {
            let entry = |i, j| Ok(form.get(i, j).cloned().unwrap_or_default().into());
            Ok(Matrix::from_fn((form.dim(), form.dim()), entry)?.into())
        }
        [x, y] => Ok(product.tensor(&x.numbered()?, &y.numbered()?)?.into()),
        _ => Err(Mistake::new("expected an element of each of the two algebras")),
    }
}

fn basis(call: &mut Call<'_>) -> Outcome {
    let tensors = |list: &Value| list.items()?.iter().map(Value::tensor).collect();
    let lists = call.args.iter().map(tensors).collect::<Outcome<Vec<Vec<Terms>>>>()?;
    let count = lists.iter().map(Vec::len).fold(1, usize::saturating_mul);
    if count.saturating_mul(lists.len()) > MAX_ITEMS {
        return Err(too_many("factors in a basis", MAX_ITEMS));
    }
    // The digits of a product's number choose its factors, and the last runs fastest.
    Value::list((0..count).map(|number| {
        let mut unit = count;
        let factors = lists.iter().map(|list| {
            unit /= list.len();
            &list[number / unit % list.len()]
        });
        Ok(Terms::product(factors)?.into())
    }))
}
