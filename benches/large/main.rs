//! Dense `f64` products in large algebras, against a sign table and against faer.
//!
//! `cargo bench --bench large -- --plot` also writes `docs/large-algebras.svg`.

mod memory;
mod plot;

use std::hint::black_box;

use clifford_algebra::{Blade, clifford_algebra};
use clifford_benches::{duration, race, row, table};
use faer::linalg::matmul::matmul;
use faer::{Accum, Mat, Par};
use fastrand::Rng;

clifford_algebra!(n2, signature = (1, 1, 0));
clifford_algebra!(n3, signature = (2, 1, 0));
clifford_algebra!(n4, signature = (2, 2, 0));
clifford_algebra!(n5, signature = (3, 2, 0));
clifford_algebra!(n6, signature = (3, 3, 0));
clifford_algebra!(n7, signature = (4, 3, 0));
clifford_algebra!(n8, signature = (4, 4, 0));
clifford_algebra!(n9, signature = (5, 4, 0));
clifford_algebra!(n10, signature = (5, 5, 0));
clifford_algebra!(n11, signature = (6, 5, 0));
clifford_algebra!(n12, signature = (6, 6, 0));
clifford_algebra!(n13, signature = (7, 6, 0));
clifford_algebra!(n14, signature = (7, 7, 0));
clifford_algebra!(n15, signature = (8, 7, 0));
clifford_algebra!(n16, signature = (8, 8, 0));
clifford_algebra!(n17, signature = (9, 8, 0));
clifford_algebra!(n18, signature = (9, 9, 0));
clifford_algebra!(euclidean, signature = (9, 0, 0));
// Two copies of the quaternions make this the slowest kind of signature.
clifford_algebra!(quaternionic, signature = (3, 6, 0));
clifford_algebra!(
    general,
    B = [
        [-2, -3, 1, -3, 4, 4, 4, 3, -1],
        [-3, 4, -4, 3, 3, -4, 4, 1, -1],
        [-3, 2, -4, -4, -4, -4, 3, -1, 3],
        [-4, -1, 4, 4, -1, 2, -1, -1, 4],
        [1, -4, 3, -3, -2, 1, -3, 2, 3],
        [-1, 1, 1, 4, 3, -4, 4, -1, 3],
        [3, -2, 2, 2, -3, 4, -3, -2, 3],
        [2, 4, -4, 4, -4, 1, 3, -2, -2],
        [-1, -4, -1, -1, 3, 2, 2, 4, 1]
    ]
);

fn uniform(rng: &mut Rng) -> f64 {
    rng.f64() * 2.0 - 1.0
}

/// Two dense operands.
macro_rules! operands {
    ($algebra:ident) => {{
        let mut rng = Rng::with_seed(1);
        [(); 2].map(|()| $algebra::Multivector::<f64>::from_fn(|_| uniform(&mut rng)))
    }};
}

/// One operation on two dense operands, as a contender.
macro_rules! contender {
    ($algebra:ident) => {
        contender!($algebra, |a, b| a * b)
    };
    ($algebra:ident, |$a:ident, $b:tt| $operation:expr) => {{
        let [a, b] = operands!($algebra);
        move || {
            let ($a, $b) = black_box((&a, &b));
            black_box(&$operation);
        }
    }};
}

/// The textbook product of Cl(9,0), on coefficients indexed by the blade's bits.
fn sign_table_product<S: Copy + Into<f64>>(
    signs: &[[S; 512]],
    a: &[f64; 512],
    b: &[f64; 512],
) -> [f64; 512] {
    let mut out = [0.0; 512];
    for (i, (x, signs)) in a.iter().zip(signs).enumerate() {
        for (j, (y, &sign)) in b.iter().zip(signs).enumerate() {
            out[i ^ j] += sign.into() * x * y;
        }
    }
    out
}

