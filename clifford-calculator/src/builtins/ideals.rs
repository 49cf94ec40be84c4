//! Spinors of any idempotent: their bases, matrices and scalar products.

use clifford_core::structure::{self, Side, Span};
use clifford_core::symbolic::{Expr, Index, Symbol};
use clifford_core::{Algebra, Blade, Error, Multivector};

use crate::evaluation::{Call, MANY, Section, Topic, indexed};
use crate::mistake::Mistake;
use crate::values::{Matrix, Outcome, Scope, Value, same};

pub static SECTION: Section = Section {
    title: "Idempotents and ideals",
    topics: &[
        Topic::new(
            &[indexed("commutingelements", 1..=1, commuting), indexed("factoridempotent", 1..=1, factor)],
            "commutingelements(monomials)    factoridempotent(f)
            Independent monomials that commute and square to Id, and the list of the factors (Id + monomial)/2 of f.
            > B := diag(1, -1, 1): commutingelements(cbasis(3)), factoridempotent((1 - e3) &c (1 + e12)/4);
            [e1, e2we3], [1/2*Id - 1/2*e3, 1/2*Id + 1/2*e1we2]",
        ),
        Topic::new(
            &[indexed("minimalideal", 2..=3, minimalideal), indexed("findbasis", 1..=2, findbasis)],
            "minimalideal(cbasis(n), f, left)    minimalideal(cbasis(n), f, right)    findbasis(list)
            A basis of the ideal of an idempotent f, and the monomials that give it when multiplied by f.
            findbasis keeps each element that is independent of those before it.
            > B := diag(1, 1): minimalideal(cbasis(2), (Id + e2)/2, left), findbasis([e1, 3*e1, e1 - e2]);
            [[1/2*Id + 1/2*e2, 1/2*e1 + 1/2*e1we2], [Id, e1], left], [e1, e1 - e2]",
        ),
        Topic::new(
            &[indexed("Kfield", 2..=2, field), indexed("squaremodf", 2..=2, squaremodf)],
            "Kfield(ideal, f)    squaremodf(a, f)
            Of what minimalideal gives, the basis of the division ring f Cl f, and its monomials.
            squaremodf is 1, -1 or 0 for an element of the ideal whose square is f, -f or 0.
            > B := diag(1, 1, 1): f := (1 + e3)/2: Kfield(minimalideal(cbasis(3), f), f)[2], squaremodf(e12 &c f, f);
            [Id, e1we2], -1",
        ),
        Topic::new(
            &[indexed("spinorKbasis", 4..=4, spinor_basis), indexed("spinorKrepr", 4..=4, spinor_matrix)],
            "spinorKbasis(monomials, f, field, side)    spinorKrepr(a, basis, field, side)
            A basis of the ideal over the division ring, with its monomials, and the matrix of a in such a basis.
            For a double field, the basis and the field are each a pair of lists.
            > B := diag(1, 1, 1): S := spinorKbasis(cbasis(3), (1 + e3)/2, [Id, e12], left):
            > S[2], spinorKrepr(e2, S[1], [Id, e12], left);
            [Id, e1], matrix([[0, -e1we2], [e1we2, 0]])",
        ),
        Topic::new(
            &[
                indexed("beta_plus", 3..=4, |call| beta(call, Algebra::reverse)),
                indexed("beta_minus", 3..=4, |call| beta(call, Algebra::conjugate)),
            ],
            "beta_plus(psi, phi, f, 's')    beta_minus(psi, phi, f, 's')
            The scalar products s &c reversion(psi) &c phi and s &c conjugation(psi) &c phi, in the division ring.
            s is the first monomial that leads there, and the name gets it. If there is none, both are 0.
            > B := diag(1, 1): f := (1 + e2)/2: psi, phi := (a + b*e1) &c f, (c + d*e1) &c f:
            > beta_plus(psi, phi, f), beta_minus(psi, phi, f, 's'), s;
            (a*c + b*d)*Id, (a*d - b*c)*Id, e1",
        ),
        Topic::new(
            &[indexed("buildm", 2..=4, buildm), indexed("cocycle", 2..=4, cocycle)],
            "buildm(a, basis)    buildm(a, basis, action)    cocycle(a, b)    cocycle(a, b, monomials)
            The matrix of an action of a on the span of a basis: left, right, Lie or auto, which is a u cinv(a).
            cocycle is the most general x with x &c a = b &c x. Its free coefficients are _X[1], _X[2] and so on.
            With a fourth argument clibasmon, it lists the monomials that fit. Lie is a u - u a.
            > B := diag(1, 1): buildm(e12, [e1, e2], Lie), cocycle(e1, -e1, [Id, e1, e2]);
            matrix([[0, 2], [-2, 0]]), _X[3]*e2",
        ),
    ],
};

