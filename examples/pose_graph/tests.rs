use clifford_algebra::pga3::Point;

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

fn parse(text: &str) -> Result<g2o::File, String> {
    g2o::File::parse(Text::new("in.g2o", text.as_bytes()))
}

/// The poses, and the cost at each step.
fn solve(graph: &Graph) -> (Vec<Motor<f64>>, Vec<f64>) {
    let mut costs = Vec::new();
    let solution = solver::optimise(graph, |_, cost| costs.push(cost)).unwrap();
    assert!(solution.has_settled && costs.is_sorted_by(|a, b| a > b), "{costs:?}");
    (solution.poses, costs)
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
    let (poses, costs) = solve(&graph);
    // The true poses are one candidate, and each spare measurement leaves a cost of 3 on average.
    let (cost, spare) = (costs[costs.len() - 1], graph.edges.len() - (poses.len() - 1));
    assert!(cost < graph.cost(&truth) && (2.0..4.0).contains(&(cost / spare as f64)), "{costs:?}");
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
        (&negative, "the information matrix is not positive semidefinite"),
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
    assert_eq!(parse("# empty").err().unwrap(), "in.g2o: the file has no VERTEX_SE3:QUAT");
}

/// The costs are those of GTSAM 4.3.
#[test]
#[ignore = "needs ../shared"]
fn a_parking_garage_reaches_the_known_optimum() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/data/parking-garage.g2o");
    let file = g2o::File::parse(Text::read(&path).unwrap()).unwrap();
    let (poses, costs) = solve(&file.graph);
    assert!((costs[0] - 8363.601948).abs() < 1e-5, "{costs:?}");
    let written = g2o::File::parse(Text::new("out.g2o", &file.to_bytes(&poses))).unwrap().graph;
    assert!((written.cost(&written.poses) - 0.6341924).abs() < 1e-7, "{costs:?}");
}
