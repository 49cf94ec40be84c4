//! Reads a camera path in the format of the TUM RGB-D benchmark: `time tx ty tz qx qy qz qw`.
//!
//! A header, in a comment or not, may name the columns in another order, and more of them.

use clifford_algebra::pga3::Motor;

use crate::text::{Text, number, split_comment};

#[derive(Debug, PartialEq)]
pub struct Pose {
    pub translation: [f64; 3],
    /// A unit quaternion `x, y, z, w`.
    pub rotation: [f64; 4],
}

impl Pose {
    pub fn turn(&self) -> Motor<f64> {
        let [x, y, z, w] = self.rotation;
        Motor { x, y, z, w, ..Motor::default() }
    }

    pub fn motor(&self) -> Motor<f64> {
        Motor::from_translation(self.translation) * self.turn()
    }
}

/// The places of `tx ty tz qx qy qz qw` among the words of a line.
struct Header {
    line: usize,
    places: [usize; 7],
    width: usize,
    is_comment: bool,
}

/// At least one pose.
pub fn parse(text: &Text) -> Result<Vec<Pose>, String> {
    let (mut poses, mut header) = (Vec::new(), None);
    for (line, bytes) in text.lines() {
        let (content, comment) = split_comment(bytes);
        let row = words(&content);
        let found = match row[..] {
            [] => Header::parse(line, &String::from_utf8_lossy(comment), true),
            _ => Header::parse(line, &content, false),
        };
        if found.is_some() {
            header = found;
        } else if !row.is_empty() {
            let pose = numbers(&row, header.as_ref()).and_then(pose);
            poses.push(pose.map_err(|problem| text.error(line, &problem))?);
        }
    }
    if poses.is_empty() { Err(text.lacks("poses")) } else { Ok(poses) }
}

impl Header {
    /// `None` unless the text names the coordinates of a pose.
    fn parse(line: usize, text: &str, is_comment: bool) -> Option<Self> {
        let text = text.trim_start_matches('#').to_ascii_lowercase();
        // Units stand in brackets, and may hold spaces.
        let text: String = text.split(['[', ']', '(', ')']).step_by(2).collect();
        let names = words(&text);
        let mut places = [0; 7];
        for (wanted, place) in places.iter_mut().enumerate() {
            let named = names.iter().position(|name| coordinate(name) == Some(wanted));
            // A position has many names, such as `north`, so an unknown one is in its usual place.
            let is_usual =
                wanted < 3 && names.len() == 8 && coordinate(names[wanted + 1]).is_none();
            *place = named.or(is_usual.then_some(wanted + 1))?;
        }
        Some(Self { line, places, width: names.len(), is_comment })
    }
}

/// Which of `tx ty tz qx qy qz qw` a column is, as TUM, EuRoC and ROS name them.
fn coordinate(name: &str) -> Option<usize> {
    let stem = name.strip_suffix(['x', 'y', 'z', 'w'])?;
    let axis = "xyzw".find(&name[stem.len()..])?;
    match stem.trim_end_matches(['_', '.']).rsplit('.').next()? {
        "" | "t" | "p" | "pos" | "position" | "translation" | "p_rs_r" if axis < 3 => Some(axis),
        "q" | "quat" | "orientation" | "rotation" | "q_rs" => Some(3 + axis),
        _ => None,
    }
}

/// The benchmark's own tools take commas for spaces; spreadsheets add semicolons and quotes.
fn words(line: &str) -> Vec<&str> {
    let split = |commas: bool| -> Vec<&str> {
        let separates = |c: char| c.is_whitespace() || c == ';' || c == '"' || commas && c == ',';
        line.split(separates).filter(|word| !word.is_empty()).collect()
    };
    // With eight words already, a comma inside one is a decimal comma, and `number` says so.
    match (split(false), split(true)) {
        (spaced, by_comma) if spaced.len() == 8 && by_comma.len() != 8 => spaced,
        (_, by_comma) => by_comma,
    }
}

