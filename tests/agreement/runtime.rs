//! Every operation on every pair of types gives what the run-time algebra gives.

use clifford_algebra::{Algebra, Element, Multivector, clifford_algebra};
use num_rational::Ratio;

type Exact = Ratio<i128>;
type Runtime = Multivector<Exact>;

fn coefficients(rng: &mut fastrand::Rng) -> impl FnMut(usize) -> Exact {
    |_| Exact::from(rng.i128(1..5) * if rng.bool() { 1 } else { -1 })
}

fn expected_binary(algebra: &Algebra<Exact>, a: &Runtime, b: &Runtime) -> [Runtime; 11] {
    [
        Ok(a + b),
        Ok(a - b),
        algebra.mul(a, b),
        algebra.wedge(a, b),
        algebra.regressive(a, b),
        algebra.inner(a, b),
        algebra.left_contract(a, b),
        algebra.right_contract(a, b),
        algebra.scalar_product(a, b).map(Runtime::scalar),
        algebra.commutator(a, b),
        algebra.sandwich(a, b),
    ]
    .map(Result::unwrap)
}

fn expected_unary(algebra: &Algebra<Exact>, a: &Runtime) -> [Runtime; 8] {
    [
        Ok(-a),
        algebra.reverse(a),
        Ok(a.involute()),
        algebra.conjugate(a),
        algebra.dual(a),
        algebra.undual(a),
        algebra.norm_squared(a).map(Runtime::scalar),
        Ok(a * Exact::new(2, 3)),
    ]
    .map(Result::unwrap)
}

/// Widening goes through `From`, so a result type that is too narrow loses terms and fails.
macro_rules! runtime {
    ($module:ident: $($value:expr),*) => {
        [$($module::Multivector::<Exact>::from($value).to_runtime()),*]
    };
}

macro_rules! agree {
    ($module:ident: $($Type:ident)*) => {
        #[test]
        fn $module() {
            let rng = &mut fastrand::Rng::with_seed(7);
            let algebra = $module::Multivector::<Exact>::runtime_algebra();
            agree!(@each $module, algebra, rng, [$($Type)*], [$($Type)*]);
        }
    };
    (@each $module:ident, $algebra:ident, $rng:ident, [$($Left:ident)*], $rights:tt) => {$(
        let a = $module::$Left::from_fn(coefficients($rng));
        let found = runtime!($module: -&a, a.reverse(), a.involute(), a.conjugate(), a.dual(),
            a.undual(), a.norm_squared(), &a / Exact::new(3, 2));
        assert_eq!(found, expected_unary(&$algebra, &a.to_runtime()), stringify!($Left));
        assert_eq!($module::$Left::from_runtime(&a.to_runtime()).as_ref(), Ok(&a));
        agree!(@rights $module, $algebra, $rng, a, $Left, $rights);
        agree!(@versors $module, $algebra, $rng, a);
    )*};
    (@rights $module:ident, $algebra:ident, $rng:ident, $a:ident, $Left:ident, [$($Right:ident)*]) => {$(
        let mut check = || {
            let (a, b) = (&$a, &$module::$Right::from_fn(coefficients($rng)));
            let found = runtime!($module: a + b, a - b, a * b, a ^ b, a & b, a | b, a.left_contract(b),
                a.right_contract(b), a.scalar_product(b), a.commutator(b), a.sandwich(b));
            let expected = expected_binary(&$algebra, &a.to_runtime(), &b.to_runtime());
            assert_eq!(found, expected, concat!(stringify!($Left), " with ", stringify!($Right)));
        };
        check();
    )*};
    (@versors $module:ident, $algebra:ident, $rng:ident, $x:ident) => {
        let mut vectors = std::iter::repeat_with(|| $module::Vector::from_fn(coefficients($rng)))
            .filter(|vector| vector.norm_squared() != Exact::from(0));
        let [u, v, w] = [(); 3].map(|()| vectors.next().unwrap());
        let (even, odd) = (u * v, u * v * w);
        let mixed = $module::Multivector::from(odd.clone());
        let found = runtime!($module: u.transform(&$x).unwrap(), even.transform(&$x).unwrap(),
            odd.transform(&$x).unwrap(), mixed.transform(&$x).unwrap());
        // Reflecting in each vector in turn needs no inverse but that of a vector.
        let reflect = |v: $module::Vector<Exact>, x: &Runtime| {
            $algebra.product([&v.to_runtime(), &x.involute(), &v.to_runtime()]).unwrap() / v.norm_squared()
        };
        let x = $x.to_runtime();
        let thrice = reflect(u, &reflect(v, &reflect(w, &x)));
        assert_eq!($algebra.transform(&odd.to_runtime(), &x).as_ref(), Ok(&thrice));
        assert_eq!(found, [reflect(u, &x), reflect(u, &reflect(v, &x)), thrice.clone(), thrice]);
    };
}

clifford_algebra!(general, B = [[1, 2, -1], [5, 3, 1 / 2], [0, -2, -1]]);
agree!(general: Scalar Vector Bivector Trivector Even Odd Multivector);

clifford_algebra! {
    projective, signature = (3, 0, 1);
    struct Point { x: e234, y: e314, z: e124, e321 = 1 }
    struct Turn { z: e21, w: Id }
}
agree!(projective: Vector Bivector Quadvector Even Point Turn);

// The types that are declared here use up the budget, so the compiler plans the other products.
clifford_algebra! {
    crowded, signature = (2, 1, 1);
    struct Point { x: e234, y: e314, z: e124, e321 = 2 }
    struct Turn { z: e31, w: Id }
    struct A { a: Id, b: e1 } struct B { a: Id, b: e2 } struct C { a: Id, b: e3 }
    struct D { a: Id, b: e4 } struct E { a: Id, b: e12 } struct F { a: Id, b: e14 }
    struct G { a: Id, b: e23 } struct H { a: Id, b: e24 } struct I { a: Id, b: e34 }
    struct J { a: Id, b: e123 } struct K { a: Id, b: e124 } struct L { a: Id, b: e1234 }
}
agree!(crowded: Bivector Odd Point Turn);

clifford_algebra!(
    conformal,
    B = [[1, 0, 0, 0, 0], [0, 1, 0, 0, 0], [0, 0, 1, 0, 0], [0, 0, 0, 0, -1], [0, 0, 0, -1, 0]]
);
agree!(conformal: Vector Bivector Quadvector Odd);

clifford_algebra!(
    singular,
    B = [
        [1, 2, 0, -1, 1, 1],
        [0, -1, 1, 1, 2, 0],
        [3, 1, 2, 0, -1, 3],
        [1, 1, -2, 1, 0, 1],
        [-1, 0, 1, 2, 1, -1],
        [1, 2, 0, -1, 1, 1],
    ]
);
agree!(singular: Vector Bivector Grade5 Multivector);

clifford_algebra!(large, signature = (5, 4, 1));
agree!(large: Vector Bivector Grade9);
