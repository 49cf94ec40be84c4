//! Small changes of motors, and their derivatives.

use super::{Motor, Twist};
use crate::euclid::calculus;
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
    pub fn adjoint(&self) -> [[T; 3]; 3] {
        Twist::matrix_of(|twist| self.transform_twist(twist))
    }

    /// The `covariance` of a twist that is given in the frame that this motor moves, in the fixed
    /// frame. It is `A C Aᵀ` with the [`adjoint`](Self::adjoint) `A`, and exactly symmetric.
    #[inline]
    pub fn transform_covariance(&self, covariance: [[T; 3]; 3]) -> [[T; 3]; 3] {
        calculus::congruent(self.adjoint(), covariance)
    }
}

impl<T: Field> Twist<T> {
    /// The matrix that takes `other` to [`self.bracket(other)`](Self::bracket), by rows, with
    /// `angular` before `linear`.
    #[inline]
    pub fn adjoint(self) -> [[T; 3]; 3] {
        Self::matrix_of(|other| self.clone().bracket(other))
    }

    /// The matrix, by rows, of a linear map.
    #[inline(always)]
    fn matrix_of(map: impl Fn(Self) -> Self) -> [[T; 3]; 3] {
        calculus::matrix_of::<T, 3>(|x| <[T; 3]>::from(map(Self::from(x))))
    }
}

impl<T: Real> Twist<T> {
    /// The derivative `J` of [`Motor::from_twist`] in the fixed frame, by rows. For a small `d`,
    /// `from_twist(self + d)` is `from_twist(J d) * from_twist(self)`.
    #[inline]
    pub fn left_jacobian(self) -> [[T; 3]; 3] {
        self.series(calculus::jacobian_weights(self.element().norm_squared()))
    }

    /// The derivative `J` of [`Motor::from_twist`] in the moving frame, by rows. For a small `d`,
    /// `from_twist(self + d)` is `from_twist(self) * from_twist(J d)`.
    #[inline]
    pub fn right_jacobian(self) -> [[T; 3]; 3] {
        (-self).left_jacobian()
    }

    /// The inverse of [`Self::left_jacobian`]: the derivative of
    /// `(from_twist(d) * from_twist(self)).to_twist()` by `d`.
    ///
    /// `None` if it is not finite, or the twist makes one or more whole turns to within rounding.
    #[inline]
    pub fn left_jacobian_inverse(self) -> Option<[[T; 3]; 3]> {
        calculus::finite_rows(
            self.series(calculus::inverse_weights(self.element().norm_squared())?),
        )
    }

    /// The inverse of [`Self::right_jacobian`]: the derivative of
    /// `(from_twist(self) * from_twist(d)).to_twist()` by `d`.
    ///
    /// `None` if it is not finite, or the twist makes one or more whole turns to within rounding.
    #[inline]
    pub fn right_jacobian_inverse(self) -> Option<[[T; 3]; 3]> {
        (-self).left_jacobian_inverse()
    }

    /// The matrix of `1 + f(z) ad + g(z) ad²`. In the plane `z` has no null part, so the slopes
    /// of `f` and `g` play no role.
    #[inline(always)]
    fn series(self, [f, g]: [[T; 2]; 2]) -> [[T; 3]; 3] {
        Self::matrix_of(|x| x + self.bracket(x * f[0] + self.bracket(x) * g[0]))
    }
}
