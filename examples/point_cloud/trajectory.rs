//! Reads a camera path: a table with one pose a row.
//!
//! A row is `time tx ty tz qx qy qz qw`, as in the TUM RGB-D benchmark, or a matrix, as in KITTI.
//! A header, in a comment or not, may name the columns in another order, and more of them.

use clifford_algebra::pga3::{Motor, Rotor};

use crate::cells::{self, Split};
use crate::header::{Columns, Header, Likeness, Rotation};
use crate::text::{Text, split_comment};

const USUAL: &str = "`time tx ty tz qx qy qz qw`";

#[derive(Debug, PartialEq)]
pub struct Pose {
    pub translation: [f64; 3],
    /// A unit quaternion `x, y, z, w`.
    pub rotation: [f64; 4],
}

impl Pose {
    pub fn turn(&self) -> Motor<f64> {
        Rotor::from(self.rotation).into()
    }

    pub fn motor(&self) -> Motor<f64> {
        Motor::from_rotation_translation(self.rotation.into(), self.translation)
    }
}

#[derive(Debug, Default)]
pub struct Trajectory {
    /// At least one.
    pub poses: Vec<Pose>,
    pub warnings: Vec<String>,
}

impl Trajectory {
    pub fn parse(text: &Text) -> Result<Self, String> {
        let mut trajectory = Self::default();
        let mut header: Option<Header> = None;
        // The lines of words since the last row or header.
        let mut remarks: Vec<Header> = Vec::new();
        for (line, bytes) in text.lines() {
            let (content, comment) = split_comment(bytes);
            // Spreadsheets name their separator so. Here each line shows its own.
            if line == 1 && content.trim_start_matches('"').starts_with("sep=") {
                continue;
            }
            let words = Split::Words.cells(&content);
            let is_comment = words.is_empty();
            if is_comment || is_text(&words) {
                let names =
                    if is_comment { String::from_utf8_lossy(comment) } else { (&content).into() };
                let found = Header::new(line, &names, is_comment);
                if !found.readings.is_empty() {
                    header = Some(found);
                    remarks.clear();
                    continue;
                }
                // A title stands above the table.
                if is_comment || trajectory.poses.is_empty() && header.is_none() {
                    remarks.push(found);
                    continue;
                }
            }
            let row = Row::new(&content, header.as_ref());
            let width = row.as_ref().map_or(words.len(), |row| row.cells.len());
            for remark in remarks.drain(..) {
                let doubt = "this line may name the columns, but is not understood";
                let located = |rest| text.locate(remark.line, &format!("{doubt}; {rest}"));
                match remark.likeness(width) {
                    Likeness::Likely => return Err(located(format!("use the names {USUAL}"))),
                    Likeness::Possible if header.is_none() => {
                        let order = if width == 8 { USUAL } else { "a matrix by rows" };
                        trajectory.warnings.push(located(format!("they are taken as {order}")));
                    }
                    _ if !remark.is_comment => {
                        trajectory.warnings.push(text.locate(remark.line, "skipped as a title"));
                    }
                    _ => {}
                }
            }
            let pose = row.and_then(|row| row.pose());
            trajectory.poses.push(pose.map_err(|problem| text.locate(line, &problem))?);
        }
        if trajectory.poses.is_empty() { Err(text.lacks("poses")) } else { Ok(trajectory) }
    }
}

/// Whether these are words of a title or a header, and not those of a row, however damaged.
fn is_text(words: &[&str]) -> bool {
    let is_number =
        |word: &str| word.starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c));
    let numbers = words.iter().filter(|word| is_number(word)).count();
    numbers < words.len() && numbers < 3
}

struct Row<'a> {
    text: &'a str,
    split: Split,
    cells: Vec<&'a str>,
    columns: Columns,
}

impl<'a> Row<'a> {
    fn new(text: &'a str, header: Option<&Header>) -> Result<Self, String> {
        let Some(header) = header else { return Self::unnamed(text) };
        for &(split, columns) in &header.readings {
            let (split, cells) = match split {
                Split::Words => Self::words_under_names(text, columns.width),
                _ => (split, split.cells(text)),
            };
            if cells.len() == columns.width {
                return Ok(Self { text, split, cells, columns });
            }
        }
        let (split, columns) = header.readings[0];
        // A comment that lists the usual order may have other words too.
        if header.is_comment && columns.are_in_usual_order() && cells::unnamed(text).1.len() == 8 {
            return Self::unnamed(text);
        }
        let (line, width, found) = (header.line, columns.width, split.cells(text).len());
        Err(format!("line {line} names {width} columns, but found {found}"))
    }

    /// Names with spaces between them may stand above rows of any kind.
    fn words_under_names(text: &'a str, width: usize) -> (Split, Vec<&'a str>) {
        let (split, cells) = cells::unnamed(text);
        let has_gap = cells.contains(&"");
        if cells.len() == width || has_gap {
            (split, cells)
        } else {
            (Split::Words, Split::Words.cells(text))
        }
    }

