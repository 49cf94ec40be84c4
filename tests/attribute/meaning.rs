//! A fused function gives the bits that Rust gives for its text. tests/programs has random cases.
#![allow(
    clippy::unnecessary_cast,
    clippy::approx_constant,
    reason = "the texts are odd on purpose"
)]

const K: f32 = 100.0;
const MODE: u8 = 1;
const LINEAR: u8 = 0;
const SQUARE: u8 = 1;

mod consts {
    pub const E: f32 = 200e9;
}

/// Each module has a function `f`, which must give `expected` alone and in each lane of a batch.
macro_rules! cases {
    ($($name:ident($input:expr) == $expected:expr, { $($item:item)* })*) => {$(
        #[clifford_algebra::fuse(clifford_algebra::pga3)]
        mod $name { $($item)* }

        #[test]
        fn $name() {
            let (input, expected) = ($input, $expected);
            let (alone, mut results) = ($name::f(input), [$name::f(input) * 0.0 - 7.0; 37]);
            $name::f_batch(&[input; 37], &mut results).unwrap();
            assert_eq!((alone, results), (expected, [expected; 37]));
        }
    )*};
}

cases! {
    the_limit_of_an_integer(255.0) == 1.0, { pub fn f(x: f32) -> f32 { x / u8::MAX as f32 } }
    the_limit_of_a_signed_integer(0.5) == 16383.5, { pub fn f(x: f32) -> f32 { x * i16::MAX as f32 } }
    the_epsilon_of_the_other_float(8388608.0) == 1.0, { pub fn f(x: f64) -> f64 { x * f32::EPSILON as f64 } }
    constants_from_outside_as_patterns(3.0) == 9.0, {
        use super::{LINEAR, MODE, SQUARE};
        pub fn f(x: f32) -> f32 { match MODE { LINEAR => x, SQUARE => x * x, _ => 0.0 } }
    }
    constants_as_patterns(3.0) == 9.0, {
        const LINEAR: u8 = 0;
        const SQUARE: u8 = 1;
        pub fn f(x: f32) -> f32 { match SQUARE { LINEAR => x, SQUARE => x * x, _ => 0.0 } }
    }
    doubles_inside([3.0 * 2f32.powi(70), 4.0 * 2f32.powi(70)]) == 5.0 * 2f32.powi(70), {
        pub fn f(v: [f32; 2]) -> f32 { let [a, b] = v.map(f64::from); (a * a + b * b).sqrt() as f32 }
    }
    a_constant_with_a_standard_name(2.0) == 4e11, { use super::consts; pub fn f(x: f32) -> f32 { x * consts::E } }
    integers_divide_and_wrap(1.0) == 2.0 + 0.0 + 44.0, {
        pub fn f(x: f32) -> f32 {
            let halves: i32 = (0..4).map(|i: i32| i.min(3) / 2).sum();
            x * (halves + 0i32.signum() + i32::from(300i32 as u8)) as f32
        }
    }
    cfg_is_heeded(1.0) == 25.0, {
        pub fn f(x: f32) -> f32 {
            #[cfg(test)] const SCALE: f32 = 20.0;
            #[cfg(not(test))] const SCALE: f32 = 30.0;
            let items = [#[cfg(not(test))] 100.0, 2.0, 3.0];
            x * SCALE + items.iter().sum::<f32>()
        }
    }
    two_constants_of_one_name(2.0) == 201.0, { const K: f32 = 1.0; pub fn f(x: f32) -> f32 { x * super::K + K } }
    an_equality_and_a_default_of_ones_own(3.0) == 7.0, {
        struct Near(f32);
        impl PartialEq for Near { fn eq(&self, other: &Self) -> bool { (self.0 - other.0).abs() < 5.0 } }
        impl Default for Near { fn default() -> Self { Self(7.0) } }
        pub fn f(x: f32) -> f32 { if Near(x) == Near::default() { Near::default().0 } else { 0.0 } }
    }
    a_struct_with_one_of_our_names(3.0) == 6.0, {
        struct Inertia { weight: f32 }
        impl Inertia { fn mass(&self) -> f32 { self.weight * 2.0 } }
        pub fn f(x: f32) -> f32 { Inertia { weight: x }.mass() }
    }
    one_trait_on_two_arrays(1.0) == 23.0, {
        trait Size { fn size(self) -> f32; }
        impl Size for [f32; 2] { fn size(self) -> f32 { 20.0 * self[0] } }
        impl Size for [f32; 3] { fn size(self) -> f32 { 3.0 * self[0] } }
        pub fn f(x: f32) -> f32 { [x; 2].size() + [x; 3].size() }
    }
    two_traits_with_one_method(1.0) == 12.0, {
        struct S;
        trait A { fn g() -> f32 { 10.0 } }
        trait B { fn g() -> f32; }
        impl A for S {}
        impl B for S { fn g() -> f32 { 2.0 } }
        pub fn f(x: f32) -> f32 { x * <S as B>::g() + <S as A>::g() }
    }
    two_modules_of_one_name(1.0) == 21.0, {
        mod a { pub mod k { pub fn g(x: f32) -> f32 { x } } }
        mod b { pub mod k { pub fn g(x: f32) -> f32 { x * 20.0 } } }
        pub fn f(x: f32) -> f32 { a::k::g(x) + b::k::g(x) }
    }
    the_right_side_runs_first([1.0, 10.0, 100.0]) == 110.0, {
        pub fn f([x, y, z]: [f32; 3]) -> f32 { let mut a = x; a *= 2.0; let b = a; a += { a = y; z }; a + b - 2.0 }
    }
    rounding_by_a_large_sum(7.0) == 7.0 - std::f32::consts::TAU, {
        use std::f32::consts::TAU;
        pub fn f(x: f32) -> f32 { let n = (x / TAU + 12582912.0) - 12582912.0; x - n * TAU }
    }
    a_kahan_sum(1.0) == 1e8 + 1000.0, {
        pub fn f(x: f32) -> f32 {
            let (mut sum, mut lost) = (1e8, 0.0);
            for _ in 0..1000 {
                let term = x - lost;
                let next = sum + term;
                (sum, lost) = (next, (next - sum) - term);
            }
            sum
        }
    }
    one_rounding(4097.0) == 1.0, { pub fn f(x: f32) -> f32 { x.mul_add(x, -16785408.0) } }
    two_roundings([0.1, 0.7, 0.7, 0.1]) == 0.0, { pub fn f(v: [f32; 4]) -> f32 { (v[0] * v[1] - v[2] * v[3]).sqrt() } }
    a_negative_zero(3.0) == -3.0, { pub fn f(x: f32) -> f32 { x.copysign(-0.0) } }
    a_division_by_a_constant_zero(1.0) == f32::INFINITY, {
        const DOWN: [f32; 3] = [0.0, -1.0, 0.0];
        pub fn f(x: f32) -> f32 { (x / DOWN[0]).max(x / DOWN[1]) }
    }
    hundreds_of_returns(0.2501) == 312.0, {
        pub fn f(c: f64) -> f64 {
            let mut z = 0.0;
            for step in 0..600 {
                z = z * z + c;
                if z > 2.0 { return f64::from(step) + 1.0; }
            }
            0.0
        }
    }
    a_loop_with_no_count(27.0) == 111.0, {
        pub fn f(mut n: f32) -> f32 {
            let mut steps = 0.0;
            while n > 1.0 {
                n = if n % 2.0 == 0.0 { n / 2.0 } else { 3.0 * n + 1.0 };
                steps += 1.0;
            }
            steps
        }
    }
}

#[test]
#[should_panic(expected = "min > max")]
fn bounds_in_the_wrong_order_panic() {
    #[clifford_algebra::fuse(clifford_algebra::pga3)]
    fn clamped(x: f32, least: f32) -> f32 {
        x.clamp(least, 3.0)
    }
    assert_eq!(clamped(4.0, 1.0), 3.0);
    clamped(4.0, 5.0);
}
