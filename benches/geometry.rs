//! The pose of a Panda's flange in `f64` on one thread, against nalgebra and k.

use std::hint::black_box;

use clifford_algebra::pga3::Motor;
use clifford_algebra::robot::urdf;
use clifford_benches::{Contender, compare, table};
use nalgebra::{Isometry3, SimdRealField, SimdValue, Unit, UnitQuaternion, Vector3};
use simba::simd::WideF64x4;

const FILE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/robot_arm/panda.urdf");
const POSES: usize = 1024;

/// The arm in nalgebra: each joint's origin and axis, and the fixed end.
struct Isometries<T> {
    joints: Vec<(Isometry3<T>, Unit<Vector3<T>>)>,
    end: Isometry3<T>,
}

impl<T: SimdRealField<Element = f64> + Copy> Isometries<T> {
    fn new(arm: &k::SerialChain<f64>) -> Self {
        let mut chain = Self { joints: Vec::new(), end: Isometry3::identity() };
        for node in arm.iter() {
            let origin = node.origin();
            let xyzw = <[f64; 4]>::from(origin.rotation.coords).map(T::splat);
            let shift = <[f64; 3]>::from(origin.translation.vector).map(T::splat);
            chain.end *= Isometry3::from_parts(shift.into(), Unit::new_unchecked(xyzw.into()));
            if let k::JointType::Rotational { axis } = node.joint().joint_type {
                let axis = <[f64; 3]>::from(axis.into_inner()).map(T::splat);
                let origin = std::mem::replace(&mut chain.end, Isometry3::identity());
                chain.joints.push((origin, Unit::new_unchecked(axis.into())));
            }
        }
        chain
    }

    #[inline]
    fn pose(&self, angle: impl Fn(usize) -> T) -> Isometry3<T> {
        let mut pose = Isometry3::identity();
        for (joint, (origin, axis)) in self.joints.iter().enumerate() {
            pose = pose * origin * UnitQuaternion::from_axis_angle(axis, angle(joint));
        }
        pose * self.end
    }
}

fn rows_of(pose: Isometry3<f64>) -> Vec<f64> {
    pose.to_matrix().transpose().as_slice()[..12].to_vec()
}

/// Those that compute one pose after another.
fn plain_peers<'a>(arm: &'a k::SerialChain<f64>, angles: &'a [[f64; 7]]) -> Vec<Contender<'a>> {
    let chain = Isometries::<f64>::new(arm);
    let nalgebra = move |out: &mut Vec<Isometry3<f64>>| {
        for (row, out) in angles.iter().zip(out) {
            *out = black_box(&chain).pose(|joint| row[joint]);
        }
    };
    let by_k = move |out: &mut Vec<k::Isometry3<f64>>| {
        for (row, out) in angles.iter().zip(out) {
            arm.set_joint_positions_unchecked(row);
            *out = arm.end_transform();
        }
    };
    vec![
        Contender::new(
            "nalgebra `Isometry3`",
            vec![Isometry3::identity(); POSES],
            nalgebra,
            |out| out.iter().copied().flat_map(rows_of).collect(),
        ),
        Contender::new("k", vec![k::Isometry3::identity(); POSES], by_k, |out| {
            out.iter()
                .flat_map(|pose| pose.to_matrix().transpose().as_slice()[..12].to_vec())
                .collect()
        }),
    ]
}

/// It gets its angles in lanes, and leaves its poses there.
fn nalgebra_in_lanes(arm: &k::SerialChain<f64>, angles: &[[f64; 7]]) -> Contender<'static> {
    let chain = Isometries::<WideF64x4>::new(arm);
    let in_lanes =
        |rows: &[[f64; 7]; 4]| std::array::from_fn(|joint| rows.map(|row| row[joint]).into());
    let angles: Vec<[WideF64x4; 7]> = angles.as_chunks().0.iter().map(in_lanes).collect();
    let run = move |out: &mut Vec<Isometry3<WideF64x4>>| {
        for (row, out) in angles.iter().zip(out) {
            *out = black_box(&chain).pose(|joint| row[joint]);
        }
    };
    Contender::new(
        "nalgebra `Isometry3`, 4 lanes",
        vec![Isometry3::identity(); POSES / 4],
        run,
        |out| (0..POSES).flat_map(|i| rows_of(out[i / 4].extract(i % 4))).collect(),
    )
}

fn main() {
    let mut rng = fastrand::Rng::with_seed(1);
    let angles = Vec::from_iter((0..POSES).map(|_| [(); 7].map(|()| rng.f64() * 5.8 - 2.9)));
    let tree = k::Chain::<f64>::from_urdf_file(FILE).unwrap();
    let arm = k::SerialChain::from_end(tree.find("panda_joint8").unwrap());
    let robot = urdf::read(FILE).unwrap().robot;
    let flange = robot.link_index("panda_link8").unwrap();
    let (mut one, mut many) = (robot.solver(), robot.batch_solver());
    let out = || vec![Motor::IDENTITY; POSES];
    let read =
        |out: &Vec<Motor<f64>>| out.iter().flat_map(|pose| pose.to_matrix().concat()).collect();

    table("Panda forward kinematics, f64");
    let singly = |out: &mut Vec<Motor<f64>>| {
        for (row, out) in angles.iter().zip(out) {
            *out = black_box(&mut one).pose(flange, row).unwrap();
        }
    };
    compare(
        vec![Contender::new("one pose", out(), singly, read)],
        plain_peers(&arm, &angles),
        POSES,
        1e-13,
    );

    let at_once =
        |out: &mut Vec<Motor<f64>>| many.pose(flange, angles.as_flattened(), out).unwrap();
    let mut peers = plain_peers(&arm, &angles);
    peers.insert(0, nalgebra_in_lanes(&arm, &angles));
    compare(vec![Contender::new("1,024 poses", out(), at_once, read)], peers, 1, 1e-13);
}
