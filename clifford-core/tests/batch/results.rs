//! Results that are masks, tuples or missing, that replace an input, or that are reduced to one.

use clifford_core::Error;
use clifford_core::batch::{
    self, Formula, Greatest, InPlace, InPlacePart, Least, Limited, Number, Outcome, Shape, Splat,
    Sum, run,
};
use clifford_core::generated::Elementary;

use crate::{LONGEST, instruction_sets, integers, ranges};

type Pair = [Number; 2];

formula!(Compare<V>(([a, b], flip): (Pair, bool)) -> (bool, Number) { (V::less(a, b) ^ flip, a - b) });
formula!(Excess<V>([a, b]: Pair) -> Number { a - b } if V::less(b, a));
formula!(Step<V>((x, v): (Pair, Number)) -> (Pair, Number) { ([x[1] + v, x[0]], v - x[0]) });
formula!(Same<V>(x: Number) -> Number { x });
formula!(Swap<V>([a, b]: Pair) -> Pair { [b, a] } if V::less(b, a));
formula!(Negate<V>(x: Option<Number>) -> (Option<Number>, bool) {
    (batch::Maybe { value: -x.value, is_some: x.is_some }, !x.is_some)
});

/// Adds one in lanes. Negative numbers are rare, and then are doubled; -9 has no result.
struct Rare;

impl Formula<f32> for Rare {
    type Inputs = Number;
    type Output = Number;
    const HAS_RARE: bool = true;
    const CAN_FAIL: bool = true;

    fn lanes<V: Elementary>(x: V) -> Outcome<V, V::Mask> {
        let is_rare = V::less(x, V::number(0.0));
        Outcome { value: x + V::number(1.0), is_some: !is_rare, is_rare }
    }

    fn single(x: f32) -> Option<f32> {
        assert!(x < 0.0, "only rare lanes are computed again");
        (x != -9.0).then_some(2.0 * x)
    }
}

fn excess([a, b]: [f32; 2]) -> Option<f32> {
    (a > b).then_some(a - b)
}

#[test]
fn masks_and_tuples() {
    let pairs = integers::<f64, 2>(LONGEST, 1);
    let flips = Vec::from_iter((0..LONGEST).map(|i| i % 3 == 0));
    for (set, range) in ranges() {
        let (pairs, flips) = (&pairs[range.clone()], &flips[range]);
        let expected = pairs.iter().zip(flips).map(|(&[a, b], flip)| ((a < b) ^ flip, a - b));
        let expected = Vec::from_iter(expected);
        let mut apart = (vec![true; pairs.len()], vec![0.0; pairs.len()]);
        run::<Compare, f64>((pairs, flips), Limited((&mut apart.0, &mut apart.1), set)).unwrap();
        assert_eq!(apart, expected.iter().copied().unzip(), "{set:?}");
        let mut together = vec![(true, 0.0); pairs.len()];
        run::<Compare, f64>((pairs, flips), Limited(&mut together, set)).unwrap();
        assert_eq!(together, expected, "{set:?}");
    }
}

#[test]
fn an_option_for_each_element() {
    let pairs = integers::<f32, 2>(LONGEST, 2);
    for (set, range) in ranges() {
        let pairs = &pairs[range];
        let mut found = vec![Some(99.0); pairs.len()];
        run::<Excess, f32>(pairs, Limited(&mut found, set)).unwrap();
        assert_eq!(found, Vec::from_iter(pairs.iter().copied().map(excess)), "{set:?}");

        let mut negated = vec![(Some(99.0), false); pairs.len()];
        run::<Negate, f32>(&found, Limited(&mut negated, set)).unwrap();
        assert_eq!(negated, Vec::from_iter(found.iter().map(|x| (x.map(|x| -x), x.is_none()))));
    }
}

#[test]
fn a_missing_result_is_an_error_where_it_cannot_be_stored() {
    for (set, range) in ranges().filter(|(_, range)| range.len() < 40) {
        let (mut pairs, mut out) = (vec![[3.0_f32, 1.0]; range.len()], vec![0.0; range.len()]);
        assert_eq!(run::<Excess, f32>(&pairs, Limited(&mut out, set)), Ok(()));
        assert!(out.iter().all(|&excess| excess == 2.0));
        for place in 0..range.len() {
            pairs[place].reverse();
            let result = run::<Excess, f32>(&pairs, Limited(&mut out, set));
            assert_eq!(result, Err(Error::NotInvertible));
            pairs[place].reverse();
        }
    }
}

#[test]
fn rare_lanes_take_the_plain_function() {
    let all = integers::<f32, 1>(LONGEST, 3).into_flattened();
    let plain = |&x: &f32| (x != -9.0).then_some(if x < 0.0 { 2.0 * x } else { x + 1.0 });
    for (set, range) in ranges() {
        let mut found = vec![None; range.len()];
        run::<Rare, f32>(&all[range.clone()], Limited(&mut found, set)).unwrap();
        assert_eq!(found, Vec::from_iter(all[range.clone()].iter().map(plain)), "{set:?}");

        let mut updated = Vec::from_iter(all[range].iter().map(|x| x.max(-8.0)));
        let expected = Vec::from_iter(updated.iter().filter_map(plain));
        run::<Rare, f32>(InPlace, Limited(&mut updated, set)).unwrap();
        assert_eq!(updated, expected, "{set:?}");
    }
}

