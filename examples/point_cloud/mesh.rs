//! Reads and writes Wavefront OBJ. Vertices and normals move; every other line is kept as it is.

use std::error::Error;

use crate::text::{Text, number, split_comment};
use crate::trajectory::Pose;

/// The statements that hold no position: those of the format, and the colours, skin weights and
/// tags that some programs add.
const OTHER_KEYWORDS: &str = "vt vp g o s mg mtllib usemtl maplib usemap bevel c_interp d_interp \
    lod shadow_obj trace_obj ctech stech cstype deg bmat step curv curv2 surf parm trim hole scrv \
    sp end con call csh scmp bsp bzp cdc cdp res vc vw t";

#[derive(Default)]
pub struct Mesh {
    pub vertices: Vec<[f64; 3]>,
    normals: Vec<[f64; 3]>,
    lines: Vec<Line>,
}

enum Line {
    /// An index into `vertices`, and what follows the coordinates: a weight, a colour, a comment.
    Vertex(usize, Vec<u8>),
    Normal(usize, Vec<u8>),
    Other(Vec<u8>),
}

impl Mesh {
    pub fn parse(text: &Text) -> Result<Self, String> {
        let mut mesh = Self::default();
        // Some exporters write a face before its vertices.
        let mut highest: (usize, usize) = (0, 0);
        let mut lines = text.lines();
        while let Some((line, first)) = lines.next() {
            let mut bytes = first.to_vec();
            let mut last = first;
            while last.trim_ascii_end().ends_with(b"\\") && !last.contains(&b'#') {
                let Some((_, next)) = lines.next() else { break };
                bytes.truncate(bytes.trim_ascii_end().len() - 1);
                bytes.extend([b" ", next].concat());
                last = next;
            }
            let used = mesh.push(bytes).map_err(|problem| text.locate(line, &problem))?;
            highest = highest.max((used, line));
        }
        match (highest, mesh.vertices.len()) {
            (_, 0) => Err(text.lacks("vertices")),
            ((used, line), count) if used > count => {
                Err(text
                    .locate(line, &format!("vertex {used} does not exist; the file has {count}")))
            }
            _ => Ok(mesh),
        }
    }

    /// Returns the highest vertex number that the line uses.
    fn push(&mut self, bytes: Vec<u8>) -> Result<usize, String> {
        let (content, comment) = split_comment(&bytes);
        let mut highest = 0;
        let line = match content.split_whitespace().collect::<Vec<&str>>()[..] {
            ["v", ref words @ ..] => {
                Line::Vertex(self.vertices.len(), triple(words, comment, &mut self.vertices)?)
            }
            ["vn", ref words @ ..] => {
                Line::Normal(self.normals.len(), triple(words, comment, &mut self.normals)?)
            }
            ["f" | "fo", ref corners @ ..] if corners.len() < 3 => {
                return Err(format!(
                    "a face needs 3 corners or more, but this has {}",
                    corners.len()
                ));
            }
            ["f" | "fo" | "l" | "p", ref corners @ ..] => {
                for corner in corners {
                    highest = highest.max(self.vertex_number(corner)?);
                }
                Line::Other(bytes)
            }
            [keyword, ..] if !OTHER_KEYWORDS.split(' ').any(|known| known == keyword) => {
                return Err(format!("{keyword:?} is not an OBJ statement such as `v` or `f`"));
            }
            _ => Line::Other(bytes),
        };
        self.lines.push(line);
        Ok(highest)
    }

    /// The vertex of `v`, `v/vt`, `v//vn` or `v/vt/vn`. A negative number counts back from here.
    fn vertex_number(&self, corner: &str) -> Result<usize, String> {
        let mut parts = corner.split('/');
        let vertex = parts.next().and_then(|part| part.parse::<isize>().ok());
        let rest_is_valid = parts.all(|part| part.is_empty() || part.parse::<isize>().is_ok());
        match vertex.filter(|_| rest_is_valid) {
            Some(number @ 1..) => Some(number.unsigned_abs()),
            Some(back @ ..=-1) => {
                self.vertices.len().checked_add_signed(back).map(|index| index + 1)
            }
            _ => None,
        }
        .ok_or_else(|| format!("{corner:?} does not name a vertex; they count from 1"))
    }

