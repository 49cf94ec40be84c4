//! The manual's recipes in `f32` far from the origin, against glam and nalgebra.

use clifford_algebra::fuse;
use clifford_algebra::pga3::{self, Direction, Inertia, Motor, Plane, Point, Twist, Wrench};
use glam::Vec3;
use nalgebra::{Isometry3, Translation3, UnitQuaternion};

use crate::common::*;

/// As in the manual.
#[fuse(pga3)]
fn hit(eye: Point<f32>, way: Direction<f32>, corners: [Point<f32>; 3]) -> Option<f32> {
    let shift = Point::ORIGIN.direction_to(corners[0]);
    let [b, c, eye] = [corners[1], corners[2], eye].map(|point| point - shift);
    let (a, ray) = (Point::<f32>::ORIGIN, eye & way);
    let sides = [a & b, b & c, c & a].map(|edge| ray & edge);
    let is_inside = sides.iter().all(|&side| side >= 0.0) || sides.iter().all(|&side| side <= 0.0);
    let face = a & b & c;
    let t = -(face & eye) / (face & way);
    (is_inside && t > 0.0).then_some(t)
}

/// The same with nothing but the operators to keep the digits.
#[fuse(pga3)]
fn hit_unshifted(eye: Point<f32>, way: Direction<f32>, corners: [Point<f32>; 3]) -> Option<f32> {
    let ([a, b, c], ray) = (corners, eye & way);
    let [u, v, w] = [ray & (a & b), ray & (b & c), ray & (c & a)];
    (u * v > 0.0 && v * w > 0.0).then_some(-(a & b & c & eye) / (a & b & c & way))
}

fn moller_trumbore(eye: Vec3, way: Vec3, [a, b, c]: [Vec3; 3]) -> Option<f32> {
    let (across, normal) = (way.cross(c - a), (eye - a).cross(b - a));
    let [u, v, t] = [(eye - a).dot(across), way.dot(normal), (c - a).dot(normal)]
        .map(|x| x / (b - a).dot(across));
    (u >= 0.0 && v >= 0.0 && u + v <= 1.0 && t > 0.0).then_some(t)
}

#[test]
fn a_small_triangle_a_kilometre_away_is_picked() {
    let corners = [[1000.0, 100.0, 700.0], [1000.1, 100.0, 700.0], [1000.0, 100.0, 700.1]];
    let (corners, down) = (corners.map(Point::from), Direction::new(0.0, -1.0, 0.0));
    for (pick, tolerance) in [(hit as fn(_, _, _) -> _, 1e-6), (hit_unshifted, 1e-4)] {
        let t: Option<f32> = pick(Point::new(1000.03, 102.0, 700.03), down, corners);
        assert!((t.unwrap() - 2.0).abs() < tolerance, "{t:?}");
        assert_eq!(pick(Point::new(1000.13, 102.0, 700.13), down, corners), None);
    }
}

#[test]
fn picking_hits_what_glam_hits() {
    let mut hits = 0;
    far_away(|random, far| {
        let corners = [(); 3].map(|()| rounded(far.at(0.0, 0.0, 0.0) + random.unit() * 0.06));
        let [a, b, c] = corners;
        let (corners, center) = (corners.map(|p| point(p).cast()), (a + b + c) / 3.0);
        let eye = rounded(center + ((b - a).cross(&(c - a)).normalize() * 2.0 + random.unit()));
        for target in [center, a + (a - center) * 0.2] {
            let (way, eye) =
                (Direction::from(<[f32; 3]>::from((target - eye).cast())), point(eye).cast());
            let vector = |p: Point<f32>| Vec3::from_array(p.into());
            let expected =
                moller_trumbore(vector(eye), Vec3::from_array(way.into()), corners.map(vector));
            let found = hit(eye, way, corners);
            assert_eq!([found.is_some(), expected.is_some()], [target == center; 2]);
            assert!(found.is_none_or(|t| (t - 1.0).abs() < 1e-4), "{found:?}");
            hits += usize::from(found.is_some());
        }

        let corners = [far.at(0.0, 0.0, 0.0), far.at(0.1, 0.0, 0.0), far.at(0.0, 0.1, 0.0)];
        let eye = far.at(0.0, 0.0, 2.0);
        let way = <[f32; 3]>::from((corners.iter().sum::<V3>() / 3.0 - eye).cast()).into();
        let found = hit_unshifted(point(eye).cast(), way, corners.map(|p| point(p).cast()));
        far.assert([found.unwrap()], [1.0]);
    });
    assert_eq!(hits, 400);
}

