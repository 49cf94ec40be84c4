//! Dense products and inverses in 1,000 random forms of nine generators: how much slower the
//! slowest form is than the median one.

use std::hint::black_box;
use std::time::Instant;

use clifford_algebra::Form;
use clifford_algebra::dense::{self, Cache, Product, Space};
use clifford_algebra::products::{Bilinear, Dense};
use fastrand::Rng;

const DIM: usize = 9;
const FORMS: usize = 1000;
const PASSES: usize = 7;

/// What the macro makes of a form, without compiling it a thousand times.
struct Generated {
    form: Form<f64>,
    cache: Cache,
}

impl Bilinear<f64> for Generated {
    fn dim(&self) -> usize {
        DIM
    }

    fn entry(&self, i: usize, j: usize) -> Option<f64> {
        self.form.entry(i, j)
    }

    fn is_diagonal(&self) -> bool {
        false
    }

    fn is_symmetric(&self) -> bool {
        false
    }
}

impl Space<f64> for Generated {
    type Buffer = [f64; 1 << DIM];

    fn zeros(&self) -> Self::Buffer {
        [0.0; 1 << DIM]
    }

    fn cache(&self) -> Option<&Cache> {
        Some(&self.cache)
    }
}

/// The time of one call in microseconds, after another has warmed the caches.
fn time<R>(run: impl Fn() -> R) -> f64 {
    black_box(run());
    let start = Instant::now();
    black_box(run());
    start.elapsed().as_secs_f64() * 1e6
}

fn main() {
    let (mut products, mut inverses) = ([f64::INFINITY; FORMS], [f64::INFINITY; FORMS]);
    // Each form keeps its best of several passes, so that a busy moment makes none the slowest.
    for _ in 0..PASSES {
        let mut rng = Rng::with_seed(1);
        for (product, inverse) in products.iter_mut().zip(&mut inverses) {
            let form = Form::from_fn(DIM, |_, _| f64::from(rng.i8(-4..=4))).unwrap();
            let space = Generated { form, cache: Cache::new() };
            let [a, b] = [(); 2].map(|()| Dense(std::array::from_fn(|_| rng.f64() * 2.0 - 1.0)));
            *product = product.min(time(|| dense::product(&space, Product::Clifford, &a, &b)));
            *inverse = inverse.min(time(|| dense::inverse(&space, &a).unwrap()));
        }
    }
    println!("| work | median | slowest | ratio |\n|---|---|---|---|");
    for (work, mut times) in [("product", products), ("inverse", inverses)] {
        times.sort_by(f64::total_cmp);
        let (median, slowest) = (times[FORMS / 2], times[FORMS - 1]);
        println!("| {work} | {median:.1} us | {slowest:.1} us | {:.1}x |", slowest / median);
    }
}
