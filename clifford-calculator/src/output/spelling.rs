//! Writes names, scalars and multivectors, as text or LaTeX.

use std::rc::Rc;

use clifford_core::Blade;
use clifford_core::symbolic::{Expr, Index, Precision, Symbol, reorder};
use clifford_core::text::Notation;

use crate::limits::{MAX_OUTPUT_BYTES, tick, too_many};
use crate::syntax::is_name_part;
use crate::syntax::is_reserved;
use crate::values::Element;
use crate::values::Stored;
use crate::values::{Outcome, Terms, Value};

#[derive(Clone, Copy)]
pub struct Spelling<'a> {
    aliases: &'a [(Rc<str>, Rc<Stored>)],
    short_names: u32,
    /// That of `Digits`, to which a float that has lost no digit is printed.
    precision: Precision,
    pub latex: bool,
}

/// Appends to the output of a statement, which has a limit.
pub fn append(out: &mut String, text: &str) -> Outcome<()> {
    tick();
    if out.len() + text.len() > MAX_OUTPUT_BYTES {
        let help = "end the statement with `:` to keep its value without printing it";
        return Err(too_many("bytes to print", MAX_OUTPUT_BYTES).help(help));
    }
    out.push_str(text);
    Ok(())
}

impl<'a> Spelling<'a> {
    pub fn new(
        aliases: &'a [(Rc<str>, Rc<Stored>)],
        short_names: u32,
        precision: Precision,
    ) -> Self {
        Self { aliases, short_names, precision, latex: false }
    }

    pub fn in_latex(self, latex: bool) -> Self {
        Self { latex, ..self }
    }

    /// The latest alias that stands for exactly this value.
    pub fn alias(self, value: &Value) -> Option<String> {
        self.aliases.iter().rfind(|alias| alias.1.value == *value).map(|alias| self.name(&alias.0))
    }

    pub fn name(self, name: &str) -> String {
        let plain =
            name.starts_with(|c: char| !c.is_ascii_digit()) && name.chars().all(is_name_part);
        match name.parse::<Symbol>() {
            Ok(symbol) if self.latex => self.scalar(&symbol.into()),
            _ if self.latex => self.verbatim(name),
            Ok(symbol) if symbol.to_string() == name && !is_reserved(name) => name.into(),
            _ if plain && !is_reserved(name) => name.into(),
            _ => format!("`{name}`"),
        }
    }

    /// The left side of an assignment: a name, which may have indices or arguments.
    pub fn target(self, text: &str) -> String {
        let is_entry = text.ends_with([']', ')']) && text.parse::<Symbol>().is_err();
        if is_entry { self.verbatim(text) } else { self.name(text) }
    }

    pub fn string(self, text: &str) -> String {
        let escaped = text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n");
        self.verbatim(&format!("\"{escaped}\""))
    }

    /// Text that must stay text.
    pub fn verbatim(self, text: &str) -> String {
        let escape = |c: char| match c {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
            '\\' | '^' | '~' => format!("\\symbol{{{}}}", u32::from(c)),
            _ => c.into(),
        };
        match self.latex {
            true => format!("\\texttt{{{}}}", text.chars().map(escape).collect::<String>()),
            false => text.into(),
        }
    }

    pub fn scalar(self, x: &Expr) -> String {
        let notation = if self.latex { Notation::Latex } else { Notation::Wedge };
        x.widened(self.precision).to_worksheet_text(notation)
    }

