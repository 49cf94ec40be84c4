//! Cl(3,0,1) and Cl(4,1) against the crates `clifford` and `geometric_algebra`.
//!
//! Each row has the same grades and scalar on both sides. `geometric_algebra` has only `f32`, and
//! no Cl(4,1).

use std::array::from_fn;
use std::hint::black_box;

use clifford_algebra::clifford_algebra;
use clifford_benches::{race, row, table};
use fastrand::Rng;

clifford_algebra!(pga, signature = (3, 0, 1));
clifford_algebra!(cga, signature = (4, 1, 0));

const PAIRS: usize = 64;

/// Applies `operation` to a slice of pairs, as a contender.
fn contender<A, B, C>(
    (mut left, mut right): (impl FnMut(&mut Rng) -> A, impl FnMut(&mut Rng) -> B),
    operation: impl Fn(&A, &B) -> C,
) -> impl FnMut() {
    let mut rng = Rng::with_seed(1);
    let pairs: Vec<(A, B)> = (0..PAIRS).map(|_| (left(&mut rng), right(&mut rng))).collect();
    let mut results: Vec<C> = pairs.iter().map(|(a, b)| operation(a, b)).collect();
    move || {
        for (result, (a, b)) in results.iter_mut().zip(black_box(&pairs)) {
            *result = operation(a, b);
        }
        black_box(&mut results);
    }
}

fn compare(work: &str, mut ours: impl FnMut(), peer: &str, mut theirs: impl FnMut()) {
    let [ours, theirs] = race([&mut ours, &mut theirs]).map(|time| time / PAIRS as f64);
    row(work, ours, peer, theirs, Some(1.0));
}

/// Makes random values of one of our types.
macro_rules! ours {
    ($algebra:ident::$Type:ident, $scalar:ident) => {
        |rng: &mut Rng| $algebra::$Type::from_fn(|_| rng.$scalar())
    };
}

/// Makes random values of a type of `clifford`, which has these fields.
macro_rules! fields {
    ($Type:ty: $($field:ident)*) => {
        |rng: &mut Rng| {
            let [$($field),*] = from_fn(|_| rng.f64());
            <$Type>::new_unchecked($($field),*)
        }
    };
}

fn multivector<S: clifford::signature::Signature>(
    rng: &mut Rng,
) -> clifford::algebra::Multivector<f64, S> {
    let coefficients: Vec<f64> = (0..1 << S::DIM).map(|_| rng.f64()).collect();
    clifford::algebra::Multivector::from_coeffs(&coefficients)
}

fn projective_against_clifford() {
    use clifford::ops::{Antiwedge, Sandwich, Wedge};
    use clifford::specialized::projective::dim3::{Line, Motor, Plane, Point};

    let (even, vector) = (ours!(pga::Even, f64), ours!(pga::Vector, f64));
    let (bivector, trivector) = (ours!(pga::Bivector, f64), ours!(pga::Trivector, f64));
    let (motor, line) = (fields!(Motor<f64>: a b c d e f g h), fields!(Line<f64>: a b c d e f));
    let (point, plane) = (fields!(Point<f64>: a b c d), fields!(Plane<f64>: a b c d));
    let (whole, theirs) =
        (ours!(pga::Multivector, f64), multivector::<clifford::signature::Projective3>);
    let compare = |work: &str, ours: &mut dyn FnMut(), theirs: &mut dyn FnMut()| {
        compare(&format!("Cl(3,0,1) f64, {work}"), ours, "clifford", theirs);
    };
    compare(
        "even * even",
        &mut contender((even, even), |a, b| a * b),
        &mut contender((motor, motor), |a, b| *a * *b),
    );
    compare(
        "even sandwich vector",
        &mut contender((even, vector), |a, b| a.sandwich(b)),
        &mut contender((motor, point), |a, b| a.sandwich(b)),
    );
    compare(
        "even sandwich bivector",
        &mut contender((even, bivector), |a, b| a.sandwich(b)),
        &mut contender((motor, line), |a, b| a.sandwich(b)),
    );
    compare(
        "vector ^ vector",
        &mut contender((vector, vector), |a, b| a ^ b),
        &mut contender((point, point), |a, b| a.wedge(b)),
    );
    compare(
        "trivector & trivector",
        &mut contender((trivector, trivector), |a, b| a & b),
        &mut contender((plane, plane), |a, b| a.antiwedge(b)),
    );
    compare(
        "whole * whole",
        &mut contender((whole, whole), |a, b| a * b),
        &mut contender((theirs, theirs), |a, b| a * b),
    );
}

