//! An XML file as a tree of elements of bounded size, with errors that say where.
//!
//! The crate `urdf-rs` would do the whole job, but it skips what is not a number in a vector, names
//! no line in its errors, and overflows the stack on deep nesting.

extern crate std;

use alloc::borrow::ToOwned;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::error::Error;
use std::io::Read;
use std::path::Path;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

const MAX_BYTES: u64 = 16 << 20;
const MAX_DEPTH: usize = 64;
const MAX_ELEMENTS: usize = 200_000;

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
        self.attributes.iter().find(|(key, _)| key == name).map(|(_, value)| value.trim())
    }

    pub fn required(&self, name: &str) -> Result<&str, Fault> {
        self.attribute(name).ok_or_else(|| (self.line, format!("<{}> has no `{name}`", self.tag)))
    }

    pub fn all(&self, tag: &str) -> impl Iterator<Item = &Element> {
        self.children.iter().filter(move |child| child.tag == tag)
    }
}

/// The text of a file in UTF-8, or in UTF-16 with a byte-order mark.
pub fn read(path: &Path) -> Result<String, String> {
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
    let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
    let mut reader = Reader::from_str(&text);
    reader.config_mut().expand_empty_elements = true;
    reader.config_mut().allow_dangling_amp = true;
    let (mut open, mut roots) = (Vec::<Element>::new(), Vec::new());
    let (mut line, mut counted, mut elements) = (1, 0, 0);
    loop {
        let position = (reader.buffer_position() as usize).clamp(counted, text.len());
        line += text.as_bytes()[counted..position].iter().filter(|&&byte| byte == b'\n').count();
        counted = position;
        match reader.read_event().map_err(|error| (line, explain(&error)))? {
            Event::Start(_) if open.len() == MAX_DEPTH => {
                return Err((line, format!("elements are nested more than {MAX_DEPTH} deep")));
            }
            Event::Start(_) if elements == MAX_ELEMENTS => {
                return Err((line, format!("there are more than {MAX_ELEMENTS} elements")));
            }
            Event::Start(start) => {
                elements += 1;
                open.push(
                    element(&start, line, warnings).map_err(|error| (line, explain(&error)))?,
                );
            }
            Event::End(_) => match (open.pop(), open.last_mut()) {
                (Some(closed), Some(parent)) => parent.children.push(closed),
                (closed, _) => roots.extend(closed),
            },
            Event::Eof => {
                return match open.pop() {
                    Some(last) => Err((last.line, format!("<{}> is never closed", last.tag))),
                    None => Ok(roots),
                };
            }
            _ => {}
        }
    }
}

fn element(
    start: &BytesStart,
    line: usize,
    warnings: &mut Vec<Fault>,
) -> Result<Element, quick_xml::Error> {
    let mut element = Element { tag: start.name().0.to_owned(), line, ..Element::default() };
    for attribute in start.attributes() {
        let attribute = attribute?;
        let (key, tag) = (attribute.key.0, &element.tag);
        let value = attribute.normalized_value(XmlVersion::default()).unwrap_or_else(|_| {
            let doubt = "has a bare `&`, and is taken as it stands; write `&amp;`";
            warnings.push((line, format!("`{key}` of <{tag}> {doubt}")));
            attribute.value.clone()
        });
        if value.contains(char::REPLACEMENT_CHARACTER) {
            let doubt = format!("is read as {value:?}; save the file as UTF-8");
            warnings.push((line, format!("`{key}` of <{tag}> {doubt}")));
        }
        element.attributes.push((key.to_owned(), value.into_owned()));
    }
    Ok(element)
}

fn explain(error: &dyn Error) -> String {
    error.source().map_or(error.to_string(), |cause| format!("{error}: {}", explain(cause)))
}
