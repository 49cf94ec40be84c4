//! Rescaling the generators, a versor or the unit of length rescales the result, and no more.

use clifford_algebra::{
    Algebra, Blade, Element, Error, Form, Multivector, Real, batch, cga3, clifford_algebra, pga3,
    vga3,
};
use fastrand::Rng;

use crate::{Exact, dilate, epsilon, four, in_precision, narrow, size, sum, typed, untyped, widen};

#[track_caller]
fn assert_close(found: &Exact, expected: &Exact, tolerance: f64, what: &str) {
    let error = size(&(found - expected)) / size(expected);
    assert!(error <= tolerance, "{what} is off by {error:e}:\n{found:?}\nis not\n{expected:?}");
}

/// Coefficients that `f32` holds exactly.
fn random(rng: &mut Rng, blades: impl Iterator<Item = Blade>, most: f32) -> Exact {
    blades.map(|blade| (blade, ((rng.f32() * 2.0 - 1.0) * most).into())).collect()
}

/// Operands of moderate size, at which every function is well-conditioned.
struct Operands {
    general: Exact,
    sparse: Exact,
    bivector: Exact,
    vector: Exact,
    versor: Exact,
}

impl Operands {
    fn new(rng: &mut Rng, algebra: &Algebra<f64>) -> Self {
        let (dim, one) = (algebra.dim(), Multivector::scalar(1.0));
        let bivector = random(rng, Blade::of_grade(dim, 2), 0.25);
        let vectors = [(); 2].map(|()| random(rng, Blade::of_grade(dim, 1), 0.4));
        let plane = algebra.commutator(&vectors[0], &vectors[1]).unwrap();
        Self {
            general: random(rng, Blade::all(dim), 1.0 / (1 << dim) as f32) + &one,
            sparse: algebra.pseudoscalar() * 0.25 + &one,
            versor: plane + one,
            vector: random(rng, Blade::of_grade(dim, 1), 1.0),
            bivector,
        }
    }

    fn dilated(&self, exponents: &[i32]) -> Self {
        let Self { general, sparse, bivector, vector, versor } = self;
        let [general, sparse, bivector, vector, versor] =
            [general, sparse, bivector, vector, versor].map(|x| dilate(x, exponents, -1));
        Self { general, sparse, bivector, vector, versor }
    }
}

