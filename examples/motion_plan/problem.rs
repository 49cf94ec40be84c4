//! Problems: a scene of boxes and cylinders, a start and a goal.

use std::path::Path;

use clifford_algebra::pga3::{Motor, Plane, Rotor};
use serde::Deserialize;

use crate::collision::{Cuboid, Cylinder, State, arm};
use crate::text::Text;

#[derive(Clone, Copy)]
pub enum Shape {
    /// With its whole lengths.
    Cuboid([f64; 3]),
    /// Along its own z axis.
    Cylinder { radius: f64, length: f64 },
}

pub struct Problem {
    pub name: String,
    pub start: State,
    pub goal: State,
    pub solids: Vec<(Motor<f64>, Shape)>,
}

impl Problem {
    /// The hand leaves a shelf, passes a pillar, and reaches down to a table.
    pub fn own() -> Result<Self, String> {
        let state = |numbers: &[f32]| {
            numbers.try_into().map_err(|_| "this robot needs a file of problems".to_owned())
        };
        let at = |x: f64, y: f64, z: f64, shape: Shape| (Motor::from_translation([x, y, z]), shape);
        let board = Shape::Cuboid([0.3, 0.6, 0.03]);
        let solids = vec![
            at(0.0, 0.0, -0.07, Shape::Cuboid([1.9, 1.9, 0.04])),
            at(0.72, 0.0, 0.42, board),
            at(0.72, 0.0, 0.78, board),
            at(0.885, 0.0, 0.37, Shape::Cuboid([0.03, 0.6, 0.85])),
            at(0.0, 0.55, 0.45, Shape::Cylinder { radius: 0.07, length: 1.0 }),
            at(-0.6, 0.35, 0.05, Shape::Cuboid([0.4, 0.4, 0.2])),
        ];
        let (start, goal) = ([0.0, 0.3, 1.55, 0.0, -0.28, 1.57], [2.6, 0.7, 1.1, 0.0, 1.3, 0.0]);
        Ok(Self { name: "shelf".into(), start: state(&start)?, goal: state(&goal)?, solids })
    }

    /// The solids as the fused test takes them.
    pub fn obstacles(&self) -> (Vec<Cuboid>, Vec<Cylinder>) {
        let (mut boxes, mut cylinders) = (Vec::new(), Vec::new());
        for &(pose, shape) in &self.solids {
            let planes = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
            let middles =
                planes.map(|[a, b, c]| pose.transform(Plane::new(a, b, c, 0.0)).map(|&x| x as f32));
            match shape {
                Shape::Cuboid(sizes) => {
                    boxes.push(Cuboid { middles, half_sizes: sizes.map(|x| x as f32 / 2.0) })
                }
                Shape::Cylinder { radius, length } => {
                    cylinders.push(Cylinder {
                        middles,
                        radius: radius as f32,
                        half_length: length as f32 / 2.0,
                    });
                }
            }
        }
        (boxes, cylinders)
    }
}

/// Reads one JSON object from each line.
pub fn read(path: &Path) -> Result<Vec<Problem>, String> {
    parse(&Text::read(path)?)
}

pub fn parse(text: &Text) -> Result<Vec<Problem>, String> {
    let lines = text.lines().filter(|(_, line)| !line.trim_ascii().is_empty());
    let problems = lines.map(|(place, line)| {
        serde_json::from_slice(line)
            .map_err(|error| error.to_string().replace("at line 1 column", "at column"))
            .and_then(|written: Written| written.checked(place))
            .map_err(|why| text.locate(place, &why))
    });
    let problems: Vec<Problem> = problems.collect::<Result<_, _>>()?;
    if problems.is_empty() { Err(text.lacks("problem")) } else { Ok(problems) }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a problem")]
struct Written {
    name: Option<String>,
    start: Vec<f64>,
    goal: Vec<f64>,
    #[serde(default)]
    boxes: Vec<WrittenBox>,
    #[serde(default)]
    cylinders: Vec<WrittenCylinder>,
}

#[derive(Deserialize)]
#[serde(expecting = "a box")]
struct WrittenBox {
    center: Vec<f64>,
    rotation: Vec<f64>,
    size: Vec<f64>,
}

#[derive(Deserialize)]
#[serde(expecting = "a cylinder")]
struct WrittenCylinder {
    center: Vec<f64>,
    rotation: Vec<f64>,
    radius: f64,
    length: f64,
}

impl Written {
    fn checked(self, line: usize) -> Result<Problem, String> {
        let state = |list: &[f64], key: &str| {
            let advice = "for another robot, build with PLAN_URDF and PLAN_SRDF set to its files";
            let state = numbers::<{ arm::JOINTS }>(list, key);
            state.map(|q| q.map(|x| x as f32)).map_err(|why| format!("{why}; {advice}"))
        };
        let boxes = self.boxes.iter().map(|solid| {
            Ok((pose(&solid.center, &solid.rotation)?, Shape::Cuboid(sizes(&solid.size, "size")?)))
        });
        let cylinders = self.cylinders.iter().map(|solid| {
            let [radius, length] = sizes(&[solid.radius, solid.length], "radius` and `length")?;
            Ok((pose(&solid.center, &solid.rotation)?, Shape::Cylinder { radius, length }))
        });
        Ok(Problem {
            name: self.name.unwrap_or(format!("line {line}")),
            start: state(&self.start, "start")?,
            goal: state(&self.goal, "goal")?,
            solids: boxes.chain(cylinders).collect::<Result<_, String>>()?,
        })
    }
}

fn pose(center: &[f64], rotation: &[f64]) -> Result<Motor<f64>, String> {
    let rotation = Rotor::from(numbers::<4>(rotation, "rotation")?);
    let rotation = Rotor::project_from(rotation.normalize().ok_or("a `rotation` is zero")?);
    Ok(Motor::from_rotation_translation(rotation, numbers::<3>(center, "center")?))
}

fn sizes<const N: usize>(list: &[f64], key: &str) -> Result<[f64; N], String> {
    let sizes = Some(numbers(list, key)?).filter(|sizes| sizes.iter().all(|&x| x >= 0.0));
    sizes.ok_or(format!("`{key}` cannot be negative"))
}

/// `f32` keeps millimetres up to here.
const LARGEST: f64 = 1e4;

fn numbers<const N: usize>(list: &[f64], key: &str) -> Result<[f64; N], String> {
    let numbers = <[f64; N]>::try_from(list).ok();
    let numbers = numbers.filter(|numbers| numbers.iter().all(|x| x.abs() <= LARGEST));
    numbers.ok_or(format!("`{key}` must be {N} numbers of at most {LARGEST}"))
}
