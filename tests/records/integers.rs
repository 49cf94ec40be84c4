//! Integers that depend on the inputs.

macro_rules! for_each_type {
    ($($module:ident $X:ident),*) => {$(
        mod $module {
            twins! {
                fn operators(a: $X, b: $X, which: u8) -> $X {
                    match which % 8 {
                        0 => a + b,
                        1 => a - b,
                        2 => a * b,
                        3 => a / b,
                        4 => a % b,
                        5 => a << b,
                        6 => a >> (which % 9),
                        _ => !a & b | a ^ 5,
                    }
                }
                fn at_the_ends(a: $X, b: $X, by: u32) -> ([$X; 9], [Option<$X>; 3]) {
                    (
                        [
                            a.wrapping_add(b), a.wrapping_sub(b).wrapping_mul(b), a.wrapping_neg(), a.saturating_add(b),
                            a.saturating_sub(b), a.rotate_left(by), a.rotate_right(3), a.wrapping_shl(by), a.wrapping_shr(by),
                        ],
                        [a.checked_add(b), a.checked_sub(b), a.checked_mul(b)],
                    )
                }
                fn order_and_casts(a: $X, b: $X, x: f32) -> ([bool; 4], [$X; 4], f32, u8, i64) {
                    (
                        [a < b, a >= b, a == b, (1..=9).contains(&a)],
                        [a.min(b), a.max(3), (x * x * x * 1e9) as $X, (x / 0.0 * (a & 1) as f32) as $X],
                        a as f32 + a.abs_diff(b) as f32,
                        a as u8,
                        a as i64,
                    )
                }
                fn counts_of_bits(a: $X) -> [u32; 4] { [a.count_ones(), a.leading_zeros(), a.trailing_zeros(), (a / 2).ilog2()] }
                fn euclid(a: $X, b: $X) -> ($X, $X, $X) { (a.rem_euclid(b), a.div_euclid(b), a.clamp(2, 9).pow(2)) }
            }
        }
    )*};
}

for_each_type!(of_u8 u8, of_i16 i16, of_u32 u32, of_i32 i32, of_i64 i64, of_usize usize);

twins! {
    fn a_hash(seed: u32, x: f32) -> f32 {
        let mut state = seed ^ x.to_bits();
        for factor in [0x7feb_352d, 0x846c_a68b] {
            state = (state ^ state >> 15).wrapping_mul(factor);
        }
        f32::from_bits(state >> 9 | 0x3f80_0000) - 1.0
    }
    fn a_long_hash(seed: u64, x: f64) -> (u64, f64) {
        let mixed = (seed ^ x.to_bits()).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        (mixed, (mixed >> 11) as f64 + f64::from(seed as u32))
    }
    fn signs(a: i32) -> (i32, i32, u32, bool) { (-a, a.abs() + a.signum(), a.unsigned_abs(), a.is_negative()) }
    fn a_choice_counts(xs: [f32; 5]) -> (usize, Option<usize>, u8) {
        let mut best = 0;
        for i in 1..5 {
            if xs[i] > xs[best] { best = i; }
        }
        (best, xs.iter().position(|&x| x < -5.0), xs.iter().filter(|x| **x > 0.0).count() as u8 + u8::from(best > 2))
    }
    fn an_array_at_any_index(xs: [f32; 4], i: u8, j: u8) -> [[f32; 2]; 3] {
        let mut table = [[0.0; 2]; 3];
        table[usize::from(i % 4)][j as usize % 2] += xs[j as usize % 5];
        table
    }
    fn a_computed_power(x: f32, y: f64, n: i32) -> (f32, f64) { (x.powi(n), y.powi(n % 30)) }
    fn a_chosen_zero_keeps_its_sign(x: f32, i: u8) -> [f32; 3] {
        let points = [0.0, x].map(|x| clifford_algebra::pga3::Point::new(x, x, x));
        let point = points[usize::from(i % 2)];
        [point.x, point.y, point.z]
    }
    fn floats_of_both_sizes(x: f32, time: f64) -> (f64, f32) { (time + f64::from(x) * 1e-9, x * time as f32) }
    fn an_array_that_is_built_anew(x: f32) -> [f32; 3] {
        let mut all = [x, 1.0, 2.0];
        for _ in 0..50 {
            all = std::array::from_fn(|i| all[(i + 1) % 3] * 0.5 + x);
        }
        all
    }
}

const CELLS: u32 = 10;
const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;
const FIRST: usize = 1;

#[clifford_algebra::fuse(clifford_algebra::pga3)]
fn with_constants_from_outside(cell: u32, seed: u64, items: &[f32]) -> (u32, u64, f32) {
    let mut total = items[FIRST];
    for i in 0..CELLS as usize {
        total += i as f32;
    }
    (cell % CELLS + (CELLS - 1), seed.wrapping_mul(GOLDEN), total)
}

#[test]
fn an_integer_constant_from_outside_takes_the_type_that_it_meets() {
    let (expected, items) = ((3 + 9, 0x3c6e_f372_fe94_f82a, 45.5), [9.0, 0.5]);
    assert_eq!(with_constants_from_outside(23, 2, &items), expected);
    let mut found = [(0, 0, 0.0); 20];
    with_constants_from_outside_batch(&[23; 20], &[2; 20], &items, &mut found).unwrap();
    assert_eq!(found, [expected; 20]);
}
