//! The traits and types of other crates.

mod approx;
mod bytemuck;
mod glam;
mod mint;
mod nalgebra;
mod rand;
mod scaled;
mod serde;

clifford_algebra::clifford_algebra! {
    plane, B = [[1, 2], [5, 3]];
    /// Its names are those of the impls' own parameters, a keyword, and not ASCII.
    struct T { r#type: e1, höhe: e21, Id = 1 }
    struct S { other: e1 }
    struct D { epsilon: e2 }
}

// `Trivector` is an array of 120 coefficients, and `Multivector` has 1,024 on the heap.
clifford_algebra::clifford_algebra!(large, signature = (10, 0));

/// Seeded rotation vectors and offsets. The first are no turn, a tiny turn and two half turns.
fn motions() -> impl Iterator<Item = ([f64; 3], [f64; 3])> {
    const PI: f64 = std::f64::consts::PI;
    let special =
        [[0.0; 3], [0.0, 1e-9, 0.0], [0.0, 0.0, PI], [1.0, -2.0, 2.0].map(|x| x * PI / 3.0)];
    let mut rng = fastrand::Rng::with_seed(6);
    let mut draw = move || [(); 3].map(|()| 8.0 * rng.f64() - 4.0);
    (0..200).map(move |i| (special.get(i).copied().unwrap_or_else(&mut draw), draw()))
}

#[track_caller]
fn assert_close<T: Copy + Into<f64>, const N: usize>(
    found: impl Into<[T; N]>,
    expected: impl Into<[T; N]>,
) {
    let tolerance = if size_of::<T>() == 4 { 2e-5 } else { 4e-14 };
    let [found, expected] = [found.into(), expected.into()].map(|all| all.map(Into::<f64>::into));
    let is_close = found.iter().zip(expected).all(|(a, b)| (a - b).abs() < tolerance);
    assert!(is_close, "found {found:?}, expected {expected:?}");
}
