//! Loops that stay loops, and slices.
#![allow(clippy::needless_range_loop, reason = "each way to write a loop is tested")]
#![allow(clippy::type_complexity, reason = "a twin returns all that it compares")]

twins! {
    fn over_a_slice(x: f32; items: &[f32]) -> (f32, u32) {
        let (mut total, mut count) = (0.0, 0);
        for &item in items {
            if item > 8.0 { break; }
            if item < x { continue; }
            total += item * x;
            count += 1;
        }
        (total, count)
    }
    fn indexing(i: u8; items: &[[i16; 2]]) -> (i16, Option<i16>, Option<i16>, bool) {
        (items[usize::from(i % 8)][1], items.get(i as usize).map(|x| x[0]), items.last().map(|x| x[0]), items.is_empty())
    }
    fn adapters(x: f64, n: u8; a: &[f64], b: &[u64]) -> [f64; 4] {
        let n = usize::from(n % 4);
        [
            a.iter().zip(b).map(|(a, &b)| a * x + b as f64).sum(),
            a.iter().skip(n).rev().enumerate().fold(x, |all, (i, y)| all * 0.5 + y * i as f64),
            a.iter().step_by(n + 1).take(3).filter(|&&y| y > x).product(),
            a.windows(2).map(|pair| pair[1] - pair[0]).fold(x, f64::max),
        ]
    }
    fn searches(x: f32; items: &[f32]) -> (bool, bool, Option<f32>, Option<usize>, usize) {
        (
            items.iter().any(|&y| y > x),
            items.iter().all(|&y| y < x),
            items.iter().copied().find(|&y| y < x),
            items.iter().position(|&y| y > x),
            items.partition_point(|&y| y < x),
        )
    }
    fn parts_of_a_slice(i: u8, j: u8; items: &[f32]) -> f32 {
        let (i, j) = (usize::from(i % 3), usize::from(j % 9));
        items[i..j].iter().sum::<f32>() + items[..=i][0] + items[i..].len() as f32
    }
    fn a_return_from_inside(x: f32; items: &[[f32; 2]]) -> Option<(usize, f32)> {
        let mut nearest: Option<(usize, f32)> = None;
        'outer: for (i, row) in items.iter().enumerate() {
            for other in &items[..i] {
                if other[0] > row[1] + 15.0 { return None; }
                if other[0] < x - 12.0 { continue 'outer; }
            }
            let distance = (row[0] - x).abs();
            if nearest.is_none_or(|best| distance < best.1) { nearest = Some((i, distance)); }
        }
        nearest
    }
    fn computed_ranges(a: i8, b: i8, x: f32) -> (f32, i32) {
        let (mut y, mut total) = (x, 0);
        for i in a..b { y = y * 0.5 + f32::from(i); }
        for i in (a..=b).rev() { total = total / 2 + i32::from(i); }
        (y, total)
    }
    fn the_longest_ranges(a: u64, b: u64, c: i32, d: i32) -> (u64, i32) {
        ((a..=b).rev().take(3).fold(0, |all, i| all ^ i), (c..=d).rev().take(3).fold(0, |all, i| all ^ i))
    }
    fn the_best_item(x: u8; items: &[u8]) -> ([Option<(usize, u8)>; 2], [Option<u8>; 3], bool) {
        (
            [
                items.iter().copied().enumerate().min_by_key(|pair| pair.1 & x),
                items.iter().copied().enumerate().max_by_key(|pair| pair.1 & x),
            ],
            [items.iter().map(|y| y ^ x).min(), items.iter().map(|y| y ^ x).max(), items.iter().copied().skip(x.into()).last()],
            items.contains(&x),
        )
    }
    fn orders(xs: [f32; 3]; items: &[f64]) -> (Option<f32>, Option<f64>, [Option<usize>; 2]) {
        (
            xs.into_iter().max_by(f32::total_cmp),
            items.iter().map(|y| y * f64::from(xs[0])).min_by(|a, b| a.partial_cmp(b).unwrap()),
            [
                (0..3).max_by(|&i, &j| (xs[i] as i8 / 5).cmp(&(xs[j] as i8 / 5))),
                (0..3).min_by(|&i, &j| (xs[i] * 0.0).total_cmp(&(xs[j] * 0.0))),
            ],
        )
    }
    fn no_index_is_the_greatest(x: f32; items: &[f32]) -> usize {
        let mut found = usize::MAX;
        for i in 0..items.len() {
            if items[i] < x { found = i; }
        }
        found
    }
    fn patterns_of_a_slice(x: f32; items: &[f32]) -> Option<f32> {
        match items {
            [] => Some(x),
            [only] => Some(only * x),
            [first, inner @ .., last] => inner.chunks_exact(2).map(|pair| pair[0] * x - pair[1]).reduce(f32::max).map(|y| y + first / last),
        }
    }
    fn a_while_that_counts(x: f32, y: f32) -> u32 {
        let (mut a, mut b, mut rounds) = (0.0_f32, 0.0_f32, 0);
        while rounds < 300 && a * a + b * b < 4.0 {
            (a, b) = (a * a - b * b + x * 0.15, 2.0 * a * b + y * 0.1);
            rounds += 1;
        }
        rounds
    }
    fn a_while_with_no_bound(n: u16) -> u32 {
        let (mut n, mut steps) = (u32::from(n) + 1, 0);
        while n != 1 {
            n = if n & 1 == 0 { n / 2 } else { 3 * n + 1 };
            steps += 1;
        }
        steps
    }
    fn long_constant_loops(x: f32) -> (f32, f32) {
        let (mut y, mut z) = (x, x);
        for i in 0..5000 { y = y * 0.999 + i as f32; }
        for _ in 0..200 { z = (z * z + 1.0).sqrt() - 0.25; }
        (y, z)
    }
    fn a_loop_too_long_to_unroll(xs: [f32; 3]) -> f32 {
        let mut total = 0.0;
        for i in 0..4000 { total = (total * xs[0]).fract() + xs[i % 3]; }
        total
    }
    fn a_long_loop_over_an_array(xs: [f32; 80]) -> f32 {
        let (mut total, mut i) = (0.0, 0);
        for i in 0..80 { total = total * 0.5 + xs[i]; }
        while i < 80 { total -= xs[i]; i += 2; }
        total
    }
}

#[clifford_algebra::fuse(clifford_algebra::pga3, shader = [c])]
mod at_the_end {
    pub fn after_the_first(end: u8) -> u8 {
        let mut count = 0;
        for _ in (u8::MAX..=end).skip(1) {
            count += 1;
        }
        count
    }
}

#[test]
fn an_item_that_a_range_lacks_is_no_overflow() {
    assert_eq!([0, 255].map(at_the_end::after_the_first), [0, 0]);
    assert!(at_the_end::C.contains("at_the_end_after_the_first"));
}
