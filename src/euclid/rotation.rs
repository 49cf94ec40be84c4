//! Rotations of space, between other notations and the coefficients `[x, y, z, w]` of a rotor.
//!
//! Where a function needs the algebra, it takes `mirrors`: the rotor that mirrors along its first
//! argument and then along its second.

use core::array;

use super::{
    arc_tangent, dot, half, is_all_zero, is_in_range, largest, length, matrix_tolerance,
    perpendicular, rounding, sign, sin_cos, unit,
};
use crate::Real;

#[inline(always)]
pub(crate) fn from_axis_angle<T: Real>(axis: [T; 3], angle: T) -> [T; 4] {
    let (sin, cos) = sin_cos(half(angle));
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

/// The cross product, which is the axis of the rotation that mirrors along `a` and then `b`.
#[inline(always)]
fn normal_to<T: Real>(a: [T; 3], b: [T; 3], mirrors: impl Fn([T; 3], [T; 3]) -> [T; 4]) -> [T; 3] {
    let [x, y, z, _] = mirrors(a, b);
    [x, y, z]
}

/// The rotor that has this matrix to within the tolerance, if one does.
#[inline(always)]
pub(crate) fn from_rounded_matrix<T: Real>(
    rows: [[T; 3]; 3],
    mirrors: impl Fn([T; 3], [T; 3]) -> [T; 4],
    to_matrix: impl Fn([T; 4]) -> [[T; 3]; 3],
) -> Option<[T; 4]> {
    let rotor = unit(strongest_row(outer_square(rows)).0)?;
    // This test need not wait for the rotor. It passes all but the borderline.
    let ([x, y, z], one) = (rows, T::one());
    let normal = normal_to(x, y, mirrors);
    let skew = [dot(x, x) - one, dot(y, y) - one, dot(x, y)];
    let lean = [normal[0] - z[0], normal[1] - z[1], normal[2] - z[2]];
    let margin = matrix_tolerance::<T>() * T::from_ratio(1, 4);
    let is_clear = dot(skew, skew) + dot(lean, lean) <= margin * margin;
    (is_clear || is_near(to_matrix(rotor), rows)).then_some(rotor)
}

#[cold]
fn is_near<T: Real>(a: [[T; 3]; 3], b: [[T; 3]; 3]) -> bool {
    let error = |i: usize| largest(array::from_fn::<_, 3, _>(|j| a[i][j] - b[i][j]));
    largest([error(0), error(1), error(2)]) <= matrix_tolerance()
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

/// A matrix with the same nearest rotation as `m`, which has unit length, and no thin axes that
/// a long one would drown.
///
/// The cofactors have the singular vectors of `m`, and the products of its other two singular
/// values. They are weighed by the size of their terms, so that they add no more than rounding
/// where those cancel.
#[inline(always)]
fn evened<T: Real>(m: [T; 9]) -> [T; 9] {
    let terms = array::from_fn::<_, 9, _>(|k| {
        let at = |down: usize, right: usize| m[(k / 3 + down) % 3 * 3 + (k + right) % 3];
        [at(1, 1) * at(2, 2), at(1, 2) * at(2, 1)]
    });
    let size = length(terms.map(|[a, b]| a.abs() + b.abs()));
    if size > T::min_positive_value() {
        array::from_fn::<_, 9, _>(|k| m[k] + (terms[k][0] - terms[k][1]) / (size + size))
    } else {
        m
    }
}

/// The rotor nearest to any matrix. `None` if that is zero or not finite.
///
/// The sum of the products of the entries of `rows` and of the matrix of `q` is the quadratic form
/// of [`outer_square`] at `q`, less 1. So the nearest `q` is its dominant eigenvector, and its high
/// powers are multiples of `q qᵀ`.
pub(crate) fn nearest_to_matrix<T: Real>([x, y, z]: [[T; 3]; 3]) -> Option<[T; 4]> {
    let entries = unit([x[0], x[1], x[2], y[0], y[1], y[2], z[0], z[1], z[2]])?;
    // At this scale the greatest eigenvalue is also the greatest in magnitude.
    let [xx, xy, xz, yx, yy, yz, zx, zy, zz] = unit(evened(entries))?;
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
fn bisector<T: Real>(a: [T; 3], b: [T; 3]) -> Option<[T; 3]> {
    let mut sum = array::from_fn::<_, 3, _>(|i| a[i] + b[i]);
    if dot(a, b) < T::zero() {
        // A short sum leans towards one side by the rounding of their lengths.
        let across = array::from_fn::<_, 3, _>(|i| b[i] - a[i]);
        let lean = dot(sum, across) / dot(across, across);
        sum = array::from_fn::<_, 3, _>(|i| sum[i] - lean * across[i]);
    }
    unit(if dot(sum, sum) > rounding::<T>() * rounding() { sum } else { perpendicular(a) })
}

/// The least rotation that turns `from` to point along `to`.
#[inline(always)]
pub(crate) fn between<T: Real>(
    from: [T; 3],
    to: [T; 3],
    mirrors: impl Fn([T; 3], [T; 3]) -> [T; 4],
) -> Option<[T; 4]> {
    // Two mirrors turn by twice the angle between them, and adding the norm halves that.
    let [x, y, z, w] = mirrors(from, to);
    let square = dot([x, y, z, w], [x, y, z, w]);
    let norm = square.sqrt();
    if is_in_range(square) && w > norm * T::from_ratio(-15, 16) {
        let scale = half((half(norm) * (w + norm)).sqrt().recip());
        return Some([x, y, z, w + norm].map(|part| part * scale));
    }
    let from = unit(from)?;
    Some(mirrors(from, bisector(from, unit(to)?)?))
}

/// The rotation that takes -z to `forward`, and y towards `up`.
#[inline(always)]
pub(crate) fn look_to<T: Real>(
    forward: [T; 3],
    up: [T; 3],
    mirrors: impl Fn([T; 3], [T; 3]) -> [T; 4] + Copy,
) -> Option<[T; 4]> {
    let z = unit(forward)?.map(|part| -part);
    let right = normal_to(up, z, mirrors);
    let square = dot(right, right);
    // A `right` that is much shorter than `up` is not quite at right angles to `z`.
    let x = if is_in_range(square) && square * T::from_integer(16) > dot(up, up) {
        let length = square.sqrt();
        right.map(|part| part / length)
    } else {
        right_of_steep_view(z, up, mirrors)?
    };
    let y = normal_to(z, x, mirrors);
    Some(from_exact_matrix([0, 1, 2].map(|i| [x[i], y[i], z[i]])))
}

#[cold]
fn right_of_steep_view<T: Real>(
    z: [T; 3],
    up: [T; 3],
    mirrors: impl Fn([T; 3], [T; 3]) -> [T; 4] + Copy,
) -> Option<[T; 3]> {
    let right = normal_to(unit(up)?, z, mirrors);
    let y = unit(normal_to(z, right, mirrors))?;
    (dot(right, right) > rounding::<T>() * rounding()).then_some(normal_to(y, z, mirrors))
}

/// The part of a rotor that turns about `axis`.
#[inline(always)]
pub(crate) fn twist_about<T: Real>([x, y, z, w]: [T; 4], axis: [T; 3]) -> Option<[T; 4]> {
    let axis = unit(axis)?;
    let sin = dot([x, y, z], axis);
    // If the rotor reverses the axis, rounding is all that these two hold.
    let is_clear = sin * sin + w * w > rounding::<T>() * rounding();
    let [sin, cos] = if is_clear { unit([sin, w])? } else { [T::zero(), T::one()] };
    Some([axis[0] * sin, axis[1] * sin, axis[2] * sin, cos])
}
