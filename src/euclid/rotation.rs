//! Rotations of space, between other notations and the coefficients `[x, y, z, w]` of a rotor.

use core::array;

use super::{
    arc_tangent, dot, half, is_all_zero, is_in_range, length, perpendicular, rounding, sign, unit,
};
use crate::Real;

#[inline(always)]
pub(crate) fn from_axis_angle<T: Real>(axis: [T; 3], angle: T) -> [T; 4] {
    let (sin, cos) = half(angle).sin_cos();
    if let Some([x, y, z]) = unit(axis) {
        [x * sin, y * sin, z * sin, cos]
    } else if is_all_zero(axis) {
        [T::zero(), T::zero(), T::zero(), T::one()]
    } else {
        [T::nan(), T::nan(), T::nan(), cos]
    }
}

#[inline(always)]
pub(crate) fn to_axis_angle<T: Real>([x, y, z, w]: [T; 4]) -> ([T; 3], T) {
    let (axis, square) = ([x, y, z], dot([x, y, z], [x, y, z]));
    let (direction, sine) = if is_in_range(square) {
        let sine = square.sqrt();
        (axis.map(|part| part / (sine * sign(w))), sine)
    } else {
        let direction = unit(axis.map(|part| part * sign(w)));
        (direction.unwrap_or([T::one(), T::zero(), T::zero()]), length(axis))
    };
    (direction, arc_tangent(sine, w.abs()) * T::from_integer(2))
}

/// `4 q qᵀ` for the rotor `q` of a rotation matrix, in which it is linear.
#[inline(always)]
fn outer_square<T: Real>(rows: [[T; 3]; 3]) -> [[T; 4]; 4] {
    let ([[xx, xy, xz], [yx, yy, yz], [zx, zy, zz]], one) = (rows, T::one());
    [
        [one + xx - yy - zz, xy + yx, xz + zx, zy - yz],
        [xy + yx, one - xx + yy - zz, yz + zy, xz - zx],
        [xz + zx, yz + zy, one - xx - yy + zz, yx - xy],
        [zy - yz, xz - zx, yx - xy, one + xx + yy + zz],
    ]
}

/// The row with the largest diagonal entry, and that entry. Each row of `q qᵀ` is a multiple of
/// `q`, and this one cancels least.
#[inline(always)]
fn strongest_row<T: Real>([x, y, z, w]: [[T; 4]; 4]) -> ([T; 4], T) {
    if w[3] >= x[0] && w[3] >= y[1] && w[3] >= z[2] {
        (w, w[3])
    } else if x[0] >= y[1] && x[0] >= z[2] {
        (x, x[0])
    } else if y[1] >= z[2] {
        (y, y[1])
    } else {
        (z, z[2])
    }
}

/// A unit rotor, which has this matrix if it is a rotation. `None` if an entry is not finite.
#[inline(always)]
pub(crate) fn from_rounded_matrix<T: Real>(rows: [[T; 3]; 3]) -> Option<[T; 4]> {
    unit(strongest_row(outer_square(rows)).0)
}

/// The rotor of a matrix that is known to be a rotation.
#[inline(always)]
pub(crate) fn from_exact_matrix<T: Real>(rows: [[T; 3]; 3]) -> [T; 4] {
    let (row, diagonal) = strongest_row(outer_square(rows));
    let scale = T::from_ratio(1, 2) / diagonal.sqrt();
    row.map(|x| x * scale)
}

/// Enough squarings to tell apart two eigenvalues that differ in the last digits of an `f64`.
const SQUARINGS: usize = 56;

/// The rotor nearest to any matrix. `None` if that is zero or not finite.
///
/// The sum of the products of the entries of `rows` and of the matrix of `q` is the quadratic form
/// of [`outer_square`] at `q`, less 1. So the nearest `q` is its dominant eigenvector, and its high
/// powers are multiples of `q qᵀ`.
pub(crate) fn nearest_to_matrix<T: Real>([x, y, z]: [[T; 3]; 3]) -> Option<[T; 4]> {
    // At this scale the greatest eigenvalue is also the greatest in magnitude.
    let [xx, xy, xz, yx, yy, yz, zx, zy, zz] =
        unit([x[0], x[1], x[2], y[0], y[1], y[2], z[0], z[1], z[2]])?;
    let outer = outer_square([[xx, xy, xz], [yx, yy, yz], [zx, zy, zz]]);
    let mut power = outer.map(|row| row.map(|entry| entry * T::from_ratio(1, 4)));
    let mut has_rank_one = false;
    for _ in 0..SQUARINGS {
        if !has_rank_one {
            let square = power.map(|row| power.map(|column| dot(row, column)));
            // The eigenvalues add up to 1, so their squares do too only if all but one are zero.
            let trace = square[0][0] + square[1][1] + square[2][2] + square[3][3];
            has_rank_one = trace > T::one() - rounding();
            let scale = trace.recip();
            power = square.map(|row| row.map(|entry| entry * scale));
        }
    }
    unit(strongest_row(power).0)
}

#[inline]
pub(crate) fn to_roll_pitch_yaw<T: Real>([x, y, z, w]: [T; 4]) -> [T; 3] {
    // These point at half of yaw + roll and of yaw - roll. At a pole, one has no length.
    let (sum, difference) = ([w - y, z + x], [w + y, z - x]);
    let (sum_squared, difference_squared) = (dot(sum, sum), dot(difference, difference));
    let sine = (w * y - x * z) * T::from_integer(2);
    let pitch = arc_tangent(sine, (sum_squared * difference_squared).sqrt());
    let noise = rounding::<T>() * rounding();
    let [a, b] = if sum_squared > noise { sum } else { difference };
    let [c, d] = if difference_squared > noise { difference } else { sum };
    [arc_tangent(b * c - a * d, a * c + b * d), pitch, arc_tangent(b * c + a * d, a * c - b * d)]
}

/// A unit vector halfway between two unit vectors; for opposite ones, any perpendicular.
pub(crate) fn bisector<T: Real>(a: [T; 3], b: [T; 3]) -> Option<[T; 3]> {
    let mut sum = array::from_fn::<_, 3, _>(|i| a[i] + b[i]);
    if dot(a, b) < T::zero() {
        // A short sum leans towards one side by the rounding of their lengths.
        let across = array::from_fn::<_, 3, _>(|i| b[i] - a[i]);
        let lean = dot(sum, across) / dot(across, across);
        sum = array::from_fn::<_, 3, _>(|i| sum[i] - lean * across[i]);
    }
    unit(if dot(sum, sum) > rounding::<T>() * rounding() { sum } else { perpendicular(a) })
}
