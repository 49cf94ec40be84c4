use clifford_core::dense::{self, Product};
use clifford_core::products::Dense;
use clifford_core::{Algebra, Blade, Error, Field, Form, Multivector};
use fastrand::Rng;
use num_complex::Complex64;
use num_dual::Dual64;
use num_rational::{BigRational, Rational64};
use num_traits::{FromPrimitive, ToPrimitive};
use serde_json::Value;

use crate::{Heap, common, convert, error, map, random, sum, uniform};

fn coefficients<T: Field>(dim: usize, a: &Multivector<T>) -> Dense<Vec<T>> {
    Dense((0..1 << dim).map(|bits| a.coefficient(Blade::from_bits(bits))).collect())
}

/// Both ways to the inverse: that of the run-time algebra, and that of generated types.
fn inverses<T: Field>(form: &Form<T>, a: &Multivector<T>) -> [Option<Vec<T>>; 2] {
    let sparse = Algebra::new(form.clone()).inverse(a);
    assert!(matches!(sparse, Ok(_) | Err(Error::NotInvertible)));
    let dense = dense::inverse(&Heap(form.clone()), &coefficients(form.dim(), a));
    [sparse.ok().map(|x| coefficients(form.dim(), &x).0), dense.map(|x| x.0)]
}

fn assert_close(form: &Form<f64>, a: &Multivector<f64>, expected: Option<Multivector<f64>>) {
    for found in inverses(form, a) {
        assert_eq!(found.is_some(), expected.is_some(), "{a} in {form:?}");
        if let (Some(found), Some(expected)) = (found, &expected) {
            let error = error(&found, &coefficients(form.dim(), expected).0);
            assert!(error < 1e-12, "{a} is off by {error:e}");
        }
    }
}

#[test]
fn inverses_match_the_reference() {
    let cases: Vec<Value> = serde_json::from_str(include_str!("../data/products.json")).unwrap();
    let cases: Vec<&Value> = cases.iter().filter(|case| case.get("inverse_a").is_some()).collect();
    assert!(cases.len() >= 15);
    for case in cases {
        let (algebra, a) = (common::algebra(case), common::multivector(&case["a"]));
        let expected =
            case["inverse_a"].is_object().then(|| common::multivector(&case["inverse_a"]));
        if algebra.dim() < 6 {
            assert_eq!(algebra.inverse(&a).ok(), expected);
        }
        let float = |x: &BigRational| x.to_f64().unwrap();
        assert_close(
            &convert(algebra.form(), float),
            &a.map(float),
            expected.map(|x| x.map(float)),
        );
    }
}

#[test]
fn known_inverses_are_exact_and_scale_free() {
    let pga = || Form::signature(3, 0, 1).unwrap();
    let six = sum([("Id", 15), ("e1", -4), ("e23", -5), ("e123", 3), ("e456", -4), ("e23456", 3)]);
    let cases = [
        (
            Form::signature(6, 0, 0).unwrap(),
            sum([("Id", 3), ("e1", 1), ("e23", 1), ("e456", 1)]),
            Some((six, 50)),
        ),
        (
            Form::from_rows([[1, 2], [5, 3]]).unwrap(),
            sum([("e12", 1)]),
            Some((sum([("e12", 1), ("Id", -3)]), 7)),
        ),
        (pga(), sum([("Id", 5), ("e4", 1)]), Some((sum([("Id", 5), ("e4", -1)]), 25))),
        (pga(), sum([("e1", 3), ("e2", 4)]), Some((sum([("e1", 3), ("e2", 4)]), 25))),
        (pga(), sum([("Id", 7)]), Some((sum([("Id", 1)]), 7))),
        (pga(), sum([("e4", 1)]), None),
        (pga(), sum([("e1234", 1)]), None),
        (pga(), sum([("Id", 1), ("e2", 1)]), None),
        (pga(), sum([("Id", 13), ("e1", 3), ("e2", 4), ("e3", 12)]), None),
        (pga(), sum([]), None),
        // A null vector of a regular form, and a vector in the radical of a singular one.
        (Form::from_rows([[3, 5], [5, 7]]).unwrap(), sum([("e1", 7), ("e2", -3)]), None),
        (Form::from_rows([[9, 21], [21, 49]]).unwrap(), sum([("e1", 7), ("e2", -3)]), None),
    ];
    for (form, a, expected) in cases {
        let exact = |&x: &i64| Rational64::from(x);
        let quotient = expected.as_ref().map(|(x, divisor)| x.map(exact) / exact(divisor));
        let quotient = quotient.map(|x| coefficients(form.dim(), &x).0);
        assert_eq!(inverses(&convert(&form, exact), &a.map(exact)), [quotient.clone(), quotient]);
        for scale in [1.0, 0.1, 1e-20, 1e-300, 1e300] {
            let expected = expected
                .as_ref()
                .map(|(x, divisor)| x.map(|&x| x as f64 / *divisor as f64 / scale));
            assert_close(&convert(&form, |&x| x as f64), &a.map(|&x| x as f64 * scale), expected);
        }
    }
}

