//! The modules that `clifford_urdf::robot!` writes.
#![forbid(unused, deprecated)]

mod agreement;

use clifford_algebra::batch::Splat;
use clifford_algebra::pga3::{self, Motor, Point, Twist};
use clifford_algebra::robot::urdf;
use clifford_algebra::{Error, fuse};
use clifford_urdf::robot;

use agreement::{assert_agrees, assert_close, random, read};

const ODD: &str = "tests/compiled/odd.urdf";

robot!(odd, "tests/compiled/odd.urdf", srdf = "tests/compiled/odd.srdf");
robot!(free, "tests/compiled/odd.urdf", floating, lock = [slide = -0.5, "glide/x", "glide/y" = 1]);
robot!(hull, "tests/compiled/hull.urdf", floating, shader = [wgsl, c]);
robot!(drone, "tests/compiled/hull.urdf", floating, lock = [hinge], gravity = [0, -1.5, 0]);
robot!(spindle, "tests/compiled/spindle.urdf", only = [mass_matrix, forward_dynamics]);

#[test]
fn each_function_agrees_with_the_solver() {
    assert_agrees!(odd, read(ODD));
    let locked = [("slide", -0.5), ("glide/x", 0.0), ("glide/y", 1.0)];
    assert_agrees!(free, read(ODD).with_locked_joints(&locked).unwrap().with_floating_base());
}

#[test]
fn a_small_moment_counts_beside_large_ones() {
    assert_close(&spindle::mass_matrix([0.3])[0], &[0.01], 1e-12);
    assert_close(&spindle::forward_dynamics([0.3], [0.0], [0.02]).unwrap(), &[2.0], 1e-9);
}

#[test]
fn constants_follow_the_file() {
    assert_eq!(
        [free::JOINTS, free::POSITIONS, free::VELOCITIES, free::LINKS, free::SPHERES],
        [2, 9, 8, 8, 9]
    );
    assert_eq!(odd::LIMITS[..2], [[-1.0, 1.0], [f64::NEG_INFINITY, f64::INFINITY]]);
    assert_eq!(odd::FIRST_SPHERE, [0, 1, 2, 6, 7, 8, 8, 8, 9]);
    use odd::links::*;
    assert_eq!([BASE, LINK_1_ARM_1, LINK_2_ARM_1, LINK_3_2ND__TIP_, GLIDE_X], [0, 1, 2, 3, 5]);
}

#[test]
fn there_is_no_result_without_a_pose_or_a_mass() {
    let level = [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 3.0];
    let falling = drone::forward_dynamics(level, [0.0; 6], [0.0, 0.0, 0.0, 4.0, 0.0, 0.0]);
    assert_eq!(falling, Some([0.0, 0.0, 0.0, 2.0, -1.5, 0.0]));
    assert_eq!(hull::forward_dynamics([1.0; 8], [0.0; 7], [0.0; 7]), None);
    let mut poses = [[Motor::IDENTITY; 2]; 3];
    let error = drone::poses_batch(&[level, [0.0; 7], [f64::NAN; 7]], &mut poses);
    assert_eq!(error, Err(Error::NoResult { count: 2, first: 1 }));
    assert!(
        hull::WGSL.contains("fn hull_mass_matrix(") && hull::C.contains("hull_inverse_dynamics")
    );
}

#[test]
fn spheres_move_with_their_links_and_collide_as_every_pair_says() {
    let (robot, rng, mut counts) = (read(ODD), &mut fastrand::Rng::with_seed(2), [0; 2]);
    let (spheres, mut solver) = (urdf::read_shapes(ODD, &robot).unwrap().spheres, robot.solver());
    let states = Vec::from_iter((0..400).map(|_| random(rng).map(|x| x / 2.0)));
    let mut found = vec![false; states.len()];
    odd::collides_with_itself_batch(&states, &mut found).unwrap();
    for (&q, found) in states.iter().zip(found) {
        let (placed, bounds) = (odd::spheres(q), odd::bounding_spheres(q));
        for (sphere, (center, radius)) in spheres.iter().zip(placed) {
            assert!(
                solver.pose(sphere.link, &q).unwrap().transform(sphere.center).distance(center)
                    < 1e-9
            );
            assert_eq!(radius, sphere.radius);
            assert!(bounds[sphere.link].0.distance(center) + radius <= bounds[sphere.link].1);
        }
        // By the SRDF. The tip is fixed to the second arm.
        let tested = [[0, 4], [1, 3], [1, 4], [1, 7], [2, 7], [3, 7], [4, 7]];
        let expected = (0..9).flat_map(|a| (0..9).map(move |b| (a, b))).any(|(a, b)| {
            tested.contains(&[spheres[a].link, spheres[b].link])
                && placed[a].0.distance(placed[b].0) < placed[a].1 + placed[b].1
        });
        assert_eq!([found, odd::collides_with_itself(q)], [expected; 2]);
        counts[usize::from(found)] += 1;
    }
    assert!(counts.iter().all(|&count| count > 40), "{counts:?}");
    assert!(odd::collides_with_itself([f32::NAN; 5]));
}

#[fuse(pga3, with = [odd])]
#[jacobian(q)]
fn miss(q: [f64; 5], goal: Point<f64>) -> f64 {
    odd::poses(q)[odd::links::FINGER].transform(Point::ORIGIN).distance(goal)
}

#[fuse(pga3, with = [odd])]
#[jacobian(q, v)]
fn torques(q: [f64; 5], v: [f64; 5]) -> [f64; 5] {
    odd::inverse_dynamics(q, v, [0.0; 5])
}

#[test]
fn a_fused_function_calls_the_robot_and_has_its_derivatives() {
    let (rng, goal) = (&mut fastrand::Rng::with_seed(3), Point::new(1.0, 2.0, 3.0));
    let (q, v, mut solver, mut columns) =
        (random(rng), random(rng), read(ODD).solver(), [Twist::ZERO; 5]);
    let tip =
        solver.jacobian(odd::links::FINGER, &q, &mut columns).unwrap().transform(Point::ORIGIN);
    let expected = columns.map(|twist| twist.velocity_at(tip).dot((tip - goal).unit().unwrap()));
    let mut results = [(0.0, [[0.0; 5]]); 9];
    miss_jacobian_batch(&[q; 9], Splat(goal), &mut results).unwrap();
    assert_close(&[results[8].0], &[tip.distance(goal)], 1e-9);
    assert_close(&results[8].1[0], &expected, 1e-9);

    let [mut by_q, mut by_v, mut by_a] = [[0.0; 25]; 3];
    solver
        .inverse_dynamics_derivatives(&q, &v, &[0.0; 5], &[], &mut by_q, &mut by_v, &mut by_a)
        .unwrap();
    let (_, first, second) = torques_jacobian(q, v);
    assert_close(&[first, second].concat().concat(), &[by_q, by_v].concat(), 1e-9);
}
