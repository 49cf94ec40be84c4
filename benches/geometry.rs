//! The code of the example `robot_arm` on one thread, against nalgebra and k.

#[path = "../examples/robot_arm/chain.rs"]
#[expect(dead_code, reason = "the Jacobian is not timed")]
mod chain;

use std::hint::black_box;

use clifford_algebra::pga3::Motor;
use clifford_benches::{race, row, table};
use nalgebra::{Isometry3, Quaternion, Unit, UnitQuaternion, Vector3};

use chain::{Chain, Drive, Joint};

const POSES: usize = 1024;

/// The same chain in nalgebra: each joint's origin and axis, and the fixed end.
struct Isometries {
    joints: Vec<(Isometry3<f64>, Unit<Vector3<f64>>)>,
    end: Isometry3<f64>,
}

impl Isometries {
    #[inline]
    fn pose(&self, angles: &[f64]) -> Isometry3<f64> {
        let mut pose = Isometry3::identity();
        for ((origin, axis), &angle) in self.joints.iter().zip(angles) {
            pose = pose * origin * UnitQuaternion::from_axis_angle(axis, angle);
        }
        pose * self.end
    }
}

/// The Panda's seven joints and its flange, for each library.
fn panda() -> (Chain, Isometries, k::SerialChain<f64>) {
    let file = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/robot_arm/panda.urdf");
    let robot = k::Chain::<f64>::from_urdf_file(file).unwrap();
    let arm = k::SerialChain::from_end(robot.find("panda_joint8").unwrap());
    let mut ours = Chain { joints: Vec::new(), home: Motor::default() };
    let mut theirs = Isometries { joints: Vec::new(), end: Isometry3::identity() };
    for node in arm.iter() {
        let origin = node.origin();
        let (xyzw, shift): ([f64; 4], [f64; 3]) =
            (origin.rotation.coords.into(), origin.translation.vector.into());
        ours.home *= Motor::from_rotation_translation(xyzw.into(), shift);
        theirs.end *=
            Isometry3::from_parts(shift.into(), Unit::new_normalize(Quaternion::from(xyzw)));
        if let k::JointType::Rotational { axis } = node.joint().joint_type {
            let (axis, drive) = (axis.into_inner().into(), Drive::direct(ours.joints.len()));
            ours.joints.push(Joint::new(ours.home, axis, false, drive));
            theirs.joints.push((std::mem::take(&mut theirs.end), Unit::new_normalize(axis.into())));
        }
    }
    (ours, theirs, arm)
}

fn kinematics(rng: &mut fastrand::Rng) {
    let (chain, isometries, arm) = panda();
    let angles: Vec<[f64; 7]> =
        (0..POSES).map(|_| [(); 7].map(|()| rng.f64() * 5.8 - 2.9)).collect();
    let rows = || black_box(&angles).iter().map(|row| &row[..]);
    let (mut singly, mut batch) = (vec![Motor::default(); POSES], vec![Motor::default(); POSES]);
    let (mut theirs, mut by_k) =
        (vec![Isometry3::identity(); POSES], vec![k::Isometry3::identity(); POSES]);
    let times = race([
        &mut || rows().zip(&mut singly).for_each(|(row, out)| *out = black_box(&chain).pose(row)),
        &mut || black_box(&chain).poses(rows(), &mut batch).unwrap(),
        &mut || {
            rows().zip(&mut theirs).for_each(|(row, out)| *out = black_box(&isometries).pose(row))
        },
        &mut || {
            for (row, out) in rows().zip(&mut by_k) {
                arm.set_joint_positions_unchecked(row);
                *out = arm.end_transform();
            }
        },
    ]);
    for i in 0..POSES {
        let expected = theirs[i].to_matrix().transpose();
        let by_k = by_k[i].to_matrix().transpose();
        let [singly, batch] = [singly[i], batch[i]].map(|pose| pose.to_matrix().concat());
        for found in [&singly, &batch, by_k.as_slice()] {
            assert!(found.iter().zip(&expected).all(|(a, b)| (a - b).abs() < 1e-13));
        }
    }

    table("Panda forward kinematics, f64");
    let [one, _, one_by_nalgebra, one_by_k] = times.map(|time| time / POSES as f64);
    row("one pose", one, "nalgebra `Isometry3`", one_by_nalgebra);
    row("one pose", one, "k", one_by_k);
    row("1,024 poses", times[1], "nalgebra `Isometry3`", times[2]);
    row("1,024 poses", times[1], "k", times[3]);
}

fn main() {
    kinematics(&mut fastrand::Rng::with_seed(1));
}
