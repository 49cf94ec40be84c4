use clifford_core::dense::{self, Product};
use clifford_core::products::Dense;
use clifford_core::{Algebra, Blade, Form, Multivector, Ring};
use fastrand::Rng;
use num_complex::Complex64;
use num_dual::Dual64;
use num_rational::{BigRational, Rational64};
use num_traits::{FromPrimitive, ToPrimitive};
use serde_json::Value;

use crate::{Heap, common, convert, error, map, random, uniform};

const PRODUCTS: [Product; 6] = [
    Product::Clifford,
    Product::Wedge,
    Product::Regressive,
    Product::Inner,
    Product::LeftContraction,
    Product::RightContraction,
];

fn integers(rng: &mut Rng, dim: usize) -> Dense<Vec<i64>> {
    Dense((0..1 << dim).map(|_| rng.i64(-3..=3)).collect())
}

/// Checks that the kernels, on integers turned into `T`, give just what the recursion does.
fn assert_exact<T: Ring + PartialEq>(
    form: &Form<i64>,
    product: Product,
    [a, b, expected]: [&Dense<Vec<i64>>; 3],
) {
    let lift = |x: &i64| T::from_integer((*x).into());
    let found = dense::product(&Heap(convert(form, lift)), product, &map(a, lift), &map(b, lift));
    assert_eq!(found.0, map(expected, lift).0, "{product:?} in {form:?}");
}

fn assert_matches(algebra: &Algebra<f64>, value: impl Fn(&str) -> Multivector<f64>) {
    let (a, b) = (value("a"), value("b"));
    assert_eq!(algebra.mul(&a, &b), Ok(value("product")));
    assert_eq!(algebra.wedge(&a, &b), Ok(value("wedge")));
    assert_eq!(algebra.left_contract(&a, &b), Ok(value("left_contract")));
    assert_eq!(algebra.right_contract(&a, &b), Ok(value("right_contract")));
    assert_eq!(algebra.reverse(&a), Ok(value("reverse_a")));
}

#[test]
fn dense_operands_match_the_reference_exactly() {
    let cases: Vec<Value> = serde_json::from_str(include_str!("../data/dense.json")).unwrap();
    assert_eq!(cases.len(), 5);
    for case in &cases {
        let rows: Vec<Vec<f64>> = serde_json::from_value(case["B"].clone()).unwrap();
        let algebra = Algebra::new(Form::from_rows(rows).unwrap());
        assert_matches(&algebra, |key| {
            algebra.from_fn(|i| case[key][i].as_f64().unwrap()).unwrap()
        });
    }
}

#[test]
fn sparse_operands_match_the_reference_exactly() {
    let cases: Vec<Value> = serde_json::from_str(include_str!("../data/sparse.json")).unwrap();
    assert_eq!(cases.len(), 6);
    for case in &cases {
        let float = |x: &BigRational| x.to_f64().unwrap();
        let form = convert(common::algebra(case).form(), float);
        let value = |key: &str| common::multivector(&case[key]).map(float);
        assert_matches(&Algebra::new(form.clone()), value);
        let [a, b, expected] = ["a", "b", "product"].map(|key| {
            let mut coefficients = vec![0.0; 1 << form.dim()];
            value(key)
                .terms()
                .for_each(|(blade, x)| coefficients[blade.bits() as usize] = *x as f32);
            Dense(coefficients)
        });
        let found = dense::product(&Heap(convert(&form, |&x| x as f32)), Product::Clifford, &a, &b);
        assert!(found.0 == expected.0);
    }
}

#[test]
fn every_kind_of_signature_is_exact_on_integers() {
    let mut rng = Rng::with_seed(1);
    let small = (0..=7).flat_map(|n| (0..=n).map(move |p| (p, n - p, 0)));
    for (p, q, r) in
        small.chain([(0, 8, 0), (6, 2, 0), (9, 0, 0), (3, 6, 0), (4, 2, 1), (5, 1, 2), (0, 0, 6)])
    {
        let mut squares: Vec<i64> = [vec![1; p], vec![-1; q], vec![0; r]].concat();
        rng.shuffle(&mut squares);
        let form = Form::diagonal(&squares).unwrap();
        let [a, b] = [(); 2].map(|()| integers(&mut rng, form.dim()));
        let operands = [&a, &b, &Product::Clifford.direct(&form, &a, &b)];
        assert_exact::<f64>(&form, Product::Clifford, operands);
        assert_exact::<f32>(&form, Product::Clifford, operands);
        assert_exact::<i64>(&form, Product::Clifford, operands);
    }
}