type Exact = Multivector<Expr>;

/// The algebra of `B` if that is a matrix, and otherwise of the generators that the arguments use.
pub fn algebra(call: &mut Call<'_>) -> Outcome<Algebra<Expr>> {
    fn used(x: &Value) -> usize {
        match x {
            Value::Group(_, items) => items.iter().map(used).max().unwrap_or(0),
            Value::Matrix(matrix) => matrix.entries().iter().map(used).max().unwrap_or(0),
            _ => x.numbered().map_or(0, |x| x.min_dim()),
        }
    }
    let size = call.form_value(MANY, "B")?.matrix().map(|matrix| matrix.shape().0);
    let dim = size.unwrap_or_else(|_| call.args.iter().map(used).max().unwrap_or(0));
    Ok(Algebra::new(call.form(MANY)?.to_form(dim)?))
}

pub fn elements(list: &Value) -> Outcome<Vec<Exact>> {
    list.collection()?.iter().map(Value::numbered).collect()
}

pub fn side(name: &Value) -> Outcome<Side> {
    Ok([Side::Left, Side::Right][name.choice(&["left", "right"])?])
}

fn idempotent(algebra: &Algebra<Expr>, f: &Value) -> Outcome<Exact> {
    let f = f.numbered()?;
    if structure::is_idempotent(algebra, &f)? { Ok(f) } else { Err(Error::NotIdempotent.into()) }
}

fn picked<T: Clone + Into<Value>>(items: &[T], places: &[usize]) -> Outcome {
    Value::list_of(places.iter().map(|&place| items[place].clone()))
}

fn commuting(call: &mut Call<'_>) -> Outcome {
    let blade = |x: &Value| {
        let value = x.numbered()?;
        let first = value.terms().next().filter(|_| value.terms().len() == 1);
        first.map(|term| term.0).ok_or_else(|| x.is_not("a monomial"))
    };
    let blades = call.args[0].collection()?.iter().map(blade).collect::<Outcome<Vec<_>>>()?;
    Value::list_of(structure::commuting_blades(&algebra(call)?, blades)?)
}

fn factor(call: &mut Call<'_>) -> Outcome {
    let factors = structure::factor_idempotent(&algebra(call)?, &call.args[0].numbered()?)?;
    let none = || Mistake::new("this idempotent is no product of factors (Id + monomial)/2");
    Value::list_of(factors.ok_or_else(none)?)
}

fn independent(elements: &[Exact]) -> Vec<usize> {
    let mut span = Span::default();
    (0..elements.len()).filter(|&k| span.insert(&elements[k])).collect()
}

fn findbasis(call: &mut Call<'_>) -> Outcome {
    picked(call.args[0].collection()?, &independent(&elements(&call.args[0])?))
}

fn multiples(algebra: &Algebra<Expr>, list: &Value, f: &Exact, side: Side) -> Outcome<Vec<Exact>> {
    elements(list)?.iter().map(|x| Ok(side.act(algebra, x, f)?)).collect()
}

