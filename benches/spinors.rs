//! The time and memory of the spinor data of Cl(9,9). It has no peer here.

use std::hint::black_box;

use clifford_benches::{duration, peak_megabytes, race};
use clifford_core::structure::Spinors;

fn main() {
    let data = || {
        let spinors = Spinors::new(black_box(9), 9).unwrap();
        (spinors.idempotent::<f64>(), spinors.generators::<f64>(), spinors.algebra::<f64>())
    };
    let [time] = race([&mut || drop(black_box(data()))]);
    let peak = peak_megabytes();

    // Cl(9,9) is the algebra of real 512 x 512 matrices, and `f` has rank 1 in it.
    let (f, generators, algebra) = data();
    assert_eq!((f.scalar_part(), algebra.mul(&f, &f).unwrap()), (1.0 / 512.0, f));
    let square = generators[0].mul(&algebra, &generators[0]).unwrap();
    assert_eq!(square, clifford_core::structure::Matrix::identity(512).into());

    println!("\nThe spinor data and generators of Cl(9,9) take {}.", duration(time));
    if let Some(peak) = peak {
        println!("The process held at most {peak:.1} MB for them.");
    }
}
