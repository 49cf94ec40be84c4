//! Doc comments as comments that nothing in them can end.

use syn::{Attribute, Expr, ExprLit, Lit};

/// The user's docs as line comments.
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
    let mut comment = String::new();
    for text in texts {
        for line in text.split(breaks) {
            comment += format!("{indent}// {}", line.strip_prefix(' ').unwrap_or(line)).trim_end();
            comment +=
                if comment.ends_with('\\') || comment.ends_with("??/") { " //\n" } else { "\n" };
        }
    }
    comment
}
