//! Splits a line of a table into cells.

use crate::text;

/// A way to split a line.
#[derive(Clone, Copy, PartialEq)]
pub enum Split {
    /// At each such character outside double quotes, as in CSV. Cells may be empty.
    At(char),
    /// At any run of spaces, commas, semicolons, bars and quotes, as TUM's own tools nearly do.
    Words,
}

impl Split {
    /// The strict ones first, since only they keep a cell that is empty or holds a space.
    pub const ALL: [Self; 5] =
        [Self::At(';'), Self::At('\t'), Self::At('|'), Self::At(','), Self::Words];

    pub fn cells(self, line: &str) -> Vec<&str> {
        let Self::At(separator) = self else { return words(line) };
        let mut is_quoted = false;
        let cells = line.split(|c| {
            is_quoted ^= c == '"';
            c == separator && !is_quoted
        });
        cells.map(|cell| cell.trim().trim_matches('"').trim()).collect()
    }

    /// The number in one of the cells of `line`.
    pub fn number(self, cell: &str, line: &str) -> Result<f64, String> {
        // Spreadsheets in much of the world write decimal commas, and then no points.
        let has_decimal_comma =
            self != Self::Words && cell.matches(',').count() == 1 && !line.contains('.');
        match has_decimal_comma {
            true => text::number(&cell.replace(',', ".")).or_else(|_| text::number(cell)),
            false => text::number(cell),
        }
    }
}

fn words(line: &str) -> Vec<&str> {
    let split = |commas: bool| -> Vec<&str> {
        let separates = |c: char| c.is_whitespace() || ";|\"".contains(c) || commas && c == ',';
        line.split(separates).filter(|word| !word.is_empty()).collect()
    };
    // With a whole pose already, a comma inside a word is a decimal comma, and `number` says so.
    let (spaced, by_comma) = (split(false), split(true));
    let has_inner_comma = spaced.iter().any(|word| word.trim_matches(',').contains(','));
    if spaced.len() >= 8 && has_inner_comma { spaced } else { by_comma }
}

/// The cells of a row that has no header, without the empty margins of a spreadsheet.
pub fn unnamed(line: &str) -> (Split, Vec<&str>) {
    let fits = |split: Split| {
        let mut cells = split.cells(line);
        // Tabs also line columns up, so several in a row leave no cell empty.
        cells.retain(|cell| split != Split::At('\t') || !cell.is_empty());
        let first = cells.iter().position(|cell| !cell.is_empty())?;
        let last = cells.iter().rposition(|cell| !cell.is_empty())?;
        let is_one_word = |cell: &&str| !cell.contains(char::is_whitespace);
        let is_split = first < last && cells.iter().all(is_one_word);
        is_split.then(|| (split, cells[first..=last].to_vec()))
    };
    Split::ALL.into_iter().find_map(fits).unwrap_or((Split::Words, words(line)))
}
