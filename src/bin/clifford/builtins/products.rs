//! The products, the involutions and the changes of basis.

use clifford_core::structure::SpinorMatrix;
use clifford_core::symbolic::{Expr, IndexedForm, IndexedMultivector, Symmetry};
use clifford_core::{Algebra, Algorithm, Error, Multivector};

use super::{Builtin, Call, MANY, SETTINGS, indexed, plain};
use crate::element::{Element, Style};
use crate::limits::check_pairs;
use crate::matrix::Matrix;
use crate::scope::Scope;
use crate::session::Session;
use crate::spelling::Spelling;
use crate::value::{Outcome, Value, numbered};
use crate::{forms, print};

pub static ALL: &[Builtin] = &[
    plain("wedge", 1..=MANY, wedge),
    plain("&w", 1..=MANY, wedge),
    plain("&wm", 1..=MANY, wedge),
    indexed("cmul", 1..=MANY, cmul),
    indexed("&c", 1..=MANY, cmul),
    indexed("&cm", 1..=MANY, cmul),
    indexed("cmulNUM", 2..=3, |call| by_algorithm(call, Algorithm::Chevalley)),
    indexed("cmulRS", 2..=3, |call| by_algorithm(call, Algorithm::RotaStein)),
    plain("useproduct", 1..=1, useproduct),
    plain("CLIFFORD_ENV", 0..=0, environment),
    indexed("LC", 2..=3, |call| binary(call, IndexedForm::left_contract)),
    indexed("RC", 2..=3, |call| binary(call, IndexedForm::right_contract)),
    indexed("reversion", 1..=2, |call| unary(call, Algebra::reverse)),
    indexed("conjugation", 1..=2, |call| unary(call, Algebra::conjugate)),
    plain("gradeinv", 1..=1, |call| linear(&call.args[0], |x| Ok(x.involute()))),
    plain("reorder", 1..=1, |call| linear(&call.args[0], |x| Ok(x.clone()))),
    plain("clieval", 1..=1, |call| linear(&call.args[0], |x| Ok(x.clone()))),
    indexed("dwedge", 1..=MANY, dwedge),
    indexed("&dw", 1..=MANY, dwedge),
    plain("convert", 2..=3, convert),
    indexed("&C", 1..=MANY, clifford_monomial),
    indexed("cliexpand", 1..=2, cliexpand),
];

type Product<'a> =
    dyn FnMut(&IndexedMultivector, &IndexedMultivector) -> Outcome<IndexedMultivector> + 'a;

/// Applies a linear map to a multivector, or to those in a list or a matrix. Scalars that stay
/// scalars gain no `Id`.
fn linear(x: &Value, map: impl Fn(&IndexedMultivector) -> Outcome<IndexedMultivector>) -> Outcome {
    x.map_leaves(&|leaf| {
        let image = map(&leaf.multivector()?)?;
        Ok(match (leaf, image.to_scalar()) {
            (Value::Scalar(_), Some(scalar)) => scalar.into(),
            _ => image.into(),
        })
    })
}

type Unary = fn(&Algebra<Expr>, &Multivector<Expr>) -> Result<Multivector<Expr>, Error>;

fn apply(form: &IndexedForm, x: &Value, map: Unary) -> Outcome {
    linear(x, |x| Ok(form.apply([x], |algebra, [x]| map(&algebra, x))?))
}

fn unary(call: &mut Call<'_>, map: Unary) -> Outcome {
    apply(&call.form(1)?, &call.args[0], map)
}

fn binary(
    call: &mut Call<'_>,
    product: impl Fn(
        &IndexedForm,
        &IndexedMultivector,
        &IndexedMultivector,
    ) -> Result<IndexedMultivector, Error>,
) -> Outcome {
    let form = call.form(2)?;
    fold(&call.args[..2], &mut |a, b| check_pairs(a, b).and_then(|()| Ok(product(&form, a, b)?)))
}

/// The product from left to right of multivectors and matrices.
fn fold(factors: &[Value], product: &mut Product<'_>) -> Outcome {
    let first = match &factors[0] {
        Value::Matrix(_) => factors[0].clone(),
        other => other.multivector()?.into(),
    };
    factors[1..].iter().try_fold(first, |left, right| {
        let mut entry =
            |a: &Value, b: &Value| Ok(product(&a.multivector()?, &b.multivector()?)?.into());
        match (&left, right) {
            (Value::Matrix(a), Value::Matrix(b)) => {
                multiply_matrices(&a.to_spinor()?, &b.to_spinor()?, &mut *product)
            }
            (Value::Matrix(a), b) => Ok(a.map(|a| entry(a, b))?.into()),
            (a, Value::Matrix(b)) => Ok(b.map(|b| entry(a, b))?.into()),
            (a, b) => entry(a, b),
        }
    })
}

pub fn multiply_matrices(
    a: &SpinorMatrix<Expr>,
    b: &SpinorMatrix<Expr>,
    mut product: impl FnMut(&IndexedMultivector, &IndexedMultivector) -> Outcome<IndexedMultivector>,
) -> Outcome {
    let product =
        a.mul_with(b, |x, y| numbered(&product(&x.clone().into(), &y.clone().into())?))?;
    Ok(Matrix::from_parts(product.parts())?.into())
}

