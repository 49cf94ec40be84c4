//! What twists and wrenches do in the plane and in space alike.

/// The linear operators of a type with `element` and `from_element`.
macro_rules! linear_operators {
    ($($Type:ident)+) => {$(
        impl<T: $crate::Real> core::ops::Add for $Type<T> {
            type Output = Self;
            #[inline]
            fn add(self, rhs: Self) -> Self {
                Self::from_element(self.element() + rhs.element())
            }
        }

        impl<T: $crate::Real> core::ops::Sub for $Type<T> {
            type Output = Self;
            #[inline]
            fn sub(self, rhs: Self) -> Self {
                Self::from_element(self.element() - rhs.element())
            }
        }

        impl<T: $crate::Real> core::ops::Neg for $Type<T> {
            type Output = Self;
            #[inline]
            fn neg(self) -> Self {
                Self::from_element(-self.element())
            }
        }

        impl<T: $crate::Real> core::ops::Mul<T> for $Type<T> {
            type Output = Self;
            #[inline]
            fn mul(self, rhs: T) -> Self {
                Self::from_element(self.element() * rhs)
            }
        }

        impl<T: $crate::Real> core::ops::Div<T> for $Type<T> {
            type Output = Self;
            #[inline]
            fn div(self, rhs: T) -> Self {
                Self::from_element(self.element() / rhs)
            }
        }

        impl<T: $crate::Real> core::ops::AddAssign for $Type<T> {
            #[inline]
            fn add_assign(&mut self, rhs: Self) {
                *self = *self + rhs;
            }
        }

        impl<T: $crate::Real> core::ops::SubAssign for $Type<T> {
            #[inline]
            fn sub_assign(&mut self, rhs: Self) {
                *self = *self - rhs;
            }
        }

        impl<T: $crate::Real> core::iter::Sum for $Type<T> {
            fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
                Self::from_element(terms.map(Self::element).sum())
            }
        }
    )+};
}

/// The methods of `Twist` and `Wrench` in `$dim` dimensions. The `element` of a twist is a
/// bivector, and that of a wrench a sum of lines.
macro_rules! twist_methods {
    ($dim:literal) => {
        $crate::euclid::linear_operators!(Twist Wrench);

        impl<T: $crate::Real> Twist<T> {
            /// The velocity of the body's point at `point`.
            #[inline]
            pub fn velocity_at(self, point: Point<T>) -> Direction<T> {
                Direction::project_from(point.commutator(self.element()))
            }

            /// The Lie bracket: how fast `other` changes when it is carried along by `self`.
            #[inline]
            #[must_use]
            pub fn bracket(self, other: Self) -> Self {
                Self::from_element(other.element().commutator(self.element()))
            }
        }

        impl<T: $crate::Real> Wrench<T> {
            /// `force`, acting at `point`.
            #[inline]
            pub fn from_point_force(point: Point<T>, force: [T; $dim]) -> Self {
                Self::from_element(Line::from(point & Direction::from(force)))
            }

            /// The rate at which it does work on a body that moves with `twist`.
            #[inline]
            pub fn power(self, twist: Twist<T>) -> T {
                self.element() & twist.element()
            }
        }

        impl<T: $crate::Real> Motor<T> {
            /// The motion that `twist` makes in unit time: the exponential map of rigid motions.
            #[inline]
            pub fn from_twist(twist: Twist<T>) -> Self {
                Self::project_from((twist.element() * T::from_ratio(-1, 2)).exp())
            }

            /// The twist that makes this motion in unit time, turning by at most π: the inverse
            /// of [`Self::from_twist`].
            #[inline]
            pub fn to_twist(&self) -> Twist<T> {
                Twist::from_element((self.short_log() * T::from_integer(-2)).into())
            }

            /// `twist`, given in the frame that this motor moves, in the fixed frame: the adjoint.
            #[inline]
            pub fn transform_twist(&self, twist: Twist<T>) -> Twist<T> {
                Twist::from_element(self.transform(twist.element()))
            }

            /// `wrench`, given in the frame that this motor moves, in the fixed frame.
            #[inline]
            pub fn transform_wrench(&self, wrench: Wrench<T>) -> Wrench<T> {
                Wrench::from_element(self.transform(wrench.element()))
            }
        }
    };
}

pub(crate) use {linear_operators, twist_methods};
