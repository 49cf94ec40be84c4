//! The operators and the closed forms, at zero, at a half turn and at extreme scales.

macro_rules! closed_forms {
    ($module:ident, $algebra:ident, $Group:ident, $T:ident, $tolerance:expr, $check:ident) => {
        mod $module {
            use clifford_algebra::$algebra::{self, Bivector, Even, $Group};

            use crate::twins::{ANY_SCALE, USUAL};

            twins! { $algebra, USUAL, $tolerance, $check;
                fn exp(b: Bivector<$T>) -> Even<$T> { b.exp() }
                fn log(m: $Group<$T>) -> Option<Bivector<$T>> { m.log() }
                fn sqrt(m: $Group<$T>) -> Option<$Group<$T>> { m.sqrt() }
            }

            twins! { $algebra, ANY_SCALE, $tolerance, $check;
                fn normalize(m: $Group<$T>, size: $T) -> Option<Even<$T>> { (Even::from(m) * size).normalize() }
                fn inverse(m: $Group<$T>, size: $T) -> Option<Even<$T>> { (Even::from(m) * size).inverse() }
            }
        }
    };
}

closed_forms!(motors_single, pga3, Motor, f32, 1e-3, batches);
closed_forms!(motors, pga3, Motor, f64, 1e-10, in_lanes);
closed_forms!(in_the_plane, pga2, Motor, f64, 1e-10, batches);
closed_forms!(rotors, vga3, Rotor, f32, 1e-3, in_lanes);
closed_forms!(boosts, sta, Rotor, f64, 1e-9, in_lanes);
closed_forms!(conformal, cga3, Versor, f64, 1e-9, in_lanes);
closed_forms!(dual_quaternions, cl031, Motor, f64, 1e-10, in_lanes);

mod operators {
    use clifford_algebra::pga3::{self, *};

    use crate::twins::{ANY_SCALE, USUAL};

    twins! { pga3, USUAL, 1e-12, in_lanes;
        fn products(a: Multivector<f64>, b: Multivector<f64>) -> [Multivector<f64>; 6] {
            [a * b, a ^ b, a & b, a | b, a.left_contract(b) - a.right_contract(b), a.commutator(b)]
        }
        fn involutions(a: Multivector<f64>) -> [Multivector<f64>; 5] {
            [-a.reverse(), a.involute(), a.conjugate(), a.dual(), a.undual()]
        }
        fn parts(a: Multivector<f64>) -> (f64, Line<f64>, Odd<f64>) {
            (a.scalar_part() + a.scalar_product(a) + a.norm(), Line::project_from(a), a.odd_part())
        }
        fn scalars_on_both_sides(a: Even<f64>, x: f64) -> Even<f64> {
            let mut sum = 2.0 * a + x - a * x;
            sum *= a;
            sum /= 3.0;
            1.0 - sum + Even::<f64>::E01
        }
        fn powers(m: Motor<f64>, t: f64) -> (Option<Motor<f64>>, Option<Motor<f64>>) { (m.powi(-3), m.powf(t)) }
        fn drifted_units(m: Motor<f64>, p: Point<f64>, size: f64) -> (f64, Odd<f64>, Trivector<f64>, Even<f64>) {
            let m = m.map(|x| x * (1.0 + size / 8.0));
            (m.norm(), m * p * m.reverse(), m.sandwich(p), m / m.norm())
        }
    }

    twins! { pga3, ANY_SCALE, 1e-12, batches;
        fn a_mirror_of_any_size(mirror: Plane<f64>, m: Motor<f64>) -> Option<Plane<f64>> {
            mirror.transform(m.transform(Plane::<f64>::A))
        }
        fn a_quotient(a: Plane<f64>, b: Plane<f64>) -> Option<Even<f64>> { a / b }
    }
}
