//! A robot with four feet, and the way it stands.

use clifford_algebra::pga3::{Inertia, Motor, Point};
use clifford_algebra::robot::{Error, Goal, Joint, Link, Robot, Search};

use crate::Outcome;

pub struct Walker {
    /// With a floating base.
    pub robot: Robot,
    pub feet: [usize; 4],
    /// How far below the root its feet are, with its legs stretched.
    pub leg: f64,
    /// The same with the joints at `stance`.
    pub height: f64,
    pub stance: Vec<f64>,
}

impl Walker {
    /// With no `feet`, it looks for them by name.
    pub fn new(robot: Robot, feet: &[&str]) -> Outcome<Self> {
        let robot = robot.with_fixed_base();
        let is_foot = |name: &&str| {
            let is_tip = robot.joints().iter().all(|joint| joint.parent != *name);
            is_tip && ["foot", "toe"].iter().any(|word| name.to_lowercase().contains(word))
        };
        let named = Vec::from_iter(robot.links().iter().map(|link| &*link.name).filter(is_foot));
        let names = if feet.is_empty() { &named } else { feet };
        let feet =
            names.iter().map(|name| robot.link_index(name)).collect::<Result<Vec<_>, _>>()?;
        let feet = <[usize; 4]>::try_from(feet)
            .map_err(|_| format!("the feet are {names:?}; name four with --feet"))?;

        let (mut solver, mut stance) = (robot.solver(), robot.neutral_positions());
        let mut places = [[0.0; 3]; 4];
        for (place, foot) in places.iter_mut().zip(feet) {
            *place = solver.pose(foot, &stance)?.translation();
        }
        let leg = places.iter().map(|[_, _, z]| -z).fold(f64::INFINITY, f64::min);
        if leg <= 0.0 {
            return Err("with its joints at zero, the robot's feet are not below its root".into());
        }
        let height = 0.75 * leg;
        let targets = places.map(|[x, y, _]| Motor::from_translation([x, y, -height]));
        // A straight knee could bend either way.
        stance.fill(0.1);
        let found =
            solver.reach(&feet.map(Goal::position), &targets, Search::new(1e-9), &mut stance);
        found.map_err(|why| format!("the robot cannot crouch: {why}"))?;
        Ok(Self { robot: robot.with_floating_base(), feet, leg, height, stance })
    }
}

/// A trunk of 8 kg on four legs, each with two joints at the hip and one at the knee.
pub fn dog() -> Result<Robot, Error> {
    const BONE: f64 = 0.2;
    let mut links = vec![Link::new("trunk").with_inertia(block(8.0, [0.5, 0.2, 0.1], 0.0))];
    let mut joints = Vec::new();
    for (end, x) in [("front", 0.22), ("hind", -0.22)] {
        for (side, y) in [("left", 0.13), ("right", -0.13)] {
            let [hip, thigh, shin, foot] =
                ["hip", "thigh", "shin", "foot"].map(|part| format!("{end} {side} {part}"));
            let below = Motor::from_translation([0.0, 0.0, -BONE]);
            // The knees point at each other.
            let across = [0.0, -f64::signum(x), 0.0];
            joints.extend([
                Joint::revolute(&hip, "trunk", &hip, [1.0, 0.0, 0.0])
                    .at(Motor::from_translation([x, y, 0.0])),
                Joint::revolute(&thigh, &hip, &thigh, across),
                Joint::revolute(&shin, &thigh, &shin, across).at(below).with_limits(0.0, 2.8),
                Joint::fixed(&foot, &shin, &foot).at(below),
            ]);
            let bone = |mass| block(mass, [0.03, 0.03, BONE], -BONE / 2.0);
            links.extend([
                Link::new(hip).with_inertia(block(0.5, [0.07; 3], 0.0)),
                Link::new(thigh).with_inertia(bone(0.6)),
                Link::new(shin).with_inertia(bone(0.2)),
                Link::new(foot),
            ]);
        }
    }
    Robot::new(links, joints)
}

/// A solid box, with its center at this `height`.
fn block(mass: f64, size: [f64; 3], height: f64) -> Inertia<f64> {
    let [x, y, z] = size.map(|side| mass * side * side / 12.0);
    let tensor = [[y + z, 0.0, 0.0], [0.0, x + z, 0.0], [0.0, 0.0, x + y]];
    Inertia::new(mass, Point::new(0.0, 0.0, height), tensor)
}
