//! The Panda of `robot!` against Pinocchio and against `BatchSolver`, up to AVX2. `robots.sh` runs it.

#[expect(dead_code, reason = "the other race has more tasks")]
mod peer;

use std::hint::black_box;

use clifford_algebra::batch::InstructionSet::Avx2;
use clifford_algebra::batch::{Limited, Splat};
use clifford_algebra::pga3::{self, Direction, Motor, Point, Twist};
use clifford_algebra::robot::{Robot, urdf};
use clifford_benches::{Contender, compare, table};

use peer::{Peer, STATES, Task};

clifford_urdf::robot!(panda, "../examples/robot_arm/panda.urdf", only = [poses, inverse_dynamics]);

const FILE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/robot_arm/panda.urdf");

/// How far the flange is from a point, and from facing along an axis.
#[clifford_algebra::fuse(pga3, with = [panda])]
#[jacobian(q)]
fn cost(q: [f32; 7], goal: Point<f32>, axis: Direction<f32>) -> f32 {
    let flange = panda::poses(q)[panda::links::PANDA_LINK8];
    (flange.transform(Point::ORIGIN) - goal).length_squared()
        - flange.transform(Direction::Z).dot(axis)
}

fn narrow(states: &[[f64; 7]]) -> Vec<[f32; 7]> {
    states.iter().map(|state| state.map(|x| x as f32)).collect()
}

fn wide<T: Copy + Into<f64>>(numbers: &[T]) -> Vec<f64> {
    numbers.iter().map(|&x| x.into()).collect()
}

fn torques(peer: &Peer) {
    let [q, v, a] = peer.states.each_ref().map(|all| all.as_chunks::<7>().0);
    let singly = |out: &mut Vec<[f64; 7]>| {
        for (i, out) in out.iter_mut().enumerate() {
            *out = panda::inverse_dynamics(black_box(q[i]), v[i], a[i]);
        }
    };
    let at_once = |out: &mut Vec<[f64; 7]>| {
        panda::inverse_dynamics_batch(q, v, a, Limited(out, Avx2)).unwrap()
    };
    let [q, v, a] = [q, v, a].map(narrow);
    let in_f32 = |out: &mut Vec<[f32; 7]>| {
        panda::inverse_dynamics_batch(&q, &v, &a, Limited(out, Avx2)).unwrap()
    };
    let (out, read) = (vec![[0.0; 7]; STATES], |out: &Vec<[f64; 7]>| wide(out.as_flattened()));
    let ours = vec![
        Contender::new("inverse dynamics, one call", out.clone(), singly, read),
        Contender::new("1,024 at once", out.clone(), at_once, read),
        Contender::new("1,024 at once in `f32`", narrow(&out), in_f32, |out| {
            wide(out.as_flattened())
        }),
    ];
    compare(ours, peer.contenders(Task::Torques), STATES, 1e-4);
}

fn gradients(robot: &Robot, peer: &Peer) {
    type Results = (Vec<f32>, Vec<[[f32; 7]; 1]>);
    let (q, goal, axis) =
        (narrow(peer.states[0].as_chunks().0), Point::new(0.4, 0.1, 0.5), Direction::X);
    let fused = |(costs, slopes): &mut Results| {
        cost_jacobian_batch(&q, Splat(goal), Splat(axis), Limited((costs, slopes), Avx2)).unwrap();
    };
    let mut solver = robot.batch_solver::<f32>().limited(Avx2);
    let (mut poses, mut columns) = (vec![Motor::IDENTITY; STATES], vec![Twist::ZERO; 7 * STATES]);
    let by_solver = |(costs, slopes): &mut Results| {
        solver
            .jacobian(panda::links::PANDA_LINK8, q.as_flattened(), &mut poses, &mut columns)
            .unwrap();
        let (inputs, outputs) =
            (poses.iter().zip(columns.as_chunks::<7>().0), costs.iter_mut().zip(slopes));
        for ((pose, columns), (cost, [slopes])) in inputs.zip(outputs) {
            let (place, facing) = (Point::from(pose.translation()), pose.transform(Direction::Z));
            *cost = (place - goal).length_squared() - facing.dot(axis);
            // The cost as a force and a torque about the origin.
            let force = (place - goal) * 2.0;
            let torque = (place - Point::ORIGIN).cross(force) - facing.cross(axis);
            *slopes = columns.map(|x| torque.dot(x.angular.into()) + force.dot(x.linear.into()));
        }
    };
    let out = (vec![0.0; STATES], vec![[[0.0; 7]]; STATES]);
    let read = |(costs, slopes): &Results| {
        [wide(costs), wide(slopes.as_flattened().as_flattened())].concat()
    };
    let ours = Contender::new(
        "a cost on the flange with its gradient, in `f32`",
        out.clone(),
        fused,
        read,
    );
    compare(
        vec![ours],
        vec![Contender::new("`BatchSolver::jacobian`", out, by_solver, read)],
        STATES,
        1e-4,
    );
}

fn main() {
    let folder =
        std::env::args().nth(1).filter(|word| word != "--bench").expect("run benches/robots.sh");
    let robot = urdf::read(FILE).unwrap().robot;
    let peer = Peer::load(&folder, FILE, &robot);
    table("The compiled Panda, time for each state");
    torques(&peer);
    gradients(&robot, &peer);
}
