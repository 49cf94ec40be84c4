//! Text files as people save them, and errors that say where.

use std::path::Path;

use encoding_rs::Encoding;

/// The lines of a file. They stay bytes, so that names in any encoding are written back unchanged.
pub struct Text {
    name: String,
    lines: Vec<Vec<u8>>,
}

impl Text {
    pub fn read(path: &Path) -> Result<Self, String> {
        let name = path.display().to_string();
        let bytes = std::fs::read(path).map_err(|error| format!("{name}: {error}"))?;
        Ok(Self::new(&name, &bytes))
    }

    /// Takes any byte-order mark and any line ending.
    pub fn new(name: &str, bytes: &[u8]) -> Self {
        let decoded = Encoding::for_bom(bytes).map(|(encoding, _)| encoding.decode(bytes).0);
        let bytes = decoded.as_deref().map_or(bytes, str::as_bytes);
        // Some programs end a file with Ctrl-Z, or with the NUL of a C string.
        let is_content = |byte: &u8| !byte.is_ascii_whitespace() && !b"\0\x1a".contains(byte);
        let end = bytes.iter().rposition(is_content).map_or(0, |last| last + 1);
        let lines = bytes[..end].split(|&byte| byte == b'\n').flat_map(|line| {
            let end = line.iter().rposition(|&byte| byte != b'\r').map_or(0, |last| last + 1);
            line[..end].split(|&byte| byte == b'\r')
        });
        Self { name: name.to_owned(), lines: lines.map(<[u8]>::to_vec).collect() }
    }

    /// Each line with its number.
    pub fn lines(&self) -> impl Iterator<Item = (usize, &[u8])> {
        (1..).zip(self.lines.iter().map(Vec::as_slice))
    }

    /// `problem`, after the file's name and the line.
    pub fn locate(&self, line: usize, problem: &str) -> String {
        format!("{}:{line}: {problem}", self.name)
    }

    pub fn lacks(&self, what: &str) -> String {
        format!("{}: the file has no {what}", self.name)
    }
}

/// A line's content, and its `#` comment.
pub fn split_comment(line: &[u8]) -> (String, &[u8]) {
    let starts_comment = |&at: &usize| line[at] == b'#' && !is_failed_number(line, at);
    let (content, comment) =
        line.split_at((0..line.len()).find(starts_comment).unwrap_or(line.len()));
    (String::from_utf8_lossy(content).replace('\u{feff}', ""), comment)
}

/// Whether the `#` at `at` belongs to what Visual C++ or a spreadsheet prints in place of a number.
/// As a comment, it would turn `1.#QNAN` into 1, or drop a row.
fn is_failed_number(line: &[u8], at: usize) -> bool {
    let (before, after) = (&line[..at], &line[at + 1..]);
    let follows = |words: &str| words.split(' ').any(|word| after.starts_with(word.as_bytes()));
    before.ends_with(b"1.") && follows("I Q S J R $")
        || follows("N/A VALUE! DIV/0! REF! NUM! NAME?")
}

pub fn number(word: &str) -> Result<f64, String> {
    match word.replace('\u{2212}', "-").parse::<f64>() {
        Ok(value) if value.is_finite() => Ok(value),
        Ok(_) => Err(format!("{word:?} is not a finite number")),
        Err(_) if word.is_empty() => Err("a cell is empty".to_owned()),
        Err(_) if word.contains(',') => {
            Err(format!("{word:?} is not a number; write decimals with a point"))
        }
        Err(_) => Err(format!("{word:?} is not a number")),
    }
}
