//! Reads a camera path in the format of the TUM RGB-D benchmark: `time tx ty tz qx qy qz qw`.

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

/// At least one pose.
pub fn parse(text: &Text) -> Result<Vec<Pose>, String> {
    let mut poses = Vec::new();
    for (line, bytes) in text.lines() {
        let content = split_comment(bytes).0;
        let words = words(&content);
        let is_header = poses.is_empty() && words.len() == 8 && words[7].eq_ignore_ascii_case("qw");
        if !words.is_empty() && !is_header {
            poses.push(pose(&words).map_err(|problem| text.error(line, &problem))?);
        }
    }
    if poses.is_empty() { Err(text.lacks("poses")) } else { Ok(poses) }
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

fn pose(words: &[&str]) -> Result<Pose, String> {
    let numbers: Vec<f64> = words.iter().map(|word| number(word)).collect::<Result<_, _>>()?;
    let [_, tx, ty, tz, x, y, z, w] = numbers[..] else {
        return Err(format!(
            "expected `time tx ty tz qx qy qz qw`, but found {} numbers",
            numbers.len()
        ));
    };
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
            ("t tx ty tz qw qx qy qz", "path.txt:1: \"t\" is not a number"),
            ("# nothing", "path.txt: the file has no poses"),
        ] {
            assert_eq!(read(file.as_bytes()), Err(error.to_owned()));
        }
    }
}
