//! The functions of the run-time algebra.
//!
//! `data/functions.json` holds exact minimal polynomials from an independent implementation, and
//! each function of their companion matrices from mpmath at 300 digits.

mod common;

use std::f64::consts::{FRAC_1_SQRT_2, LN_2, PI};

use clifford_core::{Algebra, Blade, Error, Form, Multivector, Real, Ring};
use hyperdual::Dual;
use num_rational::BigRational;
use num_traits::ToPrimitive;
use serde_json::Value;

fn cl<T: Ring>(p: usize, q: usize, r: usize) -> Algebra<T> {
    Algebra::signature(p, q, r).unwrap()
}

fn sum<T: Ring>(terms: &[(&str, T)]) -> Multivector<T> {
    terms.iter().map(|(name, x)| (name.parse().unwrap(), x.clone())).collect()
}

fn size(x: &Multivector<f64>) -> f64 {
    x.terms().map(|term| term.1.abs()).sum()
}

#[track_caller]
fn assert_close(found: &Multivector<f64>, expected: &Multivector<f64>, tolerance: f64) {
    let error = size(&(found - expected));
    assert!(error <= tolerance * size(expected), "off by {error:e}:\n{found}\nis not\n{expected}");
}

/// Each coefficient to full precision, however small.
#[track_caller]
fn assert_terms(found: Result<Multivector<f64>, Error>, expected: &[(&str, f64)]) {
    let (found, expected) = (found.unwrap(), sum(expected));
    for (blade, error) in (&found - &expected).terms() {
        let wanted = expected.coefficient(blade).abs();
        let unit = if wanted == 0.0 { size(&expected) } else { wanted };
        assert!(error.abs() <= 2e-15 * unit, "{blade} of\n{found:?}\nis not that of\n{expected:?}");
    }
}

fn cases() -> Vec<Value> {
    serde_json::from_str(include_str!("data/functions.json")).unwrap()
}

fn float<T: Real>(x: &BigRational) -> T {
    T::from(x.to_f64().unwrap()).unwrap()
}

fn float_case<T: Real>(case: &Value) -> (Algebra<T>, Multivector<T>) {
    let exact = common::algebra(case);
    let form = Form::from_fn(exact.dim(), |i, j| float(exact.form().get(i, j).unwrap()));
    (Algebra::new(form.unwrap()), common::multivector(&case["a"]).map(float))
}

/// From an object such as `{"e1we2": "0.75"}`.
fn expected(terms: &Value) -> Multivector<f64> {
    let term = |(name, x): (&String, &Value)| {
        (name.replace("we", "").parse().unwrap(), x.as_str().unwrap().parse().unwrap())
    };
    terms.as_object().unwrap().iter().map(term).collect()
}

fn agrees_with_mpmath<T: Real>(tolerance: f64) {
    for (index, case) in cases().iter().enumerate() {
        let (algebra, a) = float_case::<T>(case);
        let power = algebra.powf(&a, T::from(-1.25).unwrap());
        let found = [algebra.exp(&a), algebra.log(&a), algebra.sqrt(&a), power];
        for (name, found) in ["exp", "log", "sqrt", "power"].into_iter().zip(found) {
            println!("{name} of case {index}");
            if case[name].is_null() {
                assert_eq!(found, Err(Error::NoPrincipalValue));
            } else {
                let expected = expected(&case[name]);
                assert_close(&found.unwrap().map(|x| x.to_f64().unwrap()), &expected, tolerance);
            }
        }
    }
}

#[test]
fn general_elements_in_f64() {
    agrees_with_mpmath::<f64>(2e-13);
}

#[test]
fn general_elements_in_f32() {
    agrees_with_mpmath::<f32>(1e-4);
}

