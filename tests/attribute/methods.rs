//! The methods of the ready-made modules.
#![allow(clippy::type_complexity, reason = "a twin returns all that it compares")]

mod space {
    use clifford_algebra::pga3::{self, *};

    use crate::twins::{ANY_SCALE, USUAL};

    twins! { pga3, ANY_SCALE, 1e-9, in_lanes;
        fn distance(a: Point<f64>, b: Point<f64>) -> f64 { a.distance(b) }
        fn length(a: Direction<f64>) -> f64 { a.length() }
        fn unit(a: Direction<f64>) -> Option<Direction<f64>> { a.unit() }
        fn angle(a: Direction<f64>, b: Direction<f64>) -> Option<f64> { a.angle(b) }
        fn from_weighted(a: Trivector<f64>) -> Option<Point<f64>> { Point::from_weighted(a) }
        fn unit_line(a: Line<f64>) -> Option<Line<f64>> { a.unit() }
        fn line_meets_plane(a: Line<f64>, b: Plane<f64>) -> Option<Point<f64>> { a.meet(b) }
        fn planes_meet(a: Plane<f64>, b: Plane<f64>) -> Option<Line<f64>> { a.meet(b) }
        fn plane_from_points(p: [Point<f64>; 3]) -> Option<Plane<f64>> {
            Plane::from_points(p[0], p[1], p[2])
        }
        fn signed_distance(a: Plane<f64>, p: Point<f64>) -> Option<f64> { a.signed_distance(p) }
        fn blend(m: [Motor<f64>; 3], w: [f64; 3]) -> Option<Motor<f64>> {
            Motor::blend(m.into_iter().zip(w))
        }
    }

    // A matrix of rank one has many nearest rotors.
    twins! { pga3, &USUAL[..1], 1e-9, in_lanes;
        fn nearest_rotor(rows: [[f64; 3]; 3]) -> Option<Rotor<f64>> { Rotor::nearest_to_matrix(rows) }
    }

