//! An edge's residual with both Jacobians, in `f64` on one thread, against sophus and factrs.
//!
//! ```sh
//! cargo run --release --manifest-path benches/edges/Cargo.toml
//! ```

#[path = "../../examples/pose_graph/residual.rs"]
#[allow(dead_code, reason = "only the edges of space are raced")]
mod residual;

use std::hint::black_box;

use clifford_algebra::batch::InstructionSet;
use clifford_algebra::pga3::{Motor, Twist};
use clifford_benches::{Contender, compare, table};
use factrs::linalg::{Const, Diff, DiffResult, ForwardProp, MatrixX, VectorX};
use factrs::residuals::{BetweenResidual, Residual2};
use factrs::variables::{SE3, SO3};
use sophus_lie::Isometry3F64;
use sophus_lie::prelude::*;

use residual::{in_space_jacobian, in_space_jacobian_batch};

const EDGES: usize = 1024;

type Jacobian = [[f64; 6]; 6];
/// Both poses, and the measurement.
type Edge = [Motor<f64>; 3];

/// The residual, and then the rows of each Jacobian.
fn numbers(
    error: impl Fn(usize) -> f64,
    jacobians: impl Fn(usize, usize, usize) -> f64,
) -> Vec<f64> {
    (0..6).map(error).chain((0..72).map(|i| jacobians(i / 36, i / 6 % 6, i % 6))).collect()
}

fn our_numbers(error: Twist<f64>, jacobians: [&Jacobian; 2]) -> Vec<f64> {
    numbers(|i| <[f64; 6]>::from(error)[i], |pose, row, column| jacobians[pose][row][column])
}

/// A loop of single calls, across which the compiler may not vectorise.
fn singly<X: 'static, Y: 'static>(
    name: &str,
    edges: impl Iterator<Item = X>,
    call: impl Fn(&X) -> Y + 'static,
    read: impl Fn(&Y) -> Vec<f64> + 'static,
) -> Contender<'static> {
    let edges = Vec::from_iter(edges);
    let run = move |out: &mut Vec<Y>| {
        out.clear();
        out.extend(edges.iter().map(|edge| call(black_box(edge))));
    };
    Contender::new(name, Vec::new(), run, move |out| out.iter().flat_map(&read).collect())
}

fn ours(edges: &[Edge]) -> Vec<Contender<'static>> {
    let one = singly(
        "residual and Jacobians, one call",
        edges.iter().copied(),
        |&[from, to, measured]| in_space_jacobian(from, to, measured),
        |(error, by_from, by_to)| our_numbers(*error, [by_from, by_to]),
    );
    let [from, to, measured] = [0, 1, 2].map(|i| Vec::from_iter(edges.iter().map(|edge| edge[i])));
    let zeros = || vec![[[0.0; 6]; 6]; EDGES];
    let many = Contender::new(
        "residual and Jacobians, 1,024 at once",
        (vec![Twist::ZERO; EDGES], zeros(), zeros()),
        move |(errors, by_from, by_to)| {
            in_space_jacobian_batch(black_box(&from), &to, &measured, (errors, by_from, by_to))
                .unwrap();
        },
        |(errors, by_from, by_to)| {
            (0..EDGES).flat_map(|i| our_numbers(errors[i], [&by_from[i], &by_to[i]])).collect()
        },
    );
    vec![one, many]
}

/// The textbook's closed forms, with one logarithm and one Jacobian of the group for both poses.
fn sophus(edges: &[Edge]) -> Contender<'static> {
    let isometry = |motor: Motor<f64>| {
        let ([x, y, z, w], [tx, ty, tz]) = (motor.rotation().into(), motor.translation());
        Isometry3F64::from_params(IsVector::<f64, 7, 1, 0, 0>::from_array([w, x, y, z, tx, ty, tz]))
    };
    singly(
        "sophus, closed forms",
        edges.iter().map(|edge| edge.map(isometry)),
        |[from, to, measured]| {
            let seen = from.inverse() * to;
            let error = (measured.inverse() * seen).log();
            let by_to = Isometry3F64::inv_left_jacobian(-error);
            (error, [-by_to * seen.inverse().adj(), by_to])
        },
        |(error, jacobians)| {
            numbers(|i| error[i], |pose, row, column| jacobians[pose][(row, column)])
        },
    )
}

/// Its own residual, without looking the poses up by their keys. That is the opposite of ours.
fn factrs(edges: &[Edge]) -> Contender<'static> {
    let pose = |motor: Motor<f64>| {
        let [x, y, z, w] = motor.rotation().into();
        SE3::from_rot_trans(SO3::from_xyzw(x, y, z, w), motor.translation().into())
    };
    singly(
        "factrs, dual numbers",
        edges
            .iter()
            .map(|edge| (pose(edge[0]), pose(edge[1]), BetweenResidual::new(pose(edge[2])))),
        |(from, to, between)| {
            ForwardProp::<Const<12>>::jacobian_2(|a, b| between.residual2(a, b), from, to)
        },
        |found: &DiffResult<VectorX, MatrixX>| {
            numbers(|i| -found.value[i], |pose, row, column| -found.diff[(row, 6 * pose + column)])
        },
    )
}

fn main() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut motor =
        |size: f64| Motor::from_twist(Twist::from([(); 6].map(|()| size * (rng.f64() - 0.5))));
    let edges = Vec::from_iter((0..EDGES).map(|_| {
        let (from, to) = (motor(4.0), motor(4.0));
        [from, to, from.inverse() * to * motor(0.5)]
    }));
    table(&format!("An edge of a pose graph, time for each, {:?}", InstructionSet::detect()));
    let peers = vec![sophus(&edges), factrs(&edges), Contender::copy(EDGES * (3 * 8 + 78) * 8)];
    compare(ours(&edges), peers, EDGES, 1e-9);
}
