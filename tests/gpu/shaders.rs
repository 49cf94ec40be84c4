//! Generated source: naga and glslang compile it for a Vulkan device, and gcc for the host.

mod composed;
mod device;
mod kernels;
mod languages;
mod limits;
mod records;
mod results;
mod runner;
mod source;

use clifford_algebra::clifford_algebra;

clifford_algebra! {
    pga, signature = (3, 0, 1), basis = [e1, e2, e3, e0], shader = [wgsl];

    struct Point { x: e032, y: e013, z: e021, e123 = 1 }
    #[unit]
    struct Motor { x: e32, y: e13, z: e21, w: Id, dx: e10, dy: e20, dz: e30, dw: e1230 }

    fn moved(motor: Motor, point: Point) -> Point { motor.transform(point) }
    fn compose(a: Motor, b: Motor) -> Motor { a * b }
    fn mirrored(plane: Vector, line: Bivector) { plane.transform(line) }
    fn elementary(s: Scalar, t: Scalar) -> Vector {
        Vector::new(s.sin() - t.cos(), (s * t).abs().sqrt(), s.signum(), t / (2 + s))
    }
    fn constants(v: Vector) -> Vector { Vector::new(-1 / 3, -2.5 * v.e1, 1e-30 * 1e29, 0) }
    fn nothing(v: Vector) { v ^ v }
    fn origin() -> Point { Point::new(0, 0, 0) }
    fn over(s: Scalar) { s.inverse() }
    fn sign(s: Scalar) { s.signum() }
}

// Sums longer than one statement, and fractions.
clifford_algebra! {
    skew, B = [[1, 0.5, 0, 2], [-1/3, 2, 1, 0], [1, 0, 0, -1], [0.25, 1, 3, -1]], shader = [wgsl];
    fn product(a: Multivector, b: Multivector) { a * b }
}

// `Quadvector` keeps its 70 coefficients in an array.
clifford_algebra! {
    wide, signature = (8, 0), shader = [wgsl];
    fn grow(v: Vector, t: Trivector) { v ^ t }
    fn shrink(v: Vector, q: Quadvector) { v.left_contract(q) }
}

clifford_algebra! {
    awkward, signature = (2, 0), basis = [target, filter], shader = [wgsl];

    #[doc = "*/ one\nfn a(\rfn b(\u{b}fn c(\u{c}fn d(\u{85}fn e(\u{2028}fn f(\u{2029}fn g(\0 /*"]
    struct NULL { r#type: target, type_: filter, __x: Id, length: target_filter }
    struct OptionVector { höhe: target }

    fn select(t0: Scalar, t1: Scalar) { (t0 * t1 - t0).signum() * t1 }
    fn reflect(from: Vector, sqrt: Vector) { sqrt.transform(from) }
    fn reflect_(f32: NULL, reflect: Scalar) -> NULL {
        NULL::new(f32.type_, f32.r#type, f32.length * reflect, f32.__x.abs().sqrt())
    }
}