    twins! { pga3, USUAL, 1e-9, in_lanes;
        fn points(a: Point<f64>, b: Point<f64>, t: f64) -> (Direction<f64>, f64, Point<f64>, Option<Line<f64>>) {
            (a.direction_to(b), a.distance_squared(b), a.lerp(b, t), a.join(b))
        }
        fn directions(a: Direction<f64>, b: Direction<f64>) -> (f64, Direction<f64>, Direction<f64>) {
            (a.dot(b) + a.length_squared(), a.cross(b), a.lerp(b, 0.25))
        }
        fn bounds(a: Point<f64>, b: Point<f64>, d: Direction<f64>) -> [Direction<f64>; 3] {
            [(b - a).min(d), d.max(a - b), d.abs()]
        }
        fn steps_of_rotors(a: Rotor<f64>, b: Rotor<f64>, step: [f64; 3]) -> (Rotor<f64>, [f64; 3]) {
            (a.plus(step), a.minus(b))
        }
        fn scaled_and_matrix(m: Motor<f64>, scale: f64) -> Option<[[f64; 4]; 3]> {
            Some(ScaledMotor::from_matrix(ScaledMotor { motor: m, scale }.to_matrix())?.to_matrix())
        }
        fn line_through(p: Point<f64>, d: Direction<f64>) -> Option<[Direction<f64>; 2]> {
            Line::from_point_direction(p, d).map(|line| [line.direction(), line.moment()])
        }
        fn line_and_point(a: Line<f64>, p: Point<f64>) -> (Option<Plane<f64>>, Option<Point<f64>>, Option<f64>) {
            (a.join(p), a.project_point(p), a.distance_to_point(p))
        }
        fn two_lines(a: Line<f64>, b: Line<f64>) -> (Option<Point<f64>>, Option<f64>, Option<f64>) {
            (a.nearest_point(b), a.distance(b), a.angle(b))
        }
        fn line_and_plane(a: Line<f64>, b: Plane<f64>) -> (Option<f64>, Option<Line<f64>>, Option<Line<f64>>) {
            (a.angle_to_plane(b), b.project_line(a), b.reflect_line(a))
        }
        fn plane_through(p: Point<f64>, d: Direction<f64>) -> Option<Plane<f64>> {
            Plane::from_point_normal(p, d)
        }
        fn plane_and_point(a: Plane<f64>, p: Point<f64>) -> [Option<Point<f64>>; 2] {
            [a.project_point(p), a.reflect_point(p)]
        }
        fn two_planes(a: Plane<f64>, b: Plane<f64>) -> (Option<f64>, Option<Plane<f64>>, Option<Direction<f64>>) {
            (a.angle(b), a.reflect_plane(b), a.reflect_direction(b.normal()))
        }
        fn turns(axis: [f64; 3], angle: f64) -> [Rotor<f64>; 3] {
            [Rotor::from_axis_angle(axis, angle), Rotor::from_scaled_axis(axis), Rotor::from_roll_pitch_yaw(axis)]
        }
        fn angles_of_a_rotor(r: Rotor<f64>) -> (([f64; 3], f64), [f64; 3], [f64; 3]) {
            (r.to_axis_angle(), r.to_scaled_axis(), r.to_roll_pitch_yaw().map(f64::cos))
        }
        fn rotor_and_matrix(r: Rotor<f64>) -> (Option<Rotor<f64>>, Rotor<f64>) {
            (Rotor::from_matrix(r.to_matrix()), Rotor::from_matrix_unchecked(r.to_matrix()))
        }
        fn rotor_between(a: [f64; 3], b: [f64; 3]) -> [Option<Rotor<f64>>; 2] {
            [Rotor::between(a, b), Rotor::look_to(a, b)]
        }
        fn swing_and_twist(r: Rotor<f64>, axis: [f64; 3]) -> Option<(Rotor<f64>, Rotor<f64>)> {
            r.swing_twist(axis)
        }
        fn mixed_rotors(a: Rotor<f64>, b: Rotor<f64>, t: f64) -> [Rotor<f64>; 2] {
            [a.interpolate(b, t), a.lerp(b, t)]
        }
        fn mixed_motors(a: Motor<f64>, b: Motor<f64>, t: f64) -> [Motor<f64>; 2] {
            [a.interpolate(b, t), a.lerp(b, t)]
        }
        fn motors(r: Rotor<f64>, v: [f64; 3], p: Point<f64>, angle: f64) -> [Motor<f64>; 5] {
            [Motor::from_rotation_translation(r, v), Motor::between_points(p, Point::ORIGIN), Motor::from_axis_angle(v, angle), Motor::from_scaled_axis(v), Motor::IDENTITY]
        }
        fn parts_of_a_motor(m: Motor<f64>, v: [f64; 3]) -> (Rotor<f64>, [[f64; 3]; 3]) {
            (m.rotation(), [m.translation(), m.transform_point(v), m.transform_vector(v)])
        }
        fn screw(axis: Line<f64>, angle: f64, rise: f64) -> Option<Motor<f64>> {
            Motor::from_screw(axis, angle, rise)
        }
        fn look_at(eye: Point<f64>, to: Point<f64>, up: Direction<f64>) -> Option<Motor<f64>> {
            Motor::look_at(eye, to, up)
        }
        fn motor_and_matrix(m: Motor<f64>) -> (Option<Motor<f64>>, Motor<f64>) {
            (Motor::from_matrix(m.to_matrix()), Motor::from_columns_unchecked(MotorMatrix::from(m).to_columns()))
        }
        fn between_lines(a: Line<f64>, b: Line<f64>) -> Option<Motor<f64>> {
            Motor::between_lines(a, b)
        }
        fn between_planes(a: Plane<f64>, b: Plane<f64>) -> Option<Motor<f64>> {
            Motor::between_planes(a, b)
        }
        fn motor_and_twist(m: Motor<f64>, t: Twist<f64>) -> (Motor<f64>, Twist<f64>, Twist<f64>) {
            (Motor::from_twist(t), m.to_twist(), m.transform_twist(t))
        }
        fn twists(a: Twist<f64>, b: Twist<f64>, p: Point<f64>) -> (Twist<f64>, Direction<f64>, Option<Line<f64>>, Option<f64>) {
            (2.0 * a.bracket(b) - b / 4.0 + -a, a.velocity_at(p), a.axis(), a.pitch())
        }
        fn wrenches(m: Motor<f64>, w: Wrench<f64>, t: Twist<f64>, p: Point<f64>) -> (Wrench<f64>, f64, Option<Line<f64>>, Option<f64>) {
            (m.transform_wrench(w) + Wrench::from_point_force(p, t.linear), w.power(t), w.axis(), w.pitch())
        }
        fn calculus(m: Motor<f64>, t: Twist<f64>) -> ([[f64; 6]; 6], Option<[[f64; 6]; 6]>, Twist<f64>) {
            (m.adjoint(), t.right_jacobian_inverse(), m.plus(t * 0.25).minus(m))
        }
        fn a_body(m: Motor<f64>, center: Point<f64>, t: Twist<f64>, w: Wrench<f64>) -> (Option<Twist<f64>>, f64) {
            let own = Inertia::new(2.0, center, [[3.0, 0.5, 0.0], [0.5, 4.0, 0.0], [0.0, 0.0, 5.0]]);
            let body = m.transform_inertia(own) + own;
            (body.acceleration(t, w), body.kinetic_energy(t))
        }
        fn twists_as_numbers(t: Twist<f64>) -> ([f64; 6], Bivector<f64>, Wrench<f64>) {
            (t.into(), t.into(), Wrench::from_torque_force(<[f64; 6]>::from(t)))
        }
        fn matrices(a: Motor<f64>, b: Motor<f64>, p: Point<f64>) -> Point<f64> {
            (MotorMatrix::from(a) * MotorMatrix::from(b)).transform_point(p)
        }
        fn scaled(m: Motor<f64>, scale: f64, p: Point<f64>) -> Option<Point<f64>> {
            Some((ScaledMotor { motor: m, scale }.inverse()? * ScaledMotor::from(m)).transform_point(p))
        }
        fn scaled_points(m: Motor<f64>, scale: f64, p: Point<f64>, d: Direction<f64>) -> (Point<f64>, Direction<f64>) {
            let pose = ScaledMotor { motor: m, scale };
            (pose.transform(p), pose.transform(d))
        }
        fn scaled_flats(m: Motor<f64>, scale: f64, a: Line<f64>, b: Plane<f64>) -> (Line<f64>, Plane<f64>) {
            let pose = ScaledMotor { motor: m, scale };
            (pose.transform(a), pose.transform(b))
        }
        fn mixed_scales(a: Motor<f64>, b: Motor<f64>, scale: f64, t: f64) -> (Motor<f64>, f64) {
            let mixed = ScaledMotor::from(a).interpolate(ScaledMotor { motor: b, scale }, t);
            (mixed.motor, mixed.scale)
        }
        fn coordinates(p: Point<f64>, d: Direction<f64>) -> [[f64; 3]; 2] {
            [p.coordinates().0, d.coordinates().into()]
        }
    }
}