fn minimalideal(call: &mut Call<'_>) -> Outcome {
    let name = call.args.get(2).cloned().unwrap_or_else(|| Value::name("left"));
    let (side, basis) = (side(&name)?, call.args[0].items()?);
    let dim = basis.len().max(1).ilog2() as usize;
    if side == Side::Left && Value::list_of(Blade::all(dim))? == call.args[0] {
        // On a whole basis, most products need not be made.
        let algebra = Algebra::new(call.form(MANY)?.to_form(dim)?);
        let ideal = structure::left_ideal(&algebra, &call.args[1].numbered()?)?;
        let (blades, spinors): (Vec<Blade>, Vec<Exact>) = ideal.into_iter().unzip();
        return Value::list([Value::list_of(spinors), Value::list_of(blades), Ok(name)]);
    }
    let algebra = algebra(call)?;
    let spinors = multiples(&algebra, &call.args[0], &idempotent(&algebra, &call.args[1])?, side)?;
    let places = independent(&spinors);
    Value::list([picked(&spinors, &places), picked(basis, &places), Ok(name)])
}

/// The `k` with `x x = k f`, for an element of the left or the right ideal.
pub fn square_over(algebra: &Algebra<Expr>, x: &Exact, f: &Exact) -> Outcome<Option<Expr>> {
    if !same(&algebra.mul(x, f)?, x) && !same(&algebra.mul(f, x)?, x) {
        return Err(Mistake::new(
            "this is in neither the left nor the right ideal of the idempotent",
        ));
    }
    Ok(Span::of([f])?.coordinates(&algebra.mul(x, x)?).and_then(|mut only| only.pop()))
}

fn squaremodf(call: &mut Call<'_>) -> Outcome {
    let algebra = algebra(call)?;
    let f = idempotent(&algebra, &call.args[1])?;
    let factor = square_over(&algebra, &call.args[0].numbered()?, &f)?;
    factor
        .map(Value::from)
        .ok_or_else(|| Mistake::new("the square is no multiple of the idempotent"))
}

fn field(call: &mut Call<'_>) -> Outcome {
    let wanted = || call.args[0].is_not("the result of `minimalideal`");
    let [spinors, monomials, _] = call.args[0].items()? else { return Err(wanted()) };
    let (spinors, monomials) = (elements(spinors)?, monomials.items()?);
    if spinors.len() != monomials.len() {
        return Err(wanted());
    }
    let algebra = algebra(call)?;
    let (f, mut places) = (idempotent(&algebra, &call.args[1])?, Vec::new());
    for (place, x) in spinors.iter().enumerate() {
        places.extend(same(&algebra.product([&f, x, &f])?, x).then_some(place));
    }
    Value::list([picked(&spinors, &places), picked(monomials, &places)])
}

fn spinor_basis(call: &mut Call<'_>) -> Outcome {
    let (algebra, side) = (algebra(call)?, side(&call.args[3])?);
    let spinors = multiples(&algebra, &call.args[0], &idempotent(&algebra, &call.args[1])?, side)?;
    let places = structure::independent_over(&algebra, &spinors, &elements(&call.args[2])?, side)?;
    let monomials = picked(call.args[0].collection()?, &places);
    Value::list([picked(&spinors, &places), monomials, Ok(call.args[3].clone())])
}

pub fn leads_out() -> Mistake {
    Mistake::new("the element leads out of the span of the basis")
}

fn spinor_matrix(call: &mut Call<'_>) -> Outcome {
    let (algebra, side, x) = (algebra(call)?, side(&call.args[3])?, call.args[0].numbered()?);
    let half = |list: &Value, k: usize| match list.items()? {
        pair @ [first, _] if first.items().is_ok() => elements(&pair[k]),
        _ => elements(list),
    };
    let is_double = matches!(call.args[1].items()?, [first, _] if first.items().is_ok());
    let parts = (0..=usize::from(is_double)).map(|k| {
        let (basis, field) = (half(&call.args[1], k)?, half(&call.args[2], k)?);
        structure::matrix_over(&algebra, &x, &basis, &field, side)?.ok_or_else(leads_out)
    });
    let parts = parts.collect::<Outcome<Vec<_>>>()?;
    match parts.iter().find(|part| part.shape() != parts[0].shape()) {
        Some(other) => {
            Err(Error::ShapeMismatch { left: parts[0].shape(), right: other.shape() }.into())
        }
        None => Ok(Matrix::from_parts(&parts)?.into()),
    }
}

