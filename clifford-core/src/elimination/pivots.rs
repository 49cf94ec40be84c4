//! The choice of what to divide by, where the caller has no measure of its own.

use alloc::vec::Vec;

use crate::scalar::formula::{self, log_scale, symbolic_terms};
use crate::scalar::probe::as_f64;

/// A pivot may be smaller than another entry by this many bits.
const PIVOT_SLACK: f64 = 3.0;

/// The same where either has names, since dividing by those makes long formulas.
const FORMULA_SLACK: f64 = 12.0;

/// The best entry to divide by: the first of the shortest formulas, and a constant if there is one.
///
/// An entry that another dwarfs is passed over, since the multiples of its row would drown the
/// digits of floats. That holds for an exact one too, as the floats may be in later rows.
pub(crate) fn best_pivot<'a, K, T: 'static>(
    entries: impl IntoIterator<Item = (K, &'a T)>,
) -> Option<(K, &'a T)> {
    let mut entries = Vec::from_iter(entries);
    if entries.len() < 2 {
        return entries.pop();
    }
    let sizes = Vec::from_iter(entries.iter().map(|entry| {
        let size = log_size(entry.1);
        (size, size.or_else(|| log_scale(entry.1)))
    }));
    let largest = sizes.iter().filter_map(|x| x.0).fold(f64::NEG_INFINITY, f64::max);
    let widest = sizes.iter().filter_map(|x| x.1).fold(f64::NEG_INFINITY, f64::max);
    let ranked = entries.into_iter().zip(sizes).map(|(entry, (size, scale))| {
        let is_small = size.is_some_and(|size| size + PIVOT_SLACK < largest)
            || scale.is_some_and(|scale| scale + FORMULA_SLACK < widest);
        ((is_small, size.is_none(), symbolic_terms(entry.1)), entry)
    });
    ranked.min_by_key(|ranked| ranked.0).map(|best| best.1)
}

fn log_size<T: 'static>(x: &T) -> Option<f64> {
    as_f64(x).map(|x| num_traits::Float::log2(x.abs())).or_else(|| formula::log_size(x))
}

/// Whether both are constants, and `small` is too small a pivot beside `large`.
pub(crate) fn dwarfs<T: 'static>(large: &T, small: &T) -> bool {
    log_size(large).zip(log_size(small)).is_some_and(|(large, small)| small + PIVOT_SLACK < large)
}
