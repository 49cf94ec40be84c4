//! Blades and versors. Each case is built from vectors, so its answer is known beforehand.

use clifford_core::symbolic::Expr;
use clifford_core::{Algebra, Blade, Error, Field, Form, Multivector, Ring};
use fastrand::Rng;

use crate::{general, mv};

type Outcome<T = ()> = Result<T, Error>;

/// With small integers and many zeros, which makes null and dependent vectors common.
fn vectors<T: Ring>(rng: &mut Rng, dim: usize, count: usize) -> Vec<Multivector<T>> {
    let mut term =
        |i: usize| (Blade::from_bits(1 << i), T::from_integer(rng.i128(-2..3) * rng.i128(0..2)));
    (0..count).map(|_| (0..dim).map(&mut term).collect()).collect()
}

fn wedge<T: Ring>(vectors: &[Multivector<T>]) -> Multivector<T> {
    vectors.iter().fold(Multivector::scalar(T::from_integer(1)), |x, v| x ^ v)
}

fn grade<T>(blade: &Multivector<T>) -> usize {
    blade.terms().next().unwrap().0.grade()
}

fn largest(x: &Multivector<f64>) -> f64 {
    x.terms().map(|term| term.1.abs()).fold(0.0, f64::max)
}

fn floats(text: &str) -> Multivector<f64> {
    text.parse().unwrap()
}

/// Definite, split, degenerate and not symmetric.
fn algebras<T: Field>() -> Vec<Algebra<T>> {
    let skew = [[0, 3, 0, 1], [-1, 0, 2, 0], [0, 0, 1, 5], [1, -2, 0, 0]];
    let skew = Algebra::new(Form::from_rows(skew.map(|row| row.map(T::from_integer))).unwrap());
    let signatures = [(5, 0, 0), (2, 2, 0), (3, 2, 0), (3, 0, 1), (1, 1, 3), (1, 0, 4)];
    signatures
        .map(|(p, q, r)| Algebra::signature(p, q, r).unwrap())
        .into_iter()
        .chain([skew])
        .collect()
}

#[test]
fn blades_factor_and_other_elements_do_not() -> Outcome {
    let space = general(6);
    let blade = mv("a*e1 + b*e2 + e4") ^ mv("c*e2 + d*e3 + f*e6") ^ mv("e1 + g*e5");
    let factors = space.factor_blade(&blade)?;
    assert_eq!(wedge(&factors.vectors) * factors.scale, blade);
    assert!(space.is_blade(&mv("7"))?);
    // The last two have a wedge square of zero, and the very last a scalar Clifford square.
    for other in ["0", "1 + e1", "e12 + e34", "e123 + e145", "e123 + e456"] {
        assert!(!space.is_blade(&mv(other))?, "{other}");
    }
    let space = Algebra::<f64>::signature(4, 0, 0)?;
    for scale in [1e-300, 1.0, 1e300] {
        assert!(space.is_blade(&(floats("e12 + 1E-14*e34 + 1E-15") * scale))?);
        assert!(!space.is_blade(&(floats("e12 + 1E-7*e34") * scale))?);
    }
    assert_eq!(space.is_blade(&(floats("e1") * f64::NAN)), Err(Error::NotFinite));
    Ok(())
}