/// `tx ty tz qx qy qz qw` of one row.
fn numbers(row: &[&str], header: Option<&Header>) -> Result<[f64; 7], String> {
    // A comment that lists the usual order may have other words too.
    let is_prose = |h: &Header| h.is_comment && h.places.is_sorted() && h.width != row.len();
    let Some(Header { line, places, width, .. }) = header.filter(|header| !is_prose(header)) else {
        let all: Vec<f64> = row.iter().map(|word| number(word)).collect::<Result<_, _>>()?;
        let [_time, numbers @ ..] = <[f64; 8]>::try_from(all).map_err(|all| {
            format!("expected `time tx ty tz qx qy qz qw`, but found {} numbers", all.len())
        })?;
        return Ok(numbers);
    };
    if *width != row.len() {
        return Err(format!("line {line} names {width} columns, but found {}", row.len()));
    }
    let mut numbers = [0.0; 7];
    for (value, &place) in numbers.iter_mut().zip(places) {
        *value = number(row[place])?;
    }
    Ok(numbers)
}

fn pose([tx, ty, tz, x, y, z, w]: [f64; 7]) -> Result<Pose, String> {
    // Files round their quaternions.
    let norm = x.hypot(y).hypot(z.hypot(w));
    if !norm.is_normal() {
        return Err("the quaternion is zero or out of range, so it gives no rotation".to_owned());
    }
    Ok(Pose { translation: [tx, ty, tz], rotation: [x, y, z, w].map(|part| part / norm) })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(bytes: &[u8]) -> Result<Vec<Pose>, String> {
        parse(&Text::new("path.txt", bytes))
    }

    #[test]
    fn files_as_people_save_them() {
        let utf16: Vec<u8> =
            "\u{feff}9 1 -2 3 0 0 3 4".encode_utf16().flat_map(u16::to_le_bytes).collect();
        for file in [
            "# comment\n9 1 -2 3 0 0 3 4\n".as_bytes(),
            "\u{feff}9\t1\t\u{2212}2 3 0 0 3 4 # last\r\n\r\n".as_bytes(),
            b"time,tx,ty,tz,qx,qy,qz,qw\r9,1,-2,3,0,0,3,4\r",
            b"9, 1, -2, 3, 0, 0, 3, 4",
            &utf16,
            b"# timestamp tx ty tz qw qx qy qz\n9 1 -2 3 4 0 0 3",
            b"# Each line is: time tx ty tz qx qy qz qw\n9 1 -2 3 0 0 3 4",
            b"# timestamp(s) tx ty tz qx qy qz qw Pr11 Pr12\n9 1 -2 3 0 0 3 4 0.1 0.2",
            b"# t north east down qw qx qy qz\n9 1 -2 3 4 0 0 3",
            b"QW;QX;QY;QZ;X;Y;Z;Note\n4;0;0;3;1;-2;3;last",
            b"#timestamp [ns], p_RS_R_x [m], p_RS_R_y [m], p_RS_R_z [m], q_RS_w [], q_RS_x [], \
              q_RS_y [], q_RS_z [], v_RS_R_x [m s^-1]\n9,1,-2,3,4,0,0,3,7",
            b"%time,field.header.frame_id,field.pose.position.x,field.pose.position.y,\
              field.pose.position.z,field.pose.orientation.x,field.pose.orientation.y,\
              field.pose.orientation.z,field.pose.orientation.w\n9,map,1,-2,3,0,0,3,4",
        ] {
            let expected = Pose { translation: [1.0, -2.0, 3.0], rotation: [0.0, 0.0, 0.6, 0.8] };
            assert_eq!(read(file), Ok(vec![expected]));
        }
    }

    #[test]
    fn a_bad_line_is_named() {
        for (file, error) in [
            ("#\n1 2 3", "path.txt:2: expected `time tx ty tz qx qy qz qw`, but found 3 numbers"),
            ("0 nan 0 0 0 0 0 1", "path.txt:1: \"nan\" is not a finite number"),
            (
                "0 1,5 0 0 0 0 0 1",
                "path.txt:1: \"1,5\" is not a number; write decimals with a point",
            ),
            (
                "0 0 0 0 0 0 0 0",
                "path.txt:1: the quaternion is zero or out of range, so it gives no rotation",
            ),
            ("t tx ty tz qw qx qy", "path.txt:1: \"t\" is not a number"),
            (
                "# Each line is: t tx ty tz qw qx qy qz\n0 0 0 0 1 0 0 0",
                "path.txt:2: line 1 names 11 columns, but found 8",
            ),
            ("#VALUE!,0,0,0,0,0,0,1", "path.txt:1: \"#VALUE!\" is not a number"),
            ("0 0 0 0 0 0 0 1.#QNAN", "path.txt:1: \"1.#QNAN\" is not a number"),
            ("# nothing", "path.txt: the file has no poses"),
        ] {
            assert_eq!(read(file.as_bytes()), Err(error.to_owned()));
        }
    }
}