    fn unnamed(text: &'a str) -> Result<Self, String> {
        let (split, cells) = cells::unnamed(text);
        for cell in &cells {
            split.number(cell, text)?;
        }
        let columns = Columns::usual(cells.len()).ok_or_else(|| {
            format!("expected {USUAL} or a 3 x 4 matrix, but found {} numbers", cells.len())
        })?;
        Ok(Self { text, split, cells, columns })
    }

    fn numbers<const N: usize>(&self, places: [usize; N]) -> Result<[f64; N], String> {
        let mut numbers = [0.0; N];
        for (number, place) in numbers.iter_mut().zip(places) {
            *number = self.split.number(self.cells[place], self.text)?;
        }
        Ok(numbers)
    }

    fn pose(&self) -> Result<Pose, String> {
        let translation = self.numbers(self.columns.position)?;
        let [x, y, z, w] = match self.columns.rotation {
            Rotation::Quaternion(places) => self.numbers(places)?,
            Rotation::Matrix(places) => {
                let entries = self.numbers(places)?;
                let rows = [0, 3, 6].map(|i| [entries[i], entries[i + 1], entries[i + 2]]);
                let problem = "the matrix is no rotation; if the row holds none, name its columns";
                Rotor::from_matrix(rows).ok_or(problem)?.into()
            }
        };
        // Files round their numbers.
        let norm = x.hypot(y).hypot(z.hypot(w));
        if !norm.is_normal() {
            return Err("the quaternion is zero or out of range, so it gives no rotation".into());
        }
        Ok(Pose { translation, rotation: [x, y, z, w].map(|part| part / norm) })
    }
}

#[cfg(test)]
mod tests {
    use clifford_algebra::pga3::Point;

    use super::*;

    fn read(bytes: &[u8]) -> Result<Trajectory, String> {
        Trajectory::parse(&Text::new("path.txt", bytes))
    }

    /// Checks the only pose, which turns by `2 atan(3 / 4)` about z, and returns the warnings.
    #[track_caller]
    fn read_the_pose(bytes: &[u8]) -> Vec<String> {
        let file = bytes.escape_ascii();
        let found = read(bytes).unwrap_or_else(|error| panic!("{file}: {error}"));
        let [pose] = &found.poses[..] else { panic!("{file}: {found:?}") };
        for (from, to) in [([1.0, 0.0, 0.0], [1.28, 2.96, 3.0]), ([0.0, 0.0, 1.0], [1.0, 2.0, 4.0])]
        {
            let moved = pose.motor().transform(Point::from(from));
            assert!(moved.distance(to.into()) < 1e-14, "{file}: {moved:?}");
        }
        found.warnings
    }

    #[test]
    fn files_as_people_save_them() {
        let utf16 = "\u{feff}9 1 2 3 0 0 3 4".encode_utf16().flat_map(u16::to_le_bytes);
        assert!(read_the_pose(&Vec::from_iter(utf16)).is_empty());
        for file in [
            "# comment\n# 8 1 2 3 0 0 3 4\n9 1 2 3 0 0 3 4\n",
            "\u{feff}9\t1\t\t2 3 0 0 \u{2212}3 -4 # last\r\n\r\n",
            "time,tx,ty,tz,qx,qy,qz,qw\r9,1,2,3,0,0,3,4\r",
            "9, 1, 2, 3, 0, 0, 3, 4",
            ",,,\n,9,1,2,3,0,0,3,4,,",
            ",timestamp,tx,ty,tz,qx,qy,qz,qw\n0,9,1,2,3,0,0,0.6,0.8",
            "sep=;\ntime;tx;ty;tz;qx;qy;qz;qw\n9;1;2;3;0;0;0,6;0,8",
            "sep=;\n9;1;2;3;0;0;0.6;0.8",
            "Second flight\n\nQW;QX;QY;QZ;X;Y;Z;Note\n4;0;0;3;1;2;3;\"last; by far\"",
        ] {
            assert_eq!(read_the_pose(file.as_bytes()), [""; 0], "{file}");
        }
    }

