//! Methods that read the same in the plane and in space.

/// The methods that every group of rotors or motors has, given its real part as fields.
/// A group of screws also names the function that adds their slide to a mean.
macro_rules! group_methods {
    ($Type:ident, $($real:ident)+ $(, $add_slide:path)?) => {
        impl<T: $crate::Real> $Type<T> {
            /// The share `t` of the way from `self` to `other`, at constant speed by the short way.
            ///
            /// `t` may lie outside 0 to 1. Since `m` and `-m` are the same motion, the result
            /// at 1 may be `-other`.
            #[inline]
            #[must_use]
            pub fn interpolate(self, other: Self, t: T) -> Self {
                let other = other.aligned_with(&self);
                let Some(arc) = $crate::euclid::Slerp::new(self.cosine(&other), t) else {
                    return self.interpolate_nearby(other, t);
                };
                let mean = Self::project_from(self * arc.weights[0] + other * arc.weights[1]);
                $(let mean = $add_slide(mean, self, other, arc.slopes[0], arc.slopes[1]);)?
                mean
            }

            /// For small angles, where the logarithm and the exponential are short series.
            fn interpolate_nearby(self, other: Self, t: T) -> Self {
                self * Self::project_from(((self.reverse() * other).short_log() * t).exp())
            }

            /// The weighted mean, normalised. `None` if it is not finite, or zero to within rounding.
            ///
            /// Since `m` and `-m` are the same motion, each is taken with the sign nearest to the
            /// heaviest one before it.
            #[inline]
            pub fn blend(weighted: impl IntoIterator<Item = (Self, T)>) -> Option<Self> {
                let mut weighted = weighted.into_iter();
                let (mut heaviest, weight) = weighted.next()?;
                let (mut sum, mut most) = (heaviest * weight, weight.abs());
                for (next, weight) in weighted {
                    let next = next.aligned_with(&heaviest);
                    sum += next * weight;
                    if weight.abs() > most {
                        (heaviest, most) = (next, weight.abs());
                    }
                }
                let size = $crate::euclid::largest([$(Self::project_from(sum).$real),+]);
                $crate::euclid::finite(Self::project_from(sum.normalize()?))
                    .filter(|_| size > $crate::euclid::rounding::<T>() * most)
            }

            /// The logarithm of `self` or `-self`, whichever turns less. It exists if that is finite.
            #[inline]
            pub(crate) fn short_log(&self) -> Bivector<T> {
                let short = if self.w < T::zero() { -*self } else { *self };
                short.log().unwrap_or_else(|| Bivector::from_fn(|_| T::nan()))
            }

            /// Whichever of `self` and `-self` is nearer to `other`.
            #[inline]
            pub(crate) fn aligned_with(self, other: &Self) -> Self {
                if self.cosine(other) < T::zero() { -self } else { self }
            }

            /// The cosine of half of the angle from `self` to `other`.
            #[inline]
            fn cosine(&self, other: &Self) -> T {
                $crate::euclid::dot([$(self.$real),+], [$(other.$real),+])
            }
        }
    };
}

/// The methods of `Point` and `Direction` in `$dim` dimensions.
macro_rules! point_methods {
    ($dim:literal) => {
        impl<T: $crate::Real> Point<T> {
            /// The displacement from `self` to `other`, so that `self + it` is `other`.
            #[inline]
            pub fn direction_to(self, other: Self) -> Direction<T> {
                Direction::project_from(other - self)
            }

            /// The distance to `other`.
            #[inline]
            pub fn distance(self, other: Self) -> T {
                self.direction_to(other).length()
            }
        }

        impl<T: $crate::Real> Direction<T> {
            /// Its Euclidean length.
            #[inline]
            pub fn length(self) -> T {
                $crate::euclid::length::<T, $dim>(self.into())
            }

            /// The same direction at length 1, or `None` if it is zero or not finite.
            #[inline]
            pub fn unit(self) -> Option<Self> {
                $crate::euclid::unit::<T, $dim>(self.into()).map(Self::from)
            }

            /// The dot product.
            #[inline]
            pub fn dot(self, other: Self) -> T {
                self.dual() | other.dual()
            }

            /// The angle to `other`, from 0 to π. `None` if either is zero or not finite.
            pub fn angle(self, other: Self) -> Option<T> {
                $crate::euclid::angle::<T, $dim>(self.into(), other.into())
            }
        }
    };
}

/// The methods of `Translator` and `Motor` in `$dim` dimensions.
macro_rules! motor_methods {
    ($dim:literal, $($group:tt)+) => {
        $crate::euclid::group_methods!(Motor, $($group)+);

        impl<T: $crate::Real> Translator<T> {
            /// The translation by `offset`.
            #[inline]
            pub fn from_translation(offset: [T; $dim]) -> Self {
                offset.map($crate::euclid::half).into()
            }

            /// How far it moves each point.
            #[inline]
            pub fn translation(&self) -> [T; $dim] {
                <[T; $dim]>::from(*self).map(|half| half + half)
            }
        }

        impl<T: $crate::Real> Motor<T> {
            /// The translation by `offset`.
            #[inline]
            pub fn from_translation(offset: [T; $dim]) -> Self {
                Translator::from_translation(offset).into()
            }

            /// `rotation` about the origin, and then the translation by `offset`.
            #[inline]
            pub fn from_rotation_translation(rotation: Rotor<T>, offset: [T; $dim]) -> Self {
                Self::project_from(Translator::from_translation(offset) * rotation)
            }

            /// What it does to directions.
            #[inline]
            pub fn rotation(&self) -> Rotor<T> {
                Rotor::project_from(self)
            }

            /// Where it takes the origin.
            #[inline]
            pub fn translation(&self) -> [T; $dim] {
                algebra::translator(*self).translation()
            }

            /// The translation that takes `from` to `to`.
            #[inline]
            pub fn between_points(from: Point<T>, to: Point<T>) -> Self {
                Self::from_translation(from.direction_to(to).into())
            }

            /// The motion from one flat to another, given their quotient, which goes twice as
            /// far. `flip` is a half turn that reverses the first.
            fn root_or_flip(quotient: Self, flip: impl FnOnce() -> Option<Self>) -> Option<Self> {
                let root = |twice: Self| (twice + T::one()).normalize().map(Self::project_from);
                $crate::euclid::finite(if quotient.w > T::from_ratio(-99, 100) {
                    root(quotient)?
                } else {
                    root(-quotient)? * flip()?
                })
            }
        }
    };
}

/// `From` both ways between each type, of so many coefficients, and its namesake in `pga3`.
macro_rules! same_coefficients {
    ($($Type:ident: $len:literal),+) => {$(
        impl<T> From<$crate::pga3::$Type<T>> for $Type<T> {
            #[inline]
            fn from(value: $crate::pga3::$Type<T>) -> Self {
                <[T; $len]>::from(value).into()
            }
        }

        impl<T> From<$Type<T>> for $crate::pga3::$Type<T> {
            #[inline]
            fn from(value: $Type<T>) -> Self {
                <[T; $len]>::from(value).into()
            }
        }
    )+};
}

pub(crate) use {group_methods, motor_methods, point_methods, same_coefficients};
