use clifford_algebra::pga3::{Inertia, Point};
use clifford_algebra::robot::urdf::{self, Urdf};
use clifford_algebra::robot::{Actuator, Error, Robot};

use crate::common::*;

const FREE: &str = "<limit lower='-inf' upper='inf'/>";

/// The joint `name` from `parent` to a new link, which is named like the joint in upper case.
fn joint(name: &str, kind: &str, parent: &str, body: &str) -> String {
    let child = name.to_uppercase();
    format!(
        "<link name='{child}'/><joint name='{name}' type='{kind}'>\
         <parent link='{parent}'/><child link='{child}'/>{body}</joint>\n"
    )
}

fn parse(parts: &str) -> Result<Urdf, Error> {
    urdf::parse(&format!("<robot version='1.1'><link name='base'/>\n{parts}</robot>"))
}

/// One link with this content, on a hinge.
fn pendulum(link: &str) -> Urdf {
    let hinge = joint("a", "continuous", "base", "");
    parse(&hinge.replace("<link name='A'/>", &format!("<link name='A'>{link}</link>"))).unwrap()
}

#[test]
fn a_file_says_what_code_does() {
    let file = parse(
        &[
            joint("a", "continuous", "base", "<origin xyz='1 2 3'/><axis xyz='0 0 2'/><limit/>"),
            joint("b", "prismatic", "A", "<axis xyz='0 3 4'/><limit lower='0' upper='1'/>"),
            joint("c", "continuous", "B", "<mimic joint='a' multiplier='2' offset='0.1'/>"),
            joint(
                "d",
                "prismatic",
                "C",
                &format!("{FREE}<mimic joint='c' multiplier='\u{2212}.3' offset='0.5'/>"),
            ),
            joint("e", "fixed", "D", "<origin xyz='0 1 0' rpy='0.1 0.2 0.3'/><axis xyz='0 0 0'/>"),
            joint("f", "continuous", "A", "<origin quat_xyzw='0 3 0 4'/>"),
            joint("g", "revolute", "E", &format!("{FREE}<axis xyz='0 0 -1'/>")),
            joint("h", "continuous", "base", "<axis xyz='1 1 1'/>"),
        ]
        .concat(),
    );
    let (Urdf { robot, warnings, .. }, expected) = (file.unwrap(), gadget());
    assert_eq!(warnings, [""; 0]);
    assert_eq!(robot.driven_joints(), expected.driven_joints());
    let [found, expected] =
        [robot, expected].map(|robot| all_poses(&robot, &[0.4, 0.5, 1.0, 2.0, 3.0]));
    assert_close(bytemuck::cast_slice(&found), bytemuck::cast_slice(&expected), 1e-14);
}

#[test]
fn floating_and_planar_joints_and_actuators_are_read() {
    let rated = "<limit effort='3' velocity='4'/><dynamics damping='0.5' friction='0.25'/>";
    let parts = [
        joint("a", "continuous", "base", rated),
        joint("b", "planar", "A", "<axis xyz='0 0 1'/>"),
        joint("c", "floating", "B", "<origin xyz='0 0 1'/>"),
    ];
    let Urdf { robot, warnings, .. } = parse(&parts.concat()).unwrap();
    assert_eq!(warnings, [""; 0]);
    let expected = Actuator {
        effort_limit: 3.0,
        velocity_limit: 4.0,
        damping: 0.5,
        friction: 0.25,
        armature: 0.0,
    };
    assert_eq!(robot.driven_joints()[0].actuator, expected);
    let poses = all_poses(&robot, &[1.0, 2.0, 3.0, 0.0, 0.0, 0.0, 1.0, 0.0, 10.0, 20.0, 0.0]);
    assert_eq!(poses[robot.link_index("C").unwrap()].translation(), [11.0, 22.0, 4.0]);
}

#[test]
fn an_inertia_is_given_in_a_frame_of_its_own() {
    let file = pendulum(
        "<inertial><origin xyz='1 2 3' rpy='0 0 1.5707963267948966'/><mass value='2'/>\
         <inertia ixx='4' iyy='5' izz='6' ixy='0.5' ixz='0.25' iyz='-1'/></inertial>",
    );
    // Its x axis is the link's y, and its y axis the link's -x.
    let tensor = [[5.0, -0.5, 1.0], [-0.5, 4.0, 0.25], [1.0, 0.25, 6.0]];
    let expected = Inertia::new(2.0, Point::new(1.0, 2.0, 3.0), tensor);
    let [found, expected] = [file.robot.links()[1].inertia, expected].map(<[f64; 10]>::from);
    assert_close(&found, &expected, 1e-13);
}

