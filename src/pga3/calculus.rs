//! Small changes of motors, and their derivatives.

use super::{Motor, Twist, algebra};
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
    pub fn adjoint(&self) -> [[T; 6]; 6] {
        Twist::matrix_of(|twist| self.transform_twist(twist))
    }

    /// The `covariance` of a twist that is given in the frame that this motor moves, in the fixed
    /// frame. It is `A C Aᵀ` with the [`adjoint`](Self::adjoint) `A`, and exactly symmetric.
    #[inline]
    pub fn transform_covariance(&self, covariance: [[T; 6]; 6]) -> [[T; 6]; 6] {
        calculus::congruent(self.adjoint(), covariance)
    }
}

impl<T: Field> Twist<T> {
    /// The matrix that takes `other` to [`self.bracket(other)`](Self::bracket), by rows, with
    /// `angular` before `linear`.
    #[inline]
    pub fn adjoint(self) -> [[T; 6]; 6] {
        Self::matrix_of(|other| self.clone().bracket(other))
    }

    /// The matrix, by rows, of a linear map.
    #[inline(always)]
    fn matrix_of(map: impl Fn(Self) -> Self) -> [[T; 6]; 6] {
        calculus::matrix_of::<T, 6>(|x| <[T; 6]>::from(map(Self::from(x))))
    }
}

impl<T: Real> Twist<T> {
    /// The derivative `J` of [`Motor::from_twist`] in the fixed frame, by rows. For a small `d`,
    /// `from_twist(self + d)` is `from_twist(J d) * from_twist(self)`.
    #[inline]
    pub fn left_jacobian(self) -> [[T; 6]; 6] {
        self.series(calculus::jacobian_weights(self.element().norm_squared()))
    }

    /// The derivative `J` of [`Motor::from_twist`] in the moving frame, by rows. For a small `d`,
    /// `from_twist(self + d)` is `from_twist(self) * from_twist(J d)`.
    #[inline]
    pub fn right_jacobian(self) -> [[T; 6]; 6] {
        (-self).left_jacobian()
    }

    /// The inverse of [`Self::left_jacobian`]: the derivative of
    /// `(from_twist(d) * from_twist(self)).to_twist()` by `d`.
    ///
    /// `None` if it is not finite, or the twist makes one or more whole turns to within rounding.
    #[inline]
    pub fn left_jacobian_inverse(self) -> Option<[[T; 6]; 6]> {
        calculus::finite_rows(
            self.series(calculus::inverse_weights(self.element().norm_squared())?),
        )
    }

    /// The inverse of [`Self::right_jacobian`]: the derivative of
    /// `(from_twist(self) * from_twist(d)).to_twist()` by `d`.
    ///
    /// `None` if it is not finite, or the twist makes one or more whole turns to within rounding.
    #[inline]
    pub fn right_jacobian_inverse(self) -> Option<[[T; 6]; 6]> {
        (-self).left_jacobian_inverse()
    }

    /// The matrix of `1 + f(z) ad + g(z) ad²`. Each function comes as its value and its slope.
    #[inline(always)]
    fn series(self, [f, g]: [[T; 2]; 2]) -> [[T; 6]; 6] {
        Self::matrix_of(|x| x + self.bracket(self.weigh(x, f) + self.weigh(self.bracket(x), g)))
    }

    /// `other` times `f(z)`, given as its value and slope, where `z` is minus the square of `self`.
    ///
    /// For a screw that is a dual number, and `f(c + ε d) = f(c) + ε d f'(c)`.
    #[inline(always)]
    fn weigh(self, other: Self, [value, slope]: [T; 2]) -> Self {
        Self::from_element(algebra::weighed(self.element(), other.element(), value, slope))
    }
}
