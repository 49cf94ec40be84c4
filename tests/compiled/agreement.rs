//! Compares a compiled robot with the solver, which the tests of `robot` compare with Pinocchio.

use clifford_algebra::robot::Robot;

/// A result that may be an `Option`.
pub trait Sure<X> {
    fn sure(self) -> X;
}

impl<X, const N: usize> Sure<[X; N]> for [X; N] {
    fn sure(self) -> Self {
        self
    }
}

impl<X> Sure<X> for Option<X> {
    fn sure(self) -> X {
        self.unwrap()
    }
}

pub fn random<const N: usize>(rng: &mut fastrand::Rng) -> [f64; N] {
    [(); N].map(|()| 4.0 * rng.f64() - 2.0)
}

pub fn read(path: &str) -> Robot {
    clifford_algebra::robot::urdf::read(path).unwrap().robot
}

/// To a share of the largest number.
#[track_caller]
pub fn assert_close(found: &[f64], expected: &[f64], share: f64) {
    let size = expected.iter().fold(1.0, |size, x| x.abs().max(size));
    assert_eq!(found.len(), expected.len());
    assert!(
        found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= share * size),
        "{found:?}\n{expected:?}"
    );
}

macro_rules! assert_agrees {
    ($module:ident, $robot:expr) => {{
        use clifford_algebra::pga3::{Motor, Twist};
        use $crate::agreement::{Sure, assert_close, random};
        let (robot, rng) = (&$robot, &mut fastrand::Rng::with_seed(1));
        assert!(robot.links().iter().map(|link| &link.name).eq($module::LINK_NAMES));
        assert!(robot.driven_joints().iter().map(|joint| &joint.name).eq($module::JOINT_NAMES));
        let mut solver = robot.solver::<f64>();
        for _ in 0..5 {
            let (q, v, a) = (random(rng), random(rng), random(rng));
            let mut poses = [Motor::IDENTITY; $module::LINKS];
            solver.poses(&q, &mut poses).unwrap();
            let numbers =
                |poses: [Motor<f64>; $module::LINKS]| poses.map(<[f64; 8]>::from).concat();
            assert_close(&numbers($module::poses(q).sure()), &numbers(poses), 1e-9);

            let mut columns = [Twist::ZERO; $module::VELOCITIES];
            let numbers =
                |all: [Twist<f64>; $module::VELOCITIES]| all.map(<[f64; 6]>::from).concat();
            for link in 0..$module::LINKS {
                solver.jacobian(link, &q, &mut columns).unwrap();
                assert_close(
                    &numbers($module::jacobian(link, q).unwrap()),
                    &numbers(columns),
                    1e-9,
                );
            }
            assert_eq!($module::jacobian($module::LINKS, q), None);

            let (mut torques, mut matrix) = (v, [v; $module::VELOCITIES]);
            solver.inverse_dynamics(&q, &v, &a, &[], &mut torques).unwrap();
            let found = $module::inverse_dynamics(q, v, a).sure();
            assert_close(&found, &torques, 1e-9);
            assert_close(&$module::forward_dynamics(q, v, found).unwrap(), &a, 1e-8);
            solver.mass_matrix(&q, matrix.as_flattened_mut()).unwrap();
            assert_close(
                $module::mass_matrix(q).sure().as_flattened(),
                matrix.as_flattened(),
                1e-9,
            );
        }
    }};
}

pub(crate) use assert_agrees;
