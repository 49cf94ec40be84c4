//! The functions of generated types, against known values and against plain Taylor series.

use std::f64::consts::{FRAC_1_SQRT_2, LN_2, PI};

use clifford_algebra::{Element, Multivector, Real, clifford_algebra};
use hyperdual::Dual;
use num_complex::Complex;
use num_rational::Rational64;

clifford_algebra!(line, signature = (1, 0, 0));
clifford_algebra!(boost, signature = (1, 1, 0));
clifford_algebra!(skew, B = [[1, 2], [5, 3]]);
clifford_algebra!(space, signature = (3, 0, 0));
clifford_algebra!(four, signature = (4, 0, 0));
clifford_algebra!(neutral, signature = (2, 2, 0));
clifford_algebra!(conformal, signature = (4, 1, 0));
clifford_algebra!(oblique, B = [[2, 1, 0, 0], [1, 1, 0, 0], [0, 0, 0, 1 / 2], [0, 0, 1 / 2, 0]]);
clifford_algebra!(six, signature = (6, 0, 0));
clifford_algebra!(ten, signature = (9, 1, 0));
clifford_algebra! {
    motion, signature = (3, 0, 1);
    #[unit]
    struct Motor { s: Id, x: e23, y: e31, z: e12, u: e14, v: e24, w: e34, p: e1234 }
    struct Shift { Id = 1, x: e14, y: e24 }
    struct Quaternion { s: Id, x: e23, y: e31, z: e12 }
    struct Point { x: e234, y: e314, z: e124, e123 = 1 }
}

fn size(x: &Multivector<f64>) -> f64 {
    x.terms().map(|term| term.1.abs()).sum()
}

fn sum(terms: &[(&str, f64)]) -> Multivector<f64> {
    terms.iter().map(|(name, x)| (name.parse().unwrap(), *x)).collect()
}

fn of<X: Element<Scalar = f64>>(terms: &[(&str, f64)]) -> X {
    X::from_runtime(&sum(terms)).unwrap()
}

#[track_caller]
fn assert_close(found: &impl Element<Scalar = f64>, expected: &Multivector<f64>, tolerance: f64) {
    let found = found.to_runtime();
    let error = size(&(&found - expected));
    assert!(error <= tolerance * size(expected), "off by {error:e}:\n{found}\nis not\n{expected}");
}

/// Each coefficient to full precision, however small.
#[track_caller]
fn assert_terms(found: impl Element<Scalar = f64>, expected: &[(&str, f64)]) {
    let (found, expected) = (found.to_runtime(), sum(expected));
    for (blade, error) in (&found - &expected).terms() {
        let wanted = expected.coefficient(blade).abs();
        let unit = if wanted == 0.0 { size(&expected) } else { wanted };
        assert!(error.abs() <= 2e-15 * unit, "{blade} of\n{found:?}\nis not that of\n{expected:?}");
    }
}

