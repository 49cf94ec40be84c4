//! The dense kernels against independent values and against Chevalley's recursion.

#[path = "../common/mod.rs"]
mod common;
mod inverses;
mod products;

use clifford_core::dense::Space;
use clifford_core::products::{Bilinear, Dense};
use clifford_core::{Form, Multivector, Ring};
use fastrand::Rng;

/// A form with its multivectors on the heap.
struct Heap<T>(Form<T>);

impl<T: Ring> Bilinear<T> for Heap<T> {
    fn dim(&self) -> usize {
        self.0.dim()
    }

    fn entry(&self, i: usize, j: usize) -> Option<T> {
        self.0.entry(i, j)
    }

    fn is_diagonal(&self) -> bool {
        self.0.is_diagonal()
    }

    fn is_symmetric(&self) -> bool {
        self.0.is_symmetric()
    }
}

impl<T: Ring> Space<T> for Heap<T> {
    type Buffer = Vec<T>;

    fn zeros(&self) -> Vec<T> {
        vec![T::from_integer(0); 1 << self.dim()]
    }
}

fn convert<T: Ring, U: Ring>(form: &Form<T>, change: impl Fn(&T) -> U) -> Form<U> {
    Form::from_fn(form.dim(), |i, j| change(form.get(i, j).unwrap())).unwrap()
}

fn map<T, U>(a: &Dense<Vec<T>>, change: impl FnMut(&T) -> U) -> Dense<Vec<U>> {
    Dense(a.0.iter().map(change).collect())
}

/// Between -1 and 1, and exact as an `f32`.
fn uniform(rng: &mut Rng) -> f64 {
    f64::from(rng.f32() * 2.0 - 1.0)
}

fn random(rng: &mut Rng, dim: usize) -> Dense<Vec<f64>> {
    Dense((0..1 << dim).map(|_| uniform(rng)).collect())
}

/// The largest difference, over the largest expected coefficient.
fn error(found: &[f64], expected: &[f64]) -> f64 {
    assert!(found.iter().all(|x| x.is_finite()));
    let differences = found.iter().zip(expected).map(|(x, y)| (x - y).abs());
    differences.fold(0.0, f64::max)
        / expected.iter().fold(f64::MIN_POSITIVE, |max, x| x.abs().max(max))
}

fn sum<T: Ring, const N: usize>(terms: [(&str, T); N]) -> Multivector<T> {
    terms.into_iter().map(|(name, value)| (name.parse().unwrap(), value)).collect()
}