/// How far `a x` is from 1.
fn residual(space: &Heap<f64>, a: &Dense<Vec<f64>>, x: &Dense<Vec<f64>>) -> f64 {
    let mut one = vec![0.0; a.0.len()];
    one[0] = 1.0;
    error(&dense::product(space, Product::Clifford, a, x).0, &one)
}

#[test]
fn dense_elements_of_every_kind_of_algebra_invert() {
    let mut rng = Rng::with_seed(1);
    let small = (0..=7).flat_map(|n| (0..=n).map(move |p| (p, n - p, 0)));
    let signatures = small.chain([(3, 6, 0), (3, 0, 3), (0, 0, 5), (8, 4, 0)]);
    let mut forms: Vec<Form<f64>> =
        signatures.map(|(p, q, r)| Form::signature(p, q, r).unwrap()).collect();
    forms.extend((2..=9).map(|dim| Form::from_fn(dim, |_, _| uniform(&mut rng)).unwrap()));
    forms.push(Form::diagonal(&[1.0, 1e-9, -1e-30, 1e-200, 2.0]).unwrap());
    forms.push(Form::diagonal(&[1e-100; 6]).unwrap());
    for form in forms {
        let a = random(&mut rng, form.dim());
        let narrow = dense::inverse(&Heap(convert(&form, |&x| x as f32)), &map(&a, |&x| x as f32));
        let space = Heap(form);
        let x = dense::inverse(&space, &a).unwrap();
        let size = x.0.iter().fold(1.0, |max, x| x.abs().max(max));
        assert!(residual(&space, &a, &x) < 1e-12 * size, "{:?}", space.0);
        assert!(error(&map(&narrow.unwrap(), |&x| x.into()).0, &x.0) < 1e-2, "{:?}", space.0);
    }
}

#[test]
fn a_dense_zero_divisor_has_no_inverse() {
    let mut rng = Rng::with_seed(2);
    for dim in 2..=9 {
        let form =
            Form::from_fn(dim, |i, j| if i + j == 0 { 1.0 } else { uniform(&mut rng) }).unwrap();
        for space in [Heap(form), Heap(Form::signature(dim - 1, 1, 0).unwrap())] {
            let idempotent = coefficients(dim, &sum([("Id", 0.5), ("e1", 0.5)]));
            let left =
                dense::product(&space, Product::Clifford, &random(&mut rng, dim), &idempotent);
            let a = dense::product(&space, Product::Clifford, &left, &random(&mut rng, dim));
            assert!(dense::inverse(&space, &a).is_none(), "{:?}", space.0);
        }
    }
}

#[test]
fn the_condition_number_decides() {
    let line = Form::signature(1, 0, 0).unwrap();
    let near = |gap: f64| sum([("Id", 1.0), ("e1", 1.0 - gap)]);
    assert!(inverses(&line, &near(1e-14)).iter().all(Option::is_some));
    assert!(inverses(&line, &near(1e-15)).iter().all(Option::is_none));
    // Null parts do not count, however large.
    let translator = |x: f64| sum([("Id", 1.0), ("e14", x)]);
    assert_close(&Form::signature(3, 0, 1).unwrap(), &translator(1e30), Some(translator(-1e30)));
    for bad in [f64::NAN, f64::INFINITY] {
        assert_close(&Form::signature(3, 0, 1).unwrap(), &translator(bad), None);
        assert_close(&line, &near(bad), None);
        assert_close(
            &Form::from_rows([[1.0, bad], [2.0, 1.0]]).unwrap(),
            &sum([("e1", 1.0), ("e2", 1.0)]),
            None,
        );
    }
}