fn wedge(call: &mut Call<'_>) -> Outcome {
    fold(call.args, &mut |a, b| check_pairs(a, b).and_then(|()| Ok(a.wedge(b)?)))
}

/// The product that `useproduct` chose, for one form.
pub struct Multiplier {
    form: IndexedForm,
    /// The form as the user's own function is to get it.
    argument: Value,
    function: Option<Value>,
}

impl Multiplier {
    pub fn chosen(call: &mut Call<'_>) -> Outcome<Self> {
        let argument = call.form_value(MANY, "B")?;
        let form = forms::form(&argument, Symmetry::General)?;
        Ok(Self { form, argument, function: call.session.state.product.clone() })
    }

    pub fn multiply(
        &self,
        session: &mut Session,
        a: &IndexedMultivector,
        b: &IndexedMultivector,
    ) -> Outcome<IndexedMultivector> {
        let Some(function) = &self.function else { return Ok(self.form.mul(a, b)?) };
        let mut multiply = |a: IndexedMultivector, b: IndexedMultivector| {
            session.call(function, &[a.into(), b.into(), self.argument.clone()])?.multivector()
        };
        if let Value::Builtin(..) = function {
            return multiply(a.clone(), b.clone());
        }
        let monomial = |indices: &[_]| IndexedMultivector::monomial(indices.iter().copied());
        a.bilinear(b, |a, b| multiply(monomial(a)?, monomial(b)?))
    }
}

fn cmul(call: &mut Call<'_>) -> Outcome {
    let multiplier = Multiplier::chosen(call)?;
    fold(call.args, &mut |a, b| multiplier.multiply(call.session, a, b))
}

fn by_algorithm(call: &mut Call<'_>, algorithm: Algorithm<Expr>) -> Outcome {
    binary(call, |form, a, b| {
        form.apply([a, b], |algebra, [a, b]| algebra.with_algorithm(algorithm.clone()).mul(a, b))
    })
}

fn useproduct(call: &mut Call<'_>) -> Outcome {
    let choice = match &call.args[0] {
        name @ Value::Scalar(_) => {
            call.session.lookup(name.as_name().unwrap_or_default(), &Scope::default())?
        }
        other => other.clone(),
    };
    call.session.state.product = match &choice {
        Value::Builtin(builtin, None) if matches!(builtin.name, "cmulNUM" | "cmulRS") => {
            Some(choice)
        }
        Value::Closure(..) => Some(choice),
        _ if choice.as_name() == Some("automatic") => None,
        _ => {
            let wanted = "cmulNUM, cmulRS, automatic or a function (a, b, B) -> ...";
            let name = choice.as_name().unwrap_or_default();
            return Err(call.args[0].is_not(wanted).near(name, ["cmulNUM", "cmulRS", "automatic"]));
        }
    };
    Ok(Value::nothing())
}

fn environment(call: &mut Call<'_>) -> Outcome {
    let names = SETTINGS.iter().map(|setting| setting.name).chain(["dim_V", "B"]);
    Value::list(names.map(|name| {
        Value::equation(Value::name(name), call.session.lookup(name, &Scope::default())?)
    }))
}

fn dwedge(call: &mut Call<'_>) -> Outcome {
    let form = forms::form(&call.form_value(MANY, "F")?, Symmetry::Antisymmetric)?;
    fold(call.args, &mut |a, b| {
        Ok(form.apply([a, b], |algebra, [a, b]| algebra.dotted_wedge(a, b))?)
    })
}

fn convert(call: &mut Call<'_>) -> Outcome {
    let back = call.args[1].choice(&["wedge_to_dwedge", "dwedge_to_wedge"])? == 1;
    let form = forms::form(&call.form_value(2, "F")?, Symmetry::Antisymmetric)?;
    // CLIFFORD goes back by the same map, and its caller writes the minus in `-F`.
    let map = if back && call.args.len() == 2 {
        Algebra::dotted_to_wedge
    } else {
        Algebra::wedge_to_dotted
    };
    apply(&form, &call.args[0], map)
}

/// Has `x` print in the Clifford basis of the form at `place`.
fn in_clifford_basis(call: &mut Call<'_>, place: usize, x: &Value) -> Outcome {
    let (form, index) = (call.form(place)?, call.index.or(call.args.get(place)));
    let index = index.map(|form| print::line(Spelling::new(&call.session.state, false), form));
    let operator = index.transpose()?.map_or_else(|| "&C".into(), |index| format!("&C[{index}]"));
    let style = Style { clifford: Some((operator.into(), form)), ..Style::default() };
    x.map_leaves(&|leaf| Ok(Element::styled(leaf.multivector()?, style.clone())))
}

fn clifford_monomial(call: &mut Call<'_>) -> Outcome {
    let form = call.form(MANY)?;
    let product = fold(call.args, &mut |a, b| Ok(form.mul(a, b)?))?;
    in_clifford_basis(call, MANY, &product)
}

fn cliexpand(call: &mut Call<'_>) -> Outcome {
    in_clifford_basis(call, 1, &call.args[0])
}