type Results = Vec<(&'static str, Exact)>;

fn at_run_time<T: Real>(algebra: &Algebra<T>, operands: &Operands) -> Results {
    let Operands { general, sparse, bivector, vector, versor } = operands;
    let [x, sparse, b, v, m] = [general, sparse, bivector, vector, versor].map(narrow::<T>);
    let lowest = |x| Ok(Multivector::scalar(algebra.minimal_polynomial(x)?[0]));
    let results = [
        ("product", algebra.mul(&x, &(&b + &v))),
        ("inverse", algebra.inverse(&x)),
        ("exp", algebra.exp(&x)),
        ("log", algebra.log(&x)),
        ("sqrt", algebra.sqrt(&x)),
        ("norm", algebra.norm(&m).map(Multivector::scalar)),
        ("transform", algebra.transform(&m, &v)),
        ("rotor", algebra.exp(&b)),
        ("unit versor", algebra.normalize(&m)),
        ("inverse versor", algebra.inverse(&m)),
        ("sparse inverse", algebra.inverse(&sparse)),
        ("unit", algebra.normalize(&x.even_part())),
        ("contraction", algebra.left_contract(&b, &x)),
        ("determinant", algebra.determinant(&x).map(Multivector::scalar)),
        ("minimal polynomial", lowest(&sparse)),
    ];
    let unwrap = |(name, x): (_, Result<_, Error>)| (name, widen(&x.expect(name)));
    results.map(unwrap).into()
}

/// The first results of [`at_run_time`], from the types of a module.
macro_rules! generated {
    ($module:ident, $T:ty) => {
        |operands: &Operands| -> Results {
            let x: $module::Multivector<$T> = typed(&operands.general);
            let b: $module::Bivector<$T> = typed(&operands.bivector);
            let v: $module::Vector<$T> = typed(&operands.vector);
            let m: $module::Even<$T> = typed(&operands.versor);
            let mut images = [v; 9];
            batch::transform(&m, &[v; 9], &mut images).unwrap();
            vec![
                ("product", untyped(x * (b + v))),
                ("inverse", untyped(x.inverse().unwrap())),
                ("exp", untyped(x.exp())),
                ("log", untyped(x.log().unwrap())),
                ("sqrt", untyped(x.sqrt().unwrap())),
                ("norm", Multivector::scalar(m.norm().into())),
                ("transform", untyped(m.transform(v).unwrap())),
                ("transform", untyped(images[0])),
                ("rotor", untyped(b.exp())),
                ("rotor", untyped(b.exp().rotor_log().unwrap().exp())),
                ("rotor", untyped((b + b).exp().rotor_sqrt().unwrap())),
                ("unit versor", untyped(m.normalize().unwrap())),
                ("inverse versor", untyped(m.inverse().unwrap())),
            ]
        }
    };
}

/// Compares `functions`, for generators that are `2^exponents` times as long, with `algebra`.
#[track_caller]
fn check<T: Real>(
    rng: &mut Rng,
    algebra: &Algebra<f64>,
    exponents: &[i32],
    functions: impl Fn(&Operands) -> Results,
) {
    let operands = Operands::new(rng, algebra);
    let expected = at_run_time(algebra, &operands);
    for (name, found) in functions(&operands.dilated(exponents)) {
        let expected = &expected.iter().find(|result| result.0 == name).unwrap().1;
        let what = format!("{name} at {exponents:?} in {:?}", algebra.form());
        assert_close(&dilate(&found, exponents, 1), expected, 300.0 * epsilon::<T>(), &what);
    }
}

fn generators_of_any_length<T: Real>(reach: i32) {
    let mut rng = Rng::with_seed(1);
    let mut entry = |i, j| if i == j { 1.0 } else { f64::from(rng.i8(-2..=2)) / 4.0 };
    let algebras = [
        Algebra::signature(4, 0, 0).unwrap(),
        Algebra::signature(3, 0, 1).unwrap(),
        Algebra::signature(1, 1, 2).unwrap(),
        Algebra::signature(4, 2, 0).unwrap(),
        cga3::Vector::runtime_algebra(),
        Algebra::new(Form::from_fn(3, &mut entry).unwrap()),
        Algebra::new(Form::from_fn(5, &mut entry).unwrap()),
    ];
    for algebra in algebras {
        for round in 0..6 {
            let most = (reach / algebra.dim() as i32) >> (round / 3 * 2);
            let range = [most / 2..=most, -most..=-most / 2, -most..=most][round % 3].clone();
            let exponents = Vec::from_iter((0..algebra.dim()).map(|_| rng.i32(range.clone())));
            let length = |i: usize| 2f64.powi(exponents[i]);
            let entry = |i, j| algebra.form().get(i, j).unwrap() * length(i) * length(j);
            let rescaled = Algebra::new(Form::from_fn(algebra.dim(), entry).unwrap());
            let rescaled = in_precision::<T>(&rescaled);
            check::<T>(&mut rng, &algebra, &exponents, |x| at_run_time(&rescaled, x));
        }
    }
}

#[test]
fn generators_of_any_length_in_single_precision() {
    generators_of_any_length::<f32>(90);
}

#[test]
fn generators_of_any_length_in_double_precision() {
    generators_of_any_length::<f64>(900);
}

#[test]
fn generated_types_with_generators_of_any_length() {
    clifford_algebra!(
        uneven,
        B = [[1048576, 0, 0, 0], [0, 1 / 4096, 0, 0], [0, 0, 65536, 0], [0, 0, 0, 1 / 256]]
    );
    clifford_algebra!(
        vast,
        B = [[1152921504606846976, 0, 0], [0, 1152921504606846976, 0], [0, 0, 1099511627776]]
    );
    let (mut rng, plain) = (Rng::with_seed(2), four::Vector::runtime_algebra());
    for _ in 0..4 {
        check::<f32>(&mut rng, &plain, &[10, -6, 8, -4], generated!(uneven, f32));
        let plain = vga3::Vector::runtime_algebra();
        check::<f32>(&mut rng, &plain, &[30, 30, 20], generated!(vast, f32));
    }
}

#[test]
fn any_unit_of_length() {
    let mut rng = Rng::with_seed(3);
    let (flat, round) = (pga3::Vector::runtime_algebra(), cga3::Vector::runtime_algebra());
    for k in [-90, -40, -9, 9, 40, 90] {
        check::<f32>(&mut rng, &flat, &[k, 0, 0, 0], generated!(pga3, f32));
        check::<f64>(&mut rng, &flat, &[10 * k, 0, 0, 0], generated!(pga3, f64));
        check::<f32>(&mut rng, &round, &[0, 0, 0, k / 2, -k / 2], generated!(cga3, f32));
    }
}

#[test]
fn versors_and_operands_of_any_size() {
    let (mut rng, algebra) = (Rng::with_seed(4), pga3::Vector::runtime_algebra());
    let single = in_precision::<f32>(&algebra);
    let Operands { versor, vector, .. } = Operands::new(&mut rng, &algebra);
    let (image, norm) = (algebra.transform(&versor, &vector).unwrap(), algebra.norm(&versor));
    let (unit, inverse) = (algebra.normalize(&versor).unwrap(), algebra.inverse(&versor).unwrap());
    let norm = Multivector::scalar(norm.unwrap());
    let scales = || (-115..=125).step_by(15).map(|k| 2f64.powi(k));
    for scale in scales() {
        let close = |found: Exact, expected: Exact, name: &str| {
            assert_close(&found, &expected, 1e-6, &format!("{name} at {scale:e}"));
        };
        let m: pga3::Even<f32> = typed(&(&versor * scale));
        for found in [m.norm(), single.norm(&m.to_runtime()).unwrap()] {
            close(Multivector::scalar(found.into()), &norm * scale, "norm");
        }
        close(untyped(m.normalize().unwrap()), unit.clone(), "normalize");
        close(untyped(m.inverse().unwrap()), &inverse / scale, "inverse");
        let column = m.versor_matrix().unwrap().map(|row| row[1]);
        let first = algebra.transform(&versor, &algebra.generator(1).unwrap()).unwrap();
        close(untyped(pga3::Vector::from(column)), first, "matrix");
        for length in scales() {
            let v: pga3::Vector<f32> = typed(&(&vector * length));
            let mut images = [v];
            batch::transform(&m, &[v], &mut images).unwrap();
            let at_run_time = widen(&single.transform(&m.to_runtime(), &v.to_runtime()).unwrap());
            for found in [untyped(m.transform(v).unwrap()), untyped(images[0]), at_run_time] {
                close(found, &image * length, "transform");
            }
        }
    }
}

#[test]
fn mirrors_far_from_unit_norm() {
    let along = |x: f32| vga3::Vector::new(x, 0.0, 0.0);
    for (mirror, x) in [(1e-12, 1e-22), (1e15, 1e10)] {
        let image: [f32; 3] = along(mirror).transform(along(x)).unwrap().into();
        assert!((image[0] / x + 1.0).abs() < 3e-7 && image[1..] == [0.0; 2], "{image:?}");
    }
}

#[test]
fn small_coefficients_of_long_generators_count() {
    let algebra = Algebra::<f32>::new(Form::diagonal(&[1e4; 4]).unwrap());
    let close = |found: Result<Multivector<f32>, Error>, expected: &[(&str, f64)]| {
        let found = widen(&found.unwrap());
        let sizes = |x: &Exact| dilate(x, &[7; 4], 1);
        assert_close(&sizes(&found), &sizes(&sum(expected)), 1e-6, "the result");
    };
    let inverse = algebra.inverse(&narrow(&sum(&[("Id", 2.0), ("e1234", 1e-8)])));
    close(inverse, &[("Id", 2.0 / 3.0), ("e1234", -1e-8 / 3.0)]);
    close(algebra.normalize(&narrow(&sum(&[("e12", 1e-4), ("e34", 2e-4)]))), &[("e34", 1e-4)]);

    let algebra = Algebra::<f64>::new(Form::diagonal(&[1e4; 8]).unwrap());
    let idempotent = algebra.pseudoscalar() * 1e-16 + Multivector::scalar(1.0);
    assert_eq!(algebra.inverse(&idempotent), Err(Error::NotInvertible));
}

#[test]
fn a_unit_plane_of_very_long_generators() {
    clifford_algebra!(long, B = [[1e30, 0], [0, 1e30]]);
    let (plane, algebra) = (long::Bivector::new(1e-30f32), long::Bivector::runtime_algebra());
    let runtime = plane.to_runtime();
    for square in
        [plane.scalar_product(plane), algebra.mul(&runtime, &runtime).unwrap().scalar_part()]
    {
        assert!((square + 1.0).abs() < 1e-6, "{square}");
    }
    for rotor in [plane.exp().to_runtime(), algebra.exp(&runtime).unwrap()] {
        assert!((rotor.scalar_part() - 1f32.cos()).abs() < 1e-6, "{rotor}");
    }
}

#[test]
fn each_null_generator_has_its_own_scale_in_a_split() {
    let algebra = Algebra::<f64>::signature(1, 0, 3).unwrap();
    let b = sum(&[("e12", 1.0), ("e13", 1.0), ("e24", 1.0), ("e34", 2.0)]);
    for exponents in [[0; 4], [0, 0, 50, 0], [0, -200, 50, 0], [0, 70, -70, 300]] {
        let parts = algebra.split(&dilate(&b, &exponents, 1)).unwrap();
        let parts = Vec::from_iter(parts.iter().map(|part| dilate(part, &exponents, -1)));
        assert_eq!(parts.len(), 2, "{exponents:?}");
        assert_close(&parts.iter().sum(), &b, 1e-15, "the sum");
        assert!(parts.iter().all(|part| size(&(part ^ part)) < 1e-14), "{parts:?}");
        assert!(size(&algebra.commutator(&parts[0], &parts[1]).unwrap()) < 1e-14, "{parts:?}");
    }
}

#[test]
fn the_functions_of_nine_generators_fit_the_stated_stack() {
    clifford_algebra!(nine, signature = (8, 0, 1));
    let run = || {
        let mut rng = Rng::with_seed(5);
        let x = nine::Multivector::from_fn(|_| (rng.f64() - 0.5) / 16.0);
        assert_close(&untyped(x.exp().log().unwrap()), &untyped(x), 1e-12, "the logarithm");
    };
    std::thread::Builder::new().stack_size(1 << 20).spawn(run).unwrap().join().unwrap();
}

#[test]
fn a_tiny_translation_leaves_no_terms_of_the_opposite_kind() {
    let exact = cga3::Vector::<f64>::runtime_algebra();
    let (mut rng, single) = (Rng::with_seed(5), in_precision::<f32>(&exact));
    for (tiny, absent) in [(0b01000, 0b10000), (0b10000, 0b01000)] {
        let term = |blade: Blade| match blade.bits() & 0b11000 {
            held if held == absent => None,
            held => Some((blade, (0.5 + rng.f64()) * if held == tiny { 1e-18 } else { 0.1 })),
        };
        let x = Multivector::from_iter(Blade::all(5).filter_map(term)) + Multivector::scalar(2.0);
        let inverse = single.inverse(&narrow(&x)).unwrap();
        let one = Multivector::scalar(1.0);
        assert_close(&exact.mul(&x, &widen(&inverse)).unwrap(), &one, 1e-5, "the inverse");
        assert_close(&widen(&single.mul(&narrow(&x), &inverse).unwrap()), &one, 1e-5, "a product");
    }
}