#[test]
fn minimal_polynomials() {
    for case in cases() {
        let expected = case["minimal_polynomial"].as_array().unwrap();
        let expected: Vec<_> = expected.iter().map(common::number).collect();
        let found = common::algebra(&case).minimal_polynomial(&common::multivector(&case["a"]));
        assert_eq!(found.unwrap(), expected);

        // A tenth, so that the floats are rounded.
        let (algebra, a) = float_case::<f64>(&case);
        let found = algebra.minimal_polynomial(&(a / 10.0)).unwrap();
        assert_eq!(found.len(), expected.len(), "{}", case["a"]);
        for (k, (found, expected)) in found.iter().rev().zip(expected.iter().rev()).enumerate() {
            let (found, expected) = (found * 10f64.powi(k as i32), float::<f64>(expected));
            assert!((found - expected).abs() <= 1e-8 * expected.abs().max(1.0));
        }
    }
    let space = cl::<f64>(3, 0, 1);
    assert_eq!(space.minimal_polynomial(&Multivector::zero()).unwrap(), [0.0, 1.0]);
    assert_eq!(space.minimal_polynomial(&sum(&[("Id", 3.0)])).unwrap(), [-3.0, 1.0]);
    assert_eq!(space.minimal_polynomial(&sum(&[("e14", 1e-30)])).unwrap(), [0.0, 0.0, 1.0]);
}

#[test]
fn exponentials_of_planes() {
    let exp = |algebra: Algebra<f64>, terms| algebra.exp(&sum(terms));
    let turn = [("Id", 0.24098830528525864), ("e12", -0.9705280195418053)];
    assert_terms(exp(cl(2, 0, 0), &[("e12", 250.0)]), &turn);
    assert_terms(exp(cl(1, 1, 0), &[("e12", LN_2)]), &[("Id", 1.25), ("e12", 0.75)]);
    assert_terms(exp(cl(0, 3, 1), &[("e14", 3.0)]), &[("Id", 1.0), ("e14", 3.0)]);
    assert_terms(exp(cl(0, 3, 1), &[("e14", 1e300)]), &[("Id", 1.0), ("e14", 1e300)]);
    assert_terms(exp(cl(3, 0, 0), &[]), &[("Id", 1.0)]);
    assert_terms(exp(cl(3, 0, 0), &[("e12", 1e-300)]), &[("Id", 1.0), ("e12", 1e-300)]);
    let turn = [("Id", 1e300f64.cos()), ("e12", 1e300f64.sin())];
    assert_terms(exp(cl(2, 0, 0), &[("e12", 1e300)]), &turn);
    assert_terms(exp(cl(1, 0, 0), &[("Id", -1e3), ("e1", 1e3)]), &[("Id", 0.5), ("e1", 0.5)]);
}

#[test]
fn exponentials_of_commuting_planes_at_every_scale() {
    let algebra = cl::<f64>(6, 0, 0);
    let planes = ["e12", "e34", "e56"];
    for scale in [1e-100, 1e-9, 0.01, 0.125, 1.0, 64.0, 2f64.powi(70), 2f64.powi(600)] {
        for angles in [&[1.0, 1.0][..], &[2.0, -1.0], &[8.0, 1.0], &[1.0; 3], &[3.0, 2.0, 1.0]] {
            let terms: Vec<_> = planes.into_iter().zip(angles.iter().map(|x| x * scale)).collect();
            let rotor = |&(plane, x): &(&str, f64)| sum(&[("Id", x.cos()), (plane, x.sin())]);
            let expected = algebra.product(&terms.iter().map(rotor).collect::<Vec<_>>()).unwrap();
            let found = algebra.exp(&sum(&terms)).unwrap();
            assert_close(&found, &expected, 1e-13);
            assert_close(&found.grade_part(2), &expected.grade_part(2), 1e-13);
        }
    }
}

