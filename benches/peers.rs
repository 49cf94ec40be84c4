//! Cl(3,0,1) and Cl(4,1) against the crates `clifford` and `geometric_algebra`.
//!
//! Both sides of a row get the same operands, with the same scalar, and must give the same result.
//! `geometric_algebra` has only `f32`, and no Cl(4,1). Neither crate takes SIMD lanes as a scalar.

use std::array::from_fn;
use std::hint::black_box;

use clifford_algebra::{Blade, clifford_algebra};
use clifford_benches::{Contender, compare, table};
use fastrand::Rng;

clifford_algebra!(pga, signature = (3, 0, 1));
clifford_algebra!(cga, signature = (4, 1, 0));

const PAIRS: usize = 64;

/// A type of a peer.
trait Theirs: Clone + 'static {
    fn random(rng: &mut Rng) -> Self;
    /// Those of all blades, in our order.
    fn coefficients(&self) -> Vec<f64>;
}

/// Applies `operation` to a slice of pairs.
fn contender<A: 'static, B: 'static, C: 'static>(
    name: &str,
    pairs: Vec<(A, B)>,
    operation: impl Fn(&A, &B) -> C + 'static,
    coefficients: impl Fn(&C) -> Vec<f64> + 'static,
) -> Contender<'static> {
    let misplaced = Vec::from_iter(pairs.iter().rev().map(|(a, b)| operation(a, b)));
    let run = move |results: &mut Vec<C>| {
        for (result, (a, b)) in results.iter_mut().zip(black_box(&pairs)) {
            *result = operation(a, b);
        }
    };
    Contender::new(name, misplaced, run, move |all| all.iter().flat_map(&coefficients).collect())
}

/// One row for each line: its name, our types and operation, and the peer's.
macro_rules! rows {
    ($peer:literal, $title:literal, $algebra:ident, $T:ident, $tolerance:literal;
     $($work:literal: $A:ident $B:ident $ours:expr, $X:ident $Y:ident $theirs:expr;)*) => {$({
        let rng = &mut Rng::with_seed(1);
        let pairs = Vec::from_iter((0..PAIRS).map(|_| (<$X>::random(rng), <$Y>::random(rng))));
        let whole = |all: Vec<f64>| $algebra::Multivector::from_fn(|i| all[i] as $T);
        let convert = |(x, y): &($X, $Y)| (
            $algebra::$A::<$T>::project_from(whole(x.coefficients())),
            $algebra::$B::<$T>::project_from(whole(y.coefficients())),
        );
        let name = concat!($title, " ", stringify!($T), ", ", $work);
        let ours = contender(name, pairs.iter().map(convert).collect(), $ours, |result| {
            let whole = $algebra::Multivector::<$T>::project_from(result);
            (0..1 << $algebra::DIM).map(|i| f64::from(whole[i])).collect()
        });
        let theirs = contender($peer, pairs, $theirs, Theirs::coefficients);
        compare(vec![ours], vec![theirs], PAIRS, $tolerance);
    })*};
}

impl<S: clifford::signature::Signature + 'static> Theirs
    for clifford::algebra::Multivector<f64, S>
{
    fn random(rng: &mut Rng) -> Self {
        Self::from_coeffs(&Vec::from_iter((0..1 << S::DIM).map(|_| rng.f64())))
    }

    fn coefficients(&self) -> Vec<f64> {
        let theirs = |blade: Blade| clifford::basis::Blade::from_index(blade.bits() as usize);
        Blade::all(S::DIM).map(|blade| self.get(theirs(blade))).collect()
    }
}

/// Names types of `clifford` over `f64`, each with a letter for each of its fields.
macro_rules! clifford_types {
    ($module:ident, $Signature:ident; $($Type:ident: $($field:ident)*;)*) => {
        type Whole = clifford::algebra::Multivector<f64, clifford::signature::$Signature>;
        $(
            type $Type = clifford::specialized::$module::dim3::$Type<f64>;

            impl Theirs for $Type {
                fn random(rng: &mut Rng) -> Self {
                    let [$($field),*] = from_fn(|_| rng.f64());
                    Self::new_unchecked($($field),*)
                }

                fn coefficients(&self) -> Vec<f64> {
                    Whole::from(*self).coefficients()
                }
            }
        )*
    };
}

mod projective {
    use clifford::ops::{Antiwedge, Sandwich, Wedge};

    use super::*;

    clifford_types! {
        projective, Projective3;
        Motor: a b c d e f g h; Line: a b c d e f; Point: a b c d; Plane: a b c d;
    }

    /// Their `*` of motors is the antiproduct, which is our product of the duals.
    #[derive(Clone)]
    struct Dual(Motor);

    impl Theirs for Dual {
        fn random(rng: &mut Rng) -> Self {
            Self(Motor::random(rng))
        }

