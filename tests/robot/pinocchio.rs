//! Three real robots, against what Pinocchio 4.1.0 computes for them.

use std::path::Path;

use clifford_algebra::robot::{Robot, urdf};
use serde_json::Value;

use crate::common::*;

/// Each robot with each of its cases of this kind.
fn cases(kind: &str) -> Vec<(Robot, Value)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/data/robots");
    let mut all = Vec::new();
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