#[test]
fn the_scale_of_the_generators_costs_no_digits() {
    let case = &cases()[10];
    let (algebra, a) = float_case::<f64>(case);
    assert_eq!(algebra.form(), cl::<f64>(3, 0, 1).form());
    for lengths in [[1.0, 1.0, 1.0, 1e-30], [1e8, 1.0, 1e-8, 1e30]] {
        let squares = [lengths[0] * lengths[0], 1.0, lengths[2] * lengths[2], 0.0];
        let scaled = Algebra::new(Form::diagonal(&squares).unwrap());
        let weigh = |x: Multivector<f64>, power: i32| -> Multivector<f64> {
            let length = |blade: Blade| blade.generators().map(|i| lengths[i]).product::<f64>();
            x.into_iter().map(|(blade, x)| (blade, x * length(blade).powi(power))).collect()
        };
        let a = weigh(a.clone(), -1);
        let found = [("exp", scaled.exp(&a)), ("log", scaled.log(&a)), ("sqrt", scaled.sqrt(&a))];
        for (name, found) in found {
            let expected = expected(&case[name]);
            assert_close(&weigh(found.unwrap(), 1), &expected, 1e-14);
        }
    }
}

#[test]
fn generators_that_are_not_orthogonal_may_have_any_scale() {
    for (index, case) in cases().iter().enumerate() {
        let (algebra, a) = float_case::<f64>(case);
        let length = |i: usize| 256f64.powi(2 - i as i32);
        let entry = |i, j| algebra.form().get(i, j).unwrap() * length(i) * length(j);
        let scaled = Algebra::new(Form::from_fn(algebra.dim(), entry).unwrap());
        let weigh = |x: Multivector<f64>, power: i32| -> Multivector<f64> {
            let length = |blade: Blade| blade.generators().map(length).product::<f64>();
            x.into_iter().map(|(blade, x)| (blade, x * length(blade).powi(power))).collect()
        };
        let a = weigh(a, -1);
        let found = [("exp", scaled.exp(&a)), ("log", scaled.log(&a)), ("sqrt", scaled.sqrt(&a))];
        for (name, found) in found.into_iter().filter(|(name, _)| !case[name].is_null()) {
            println!("{name} of case {index}");
            assert_close(&weigh(found.unwrap(), 1), &expected(&case[name]), 1e-10);
        }
    }
}

#[test]
fn logarithms_and_roots() {
    let rotor = sum(&[("Id", 48.0), ("e14", 36.0), ("e23", 20.0), ("e1234", 15.0)]) / 65.0;
    let angles = [("e14", 0.75f64.atan()), ("e23", (5f64 / 12.0).atan())];
    assert_terms(cl(4, 0, 0).log(&rotor), &angles);
    let space = cl::<f64>(3, 0, 1);
    let half = [("Id", FRAC_1_SQRT_2), ("e13", FRAC_1_SQRT_2)];
    assert_terms(space.sqrt(&sum(&[("e13", 1.0)])), &half);
    assert_terms(space.log(&sum(&[("Id", 1.0)])), &[]);
    assert_terms(space.log(&sum(&[("Id", 1.0), ("e14", 7.0)])), &[("e14", 7.0)]);
    let tiny = [("e1", 1e-200), ("e23", 3e-200)];
    assert_terms(space.log(&(sum(&tiny) + Multivector::scalar(1.0))), &tiny);
    let almost_minus_one = sum(&[("Id", -1.0), ("e12", 1e-9)]);
    assert_terms(space.log(&almost_minus_one), &[("Id", 5e-19), ("e12", PI - 1e-9)]);
    assert_terms(space.sqrt(&almost_minus_one), &[("Id", 5e-10), ("e12", 1.0)]);

    let root = sum(&[("Id", 3.0), ("e1", 1.0), ("e23", 2.0), ("e124", -1.0)]);
    let square = space.mul(&root, &root).unwrap();
    for scale in [1e-150, 1e150] {
        let square = &square * (scale * scale);
        assert_close(&space.sqrt(&square).unwrap(), &(&root * scale), 1e-15);
        assert_close(&space.exp(&space.log(&square).unwrap()).unwrap(), &square, 1e-12);
    }
}

#[test]
fn zero_divisors_may_have_roots_but_no_logarithm() {
    let algebra = cl::<f64>(3, 3, 0);
    // 0.6 e1 + 0.8 e2 squares to 1 and commutes with e34, which squares to 1 too.
    let first = sum(&[("Id", 0.5), ("e1", 0.3), ("e2", 0.4)]);
    let root = algebra.mul(&first, &sum(&[("Id", 2.0), ("e34", 1.0)])).unwrap();
    for root in [Multivector::zero(), first, root] {
        let square = algebra.mul(&root, &root).unwrap();
        assert_close(&algebra.sqrt(&square).unwrap(), &root, 1e-7);
        assert_eq!(algebra.log(&square), Err(Error::NoPrincipalValue));
    }
}

