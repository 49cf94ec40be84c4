use clifford_algebra::pga3::{Motor, Point};

use super::*;

/// The upper triangle of a matrix with this diagonal.
fn information(diagonal: [f64; 6]) -> String {
    let row = |(i, value): (usize, &f64)| format!(" {value}{}", " 0".repeat(5 - i));
    diagonal.iter().enumerate().map(row).collect()
}

fn vertex(id: i64, x: f64) -> String {
    format!("VERTEX_SE3:QUAT {id} {x} 0 0 0 0 0 1\n")
}

/// It says that `to` is `x` ahead of `from`.
fn edge(from: i64, to: i64, x: f64) -> String {
    format!("EDGE_SE3:QUAT {from} {to} {x} 0 0 0 0 0 1{}\n", information([1.0; 6]))
}

fn parse(text: &str) -> Result<g2o::File<Motor<f64>>, String> {
    g2o::File::parse(Text::new("in.g2o", text.as_bytes()))
}

/// The poses, and their cost.
fn solve<P: Pose>(graph: &Graph<P>) -> (Vec<P>, f64) {
    let solution = solver::optimise(graph, solver::MAX_STEPS, |_, _| ()).unwrap();
    assert!(solution.has_converged, "{}", solution.cost);
    (solution.poses, solution.cost)
}

#[track_caller]
fn assert_along_x(text: &str, expected: &[f64]) {
    let (poses, _) = solve(&parse(text).unwrap().graph);
    assert_eq!(poses.len(), expected.len());
    for (pose, &x) in poses.iter().zip(expected) {
        assert!(Point::from(pose.translation()).distance(Point::new(x, 0.0, 0.0)) < 1e-8, "{pose}");
    }
}

#[test]
fn a_loop_shares_its_error_among_its_edges() {
    let edges = edge(7, -2, 1.0) + &edge(-2, 30, 1.0) + &edge(30, 7, -2.3);
    let text = edges + &vertex(7, 5.0) + &vertex(-2, 0.0) + &vertex(30, 0.0);
    assert_along_x(&text, &[5.0, 6.1, 7.2]);
    assert_along_x(&(text.clone() + "FIX 30"), &[-2.2, -1.1, 0.0]);
    assert_along_x(&(text.clone() + "FIX 30 7"), &[5.0, 2.5, 0.0]);
    assert_along_x(&(text + "FIX 30 7\nFIX -2"), &[5.0, 0.0, 0.0]);
    assert_along_x(&vertex(0, 3.0), &[3.0]);
}

#[test]
fn what_no_edge_measures_stays() {
    let only_x = information([1.0, 0.0, 0.0, 0.0, 0.0, 0.0]);
    let text =
        format!("{}{}EDGE_SE3:QUAT 0 1 4 9 0 0 0 0 1{only_x}", vertex(0, 0.0), vertex(1, 4.0));
    assert_along_x(&text, &[0.0, 4.0]);
}

#[test]
fn the_information_has_its_linear_part_first() {
    // A screw along z, by 2 and by `2 atan(3 / 4)`. The entry that joins z to the turn is 0.5.
    let text = "VERTEX_SE3:QUAT 0 0 0 0 0 0 0 1\nVERTEX_SE3:QUAT 1 0 0 2 0 0 3 4\n\
        EDGE_SE3:QUAT 0 1 0 0 0 0 0 0 1  1 0 0 0 0 0  2 0 0 0 0  3 0 0 0.5  4 0 0  5 0  6";
    let (graph, angle) = (parse(text).unwrap().graph, 2.0 * 0.75_f64.atan());
    let expected = (3.0 * 4.0 + 6.0 * angle * angle) / 2.0 + 0.5 * 2.0 * angle;
    assert!((graph.cost(&graph.poses) - expected).abs() < 1e-13);
}

#[test]
fn a_start_that_is_half_a_turn_off_arrives() {
    let turned = "VERTEX_SE3:QUAT 1 0 5 0 0 0 1 0\nVERTEX_SE3:QUAT 2 -3 0 8 1 0 0 0\n";
    let text = vertex(0, 0.0) + turned + &edge(0, 1, 1.0) + &edge(1, 2, 1.0);
    assert_along_x(&text, &[0.0, 1.0, 2.0]);
}