#[test]
fn meet_and_join_recover_the_shared_vectors() -> Outcome {
    let (mut rng, exact, rounded) = (Rng::with_seed(1), general(6), Algebra::signature(6, 0, 0)?);
    let mut tried = 0;
    while tried < 200 {
        let [left, shared, right] = [(); 3].map(|()| {
            let count = rng.usize(0..3);
            wedge(&vectors::<Expr>(&mut rng, 6, count))
        });
        let (a, b, all) = (&left ^ &shared, &shared ^ &right, &left ^ &shared ^ &right);
        if all.is_zero() {
            continue;
        }
        tried += 1;
        let lead = shared.terms().next().unwrap().1.clone();
        assert_eq!(exact.meet(&a, &b)?, &shared / lead.clone());
        assert_eq!(exact.join(&a, &b)?, &all * lead);

        let round = |x: &Multivector<Expr>| x.map(|x| x.to_f64().unwrap() / 7.0);
        let (meet, join) =
            (rounded.meet(&round(&a), &round(&b))?, rounded.join(&round(&a), &round(&b))?);
        assert_eq!((grade(&meet), grade(&join)), (grade(&shared), grade(&all)));
        let (blade, value) = meet.terms().find(|term| *term.1 == 1.0).unwrap();
        let lead = round(&shared).coefficient(blade) / value;
        assert!(largest(&(meet * lead - round(&shared))) < 1e-12);
        assert!(largest(&(join - round(&all) * lead)) < 1e-10);
    }
    Ok(())
}

#[test]
fn products_of_vectors_factor_in_every_kind_of_form() -> Outcome {
    let mut rng = Rng::with_seed(2);
    for (exact, rounded) in algebras::<Expr>().iter().zip(algebras::<f64>()) {
        for count in (0..7).cycle().take(70) {
            let mut mirrors = vectors(&mut rng, exact.dim(), 4 * count);
            mirrors.retain(|v| !exact.mul(v, v).unwrap().is_zero());
            mirrors.truncate(count);
            let versor = exact.product(&mirrors)?;
            let factors = exact.factor_versor(&versor)?;
            assert!(factors.vectors.len() <= mirrors.len());
            assert_eq!(exact.product(&factors.vectors)? * factors.scale, versor);

            let mirrors: Vec<_> =
                mirrors.iter().map(|v| v.map(|x| x.to_f64().unwrap() / 0.7)).collect();
            let versor = rounded.product(&mirrors)?;
            let factors =
                rounded.factor_versor(&versor).unwrap_or_else(|e| panic!("{versor}: {e}"));
            let miss = rounded.product(&factors.vectors)? * factors.scale - &versor;
            assert!(largest(&miss) <= 1e-10 * largest(&versor), "{versor}");
        }
    }
    Ok(())
}

#[test]
fn a_versor_with_a_null_plane_needs_four_vectors() -> Outcome {
    for (signature, versor) in [((2, 2, 0), "1 + e12 + e14 + e32 + e34"), ((1, 0, 2), "1 + e23")] {
        let algebra = Algebra::signature(signature.0, signature.1, signature.2)?;
        let factors = algebra.factor_versor(&mv(versor))?;
        assert_eq!(factors.vectors.len(), 4);
        assert_eq!(algebra.product(&factors.vectors)? * factors.scale, mv(versor));
    }
    Ok(())
}

#[test]
fn other_elements_are_no_versors() -> Outcome {
    for ((p, q, r), element) in [
        ((3, 0, 0), "0"),
        ((3, 0, 0), "2 + e1"),
        ((1, 1, 0), "e1 + e2"),
        ((1, 1, 0), "1 + e12"),
        ((4, 0, 0), "2 + e1234"),
        ((0, 0, 2), "1 + e12"),
        // Each of these times its reverse is a scalar.
        ((6, 0, 0), "1 + e123456"),
        ((1, 0, 6), "1 + e234567"),
    ] {
        assert!(!Algebra::signature(p, q, r)?.is_versor(&mv(element))?, "{element}");
        assert!(!Algebra::signature(p, q, r)?.is_versor(&floats(element))?, "{element}");
    }
    Ok(())
}

