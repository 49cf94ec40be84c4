//! What a URDF file says of each link and joint.
//!
//! Whatever urdfdom lets pass is read here too. Where that takes a guess, there is a warning.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::super::description::{Actuator, Joint, JointKind, Link, Mimic};
use super::numbers::{bound, negative, numbers, scalar};
use super::xml::{Element, Fault};
use crate::pga3::{Inertia, Motor, Point, Rotor};

#[derive(Default)]
pub struct Reader {
    pub warnings: Vec<Fault>,
    /// The first inertia that could not be read. Kinematics does without, so it is no error yet.
    pub unread_mass: Option<Fault>,
    /// Whether the file's version of the format has `quat_xyzw`.
    pub has_quaternions: bool,
    /// Whether names keep the spaces at their ends, since some differ by nothing else.
    pub keeps_spaces: bool,
    /// The link or joint that is being read, as messages begin.
    subject: String,
}

impl Reader {
    fn about(&self, (line, problem): Fault) -> Fault {
        (line, format!("{}{problem}", self.subject))
    }

    fn warn(&mut self, element: &Element, doubt: impl Into<String>) {
        self.warnings.push(self.about((element.line, doubt.into())));
    }

    /// An attribute that names a link or a joint.
    fn name<'a>(&self, element: &'a Element, key: &str) -> Result<&'a str, Fault> {
        if self.keeps_spaces { element.with_spaces(key) } else { element.required(key) }
    }

    pub fn skip_macros(&mut self, parent: &Element) {
        let skipped = "is skipped; if the robot needs it, run xacro first";
        let warning = |found: &Element| (found.line, format!("<{}> {skipped}", found.tag));
        self.warnings.extend(macros(parent).map(warning));
    }

    /// The first child with this tag.
    fn child<'a>(&mut self, parent: &'a Element, tag: &str) -> Option<&'a Element> {
        if let Some(second) = parent.all(tag).nth(1) {
            self.warn(second, format!("there is a second <{tag}>; only the first counts"));
        }
        parent.all(tag).next()
    }

    /// A child that may be left out, unless there is a macro that may stand for it.
    fn child_or_macro<'a>(
        &mut self,
        parent: &'a Element,
        tag: &str,
    ) -> Result<Option<&'a Element>, Fault> {
        match (self.child(parent, tag), macros(parent).next()) {
            (None, Some(found)) => Err((
                found.line,
                format!("<{}> may stand for its <{tag}>; run xacro first", found.tag),
            )),
            (child, _) => Ok(child),
        }
    }

    pub fn link(&mut self, element: &Element) -> Result<Link, Fault> {
        let link = Link::new(self.name(element, "name")?);
        self.subject = format!("link {:?}: ", link.name);
        let with_mass = self.inertia(element).and_then(|inertia| {
            let link = link.clone().with_inertia(inertia);
            link.check().map_err(|problem| (element.line, problem.into())).map(|()| link)
        });
        self.skip_macros(element);
        Ok(with_mass.unwrap_or_else(|fault| {
            let (line, problem) = self.about(fault);
            self.warnings.push((line, format!("{problem}; only kinematics will work")));
            self.unread_mass.get_or_insert((line, problem));
            link
        }))
    }

    fn inertia(&mut self, link: &Element) -> Result<Inertia<f64>, Fault> {
        let Some(inertial) = self.child_or_macro(link, "inertial")? else {
            return Ok(Inertia::ZERO);
        };
        let Some(weight) = self.child_or_macro(inertial, "mass")? else {
            self.warn(inertial, "there is no <mass>, so it has none");
            return Ok(Inertia::ZERO);
        };
        let mass = self.scalar_or_zero(weight, "value")?;
        if mass < 0.0 {
            return Err(negative(weight, "value", mass));
        }
        let about_center = match self.child_or_macro(inertial, "inertia")? {
            Some(tensor) => self.tensor(tensor, mass)?,
            None => {
                self.warn(inertial, "there is no <inertia>, so its moments are 0");
                [[0.0; 3]; 3]
            }
        };
        let center = self.child_or_macro(inertial, "origin")?;
        Ok(self.origin(center)?.transform_inertia(Inertia::new(
            mass,
            Point::default(),
            about_center,
        )))
    }

    fn tensor(&mut self, element: &Element, mass: f64) -> Result<[[f64; 3]; 3], Fault> {
        const NAMES: [&str; 3] = ["ixx", "iyy", "izz"];
        let [xx, yy, zz] = NAMES.map(|name| self.scalar_or_zero(element, name));
        let [xy, xz, yz] = ["ixy", "ixz", "iyz"].map(|name| scalar(element, name));
        let (mut moments, [xy, xz, yz]) =
            ([xx?, yy?, zz?], [xy?, xz?, yz?].map(Option::unwrap_or_default));
        // Exporters leave their rounding where a moment is zero, even where all three are.
        let rounding = 1e-6 * moments.iter().sum::<f64>().abs() + 1e-12 * mass;
        for (moment, name) in moments.iter_mut().zip(NAMES).filter(|(moment, _)| **moment < 0.0) {
            if *moment < -rounding {
                return Err(negative(element, name, *moment));
            }
            self.warn(element, format!("`{name}` of <inertia> is {moment:e}, and is taken as 0"));
            *moment = 0.0;
        }
        let [xx, yy, zz] = moments;
        Ok([[xx, xy, xz], [xy, yy, yz], [xz, yz, zz]])
    }

    fn scalar_or_zero(&mut self, element: &Element, name: &str) -> Result<f64, Fault> {
        Ok(scalar(element, name)?.unwrap_or_else(|| {
            self.warn(element, format!("<{}> has no `{name}`, so that is 0", element.tag));
            0.0
        }))
    }

    fn origin(&mut self, element: Option<&Element>) -> Result<Motor<f64>, Fault> {
        let Some(element) = element else { return Ok(Motor::IDENTITY) };
        if !self.has_quaternions && element.attribute("quat_xyzw").is_some() {
            self.warn(element, "`quat_xyzw` is ignored; it needs <robot version=\"1.1\">");
        }
        let quaternion = if self.has_quaternions { numbers(element, "quat_xyzw")? } else { None };
        let rotation = match (numbers(element, "rpy")?, quaternion) {
            (angles, None) => Rotor::from_roll_pitch_yaw(angles.unwrap_or_default()),
            (None, Some(xyzw)) => {
                let unit = Rotor::from(xyzw).normalize();
                unit.map(Rotor::project_from).unwrap_or_else(|| {
                    self.warn(element, "`quat_xyzw` is zero, so it does not turn");
                    Rotor::default()
                })
            }
            (Some(_), Some(_)) => {
                return Err((element.line, "<origin> has both `rpy` and `quat_xyzw`".into()));
            }
        };
        Ok(Motor::from_rotation_translation(rotation, numbers(element, "xyz")?.unwrap_or_default()))
    }

    pub fn joint(&mut self, element: &Element) -> Result<Joint, Fault> {
        let name = self.name(element, "name")?;
        self.subject = format!("joint {name:?}: ");
        self.skip_macros(element);
        self.named_joint(element, name).map_err(|fault| self.about(fault))
    }

    fn named_joint(&mut self, element: &Element, name: &str) -> Result<Joint, Fault> {
        let [parent, child] = ["parent", "child"].map(|tag| {
            let found = self.child_or_macro(element, tag)?;
            self.name(found.ok_or_else(|| (element.line, format!("there is no <{tag}>")))?, "link")
        });
        let origin = self.child(element, "origin");
        let mut joint = Joint::fixed(name, parent?, child?).at(self.origin(origin)?);
        let kind = element.required("type")?;
        joint.kind = match kind {
            "fixed" => return Ok(joint),
            "floating" => return Ok(Joint { kind: JointKind::Floating, ..joint }),
            "planar" => JointKind::Planar,
            "revolute" | "continuous" => JointKind::Revolute,
            "prismatic" => JointKind::Prismatic,
            _ => {
                let known = "revolute, continuous, prismatic, planar, floating or fixed";
                return Err((element.line, format!("its type is {kind:?}, and must be {known}")));
            }
        };
        if let Some(axis) = self.child(element, "axis") {
            match numbers(axis, "xyz")?.filter(|&xyz| xyz != [0.0; 3]) {
                Some(xyz) => joint.axis = xyz,
                None => self.warn(axis, "<axis> gives no direction, so it is 1 0 0"),
            }
        }
        if joint.kind == JointKind::Planar {
            return Ok(joint);
        }
        let (limit, is_bounded) = (self.child(element, "limit"), kind != "continuous");
        match limit {
            Some(limit) if is_bounded => joint.limits = self.limits(limit)?,
            None if is_bounded => self.warn(element, "there is no <limit>, so it has none"),
            _ => {}
        }
        let (dynamics, none) = (self.child(element, "dynamics"), Actuator::default());
        joint.actuator = Actuator {
            velocity_limit: self.rating(limit, "velocity", none.velocity_limit),
            effort_limit: self.rating(limit, "effort", none.effort_limit),
            damping: self.rating(dynamics, "damping", none.damping),
            friction: self.rating(dynamics, "friction", none.friction),
            ..none
        };
        joint.mimic = self.child(element, "mimic").map(|mimic| self.mimic(mimic)).transpose()?;
        Ok(joint)
    }

    fn mimic(&self, element: &Element) -> Result<Mimic, Fault> {
        let multiplier = scalar(element, "multiplier")?.unwrap_or(1.0);
        let offset = scalar(element, "offset")?.unwrap_or(0.0);
        Ok(Mimic { leader: self.name(element, "joint")?.into(), multiplier, offset })
    }

    /// A number of an actuator, or else `none`. No solver needs it, so it is no cause for an error.
    fn rating(&mut self, element: Option<&Element>, name: &str, none: f64) -> f64 {
        let Some(element) = element else { return none };
        let (_, problem) = match bound(element, name, none) {
            Ok(Some(value)) if value < 0.0 => negative(element, name, value),
            Ok(value) => return value.unwrap_or(none),
            Err(fault) => fault,
        };
        self.warn(element, format!("{problem}, so it is left out"));
        none
    }

    /// The format says that a bound which is left out is zero.
    fn limits(&mut self, element: &Element) -> Result<[f64; 2], Fault> {
        let [least, most] = [f64::NEG_INFINITY, f64::INFINITY];
        let (limits, doubt) =
            match (bound(element, "lower", least)?, bound(element, "upper", most)?) {
                (None, None) => ([0.0; 2], "has no `lower` and no `upper`, so both are 0"),
                (Some(lower), None) if lower > 0.0 => {
                    ([lower, most], "has no `upper`, and 0 is too low, so there is none")
                }
                (None, Some(upper)) if upper < 0.0 => {
                    ([least, upper], "has no `lower`, and 0 is too high, so there is none")
                }
                (Some(lower), Some(upper)) if lower > upper => {
                    ([least, most], "has its `lower` above its `upper`, so there are no bounds")
                }
                (lower, upper) => return Ok([lower, upper].map(Option::unwrap_or_default)),
            };
        self.warn(element, format!("<limit> {doubt}"));
        Ok(limits)
    }
}

pub fn macros(parent: &Element) -> impl Iterator<Item = &Element> {
    parent.children.iter().filter(|child| child.tag.starts_with("xacro:"))
}