#[test]
fn closing_loops_undoes_the_drift() {
    let (graph, truth) = drive::graph(3, 40);
    let (poses, cost) = solve(&graph);
    // The true poses are one candidate, and each spare measurement leaves a cost of 3 on average.
    let spare = graph.edges.len() - (poses.len() - 1);
    assert!(cost < graph.cost(&truth) && (2.0..4.0).contains(&(cost / spare as f64)), "{cost}");
    let gap = |poses: &[Motor<f64>]| {
        let [first, last] = [0, 80].map(|i| Point::from(poses[i].translation()));
        (first.distance(last) - 3.0).abs()
    };
    assert!(gap(&poses) < 0.2 && gap(&graph.poses) > 1.0);

    let svg = drawing::svg(&graph, &poses);
    assert_eq!(svg.matches('M').count(), 2 * graph.edges.len());
    assert!(svg.contains("x to the right, y up") && !svg.contains("NaN"));
}

#[test]
fn only_the_poses_of_a_file_change() {
    let kept = format!("# a drive\n\n{}FIX 4\n", edge(4, 9, 1.5));
    let text = format!("\u{feff}{kept}{}\tVERTEX_SE3:QUAT\t9 0 0 0 0 0 0 2 # last", vertex(4, 1.0));
    let file = parse(&text.replace('\n', "\r\n")).unwrap();
    let moved = Motor::from_translation([2.5, 0.0, 0.0]);
    let written = String::from_utf8(file.to_bytes(&[file.graph.poses[0], moved])).unwrap();
    assert_eq!(
        written,
        format!("{kept}{}VERTEX_SE3:QUAT 9 2.5 0 0 0 0 0 1 # last\n", vertex(4, 1.0))
    );
}

#[test]
fn a_bad_line_is_named() {
    let negative = format!("EDGE_SE3:QUAT 0 1 0 0 0 0 0 0 1{}", information([-1.0; 6]));
    for (line, error) in [
        (
            "VERTEX_SE3:QUAT 2 0 0 0 0 0 1",
            "VERTEX_SE3:QUAT needs `id x y z qx qy qz qw`, but has 7",
        ),
        ("VERTEX_SE3:QUAT 2.5 0 0 0 0 0 0 1", "the id \"2.5\" is not a whole number"),
        ("VERTEX_SE3:QUAT 2 0,5 0 0 0 0 0 1", "\"0,5\" is not a number; write decimals with"),
        ("VERTEX_SE3:QUAT 2 nan 0 0 0 0 0 1", "\"nan\" is not a finite number"),
        ("VERTEX_SE3:QUAT 2 0 0 0 0 0 0 0", "the quaternion is zero"),
        ("VERTEX_SE2 2 0 0 0", "\"VERTEX_SE2\" is not VERTEX_SE3:QUAT"),
        ("EDGE_SE3:QUAT 0 1 0 0 0 0 0 0 1", "EDGE_SE3:QUAT needs two ids"),
        ("FIX 5", "there is no VERTEX_SE3:QUAT for pose 5"),
        (&negative, "the information matrix has a negative weight"),
        (&vertex(1, 0.0), "there is a second pose 1"),
        (
            &vertex(2, 0.0),
            "the graph is disconnected: no chain of edges leads from pose 0 to pose 2",
        ),
        (&edge(1, 2, 0.0), "there is no VERTEX_SE3:QUAT for pose 2"),
        (&edge(1, 1, 0.0), "the edge joins pose 1 to itself"),
        (&edge(0, 1, 1e300), "the edge's cost overflows"),
    ] {
        let found = parse(&(vertex(0, 0.0) + &vertex(1, 0.0) + &edge(0, 1, 1.0) + line)).err();
        assert!(found.as_ref().unwrap().starts_with(&format!("in.g2o:4: {error}")), "{found:?}");
    }
    assert_eq!(
        parse("# empty").err().unwrap(),
        "in.g2o: the file has no VERTEX_SE3:QUAT or VERTEX_SE2"
    );
}