        fn coefficients(&self) -> Vec<f64> {
            let all = self.0.coefficients();
            <[f64; 16]>::from(pga::Multivector::from_fn(|i| all[i]).dual()).to_vec()
        }
    }

    pub fn race() {
        rows! {
            "clifford", "Cl(3,0,1)", pga, f64, 1e-12;
            "even * even": Even Even |a, b| a * b, Dual Dual |a, b| Dual(a.0 * b.0);
            "even sandwich vector": Even Vector |a, b| a.sandwich(b), Motor Point |a, b| a.sandwich(b);
            "even sandwich bivector": Even Bivector |a, b| a.sandwich(b), Motor Line |a, b| a.sandwich(b);
            "vector ^ vector": Vector Vector |a, b| a ^ b, Point Point |a, b| a.wedge(b);
            "trivector & trivector": Trivector Trivector |a, b| a & b, Plane Plane |a, b| a.antiwedge(b);
            "whole * whole": Multivector Multivector |a, b| a * b, Whole Whole |a, b| a * b;
        }
    }
}

mod conformal {
    use clifford::ops::{Sandwich, Wedge};

    use super::*;

    clifford_types! {
        conformal, Conformal3;
        Motor: a b c d e f g h i j k l m n o p; RoundPoint: a b c d e;
        Dipole: a b c d e f g h i j; Circle: a b c d e f g h i j;
    }

    pub fn race() {
        rows! {
            "clifford", "Cl(4,1)", cga, f64, 1e-12;
            "even * even": Even Even |a, b| a * b, Motor Motor |a, b| *a * *b;
            // Theirs keeps grade 1 alone.
            "even sandwich vector": Even Vector |a, b| cga::Vector::<f64>::project_from(a.sandwich(b)),
                Motor RoundPoint |a, b| a.sandwich(b);
            "vector ^ bivector": Vector Bivector |a, b| a ^ b, RoundPoint Dipole |a, b| a.wedge(b);
            "whole * whole": Multivector Multivector |a, b| a * b, Whole Whole |a, b| a * b;
        }
    }
}

mod single_precision {
    use geometric_algebra::ppga3d::{Line, Motor, MultiVector, Plane, Point};
    use geometric_algebra::{GeometricProduct, OuterProduct, RegressiveProduct, Transformation};

    use super::*;

    /// Takes each field's blade in our names. Their `e0` is our `e4`, so their `e01` is our `-e14`.
    macro_rules! blades {
        ($($Type:ident: $len:literal $blades:literal;)*) => {$(
            impl Theirs for $Type {
                fn random(rng: &mut Rng) -> Self {
                    from_fn::<_, $len, _>(|_| rng.f32()).into()
                }

                fn coefficients(&self) -> Vec<f64> {
                    place(&<[f32; $len]>::from(*self), $blades)
                }
            }
        )*};
    }

    fn place(values: &[f32], blades: &str) -> Vec<f64> {
        let mut all = vec![0.0; 16];
        for (&value, name) in values.iter().zip(blades.split(' ')) {
            let (sign, name) = name.strip_prefix('-').map_or((1.0, name), |name| (-1.0, name));
            let blade: Blade = name.parse().unwrap();
            all[blade.position(4).unwrap() as usize] = sign * f64::from(value);
        }
        all
    }

    blades! {
        Plane: 4 "e4 e1 e2 e3";
        Line: 6 "-e14 -e24 -e34 e23 -e13 e12";
        Point: 4 "e123 -e234 e134 -e124";
        Motor: 8 "Id e23 -e13 e12 -e1234 -e14 -e24 -e34";
        MultiVector: 16 "Id e23 -e13 e12 e4 -e234 e134 -e124 e123 e1 e2 e3 -e1234 -e14 -e24 -e34";
    }

    pub fn race() {
        rows! {
            "geometric_algebra", "Cl(3,0,1)", pga, f32, 1e-4;
            "even * even": Even Even |a, b| a * b, Motor Motor |a, b| a.geometric_product(*b);
            "even sandwich trivector": Even Trivector |a, b| a.sandwich(b),
                Motor Point |a, b| a.transformation(*b);
            "even sandwich bivector": Even Bivector |a, b| a.sandwich(b),
                Motor Line |a, b| a.transformation(*b);
            "vector ^ vector": Vector Vector |a, b| a ^ b, Plane Plane |a, b| a.outer_product(*b);
            // Their `e0123` is our `-e1234`, which reverses this product.
            "trivector & trivector": Trivector Trivector |a, b| b & a,
                Point Point |a, b| a.regressive_product(*b);
            "whole * whole": Multivector Multivector |a, b| a * b,
                MultiVector MultiVector |a, b| a.geometric_product(*b);
        }
    }
}

fn main() {
    table("Other geometric algebra crates");
    projective::race();
    conformal::race();
    single_precision::race();
}
