//! The `Inertia` of `pga2`, against Newton's laws for the particles of a body.

use clifford_algebra::pga2::{Inertia, Motor, Point, Twist, Wrench};
use nalgebra::{Isometry2, Vector2};

use crate::common::*;

type V2 = Vector2<f64>;

fn body(particles: [(f64, V2); 3]) -> Inertia<f64> {
    let mut body = Inertia::ZERO;
    for (mass, p) in particles {
        body += Inertia::new(mass, Point::new(p.x, p.y), 0.0);
    }
    body
}

fn velocity_at(twist: Twist<f64>, p: V2) -> V2 {
    V2::from(twist.linear) + V2::new(-p.y, p.x) * twist.angular
}

#[test]
fn a_body_is_the_sum_of_its_particles() {
    for_all(|random| {
        let particles = [(); 3].map(|()| (random.within(0.5, 2.0), V2::from(random.array())));
        let [velocity, rate] = [(); 2].map(|()| Twist::from(random.array::<3>()));
        let sum = |f: &dyn Fn(V2) -> f64| particles.iter().map(|&(m, p)| m * f(p)).sum::<f64>();
        let total =
            |f: &dyn Fn(V2) -> V2| [sum(&|p| f(p).x), sum(&|p| f(p).y), sum(&|p| p.perp(&f(p)))];
        let inertia = body(particles);

        let center = V2::new(sum(&|p| p.x), sum(&|p| p.y)) / inertia.mass();
        assert_near(inertia.center().unwrap(), center);
        assert_near([inertia.about_origin()], [sum(&|p| p.norm_squared())]);
        assert_near([inertia.about_center().unwrap()], [sum(&|p| (p - center).norm_squared())]);

        let energy = sum(&|p| velocity_at(velocity, p).norm_squared() / 2.0);
        assert_near([inertia.kinetic_energy(velocity)], [energy]);
        let momentum = total(&|p| velocity_at(velocity, p));
        assert_near(inertia.momentum(velocity).to_force_torque(), momentum);
        assert_within(
            inertia.velocity(Wrench::from_force_torque(momentum)).unwrap(),
            velocity,
            1e-10,
        );

        let turn = Twist { linear: [0.0; 2], ..velocity };
        let wrench = total(&|p| velocity_at(rate, p) + velocity_at(turn, velocity_at(velocity, p)));
        assert_near(inertia.wrench(velocity, rate).to_force_torque(), wrench);
        assert_within(
            inertia.acceleration(velocity, Wrench::from_force_torque(wrench)).unwrap(),
            rate,
            1e-10,
        );

        let (offset, angle) = (random.array(), random.number());
        let pose = Isometry2::new(offset.into(), angle);
        let moved = body(particles.map(|(m, p)| (m, pose.transform_point(&p.into()).coords)));
        let motor = Motor::from_translation(offset) * Motor::from_angle(angle);
        assert_near::<4>(motor.transform_inertia(inertia), moved);
    });
}

#[test]
fn a_body_that_does_not_resist_has_no_velocity() {
    let center = Point::new(0.3, -0.7);
    for (mass, about_center) in [(3.0, 0.0), (0.0, 1.0), (-1.0, 5.0), (f64::NAN, 1.0)] {
        assert_eq!(
            Inertia::new(mass, center, about_center).velocity(Wrench::from_force_torque([1.0; 3])),
            None
        );
    }
    assert_eq!(Inertia::<f64>::ZERO.center(), None);
    assert_eq!(Inertia::<f64>::ZERO.about_center(), None);
}