#[test]
fn a_bound_that_is_left_out_is_zero() {
    for (attributes, expected, warnings) in [
        ("upper='0.5' effort='1' velocity='1'", [0.0, 0.5], 0),
        ("lower='-0.5'", [-0.5, 0.0], 0),
        ("effort='1' velocity='1'", [0.0, 0.0], 1),
        ("lower='0.5'", [0.5, f64::INFINITY], 1),
        ("upper='-0.5'", [f64::NEG_INFINITY, -0.5], 1),
    ] {
        let file =
            parse(&joint("a", "revolute", "base", &format!("<limit {attributes}/>"))).unwrap();
        assert_eq!((file.robot.joints()[0].limits, file.warnings.len()), (expected, warnings));
    }
}

#[test]
fn a_stray_macro_is_skipped_with_a_warning() {
    let whole = joint("a", "continuous", "base", "<xacro:damping/>");
    let file = parse(&(whole + "<xacro:include filename='colours'/>")).unwrap();
    assert_eq!(file.robot.links().len(), 2);
    let skipped = "is skipped; if the robot needs it, run xacro first";
    let expected = ["line 2: <xacro:damping>", "line 3: <xacro:include>"];
    assert_eq!(file.warnings, expected.map(|start| format!("{start} {skipped}")));
}

#[test]
fn a_mass_that_cannot_be_read_stops_dynamics_alone() {
    let inertial = |mass: &str, izz: &str| {
        format!("<inertial><mass value='{mass}'/><inertia ixx='1' iyy='1' izz='{izz}'/></inertial>")
    };
    for (link, message) in [
        (inertial("-1", "1"), "`value` of <mass>: -1 is negative"),
        (inertial("${m}", "1"), "`value` of <mass>: \"${m}\" is not a number; run xacro first"),
        (inertial("1", "nan"), "`izz` of <inertia>: \"nan\" is not a finite number"),
        (inertial("1", "-0.001"), "`izz` of <inertia>: -0.001 is negative"),
        ("<xacro:box_inertia/>".into(), "<xacro:box_inertia> may stand for its <inertial>"),
    ] {
        let (Urdf { robot, warnings, .. }, message) =
            (pendulum(&link), format!("line 2: link \"A\": {message}"));
        assert!(warnings.iter().any(|warning| warning.starts_with(&message)), "{warnings:?}");
        let mut solver = robot.solver();
        solver.pose(1, &[0.0]).unwrap();
        for result in [
            solver.inverse_dynamics(&[0.0], &[0.0], &[0.0], &[], &mut [0.0]),
            robot.batch_solver().mass_matrix(&[0.0], &mut [0.0]),
        ] {
            assert!(result.unwrap_err().to_string().starts_with(&message));
        }
    }
}

/// The robot of a file that gets one warning.
#[track_caller]
fn repaired(file: Result<Urdf, Error>, warning: &str) -> Robot {
    let Urdf { robot, warnings, .. } = file.unwrap();
    assert!(matches!(&warnings[..], [only] if only.contains(warning)), "{warnings:?}");
    robot
}

#[test]
fn an_inertia_with_rounding_or_gaps_is_repaired() {
    let tensor = |xx| format!("<inertia ixx='{xx}' iyy='0' izz='0' ixy='0' ixz='0' iyz='0'/>");
    for (content, warning, mass) in [
        (format!("<mass value='2'/>{}", tensor("-5.42101e-20")), "is taken as 0", 2.0),
        (format!("<mass value='2'/><mass value='7'/>{}", tensor("0")), "a second <mass>", 2.0),
        ("<mass value='2'/><inertia ixx='0' iyy='0'/>".into(), "has no `izz`", 2.0),
        ("<mass value='2'/>".into(), "there is no <inertia>", 2.0),
        ("<mass value='0'/>".into(), "there is no <inertia>", 0.0),
        (tensor("0"), "there is no <mass>", 0.0),
    ] {
        let file = pendulum(&format!("<inertial><origin xyz='0 3 0'/>{content}</inertial>"));
        let (mut solver, mut torque) = (repaired(Ok(file), warning).solver(), [f64::NAN]);
        solver.inverse_dynamics(&[0.0], &[0.0], &[1.0], &[], &mut torque).unwrap();
        assert_close(&torque, &[mass * (3.0 * 3.0 + 3.0 * 9.81)], 1e-13);
    }
}

