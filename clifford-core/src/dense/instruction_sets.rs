//! Runs the float kernels in each instruction set that this machine has.

use std::cell::Cell;
use std::vec::Vec;

use super::{Product, Space};
use crate::dispatch::InstructionSet::{self, Avx2, Avx512, Baseline};
use crate::products::Dense;
use crate::{Form, Real, Ring};

std::thread_local! {
    /// The best set that the kernels may use.
    pub(super) static LIMIT: Cell<InstructionSet> = const { Cell::new(Avx512) };
}

impl<T: Ring> Space<T> for Form<T> {
    type Buffer = Vec<T>;

    fn zeros(&self) -> Vec<T> {
        std::vec![T::from_integer(0); 1 << self.dim()]
    }
}

fn assert_exact<T: Real>(form: &Form<i64>, product: Product, values: [&Dense<Vec<i64>>; 3]) {
    let lift = |x: &i64| T::from_integer((*x).into());
    let floats = Form::from_fn(form.dim(), |i, j| lift(form.get(i, j).unwrap())).unwrap();
    let [a, b, expected] = values.map(|x| Dense(x.0.iter().map(lift).collect::<Vec<_>>()));
    for level in [Baseline, Avx2, Avx512] {
        LIMIT.set(level);
        let found = super::product(&floats, product, &a, &b);
        assert!(found.0 == expected.0, "{product:?} with {level:?} in {form:?}");
    }
}

#[test]
fn every_instruction_set_agrees_with_the_recursion() {
    let mut rng = fastrand::Rng::with_seed(1);
    // Blocks, and matrices of each size that has code of its own.
    let signatures = [(2, 1, 1), (3, 3, 0), (0, 7, 0), (4, 2, 2), (3, 6, 0), (6, 5, 0), (6, 6, 0)];
    let signatures = signatures.map(|(p, q, r)| Form::signature(p, q, r).unwrap());
    let general = [3, 5, 8].map(|dim| Form::from_fn(dim, |_, _| rng.i64(-1..=1)).unwrap());
    for form in signatures.iter().chain(&general) {
        let len = 1 << form.dim();
        // At most about 128 terms on the left keep the recursion short.
        let a =
            Dense((0..len).map(|_| rng.i64(-2..=2) * i64::from(rng.usize(..len) < 128)).collect());
        let b = Dense((0..len).map(|_| rng.i64(-2..=2)).collect());
        for product in [Product::Clifford, Product::Wedge, Product::LeftContraction] {
            let values = [&a, &b, &product.direct(form, &a, &b)];
            assert_exact::<f32>(form, product, values);
            assert_exact::<f64>(form, product, values);
        }
    }
}
