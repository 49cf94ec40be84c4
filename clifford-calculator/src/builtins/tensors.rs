//! Tensors, coproducts and the meet, under the names of the package Bigebra.

use clifford_core::symbolic::{Expr, Symmetry};
use clifford_core::{Algebra, Blade, Error, Multivector};

use crate::evaluation::{Call, MANY, Section, Topic, indexed, plain};
use crate::limits::check_pairs;
use crate::mistake::Mistake;
use crate::values::{Outcome, Scope, Terms, Value, forms};

pub static SECTION: Section = Section { title: "Tensors and coproducts", topics: &[
Topic::new(&[plain("&t", 1..=MANY, product), plain("drop_t", 1..=1, drop_t), plain("tcollect", 1..=1, super::language::unchanged)],
"&t(a, b, ...)    a &t b    drop_t(tensor)    tcollect(tensor)
            The tensor product. Its factors count from 1, and their number is its rank.
            drop_t turns a tensor of rank 1 into a multivector. Tensors are always collected.
            > &t(e1 + 2*e2, 1) &t e3, drop_t(3*&t(e2));
            &t(e1, Id, e3) + 2*&t(e2, Id, e3), 3*e2").words("Bigebra"),
Topic::new(&[plain("&gco", 1..=2, |call| on_factor(call, Terms::coproduct))],
"&gco(a)    &gco(tensor, place)
            The Grassmann coproduct of a multivector, or of one factor: each way to write it as a wedge of two.
            > &gco(e2we3);
            &t(Id, e2we3) + &t(e2, e3) - &t(e3, e2) + &t(e2we3, Id)"),
Topic::new(&[indexed("&cco", 1..=2, clifford_coproduct), plain("make_BI_Id", 0..=0, make_cap)],
"&cco(a)    &cco(tensor, place)    &cco[K](a)    make_BI_Id()
            The Clifford coproduct of the form BI, or K: the transpose of that Clifford product.
            make_BI_Id gives &cco(Id), and lists its terms in BI_Id. It need not be called first.
            > BI := diag(q): &cco(Id);
            &t(Id, Id) + q*&t(e1, e1)").words("BI BI_Id"),
Topic::new(&[indexed("&gco_d", 1..=2, dotted_coproduct), plain("&gco_pl", 1..=2, meet_coproduct)],
"&gco_d(a)    &gco_d(tensor, place)    &gco_pl(a)    &gco_pl(tensor, place)
            The coproduct of the dotted wedge of F, and the transpose of &v in dim_V generators.
            > &gco_d(e2we3) - &gco(e2we3); dim_V := 2: &gco_pl(e2);
            F[2,3]*&t(Id, Id)
            &t(e2, e1we2) + &t(e1we2, e2)"),
Topic::new(&[plain("gco_unit", 1..=2, counit), plain("gantipode", 1..=2, antipode)],
"gco_unit(tensor, place)    gantipode(tensor, place)
            The counit, which leaves the scalar part of a factor, and the antipode, which is its grade involution.
            > gco_unit(&t(5 + e1, e2), 1), gantipode(&t(e12, e3), 2), gantipode(1 + e1);
            5*&t(e2), -&t(e1we2, e3), Id - e1"),
Topic::new(&[plain("switch", 1..=2, |call| on_factor(call, Terms::switch)), plain("gswitch", 1..=2, |call| on_factor(call, Terms::graded_switch))],
"switch(tensor, place)    gswitch(tensor, place)
            Swaps a factor with the next. gswitch changes the sign where both are odd.
            > switch(&t(Id, e1, e3), 2), gswitch(&t(Id, e1, e3), 2);
            &t(Id, e3, e1), -&t(Id, e3, e1)"),
Topic::new(&[plain("&map", 3..=MANY, merge), plain("contract", 3..=MANY, contract)],
"&map(tensor, place, product, more...)    contract(tensor, place, f, more...)
            Replaces a factor and the next by their product, or by the scalar f(a, b, more...).
            > &map(&t(e3, e1, e2), 1, cmul), contract(&t(e3, e1, e2), 2, pairing);
            B[3,1]*&t(Id, e2) - &t(e1we3, e2), B[1,2]*&t(e3)"),
Topic::new(&[indexed("pairing", 2..=3, cup), indexed("cup", 2..=3, cup), plain("EV", 2..=2, evaluation)],
"pairing(a, b)    pairing(a, b, K)    cup(a, b)    EV(a, b)
            pairing and cup extend the form to multivectors. EV needs no form: it reads a in the dual basis.
            > cup(e1we2, e1we2, diag(a, b)), EV(2*e1 + e12, x*e1 + y*e12);
            -a*b, 2*x + y"),
Topic::new(&[plain("bracket", 1..=MANY, bracket), plain("&v", 2..=MANY, meet), plain("meet", 2..=MANY, meet)],
"bracket(a, b, ...)    a &v b    meet(a, b)
            The coefficient of the pseudoscalar in a wedge, and Bigebra's meet, which is regressive(b, a).
            The number of generators is dim_V, or else the size of B.
            > dim_V := 3: bracket(e2, x*e1 + e2, e3), e13 &v e23;
            -x, -e3"),
Topic::new(&[plain("peek", 2..=2, peek), plain("poke", 3..=3, poke)],
"peek(tensor, place)    poke(tensor, a, place)
            peek gives a factor with the coefficient, and the other factors; for a sum, a list for each term.
            poke puts a new factor at the place.
            > peek(5*&t(e3, e2, e1), 3); poke(&t(e3, e2), e12, 2);
            5*e1, &t(e3, e2)
            &t(e3, e1we2, e2)"),
Topic::new(&[], "type(x, tensorbasmonom)    type(x, tensormonom)    type(x, tensorpolynom)
            Whether x is a tensor product of basis monomials, a multiple of one, or a sum of multiples.
            > type(3*&t(e2), tensorbasmonom), type(3*&t(e2), tensormonom), type(e2, tensorpolynom);
            false, true, false").words("tensorbasmonom tensormonom tensorpolynom"),
] };

/// The place from 0 that argument `k` names. It is the first if there is no such argument.
pub fn place(call: &Call<'_>, k: usize) -> Outcome<usize> {
    let Some(number) = call.args.get(k) else { return Ok(0) };
    let place = usize::try_from(number.integer()?).ok().and_then(|number| number.checked_sub(1));
    place.ok_or_else(|| number.is_not("the place of a factor, from 1 on"))
}

/// `dim_V`, or else the size of `form`.
fn dimension_or_size(call: &mut Call<'_>, form: &Value) -> Outcome<usize> {
    match (call.evaluator.variable("dim_V")?.filter(|dim| dim.as_name().is_none()), form) {
        (Some(dim), _) => dim.count("generators", Blade::MAX_GENERATORS),
        (_, Value::Matrix(form)) => Ok(form.shape().0),
        _ => Err(Mistake::new("this needs the number of generators")
            .help("set it as in dim_V := 3, or give the form a matrix")),
    }
}

/// `dim_V`, or else the size of `B`.
pub fn dimension(call: &mut Call<'_>) -> Outcome<usize> {
    let form = call.evaluator.global("B")?;
    dimension_or_size(call, &form)
}

/// The Grassmann algebra of [`dimension`] generators.
pub fn space(call: &mut Call<'_>) -> Outcome<Algebra<Expr>> {
    Ok(Algebra::signature(0, 0, dimension(call)?)?)
}

/// The number of generators that the factors at `place` need.
pub fn dimension_at(x: &Terms, place: usize) -> usize {
    x.terms().filter_map(|term| term.0.get(place)).map(|blade| blade.min_dim()).max().unwrap_or(0)
}

/// Calls argument 3 on `operands` and on the arguments after it.
pub fn apply(call: &mut Call<'_>, operands: impl IntoIterator<Item = Value>) -> Outcome {
    let arguments: Vec<Value> = operands.into_iter().chain(call.args[3..].to_vec()).collect();
    call.evaluator.call(&call.args[2], &arguments)
}

/// Replaces `count` factors of argument 1, from the place in argument 2 on, by their `image`.
pub fn replace(
    call: &mut Call<'_>,
    count: usize,
    image: impl Fn(&mut Call<'_>, &[Blade]) -> Outcome<Terms>,
) -> Outcome {
    let (x, first) = (call.args[0].tensor()?, place(call, 1)?);
    Ok(x.map_factors(first..first + count, |factors| image(call, factors))?.into())
}

fn on_factor(call: &Call<'_>, map: impl FnOnce(&Terms, usize) -> Result<Terms, Error>) -> Outcome {
    Ok(map(&call.args[0].tensor()?, place(call, 1)?)?.into())
}

fn product(call: &mut Call<'_>) -> Outcome {
    let factors = call.args.iter().map(Value::tensor).collect::<Outcome<Vec<_>>>()?;
    Ok(Terms::product(&factors)?.into())
}

fn drop_t(call: &mut Call<'_>) -> Outcome {
    let Value::Tensor(x) = &call.args[0] else {
        return call.args[0].multivector().map(|_| call.args[0].clone());
    };
    if x.terms.terms().any(|term| term.0.len() > 1) {
        call.evaluator.warn("`drop_t` keeps only the first factor of each term")?;
    }
    let first = |factors: &[Blade]| factors.first().copied().unwrap_or(Blade::SCALAR);
    let terms = x.terms.terms().map(|(factors, x)| (first(factors), x.clone()));
    Ok(terms.collect::<Multivector<Expr>>().into())
}

fn coalgebra(call: &mut Call<'_>) -> Outcome<Algebra<Expr>> {
    let form = call.form_value(MANY, "BI")?;
    let dim = dimension_or_size(call, &form)?;
    Ok(Algebra::new(forms::form(&form, Symmetry::General)?.to_form(dim)?))
}

fn clifford_coproduct(call: &mut Call<'_>) -> Outcome {
    let algebra = coalgebra(call)?;
    on_factor(call, |x, place| x.clifford_coproduct(place, &algebra))
}

fn make_cap(call: &mut Call<'_>) -> Outcome {
    let cap = Terms::term([Blade::SCALAR], 1.into()).clifford_coproduct(0, &coalgebra(call)?)?;
    // Switched, so that the first factor runs fastest.
    let listed = Value::list(cap.switch(0)?.terms().map(|(pair, x)| {
        Value::list_of([Value::from(x.clone()), pair[1].into(), pair[0].into()])
    }))?;
    call.evaluator.assign("BI_Id", listed, &Scope::default())?;
    Ok(cap.into())
}

fn dotted_coproduct(call: &mut Call<'_>) -> Outcome {
    let form = forms::form(&call.form_value(MANY, "F")?, Symmetry::Antisymmetric)?;
    on_factor(call, |x, place| {
        x.dotted_coproduct(place, &Algebra::new(form.to_form(dimension_at(x, place))?))
    })
}

fn meet_coproduct(call: &mut Call<'_>) -> Outcome {
    let space = space(call)?;
    on_factor(call, |x, place| x.regressive_coproduct(place, &space)?.switch(place))
}

fn counit(call: &mut Call<'_>) -> Outcome {
    match (&call.args[0], on_factor(call, Terms::counit)?) {
        (Value::Element(_), scalar) => Ok(scalar.multivector()?.into()),
        (_, image) => Ok(image),
    }
}

fn antipode(call: &mut Call<'_>) -> Outcome {
    match (&call.args[0], place(call, 1)?) {
        (Value::Element(x), 0) => Ok(x.value.involute().into()),
        (scalar @ Value::Scalar(_), 0) => Ok(scalar.clone()),
        _ => on_factor(call, Terms::antipode),
    }
}

fn merge(call: &mut Call<'_>) -> Outcome {
    replace(call, 2, |call, pair| apply(call, [pair[0].into(), pair[1].into()])?.tensor())
}

fn contract(call: &mut Call<'_>) -> Outcome {
    replace(call, 2, |call, pair| {
        Ok(Terms::scalar(apply(call, [pair[0].into(), pair[1].into()])?.scalar()?))
    })
}

fn cup(call: &mut Call<'_>) -> Outcome {
    let (a, b) = (call.args[0].multivector()?, call.args[1].multivector()?);
    check_pairs(&a, &b)?;
    let pairing = call
        .form(2)?
        .apply([&a, &b], |algebra, [a, b]| algebra.scalar_product(a, b).map(Multivector::scalar))?;
    Ok(pairing.scalar_part().into())
}

fn evaluation(call: &mut Call<'_>) -> Outcome {
    if call.args.iter().any(|x| matches!(x, Value::Tensor(_))) {
        return Ok(call.args[0].summand()?.dot(&call.args[1].summand()?).into());
    }
    let (a, b) = (call.args[0].multivector()?, call.args[1].multivector()?);
    let b: std::collections::BTreeMap<_, _> = b.terms().collect();
    Ok(a.terms().filter_map(|(indices, x)| Some(x * *b.get(&indices)?)).sum::<Expr>().into())
}

fn bracket(call: &mut Call<'_>) -> Outcome {
    let factors = call.args.iter().map(Value::numbered).collect::<Outcome<Vec<_>>>()?;
    Ok(space(call)?.bracket(&factors)?.into())
}

fn meet(call: &mut Call<'_>) -> Outcome {
    let space = space(call)?;
    call.args[1..].iter().try_fold(call.args[0].clone(), |left, right| {
        super::blades::regressive_in(&space, right, &left)
    })
}

fn peek(call: &mut Call<'_>) -> Outcome {
    let (x, place) = (call.args[0].tensor()?, place(call, 1)?);
    let pairs = x.terms().map(|(factors, coefficient)| {
        let missing = Error::NoSuchFactor { index: place, rank: factors.len() };
        let picked = Multivector::term(*factors.get(place).ok_or(missing)?, coefficient.clone());
        let others = Terms::term([&factors[..place], &factors[place + 1..]].concat(), 1.into());
        let pair = [Ok(picked.into()), Ok(others.into())];
        if x.terms().len() == 1 { Value::sequence(pair) } else { Value::list(pair) }
    });
    Value::sequence(pairs)
}

fn poke(call: &mut Call<'_>) -> Outcome {
    let (new, place) = (call.args[1].tensor()?, place(call, 2)?);
    // A scalar has no factor here, so that poke undoes peek.
    let x = call.args[0].summand().or_else(|_| call.args[0].tensor())?;
    Ok(x.map_factors(place..place, |_| Outcome::Ok(new.clone()))?.into())
}