#[test]
fn no_principal_value() {
    let algebra = cl::<f64>(3, 0, 2);
    let refused: [&[_]; 9] = [
        &[("Id", -1.0)],
        &[("e1", 1.0)],
        &[("e4", 1.0)],
        &[("Id", -1.0), ("e14", 1.0)],
        &[("e14", 1.0), ("e25", 1.0)],
        &[("Id", -1.0), ("e14", 1.0), ("e25", 1.0)],
        &[("Id", 1.0), ("e1", 3.0), ("e145", 1.0)],
        &[("Id", 1.0), ("e1", f64::NAN)],
        &[("Id", f64::INFINITY), ("e1", 1.0), ("e23", 1.0)],
    ];
    for a in refused.map(sum) {
        for found in [algebra.log(&a), algebra.sqrt(&a), algebra.powf(&a, 0.3)] {
            assert_eq!(found, Err(Error::NoPrincipalValue), "{a}");
        }
    }
    assert!(algebra.exp(&sum(refused[7])).unwrap().scalar_part().is_nan());
    let outside = algebra.exp(&sum(&[("e6", 1.0)]));
    assert_eq!(outside, Err(Error::UnknownGenerator { index: 5, dim: 5 }));
}

#[test]
fn rounding_does_not_move_a_nilpotent_part_off_the_axis() {
    // With no symmetric part, the only eigenvalue is the trace, and none of these is positive.
    let form = [[0.0, 1.0, 2.0], [-1.0, 0.0, 0.5], [-2.0, -0.5, 0.0]];
    let (algebra, mut rng) =
        (Algebra::new(Form::from_rows(form).unwrap()), fastrand::Rng::with_seed(4));
    for _ in 0..50 {
        let odd = random(&mut rng, Blade::all(3)).odd_part();
        let even = random(&mut rng, Blade::of_grade(3, 2)) * 0.2 - Multivector::scalar(1.0);
        for a in [odd, even] {
            assert_eq!(algebra.log(&a), Err(Error::NoPrincipalValue), "{a}");
            assert_eq!(algebra.sqrt(&a), Err(Error::NoPrincipalValue), "{a}");
        }
    }
}

#[test]
fn a_tiny_part_keeps_its_digits_in_a_non_symmetric_form() {
    // e12 - 0.3 squares to -1, so this is the complex number -1 + (0.3 + i) 1e-15.
    let algebra = Algebra::new(Form::from_rows([[1.0, -0.3], [0.3, 1.0]]).unwrap());
    let root = algebra.sqrt(&sum(&[("Id", -1.0), ("e12", 1e-15)])).unwrap();
    assert_close(&root, &sum(&[("Id", -0.3), ("e12", 1.0)]), 1e-14);
}

fn exact(terms: &[(&str, &str)]) -> Multivector<BigRational> {
    terms.iter().map(|(name, x)| (name.parse().unwrap(), x.parse().unwrap())).collect()
}

#[test]
fn integer_powers() {
    let algebra = cl::<BigRational>(2, 0, 0);
    let a = exact(&[("Id", "1"), ("e12", "1")]);
    assert_eq!(algebra.powi(&a, 0), Ok(exact(&[("Id", "1")])));
    assert_eq!(algebra.powi(&a, 11), Ok(exact(&[("Id", "-32"), ("e12", "32")])));
    assert_eq!(algebra.powi(&a, -3), Ok(exact(&[("Id", "-1/4"), ("e12", "-1/4")])));
    assert_eq!(algebra.powi(&exact(&[("e12", "1")]), i32::MIN), Ok(exact(&[("Id", "1")])));
    assert_eq!(algebra.powi(&exact(&[("Id", "1"), ("e1", "1")]), -1), Err(Error::NotInvertible));
    assert_terms(cl(2, 0, 0).powf(&sum(&[("e1", 2.0)]), 3.0), &[("e1", 8.0)]);
    assert_terms(cl(2, 0, 0).powf(&sum(&[]), 0.3), &[]);
}

