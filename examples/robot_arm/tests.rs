use std::path::Path;

use glam::{DAffine3, DMat3, DVec3};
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

/// The joint `name` from `parent` to a new link, which is named like the joint in upper case.
fn joint(name: &str, kind: &str, parent: &str, body: &str) -> String {
    let child = name.to_uppercase();
    format!(
        "<link name='{child}'/><joint name='{name}' type='{kind}'>\
         <parent link='{parent}'/><child link='{child}'/>{body}</joint>\n"
    )
}

fn parse(parts: &[String]) -> Result<Robot, String> {
    Robot::parse("r.urdf", &format!("<robot><link name='base'/>\n{}</robot>", parts.concat()))
}

#[track_caller]
fn assert_pose(robot: &Robot, joints: &[(&str, f64)], link: &str, expected: DAffine3) {
    let mut positions = vec![0.0; robot.inputs.len()];
    joints.iter().for_each(|&(name, q)| positions[robot.input(name).unwrap()] = q);
    let place = robot.links.iter().position(|known| known.name == link).unwrap();
    let rows = &glam::DMat4::from(expected).transpose().to_cols_array()[..12];
    for pose in [robot.poses(&positions)[place], robot.chain(link).unwrap().pose(&positions)] {
        assert_close(pose.to_matrix().as_flattened(), rows, 1e-14);
    }
}

fn shift(x: f64, y: f64, z: f64) -> DAffine3 {
    DAffine3::from_translation(DVec3::new(x, y, z))
}

/// A branched robot with every kind of joint, where `d` follows `c`, which follows `a`.
fn gadget_parts() -> [String; 6] {
    [
        joint("a", "continuous", "base", "<origin xyz='1 2 3'/><axis xyz='0 0 2'/>"),
        joint("b", "prismatic", "A", "<axis xyz='0 3 4'/><limit lower='0' upper='1'/>"),
        joint("c", "revolute", "B", "<mimic joint='a' multiplier='2' offset='0.1'/>"),
        joint("d", "prismatic", "C", "<mimic joint='c' multiplier='-3' offset='0.5'/>"),
        joint("e", "fixed", "D", "<origin xyz='0 1 0' rpy='0.1 0.2 0.3'/><axis xyz='0 0 0'/>"),
        joint("f", "revolute", "A", "<origin quat_xyzw='0 3 0 4'/>"),
    ]
}

/// Chains, each with seeded positions within the limits.
fn samples(count: usize) -> [(Robot, chain::Chain, Vec<Vec<f64>>); 2] {
    let mut rng = fastrand::Rng::with_seed(1);
    [(Robot::parse("", PANDA), "panda_link8"), (parse(&gadget_parts()), "E")].map(
        |(robot, link)| {
            let robot = robot.unwrap();
            let mut row =
                |_| robot.inputs.iter().map(|i| inverse::random_position(i, &mut rng)).collect();
            let (rows, chain) = ((0..count).map(&mut row).collect(), robot.chain(link).unwrap());
            (robot, chain, rows)
        },
    )
}

#[test]
fn joints_of_every_kind_in_any_order_give_the_product_of_their_matrices() {
    let mut parts = gadget_parts();
    for _ in 0..2 {
        let (robot, joints) = (parse(&parts).unwrap(), [("a", 0.4), ("b", 0.5)]);
        let a = shift(1.0, 2.0, 3.0) * DAffine3::from_rotation_z(0.4);
        let c = a * shift(0.0, 0.3, 0.4) * DAffine3::from_rotation_x(0.9);
        let d = c * shift(-2.2, 0.0, 0.0);
        let rpy = DAffine3::from_rotation_z(0.3)
            * DAffine3::from_rotation_y(0.2)
            * DAffine3::from_rotation_x(0.1);
        let f = a * DAffine3::from_rotation_y(2.0 * 0.75_f64.atan());
        let e = d * shift(0.0, 1.0, 0.0) * rpy;
        for (link, expected) in [("A", a), ("C", c), ("D", d), ("E", e), ("F", f)] {
            assert_pose(&robot, &joints, link, expected);
        }
        assert_pose(&robot, &joints, "base", DAffine3::IDENTITY);
        parts.reverse();
    }
}