fn nine_generators() {
    let blade = |bits: usize| Blade::from_bits(bits as u64);
    let sign = |i, j| if blade(i).swaps_sign(blade(j)) { -1 } else { 1 };
    let bytes: Vec<[i8; 512]> = (0..512).map(|i| std::array::from_fn(|j| sign(i, j))).collect();
    let floats: Vec<[f64; 512]> = bytes.iter().map(|row| row.map(f64::from)).collect();
    let by_bits = |x: &euclidean::Multivector<f64>| -> [f64; 512] {
        std::array::from_fn(|bits| x[blade(bits).position(9).unwrap() as usize])
    };
    let [x, y] = operands!(euclidean);
    let (a, b) = (by_bits(&x), by_bits(&y));
    let expected = sign_table_product(&bytes, &a, &b);
    assert!(by_bits(&(&x * &y)).iter().zip(expected).all(|(x, y)| (x - y).abs() < 1e-12));

    // Cl(9,0) is two copies of the real 16 x 16 matrices.
    let mut rng = Rng::with_seed(2);
    let mut blocks =
        [(); 2].map(|()| [(); 3].map(|()| Mat::<f64>::from_fn(16, 16, |_, _| uniform(&mut rng))));
    let mut as_matrices = || {
        for [a, b, c] in black_box(&mut blocks) {
            matmul(c, Accum::Replace, &*a, &*b, 1.0, Par::Seq);
        }
    };

    let [from_bytes, from_floats, faer, euclidean, quaternionic, general] = race([
        &mut || _ = black_box(sign_table_product(black_box(&bytes), black_box(&a), &b)),
        &mut || _ = black_box(sign_table_product(black_box(&floats), black_box(&a), &b)),
        &mut as_matrices,
        &mut contender!(euclidean),
        &mut contender!(quaternionic),
        &mut contender!(general),
    ]);
    let (peer, theirs) = ("the sign-table loop of Cl(9,0)", from_bytes.min(from_floats));
    row("Cl(9,0)", euclidean, peer, theirs);
    row("Cl(9,0)", euclidean, "the limit: faer, two of 16 x 16", faer);
    row("Cl(3,6)", quaternionic, peer, theirs);
    row("n = 9, dense non-symmetric form", general, peer, theirs);
}

fn eighteen_generators() {
    let mut rng = Rng::with_seed(2);
    let [a, b, mut c] = [(); 3].map(|()| Mat::<f64>::from_fn(512, 512, |_, _| uniform(&mut rng)));
    let mut ours = contender!(n18);
    let mut faer = || matmul(black_box(&mut c), Accum::Replace, &a, &b, 1.0, Par::Seq);
    // Few samples this long escape the scheduler, so it takes several races.
    let races = (0..8).map(|_| race([&mut ours, &mut faer]));
    let [ours, faer] = races.fold([f64::INFINITY; 2], |a, b| [a[0].min(b[0]), a[1].min(b[1])]);
    row("Cl(9,9)", ours, "the limit: faer, 512 x 512", faer);
}

fn other_operations() {
    println!("\n| algebra | wedge | left contraction | reverse | inverse |\n|---|---|---|---|---|");
    macro_rules! report {
        ($name:literal, $algebra:ident) => {
            let times = race([
                &mut contender!($algebra, |a, b| a ^ b),
                &mut contender!($algebra, |a, b| a.left_contract(b)),
                &mut contender!($algebra, |a, _| a.reverse()),
                &mut contender!($algebra, |a, _| a.inverse()),
            ]);
            println!("| {} | {} |", $name, times.map(duration).join(" | "));
        };
    }
    report!("Cl(9,0)", euclidean);
    report!("n = 9, dense non-symmetric form", general);
    report!("Cl(9,9)", n18);
}

fn linear_operations() {
    let [copy, reverse, sum, part] = race([
        &mut contender!(euclidean, |a, _| a.clone()),
        &mut contender!(euclidean, |a, _| a.reverse()),
        &mut contender!(euclidean, |a, b| a + b),
        &mut contender!(euclidean, |a, _| euclidean::Quadvector::<f64>::project_from(a)),
    ]);
    table("Linear operations in Cl(9,0)");
    for (work, ours) in [("`reverse`", reverse), ("a sum", sum), ("the part of grade 4", part)] {
        row(work, ours, "the limit: a copy", copy);
    }
}

/// The time of one product for each number of generators.
fn growth() -> Vec<(usize, f64)> {
    macro_rules! times {
        ($($algebra:ident)*) => {
            [$($algebra::DIM),*].into_iter().zip(race([$(&mut contender!($algebra)),*]))
        };
    }
    // Apart, so that the large ones do not empty the caches of the small ones.
    let small = times!(n2 n3 n4 n5 n6 n7 n8 n9 n10);
    let large = [times!(n15), times!(n16), times!(n17), times!(n18)].into_iter().flatten();
    let times: Vec<_> = small.chain(times!(n11 n12 n13 n14)).chain(large).collect();
    println!("\n| n | product | over n - 1 |\n|---|---|---|");
    for (i, &(dim, time)) in times.iter().enumerate() {
        let ratio = i.checked_sub(1).map(|before| format!("{:.1}x", time / times[before].1));
        println!("| {dim} | {} | {} |", duration(time), ratio.unwrap_or_default());
    }
    times
}

fn main() {
    table("Dense f64 products in large algebras");
    nine_generators();
    eighteen_generators();
    let megabytes = memory::peak(|| contender!(n18)()) as f64 / 1e6;
    println!("\nCl(9,9) peaks at {megabytes:.1} MB with its operands.");
    other_operations();
    linear_operations();
    let times = growth();
    if std::env::args().any(|argument| argument == "--plot") {
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/large-algebras.svg");
        std::fs::write(path, plot::svg(&times)).expect("docs/ is writable");
    }
}
