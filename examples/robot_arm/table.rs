//! Prints results as text or as JSON.

use serde_json::json;

/// Named rows of numbers.
pub struct Table<'a> {
    pub caption: String,
    pub rows: Vec<(&'a str, Vec<f64>)>,
    /// The numbers on one line. In JSON, several lines are nested, and a lone number is bare.
    pub width: usize,
}

impl Table<'_> {
    pub fn check(&self) -> Result<(), String> {
        let overflow = self.rows.iter().find(|(_, row)| !row.iter().all(|x| x.is_finite()));
        overflow.map_or(Ok(()), |(name, _)| Err(format!("the result for {name:?} overflows")))
    }

    pub fn print(&self, as_json: bool) -> Result<String, String> {
        self.check()?;
        let mut lines = Vec::new();
        for (name, row) in &self.rows {
            if as_json {
                let value = match row[..] {
                    [only] => json!(only),
                    _ if row.len() == self.width => json!(row),
                    _ => json!(Vec::from_iter(row.chunks(self.width))),
                };
                lines.push(format!("  {}: {value}", json!(name)));
            } else {
                let mut label = name.escape_debug().to_string();
                for numbers in row.chunks(self.width) {
                    let numbers: String = numbers.iter().map(|x| format!(" {x:12.9}")).collect();
                    lines.push(format!("{:28}{numbers}", std::mem::take(&mut label)));
                }
            }
        }
        Ok(match as_json {
            true => format!("{{\n{}\n}}", lines.join(",\n")),
            false => format!("{}\n{}", self.caption, lines.join("\n")),
        })
    }
}
