//! Reads scripts as editors save them.

use std::io::{self, Read};

use crate::limits::{MAX_SCRIPT_BYTES, too_many};
use crate::mistake::Mistake;

/// The text of a script in UTF-8 or UTF-16, given the outcome of opening it.
pub fn read_script(name: &str, reader: io::Result<impl Read>) -> Result<String, Mistake> {
    let mut bytes = Vec::new();
    reader
        .and_then(|reader| reader.take(MAX_SCRIPT_BYTES as u64 + 1).read_to_end(&mut bytes))
        .map_err(|error| Mistake::new(format!("cannot read {name}: {error}")))?;
    if bytes.len() > MAX_SCRIPT_BYTES {
        return Err(too_many(&format!("bytes in {name}"), MAX_SCRIPT_BYTES));
    }
    Ok(decode(&bytes))
}

/// Bytes of another encoding become U+FFFD, which does no harm in a comment.
fn decode(bytes: &[u8]) -> String {
    let unit = match bytes {
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => u16::from_be_bytes,
        _ => return String::from_utf8_lossy(bytes).into_owned(),
    };
    let units = bytes.chunks(2).map(|pair| pair.try_into().map_or(0xfffd, unit));
    String::from_utf16_lossy(&units.collect::<Vec<_>>())
}

/// With one kind of line end and no byte-order mark or colour codes, so that lines and columns count right.
pub fn clean(text: &str) -> String {
    let mut pieces = text.trim_start_matches('\u{feff}').split("\x1b[");
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match piece.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';').strip_prefix('m') {
            Some(rest) => text += rest,
            None => text.extend(["\x1b[", piece]),
        }
    }
    let text = text.replace("\r\n", "\n");
    text.replace(['\r', '\u{85}', '\u{2028}', '\u{2029}'], "\n")
}
