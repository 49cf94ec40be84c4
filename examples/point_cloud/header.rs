//! Finds the columns of a pose by their names.
//!
//! A name is a stem and a component, as `rot_` and `w` in `rot_w`. Four columns with one stem and
//! the components x, y, z and w are a quaternion, whatever the stem is.

use crate::cells::Split;

/// The stems of a position. With any other, three columns could as well be a velocity.
const POSITIONS: [&str; 9] =
    ["", "t", "p", "pos", "position", "trans", "translation", "location", "p_rs_r"];
/// Ways to name x, y, z and w. With `q1` to `q4` the scalar could be at either end.
const QUATERNIONS: [[&str; 4]; 3] =
    [["x", "y", "z", "w"], ["i", "j", "k", "r"], ["q1", "q2", "q3", "q0"]];
/// Ways to name the rows of `[R | t]`.
const MATRICES: [[[&str; 4]; 3]; 2] = [
    [["00", "01", "02", "03"], ["10", "11", "12", "13"], ["20", "21", "22", "23"]],
    [["11", "12", "13", "14"], ["21", "22", "23", "24"], ["31", "32", "33", "34"]],
];

/// The places of a pose among the cells of a row.
#[derive(Clone, Copy, PartialEq)]
pub struct Columns {
    pub position: [usize; 3],
    pub rotation: Rotation,
    pub width: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Rotation {
    /// x, y, z and w.
    Quaternion([usize; 4]),
    /// By rows.
    Matrix([usize; 9]),
}

impl Columns {
    /// What a row of so many numbers holds if nothing names them: TUM's `time tx ty tz qx qy qz qw`,
    /// or the matrix of KITTI, with or without a time before it and a fourth row after it.
    pub fn usual(width: usize) -> Option<Self> {
        let after_time = |place: usize| place + width % 4;
        let (position, rotation) = match width {
            8 => ([1, 2, 3], Rotation::Quaternion([4, 5, 6, 7])),
            12 | 13 | 16 | 17 => (
                [3, 7, 11].map(after_time),
                Rotation::Matrix([0, 1, 2, 4, 5, 6, 8, 9, 10].map(after_time)),
            ),
            _ => return None,
        };
        Some(Self { position, rotation, width })
    }

    /// `None` unless the names hold exactly one position and one rotation.
    fn named(names: &[&str]) -> Option<Self> {
        let width = names.len();
        let quaternions = QUATERNIONS.iter().flat_map(|parts| groups(names, parts));
        let quaternions = Vec::from_iter(quaternions.map(|group| group.1));
        let (rotation, last_column) = match quaternions[..] {
            [places] => (Rotation::Quaternion(places), None),
            [] => MATRICES.iter().find_map(|rows| matrix(names, rows))?,
            _ => return None,
        };
        let mut vectors = groups(names, &["x", "y", "z"]);
        vectors.retain(|(_, places)| !quaternions.iter().any(|q| q[..3] == places[..]));
        // Beside a time and a quaternion, the only three columns left must be the position.
        let has_no_others = width <= 8;
        vectors.retain(|(stem, _)| has_no_others || POSITIONS.contains(&last_word(stem)));
        // So they are too under names such as `north east down`, if they are in the usual place.
        let is_usual = width == 8
            && quaternions.iter().flatten().all(|&place| place > 3)
            && !names[1..4].iter().any(|name| name.starts_with("time") || *name == "t");
        let position = match vectors[..] {
            [(_, places)] => places,
            [] => last_column.or(is_usual.then_some([1, 2, 3]))?,
            _ => return None,
        };
        Some(Self { position, rotation, width })
    }

