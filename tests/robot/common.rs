use clifford_algebra::pga3::{Inertia, Motor, Point, Rotor, Wrench};
use clifford_algebra::robot::{Joint, Link, Robot, urdf};
use fastrand::Rng;

#[track_caller]
pub fn assert_close(found: &[f64], expected: &[f64], tolerance: f64) {
    assert_eq!(found.len(), expected.len());
    let is_close = found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= tolerance);
    assert!(is_close, "{found:?} is not {expected:?}");
}

pub fn panda() -> Robot {
    urdf::parse(include_str!("../../examples/robot_arm/panda.urdf")).unwrap().robot
}

/// Each link of the gadget is made of these masses, at these places in its frame.
pub const POINT_MASSES: [(f64, [f64; 3]); 3] =
    [(1.0, [0.3, 0.0, 0.1]), (0.5, [-0.1, 0.4, 0.2]), (2.0, [0.2, -0.2, -0.3])];

pub fn lump() -> Inertia<f64> {
    let point = |(mass, place)| Inertia::new(mass, Point::from(place), [[0.0; 3]; 3]);
    POINT_MASSES.into_iter().fold(Inertia::ZERO, |sum, part| sum + point(part))
}

/// A branched robot with every kind of joint, where `d` follows `c`, which follows `a`.
pub fn gadget_joints() -> [Joint; 8] {
    let x = [1.0, 0.0, 0.0];
    let tilt = Rotor::from_roll_pitch_yaw([0.1, 0.2, 0.3]);
    [
        Joint::revolute("a", "base", "A", [0.0, 0.0, 2.0])
            .at(Motor::from_translation([1.0, 2.0, 3.0])),
        Joint::prismatic("b", "A", "B", [0.0, 3.0, 4.0]).with_limits(0.0, 1.0),
        Joint::revolute("c", "B", "C", x).mimicking("a", 2.0, 0.1),
        Joint::prismatic("d", "C", "D", x).mimicking("c", -0.3, 0.5),
        Joint::fixed("e", "D", "E").at(Motor::from_rotation_translation(tilt, [0.0, 1.0, 0.0])),
        Joint::revolute("f", "A", "F", x).at(Rotor::new(0.0, 0.6, 0.0, 0.8).into()),
        Joint::revolute("g", "E", "G", [0.0, 0.0, -1.0]),
        Joint::revolute("h", "base", "H", [1.0, 1.0, 1.0]),
    ]
}

pub fn gadget_with(joints: [Joint; 8]) -> Robot {
    let links = ["base", "A", "B", "C", "D", "E", "F", "G", "H"];
    Robot::new(links.map(|name| Link::new(name).with_inertia(lump())), joints).unwrap()
}

pub fn gadget() -> Robot {
    gadget_with(gadget_joints())
}

/// `count` links of `inertia` in a row, which turn about z one metre apart.
pub fn snake(count: usize, inertia: Inertia<f64>) -> Robot {
    let links = (0..=count).map(|i| Link::new(i.to_string()).with_inertia(inertia));
    let joint = |i: usize| {
        Joint::revolute(format!("j{i}"), &i.to_string(), &(i + 1).to_string(), [0.0, 0.0, 1.0])
            .at(Motor::from_translation([f64::from(i > 0), 0.0, 0.0]))
    };
    Robot::new(links, (0..count).map(joint)).unwrap()
}

/// The gadget on a floating base, with a floating joint and a planar one.
pub fn walker() -> Robot {
    let (gadget, aside) = (gadget(), Motor::from_axis_angle([1.0, 2.0, 0.0], 1.0));
    let links = ["drone", "cart"].map(|name| Link::new(name).with_inertia(lump()));
    let joints = [
        Joint::floating("drone", "B", "drone").at(aside * Motor::from_translation([0.5, 0.0, 0.0])),
        Joint::planar("cart", "drone", "cart", [1.0, -2.0, 0.5]).at(aside),
    ];
    let (links, joints) = ([gadget.links(), &links].concat(), [gadget.joints(), &joints].concat());
    Robot::new(links, joints).unwrap().with_floating_base()
}

/// Ten joints in any order, of which some mimic others, in their own branch or not.
pub fn random_tree(rng: &mut Rng) -> Robot {
    let mut joints = Vec::from_iter((1..=10).map(|i: usize| {
        let (name, parent, axis) =
            (i.to_string(), rng.usize(..i).to_string(), [(); 3].map(|()| rng.f64() - 0.5));
        let joint = match rng.u8(..4) {
            0 => Joint::prismatic(&name, &parent, &name, axis),
            _ => Joint::revolute(&name, &parent, &name, axis),
        };
        joint.at(Motor::from_twist(random_six::<[f64; 6]>(rng).map(|x| x / 2.0).into()))
    }));
    rng.shuffle(&mut joints);
    for i in 7..10 {
        joints[i] = joints[i].clone().mimicking(&joints[rng.usize(..i)].name, rng.f64() - 0.5, 0.3);
    }
    let robot = Robot::new((0..=10).map(|i| Link::new(i.to_string()).with_inertia(lump())), joints)
        .unwrap();
    if rng.bool() { robot.with_floating_base() } else { robot }
}

/// Within the limits. Quaternions have any norm.
pub fn random_positions(robot: &Robot, rng: &mut Rng) -> Vec<f64> {
    let mut positions = random_numbers(robot.position_count() - robot.driven_joints().len(), rng);
    positions.extend(robot.driven_joints().iter().map(|joint| joint.position_at(rng.f64())));
    positions
}

pub fn random_state(robot: &Robot, rng: &mut Rng) -> [Vec<f64>; 3] {
    let width = robot.velocity_count();
    [random_positions(robot, rng), random_numbers(width, rng), random_numbers(width, rng)]
}

pub fn random_wrenches(count: usize, rng: &mut Rng) -> Vec<Wrench<f64>> {
    (0..count).map(|_| random_wrench(rng)).collect()
}

pub fn unit(place: usize, width: usize) -> Vec<f64> {
    (0..width).map(|i| f64::from(i == place)).collect()
}

pub fn single(numbers: &[f64]) -> Vec<f32> {
    numbers.iter().map(|&x| x as f32).collect()
}

pub fn after(robot: &Robot, positions: &[f64], velocities: &[f64], time: f64) -> Vec<f64> {
    let mut positions = positions.to_vec();
    robot.solver().integrate(&mut positions, velocities, time).unwrap();
    positions
}

pub fn torques(robot: &Robot, [q, v, a]: &[Vec<f64>; 3], outside: &[Wrench<f64>]) -> Vec<f64> {
    let mut torques = vec![f64::NAN; v.len()];
    robot.solver().inverse_dynamics(q, v, a, outside, &mut torques).unwrap();
    torques
}

/// From -2 to 2.
pub fn random_numbers(count: usize, rng: &mut Rng) -> Vec<f64> {
    (0..count).map(|_| rng.f64() * 4.0 - 2.0).collect()
}

pub fn random_six<X: From<[f64; 6]>>(rng: &mut Rng) -> X {
    [(); 6].map(|()| rng.f64() * 4.0 - 2.0).into()
}

pub fn random_wrench(rng: &mut Rng) -> Wrench<f64> {
    Wrench::from_force_torque(random_six(rng))
}

pub fn all_poses(robot: &Robot, positions: &[f64]) -> Vec<Motor<f64>> {
    let mut poses = vec![Motor::IDENTITY; robot.links().len()];
    robot.solver().poses(positions, &mut poses).unwrap();
    poses
}
