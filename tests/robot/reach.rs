//! Inverse kinematics.

use clifford_algebra::pga3::Motor;
use clifford_algebra::robot::{Error, Goal, Joint, Link, Robot, Search};
use fastrand::Rng;

use crate::common::*;

#[test]
fn it_reaches_99_in_100_poses_within_the_limits() {
    let rng = &mut Rng::with_seed(1);
    for (robot, link, count) in [(panda(), "panda_link8", 200), (gadget(), "G", 20)] {
        let (mut solver, link, mut solved) = (robot.solver(), robot.link_index(link).unwrap(), 0);
        for _ in 0..count {
            let target = solver.pose(link, &random_positions(&robot, rng)).unwrap();
            let mut found = vec![0.0; robot.driven_joints().len()];
            if solver.inverse_kinematics(link, target, 1e-9, &mut found).is_ok() {
                let reached = solver.pose(link, &found).unwrap().to_matrix();
                assert_close(reached.as_flattened(), target.to_matrix().as_flattened(), 1e-8);
                let mut joints = robot.driven_joints().iter().zip(&found);
                assert!(joints.all(|(joint, q)| (joint.lower..=joint.upper).contains(q)));
                solved += 1;
            }
        }
        assert!(100 * solved >= 99 * count, "{solved} of {count}");
    }
}

#[test]
fn it_works_in_single_precision() {
    let (robot, rng) = (panda(), &mut Rng::with_seed(2));
    for _ in 0..10 {
        let target = all_poses(&robot, &random_positions(&robot, rng))[8];
        let mut found = [0.0_f32; 7];
        robot.solver().inverse_kinematics(8, target.map(|&x| x as f32), 1e-5, &mut found).unwrap();
        let reached = all_poses(&robot, &found.map(f64::from))[8];
        assert_close(reached.to_matrix().as_flattened(), target.to_matrix().as_flattened(), 2e-5);
    }
}

#[test]
fn it_keeps_a_mimic_joint_within_its_limits() {
    // B is at a + (1 - 2 a), and b is from -1 to 0 where a is from 0.5 to 1.
    let reach = |lower, upper, x| {
        let along = [1.0, 0.0, 0.0];
        let leader = Joint::prismatic("a", "base", "A", along).with_limits(0.0, 3.0);
        let follower = Joint::prismatic("b", "A", "B", along).mimicking("a", -2.0, 1.0);
        let joints = [leader, follower.with_limits(lower, upper)];
        let robot = Robot::new(["base", "A", "B"].map(Link::new), joints).unwrap();
        let (target, mut found) = (Motor::from_translation([x, 0.0, 0.0]), [0.0]);
        (robot.solver().inverse_kinematics(2, target, 1e-9, &mut found), found)
    };
    assert_close(&reach(-1.0, 0.0, 0.25).1, &[0.75], 1e-8);
    assert_eq!(reach(-1.0, 0.0, -1.0), (Err(Error::Unreachable { distance: 1.0 }), [0.0]));
    assert_close(&reach(1.0, 2.0, -1.0).1, &[2.0], 1e-8);
    assert_eq!(reach(1.0, 2.0, f64::NAN).0, Err(Error::NotFinite("target")));
}

/// Three slides in a row, each from 0 to `travel`.
fn gantry(travel: f64) -> Robot {
    let links = ["floor", "x", "y", "z"];
    let slide = |i: usize| {
        let axis = std::array::from_fn(|j| f64::from(i == j));
        Joint::prismatic(links[i + 1], links[i], links[i + 1], axis).with_limits(0.0, travel)
    };
    Robot::new(links.map(Link::new), (0..3).map(slide)).unwrap()
}

