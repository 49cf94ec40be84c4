use std::f64::consts::TAU;

use clifford_algebra::pga3::{Inertia, Motor, Point, Twist};
use clifford_algebra::robot::{Joint, Link, Robot};
use fastrand::Rng;
use glam::{DAffine3, DMat3, DMat4, DVec3};

use crate::common::*;

#[track_caller]
fn assert_pose(robot: &Robot, joints: &[(&str, f64)], link: &str, expected: DAffine3) {
    let mut positions = vec![0.0; robot.driven_joints().len()];
    joints.iter().for_each(|&(name, q)| positions[robot.joint_index(name).unwrap()] = q);
    let link = robot.link_index(link).unwrap();
    let rows = &DMat4::from(expected).transpose().to_cols_array()[..12];
    for pose in [all_poses(robot, &positions)[link], robot.solver().pose(link, &positions).unwrap()]
    {
        assert_close(pose.to_matrix().as_flattened(), rows, 1e-13);
    }
}

fn shift(x: f64, y: f64, z: f64) -> DAffine3 {
    DAffine3::from_translation(DVec3::new(x, y, z))
}

#[test]
fn joints_of_every_kind_in_any_order_give_the_product_of_their_matrices() {
    let a = shift(1.0, 2.0, 3.0) * DAffine3::from_rotation_z(0.4);
    let c = a * shift(0.0, 0.3, 0.4) * DAffine3::from_rotation_x(0.9);
    let d = c * shift(0.23, 0.0, 0.0);
    let tilt = DAffine3::from_rotation_z(0.3)
        * DAffine3::from_rotation_y(0.2)
        * DAffine3::from_rotation_x(0.1);
    let e = d * shift(0.0, 1.0, 0.0) * tilt;
    let f = a * DAffine3::from_rotation_y(2.0 * 0.75_f64.atan());
    let mut joints = gadget_joints();
    for _ in 0..2 {
        let robot = gadget_with(joints.clone());
        for (link, pose) in
            [("base", DAffine3::IDENTITY), ("A", a), ("C", c), ("D", d), ("E", e), ("F", f)]
        {
            assert_pose(&robot, &[("a", 0.4), ("b", 0.5)], link, pose);
        }
        joints.reverse();
    }
}

#[test]
fn twenty_joints_that_turn_alike_close_a_polygon() {
    let snake = snake(21, Inertia::ZERO);
    let follow = |joint: &Joint| match &*joint.name {
        "j0" | "j20" => joint.clone(),
        _ => joint.clone().mimicking("j0", 1.0, 0.0),
    };
    let robot = Robot::new(snake.links().to_vec(), snake.joints().iter().map(follow)).unwrap();
    assert_pose(&robot, &[("j0", TAU / 20.0)], "21", DAffine3::IDENTITY);
}

#[test]
fn a_long_chain_needs_no_stack() {
    assert_pose(&snake(9999, Inertia::ZERO), &[], "9999", shift(9998.0, 0.0, 0.0));
}

#[test]
fn jacobians_agree_with_differences_of_matrices() {
    let rng = &mut Rng::with_seed(1);
    for robot in [panda(), gadget()] {
        let (mut solver, positions) = (robot.solver(), random_positions(&robot, rng));
        let mut columns = vec![Twist::ZERO; positions.len()];
        for link in 0..robot.links().len() {
            let pose = solver.jacobian(link, &positions, &mut columns).unwrap();
            for (joint, column) in columns.iter().enumerate() {
                let [(r0, t0), (r1, t1)] = [-1e-6, 1e-6].map(|step| {
                    let mut positions = positions.clone();
                    positions[joint] += step;
                    let rows = solver.pose(link, &positions).unwrap().to_matrix();
                    let column = |j: usize| DVec3::from(rows.map(|row| row[j]));
                    (DMat3::from_cols(column(0), column(1), column(2)), column(3))
                });
                let turn = r1 * r0.transpose();
                let angular = DVec3::new(turn.y_axis.z, turn.z_axis.x, turn.x_axis.y);
                let rates = [angular, t1 - t0].map(|change| (change / 2e-6).to_array());
                let linear = column.velocity_at(Point::from(pose.translation()));
                assert_close(
                    [column.angular, linear.into()].as_flattened(),
                    rates.as_flattened(),
                    1e-5,
                );
            }
        }
    }
}

#[test]
fn the_twists_on_the_way_to_a_link_add_up_to_its_jacobian() {
    let robot = gadget();
    let (mut solver, positions) =
        (robot.solver(), random_positions(&robot, &mut Rng::with_seed(2)));
    let (mut poses, mut twists) = ([Motor::IDENTITY; 9], [Twist::from([1.0; 6]); 9]);
    solver.poses_and_twists(&positions, &mut poses, &mut twists).unwrap();
    assert_eq!(poses[..], all_poses(&robot, &positions));

    let mut columns = [Twist::ZERO; 5];
    solver.jacobian(robot.link_index("G").unwrap(), &positions, &mut columns).unwrap();
    let of = |link| twists[robot.link_index(link).unwrap()];
    let expected = [of("A") + of("C") + of("D"), of("B"), of("base"), of("G"), of("E")];
    assert_close(bytemuck::cast_slice(&columns), bytemuck::cast_slice(&expected), 1e-13);
}

#[test]
fn a_description_in_code_is_checked() {
    let (up, nan) = ([0.0, 0.0, 1.0], f64::NAN);
    let joint = || Joint::revolute("a", "base", "A", up);
    let weight = |mass| Inertia::new(mass, Point::default(), [[0.0; 3]; 3]);
    for (mass, joint, message) in [
        (-1.0, joint(), "link \"A\": its mass is negative"),
        (nan, joint(), "link \"A\": its inertia is not finite"),
        (1.0, joint().at(Motor::from([0.0; 8])), "joint \"a\": its origin is not a finite motor"),
        (1.0, joint().at(Motor::from_translation([nan; 3])), "joint \"a\": its origin is not"),
        (1.0, joint().with_limits(nan, 1.0), "joint \"a\": no position lies between NaN and 1"),
        (1.0, Joint::prismatic("a", "base", "A", [nan; 3]), "joint \"a\": its axis is zero or"),
    ] {
        let links = [Link::new("base"), Link::new("A").with_inertia(weight(mass))];
        let error = Robot::new(links, [joint]).unwrap_err().to_string();
        assert!(error.starts_with(message), "{error}");
    }
    let robot = gadget();
    let error = |name| robot.joint_index(name).unwrap_err().to_string();
    assert_eq!(error("d"), "joint \"d\" mimics \"a\"; set that one");
    assert_eq!(error("e"), "joint \"e\" is fixed");
    let error = robot.solver().pose(9, &[0.0; 5]).unwrap_err();
    assert_eq!(error.to_string(), "there is no link 9; the last is 8");
}
