use bytemuck::cast_slice;
use clifford_algebra::pga3::{Inertia, Motor, Point, Twist, Wrench};
use clifford_algebra::robot::{Contact, Error, Joint, Link, Robot};
use fastrand::Rng;

use crate::common::*;

/// A free body of 8 kg, whose moments about its center are all 2.
fn block() -> Robot {
    let tensor = [[2.0, 0.0, 0.0], [0.0, 2.0, 0.0], [0.0, 0.0, 2.0]];
    let link = Link::new("block").with_inertia(Inertia::new(8.0, Point::default(), tensor));
    Robot::new([link], []).unwrap().with_floating_base()
}

#[test]
fn what_is_held_stays_and_the_reactions_explain_the_motion() {
    let (robot, rng) = (walker(), &mut Rng::with_seed(1));
    let [foot, hand] = ["G", "H"].map(|name| robot.link_index(name).unwrap());
    let contacts = [Contact::point(foot, Point::new(0.1, 0.2, 0.3)), Contact::link(hand)];
    let ([q, before, given], mut outside) =
        (random_state(&robot, rng), random_wrenches(robot.links().len(), rng));
    let (mut solver, mut reactions) = (robot.solver(), [Wrench::ZERO; 2]);
    let [mut v, mut a] = [before.clone(), before.clone()];
    solver.impact(&q, &before, &contacts, &mut v, &mut reactions).unwrap();
    assert!(solver.kinetic_energy(&q, &v).unwrap() < solver.kinetic_energy(&q, &before).unwrap());
    solver.contact_dynamics(&q, &v, &given, &outside, &contacts, &mut a, &mut reactions).unwrap();

    // So they move with the third power of the time.
    let mean = Vec::from_iter(v.iter().zip(&a).map(|(v, a)| v + a * 0.5e-4));
    let [start, end] = [q.clone(), after(&robot, &q, &mean, 1e-4)].map(|q| {
        let poses = all_poses(&robot, &q);
        [&poses[foot].transform_point([0.1, 0.2, 0.3])[..], poses[hand].to_matrix().as_flattened()]
            .concat()
    });
    assert_close(&end, &start, 1e-10);
    outside[foot] += reactions[0];
    outside[hand] += reactions[1];
    assert_close(&torques(&robot, &[q, v, a], &outside), &given, 1e-9);
}

#[test]
fn a_table_shares_its_weight_among_redundant_legs() {
    let corners = [[1.0, 2.0], [-1.0, 2.0], [1.0, -2.0], [-1.0, -2.0]];
    let legs = corners.map(|[x, y]| Contact::point(0, Point::new(x, y, -0.5)));
    for copies in [1, 2, 8] {
        let (robot, legs, mut a) = (block(), legs.repeat(copies), [1.0; 6]);
        let (q, mut reactions) = (robot.neutral_positions(), vec![Wrench::ZERO; legs.len()]);
        robot
            .solver()
            .contact_dynamics(&q, &[0.0; 6], &[0.0; 6], &[], &legs, &mut a, &mut reactions)
            .unwrap();
        assert_close(&a, &[0.0; 6], 1e-13);
        for reaction in reactions {
            assert_close(&reaction.force, &[0.0, 0.0, 8.0 * 9.81 / legs.len() as f64], 1e-12);
        }
    }
}