#[test]
fn exact_exponentials_of_nilpotent_elements() {
    let grassmann = cl::<BigRational>(0, 0, 64);
    let a = exact(&[("e12", "1/2"), ("e34", "3"), ("e5_64", "5")]);
    let pairs = [("e1234", "3/2"), ("e1_2_5_64", "5/2"), ("e3_4_5_64", "15")];
    let expected = exact(&[("Id", "1"), ("e1_2_3_4_5_64", "15/2")]) + exact(&pairs) + &a;
    assert_eq!(grassmann.exp_nilpotent(&a), Ok(expected));
    let (spacetime, light) = (cl::<BigRational>(1, 63, 0), exact(&[("e1", "1"), ("e2", "1")]));
    assert_eq!(spacetime.exp_nilpotent(&light), Ok(&light + exact(&[("Id", "1")])));
    assert_eq!(spacetime.exp_nilpotent(&Multivector::zero()), Ok(exact(&[("Id", "1")])));
    for a in [exact(&[("Id", "1")]), spacetime.pseudoscalar()] {
        assert_eq!(spacetime.exp_nilpotent(&a), Err(Error::NotNilpotent));
    }
}

#[test]
fn many_generators_cost_only_those_in_use() {
    let (small, large) = (cl::<f64>(3, 0, 0), cl::<f64>(64, 0, 0));
    let spread = |x: Multivector<f64>| -> Multivector<f64> {
        let bits = |blade: Blade| blade.generators().map(|i| 1 << (30 * i + 3)).sum();
        x.into_iter().map(|(blade, x)| (Blade::from_bits(bits(blade)), x)).collect()
    };
    let case = &cases()[1];
    let (algebra, a) = float_case::<f64>(case);
    assert_eq!(algebra.form(), small.form());
    let expected = spread(expected(&case["log"]));
    assert_close(&large.log(&spread(a)).unwrap(), &expected, 1e-14);

    let vector: Multivector<f64> = Blade::of_grade(64, 1).map(|blade| (blade, 0.125)).collect();
    let expected = &vector * 1f64.sinh() + Multivector::scalar(1f64.cosh());
    assert_close(&large.exp(&vector).unwrap(), &expected, 1e-15);

    // Its exponential has 2^32 terms.
    let planes = (0..32).map(|i| (Blade::from_bits(3 << (2 * i)), 1.0)).collect();
    assert_eq!(large.exp(&planes), Err(Error::TooManyGenerators { dim: 64, limit: 18 }));
}

#[test]
fn derivatives_at_zero_and_one() {
    let algebra = cl::<Dual<f64>>(3, 1, 1);
    let general = sum(&[("Id", 0.5), ("e1", 1.0), ("e23", -2.0), ("e145", 3.0)]);
    for direction in [general, sum(&[("e12", 1.0), ("e35", 2.0)]), sum(&[("e4", 1.0)])] {
        let zero = direction.map(|&x| Dual::new(0.0, x));
        let one = &zero + Multivector::scalar(Dual::new(1.0, 0.0));
        let slope = |found: Result<Multivector<Dual<f64>>, Error>| found.unwrap().map(Dual::dual);
        assert_close(&slope(algebra.exp(&zero)), &direction, 1e-15);
        assert_close(&slope(algebra.log(&one)), &direction, 1e-15);
        assert_close(&slope(algebra.sqrt(&one)), &(&direction * 0.5), 1e-15);
        assert_close(&slope(algebra.powf(&one, Dual::new(0.3, 0.0))), &(&direction * 0.3), 1e-15);
    }
}

