//! The chain rule: from changes in terms of vertices to changes in terms of coordinates.

use super::{Change, MAX_NODES, Refusal, Tape, combine};
use crate::simplify::graph::{Graph, Scaled};

/// Which end the products start from. The cheaper one is that with fewer numbers, as a rule.
#[derive(Clone, Copy)]
pub enum Direction {
    FromInputs,
    FromOutputs,
}

impl Tape {
    /// `change` in terms of coordinates, as a variable of a loop needs it.
    pub(super) fn by_coordinates(
        &mut self,
        graph: &mut Graph,
        change: &Change,
    ) -> Result<Change, Refusal> {
        let mut expand = |change: &Change, rows: &[Change], graph: &mut Graph| {
            let terms = change.iter().map(|(&vertex, &slope)| (slope, &rows[vertex]));
            combine(&mut self.known, graph, &Vec::from_iter(terms))
        };
        while change.keys().next_back().is_some_and(|&last| last >= self.expanded.len()) {
            let vertex = self.expanded.len();
            let row = match vertex < self.coordinates {
                true => Change::from([(vertex, Scaled::ONE)]),
                false => expand(&self.vertices[vertex].change, &self.expanded, graph),
            };
            self.expanded.push(row);
            if graph.len() > MAX_NODES {
                return Err(Refusal::TooLarge);
            }
        }
        Ok(expand(change, &self.expanded, graph))
    }

    /// For each of `changes`, its derivative by each coordinate.
    pub fn rows(
        &self,
        graph: &mut Graph,
        changes: &[Change],
        direction: Direction,
    ) -> Result<Vec<Vec<Scaled>>, Refusal> {
        // Each direction has its own table, or the second would only repeat the first.
        let mut known = self.known.clone();
        let mut expand = |change: &Change, known_rows: &[Change], graph: &mut Graph| {
            let terms = change.iter().map(|(&vertex, &slope)| (slope, &known_rows[vertex]));
            let row = combine(&mut known, graph, &Vec::from_iter(terms));
            if graph.len() > MAX_NODES { Err(Refusal::TooLarge) } else { Ok(row) }
        };
        let unit = |place: usize| Change::from([(place, Scaled::ONE)]);
        let entry = |of: &Change, place: usize| of.get(&place).copied().unwrap_or(Scaled::ZERO);
        let coordinates = || 0..self.coordinates;
        match direction {
            Direction::FromInputs => {
                let mut rows = Vec::from_iter(coordinates().map(unit));
                for vertex in &self.vertices[self.coordinates..] {
                    rows.push(expand(&vertex.change, &rows, graph)?);
                }
                let row = |change: &Change| {
                    let row = expand(change, &rows, graph)?;
                    Ok(coordinates().map(|coordinate| entry(&row, coordinate)).collect())
                };
                changes.iter().map(row).collect()
            }
            Direction::FromOutputs => {
                // The same, with every edge reversed. The outputs come after the vertices.
                let count = self.vertices.len();
                let mut readers = vec![Change::new(); count];
                let all = self.vertices.iter().map(|vertex| &vertex.change).chain(changes);
                for (reader, change) in all.enumerate() {
                    change
                        .iter()
                        .for_each(|(&read, &slope)| _ = readers[read].insert(reader, slope));
                }
                let mut columns = vec![Change::new(); count];
                columns.extend((0..changes.len()).map(unit));
                for vertex in (0..count).rev() {
                    columns[vertex] = expand(&readers[vertex], &columns, graph)?;
                }
                let row = |output| coordinates().map(|at| entry(&columns[at], output)).collect();
                Ok((0..changes.len()).map(row).collect())
            }
        }
    }
}
