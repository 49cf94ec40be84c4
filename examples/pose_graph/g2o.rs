//! The text format of g2o, for poses in the plane or in space.

use std::collections::HashMap;

use nalgebra::DMatrix;

use crate::graph::{Edge, Graph};
use crate::pose::Pose;
use crate::text::{Text, number, split_comment};

/// The time to plan the factorisation grows with the square of their number.
const MAX_POSES: usize = 50_000;

/// Rounding to six digits can give an information matrix with ones on its diagonal an eigenvalue
/// this far below zero.
const ROUNDING: f64 = 1e-4;

/// A graph, and where its poses stand in the file.
pub struct File<P> {
    pub graph: Graph<P>,
    /// What had to be repaired.
    pub warning: Option<String>,
    /// The line and the id of each pose.
    vertices: Vec<(usize, i64)>,
    text: Text,
}

enum Record<P> {
    Vertex(i64, P),
    Edge([i64; 2], P, DMatrix<f64>),
    Fix(Vec<i64>),
}

/// Whether the first pose or edge of the file is one of `P`.
pub fn holds<P: Pose>(text: &Text) -> bool {
    let tag = |line| split_comment(line).0.split_whitespace().next().map(str::to_owned);
    let first = text.lines().filter_map(|(_, line)| tag(line)).find(|tag| tag != "FIX");
    first.is_some_and(|tag| tag == P::VERTEX || tag == P::EDGE)
}

impl<P: Pose> File<P> {
    /// Lines may come in any order. Unless a line `FIX` names others, the first pose is fixed.
    pub fn parse(text: Text) -> Result<Self, String> {
        let mut records = Vec::new();
        for (line, bytes) in text.lines() {
            let record = record(&split_comment(bytes).0).map_err(|why| text.locate(line, &why))?;
            records.extend(record.map(|record| (line, record)));
        }

        let mut graph = Graph { poses: Vec::new(), edges: Vec::new(), fixed: Vec::new() };
        let (mut vertices, mut places, mut repaired) = (Vec::new(), HashMap::new(), Vec::new());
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
                let missing =
                    || text.locate(line, &format!("there is no {} for pose {id}", P::VERTEX));
                places.get(&id).copied().ok_or_else(missing)
            };
            match record {
                Record::Vertex(..) => {}
                Record::Edge([from, to], measured, mut information) => {
                    let (from, to) = (place(from)?, place(to)?);
                    if drop_negative_part(&mut information) > ROUNDING {
                        repaired.push(line);
                    }
                    let edge = Edge { from, to, measured, information };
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
            return Err(text.lacks("VERTEX_SE3:QUAT or VERTEX_SE2"));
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
        let warning = repaired.first().map(|&line| {
            let problem = format!(
                "the information matrix is not positive semidefinite, so its negative part is \
                 dropped; {} of {} edges are like this",
                repaired.len(),
                graph.edges.len()
            );
            text.locate(line, &problem)
        });
        Ok(Self { graph, warning, vertices, text })
    }

    /// The file with these poses. Comments and all other lines stay as they were.
    pub fn to_bytes(&self, poses: &[P]) -> Vec<u8> {
        let (mut bytes, mut vertices) = (Vec::new(), self.vertices.iter().zip(poses).peekable());
        for (line, original) in self.text.lines() {
            if let Some(((_, id), pose)) = vertices.next_if(|((at, _), _)| *at == line) {
                bytes.extend(format!("{} {id}", P::VERTEX).bytes());
                bytes.extend(pose.to_numbers().iter().flat_map(|x| format!(" {x}").into_bytes()));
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
fn record<P: Pose>(line: &str) -> Result<Option<Record<P>>, String> {
    let words = Vec::from_iter(line.split_whitespace());
    let Some((&tag, words)) = words.split_first() else { return Ok(None) };
    let needs = |what: &str| Err(format!("{tag} needs {what}, but has {} values", words.len()));
    let (len, triangle) = (P::NUMBERS.len(), P::FREEDOMS * (P::FREEDOMS + 1) / 2);
    Ok(Some(if tag == P::VERTEX {
        if words.len() != 1 + len {
            return needs(&format!("`id {}`", P::NUMBERS.join(" ")));
        }
        Record::Vertex(id(words[0])?, P::from_numbers(&numbers(&words[1..])?)?)
    } else if tag == P::EDGE {
        if words.len() != 2 + len + triangle {
            return needs(&format!(
                "two ids, `{}` and {triangle} of information",
                P::NUMBERS.join(" ")
            ));
        }
        let (from, to, numbers) = (id(words[0])?, id(words[1])?, numbers(&words[2..])?);
        if from == to {
            return Err(format!("the edge joins pose {from} to itself"));
        }
        Record::Edge(
            [from, to],
            P::from_numbers(&numbers[..len])?,
            information::<P>(&numbers[len..])?,
        )
    } else if tag == "FIX" {
        if words.is_empty() {
            return needs("the id of a pose");
        }
        Record::Fix(words.iter().copied().map(id).collect::<Result<_, _>>()?)
    } else {
        let start: String = tag.chars().take(40).collect();
        return Err(format!(
            "{start:?} is not {}, {} or FIX, followed by a space",
            P::VERTEX,
            P::EDGE
        ));
    }))
}

fn id(word: &str) -> Result<i64, String> {
    word.parse().map_err(|_| format!("the id {word:?} is not a whole number"))
}

fn numbers(words: &[&str]) -> Result<Vec<f64>, String> {
    words.iter().copied().map(number).collect()
}

/// The file has the upper triangle by rows, with the linear part first.
fn information<P: Pose>(triangle: &[f64]) -> Result<DMatrix<f64>, String> {
    let len = P::FREEDOMS;
    let entries = (0..len).flat_map(|row| (row..len).map(move |column| [row, column]));
    let mut matrix = DMatrix::zeros(len, len);
    for (entry, &value) in entries.zip(triangle) {
        let [i, j] = entry.map(|place| (place + len - P::AXES) % len);
        (matrix[(i, j)], matrix[(j, i)]) = (value, value);
    }
    let diagonal = matrix.diagonal();
    match diagonal.min() < -ROUNDING * diagonal.max().max(0.0) {
        true => Err("the information matrix has a negative weight on its diagonal".into()),
        false => Ok(matrix),
    }
}

/// Makes `matrix` positive semidefinite, so that no error pays. Returns the largest magnitude among
/// the eigenvalues that it dropped, in the units that put ones on the diagonal.
fn drop_negative_part(matrix: &mut DMatrix<f64>) -> f64 {
    if matrix.clone().cholesky().is_some() {
        return 0.0;
    }
    // A weight of next to nothing gives no unit, so the largest entry stands in.
    let most = matrix.amax().max(f64::MIN_POSITIVE);
    let units = matrix.diagonal().map(|x| if x > most * 1e-30 { x.sqrt() } else { most.sqrt() });
    let units = &units * units.transpose();
    let mut eigen = matrix.component_div(&units).symmetric_eigen();
    let dropped = -eigen.eigenvalues.min();
    if dropped > 0.0 {
        eigen.eigenvalues.apply(|value| *value = value.max(0.0));
        *matrix = eigen.recompose().component_mul(&units);
    }
    dropped
}