#[test]
fn rotors_near_the_identity_and_long_translations_factor() -> Outcome {
    let space = Algebra::<f64>::signature(8, 0, 0)?;
    let tilt = space.product(&[floats("e1 + 2*e3 - e6 + e8"), floats("e2 - e3 + 3*e5 + e7")])?;
    for angle in [1e-2, 1e-4, 1e-5, 1e-6, 1e-8, 1e-12] {
        let turns = ["e12", "e34", "e56", "e78"].map(|plane| floats(plane) * angle + floats("1"));
        assert!(space.is_versor(&space.sandwich(&tilt, &space.product(&turns)?)?)?, "{angle}");
    }
    let motions = Algebra::<f64>::signature(3, 0, 1)?;
    for distance in [1e-9, 1.0, 1e4, 1e9] {
        let shift = floats("0.3*e14 - 0.7*e24 + 0.1*e34") * distance + floats("1");
        let motor = motions.mul(&shift, &floats("0.8 + 0.36*e12 + 0.48*e23"))?;
        assert!(motions.is_versor(&motor)?, "{distance}");
    }
    Ok(())
}

#[test]
fn projections_follow_their_formulas_and_frames_are_reciprocal() -> Outcome {
    let mut rng = Rng::with_seed(3);
    let (mut regular, mut null) = (0, 0);
    for algebra in algebras::<Expr>() {
        let symmetric = Algebra::new(algebra.form().symmetric_part());
        let x = algebra.from_fn(|_| Expr::from(rng.i64(-5..6)))?;
        for count in (1..4).cycle().take(18) {
            let frame = vectors(&mut rng, algebra.dim(), count);
            let blade = wedge(&frame);
            let Ok(inverse) = symmetric.inverse(&blade) else {
                assert_eq!(algebra.reciprocal_frame(&frame), Err(Error::DegenerateSpan));
                assert!(algebra.project(&x, &blade).is_err());
                null += 1;
                continue;
            };
            regular += 1;
            let inside =
                symmetric.left_contract(&symmetric.left_contract(&x, &blade)?, &inverse)?;
            assert_eq!(algebra.project(&x, &blade)?, inside);
            assert_eq!(
                algebra.reject(&x, &blade)?,
                symmetric.right_contract(&(&x ^ &blade), &inverse)?
            );
            for (i, r) in algebra.reciprocal_frame(&frame)?.iter().enumerate() {
                assert!((r ^ &blade).is_zero());
                for (j, v) in frame.iter().enumerate() {
                    assert_eq!(symmetric.scalar_product(r, v)?, Expr::from(i64::from(i == j)));
                }
            }
        }
    }
    assert!(regular > 30 && null > 30, "{regular} {null}");
    Ok(())
}

#[test]
fn frames_of_floats_may_be_narrow_or_huge_but_not_null() -> Outcome {
    let space = Algebra::<f64>::signature(2, 1, 0)?;
    let narrow = [floats("1E200*e1"), floats("1E200*e1 + 1E192*e2")];
    let reciprocal = space.reciprocal_frame(&narrow)?;
    assert!(largest(&(&reciprocal[0] * 1e192 - floats("1E-8*e1 - e2"))) < 1e-15);
    let light = floats("0.6*e1 + 0.8*e2 + e3") * 0.1;
    assert_eq!(space.project(&floats("e1"), &light), Err(Error::DegenerateSpan));
    assert_eq!(space.reciprocal_frame(&[floats("e12")]), Err(Error::DoesNotFit("e12".parse()?)));
    Ok(())
}

#[test]
fn the_outer_exponential_holds_the_pfaffian() -> Outcome {
    let bivector = mv("a*e12 + b*e13 + c*e14 + d*e23 + f*e24 + g*e34");
    assert_eq!(general(4).outer_exp(&bivector)?, bivector + mv("1 + (a*g - b*f + c*d)*e1234"));
    assert_eq!(general(4).outer_exp(&mv("1 + e1")), Err(Error::NotNilpotent));
    let planes = (0..32).map(|k| (Blade::from_bits(3 << (2 * k)), 1.0)).collect();
    let huge = Algebra::<f64>::signature(64, 0, 0)?.outer_exp(&planes);
    assert!(matches!(huge, Err(Error::TooLarge { .. })));
    Ok(())
}
