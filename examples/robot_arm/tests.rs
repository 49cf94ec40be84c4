use serde_json::Value;

use super::*;

fn command(arguments: &[&str]) -> Result<Value, String> {
    let report = run(arguments.iter().chain(&["--json"]).map(OsString::from));
    Ok(serde_json::from_str(&report.map_err(|error| error.to_string())?).unwrap())
}

#[track_caller]
fn assert_close(found: &[f64], expected: &[f64], tolerance: f64) {
    assert_eq!(found.len(), expected.len());
    let is_close = found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= tolerance);
    assert!(is_close, "{found:?} is not {expected:?}");
}

fn numbers(value: &Value) -> Vec<f64> {
    match value.as_array() {
        Some(items) => items.iter().flat_map(numbers).collect(),
        None => vec![value.as_f64().unwrap()],
    }
}

#[test]
fn the_flange_is_where_pinocchio_puts_it() {
    let joints = "panda_joint1=-2.118713,panda_joint2=1.224912,panda_joint3=1.528468,\
        panda_joint4=-2.306083,panda_joint5=-0.026452,panda_joint6=1.677081,panda_joint7=0.878421";
    let expected = [
        [0.461390615023444, -0.880767738357557, -0.106615624731098, 0.372841729840559],
        [-0.197781933457078, -0.219259090752893, 0.955409733004743, -0.215204756292268],
        [-0.864870514681977, -0.419730439914392, -0.275364032950934, 0.307104280276226],
    ];
    let poses = command(&["--joints", joints]).unwrap();
    for (i, row) in expected.iter().enumerate() {
        assert_close(&numbers(&poses["panda_link8"][i]), row, 1e-12);
    }
}

#[test]
fn each_task_answers() {
    let found = command(&["--reach", "panda_link8=0.4,0.1,0.5,3.141592653589793,0,0"]).unwrap();
    let joints: String =
        found.as_object().unwrap().iter().map(|(n, q)| format!("{n}={q},")).collect();
    let pose = numbers(&command(&["--joints", &joints]).unwrap()["panda_link8"]);
    assert_close(&pose, &[1.0, 0.0, 0.0, 0.4, 0.0, -1.0, 0.0, 0.1, 0.0, 0.0, -1.0, 0.5], 1e-8);

    let column = numbers(&command(&["--jacobian=panda_link8"]).unwrap()["panda_joint1"]);
    assert_close(&column, &[0.0, 0.088, 0.0, 0.0, 0.0, 1.0], 1e-15);

    let corner = numbers(&command(&["--workspace", "panda_link1"]).unwrap()["most"]);
    assert_close(&corner, &[0.0, 0.0, 0.333], 1e-15);
}

#[test]
fn bad_arguments_are_named() {
    for (arguments, message) in [
        (&["--joints", "elbow=1"][..], "there is no joint \"elbow\""),
        (&["--joints", "panda_joint8=1"], "\"panda_joint8\" is fixed"),
        (&["--joints", "panda_joint1=nan"], "\"panda_joint1\": \"nan\" is not a finite"),
        (&["--joints", "panda_joint1=0,5"], "\"5\" is not NAME=POSITION"),
        (&["--joints", "a=1, a=2"], "\"a\" is given twice"),
        (&["--joints"], "a value is required for '--joints"),
        (&["--jacobian", "hand"], "there is no link \"hand\""),
        (&["--reach", "panda_link8=1,2,3"], "has 3 numbers, and needs 6"),
        (&["--reach", "panda_link8=2,0,0,0,0,0"], "found no way"),
        (&["--reach", "panda_link8=1e308,1e308,0,0,0,0"], "found no way"),
        (&["--velocities", "panda_joint1=1"], "--velocities and --accelerations need --dynamics"),
        (
            &["--dynamics", "--accelerations", "a=1,a=2"],
            "--accelerations: joint \"a\" is given twice",
        ),
        (&["--dynamics", "--velocities", "panda_joint1=1e300"], "overflows"),
        (&["--jsn"], "unexpected argument '--jsn'"),
        (&["--dynamics", "--workspace", "panda_link1"], "cannot be used with"),
        (&["missing.urdf"], "missing.urdf: "),
    ] {
        let error = command(arguments).unwrap_err();
        assert!(error.contains(message), "{error}");
    }
}

#[test]
fn dual_numbers_confirm_the_jacobian() {
    let arguments = ["--jacobian", "panda_link8", "--joints", "panda_joint2=1,panda_joint4=-2"];
    let report = run(arguments.into_iter().map(OsString::from)).unwrap();
    let difference = report.lines().next().unwrap().rsplit(' ').next().unwrap();
    assert!(difference.parse::<f64>().unwrap() < 1e-14, "{report}");
}

#[test]
fn dynamics_is_printed_by_joint() {
    let state = ["--velocities", "panda_joint2=1", "--accelerations", "panda_joint7=2"];
    let found = command(&[&state[..], &["--dynamics"]].concat()).unwrap();
    let still = command(&[&state[..2], &["--dynamics"]].concat()).unwrap();
    let number = |value: &Value| value.as_f64().unwrap();
    // The last link's `izz`, and its mass at its distance from the axis.
    let inertia = 0.004815 + 0.735522 * (0.010517_f64.powi(2) + 0.004252_f64.powi(2));
    let gain =
        number(&found["torques"]["panda_joint7"]) - number(&still["torques"]["panda_joint7"]);
    let entry = number(&found["mass_matrix"]["panda_joint7"]["panda_joint7"]);
    assert_close(&[entry, gain], &[inertia, 2.0 * inertia], 1e-15);
}

#[test]
fn names_stay_text_and_a_robot_with_no_mass_has_no_dynamics() {
    let robot = urdf::parse("<robot><link name='\"é\" &amp;'/></robot>").unwrap().robot;
    let found: Value =
        serde_json::from_str(&poses(&robot, &[]).unwrap().print(true).unwrap()).unwrap();
    assert_eq!(found["\"é\" &"][0][0], 1.0);
    let error = dynamics(&robot, &[vec![], vec![], vec![]], true).unwrap_err();
    assert!(error.to_string().contains("no link has a mass"));
}
