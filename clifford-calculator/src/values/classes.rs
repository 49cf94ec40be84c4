//! Finds the equal values among many, where they may differ in form.

use std::collections::BTreeMap;

use super::{Key, Value};

/// For each value, the place of the first that is equal to it.
pub fn firsts(values: &[Value]) -> Vec<usize> {
    let mut by_key = BTreeMap::new();
    let first_alike = |(place, x)| *by_key.entry(Key::of(x)).or_insert(place);
    let mut firsts: Vec<usize> = values.iter().enumerate().map(first_alike).collect();
    if values.iter().all(Value::is_canonical) {
        return firsts;
    }
    // Only values whose ranges overlap can be equal.
    let mut ranges =
        Vec::from_iter(by_key.into_values().map(|place| (range(&values[place]), place)));
    ranges.sort_by(|a, b| a.0[0].total_cmp(&b.0[0]));
    let mut open: Vec<(f64, usize)> = Vec::new();
    for ([start, end], place) in ranges {
        open.retain(|other| other.0 >= start);
        match open.iter_mut().find(|other| values[other.1] == values[place]) {
            Some(other) => {
                let (first, later) = (other.1.min(place), other.1.max(place));
                (firsts[later], *other) = (first, (end.max(other.0), first));
            }
            None => open.push((end, place)),
        }
    }
    for place in 0..firsts.len() {
        firsts[place] = firsts[firsts[place]];
    }
    firsts
}

/// Where the sum of the scalars in `value` lies, at one fixed point.
fn range(value: &Value) -> [f64; 2] {
    let (mut sum, mut width) = (0.0, 0.0);
    value.for_each_scalar(&mut |x| {
        let (sample, size) = x.fingerprint().unwrap_or((0.0, f64::INFINITY));
        let digits = x.precision().filter(|_| x.is_rounded()).map_or(16, |x| x.digits().min(16));
        sum += sample;
        width += size * 10f64.powf(-0.6 * digits as f64);
    });
    [sum - width, sum + width]
}