#[test]
fn complex_and_dual_numbers_invert() {
    let mut rng = Rng::with_seed(3);
    for dim in [1, 2, 4, 6] {
        let mut complex = || Complex64::new(uniform(&mut rng), uniform(&mut rng));
        let algebra = Algebra::new(Form::from_fn(dim, |_, _| complex()).unwrap());
        let a = algebra.from_fn(|_| complex() * 1e200).unwrap();
        let excess = algebra.div(&a, &a).unwrap() - Multivector::scalar(1.0.into());
        assert!(excess.terms().all(|(_, x)| x.l1_norm() < 1e-11), "{excess}");

        // The derivative of the inverse is `-x a' x`.
        let real = Algebra::signature(dim - 1, 0, 1).unwrap();
        let [a, rate] = [(); 2].map(|()| real.from_fn(|_| uniform(&mut rng)).unwrap());
        let x = real.inverse(&a).unwrap();
        let expected = coefficients(dim, &-real.product([&x, &rate, &x]).unwrap());
        let moving = a.map(|&x| Dual64::new(x, 0.0)) + rate.map(|&x| Dual64::new(0.0, x));
        for found in inverses(&convert(real.form(), |&x| Dual64::from(x)), &moving) {
            assert!(error(&map(&Dense(found.unwrap()), |x| x.eps).0, &expected.0) < 1e-10);
        }
    }
    let i = Complex64::i();
    let plane = Form::signature(2, 0, 0).unwrap();
    assert_eq!(inverses(&plane, &sum([("e1", i * i * 0.3), ("e2", i * 0.3)])), [None, None]);
    let plane = Form::signature(2, 0, 0).unwrap();
    let turning = sum([("Id", Dual64::new(2.0, 0.0)), ("e12", Dual64::new(0.0, 1.0))]);
    assert!(inverses(&plane, &turning).into_iter().all(|x| x.unwrap()[3].eps == -0.25));
    assert_eq!(inverses(&plane, &sum([("e1", Dual64::new(0.0, 1.0))])), [None, None]);
}

#[test]
fn sparse_elements_invert_among_sixty_four_generators() {
    let wide =
        |first: u32, count: usize| Blade::from_bits(Blade::pseudoscalar(count).bits() << first);
    let few = [(wide(0, 0), 3), (wide(0, 21), 1), (wide(10, 30), 1), (wide(45, 19), 2)];
    let vector = (0..64).map(|i| (wide(i, 1), i64::from(i) + 1));
    for a in [few.into_iter().collect::<Multivector<i64>>(), vector.collect()] {
        let exact = Algebra::signature(40, 24, 0).unwrap();
        let rational = a.map(|&x| BigRational::from_i64(x).unwrap());
        let x = exact.inverse(&rational).unwrap();
        assert_eq!(exact.mul(&x, &rational).unwrap().to_string(), "1");
        let float = Algebra::signature(40, 24, 0).unwrap().inverse(&a.map(|&x| x as f64)).unwrap();
        let difference = float - x.map(|x| x.to_f64().unwrap());
        assert!(difference.terms().all(|(_, x)| x.abs() < 1e-15));
    }
    let algebra = Algebra::signature(64, 0, 0).unwrap();
    let idempotent = Multivector::scalar(0.5) + Multivector::term(wide(0, 64), 0.5);
    assert_eq!(algebra.inverse(&idempotent), Err(Error::NotInvertible));
    let too_many = Error::TooManyGenerators { dim: 64, limit: 20 };
    assert_eq!(algebra.determinant(&idempotent), Err(too_many));
}

#[test]
fn determinants_agree_with_the_eigenvalues_and_multiply() {
    let mut rng = Rng::with_seed(4);
    let small = (1..=5).flat_map(|n| (0..=n).map(move |p| (p, n - p, 0)));
    let mut forms: Vec<Form<i64>> = small
        .chain([(1, 1, 2), (0, 2, 1)])
        .map(|(p, q, r)| Form::signature(p, q, r).unwrap())
        .collect();
    forms.push(Form::from_rows([[1, 2, 0], [5, 3, 1], [-1, 0, 2]]).unwrap());
    for form in forms {
        let exact = Algebra::new(convert(&form, |&x| num_rational::Ratio::from(i128::from(x))));
        // `3 + e1` has the eigenvalues `3 ± sqrt(e1 e1)`, each in half of the rows.
        let half = 1 << (form.dim().div_ceil(2) - 1);
        let expected = i128::from(9 - form.get(0, 0).unwrap()).pow(half);
        assert_eq!(
            exact.determinant(&sum([("Id", 3.into()), ("e1", 1.into())])),
            Ok(expected.into())
        );

        let [a, b] = [(); 2].map(|()| exact.from_fn(|_| rng.i128(-2..=2).into()).unwrap());
        let [x, y, both] =
            [&a, &b, &exact.mul(&a, &b).unwrap()].map(|a| exact.determinant(a).unwrap());
        assert_eq!(x * y, both);
        let float = Algebra::new(convert(&form, |&x| x as f64));
        let found = float.determinant(&a.map(|x| x.to_f64().unwrap())).unwrap();
        let expected = x.to_f64().unwrap();
        assert!(
            (found - expected).abs() <= 1e-11 * expected.abs().max(1.0),
            "{found} {x} {form:?}"
        );
    }
}
