//! A screw motion in Cl(0,3,1), the algebra that Ablamowicz and Fauser name for robotics.
//!
//! Its even part is the dual quaternions, and the point `(x, y, z)` is
//! `e123 + x e324 + y e134 + z e214`.

use std::f64::consts::FRAC_PI_2;

clifford_algebra::clifford_algebra! {
    motion, signature = (0, 3, 1);
    struct Point { x: e324, y: e134, z: e214, e123 = 1 }
    #[unit]
    struct Motor { w: Id, x: e23, y: e31, z: e12, dx: e41, dy: e42, dz: e43, dw: e1234 }
}
use motion::{Motor, Point};

/// A turn by `angle` about the vertical line through `(1, 0, 0)`, rising by `pitch` for each radian.
fn screw(angle: f64, pitch: f64) -> Motor<f64> {
    let shift = |x: f64, z: f64| Motor { dx: x / 2.0, dz: z / 2.0, ..Motor::default() };
    let (sin, cos) = (angle / 2.0).sin_cos();
    let turn = Motor { w: cos, z: sin, ..Motor::default() };
    shift(1.0, pitch * angle) * turn * shift(-1.0, 0.0)
}

fn main() {
    let step = screw(FRAC_PI_2, 0.5);
    println!("a quarter turn: {step:.3}");
    let mut point = Point::new(3.0, 0.0, 0.0);
    for quarter in 0..=4 {
        println!("after {quarter}: ({:6.3}, {:6.3}, {:6.3})", point.x, point.y, point.z);
        point = step.transform(point);
    }
}

#[test]
fn the_point_follows_a_helix() {
    for angle in [0.3, FRAC_PI_2, 4.0] {
        let found: [f64; 3] = screw(angle, 0.5).transform(Point::new(3.0, 0.0, 0.0)).into();
        let expected = [1.0 + 2.0 * angle.cos(), 2.0 * angle.sin(), 0.5 * angle];
        assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-14), "{found:?}");
    }
}