#[test]
fn every_product_of_an_integer_form_is_exact() {
    let mut rng = Rng::with_seed(2);
    for dim in 0..=7 {
        let general = Form::from_fn(dim, |_, _| rng.i64(-2..=2)).unwrap();
        let alternating = Form::from_fn(dim, |i, j| (i as i64 - j as i64).signum()).unwrap();
        let hyperbolic = Form::from_fn(dim, |i, j| i64::from(i == j ^ 1)).unwrap();
        let weighted = Form::diagonal(&[1, -1, 2, 1, -1, 0, -3][..dim]).unwrap();
        for form in [general, alternating, hyperbolic, weighted] {
            let [a, b] = [(); 2].map(|()| integers(&mut rng, dim));
            for product in PRODUCTS {
                let operands = [&a, &b, &product.direct(&form, &a, &b)];
                assert_exact::<f64>(&form, product, operands);
                assert_exact::<f32>(&form, product, operands);
                assert_exact::<i32>(&form, product, operands);
            }
            let reverse = clifford_core::products::reverse(&form, &a);
            assert_eq!(dense::reverse(&Heap(form), &a).0, reverse.0);
        }
    }
}

#[test]
fn other_scalars_multiply_as_matrices_too() {
    let mut rng = Rng::with_seed(3);
    let form = Form::diagonal(&[1, -1, 1, 1, 5, -1, 1]).unwrap();
    let [a, b] = [(); 2].map(|()| integers(&mut rng, 7));
    let operands = [&a, &b, &Product::Clifford.direct(&form, &a, &b)];
    assert_exact::<BigRational>(&form, Product::Clifford, operands);
    assert_exact::<Rational64>(&form, Product::Clifford, operands);
    assert_exact::<Complex64>(&form, Product::Clifford, operands);
    // The derivative of `(t a) b` at 0 is `a b`.
    let space = Heap(convert(&form, |&x| Dual64::from_i64(x).unwrap()));
    let moving = map(&a, |&x| Dual64::new(0.0, x as f64));
    let found =
        dense::product(&space, Product::Clifford, &moving, &map(&b, |&x| Dual64::from(x as f64)));
    assert_eq!(map(&found, |x| x.eps as i64).0, operands[2].0);
}

#[test]
fn integers_that_fit_the_direct_product_do_not_overflow() {
    let mut rng = Rng::with_seed(4);
    let form = Form::signature(4, 4, 0).unwrap();
    // 256 products of at most 2^54 fit; times 16 rows, they would not.
    let [a, b] = [(); 2].map(|()| Dense((0..256).map(|_| rng.i64(1 << 26..1 << 27)).collect()));
    assert_exact::<i64>(
        &form,
        Product::Clifford,
        [&a, &b, &Product::Clifford.direct(&form, &a, &b)],
    );
}

#[test]
fn ill_conditioned_forms_lose_what_the_recursion_does() {
    let mut rng = Rng::with_seed(5);
    let dim = 7;
    let base = Form::from_fn(dim, |_, _| uniform(&mut rng)).unwrap();
    let at = |i: usize, j: usize| *base.get(i, j).unwrap();
    let graded = |i: usize| 10f64.powf(-0.75 * i as f64);
    let entries: [&dyn Fn(usize, usize) -> f64; 9] = [
        &at,
        &|i, j| at(i, j) * 100.0,
        &|i, j| at(i, j) / 100.0,
        &|i, j| at(i, j) * graded(i) * graded(j),
        &|i, j| (0..dim).map(|k| at(k, i) * at(k, j) * graded(k).powi(2)).sum(),
        &|i, j| if i == j { graded(i).powi(2) * 1e4 } else { 0.0 },
        &|i, j| if i == j { 1.0 } else { 30.0 * (at(i, j) - at(j, i)) },
        &|i, j| 1.0 + if i == j { 1e-6 } else { 0.0 },
        &|i, j| if i == j { 1e-9 } else { at(i.min(j), i.max(j)) },
    ];
    for (case, entry) in entries.into_iter().enumerate() {
        let form = Form::from_fn(dim, |i, j| f64::from(entry(i, j) as f32)).unwrap();
        let narrow = |a: &Dense<Vec<f64>>| map(a, |&x| x as f32);
        let space = Heap(convert(&form, |&x| x as f32));
        let a = random(&mut rng, dim);
        let mut near_one = map(&random(&mut rng, dim), |x| x / 1024.0 / 1024.0);
        near_one.0[0] = 1.0;
        for b in [random(&mut rng, dim), near_one] {
            for product in [Product::Clifford, Product::LeftContraction] {
                let expected = product.direct(&form, &a, &b);
                let loss =
                    |found: Dense<Vec<f32>>| error(&map(&found, |&x| x.into()).0, &expected.0);
                let direct = loss(product.direct(&space, &narrow(&a), &narrow(&b)));
                let ours = loss(dense::product(&space, product, &narrow(&a), &narrow(&b)));
                assert!(
                    ours <= 16.0 * direct.max(f32::EPSILON.into()),
                    "{case}: {ours:e} against {direct:e}"
                );
            }
        }
    }
}

