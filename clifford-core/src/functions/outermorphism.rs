//! The extension of a linear map of vectors to every grade.

use crate::products::{self, Terms};
use crate::{Blade, Ring};
#[cfg(feature = "alloc")]
use {
    crate::dense::{INLINE_DIM, MAX_DIM},
    crate::products::Sparse,
    crate::scalar::probe::as_f64,
    crate::scalar::signed,
    alloc::{vec, vec::Vec},
};

/// The image of `x` when each `e_j` goes to the sum of `entry(i, j) e_i` over `dim` generators.
pub(crate) fn by_wedges<T: Ring, U: Terms<T>>(
    dim: usize,
    entry: &impl Fn(usize, usize) -> T,
    x: &U,
) -> U {
    // Blades that end in the same generator share the wedge with its image.
    let mut out = x.filter_map(|blade, x| (blade == Blade::SCALAR).then(|| (blade, x.clone())));
    for last in x.support().unwrap_or_default().generators() {
        let head = x.filter_map(|blade, x| {
            (blade.bits() >> last == 1)
                .then(|| (Blade::from_bits(blade.bits() ^ 1 << last), x.clone()))
        });
        if head.support().is_some() {
            let mut column = x.empty();
            (0..dim).for_each(|i| column.add_term(Blade::from_bits(1 << i), entry(i, last)));
            let image = products::wedge(&by_wedges(dim, entry, &head), &column);
            image.for_each(|blade, x| out.add_term(blade, x.clone()));
        }
    }
    out
}

/// [`by_wedges`], or [`by_factors`] where that would take up to `n 3^n` steps and `T` is a float.
#[cfg(feature = "alloc")]
pub(crate) fn sparse<T: Ring>(
    dim: usize,
    entry: &impl Fn(usize, usize) -> T,
    x: &Sparse<T>,
) -> Sparse<T> {
    let costly = x.0.keys().filter(|bits| bits.count_ones() > 3).count() > 16;
    let factored = costly && (INLINE_DIM + 1..=MAX_DIM).contains(&dim);
    factored
        .then(|| by_factors(dim, entry, x))
        .flatten()
        .unwrap_or_else(|| by_wedges(dim, entry, x))
}

/// Factors the matrix as `P L U`. A triangular factor moves one generator at a time, in place.
#[cfg(feature = "alloc")]
fn by_factors<T: Ring>(
    dim: usize,
    entry: &impl Fn(usize, usize) -> T,
    x: &Sparse<T>,
) -> Option<Sparse<T>> {
    let row = |i| Some((i, (0..dim).map(|j| as_f64(&entry(i, j))).collect::<Option<_>>()?));
    let mut rows: Vec<(usize, Vec<f64>)> = (0..dim).map(row).collect::<Option<_>>()?;
    for j in 0..dim {
        let pivot = (j..dim).max_by(|&a, &b| rows[a].1[j].abs().total_cmp(&rows[b].1[j].abs()))?;
        rows.swap(j, pivot);
        let ((_, pivot), below) = rows[j..].split_first_mut()?;
        for (_, row) in below.iter_mut().filter(|row| row.1[j] != 0.0) {
            row[j] /= pivot[j];
            (j + 1..dim).for_each(|k| row[k] -= row[j] * pivot[k]);
        }
    }

    let mut dense = vec![0.0; 1 << dim];
    for (&bits, x) in &x.0 {
        dense[bits as usize] = as_f64(x)?;
    }
    let upper = (0..dim).map(|j| (j, (1 << j) - 1, rows[j].1[j]));
    let lower = (0..dim).rev().map(|j| (j, (1 << dim) - (2 << j), 1.0));
    for (j, others, diagonal) in upper.chain(lower) {
        for bits in (0..1u64 << dim).filter(|bits| bits >> j & 1 == 1) {
            let (x, rest) = (dense[bits as usize], bits ^ 1 << j);
            let passes = |i: usize| (rest & ((1 << i) - 1)).count_ones() & 1 == 1;
            dense[bits as usize] *= diagonal;
            for i in Blade::from_bits(others & !bits).generators() {
                dense[rest as usize | 1 << i] += signed(passes(i) != passes(j), rows[i].1[j] * x);
            }
        }
    }
    let term = |(bits, x): (u64, f64)| {
        let permuted = Blade::from_bits(bits).generators().map(|i| rows[i].0);
        let (negative, blade) = Blade::from_generators(permuted)?;
        Some((blade, T::from_float(signed(negative, x))?))
    };
    (0..).zip(dense).map(term).collect()
}