#[test]
fn twenty_joints_that_turn_alike_close_a_polygon() {
    let body = "<origin xyz='0 0.1 0'/><mimic joint='j0'/>";
    let mut parts = vec![joint("j0", "continuous", "base", "<origin xyz='0 0.1 0'/>")];
    parts
        .extend((1..20).map(|i| joint(&format!("j{i}"), "revolute", &format!("J{}", i - 1), body)));
    let joints = [("j0", std::f64::consts::TAU / 20.0)];
    assert_pose(&parse(&parts).unwrap(), &joints, "J19", DAffine3::IDENTITY);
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
#[ignore = "needs ../shared"]
fn every_link_of_three_real_robots_agrees_with_pinocchio() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/data/robots");
    for name in ["panda", "ur5_robot", "baxter"] {
        let cases = std::fs::read(folder.join(format!("{name}.poses.json"))).unwrap();
        let file = folder.join(format!("{name}.urdf"));
        for case in serde_json::from_slice::<Vec<Value>>(&cases).unwrap() {
            let joints = case["joints"].as_object().unwrap().iter();
            let joints: String = joints.map(|(name, q)| format!("{name}={q},")).collect();
            let found = command(&[file.to_str().unwrap(), "--joints", &joints]).unwrap();
            let expected = case["links"].as_object().unwrap();
            assert_eq!(found.as_object().unwrap().len(), expected.len());
            for (link, pose) in expected {
                assert_close(&numbers(&found[link]), &numbers(pose), 1e-12);
            }
        }
    }
}

#[test]
fn a_batch_gives_the_poses_one_by_one() {
    for (_, chain, rows) in samples(259) {
        let mut poses = vec![Motor::default(); rows.len()];
        chain.poses(rows.iter().map(Vec::as_slice), &mut poses).unwrap();
        for (row, &pose) in rows.iter().zip(&poses) {
            assert_close(&<[f64; 8]>::from(pose), &<[f64; 8]>::from(chain.pose(row)), 1e-13);
        }
        assert!(chain.poses(rows.iter().map(Vec::as_slice), &mut poses[1..]).is_err());
    }
}

#[test]
fn the_jacobian_agrees_with_dual_numbers_and_with_differences_of_matrices() {
    for (_, chain, rows) in samples(10) {
        for row in rows {
            for (input, column) in chain.jacobian(&row).into_iter().enumerate() {
                assert_close(&derivative::column(&chain, &row, input), &column, 1e-13);

                let [(r0, t0), (r1, t1)] = [-1e-6, 1e-6].map(|step| {
                    let mut row = row.clone();
                    row[input] += step;
                    let rows = chain.pose(&row).to_matrix();
                    let column = |j: usize| DVec3::from(rows.map(|row| row[j]));
                    (DMat3::from_cols(column(0), column(1), column(2)), column(3))
                });
                let turn = r1 * r0.transpose();
                let angular = DVec3::new(turn.y_axis.z, turn.z_axis.x, turn.x_axis.y);
                let rates = [t1 - t0, angular].map(|change| (change / 2e-6).to_array());
                assert_close(rates.as_flattened(), &column, 1e-5);
            }
        }
    }
}

#[test]
fn inverse_kinematics_reaches_99_in_100_poses_within_the_limits() {
    let [panda, gadget] = samples(1000);
    for ((robot, chain, rows), count) in [(panda, 1000), (gadget, 20)] {
        let mut solved = 0;
        for target in rows[..count].iter().map(|row| chain.pose(row)) {
            let start = vec![0.0; robot.inputs.len()];
            let Ok(found) = inverse::solve(&chain, &robot.inputs, target, &start) else { continue };
            assert!(robot.inputs.iter().zip(&found).all(|(i, q)| (i.lower..=i.upper).contains(q)));
            assert_close(
                &chain.pose(&found).to_matrix().concat(),
                &target.to_matrix().concat(),
                1e-8,
            );
            solved += 1;
        }
        println!("solved {solved} of {count}");
        assert!(100 * solved >= 99 * count);
    }
}

#[test]
fn inverse_kinematics_keeps_a_mimic_joint_within_its_limits() {
    let robot = |limits: &str| {
        let follower = format!("<mimic joint='a' multiplier='-2' offset='1'/><limit {limits}/>");
        let leader = joint("a", "prismatic", "base", "<limit lower='0' upper='3'/>");
        parse(&[leader, joint("b", "prismatic", "A", &follower)]).unwrap()
    };
    // B is at a + (1 - 2 a), and b is from -1 to 0 where a is from 0.5 to 1.
    let reach = |robot: Robot, x| {
        let target = Motor::from_translation([x, 0.0, 0.0]);
        inverse::solve(&robot.chain("B").unwrap(), &robot.inputs, target, &[0.0])
    };
    assert_close(&reach(robot("lower='-1' upper='0'"), 0.25).unwrap(), &[0.75], 1e-8);
    assert!(reach(robot("lower='-1' upper='0'"), -1.0).is_err());
    assert_close(&reach(robot("lower='1' upper='2'"), -1.0).unwrap(), &[2.0], 1e-8);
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
        (&["--joints"], "--joints needs a value"),
        (&["--jacobian", "hand"], "there is no link \"hand\""),
        (&["--reach", "panda_link8=1,2,3"], "has 3 numbers, and needs 6"),
        (&["--reach", "panda_link8=2,0,0,0,0,0"], "found no way"),
        (&["--reach", "panda_link8=1e308,1e308,0,0,0,0"], "found no way"),
        (&["--jsn"], "\"--jsn\" is not expected"),
        (&["missing.urdf"], "missing.urdf: "),
    ] {
        let error = command(arguments).unwrap_err();
        assert!(error.contains(message), "{error}");
    }
    let error = parse(&gadget_parts()).unwrap().input("d").unwrap_err();
    assert_eq!(error, "joint \"d\" mimics \"a\"; set that one");
}