#[test]
fn a_joint_that_urdfdom_lets_pass_is_repaired() {
    let slider = |body: &str| joint("a", "prismatic", "base", &format!("{body}{FREE}"));
    let bare = |body: &str| joint("a", "prismatic", "base", body);
    let mesh = "<gazebo><mesh filename='nuts&bolts.stl'/></gazebo>";
    let back = "<joint name='z' type='fixed'><parent link='A'/><child link='A'/></joint>";
    // Where the link is with the joint at 1.
    for (text, warning, place) in [
        (slider("<origin xyz='0 2 0'/><origin xyz='0 5 0'/>"), "second <origin>", [1, 2, 0]),
        (slider("<axis xyz='0 1 0'/><axis xyz='0 0 1'/>"), "second <axis>", [0, 1, 0]),
        (bare(&format!("{FREE}<limit upper='1'/>")), "second <limit>", [1, 0, 0]),
        (bare("<limit lower='0' upper='-1'/>"), "no bounds", [1, 0, 0]),
        (bare(""), "there is no <limit>", [1, 0, 0]),
        (slider("<origin quat_xyzw='0 0 0 0'/>"), "does not turn", [1, 0, 0]),
        (slider("<dynamics damping='-1'/>"), "so it is left out", [1, 0, 0]),
        (slider("<axis/>"), "gives no direction", [1, 0, 0]),
        (slider("<axis xyz='0 0 0'/>"), "gives no direction", [1, 0, 0]),
        (slider("<mimic joint='a' offset='4'/>"), "follows it in turn", [1, 0, 0]),
        (slider("<mimic joint='q' offset='4'/>"), "no joint that turns or slides", [1, 0, 0]),
        (slider("<mimic joint=''/>"), "no joint that turns or slides", [1, 0, 0]),
        (slider("") + mesh, "bare `&`", [1, 0, 0]),
        (slider("<!- old ->"), "begins no comment", [1, 0, 0]),
        (slider("<! -- old --><origin xyz='0 2 0'/>"), "begins no comment", [1, 2, 0]),
        (slider("< origin\u{c}xyz='0 2 0'/>"), "a space after its `<`", [1, 2, 0]),
        (slider("<origin xyz='0 2 0'>< /origin>"), "a space after its `<`", [1, 2, 0]),
        (slider("<origin xyz='0 2 0'></origin xyz=''>"), "more than its name", [1, 2, 0]),
        (slider("</gazebo/>"), "more than its name", [1, 0, 0]),
        (slider("") + "</robot>", "</robot> closes nothing", [1, 0, 0]),
        (slider("") + "</robot>\0<<", "a zero byte", [1, 0, 0]),
        (slider("") + back, "joint \"z\" closes a loop", [1, 0, 0]),
        (slider("") + "</robot><robot>", "outside the robot", [1, 0, 0]),
    ] {
        let robot = repaired(parse(&text), warning);
        assert_eq!(robot.joints()[0].limits, [f64::NEG_INFINITY, f64::INFINITY]);
        assert_eq!(all_poses(&robot, &[1.0])[1].translation(), place.map(f64::from), "{text}");
    }
}

#[test]
fn names_that_urdfdom_tells_apart_stay_apart() {
    let names = |robot: Robot| Vec::from_iter(robot.links().iter().map(|link| link.name.clone()));
    let twins = joint("a", "fixed", "base", "") + &joint("a ", "fixed", "A", "");
    let robot = repaired(parse(&twins), "line 3: links \"A\" and \"A \" differ only by spaces");
    assert_eq!(names(robot), ["base", "A", "A "]);
    let twins = joint("a\tb", "fixed", "base", "") + &joint("a b", "fixed", "base", "");
    assert_eq!(names(parse(&twins).unwrap().robot), ["base", "A\tB", "A B"]);
    assert!(parse("<no\u{a0}break/>").is_ok());
    let mixed = urdf::parse("<robot><link name='b&c &amp; d'/></robot>");
    assert_eq!(names(repaired(mixed, "bare `&`")), ["b&c & d"]);
}