/// Checks the closed forms of an algebra, and their derivatives, on bivectors of every kind.
macro_rules! closed_forms {
    ($($algebra:ident)*) => { mod closed_forms { use super::*; $(
        #[test]
        fn $algebra() {
            use crate::$algebra::{Bivector, Even, Odd, Vector};

            fn series<T: Real>(b: Bivector<T>) -> Even<T> {
                let one = Even::project_from(T::one());
                let step = |sum: Even<T>, k| Even::project_from(b * sum / T::from_integer(k) + one);
                (1..28).rev().fold(one, step)
            }
            #[track_caller]
            fn assert_same(found: impl Element<Scalar = Dual<f64>>, expected: impl Element<Scalar = Dual<f64>>) {
                for part in [Dual::real, Dual::dual] {
                    let [found, expected] = [found.to_runtime(), expected.to_runtime()].map(|x| x.map(part));
                    assert!(size(&(&found - &expected)) <= 2e-13 * size(&expected), "{found}\n{expected}");
                }
            }

            let mut rng = fastrand::Rng::with_seed(1);
            for scale in [0.0, 1e-30, 1e-4, 0.01, 0.03, 0.1, 0.2, 0.5] {
                for round in 0..10 {
                    // Whole numbers give simple, null and isoclinic bivectors too.
                    let b = Bivector::from_fn(|_| {
                        let value = if round < 3 { rng.f64() * 2.0 - 1.0 } else { rng.i8(-1..=1).into() };
                        Dual::new(value * scale, rng.f64() - 0.5)
                    });
                    let (rotor, half) = (series(b), Dual::new(0.5, 0.0));
                    assert_same(b.exp(), rotor);
                    assert_same(rotor.rotor_log().unwrap(), b);
                    assert_same(rotor.rotor_sqrt().unwrap(), series(b * half));
                    assert_same((rotor * Dual::new(3.0, 1.0)).normalize().unwrap(), rotor);
                    assert_same(rotor.inverse().unwrap(), series(-b));
                }
            }

            let one = Multivector::scalar(1.0);
            for _ in 0..20 {
                // Large angles, whose logarithm is another bivector or does not exist.
                let b = Bivector::from_fn(|_| rng.f64() * 3.0 - 1.5);
                let rotor = (0..2).fold(series(b / 4.0), |x, _| Even::project_from(x * x));
                assert_close(&b.exp(), &rotor.to_runtime(), 1e-13);
                assert_eq!(rotor.rotor_log().is_some(), rotor.log().is_some(), "{b}");
                if let Some(log) = rotor.rotor_log() {
                    assert_close(&log.exp(), &rotor.to_runtime(), 1e-10);
                    assert_close(&log, &rotor.log().unwrap().to_runtime(), 1e-8);
                    assert_close(&rotor.rotor_sqrt().unwrap(), &rotor.sqrt().unwrap().to_runtime(), 1e-8);
                }

                let (even, odd) = (Even::from_fn(|_| rng.f64() - 0.5), Odd::from_fn(|_| rng.f64() - 0.5));
                let vector = Vector::from_fn(|_| rng.f64() - 0.5);
                for x in [
                    Even::project_from((even / even).unwrap()),
                    Even::project_from((odd / odd).unwrap()),
                    Even::project_from((vector / vector).unwrap()),
                    Even::project_from((b / b).unwrap()),
                ] {
                    assert_close(&x, &one, 1e-9);
                }
                let drifted = (rotor + even * 1e-4).normalize().unwrap();
                assert_close(&Even::project_from(drifted * drifted.reverse()), &one, 1e-10);
            }
        }
    )* } };
}

closed_forms!(boost space motion four neutral conformal oblique);

#[test]
fn exponentials() {
    let turn = [("Id", 0.24098830528525864), ("e12", -0.9705280195418053)];
    assert_terms(of::<space::Bivector<_>>(&[("e12", 250.0)]).exp(), &turn);
    assert_terms(of::<six::Multivector<_>>(&[("e12", 250.0)]).exp(), &turn);
    assert_terms(boost::Bivector::new(LN_2).exp(), &[("Id", 1.25), ("e12", 0.75)]);
    assert_terms(line::Vector::new(LN_2).exp(), &[("Id", 1.25), ("e1", 0.75)]);
    assert_terms(of::<motion::Bivector<_>>(&[("e14", 3.0)]).exp(), &[("Id", 1.0), ("e14", 3.0)]);
    // The eigenvalues are the roots of x^2 - 3 x - 7.
    let [high, low] = [1.0, -1.0].map(|sign| (3.0 + sign * 37f64.sqrt()) / 2.0);
    let slope = (high.exp() - low.exp()) / (high - low);
    let expected = [("Id", low.exp() - slope * low), ("e12", slope)];
    assert_terms(skew::Bivector::new(1.0).exp(), &expected);
    assert!(of::<four::Bivector<_>>(&[("e12", 1.0)]).map(|x| x * f64::NAN).exp()[0].is_nan());
}

#[test]
fn huge_bivectors_give_unit_rotors() {
    for angle in [1e9, 1e100, 1e300f64] {
        let (sin, cos) = angle.sin_cos();
        let screw: motion::Bivector<_> = of(&[("e12", angle), ("e34", 2.0)]);
        let expected = [("Id", cos), ("e12", sin), ("e34", 2.0 * cos), ("e1234", 2.0 * sin)];
        assert_terms(screw.exp(), &expected);
        for b in [[1.0, 0.0, 0.0, 0.0, 0.0, 1.0], [0.3, 0.1, -0.7, 0.2, 0.9, 0.4]] {
            let rotor = (four::Bivector::from(b) * angle).exp();
            assert_close(&(rotor * rotor.reverse()), &Multivector::scalar(1.0), 1e-14);
        }
    }
    let rotor = space::Bivector::new(1e30f32, 0.0, 0.0).exp();
    assert!((rotor.scalar - 1e30f32.cos()).abs() + (rotor.e12 - 1e30f32.sin()).abs() < 2e-7);
}

