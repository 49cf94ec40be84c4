//! Jacobians by structs, and through loops. Central differences give the expected values.

use clifford_algebra::batch::Splat;
use clifford_algebra::pga3::{self, Motor, Point};
use clifford_algebra::{Error, fuse};

#[fuse(pga3)]
mod costs {
    use clifford_algebra::pga3::*;

    #[derive(Clone, Copy, Debug, PartialEq)]
    pub struct Camera {
        pub id: u16,
        pub pose: Motor<f64>,
        pub is_mirrored: bool,
        pub focal: f64,
        pub shift: f32,
    }

    #[jacobian(camera)]
    pub fn pixel(camera: &Camera, point: Point<f64>) -> [f64; 2] {
        let seen = camera.pose.inverse().transform(point);
        let sign = if camera.is_mirrored { -1.0 } else { 1.0 };
        [
            sign * camera.focal * seen.x / seen.z + f64::from(camera.shift),
            camera.focal * seen.y / seen.z,
        ]
    }

    #[jacobian(p, reach)]
    pub fn crowding(p: Point<f64>, reach: f64, obstacles: &[Point<f64>]) -> f64 {
        let mut cost = 1.0_f64;
        for (i, &obstacle) in obstacles.iter().enumerate() {
            let depth = reach - p.distance(obstacle);
            if depth < 0.0 {
                continue;
            }
            for _ in 0..=i {
                cost = cost * 0.9 + depth * depth * cost.sqrt();
            }
        }
        cost
    }

    #[jacobian(x)]
    pub fn root(x: f64) -> f64 {
        let mut root = x;
        while (root * root - x).abs() > 1e-13 {
            root = 0.5 * (root + x / root);
        }
        root
    }

    /// Smooth at zero, though its steps are not.
    #[jacobian(x)]
    pub fn waves(x: f64, weights: &[f64]) -> f64 {
        weights.iter().map(|weight| weight * x.sqrt().cos()).sum()
    }

    #[derive(Clone, Copy, Debug, PartialEq)]
    pub struct Spring {
        pub x: f32,
        pub v: f32,
        pub steps: u32,
    }

    #[jacobian(spring, dt)]
    pub fn advance(spring: &mut Spring, dt: f32) {
        spring.v -= spring.x * dt;
        spring.steps += 1;
    }

    #[jacobian(a, b, c, d, e, f, g)]
    pub fn seven(a: f32, b: f32, c: f32, d: f32, e: f32, f: f32, g: f32) -> f32 {
        a * b + c * d + e * f * g
    }
}

fn slope(function: impl Fn(f64) -> f64) -> f64 {
    (function(1e-6) - function(-1e-6)) / 2e-6
}

#[test]
fn a_struct_varies_by_its_floats_and_groups() {
    let pose =
        Motor::from_translation([0.3, -0.2, 0.1]) * Motor::from_axis_angle([0.0, 0.0, 1.0], 0.4);
    let camera = costs::Camera { id: 9, pose, is_mirrored: true, focal: 2.0, shift: 0.5 };
    let point = Point::new(1.0, 2.0, 5.0);
    let (_, found) = costs::pixel_jacobian(&camera, point);
    for (row, found) in found.into_iter().enumerate() {
        for (column, found) in found[..7].iter().enumerate() {
            let expected = slope(|step| {
                let [twist @ .., focal]: [f64; 7] =
                    std::array::from_fn(|i| if i == column { step } else { 0.0 });
                costs::pixel(
                    &costs::Camera { pose: pose.plus(twist.into()), focal: 2.0 + focal, ..camera },
                    point,
                )[row]
            });
            assert!((found - expected).abs() < 1e-8, "{row} {column}");
        }
        assert_eq!(found[7..], [[1.0], [0.0]][row]);
    }
}

#[test]
fn slopes_go_through_loops() -> Result<(), Error> {
    let obstacles = [[0.0, 0.0, 0.0], [9.0, 0.0, 0.0], [1.0, 0.5, 0.0]].map(Point::from);
    let points = Vec::from_iter((0..21).map(|i| Point::new(0.5 * f64::from(i) - 1.0, 0.3, 0.2)));
    let mut found = vec![(0.0, [[0.0; 3]], [[0.0]]); 21];
    costs::crowding_jacobian_batch(&points, Splat(1.3), &obstacles, &mut found)?;
    for (p, (value, [by_point], [[by_reach]])) in points.into_iter().zip(found) {
        let cost = |x: f64, reach: f64| {
            costs::crowding(Point { x: p.x + x, ..p }, 1.3 + reach, &obstacles)
        };
        let errors = [
            value - cost(0.0, 0.0),
            by_point[0] - slope(|x| cost(x, 0.0)),
            by_reach - slope(|x| cost(0.0, x)),
        ];
        assert!(errors.iter().all(|error| error.abs() < 1e-7), "{p:?}: {errors:?}");
    }
    assert!((costs::root_jacobian(4.0).1[0][0] - 0.25).abs() < 1e-10);
    assert!((costs::waves_jacobian(0.0, &[1.0, 2.0]).1[0][0] + 1.5).abs() < 1e-6);
    Ok(())
}

#[test]
fn an_update_gives_its_new_value() {
    let (next, by_spring, by_dt) =
        costs::advance_jacobian(&costs::Spring { x: 2.0, v: 3.0, steps: 4 }, 0.5);
    assert_eq!(
        (next, by_spring, by_dt),
        (costs::Spring { x: 2.0, v: 2.0, steps: 5 }, [[1.0, 0.0], [-0.5, 1.0]], [[0.0], [-2.0]])
    );
}

#[test]
fn any_number_of_parameters_vary() {
    let found = costs::seven_jacobian(1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0);
    assert_eq!(found, (224.0, [[2.0]], [[1.0]], [[4.0]], [[3.0]], [[42.0]], [[35.0]], [[30.0]]));
}