mod plane {
    use clifford_algebra::pga2::{self, *};

    use crate::twins::USUAL;

    twins! { pga2, USUAL, 1e-9, in_lanes;
        fn points(a: Point<f64>, b: Point<f64>) -> (f64, Option<Line<f64>>) {
            (a.distance(b), a.join(b))
        }
        fn lines(a: Line<f64>, b: Line<f64>) -> (Option<Point<f64>>, Option<f64>, Option<Line<f64>>) {
            (a.meet(b), a.angle(b), a.reflect_line(b))
        }
        fn line_and_point(a: Line<f64>, p: Point<f64>) -> (Option<f64>, [Option<Point<f64>>; 2], Option<Line<f64>>) {
            (a.signed_distance(p), [a.project_point(p), a.reflect_point(p)], Line::from_point_direction(p, a.normal()))
        }
        fn rotors(a: [f64; 2], b: [f64; 2], r: Rotor<f64>) -> ([Option<Rotor<f64>>; 3], f64) {
            ([Rotor::between(a, b), Rotor::nearest_to_matrix([a, b]), Rotor::from_matrix(r.to_matrix())], r.angle().cos())
        }
        fn motors(p: Point<f64>, q: Point<f64>, angle: f64) -> (Motor<f64>, Option<Motor<f64>>) {
            (Motor::from_center_angle(p, angle) * Motor::from_angle(angle), Motor::look_at(p, q))
        }
        fn parts_of_a_motor(m: Motor<f64>) -> (Option<Point<f64>>, Option<Motor<f64>>) {
            (m.center(), Motor::from_matrix(m.to_matrix()))
        }
        fn between_lines(a: Line<f64>, b: Line<f64>) -> Option<Motor<f64>> {
            Motor::between_lines(a, b)
        }
        fn mixed(a: Motor<f64>, b: Motor<f64>, t: f64) -> (Motor<f64>, Option<Motor<f64>>) {
            (a.interpolate(b, t), Motor::blend([(a, t), (b, 0.5)]))
        }
        fn a_body(center: Point<f64>, t: Twist<f64>, w: Wrench<f64>) -> Option<Twist<f64>> {
            Inertia::new(2.0, center, 3.0).acceleration(t, w)
        }
        fn two_bodies(m: Motor<f64>, center: Point<f64>, t: Twist<f64>) -> [f64; 3] {
            let own = Inertia::new(2.0, center, 3.0);
            (m.transform_inertia(own) + own).momentum(t).to_torque_force()
        }
        fn calculus(a: Rotor<f64>, b: Rotor<f64>, t: Twist<f64>) -> (Rotor<f64>, Option<[[f64; 3]; 3]>) {
            (b.plus(a.minus(b) * 0.5), t.left_jacobian_inverse())
        }
        fn matrices(m: Motor<f64>, scale: f64) -> [[[f64; 3]; 2]; 2] {
            [(MotorMatrix::from(m) * MotorMatrix::from(m)).to_matrix(), ScaledMotor { motor: m, scale }.to_matrix()]
        }
        fn scaled(m: Motor<f64>, scale: f64, p: Point<f64>, a: Line<f64>) -> (Point<f64>, Direction<f64>, Line<f64>) {
            let pose = ScaledMotor { motor: m, scale };
            (pose.transform(p), pose.transform(a.normal()), pose.transform(a))
        }
        fn mixed_scales(a: Motor<f64>, b: Motor<f64>, scale: f64, t: f64) -> (Motor<f64>, f64) {
            let mixed = ScaledMotor::from(a).interpolate(ScaledMotor { motor: b, scale }, t);
            (mixed.motor, mixed.scale)
        }
        fn coordinates(p: Point<f64>, d: Direction<f64>) -> [[f64; 2]; 2] {
            [p.coordinates().0, d.coordinates().into()]
        }
        fn bounds(a: Direction<f64>, b: Direction<f64>) -> [Direction<f64>; 3] {
            [a.min(b), a.max(b), a.abs()]
        }
        fn screws(m: Motor<f64>, t: Twist<f64>, w: Wrench<f64>) -> (Motor<f64>, Twist<f64>, f64) {
            (Motor::from_twist(t), m.to_twist().bracket(t), m.transform_wrench(w).power(t))
        }
    }
}

