//! Problems: a scene of boxes and cylinders, a start and a goal.

use std::path::Path;

use clifford_algebra::pga3::{Motor, Plane, Rotor};
use serde_json::Value;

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
        let object = serde_json::from_slice(line).map_err(|error| {
            format!("this line is no JSON: {error}").replace("at line 1 column", "at column")
        });
        object.and_then(|object| problem(&object, place)).map_err(|why| text.locate(place, &why))
    });
    let problems: Vec<Problem> = problems.collect::<Result<_, _>>()?;
    if problems.is_empty() { Err(text.lacks("problem")) } else { Ok(problems) }
}

fn problem(object: &Value, line: usize) -> Result<Problem, String> {
    const KEYS: [&str; 5] = ["name", "start", "goal", "boxes", "cylinders"];
    let mut keys = object.as_object().into_iter().flat_map(|object| object.keys());
    if let Some(key) = keys.find(|key| !KEYS.contains(&key.as_str())) {
        return Err(format!("there is a key {key:?}; a problem has only {KEYS:?}"));
    }
    let [start, goal] = ["start", "goal"].map(|key| {
        let advice = "for another robot, build with PLAN_URDF and PLAN_SRDF set to its files";
        let state =
            numbers::<{ arm::JOINTS }>(object, key).map_err(|why| format!("{why}; {advice}"))?;
        Ok::<_, String>(state.map(|x| x as f32))
    });
    let mut solids = Vec::new();
    for key in ["boxes", "cylinders"] {
        let list = object.get(key).map(|list| list.as_array().ok_or(format!("`{key}` is no list")));
        for solid in list.transpose()?.into_iter().flatten() {
            let size = |key: &str| solid[key].as_f64().filter(|x| (0.0..=LARGEST).contains(x));
            let shape = match key {
                "boxes" => Some(numbers(solid, "size")?)
                    .filter(|x| x.iter().all(|&x| x >= 0.0))
                    .map(Shape::Cuboid),
                _ => size("radius")
                    .zip(size("length"))
                    .map(|(radius, length)| Shape::Cylinder { radius, length }),
            };
            let rotation = Rotor::from(numbers::<4>(solid, "rotation")?)
                .normalize()
                .ok_or("a `rotation` is zero")?;
            let pose = Motor::from_rotation_translation(
                Rotor::project_from(rotation),
                numbers::<3>(solid, "center")?,
            );
            solids.push((
                pose,
                shape
                    .ok_or(format!("one of the `{key}` has a size that is missing or negative"))?,
            ));
        }
    }
    let name = object["name"].as_str().map_or(format!("line {line}"), str::to_owned);
    Ok(Problem { name, start: start?, goal: goal?, solids })
}

/// `f32` keeps millimetres up to here.
const LARGEST: f64 = 1e4;

fn numbers<const N: usize>(object: &Value, key: &str) -> Result<[f64; N], String> {
    let number = |value: &Value| value.as_f64().filter(|x| x.abs() <= LARGEST);
    let found =
        object[key].as_array().and_then(|list| list.iter().map(number).collect::<Option<Vec<_>>>());
    let found = found.and_then(|numbers| numbers.try_into().ok());
    found.ok_or(format!("`{key}` must be {N} numbers of at most {LARGEST}"))
}
