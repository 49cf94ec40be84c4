//! Real robots, against what Pinocchio 4.1.0 computes for them.

use std::path::{Path, PathBuf};

use clifford_algebra::robot::{Error, Robot, urdf};
use serde_json::Value;

use crate::common::*;

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/data/robots")
}

/// Each robot with each of its cases of this kind.
fn cases(kind: &str) -> Vec<(Robot, Value)> {
    let (folder, mut all) = (folder(), Vec::new());
    for name in ["panda", "ur5_robot", "baxter"] {
        let file = urdf::read(folder.join(format!("{name}.urdf"))).unwrap();
        assert_eq!(file.warnings, [""; 0]);
        let text = std::fs::read(folder.join(format!("{name}.{kind}.json"))).unwrap();
        let cases: Vec<Value> = serde_json::from_slice(&text).unwrap();
        assert!(!cases.is_empty());
        all.extend(cases.into_iter().map(|case| (file.robot.clone(), case)));
    }
    all
}

fn by_joint(robot: &Robot, values: &Value) -> Vec<f64> {
    assert_eq!(values.as_object().unwrap().len(), robot.driven_joints().len());
    robot.driven_joints().iter().map(|joint| values[&joint.name].as_f64().unwrap()).collect()
}

#[test]
#[ignore = "needs ../shared"]
fn every_pose_agrees() {
    for (robot, case) in cases("poses") {
        assert_eq!(case["links"].as_object().unwrap().len(), robot.links().len());
        let poses = all_poses(&robot, &by_joint(&robot, &case["joints"]));
        for (link, pose) in robot.links().iter().zip(poses) {
            let rows: [[f64; 4]; 3] =
                serde_json::from_value(case["links"][&link.name].clone()).unwrap();
            assert_close(pose.to_matrix().as_flattened(), rows.as_flattened(), 1e-13);
        }
    }
}

#[test]
#[ignore = "needs ../shared"]
fn torques_mass_matrices_and_accelerations_agree() {
    for (robot, case) in cases("dynamics") {
        let [q, v, a, torques] = ["joints", "velocities", "accelerations", "torques"]
            .map(|key| by_joint(&robot, &case[key]));
        let (mut solver, mut found) = (robot.solver(), q.clone());
        solver.inverse_dynamics(&q, &v, &a, &[], &mut found).unwrap();
        assert_close(&found, &torques, 1e-12);
        solver.forward_dynamics(&q, &v, &torques, &[], &mut found).unwrap();
        assert_close(&found, &a, 1e-10);

        let rows = robot.driven_joints().iter().map(|joint| &case["mass_matrix"][&joint.name]);
        let matrix = Vec::from_iter(rows.flat_map(|row| by_joint(&robot, row)));
        let mut found = vec![0.0; matrix.len()];
        solver.mass_matrix(&q, &mut found).unwrap();
        assert_close(&found, &matrix, 1e-12);
    }
}

fn numbers(value: &Value) -> Vec<f64> {
    match value.as_array() {
        Some(items) => items.iter().flat_map(numbers).collect(),
        None => vec![value.as_f64().unwrap()],
    }
}

#[test]
#[ignore = "needs ../shared"]
fn legged_robots_agree() -> Result<(), Error> {
    for name in ["solo12", "talos_reduced"] {
        let robot = urdf::read(folder().join(format!("{name}.urdf")))?.robot.with_floating_base();
        let text = std::fs::read(folder().join(format!("{name}.floating.json"))).unwrap();
        let (file, mut solver) = (serde_json::from_slice::<Value>(&text).unwrap(), robot.solver());
        // Where we have each of the file's numbers.
        let names = file["joints"].as_array().unwrap().iter().map(|name| name.as_str().unwrap());
        let places =
            Vec::from_iter((0..6).chain(names.map(|name| robot.velocity_index(name).unwrap())));
        let width = places.len();
        let ours = |theirs: &Value| {
            let mut all = numbers(theirs);
            for (i, number) in all.clone().into_iter().enumerate() {
                match all.len() - width {
                    0 => all[places[i]] = number,
                    1 if i < 7 => {}
                    1 => all[places[i - 1] + 1] = number,
                    _ => all[places[i / width] * width + places[i % width]] = number,
                }
            }
            all
        };
        assert_eq!(file["states"].as_array().unwrap().len(), 2);
        for case in file["states"].as_array().unwrap() {
            let [q, v, a, torques] =
                ["positions", "velocities", "accelerations", "torques"].map(|key| ours(&case[key]));
            let mut found = v.clone();
            solver.inverse_dynamics(&q, &v, &a, &[], &mut found)?;
            assert_close(&found, &torques, 1e-11);
            solver.forward_dynamics(&q, &v, &torques, &[], &mut found)?;
            assert_close(&found, &a, 1e-10);

            let (center, momentum) =
                (solver.center_of_mass(&q)?, solver.centroidal_momentum(&q, &v)?);
            let expected = ["center_of_mass", "linear_momentum", "angular_momentum"]
                .map(|key| numbers(&case[key]));
            assert_close(
                &[center.into(), momentum.force, momentum.torque].concat(),
                &expected.concat(),
                1e-11,
            );

            let mut matrices = [(); 3].map(|()| vec![0.0; width * width]);
            let [x, y, z] = &mut matrices;
            solver.forward_dynamics_derivatives(&q, &v, &torques, &[], x, y, z)?;
            for (found, by) in matrices.iter().zip(["positions", "velocities", "torques"]) {
                assert_close(found, &ours(&case[format!("accelerations_by_{by}")]), 1e-9);
            }
        }
    }
    Ok(())
}
