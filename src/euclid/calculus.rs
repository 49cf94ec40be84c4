//! The matrices in the calculus of rigid motions, whose twists have `N` coordinates.
//!
//! Each is that of a map which the algebra's products give. The Jacobians are power series in the
//! bracket `ad` with a twist. Since `ad³ = -z ad`, where `z` is minus the square of the twist's
//! bivector, each series is `1 + f(z) ad + g(z) ad²`.

use core::array;

use super::stumpff::Stumpff;
use super::{dot, finite, half, rounding};
use crate::{Field, Real};

/// The matrix, by rows, of a linear map.
#[inline(always)]
pub(crate) fn matrix_of<T: Field, const N: usize>(map: impl Fn([T; N]) -> [T; N]) -> [[T; N]; N] {
    let columns = array::from_fn::<_, N, _>(|j| {
        map(array::from_fn::<_, N, _>(|i| T::from_integer(if i == j { 1 } else { 0 })))
    });
    array::from_fn::<_, N, _>(|i| array::from_fn::<_, N, _>(|j| columns[j][i].clone()))
}

/// `A C Aᵀ`, exactly symmetric, for a symmetric `C`.
#[inline(always)]
pub(crate) fn congruent<T: Field, const N: usize>(a: [[T; N]; N], c: [[T; N]; N]) -> [[T; N]; N] {
    let left = a.clone().map(|row| c.clone().map(|column| dot(row.clone(), column)));
    array::from_fn::<_, N, _>(|i| {
        array::from_fn::<_, N, _>(|j| {
            let (row, column) = if i < j { (j, i) } else { (i, j) };
            dot(left[row].clone(), a[column].clone())
        })
    })
}

/// `f` and `g` of the left Jacobian, each as its value and its slope.
#[inline(always)]
pub(crate) fn jacobian_weights<T: Real>(z: T) -> [[T; 2]; 2] {
    let Stumpff { c2, c3 } = Stumpff::new(z);
    [[c2[0], c2[1]], c3]
}

/// The same for its inverse, or `None` at one or more whole turns.
#[inline(always)]
pub(crate) fn inverse_weights<T: Real>(z: T) -> Option<[[T; 2]; 2]> {
    // `weight` is `(1 - h cot h) / z`, and `2 c2` is `(sin h / h)²`, with the half angle `h`.
    let [c2, slope, curvature] = Stumpff::new(z).c2;
    (c2 + c2 > rounding::<T>() * rounding()).then(|| {
        let weight = -slope / c2;
        [[-half(T::one()), T::zero()], [weight, weight * weight - curvature / c2]]
    })
}

/// `rows`, if every entry is finite.
#[inline(always)]
pub(crate) fn finite_rows<T: Real, const N: usize>(rows: [[T; N]; N]) -> Option<[[T; N]; N]> {
    for row in rows {
        finite::<T, _, N>(row)?;
    }
    Some(rows)
}
