//! The laws that make a generated algebra the Clifford algebra of its signature.

/// Generates each algebra, with a test of its laws on a stack of 2 MB.
///
/// The coefficients are random integers, so every comparison is exact. Up to the caller's
/// `DENSE_TRIPLE_DIM` generators, associativity is also checked on three dense factors.
macro_rules! signatures {
    ($($name:ident($p:literal, $q:literal, $r:literal))*) => {$(
        clifford_algebra::clifford_algebra!($name, signature = ($p, $q, $r));

        #[test]
        fn $name() {
            use $name::{DIM, Multivector, Vector};

            let laws = || {
                let mut rng = fastrand::Rng::with_seed(DIM as u64);
                let [u, v] = [(); 2].map(|()| Vector::from_fn(|_| f64::from(rng.i32(1..100))));
                let expected = laws::vector_product($p, $q, DIM, |i| u[i], |i| v[i]);
                let expected = Multivector::from_fn(|k| expected.get(k).copied().unwrap_or(0.0));
                let [whole_u, whole_v] = [u, v].map(Multivector::<f64>::project_from);
                assert!(Multivector::<f64>::project_from(u * v) == expected);
                assert!(&whole_u * &whole_v == expected);

                let mut dense = || Multivector::from_fn(|_| f64::from(rng.i32(-3..4) | 1));
                let [a, b, c] = [dense(), dense(), dense()];
                let ab = &a * &b;
                assert!(ab[0] == a.scalar_product(&b));
                // A vector multiplies term by term, which ties the dense kernel to the relations.
                assert!(&whole_u * &ab == (&whole_u * &a) * &b);
                assert!(DIM > DENSE_TRIPLE_DIM || &ab * &c == &a * (&b * &c));
            };
            std::thread::Builder::new().stack_size(2 << 20).spawn(laws).unwrap().join().unwrap();
        }
    )*};
}

/// `B(u, v) + u ^ v` up to grade 2. By linearity, random vectors check each pair of generators.
pub fn vector_product(
    p: usize,
    q: usize,
    dim: usize,
    u: impl Fn(usize) -> f64,
    v: impl Fn(usize) -> f64,
) -> Vec<f64> {
    let form = (0..p + q).map(|i| if i < p { u(i) * v(i) } else { -u(i) * v(i) }).sum();
    let pairs = (0..dim).flat_map(|i| (i + 1..dim).map(move |j| (i, j)));
    [vec![form], vec![0.0; dim], pairs.map(|(i, j)| u(i) * v(j) - u(j) * v(i)).collect()].concat()
}
