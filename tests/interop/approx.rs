use approx::{abs_diff_eq, relative_eq, ulps_eq};
use clifford_algebra::{Blade, Multivector, pga2, pga3};

use crate::{large, plane};

#[test]
fn every_coefficient_counts() {
    for slot in 0..4 {
        let a = plane::Multivector::new(1.0, 2.0, 3.0, 4.0);
        let mut b = a;
        b[slot] += 1e-6;
        assert!(abs_diff_eq!(a, b, epsilon = 2e-6) && !abs_diff_eq!(a, b, epsilon = 5e-7));
        assert!(relative_eq!(a, b, max_relative = 2e-6) && !relative_eq!(a, b));
        b[slot] = f64::NAN;
        assert!(!abs_diff_eq!(b, b, epsilon = 1.0));
    }
    let a = large::Multivector::from_fn(|i| i as f32);
    let mut b = a.clone();
    b[1023] = b[1023].next_up().next_up();
    assert!(ulps_eq!(a, b) && !ulps_eq!(a, b, max_ulps = 1));
}

#[test]
fn relative_tolerances_scale() {
    let (a, b) = (plane::T::new(1e9, 1.0), plane::T::new(1e9 + 1.0, 1.0));
    assert!(relative_eq!(a, b, max_relative = 2e-9) && !abs_diff_eq!(a, b, epsilon = 2e-9));
}

#[test]
fn a_missing_term_is_zero() {
    let a = Multivector::scalar(1.0);
    let b = a.clone() + Multivector::term(Blade::from_bits(0b11), 1e-9);
    for (a, b) in [(&a, &b), (&b, &a)] {
        assert!(abs_diff_eq!(a, b, epsilon = 1e-8) && !abs_diff_eq!(a, b));
        assert!(relative_eq!(a, b, epsilon = 1e-8) && !relative_eq!(a, b, max_relative = 0.5));
        assert!(ulps_eq!(a, b, epsilon = 1e-8) && !ulps_eq!(a, b));
    }
}

#[test]
fn every_coefficient_of_a_twist_or_wrench_counts() {
    macro_rules! check {
        ($($len:literal $build:expr;)*) => {$(for slot in 0..$len {
            let [a, b] = [0.0, 1e-6].map(|x| $build(std::array::from_fn(|i| f64::from(i == slot) * x)));
            assert!(abs_diff_eq!(a, b, epsilon = 2e-6) && !abs_diff_eq!(a, b, epsilon = 5e-7));
        })*};
    }
    check! {
        3 |[a, b, c]: [f64; 3]| pga2::Twist { angular: a, linear: [b, c] };
        3 |[a, b, c]: [f64; 3]| pga2::Wrench { force: [a, b], torque: c };
        6 |[a, b, c, d, e, f]: [f64; 6]| pga3::Twist { angular: [a, b, c], linear: [d, e, f] };
        6 |[a, b, c, d, e, f]: [f64; 6]| pga3::Wrench { force: [a, b, c], torque: [d, e, f] };
    }
}
