//! Rigid motions in three dimensions, in the projective algebra Cl(3,0,1).

mod motor;

pub use algebra::*;

crate::clifford_algebra! {
    algebra, B = [[0, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]], basis = [e0, e1, e2, e3];

    /// A point.
    struct Point { x: e032, y: e013, z: e021, e123 = 1 }

    /// A rigid motion: a rotation and a translation. In `a * b`, `b` acts first.
    ///
    /// Its coefficients are those of the dual quaternion `(x, y, z, w) + ε (dx, dy, dz, dw)`.
    #[unit]
    struct Motor { x: e32, y: e13, z: e21, w: Id, dx: e10, dy: e20, dz: e30, dw: -e0123 }

    /// `point` moved by `motor`.
    fn moved(motor: Motor, point: Point) -> Point { motor * point * motor.reverse() }
}
