//! The text format of g2o, for poses in space.

use std::collections::HashMap;

use clifford_algebra::pga3::{Motor, Rotor};
use nalgebra::Matrix6;

use crate::graph::{Edge, Graph};
use crate::text::{Text, number, split_comment};

const VERTEX: &str = "VERTEX_SE3:QUAT";
const EDGE: &str = "EDGE_SE3:QUAT";
/// The time to plan the factorisation grows with the square of their number.
const MAX_POSES: usize = 50_000;

/// A graph, and where its poses stand in the file.
pub struct File {
    pub graph: Graph,
    /// The line and the id of each pose.
    vertices: Vec<(usize, i64)>,
    text: Text,
}

enum Record {
    Vertex(i64, Motor<f64>),
    Edge([i64; 2], Motor<f64>, Box<Matrix6<f64>>),
    Fix(Vec<i64>),
}

impl File {
    /// Lines may come in any order. Unless a line `FIX` names others, the first pose is fixed.
    pub fn parse(text: Text) -> Result<Self, String> {
        let mut records = Vec::new();
        for (line, bytes) in text.lines() {
            let record = record(&split_comment(bytes).0).map_err(|why| text.locate(line, &why))?;
            records.extend(record.map(|record| (line, record)));
        }

        let (mut graph, mut vertices, mut places) = (Graph::default(), Vec::new(), HashMap::new());
        for (line, record) in &records {
            let &Record::Vertex(id, pose) = record else { continue };
            if places.insert(id, vertices.len()).is_some() {
                return Err(text.locate(*line, &format!("there is a second pose {id}")));
            }
            if vertices.len() == MAX_POSES {
                return Err(text.locate(*line, &format!("there are more than {MAX_POSES} poses")));
            }
            vertices.push((*line, id));
            graph.poses.push(pose);
        }
        for (line, record) in records {
            let place = |id: i64| {
                let missing = || text.locate(line, &format!("there is no {VERTEX} for pose {id}"));
                places.get(&id).copied().ok_or_else(missing)
            };
            match record {
                Record::Vertex(..) => {}
                Record::Edge([from, to], measured, information) => {
                    let (from, to) = (place(from)?, place(to)?);
                    let edge = Edge { from, to, measured, information: *information };
                    if !edge.cost(&graph.poses).is_finite() {
                        return Err(text.locate(line, "the edge's cost overflows"));
                    }
                    graph.edges.push(edge);
                }
                Record::Fix(ids) => {
                    for id in ids {
                        graph.fixed.push(place(id)?);
                    }
                }
            }
        }

        if graph.poses.is_empty() {
            return Err(text.lacks(VERTEX));
        }
        if graph.fixed.is_empty() {
            graph.fixed.push(0);
        }
        if let Some(loose) = graph.loose_pose() {
            let ((line, id), (_, fixed)) = (vertices[loose], vertices[graph.fixed[0]]);
            let problem = format!(
                "the graph is disconnected: no chain of edges leads from pose {fixed} to pose {id}"
            );
            return Err(text.locate(line, &problem));
        }
        Ok(Self { graph, vertices, text })
    }

    /// The file with these poses. Comments and all other lines stay as they were.
    pub fn to_bytes(&self, poses: &[Motor<f64>]) -> Vec<u8> {
        let (mut bytes, mut vertices) = (Vec::new(), self.vertices.iter().zip(poses).peekable());
        for (line, original) in self.text.lines() {
            if let Some(((_, id), pose)) = vertices.next_if(|((at, _), _)| *at == line) {
                let ([x, y, z], [qx, qy, qz, qw]) = (pose.translation(), pose.rotation().into());
                bytes.extend(format!("{VERTEX} {id} {x} {y} {z} {qx} {qy} {qz} {qw}").bytes());
                let comment = split_comment(original).1;
                bytes.extend(comment.first().map(|_| b' ').iter().chain(comment));
            } else {
                bytes.extend(original);
            }
            bytes.push(b'\n');
        }
        bytes
    }
}

/// `None` for an empty line.
fn record(line: &str) -> Result<Option<Record>, String> {
    let words = Vec::from_iter(line.split_whitespace());
    let Some((&tag, words)) = words.split_first() else { return Ok(None) };
    let needs = |what: &str| Err(format!("{tag} needs {what}, but has {} values", words.len()));
    Ok(Some(match (tag, words.len()) {
        (VERTEX, 8) => Record::Vertex(id(words[0])?, pose(&words[1..])?),
        (VERTEX, _) => return needs("`id x y z qx qy qz qw`"),
        (EDGE, 30) => {
            let (from, to) = (id(words[0])?, id(words[1])?);
            if from == to {
                return Err(format!("the edge joins pose {from} to itself"));
            }
            Record::Edge([from, to], pose(&words[2..9])?, Box::new(information(&words[9..])?))
        }
        (EDGE, _) => return needs("two ids, `x y z qx qy qz qw` and 21 of information"),
        ("FIX", 0) => return needs("the id of a pose"),
        ("FIX", _) => Record::Fix(words.iter().copied().map(id).collect::<Result<_, _>>()?),
        _ => {
            let start: String = tag.chars().take(40).collect();
            return Err(format!("{start:?} is not {VERTEX}, {EDGE} or FIX, followed by a space"));
        }
    }))
}

fn id(word: &str) -> Result<i64, String> {
    word.parse().map_err(|_| format!("the id {word:?} is not a whole number"))
}

fn numbers(words: &[&str]) -> Result<Vec<f64>, String> {
    words.iter().copied().map(number).collect()
}

fn pose(words: &[&str]) -> Result<Motor<f64>, String> {
    let numbers = numbers(words)?;
    let rotation =
        Rotor::from_fn(|i| numbers[3 + i]).normalize().ok_or("the quaternion is zero")?;
    let offset = [numbers[0], numbers[1], numbers[2]];
    Ok(Motor::from_rotation_translation(Rotor::project_from(rotation), offset))
}

/// The file has the upper triangle by rows, with the linear part first.
fn information(words: &[&str]) -> Result<Matrix6<f64>, String> {
    let entries = (0..6).flat_map(|row| (row..6).map(move |column| (row, column)));
    let mut matrix = Matrix6::zeros();
    for ((row, column), value) in entries.zip(numbers(words)?) {
        let (i, j) = ((row + 3) % 6, (column + 3) % 6);
        (matrix[(i, j)], matrix[(j, i)]) = (value, value);
    }
    // A singular matrix is sound, and rounding to six digits can make it a little indefinite.
    let mut lifted = matrix;
    lifted.set_diagonal(&matrix.diagonal().map(|x| x * (1.0 + 1e-4) + f64::MIN_POSITIVE));
    let problem = "the information matrix is not positive semidefinite, so some errors would pay";
    lifted.cholesky().map(|_| matrix).ok_or(problem.into())
}