#[test]
fn random_redundant_contacts_hold_in_both_precisions() {
    let (robot, rng) = (gadget().with_floating_base(), &mut Rng::with_seed(2));
    for _ in 0..20 {
        let ([q, _, given], link, rest) = (random_state(&robot, rng), rng.usize(..9), [0.0; 11]);
        let points = [(); 5].map(|()| [(); 3].map(|()| rng.f64() - 0.5));
        let (mut solver, mut expected, mut whole) = (robot.solver(), [0.0; 11], [Wrench::ZERO]);
        solver
            .contact_dynamics(
                &q,
                &rest,
                &given,
                &[],
                &[Contact::link(link)],
                &mut expected,
                &mut whole,
            )
            .unwrap();

        let (held, mut found, mut parts) =
            (points.map(|p| Contact::point(link, p.into())), [0.0; 11], [Wrench::ZERO; 5]);
        solver.contact_dynamics(&q, &rest, &given, &[], &held, &mut found, &mut parts).unwrap();
        assert_close(&found, &expected, 1e-9);
        assert_close(
            cast_slice(&[parts.into_iter().sum::<Wrench<f64>>()]),
            cast_slice(&whole),
            1e-8,
        );

        let (held, mut found) =
            (points.map(|p| Contact::point(link, p.map(|x| x as f32).into())), [0.0; 11]);
        let (q, given, parts) = (single(&q), single(&given), &mut [Wrench::ZERO; 5]);
        robot
            .solver()
            .contact_dynamics(&q, &[0.0; 11], &given, &[], &held, &mut found, parts)
            .unwrap();
        assert_close(&found.map(f64::from), &expected, 2e-2);
    }
}

#[test]
fn an_arm_that_is_held_at_three_links_keeps_still_in_both_precisions() {
    let (robot, rng) = (panda().with_floating_base(), &mut Rng::with_seed(3));
    let (mut solver, mut coarse) = (robot.solver(), robot.solver());
    for _ in 0..50 {
        let ([q, _, given], mut found) = (random_state(&robot, rng), [1.0; 13]);
        let (held, reactions) = ([8, 4, 0].map(Contact::link), &mut [Wrench::ZERO; 3]);
        solver.contact_dynamics(&q, &[0.0; 13], &given, &[], &held, &mut found, reactions).unwrap();
        assert_close(&found, &[0.0; 13], 5e-12);

        let (q, given, mut found) = (single(&q), single(&given), [1.0; 13]);
        let (held, reactions) = ([8, 4, 0].map(Contact::link), &mut [Wrench::ZERO; 3]);
        coarse.contact_dynamics(&q, &[0.0; 13], &given, &[], &held, &mut found, reactions).unwrap();
        assert_close(&found.map(f64::from), &[0.0; 13], 4e-3);
    }
}

#[test]
fn legs_that_are_nearly_in_a_line_cost_no_digits() {
    let (robot, rest, push) = (block(), [0.0; 6], [9.0, 2.0, 3.0, 4.0, 5.0, 6.0]);
    for power in 1..12 {
        let corners = [[0.0, 0.0], [1.0, 0.0], [2.0, 0.1_f64.powi(power)], [0.0, 1.0]];
        let legs = corners.map(|[x, y]| Contact::point(0, Point::new(x, y, 0.0)));
        let (q, mut a, mut reactions) = (robot.neutral_positions(), [1.0; 6], [Wrench::ZERO; 4]);
        robot
            .solver()
            .contact_dynamics(&q, &rest, &push, &[], &legs, &mut a, &mut reactions)
            .unwrap();
        assert_close(&a, &rest, 1e-13);
        let total = reactions.into_iter().sum::<Wrench<f64>>().to_torque_force();
        assert_close(&total, &[-9.0, -2.0, -3.0, -4.0, -5.0, 8.0 * 9.81 - 6.0], 1e-12);
    }
}

