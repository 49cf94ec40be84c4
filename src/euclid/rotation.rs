//! Rotations of space, between other notations and the coefficients `[x, y, z, w]` of a rotor.

use super::{dot, half, length, perpendicular, rounding, unit};
use crate::Real;

#[inline]
pub(crate) fn from_axis_angle<T: Real>(axis: [T; 3], angle: T) -> [T; 4] {
    if axis.iter().all(T::is_zero) {
        return [T::zero(), T::zero(), T::zero(), T::one()];
    }
    let [x, y, z] = unit(axis).unwrap_or([T::nan(); 3]);
    let (sin, cos) = half(angle).sin_cos();
    [x * sin, y * sin, z * sin, cos]
}

pub(crate) fn to_axis_angle<T: Real>([x, y, z, w]: [T; 4]) -> ([T; 3], T) {
    let axis = if w < T::zero() { [-x, -y, -z] } else { [x, y, z] };
    let angle = length(axis).atan2(w.abs()) * T::from_integer(2);
    (unit(axis).unwrap_or([T::one(), T::zero(), T::zero()]), angle)
}

/// `4 q q^T` is linear in the matrix, and its row with the largest diagonal entry cancels least.
pub(crate) fn from_matrix<T: Real>(rows: [[T; 3]; 3]) -> Option<[T; 4]> {
    let ([[xx, xy, xz], [yx, yy, yz], [zx, zy, zz]], one) = (rows, T::one());
    let outer = [
        [one + xx - yy - zz, xy + yx, xz + zx, zy - yz],
        [xy + yx, one - xx + yy - zz, yz + zy, xz - zx],
        [xz + zx, yz + zy, one - xx - yy + zz, yx - xy],
        [zy - yz, xz - zx, yx - xy, one + xx + yy + zz],
    ];
    let best = (0..3).fold(3, |best, i| if outer[i][i] > outer[best][best] { i } else { best });
    unit(outer[best])
}

pub(crate) fn to_roll_pitch_yaw<T: Real>([x, y, z, w]: [T; 4]) -> [T; 3] {
    // These point at half of yaw + roll and of yaw - roll. At a pole, one has no length.
    let (sum, difference) = ([w - y, z + x], [w + y, z - x]);
    let sine = (w * y - x * z) * T::from_integer(2);
    let pitch = sine.atan2(length(sum) * length(difference));
    let sum = if length(sum) > rounding() { sum } else { difference };
    let difference = if length(difference) > rounding() { difference } else { sum };
    let ([a, b], [c, d]) = (sum, difference);
    [(b * c - a * d).atan2(a * c + b * d), pitch, (b * c + a * d).atan2(a * c - b * d)]
}

/// A unit vector halfway between two unit vectors; for opposite ones, any perpendicular.
pub(crate) fn bisector<T: Real>(a: [T; 3], b: [T; 3]) -> Option<[T; 3]> {
    let mut sum: [T; 3] = core::array::from_fn(|i| a[i] + b[i]);
    if dot(a, b) < T::zero() {
        // A short sum leans towards one side by the rounding of their lengths.
        let across = unit(core::array::from_fn(|i| b[i] - a[i]))?;
        let lean = dot(sum, across);
        sum = core::array::from_fn(|i| sum[i] - lean * across[i]);
    }
    unit(if length(sum) > rounding() { sum } else { perpendicular(a) })
}

/// The methods of a `Rotor` of space. `$mirror` makes a vector of the algebra from `[T; 3]`, and
/// the module `algebra` has the images of the axes.
macro_rules! rotor_methods {
    ($mirror:expr) => {
        $crate::euclid::group_methods!(Rotor, x y z w);

        impl<T: $crate::Real> Rotor<T> {
            /// The right-handed rotation by `angle` radians about `axis`.
            ///
            /// The axis may have any length. A zero axis gives the identity.
            #[inline]
            pub fn from_axis_angle(axis: [T; 3], angle: T) -> Self {
                $crate::euclid::rotation::from_axis_angle(axis, angle).into()
            }

            /// The unit axis, and the angle from 0 to π. The identity has the axis x.
            pub fn to_axis_angle(&self) -> ([T; 3], T) {
                $crate::euclid::rotation::to_axis_angle((*self).into())
            }

            /// The rotation about the fixed x, then y, then z axis: `Rz(yaw) Ry(pitch) Rx(roll)`.
            pub fn from_roll_pitch_yaw([roll, pitch, yaw]: [T; 3]) -> Self {
                let (o, i) = (T::zero(), T::one());
                Self::from_axis_angle([o, o, i], yaw)
                    * Self::from_axis_angle([o, i, o], pitch)
                    * Self::from_axis_angle([i, o, o], roll)
            }

            /// The inverse of [`Self::from_roll_pitch_yaw`], with the pitch within ±π/2 and the
            /// others within ±π. At a pitch of ±π/2 the roll is zero.
            pub fn to_roll_pitch_yaw(&self) -> [T; 3] {
                $crate::euclid::rotation::to_roll_pitch_yaw((*self).into())
            }

            /// The rotation with this matrix, given by rows.
            ///
            /// `None` if it is no rotation, because it scales, shears or mirrors. Entries may be
            /// off by about 0.001, so one that was printed to four decimals is taken.
            pub fn from_matrix(rows: [[T; 3]; 3]) -> Option<Self> {
                let rotor = Self::from($crate::euclid::rotation::from_matrix(rows)?);
                let (back, tolerance) = (rotor.to_matrix(), $crate::euclid::matrix_tolerance());
                let mut entries = back.as_flattened().iter().zip(rows.as_flattened());
                entries.all(|(&a, &b)| (a - b).abs() <= tolerance).then_some(rotor)
            }

            /// The matrix, by rows, that turns column vectors.
            #[inline]
            pub fn to_matrix(&self) -> [[T; 3]; 3] {
                let back = self.reverse();
                [algebra::x_axis(back), algebra::y_axis(back), algebra::z_axis(back)].map(Into::into)
            }

            /// The least rotation that turns `from` to point along `to`.
            ///
            /// Opposite vectors give a half turn about some perpendicular axis. `None` if either
            /// is zero or not finite.
            pub fn between(from: [T; 3], to: [T; 3]) -> Option<Self> {
                let from = $crate::euclid::unit(from)?;
                let halfway = $crate::euclid::rotation::bisector(from, $crate::euclid::unit(to)?)?;
                Some(Self::project_from($mirror(halfway) * $mirror(from)))
            }
        }
    };
}

pub(crate) use rotor_methods;
