//! Rigid motions in Cl(0,3,1), the algebra that Ablamowicz and Fauser name for robotics.
//!
//! `e1`, `e2` and `e3` square to -1, and `e4` to 0. The even part is the dual quaternions, with
//! `i = e23`, `j = e31`, `k = e12` and `ε = e1234`. Each declared type has the coefficients of its
//! namesake in `pga3`, and with that feature `From` converts both ways.
//!
//! ```
//! use clifford_algebra::cl031::{Motor, Point};
//!
//! let half_turn = Motor::from_dual_quaternion([0.0, 0.0, 1.0, 0.0], [0.0; 4]).unwrap();
//! let motor = Motor::from_translation([4.0, 0.0, 0.0]) * half_turn;
//! assert_eq!(motor.transform(Point::new(1.0, 2.0, 3.0)), Point::new(3.0, -2.0, 3.0));
//! assert_eq!(motor.to_dual_quaternion(), ([0.0, 0.0, 1.0, 0.0], [0.0, -2.0, 0.0, 0.0]));
//! ```

pub use algebra::*;
use num_traits::{ConstOne, ConstZero};

use crate::euclid::{finite, finite_scalar, half, nonzero, rotation};
use crate::{Field, Real};

crate::clifford_algebra! {
    algebra, signature = (0, 3, 1),
    __methods = ["src/cl031/mod.rs", "src/euclid/mod.rs"];

    /// A point. Its default is the origin.
    struct Point { x: e324, y: e134, z: e214, e123 = 1 }

    /// An oriented line: its direction `(x, y, z)`, and the moment `p × direction` of any point
    /// `p` on it.
    struct Line { x: e23, y: e31, z: e12, mx: e41, my: e42, mz: e43 }

    /// The oriented plane `a x + b y + c z + d = 0`.
    struct Plane { a: e1, b: e2, c: e3, d: e4 }

    /// A rigid motion: the unit dual quaternion `(x, y, z, w) + ε (dx, dy, dz, dw)`.
    /// In `a * b`, `b` acts first.
    #[unit]
    struct Motor { x: e23, y: e31, z: e12, w: Id, dx: e41, dy: e42, dz: e43, dw: e1234 }
}

#[cfg(feature = "pga3")]
crate::euclid::macros::impl_namesakes!(Point 3, Line 6, Plane 4, Motor 8);

impl<T: ConstZero> Point<T> {
    /// The point `(0, 0, 0)`.
    pub const ORIGIN: Self = Self::new(T::ZERO, T::ZERO, T::ZERO);
}

impl<T: Real> Point<T> {
    /// The point that a product such as `line ^ plane` stands for: its coordinates divided by its
    /// weight `e123`. `None` if that is zero, as it is for parallel flats, or it is not finite.
    pub fn from_weighted(weighted: Trivector<T>) -> Option<Self> {
        let weight = nonzero(finite_scalar(weighted.e123)?)?;
        finite(Self::project_from(weighted).map(|x| *x / weight))
    }
}

impl<T: ConstZero + ConstOne> Motor<T> {
    /// No motion.
    pub const IDENTITY: Self =
        Self::new(T::ZERO, T::ZERO, T::ZERO, T::ONE, T::ZERO, T::ZERO, T::ZERO, T::ZERO);
}

impl<T: Real> Motor<T> {
    /// The right-handed rotation by `angle` radians about `axis`, through the origin.
    ///
    /// The axis may have any length. A zero axis gives the identity.
    pub fn from_axis_angle(axis: [T; 3], angle: T) -> Self {
        let [x, y, z, w] = rotation::from_axis_angle(axis, angle);
        Self { x, y, z, w, ..Self::default() }
    }

    /// The dual quaternion `real + ε dual`, normalised. Each is `[x, y, z, w]`.
    /// `None` if `real` is zero, or either is not finite.
    pub fn from_dual_quaternion(real: [T; 4], dual: [T; 4]) -> Option<Self> {
        let ([x, y, z, w], [dx, dy, dz, dw]) = (real, dual);
        finite(Self { x, y, z, w, dx, dy, dz, dw }.normalize()?)
    }
}

impl<T: Field> Motor<T> {
    /// The translation by `offset`.
    pub fn from_translation(offset: [T; 3]) -> Self {
        let [dx, dy, dz] = offset.map(half);
        Self { dx, dy, dz, ..Self::default() }
    }

    /// Its real and dual quaternion, each as `[x, y, z, w]`.
    pub fn to_dual_quaternion(&self) -> ([T; 4], [T; 4]) {
        let Self { x, y, z, w, dx, dy, dz, dw } = self.clone();
        ([x, y, z, w], [dx, dy, dz, dw])
    }
}
