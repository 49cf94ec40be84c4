//! `?name`. In help.txt, `# ` starts a section, and `## ` a page, with the names that lead to it.

use crate::builtins::PACKAGES;
use crate::mistake::Mistake;

const TEXT: &str = include_str!("help.txt");

pub const HINT: &str = "`?` lists the functions";

/// The names and the text of each page of `text`.
fn pages(text: &str) -> impl Iterator<Item = (&str, &str)> {
    text.split("\n## ").skip(1).filter_map(|page| {
        let (names, body) = page.split_once('\n')?;
        Some((names, body.split("\n# ").next()?.trim_end()))
    })
}

/// The page of `topic`, or the list of topics if it is empty.
pub fn page(topic: &str) -> Result<String, Mistake> {
    // Maple's `?Clifford,cmul` and `?Clifford[cmul]`.
    let member = topic.split_once([',', '[']).filter(|path| PACKAGES.contains(&path.0.trim()));
    let topic = member.map_or(topic, |path| path.1.trim_end_matches(']').trim());
    if topic.is_empty() {
        return Ok(contents());
    }
    let page = pages(TEXT).find(|(names, _)| names.split(' ').any(|name| name == topic));
    page.map(|(_, body)| body.into()).ok_or_else(|| {
        let topics = pages(TEXT).flat_map(|(names, _)| names.split(' '));
        Mistake::new(format!("there is no help on `{topic}`")).near(topic, topics).help(HINT)
    })
}

fn contents() -> String {
    let mut out = String::from("`?name` explains one of these, with an example.");
    for section in TEXT.trim_start_matches("# ").split("\n# ") {
        out += &format!("\n\n{}\n ", section.lines().next().unwrap_or_default());
        for name in pages(section).flat_map(|(names, _)| names.split(' ')) {
            let column = out.len() - out.rfind('\n').unwrap_or(0);
            out += if column + name.len() > 78 { "\n  " } else { " " };
            out += name;
        }
    }
    out
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_function_has_a_page_whose_example_uses_it() {
        for name in crate::builtins::names() {
            assert!(page(name).is_ok(), "{name}");
        }
        for (names, body) in pages(TEXT) {
            let used = |line: &str| names.split(' ').any(|name| line.contains(name));
            assert!(body.lines().any(|line| line.starts_with("> ") && used(line)), "{names}");
        }
    }
}
