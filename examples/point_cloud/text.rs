//! Text files as people save them, and errors that say where.

use std::path::Path;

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
        let utf16 = |units: &[u8], unit: fn([u8; 2]) -> u16| {
            let units: Vec<u16> = units.as_chunks().0.iter().copied().map(unit).collect();
            String::from_utf16_lossy(&units).into_bytes()
        };
        let bytes: Vec<u8> = match bytes {
            [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
            [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
            [0xef, 0xbb, 0xbf, rest @ ..] | rest => rest.to_vec(),
        };
        let bytes = bytes.strip_suffix(b"\x1a").unwrap_or(&bytes);
        let lines = bytes.trim_ascii_end().split(|&byte| byte == b'\n').flat_map(|line| {
            let end = line.iter().rposition(|&byte| byte != b'\r').map_or(0, |last| last + 1);
            line[..end].split(|&byte| byte == b'\r')
        });
        Self { name: name.to_owned(), lines: lines.map(<[u8]>::to_vec).collect() }
    }

    /// Each line with its number.
    pub fn lines(&self) -> impl Iterator<Item = (usize, &[u8])> {
        (1..).zip(self.lines.iter().map(Vec::as_slice))
    }

    pub fn error(&self, line: usize, problem: &str) -> String {
        format!("{}:{line}: {problem}", self.name)
    }

    pub fn lacks(&self, what: &str) -> String {
        format!("{}: the file has no {what}", self.name)
    }
}

/// A line's content, and its `#` comment.
pub fn split_comment(line: &[u8]) -> (String, &[u8]) {
    let (content, comment) =
        line.split_at(line.iter().position(|&b| b == b'#').unwrap_or(line.len()));
    (String::from_utf8_lossy(content).replace('\u{feff}', ""), comment)
}

pub fn number(word: &str) -> Result<f64, String> {
    match word.replace('\u{2212}', "-").parse::<f64>() {
        Ok(value) if value.is_finite() => Ok(value),
        Ok(_) => Err(format!("{word:?} is not a finite number")),
        Err(_) if word.contains(',') => {
            Err(format!("{word:?} is not a number; write decimals with a point"))
        }
        Err(_) => Err(format!("{word:?} is not a number")),
    }
}
