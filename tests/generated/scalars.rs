//! Scalars from the ecosystem work without glue.

use clifford_algebra::{Field, Ring, clifford_algebra};
use num_complex::Complex;
use num_dual::Dual64;
use num_rational::{BigRational, Rational32};
use simba::simd::{SimdValue, WideF32x8};

clifford_algebra!(plane, B = [[1, 2], [5, 3]]);
clifford_algebra!(thirds, B = [[1 / 3]]);
clifford_algebra!(seven, signature = (7, 0));

/// `(x e1 + e2)^2 = x^2 + 7 x + 3`.
fn square<T: Ring>(x: T) -> T {
    let v = plane::Vector::new(x, T::from_integer(1));
    (&v * &v).scalar
}

/// `x^2`, through the kernel.
fn dense_square<T: Ring>(x: T) -> T {
    let v = seven::Multivector::from(seven::Vector::from_fn(|i| {
        if i == 6 { x.clone() } else { T::from_integer(0) }
    }));
    (&v * &v)[0].clone()
}

fn third<T: Field>(x: T) -> T {
    thirds::Vector::new(x) * thirds::Vector::new(T::from_integer(1))
}

#[test]
fn floats_and_integers() {
    assert_eq!(
        (square(0.5_f32), square(0.5_f64), square(2_i8), square(2_i128)),
        (6.75, 6.75, 21, 21)
    );
    assert_eq!((third(3.0_f32), third(1.0_f64), dense_square(-3_i32)), (1.0, 1.0 / 3.0, 9));
}

#[test]
fn rationals() {
    assert_eq!(square(Rational32::new(1, 3)), Rational32::new(49, 9));
    let big = |text: &str| text.parse::<BigRational>().unwrap();
    assert_eq!(third(big("100000000000000000000")), big("100000000000000000000/3"));
}

#[test]
fn complex_numbers() {
    assert_eq!(square(Complex::new(0, 1)), Complex::new(2, 7));
    assert_eq!(dense_square(Complex::new(0.0, 2.0)), Complex::new(-4.0, 0.0));
}

#[test]
fn dual_numbers_carry_derivatives() {
    let x = Dual64::new(2.0, 1.0);
    assert_eq!((square(x).re, square(x).eps, dense_square(x).eps), (21.0, 11.0, 4.0));
    assert_eq!(third(Dual64::new(0.0, 3.0)).eps, 1.0);
}

#[test]
fn simd_lanes() {
    let x = WideF32x8::from([0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]);
    let (unrolled, dense) = (square(x), dense_square(x));
    for lane in 0..8 {
        let x = lane as f32;
        assert_eq!((unrolled.extract(lane), dense.extract(lane)), (x * x + 7.0 * x + 3.0, x * x));
    }
}
