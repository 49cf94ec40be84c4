//! The collision shapes of a URDF file, and the pairs of links that an SRDF file excuses.

extern crate std;

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use std::path::Path;

use super::super::error::Error;
use super::super::tree::Robot;
use super::numbers::{negative, numbers, scalar};
use super::xml::{self, Element, Fault};
use crate::pga3::Point;

/// A sphere that is fixed to a link.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sphere {
    /// The place of its link among [`Robot::links`].
    pub link: usize,
    /// In that link's frame.
    pub center: Point<f64>,
    /// It is not negative.
    pub radius: f64,
}

/// What the `<collision>` elements of a URDF file hold.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Shapes {
    /// In the order of their links, and then of the file.
    pub spheres: Vec<Sphere>,
    /// Each shape that is no sphere, with its line and its link. Show them.
    pub others: Vec<String>,
}

/// What an SRDF file says of collisions.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Srdf {
    /// The links that need no test against each other, by their places, the lesser first.
    pub excused: BTreeSet<[usize; 2]>,
    /// What was skipped or repaired, each with its line. Show them.
    pub warnings: Vec<String>,
}

/// Reads the collision shapes from the URDF file of `robot`.
///
/// # Errors
/// [`Error::Description`], with the file's name, the line and the cause.
pub fn read_shapes(path: impl AsRef<Path>, robot: &Robot) -> Result<Shapes, Error> {
    let (text, locate) = xml::open(path.as_ref())?;
    let (mut shapes, places) = (Shapes::default(), Places::new(robot));
    let mut add = |element: &Element| {
        let Some(link) = places.of(element, "name")? else { return Ok(()) };
        let about = |(line, text)| (line, format!("link {:?}: {text}", robot.links()[link].name));
        for collision in element.all("collision") {
            let found = Vec::from_iter(collision.all("geometry").flat_map(|x| &x.children));
            if found.is_empty() {
                shapes
                    .others
                    .push(locate(about((collision.line, "<collision> has no shape".into()))));
            }
            for shape in found {
                match &*shape.tag {
                    "sphere" => shapes.spheres.push(sphere(link, collision, shape).map_err(about)?),
                    tag => shapes.others.push(locate(about((shape.line, format!("<{tag}>"))))),
                }
            }
        }
        Ok(())
    };
    let outermost = xml::parse(&text, &mut Vec::new());
    let read = outermost.and_then(|all| xml::root(&all)?.all("link").try_for_each(&mut add));
    read.map_err(|fault| Error::Description(locate(fault)))?;
    shapes.spheres.sort_by_key(|sphere| sphere.link);
    Ok(shapes)
}

fn sphere(link: usize, collision: &Element, shape: &Element) -> Result<Sphere, Fault> {
    let radius = scalar(shape, "radius")?.ok_or((shape.line, "<sphere> has no `radius`".into()))?;
    if radius < 0.0 {
        return Err(negative(shape, "radius", radius));
    }
    if let Some(found) = super::elements::macros(collision).next() {
        return Err((
            found.line,
            format!("<{}> may stand for its <origin>; run xacro first", found.tag),
        ));
    }
    let center = collision.all("origin").next().map(|origin| numbers(origin, "xyz")).transpose()?;
    Ok(Sphere { link, center: Point::from(center.flatten().unwrap_or([0.0; 3])), radius })
}

/// Reads `<disable_collisions>`, `<disable_default_collisions>` and `<enable_collisions>` from an SRDF
/// file for `robot`. As in MoveIt, the first overrules the last, and that the second.
///
/// # Errors
/// [`Error::Description`], with the file's name, the line and the cause.
pub fn read_srdf(path: impl AsRef<Path>, robot: &Robot) -> Result<Srdf, Error> {
    let ((text, locate), mut warnings) = (xml::open(path.as_ref())?, Vec::new());
    let outermost = xml::parse(&text, &mut warnings);
    let excused = outermost.and_then(|all| excused(xml::root(&all)?, robot, &mut warnings));
    let excused = excused.map_err(|fault| Error::Description(locate(fault)))?;
    warnings.sort_by_key(|&(line, _)| line);
    Ok(Srdf { excused, warnings: warnings.into_iter().map(locate).collect() })
}

fn excused(
    root: &Element,
    robot: &Robot,
    warnings: &mut Vec<Fault>,
) -> Result<BTreeSet<[usize; 2]>, Fault> {
    if let Some(found) = super::elements::macros(root).next() {
        return Err((
            found.line,
            format!("<{}> may stand for pairs of links; run xacro first", found.tag),
        ));
    }
    if let Some(link) = root.all("link").next() {
        return Err((
            link.line,
            "the robot has a <link>, so this is a URDF file and no SRDF".into(),
        ));
    }
    let (places, mut excused) = (Places::new(robot), BTreeSet::new());
    let mut link = |element: &Element, key: &str| {
        let (place, name) = (places.of(element, key)?, element.required(key)?);
        let doubt = || (element.line, format!("there is no link {name:?}, so this is skipped"));
        warnings.extend(place.is_none().then(doubt));
        Ok::<_, Fault>(place)
    };
    for element in root.all("disable_default_collisions") {
        if let Some(a) = link(element, "link")? {
            excused
                .extend((0..robot.links().len()).filter(|&b| b != a).map(|b| [a.min(b), a.max(b)]));
        }
    }
    for (tag, is_excused) in [("enable_collisions", false), ("disable_collisions", true)] {
        for element in root.all(tag) {
            if let (Some(a), Some(b)) = (link(element, "link1")?, link(element, "link2")?) {
                let pair = [a.min(b), a.max(b)];
                _ = if is_excused { excused.insert(pair) } else { excused.remove(&pair) };
            }
        }
    }
    Ok(excused)
}

/// The place of each link by its name.
struct Places<'a>(BTreeMap<&'a str, usize>);

impl<'a> Places<'a> {
    fn new(robot: &'a Robot) -> Self {
        Self(robot.links().iter().map(|link| &*link.name).zip(0..).collect())
    }

    /// The link that an attribute names.
    fn of(&self, element: &Element, key: &str) -> Result<Option<usize>, Fault> {
        let name = element.with_spaces(key)?;
        Ok(self.0.get(name).or(self.0.get(name.trim())).copied())
    }
}
