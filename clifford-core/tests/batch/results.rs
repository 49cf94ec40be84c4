//! Results that are masks, tuples or missing, that replace an input, or that are reduced to one.

use clifford_core::Error;
use clifford_core::batch::{
    self, Broadcast, Formula, Greatest, InPlace, InPlacePart, Lane, Least, Limited, Number, Shape,
    Signature, Splat, Sum, run,
};
use clifford_core::generated::{Rows, from_truth, to_truth};

use crate::{LONGEST, instruction_sets, integers, ranges};

type Pair = [Number; 2];

formula!(Compare<V>([a, b, flip]: (Pair, bool)) -> (bool, Number), ports [1, 1; 2, 1] {
    [from_truth(V::less(a, b) ^ to_truth(flip)), a - b]
});
formula!(Excess<V>([a, b]: Pair) -> Number, ports [1; 2] { [a - b] } if V::less(b, a));
formula!(Step<V>([x, y, v]: (Pair, Number)) -> (Pair, Number), ports [2, 1; 2, 1] { [y + v, x, v - x] });
formula!(Same<V>([x]: Number) -> Number, ports [1; 1] { [x] });
formula!(Swap<V>([a, b]: Pair) -> Pair, ports [2; 2] { [b, a] } if V::less(b, a));
formula!(Negate<V>([x, is_some]: Option<Number>) -> (Option<Number>, bool), ports [2, 1; 2] {
    [-x, is_some, from_truth(!to_truth(is_some))]
});

/// A number, with a part of no slots by which a batch of them gets its length.
struct Counted;

impl<T> Formula<T> for Counted {
    type Inputs = Number;
    type Output = (Number, ());
    const SIGNATURE: Signature<'static> = Signature::plain(&[1, 1]);

    fn lanes<V: Broadcast<T>>(&self, rows: &mut impl Rows<V>) {
        let x = rows.get::<1>(&rows.port::<1>(), 0, 0);
        rows.set::<0>(&rows.port::<0>(), 0, 0, x);
        while rows.advance() {
            rows.set::<0>(&rows.port::<0>(), 0, 0, x);
        }
    }
}

/// Adds one in lanes. Negative numbers are rare, and then are doubled; -9 has no result.
struct Rare;

impl Formula<f32> for Rare {
    type Inputs = Number;
    type Output = Number;
    const SIGNATURE: Signature<'static> =
        Signature { has_rare: true, is_light: true, can_fail: true, ..Signature::plain(&[1, 1]) };

    fn lanes<V: Broadcast<f32>>(&self, rows: &mut impl Rows<V>) {
        loop {
            let x = rows.get::<1>(&rows.port::<1>(), 0, 0);
            rows.set::<0>(&rows.port::<0>(), 0, 0, x + V::number(1.0));
            rows.judge(!V::less(x, V::number(0.0)), V::less(x, V::number(0.0)));
            if !rows.advance() {
                return;
            }
        }
    }

    fn single(&self, mut element: Lane<'_, f32>) {
        let x = element.take::<Number>();
        assert!(x < 0.0, "only rare lanes are computed again");
        element.give::<Number>((x != -9.0).then_some(2.0 * x));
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
        run::<_, f64>(Compare, (pairs, flips), Limited((&mut apart.0, &mut apart.1), set)).unwrap();
        assert_eq!(apart, expected.iter().copied().unzip(), "{set:?}");
        let mut together = vec![(true, 0.0); pairs.len()];
        run::<_, f64>(Compare, (pairs, flips), Limited(&mut together, set)).unwrap();
        assert_eq!(together, expected, "{set:?}");
    }
}

#[test]
fn an_option_for_each_element() {
    let pairs = integers::<f32, 2>(LONGEST, 2);
    for (set, range) in ranges() {
        let pairs = &pairs[range];
        let mut found = vec![Some(99.0); pairs.len()];
        run::<_, f32>(Excess, pairs, Limited(&mut found, set)).unwrap();
        assert_eq!(found, Vec::from_iter(pairs.iter().copied().map(excess)), "{set:?}");

        let mut negated = vec![(Some(99.0), false); pairs.len()];
        run::<_, f32>(Negate, &found, Limited(&mut negated, set)).unwrap();
        assert_eq!(negated, Vec::from_iter(found.iter().map(|x| (x.map(|x| -x), x.is_none()))));
    }
}

/// `pairs` after `Swap` in place, and what that call returns.
fn swapped(pairs: &[[f32; 2]]) -> (Vec<[f32; 2]>, Result<(), Error>) {
    let missing = Vec::from_iter((0..pairs.len()).filter(|&i| excess(pairs[i]).is_none()));
    let error = missing.first().map(|&first| Error::NoResult { count: missing.len(), first });
    let after = pairs.iter().map(|&[a, b]| if a > b { [b, a] } else { [a, b] });
    (after.collect(), error.map_or(Ok(()), Err))
}

#[test]
fn a_missing_result_keeps_its_old_value_and_spoils_no_other() {
    let mixed = integers::<f32, 2>(LONGEST, 8);
    for (set, range) in ranges() {
        let alone = |place: usize| {
            Vec::from_iter((0..range.len()).map(|i| [if i == place { 0.0 } else { 3.0 }, 1.0]))
        };
        let places = [0, range.len() / 2, range.len().wrapping_sub(1), range.len()];
        for mut pairs in places.map(alone).into_iter().chain([mixed[range.clone()].to_vec()]) {
            let (after, result) = swapped(&pairs);
            let mut out = vec![7.0; pairs.len()];
            assert_eq!(run::<_, f32>(Excess, &pairs, Limited(&mut out, set)), result);
            assert!(out.into_iter().eq(pairs.iter().map(|&pair| excess(pair).unwrap_or(7.0))));
            assert_eq!(run::<_, f32>(Swap, InPlace, Limited(&mut pairs, set)), result);
            assert_eq!(pairs, after, "{set:?}");
        }
    }
}

