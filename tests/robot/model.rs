//! Locked and planar joints, and the places of joints in a state.

use bytemuck::cast_slice;
use clifford_algebra::pga3::{Inertia, Point};
use clifford_algebra::robot::{Actuator, Joint, Link, Robot};
use fastrand::Rng;

use crate::common::*;

#[test]
fn a_locked_robot_is_the_whole_one_with_those_joints_at_rest() {
    let whole = gadget().with_floating_base();
    let small = whole.with_locked_joints(&[("g", -0.7), ("a", 0.4)]).unwrap();
    assert_eq!((small.position_count(), small.velocity_count()), (7 + 3, 6 + 3));
    let state = random_state(&small, &mut Rng::with_seed(1));
    let mut full = state.clone();
    for (name, position) in [("a", 0.4), ("g", -0.7)] {
        full[0].insert(whole.position_index(name).unwrap(), position);
        full[1..].iter_mut().for_each(|all| all.insert(whole.velocity_index(name).unwrap(), 0.0));
    }
    assert_close(
        cast_slice(&all_poses(&small, &state[0])),
        cast_slice(&all_poses(&whole, &full[0])),
        1e-13,
    );
    let mut expected = torques(&whole, &full, &[]);
    for name in ["g", "a"] {
        expected.remove(whole.velocity_index(name).unwrap());
    }
    assert_close(&torques(&small, &state, &[]), &expected, 1e-10);

    for (locked, message) in [
        (&[("c", 0.0)][..], "joint \"c\" mimics \"a\"; set that one"),
        (&[("a", 0.0), ("a", 1.0)], "joint \"a\" must be locked once, at a finite position"),
        (&[("a", f64::NAN)], "joint \"a\" must be locked once, at a finite position"),
    ] {
        assert_eq!(whole.with_locked_joints(locked).unwrap_err().to_string(), message);
    }
}

#[test]
fn a_planar_joint_slides_twice_and_turns() {
    for (axis, expected) in [
        ([0.0, 0.0, 2.0], [2.0 - 1.0, 3.0 + 1.0, 1.0]),
        ([1.0, 0.0, 0.0], [1.0, 2.0 - 1.0, 3.0 + 1.0]),
        ([0.0, 1.0, 0.0], [3.0 + 1.0, 1.0, 2.0 - 1.0]),
    ] {
        let joint = Joint::planar("base", "floor", "cart", axis);
        let robot = Robot::new(["floor", "cart"].map(Link::new), [joint]).unwrap();
        assert!(robot.driven_joints().iter().map(|joint| &joint.name).eq([
            "base/x",
            "base/y",
            "base/angle"
        ]));
        let pose = all_poses(&robot, &[2.0, 3.0, std::f64::consts::FRAC_PI_2])
            [robot.link_index("cart").unwrap()];
        assert_close(&pose.transform_point([1.0; 3]), &expected, 1e-14);
    }
}

#[test]
fn what_floats_comes_first() {
    let robot = walker();
    let places = ["drone", "a", "cart/angle"]
        .map(|name| [robot.position_index(name), robot.velocity_index(name)].map(Result::unwrap));
    assert_eq!(places, [[7, 6], [14, 12], [21, 19]]);
    assert_eq!(
        robot.joint_index("drone").unwrap_err().to_string(),
        "joint \"drone\" floats, and is not driven"
    );
    let poses = all_poses(&robot, &robot.neutral_positions());
    assert_eq!(poses[robot.link_index("A").unwrap()].translation(), [1.0, 2.0, 3.0]);
    assert_close(
        cast_slice(&all_poses(&robot.with_fixed_base(), &[0.0; 8])),
        cast_slice(&poses),
        1e-14,
    );
}

#[test]
fn an_armature_counts_once_it_is_set() {
    let actuator = Actuator { armature: 3.0, ..Actuator::default() };
    let build = |actuator| {
        let bob = Link::new("arm").with_inertia(Inertia::new(
            2.0,
            Point::new(1.0, 0.0, 0.0),
            [[0.0; 3]; 3],
        ));
        let hinge =
            Joint::revolute("hinge", "wall", "arm", [0.0, 0.0, 1.0]).with_actuator(actuator);
        Robot::new([Link::new("wall"), bob], [hinge])
    };
    let robot = build(actuator).unwrap();
    let mut solver = robot.solver();
    for (armature, inertia) in
        [(None, 2.0), (Some(robot.driven_joints()[0].actuator.armature), 5.0)]
    {
        armature.inspect(|&armature| solver.set_armature(&[armature]).unwrap());
        let [mut torque, mut matrix, mut acceleration] = [[0.0]; 3];
        solver.inverse_dynamics(&[0.0], &[0.0], &[1.0], &[], &mut torque).unwrap();
        solver.mass_matrix(&[0.0], &mut matrix).unwrap();
        solver
            .forward_dynamics(&[0.0], &[0.0], &[inertia * inertia], &[], &mut acceleration)
            .unwrap();
        let twice_energy = 2.0 * solver.kinetic_energy(&[0.0], &[1.0]).unwrap();
        assert_close(&[torque[0], matrix[0], acceleration[0], twice_energy], &[inertia; 4], 1e-14);
    }
    assert!(
        solver.set_armature(&[-1.0]).unwrap_err().to_string().contains("\"hinge\" is negative")
    );
    assert!(
        build(Actuator { damping: f64::NAN, ..actuator })
            .unwrap_err()
            .to_string()
            .contains("actuator")
    );
}