fn conformal_against_clifford() {
    use clifford::ops::{Sandwich, Wedge};
    use clifford::specialized::conformal::dim3::{Dipole, Motor, RoundPoint};

    let (even, vector, bivector) =
        (ours!(cga::Even, f64), ours!(cga::Vector, f64), ours!(cga::Bivector, f64));
    let motor = fields!(Motor<f64>: a b c d e f g h i j k l m n o p);
    let (point, dipole) =
        (fields!(RoundPoint<f64>: a b c d e), fields!(Dipole<f64>: a b c d e f g h i j));
    let (whole, theirs) =
        (ours!(cga::Multivector, f64), multivector::<clifford::signature::Conformal3>);
    let compare = |work: &str, ours: &mut dyn FnMut(), theirs: &mut dyn FnMut()| {
        compare(&format!("Cl(4,1) f64, {work}"), ours, "clifford", theirs);
    };
    compare(
        "even * even",
        &mut contender((even, even), |a, b| a * b),
        &mut contender((motor, motor), |a, b| *a * *b),
    );
    // Theirs keeps grade 1 alone.
    compare(
        "even sandwich vector",
        &mut contender((even, vector), |a, b| cga::Vector::<f64>::project_from(a.sandwich(b))),
        &mut contender((motor, point), |a, b| a.sandwich(b)),
    );
    compare(
        "vector ^ bivector",
        &mut contender((vector, bivector), |a, b| a ^ b),
        &mut contender((point, dipole), |a, b| a.wedge(b)),
    );
    compare(
        "whole * whole",
        &mut contender((whole, whole), |a, b| a * b),
        &mut contender((theirs, theirs), |a, b| a * b),
    );
}

fn projective_against_geometric_algebra() {
    use geometric_algebra::ppga3d::{Line, Motor, MultiVector, Plane, Point};
    use geometric_algebra::{GeometricProduct, OuterProduct, RegressiveProduct, Transformation};

    fn random<X: From<[f32; N]>, const N: usize>(rng: &mut Rng) -> X {
        from_fn(|_| rng.f32()).into()
    }
    let (even, vector) = (ours!(pga::Even, f32), ours!(pga::Vector, f32));
    let (bivector, trivector) = (ours!(pga::Bivector, f32), ours!(pga::Trivector, f32));
    let (motor, line) = (random::<Motor, 8>, random::<Line, 6>);
    let (point, plane) = (random::<Point, 4>, random::<Plane, 4>);
    let (whole, theirs) = (ours!(pga::Multivector, f32), random::<MultiVector, 16>);
    let compare = |work: &str, ours: &mut dyn FnMut(), theirs: &mut dyn FnMut()| {
        compare(&format!("Cl(3,0,1) f32, {work}"), ours, "geometric_algebra", theirs);
    };
    compare(
        "even * even",
        &mut contender((even, even), |a, b| a * b),
        &mut contender((motor, motor), |a, b| a.geometric_product(*b)),
    );
    compare(
        "even sandwich trivector",
        &mut contender((even, trivector), |a, b| a.sandwich(b)),
        &mut contender((motor, point), |a, b| a.transformation(*b)),
    );
    compare(
        "even sandwich bivector",
        &mut contender((even, bivector), |a, b| a.sandwich(b)),
        &mut contender((motor, line), |a, b| a.transformation(*b)),
    );
    compare(
        "vector ^ vector",
        &mut contender((vector, vector), |a, b| a ^ b),
        &mut contender((plane, plane), |a, b| a.outer_product(*b)),
    );
    compare(
        "trivector & trivector",
        &mut contender((trivector, trivector), |a, b| a & b),
        &mut contender((point, point), |a, b| a.regressive_product(*b)),
    );
    compare(
        "whole * whole",
        &mut contender((whole, whole), |a, b| a * b),
        &mut contender((theirs, theirs), |a, b| a.geometric_product(*b)),
    );
}

fn main() {
    table("Other geometric algebra crates");
    projective_against_clifford();
    conformal_against_clifford();
    projective_against_geometric_algebra();
}
