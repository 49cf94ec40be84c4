//! The module `robot` against Pinocchio, in `f64` on one thread, up to AVX2. `robots.sh` runs it.
//!
//! Mimic joints are driven here, since that is how Pinocchio reads them.

mod peer;

use std::cell::RefCell;
use std::hint::black_box;

use clifford_algebra::batch::InstructionSet::Avx2;
use clifford_algebra::pga3::{Inertia, Motor, Point, Twist};
use clifford_algebra::robot::{Error, Joint, Link, Robot, urdf};
use clifford_benches::{Contender, compare, duration, race, table};

use peer::{Peer, STATES, Task};

type Results = [Vec<f64>; 3];

/// Runs `$task` on a `Solver` or a `BatchSolver`, which have the same calls.
macro_rules! run {
    ($solver:expr, $task:expr, $state:expr, $results:expr) => {{
        let ([q, v, a], [x, y, z]) = ($state, $results);
        let outcome: Result<(), Error> = match $task {
            Task::Torques => $solver.inverse_dynamics(q, v, a, &[], x),
            Task::Accelerations => $solver.forward_dynamics(q, v, a, &[], x),
            Task::TorqueDerivatives => $solver.inverse_dynamics_derivatives(q, v, a, &[], x, y, z),
            Task::AccelerationDerivatives => {
                $solver.forward_dynamics_derivatives(q, v, a, &[], x, y, z)
            }
            Task::MassMatrix => $solver.mass_matrix(q, x),
            Task::Jacobians => unreachable!("kinematics has a race of its own"),
        };
        outcome.unwrap();
    }};
}

/// Single calls write to the same memory each time, as Pinocchio's do. A batch keeps all results.
fn dynamics(robot: &Robot, peer: &Peer, work: &str, task: Task, tolerance: f64) {
    let (parts, each) = task.size(robot.velocity_count());
    let room = |count| [0, 1, 2].map(|i| vec![f64::NAN; if i < parts { count * each } else { 0 }]);
    let one = RefCell::new(robot.solver::<f64>());
    let singly = |results: &mut Results, keep: &mut dyn FnMut(&Results)| {
        let ([q, v, a], width) = (&peer.states, robot.velocity_count());
        let mut solver = one.borrow_mut();
        for ((q, v), a) in
            q.chunks(robot.position_count()).zip(v.chunks(width)).zip(a.chunks(width))
        {
            run!(black_box(&mut *solver), task, [q, v, a], &mut *results);
            keep(results);
        }
    };
    let read_singly = |_: &Results| {
        let mut all = Vec::new();
        singly(&mut room(1), &mut |results| all.extend(results.concat()));
        all
    };
    let mut many = robot.batch_solver::<f64>().limited(Avx2);
    let at_once = |results: &mut Results| run!(many, task, &peer.states, results);
    let read = |results: &Results| {
        let of_state =
            |i: usize| results[..parts].iter().flat_map(move |all| &all[i * each..][..each]);
        (0..STATES).flat_map(of_state).copied().collect()
    };
    let ours = vec![
        Contender::new(
            &format!("{work}, one call"),
            room(1),
            |out| singly(out, &mut |_| {}),
            read_singly,
        ),
        Contender::new(&format!("{work}, 1,024 at once"), room(STATES), at_once, read),
    ];
    compare(ours, peer.contenders(task), STATES, tolerance);
}