    /// Whether they come as `tx ty tz qx qy qz qw`, whatever stands between them.
    pub fn are_in_usual_order(&self) -> bool {
        let Rotation::Quaternion(rotation) = self.rotation else { return false };
        self.position.iter().chain(&rotation).is_sorted()
    }
}

/// The places of `R`, and of `t` if it is named as the matrix's fourth column.
fn matrix(names: &[&str], rows: &[[&str; 4]; 3]) -> Option<(Rotation, Option<[usize; 3]>)> {
    let entries = std::array::from_fn(|i| rows[i / 3][i % 3]);
    let [(stem, places)] = groups(names, &entries)[..] else { return None };
    let last = groups(names, &rows.map(|row| row[3])).into_iter().find(|group| group.0 == stem);
    Some((Rotation::Matrix(places), last.map(|group| group.1)))
}

/// Each stem that has all of the `components`, with their places.
fn groups<'a, const N: usize>(
    names: &[&'a str],
    components: &[&str; N],
) -> Vec<(&'a str, [usize; N])> {
    let stems = names.iter().filter_map(|name| stem(name, components[0]));
    let group = |wanted: &'a str| {
        let place = |component| names.iter().position(|name| stem(name, component) == Some(wanted));
        let places: Vec<usize> = components.iter().copied().map(place).collect::<Option<_>>()?;
        Some((wanted, places.try_into().ok()?))
    };
    stems.filter_map(group).collect()
}

/// The rest of `name`, if it ends in `component` or begins with it as a word.
fn stem<'a>(name: &'a str, component: &str) -> Option<&'a str> {
    let marks = ['_', '.', ' ', '-'];
    let leading = || name.strip_prefix(component)?.strip_prefix(marks);
    name.strip_suffix(component).or_else(leading).map(|stem| stem.trim_matches(marks))
}

/// `position` of `field.pose.position`.
fn last_word(stem: &str) -> &str {
    stem.rsplit(['.', '/']).next().unwrap_or(stem)
}

/// A line of words, in a comment or not, that may name the columns.
pub struct Header {
    pub line: usize,
    pub is_comment: bool,
    /// What it says under each way to split it. Empty if it is not understood.
    pub readings: Vec<(Split, Columns)>,
    words: Vec<String>,
}

/// How much a line that is not understood looks as if it named the columns.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Likeness {
    Prose,
    Possible,
    Likely,
}

impl Header {
    /// A longer line is not searched for names, which takes time as the square of their number.
    const MAX_WORDS: usize = 2000;

    pub fn new(line: usize, text: &str, is_comment: bool) -> Self {
        let text = text.trim_start_matches(['#', '%']).to_lowercase();
        // Units stand in brackets, and may hold spaces.
        let bare: String = text.split(['[', ']', '(', ')']).step_by(2).collect();
        // But so may the names themselves, as in `position (x y z)` or `q[w]`.
        let unbracketed = text.replace(['[', '('], "_").replace([']', ')'], "");
        // A label such as `columns:` may come first.
        let unlabelled = bare.split_once([':', '=']).map_or("", |(_, names)| names);
        let words = Vec::from_iter(Split::Words.cells(&unbracketed).into_iter().map(String::from));
        let read = |names: &str| {
            let reading = |split: Split| Some((split, Columns::named(&split.cells(names))?));
            Vec::from_iter(Split::ALL.into_iter().filter_map(reading))
        };
        let readings = match words.len() <= Self::MAX_WORDS {
            true => [&bare, unlabelled, &unbracketed].into_iter().flat_map(read).collect(),
            false => Vec::new(),
        };
        Self { line, is_comment, readings, words }
    }

    /// Judges it as the header of rows with `width` cells.
    pub fn likeness(&self, width: usize) -> Likeness {
        let is_symbol = |word: &&String| {
            let has_mark = word.contains(|c: char| c.is_ascii_digit() || c == '_');
            let is_angle = ["roll", "pitch", "yaw"].contains(&word.as_str());
            word.starts_with(char::is_alphabetic) && (word.len() <= 2 || has_mark || is_angle)
        };
        let is_of_rotations = |word: &String| {
            let word = word.trim_matches(|c: char| !c.is_alphabetic());
            ["w", "qw", "wxyz", "scalar"].contains(&word) || word.starts_with("quat")
        };
        let symbols = self.words.iter().filter(is_symbol).count();
        let names = self.words.iter().filter(|word| word.contains(char::is_alphabetic)).count();
        if names == width && 2 * symbols > width {
            Likeness::Likely
        } else if names == width || symbols >= 6 || self.words.iter().any(is_of_rotations) {
            Likeness::Possible
        } else {
            Likeness::Prose
        }
    }
}
