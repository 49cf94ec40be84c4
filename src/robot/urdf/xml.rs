//! An XML file as a tree of elements of bounded size, with errors that say where.
//!
//! The crate `urdf-rs` would do the whole job, but it skips what is not a number in a vector, names
//! no line in its errors, and overflows the stack on deep nesting.
//!
//! It takes the slips that urdfdom's reader takes, each with a warning.

extern crate std;

use alloc::borrow::ToOwned;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::error::Error;
use std::io::Read;
use std::path::Path;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, escape};

use super::super::error;

const MAX_BYTES: u64 = 16 << 20;
const MAX_DEPTH: usize = 500;
const MAX_ELEMENTS: usize = 200_000;
/// The search for the end of each may pass over the whole file.
const MAX_STRAYS: usize = 100;

/// What is wrong, and on which line.
pub type Fault = (usize, String);

#[derive(Default)]
pub struct Element {
    pub tag: String,
    pub line: usize,
    pub children: Vec<Element>,
    attributes: Vec<(String, String)>,
}

impl Element {
    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.with_spaces(name).ok().map(str::trim)
    }

    pub fn required(&self, name: &str) -> Result<&str, Fault> {
        self.with_spaces(name).map(str::trim)
    }

    /// As [`Self::required`], with the spaces at its ends.
    pub fn with_spaces(&self, name: &str) -> Result<&str, Fault> {
        let found = self.attributes.iter().find(|(key, _)| key == name);
        let missing = || (self.line, format!("<{}> has no `{name}`", self.tag));
        found.map(|(_, value)| value.as_str()).ok_or_else(missing)
    }

    pub fn all(&self, tag: &str) -> impl Iterator<Item = &Element> {
        self.children.iter().filter(move |child| child.tag == tag)
    }
}

/// The text of a file, and what puts the file's name and the line before a fault.
pub fn open(path: &Path) -> Result<(String, impl Fn(Fault) -> String), error::Error> {
    let name = path.display();
    let text = read(path).map_err(|why| error::Error::Description(format!("{name}: {why}")))?;
    Ok((text, move |(line, problem)| format!("{name}:{line}: {problem}")))
}

/// The first `<robot>` among the outermost elements.
pub fn root(outermost: &[Element]) -> Result<&Element, Fault> {
    let first = outermost.first().ok_or((1, "the file has no XML element".into()))?;
    let no_robot = || (first.line, format!("the root element is <{}>, not <robot>", first.tag));
    outermost.iter().find(|element| element.tag == "robot").ok_or_else(no_robot)
}

/// The text of a file in UTF-8, or in UTF-16 with a byte-order mark.
fn read(path: &Path) -> Result<String, String> {
    let mut bytes = Vec::new();
    std::fs::File::open(path)
        .and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes))
        .map_err(|error| error.to_string())?;
    if bytes.len() as u64 > MAX_BYTES {
        return Err(format!("the file is larger than {} MiB", MAX_BYTES >> 20));
    }
    Ok(encoding_rs::UTF_8.decode(&bytes).0.into_owned())
}