mod vectors {
    use clifford_algebra::vga3::{self, *};

    use crate::twins::USUAL;

    twins! { vga3, USUAL, 1e-9, in_lanes;
        fn vectors(a: Vector<f64>, b: Vector<f64>) -> (Vector<f64>, f64, Option<f64>, Option<Vector<f64>>) {
            (a.cross(b), a.distance(b), a.angle(b), a.project_onto(b))
        }
        fn rotors(a: Rotor<f64>, axis: [f64; 3], t: f64) -> [f64; 3] {
            a.interpolate(Rotor::from_scaled_axis(axis), t).transform_vector(axis)
        }
    }
}

mod conformal {
    use clifford_algebra::cga3::{self, *};

    use crate::twins::USUAL;

    twins! { cga3, USUAL, 1e-8, in_lanes;
        fn sphere(p: [Point<f64>; 4]) -> Option<(Point<f64>, f64)> {
            Sphere::from_points(p[0], p[1], p[2], p[3]).and_then(|s| Some((s.center()?, s.radius()?)))
        }
        fn circle(p: [Point<f64>; 3]) -> Option<(Point<f64>, f64, Plane<f64>)> {
            Circle::from_points(p[0], p[1], p[2]).and_then(|c| Some((c.center()?, c.radius()?, c.plane()?)))
        }
        fn spheres_meet(a: Sphere<f64>, b: Sphere<f64>, c: Sphere<f64>) -> Option<PointPair<f64>> {
            a.meet(b)?.meet(c)
        }
        fn pair(a: Point<f64>, b: Point<f64>) -> Option<([Point<f64>; 2], Line<f64>)> {
            PointPair::from_points(a, b).and_then(|pair| Some((pair.points()?, pair.line()?)))
        }
        fn line(p: Point<f64>, way: [f64; 3], s: Sphere<f64>) -> Option<PointPair<f64>> {
            Line::from_point_direction(p, way)?.meet(s)
        }
        fn inversion(s: Sphere<f64>, p: Point<f64>) -> Option<[f64; 3]> {
            Some(s.invert_point(p)?.position())
        }
        fn versors(v: Versor<f64>, p: Point<f64>, q: Point<f64>, factor: f64) -> Option<Point<f64>> {
            (v * Versor::from_dilation(p, factor.abs())?).transform_point(q)
        }
    }
}

mod space_time {
    use clifford_algebra::sta::{self, *};

    use crate::twins::USUAL;

    twins! { sta, USUAL, 1e-9, in_lanes;
        fn boosts(v: [f64; 3], angle: f64) -> (Rotor<f64>, Option<Rotor<f64>>) {
            (Rotor::from_rapidity(v) * Rotor::from_axis_angle(v, angle), Rotor::from_velocity(v.map(|x| x / 3.1)))
        }
        fn velocity(r: Rotor<f64>) -> [f64; 3] { r.velocity() }
        fn between(a: Vector<f64>, b: Vector<f64>) -> Option<Rotor<f64>> { Rotor::between(a, b) }
    }
}

mod dual_quaternions {
    use clifford_algebra::cl031::{self, *};

    use crate::twins::USUAL;

    twins! { cl031, USUAL, 1e-9, in_lanes;
        fn motors(v: [f64; 3], angle: f64) -> ([f64; 4], [f64; 4]) {
            (Motor::from_translation(v) * Motor::from_axis_angle(v, angle)).to_dual_quaternion()
        }
        fn from_numbers(real: [f64; 4], dual: [f64; 4]) -> Option<Motor<f64>> {
            Motor::from_dual_quaternion(real, dual)
        }
    }
}
