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
        let value = self.attribute(name).filter(|value| !value.is_empty());
        value.ok_or_else(|| (self.line, format!("<{}> has no `{name}`", self.tag)))
    }

    pub fn all(&self, tag: &str) -> impl Iterator<Item = &Element> {
        self.children.iter().filter(move |child| child.tag == tag)
    }

    /// The child with this tag, of which there may be one at most.
    pub fn only(&self, tag: &str) -> Result<Option<&Element>, Fault> {
        match self.all(tag).nth(1) {
            Some(second) => Err((second.line, format!("there is a second <{tag}>"))),
            None => Ok(self.all(tag).next()),
        }
    }
}

/// The text of a file in UTF-8, in UTF-16 with a byte-order mark, or else in Latin-1.
pub fn read(path: &Path) -> Result<String, String> {
    let mut bytes = Vec::new();
    std::fs::File::open(path)
        .and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes))
        .map_err(|error| error.to_string())?;
    if bytes.len() as u64 > MAX_BYTES {
        return Err(format!("the file is larger than {} MiB", MAX_BYTES >> 20));
    }
    Ok(decode(bytes))
}

fn decode(bytes: Vec<u8>) -> String {
    let unit = match bytes[..] {
        [0xff, 0xfe, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] => u16::from_be_bytes,
        _ => {
            return String::from_utf8(bytes)
                .unwrap_or_else(|error| error.into_bytes().into_iter().map(char::from).collect());
        }
    };
    String::from_utf16_lossy(&Vec::from_iter(bytes.as_chunks().0.iter().copied().map(unit)))
}

/// The root element. Text, comments and declarations are dropped.
pub fn parse(text: &str) -> Result<Element, Fault> {
    let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
    let mut reader = Reader::from_str(&text);
    reader.config_mut().expand_empty_elements = true;
    reader.config_mut().allow_dangling_amp = true;
    let (mut open, mut root) = (Vec::<Element>::new(), None);
    let (mut line, mut counted, mut elements) = (1, 0, 0);
    loop {
        let position = (reader.buffer_position() as usize).clamp(counted, text.len());
        line += text.as_bytes()[counted..position].iter().filter(|&&byte| byte == b'\n').count();
        counted = position;
        match reader.read_event().map_err(|error| (line, explain(&error)))? {
            Event::Start(_) if root.is_some() => {
                return Err((line, "there is a second root element".into()));
            }
            Event::Start(_) if open.len() == MAX_DEPTH => {
                return Err((line, format!("elements are nested more than {MAX_DEPTH} deep")));
            }
            Event::Start(_) if elements == MAX_ELEMENTS => {
                return Err((line, format!("there are more than {MAX_ELEMENTS} elements")));
            }
            Event::Start(start) => {
                elements += 1;
                open.push(element(&start, line).map_err(|error| (line, explain(&error)))?);
            }
            Event::End(_) => match (open.pop(), open.last_mut()) {
                (Some(closed), Some(parent)) => parent.children.push(closed),
                (closed, _) => root = closed,
            },
            Event::Eof => {
                return match open.pop() {
                    Some(last) => Err((last.line, format!("<{}> is never closed", last.tag))),
                    None => root.ok_or((1, "the file has no XML element".into())),
                };
            }
            _ => {}
        }
    }
}

fn element(start: &BytesStart, line: usize) -> Result<Element, quick_xml::Error> {
    let mut element = Element { tag: start.name().0.to_owned(), line, ..Element::default() };
    for attribute in start.attributes() {
        let attribute = attribute?;
        let value = attribute.normalized_value(XmlVersion::default())?;
        element.attributes.push((attribute.key.0.to_owned(), value.into_owned()));
    }
    Ok(element)
}

fn explain(error: &dyn Error) -> String {
    error.source().map_or(error.to_string(), |cause| format!("{error}: {}", explain(cause)))
}
