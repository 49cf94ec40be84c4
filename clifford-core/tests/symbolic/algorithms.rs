//! The two product algorithms against each other and against independent values.

use clifford_core::symbolic::{Budget, Expr, Index, IndexedMultivector, Symmetry};
use clifford_core::{Algebra, Algorithm, Blade, Error, Form, Multivector, Random, Ring};
use serde_json::Value;

use crate::{common, general, indexed, mv};

type Outcome = Result<(), Error>;

fn each<T: Ring>(algebra: &Algebra<T>) -> [Algebra<T>; 3] {
    [Algorithm::Automatic, Algorithm::Chevalley, Algorithm::RotaStein]
        .map(|algorithm| algebra.clone().with_algorithm(algorithm))
}

fn assert_agree<T: Ring + PartialEq>(form: Form<T>, terms: usize, random: &mut Random) {
    let [a, b] = [(); 2].map(|()| random.polynomial(form.dim(), terms).unwrap());
    let [automatic, chevalley, rota_stein] =
        each(&Algebra::new(form)).map(|algebra| algebra.mul(&a, &b).unwrap());
    assert_eq!(chevalley, rota_stein, "{a:?} {b:?}");
    assert_eq!(chevalley, automatic, "{a:?} {b:?}");
}

#[test]
fn each_matches_the_reference() {
    let cases: Vec<Value> = serde_json::from_str(include_str!("../data/products.json")).unwrap();
    for case in &cases {
        let value = |key: &str| common::multivector(&case[key]);
        for algebra in each(&common::algebra(case)) {
            assert_eq!(algebra.mul(&value("a"), &value("b")), Ok(value("product")));
        }
    }
}

#[test]
fn they_agree_on_numeric_forms() -> Outcome {
    let (mut rng, mut random) = (fastrand::Rng::with_seed(4), Random::new(4));
    for case in 0..200 {
        let (dim, sparseness) = (case % 10, rng.u8(1..6));
        let entry = |_, _| if rng.u8(..sparseness) == 0 { rng.i64(-4..5) } else { 0 };
        assert_agree(Form::from_fn(dim, entry)?, 1 + case % 7, &mut random);
    }
    Ok(())
}

#[test]
fn they_agree_on_symbolic_forms() -> Outcome {
    let mut random = Random::new(5);
    let kinds =
        [Symmetry::General, Symmetry::Symmetric, Symmetry::Antisymmetric, Symmetry::Diagonal];
    for dim in 0..7 {
        for symmetry in kinds {
            for terms in [1, 2, 8] {
                assert_agree(Form::symbolic("B", dim, symmetry)?, terms, &mut random);
            }
        }
    }
    Ok(())
}

#[test]
fn the_top_blade_of_seven_generators_squares() -> Outcome {
    let algebra = general(7);
    let top = algebra.pseudoscalar();
    let square = Budget::new().memory(1 << 29).run(|| algebra.mul(&top, &top))?;
    // Disjoint sets of m generators are kept from each factor; the rest give (7 - m)! terms.
    let terms: usize = square.terms().map(|(_, coefficient)| coefficient.term_count()).sum();
    assert_eq!(terms, 5040 + 7 * 6 * 720 + 21 * 10 * 120 + 35 * 4 * 24);
    let entry = |i: usize, j: usize| ((i * i + 3 * j + i * j * j) % 7) as f64 - 3.0;
    let at = |symbol: clifford_core::symbolic::Symbol| match *symbol.indices() {
        [Index::Number(i), Index::Number(j)] => Some(entry(i as usize - 1, j as usize - 1)),
        _ => None,
    };
    let numeric = Algebra::new(Form::from_fn(7, entry)?).with_algorithm(Algorithm::Chevalley);
    assert_eq!(square.evaluate(at), numeric.mul(&numeric.pseudoscalar(), &numeric.pseudoscalar()));
    Ok(())
}

#[test]
fn a_custom_product_is_extended_to_sums() -> Outcome {
    let commuting = |_: &Form<Expr>, a: Blade, b: Blade| {
        Ok(Multivector::term(Blade::from_bits(a.bits() ^ b.bits()), 1.into()))
    };
    let group = general(2).with_algorithm(Algorithm::custom(commuting));
    let factors = ["a*e1 + e2", "e1 - b*e2", "e2"].map(mv);
    assert_eq!(group.product(&factors)?, mv("(a - b)*e2 + (1 - a*b)*e1"));
    let failing = general(2).with_algorithm(Algorithm::custom(|_, _, _| Err(Error::Interrupted)));
    assert_eq!(failing.mul(&mv("e1"), &mv("e2")), Err(Error::Interrupted));

    let opposite = |a: &[Index], b: &[Index]| IndexedMultivector::monomial([b, a].concat());
    let product = indexed("x*ei + 2").bilinear(&indexed("ej + y*e1"), opposite)?;
    assert_eq!(product, indexed("-x*eiwej + x*y*e1wei + 2*ej + 2*y*e1"));
    Ok(())
}

#[test]
fn random_elements_are_seeded_and_cover_the_algebra() -> Outcome {
    // The first output of SplitMix64 from the seed 0, as published with it.
    assert_eq!(Random::new(0).blade(64)?.bits(), 0xe220_a839_7b1d_cdaf);
    let mut random = Random::new(1);
    let mut seen = std::collections::BTreeSet::new();
    for _ in 0..2000 {
        seen.extend(random.monomial::<i64>(2)?);
    }
    let values = || (-9..=9).filter(|&value| value != 0);
    assert!(seen.into_iter().eq(Blade::all(2).flat_map(|blade| values().map(move |x| (blade, x)))));
    assert_eq!(random.polynomial::<i64>(3, usize::MAX)?.terms().len(), 8);
    assert_eq!(random.monomial::<i64>(65), Err(Error::TooManyGenerators { dim: 65, limit: 64 }));
    Ok(())
}
