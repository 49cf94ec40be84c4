//! The traits and types of other crates.

mod approx;
mod serde;

clifford_algebra::clifford_algebra! {
    plane, B = [[1, 2], [5, 3]];
    /// Its names are those of the impls' own parameters, a keyword, and not ASCII.
    struct T { r#type: e1, θ: e21, Id = 1 }
    struct S { other: e1 }
    struct D { epsilon: e2 }
}

// `Trivector` is an array of 120 coefficients, and `Multivector` has 1,024 on the heap.
clifford_algebra::clifford_algebra!(large, signature = (10, 0));
