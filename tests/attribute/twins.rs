//! Compiles one text with and without the attribute, and compares the two.

use std::fmt::Debug;

use crate::draw::Regime;

pub const USUAL: &[Regime] = &[Regime::Ordinary, Regime::Special];
pub const ANY_SCALE: &[Regime] = &[
    Regime::Ordinary,
    Regime::Special,
    Regime::Scaled(0.2),
    Regime::Scaled(-0.2),
    Regime::Scaled(0.7),
    Regime::Scaled(-0.7),
];
/// Some draws are ill-conditioned, and lose four of an `f32`'s seven digits.
pub const SINGLE_TOLERANCE: f64 = 1e-3;
/// Whole blocks of lanes and a tail.
pub const DRAWS: usize = 101;

/// The words and the numbers in the `Debug` text of `value`.
fn tokens(value: &dyn Debug) -> (String, Vec<f64>) {
    let (text, mut words, mut numbers) = (format!("{value:?}"), String::new(), Vec::new());
    for token in text.split(|c: char| " ,()[]{}".contains(c)) {
        match token.parse() {
            Ok(number) => numbers.push(number),
            Err(_) => words += token,
        }
    }
    (words, numbers)
}

/// Whether they have the same form, and numbers within `tolerance` of the largest, or of `floor`.
pub fn agree(ours: &dyn Debug, plain: &dyn Debug, tolerance: f64, floor: f64) -> bool {
    let ((our_words, ours), (words, plain)) = (tokens(ours), tokens(plain));
    let size = plain.iter().filter(|x| x.is_finite()).fold(floor, |most, x| most.max(x.abs()));
    let is_close = |(a, b): (&f64, &f64)| {
        (a - b).abs() <= tolerance * size || !a.is_finite() && !b.is_finite()
    };
    our_words == words && ours.len() == plain.len() && ours.iter().zip(&plain).all(is_close)
}

/// A test for each function, alone and, unless the check is `alone`, in a batch. The check `in_lanes`
/// also reads each `f64` as `f32`, and tests that the formula answers ordinary inputs by itself, since
/// the fallback would agree in any case.
macro_rules! twins {
    ($algebra:ident, $regimes:expr, $tolerance:expr, $check:ident;
     $(fn $name:ident $parameters:tt -> $Result:ty $body:block)*) => {$(
        mod $name {
            use super::*;
            twins!(@twin double f64, $algebra, $regimes, $tolerance, $check; $parameters -> $Result $body);
            twins!(@single $check $algebra, $regimes; $parameters -> $Result $body);
        }
    )*};
    (@single in_lanes $algebra:ident, $regimes:expr; $($function:tt)*) => {
        twins!(@twin single f32, $algebra, $regimes, crate::twins::SINGLE_TOLERANCE, in_lanes; $($function)*);
    };
    (@single $($unused:tt)*) => {};
    (@twin $module:ident $Scalar:ident, $algebra:ident, $regimes:expr, $tolerance:expr, $check:ident;
     ($($parameter:ident: $Type:ty),*) -> $Result:ty $body:block) => {
        #[clifford_algebra::fuse($algebra)]
        #[allow(non_camel_case_types, dead_code, reason = "the text is written for one scalar")]
        mod $module {
            use super::*;
            type f64 = core::primitive::$Scalar;

            pub fn fused($($parameter: $Type),*) -> $Result $body
            fn plain($($parameter: $Type),*) -> $Result $body

            #[test]
            fn agree() {
                for &regime in $regimes {
                    let mut draw = crate::draw::Draw::new(regime);
                    let floor = if matches!(regime, crate::draw::Regime::Scaled(_)) { 0.0 } else { 1.0 };
                    $(let $parameter: Vec<$Type> = (0..crate::twins::DRAWS).map(|_| draw.any()).collect();)*
                    let expected: Vec<$Result> = (0..crate::twins::DRAWS).map(|i| plain($($parameter[i]),*)).collect();
                    let check = |way: &str, results: Vec<$Result>| {
                        for (i, (ours, plain)) in results.iter().zip(&expected).enumerate() {
                            assert!(
                                crate::twins::agree(ours, plain, $tolerance, floor),
                                "{way}, {regime:?}: {:?} gives\n{ours:?}, not\n{plain:?}",
                                ($($parameter[i],)*)
                            );
                        }
                    };
                    check("alone", (0..crate::twins::DRAWS).map(|i| fused($($parameter[i]),*)).collect());
                    twins!(@$check regime check expected fused_batch __fused_in_lanes $($parameter)*);
                }
            }
        }
    };
    (@alone $($unused:tt)*) => {};
    (@batches $regime:ident $check:ident $expected:ident $batch:ident $formula:ident $($parameter:ident)*) => {
        let mut results: Vec<_> = $expected.iter().rev().copied().collect();
        $batch($(&$parameter,)* &mut results).unwrap();
        $check("in a batch", results);
    };
    (@in_lanes $regime:ident $check:ident $expected:ident $batch:ident $formula:ident $($parameter:ident)*) => {
        twins!(@batches $regime $check $expected $batch $formula $($parameter)*);
        let rare = (0..crate::twins::DRAWS).filter(|&i| $formula(($(&$parameter[i],)*)).is_rare).count();
        assert!($regime != crate::draw::Regime::Ordinary || rare < crate::twins::DRAWS / 4, "{rare} are rare");
    };
}