#[test]
fn slides_go_any_distance() {
    let rng = &mut Rng::with_seed(3);
    let near = (0..100).map(|_| (1000.0, [(); 3].map(|()| 1000.0 * rng.f64())));
    for (travel, target) in near.chain([35.0, 1e-6, 1e6].map(|x| (f64::INFINITY, [x, 0.0, 0.0]))) {
        let (mut solver, mut found) = (gantry(travel).solver(), [0.0; 3]);
        solver.inverse_kinematics(3, Motor::from_translation(target), 1e-9, &mut found).unwrap();
        assert_close(&found, &target, 1e-9);
    }
}

#[test]
fn the_unit_of_length_changes_no_answer() {
    let (metres, rng) = (panda(), &mut Rng::with_seed(4));
    let stretched = |pose: Motor<f64>, scale: f64| {
        Motor::from_rotation_translation(pose.rotation(), pose.translation().map(|x| x * scale))
    };
    for scale in [1.0 / 1024.0, 1024.0] {
        let joints =
            metres.joints().iter().map(|joint| joint.clone().at(stretched(joint.origin, scale)));
        let robot = Robot::new(metres.links().to_vec(), joints).unwrap();
        for _ in 0..10 {
            let target = all_poses(&metres, &random_positions(&metres, rng))[8];
            let [mut expected, mut found] = [[0.0; 7]; 2];
            metres.solver().inverse_kinematics(8, target, 1e-10, &mut expected).unwrap();
            robot
                .solver()
                .inverse_kinematics(8, stretched(target, scale), 1e-10, &mut found)
                .unwrap();
            assert_close(&found, &expected, 1e-5);
        }
    }
}

#[test]
fn a_solution_next_to_the_start_is_found_first() {
    let (robot, rng) = (panda(), &mut Rng::with_seed(5));
    let mut pairs = vec![(
        vec![-2.69, 0.77, 0.52, -0.42, 1.24, 2.29, 1.32],
        vec![-2.69, 0.76, 0.53, -0.44, 1.24, 2.29, 1.31],
    )];
    for round in 0..200 {
        let mut start = random_positions(&robot, rng);
        // The stretched elbow, where the arm is singular, and a limit.
        match round % 4 {
            0 => start[3] = -0.467 + 0.1 * (rng.f64() - 0.5),
            1 => start[round % 7] = robot.driven_joints()[round % 7].upper,
            _ => {}
        }
        let nudged = start.iter().zip(robot.driven_joints());
        let end = nudged
            .map(|(q, joint)| (q + 0.04 * (rng.f64() - 0.5)).clamp(joint.lower, joint.upper))
            .collect();
        pairs.push((start, end));
    }
    let mut solver = robot.solver();
    for (start, end) in pairs {
        let (target, mut found) = (solver.pose(8, &end).unwrap(), start.clone());
        solver.inverse_kinematics(8, target, 1e-9, &mut found).unwrap();
        assert_close(&found, &start, 0.15);
    }
}

#[test]
fn a_miss_leaves_the_start_unless_the_nearest_will_do() {
    let (mut solver, goals) = (gantry(1.0).solver(), [Goal::position(3)]);
    let (targets, mut positions) = ([Motor::from_translation([4.0, 0.25, 5.0])], [0.5, -7.0, 0.5]);
    let search = Search::new(1e-9).without_restarts();
    let Err(Error::Unreachable { distance }) =
        solver.reach(&goals, &targets, search, &mut positions)
    else {
        panic!("it is out of reach")
    };
    assert_eq!(positions, [0.5, -7.0, 0.5]);
    let left = solver.reach(&goals, &targets, search.or_nearest(), &mut positions).unwrap();
    assert_close(&positions, &[1.0, 0.25, 1.0], 1e-6);
    assert_close(&[distance, left], &[5.0; 2], 1e-9);
}

#[test]
fn a_target_whose_distance_overflows_is_out_of_reach() {
    for far in [1e15_f32, 1e25, f32::MAX] {
        let (targets, search) =
            ([Motor::from_translation([far; 3])], Search::new(1e-5).with_budget(50));
        let found = gantry(1.0).solver().reach(&[Goal::pose(3)], &targets, search, &mut [0.0; 3]);
        assert!(matches!(found, Err(Error::Unreachable { distance }) if distance >= far.into()));
    }
}

