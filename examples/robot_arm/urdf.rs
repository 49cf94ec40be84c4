//! What a URDF file says of links and joints, one by one. Shapes and masses are not read.

use clifford_algebra::pga3::{Direction, Motor, Rotor};

use crate::xml::{Element, Fault};

const MAX_LINKS: usize = 10_000;

pub struct Description<'a> {
    pub line: usize,
    /// Names, with their lines.
    pub links: Vec<(&'a str, usize)>,
    pub joints: Vec<Joint<'a>>,
}

pub struct Joint<'a> {
    pub name: &'a str,
    pub line: usize,
    pub parent: &'a str,
    pub child: &'a str,
    /// The child's frame in the parent's, with the joint at zero.
    pub origin: Motor<f64>,
    /// `None` for a fixed joint.
    pub freedom: Option<Freedom<'a>>,
}

pub struct Freedom<'a> {
    pub slides: bool,
    pub axis: [f64; 3],
    pub limits: [f64; 2],
    pub mimic: Option<Mimic<'a>>,
}

pub struct Mimic<'a> {
    pub joint: &'a str,
    pub multiplier: f64,
    pub offset: f64,
}

pub fn describe(robot: &Element) -> Result<Description<'_>, Fault> {
    if robot.tag != "robot" {
        return Err((robot.line, format!("the root element is <{}>, not <robot>", robot.tag)));
    }
    refuse_macros(robot)?;
    if let Some(extra) = robot.all("link").nth(MAX_LINKS) {
        return Err((extra.line, format!("there are more than {MAX_LINKS} links")));
    }
    let links = robot.all("link").map(|link| Ok((link.required("name")?, link.line)));
    let joints = robot.all("joint").map(|element| {
        let name = element.required("name")?;
        joint(element, name).map_err(|(line, problem)| (line, format!("joint {name:?}: {problem}")))
    });
    Ok(Description {
        line: robot.line,
        links: links.collect::<Result<_, Fault>>()?,
        joints: joints.collect::<Result<_, Fault>>()?,
    })
}

/// Skipping a macro would silently lose the links or the origin that it stands for.
fn refuse_macros(parent: &Element) -> Result<(), Fault> {
    match parent.children.iter().find(|child| child.tag.starts_with("xacro:")) {
        Some(found) => Err((found.line, format!("<{}> is a macro; run xacro first", found.tag))),
        None => Ok(()),
    }
}

fn joint<'a>(element: &'a Element, name: &'a str) -> Result<Joint<'a>, Fault> {
    refuse_macros(element)?;
    let link = |tag| match element.only(tag)? {
        Some(found) => found.required("link"),
        None => Err((element.line, format!("there is no <{tag}>"))),
    };
    let freedom = match element.required("type")? {
        "fixed" => None,
        kind @ ("revolute" | "continuous" | "prismatic") => Some(Freedom {
            slides: kind == "prismatic",
            axis: element.only("axis")?.map_or(Ok([1.0, 0.0, 0.0]), axis)?,
            limits: limits(element.only("limit")?.filter(|_| kind != "continuous"))?,
            mimic: element.only("mimic")?.map(mimic).transpose()?,
        }),
        other => {
            let known = "revolute, continuous, prismatic or fixed";
            return Err((element.line, format!("its type is {other:?}, and must be {known}")));
        }
    };
    let origin = element.only("origin")?.map_or(Ok(Motor::default()), origin)?;
    let (parent, child) = (link("parent")?, link("child")?);
    Ok(Joint { name, line: element.line, parent, child, origin, freedom })
}

fn origin(element: &Element) -> Result<Motor<f64>, Fault> {
    let rotation = match (numbers(element, "rpy")?, numbers(element, "quat_xyzw")?) {
        (Some(_), Some(_)) => Err("<origin> has both `rpy` and `quat_xyzw`"),
        (None, Some(xyzw)) => {
            Rotor::from(xyzw).normalize().map(Rotor::project_from).ok_or("`quat_xyzw` is zero")
        }
        (angles, None) => Ok(Rotor::from_roll_pitch_yaw(angles.unwrap_or_default())),
    };
    let rotation = rotation.map_err(|problem| (element.line, problem.to_owned()))?;
    Ok(Motor::from_rotation_translation(rotation, numbers(element, "xyz")?.unwrap_or_default()))
}

fn axis(element: &Element) -> Result<[f64; 3], Fault> {
    let axis = Direction::from(numbers(element, "xyz")?.unwrap_or([1.0, 0.0, 0.0]));
    axis.unit().map(Into::into).ok_or((element.line, "its axis is zero".into()))
}

/// A bound that is not given is no bound.
fn limits(element: Option<&Element>) -> Result<[f64; 2], Fault> {
    let Some(element) = element else { return Ok([f64::NEG_INFINITY, f64::INFINITY]) };
    let bound = |name, unbounded: f64| match element.attribute(name) {
        Some(text) if text.parse() == Ok(unbounded) => Ok(unbounded),
        _ => numbers(element, name).map(|given| given.map_or(unbounded, |[bound]| bound)),
    };
    let (lower, upper) = (bound("lower", f64::NEG_INFINITY)?, bound("upper", f64::INFINITY)?);
    if lower > upper {
        return Err((element.line, format!("its lower limit {lower} is above its upper, {upper}")));
    }
    Ok([lower, upper])
}

fn mimic(element: &Element) -> Result<Mimic<'_>, Fault> {
    let [multiplier] = numbers(element, "multiplier")?.unwrap_or([1.0]);
    let [offset] = numbers(element, "offset")?.unwrap_or([0.0]);
    Ok(Mimic { joint: element.required("joint")?, multiplier, offset })
}

fn numbers<const N: usize>(element: &Element, name: &str) -> Result<Option<[f64; N]>, Fault> {
    let parse = |text: &str| exactly(text.split_whitespace());
    let fault = |problem| (element.line, format!("`{name}` of <{}>: {problem}", element.tag));
    element.attribute(name).map(parse).transpose().map_err(fault)
}

/// `N` finite numbers.
pub fn exactly<'a, const N: usize>(
    words: impl Iterator<Item = &'a str>,
) -> Result<[f64; N], String> {
    let values = words.map(number).collect::<Result<Vec<f64>, String>>()?;
    values[..].try_into().map_err(|_| format!("it has {} numbers, and needs {N}", values.len()))
}

pub fn number(word: &str) -> Result<f64, String> {
    let problem = match word.trim().replace('\u{2212}', "-").parse::<f64>() {
        Ok(value) if value.is_finite() => return Ok(value),
        Ok(_) => "is not a finite number",
        Err(_) if word.contains('$') => "is not a number; run xacro first",
        Err(_) if word.contains(',') => "is not a number; use decimal points, and spaces between",
        Err(_) => "is not a number",
    };
    Err(format!("{word:?} {problem}"))
}