/// Ours gives the pose of every link, and Pinocchio only of those that hang on a moving joint.
fn kinematics(robot: &Robot, peer: &Peer) {
    type Tables = (Vec<Motor<f64>>, Vec<Twist<f64>>);
    let (positions, links) = (&peer.states[0], robot.links().len());
    let is_driven = |joint: &&Joint| robot.joint_index(&joint.name).is_ok();
    let moved = Vec::from_iter(
        robot
            .joints()
            .iter()
            .filter(is_driven)
            .map(|joint| robot.link_index(&joint.child).unwrap()),
    );
    let read = |(poses, twists): &Tables| {
        let places =
            (0..STATES).flat_map(|state| moved.iter().map(move |link| state * links + link));
        let numbers =
            |i: usize| [poses[i].to_matrix().as_flattened(), &<[f64; 6]>::from(twists[i])].concat();
        places.flat_map(numbers).collect()
    };
    let out = || (vec![Motor::IDENTITY; STATES * links], vec![Twist::ZERO; STATES * links]);
    let (mut one, mut many) = (robot.solver::<f64>(), robot.batch_solver::<f64>().limited(Avx2));
    let singly = move |(poses, twists): &mut Tables| {
        let outputs = poses.chunks_mut(links).zip(twists.chunks_mut(links));
        for (q, (poses, twists)) in positions.chunks(robot.position_count()).zip(outputs) {
            black_box(&mut one).poses_and_twists(q, poses, twists).unwrap();
        }
    };
    let at_once = move |(poses, twists): &mut Tables| {
        many.poses_and_twists(positions, poses, twists).unwrap()
    };
    let ours = vec![
        Contender::new("all poses and Jacobians, one call", out(), singly, read),
        Contender::new("all poses and Jacobians, 1,024 at once", out(), at_once, read),
    ];
    compare(ours, peer.contenders(Task::Jacobians), STATES, 1e-13);
}

/// How the time of forward dynamics grows with the number of joints.
fn chains() {
    let [mut short, mut long] = [100, 1000].map(|count| {
        let tensor = [[0.01, 0.0, 0.0], [0.0, 0.02, 0.0], [0.0, 0.0, 0.02]];
        let inertia = Inertia::new(1.0, Point::new(0.1, 0.0, 0.0), tensor);
        let links = (0..=count).map(|i| Link::new(i.to_string()).with_inertia(inertia));
        let joints = (0..count).map(|i: usize| {
            let axis = [0.0, (i % 2) as f64, (1 - i % 2) as f64];
            Joint::revolute(i.to_string(), &i.to_string(), &(i + 1).to_string(), axis)
                .at(Motor::from_translation([0.2, 0.0, 0.0]))
        });
        let mut solver = Robot::new(links, joints).unwrap().solver();
        let (state, mut out) =
            (Vec::from_iter((0..count).map(|i| (i as f64).sin())), vec![0.0; count]);
        move || solver.forward_dynamics(&state, &state, &state, &[], black_box(&mut out)).unwrap()
    });
    let [short, long] = race([&mut short, &mut long]);
    let (ratio, short, long) = (long / short, duration(short), duration(long));
    println!(
        "\nForward dynamics of 100 joints: {short}; of 1,000: {long}, or {ratio:.1} times as long"
    );
}

fn main() {
    let mut arguments = std::env::args().skip(1).filter(|word| word != "--bench");
    let (folder, mut floats) = (arguments.next().expect("run benches/robots.sh"), false);
    for file in arguments {
        if file == "--floating" {
            floats = true;
            continue;
        }
        let given = urdf::read(&file).unwrap().robot;
        let mut joints = given.joints().to_vec();
        joints.iter_mut().for_each(|joint| joint.mimic = None);
        let robot = Robot::new(given.links().to_vec(), joints).unwrap();
        let robot = if floats { robot.with_floating_base() } else { robot };
        let peer = Peer::load(&folder, &file, &robot);

        table(&format!("{file}, {} velocities, time for each state", robot.velocity_count()));
        for (work, task, tolerance) in [
            ("inverse dynamics", Task::Torques, 1e-10),
            ("forward dynamics", Task::Accelerations, 1e-6),
            ("derivatives of inverse dynamics", Task::TorqueDerivatives, 1e-10),
            ("derivatives of forward dynamics", Task::AccelerationDerivatives, 1e-4),
            ("mass matrix", Task::MassMatrix, 1e-12),
        ] {
            dynamics(&robot, &peer, work, task, tolerance);
        }
        if !floats {
            kinematics(&robot, &peer);
        }
    }
    chains();
}