#[test]
fn derivatives_that_leave_a_closed_form() {
    // e34 commutes with e12, so the derivative of f along it is f'(e12) e34.
    let algebra = cl::<Dual<f64>>(4, 0, 0);
    let a = sum(&[("e12", Dual::new(1.0, 0.0)), ("e34", Dual::new(0.0, 1.0))]);
    let slope = |found: Result<Multivector<Dual<f64>>, Error>| Ok(found?.map(Dual::dual));
    assert_terms(slope(algebra.exp(&a)), &[("e34", 1f64.cos()), ("e1234", 1f64.sin())]);
    assert_terms(slope(algebra.log(&a)), &[("e1234", -1.0)]);
    let k = FRAC_1_SQRT_2 / 2.0;
    assert_terms(slope(algebra.sqrt(&a)), &[("e34", k), ("e1234", -k)]);
    let four = Multivector::scalar(Dual::new(4.0, 0.0));
    assert_terms(slope(algebra.powf(&four, Dual::new(1.0, 1.0))), &[("Id", 8.0 * LN_2)]);
}

#[test]
fn derivatives_do_not_choose_the_pivots_of_an_inverse() {
    let (plain, dual) = (cl::<f64>(3, 0, 0), cl::<Dual<f64>>(3, 0, 0));
    // (1 + e1 + e2 + e23) (1 - e1 - e2 - e23) = -2 e123, and (a^-1)' = -a^-1 a' a^-1.
    let a = sum(&[("Id", 1.0), ("e1", 1.0), ("e2", 1.0), ("e23", 1.0)]);
    let inverse = sum(&[("e123", 0.5), ("e23", -0.5), ("e13", 0.5), ("e1", 0.5)]);
    for (blade, slope) in Blade::all(3).flat_map(|blade| [(blade, 4.0), (blade, 1e20)]) {
        let x = a.map(|&x| Dual::new(x, 0.0)) + Multivector::term(blade, Dual::new(0.0, slope));
        let found = dual.inverse(&x).unwrap();
        let change = plain.product([&inverse, &Multivector::term(blade, -slope), &inverse]);
        assert_close(&found.map(Dual::real), &inverse, 1e-14);
        assert_close(&found.map(Dual::dual), &change.unwrap(), 1e-14);
    }
}

fn random(rng: &mut fastrand::Rng, blades: impl Iterator<Item = Blade>) -> Multivector<f64> {
    blades.map(|blade| (blade, rng.f64() * 2.0 - 1.0)).collect()
}

#[track_caller]
fn assert_splits(algebra: &Algebra<f64>, b: &Multivector<f64>, count: usize) {
    let parts = algebra.split(b).unwrap_or_else(|_| panic!("{b:?} in {:?}", algebra.form()));
    assert_eq!(parts.len(), count, "{parts:?}");
    assert_close(&parts.iter().sum(), b, 1e-15);
    let limit = 1e-11 * size(b).powi(2);
    for (i, part) in parts.iter().enumerate() {
        assert!(size(&algebra.wedge(part, part).unwrap()) <= limit, "{part} is not simple");
        for other in &parts[..i] {
            let error = size(&algebra.commutator(part, other).unwrap());
            assert!(error <= limit, "off by {error:e} in {b:?}");
        }
    }
}

#[test]
fn splits_of_bivectors_in_general_position() {
    let mut rng = fastrand::Rng::with_seed(1);
    let signatures = [(4, 0, 0), (3, 0, 1), (4, 1, 0), (2, 2, 0), (3, 3, 0), (5, 0, 1), (4, 1, 2)];
    for (p, q, r) in signatures {
        let dim = p + q + r;
        let algebra = cl::<f64>(p, q, r);
        for angles in [[1.0, 1.0, 1.0], [1.0, -1.0, 0.5], [1.0, 1.0 + 1e-9, 1e-6], [1.0, 0.0, 0.0]]
        {
            let planes = [0b11, 0b1100, 0b11_0000].map(Blade::from_bits).into_iter();
            let mut b: Multivector<f64> = planes.zip(angles).take(dim / 2).collect();
            let count = b.terms().len();
            for _ in 0..6 {
                assert_splits(&algebra, &b, count);
                let [u, v] = [(); 2].map(|()| random(&mut rng, Blade::of_grade(dim, 1)));
                let rotor = algebra.exp(&((u ^ v) * 0.3)).unwrap();
                b = algebra.transform(&rotor, &b).unwrap();
            }
        }
    }
    let skew = Form::from_fn(6, |i, j| if i == j { 4.0 } else { rng.f64() - 0.5 }).unwrap();
    for algebra in [Algebra::new(skew), cl(9, 0, 0), cl(1, 7, 0), cl(7, 0, 1), cl(0, 0, 6)] {
        for _ in 0..10 {
            let b = random(&mut rng, Blade::of_grade(algebra.dim(), 2));
            assert_splits(&algebra, &b, algebra.dim() / 2);
        }
    }
}