#[test]
fn a_camera_keeps_its_target_and_culls() {
    far_away(|random, far| {
        let [target, eye] =
            [far.at(0.0, 0.0, 0.0), far.at(0.0, 0.0, 5.0)].map(|p| point(p).cast::<f32>());
        let up = Direction::from(<[f32; 3]>::from((far.pose * V3::y()).cast()));
        let mut camera = Motor::look_at(eye, target, up).unwrap();

        let (center, side) = (random.vector(), V3::new(1.0, 0.0, -1.0).normalize());
        let plane = camera.transform(Plane::new(1.0, 0.0, -1.0, 0.0).normalize().unwrap());
        let seen = point(moved(far.pose, center)).cast::<f32>();
        far.assert([plane & seen], [side.dot(&(center - V3::z() * 5.0))]);

        let axis = pga3::Line::from_point_direction(target, up).unwrap();
        let wanted = Motor::from_screw(axis, std::f32::consts::FRAC_PI_2, 0.0).unwrap() * camera;
        for _frame in 0..150 {
            camera = camera.interpolate(wanted, 0.1);
            // Each step rounds, and the next corrects a tenth of that.
            far.assert_sized(camera.inverse().transform(target), [0.0, 0.0, -5.0], 4.0);
        }
        far.assert_sized(camera.translation(), far.at(5.0, 0.0, 0.0), 4.0);
    });
}

#[test]
fn a_twisted_limb_keeps_its_thickness() {
    far_away(|_, far| {
        let turn = |degrees: f64| UnitQuaternion::from_scaled_axis(V3::z() * degrees.to_radians());
        let bone = |degrees| motor(far.pose * turn(degrees) * far.pose.inverse()).cast::<f32>();
        let blend = Motor::blend([(bone(0.0), 0.5), (bone(120.0), 0.5)]).unwrap();
        let vertex = point(far.at(2.0, 0.0, 0.0)).cast::<f32>();
        far.assert(blend.transform(vertex), far.at(1.0, 3_f64.sqrt(), 0.0));
    });
}

#[test]
fn a_spinning_body_falls() {
    for distance in [1e3, 1e4] {
        let place = V3::new(0.6, 0.64, 0.48) * distance;
        let far = Far { distance, pose: Isometry3::identity() * Translation3::from(place) };
        let inertia =
            Inertia::new(2.0, Point::ORIGIN, [[0.3, 0.0, 0.0], [0.0, 0.4, 0.0], [0.0, 0.0, 0.5]]);
        let (mut pose, dt) = (motor(far.pose).cast::<f32>(), 0.001);
        let mut velocity = Twist { angular: [0.0, 0.0, 1.0], linear: [0.0; 3] };
        for _step in 0..1000 {
            let force = pose.inverse().transform_vector([0.0, 0.0, -9.81 * inertia.mass()]);
            let weight = Wrench::from_point_force(Point::ORIGIN, force);
            velocity += inertia.acceleration(velocity, weight).unwrap() * dt;
            pose = (pose * Motor::from_twist(velocity * dt)).normalize().unwrap();
        }
        // The roundings of a thousand steps add up as a random walk, of two epsilons a step.
        let expected = place - V3::z() * 9.81 * 1.001 / 2.0;
        far.assert_sized(pose.translation(), expected, 1000_f64.sqrt() / 4.0);
    }
}