#[test]
fn an_update_in_place_meets_each_element_once() {
    let (xs, vs) =
        (integers::<f32, 2>(LONGEST, 4), integers::<f32, 1>(LONGEST, 5).into_flattened());
    for (set, range) in ranges() {
        let (mut found, mut expected) = ((xs.clone(), vs.clone()), (xs.clone(), vs.clone()));
        for i in range.clone() {
            (expected.0[i], expected.1[i]) = ([xs[i][1] + vs[i], xs[i][0]], vs[i] - xs[i][0]);
        }
        let out = (&mut found.0[range.clone()], &mut found.1[range]);
        run::<Step, f32>((InPlacePart::<0>, InPlacePart::<1>), Limited(out, set)).unwrap();
        assert_eq!(found, expected, "{set:?}");
    }
}

#[test]
fn reductions_skip_what_is_missing_and_keep_the_first_of_equals() {
    let pairs = integers::<f32, 2>(LONGEST, 6);
    for (set, range) in ranges() {
        let pairs = &pairs[range];
        let present = || pairs.iter().enumerate().filter_map(|(i, &pair)| Some((i, excess(pair)?)));
        let (mut least, mut greatest, mut sum) = (Some((99, 0.0)), Some((99, 0.0)), [9.0; 2]);
        run::<Excess, f32>(pairs, Limited(Least(&mut least), set)).unwrap();
        run::<Excess, f32>(pairs, Limited(Greatest(&mut greatest), set)).unwrap();
        run::<Swap, f32>(pairs, Limited(Sum(&mut sum), set)).unwrap();
        assert_eq!(least, present().min_by(|a, b| a.1.total_cmp(&b.1)), "{set:?}");
        assert_eq!(greatest, present().min_by(|a, b| b.1.total_cmp(&a.1)), "{set:?}");
        assert_eq!(sum, [1, 0].map(|part| present().map(|(i, _)| pairs[i][part]).sum::<f32>()));
    }
}

#[test]
fn the_least_is_never_nan_but_may_be_infinite() {
    let least = |values: &[f64]| {
        let mut least = None;
        run::<Same, f64>(values, Least(&mut least)).map(|()| least)
    };
    let mut values = [f64::NAN; 21];
    assert_eq!(least(&values), Ok(None));
    values[19] = f64::INFINITY;
    assert_eq!(least(&values), Ok(Some((19, f64::INFINITY))));
    values[3] = -1.0;
    assert_eq!(least(&values), Ok(Some((3, -1.0))));
}

#[test]
fn a_long_sum_still_feels_its_terms() {
    let tenths = vec![0.1_f32; 200_000];
    for set in instruction_sets() {
        let mut sum = 0.0;
        run::<Same, f32>(&tenths, Limited(Sum(&mut sum), set)).unwrap();
        // One running sum is off by 41.
        assert!((sum - 20_000.0).abs() < 0.1, "{sum}");
    }
}

#[test]
fn unequal_lengths_leave_every_output_alone() {
    let (mut mask, mut short, mut sum) = ([true; 4], [7.0; 3], 7.0);
    let mismatch = Err(Error::LengthMismatch { expected: 4, found: 3 });
    let inputs = (Splat([2.0_f32, 1.0]), Splat(false));
    assert_eq!(run::<Compare, f32>(inputs, (&mut mask, &mut short)), mismatch);
    let inputs = (&[[2.0_f32, 1.0]; 3], Splat(false));
    assert_eq!(run::<Compare, f32>(inputs, (&mut mask, Sum(&mut sum))), mismatch);
    assert_eq!((mask, short, sum), ([true; 4], [7.0; 3], 7.0));
}

#[cfg(feature = "rayon")]
#[test]
fn threads_agree_on_reductions_and_updates() {
    use batch::Parallel;

    let mut pairs = integers::<f32, 2>(70_001, 7);
    (pairs[50_000], pairs[69_000]) = ([50.0, 0.0], [50.0, 0.0]);
    let (mut greatest, mut sum, mut mask) = (None, 0.0, vec![false; pairs.len()]);
    run::<Excess, f32>(&pairs, Parallel(Greatest(&mut greatest))).unwrap();
    assert_eq!(greatest, Some((50_000, 50.0)));
    run::<Compare, f32>((&pairs, Splat(false)), Parallel((&mut mask, Sum(&mut sum)))).unwrap();
    assert_eq!(sum, pairs.iter().map(|[a, b]| a - b).sum::<f32>());
    assert!(mask.iter().zip(&pairs).all(|(&is_less, [a, b])| is_less == (a < b)));

    let (before, mut speeds) = (pairs.clone(), vec![0.0; pairs.len()]);
    run::<Step, f32>((InPlacePart::<0>, Splat(1.0)), Parallel((&mut pairs, &mut speeds))).unwrap();
    assert!(pairs.iter().zip(before).all(|(&after, [a, b])| after == [b + 1.0, a]));
}
