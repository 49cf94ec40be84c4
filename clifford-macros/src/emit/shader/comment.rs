//! Doc comments as comments that nothing in them can end.

use syn::{Attribute, Expr, ExprLit, Lit};

/// The first sentence of the user's docs, as line comments.
///
/// WGSL ends a line at more characters than Rust does, so every control character and Unicode
/// separator starts a new comment. So does a mark of direction, at which C compilers warn. In the
/// other languages a `\` at the end joins the next line, and in C99 `??/` is a `\`.
pub fn comment(attributes: &[Attribute], indent: &str) -> String {
    let docs = attributes.iter().filter(|attribute| attribute.path().is_ident("doc"));
    let texts = docs.filter_map(|doc| match &doc.meta.require_name_value().ok()?.value {
        Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => Some(text.value()),
        _ => None,
    });
    let breaks = |c: char| {
        c != '\t' && c.is_control()
            || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    let all = Vec::from_iter(texts).join("\n");
    let lines = all.trim_start().lines().map(str::trim);
    let paragraph =
        Vec::from_iter(lines.take_while(|line| !line.is_empty() && !line.starts_with("```")))
            .join("\n");
    let mut comment = String::new();
    for line in first_sentence(&paragraph).split(breaks).filter(|line| !line.is_empty()) {
        comment += format!("{indent}// {line}").trim_end();
        comment += if comment.ends_with('\\') || comment.ends_with("??/") { " //\n" } else { "\n" };
    }
    comment
}

/// A sentence ends at a full stop and a space, unless a small letter follows as after "e.g.".
fn first_sentence(text: &str) -> &str {
    let ends = text.match_indices('.').map(|(stop, _)| text.split_at(stop + 1));
    let mut ends = ends.filter(|(_, rest)| {
        rest.starts_with(char::is_whitespace) && !rest.trim_start().starts_with(char::is_lowercase)
    });
    ends.next().map_or(text, |(sentence, _)| sentence)
}
