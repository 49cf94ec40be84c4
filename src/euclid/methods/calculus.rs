//! The calculus of rigid motions, whose twists have `LEN` coordinates.
//!
//! Each matrix is that of a map which the algebra's products give. The Jacobians are power series
//! in the bracket `ad` with a twist. Since `ad³ = -z ad`, where `z` is minus the square of the
//! twist's bivector, each series is `1 + f(z) ad + g(z) ad²`.

use core::array;

use super::{LEN, Motor, Twist};
use crate::euclid::stumpff::Stumpff;
use crate::euclid::{dot, finite, half, rounding};
use crate::{Field, Real};

impl<T: Real> Motor<T> {
    /// This pose after the motion `step`, which is given in its own frame:
    /// `self * Motor::from_twist(step)`.
    #[inline(always)]
    #[must_use]
    #[doc(alias = "retract", alias = "integrate")]
    pub fn plus(self, step: Twist<T>) -> Self {
        self * Self::from_twist(step)
    }

    /// The step from `other` to `self`, turning by at most π, so that `other.plus(it)` is the
    /// same motion as `self`.
    #[inline(always)]
    #[doc(alias = "local_coordinates", alias = "difference")]
    pub fn minus(self, other: Self) -> Twist<T> {
        (other.reverse() * self).to_twist()
    }
}

impl<T: Field> Motor<T> {
    /// The matrix of [`Self::transform_twist`], by rows, with `angular` before `linear`.
    #[inline]
    pub fn adjoint(&self) -> [[T; LEN]; LEN] {
        Twist::matrix_of(|twist| self.transform_twist(twist))
    }

    /// The `covariance` of a twist that is given in the frame that this motor moves, in the fixed
    /// frame. It is `A C Aᵀ` with the [`adjoint`](Self::adjoint) `A`, and exactly symmetric.
    #[inline]
    pub fn transform_covariance(&self, covariance: [[T; LEN]; LEN]) -> [[T; LEN]; LEN] {
        let adjoint = self.adjoint();
        // Since `C` is symmetric, its rows are its columns.
        let left = adjoint.clone().map(|a| covariance.clone().map(|c| dot(a.clone(), c)));
        array::from_fn::<_, LEN, _>(|i| {
            array::from_fn::<_, LEN, _>(|j| {
                let (row, column) = if i < j { (j, i) } else { (i, j) };
                dot(left[row].clone(), adjoint[column].clone())
            })
        })
    }
}

impl<T: Field> Twist<T> {
    /// The matrix that takes `other` to [`self.bracket(other)`](Self::bracket), by rows, with
    /// `angular` before `linear`.
    #[inline]
    pub fn adjoint(self) -> [[T; LEN]; LEN] {
        Self::matrix_of(|other| self.clone().bracket(other))
    }

    /// The matrix, by rows, of a linear map.
    #[inline(always)]
    fn matrix_of(map: impl Fn(Self) -> Self) -> [[T; LEN]; LEN] {
        let columns = array::from_fn::<_, LEN, _>(|j| {
            let unit = array::from_fn::<_, LEN, _>(|i| T::from_integer(if i == j { 1 } else { 0 }));
            <[T; LEN]>::from(map(Self::from(unit)))
        });
        array::from_fn::<_, LEN, _>(|i| array::from_fn::<_, LEN, _>(|j| columns[j][i].clone()))
    }
}

impl<T: Real> Twist<T> {
    /// The derivative `J` of [`Motor::from_twist`] in the fixed frame, by rows. For a small `d`,
    /// `from_twist(self + d)` is `from_twist(J d) * from_twist(self)`.
    #[inline]
    pub fn left_jacobian(self) -> [[T; LEN]; LEN] {
        let Stumpff { c2, c3 } = Stumpff::new(self.element().norm_squared());
        self.series([c2[0], c2[1]], c3)
    }

    /// The derivative `J` of [`Motor::from_twist`] in the moving frame, by rows. For a small `d`,
    /// `from_twist(self + d)` is `from_twist(self) * from_twist(J d)`.
    #[inline]
    pub fn right_jacobian(self) -> [[T; LEN]; LEN] {
        (-self).left_jacobian()
    }

    /// The inverse of [`Self::left_jacobian`]: the derivative of
    /// `(from_twist(d) * from_twist(self)).to_twist()` by `d`.
    ///
    /// `None` if it is not finite, or the twist makes one or more whole turns to within rounding.
    #[inline]
    pub fn left_jacobian_inverse(self) -> Option<[[T; LEN]; LEN]> {
        let [c2, slope, curvature] = Stumpff::new(self.element().norm_squared()).c2;
        // `weight` is `(1 - h cot h) / z`, and `2 c2` is `(sin h / h)²`, with the half angle `h`.
        let weight = -slope / c2;
        let first = [-half(T::one()), T::zero()];
        let rows = self.series(first, [weight, weight * weight - curvature / c2]);
        for row in rows {
            finite::<T, _, LEN>(row)?;
        }
        (c2 + c2 > rounding::<T>() * rounding()).then_some(rows)
    }

    /// The inverse of [`Self::right_jacobian`]: the derivative of
    /// `(from_twist(self) * from_twist(d)).to_twist()` by `d`.
    ///
    /// `None` if it is not finite, or the twist makes one or more whole turns to within rounding.
    #[inline]
    pub fn right_jacobian_inverse(self) -> Option<[[T; LEN]; LEN]> {
        (-self).left_jacobian_inverse()
    }

    /// The matrix of `1 + f(z) ad + g(z) ad²`. Each function comes as its value and its slope.
    #[inline(always)]
    fn series(self, f: [T; 2], g: [T; 2]) -> [[T; LEN]; LEN] {
        Self::matrix_of(|x| x + self.bracket(self.weigh(x, f) + self.weigh(self.bracket(x), g)))
    }
}
