//! The scalar functions in lanes, against the platform's in double precision.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_4, LN_2, SQRT_2};

use clifford_core::SCALAR_FUNCTIONS;
use clifford_core::batch::{self, Float, InstructionSet, Limited, Number, Shape};
use clifford_core::generated::{Elementary, Other, convert};

use crate::instruction_sets;

/// A function, its greatest error in units of the last place, and the true function.
type Row = (&'static str, f64, fn(f64, f64) -> f64);

/// The standard library's overflows for the largest numbers.
fn asinh(x: f64) -> f64 {
    if x.abs() > 1e300 { (x.abs().ln() + LN_2).copysign(x) } else { x.asinh() }
}

macro_rules! functions {
    (@exact asinh) => { asinh };
    (@exact remainder) => { std::ops::Rem::rem };
    (@exact $name:ident) => { f64::$name };
    ($x:ident $y:ident: $($name:ident($($argument:ident),*) within $units:literal,)*) => {
        #[allow(unused_variables)]
        const ROWS: &[Row] = &[$((stringify!($name), $units, |$x, $y| functions!(@exact $name)($($argument),*))),*];

        formula!(All<V>([$x, $y]: (Number, Number)) -> [Number; ROWS.len()], ports [ROWS.len(); 1, 1] {
            [$(V::$name($($argument),*)),*]
        });
    };
}

functions! {
    x y:
    sqrt(x) within 0.5,
    abs(x) within 0.0,
    signum(x) within 0.0,
    min(x, y) within 0.0,
    max(x, y) within 0.0,
    copysign(x, y) within 0.0,
    sin(x) within 2.5,
    cos(x) within 2.5,
    tan(x) within 4.0,
    asin(x) within 2.5,
    acos(x) within 2.0,
    atan(x) within 2.0,
    atan2(y, x) within 2.0,
    exp(x) within 1.5,
    ln(x) within 1.5,
    ln_1p(x) within 1.5,
    sinh(x) within 2.0,
    cosh(x) within 2.0,
    asinh(x) within 2.0,
    hypot(x, y) within 1.5,
    floor(x) within 0.0,
    ceil(x) within 0.0,
    round(x) within 0.0,
    trunc(x) within 0.0,
    remainder(x, y) within 0.0,
    exp2(x) within 1.5,
    exp_m1(x) within 1.5,
    log2(x) within 1.5,
    tanh(x) within 2.0,
    cbrt(x) within 1.0,
    powf(x, y) within 1.5,
}

fn evaluate<T: Float>(pairs: &[(T, T)], set: InstructionSet) -> Vec<[T; ROWS.len()]> {
    let mut out = vec![[T::zero(); ROWS.len()]; pairs.len()];
    batch::run::<_, T>(All, pairs, Limited(&mut out, set)).unwrap();
    out
}

#[test]
fn every_function_has_a_row() {
    for (name, _) in SCALAR_FUNCTIONS.iter().filter(|function| function.1 > 0) {
        assert!(ROWS.iter().any(|row| row.0 == *name), "{name}");
    }
}

formula!(Balance<V>([x]: Number) -> Number, ports [1; 1] { [V::balance(x)] });

formula!(Exact<V>([a, b, c]: [Number; 3]) -> [Number; 8], ports [8; 3] {
    let wide = convert::<V, Other<V, f64>>;
    let narrow = convert::<V, Other<V, f32>>;
    [
        V::fused_product(a, b, c),
        V::sum(&V::product(&a, &b), &c),
        V::remainder(a, b),
        V::negated(&a),
        V::sin_cos(a).0 - V::sin(a) + (V::sin_cos(a).1 - V::cos(a)),
        convert(wide(a) * wide(b) - wide(c)),
        convert(Elementary::select(Elementary::less(narrow(a), narrow(b)), narrow(a) / narrow(c), narrow(b))),
        V::ratio(1, 3),
    ]
});

macro_rules! precisions {
    ($($module:ident: $T:ident, $limit:literal;)*) => {$(
        mod $module {
            use super::*;

            const TINIEST: $T = $T::from_bits(1);
            const SPECIAL: [$T; 11] =
                [0.0, TINIEST, $T::MIN_POSITIVE, 0.5, 1.0, 2.0, 3.0, 1e30, $T::MAX, $T::INFINITY, $T::NAN];

            /// Infinite if a zero, an infinity or NaN is wrong or has the wrong sign.
            fn error(found: $T, exact: f64) -> f64 {
                let rounded = exact as $T;
                if exact == 0.0 || !rounded.is_finite() || !found.is_finite() {
                    let same = found.to_bits() == rounded.to_bits() || found.is_nan() && exact.is_nan();
                    return if same { 0.0 } else { f64::INFINITY };
                }
                let size = rounded.abs().min($T::MAX.next_down());
                (f64::from(found) - exact).abs() / f64::from(size.next_up() - size)
            }

            fn assert_accurate(pairs: impl Iterator<Item = ($T, $T)>) {
                let pairs = Vec::from_iter(pairs.flat_map(|(x, y)| [(x, y), (-x, y)]));
                let mut faults = std::collections::BTreeMap::new();
                for set in instruction_sets() {
                    for (&(x, y), found) in pairs.iter().zip(evaluate(&pairs, set)) {
                        for (&(name, units, exact), found) in ROWS.iter().zip(found) {
                            let error = error(found, exact(x.into(), y.into()));
                            // Which of two zeros is the lesser is open in Rust too.
                            let is_open = matches!(name, "min" | "max") && x == y && x == found;
                            let worst = faults.get(name).map_or(units, |&(worst, _)| worst);
                            if error > worst && !is_open {
                                faults.insert(name, (error, (set, x, y, found)));
                            }
                        }
                    }
                }
                assert!(faults.is_empty(), "{faults:?}");
            }

            /// Each of `xs` and its neighbours, with 1 as the second argument.
            fn around(xs: impl IntoIterator<Item = f64>) -> impl Iterator<Item = ($T, $T)> {
                let xs = xs.into_iter().map(|x| x as $T);
                xs.flat_map(|x| [(x.next_down(), 1.0), (x, 1.0), (x.next_up(), 1.0)])
            }

            #[test]
            fn arguments_of_every_size() {
                let mut rng = fastrand::Rng::with_seed(1);
                let all = ($T::MIN_EXP - $T::MANTISSA_DIGITS as i32..$T::MAX_EXP).cycle().take(2100);
                let common = (-12..12).flat_map(|exponent| [exponent; 200]);
                assert_accurate(all.chain(common).map(|exponent| {
                    let x = f64::from(exponent).exp2() * (1.0 + rng.f64());
                    let ratio = (8.0 * rng.f64() - 4.0).exp2().copysign(rng.f64() - 0.5);
                    (x as $T, (x * ratio) as $T)
                }));
            }

            #[test]
            fn zeros_infinities_and_nan() {
                let pairs = SPECIAL.map(|x| SPECIAL.map(|y| [(x, y), (x, -y)]));
                assert_accurate(pairs.into_iter().flatten().flatten());
            }

            /// There a reduction cancels the most, changes its count, or gives way to another.
            #[test]
            fn the_seams() {
                let eighths = (1..5300).step_by(5).chain((5300..1_400_000).step_by(2017));
                assert_accurate(around(eighths.map(|count| f64::from(count) * FRAC_PI_4)));
                assert_accurate(around((1..2200).step_by(7).map(|n| f64::from(n) * LN_2 / 2.0)));
                assert_accurate(around([0.5, 1.0, 2.0, $limit, 2_f64.powi(60), 1e22]));
                assert_accurate(around([SQRT_2, FRAC_1_SQRT_2, SQRT_2 - 1.0, 1.0 - FRAC_1_SQRT_2]));
                let ends = [$T::MAX, $T::MIN_POSITIVE, TINIEST].map(|end| f64::from(end).ln());
                assert_accurate(around(ends.into_iter().flat_map(|end| [end, end + LN_2])));
                assert_accurate(around(ends.map(|end| end / LN_2).into_iter().chain([0.625, 40.0])));
            }

            #[test]
            fn halves_and_whole_numbers() {
                assert_accurate(around((0..2200).map(|n| f64::from(n) / 2.0)));
                let powers = (20..66).map(|n| 2_f64.powi(n));
                assert_accurate(around(powers.flat_map(|x| [x - 1.5, x - 0.5, x, x + 1.0])));
            }

            /// There the rounded quotient may be one too many.
            #[test]
            fn remainders_of_near_multiples() {
                let mut rng = fastrand::Rng::with_seed(3);
                let all = ($T::MIN_EXP - $T::MANTISSA_DIGITS as i32..$T::MAX_EXP).cycle().take(2100);
                for exponent in all {
                    let y = (f64::from(exponent).exp2() * (1.0 + rng.f64())) as $T;
                    let count = (rng.f64() * f64::from($T::MANTISSA_DIGITS + 2)).exp2().floor();
                    // One at a time, since a huge neighbour would take it out of the lanes.
                    assert_accurate(around([count * f64::from(y)]).map(|(x, _)| (x, y)));
                }
            }

            /// The error of the logarithm counts the most where the power is about to overflow.
            #[test]
            fn powers_of_every_size() {
                let mut rng = fastrand::Rng::with_seed(4);
                let spans = [1e-5, 0.01, 0.6, 0.6, 2.0, 100.0].into_iter().cycle().take(6000);
                assert_accurate(spans.flat_map(|span| {
                    let x = (span * (2.0 * rng.f64() - 1.0)).exp2() as $T;
                    let y = (2.4 * rng.f64() - 1.2) as $T * $T::MAX.ln() / x.ln();
                    [(x, y), (x, y.round())]
                // Past 2^31, the reference that WebAssembly has is off by hundreds of units.
                }).filter(|pair| !cfg!(target_family = "wasm") || pair.1.abs() < 2e9));
            }

            #[test]
            fn whole_powers_and_roots_are_exact() {
                let column = |name| ROWS.iter().position(|row| row.0 == name).unwrap();
                let powers = (2..256_u32).flat_map(|x| (1..24).map(move |y| (x, y, x.checked_pow(y))));
                for (x, y, power) in powers {
                    let Some(power) = power.filter(|&power| power < 1 << 24) else { continue };
                    let [x, y, power] = [x, y, power].map(|n| n as $T);
                    for set in instruction_sets() {
                        let found = evaluate(&[(x, y), (power, 1.0), (y, 1.0)], set);
                        assert_eq!(found[0][column("powf")], power, "{set:?}");
                        assert!(y != 3.0 || found[1][column("cbrt")] == x, "{set:?}");
                        assert!(x != 2.0 || found[1][column("log2")] == y, "{set:?}");
                        assert!(x != 2.0 || found[2][column("exp2")] == power, "{set:?}");
                    }
                }
            }

            #[test]
            fn a_special_argument_keeps_to_its_lane() {
                let plain: [($T, $T); 19] = std::array::from_fn(|i| (0.05 * i as $T, 0.7));
                for set in instruction_sets() {
                    let expected = evaluate(&plain, set);
                    for (special, place) in SPECIAL.into_iter().cycle().zip(0..plain.len()) {
                        let mut pairs = plain;
                        pairs[place] = (special, -special);
                        let mut found = evaluate(&pairs, set);
                        found[place] = expected[place];
                        assert_eq!(found, expected, "{set:?}");
                    }
                }
            }

            #[test]
            #[allow(clippy::unnecessary_cast)]
            fn arithmetic_has_the_bits_of_rust() {
                let mut rng = fastrand::Rng::with_seed(2);
                let mut all = Vec::from_iter((0..200).map(|_| {
                    let [a, b] = [(); 2].map(|()| (20.0 * rng.f64() - 10.0) as $T);
                    [a, b, -(a * b)]
                }));
                all.extend([[0.0, 1.0, -0.0], [-0.0, 1.0, -0.0], [1e20, 1e20, 1.0]]);
                for set in instruction_sets() {
                    let mut found = vec![[0.0; 8]; all.len()];
                    batch::run::<_, $T>(Exact, &all, Limited(&mut found, set)).unwrap();
                    for (&[a, b, c], found) in all.iter().zip(found) {
                        let wide = a as f64 * b as f64 - c as f64;
                        let narrow = if (a as f32) < b as f32 { a as f32 / c as f32 } else { b as f32 };
                        let expected =
                            [a.mul_add(b, c), a * b + c, a % b, -a, 0.0, wide as $T, narrow as $T, 1.0 / 3.0];
                        assert_eq!(format!("{found:?}"), format!("{expected:?}"), "{set:?}");
                    }
                }
            }

            #[test]
            fn balancing_powers() {
                let least = $T::MIN_POSITIVE;
                let cases = [
                    (1.0, 1.0), (1.99, 1.0), (2.0, 0.5), (0.3, 4.0), (1000.0, 1.0 / 512.0),
                    (0.0, 1.0), ($T::INFINITY, 1.0), ($T::NAN, 1.0),
                    (TINIEST, 1.0 / least), (least, 1.0 / least), ($T::MAX, least),
                ];
                let (sizes, expected) = (cases.map(|case| case.0), cases.map(|case| case.1));
                assert_eq!(sizes.map(<$T as Elementary>::balance), expected);
                for set in instruction_sets() {
                    let mut found = [0.0; 11];
                    batch::run::<_, $T>(Balance, &sizes, Limited(&mut found, set)).unwrap();
                    assert_eq!(found, expected, "{set:?}");
                }
            }
        }
    )*};
}

precisions! {
    single: f32, 4096.0;
    double: f64, 1_048_576.0;
}
