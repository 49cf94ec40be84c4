//! Random geometry: orientations are uniform, and positions uniform in the unit square or cube.

use rand::distr::{Distribution, StandardUniform};
use rand::{Rng, RngExt};

use crate::Real;

/// What `rng.random()` gives for each type, written as a closure of the generator.
macro_rules! samples {
    ($($(#[$docs:meta])* |$rng:ident| -> $Type:ident $body:block)*) => {$(
        $(#[$docs])*
        impl<T: Real> Distribution<$Type<T>> for StandardUniform
        where
            Self: Distribution<T>,
        {
            fn sample<R: Rng + ?Sized>(&self, $rng: &mut R) -> $Type<T> $body
        }
    )*};
}

/// A uniform point on the circle about the origin whose radius is the root of `square`.
fn on_circle<T: Real>(rng: &mut (impl Rng + ?Sized), square: T) -> [T; 2]
where
    StandardUniform: Distribution<T>,
{
    let full_turn = T::one().atan() * T::from_integer(8);
    let (sin, cos) = (full_turn * rng.random::<T>()).sin_cos();
    [cos, sin].map(|x| x * square.sqrt())
}

/// A uniform unit quaternion. The squared length of one of its halves is uniform from 0 to 1.
#[cfg(any(feature = "pga3", feature = "vga3"))]
fn rotation<T: Real>(rng: &mut (impl Rng + ?Sized)) -> [T; 4]
where
    StandardUniform: Distribution<T>,
{
    let share = rng.random::<T>();
    let ([x, y], [z, w]) = (on_circle(rng, share), on_circle(rng, T::one() - share));
    [x, y, z, w]
}

/// The samples that read the same in the plane and in space.
#[cfg(any(feature = "pga2", feature = "pga3"))]
macro_rules! motions {
    () => {
        samples! {
            /// Each coordinate is uniform from 0 to 1.
            |rng| -> Point { Point::from_fn(|_| rng.random()) }

            /// Each coordinate of the offset is uniform from 0 to 1.
            |rng| -> Translator {
                Translator::from_translation(rng.random::<Point<T>>().into())
            }

            /// A random `Rotor`, and then a random `Translator`.
            |rng| -> Motor {
                let (rotation, offset) = rng.random::<(Rotor<T>, Point<T>)>();
                Motor::from_rotation_translation(rotation, offset.into())
            }
        }
    };
}

#[cfg(feature = "pga2")]
const _: () = {
    use crate::pga2::{Direction, Line, Motor, Point, Rotor, Translator};

    motions!();
    samples! {
        /// Uniform on the unit circle.
        |rng| -> Direction { on_circle(rng, T::one()).into() }

        /// Uniform over all rotations.
        |rng| -> Rotor { on_circle(rng, T::one()).into() }

        /// An axis, moved by a random `Motor`. It has unit norm.
        |rng| -> Line {
            rng.random::<Motor<T>>().transform(Line::new(T::one(), T::zero(), T::zero()))
        }
    }
};

#[cfg(feature = "pga3")]
const _: () = {
    use crate::pga3::{Direction, Line, Motor, Plane, Point, Rotor, Translator};

    motions!();
    samples! {
        /// Uniform on the unit sphere.
        |rng| -> Direction {
            // Slices of a sphere that are equally thick have equal areas.
            let z = rng.random::<T>() * T::from_integer(2) - T::one();
            let [x, y] = on_circle(rng, T::one() - z * z);
            Direction::new(x, y, z)
        }

        /// Uniform over all rotations.
        |rng| -> Rotor { rotation(rng).into() }

        /// An axis, moved by a random `Motor`. It has unit norm.
        |rng| -> Line {
            let axis = Line { x: T::one(), ..Line::default() };
            rng.random::<Motor<T>>().transform(axis)
        }

        /// A coordinate plane, moved by a random `Motor`. It has unit norm.
        |rng| -> Plane {
            let plane = Plane { a: T::one(), ..Plane::default() };
            rng.random::<Motor<T>>().transform(plane)
        }
    }
};

#[cfg(feature = "vga3")]
const _: () = {
    use crate::vga3::{Rotor, Vector};

    samples! {
        /// Each coordinate is uniform from 0 to 1.
        |rng| -> Vector { Vector::from_fn(|_| rng.random()) }

        /// Uniform over all rotations.
        |rng| -> Rotor { rotation(rng).into() }
    }
};
