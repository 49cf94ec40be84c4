//! What a URDF file says of each link and joint.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::super::description::{Joint, JointKind, Link, Mimic};
use super::xml::{Element, Fault};
use crate::pga3::{Inertia, Motor, Point, Rotor};

#[derive(Default)]
pub struct Reader {
    pub warnings: Vec<Fault>,
    /// The first inertia that could not be read. Kinematics does without, so it is no error yet.
    pub unread_mass: Option<Fault>,
}

impl Reader {
    pub fn skip_macros(&mut self, parent: &Element) {
        let warning = |found: &Element| {
            (
                found.line,
                format!("<{}> is skipped; if the robot needs it, run xacro first", found.tag),
            )
        };
        self.warnings.extend(macros(parent).map(warning));
    }

    pub fn link(&mut self, element: &Element) -> Result<Link, Fault> {
        let link = Link::new(element.required("name")?);
        let with_mass = inertia(element).and_then(|inertia| {
            let link = link.clone().with_inertia(inertia);
            link.check().map_err(|problem| (element.line, problem.into())).map(|()| link)
        });
        self.skip_macros(element);
        Ok(with_mass.unwrap_or_else(|(line, problem)| {
            let fault = (line, format!("link {:?}: {problem}", link.name));
            self.warnings.push((line, format!("{}; only kinematics will work", fault.1)));
            self.unread_mass.get_or_insert(fault);
            link
        }))
    }

    pub fn joint(&mut self, element: &Element) -> Result<Joint, Fault> {
        let name = element.required("name")?;
        self.named_joint(element, name)
            .map_err(|(line, problem)| (line, format!("joint {name:?}: {problem}")))
    }

    fn named_joint(&mut self, element: &Element, name: &str) -> Result<Joint, Fault> {
        let origin = only_or_macro(element, "origin")?.map_or(Ok(Motor::IDENTITY), origin)?;
        self.skip_macros(element);
        let link = |tag| required(element, tag)?.required("link");
        let mut joint = Joint::fixed(name, link("parent")?, link("child")?).at(origin);
        let kind = element.required("type")?;
        joint.kind = match kind {
            "fixed" => return Ok(joint),
            "revolute" | "continuous" => JointKind::Revolute,
            "prismatic" => JointKind::Prismatic,
            _ => {
                let known = "revolute, continuous, prismatic or fixed";
                return Err((element.line, format!("its type is {kind:?}, and must be {known}")));
            }
        };
        if let Some(axis) = only_or_macro(element, "axis")? {
            joint.axis = numbers(axis, "xyz")?.unwrap_or(joint.axis);
        }
        if let Some(limit) = element.only("limit")?.filter(|_| kind != "continuous") {
            joint.limits = self.limits(limit, name)?;
        }
        joint.mimic = element.only("mimic")?.map(mimic).transpose()?;
        Ok(joint)
    }

    /// The format says that a bound which is left out is zero.
    fn limits(&mut self, element: &Element, joint: &str) -> Result<[f64; 2], Fault> {
        let bound = |name, unbounded: f64| match element.attribute(name) {
            Some(text) if text.parse() == Ok(unbounded) => Ok(Some(unbounded)),
            _ => numbers(element, name).map(|given| given.map(|[bound]| bound)),
        };
        let (lower, upper) = (bound("lower", f64::NEG_INFINITY)?, bound("upper", f64::INFINITY)?);
        let (limits, doubt) = match (lower, upper) {
            (None, None) => ([0.0; 2], "has no `lower` and no `upper`, so both are 0"),
            (Some(lower), None) if lower > 0.0 => {
                ([lower, f64::INFINITY], "has no `upper`, and 0 is too low, so there is none")
            }
            (None, Some(upper)) if upper < 0.0 => {
                ([f64::NEG_INFINITY, upper], "has no `lower`, and 0 is too high, so there is none")
            }
            _ => return Ok([lower, upper].map(Option::unwrap_or_default)),
        };
        self.warnings.push((element.line, format!("joint {joint:?}: <limit> {doubt}")));
        Ok(limits)
    }
}

pub fn macros(parent: &Element) -> impl Iterator<Item = &Element> {
    parent.children.iter().filter(|child| child.tag.starts_with("xacro:"))
}