fn beta(call: &mut Call<'_>, turn: fn(&Algebra<Expr>, &Exact) -> Result<Exact, Error>) -> Outcome {
    let algebra = algebra(call)?;
    let (psi, phi) = (call.args[0].numbered()?, call.args[1].numbered()?);
    let f = idempotent(&algebra, &call.args[2])?;
    if !same(&algebra.mul(&psi, &f)?, &psi) || !same(&algebra.mul(&phi, &f)?, &phi) {
        return Err(Mistake::new("a spinor is not in the left ideal of the idempotent"));
    }
    let blade = structure::intertwining_blade(&algebra, &f, &turn(&algebra, &f)?)?;
    let s = blade.map(|blade| Multivector::term(blade, Expr::from(1))).unwrap_or_default();
    let product = algebra.product([&s, &turn(&algebra, &psi)?, &phi])?;
    let product = structure::without_idempotent(&algebra, &product, &f)?;
    if let Some(name) = call.args.get(3) {
        call.evaluator.assign(name.text()?, s.into(), &Scope::default())?;
    }
    Ok(product.into())
}

fn buildm(call: &mut Call<'_>) -> Outcome {
    let (algebra, a, basis) = (algebra(call)?, call.args[0].numbered()?, elements(&call.args[1])?);
    // CLIFFORD takes a truth value for whether to check the basis.
    let action = call.args[2..].iter().find(|option| !matches!(option, Value::Boolean(_)));
    let action = action.map_or(Ok(0), |name| name.choice(&["left", "right", "Lie", "auto"]))?;
    let inverse = if action == 3 { algebra.inverse(&a)? } else { Exact::zero() };
    let span = Span::of(&basis)?;
    let columns = basis.iter().map(|u| {
        let image = match action {
            0 => algebra.mul(&a, u)?,
            1 => algebra.mul(u, &a)?,
            2 => algebra.mul(&a, u)? - algebra.mul(u, &a)?,
            _ => algebra.product([&a, u, &inverse])?,
        };
        span.coordinates(&image).ok_or_else(leads_out)
    });
    let columns = columns.collect::<Outcome<Vec<_>>>()?;
    Ok(Matrix::from_fn((basis.len(), basis.len()), |i, j| Ok(columns[j][i].clone().into()))?.into())
}

fn cocycle(call: &mut Call<'_>) -> Outcome {
    let (algebra, a, b) = (algebra(call)?, call.args[0].numbered()?, call.args[1].numbered()?);
    let basis = match call.args.get(2) {
        Some(list) => elements(list)?,
        None if a.min_dim().max(b.min_dim()) > 12 => {
            return Err(crate::limits::too_many("generators", 12));
        }
        None => elements(&Value::list_of(Blade::all(a.min_dim().max(b.min_dim())))?)?,
    };
    if let Some(option) = call.args.get(3) {
        option.choice(&["clibasmon"])?;
        let fits =
            |x: &Exact| algebra.mul(x, &a).and_then(|left| Ok(same(&left, &algebra.mul(&b, x)?)));
        let kept =
            basis.into_iter().filter_map(|x| fits(&x).map(|fits| fits.then_some(x)).transpose());
        return Value::list_of(kept.collect::<Result<Vec<_>, _>>()?);
    }
    let (mut x, mut places) = (Exact::zero(), std::collections::BTreeMap::new());
    for (element, k) in basis.into_iter().zip(1..) {
        let name = Symbol::indexed("_X", [Index::Number(k)])?;
        places.insert(name, Blade::from_bits(k.into()));
        x += element * Expr::from(name);
    }
    let zeros = super::solving::zeros(&(algebra.mul(&x, &a)? - algebra.mul(&b, &x)?).into())?;
    let general = super::solving::linear(&zeros, &places)?.unwrap_or_default();
    Ok(x.substitute(|name| places.get(&name).map(|&blade| general.coefficient(blade)))?.into())
}