#[test]
fn a_mimic_of_a_fixed_joint_stays_at_its_offset() {
    let follower = |name, parent, leader| {
        let body =
            format!("{FREE}<axis xyz='2 0 0'/><mimic joint='{leader}' multiplier='2' offset='1'/>");
        joint(name, "prismatic", parent, &body)
    };
    let parts = [follower("c", "B", "b"), follower("b", "A", "a"), joint("a", "fixed", "base", "")];
    let Urdf { robot, warnings, .. } = parse(&parts.concat()).unwrap();
    assert_eq!(warnings.len(), 2);
    assert_eq!(all_poses(&robot, &[])[3].translation(), [1.0 + 3.0, 0.0, 0.0]);
}

#[test]
fn loops_of_links_and_of_mimic_joints_are_opened() {
    let follower =
        |name, leader| joint(name, "continuous", "base", &format!("<mimic joint='{leader}'/>"));
    let robot = repaired(parse(&(follower("a", "b") + &follower("b", "a"))), "follows it in turn");
    assert_eq!(robot.driven_joints().len(), 1);
    let apart = parse(&(joint("a", "fixed", "B", "") + &joint("b", "fixed", "A", ""))).unwrap();
    assert_eq!((apart.robot.links().len(), apart.warnings.len()), (1, 4));
}

#[test]
fn a_quaternion_counts_only_from_version_1_1() {
    let turned = joint("a", "fixed", "base", "<origin quat_xyzw='0 0 1 0'/>");
    let ahead = |robot: &Robot| all_poses(robot, &[])[1].transform_point([1.0, 0.0, 0.0]);
    for (version, joint) in
        [("", &turned), ("version='1.00'", &turned), ("", &turned.replace("1 0", "x"))]
    {
        let old = urdf::parse(&format!("<robot {version}><link name='base'/>{joint}</robot>"));
        assert_eq!(ahead(&repaired(old, "`quat_xyzw` is ignored")), [1.0, 0.0, 0.0]);
    }
    assert_eq!(ahead(&parse(&turned).unwrap().robot), [-1.0, 0.0, 0.0]);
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
        (a("<limit lower='nan'/>"), "`lower` of <limit>"),
        (a("") + &a(""), "3: there is a second joint \"a\""),
        (a("") + back, "is in a loop of links"),
        (joint("a", "fixed", "nowhere", ""), "joins \"nowhere\", which is no link"),
        (joint("a", "ball", "base", ""), "its type is \"ball\""),
        (a("") + &follower("b", "a", 1e200) + &follower("c", "b", 1e200), "\"c\" has a multiplier"),
        ("<link name='loose'/>".into(), "\"base\" and \"loose\" are both roots"),
        ("<link/>".into(), "2: <link> has no `name`"),
        ("<link name='a'>".into(), "expected `</link>`"),
        ("<xacro:arm/>".to_owned() + &joint("a", "fixed", "wrist", ""), "so run xacro first"),
        ("<gazebo>".repeat(100_000), "nested more than 500 deep"),
        ("<!-x>".repeat(100_000), "comment not closed"),
        ("<!-- <a/>".into(), "comment not closed"),
        ("<link/>".repeat(10_000), "more than 10000 links"),
        ("<a/>".repeat(200_000), "more than 200000 elements"),
    ] {
        let error = parse(&text).unwrap_err().to_string();
        assert!(error.starts_with("line ") && error.contains(message), "{error}");
    }
    for (text, message) in [
        ("", "no XML element"),
        ("<sdf/>", "not <robot>"),
        ("<robot/>", "has no link"),
        ("<robot><link name='a'/>", "<robot> is never closed"),
    ] {
        assert!(urdf::parse(text).unwrap_err().to_string().contains(message), "{text}");
    }
}

#[test]
fn every_encoding_gives_the_same_names_and_errors_name_the_file() {
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("encodings.urdf");
    let read = |bytes: Vec<u8>| -> Result<Robot, Error> {
        std::fs::write(&path, bytes).unwrap();
        Ok(urdf::read(&path)?.robot)
    };
    let text = "\u{feff}\r\n<?xml version='1.0'?><robot><link name=' \"é\" &amp; '/></robot>";
    let utf16 = |unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    for bytes in [text.into(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
        assert_eq!(read(bytes).unwrap().links()[0].name, "\"é\" &");
    }
    assert_eq!(read(b"<robot><link name='\xe9'/></robot>".into()).unwrap().links().len(), 1);
    assert!(urdf::read(&path).unwrap().warnings[0].ends_with("save the file as UTF-8"));
    let error = read("\n<robot/>".into()).unwrap_err().to_string();
    assert_eq!(error, format!("{}:2: the robot has no link", path.display()));
}
