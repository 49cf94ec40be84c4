//! Against sums over point masses, in glam's vectors.

use clifford_algebra::pga3::{Inertia, Motor, Point, Twist, Wrench};
use fastrand::Rng;
use glam::DVec3;

use crate::common::*;

fn six(value: impl Into<[f64; 6]>) -> [f64; 6] {
    value.into()
}

/// The sum and the moment of `mass * rate(place)`.
fn total(rate: impl Fn(DVec3) -> DVec3) -> [f64; 6] {
    let parts = POINT_MASSES.map(|(mass, place)| (DVec3::from(place), mass * rate(place.into())));
    let force: DVec3 = parts.iter().map(|part| part.1).sum();
    let torque: DVec3 = parts.iter().map(|(place, part)| place.cross(*part)).sum();
    Wrench { force: force.into(), torque: torque.into() }.to_force_torque()
}

#[test]
fn a_body_moves_as_its_points_do() {
    let (rng, body) = (&mut Rng::with_seed(1), lump());
    for _ in 0..20 {
        let [velocity, acceleration]: [Twist<f64>; 2] = [random_six(rng), random_six(rng)];
        let at =
            |twist: Twist<f64>, p| DVec3::from(twist.linear) + DVec3::from(twist.angular).cross(p);
        let momentum = body.momentum(velocity);
        assert_close(&momentum.to_force_torque(), &total(|p| at(velocity, p)), 1e-14);

        let spin = DVec3::from(velocity.angular);
        let wrench = body.wrench(velocity, acceleration);
        assert_close(
            &wrench.to_force_torque(),
            &total(|p| at(acceleration, p) + spin.cross(at(velocity, p))),
            1e-13,
        );

        let energies = POINT_MASSES.map(|(m, p)| m * at(velocity, p.into()).length_squared() / 2.0);
        assert_close(&[body.kinetic_energy(velocity)], &[energies.iter().sum()], 1e-13);

        assert_close(&six(body.velocity(momentum).unwrap()), &six(velocity), 1e-13);
        assert_close(&six(body.acceleration(velocity, wrench).unwrap()), &six(acceleration), 1e-12);
    }
}

#[test]
fn a_motor_moves_a_body_with_its_points() {
    let motor = Motor::from_twist(random_six(&mut Rng::with_seed(2)));
    let mut expected = Inertia::ZERO;
    for (mass, place) in POINT_MASSES {
        expected += Inertia::new(mass, motor.transform(Point::from(place)), [[0.0; 3]; 3]);
    }
    let found = motor.transform_inertia(lump());
    assert_close(&<[f64; 10]>::from(found), &<[f64; 10]>::from(expected), 1e-13);
}

#[test]
fn the_parts_come_back_and_follow_steiner() {
    let tensor = [[4.0, 0.5, 0.25], [0.5, 5.0, -1.0], [0.25, -1.0, 6.0]];
    let body = Inertia::new(2.0, Point::new(1.0, 2.0, 3.0), tensor);
    assert_eq!(<[f64; 10]>::from(body), [2.0, 2.0, 4.0, 6.0, 30.0, -3.5, 25.0, -5.75, -13.0, 16.0]);
    assert_eq!((body.mass(), body.center()), (2.0, Some(Point::new(1.0, 2.0, 3.0))));
    assert_eq!(body.about_center(), Some(tensor));
}

#[test]
fn a_body_that_does_not_resist_every_motion_has_no_velocity() {
    let point = |place: [f64; 3]| Inertia::new(0.7, place.into(), [[0.0; 3]; 3]);
    let rod = point([0.1, 0.2, 0.3]) + point([1.1, -0.7, 0.9]);
    let push = Wrench { force: [1.0; 3], torque: [1.0; 3] };
    for body in [Inertia::ZERO, point([0.1, 0.2, 0.3]), rod] {
        assert_eq!(body.velocity(push), None);
    }
    assert_eq!(Inertia::<f64>::ZERO.center(), None);
}

#[test]
fn the_bracket_is_how_fast_a_carried_wrench_changes() {
    let rng = &mut Rng::with_seed(3);
    let (twist, wrench): (Twist<f64>, Wrench<f64>) = (random_six(rng), random_wrench(rng));
    let after = |time: f64| Motor::from_twist(twist * time).transform_wrench(wrench);
    assert_close(
        &twist.bracket_wrench(wrench).to_force_torque(),
        &((after(1e-6) - after(-1e-6)) / 2e-6).to_force_torque(),
        1e-8,
    );
}
