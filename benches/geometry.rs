//! The code of the examples `robot_arm` and `skinning` on one thread, against nalgebra, k and glam.

#[path = "../examples/robot_arm/chain.rs"]
#[expect(dead_code, reason = "the Jacobian is not timed")]
mod chain;
#[path = "../examples/skinning/limb.rs"]
#[allow(dead_code, reason = "the bones here are random")]
mod limb;
#[path = "../examples/skinning/skin.rs"]
mod skin;

use std::hint::black_box;

use clifford_algebra::pga3::Motor;
use clifford_benches::{race, row, table};
use glam::{Affine3A, Mat4, Quat, Vec3, Vec3A};
use nalgebra::{Isometry3, Quaternion, Unit, UnitQuaternion, Vector3};

use chain::{Chain, Drive, Joint};
use skin::{Influences, Skin};

const POSES: usize = 1024;
const BONES: u16 = 100;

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
    row("one pose", one, "nalgebra `Isometry3`", one_by_nalgebra, Some(1.0));
    row("one pose", one, "k", one_by_k, None);
    row("1,024 poses", times[1], "nalgebra `Isometry3`", times[2], Some(4.0));
    row("1,024 poses", times[1], "k", times[3], None);
}

/// A vertex's bones and weights as glTF stores them.
type Weighted = ([u16; 4], [f32; 4]);

#[inline(always)]
fn each_vertex<Bone>(
    (weighted, rest): (&[Weighted], &[[f32; 3]]),
    bones: &[Bone],
    out: &mut [[f32; 3]],
    blend: impl Fn([&Bone; 4], [f32; 4], Vec3A) -> Vec3A,
) {
    let vertices = black_box(weighted).iter().zip(black_box(rest));
    for ((&([a, b, c, d], weights), &point), out) in vertices.zip(black_box(out)) {
        let bone = |index: u16| &bones[usize::from(index)];
        *out = blend([bone(a), bone(b), bone(c), bone(d)], weights, point.into()).into();
    }
}

fn skinning(work: &str, rest: &[[f32; 3]], influences: &[Influences], rng: &mut fastrand::Rng) {
    let mut vector = || Vec3::from([(); 3].map(|()| rng.f32() * 2.0 - 1.0));
    // Small turns, so that the two methods nearly agree and can be compared.
    let motions: Vec<_> =
        (0..BONES).map(|_| (Quat::from_scaled_axis(vector() / 100.0), vector())).collect();

    let skin = Skin::new(influences).unwrap();
    let motor =
        |&(q, t): &(Quat, Vec3)| Motor::from_rotation_translation(q.to_array().into(), t.into());
    let motors: Vec<Motor<f32>> = motions.iter().map(motor).collect();
    let weighted: Vec<Weighted> =
        influences.iter().map(|v| (v.map(|p| p.0), v.map(|p| p.1))).collect();
    let affines: Vec<_> =
        motions.iter().map(|&(q, t)| Affine3A::from_rotation_translation(q, t)).collect();
    let matrices: Vec<Mat4> = affines.iter().map(|&affine| affine.into()).collect();

    let mesh = (&weighted[..], rest);
    let [mut ours, mut by_matrix, mut by_images] = [(); 3].map(|()| rest.to_vec());
    let [time, matrix, images] = race([
        &mut || skin.deform(black_box(&motors), black_box(rest), black_box(&mut ours)).unwrap(),
        &mut || {
            each_vertex(mesh, &matrices, &mut by_matrix, |[a, b, c, d], w, point| {
                (*a * w[0] + *b * w[1] + *c * w[2] + *d * w[3]).transform_point3a(point)
            });
        },
        &mut || {
            each_vertex(mesh, &affines, &mut by_images, |bones, w, point| {
                let part = |i: usize| bones[i].transform_point3a(point) * w[i];
                part(0) + part(1) + part(2) + part(3)
            });
        },
    ]);
    for theirs in [by_matrix, by_images] {
        assert!(
            ours.as_flattened()
                .iter()
                .zip(theirs.as_flattened())
                .all(|(a, b)| (a - b).abs() < 0.05)
        );
    }

    row(work, time, "glam, a blended `Mat4`", matrix, Some(2.0));
    row(work, time, "glam, blended images by `Affine3A`", images, Some(2.0));
}

fn main() {
    let mut rng = fastrand::Rng::with_seed(1);
    kinematics(&mut rng);

    let rest = limb::vertices();
    let in_order: Vec<Influences> = rest.iter().copied().map(limb::influences).collect();
    let scatter = |vertex: &Influences| vertex.map(|(_, weight)| (rng.u16(..BONES), weight));
    let scattered: Vec<Influences> = in_order.iter().map(scatter).collect();
    table("Skinning 35,947 vertices with four weights each, f32");
    skinning("the limb: neighbours share bones", &rest, &in_order, &mut rng);
    skinning("any four of 100 bones", &rest, &scattered, &mut rng);
}