    pub fn element(self, x: &Element) -> Outcome<String> {
        let converted =
            x.style.clifford.as_ref().map(|(_, form)| {
                form.apply([&x.value], |algebra, [x]| algebra.wedge_to_clifford(x))
            });
        let converted = converted.transpose()?;
        let mut out = String::new();
        for (indices, coefficient) in converted.as_ref().unwrap_or(&x.value).terms() {
            let (name, negated) = match (&x.style.clifford, x.style.orders.get(&indices)) {
                (Some((operator, _)), _) if indices.len() > 1 => {
                    (self.product(operator, &indices), false)
                }
                (_, Some(order)) => {
                    (self.monomial(order), reorder(&mut order.clone()) == Some(true))
                }
                _ => (self.monomial(&indices), false),
            };
            let unit = ["qi", "qj", "qk"].into_iter().zip([[2, 3], [1, 3], [1, 2]]).find(|unit| {
                let is_styled = x.style.quaternion && x.style.clifford.is_none();
                is_styled && indices == unit.1.map(Index::Number)
            });
            let (name, negated) =
                unit.map_or((name, negated), |(unit, _)| (self.name(unit), unit != "qj"));
            let text = if negated { self.scalar(&-coefficient) } else { self.scalar(coefficient) };
            self.append_term(&mut out, text, &name)?;
        }
        Ok(if out.is_empty() { "0".into() } else { out })
    }

    pub fn tensor(self, x: &Terms) -> Outcome<String> {
        let mut out = String::new();
        for (factors, coefficient) in x.terms() {
            let factor = |blade: &Blade| {
                let indices: Vec<_> =
                    blade.generators().map(|i| Index::Number(i as u32 + 1)).collect();
                match self.monomial(&indices) {
                    wedge if wedge.contains(' ') && factors.len() > 1 => format!("({wedge})"),
                    name => name,
                }
            };
            let (names, text) =
                (Vec::from_iter(factors.iter().map(factor)), self.scalar(coefficient));
            match (names.is_empty(), self.latex) {
                // The scalar is the first term.
                (true, _) => append(&mut out, &text)?,
                (_, true) => self.append_term(&mut out, text, &names.join(" \\otimes "))?,
                _ => self.append_term(&mut out, text, &format!("&t({})", names.join(", ")))?,
            }
        }
        Ok(if out.is_empty() { "0".into() } else { out })
    }

    /// Adds `name`, with the coefficient `text`, to the sum in `out`.
    fn append_term(self, out: &mut String, text: String, name: &str) -> Outcome<()> {
        let (negative, factor) = match (is_sum(&text), text.strip_prefix('-')) {
            (true, _) if self.latex => (false, format!("\\left({text}\\right)")),
            (true, _) => (false, format!("({text})")),
            (_, Some(magnitude)) => (true, magnitude.into()),
            _ => (false, text),
        };
        let sign = [["", "-"], [" + ", " - "]][usize::from(!out.is_empty())][usize::from(negative)];
        let times = if self.latex { "\\," } else { "*" };
        let factor = if factor == "1" { String::new() } else { factor + times };
        append(out, &format!("{sign}{factor}{name}"))
    }

    fn generators(self, indices: &[Index], separator: &str) -> String {
        let generator = |index: &Index| match *index {
            _ if self.latex => format!("e_{{{index}}}"),
            Index::Number(number) => Blade::from_bits(1 << (number - 1)).to_string(),
            Index::Name(_) => format!("e{index}"),
        };
        indices.iter().map(generator).collect::<Vec<_>>().join(separator)
    }

    fn product(self, operator: &str, indices: &[Index]) -> String {
        match self.latex {
            true => self.generators(indices, " "),
            false => format!("{operator}({})", self.generators(indices, ",")),
        }
    }

    fn monomial(self, indices: &[Index]) -> String {
        let short = indices.iter().all(|&index| index <= Index::Number(self.short_names));
        let digits = || indices.iter().map(Index::to_string).collect::<String>();
        match (indices.is_empty(), short, self.latex) {
            (true, _, false) => "Id".into(),
            (true, _, true) => "\\mathbf{1}".into(),
            (_, true, false) => format!("e{}", digits()),
            (_, true, true) => format!("e_{{{}}}", digits()),
            (_, false, latex) => self.generators(indices, if latex { " \\wedge " } else { "w" }),
        }
    }
}

fn is_sum(text: &str) -> bool {
    let mut depth = 0;
    text.bytes().enumerate().any(|(place, c)| {
        depth += i32::from(b"({".contains(&c)) - i32::from(b")}".contains(&c));
        depth == 0 && b"+-".contains(&c) && text[..place].ends_with(' ')
    })
}
