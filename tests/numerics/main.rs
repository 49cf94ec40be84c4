//! No silent wrong answer: on and near branch cuts, and at every scale.

mod cuts;
mod scale;

use clifford_algebra::{Algebra, Blade, Element, Multivector, Real, clifford_algebra};

clifford_algebra!(four, signature = (4, 0));

type Exact = Multivector<f64>;

fn sum(terms: &[(&str, f64)]) -> Exact {
    terms.iter().map(|(name, x)| (name.parse().unwrap(), *x)).collect()
}

fn size(x: &Exact) -> f64 {
    x.terms().map(|term| term.1.abs()).sum()
}

fn narrow<T: Real>(x: &Exact) -> Multivector<T> {
    x.map(|&x| T::from(x).unwrap())
}

fn widen<T: Real>(x: &Multivector<T>) -> Exact {
    x.map(|x| x.to_f64().unwrap())
}

fn epsilon<T: Real>() -> f64 {
    T::epsilon().to_f64().unwrap()
}

fn typed<X: Element<Scalar: Real>>(x: &Exact) -> X {
    X::from_runtime(&narrow(x)).unwrap()
}

fn untyped<X: Element<Scalar: Real>>(x: X) -> Exact {
    widen(&x.to_runtime())
}

fn in_precision<T: Real>(algebra: &Algebra<f64>) -> Algebra<T> {
    Algebra::new(algebra.form().map(|&x| T::from(x).unwrap()))
}

/// `x` with each coefficient of generator `i` multiplied by `2^(sign exponents[i])`.
fn dilate(x: &Exact, exponents: &[i32], sign: i32) -> Exact {
    let exponent = |blade: Blade| blade.generators().map(|i| sign * exponents[i]).sum();
    x.terms().map(|(blade, x)| (blade, x * 2f64.powi(exponent(blade)))).collect()
}
