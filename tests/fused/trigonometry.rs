//! The sine and cosine in lanes, against the platform's in double precision.

use std::f64::consts::FRAC_PI_4;

use clifford_algebra::batch::{InstructionSet, Limited};

use crate::batches::instruction_sets;
use crate::functions::pga::{self, Arrow};

macro_rules! precisions {
    ($($module:ident: $T:ident, $limit:literal;)*) => {$(
        mod $module {
            use super::*;

            fn circle(angles: &[$T], set: InstructionSet) -> Vec<[f64; 2]> {
                let mut out = vec![Arrow::<$T>::ZERO; angles.len()];
                pga::circle_batch(angles, Limited(&mut out, set)).unwrap();
                out.into_iter().map(|point| [point.x, point.y].map(f64::from)).collect()
            }

            fn assert_accurate(angles: impl Iterator<Item = $T>) {
                let angles: Vec<$T> = angles.flat_map(|angle| [angle, -angle]).collect();
                for set in instruction_sets() {
                    for (&angle, found) in angles.iter().zip(circle(&angles, set)) {
                        let exact = f64::from(angle);
                        for (found, expected) in found.into_iter().zip([exact.cos(), exact.sin()]) {
                            let size = expected.abs() as $T;
                            let error = (found - expected).abs() / f64::from(size.next_up() - size);
                            assert!(error <= 2.5, "{set:?} is {error} units off at {angle:e}");
                        }
                    }
                }
            }

            #[test]
            fn angles_of_every_size() {
                let mut rng = fastrand::Rng::with_seed(1);
                let sizes = (-30..30).flat_map(|exponent| [2_f64.powi(exponent); 100]);
                assert_accurate(sizes.map(|size| (size * (1.0 + rng.f64())) as $T));
                assert_accurate([$T::MAX, 1e22, $T::MIN_POSITIVE, $T::from_bits(1)].into_iter());
                assert_accurate([$T::next_down($limit), $limit, $T::next_up($limit)].into_iter());
            }

            /// There the reduction cancels the most, or changes its count.
            #[test]
            fn near_multiples_of_an_eighth_turn() {
                let eighths = (1..5300).chain((5300..1_400_000).step_by(1009));
                let angles = eighths.map(|count| (f64::from(count) * FRAC_PI_4) as $T);
                assert_accurate(angles.flat_map(|angle| [angle.next_down(), angle, angle.next_up()]));
            }

            #[test]
            fn special_angles_keep_to_their_lanes() {
                for set in instruction_sets() {
                    let zeros = circle(&[0.0, -0.0], set).concat();
                    assert_eq!(format!("{zeros:?}"), "[1.0, 0.0, 1.0, -0.0]");

                    let plain: [$T; 19] = std::array::from_fn(|i| 0.7 * i as $T);
                    let expected = circle(&plain, set);
                    for special in [$T::NAN, $T::INFINITY, $T::NEG_INFINITY, 1e30] {
                        for place in 0..plain.len() {
                            let mut angles = plain;
                            angles[place] = special;
                            let mut found = circle(&angles, set);
                            assert_eq!(found[place].map(f64::is_nan), [!special.is_finite(); 2]);
                            found[place] = expected[place];
                            assert_eq!(found, expected, "{set:?}");
                        }
                    }
                }
            }
        }
    )*};
}

precisions! {
    single: f32, 4096.0;
    double: f64, 1_048_576.0;
}