#[test]
fn logarithms_and_roots() {
    let rotor = of::<four::Even<_>>(&[("Id", 48.0), ("e14", 36.0), ("e23", 20.0), ("e1234", 15.0)]);
    let angles = [("e14", 0.75f64.atan()), ("e23", (5f64 / 12.0).atan())];
    assert_terms((rotor / 65.0).rotor_log().unwrap(), &angles);
    assert_terms((rotor / 65.0).log().unwrap(), &angles);
    let rotor = (rotor / 65.0).to_runtime();
    assert_terms(six::Even::from_runtime(&rotor).unwrap().rotor_log().unwrap(), &angles);
    assert_terms(ten::Multivector::from_runtime(&rotor).unwrap().log().unwrap(), &angles);

    let root = [("Id", FRAC_1_SQRT_2), ("e13", FRAC_1_SQRT_2)];
    assert_terms(space::Bivector::<f64>::E13.sqrt().unwrap(), &root);
    assert_terms(space::Even::<f64>::E13.rotor_sqrt().unwrap(), &root);
    let minus_one = -motion::Even::<f64>::ONE;
    for rotor in [minus_one, minus_one + motion::Even::E14, minus_one * f64::NAN] {
        assert_eq!((rotor.rotor_log(), rotor.rotor_sqrt()), (None, None));
        assert_eq!((rotor.log(), rotor.sqrt()), (None, None));
    }
    assert_eq!(four::Even::<f64>::E1234.rotor_log(), None);
}

#[test]
fn screws_keep_their_digits_at_every_angle() {
    for angle in [0.0, 1e-200, 1e-8, 0.06, 0.25, PI / 2.0 - 5e-10, PI / 2.0, 3.0, PI - 1e-9] {
        let (sin, cos) = f64::sin_cos(angle);
        let terms = [("Id", cos), ("e12", sin), ("e34", 2.0 * cos), ("e1234", 2.0 * sin)];
        let motor: motion::Motor<_> = of(&terms);
        let log: motion::Bivector<_> = motor.log().unwrap();
        assert!((log.e12 - angle).abs() <= 1e-15 * angle);
        // Near -1 the axis and the slide are ill-conditioned.
        let tolerance = 4e-15 / (PI - angle);
        assert_close(&log, &sum(&[("e12", angle), ("e34", 2.0)]), tolerance);
        assert_close(&log.exp(), &sum(&terms), tolerance);
        let (sin, cos) = f64::sin_cos(angle / 2.0);
        let root = sum(&[("Id", cos), ("e12", sin), ("e34", cos), ("e1234", sin)]);
        let roots: [Option<motion::Motor<_>>; 2] = [motor.sqrt(), motor.powf(0.5)];
        roots.iter().for_each(|found| assert_close(&found.unwrap(), &root, tolerance));
    }
}

#[test]
fn normalisation() {
    let step = motion::Bivector::new(0.3f32, -0.2, 1e-3, 0.1, 2e-3, -1e-3).exp();
    let drifted = (0..1_000_000).fold(step, |motor, _| motor * step);
    let error =
        |x: motion::Even<f32>| size(&(x * x.reverse() - 1.0).to_runtime().map(|&x| x.into()));
    assert!(error(drifted) > 1e-3);
    assert!(error(drifted.normalize().unwrap()) < 1e-4);

    for scale in [1e-300, 1.0, 1e300] {
        let vector = space::Vector::new(3.0, 4.0, 0.0) * scale;
        assert_terms(vector.normalize().unwrap(), &[("e1", 0.6), ("e2", 0.8)]);
        let line: motion::Bivector<_> = of(&[("e12", scale), ("e14", scale), ("e34", scale)]);
        assert_terms(line.normalize().unwrap(), &[("e12", 1.0), ("e14", 1.0)]);
        let mirror: motion::Odd<_> = of(&[("e2", scale), ("e134", scale), ("e124", scale)]);
        assert_terms(mirror.normalize().unwrap(), &[("e2", 1.0), ("e124", 1.0)]);
        let rotor: six::Even<_> = of(&[("Id", 3.0 * scale), ("e56", 4.0 * scale)]);
        assert_terms(rotor.normalize().unwrap(), &[("Id", 0.6), ("e56", 0.8)]);
    }
    assert_terms(boost::Vector::new(0.0, 5.0).normalize().unwrap(), &[("e2", 1.0)]);
    assert_eq!(boost::Vector::new(1.0, 1.0).normalize(), None);
    assert_eq!(motion::Even::<f64>::E14.normalize(), None);
    assert_eq!(motion::Vector::new(0.0, 1e-320, 0.0, 1.0).normalize(), None);
    assert_eq!(four::Even::<f64>::ZERO.normalize(), None);
    assert_eq!(of::<four::Even<_>>(&[("Id", 1.0), ("e1234", 1.0)]).normalize(), None);
    assert_eq!(space::Vector::new(f64::NAN, 0.0, 0.0).normalize(), None);
}