#[test]
fn a_nearly_null_part_leaves_the_null_planes_their_split() {
    // The part in the first three generators is simple, so a split exists unless it is null.
    let (algebra, mut rng) = (cl::<f64>(2, 1, 4), fastrand::Rng::with_seed(3));
    for _ in 0..20 {
        let rest = random(&mut rng, Blade::of_grade(7, 2).filter(|blade| blade.min_dim() > 3));
        let b = sum(&[("e12", 1.0), ("e13", 0.96), ("e23", 0.35)]) + rest;
        let parts = algebra.split(&b).unwrap();
        let scale: f64 = parts.iter().map(size).sum();
        assert!(size(&(parts.iter().sum::<Multivector<f64>>() - &b)) <= 1e-15 * scale);
        for (i, part) in parts.iter().enumerate() {
            let wedge = algebra.wedge(part, part).unwrap();
            let commutator = algebra.commutator(part, &parts[(i + 1) % 3]).unwrap();
            assert!(size(&wedge).max(size(&commutator)) <= 1e-11 * scale * scale);
        }
    }
}

#[test]
fn splits_of_special_bivectors() {
    // A screw about the line x = 0, y = 1 and a translation along it.
    for length in [1.0, 1e-30, 1e30] {
        let (turn, slide) = ([("e12", 2.0), ("e14", length)], [("e34", 3.0 * length)]);
        let parts = cl(3, 0, 1).split(&(sum(&turn) + sum(&slide))).unwrap();
        assert_eq!(parts.len(), 2);
        assert_terms(Ok(parts[0].clone()), &turn);
        assert_terms(Ok(parts[1].clone()), &slide);
    }
    let apart = [sum(&[("e1_64", 1e200)]), sum(&[("e23", 1.0)])];
    assert_eq!(cl(64, 0, 0).split(&apart.iter().sum()).unwrap(), apart);
    assert_splits(&cl(2, 0, 2), &sum(&[("e13", 1.0), ("e24", 2.0), ("e14", 1.0)]), 2);
    assert_splits(&cl(2, 2, 0), &sum(&[("e13", 1.0), ("e24", 1.0)]), 2);
    assert_splits(&cl(4, 0, 0), &Multivector::zero(), 0);
    let scalar = cl::<f64>(4, 0, 0).split(&sum(&[("Id", 1.0)]));
    assert_eq!(scalar, Err(Error::DoesNotFit(Blade::SCALAR)));
    assert_eq!(cl(4, 0, 0).split(&sum(&[("e12", f64::NAN)])), Err(Error::NoRealSplit));
}

#[test]
fn a_bivector_with_no_real_split_has_an_exponential() {
    let algebra = cl::<f64>(2, 2, 0);
    let b = sum(&[("e12", 1.0), ("e14", 1.0), ("e23", -1.0), ("e34", -1.0)]);
    assert_eq!(algebra.split(&b), Err(Error::NoRealSplit));
    let (mut series, mut term) = (Multivector::zero(), Multivector::scalar(1.0));
    for order in 1..40 {
        series += &term;
        term = algebra.mul(&term, &b).unwrap() / f64::from(order);
    }
    assert_close(&algebra.exp(&b).unwrap(), &series, 1e-15);
    // A turn plus a null bivector that commutes with it, which is a Jordan block.
    let null = sum(&[("e12", 1.0), ("e34", 1.0), ("e13", 1.0), ("e24", 1.0)]);
    let turn = sum(&[("e12", 1.0), ("e34", -1.0)]);
    assert!(algebra.commutator(&null, &turn).unwrap().is_zero());
    assert_eq!(algebra.split(&(null + turn)), Err(Error::NoRealSplit));
}