#[test]
fn rare_lanes_take_the_plain_function() {
    let all = integers::<f32, 1>(LONGEST, 3).into_flattened();
    let plain = |&x: &f32| (x != -9.0).then_some(if x < 0.0 { 2.0 * x } else { x + 1.0 });
    for (set, range) in ranges() {
        let mut found = vec![None; range.len()];
        run::<_, f32>(Rare, &all[range.clone()], Limited(&mut found, set)).unwrap();
        assert_eq!(found, Vec::from_iter(all[range.clone()].iter().map(plain)), "{set:?}");

        let mut updated = Vec::from_iter(all[range].iter().map(|x| x.max(-8.0)));
        let expected = Vec::from_iter(updated.iter().filter_map(plain));
        run::<_, f32>(Rare, InPlace, Limited(&mut updated, set)).unwrap();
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
        run::<_, f32>(Step, (InPlacePart::<0>, InPlacePart::<1>), Limited(out, set)).unwrap();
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
        run::<_, f32>(Excess, pairs, Limited(Least(&mut least), set)).unwrap();
        run::<_, f32>(Excess, pairs, Limited(Greatest(&mut greatest), set)).unwrap();
        run::<_, f32>(Swap, pairs, Limited(Sum(&mut sum), set)).unwrap();
        assert_eq!(least, present().min_by(|a, b| a.1.total_cmp(&b.1)), "{set:?}");
        assert_eq!(greatest, present().min_by(|a, b| b.1.total_cmp(&a.1)), "{set:?}");
        assert_eq!(sum, [1, 0].map(|part| present().map(|(i, _)| pairs[i][part]).sum::<f32>()));
    }
}

#[test]
fn the_least_is_never_nan_but_may_be_infinite() {
    let least = |values: &[f64]| {
        let mut least = None;
        run::<_, f64>(Same, values, Least(&mut least)).map(|()| least)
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
    const LEN: usize = 10_000_000;
    let (mut room, mut single, mut double) = (vec![(); LEN], 0.0, 0.0);
    for set in instruction_sets() {
        let out = (Sum(&mut single), &mut room);
        run::<_, f32>(Counted, Splat(0.1), Limited(out, set)).unwrap();
        assert!((f64::from(single) - 1e7 * f64::from(0.1_f32)).abs() <= 0.125, "{single}");
    }
    run::<_, f64>(Counted, Splat(0.1), (Sum(&mut double), &mut room)).unwrap();
    assert!((double - 1e6).abs() <= 2e6 * f64::EPSILON, "{double}");
}

#[test]
fn a_sum_may_be_infinite() {
    let (mut values, mut sum) = ([1.0; 2000], 0.0);
    values[3] = f64::INFINITY;
    run::<_, f64>(Same, &values, Sum(&mut sum)).unwrap();
    assert_eq!(sum, f64::INFINITY);
}

#[test]
fn unequal_lengths_leave_every_output_alone() {
    let (mut mask, mut short, mut sum) = ([true; 4], [7.0; 3], 7.0);
    let mismatch = Err(Error::LengthMismatch { expected: 4, found: 3 });
    let inputs = (Splat([2.0_f32, 1.0]), Splat(false));
    assert_eq!(run::<_, f32>(Compare, inputs, (&mut mask, &mut short)), mismatch);
    let inputs = (&[[2.0_f32, 1.0]; 3], Splat(false));
    assert_eq!(run::<_, f32>(Compare, inputs, (&mut mask, Sum(&mut sum))), mismatch);
    assert_eq!((mask, short, sum), ([true; 4], [7.0; 3], 7.0));
}

#[cfg(feature = "rayon")]
#[test]
fn threads_agree_on_reductions_and_updates() {
    use batch::Parallel;

    let mut pairs = integers::<f32, 2>(70_001, 7);
    (pairs[50_000], pairs[69_000]) = ([50.0, 0.0], [50.0, 0.0]);
    let (mut greatest, mut sum, mut mask) = (None, 0.0, vec![false; pairs.len()]);
    run::<_, f32>(Excess, &pairs, Parallel(Greatest(&mut greatest))).unwrap();
    assert_eq!(greatest, Some((50_000, 50.0)));
    run::<_, f32>(Compare, (&pairs, Splat(false)), Parallel((&mut mask, Sum(&mut sum)))).unwrap();
    assert_eq!(sum, pairs.iter().map(|[a, b]| a - b).sum::<f32>());
    assert!(mask.iter().zip(&pairs).all(|(&is_less, [a, b])| is_less == (a < b)));

    let mut lopsided = vec![[3.0, 1.0]; 100_000];
    [20_001, 64_000, 99_999].into_iter().for_each(|place| lopsided[place].reverse());
    let (after, result) = swapped(&lopsided);
    assert_eq!(run::<_, f32>(Swap, InPlace, Parallel(&mut lopsided)), result);
    assert!(lopsided == after && result == Err(Error::NoResult { count: 3, first: 20_001 }));

    let (before, mut speeds) = (pairs.clone(), vec![0.0; pairs.len()]);
    run::<_, f32>(Step, (InPlacePart::<0>, Splat(1.0)), Parallel((&mut pairs, &mut speeds)))
        .unwrap();
    assert!(pairs.iter().zip(before).all(|(&after, [a, b])| after == [b + 1.0, a]));
}