    pub fn transform(&mut self, pose: &Pose) -> Result<(), Box<dyn Error>> {
        pose.motor().transform_points_in_place(&mut self.vertices)?;
        pose.turn().transform_points_in_place(&mut self.normals)?;
        for (what, list) in [("vertex", &self.vertices), ("normal", &self.normals)] {
            if let Some(index) = list.iter().position(|p| !p.iter().all(|x| x.is_finite())) {
                return Err(format!("{what} {} overflows when it is moved", index + 1).into());
            }
        }
        Ok(())
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let mut out = Vec::new();
        for line in &self.lines {
            let (triple, rest) = match line {
                Line::Vertex(index, rest) => (Some(("v", self.vertices[*index])), rest),
                Line::Normal(index, rest) => (Some(("vn", self.normals[*index])), rest),
                Line::Other(bytes) => (None, bytes),
            };
            if let Some((keyword, [x, y, z])) = triple {
                out.extend(format!("{keyword} {x} {y} {z}").bytes());
            }
            out.extend(rest);
            out.push(b'\n');
        }
        out
    }
}

/// Adds the first three numbers to `list`, and returns the rest of the line.
fn triple(words: &[&str], comment: &[u8], list: &mut Vec<[f64; 3]>) -> Result<Vec<u8>, String> {
    let numbers: Vec<f64> = words.iter().map(|word| number(word)).collect::<Result<_, _>>()?;
    let [x, y, z, ..] = numbers[..] else {
        return Err(format!("expected 3 coordinates, but found {}", numbers.len()));
    };
    list.push([x, y, z]);
    let rest = words[3..]
        .iter()
        .map(|word| word.as_bytes())
        .chain([comment])
        .filter(|part| !part.is_empty());
    Ok(rest.flat_map(|part| [b" ", part].concat()).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_positions_and_normals_change() {
        let file = b"usemtl caf\xe9\r\nv 1 2 3 0.5 0.5 1 # tip\r\nv 0 \\\r\n0 0\r\nvn 1 0 0\r\nf 1//1 2//1 -1//1";
        let mut mesh = Mesh::parse(&Text::new("in.obj", file)).unwrap();
        // A third of a turn about (1, 1, 1) takes x to y, y to z and z to x.
        mesh.transform(&Pose { translation: [10.0, 20.0, 30.0], rotation: [0.5; 4] }).unwrap();
        let expected = b"usemtl caf\xe9\nv 13 21 32 0.5 0.5 1 # tip\nv 10 20 30\nvn 0 1 0\nf 1//1 2//1 -1//1\n";
        assert_eq!(mesh.to_bytes().escape_ascii().to_string(), expected.escape_ascii().to_string());
    }

    #[test]
    fn files_as_exporters_write_them() {
        for file in [
            "usemtl Material #25\nv  1 2 3\nv 4 5 6.#top\nfo 1 2 2\n\0",
            "v 1 2 \\ \r\n3\nvc 255 0 0\nv 4e+000 5. +6\nvw 0 1 0.5\nt crease 2/1/0 0 1 4.7\n",
        ] {
            let mesh = Mesh::parse(&Text::new("in.obj", file.as_bytes())).unwrap();
            assert_eq!(mesh.vertices, [[1.0, 2.0, 3.0], [4.0, 5.0, 6.0]]);
        }
    }

    #[test]
    fn an_overflow_is_an_error() {
        let mut mesh = Mesh::parse(&Text::new("in.obj", b"v 0 0 0\nv 1.7e308 0 0")).unwrap();
        let pose = Pose { translation: [1e307, 0.0, 0.0], rotation: [0.0, 0.0, 0.0, 1.0] };
        let error = mesh.transform(&pose).unwrap_err();
        assert_eq!(error.to_string(), "vertex 2 overflows when it is moved");
    }

    #[test]
    fn a_bad_line_is_named() {
        for (file, error) in [
            ("v 0 0 0\nv 1 2", "in.obj:2: expected 3 coordinates, but found 2"),
            ("v 0 0 -1.#IND00", "in.obj:1: \"-1.#IND00\" is not a number"),
            ("v 0 x 0", "in.obj:1: \"x\" is not a number"),
            ("v 0 0 0\nf 1 1 2\n", "in.obj:2: vertex 2 does not exist; the file has 1"),
            ("v 0 0 0\nf 1 1 -2", "in.obj:2: \"-2\" does not name a vertex; they count from 1"),
            ("v 0 0 0\nf 1 1", "in.obj:2: a face needs 3 corners or more, but this has 2"),
            ("ply", "in.obj:1: \"ply\" is not an OBJ statement such as `v` or `f`"),
            ("", "in.obj: the file has no vertices"),
        ] {
            assert_eq!(
                Mesh::parse(&Text::new("in.obj", file.as_bytes())).err().as_deref(),
                Some(error)
            );
        }
    }
}