#[test]
fn normalisation_fixes_every_grade() {
    let mut rng = fastrand::Rng::with_seed(2);
    let skew = Form::from_fn(4, |i, j| if i == j { 2.0 } else { rng.f64() - 0.5 }).unwrap();
    for algebra in [cl(3, 0, 1), cl(4, 1, 0), cl(1, 3, 0), cl(6, 0, 0), Algebra::new(skew)] {
        let dim = algebra.dim();
        let even = random(&mut rng, Blade::all(dim)).even_part() * 0.1 + Multivector::scalar(1.0);
        let rotor = algebra.normalize(&even).unwrap();
        let norm = algebra.mul(&rotor, &algebra.reverse(&rotor).unwrap()).unwrap();
        assert_close(&norm, &Multivector::scalar(1.0), 1e-14);
        for scale in [1e-200, 3.0, 1e200] {
            assert_close(&algebra.normalize(&(&rotor * scale)).unwrap(), &rotor, 1e-14);
        }
    }
    assert_terms(cl(1, 1, 0).normalize(&sum(&[("e2", 5.0)])), &[("e2", 1.0)]);
    for a in [sum(&[]), sum(&[("e15", 1.0)]), sum(&[("Id", 1.0), ("e1234", 1.0)])] {
        assert_eq!(cl::<f64>(4, 0, 1).normalize(&a), Err(Error::NotInvertible));
    }
}

#[test]
fn versor_matrices_and_outermorphisms() {
    let algebra = cl::<BigRational>(3, 0, 0);
    let rows = |rows: [[i128; 3]; 3], divisor| {
        rows.map(|row| row.map(|x| BigRational::new(x.into(), i32::into(divisor))).to_vec())
    };
    // A half turn about (1, -2, 2), and the mirror in the plane normal to it.
    let half_turn = rows([[-7, -4, 4], [-4, -1, -8], [4, -8, -1]], 9);
    let rotor = exact(&[("e23", "1"), ("e13", "2"), ("e12", "2")]);
    assert_eq!(algebra.versor_matrix(&rotor).unwrap(), half_turn);
    let mirror = algebra.versor_matrix(&exact(&[("e1", "1"), ("e2", "-2"), ("e3", "2")]));
    assert_eq!(mirror.unwrap(), rows([[7, 4, -4], [4, 1, 8], [-4, 8, 1]], 9));
    let quarter_turn = algebra.versor_matrix(&exact(&[("Id", "2"), ("e12", "2")]));
    assert_eq!(quarter_turn.unwrap(), rows([[0, 1, 0], [-1, 0, 0], [0, 0, 1]], 1));
    assert_eq!(algebra.versor_matrix(&Multivector::zero()), Err(Error::NotInvertible));

    let (algebra, matrix) = (cl::<i64>(1, 1, 1), [[1, 2, 3], [0, 4, 5], [1, 0, 6]]);
    let a = sum(&[("Id", 7), ("e2", 1), ("e13", 1), ("e123", 1)]);
    let minors = [("e12", 5), ("e13", 3), ("e23", -5), ("e123", 22)];
    let expected = sum(&[("Id", 7), ("e1", 2), ("e2", 4)]) + sum(&minors);
    assert_eq!(algebra.outermorphism(&matrix, &a), Ok(expected));
    let mismatch = Error::ShapeMismatch { left: (2, 3), right: (3, 3) };
    assert_eq!(algebra.outermorphism(&matrix[..2], &a), Err(mismatch));
    let large = cl::<i64>(64, 0, 0);
    let refused = large.outermorphism(&[[1; 64]; 64], &large.pseudoscalar());
    assert_eq!(refused, Err(Error::TooManyGenerators { dim: 64, limit: 18 }));
}
