//! The columns of an aligned table, as its body rows show them.

use super::{Chunk, MOST_CELLS, PlacedLine};
use crate::read::Text;

/// The stretch that a column's cells cover.
#[derive(Debug, Clone, Copy)]
pub(super) struct Extent {
    pub left: f32,
    pub right: f32,
}

impl Extent {
    pub(super) fn centre(self) -> f32 {
        (self.left + self.right) / 2.0
    }

    /// The width shared with `chunk`; the gap between them if negative.
    pub(super) fn overlap(self, chunk: &Chunk) -> f32 {
        self.right.min(chunk.right) - self.left.max(chunk.left)
    }
}

pub(super) struct Columns(pub Vec<Extent>);

impl Columns {
    pub(super) fn of(rows: &[Vec<Chunk>]) -> Self {
        let mut fullest_first: Vec<&Vec<Chunk>> = rows.iter().collect();
        fullest_first.sort_by_key(|row| std::cmp::Reverse(row.len()));
        let mut columns = Self(Vec::new());
        for row in fullest_first {
            for (cell, place) in row.iter().zip(columns.places(row)) {
                let touched = columns.0.iter().filter(|extent| extent.overlap(cell) > 0.0).count();
                match place {
                    // A cell that spans columns says nothing about their width.
                    Some(at) if touched > 1 || columns.0[at].overlap(cell) <= if touched == 1 { 0.0 } else { -6.0 } => {
                    }
                    Some(at) => {
                        let extent = &mut columns.0[at];
                        *extent = Extent { left: extent.left.min(cell.left), right: extent.right.max(cell.right) };
                    }
                    None if touched == 0 && columns.0.len() < MOST_CELLS => {
                        columns.0.push(Extent { left: cell.left, right: cell.right })
                    }
                    None => {}
                }
            }
            columns.0.sort_by(|a, b| a.left.total_cmp(&b.left));
        }
        columns
    }

    pub(super) fn nearest(&self, chunk: &Chunk) -> usize {
        let distance =
            |extent: &Extent| (-extent.overlap(chunk)).max(0.0) * 2.0 + (extent.centre() - chunk.centre()).abs();
        (0..self.0.len()).min_by(|&a, &b| distance(&self.0[a]).total_cmp(&distance(&self.0[b]))).unwrap_or(0)
    }

    /// The column of each cell of one row; `None` for a cell that stands in no known column.
    fn places(&self, row: &[Chunk]) -> Vec<Option<usize>> {
        let reach = |at: usize, cell: &Chunk| self.0.get(at).map_or(f32::MIN, |extent| extent.overlap(cell));
        // A full row that is pushed sideways still has its cells in order.
        let in_order = |(at, cell): (usize, &Chunk)| self.nearest(cell) == at || reach(self.nearest(cell), cell) <= 0.0;
        let is_shifted = row.len() >= 4
            && row.iter().enumerate().filter(|(at, cell)| reach(*at, cell) <= 0.0).count() * 2 > row.len()
            && reach(0, &row[0]) > 0.0;
        if row.len() == self.0.len()
            && (is_shifted
                || row.iter().enumerate().all(in_order)
                || row.iter().enumerate().all(|(at, cell)| reach(at, cell) > -6.0))
        {
            return (0..row.len()).map(Some).collect();
        }
        let wanted: Vec<usize> = row.iter().map(|cell| self.nearest(cell)).collect();
        let place = |at: usize| {
            let own = reach(wanted[at], &row[at]);
            let is_beaten =
                (0..row.len()).any(|other| wanted[other] == wanted[at] && reach(wanted[at], &row[other]) > own);
            (own > -3.0 && !is_beaten).then_some(wanted[at])
        };
        (0..row.len()).map(place).collect()
    }

    pub(super) fn row(&self, cells: &[Chunk]) -> Vec<Text> {
        let mut row = vec![Text::default(); self.0.len()];
        for (cell, place) in cells.iter().zip(self.places(cells)) {
            if let Some(slot) = row.get_mut(place.unwrap_or_else(|| self.nearest(cell))) {
                slot.join(' ', &cell.text);
            }
        }
        row
    }

    /// Whether each chunk stands in a column that `row` leaves empty.
    pub(super) fn fits_into(&self, chunks: &[Chunk], row: &[Text]) -> bool {
        chunks.iter().zip(self.places(chunks)).all(|(chunk, place)| {
            place.is_some_and(|at| row[at].is_blank())
                || self.0.first().is_some_and(|first| chunk.right < first.left) && chunk.word_count() <= 3
        })
    }

    /// Adds the lines between the rows to the cells that they continue. A line of words that
    /// continues nothing is a row of its own.
    pub(super) fn attach(&self, lines: &[&PlacedLine], rows: &mut Vec<(f32, Vec<Text>)>) {
        let bare: Vec<Vec<bool>> = rows.iter().map(|(_, row)| row.iter().map(Text::is_blank).collect()).collect();
        let mut own_rows = Vec::new();
        for line in lines {
            let below = rows.partition_point(|(top, _)| *top < line.top);
            let is_full = line.chunks.len() >= 3 && line.chunks.len() + 1 >= self.0.len();
            let mut own = Vec::new();
            for chunk in &line.chunks {
                let column = self.nearest(chunk);
                let cost = |&row: &usize| (rows[row].0 - line.top).abs() + if bare[row][column] { 0.0 } else { 0.6 };
                let Some(row) =
                    (below.saturating_sub(1)..(below + 1).min(rows.len())).min_by(|a, b| cost(a).total_cmp(&cost(b)))
                else {
                    continue;
                };
                let goes_on = chunk.text.as_str().starts_with(|c: char| c == '(' || c.is_ascii_lowercase())
                    || (rows[row].0 - line.top).abs() < 0.8;
                // A unit stays with the number before it.
                let is_unit =
                    own.last().is_some_and(Chunk::is_numeric) && !chunk.is_numeric() && chunk.word_count() == 1;
                if is_full || is_unit || !(bare[row][column] || goes_on) {
                    own.push(chunk.clone());
                } else if line.top < rows[row].0 && !bare[row][column] {
                    let mut text = chunk.text.clone();
                    text.join('\n', &rows[row].1[column]);
                    rows[row].1[column] = text;
                } else {
                    rows[row].1[column].join('\n', &chunk.text);
                }
            }
            if !own.is_empty() {
                own_rows.push((line.top, self.row(&own)));
            }
        }
        rows.extend(own_rows);
        rows.sort_by(|a, b| a.0.total_cmp(&b.0));
    }
}