#[test]
fn inverses() {
    let x: six::Multivector<_> = of(&[("Id", 3.0), ("e1", 1.0), ("e23", 1.0), ("e456", 1.0)]);
    let low = sum(&[("Id", 15.0), ("e1", -4.0), ("e23", -5.0)]);
    let expected = (low + sum(&[("e123", 3.0), ("e456", -4.0), ("e23456", 3.0)])) / 50.0;
    assert_close(&x.inverse().unwrap(), &expected, 1e-15);
    let exact = skew::Bivector::new(Rational64::from(1)).inverse().unwrap();
    assert_eq!(exact, skew::Even::new(Rational64::new(-3, 7), Rational64::new(1, 7)));

    assert_eq!(motion::Vector::<f64>::E4.inverse(), None);
    assert_eq!(motion::Quadvector::<f64>::E1234.inverse(), None);
    assert_eq!((motion::Vector::<f64>::E2 + 1.0).inverse(), None);
    assert_eq!(motion::Even::<f64>::ONE / motion::Bivector::E14, None);
    assert_eq!(conformal::Vector::new(0.1, 0.2, 0.2, 0.4, 0.5).inverse(), None);
    assert_terms((motion::Vector::E4 + 5.0).inverse().unwrap(), &[("Id", 0.2), ("e4", -0.04)]);
    for scale in [1e-300, 1e-20, 1e300] {
        let expected = [("e1", 0.12 / scale), ("e2", 0.16 / scale)];
        assert_terms((space::Vector::new(3.0, 4.0, 0.0) * scale).inverse().unwrap(), &expected);
    }
    let tiny = space::Vector::new(3e-20f32, 4e-20, 0.0).inverse().unwrap();
    assert!((tiny.e1 / 12e18 - 1.0).abs() < 1e-6 && (tiny.e2 / 16e18 - 1.0).abs() < 1e-6);
}

#[test]
fn complex_and_dual_inverses_at_every_scale() {
    // v / (v v) at v = (3, 4, 0), and its derivative along e1: 1/25 - 18/625.
    for scale in [1e-170, 1e-80, 1.0, 1e80, 1e100, 1e200f64] {
        let v = space::Vector::new(3.0, 4.0, 0.0) * scale;
        let complex = v.map(|&x| Complex::new(0.0, x)).inverse().unwrap();
        assert!((complex.e1.im * scale + 0.12).abs() < 1e-15, "{complex} at {scale:e}");
        let dual = space::Vector::from_fn(|i| Dual::new(v[i], if i == 0 { scale } else { 0.0 }));
        assert!((dual.inverse().unwrap().e1.dual() * scale - 0.0112).abs() < 1e-15);
    }
    let large = space::Vector::new(4e10f32, 0.0, 0.0).map(|&x| Complex::from(x));
    assert!((large.inverse().unwrap().e1.re * 4e10 - 1.0).abs() < 1e-6);
    assert!((large.transform(large).unwrap().e1.re / -4e10 - 1.0).abs() < 1e-6);

    let null = conformal::Vector::new(0.1, 0.2, 0.2, 0.4, 0.5);
    assert_eq!(null.map(|&x| Complex::from(x)).inverse(), None);
    assert_eq!(null.map(|&x| Dual::new(x, 0.0)).inverse(), None);
}