#[test]
fn broken_files_are_refused_with_their_line() {
    let a = |body: &str| joint("a", "revolute", "base", body);
    let follower = |name, leader, by| {
        joint(name, "revolute", "base", &format!("<mimic joint='{leader}' multiplier='{by}'/>"))
    };
    let back = "<joint name='z' type='fixed'><parent link='A'/><child link='base'/></joint>";
    for (text, message) in [
        (
            a("<origin xyz='0 NaN 0'/>"),
            "2: joint \"a\": `xyz` of <origin>: \"NaN\" is not a finite",
        ),
        (a("<origin xyz='0 x 0 1'/>"), "\"x\" is not a number"),
        (a("<origin rpy='0 0'/>"), "has 2 numbers, and needs 3"),
        (a("<origin rpy='0 0 ${pi}'/>"), "run xacro first"),
        (a("<origin/>\r\n<origin/>"), "3: joint \"a\": there is a second <origin>"),
        (a("<axis xyz='0 0 0'/>"), "its axis is zero"),
        (a("<limit lower='1' upper='-1'/>"), "lower limit 1 is above"),
        (a("<limit lower='nan'/>"), "`lower` of <limit>"),
        (a("") + &a(""), "3: there is a second joint \"a\""),
        (a("") + back, "is in a loop of links"),
        (a("") + &back.replace("'base'", "'A'"), "3: joint \"z\" closes a loop"),
        (joint("a", "fixed", "B", "") + &joint("b", "fixed", "A", ""), "is in a loop of links"),
        (joint("a", "fixed", "nowhere", ""), "joins \"nowhere\", which is no link"),
        (joint("a", "floating", "base", ""), "its type is \"floating\""),
        (follower("a", "a", 1.0), "follows a loop of mimic joints"),
        (follower("a", "b", 1.0) + &follower("b", "a", 1.0), "follows a loop of mimic joints"),
        (follower("a", "q", 1.0), "mimics \"q\", which is no joint"),
        (a("") + &follower("b", "a", 1e200) + &follower("c", "b", 1e200), "\"c\" has a multiplier"),
        ("<link name='loose'/>".into(), "\"base\" and \"loose\" are both roots"),
        ("<link/>".into(), "2: <link> has no `name`"),
        ("<link name='a'>".into(), "expected `</link>`"),
        ("<xacro:include filename='arm'/>".into(), "run xacro first"),
        ("<gazebo>".repeat(100_000), "nested more than 64 deep"),
        ("<link/>".repeat(10_000), "more than 10000 links"),
        ("<a/>".repeat(200_000), "more than 200000 elements"),
    ] {
        let error = parse(&[text]).unwrap_err();
        assert!(error.starts_with("r.urdf:") && error.contains(message), "{error}");
    }
    for (text, message) in [
        ("", "no XML element"),
        ("<sdf/>", "not <robot>"),
        ("<robot/>", "no <link>"),
        ("<robot><link name='a'/>", "<robot> is never closed"),
        ("<robot/><robot/>", "second root"),
    ] {
        assert!(Robot::parse("", text).unwrap_err().contains(message), "{text}");
    }
}

#[test]
fn a_long_chain_needs_no_stack_and_an_overflow_is_an_error() {
    let chain = |count: usize, step: &str| {
        let parent = |i| if i == 0 { "base".into() } else { format!("J{}", i - 1) };
        let body = format!("<origin xyz='{step} 0 0'/>");
        let parts = (0..count).map(|i| joint(&format!("j{i}"), "fixed", &parent(i), &body));
        parse(&Vec::from_iter(parts)).unwrap()
    };
    assert_pose(&chain(9999, "1"), &[], "J9998", shift(9999.0, 0.0, 0.0));
    let error = poses(&chain(2, "1e308"), &[]).print(true).unwrap_err();
    assert_eq!(error, "the result for \"J1\" overflows");
}

#[test]
fn every_encoding_gives_the_same_names() {
    let text = "\u{feff}\r\n<?xml version='1.0'?><robot><link name=' \"é\" &amp; '/></robot>";
    let utf16 = |unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    let latin1 = text.chars().skip(1).map(|c| c as u8).collect();
    for bytes in [text.into(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes), latin1] {
        let robot = Robot::parse("", &xml::decode(bytes)).unwrap();
        let found: Value = serde_json::from_str(&poses(&robot, &[]).print(true).unwrap()).unwrap();
        assert_eq!(found["\"é\" &"][0][0], 1.0);
    }
}
