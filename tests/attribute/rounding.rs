//! Rounding and remainders give Rust's bits, alone and in a batch.

use clifford_algebra::{fuse, pga2};

macro_rules! precisions {
    ($($module:ident: $T:ident)*) => {$(
        #[test]
        fn $module() {
            #[fuse(pga2)]
            fn fused(x: $T, y: $T) -> [$T; 8] {
                [x.floor(), x.ceil(), x.round(), $T::trunc(x), x.fract(), x % y, x.rem_euclid(y), x.div_euclid(y)]
            }
            let plain = |x: $T, y: $T| {
                [x.floor(), x.ceil(), x.round(), x.trunc(), x.fract(), x % y, x.rem_euclid(y), x.div_euclid(y)]
            };

            let below_half = $T::next_down(0.5);
            let sizes = [0.0, 1e-30, 0.1, below_half, 0.5, 1.0, 2.5, 3.0, 7.3, 1e6, 1e30, $T::INFINITY, $T::NAN];
            let all = sizes.map(|x| [x, -x]).concat();
            let (xs, ys): (Vec<$T>, Vec<$T>) = all.iter().flat_map(|&y| all.iter().map(move |&x| (x, y))).unzip();
            let mut results = vec![[0.0; 8]; xs.len()];
            fused_batch(&xs, &ys, &mut results).unwrap();
            for ((x, y), found) in xs.into_iter().zip(ys).zip(results) {
                assert_eq!(format!("{:?}", [fused(x, y), found]), format!("{:?}", [plain(x, y); 2]), "{x} {y}");
            }
        }
    )*};
}

precisions!(single: f32 double: f64);

clifford_algebra::clifford_algebra! {
    declared, signature = (2, 0);
    fn scalars(s: Scalar, t: Scalar) -> Vector { Vector::new(s.powf(t), (-s).rem_euclid(t) + s.fract()) }
}

#[test]
fn a_declared_function_takes_the_power_of_a_scalar() {
    assert_eq!(declared::scalars(2.5, 2.0), declared::Vector::new(6.25, 2.0));
}