    #[test]
    fn columns_go_by_their_names() {
        for file in [
            "# timestamp tx ty tz qw qx qy qz\n9 1 2 3 4 0 0 3",
            "# time x y z rw rx ry rz\n9 1 2 3 0.8 0 0 0.6",
            "# time w x y z tx ty tz\n9,0.8,0,0,0.6,1,2,3",
            "# t cam_x cam_y cam_z q0 q1 q2 q3\n9 1 2 3 4 0 0 3",
            "t,x_pos,y_pos,z_pos,w_rot,x_rot,y_rot,z_rot\n9,1,2,3,4,0,0,3",
            "Time,Rot W,Rot X,Rot Y,Rot Z,Pos X,Pos Y,Pos Z\n9,4,0,0,3,1,2,3",
            "t p[x] p[y] p[z] q[w] q[x] q[y] q[z]\n9 1 2 3 4 0 0 3",
            "# Each line is: t tx ty tz qw qx qy qz\n9 1 2 3 4 0 0 3",
            "# We write time tx ty tz qx qy qz qw here\n9 1 2 3 0 0 3 4",
            "# timestamp(s) tx ty tz qx qy qz qw Pr11 Pr12\n9 1 2 3 0 0 3 4 0.1 0.2",
            "# t north east down qw qx qy qz\n9 1 2 3 4 0 0 3",
            "#timestamp [ns], p_RS_R_x [m], p_RS_R_y [m], p_RS_R_z [m], q_RS_w [], q_RS_x [], \
             q_RS_y [], q_RS_z [], v_RS_R_x [m s^-1], v_RS_R_y [], v_RS_R_z []\n9,1,2,3,4,0,0,3,7,7,7",
            "%time,field.header.seq,field.header.stamp,field.header.frame_id,field.pose.position.x,\
             field.pose.position.y,field.pose.position.z,field.pose.orientation.x,\
             field.pose.orientation.y,field.pose.orientation.z,field.pose.orientation.w\n\
             9,0,9,,1,2,3,0,0,0.6,0.8",
        ] {
            assert_eq!(read_the_pose(file.as_bytes()), [""; 0], "{file}");
        }
    }

    #[test]
    fn a_row_may_be_a_matrix() {
        for file in [
            "2.8e-01 -9.6e-01 0 1 0.96 0.28 0 2 0 0 1 3",
            "9 0.28 -0.96 0 1 0.96 0.28 0 2 0 0 1 3 0 0 0 1",
            "# tx ty tz r11 r21 r31 r12 r22 r32 r13 r23 r33\n1 2 3 0.28 0.96 0 -0.96 0.28 0 0 0 1",
            "m00,m01,m02,m03,m10,m11,m12,m13,m20,m21,m22,m23\n0.28,-0.96,0,1,0.96,0.28,0,2,0,0,1,3",
        ] {
            assert_eq!(read_the_pose(file.as_bytes()), [""; 0], "{file}");
        }
    }

    #[test]
    fn a_line_that_may_name_the_columns_is_never_passed_over() {
        let doubt = "path.txt:1: this line may name the columns, but is not understood";
        for header in [
            "# t x y z q1 q2 q3 q4",
            "# t a b c real i j k",
            "# t x y z w x y z",
            "# id t x y z roll pitch yaw",
            "t tx ty tz qw qx qy qx",
        ] {
            let error = read(format!("{header}\n9 1 2 3 0 0 3 4").as_bytes()).unwrap_err();
            assert_eq!(error, format!("{doubt}; use the names {USUAL}"));
        }
        for header in [
            "# Zeit Ost Nord Hoch Real Eins Zwei Drei",
            "# time, position, quaternion",
            "# scalar first",
        ] {
            let warnings = read_the_pose(format!("{header}\n9 1 2 3 0 0 3 4").as_bytes());
            assert_eq!(warnings, [format!("{doubt}; they are taken as {USUAL}")]);
        }
        assert_eq!(read_the_pose(b"Flight 2\n9 1 2 3 0 0 3 4"), ["path.txt:1: skipped as a title"]);
    }

    #[test]
    fn a_bad_line_is_named() {
        for (file, error) in [
            ("#\n1 2 3", "2: expected `time tx ty tz qx qy qz qw` or a 3 x 4 matrix, but found 3"),
            ("0 nan 0 0 0 0 0 1", "1: \"nan\" is not a finite number"),
            ("0 1,5 0 0 0 0 0 1", "1: \"1,5\" is not a number; write decimals with a point"),
            ("0;1,500;0;0;0;0;0.6;0.8", "1: \"1,500\" is not a number"),
            ("0 0 0 0 0 0 0 0", "1: the quaternion is zero or out of range"),
            ("9 1 2 3 0 0 0.6 0.8 1 1 1 1", "1: the matrix is no rotation"),
            ("9,,1,2,3,0,0,0.6,0.8", "1: a cell is empty"),
            ("t,x,y,z,qx,qy,qz,qw,n\n9,,2,3,0,0,3,4,5", "2: a cell is empty"),
            ("0 0 0 0 0 0 0 1\n0 0", "2: expected `time"),
            ("0 0\n0 0 0 0 0 0 0 1", "1: expected `time"),
            ("# We write t tx ty tz qw qx qy qz\n0 0 0 0 1 0 0 0", "2: line 1 names 10 columns"),
            ("#VALUE!,0,0,0,0,0,0,1", "1: \"#VALUE!\" is not a number"),
            ("0 0 0 0 0 0 0 1.#QNAN", "1: \"1.#QNAN\" is not a number"),
            ("# nothing", " the file has no poses"),
        ] {
            let found = read(file.as_bytes()).unwrap_err();
            assert!(found.starts_with(&format!("path.txt:{error}")), "{file}: {found}");
        }
    }
}