#[test]
fn a_door_that_is_held_on_its_hinge_still_swings() {
    for axis in [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [1.0, 2.0, 3.0]] {
        // The handle is fixed to the door, whose moments about the hinge's origin are all 2.
        let links = [Link::new("wall"), block().links()[0].clone(), Link::new("handle")];
        let joints = [
            Joint::revolute("hinge", "wall", "block", axis),
            Joint::fixed("screw", "block", "handle").at(Motor::from_translation([0.7, 0.1, 0.3])),
        ];
        let (robot, pin) = (Robot::new(links, joints).unwrap(), Point::from(axis.map(|x| 0.3 * x)));
        for held in [Contact::point(1, pin), Contact::point(2, Point::new(-0.7, -0.1, -0.3))] {
            let (q, v, mut found, mut reactions) = ([0.4], [1.5], [[0.0]; 2], [[Wrench::ZERO]; 2]);
            let ([a, b], [on_a, on_b]) = (&mut found, &mut reactions);
            robot.solver().contact_dynamics(&q, &v, &[6.0], &[], &[held], a, on_a).unwrap();
            robot.batch_solver().impact(&q, &v, &[held], b, on_b).unwrap();
            assert_close(found.as_flattened(), &[6.0 / 2.0, 1.5], 1e-13);
            assert_eq!(reactions, [[Wrench::ZERO]; 2]);
        }
    }
}

#[test]
fn contacts_that_conflict_or_hold_nothing_get_finite_reactions() {
    // A spinning body pulls two of its points together, which no force can stop.
    let (robot, spin, mut a) = (block(), [0.0, 0.0, 3.0, 0.0, 0.0, 0.0], [1.0; 6]);
    let ends = [1.0, -1.0].map(|x| Contact::point(0, Point::new(x, 0.0, 0.0)));
    let (q, mut reactions) = (robot.neutral_positions(), [Wrench::ZERO; 2]);
    robot
        .solver()
        .contact_dynamics(&q, &spin, &[0.0; 6], &[], &ends, &mut a, &mut reactions)
        .unwrap();
    assert_close(&a, &[0.0; 6], 1e-13);
    assert_close(&reactions[0].force, &[0.0, 0.0, 4.0 * 9.81], 1e-12);

    let (mut solver, five, mut found, mut free) = (gadget().solver(), [0.5; 5], [0.0; 5], [0.0; 5]);
    let root = [Contact::link(0), Contact::point(0, Point::default())];
    solver.contact_dynamics(&five, &five, &five, &[], &root, &mut found, &mut reactions).unwrap();
    solver.forward_dynamics(&five, &five, &five, &[], &mut free).unwrap();
    assert_close(&found, &free, 1e-12);
    assert_eq!(reactions, [Wrench::ZERO; 2]);
}

#[test]
fn a_falling_body_that_is_caught_at_one_point_keeps_its_spin_about_it() {
    let (robot, mut after, mut impulse) = (block(), [0.0; 6], [Wrench::ZERO]);
    let (falling, end) =
        ([0.0, 0.0, 0.0, 0.0, 0.0, -5.0], [Contact::point(0, Point::new(1.0, 0.0, 0.0))]);
    robot
        .solver()
        .impact(&robot.neutral_positions(), &falling, &end, &mut after, &mut impulse)
        .unwrap();
    // 8 * 5 * 1 = (2 + 8 * 1 * 1) * 4
    let expected = Twist { angular: [0.0, -4.0, 0.0], linear: [0.0, 0.0, -4.0] };
    assert_close(&after, &<[f64; 6]>::from(expected), 1e-14);
    assert_close(&impulse[0].force, &[0.0, 0.0, 8.0], 1e-13);
}

#[test]
fn bad_contacts_are_named() {
    let robot = block();
    let error = |contacts: &[Contact<f64>]| -> Error {
        let (q, reactions) = (robot.neutral_positions(), &mut [Wrench::ZERO; 2]);
        robot.solver().impact(&q, &[0.0; 6], contacts, &mut [0.0; 6], reactions).unwrap_err()
    };
    for (contacts, message) in [
        (
            &[Contact::link(0); 17][..],
            "there are 102 equations of contact; a call takes at most 96",
        ),
        (&[Contact::link(1)], "there is no link 1; the last is 0"),
        (&[Contact::link(0)], "`reactions` has the length 2, and needs 1"),
        (
            &[Contact::point(0, Point::new(f64::NAN, 0.0, 0.0))],
            "`contacts` holds a NaN or an infinity",
        ),
    ] {
        assert_eq!(error(contacts).to_string(), message);
    }
}