/// A child that may be left out, unless there is a macro that may stand for it.
fn only_or_macro<'a>(parent: &'a Element, tag: &str) -> Result<Option<&'a Element>, Fault> {
    match (parent.only(tag)?, macros(parent).next()) {
        (None, Some(found)) => {
            Err((found.line, format!("<{}> may stand for its <{tag}>; run xacro first", found.tag)))
        }
        (child, _) => Ok(child),
    }
}

fn required<'a>(parent: &'a Element, tag: &str) -> Result<&'a Element, Fault> {
    only_or_macro(parent, tag)?.ok_or_else(|| (parent.line, format!("there is no <{tag}>")))
}

fn inertia(link: &Element) -> Result<Inertia<f64>, Fault> {
    let Some(inertial) = only_or_macro(link, "inertial")? else { return Ok(Inertia::ZERO) };
    let not_negative = |element: &Element, name| match number(element.required(name)?) {
        Ok(value) if value >= 0.0 => Ok(value),
        Ok(value) => Err(in_attribute(element, name, &format!("{value} is negative"))),
        Err(problem) => Err(in_attribute(element, name, &problem)),
    };
    let mass = not_negative(required(inertial, "mass")?, "value")?;
    let tensor = required(inertial, "inertia")?;
    let [xx, yy, zz] = ["ixx", "iyy", "izz"].map(|name| not_negative(tensor, name));
    let product = |name| numbers(tensor, name).map(|given| given.map_or(0.0, |[value]| value));
    let (xy, xz, yz) = (product("ixy")?, product("ixz")?, product("iyz")?);
    let about_center = [[xx?, xy, xz], [xy, yy?, yz], [xz, yz, zz?]];
    let center = only_or_macro(inertial, "origin")?.map_or(Ok(Motor::IDENTITY), origin)?;
    Ok(center.transform_inertia(Inertia::new(mass, Point::default(), about_center)))
}

fn origin(element: &Element) -> Result<Motor<f64>, Fault> {
    let rotation = match (numbers(element, "rpy")?, numbers(element, "quat_xyzw")?) {
        (Some(_), Some(_)) => Err("<origin> has both `rpy` and `quat_xyzw`"),
        (None, Some(xyzw)) => {
            Rotor::from(xyzw).normalize().map(Rotor::project_from).ok_or("`quat_xyzw` is zero")
        }
        (angles, None) => Ok(Rotor::from_roll_pitch_yaw(angles.unwrap_or_default())),
    };
    let rotation = rotation.map_err(|problem| (element.line, problem.into()))?;
    Ok(Motor::from_rotation_translation(rotation, numbers(element, "xyz")?.unwrap_or_default()))
}

fn mimic(element: &Element) -> Result<Mimic, Fault> {
    let [multiplier] = numbers(element, "multiplier")?.unwrap_or([1.0]);
    let [offset] = numbers(element, "offset")?.unwrap_or([0.0]);
    Ok(Mimic { leader: element.required("joint")?.into(), multiplier, offset })
}

/// The `N` finite numbers of an attribute, if it is there.
fn numbers<const N: usize>(element: &Element, name: &str) -> Result<Option<[f64; N]>, Fault> {
    let parse = |text: &str| {
        let values = text.split_whitespace().map(number).collect::<Result<Vec<f64>, String>>()?;
        values[..].try_into().map_err(|_| format!("it has {} numbers, and needs {N}", values.len()))
    };
    let found = element.attribute(name).map(parse).transpose();
    found.map_err(|problem| in_attribute(element, name, &problem))
}

fn in_attribute(element: &Element, name: &str, problem: &str) -> Fault {
    (element.line, format!("`{name}` of <{}>: {problem}", element.tag))
}

fn number(word: &str) -> Result<f64, String> {
    let problem = match word.replace('\u{2212}', "-").parse::<f64>() {
        Ok(value) if value.is_finite() => return Ok(value),
        Ok(_) => "is not a finite number",
        Err(_) if word.contains('$') => "is not a number; run xacro first",
        Err(_) if word.contains(',') => "is not a number; use decimal points, and spaces between",
        Err(_) => "is not a number",
    };
    Err(format!("{word:?} {problem}"))
}
