//! Plain loops of single calls, which the compiler may vectorise.

use std::hint::black_box;

use clifford_algebra::pga3::{Motor, MotorMatrix};
use clifford_benches::{Contender, compare_briefly, is_wanted, table};
use fastrand::Rng;
use glam::{Affine3A, Mat4};

use crate::values::{Argument, Outcome, Pose};

const NODES: usize = 1024;

/// Each node's `World` pose from its parent's and its own `Local` one, and that as a `Mat4`.
fn walk<Local: Argument + Copy + 'static, World: Copy + Default + Into<Mat4> + 'static>(
    name: &str,
    child: impl Fn(World, Local) -> World + 'static,
) -> Contender<'static> {
    let mut rng = Rng::with_seed(1);
    let nodes: Vec<(usize, Local)> =
        (0..NODES).map(|i| (rng.usize(..=i), Local::draw(&mut rng))).collect();
    // The first pose is that of the root, which is the identity.
    let mut world = Vec::from([World::default(); NODES + 1]);
    let run = move |out: &mut Vec<Mat4>| {
        let world = &mut world[..=NODES];
        for (i, (&(parent, local), out)) in black_box(&nodes).iter().zip(out).enumerate() {
            let pose = child(world[parent], local);
            (world[i + 1], *out) = (pose, pose.into());
        }
    };
    Contender::new(name, vec![Mat4::ZERO; NODES], run, |out| {
        out.iter().flat_map(Mat4::numbers).map(f64::from).collect()
    })
}

pub fn hierarchy() {
    if !is_wanted("a hierarchy") {
        return;
    }
    table("A hierarchy of 1,024 poses to `Mat4`s, for each node");
    compare_briefly(
        walk("from `MotorMatrix`es", |parent: MotorMatrix<f32>, local| parent * local),
        vec![walk("glam `Affine3A`", |parent: Affine3A, local: Affine3A| parent * local)],
        NODES,
        1e-4,
    );
    compare_briefly(
        walk("from `Motor`s", |parent: Motor<f32>, local: Motor<f32>| parent * local),
        vec![
            walk("glam, from `Quat` and `Vec3`", |parent: Affine3A, local: Pose| {
                parent * Affine3A::from_rotation_translation(local.0, local.1)
            }),
            walk("glam, all in `Quat` and `Vec3`", |parent: Pose, local: Pose| {
                Pose(parent.0 * local.0, parent.0 * local.1 + parent.1)
            }),
        ],
        NODES,
        1e-4,
    );
}

/// Both sides turn their pose into a matrix in each call.
pub fn few_points() {
    if !is_wanted("`transform_points`") {
        return;
    }
    table("`transform_points` on a few points, for each call");
    let draw = || Rng::with_seed(1);
    let (motor, pose) = (Motor::<f32>::draw(&mut draw()), Pose::draw(&mut draw()));
    for len in [1, 2, 4, 8, 16, 32] {
        let points = Vec::from_iter((0..len).map(|i| [i as f32, 1.0, -2.0]));
        let read = |out: &Vec<[f32; 3]>| out.iter().flatten().copied().map(f64::from).collect();
        let ours = |out: &mut Vec<[f32; 3]>| {
            black_box(&motor).transform_points(black_box(&points), out).unwrap();
        };
        let glam = |out: &mut Vec<[f32; 3]>| {
            let pose = black_box(&pose);
            let matrix = Affine3A::from_rotation_translation(pose.0, pose.1);
            for (&point, out) in black_box(&points).iter().zip(out) {
                *out = matrix.transform_point3(point.into()).into();
            }
        };
        let peer = Contender::new("glam `Affine3A`", points.clone(), glam, read);
        let name = format!("a slice of {len}");
        compare_briefly(Contender::new(&name, points.clone(), ours, read), vec![peer], 1, 1e-4);
    }
}
