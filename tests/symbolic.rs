//! Generated code against the two product algorithms, symbols and the parser.

use clifford_algebra::symbolic::Expr;
use clifford_algebra::text::Notation;
use clifford_algebra::{Algebra, Algorithm, Blade, Form, Multivector, Random, clifford_algebra};

/// One form, given both to the macro and to the run-time algebra.
macro_rules! agreement {
    ($name:ident, [$([$($entry:expr),*]),*]) => {
        clifford_algebra!($name, B = [$([$($entry),*]),*]);

        #[test]
        fn $name() {
            let rows = [$([$(stringify!($entry).parse::<Expr>().unwrap()),*]),*];
            let algebra = Algebra::new(Form::from_rows(rows).unwrap());
            let blades: Vec<Blade> = Blade::all(algebra.dim()).collect();
            let generated =
                |a: &Multivector<Expr>| $name::Multivector::from_fn(|i| a.coefficient(blades[i]));
            for [a, b] in operands(&algebra) {
                let product = &generated(&a) * &generated(&b);
                for algorithm in [Algorithm::Automatic, Algorithm::Chevalley, Algorithm::RotaStein] {
                    let ours = algebra.clone().with_algorithm(algorithm).mul(&a, &b).unwrap();
                    assert_eq!(generated(&ours), product, "({a}) ({b})");
                }
                assert_eq!(product.to_string().parse(), algebra.mul(&a, &b));
                assert_eq!(generated(&algebra.reverse(&a).unwrap()), generated(&a).reverse());
            }
        }
    };
}

/// Seeded random pairs, and two general elements, which stand for all.
fn operands(algebra: &Algebra<Expr>) -> Vec<[Multivector<Expr>; 2]> {
    let mut random = Random::new(algebra.dim() as u64);
    let general = |name| algebra.from_fn(|i| Expr::symbol(&format!("{name}{i}")).unwrap()).unwrap();
    let pair = |terms| [(); 2].map(|()| random.polynomial(algebra.dim(), terms).unwrap());
    (1..12).map(pair).chain([["x", "y"].map(general)]).collect()
}

agreement!(plane, [[1, 2], [5, 3]]);
agreement!(fractional, [[1 / 2, -1, 0.25], [3, 0, 1 / 3], [-2, 7, -1]]);
agreement!(singular, [[1, 2, 0, 1], [2, -1, 3, 2], [0, 3, 0, 0], [1, 2, 0, 1]]);
agreement!(projective, [[-1, 0, 0, 0], [0, -1, 0, 0], [0, 0, -1, 0], [0, 0, 0, 0]]);
agreement!(
    six,
    [
        [1, 2, 0, -1, 3, 0],
        [0, -2, 1, 1, 0, 4],
        [5, 0, 0, 2, -1, 1],
        [1, 1, -3, 1, 0, 2],
        [0, 2, 1, -1, 2, 0],
        [-1, 0, 2, 3, 1, -1]
    ]
);

#[test]
fn what_a_generated_type_prints_parses() {
    let vector = fractional::Vector::from_fn(|i| [1e-7, -1.0, 2.5][i]);
    let parsed: Multivector<f64> = vector.to_string().parse().unwrap();
    assert_eq!(parsed.to_text(Notation::Wedge), "0.0000001*e1 - e2 + 2.5*e3");
}
