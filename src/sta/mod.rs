//! Events, boosts and electromagnetic fields, in the space-time algebra Cl(1,3).
//!
//! The speed of light is 1. A [`Vector`] has the fields `t`, `x`, `y`, `z`, and its `norm_squared`
//! is the interval `t² - x² - y² - z²`. A [`Rotor`] moves objects, not observers: a boost by `v`
//! gives a body at rest the velocity `v`, and its inverse gives what that body sees.
//!
//! ```
//! use clifford_algebra::sta::{Rotor, Vector};
//!
//! let boost = Rotor::from_velocity([0.6_f64, 0.0, 0.0]).unwrap();
//! let tick = boost.transform(Vector::new(1.0, 0.0, 0.0, 0.0));
//! assert!((tick.t - 1.25).abs() < 1e-15 && (tick.x - 0.75).abs() < 1e-15);
//!
//! // Velocities do not simply add.
//! assert!(((boost * boost).velocity()[0] - 15.0 / 17.0).abs() < 1e-15);
//! ```

pub use algebra::*;
use num_traits::{ConstOne, ConstZero};

use crate::Real;
use crate::euclid::{dot, finite, half, largest, length, rotation};

crate::clifford_algebra! {
    algebra, signature = (1, 3), basis = [t, x, y, z],
    __methods = ["src/sta/mod.rs", "src/euclid/mod.rs"];

    /// The electromagnetic field `E + I B`. A rotor's `transform` mixes the two.
    struct Faraday { ex: xt, ey: yt, ez: zt, bx: zy, by: xz, bz: yx }

    /// A Lorentz transformation that keeps handedness and the direction of time. In `a * b`, `b`
    /// acts first. A rotation has only the unit quaternion `(x, y, z, w)`.
    #[unit]
    struct Rotor { x: yz, y: zx, z: xy, w: Id, bx: xt, by: yt, bz: zt, bw: txyz }

    /// `from` and `to` have unit norm.
    pub(super) fn boost_between(from: Vector, to: Vector) -> Rotor {
        (1 + to * from) / (2 + 2 * (to | from)).sqrt()
    }

    /// A multiple of a rotor gives a multiple of its four-velocity.
    pub(super) fn four_velocity(rotor: Even) -> Vector { Vector::project_from(rotor.sandwich(t)) }
}

impl<T: ConstZero + ConstOne> Rotor<T> {
    /// No rotation and no boost.
    pub const IDENTITY: Self =
        Self::new(T::ZERO, T::ZERO, T::ZERO, T::ONE, T::ZERO, T::ZERO, T::ZERO, T::ZERO);
}

impl<T: Real> Rotor<T> {
    /// The right-handed rotation by `angle` radians about `axis`.
    ///
    /// The axis may have any length. A zero axis gives the identity.
    pub fn from_axis_angle(axis: [T; 3], angle: T) -> Self {
        let [x, y, z, w] = rotation::from_axis_angle(axis, angle);
        Self { x, y, z, w, ..Self::default() }
    }

    /// The boost along `rapidity`, to the speed `tanh` of its length. Parallel rapidities add.
    pub fn from_rapidity(rapidity: [T; 3]) -> Self {
        let [ex, ey, ez] = rapidity.map(half);
        Self::project_from(Faraday { ex, ey, ez, ..Faraday::default() }.exp())
    }

    /// The boost from rest to `velocity`, or `None` unless that is slower than light.
    pub fn from_velocity(velocity: [T; 3]) -> Option<Self> {
        let [x, y, z] = velocity;
        let rest = Vector { t: T::one(), ..Vector::default() };
        // The speed itself has no derivative at rest.
        let square = T::one() - dot(velocity, velocity);
        let proper_time = (square > T::zero()).then(|| square.sqrt())?;
        finite(algebra::boost_between(rest, Vector { x, y, z, ..rest } / proper_time))
    }

    /// The boost that takes the direction of `from` to that of `to`, in the plane of the two.
    /// `None` unless both are time-like and point to the future.
    pub fn between(from: Vector<T>, to: Vector<T>) -> Option<Self> {
        let unit = |v: Vector<T>| v.normalize().filter(|_| v.t > length([v.x, v.y, v.z]));
        finite(algebra::boost_between(unit(from)?, unit(to)?))
    }

    /// The velocity that it gives a body at rest.
    pub fn velocity(&self) -> [T; 3] {
        // The Lorentz factor is a square of the coefficients, and may overflow.
        let scaled = Even::from(*self) / largest(<[T; 8]>::from(*self));
        let Vector { t, x, y, z } = algebra::four_velocity(scaled);
        [x / t, y / t, z / t]
    }
}