#[test]
fn declared_types_keep_their_type_where_they_are_closed() {
    use motion::{Even, Motor, Point, Quaternion, Shift, Trivector};

    let q = Quaternion::new(0.0, 0.0, 0.0, 2.0);
    assert_eq!(q.inverse(), Some(Quaternion::new(0.0, 0.0, 0.0, -0.5)));
    assert_eq!(q.normalize(), Some(Quaternion::new(0.0, 0.0, 0.0, 1.0)));
    assert_eq!(q.sqrt(), Some(Quaternion::new(1.0, 0.0, 0.0, 1.0)));
    assert_eq!(q.powi(-2), Some(Quaternion::new(-0.25, 0.0, 0.0, 0.0)));
    assert_eq!(q / q, Some(Quaternion::new(1.0, 0.0, 0.0, 0.0)));

    // (1 + n)^t = 1 + t n, but the logarithm n has no scalar part.
    let shift = Shift::new(2.0, 6.0);
    assert_eq!(shift.inverse(), Some(Shift::new(-2.0, -6.0)));
    assert_eq!(shift.sqrt(), Some(Shift::new(1.0, 3.0)));
    assert_eq!(shift.log(), Some(Even::E14 * 2.0 + Even::E24 * 6.0));

    let shift = Motor::new(1, 0, 0, 0, 1, 2, 3, 0);
    assert_eq!(shift.inverse(), Motor::new(1, 0, 0, 0, -1, -2, -3, 0));
    assert_eq!(shift / shift, Motor::default());
    let point = Point::new(1.0, 2.0, 3.0);
    assert_eq!(point.inverse(), Some(-Trivector::from(point)));
    assert_eq!(point / 2.0, Trivector::from(point) * 0.5);
}

#[test]
fn splits() {
    let screw: motion::Bivector<_> = of(&[("e12", 2.0), ("e14", 1.0), ("e34", 3.0)]);
    let [turn, slide] = screw.split().unwrap();
    assert_terms(turn, &[("e12", 2.0), ("e14", 1.0)]);
    assert_terms(slide, &[("e34", 3.0)]);
    let parts = of::<six::Bivector<_>>(&[("e16", 1.0), ("e45", -2.0)]).split().unwrap();
    assert_eq!(parts, [of(&[("e45", -2.0)]), of(&[("e16", 1.0)]), of(&[])]);
    let b: neutral::Bivector<_> = of(&[("e12", 1.0), ("e14", 1.0), ("e23", -1.0), ("e34", -1.0)]);
    assert_eq!(b.split(), None);
}

#[test]
fn matrices() {
    let rotor = space::Even::new(1.0, 1.0, 0.0, 0.0);
    let quarter_turn = [[0.0, 1.0, 0.0], [-1.0, 0.0, 0.0], [0.0, 0.0, 1.0]];
    assert_eq!(rotor.versor_matrix(), Some(quarter_turn));
    assert_eq!(boost::Vector::new(0.0, 2.0).versor_matrix(), Some([[1.0, 0.0], [0.0, -1.0]]));
    assert_eq!(boost::Vector::new(1.0, 1.0).versor_matrix(), None);

    let matrix = [[1, 2, 3], [0, 4, 5], [1, 0, 6]];
    assert_eq!(space::Bivector::E13.outermorphism(&matrix), space::Bivector::new(5, 3, -5));
    assert_eq!(space::Trivector::new(1).outermorphism(&matrix), space::Trivector::new(22));
}

#[test]
fn a_large_outermorphism_maps_a_wedge_to_the_wedge_of_the_images() {
    let mut rng = fastrand::Rng::with_seed(2);
    let mut matrix = [[0.0; 10]; 10].map(|row| row.map(|_| rng.f64() - 0.5));
    for _ in 0..2 {
        let vectors = [(); 5].map(|()| ten::Vector::from_fn(|_| rng.f64() - 0.5));
        let image = |v: ten::Vector<f64>| {
            ten::Vector::from_fn(|i| (0..10).map(|j| matrix[i][j] * v[j]).sum())
        };
        let wedge = |[a, b, c, d, e]: [ten::Vector<f64>; 5]| a ^ b ^ c ^ d ^ e;
        let expected = wedge(vectors.map(image)).to_runtime();
        assert_close(&wedge(vectors).outermorphism(&matrix), &expected, 1e-13);
        // Again with a singular matrix.
        matrix.iter_mut().for_each(|row| row[0] = 0.0);
    }
}
