//! The products, the involutions and the changes of basis.

use clifford_core::structure::SpinorMatrix;
use clifford_core::symbolic::{Expr, Index, IndexedForm, IndexedMultivector, Symmetry};
use clifford_core::{Algebra, Algorithm, Error, Multivector};

use crate::evaluation::{Call, Constant, Evaluator, MANY, Section, Topic, indexed, plain};
use crate::limits::check_pairs;
use crate::output::line;
use crate::values::Matrix;
use crate::values::forms;
use crate::values::{Element, Group, Items, Style};
use crate::values::{Outcome, Value, numbered};

pub static SECTION: Section = Section { title: "Products", topics: &[
Topic::new(&[indexed("cmul", 1..=MANY, cmul), indexed("climul", 1..=MANY, cmul), indexed("cmulgen", 2..=3, |call| binary(call, IndexedForm::mul)), indexed("&c", 1..=MANY, cmul)],
"cmul(a, b, ...)    a &c b    cmul[K](a, b, ...)
            The Clifford product of the form B, or K. A form with no value is fully symbolic.
            > cmul(e1, e2), e1 &c e1;
            B[1,2]*Id + e1we2, B[1,1]*Id"),
Topic::new(&[indexed("cmulQ", 1..=MANY, cmul_q), indexed("&cQ", 1..=MANY, cmul_q), indexed("&cQm", 1..=MANY, cmul_q), indexed("LCQ", 2..=3, |call| binary(call, |form, a, b| diagonal(form.clone()).left_contract(a, b))), indexed("RCQ", 2..=3, |call| binary(call, |form, a, b| diagonal(form.clone()).right_contract(a, b)))],
"cmulQ(a, b, ...)    a &cQ b    M &cQm N    LCQ(a, b)    RCQ(a, b)
            The Clifford product and the contractions of only the diagonal of B, or K.
            > (e1 + e2) &cQ e2, LCQ(e2, e12, K);
            B[2,2]*Id + e1we2, -K[2,2]*e1"),
Topic::new(&[indexed("ccommutator", 2..=3, |call| binary(call, |form, a, b| Ok(form.mul(a, b)? - form.mul(b, a)?)))],
"ccommutator(a, b)    ccommutator(a, b, K)
            a &c b - b &c a. The name commutator belongs to the octonions.
            > B := diag(1, 1): ccommutator(e1, e2);
            2*e1we2"),
Topic::new(&[plain("wedge", 1..=MANY, wedge), plain("&w", 1..=MANY, wedge), plain("&wm", 1..=MANY, wedge)],
"wedge(a, b, ...)    a &w b    M &wm N
            The wedge product, of multivectors or of matrices. An index may be a letter.
            > wedge(e2, e1), e3 &w ei;
            -e1we2, e3wei"),
Topic::new(&[indexed("LC", 2..=3, |call| binary(call, IndexedForm::left_contract)), indexed("LCbig", 2..=3, |call| binary(call, IndexedForm::left_contract)), indexed("RCbig", 2..=3, |call| binary(call, IndexedForm::right_contract)), indexed("RC", 2..=3, |call| binary(call, IndexedForm::right_contract))],
"LC(a, b)    LC(a, b, K)    RC(a, b)    RC(a, b, K)
            The left contraction of a onto b, and the right contraction of a by b.
            > LC(e1, e2we3), RC(e2we3, e1, K);
            -B[1,3]*e2 + B[1,2]*e3, K[3,1]*e2 - K[2,1]*e3"),
Topic::new(&[indexed("cmulNUM", 2..=3, |call| by_algorithm(call, Algorithm::Chevalley)), indexed("cmulRS", 2..=3, |call| by_algorithm(call, Algorithm::RotaStein))],
"cmulNUM(a, b, B)    cmulRS(a, b, B)
            The Clifford product by Chevalley's recursion, and by Rota and Stein's cliffordisation.
            > cmulNUM(e2, e1, K), cmulRS(e2, e1, K);
            K[2,1]*Id - e1we2, K[2,1]*Id - e1we2"),
Topic::new(&[plain("useproduct", 1..=1, useproduct)],
"useproduct(cmulNUM)    useproduct(cmulRS)    useproduct(automatic)    useproduct(f)
            Chooses what cmul, &c and &cm compute. Your own f(a, b, B) gets two monomials and the form.
            > useproduct((a, b, K) -> wedge(b, a)): cmul(2*e1, e2);
            -2*e1we2").constants(&[Constant::preset("_default_Clifford_product", |state| Ok(state.product.clone().unwrap_or_else(|| Value::name("automatic")))).because("is set by `useproduct`")]),
Topic::new(&[plain("CLIFFORD_ENV", 0..=0, environment)],
"CLIFFORD_ENV()
            The product and the Fano triples in use, the number dim_V of generators for random elements, and the form B.
            > useproduct(cmulRS): CLIFFORD_ENV()[1];
            _default_Clifford_product = cmulRS").words("B dim_V"),
Topic::new(&[indexed("dwedge", 1..=MANY, dwedge), indexed("&dw", 1..=MANY, dwedge)],
"dwedge(a, b, ...)    a &dw b    dwedge[K](a, b, ...)
            The dotted wedge of F, or K. A name counts as antisymmetric; a matrix gives its antisymmetric part.
            > e2 &dw e1;
            -F[1,2]*Id - e1we2"),
Topic::new(&[plain("reorder", 1..=1, |call| linear(&call.args[0], |x| Ok(x.clone())))],
"reorder(a)
            Sorts the indices of each monomial. Sums and multiples print as they were typed.
            > x*e2we1, reorder(x*e2we1);
            x*e2we1, -x*e1we2"),
Topic::new(&[indexed("reversion", 1..=2, |call| unary(call, Algebra::reverse)), indexed("clirev", 1..=2, |call| unary(call, Algebra::reverse)), indexed("conjugation", 1..=2, |call| unary(call, Algebra::conjugate)), plain("gradeinv", 1..=1, |call| linear(&call.args[0], |x| Ok(x.involute())))],
"reversion(a)    reversion(a, K)    conjugation(a)    conjugation(a, K)    gradeinv(a)
            The reversion, which depends on the form, the grade involution, and the two together.
            > reversion(e1we2, matrix([[1, 2], [5, 3]]));
            3*Id - e1we2
            > gradeinv(e1 + e1we2), conjugation(e1 + e1we2, diag(1, 1));
            -e1 + e1we2, -e1 - e1we2"),
Topic::new(&[plain("convert", 2..=3, convert)],
"convert(a, wedge_to_dwedge, F)    convert(a, dwedge_to_wedge, -F)
            To the dotted basis and back. F and -F may be left out. Other kinds are list, mlist, set, listlist, string and dfmatrix.
            > convert(e1we2, wedge_to_dwedge, F); convert(%, dwedge_to_wedge, -F);
            F[1,2]*Id + e1we2
            e1we2").words("wedge_to_dwedge dwedge_to_wedge"),
Topic::new(&[indexed("&C", 1..=MANY, clifford_monomial), indexed("cliexpand", 1..=2, cliexpand), plain("clieval", 1..=1, |call| linear(&call.args[0], |x| Ok(x.clone())))],
"a &C b    &C(a, b, ...)    cliexpand(a)    cliexpand(a, K)    clieval(a)
            &C and cliexpand write a value in the Clifford basis, and clieval in the Grassmann basis.
            > cliexpand(e1we2), clieval(e1 &C e2);
            -B[1,2]*Id + &C(e1,e2), B[1,2]*Id + e1we2").words("cliprod"),
Topic::new(&[indexed("clibasis", 1..=2, clifford_basis), indexed("dottedcbasis", 1..=2, dotted_basis)],
"clibasis(n)    clibasis[K](n, grade)    dottedcbasis(n)    dottedcbasis[K](n, even)
            Like cbasis, with the Clifford product of B or the dotted wedge of F in place of the wedge.
            > clibasis(2), dottedcbasis(2, 2);
            [Id, e1, e2, &C(e1,e2)], [F[1,2]*Id + e1we2]"),
Topic::new(&[plain("rmulm", 3..=4, |call| with_product(call, &call.args[..2], &call.args[2], &call.args[3..])), plain("&qm", 1..=MANY, |call| with_product(call, call.args, &Value::name("qmul"), &[])), plain("&om", 1..=MANY, |call| with_product(call, call.args, &Value::name("omul"), &[]))],
"rmulm(M, N, product)    rmulm(M, N, product, K)    M &qm N    M &om N
            The matrix product with any product between entries, and with that of quaternions and of octonions.
            > rmulm(matrix([[e1, e2]]), matrix([[e3], [e2]]), cmul, diag(1, 5, 1)), diag(e1) &om diag(e2);
            matrix([[5*Id + e1we3]]), matrix([[e4]])"),
Topic::new(&[indexed("&cm", 1..=MANY, cmul), plain("evalm", 1..=1, super::language::unchanged)],
"M &cm N    evalm(M)
            The matrix product, with cmul between entries. Matrices are always evaluated, so evalm does nothing.
            > B := diag(1, 1): evalm(matrix([[e1, e2]]) &cm matrix([[e1], [e1]]));
            matrix([[Id - e1we2]])"),
] };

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
        Ok(Self { form, argument, function: call.evaluator.state.product.clone() })
    }

    pub fn multiply(
        &self,
        evaluator: &mut Evaluator,
        a: &IndexedMultivector,
        b: &IndexedMultivector,
    ) -> Outcome<IndexedMultivector> {
        let Some(function) = &self.function else { return Ok(self.form.mul(a, b)?) };
        let is_builtin = evaluator.builtin(function).is_some();
        let mut multiply = |a: IndexedMultivector, b: IndexedMultivector| {
            evaluator.call(function, &[a.into(), b.into(), self.argument.clone()])?.multivector()
        };
        if is_builtin {
            return multiply(a.clone(), b.clone());
        }
        let monomial = |indices: &[_]| IndexedMultivector::monomial(indices.iter().copied());
        a.bilinear(b, |a, b| multiply(monomial(a)?, monomial(b)?))
    }
}

fn cmul(call: &mut Call<'_>) -> Outcome {
    let multiplier = Multiplier::chosen(call)?;
    let product = fold(call.args, &mut |a, b| multiplier.multiply(call.evaluator, a, b))?;
    super::floats::check_cancellation(call.evaluator, call.args, &product)?;
    Ok(product)
}

/// An entry with a letter for an index may be on the diagonal, and so it stays.
pub fn diagonal(form: IndexedForm) -> IndexedForm {
    IndexedForm::from_fn(move |i, j| match (i, j) {
        (Index::Number(a), Index::Number(b)) if a != b => Ok(0.into()),
        _ => form.entry(i, j),
    })
}

fn cmul_q(call: &mut Call<'_>) -> Outcome {
    let form = diagonal(call.form(MANY)?);
    fold(call.args, &mut |a, b| Ok(form.mul(a, b)?))
}

fn with_product(
    call: &mut Call<'_>,
    factors: &[Value],
    product: &Value,
    form: &[Value],
) -> Outcome {
    let product = match form.first() {
        Some(form) => {
            let index = Items::flat([Ok(form.clone())])?;
            call.evaluator.with_form(product, index).unwrap_or_else(|_| Ok(product.clone()))?
        }
        None => product.clone(),
    };
    fold(factors, &mut |a, b| {
        call.evaluator.call(&product, &[a.clone().into(), b.clone().into()])?.multivector()
    })
}

fn clifford_basis(call: &mut Call<'_>) -> Outcome {
    let basis = call.evaluator.call(&Value::name("cbasis"), call.args)?;
    let basis = apply(&call.form(MANY)?, &basis, Algebra::clifford_to_wedge)?;
    in_clifford_basis(call, MANY, &basis)
}

fn dotted_basis(call: &mut Call<'_>) -> Outcome {
    let basis = call.evaluator.call(&Value::name("cbasis"), call.args)?;
    let form = forms::form(&call.form_value(MANY, "F")?, Symmetry::Antisymmetric)?;
    apply(&form, &basis, Algebra::wedge_to_dotted)
}

fn by_algorithm(call: &mut Call<'_>, algorithm: Algorithm<Expr>) -> Outcome {
    binary(call, |form, a, b| {
        form.apply([a, b], |algebra, [a, b]| algebra.with_algorithm(algorithm.clone()).mul(a, b))
    })
}

fn useproduct(call: &mut Call<'_>) -> Outcome {
    let choice = match &call.args[0] {
        name @ Value::Scalar(_) => call.evaluator.global(name.as_name().unwrap_or_default())?,
        other => other.clone(),
    };
    call.evaluator.state.product = match &choice {
        _ if matches!(choice.as_name(), Some("cmulNUM" | "cmulRS")) => Some(choice),
        Value::Closure(..) => Some(choice),
        _ if matches!(choice.as_name(), Some("automatic" | "cmulgen")) => None,
        _ => {
            let wanted = "cmulNUM, cmulRS, automatic or a function (a, b, B) -> ...";
            let name = choice.as_name().unwrap_or_default();
            return Err(call.args[0].is_not(wanted).near(name, ["cmulNUM", "cmulRS", "automatic"]));
        }
    };
    Ok(Value::nothing())
}

fn environment(call: &mut Call<'_>) -> Outcome {
    let names = ["_default_Clifford_product", "_default_Fano_triples", "dim_V", "B"];
    Value::list(
        names
            .into_iter()
            .map(|name| Value::equation(Value::name(name), call.evaluator.global(name)?)),
    )
}

fn dwedge(call: &mut Call<'_>) -> Outcome {
    let form = forms::form(&call.form_value(MANY, "F")?, Symmetry::Antisymmetric)?;
    fold(call.args, &mut |a, b| {
        Ok(form.apply([a, b], |algebra, [a, b]| algebra.dotted_wedge(a, b))?)
    })
}

fn convert(call: &mut Call<'_>) -> Outcome {
    const KINDS: [&str; 10] = [
        "wedge_to_dwedge",
        "dwedge_to_wedge",
        "list",
        "mlist",
        "set",
        "listlist",
        "string",
        "str_to_int",
        "horner",
        "dfmatrix",
    ];
    let (x, kind) = (&call.args[0], KINDS[call.args[1].choice(&KINDS)?]);
    match kind {
        "list" | "mlist" => return Value::list_of(x.members()?),
        "set" => return Value::group(Group::Set, x.members()?.into_iter().map(Ok)),
        "listlist" => {
            return Value::list(x.matrix()?.rows().map(|row| Value::list_of(row.to_vec())));
        }
        "string" => {
            return x.text().map_or_else(
                |_| Value::string(&line(call.evaluator.spelling(), x)?),
                Value::string,
            );
        }
        "str_to_int" => {
            return x.text()?.parse::<i64>().map(Value::from).map_err(|_| x.is_not("digits"));
        }
        "dfmatrix" => return call.evaluator.call(&Value::name("cdfmatrix"), &call.args[..1]),
        "horner" => return Ok(x.clone()),
        _ => {}
    }
    let back = kind == "dwedge_to_wedge";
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
    let index = index.map(|form| line(call.evaluator.spelling(), form));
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
