//! The spinor data of Cl(9,9), against one dense product in it.

use std::hint::black_box;

use clifford_benches::{peak_megabytes, race, row, table};
use clifford_core::Algebra;
use clifford_core::structure::Spinors;

fn main() {
    let mut data = || {
        let spinors = Spinors::new(black_box(9), 9).unwrap();
        black_box((spinors.idempotent::<f64>(), spinors.generators::<f64>()));
    };
    data();
    let peak = peak_megabytes();

    let mut rng = fastrand::Rng::with_seed(1);
    let algebra = Algebra::<f64>::signature(9, 9, 0).unwrap();
    let [a, b] = [(); 2].map(|()| algebra.from_fn(|_| rng.f64() - 0.5).unwrap());
    let [ours, product] = race([&mut data, &mut || drop(black_box(algebra.mul(&a, &b)))]);
    table("Spinors");
    row("data and generators of Cl(9,9)", ours, "one dense product", product, Some(0.1));
    if let Some(peak) = peak {
        println!("\nThe process held at most {peak:.1} MB for them; the target is 200 MB.");
    }
}