#[test]
fn forms_whose_frame_loses_digits_keep_them() {
    let mut rng = Rng::with_seed(10);
    for dim in [7, 8, 9] {
        // A large antisymmetric part beside a small symmetric one.
        let twist = Form::from_fn(dim, |_, _| uniform(&mut rng)).unwrap();
        let at = |i: usize, j: usize| twist.get(i, j).unwrap();
        let entry = |i, j| f64::from(i == j) / 4.0 + 8.0 * (at(i, j) - at(j, i));
        let form = Form::from_fn(dim, entry).unwrap();
        let (a, b) = (random(&mut rng, dim), random(&mut rng, dim));
        let expected = Product::Clifford.direct(&form, &a, &b);
        let found = dense::product(&Heap(form), Product::Clifford, &a, &b);
        assert!(error(&found.0, &expected.0) < 16.0 * f64::EPSILON, "{dim}");
    }
}

#[test]
fn a_small_part_beside_one_keeps_its_digits() {
    let mut rng = Rng::with_seed(6);
    let mut a = map(&random(&mut rng, 8), |x| x * 1e-30);
    a.0[0] = 1.0;
    let square =
        dense::product(&Heap(Form::signature(8, 0, 0).unwrap()), Product::Clifford, &a, &a);
    assert!(error(&square.0[1..], &map(&a, |x| 2.0 * x).0[1..]) < 1e-15);
}

#[test]
fn blades_that_a_product_cannot_reach_stay_zero() {
    let mut rng = Rng::with_seed(7);
    let algebra = Algebra::new(Form::from_fn(8, |_, _| uniform(&mut rng)).unwrap());
    let a = algebra.from_fn(|_| uniform(&mut rng)).unwrap();
    assert!(algebra.mul(&a.even_part(), &a.odd_part()).unwrap().even_part().is_zero());
    let square = algebra.mul(&a.grade_part(2), &a.grade_part(2)).unwrap();
    assert!(square.terms().all(|(blade, _)| blade.grade() <= 4));
}

#[test]
fn scattered_generators_of_a_large_algebra_multiply_densely() {
    let mut rng = Rng::with_seed(8);
    let form = Form::from_fn(64, |_, _| rng.i64(-1..=1)).unwrap();
    let spread = |bits: u64| {
        Blade::from_bits(Blade::from_bits(bits).generators().map(|i| 8 << (12 * i)).sum())
    };
    let [a, b] = [(); 2]
        .map(|()| (0..32).map(|bits| (spread(bits), rng.i64(1..4))).collect::<Multivector<i64>>());
    let exact = Algebra::new(form.clone());
    let by_term = a.terms().map(|(blade, &x)| exact.mul(&Multivector::term(blade, x), &b).unwrap());
    let float = |&x: &i64| x as f64;
    let found = Algebra::new(convert(&form, float)).mul(&a.map(float), &b.map(float));
    assert_eq!(found, Ok(by_term.sum::<Multivector<i64>>().map(float)));
}

#[test]
fn large_matrices_agree_with_products_term_by_term() {
    let mut rng = Rng::with_seed(9);
    for (p, q, r) in [(6, 6, 0), (9, 3, 1), (2, 11, 0)] {
        let form = Form::signature(p, q, r).unwrap();
        let a = integers(&mut rng, form.dim());
        let mut b = Dense(vec![0; a.0.len()]);
        (0..48).for_each(|_| b.0[rng.usize(..a.0.len())] = rng.i64(1..4));
        let operands = [&b, &a, &Product::Clifford.direct(&form, &b, &a)];
        assert_exact::<f64>(&form, Product::Clifford, operands);
        assert_exact::<f32>(&form, Product::Clifford, operands);
        assert_exact::<i64>(&form, Product::Clifford, operands);
    }
}
