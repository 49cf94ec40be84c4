//! Affine maps of `A` coordinates, as matrices.

use core::array;

use super::{dot, length};
use crate::{Field, Real};

/// `R v`, for the `axes` that are the columns of `R`, from the first `A` entries of `v`.
#[inline(always)]
pub(crate) fn turned<T: Field, const A: usize, const C: usize, const N: usize>(
    axes: &[[T; C]; A],
    v: &[T; N],
) -> [T; C] {
    array::from_fn::<_, C, _>(|row| {
        let entries = array::from_fn::<_, A, _>(|column| axes[column][row].clone());
        dot(entries, array::from_fn::<_, A, _>(|column| v[column].clone()))
    })
}

/// `R p + origin`, from the first `A` entries of `p`.
#[inline(always)]
pub(crate) fn moved<T: Field, const A: usize, const C: usize, const N: usize>(
    axes: &[[T; C]; A],
    origin: &[T; C],
    p: &[T; N],
) -> [T; C] {
    let image = turned(axes, p);
    array::from_fn::<_, C, _>(|row| image[row].clone() + origin[row].clone())
}

/// `[L | t]`, given by rows, with `change` applied to each entry of `L`.
#[inline(always)]
pub(crate) fn map_linear<T: Field, const A: usize, const C: usize>(
    rows: [[T; C]; A],
    change: impl Fn(T) -> T,
) -> [[T; C]; A] {
    rows.map(|row| {
        array::from_fn::<_, C, _>(|i| if i < A { change(row[i].clone()) } else { row[i].clone() })
    })
}

/// The magnitude of `s` in `[s R | t]`, given by rows.
#[inline(always)]
pub(crate) fn scale_of<T: Real, const A: usize, const C: usize>(rows: [[T; C]; A]) -> T {
    let lengths = rows.map(|row| length(array::from_fn::<_, A, _>(|column| row[column])));
    length(lengths) / length(lengths.map(|_| T::one()))
}