/// The outermost elements. Text, comments and declarations are dropped.
pub fn parse(text: &str, warnings: &mut Vec<Fault>) -> Result<Vec<Element>, Fault> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n").replace(['\u{b}', '\u{c}'], " ");
    let (mut open, mut roots) = (Vec::<Element>::new(), Vec::new());
    let (mut line, mut counted, mut position, mut elements, mut strays) = (1, 0, 0, 0, 0);
    while let Some(gap) = text[position..].find('<') {
        let (between, rest) = text[position..].split_at(gap);
        line += text[counted..position + gap].matches('\n').count();
        counted = position + gap;
        let is_past_a_root = open.is_empty() && !roots.is_empty();
        if is_past_a_root && between.contains('\0') {
            warnings.push((line, "what follows a zero byte is skipped".into()));
            break;
        }
        let (length, is_tag) = match (markup(rest), stray(rest)) {
            (Ok(found), _) => found,
            (Err(_), Some(length)) if strays < MAX_STRAYS => {
                warnings.push((line, "`<!` begins no comment, and is skipped up to `>`".into()));
                strays += 1;
                (length, false)
            }
            (Err(error), _) => return Err((line, explain(&error))),
        };
        position = counted + length;
        if !is_tag {
            continue;
        }

        let inside = &rest[1..length - 1];
        let (ends, is_empty) = (inside.trim_start().starts_with('/'), inside.ends_with('/'));
        let content = inside.trim_start().trim_matches('/');
        let found = element(content, line, warnings).map_err(|error| (line, explain(&error)))?;
        let tag = &found.tag;
        if inside.starts_with(char::is_whitespace) {
            warnings.push((line, format!("<{tag}> has a space after its `<`")));
        }
        if ends && (is_empty || !found.attributes.is_empty()) {
            warnings.push((line, format!("</{tag}> has more than its name")));
        }
        if is_empty || !ends {
            if open.len() == MAX_DEPTH {
                return Err((line, format!("elements are nested more than {MAX_DEPTH} deep")));
            }
            if elements == MAX_ELEMENTS {
                return Err((line, format!("there are more than {MAX_ELEMENTS} elements")));
            }
            elements += 1;
            open.push(found);
        } else if is_past_a_root {
            warnings.push((line, format!("</{tag}> closes nothing, and the rest is skipped")));
            break;
        } else if open.last().is_none_or(|last| last.tag != *tag) {
            let expected =
                open.last().map_or("an element".into(), |last| format!("`</{}>`", last.tag));
            return Err((line, format!("expected {expected}, but `</{tag}>` was found")));
        }
        if ends || is_empty {
            match (open.pop(), open.last_mut()) {
                (Some(closed), Some(parent)) => parent.children.push(closed),
                (closed, _) => roots.extend(closed),
            }
        }
    }
    match open.pop() {
        Some(last) => Err((last.line, format!("<{}> is never closed", last.tag))),
        None => Ok(roots),
    }
}

/// The length of the markup that begins `text`, and whether it is a tag.
fn markup(text: &str) -> Result<(usize, bool), quick_xml::Error> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().allow_unmatched_ends = true;
    let is_tag = matches!(reader.read_event()?, Event::Start(_) | Event::Empty(_) | Event::End(_));
    Ok((reader.buffer_position() as usize, is_tag))
}

/// The length of a `<!...>` at the start of `text` that is neither a comment nor character data.
fn stray(text: &str) -> Option<usize> {
    let rest = text.strip_prefix("<!")?;
    let is_known = rest.starts_with("--") || rest.starts_with("[CDATA[");
    text.find('>').filter(|_| !is_known).map(|end| end + 1)
}

/// `content` is the name and the attributes of a tag.
fn element(
    content: &str,
    line: usize,
    warnings: &mut Vec<Fault>,
) -> Result<Element, quick_xml::Error> {
    let tag = content.split([' ', '\t', '\n']).next().unwrap_or_default();
    let mut element = Element { tag: tag.to_owned(), line, ..Element::default() };
    for attribute in BytesStart::from_content(content, tag.len()).attributes() {
        let attribute = attribute?;
        let (key, (value, has_bare)) = (attribute.key.0, unescaped(&attribute.value));
        if has_bare {
            let doubt = "has a bare `&`, and is taken as it stands; write `&amp;`";
            warnings.push((line, format!("`{key}` of <{tag}> {doubt}")));
        }
        if value.contains(char::REPLACEMENT_CHARACTER) {
            let doubt = format!("is read as {value:?}; save the file as UTF-8");
            warnings.push((line, format!("`{key}` of <{tag}> {doubt}")));
        }
        element.attributes.push((key.to_owned(), value));
    }
    Ok(element)
}

/// An attribute's text with its references replaced, and whether a `&` begins none.
fn unescaped(raw: &str) -> (String, bool) {
    let mut pieces = raw.split('&');
    let (mut value, mut has_bare) = (String::from_iter(pieces.next()), false);
    for piece in pieces.map(|piece| format!("&{piece}")) {
        let replaced = escape::unescape(&piece);
        has_bare |= replaced.is_err();
        value += replaced.as_deref().unwrap_or(&piece);
    }
    (value, has_bare)
}

fn explain(error: &dyn Error) -> String {
    error.source().map_or(error.to_string(), |cause| format!("{error}: {}", explain(cause)))
}