#[test]
fn weights_decide_between_goals_that_conflict() {
    let goals = [Goal::position(1), Goal::position(3).with_weights(3.0, 1.0)];
    let targets = [[0.0; 3], [10.0, 2.0, 3.0]].map(Motor::from_translation);
    for search in [Search::new(1e-9), Search::new(1e-9).without_restarts()] {
        let mut positions = [0.0; 3];
        gantry(20.0).solver().reach(&goals, &targets, search.or_nearest(), &mut positions).unwrap();
        assert_close(&positions, &[9.0, 2.0, 3.0], 1e-6);
    }
}

#[test]
fn several_links_and_what_floats_go_at_once() {
    let (robot, rng) = (walker(), &mut Rng::with_seed(6));
    let [hand, foot, drone] = ["G", "F", "drone"].map(|name| robot.link_index(name).unwrap());
    let goals = [Goal::pose(hand), Goal::position(foot), Goal::rotation(drone)];
    for _ in 0..5 {
        let wanted = all_poses(&robot, &random_positions(&robot, rng));
        // What a goal leaves out may be anything.
        let targets = [
            wanted[hand],
            Motor::from_translation(wanted[foot].translation()),
            wanted[drone].rotation().into(),
        ];
        let mut positions = robot.neutral_positions();
        robot.solver().reach(&goals, &targets, Search::new(1e-9), &mut positions).unwrap();
        let [found, wanted] = [all_poses(&robot, &positions), wanted].map(|poses| {
            let (whole, turn) = (poses[hand].to_matrix(), poses[drone].rotation().to_matrix());
            [whole.as_flattened(), &poses[foot].translation(), turn.as_flattened()].concat()
        });
        assert_close(&found, &wanted, 1e-8);
        assert_eq!(positions[robot.position_index("h").unwrap()], 0.0);
    }
}

#[test]
fn a_budget_ends_the_search_and_a_tracker_does_not_jump() {
    let turn = Joint::revolute("turn", "base", "arm", [0.0, 0.0, 1.0]).with_limits(-3.0, 3.0);
    let mut solver = Robot::new(["base", "arm"].map(Link::new), [turn]).unwrap().solver();
    let mut reach = |search, angle| {
        let (target, mut positions) = (Motor::from_axis_angle([0.0, 0.0, 1.0], angle), [2.9]);
        solver.reach(&[Goal::pose(1)], &[target], search, &mut positions).ok().map(|_| positions)
    };
    let search = Search::new(1e-9);
    assert_close(&reach(search, -2.9).unwrap(), &[-2.9], 1e-9);
    assert_eq!(reach(search.without_restarts(), -2.9), None);
    assert_close(&reach(search.without_restarts().with_budget(8), 2.0).unwrap(), &[2.0], 1e-9);
    assert_eq!(reach(search.with_budget(1), 2.0), None);
    assert_eq!(reach(search.with_budget(0), 2.9), Some([2.9]));
}

#[test]
fn bad_requests_are_named() {
    let (goal, here) = (Goal::pose(1), Motor::IDENTITY);
    for (goals, targets, message) in [
        (&[goal; 17][..], &[here; 17][..], "there are 17 goals; a call takes at most 16"),
        (&[goal], &[], "`targets` has the length 0, and needs 1"),
        (&[goal.with_weights(f64::NAN, 1.0)], &[here], "`goals` holds a NaN"),
        (
            &[goal],
            &[Motor::from([0.0; 8])],
            "`targets` holds a NaN, an infinity or a quaternion that",
        ),
        (&[Goal::pose(4)], &[here], "there is no link 4"),
    ] {
        let found = gantry(1.0).solver().reach(goals, targets, Search::new(1e-9), &mut [0.0; 3]);
        assert!(found.unwrap_err().to_string().starts_with(message), "{message}");
    }
}
