//! The module `robot` against Pinocchio, in `f64` on one thread. `robots.sh` runs it.
//!
//! Mimic joints are driven here, since that is how Pinocchio reads them.

use std::ffi::{CString, c_char, c_int};
use std::hint::black_box;

use clifford_algebra::batch::InstructionSet;
use clifford_algebra::pga3::{Motor, Twist};
use clifford_algebra::robot::{Joint, Robot, urdf};
use clifford_benches::{Contender, compare, table};
use libloading::Library;

const STATES: usize = 1024;

/// As in pinocchio.cpp.
#[derive(Clone, Copy)]
enum Task {
    Torques,
    Accelerations,
    MassMatrix,
    Jacobians,
}

/// The library, with a robot loaded, and the positions, velocities and accelerations to run it on.
struct Pinocchio {
    run: unsafe extern "C" fn(c_int, bool, usize, *const f64, *mut f64),
    width: usize,
    states: Vec<f64>,
    _library: Library,
}

#[expect(unsafe_code, reason = "the peer is in C++")]
impl Pinocchio {
    fn load(library: &str, file: &str) -> Self {
        let file = CString::new(file).unwrap();
        // SAFETY: the library is pinocchio.cpp, which declares these functions so.
        let (width, run, _library) = unsafe {
            let library = Library::new(library).unwrap();
            let load = library.get::<unsafe extern "C" fn(*const c_char) -> c_int>(b"load");
            (load.unwrap()(file.as_ptr()), *library.get(b"run").unwrap(), library)
        };
        let width = usize::try_from(width).expect("no joint is continuous");
        let mut rng = fastrand::Rng::with_seed(1);
        let states = (0..3 * STATES * width).map(|_| rng.f64() * 4.0 - 2.0).collect();
        Self { run, width, states, _library }
    }

    fn contender(&self, name: &str, task: Task, in_world_frame: bool) -> Contender<'_> {
        let each_joint = match task {
            Task::Torques | Task::Accelerations => 1,
            Task::MassMatrix => self.width,
            Task::Jacobians => 12 + 6,
        };
        // SAFETY: it reads three tables of states, and `out` is null or has room for all results.
        let run = move |out| unsafe {
            (self.run)(task as c_int, in_world_frame, STATES, self.states.as_ptr(), out)
        };
        let read = move |(): &()| {
            let mut results = vec![f64::NAN; STATES * self.width * each_joint];
            run(results.as_mut_ptr());
            results
        };
        Contender::new(&format!("Pinocchio, {name}"), (), move |()| run(std::ptr::null_mut()), read)
    }
}

fn dynamics(robot: &Robot, peer: &Pinocchio) {
    let width = peer.width;
    let [q, v, a] = [0, 1, 2].map(|i| &peer.states[i * STATES * width..][..STATES * width]);
    let rows = || q.chunks(width).zip(v.chunks(width)).zip(a.chunks(width));
    let (mut one, mut many) = (robot.solver::<f64>(), robot.batch_solver::<f64>());
    let race = |work: &str,
                each: usize,
                [one, many]: [&mut dyn FnMut(&mut Vec<f64>); 2],
                peers,
                tolerance| {
        let out = || vec![f64::NAN; STATES * each];
        let ours = vec![
            Contender::new(&format!("{work}, one call"), out(), one, Vec::clone),
            Contender::new(&format!("{work}, 1,024 at once"), out(), many, Vec::clone),
        ];
        compare(ours, peers_of(peer, peers), STATES, tolerance);
    };
    race(
        "inverse dynamics",
        width,
        [
            &mut |out| {
                for (((q, v), a), out) in rows().zip(out.chunks_mut(width)) {
                    black_box(&mut one).inverse_dynamics(q, v, a, &[], out).unwrap();
                }
            },
            &mut |out| many.inverse_dynamics(q, v, a, &[], out).unwrap(),
        ],
        Task::Torques,
        1e-11,
    );
    race(
        "forward dynamics",
        width,
        [
            &mut |out| {
                for (((q, v), torques), out) in rows().zip(out.chunks_mut(width)) {
                    black_box(&mut one).forward_dynamics(q, v, torques, &[], out).unwrap();
                }
            },
            &mut |out| many.forward_dynamics(q, v, a, &[], out).unwrap(),
        ],
        Task::Accelerations,
        1e-9,
    );
    race(
        "mass matrix",
        width * width,
        [
            &mut |out| {
                for (q, out) in q.chunks(width).zip(out.chunks_mut(width * width)) {
                    black_box(&mut one).mass_matrix(q, out).unwrap();
                }
            },
            &mut |out| many.mass_matrix(q, out).unwrap(),
        ],
        Task::MassMatrix,
        1e-12,
    );
}

/// Each of Pinocchio's ways to do the task.
fn peers_of(peer: &Pinocchio, task: Task) -> Vec<Contender<'_>> {
    let both = |name: &str| {
        let frames = [("local", false), ("world", true)];
        frames.map(|(frame, is_world)| {
            peer.contender(&format!("{name} in the {frame} frame"), task, is_world)
        })
    };
    match task {
        Task::Torques => vec![peer.contender("`rnea`", task, false)],
        Task::Accelerations => both("`aba`").into(),
        Task::MassMatrix => both("`crba`").into(),
        Task::Jacobians => vec![peer.contender("`computeJointJacobians`", task, true)],
    }
}

/// Ours gives the pose of every link, and Pinocchio only of those that hang on a moving joint.
fn kinematics(robot: &Robot, peer: &Pinocchio) {
    type Tables = (Vec<Motor<f64>>, Vec<Twist<f64>>);
    let (positions, links) = (&peer.states[..STATES * peer.width], robot.links().len());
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
    let (mut one, mut many) = (robot.solver::<f64>(), robot.batch_solver::<f64>());
    let singly = move |(poses, twists): &mut Tables| {
        let outputs = poses.chunks_mut(links).zip(twists.chunks_mut(links));
        for (q, (poses, twists)) in positions.chunks(peer.width).zip(outputs) {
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
    compare(ours, peers_of(peer, Task::Jacobians), STATES, 1e-13);
}

fn main() {
    let arguments = Vec::from_iter(std::env::args().skip(1).filter(|word| word != "--bench"));
    let [library, file] = &arguments[..] else { panic!("run benches/robots.sh") };
    let robot = urdf::read(file).unwrap().robot;
    let mut joints = robot.joints().to_vec();
    joints.iter_mut().for_each(|joint| joint.mimic = None);
    let (robot, peer) =
        (Robot::new(robot.links().to_vec(), joints).unwrap(), Pinocchio::load(library, file));
    assert_eq!(robot.driven_joints().len(), peer.width);

    table(&format!("{} joints, time for each state, {:?}", peer.width, InstructionSet::detect()));
    dynamics(&robot, &peer);
    kinematics(&robot, &peer);
}
