//! Reads scripts as editors save them.

use std::io::{self, Read};

use crate::limits::{MAX_SCRIPT_BYTES, too_many};
use crate::mistake::Mistake;

/// The text of a script in UTF-8 or in UTF-16 with its byte-order mark, given the outcome of opening it.
pub fn read_script(name: &str, reader: io::Result<impl Read>) -> Result<String, Mistake> {
    let mut bytes = Vec::new();
    reader
        .and_then(|reader| reader.take(MAX_SCRIPT_BYTES as u64 + 1).read_to_end(&mut bytes))
        .map_err(|error| Mistake::new(format!("cannot read {name}: {error}")))?;
    if bytes.len() > MAX_SCRIPT_BYTES {
        return Err(too_many(&format!("bytes in {name}"), MAX_SCRIPT_BYTES));
    }
    // Bytes of another encoding become U+FFFD, which does no harm in a comment.
    Ok(encoding_rs::UTF_8.decode(&bytes).0.into_owned())
}

/// With one kind of line end and no byte-order mark, NUL or colour codes, so that lines and columns count right.
pub fn clean(text: &str) -> String {
    let text = text.replace('\0', "");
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
