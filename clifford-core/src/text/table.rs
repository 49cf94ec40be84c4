//! Writes multiplication tables.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Display};

use super::Notation;
use crate::Table;

impl<T: Display + 'static> Table<T> {
    /// Aligned rows of text or, in LaTeX, an `array`. `Display` writes [`Notation::Compact`].
    pub fn to_text(&self, notation: Notation) -> String {
        let size = self.rows().len();
        let mut cells: Vec<String> = self.rows().flatten().map(|x| x.to_text(notation)).collect();
        if notation == Notation::Latex {
            let rows: Vec<String> = cells.chunks(size).map(|row| row.join(" & ")).collect();
            let (columns, rows) = ("c".repeat(size), rows.join(" \\\\\n"));
            return format!("\\begin{{array}}{{{columns}}}\n{rows}\n\\end{{array}}");
        }
        for column in 0..size - 1 {
            let widths = cells[column..].iter().step_by(size).map(|cell| cell.chars().count());
            let width = widths.max().unwrap_or(0);
            for cell in cells[column..].iter_mut().step_by(size) {
                *cell += &format!(", {}", " ".repeat(width - cell.chars().count()));
            }
        }
        let rows = cells.chunks(size).map(|row| format!("[{}]", row.concat()));
        rows.collect::<Vec<_>>().join("\n")
    }
}

impl<T: Display + 'static> Display for Table<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.to_text(Notation::Compact))
    }
}