/// A ring of twelve poses, which the file gives as wound twice. No small step unwinds that.
#[test]
fn a_ring_in_the_plane_leaves_its_false_minimum() {
    let step = std::f64::consts::TAU / 12.0;
    let mut text = String::new();
    for i in 0..12 {
        let (angle, next) = (2.0 * step * f64::from(i), (i + 1) % 12);
        text += &format!("VERTEX_SE2 {i} {} {} {angle}\n", angle.sin(), 1.0 - angle.cos());
        text += &format!(
            "EDGE_SE2 {i} {next} {} {} {step} 1 0 0 1 0 9\n",
            step.sin(),
            1.0 - step.cos()
        );
    }
    let text = Text::new("in.g2o", text.as_bytes());
    assert!(g2o::holds::<pga2::Motor<f64>>(&text) && !g2o::holds::<Motor<f64>>(&text));
    let file = g2o::File::<pga2::Motor<f64>>::parse(text).unwrap();
    // Each edge is off by a twelfth of the unit circle.
    assert!(
        (file.graph.cost(&file.graph.poses) - 12.0 * (1.0 + 9.0) * step * step / 2.0).abs() < 1e-12
    );
    let written = String::from_utf8(file.to_bytes(&solve(&file.graph).0)).unwrap();
    let quarter = written.lines().find_map(|line| line.strip_prefix("VERTEX_SE2 3 ")).unwrap();
    let numbers = Vec::from_iter(quarter.split(' ').map(|word| word.parse::<f64>().unwrap()));
    assert!(
        numbers.iter().zip([1.0, 1.0, 3.0 * step]).all(|(a, b)| (a - b).abs() < 1e-9),
        "{quarter}"
    );
}

#[test]
fn indefinite_information_is_repaired_with_one_warning() {
    // On x and y its eigenvalues are 2.01 along (1, 1), and -0.01.
    let edge =
        "EDGE_SE3:QUAT 0 1 0 0 0 0 0 0 1  1 1.01 0 0 0 0  1 0 0 0 0  1 0 0 0  1 0 0  1 0  1\n";
    let file = parse(&(vertex(0, 0.0) + &vertex(1, 2.0) + edge + edge)).unwrap();
    let warning = file.warning.unwrap();
    assert!(warning.starts_with("in.g2o:3: the information") && warning.contains("2 of 2 edges"));
    assert!((file.graph.cost(&file.graph.poses) - 2.0 * 2.01).abs() < 1e-12);
    assert!(solve(&file.graph).1.abs() < 1e-12);
}

#[test]
fn it_fails_if_it_stops_short_of_a_minimum() {
    let solution = solver::optimise(&drive::graph(2, 20).0, 1, |_, _| ()).unwrap();
    assert!(conclude(&solution).unwrap_err().starts_with("it has not converged"));
}

/// The cost of a public graph as it is given, and as it is written.
fn costs<P: Pose>(name: &str) -> [f64; 2] {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/data").join(name);
    let file = g2o::File::<P>::parse(Text::read(&path).unwrap()).unwrap();
    let written = Text::new("out.g2o", &file.to_bytes(&solve(&file.graph).0));
    [file, g2o::File::parse(written).unwrap()].map(|file| file.graph.cost(&file.graph.poses))
}

// The costs below are those of GTSAM 4.3.

#[test]
#[ignore = "needs ../shared"]
fn a_parking_garage_reaches_the_known_optimum() {
    let [given, found] = costs::<Motor<f64>>("parking-garage.g2o");
    assert!(
        (given - 8363.601948).abs() < 1e-5 && (found - 0.6341924).abs() < 1e-7,
        "{given} {found}"
    );
}

#[test]
#[ignore = "needs ../shared"]
fn a_campus_reaches_the_known_optimum() {
    let [_, found] = costs::<pga2::Motor<f64>>("MIT.g2o");
    assert!((found - 20.60).abs() < 0.005, "{found}");
}

#[test]
#[ignore = "needs ../shared"]
fn a_torus_reaches_the_known_optimum() {
    let [_, found] = costs::<Motor<f64>>("torus3D.g2o");
    assert!((found - 12_117.6).abs() < 0.05, "{found}");
}
